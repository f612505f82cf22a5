import { interpolate, sortedOrder } from '../math/sort';
import { normalProbability, normalQuantile } from '../math/special';
import { Doubles } from '../memory/arrays';

/**
 * The weighted distribution of some samples, as a broken line from one bound to the other. Each sample has a corner
 * of its own, so that equal values (at a detection limit, say) keep their whole share.
 */
@final
export class Distribution {
  readonly mean: f64;
  readonly variance: f64;
  private readonly values: Doubles;
  private readonly probabilities: Doubles;
  private readonly scores: Doubles;
  private readonly count: i32;

  /** Samples with no weight are left out. */
  constructor(source: Doubles, weights: Doubles, count: i32, least: f64, most: f64) {
    const values = Doubles.uninitialized(count + 2);
    const probabilities = Doubles.zeros(count + 2);
    const scores = Doubles.uninitialized(count + 2);
    const order = sortedOrder(source, count);
    let total = 0.0;
    let last = 1;
    for (let i = 0; i < count; i++) {
      const weight = weights[order[i]];
      if (weight == 0) continue;
      values[last] = source[order[i]];
      probabilities[last++] = total + weight / 2;
      total += weight;
    }
    values[0] = least;
    values[last] = most;
    let mean = 0.0,
      squares = 0.0;
    for (let i = 1; i <= last; i++) {
      probabilities[i] = i == last ? 1 : probabilities[i] / total;
      scores[i] = normalQuantile(probabilities[i]);
      const share = probabilities[i] - probabilities[i - 1];
      const from = values[i - 1] - least,
        to = values[i] - least;
      mean += (share * (from + to)) / 2;
      squares += (share * (from * from + from * to + to * to)) / 3;
    }
    this.values = values;
    this.probabilities = probabilities;
    this.scores = scores;
    this.count = last + 1;
    this.mean = least + mean;
    this.variance = max(squares - mean * mean, 0);
  }

  quantile(probability: f64): f64 {
    return interpolate(this.probabilities, this.values, this.count, probability);
  }

  probabilityUpTo(value: f64): f64 {
    return interpolate(this.values, this.probabilities, this.count, value);
  }

  /** The inverse of `valueOf`. Of equal values, the highest score. */
  scoreOf(value: f64): f64 {
    const values = this.values.from(1);
    const inner = this.count - 2;
    if (value >= values[0] && value < values[inner - 1]) return interpolate(values, this.scores.from(1), inner, value);
    return normalQuantile(this.probabilityUpTo(value));
  }

  /** The value with the rank of this standard normal score. */
  valueOf(score: f64): f64 {
    const scores = this.scores.from(1);
    const inner = this.count - 2;
    if (score >= scores[0] && score <= scores[inner - 1]) return interpolate(scores, this.values.from(1), inner, score);
    return this.quantile(normalProbability(score));
  }
}
