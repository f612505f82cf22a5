// The map from coordinates and covariates to a network's inputs: matrix · (raw − center), then onto the sphere.
// Raw data are columns, one after another: x, y, z, then the covariates.
import { symmetricEigen } from '../linalg/eigen';
import { addScaled, dot } from '../linalg/vectors';
import { minus, timesPlus } from '../math/simd';
import { mean, variance } from '../math/statistics';
import { Doubles, Integers } from '../memory/arrays';
import { Metric } from '../space/metric';
import { Rows } from './rows';

/** The sphere's radius over the distance of the farthest sample. Near the equator, distances would be distorted. */
const SPHERE_ROOM = 2.0;


@final
export class Encoding {
  constructor(
    public center: Doubles,
    /** One row of `columns` numbers for each input. */
    public matrix: Doubles,
    public columns: i32,
    public inputs: i32,
    public onSphere: bool,
  ) {}

  /** `outside`, if given, gets 1 for each row beyond the sphere's radius. */
  encode(raw: Doubles, count: i32, outside: Integers): Rows {
    const rows = Rows.zeros(count, this.inputs, this.onSphere);
    const sums = Doubles.uninitialized(count);
    for (let input = 0; input < this.inputs; input++) {
      sums.fill(0, count);
      for (let column = 0; column < this.columns; column++) {
        if (this.matrix[input * this.columns + column] == 0) continue;
        const factor = this.matrix.splat(input * this.columns + column);
        const center = this.center.splat(column);
        const values = raw.from(column * count);
        for (let i = 0; i < count; i += 2)
          sums.setPair(i, timesPlus(factor, minus(values.pair(i), center), sums.pair(i)));
      }
      for (let i = 0; i < count; i++) rows.at(i)[input] = sums[i];
    }
    for (let i = 0; i < count; i++) {
      const inside = rows.lift(rows.at(i));
      if (outside.given) outside[i] = i32(!inside);
    }
    return rows;
  }

  /** Lengths stay in the coordinates' unit. Returns their standard deviation along an average axis. */
  fitCoordinates(raw: Doubles, count: i32, axes: i32, metric: Metric): f64 {
    // Left as they are, coordinates keep their exact ties, and the network is exactly the nearest neighbor.
    const centered = this.onSphere || !metric.isotropic;
    let spread = 0.0;
    for (let axis = 0; axis < 3; axis++) {
      if (centered) this.center[axis] = mean(raw.from(axis * count), count);
      if (axis < axes) this.matrix.from(axis * this.columns).copy(metric.rows.from(3 * axis), 3);
    }
    const mapped = Doubles.uninitialized(count);
    for (let axis = 0; axis < axes; axis++) {
      for (let i = 0; i < count; i++) mapped[i] = metric.along(axis, raw[i], raw[count + i], raw[2 * count + i]);
      spread += variance(mapped, count);
    }
    return spread > 0 ? sqrt(spread / axes) : 1;
  }

  /** Each covariate gets the given spread. Indicators of categories (flag 1) are only multiplied by it. */
  fitCovariates(raw: Doubles, count: i32, axes: i32, indicators: Integers, spread: f64): void {
    for (let column = 3; column < this.columns; column++) {
      const values = raw.from(column * count);
      const deviation = sqrt(variance(values, count));
      this.center[column] = mean(values, count);
      const factor = deviation > 0 ? spread / (indicators[column - 3] ? 1 : deviation) : 0;
      this.matrix[(axes + column - 3) * this.columns + column] = factor;
    }
  }

  /** Turns the scaled covariates into principal components: `wanted` of them, or below 1, that share of the variance. */
  keepComponents(raw: Doubles, count: i32, axes: i32, wanted: f64): void {
    const size = this.columns - 3;
    const block = this.matrix.from(axes * this.columns + 3);
    const factors = Doubles.uninitialized(size);
    const scaled = Doubles.uninitialized(<i64>size * count);
    const products = Doubles.uninitialized(size * size);
    let total = 0.0;
    for (let a = 0; a < size; a++) {
      factors[a] = block[a * this.columns + a];
      for (let i = 0; i < count; i++)
        scaled[a * count + i] = factors[a] * (raw[(3 + a) * count + i] - this.center[3 + a]);
      for (let b = 0; b <= a; b++) {
        const product = dot(scaled.from(a * count), scaled.from(b * count), count);
        products[a * size + b] = product;
        products[b * size + a] = product;
      }
      total += products[a * size + a];
    }
    const variances = Doubles.uninitialized(size);
    const directions = Doubles.uninitialized(size * size);
    symmetricEigen(products, size, variances, directions);
    let kept = 0;
    for (let explained = 0.0; kept < size && (wanted < 1 ? explained < wanted * total : kept < wanted); kept++) {
      explained += variances[kept];
      for (let a = 0; a < size; a++) block[kept * this.columns + a] = directions[kept * size + a] * factors[a];
    }
    this.inputs = axes + kept;
  }

  /** Divides the inputs by the sphere's radius, and returns it. */
  fitSphere(raw: Doubles, count: i32): f64 {
    if (!this.onSphere) return 1;
    const flat = new Encoding(this.center, this.matrix, this.columns, this.inputs, false);
    const rows = flat.encode(raw, count, changetype<Integers>(0));
    let farthest = 0.0;
    for (let i = 0; i < count; i++) farthest = max(farthest, dot(rows.at(i), rows.at(i), this.inputs));
    const radius = farthest > 0 ? SPHERE_ROOM * sqrt(farthest) : 1;
    const size = this.inputs * this.columns;
    this.matrix = Doubles.zeros(size);
    addScaled(this.matrix, 1 / radius, flat.matrix, size);
    return radius;
  }
}
