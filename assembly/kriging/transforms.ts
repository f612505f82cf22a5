// Kriging a transform of the values, and bringing its distribution back to their units.
import { interpolate, sortedOrder } from '../math/sort';
import { normalDensity, normalQuantile, normalProbability } from '../math/special';
import { Doubles } from '../memory/arrays';

// The trapezoid rule over six standard deviations to each side.
const NODES = 97;
const NODE_STEP: f64 = 0.125;

/** Maps values to standard normal scores by rank, and back. Equal values share a score. */
@final
export class NormalScores {
  /** The distinct values, ascending, and their scores. */
  readonly values: Doubles;
  readonly scores: Doubles;
  count: i32 = 0;
  /** After `moments`. */
  mean: f64 = 0;
  variance: f64 = 0;
  private readonly nodeWeights: Doubles = Doubles.uninitialized(NODES);

  /** `weights`, positive, are for declustering; null for equal ones. */
  constructor(values: Doubles, weights: Doubles, count: i32) {
    this.values = Doubles.uninitialized(count);
    this.scores = Doubles.uninitialized(count);
    const order = sortedOrder(values, count);
    let total = 0.0;
    for (let i = 0; i < count; i++) total += weights.given ? weights[order[i]] : 1;
    for (let i = 0, below = 0.0; i < count;) {
      const value = values[order[i]];
      let tied = 0.0;
      for (; i < count && values[order[i]] == value; i++) tied += weights.given ? weights[order[i]] : 1;
      this.values[this.count] = value;
      this.scores[this.count++] = normalQuantile((below + tied / 2) / total);
      below += tied;
    }
    let sum = 0.0;
    for (let k = 0; k < NODES; k++) sum += this.nodeWeights[k] = normalDensity((k - NODES / 2) * NODE_STEP);
    for (let k = 0; k < NODES; k++) this.nodeWeights[k] /= sum;
  }


  @inline scoreOf(value: f64): f64 {
    return interpolate(this.values, this.scores, this.count, value);
  }

  /** Never outside the range of the values. */
  @inline valueOf(score: f64): f64 {
    return interpolate(this.scores, this.values, this.count, score);
  }

  /** Of the value, when its score is normal with this mean and standard deviation. */
  moments(score: f64, deviation: f64): void {
    const median = this.valueOf(score);
    let first = 0.0;
    let second = 0.0;
    for (let k = 0; k < NODES; k++) {
      const difference = this.valueOf(score + deviation * (k - NODES / 2) * NODE_STEP) - median;
      first += this.nodeWeights[k] * difference;
      second += this.nodeWeights[k] * difference * difference;
    }
    this.mean = median + first;
    this.variance = max(second - first * first, 0);
  }
}

export const enum Transform {
  None,
  Log,
  NormalScore,
}

/** The quantile of each target's distribution, in the values' units. `table` is null unless the transform needs it. */
export function quantilesOf(
  transform: Transform,
  table: NormalScores,
  estimates: Doubles,
  variances: Doubles,
  count: i32,
  probability: f64,
  result: Doubles,
): void {
  const deviations = normalQuantile(probability);
  for (let i = 0; i < count; i++) {
    const quantile = estimates[i] + deviations * sqrt(variances[i]);
    result[i] =
      transform == Transform.None
        ? quantile
        : transform == Transform.Log
          ? Math.exp(quantile)
          : table.valueOf(quantile);
  }
}

/** The probability of a value above the limit, at each target. */
export function exceedanceOf(
  transform: Transform,
  table: NormalScores,
  estimates: Doubles,
  variances: Doubles,
  count: i32,
  limit: f64,
  result: Doubles,
): void {
  if (transform == Transform.Log) limit = Math.log(max(limit, 0));
  else if (transform == Transform.NormalScore)
    limit =
      limit < table.values[0] ? -Infinity : limit >= table.values[table.count - 1] ? Infinity : table.scoreOf(limit);
  for (let i = 0; i < count; i++) {
    const excess = estimates[i] - limit;
    result[i] = isNaN(excess)
      ? NaN
      : variances[i] > 0
        ? normalProbability(excess / sqrt(variances[i]))
        : f64(excess > 0);
  }
}

/** Turns estimates and variances of the transform into those of the values, in place. */
export function transformBack(
  transform: Transform,
  table: NormalScores,
  estimates: Doubles,
  variances: Doubles,
  lagranges: Doubles,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    if (transform == Transform.Log) {
      // The Lagrange term keeps the estimate unbiased when the mean is unknown (Journel 1980).
      estimates[i] = Math.exp(estimates[i] + variances[i] / 2 - lagranges[i]);
      variances[i] = estimates[i] * estimates[i] * (Math.exp(variances[i]) - 1);
    } else if (transform == Transform.NormalScore) {
      table.moments(estimates[i], sqrt(variances[i]));
      estimates[i] = table.mean;
      variances[i] = table.variance;
    }
  }
}
