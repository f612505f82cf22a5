import { dot } from '../linalg/vectors';
import { minus, sumOfLanes, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';

/** Input or weight vectors, one after another. Each is padded with a zero to a whole number of pairs. */
@final
export class Rows {
  readonly stride: i32;

  /** On the sphere, a vector has one more component than there are inputs. */
  constructor(
    public elements: Doubles,
    public count: i32,
    public inputs: i32,
    public onSphere: bool,
  ) {
    this.stride = (inputs + i32(onSphere) + 1) & ~1;
  }

  static zeros(capacity: i32, inputs: i32, onSphere: bool): Rows {
    const rows = new Rows(changetype<Doubles>(0), capacity, inputs, onSphere);
    rows.elements = Doubles.zeros(<i64>capacity * rows.stride);
    return rows;
  }

  /** A copy with room for more. */
  withCapacity(capacity: i32): Rows {
    const rows = Rows.zeros(capacity, this.inputs, this.onSphere);
    rows.count = this.count;
    rows.elements.copy(this.elements, this.count * this.stride);
    return rows;
  }


  @inline get width(): i32 {
    return this.inputs + i32(this.onSphere);
  }


  @inline at(index: i32): Doubles {
    return this.elements.from(index * this.stride);
  }

  append(row: Doubles): void {
    this.at(this.count++).copy(row, this.stride);
  }

  /** Puts a vector on the unit sphere by its last component. False if it was too long and went to the equator. */
  lift(row: Doubles): bool {
    if (!this.onSphere) return true;
    const squared = dot(row, row, this.inputs);
    row[this.inputs] = sqrt(max(0, 1 - squared));
    if (squared > 1) this.normalize(row);
    return squared <= 1;
  }

  /** The Kohonen update: w += rate · (input − w), and on the sphere back to unit length. */
  moveToward(index: i32, input: Doubles, rate: f64): void {
    const row = this.at(index);
    const rates = f64x2.splat(rate);
    for (let i = 0; i < this.stride; i += 2)
      row.setPair(i, timesPlus(rates, minus(input.pair(i), row.pair(i)), row.pair(i)));
    if (this.onSphere) this.normalize(row);
  }


  @inline squaredDistance(index: i32, input: Doubles): f64 {
    const row = this.at(index);
    let sum = f64x2.splat(0);
    for (let i = 0; i < this.stride; i += 2) {
      const difference = minus(row.pair(i), input.pair(i));
      sum = timesPlus(difference, difference, sum);
    }
    return sumOfLanes(sum);
  }

  private normalize(row: Doubles): void {
    const length = sqrt(dot(row, row, this.stride));
    if (length == 0) return;
    const factor = f64x2.splat(1 / length);
    for (let i = 0; i < this.stride; i += 2) row.setPair(i, times(row.pair(i), factor));
  }
}
