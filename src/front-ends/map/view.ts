// What a map shows of a model.
import { checkChoice, checkNumber, invalidOption, isObject } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import type { Mask } from '../../core/mask.js';
import type { AnyEstimator, AnyPrediction } from '../../core/method.js';
import { sitesOf } from '../../core/model-sites.js';
import type { Points } from '../../core/samples.js';
import { DAY, readTimes, type Time } from '../../core/times.js';
import { CHANCES } from '../../plot/spacing.js';
import { extentOf } from '../../plot/ticks.js';
import type { ColorScale } from '../../plot/types.js';
import type { Converter } from './placement.js';

export const SHOWN = ['estimate', 'uncertainty', 'exceedance', 'class'] as const;

/** Of the samples' standard deviation: about a fifth of a shade, which is far less than blending moves a pixel. */
const TILE_ERROR = 5e-3;

export interface ViewOptions {
  /**
   * `uncertainty` is the standard deviation, or for classes 1 − sureness. `exceedance` is the chance of being above
   * the value in `exceedance`. Default: that if there is such a value, and otherwise the estimate, or else the class.
   */
  show?: (typeof SHOWN)[number];
  /** The limit whose chance of being exceeded is shown. */
  exceedance?: number;
  /** For a model with time: when to estimate. Default: at its latest sample. All dates share one color scale. */
  date?: Time;
  /** As in aquifold/plot. Default: over the values on the whole map, with automatic spacing. */
  color?: ColorScale;
  /** Where to draw: polygons in longitude and latitude, `'hull'`, or false for everywhere. Default: near the samples. */
  mask?: Mask | false;
  /** For a projected model: its EPSG code, such as "EPSG:28992", or a converter. */
  crs?: string | Converter;
}

export const VIEW_KEYS = ['show', 'exceedance', 'date', 'color', 'mask', 'crs'];

export function checkView({ show, exceedance: limit, color }: ViewOptions): void {
  if (show !== undefined) checkChoice('show', show, SHOWN);
  if (limit !== undefined || show === 'exceedance') checkNumber('exceedance', limit);
  if (limit !== undefined && (show ?? 'exceedance') !== 'exceedance')
    throw new AquifoldError('invalid-option', `exceedance has no effect when show is ${show}.`);
  if (color !== undefined && !isObject(color))
    throw invalidOption('color', 'an object, such as { scheme: "magma" }', color);
}

/** The first and the last time of a model's samples, as targets take them. Undefined for a model without time. */
export function periodOf(model: AnyEstimator): number[] | undefined {
  const { frame, points } = sitesOf(model)!;
  return frame.time && extentOf([points.z])!.map((time) => (frame.time === 'dates' ? Math.round(time * DAY) : time));
}

export function timeOf(model: AnyEstimator, { date }: Pick<ViewOptions, 'date'>): Time | undefined {
  const kind = sitesOf(model)!.frame.time;
  if (date === undefined) return periodOf(model)?.[1];
  if (kind && !Number.isNaN(readTimes('date', [date], kind)[0])) return date;
  throw invalidOption('date', kind ? 'one time' : 'left out, since the model has no time', date);
}

export interface Quantity {
  readonly show: (typeof SHOWN)[number];
  /** What its colors are unless the user says otherwise. */
  readonly color: ColorScale;
  /** For a class, its position among the categories. */
  valuesAt(points: Points): ArrayLike<number>;
}

/** Undefined if the model does not take these options. */
export function predictIfAble(model: AnyEstimator, points: Points, options: object): AnyPrediction | undefined {
  try {
    return model.predict(points, options);
  } catch (error) {
    if (error instanceof AquifoldError && error.code === 'invalid-option') return undefined;
    throw error;
  }
}

/** What a model can show is found by asking it for no targets, so that no method is known here. */
export function quantityOf(model: AnyEstimator, view: ViewOptions): Quantity {
  const { exceedance: limit } = view;
  let { show } = view;
  const time = timeOf(model, view);
  const predict = (points: Points, options: object): AnyPrediction =>
    model.predict({ time, ...points }, { variance: false, maxError: TILE_ERROR, ...options });
  const none = { x: [], y: [], time };
  const { estimate, variance, classes } = predict(none, { variance: true });
  const lacking = (what: string): Error =>
    new AquifoldError('invalid-option', `This ${model.method} model gives no ${what}.`);

  show ??= limit !== undefined ? 'exceedance' : estimate ? 'estimate' : 'class';
  if (show === 'estimate') {
    if (!estimate) throw lacking(classes ? 'estimate, only classes' : 'single estimate');
    return { show, color: {}, valuesAt: (points) => predict(points, {}).estimate! };
  }
  if (show === 'exceedance') {
    if (!predictIfAble(model, none, { exceedance: [limit] })) throw lacking('chance of exceeding a limit');
    const valuesAt = (points: Points): Float64Array => predict(points, { exceedance: [limit] }).exceedance![0];
    return { show, color: CHANCES, valuesAt };
  }
  if (show === 'class') {
    if (!classes) throw lacking(estimate ? 'classes' : 'single estimate');
    const positions = new Map<unknown, number>(classes.map((name, index) => [name, index]));
    const valuesAt = (points: Points): number[] => predict(points, {}).class!.map((name) => positions.get(name) ?? NaN);
    return { show, color: { categories: classes }, valuesAt };
  }
  if (!variance && !classes) throw lacking('uncertainty');
  const valuesAt = (points: Points): Float64Array =>
    variance
      ? predict(points, { variance: true }).variance!.map(Math.sqrt)
      : predict(points, {}).sureness!.map((sure) => 1 - sure);
  return { show, color: { scheme: 'oranges' }, valuesAt };
}
