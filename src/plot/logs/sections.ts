// Vertical sections, with the logs near them.
import { max } from 'd3-array';
import { checkNumber } from '../../core/checks.js';
import { rounded } from '../../core/errors.js';
import { MAP_BACKGROUND } from '../markup.js';
import type { Layer, Panel } from '../types.js';
import { sectionShade } from './coverage.js';
import { fieldLayers, fieldOn, strung, type Sheet } from './field.js';
import { keyOf, logLayers, type DrawnLog } from './lithology.js';
import { pathOf, type Path, type SectionLine } from './section-lines.js';
import {
  checkSite,
  depthAbove,
  depthOf,
  groundLevels,
  horizontalScale,
  nameOf,
  placeAt,
  rangeOf,
  type AnySite,
} from './site.js';

const [COLUMNS, ROWS] = [400, 200];
const COMPASS = ['north', 'northeast', 'east', 'southeast', 'south', 'southwest', 'west', 'northwest'];
/** Logs closer together than this share of the section's length would cover each other. */
const LOG_SPACING = 0.016;

/** Such as "From west to east". */
function courseOf({ from, to }: SectionLine): string {
  const eighth = Math.round((4 * Math.atan2(to[0] - from[0], to[1] - from[1])) / Math.PI) + 8;
  return `From ${COMPASS[(eighth + 4) % 8]} to ${COMPASS[eighth % 8]}`;
}

/** Of the logs in the corridor, those that have room. Deep ones and ones near the line come first. */
function logsAlong(
  site: AnySite,
  { length, project }: Path,
  corridor: number,
): { drawn: (DrawnLog & { name: string })[]; hidden: number } {
  const [scale, grounds] = [horizontalScale(site), groundLevels(site)];
  const near = site.holes
    .map((hole, index) => ({ hole, index, ...project(hole.x, hole.y) }))
    .filter(({ offset, hole }) => offset <= corridor && depthOf(hole) > 0)
    .map((log) => ({ ...log, worth: depthOf(log.hole) * (2 - log.offset / (corridor || 1)) }))
    .sort((a, b) => b.worth - a.worth);
  const kept: typeof near = [];
  for (const log of near) if (kept.every(({ run }) => Math.abs(run - log.run) >= LOG_SPACING * length)) kept.push(log);
  const drawn = kept.map(({ hole, index }) => ({
    hole,
    name: nameOf(hole, index),
    at(depth: number): number[] {
      const { x, y } = placeAt(hole, depth);
      return [scale * project(x, y).run, grounds[index] - depth];
    },
  }));
  return { drawn, hidden: near.length - kept.length };
}

/** The bedrock with a standard deviation to either side, or the bases of the units. */
function surfaceLines(
  { model }: AnySite,
  trace: { x: number[]; y: number[] },
  runs: number[],
  ground: number[],
): Layer[] {
  const linesAt = (levels: Float64Array[]): { x: number[]; y: number[] } =>
    strung(levels.map((line) => runs.map((run, column) => [run, Math.min(line[column], ground[column])])));
  if (model.method === 'horizons')
    return [{ type: 'line', ...linesAt(model.surfaces(trace).bases), color: '#333333', width: 0.8 }];
  if (model.method !== 'stratigraphy' || !model.hasBedrock) return [];
  const { elevation, deviation } = model.bedrock(trace);
  const limits = [-1, 1].map((way) => elevation.map((level, column) => level + way * deviation[column]));
  return [
    { type: 'line', ...linesAt([elevation]), color: '#6d3f5d', width: 1.3 },
    { type: 'line', ...linesAt(limits), color: '#6d3f5d', width: 0.7, dashed: true, label: 'Bedrock ± 1 s.d.' },
  ];
}

/**
 * The model under a line, which may bend, with the ground and the logs of the holes near the line.
 *
 * @example
 * const section = logSectionPanel({ holes, model }, { from: [0, 0], via: [[400, 300]], to: [900, 300] });
 */
export function logSectionPanel(site: AnySite, line: SectionLine): Panel {
  const { holes, model, unit, horizontalUnit } = checkSite(site);
  const path = pathOf(line);
  const corridor = checkNumber('corridor', line.corridor ?? 0.08 * path.length, { min: 0 });
  const scale = horizontalScale(site);
  const along = Array.from({ length: COLUMNS }, (_, column) => (path.length * column) / (COLUMNS - 1));
  const places = along.map(path.placeAt);
  const trace = { x: places.map(([x]) => x), y: places.map(([, y]) => y) };
  const ground = Array.from(model.ground(trace));
  const { drawn, hidden } = logsAlong(site, path, corridor);

  const [lowest, highest] = rangeOf([...ground, ...drawn.map(({ at }) => at(0)[1])]);
  const base = lowest - depthAbove(holes, 0.95);
  const rise = (highest - base) / ROWS;
  const grid = { first: [0, base + rise / 2], step: [scale * along[1], rise], count: [COLUMNS, ROWS] };
  const sheet: Sheet & { cells: number[] } = { grid, points: { x: [], y: [], z: [] }, cells: [] };
  ground.forEach((surface, column) => {
    // Cells that the ground cuts take the value at the ground, and the sky is drawn over them.
    for (let row = 0; row < ROWS && grid.first[1] + rise * (row - 2) < surface; row++) {
      sheet.points.x.push(trace.x[column]);
      sheet.points.y.push(trace.y[column]);
      sheet.points.z.push(Math.min(grid.first[1] + rise * row, surface));
      sheet.cells.push(row * COLUMNS + column);
    }
  });
  const field = fieldOn(site, sheet);
  const grounded = holes.some((hole) => Number.isFinite(hole.ground)) || highest !== 0;
  const runs = along.map((run) => scale * run);
  const [end, sky] = [scale * path.length, highest + 0.12 * (highest - base)];
  // A name stands clear of the ground and of the logs to either side.
  const skyline = [...runs.map((run, column) => [run, ground[column]]), ...drawn.map(({ at }) => at(0))];
  const nameLevel = (x: number): number =>
    max(skyline, ([run, level]) => (Math.abs(run - x) < 0.07 * end ? level : undefined))!;
  const collars = drawn.map(({ at }) => at(0)[0]);
  return {
    type: 'map',
    exaggeration: 'auto',
    title: line.title ?? 'Section',
    subtitle: `${courseOf(line)} · ${hidden > 0 ? `${drawn.length} of ${drawn.length + hidden} logs` : 'Logs'} within ${rounded(corridor, 2)} ${horizontalUnit}`,
    x: { title: `Distance (${unit})`, domain: [-0.01 * end, 1.01 * end] },
    y: { title: `${grounded ? 'Elevation' : 'Height above the ground'} (${unit})`, domain: [base, sky] },
    color: field.color,
    layers: [
      ...fieldLayers(
        grid,
        field,
        model.method === 'horizons' || site.realization
          ? []
          : sectionShade(site, { ...trace, run: runs, ground }, base),
      ),
      ...surfaceLines(site, trace, runs, ground),
      {
        type: 'polygon',
        x: [-grid.step[0], ...runs, end + grid.step[0], end + grid.step[0], -grid.step[0]],
        y: [ground[0], ...ground, ground.at(-1)!, sky, sky],
        color: MAP_BACKGROUND,
      },
      { type: 'line', x: runs, y: ground, color: '#555555', width: 1 },
      ...logLayers(drawn, keyOf(model), 6, model.method === 'stratigraphy'),
      { type: 'text', x: collars, y: collars.map(nameLevel), text: drawn.map(({ name }) => name) },
    ],
  };
}
