import { Cholesky } from '../linalg/cholesky';
import { dot } from '../linalg/vectors';
import { maximum, minimum } from '../math/statistics';
import { Doubles } from '../memory/arrays';
import { Points } from '../space/points';
import { EARTH_RADIUS } from '../space/sphere';
import { Covariance } from '../variogram/covariance';

const DIAMETER = 2 * EARTH_RADIUS;
/** Room around the samples for a grid's margin. It is no round number, so that boxes do not line up with a grid. */
const MARGIN: f64 = 1.189;

/**
 * The coordinates in which boxes are cubes. They undo the anisotropy, and flatten the sphere stereographically, which
 * keeps shapes. The samples lie within 1 of the origin along each axis.
 */
@final
export class Chart {
  /** The transpose of this factor stretches flattened places. */
  private readonly stretch: Cholesky;
  private readonly middle: Doubles = Doubles.zeros(3);
  private readonly place: Doubles = Doubles.zeros(3);
  private unit: f64 = 1;
  /** In the chart. */
  samples: Points = changetype<Points>(0);

  constructor(
    samples: Points,
    covariance: Covariance,
    readonly dimensions: i32,
    private readonly onSphere: bool,
  ) {
    this.stretch = stretchFor(covariance, dimensions);
    const charted = this.of(samples);
    let unit = 0.0;
    for (let axis = 0; axis < dimensions; axis++) {
      // A sample near the antipode would put all the others into one corner.
      const limit = onSphere ? 2 * DIAMETER * this.stretch.get(axis, axis) : Infinity;
      const least = max(minimum(charted.axis(axis), samples.count), -limit);
      const most = min(maximum(charted.axis(axis), samples.count), limit);
      this.middle[axis] = (least + most) / 2;
      unit = max(unit, (MARGIN * (most - least)) / 2);
    }
    this.unit = unit;
    this.samples = this.of(samples);
  }

  of(points: Points): Points {
    const count = points.count;
    const charted = Points.zeros(count);
    for (let axis = 0; axis < this.dimensions; axis++) {
      const result = charted.axis(axis).fill(-this.middle[axis] / this.unit, count);
      for (let other = axis; other < this.dimensions; other++) {
        const factor = this.stretch.get(other, axis) / this.unit;
        for (let i = 0, source = points.axis(other), heights = points.z; i < count; i++)
          result[i] += factor * (this.onSphere ? (source[i] * DIAMETER) / (DIAMETER + heights[i]) : source[i]);
      }
    }
    return charted;
  }

  /** The reverse of `of`. */
  toPlaces(charted: Points): Points {
    const places = Points.zeros(charted.count);
    const place = this.place;
    for (let i = 0; i < charted.count; i++) {
      for (let axis = 0; axis < 3; axis++) place[axis] = this.middle[axis] + this.unit * charted.axis(axis)[i];
      this.stretch.backward(place);
      const fall = this.onSphere ? (place[0] * place[0] + place[1] * place[1]) / (DIAMETER * DIAMETER) : 0;
      places.set(i, place[0] / (1 + fall), place[1] / (1 + fall), place[2] - (DIAMETER * fall) / (1 + fall));
    }
    return places;
  }
}

/** From the sum of the structures' metrics, each scaled to one size, so that a cube is compact for all of them. */
function stretchFor(covariance: Covariance, dimensions: i32): Cholesky {
  const stretch = new Cholesky(dimensions);
  for (let k = 0; k < covariance.structures.length; k++) {
    const rows = covariance.structures[k].metric.rows;
    const size = dot(rows, rows, 9);
    for (let i = 0; i < dimensions; i++) {
      for (let j = 0; j <= i; j++) {
        const product = rows[i] * rows[j] + rows[3 + i] * rows[3 + j] + rows[6 + i] * rows[6 + j];
        stretch.set(i, j, stretch.get(i, j) + product / size);
      }
    }
  }
  if (stretch.factor(0)) return stretch;
  const identity = new Cholesky(dimensions);
  identity.setDiagonal(1);
  identity.factor(0);
  return identity;
}
