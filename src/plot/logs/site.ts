// What the pictures of drill logs share.
import { invalidOption, isObject } from '../../core/checks.js';
import type { DrillLog, FaciesModel, HorizonModel, LogInterval, StratigraphyModel } from '../../index.js';
import { placeAlong } from '../../subjects/stratigraphy/one-log.js';

export type LogModel = StratigraphyModel | FaciesModel | HorizonModel;

/** With whatever `readLogs` or the user has said of it. */
export type AnyInterval = Pick<LogInterval, 'top' | 'bottom'> &
  Partial<LogInterval> & { readonly soil?: string; readonly facies?: string | null; readonly unit?: string | null };
export type AnyLog = DrillLog<AnyInterval>;

export interface LogSite<Model extends LogModel = StratigraphyModel> {
  readonly holes: readonly ([Model] extends [StratigraphyModel] ? DrillLog : AnyLog)[];
  /** From `stratigraphy`, `facies` or `horizons`. */
  readonly model: Model;
  /** Of depths and elevations. Default m. */
  readonly unit?: string;
  /** Of x and y. Default: the same. */
  readonly horizontalUnit?: string;
  /** Shows one random field, counted from 0, in place of the estimate. Each panel simulates its own cells. */
  readonly realization?: { readonly index: number; readonly seed?: number; readonly range?: number };
}

export type AnySite = LogSite<LogModel>;

const METERS: Record<string, number> = { m: 1, ft: 0.3048 };

export function checkSite<Site extends AnySite>(site: Site): Site & { unit: string; horizontalUnit: string } {
  if (
    !isObject(site) ||
    !Array.isArray(site.holes) ||
    !['stratigraphy', 'facies', 'horizons'].includes(site.model?.method)
  )
    throw invalidOption('The site', '{ holes, model }, with a model from stratigraphy, facies or horizons', site);
  const { unit = 'm', horizontalUnit = unit } = site;
  return { ...site, unit, horizontalUnit };
}

/** What takes horizontal lengths to the vertical unit, so that a stated exaggeration is true. */
export function horizontalScale(site: AnySite): number {
  const { unit, horizontalUnit } = checkSite(site);
  return METERS[horizontalUnit] / METERS[unit] || 1;
}

export const intervalAt = ({ intervals }: AnyLog, depth: number): AnyInterval | undefined =>
  intervals.find(({ top, bottom }) => top <= depth && depth < bottom);

export const placeAt = (hole: AnyLog, depth: number): { x: number; y: number } =>
  placeAlong(hole, hole.path ?? [], depth);

/** Of what is conductive between two depths, and of what is known not to be, which includes rock. */
export function thicknessesOf({ intervals }: AnyLog, from = 0, to = Infinity): number[] {
  const sums = [0, 0];
  for (const { top, bottom, conductive, rock, fraction = Number(conductive) } of intervals) {
    const length = conductive === null && !rock ? 0 : Math.max(0, Math.min(bottom, to) - Math.max(top, from));
    sums[0] += fraction * length;
    sums[1] += (1 - fraction) * length;
  }
  return sums;
}

export const nameOf = (hole: AnyLog, index: number): string => hole.id ?? String(index + 1);
export const depthOf = ({ intervals }: Pick<AnyLog, 'intervals'>): number =>
  intervals.reduce((most, { bottom }) => Math.max(most, bottom), 0);

export function rangeOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

export const collarsOf = (holes: readonly { x: number; y: number }[]): { x: number[]; y: number[] } => ({
  x: holes.map(({ x }) => x),
  y: holes.map(({ y }) => y),
});

/** The least and greatest x of the collars, and the same for y. */
export const boxOf = ({ holes }: AnySite): number[][] => Object.values(collarsOf(holes)).map(rangeOf);

/** The depth that at least this share of the holes' total length lies above. */
export function depthAbove(holes: readonly AnyLog[], share: number): number {
  const depths = holes.map(depthOf);
  const lengthAbove = (limit: number): number => depths.reduce((sum, depth) => sum + Math.min(depth, limit), 0);
  const wanted = share * lengthAbove(Infinity);
  let [low, high] = [0, rangeOf(depths)[1]];
  for (let step = 0; step < 30; step++)
    [low, high] = lengthAbove((low + high) / 2) < wanted ? [(low + high) / 2, high] : [low, (low + high) / 2];
  return high;
}

/** Each hole's own ground level, or else the model's. */
export function groundLevels({ holes, model }: AnySite): number[] {
  const between = model.ground(collarsOf(holes));
  return holes.map(({ ground }, index) => (Number.isFinite(ground) ? ground! : between[index]));
}

/** To the power of ten below a twelfth of the extent. */
export function roundWithin(value: number, extent: number): number {
  const unit = 10 ** Math.floor(Math.log10(extent / 12));
  return Number((Math.round(value / unit) * unit).toPrecision(12));
}
