// Vertical sections, with the logs near them.
import { checkNumber } from '../../core/checks.js';
import { rounded } from '../../core/errors.js';
import type { Panel } from '../types.js';
import { pathOf, type SectionLine } from './section-lines.js';
import {
  checkSite,
  contouredField,
  depthAbove,
  depthOf,
  groundLevels,
  logLayers,
  nameOf,
  PROBABILITY,
  rangeOf,
  type LogSite,
} from './site.js';

const [COLUMNS, ROWS] = [200, 130];
const METERS: Record<string, number> = { m: 1, ft: 0.3048 };

/** The probability under a line, with its 0.5 contour, the ground, and the logs of the holes near the line. */
export function logSectionPanel(site: LogSite, line: SectionLine): Panel {
  const { holes, model, unit, horizontalUnit } = checkSite(site);
  const { length, placeAt, project } = pathOf(line);
  const corridor = checkNumber('corridor', line.corridor ?? 0.08 * length, { min: 0 });
  // Both axes in one unit, so that the exaggeration is true.
  const scale = METERS[horizontalUnit] / METERS[unit] || 1;

  const along = Array.from({ length: COLUMNS }, (_, column) => (length * column) / (COLUMNS - 1));
  const places = along.map(placeAt);
  const trace = { x: places.map(([x]) => x), y: places.map(([, y]) => y) };
  const ground = Array.from(model.ground(trace));
  const grounds = groundLevels(site);
  const near = holes.flatMap((hole, index) => {
    const { run, offset } = project(hole.x, hole.y);
    if (offset > corridor) return [];
    return [
      {
        hole,
        name: nameOf(hole, index),
        x: scale * run,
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
      ...contouredField(grid, values),
      { type: 'line', x: along.map((run) => scale * run), y: ground, color: '#555555', width: 1 },
      ...logLayers(near, near.length > 150 ? 2 : near.length > 40 ? 4 : 6, true),
      {
        type: 'text',
        x: near.map((log) => log.x),
        y: near.map(({ levelOf }) => levelOf(0)),
        text: near.map(({ name }) => name),
      },
    ],
  };
}
