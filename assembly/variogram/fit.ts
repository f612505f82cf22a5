import { minimize, Objective } from '../math/minimize';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Covariance } from './covariance';
import { Field } from './structure';

/** How badly a variogram fits. */
export abstract class Criterion {
  /** After `misfit` with `rescale`: the best factor for all the sills together, which the misfit assumes. */
  bestFactor: f64 = 1;

  abstract misfit(covariance: Covariance, rescale: bool): f64;
}


@inline
export function isAngle(field: i32): bool {
  return field >= Field.Azimuth && field <= Field.Plunge;
}

/** Searches the fields whose bounds differ: angles as they are, and all others by their logarithms. */
export class VariogramFit extends Objective {
  protected readonly free: Integers;
  protected freeCount: i32 = 0;
  protected outsideSlope: f64 = 0;

  /** `fields` holds the start, and then the result. With `rescale`, only the ratios between sills are searched. */
  constructor(
    protected criterion: Criterion,
    protected fields: Doubles,
    protected lower: Doubles,
    protected upper: Doubles,
    protected structures: i32,
    private dimensions: i32,
    protected rescale: bool,
  ) {
    super();
    this.free = Integers.uninitialized(structures * Field.Count);
    for (let i = 0; i < structures * Field.Count; i++) if (lower[i] < upper[i]) this.free[this.freeCount++] = i;
  }

  valueAt(point: Doubles): f64 {
    let excess = 0.0;
    for (let k = 0; k < this.freeCount; k++) {
      const index = this.free[k];
      const angle = isAngle(index % Field.Count);
      const wanted = angle ? point[k] : Math.exp(point[k]);
      const allowed = min(max(wanted, this.lower[index]), this.upper[index]);
      this.fields[index] = allowed;
      if (allowed != wanted) excess += angle ? abs(wanted - allowed) / 45 : abs(point[k] - Math.log(allowed));
    }
    const covariance = new Covariance(this.fields, this.structures);
    for (let k = 0; k < covariance.structures.length; k++)
      if (!covariance.structures[k].isValidIn(this.dimensions)) return Infinity;
    // A slope outside the bounds leads the search back, where a level surface would strand it.
    return this.misfit(covariance) + this.outsideSlope * excess;
  }

  protected misfit(covariance: Covariance): f64 {
    return this.criterion.misfit(covariance, this.rescale);
  }

  /** Misfits often have several dips along lengths and angles, so each of those is first tried over a wide range. */
  protected scan(point: Doubles, k: i32): void {
    const field = this.free[k] % Field.Count;
    if (field == Field.Sill || field == Field.Shape || field == Field.Ratio) return;
    const start = point[k];
    const step = isAngle(field) ? 30 : field == Field.Period ? 0.15 : field == Field.Length ? 0.7 : 1.2;
    const reach = field == Field.Period ? 12 : 3;
    let best = start;
    let least: f64 = Infinity;
    for (let i = -reach; i < reach; i++) {
      const mark = arenaMark();
      point[k] = start + step * i;
      const value = this.valueAt(point);
      arenaRelease(mark);
      // The margin keeps round-off from choosing among equals.
      if (value + 1e-3 * this.outsideSlope < least) {
        least = value;
        best = point[k];
      }
    }
    point[k] = best;
  }

  /** Returns the misfit. A simplex can collapse too early, so it starts again up to `restarts` times while that pays. */
  run(tolerance: f64, restarts: i32): f64 {
    const count = this.freeCount;
    const point = Doubles.uninitialized(count);
    const steps = Doubles.uninitialized(count);
    this.outsideSlope = 10 * tolerance;
    for (let k = 0; k < count; k++) {
      const index = this.free[k];
      const field = index % Field.Count;
      point[k] = isAngle(field) ? this.fields[index] : Math.log(this.fields[index]);
      steps[k] = isAngle(field) ? 15 : field == Field.Sill ? 1 : field == Field.Period ? 0.1 : 0.45;
    }
    for (let k = count - 1; k >= 0; k--) this.scan(point, k);
    for (let round = 0, least: f64 = Infinity; round <= restarts && count > 0; round++) {
      const value = minimize(this, point, steps, count, tolerance, 200 * count);
      if (!(value < least - tolerance)) break;
      least = value;
    }
    return this.settle(point);
  }

  /** Makes `point` the result, and returns its misfit. */
  protected settle(point: Doubles): f64 {
    this.outsideSlope = 0;
    const misfit = this.valueAt(point);
    if (this.rescale)
      for (let i = 0; i < this.structures; i++) this.fields[i * Field.Count + Field.Sill] *= this.criterion.bestFactor;
    return misfit;
  }
}
