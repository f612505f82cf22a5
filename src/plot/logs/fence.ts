// Several sections standing together, seen from above and aside.
import { checkKeys, checkNumber, invalidOption } from '../../core/checks.js';
import { rounded } from '../../core/errors.js';
import type { Layer, Panel } from '../types.js';
import { fieldLayers, fieldOn, strung } from './field.js';
import { keyOf, logLayers } from './lithology.js';
import { pathOf, type SectionLine } from './section-lines.js';
import {
  boxOf,
  checkSite,
  collarsOf,
  depthAbove,
  depthOf,
  placeAt,
  groundLevels,
  horizontalScale,
  rangeOf,
  type AnySite,
} from './site.js';

export interface FenceOptions {
  /** Default: three lines from west to east, and three from south to north. */
  readonly sections?: readonly SectionLine[];
  /** The way in which the viewer looks, in degrees clockwise from north. Default 25. */
  readonly azimuth?: number;
  /** How steeply the viewer looks down, in degrees. Default 35. */
  readonly tilt?: number;
}

const COLUMNS = 800;
const MOST_FENCES = 100;
const MOST_LOGS = 40;
/** The height of a fence, as a share of the picture's width, before the exaggeration is rounded. */
const HEIGHT = 0.11;

/** Where a fence crosses a column of the picture. */
interface Post {
  readonly column: number;
  readonly leg: number;
  readonly x: number;
  readonly y: number;
  /** Along the line of sight. */
  readonly distance: number;
}

function crossingLines(site: AnySite): SectionLine[] {
  const box = boxOf(site);
  const at = (shares: number[]): number[] => box.map(([least, most], axis) => least + shares[axis] * (most - least));
  return [0.12, 0.5, 0.88]
    .flatMap((share) => [
      { from: at([0, share]), to: at([1, share]) },
      { from: at([share, 0]), to: at([share, 1]) },
    ])
    .filter(({ from, to }) => from[0] !== to[0] || from[1] !== to[1]);
}

/**
 * A fence diagram: vertical sections of the model, seen obliquely, with the deepest logs.
 *
 * @example
 * const fence = logFencePanel({ holes, model }, { azimuth: 40 });
 */
