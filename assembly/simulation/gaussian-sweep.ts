import { timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { Covariance } from '../variogram/covariance';
import { Sweep } from './sweep';
import { Walk } from './walk';

/** The most nugget that stays in the sweep, as a share of the sill: enough to steady a smooth model. */
const KEPT_NUGGET: f64 = 1e-3;

/**
 * Sequential Gaussian simulation of a field whose mean is zero. The nugget is added afterwards: noisy neighbors would
 * not screen the places behind them, and the variogram would come out too low at middle lags.
 */
@final
export class GaussianSweep extends Sweep {
  private readonly weights: Doubles;
  private readonly keptNugget: f64;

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
    this.keptNugget = min(covariance.nugget, KEPT_NUGGET * covariance.sill);
  }

  read(realization: i32): Doubles {
    const values = super.read(realization);
    const deviation = sqrt(this.covariance.nugget - this.keptNugget);
    const random = this.randoms[realization];
    if (deviation > 0)
      for (let i = this.walk.sampleCount; i < this.walk.points.count; i++) values[i] += deviation * random.normal();
    return values;
  }

  protected draw(row: Doubles): void {
    const walk = this.walk,
      weights = this.weights,
      stride = this.stride;
    walk.weigh(this.covariance, this.keptNugget, weights);
    const deviation = sqrt(walk.variance);
    for (let k = 0; k < this.count; k++) row[k] = deviation * unchecked(this.randoms[k]).normal();
    for (let i = 0; i < walk.count; i++) {
      const known = this.field.from(walk.neighbors[i] * stride);
      const weight = weights.splat(i);
      for (let k = 0; k < stride; k += 2) row.setPair(k, timesPlus(weight, known.pair(k), row.pair(k)));
    }
  }
}
