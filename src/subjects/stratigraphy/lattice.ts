// Logs and targets as nodes of upright columns with equal steps, the columns that hold a hole first.
import { counted, AquifoldError, withCommas } from '../../core/errors.js';
import { isGrid } from '../../core/grid.js';
import { readTargets, type Targets } from '../../core/targets.js';
import { targetWarning, warning, type Warning } from '../../core/warnings.js';
import { isOutside, placesOf, REMARKS } from './by-column.js';
import { piecesOf } from './drill-log.js';
import { HAIR, MAX_TALLIES } from './levels.js';
import type { SimulatedSite } from './simulated-site.js';

/** Of targets, and of columns × levels. */
const MAX_NODES = 20_000_000;

export interface Lattice {
  readonly columns: Record<'x' | 'y' | 'ground', Float64Array>;
  readonly holeCount: number;
  /** For each column with a hole, the class that was logged at each level, or −1. */
  readonly logged: Int32Array;
  readonly levels: number;
  readonly step: number;
  /** The levels that hold targets. */
  readonly window: { first: number; count: number };
  /** For each target: its column × the window's count + its level in the window, or −1 if it gets no answer. */
  readonly nodes: Int32Array;
  readonly z: Float64Array;
  readonly warnings: Warning[];
}

function checkSize(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw new AquifoldError(
    'too-large',
    `The realizations need ${withCommas(count)} ${what}; the limit is ${withCommas(limit)}. Use fewer or thicker cells.`,
  );
}

/** On a grid a hole moves to the center of its cell, and the grid's layers are the levels. */
export function layLattice(site: SimulatedSite, targets: Targets): Lattice {
  const reader = readTargets(targets, { dimensions: 3, center: null });
  checkSize(reader.count, MAX_NODES, 'cells');
  const { points, offsets, incomplete } = reader.read(0, reader.count);
  const grid = isGrid(targets) ? targets : undefined;
  const centerOf = (at: number, axis: number): number => {
    const cell = grid ? Math.round((at - grid.first[axis]) / grid.step[axis]) : -1;
    return grid && cell >= 0 && cell < grid.count[axis] ? grid.first[axis] + cell * grid.step[axis] : NaN;
  };
  // Where two holes share a cell, the one nearer its center is read first.
  const pieces = piecesOf(site.layers)
    .map((piece) => {
      const [x, y] = [centerOf(piece.x, 0), centerOf(piece.y, 1)];
      const away = (x - piece.x) * (x - piece.x) + (y - piece.y) * (y - piece.y);
      return Number.isNaN(away) ? { ...piece, away: 0 } : { ...piece, x, y, away };
    })
    .sort((a, b) => a.away - b.away);
  const [x, y] = (['x', 'y'] as const).map((axis) => {
    const all = new Float64Array(pieces.length + points.x.length);
    all.set(pieces.map((piece) => piece[axis]));
    all.set(points[axis], pieces.length);
    return all;
  });
  const { ofPoint, firsts: _, ...places } = placesOf({ x, y });
  const ground = site.ground(places);
  const holeCount = new Set(ofPoint.subarray(0, pieces.length)).size;

  // Positions count steps down from the top of the model's levels.
  const { first, count, byElevation } = site.levels;
  const step = grid?.step[2] ?? site.levels.step;
  const positionOf = (column: number, elevation: number): number =>
    ((byElevation ? 0 : ground[column]) - elevation - first) / step;
  const deepest = (count * site.levels.step) / step;
  const nodes = new Int32Array(reader.count).fill(-1);
  const z = new Float64Array(reader.count);
  const remarked: number[][] = REMARKS.map(() => []);
  const columnOf = new Int32Array(reader.count);
  let [least, most] = [Infinity, 0];
  points.z.forEach((elevation, point) => {
    const [target, column] = [offsets?.[point] ?? point, ofPoint[pieces.length + point]];
    const position = positionOf(column, elevation);
    const reasons = [
      isOutside(site, places.x[column], places.y[column]),
      elevation > ground[column] + HAIR,
      position > deepest + site.box[4] + 1e-6,
    ];
    if (reasons.includes(true)) return void remarked[reasons.indexOf(true)].push(target);
    // Above the highest collar a raster's ground may still hold targets. They share the first level.
    const level = Math.max(Math.floor(position + 1e-6), 0);
    [nodes[target], columnOf[target], z[target]] = [level, column, elevation];
    [least, most] = [Math.min(least, level), Math.max(most, level)];
  });
  const window = { first: Math.min(least, most), count: most - Math.min(least, most) + 1 };
  const levels = Math.max(Math.ceil(deepest), most + 1, 2);
  checkSize(holeCount * levels, MAX_TALLIES, 'steps down the holes');
  checkSize(ground.length * window.count, MAX_NODES, 'steps down all the places');

  // A level of a hole is read at the target that it holds, or else where a cell of the grid would have its center.
  const elevations = new Float64Array(holeCount * levels).map((_, node) => {
    const column = Math.floor(node / levels);
    const start = grid ? positionOf(column, grid.first[2]) : 0.5;
    return (positionOf(column, 0) - (node % levels) - start + Math.floor(start + 1e-6)) * step;
  });
  nodes.forEach((level, target) => {
    if (level < 0) return;
    if (columnOf[target] < holeCount) elevations[columnOf[target] * levels + level] = z[target];
    nodes[target] = columnOf[target] * window.count + level - window.first;
  });
  const logged = new Int32Array(holeCount * levels).fill(-1);
  const overruled = new Set<number>();
  pieces.forEach((piece, index) => {
    for (let node = ofPoint[index] * levels, end = node + levels, layer = 0; node < end; node++) {
      const depth = piece.ground - elevations[node] + HAIR;
      while (piece.layers[layer]?.bottom <= depth) layer++;
      if (!(piece.layers[layer]?.top <= depth)) continue;
      if (logged[node] < 0) logged[node] = piece.layers[layer].code;
      else if (logged[node] !== piece.layers[layer].code) overruled.add(piece.owner);
    }
  });

  const warnings = REMARKS.flatMap(({ code, text }, i) =>
    remarked[i].length > 0 ? targetWarning(code, text, remarked[i]) : [],
  );
  if (incomplete.length > 0)
    warnings.push(targetWarning('missing-target', 'had a missing coordinate, and so no class.', incomplete));
  if (overruled.size > 0) {
    const message = `${counted(overruled.size, 'hole')} shared a cell with another and disagreed with it. There the hole nearer the center is honored.`;
    warnings.push(warning('holes-share-cell', message));
  }
  return { columns: { ...places, ground }, holeCount, logged, levels, step, window, nodes, z, warnings };
}
