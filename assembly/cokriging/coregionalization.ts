import { Doubles, Integers } from '../memory/arrays';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';
import { Field } from '../variogram/structure';

/** A linear model of coregionalization: a sum of correlations in space, each times a matrix of sills between variables. */
@final
export class Coregionalization {
  readonly parts: StaticArray<Covariance>;
  private readonly correlations: Doubles;

  /**
   * Each of the `partCount` parts takes `rowsEach` rows of fields, and has a square matrix in `sills`. `capacity` is the
   * most points that one call will have.
   */
  constructor(
    fields: Doubles,
    partCount: i32,
    rowsEach: i32,
    readonly sills: Doubles,
    readonly variableCount: i32,
    capacity: i32,
  ) {
    this.parts = new StaticArray<Covariance>(partCount);
    this.correlations = Doubles.uninitialized(capacity);
    for (let k = 0; k < partCount; k++)
      this.parts[k] = new Covariance(fields.from(k * rowsEach * Field.Count), rowsEach);
  }

  /** One part's correlations of a place with points. Here the nugget counts, since variables can share a place. */
  correlate(part: i32, x: f64, y: f64, z: f64, points: Points, count: i32, result: Doubles): void {
    const covariance = unchecked(this.parts[part]);
    covariance.between(x, y, z, points, count, result);
    if (covariance.nugget == 0) return;
    for (let i = 0; i < count; i++)
      if (points.x[i] == x && points.y[i] == y && points.z[i] == z) result[i] += covariance.nugget;
  }

  /** The covariances of one variable at a place with the points, each of which has its own variable. */
  between(
    variable: i32,
    x: f64,
    y: f64,
    z: f64,
    points: Points,
    variables: Integers,
    count: i32,
    result: Doubles,
  ): void {
    const correlations = this.correlations,
      size = this.variableCount;
    memory.fill(changetype<usize>(result), 0, 8 * count);
    for (let part = 0; part < this.parts.length; part++) {
      if (unchecked(this.parts[part]).sill == 0 && points.indexOf(x, y, z, 0) < 0) continue;
      const sills = this.sills.from((part * size + variable) * size);
      this.correlate(part, x, y, z, points, count, correlations);
      for (let i = 0; i < count; i++) result[i] += sills[variables[i]] * correlations[i];
    }
  }
}
