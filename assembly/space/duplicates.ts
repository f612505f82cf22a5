import { scramble } from '../math/random';
import { Integers } from '../memory/arrays';
import { Points } from './points';

/** Numbers the distinct places in order of first appearance, and gives each point its place's number. */
export function numberPlaces(points: Points): Integers {
  const places = Integers.uninitialized(points.count);
  const slots = 4 << (31 - clz(points.count | 1));
  const table = Integers.uninitialized(slots).fill(-1, slots);
  let distinct = 0;
  for (let i = 0; i < points.count; i++) {
    const x = points.x[i],
      y = points.y[i],
      z = points.z[i];
    let hash: u64 = 0;
    for (let axis = 0; axis < 3; axis++) {
      const coordinate = points.axis(axis)[i];
      hash = scramble(hash + 1 + (coordinate == 0 ? 0 : reinterpret<u64>(coordinate))); // −0 is 0
    }
    let slot = (<i32>hash) & (slots - 1);
    let other = table[slot];
    while (other >= 0 && !(points.x[other] == x && points.y[other] == y && points.z[other] == z)) {
      slot = (slot + 1) & (slots - 1);
      other = table[slot];
    }
    if (other < 0) table[slot] = i;
    places[i] = other < 0 ? distinct++ : places[other];
  }
  return places;
}
