import { plus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { APART } from '../space/barriers';
import { Points } from '../space/points';
import { Family, Field, Structure } from './structure';

/** Points taken at once: few enough that each pass over them stays in the first-level cache. */
const CHUNK = 256;

/** A nested variogram as a covariance. The nugget is kept apart, since it joins a place only to itself. */
@final
export class Covariance {
  readonly structures: StaticArray<Structure>;
  /** The structures' covariance at distance zero, without the nugget. Those without a sill add nothing. */
  sill: f64 = 0;
  nugget: f64 = 0;
  /** The greatest exponent among structures without a sill, or 0 if all have one. */
  growth: f64 = 0;
  smooth: bool = false;
  /** The variance of the mean that each compartment among barriers has of its own. It is no part of `sill`. */
  level: f64 = 0;
  private readonly chunk: Doubles = Doubles.zeros(CHUNK);
  private readonly separations: Doubles = Doubles.zeros(CHUNK);

  /** From `count` rows of fields. */
  constructor(fields: Doubles, count: i32) {
    let others = 0;
    for (let i = 0; i < count; i++) others += i32(<i32>fields[i * Field.Count] != Family.Nugget);
    this.structures = new StaticArray<Structure>(others);
    for (let i = 0, next = 0; i < count; i++) {
      const row = fields.from(i * Field.Count);
      if (<i32>row[Field.Family] == Family.Nugget) {
        this.nugget += row[Field.Sill];
        continue;
      }
      const structure = new Structure(row);
      this.structures[next++] = structure;
      if (structure.bounded) this.sill += structure.sill;
      else if (structure.sill > 0) this.growth = max(this.growth, structure.shape);
      if (structure.smooth) this.smooth = true;
    }
  }

  /** The covariances, less the nugget, of a place with the first `count` points. An odd count writes one more. */
  between(x: f64, y: f64, z: f64, points: Points, count: i32, result: Doubles): void {
    const structures = this.structures;
    const chunk = this.chunk;
    const barriers = points.barriers;
    const separations = barriers ? this.separations : changetype<Doubles>(0);
    if (structures.length == 0) result.fill(0, count);
    if (barriers) barriers.standAt(x, y);
    for (let first = 0; first < count; first += CHUNK) {
      const size = min(CHUNK, count - first);
      const part = result.from(first);
      if (barriers)
        for (let i = 0; i < size; i++) separations[i] = barriers.separation(points.x[first + i], points.y[first + i]);
      for (let k = 0; k < structures.length; k++) {
        unchecked(structures[k]).covariances(x, y, z, points, first, size, separations, k == 0 ? part : chunk);
        if (k > 0) for (let i = 0; i < size; i += 2) part.setPair(i, plus(chunk.pair(i), part.pair(i)));
      }
      if (barriers) for (let i = 0; i < size; i++) if (separations[i] < APART) part[i] += this.level;
    }
  }

  /** The variogram at each lag vector. */
  semivariances(lags: Points, result: Doubles): void {
    this.between(0, 0, 0, lags, lags.count, result);
    for (let i = 0; i < lags.count; i++) {
      result[i] = lags.x[i] == 0 && lags.y[i] == 0 && lags.z[i] == 0 ? 0 : this.nugget + (this.sill - result[i]);
    }
  }
}
