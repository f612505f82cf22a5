import { maximum, minimum } from '../math/statistics';
import { Doubles, gather, Integers } from '../memory/arrays';
import { Barriers } from './barriers';

/** Cartesian points. They always have three axes; those that the data lack are zero. */
@final
export class Points {
  /** What stands among them. Lags have none. */
  barriers: Barriers | null = null;

  constructor(
    public x: Doubles,
    public y: Doubles,
    public z: Doubles,
    public count: i32,
  ) {}

  static zeros(count: i32): Points {
    return new Points(Doubles.zeros(count), Doubles.zeros(count), Doubles.zeros(count), count);
  }


  @inline axis(index: i32): Doubles {
    return index == 0 ? this.x : index == 1 ? this.y : this.z;
  }


  @inline set(index: i32, x: f64, y: f64, z: f64): void {
    this.x[index] = x;
    this.y[index] = y;
    this.z[index] = z;
  }


  @inline copyPoint(index: i32, source: Points, sourceIndex: i32): void {
    this.set(index, source.x[sourceIndex], source.y[sourceIndex], source.z[sourceIndex]);
  }

  pick(indices: Integers, count: i32): Points {
    const picked = new Points(
      gather(this.x, indices, count),
      gather(this.y, indices, count),
      gather(this.z, indices, count),
      count,
    );
    picked.barriers = this.barriers;
    return picked;
  }

  /** Becomes these points of the source. It must have room for them. */
  gather(source: Points, indices: Integers, count: i32): void {
    const x = this.x,
      y = this.y,
      z = this.z,
      fromX = source.x,
      fromY = source.y,
      fromZ = source.z;
    for (let i = 0; i < count; i++) {
      const index = indices[i];
      x[i] = fromX[index];
      y[i] = fromY[index];
      z[i] = fromZ[index];
    }
    this.count = count;
    this.barriers = source.barriers;
  }

  /** The first point at exactly this place; else the first within `slack` of it along each axis; else −1. */
  indexOf(x: f64, y: f64, z: f64, slack: f64): i32 {
    const xs = this.x;
    const wanted = f64x2.splat(x),
      slacks = f64x2.splat(slack);
    let near = -1;
    for (let first = 0, count = this.count; first < count; first += 4) {
      const upper = f64x2.le(f64x2.abs(f64x2.sub(xs.pair(first), wanted)), slacks);
      const lower = f64x2.le(f64x2.abs(f64x2.sub(xs.pair(first + 2), wanted)), slacks);
      if (!v128.any_true(v128.or(upper, lower))) continue;
      for (let i = first; i < min(first + 4, count); i++) {
        const gap = max(abs(xs[i] - x), max(abs(this.y[i] - y), abs(this.z[i] - z)));
        if (gap == 0) return i;
        if (gap <= slack && near < 0) near = i;
      }
    }
    return near;
  }

  /** How far round-off can part a computed place, such as a cell's center, from a point: 3 × 0.1 is not 0.3. */
  roundOff(): f64 {
    let largest = 0.0;
    for (let axis = 0; axis < 3; axis++) {
      const reach = max(maximum(this.axis(axis), this.count), -minimum(this.axis(axis), this.count));
      // z may be a time in milliseconds, whose round-off would join places that lie well apart.
      largest = max(largest, axis == 2 && largest > 0 ? min(reach, 1e4 * largest) : reach);
    }
    return 1e-14 * largest;
  }

  extent(axis: i32): f64 {
    return maximum(this.axis(axis), this.count) - minimum(this.axis(axis), this.count);
  }

  /** Of the bounding box. */
  diagonal(): f64 {
    const x = this.extent(0),
      y = this.extent(1),
      z = this.extent(2);
    return sqrt(x * x + y * y + z * z);
  }
}
