// What the pictures of drill logs share.
import { invalidOption, isObject } from '../../core/checks.js';
import type { DrillLog, Grid, LogInterval, StratigraphyModel } from '../../index.js';
import { contourLines } from '../../io/contour-lines.js';
import type { ColorScale, Layer } from '../types.js';

export interface LogSite {
  readonly holes: readonly DrillLog[];
  readonly model: StratigraphyModel;
  /** Of depths and elevations. Default m. */
  readonly unit?: string;
  /** Of x and y. Default: the same. */
  readonly horizontalUnit?: string;
}

export const LINE_COLORS = { conductive: '#01665e', nonconductive: '#8c510a' };

export const PROBABILITY: ColorScale = {
  title: 'Chance of conductive',
  scheme: 'brown-teal',
  domain: [0, 1],
};

/** The hues of the probability's two ends, but brighter, so that a log stands out from a field that agrees with it. */
export const CLASSES = [
  { conductive: true, label: 'Conductive', color: '#1fd1b2' },
  { conductive: false, label: 'Not conductive', color: '#f08c2e' },
  { conductive: null, label: 'Unknown', color: '#d0d0d0' },
];

export function contouredField(grid: Grid, values: Float64Array): Layer[] {
  // As a plain line, named in the legend: at a sharp boundary, their numbers would seem to belong to the 0.5 contour.
  const quartiles = [0.25, 0.75].flatMap((level) =>
    contourLines(grid, values, level).flatMap((line) => [...line, [NaN, NaN]]),
  );
  const [x, y] = [0, 1].map((axis) => quartiles.map((vertex) => vertex[axis]));
  const dashes: Layer = { type: 'line', x, y, color: '#444444', width: 0.6, dashed: true, label: '0.25, 0.75' };
  return [
    { type: 'raster', grid, values },
    ...(x.length > 0 ? [dashes] : []),
    { type: 'contours', grid, values, levels: [0.5], color: '#111111', width: 1.5 },
  ];
}

/** Undefined where the hole has no interval. */
export function classAt({ intervals }: DrillLog, depth: number): boolean | null | undefined {
  return intervals.find(({ top, bottom }) => top <= depth && depth < bottom)?.conductive;
}

/** Of what is conductive between two depths, and of what is known not to be. */
export function thicknessesOf({ intervals }: DrillLog, from = 0, to = Infinity): number[] {
  return [true, false].map((kind) =>
    intervals
      .filter(({ conductive }) => conductive === kind)
      .reduce((sum, { top, bottom }) => sum + Math.max(0, Math.min(bottom, to) - Math.max(top, from)), 0),
  );
}

export function checkSite(site: LogSite): Required<LogSite> {
  if (!isObject(site) || !Array.isArray(site.holes) || site.model?.method !== 'stratigraphy')
    throw invalidOption('The site', '{ holes, model }, with a model from stratigraphy', site);
  const { holes, model, unit = 'm', horizontalUnit = unit } = site;
  return { holes, model, unit, horizontalUnit };
}

export const nameOf = (hole: DrillLog, index: number): string => hole.id ?? String(index + 1);
export const depthOf = ({ intervals }: DrillLog): number =>
  intervals.reduce((most, { bottom }) => Math.max(most, bottom), 0);

export function rangeOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The depth that at least this share of the holes' total length lies above. */
export function depthAbove(holes: readonly DrillLog[], share: number): number {
  const depths = holes.map(depthOf);
  const lengthAbove = (limit: number): number => depths.reduce((sum, depth) => sum + Math.min(depth, limit), 0);
  const wanted = share * lengthAbove(Infinity);
  let [low, high] = [0, rangeOf(depths)[1]];
  for (let step = 0; step < 30; step++)
    [low, high] = lengthAbove((low + high) / 2) < wanted ? [(low + high) / 2, high] : [low, (low + high) / 2];
  return high;
}

/** Each hole's own ground level, or else the model's. */
export function groundLevels({ holes, model }: LogSite): number[] {
  const between = model.ground({ x: holes.map(({ x }) => x), y: holes.map(({ y }) => y) });
  return holes.map(({ ground }, index) => (Number.isFinite(ground) ? ground! : between[index]));
}

/** With touching intervals of one class joined, whose outlines would otherwise hide a thin bar's color. */
function joined({ intervals }: DrillLog): LogInterval[] {
  const layers: LogInterval[] = [];
  for (const interval of intervals) {
    const above = layers.at(-1);
    const continues = above?.bottom === interval.top && above.conductive === interval.conductive;
    layers.push(continues ? { ...layers.pop()!, bottom: interval.bottom } : interval);
  }
  return layers;
}

/** Logs as upright bars. `levelOf` turns a depth into the panel's y. */
export function logLayers(
  logs: readonly { hole: DrillLog; x: number; levelOf(depth: number): number }[],
  width: number,
  labeled: boolean,
): Layer[] {
  const all = logs.flatMap(({ hole, x, levelOf }) =>
    joined(hole).map(({ top, bottom, conductive }) => ({ x, ends: [levelOf(top), levelOf(bottom)], conductive })),
  );
  return CLASSES.flatMap(({ conductive, color, label }): Layer[] => {
    const parts = all.filter((part) => part.conductive === conductive);
    const [low, high] = [Math.min, Math.max].map((end) => parts.map(({ ends }) => end(...ends)));
    const x = parts.map((part) => part.x);
    return parts.length > 0
      ? [{ type: 'intervals', x, low, high, color, width, label: labeled ? label : undefined }]
      : [];
  });
}
