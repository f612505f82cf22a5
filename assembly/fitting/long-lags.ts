import { Doubles } from '../memory/arrays';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';

/** Pairs grow with the square of the samples, and these many samples already give a steady mean. */
const MOST_PAIRED = 400;
/** Lags are gathered in a lattice of this many cells along each axis. */
const CELLS = 7;

/** The far half of the sample variogram, to which a fitted model should come close. */
@final
export class LongLags {
  /** The mean lag of each cell, and its share of the pairs. */
  private readonly lags: Points = Points.zeros(CELLS * CELLS * CELLS + 8);
  private readonly shares: Doubles = Doubles.zeros(CELLS * CELLS * CELLS);
  private readonly modelled: Doubles = Doubles.zeros(CELLS * CELLS * CELLS + 8);
  private semivariance: f64 = 0;

  /** Takes the pairs from half the cutoff up to it. `errors` are variances of measurement, or null. */
  constructor(points: Points, residuals: Doubles, errors: Doubles, cutoff: f64) {
    const lags = this.lags,
      shares = this.shares;
    const stride = (points.count + MOST_PAIRED - 1) / MOST_PAIRED;
    const perCell = (0.5 * CELLS) / cutoff;
    let pairs = 0;
    for (let i = 0; i < points.count; i += stride) {
      for (let j = 0; j < i; j += stride) {
        let x = points.x[i] - points.x[j],
          y = points.y[i] - points.y[j],
          z = points.z[i] - points.z[j];
        const squared = x * x + y * y + z * z;
        if (squared >= cutoff * cutoff || 4 * squared < cutoff * cutoff) continue;
        if (points.barriers && points.barriers!.blocks(points.x[i], points.y[i], points.x[j], points.y[j])) continue;
        // A lag and its opposite are one, whichever sample comes first.
        if (x < 0 || (x == 0 && (y < 0 || (y == 0 && z < 0)))) {
          x = -x;
          y = -y;
          z = -z;
        }
        const cell =
          <i32>((x + cutoff) * perCell) +
          CELLS * (<i32>((y + cutoff) * perCell) + CELLS * <i32>((z + cutoff) * perCell));
        lags.set(cell, lags.x[cell] + x, lags.y[cell] + y, lags.z[cell] + z);
        shares[cell] += 1;
        const difference = residuals[i] - residuals[j];
        this.semivariance += (difference * difference - (errors.given ? errors[i] + errors[j] : 0)) / 2;
        pairs++;
      }
    }
    lags.count = 0;
    for (let cell = 0; cell < CELLS * CELLS * CELLS; cell++) {
      const size = shares[cell];
      if (size == 0) continue;
      lags.set(lags.count, lags.x[cell] / size, lags.y[cell] / size, lags.z[cell] / size);
      shares[lags.count++] = size / pairs;
    }
    // A few pairs tell nothing.
    this.semivariance = pairs < 30 ? 0 : this.semivariance / pairs;
  }

  /** The logarithm of the model's height, with its sills times `factor`, over that of the pairs. */
  logRatio(covariance: Covariance, factor: f64): f64 {
    if (!(this.semivariance > 0)) return 0;
    covariance.semivariances(this.lags, this.modelled);
    let height = 0.0;
    for (let i = 0; i < this.lags.count; i++) height += this.shares[i] * this.modelled[i];
    return Math.log((factor * height) / this.semivariance);
  }
}
