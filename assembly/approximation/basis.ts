import { padded } from '../linalg/panels';
import { dot } from '../linalg/vectors';
import { minus, times } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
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

  /** A row for each mode, of its values at these points of the chart, whose count is a multiple of four. */
  evaluate(cube: Cube, charted: Points, result: Doubles): void {
    const width = charted.count;
    const degrees = Integers.zeros(this.modes);
    // Along each axis in turn, Chebyshev's recurrence takes every mode so far up to the full degree.
    const twice = Doubles.uninitialized(width);
    result.fill(1, width);
    let count = 1;
    for (let axis = 0; axis < this.dimensions; axis++) {
      const middle = f64x2.splat(cube.middle(axis)),
        scale = f64x2.splat(2 / cube.halfWidth);
      for (let i = 0, along = charted.axis(axis); i < width; i += 2)
        twice.setPair(i, times(minus(along.pair(i), middle), scale));
      for (let first = 0, end = count; first < end; first++) {
        const steps = this.degree - degrees[first];
        for (let i = 0; i < width; i += 4) {
          const lower = twice.pair(i),
            upper = twice.pair(i + 2);
          let current = result.pair(first * width + i),
            currentUpper = result.pair(first * width + i + 2);
          let before = times(times(lower, f64x2.splat(0.5)), current),
            beforeUpper = times(times(upper, f64x2.splat(0.5)), currentUpper);
          for (let step = 0, row = result.from(count * width + i); step < steps; step++, row = row.from(width)) {
            const next = minus(times(lower, current), before),
              nextUpper = minus(times(upper, currentUpper), beforeUpper);
            row.setPair(0, next);
            row.setPair(2, nextUpper);
            before = current;
            beforeUpper = currentUpper;
            current = next;
            currentUpper = nextUpper;
          }
        }
        for (let step = 1; step <= steps; step++) degrees[count++] = degrees[first] + step;
      }
    }
  }
}