export function logFencePanel(site: AnySite, options: FenceOptions = {}): Panel {
  const { holes, model, unit } = checkSite(site);
  const {
    sections = crossingLines(site),
    azimuth = 25,
    tilt = 35,
  } = checkKeys('logFencePanel', options, ['sections', 'azimuth', 'tilt']);
  if (!Array.isArray(sections) || sections.length === 0 || sections.length > MOST_FENCES)
    throw invalidOption('sections', 'from 1 to 100 lines, or holes at more than one place', sections);
  const [turn, lean] = [checkNumber('azimuth', azimuth), checkNumber('tilt', tilt, { min: 0, max: 80 })].map(
    (angle) => (angle * Math.PI) / 180,
  );
  const [[west, east], [south, north]] = boxOf(site);
  /** To the right, and away from the viewer. */
  const turned = ([x, y]: readonly number[]): number[] => [
    (x - west) * Math.cos(turn) - (y - south) * Math.sin(turn),
    (x - west) * Math.sin(turn) + (y - south) * Math.cos(turn),
  ];
  const legs = sections.flatMap((line: SectionLine) =>
    pathOf(line)
      .vertices.map((to, index, all) => [all[index - 1], to])
      .slice(1),
  );
  const corners = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  const [left, right] = rangeOf([...legs.flat(), ...corners].map((place) => turned(place)[0]));
  const pixel = (right - left || 1) / (COLUMNS - 1);
  const posts = legs.flatMap(([from, to], leg): Post[] => {
    const [start, end] = [from, to].map((place) => (turned(place)[0] - left) / pixel);
    const first = Math.ceil(Math.min(start, end));
    return Array.from({ length: start === end ? 0 : Math.floor(Math.max(start, end)) - first + 1 }, (_, index) => {
      const [x, y] = from.map((at, axis) => at + ((first + index - start) / (end - start)) * (to[axis] - at));
      return { column: first + index, leg, x, y, distance: turned([x, y])[1] };
    });
  });
  const [tops, grounds] = [model.ground(collarsOf(posts)), groundLevels(site)];
  const [lowest, highest] = rangeOf([...tops, ...grounds]);
  const depth = depthAbove(holes, 0.9);
  const scale = horizontalScale(site);
  const exaggeration = Number(
    Math.max((HEIGHT * COLUMNS * pixel * scale) / (depth + (highest - lowest) / 2), 1).toPrecision(1),
  );
  const stretch = (exaggeration * Math.cos(lean)) / scale;
  const heightOf = (distance: number, level: number): number => distance * Math.sin(lean) + (level - lowest) * stretch;
  const project = (place: readonly number[], level: number): number[] => [
    turned(place)[0],
    heightOf(turned(place)[1], level),
  ];
  const floor = corners.map((corner) => project(corner, lowest - depth));
  const [foot, head] = rangeOf([
    ...posts.flatMap(({ distance }, i) => [lowest - depth, tops[i]].map((level) => heightOf(distance, level))),
    ...floor.map(([, y]) => y),
  ]);
  const rise = Math.max(pixel, (head - foot) / (2 * COLUMNS));
  const grid = { first: [left, foot], step: [pixel, rise], count: [COLUMNS, Math.ceil((head - foot) / rise) + 2] };

  // The nearest post takes each cell.
  const distances = new Float64Array(COLUMNS * grid.count[1]).fill(Infinity);
  const cellAt = (column: number, height: number): number => Math.round((height - foot) / rise) * COLUMNS + column;
  const sheet = { grid, points: { x: [] as number[], y: [] as number[], z: [] as number[] }, cells: [] as number[] };
  for (const index of [...posts.keys()].sort((a, b) => posts[a].distance - posts[b].distance)) {
    const { column, x, y, distance } = posts[index];
    const [bottom, top] = [lowest - depth, tops[index]].map((level) => cellAt(column, heightOf(distance, level)));
    for (let cell = bottom; cell <= top; cell += COLUMNS) {
      if (distances[cell] < Infinity) continue;
      distances[cell] = distance;
      sheet.points.x.push(x);
      sheet.points.y.push(y);
      sheet.points.z.push(tops[index] - (((top - cell) / COLUMNS) * rise) / stretch);
      sheet.cells.push(cell);
    }
  }
  const isSeen = (across: number, height: number, distance: number): boolean =>
    !(distances[cellAt(Math.round((across - left) / pixel), height)] < distance - 3 * pixel);
  const pointOn = ({ column, distance }: Post, level: number): number[] =>
    isSeen(left + column * pixel, heightOf(distance, level), distance)
      ? [left + column * pixel, heightOf(distance, level)]
      : [NaN, NaN];
  const edges = legs.flatMap((_, leg) => {
    const own = [...posts.keys()].filter((index) => posts[index].leg === leg);
    const upright = (index: number): number[][] =>
      Array.from({ length: 101 }, (_, k) =>
        pointOn(posts[index], tops[index] - (k / 100) * (tops[index] - lowest + depth)),
      );
    const level = [
      own.map((index) => pointOn(posts[index], tops[index])),
      own.map((index) => pointOn(posts[index], lowest - depth)),
    ];
    // A bend is no end of its fence.
    const ends =
      own.length > 1
        ? [own[0], own.at(-1)!].filter((index) =>
            posts.every(
              (other, i) =>
                i === index ||
                Math.abs(other.leg - leg) !== 1 ||
                Math.hypot(other.x - posts[index].x, other.y - posts[index].y) > 3 * pixel,
            ),
          )
        : [];
    return [...level, ...ends.map(upright)];
  });
  // A log is drawn from its collar down to where a fence hides it, or to the floor.
  const logs = holes.flatMap((hole, index) => {
    const at = (below: number): number[] =>
      project(Object.values(collarsOf([placeAt(hole, below)])).flat(), grounds[index] - below);
    const isShown = (below: number): boolean => isSeen(at(below)[0], at(below)[1], turned([hole.x, hole.y])[1]);
    let end = 0;
    while (end < Math.min(depthOf(hole), grounds[index] - lowest + depth) && isShown(end)) end += depth / 50;
    const intervals = hole.intervals
      .filter(({ top }) => top < end)
      .map((interval) => ({ ...interval, bottom: Math.min(interval.bottom, end) }));
    return intervals.length > 0 ? [{ hole: { ...hole, intervals }, at }] : [];
  });
  const drawn = logs.sort((a, b) => depthOf(b.hole) - depthOf(a.hole)).slice(0, MOST_LOGS);
  const field = fieldOn(site, sheet);
  const layers: Layer[] = [
    { type: 'polygon', ...strung([floor]), color: '#e7e9ec' },
    ...fieldLayers(grid, field).filter(({ type }) => type !== 'line'),
    { type: 'line', ...strung(edges), color: '#333333', width: 0.8 },
    ...logLayers(drawn, keyOf(model), 3.5, model.method === 'stratigraphy'),
    {
      type: 'text',
      x: floor.slice(0, 4).map(([x]) => x),
      y: floor.slice(0, 4).map(([, y]) => y - 22 * pixel),
      text: ['SW', 'SE', 'NE', 'NW'].map((name, i) =>
        isSeen(floor[i][0], floor[i][1] - 14 * pixel, Infinity) ? name : '',
      ),
      color: '#555555',
    },
  ];
  const [margin, top] = [25 * pixel, Math.max(head, ...drawn.map(({ at }) => at(0)[1]))];
  return {
    type: 'map',
    title: 'Fence diagram',
    subtitle: `Down to an elevation of ${rounded(lowest - depth, 3)} ${unit} · Vertical exaggeration ${exaggeration}×`,
    x: { labels: false, domain: [left - margin, right + margin] },
    y: { labels: false, domain: [foot - 1.3 * margin, top + margin] },
    color: field.color,
    layers,
  };
}
