// Where a picture rests on logs nearby, and where only on the rest of the site.
import { rounded } from '../../core/errors.js';
import type { Grid } from '../../core/grid.js';
import { contourAreas } from '../../io/contour-tracing.js';
import type { Layer } from '../types.js';
import { checkSite, depthOf, groundLevels, rangeOf, type LogSite } from './site.js';

/** The end of what is classed in a hole. */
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
  veil(x: number[], y: number[], outside: boolean): Layer;
}

function coverageOf(site: LogSite): Coverage {
  const { holes, horizontalUnit } = checkSite(site);
  const grounds = groundLevels(site);
  const ends = holes.flatMap((hole, index) => {
    const depth = depthOf({ ...hole, intervals: hole.intervals.filter(({ conductive }) => conductive !== null) });
    return depth > 0 ? [{ x: hole.x, y: hole.y, depth, elevation: grounds[index] - depth }] : [];
  });
  const sides = [holes.map(({ x }) => x), holes.map(({ y }) => y)].map(rangeOf).map(([least, most]) => most - least);
  const reach = Number((Math.hypot(...sides) / Math.sqrt(ends.length || 1) || 1).toPrecision(2));
  const label = `No classed log this deep within ${rounded(reach)} ${horizontalUnit}`;
  // Gray, because a paler color would read as a probability nearer one half.
  const veil: Coverage['veil'] = (x, y, outside) => ({
    type: 'polygon',
    x,
    y,
    outside,
    label,
    color: '#b4b9bf',
    opacity: 0.85,
  });
  return { ends, reach, veil };
}

/** Grays a plan away from the holes that are deep enough. */
export function planVeil(site: LogSite, grid: Grid, isDeepEnough: (end: End) => boolean): Layer[] {
  const { ends, reach, veil } = coverageOf(site);
  const { first, step, count } = grid;
  const room = reach + 2 * Math.max(...step);
  const margins = new Float64Array(count[0] * count[1]).fill(reach - room);
  for (const { x, y } of ends.filter(isDeepEnough)) {
    const [[west, east], [south, north]] = [x, y].map((center, axis) => [
      Math.max(0, Math.ceil((center - room - first[axis]) / step[axis])),
      Math.min(count[axis] - 1, (center + room - first[axis]) / step[axis]),
    ]);
    for (let row = south; row <= north; row++) {
      for (let column = west, cell = row * count[0] + west; column <= east; column++, cell++) {
        const distance = Math.hypot(first[0] + column * step[0] - x, first[1] + row * step[1] - y);
        margins[cell] = Math.max(margins[cell], reach - distance);
      }
    }
  }
  if (margins.every((margin) => margin >= 0)) return [];
  const outline = contourAreas(grid, margins, 0)
    .flat()
    .flatMap((ring) => [...ring, [NaN, NaN]]);
  const [x, y] = [0, 1].map((axis) => outline.map((vertex) => vertex[axis]));
  return [veil(x, y, true)];
}

/** Grays a section from its `base` up to the ends of the logs near each place of its trace. */
export function sectionVeil(
  site: LogSite,
  trace: Record<'x' | 'y' | 'run' | 'ground', number[]>,
  base: number,
): Layer[] {
  const { ends, reach, veil } = coverageOf(site);
  const byDepth = site.model.datum === 'depth';
  const floor = trace.ground.map((ground, column) => {
    const lowest = ends
      .filter(({ x, y }) => Math.hypot(x - trace.x[column], y - trace.y[column]) <= reach)
      .reduce((least, { depth, elevation }) => Math.min(least, byDepth ? ground - depth : elevation), ground);
    return Math.max(lowest, base);
  });
  if (floor.every((level) => level === base)) return [];
  // The outer cells stand out by half their width.
  const [start, end] = [-trace.run[1] / 2, trace.run.at(-1)! + trace.run[1] / 2];
  return [veil([start, ...trace.run, end, end, start], [floor[0], ...floor, floor.at(-1)!, base, base], false)];
}
