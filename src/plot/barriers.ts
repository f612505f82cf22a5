// Faults, walls and shores on a map.
import { linesOf } from '../core/barrier-lines.js';
import type { BarrierOptions } from '../core/barriers.js';
import type { Column } from '../core/columns.js';
import { isGrid } from '../core/grid.js';
import type { Targets } from '../core/targets.js';
import { near } from './longitudes.js';
import { INK } from './markup.js';
import { extentOf, type Domain } from './ticks.js';
import type { Layer } from './types.js';

/** The part of an edge within the box, by Liang and Barsky's method. */
function clipped(from: readonly number[], to: readonly number[], box: readonly Domain[]): number[][] {
  let [enter, leave] = [0, 1];
  box.forEach((sides, axis) => {
    // Along a side, 0 ÷ 0 leaves the edge whole.
    const shares = sides.map(
      (side, end) =>
        (side - from[axis]) / (to[axis] - from[axis]) || (to[axis] === from[axis] ? (end - 0.5) * Infinity : 0),
    );
    [enter, leave] = [Math.max(enter, Math.min(...shares)), Math.min(leave, Math.max(...shares))];
  });
  const at = (share: number): number[] =>
    box.map(([low, high], axis) => Math.min(Math.max(from[axis] + share * (to[axis] - from[axis]), low), high));
  return enter < leave ? [at(enter), at(leave)] : [];
}

/** They are cut to the targets, so that a long coast does not shrink the map. A white rim shows on dark colors. */
export function barrierLayers(barriers: BarrierOptions['barriers'], targets: Targets, geographic: boolean): Layer[] {
  if (!barriers) return [];
  const box = [0, 1].map((axis): Domain => {
    if (!isGrid(targets)) return extentOf([(axis ? targets.y : targets.x) as Column]) ?? [0, 0];
    const low = targets.first[axis] - targets.step[axis] / 2;
    return [low, low + targets.count[axis] * targets.step[axis]];
  });
  const vertices: number[][] = [];
  for (const line of linesOf(barriers)) {
    const east = geographic
      ? near(
          (box[0][0] + box[0][1]) / 2,
          line.map(([x]) => x),
        )
      : line.map(([x]) => x);
    for (let i = 1; i < line.length; i++) {
      const [from, to] = clipped([east[i - 1], line[i - 1][1]], [east[i], line[i][1]], box);
      if (from) vertices.push(...(`${from}` === `${vertices.at(-1)}` ? [] : [[NaN, NaN], from]), to);
    }
  }
  const [x, y] = [0, 1].map((axis) => vertices.map((vertex) => vertex[axis]));
  return [
    { type: 'line', x, y, color: '#fff', width: 3.4 },
    { type: 'line', x, y, color: INK, width: 1.6 },
  ];
}
