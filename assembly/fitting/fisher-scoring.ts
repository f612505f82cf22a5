// The likelihood is a product of normal densities, one for each sample given those before it. So the Fisher information
// is a sum over samples too, of products of the derivatives of each one's error and of its standard deviation.
import { Cholesky } from '../linalg/cholesky';
import { dot } from '../linalg/vectors';
import { Doubles } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Covariance } from '../variogram/covariance';
import { isAngle, VariogramFit } from '../variogram/fit';
import { Likelihood } from '../variogram/likelihood';
import { Field } from '../variogram/structure';
import { LongLags } from './long-lags';

/** A model this far from the sample variogram's far points, in logarithms, costs 1 in −2 log likelihood. */
const HEIGHT_TOLERANCE: f64 = 0.1;
/** With fewer samples than this, those points are less sure, and the tolerance grows, to twice that at most. */
const SURE_FROM: f64 = 150;
/** The weight of a beta prior on the nugget's share. The likelihood alone often ends at a share of exactly 0 or 1. */
const SHARE_PRIOR: f64 = 0.5;
/** Of the finite differences, in logarithms. */
const DIFFERENCE: f64 = 1e-5;
const LONGEST_STEP: f64 = 1.5;
const MAX_STEPS = 40;
/** The turn that counts as much as a step of 1 in a logarithm. */
const DEGREES: f64 = 30;

/** Maximizes the likelihood, held near the sample variogram's far points and away from a nugget of nothing. */
@final
export class FisherScoring extends VariogramFit {
  /** After `valueAt`: the logarithm of the model's height over the far points', in units of its tolerance. */
  private departure: f64 = 0;
  private nuggetShare: f64 = 0;

  /** `longLags` may be null. */
  constructor(
    private likelihood: Likelihood,
    private longLags: LongLags | null,
    fields: Doubles,
    lower: Doubles,
    upper: Doubles,
    structures: i32,
    dimensions: i32,
    rescale: bool,
  ) {
    super(likelihood, fields, lower, upper, structures, dimensions, rescale);
  }

  protected misfit(covariance: Covariance): f64 {
    const misfit = this.likelihood.misfit(covariance, this.rescale);
    const longLags = this.longLags;
    const tolerance = HEIGHT_TOLERANCE * min(max(SURE_FROM / this.likelihood.terms, 1), 2);
    this.departure = longLags ? longLags.logRatio(covariance, this.likelihood.bestFactor) / tolerance : 0;
    const share = covariance.nugget / (covariance.nugget + covariance.sill);
    this.nuggetShare = share > 0 && share < 1 ? share : 0.5;
    return (
      misfit + this.departure * this.departure - SHARE_PRIOR * Math.log(4 * this.nuggetShare * (1 - this.nuggetShare))
    );
  }

  private unitOf(k: i32): f64 {
    return isAngle(this.free[k] % Field.Count) ? DEGREES : 1;
  }

  /** One of the bounds, in the units of the search. */
  private boundOf(bounds: Doubles, k: i32): f64 {
    return this.unitOf(k) == 1 ? Math.log(bounds[this.free[k]]) : bounds[this.free[k]];
  }

  /** The value at a point. Beside it go the errors, the standard deviations, the departure and the nugget's share. */
  private measure(point: Doubles, parts: Doubles): f64 {
    const mark = arenaMark();
    const value = this.valueAt(point);
    arenaRelease(mark);
    const likelihood = this.likelihood,
      terms = likelihood.terms;
    likelihood.getInnovations(parts);
    for (let i = 0; i < terms; i++) parts[i] *= likelihood.deviations[i];
    parts.from(terms).copy(likelihood.deviations, terms);
    parts[2 * terms] = this.departure;
    parts[2 * terms + 1] = this.nuggetShare;
    return isNaN(value) ? Infinity : value;
  }

