// Faults, walls and shores. They go with the samples' points, so that every search and covariance heeds them.
import { findWays, MAX_LANDMARKS } from '../../bindings/barriers.js';
import { summarize } from '../../bindings/math.js';
import type { Cartesian } from '../../bindings/space.js';
import { invalidBarriers, linesOf, type Line } from './barrier-lines.js';
import { checkNumber } from './checks.js';
import { forPeople } from './for-people.js';
import { checkDegrees, toCartesian } from './frame.js';
import { EARTH_RADIUS, hullRows } from './hull.js';
import type { Mask } from './mask.js';
import type { OptionTable } from './options.js';
import type { Sites } from './samples.js';
import { warning, type Warning } from './warnings.js';

/** The ways round them take time by the square of the vertices, and the ends of lines cost the most. */
const MAX_VERTICES = 20_000;
const MAX_LINES = 1000;
/** In degrees. A longer edge is cut up, so that it stays straight in longitude and latitude as that of a mask does. */
const LONGEST_EDGE = 0.1;
/** The hull of fewer samples does not show where the site ends. */
const HULL_FROM = 20;

export interface BarrierOptions {
  /**
   * Faults, walls or shores that values do not carry across: GeoJSON lines and polygons, or lines of [x, y] vertices. In
   * 3-D they are vertical.
   */
  barriers?: Exclude<Mask, 'hull'>;
}

export const barrierOptions = (): OptionTable<BarrierOptions> => ({
  barriers: {
    type: 'file',
    help: forPeople({
      label: 'Barriers',
      value: '<file>',
      text: 'faults, walls or shores that values do not carry across, as lines or polygons',
      resolve: (_, sources) => sources.barriers(),
    }),
  },
});

/** Each edge's two ends, one after the other, as x and y. */
function endsOf(lines: readonly Line[], geographic: boolean): number[][] {
  const ends: number[][] = [];
  for (const line of lines) {
    line.reduce((from, to) => {
      const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
      const east = geographic ? dx - 360 * Math.round(dx / 360) : dx;
      const parts = Math.ceil(
        geographic ? Math.max(Math.abs(east), Math.abs(dy)) / LONGEST_EDGE : Number(dx !== 0 || dy !== 0),
      );
      checkNumber("The number of the barriers' edges", ends.length / 2 + parts, { max: MAX_VERTICES });
      const at = (part: number): number[] =>
        part === parts ? [to[0], to[1]] : [from[0] + (east * part) / parts, from[1] + (dy * part) / parts];
      for (let part = 0; part < parts; part++) ends.push(at(part), at(part + 1));
      return to;
    });
  }
  return ends;
}

/**
 * No sample can tell of a way round an end that lies beyond them all, and such an end is mostly where the drawing
 * stopped. So a line that leaves the samples' hull goes on from there, straight away from them.
 */
function continuations(ends: readonly number[][], { x, y }: Cartesian): number[][] {
  const hull = hullRows(x, y).map((row) => [x[row], y[row]]);
  const middle = [0, 1].map((axis) => hull.reduce((sum, corner) => sum + corner[axis], 0) / hull.length);
  const isRight = (a: number[], b: number[], of: number[]): boolean =>
    (b[0] - a[0]) * (of[1] - a[1]) < (b[1] - a[1]) * (of[0] - a[0]);
  const areOutside = (...places: number[][]): boolean =>
    hull.some((corner, i) => places.every((place) => isRight(hull.at(i - 1)!, corner, place)));
  const misses = (a: number[], b: number[]): boolean =>
    areOutside(a, b) || hull.every((corner) => isRight(a, b, corner) === isRight(a, b, hull[0]));
  const uses = new Map<string, number>();
  for (const end of ends) uses.set(`${end}`, (uses.get(`${end}`) ?? 0) + 1);
  const added: number[][] = [];
  for (let edge = 0, first = 0, enters = false; edge < ends.length; edge += 2) {
    enters ||= !misses(ends[edge], ends[edge + 1]);
    if (`${ends[edge + 1]}` === `${ends[edge + 2]}`) continue;
    for (const end of [ends[first], ends[edge + 1]]) {
      if (enters && uses.get(`${end}`) === 1 && areOutside(end))
        added.push(
          end,
          end.map((place, axis) => place + 1e4 * (place - middle[axis])),
        );
    }
    [first, enters] = [edge + 2, false];
  }
  return added;
}

/** The sites among these barriers, if any are given. Without samples, `places` stand in for them. */
export function withBarriers(
  sites: Sites,
  { barriers }: BarrierOptions,
  warnings: Warning[],
  places = sites.points,
): Sites {
  if (barriers === undefined || places.x.length === 0) return sites;
  const { frame, points } = sites;
  if (frame.dimensions === 1) throw invalidBarriers('need x and y, but the samples are 1-D');
  const lines = linesOf(barriers);
  checkNumber("The number of the barriers' lines and rings", lines.length, { max: MAX_LINES });
  const given = endsOf(lines, frame.center !== null);
  if (given.length === 0) throw invalidBarriers('have no line with a length');
  const axes = [0, 1].map((axis) => Float64Array.from(given, (end) => end[axis]));
  if (frame.center) checkDegrees('barriers', axes, (end) => end >> 1);
  const { x, y, z } = toCartesian(frame, axes);
  if (z.some((up) => up < -EARTH_RADIUS / 2)) throw invalidBarriers('reach over 60° from the samples. Clip them');
  const ends = given.map((_, end) => [x[end], y[end]]);
  const edges = Float64Array.from([ends, places.x.length < HULL_FROM ? [] : continuations(ends, places)].flat(2));
  const [east, north] = [places.x, places.y].map(summarize);
  const size = east.maximum - east.minimum + (north.maximum - north.minimum);
  // A hair is far below any real gap, and far above the round-off of the coordinates.
  const hair = 1e-7 * size + 1e-11 * (Math.abs(x[0]) + Math.abs(y[0]) + Math.abs(x[1]) + Math.abs(y[1]));
  const found = findWays(places, { given: Float64Array.from(given.flat()), edges, hair });
  if (!found) throw invalidBarriers(`part the samples into over ${MAX_LANDMARKS - 32} compartments. Use fewer`);
  if (!found.parting)
    warnings.push(
      warning('idle-barriers', 'The barriers stand between no two samples. Are they in the same coordinates?'),
    );
  return { ...sites, points: { ...points, barriers: found } };
}
