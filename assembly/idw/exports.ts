import { Doubles, Integers } from '../memory/arrays';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';
import { InverseDistance } from './inverse-distance';

/** `search` may be the null pointer. */
export function createInverseDistance(
  points: Points,
  values: Doubles,
  power: f64,
  search: NeighborSearch,
  minNeighbors: i32,
): InverseDistance {
  return new InverseDistance(points, values, power, search, minNeighbors);
}

/** With `firstExcluded` ≥ 0, target i is estimated without sample firstExcluded + i. */
export function estimateByInverseDistance(
  model: InverseDistance,
  targets: Points,
  firstExcluded: i32,
  remarks: Integers,
): Doubles {
  const estimates = Doubles.uninitialized(targets.count);
  for (let i = 0; i < targets.count; i++) {
    estimates[i] = model.estimate(targets.x[i], targets.y[i], targets.z[i], firstExcluded < 0 ? -1 : firstExcluded + i);
    remarks[i] = i32(isNaN(estimates[i]));
  }
  return estimates;
}
