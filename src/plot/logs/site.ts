// What the pictures of drill logs share.
import { invalidOption, isObject } from '../../core/checks.js';
import type { DrillLog, StratigraphyModel } from '../../index.js';
import type { ColorScale, Layer } from '../types.js';

export interface LogSite {
  readonly holes: readonly DrillLog[];
  readonly model: StratigraphyModel;
  /** Of depths and elevations. Default m. */
  readonly unit?: string;
  /** Of x and y. Default: the same. */
  readonly horizontalUnit?: string;
}

export const CLASS_COLORS = { conductive: '#01665e', nonconductive: '#8c510a', unknown: '#b8b8b8' };

export const PROBABILITY: ColorScale = {
  title: 'Probability of conductive material',
  scheme: 'brown-teal',
  domain: [0, 1],
};

export const CLASSES = [
  { conductive: true, label: 'Conductive', color: CLASS_COLORS.conductive },
  { conductive: false, label: 'Not conductive', color: CLASS_COLORS.nonconductive },
  { conductive: null, label: 'Unknown', color: CLASS_COLORS.unknown },
];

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

/** Logs as upright bars. `levelOf` turns a depth into the panel's y. */
export function logLayers(
  logs: readonly { hole: DrillLog; x: number; levelOf(depth: number): number }[],
  width: number,
  labelled: boolean,
): Layer[] {
  const all = logs.flatMap(({ hole, x, levelOf }) =>
    hole.intervals.map(({ top, bottom, conductive }) => ({ x, ends: [levelOf(top), levelOf(bottom)], conductive })),
  );
  const bars = (parts: typeof all, color: string, pixels: number, label?: string): Layer => ({
    type: 'intervals',
    x: parts.map(({ x }) => x),
    low: parts.map(({ ends }) => Math.min(...ends)),
    high: parts.map(({ ends }) => Math.max(...ends)),
    color,
    width: pixels,
    label,
  });
  return [
    // A white casing keeps a log apart from a field of the same color.
    bars(all, '#ffffff', width + 2),
    ...CLASSES.flatMap(({ conductive, color, label }) => {
      const parts = all.filter((part) => part.conductive === conductive);
      return parts.length > 0 ? [bars(parts, color, width, labelled ? label : undefined)] : [];
    }),
  ];
}
