// What can be read from one log alone. Nothing here uses the binary, so pictures can import it.
import type { DrillLog, LogInterval } from './types.js';

export type Path = NonNullable<DrillLog['path']>;

/** Past its last place, a hole goes straight down. */
export function placeAlong(collar: { x: number; y: number }, path: Path, depth: number): { x: number; y: number } {
  const next = path.findIndex((place) => place.depth > depth);
  if (next < 0) return path.at(-1) ?? collar;
  const [above, below] = [path[next - 1] ?? { ...collar, depth: 0 }, path[next]];
  const share = (depth - above.depth) / (below.depth - above.depth);
  return { x: above.x + share * (below.x - above.x), y: above.y + share * (below.y - above.y) };
}

export const isKnown = ({ conductive, rock }: LogInterval): boolean => conductive !== null || rock === true;

/**
 * Of the rocks with nothing conductive below them, the one from which rock most outweighs soil down to the end. So a
 * boulder in clay is not bedrock, and a seam of clay in shale does not hide it. Its position is Infinity if the hole does not reach it.
 */
export function bedrockStart(intervals: readonly LogInterval[]): number {
  let [start, surplus, greatest] = [Infinity, 0, 0];
  for (let index = intervals.length - 1; index >= 0 && !intervals[index].conductive; index--) {
    const { top, bottom, rock } = intervals[index];
    if (isKnown(intervals[index])) surplus += rock ? bottom - top : top - bottom;
    if (surplus > greatest) [start, greatest] = [index, surplus];
  }
  return start;
}
