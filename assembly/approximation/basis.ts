import { padded } from '../linalg/panels';
import { dot } from '../linalg/vectors';
import { minus, times } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { Points } from '../space/points';

/** A cube of the chart. */
@final
export class Cube {
  constructor(
    readonly x: f64,
    readonly y: f64,
    readonly z: f64,
    readonly halfWidth: f64,
  ) {}

  middle(axis: i32): f64 {
    return axis == 0 ? this.x : axis == 1 ? this.y : this.z;
  }
}

/** Products of Chebyshev polynomials up to a total degree ("modes"), and the places at which they are fitted and checked. */
@final
export class Basis {
  readonly modes: i32;
  /** In 3-D, one more would add half as many modes and nodes again. */
  private readonly degree: i32;
  /** The first probes are Chebyshev's nodes. */
  nodes: i32 = 1;
  /** The probes from `firstCheck` on are the corners and the middles, where a fit errs most. The last is the center. */
  firstCheck: i32 = 0;
  probes: i32 = 0;
  /** A row for each node: what its value adds to the coefficient of each mode. Rows are padded. */
  projection: Doubles = changetype<Doubles>(0);

  constructor(readonly dimensions: i32) {
    const degree = dimensions < 3 ? 6 : 5;
    this.degree = degree;
    let modes = 1;
    for (let axis = 1; axis <= dimensions; axis++) modes = (modes * (degree + axis)) / axis;
    this.modes = modes;
    let checks = 1;
    for (let axis = 0; axis < dimensions; axis++) {
      this.nodes *= degree + 1;
      checks *= 3;
    }
    this.firstCheck = padded(this.nodes);
    this.probes = this.firstCheck + padded(checks);

    const width = padded(modes);
    const values = Doubles.uninitialized(modes * this.probes);
    const cube = new Cube(0, 0, 0, 1);
    this.evaluate(cube, this.probesOf(cube), values);
    this.projection = Doubles.zeros(this.nodes * width);
    for (let mode = 0; mode < modes; mode++) {
      const row = values.from(mode * this.probes);
      const squaredLength = dot(row, row, this.nodes);
      for (let node = 0; node < this.nodes; node++) this.projection[node * width + mode] = row[node] / squaredLength;
    }
  }

  probesOf(cube: Cube): Points {
    const probes = Points.zeros(this.probes);
    const side = this.degree + 1;
    for (let axis = 0, nodeStep = 1, checkStep = 1; axis < this.dimensions; axis++, nodeStep *= side, checkStep *= 3) {
      for (let i = 0; i < this.probes; i++) {
        const check = ((this.probes - 1 - i) / checkStep + 1) % 3;
        const offset = i < this.firstCheck ? Math.cos((Math.PI * (((i / nodeStep) % side) + 0.5)) / side) : check - 1;
        probes.axis(axis)[i] = cube.middle(axis) + cube.halfWidth * offset;
      }
    }
    return probes;
  }

  /** A row for each mode, of its values at these points of the chart, whose count is even. */
  evaluate(cube: Cube, charted: Points, result: Doubles): void {
    const width = charted.count,
      highest = this.degree,
      side = highest + 1;
    const polynomials = Doubles.uninitialized(3 * side * width);
    const perHalfWidth = f64x2.splat(1 / cube.halfWidth);
    for (let axis = 0; axis < 3; axis++) {
      const middle = f64x2.splat(cube.middle(axis));
      const degrees = axis < this.dimensions ? side : 1;
      for (let i = 0, rows = polynomials.from(axis * side * width); i < width; i += 2) {
        const offset = times(minus(charted.axis(axis).pair(i), middle), perHalfWidth);
        const twice = f64x2.add(offset, offset);
        for (let degree = 0, before = offset, current = f64x2.splat(1); degree < degrees; degree++) {
          rows.setPair(degree * width + i, current);
          const next = minus(times(twice, current), before);
          before = current;
          current = next;
        }
      }
    }
    for (let c = 0; c <= (this.dimensions > 2 ? highest : 0); c++) {
      for (let b = 0; b <= (this.dimensions > 1 ? highest - c : 0); b++) {
        for (let a = 0; a <= highest - b - c; a++, result = result.from(width)) {
          const x = polynomials.from(a * width),
            y = polynomials.from((side + b) * width),
            z = polynomials.from((2 * side + c) * width);
          for (let i = 0; i < width; i += 2) result.setPair(i, times(times(x.pair(i), y.pair(i)), z.pair(i)));
        }
      }
    }
  }
}
