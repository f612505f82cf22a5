// Where a picture rests on logs nearby, and where only on the rest of the site.
import { max, mean, min } from 'd3-array';
import { rounded } from '../../core/errors.js';
import type { Grid } from '../../core/grid.js';
import type { LogInterval } from '../../index.js';
import { bedrockStart } from '../../subjects/stratigraphy/one-log.js';
import { INK } from '../markup.js';
import type { Layer } from '../types.js';
import { outlineOf } from './field.js';
import { keyOf, UNKNOWN } from './lithology.js';
import { boxOf, checkSite, depthOf, groundLevels, type AnySite } from './site.js';

/** How deep a hole tells of the ground. One that ends in bedrock tells of all below. */
interface End {
  readonly x: number;
  readonly y: number;
  readonly depth: number;
  readonly elevation: number;
}

interface Coverage {
  readonly ends: readonly End[];
  /** The diagonal of a hole's share of the site. Evenly spread holes leave no place farther away than this. */
  readonly reach: number;
  shade(outline: { x: number[]; y: number[] }): Layer[];
}

/** Only an area that holds a circle of this radius, as a share of the reach, is shaded. That leaves no slivers. */
const LEAST_RADIUS = 0.4;
/** In a section, the least height that is shaded, as a share of the section's. */
const LEAST_HEIGHT = 0.12;

function coverageOf(site: AnySite): Coverage {
  const { holes, model, horizontalUnit } = checkSite(site);
  const [grounds, key] = [groundLevels(site), keyOf(model)];
  const ends = holes.flatMap(({ x, y, intervals }, index) => {
    const known = intervals.filter((interval) =>
      model.method === 'stratigraphy'
        ? interval.conductive !== null || interval.rock
        : key.kindOf(interval) !== UNKNOWN,
    );
    const inRock =
      model.method === 'stratigraphy' &&
      bedrockStart(known.toSorted((a, b) => a.top - b.top) as LogInterval[]) < Infinity;
    const depth = inRock ? Infinity : depthOf({ intervals: known });
    return depth > 0 ? [{ x, y, depth, elevation: grounds[index] - depth }] : [];
  });
  const sides = boxOf(site).map(([least, most]) => most - least);
  const reach = Number((Math.hypot(...sides) / Math.sqrt(ends.length || 1) || 1).toPrecision(2));
  const label = `No log this deep within ${rounded(reach)} ${horizontalUnit}`;
  // Gray, because a paler color would read as a probability nearer one half. Any tint would read as another class.
  const hasClasses = model.method !== 'stratigraphy' || site.realization;
  const paint = hasClasses ? { color: INK, hatched: true } : { color: '#d4d4d4', opacity: 0.8 };
  const shade: Coverage['shade'] = (outline) =>
    outline.x.length > 0 ? [{ type: 'polygon', ...outline, label, ...paint }] : [];
  return { ends, reach, shade };
}

/** Calls `visit` with each cell whose center is within `radius` of a place, and its distance. */
function eachCellNear(
  { first, step, count }: Grid,
  place: number[],
  radius: number,
  visit: (cell: number, distance: number) => void,
): void {
  const [[west, east], [south, north]] = place.map((center, axis) => [
    Math.max(0, Math.ceil((center - radius - first[axis]) / step[axis])),
    Math.min(count[axis] - 1, (center + radius - first[axis]) / step[axis]),
  ]);
  for (let row = south; row <= north; row++) {
    for (let column = west; column <= east; column++) {
      const [across, up] = [first[0] + column * step[0] - place[0], first[1] + row * step[1] - place[1]];
      visit(row * count[0] + column, Math.sqrt(across * across + up * up));
    }
  }
}

/** Shades a plan away from the holes that are deep enough. */
export function planShade(site: AnySite, grid: Grid, isDeepEnough: (end: End) => boolean): Layer[] {
  const { ends, reach, shade } = coverageOf(site);
  const { first, step, count } = grid;
  const room = LEAST_RADIUS * reach + 2 * Math.max(...step);
  const clearances = new Float64Array(count[0] * count[1]).fill(room);
  for (const { x, y } of ends.filter(isDeepEnough))
    eachCellNear(
      grid,
      [x, y],
      reach + room,
      (cell, distance) => (clearances[cell] = Math.min(clearances[cell], distance - reach)),
    );
  const isCore = (cell: number): boolean => !(clearances[cell] < LEAST_RADIUS * reach);
  const margins = clearances.map((clearance, cell) => (isCore(cell) ? clearance : -room));
  clearances.forEach((clearance, cell) => {
    if (!isCore(cell) || [-1, 1, -count[0], count[0]].every((offset) => isCore(cell + offset))) return;
    const place = [first[0] + (cell % count[0]) * step[0], first[1] + Math.floor(cell / count[0]) * step[1]];
    eachCellNear(
      grid,
      place,
      room,
      (other, distance) => (margins[other] = Math.max(margins[other], clearance - distance)),
    );
  });
  return shade(outlineOf(grid, margins, 0));
}

/** Shades a section from its `base` up to the ends of the logs near each place of its trace. */
export function sectionShade(
  site: AnySite,
  trace: Record<'x' | 'y' | 'run' | 'ground', number[]>,
  base: number,
): Layer[] {
  const { ends, reach, shade } = coverageOf(site);
  const byDepth = 'datum' in site.model && site.model.datum === 'depth';
  const height = max(trace.ground)! - base;
  const reached = trace.ground.map((ground, column) => {
    const near = ends.filter(({ x, y }) => Math.hypot(x - trace.x[column], y - trace.y[column]) <= reach);
    return near.reduce((least, { depth, elevation }) => Math.min(least, byDepth ? ground - depth : elevation), ground);
  });
  const around = (levels: number[], share: number, combine: (some: number[]) => number | undefined): number[] => {
    const half = Math.round(share * levels.length);
    return levels.map((_, column) => combine(levels.slice(Math.max(column - half, 0), column + half + 1))!);
  };
  // The least and then the greatest of the neighbors takes away narrow spikes, and the mean rounds the steps.
  const tall = reached.map((level, column) =>
    level > base + LEAST_HEIGHT * height && column % (reached.length - 1) > 0 ? level : base,
  );
  const wide = around(around(tall, 0.04, min), 0.045, max);
  if (wide.every((level) => level === base)) return [];
  const floor = around(wide, 0.015, mean).map((level, column) => Math.min(level, trace.ground[column]));
  // The outer cells stand out by half their width.
  const [start, end] = [-trace.run[1] / 2, trace.run.at(-1)! + trace.run[1] / 2];
  return shade({ x: [start, ...trace.run, end, end, start], y: [floor[0], ...floor, floor.at(-1)!, base, base] });
}
