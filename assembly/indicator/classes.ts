import { Doubles } from '../memory/arrays';
import { Distribution } from '../simulation/distribution';

/** The distribution of the samples within each class, which turns class probabilities into means and quantiles. */
@final
export class ClassDistributions {
  private readonly parts: StaticArray<Distribution>;

  /** `edges` are the lower bound, the thresholds and the upper bound. */
  constructor(
    values: Doubles,
    codes: Doubles,
    weights: Doubles,
    sampleCount: i32,
    private edges: Doubles,
    readonly count: i32,
  ) {
    this.parts = new StaticArray<Distribution>(count);
    const own = Doubles.uninitialized(sampleCount);
    const ownWeights = Doubles.uninitialized(sampleCount);
    for (let k = 0; k < count; k++) {
      let size = 0;
      for (let i = 0; i < sampleCount; i++) {
        if (codes[i] != k) continue;
        own[size] = values[i];
        ownWeights[size++] = weights[i];
      }
      this.parts[k] = new Distribution(own, ownWeights, size, edges[k], edges[k + 1]);
    }
  }

  within(code: i32, probability: f64): f64 {
    return this.parts[code].quantile(probability);
  }

  mean(probabilities: Doubles): f64 {
    let sum = 0.0;
    for (let k = 0; k < this.count; k++) sum += probabilities[k] * this.parts[k].mean;
    return sum;
  }

  variance(probabilities: Doubles, mean: f64): f64 {
    let sum = 0.0;
    for (let k = 0; k < this.count; k++) {
      const part = this.parts[k];
      sum += probabilities[k] * (part.variance + (part.mean - mean) * (part.mean - mean));
    }
    return sum;
  }

  quantile(probabilities: Doubles, probability: f64): f64 {
    let k = 0;
    for (; k < this.count - 1 && probability > probabilities[k]; k++) probability -= probabilities[k];
    return this.within(k, probability / probabilities[k]);
  }

  exceedance(probabilities: Doubles, limit: f64): f64 {
    let sum = 0.0;
    for (let k = 0; k < this.count; k++) {
      // A class's values lie above its threshold, but the first class's may equal its bound.
      const above = k > 0 ? limit <= this.edges[k] : limit < this.edges[0];
      sum += probabilities[k] * (above ? 1 : 1 - this.parts[k].probabilityUpTo(limit));
    }
    return min(sum, 1);
  }
}
