import { timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { Covariance } from '../variogram/covariance';
import { Sweep } from './sweep';
import { Walk } from './walk';

/** Sequential Gaussian simulation of a field whose mean is zero. */
@final
export class GaussianSweep extends Sweep {
  private readonly weights: Doubles;

  constructor(
    walk: Walk,
    samples: Doubles,
    seed: f64,
    first: i32,
    count: i32,
    private covariance: Covariance,
  ) {
    super(walk, samples, seed, first, count);
    this.weights = Doubles.uninitialized(walk.capacity);
  }

  protected draw(row: Doubles): void {
    const walk = this.walk,
      weights = this.weights,
      stride = this.stride;
    walk.weigh(this.covariance, weights);
    const deviation = sqrt(walk.variance);
    for (let k = 0; k < this.count; k++) row[k] = deviation * unchecked(this.randoms[k]).normal();
    for (let i = 0; i < walk.count; i++) {
      const known = this.field.from(walk.neighbors[i] * stride);
      const weight = weights.splat(i);
      for (let k = 0; k < stride; k += 2) row.setPair(k, timesPlus(weight, known.pair(k), row.pair(k)));
    }
  }
}
