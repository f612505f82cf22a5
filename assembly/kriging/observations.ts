import { PanelRows } from '../linalg/panels';
import { mean } from '../math/statistics';
import { Doubles, Integers } from '../memory/arrays';
import { Points } from '../space/points';

/** Samples, and the form of their mean: known, or a polynomial in the coordinates plus a term for each covariate. */
@final
export class Observations {
  /** How many coefficients of the mean are unknown. */
  readonly driftCount: i32;
  /** Taken off the values before solving: the known mean, or else the samples' own, which only saves digits. */
  readonly offset: f64;
  private readonly terms: Doubles;

  /**
   * `errors` are variances of measurement, or null. `covariates` lie one after another. `knownMean` is NaN unless
   * this is simple kriging. The polynomial has this `degree` in the first `dimensions` axes.
   */
  constructor(
    readonly points: Points,
    readonly values: Doubles,
    readonly errors: Doubles,
    readonly covariates: Doubles,
    readonly covariateCount: i32,
    knownMean: f64,
    readonly degree: i32,
    readonly dimensions: i32,
  ) {
    const polynomial = 1 + (degree > 0 ? dimensions : 0) + (degree > 1 ? (dimensions * (dimensions + 1)) / 2 : 0);
    this.driftCount = isNaN(knownMean) ? polynomial + covariateCount : 0;
    this.offset = isNaN(knownMean) ? mean(values, points.count) : knownMean;
    this.terms = Doubles.uninitialized(polynomial + covariateCount);
  }


  @inline errorOf(sample: i32): f64 {
    return this.errors.given ? this.errors[sample] : 0;
  }

  /** Whether barriers part the samples into compartments, each with an unknown mean of its own. */
  get hasLevels(): bool {
    const barriers = this.points.barriers;
    return barriers != null && barriers.compartments > 1 && this.driftCount > 0;
  }

  /** With each compartment's mean taken off its values. The observations must have levels. */
  withoutLevels(): Observations {
    const points = this.points,
      barriers = points.barriers!;
    const means = Doubles.zeros(barriers.landmarkCount + 1).from(1),
      sizes = Integers.zeros(barriers.landmarkCount + 1).from(1),
      values = this.values.clone(points.count);
    for (let i = 0; i < points.count; i++) {
      const compartment = barriers.standAt(points.x[i], points.y[i]);
      sizes[compartment] += 1;
      means[compartment] += (values[i] - means[compartment]) / sizes[compartment];
    }
    for (let i = 0; i < points.count; i++) values[i] -= means[barriers.standAt(points.x[i], points.y[i])];
    return new Observations(
      points,
      values,
      this.errors,
      this.covariates,
      this.covariateCount,
      NaN,
      this.degree,
      this.dimensions,
    );
  }

  /**
   * The drift terms at a place whose covariates lie `stride` apart. They are measured from the `anchor` sample, which
   * changes no estimate and keeps them small. The array is reused by the next call.
   */
  driftAt(x: f64, y: f64, z: f64, covariates: Doubles, stride: i32, anchor: i32): Doubles {
    const terms = this.terms;
    const dimensions = this.dimensions;
    let next = 0;
    terms[next++] = 1;
    if (this.degree > 0) {
      for (let axis = 0; axis < dimensions; axis++)
        terms[next++] = (axis == 0 ? x : axis == 1 ? y : z) - this.points.axis(axis)[anchor];
    }
    if (this.degree > 1)
      for (let a = 1; a <= dimensions; a++) for (let b = 1; b <= a; b++) terms[next++] = terms[a] * terms[b];
    for (let k = 0; k < this.covariateCount; k++)
      terms[next++] = covariates[k * stride] - this.covariates[k * this.points.count + anchor];
    return terms;
  }

  driftAtSample(sample: i32, anchor: i32): Doubles {
    const points = this.points;
    return this.driftAt(
      points.x[sample],
      points.y[sample],
      points.z[sample],
      this.covariates.from(sample),
      points.count,
      anchor,
    );
  }

  /** Writes a row for each drift term and then one of values, with a column for each of these samples. */
  fillRows(rows: PanelRows, samples: Integers, count: i32, anchor: i32): void {
    const driftCount = this.driftCount;
    const values = rows.row(driftCount);
    for (let i = 0, all = this.values, offset = this.offset; i < count; i++) values[4 * i] = all[samples[i]] - offset;
    if (driftCount == 1) {
      for (let i = 0, ones = rows.row(0); i < count; i++) ones[4 * i] = 1;
    } else if (driftCount > 1) {
      for (let i = 0; i < count; i++) {
        const terms = this.driftAtSample(samples[i], anchor);
        for (let k = 0; k < driftCount; k++) rows.row(k)[4 * i] = terms[k];
      }
    }
    for (let i = count; i < rows.width; i++) for (let k = 0; k <= driftCount; k++) rows.row(k)[4 * i] = 0;
  }
}
