// Where sections run.
import { checkKeys, checkNumbers, invalidOption } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import type { StratigraphyModel } from '../../index.js';
import { depthOf, rangeOf, type AnyLog, type AnySite } from './site.js';

export interface SectionLine {
  /** x and y of each end. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  /** Bends between them. */
  readonly via?: readonly (readonly number[])[];
  /** Logs this far to either side are drawn. Default: 8% of the length. */
  readonly corridor?: number;
  readonly title?: string;
}

export interface Path {
  readonly vertices: readonly (readonly number[])[];
  readonly length: number;
  /** x and y at a distance along the path. */
  placeAt(run: number): number[];
  /** How far along the path a place is, and how far from it. */
  project(x: number, y: number): { run: number; offset: number };
}

const MOST_PROFILES = 200;
const ROUTE_BENDS = 16;
/** Holes lie along a route when nine in ten are within this share of its length from it. */
const ROUTE_WIDTH = 0.025;

export function pathOf(line: SectionLine): Path {
  const { from, via = [], to } = checkKeys('A section', line, ['from', 'to', 'via', 'corridor', 'title']);
  if (!Array.isArray(via)) throw invalidOption('via', 'an array of places', via);
  const vertices = [from, ...via, to].map((vertex) => checkNumbers('Each place of a section', vertex, {}, 2));
  let length = 0;
  const legs = vertices.slice(1).flatMap(([x, y], index) => {
    const [x0, y0] = vertices[index];
    const size = Math.hypot(x - x0, y - y0);
    length += size;
    return size > 0 ? [{ x0, y0, east: (x - x0) / size, north: (y - y0) / size, start: length - size, size }] : [];
  });
  if (length === 0) throw new AquifoldError('invalid-option', 'A section needs two different ends.');
  return {
    vertices,
    length,
    placeAt(run) {
      const { x0, y0, east, north, start } = legs.find((leg) => run <= leg.start + leg.size) ?? legs.at(-1)!;
      return [x0 + (run - start) * east, y0 + (run - start) * north];
    },
    project: (x, y) =>
      legs
        .map(({ x0, y0, east, north, start, size }) => {
          const along = Math.max(0, Math.min((x - x0) * east + (y - y0) * north, size));
          return { run: start + along, offset: Math.hypot(x - x0 - along * east, y - y0 - along * north) };
        })
        .reduce((nearest, other) => (other.offset < nearest.offset ? other : nearest)),
  };
}

function meanOf(holes: readonly AnyLog[], value: (hole: AnyLog) => number): number {
  const sum = (term: (hole: AnyLog) => number): number =>
    holes.reduce((total, hole) => total + depthOf(hole) * term(hole), 0);
  return sum(value) / sum(() => 1);
}

const centerOf = (holes: readonly AnyLog[]): number[] => [meanOf(holes, ({ x }) => x), meanOf(holes, ({ y }) => y)];

/** A line that follows the holes, if they lie along a road, railway or valley. They come in order along it. */
function routeThrough(holes: readonly AnyLog[]): SectionLine | undefined {
  const [from, to] = [holes[0], holes.at(-1)!].map(({ x, y }) => [x, y]);
  if (from[0] === to[0] && from[1] === to[1]) return undefined;
  const groups = Math.min(ROUTE_BENDS, Math.floor(holes.length / 4));
  const edge = (group: number): number => Math.round((group * holes.length) / groups);
  const line = {
    from,
    to,
    via: Array.from({ length: groups }, (_, group) => centerOf(holes.slice(edge(group), edge(group + 1)))),
  };
  const { project } = pathOf(line);
  const width = ROUTE_WIDTH * Math.hypot(to[0] - from[0], to[1] - from[1]);
  const near = holes.filter(({ x, y }) => project(x, y).offset <= width);
  return near.length >= 0.9 * holes.length ? { ...line, corridor: 1.5 * width } : undefined;
}

/** The hole where the model has most of the site's rarer class, if it has any. */
function mostUnusual(holes: readonly AnyLog[], model: StratigraphyModel): AnyLog | undefined {
  const stride = Math.ceil(holes.length / MOST_PROFILES);
  const [best] = holes
    .filter((hole, index) => index % stride === 0 && hole.intervals.some(({ conductive }) => conductive !== null))
    .map((hole) => {
      const { depth, probability } = model.profile(hole);
      const end = depthOf(hole);
      return {
        hole,
        levels: probability.filter((chance, i) => depth[i] < end && chance > 0.5 === model.proportion < 0.5).length,
      };
    })
    .sort((a, b) => b.levels - a.levels);
  return best?.levels > 0 ? best.hole : undefined;
}

/**
 * Along a route, if there is one. Otherwise one line through the middle, in the direction in which the holes spread
 * most, and one across it through the thickest body of the rarer class. Deep holes weigh more.
 */
export function defaultSections({ holes: all, model }: AnySite): SectionLine[] {
  const holes = all.filter((hole) => depthOf(hole) > 0);
  const center = centerOf(holes);
  const covariance = meanOf(holes, ({ x, y }) => (x - center[0]) * (y - center[1]));
  const angle =
    Math.atan2(
      2 * covariance,
      meanOf(holes, ({ x, y }) => (x - center[0]) ** 2 - (y - center[1]) ** 2),
    ) / 2;
  const ways = [angle, angle + Math.PI / 2].map((turn) => [Math.cos(turn), Math.sin(turn)]);
  const along = ({ x, y }: AnyLog, way: number[], origin = center): number =>
    (x - origin[0]) * way[0] + (y - origin[1]) * way[1];
  const route = routeThrough([...holes].sort((a, b) => along(a, ways[0]) - along(b, ways[0])));
  if (route) return [route];

  const ranges = [holes.map(({ x }) => x), holes.map(({ y }) => y)].map(rangeOf);
  // A line near the rim would be short, and pass few holes.
  const [least, most] = rangeOf(holes.map((hole) => along(hole, ways[0])));
  const inner = holes.filter((hole) => Math.abs(along(hole, ways[0]) - (least + most) / 2) <= 0.3 * (most - least));
  const body = model.method === 'stratigraphy' ? mostUnusual(inner, model) : undefined;
  return ways.flatMap((way, index) => {
    const origin = index > 0 && body ? [body.x, body.y] : center;
    // As far as the holes reach along the line, within their bounding box.
    const limits = ranges.flatMap((range, axis) =>
      Math.abs(way[axis]) < 1e-9 ? [] : [rangeOf(range.map((side) => (side - origin[axis]) / way[axis]))],
    );
    limits.push(rangeOf(holes.map((hole) => along(hole, way, origin))));
    const ends = [Math.max(...limits.map(([low]) => low)), Math.min(...limits.map(([, high]) => high))];
    const [from, to] = ends.map((run) => origin.map((middle, axis) => middle + run * way[axis]));
    return ends[1] - ends[0] > 1e-6 ? [{ from, to }] : [];
  });
}