  /** Turns the parts at a nearby point into derivatives whose products are the expected second derivatives. */
  private differentiate(nearby: Doubles, here: Doubles, step: f64, factor: f64): void {
    const terms = this.likelihood.terms;
    const perError = sqrt(2 / factor) / step;
    let mean = 0.0;
    for (let i = 0; i < terms; i++) {
      const deviation = here[terms + i];
      nearby[i] = ((nearby[i] - here[i]) / deviation) * perError;
      mean += nearby[terms + i] = (2 * (nearby[terms + i] / deviation - 1)) / step;
    }
    // The common factor of the sills takes up whatever all the standard deviations share.
    if (this.rescale) for (let i = 0; i < terms; i++) nearby[terms + i] -= mean / terms;
    const share = here[2 * terms + 1];
    nearby[2 * terms] = (Math.SQRT2 * (nearby[2 * terms] - here[2 * terms])) / step;
    nearby[2 * terms + 1] = ((nearby[2 * terms + 1] - share) / step) * sqrt((2 * SHARE_PRIOR) / (share * (1 - share)));
  }

  /** Returns the misfit. With `scanning`, lengths are first tried over a wide range, as directions always are. */
  score(tolerance: f64, scanning: bool): f64 {
    const count = this.freeCount;
    const size = 2 * this.likelihood.terms + 2;
    const point = Doubles.uninitialized(count);
    const trial = Doubles.uninitialized(count);
    const gradient = Doubles.uninitialized(count);
    const step = Doubles.uninitialized(count);
    const here = Doubles.uninitialized(size);
    const derivatives = Doubles.uninitialized(size * count);
    const information = new Cholesky(count);
    this.outsideSlope = tolerance;
    for (let k = 0; k < count; k++) point[k] = this.boundOf(this.fields, k);
    for (let k = count - 1; k >= 0; k--) if (scanning || this.unitOf(k) != 1) this.scan(point, k);
    this.outsideSlope = 0;
    this.keepInBounds(point);

    let value = this.measure(point, here);
    let damping = 0.05;
    for (let round = 0; round < MAX_STEPS && count > 0 && value < Infinity; round++) {
      const factor = this.likelihood.bestFactor;
      for (let k = 0; k < count; k++) {
        const atTop = point[k] + DIFFERENCE * this.unitOf(k) > this.boundOf(this.upper, k);
        const difference = atTop ? -DIFFERENCE : DIFFERENCE;
        const row = derivatives.from(k * size);
        trial.copy(point, count);
        trial[k] += difference * this.unitOf(k);
        const slope = (this.measure(trial, row) - value) / difference;
        this.differentiate(row, here, difference, factor);
        // A parameter that presses on its bound stays there.
        const held = !isFinite(slope) || (slope < 0 ? atTop : point[k] <= this.boundOf(this.lower, k));
        gradient[k] = held ? 0 : slope;
        if (held) row.fill(0, size);
      }

      // Levenberg's damping shortens the step until it gains.
      let gain = 0.0;
      for (; damping < 1e6; damping *= 6) {
        for (let k = 0; k < count; k++) {
          for (let j = 0; j <= k; j++) {
            const product = dot(derivatives.from(k * size), derivatives.from(j * size), size);
            information.set(k, j, j < k ? product : product * (1 + 0.1 * damping) + damping);
          }
          step[k] = -gradient[k];
        }
        if (!information.factor(0)) continue;
        information.solve(step);
        if (-0.5 * dot(step, gradient, count) < tolerance) break;
        let longest = LONGEST_STEP;
        for (let k = 0; k < count; k++) longest = max(longest, abs(step[k]));
        for (let k = 0; k < count; k++) trial[k] = point[k] + (LONGEST_STEP / longest) * step[k] * this.unitOf(k);
        this.keepInBounds(trial);
        gain = value - this.measure(trial, here);
        if (gain > 0) break;
        damping = max(damping, 0.5);
      }
      if (!(gain > 0)) break;
      point.copy(trial, count);
      value -= gain;
      damping = max(damping / 4, 0.01);
      if (gain < tolerance) break;
    }
    return this.settle(point);
  }

  private keepInBounds(point: Doubles): void {
    for (let k = 0; k < this.freeCount; k++)
      point[k] = min(max(point[k], this.boundOf(this.lower, k)), this.boundOf(this.upper, k));
  }
}
