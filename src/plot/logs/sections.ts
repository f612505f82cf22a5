// Vertical sections, with the logs near them.
import { checkNumber } from '../../core/checks.js';
import { rounded } from '../../core/errors.js';
import type { Panel } from '../types.js';
import { sectionVeil } from './coverage.js';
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

const [COLUMNS, ROWS] = [320, 160];
const COMPASS = ['north', 'northeast', 'east', 'southeast', 'south', 'southwest', 'west', 'northwest'];
const MAP_BACKGROUND = '#f6f7f8';
const METERS: Record<string, number> = { m: 1, ft: 0.3048 };

/** Such as "From west to east". */
function courseOf({ from, to }: SectionLine): string {
  const eighth = Math.round((4 * Math.atan2(to[0] - from[0], to[1] - from[1])) / Math.PI) + 8;
  return `From ${COMPASS[(eighth + 4) % 8]} to ${COMPASS[eighth % 8]}`;
}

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
  // Cells that the ground cuts take the value at the ground, and the sky is drawn over them.
  const z = cells.map((cell) => {
    const level = grid.first[1] + rise * Math.floor(cell / COLUMNS);
    return level < ground[cell % COLUMNS] + 2 * rise ? Math.min(level, ground[cell % COLUMNS]) : level;
  });
  const values = model.predict({ x, y, z }).estimate;
  const grounded = holes.some((hole) => Number.isFinite(hole.ground));
  const runs = along.map((run) => scale * run);
  const [end, sky] = [scale * length, highest + 0.1 * (highest - base)];
  return {
    type: 'map',
    exaggeration: 'auto',
    title: line.title ?? 'Section',
    subtitle: `${courseOf(line)} · Logs within ${rounded(corridor, 2)} ${horizontalUnit} of the line`,
    x: { title: `Distance (${unit})`, domain: [-0.01 * end, 1.01 * end] },
    y: { title: `${grounded ? 'Elevation' : 'Height above the ground'} (${unit})`, domain: [base, sky] },
    color: PROBABILITY,
    layers: [
      ...contouredField(grid, values),
      ...sectionVeil(site, { ...trace, run: runs, ground }, base),
      {
        type: 'polygon',
        x: [-grid.step[0], ...runs, end + grid.step[0], end + grid.step[0], -grid.step[0]],
        y: [ground[0], ...ground, ground.at(-1)!, sky, sky],
        color: MAP_BACKGROUND,
      },
      { type: 'line', x: runs, y: ground, color: '#555555', width: 1 },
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
