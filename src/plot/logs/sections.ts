// Vertical sections, with the logs near them.
import { checkKeys, checkNumber, checkNumbers } from '../../core/checks.js';
import { AquifoldError, rounded } from '../../core/errors.js';
import type { Panel } from '../types.js';
import {
  checkSite,
  depthAbove,
  depthOf,
  groundLevels,
  logLayers,
  nameOf,
  PROBABILITY,
  rangeOf,
  type LogSite,
} from './site.js';

export interface SectionLine {
  /** x and y of each end. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  /** Logs this far to either side are drawn. Default: 8% of the length. */
  readonly corridor?: number;
  readonly title?: string;
}

const [COLUMNS, ROWS] = [200, 130];
const METERS: Record<string, number> = { m: 1, ft: 0.3048 };

/** Along the direction in which the holes spread most, and across it, each weighted by its depth. */
export function defaultSections({ holes }: LogSite): SectionLine[] {
  const total = holes.reduce((sum, hole) => sum + depthOf(hole), 0);
  const mean = (value: (hole: LogSite['holes'][number]) => number): number =>
    holes.reduce((sum, hole) => sum + (depthOf(hole) / total) * value(hole), 0);
  const center = [mean(({ x }) => x), mean(({ y }) => y)];
  const covariance = mean(({ x, y }) => (x - center[0]) * (y - center[1]));
  const angle =
    Math.atan2(
      2 * covariance,
      mean(({ x, y }) => (x - center[0]) ** 2 - (y - center[1]) ** 2),
    ) / 2;
  const ranges = [holes.map(({ x }) => x), holes.map(({ y }) => y)].map(rangeOf);
  const lines = [angle, angle + Math.PI / 2].map((turn) => {
    const way = [Math.cos(turn), Math.sin(turn)];
    // As far as the holes reach along the line, within their bounding box.
    const reach = rangeOf(holes.map(({ x, y }) => (x - center[0]) * way[0] + (y - center[1]) * way[1]));
    const limits = ranges.flatMap((range, axis) =>
      Math.abs(way[axis]) < 1e-9 ? [] : [rangeOf(range.map((edge) => (edge - center[axis]) / way[axis]))],
    );
    const [start, end] = [
      Math.max(reach[0], ...limits.map(([low]) => low)),
      Math.min(reach[1], ...limits.map(([, high]) => high)),
    ];
    const [from, to] = [start, end].map((along) => center.map((middle, axis) => middle + along * way[axis]));
    return { from, to, length: end - start };
  });
  return lines
    .filter(({ length }) => length > 0.02 * lines[0].length && length > 1e-6)
    .map(({ from, to }) => ({ from, to }));
}

/** The probability under a straight line, with its 0.5 contour, the ground, and the logs of the holes near the line. */
export function logSectionPanel(site: LogSite, line: SectionLine): Panel {
  const { holes, model, unit, horizontalUnit } = checkSite(site);
  checkKeys('logSectionPanel', line, ['from', 'to', 'corridor', 'title']);
  const [from, to] = (['from', 'to'] as const).map((end) => checkNumbers(end, line[end], {}, 2));
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (length === 0) throw new AquifoldError('invalid-option', 'A section needs two different ends.');
  const corridor = checkNumber('corridor', line.corridor ?? 0.08 * length, { min: 0 });
  const [east, north] = [0, 1].map((axis) => (to[axis] - from[axis]) / length);
  // Both axes in one unit, so that the exaggeration is true.
  const scale = METERS[horizontalUnit] / METERS[unit] || 1;

  const along = Array.from({ length: COLUMNS }, (_, column) => (length * column) / (COLUMNS - 1));
  const trace = { x: along.map((run) => from[0] + run * east), y: along.map((run) => from[1] + run * north) };
  const ground = Array.from(model.ground(trace));
  const grounds = groundLevels(site);
  const near = holes.flatMap((hole, index) => {
    const [dx, dy] = [hole.x - from[0], hole.y - from[1]];
    const run = dx * east + dy * north;
    if (Math.abs(dx * north - dy * east) > corridor || run < -0.005 * length || run > 1.005 * length) return [];
    return [
      {
        hole,
        name: nameOf(hole, index),
        x: scale * Math.max(0, Math.min(run, length)),
        levelOf: (depth: number) => grounds[index] - depth,
      },
    ];
  });
  near.sort((a, b) => depthOf(b.hole) - depthOf(a.hole));

  const [lowest, highest] = rangeOf([...ground, ...near.map(({ levelOf }) => levelOf(0))]);
  const base = lowest - depthAbove(holes, 0.97);
  const rise = (highest - base) / ROWS;
  const grid = { first: [0, base + rise / 2], step: [scale * along[1], rise], count: [COLUMNS, ROWS] };
  const cells = Array.from({ length: COLUMNS * ROWS }, (_, cell) => cell);
  const [x, y] = [trace.x, trace.y].map((axis) => cells.map((cell) => axis[cell % COLUMNS]));
  const values = model.predict({
    x,
    y,
    z: cells.map((cell) => grid.first[1] + rise * Math.floor(cell / COLUMNS)),
  }).estimate;
  return {
    type: 'map',
    exaggeration: 'auto',
    title: line.title ?? 'Section',
    subtitle: `Logs within ${rounded(corridor, 2)} ${horizontalUnit} of the line`,
    x: { title: `Distance (${unit})`, domain: [-0.01 * scale * length, 1.01 * scale * length] },
    y: { title: `Elevation (${unit})`, domain: [base, highest + 0.1 * (highest - base)] },
    color: PROBABILITY,
    layers: [
      { type: 'raster', grid, values },
      { type: 'contours', grid, values, levels: [0.5], color: '#111111', width: 1.4 },
      { type: 'line', x: along.map((run) => scale * run), y: ground, color: '#555555', width: 1 },
      ...logLayers(near, near.length > 60 ? 2 : 5, true),
      {
        type: 'text',
        x: near.map((log) => log.x),
        y: near.map(({ levelOf }) => levelOf(0)),
        text: near.map(({ name }) => name),
      },
    ],
  };
}
