import { Doubles } from '../memory/arrays';
import { Column } from './column';
import { Logs } from './logs';

/**
 * A tally has four rows, each with a number for every level: the share that is known, the share that is conductive, and
 * the interfaces at its top, going down, into conductive material and out of it.
 */
export const ROWS = 4;

/** Levels outside the column's window may be left incomplete. */
export function tallyHole(logs: Logs, hole: i32, weight: f64, column: Column, tally: Doubles): void {
  const levels = column.levels,
    count = levels.count;
  for (let layer = logs.starts[hole]; layer < logs.starts[hole + 1]; layer++) {
    const top = levels.position(logs.tops[layer], logs.shifts[hole]);
    const bottom = levels.position(logs.bottoms[layer], logs.shifts[hole]);
    const last = levels.holding(bottom);
    const share = logs.shares[layer];
    for (let level = max(levels.holding(top), column.first); level < min(last + 1, column.end); level++) {
      const overlap = weight * max(min(bottom, level + 1) - max(top, level), 0);
      tally[level] += overlap;
      tally[count + level] += overlap * share;
    }
    if (!logs.touchesNext(hole, layer)) continue;
    // An interface is shared between two levels, so that the counts add up to the change in the conductive share.
    const rise = logs.shares[layer + 1] - share;
    const counts = tally.from((rise > 0 ? 2 : 3) * count);
    const lower = min(bottom - last, 1);
    counts[last] += weight * abs(rise) * (1 - lower);
    if (last + 1 < count) counts[last + 1] += weight * abs(rise) * lower;
  }
}

/** For every `stride`-th hole, left out in turn: the squared error summed over its levels. The others get 0. */
export function errorsOfHolesLeftOut(column: Column, logs: Logs, stride: i32): Doubles {
  const count = column.levels.count;
  const errors = Doubles.zeros(logs.collars.count);
  const own = Doubles.uninitialized(ROWS * count);
  for (let hole = 0; hole < logs.collars.count; hole += stride) {
    column.fill(logs.collars.x[hole], logs.collars.y[hole], logs.shifts[hole], logs.owners[hole], false);
    tallyHole(logs, hole, 1, column, own.fill(0, ROWS * count));
    for (let level = 0; level < count; level++) {
      const p = column.probability[level];
      errors[hole] += own[level] * p * p + own[count + level] * (1 - 2 * p);
    }
  }
  return errors;
}
