// Running summaries of realizations. Their state stays in JavaScript, as a row for each target.
import { withArena } from './arena.js';
import { changed } from './simulation.js';

/** Counts values above each of the limits, or without them the values equal to 0, 1, 2, … */
export function tally(
  rows: Float64Array,
  values: Float64Array,
  seen: number,
  limits?: readonly number[],
): Float64Array {
  const count = values.length;
  return withArena((arena) =>
    changed(arena, rows, (copy) =>
      arena.core.tallyRealization(
        copy,
        rows.length / count,
        arena.putDoubles(values),
        count,
        seen,
        arena.putDoubles(limits),
      ),
    ),
  );
}

/** The mean, the variance, and each count as a share. */
export function readTally(rows: Float64Array, count: number, seen: number): Float64Array[] {
  const width = rows.length / count;
  return withArena((arena) => {
    const pointer = arena.putDoubles(rows);
    return Array.from({ length: width }, (_, column) =>
      arena.getDoubles(
        arena.core.tallyColumn(pointer, width, count, column, [1, Math.max(seen - 1, 1)][column] ?? seen),
        count,
      ),
    );
  });
}

function sort(
  realizations: readonly Float64Array[],
  probabilities: readonly number[],
  markers: boolean,
): Float64Array[] {
  const count = realizations[0].length;
  const size = probabilities.length;
  return withArena((arena) => {
    const held = [arena.putColumns(realizations), realizations.length, count] as const;
    const rows = arena.core.sortRealizations(...held, arena.putDoubles(probabilities), size, markers ? 1 : 0);
    return markers ? [arena.getDoubles(rows, 2 * size * count)] : arena.getColumns(rows, size, count);
  });
}

export const exactQuantiles = (
  realizations: readonly Float64Array[],
  probabilities: readonly number[],
): Float64Array[] => sort(realizations, probabilities, false);

/** `probabilities` ascend from 0 to 1, and are no more than the realizations. */
export const startMarkers = (realizations: readonly Float64Array[], probabilities: readonly number[]): Float64Array =>
  sort(realizations, probabilities, true)[0];

export function moveMarkers(rows: Float64Array, values: Float64Array, probabilities: readonly number[]): Float64Array {
  return withArena((arena) =>
    changed(arena, rows, (copy) =>
      arena.core.followQuantiles(
        copy,
        arena.putDoubles(values),
        values.length,
        arena.putDoubles(probabilities),
        probabilities.length,
      ),
    ),
  );
}

export function readMarkers(rows: Float64Array, count: number, probabilities: readonly number[]): Float64Array[] {
  return withArena((arena) => {
    const pointer = arena.putDoubles(rows);
    return probabilities.map((probability) =>
      arena.getDoubles(arena.core.readMarkers(pointer, count, rows.length / count / 2, probability), count),
    );
  });
}
