import { checkBoolean, checkChoice, checkKeys, checkNumber, type NumberRule } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { PROGRESS_KEYS, type ProgressOptions } from '../../core/progress.js';
import { checkKernel, LENGTH, type Boundary, type Kernel, type KernelOptions } from '../smoothing/kernel-intensity.js';
import { DEGREE, SPAN } from '../smoothing/loess-setup.js';
import { SURFACES, type Surface } from '../smoothing/loess.js';
import { checkStep, DATUMS, type Datum } from './drill-log.js';
import { DIRECTIONS, type Direction } from './log-transitions.js';

export const MODELS = ['kernel', 'nmp', 'npp-1', 'npp-2'] as const;
export type LogModel = (typeof MODELS)[number];

/** Whatever is not given, and has no default, is chosen by leaving out whole holes. */
export interface StratigraphyOptions extends KernelOptions, ProgressOptions {
  /** Default kernel: the direct 3-D kernel estimator. */
  model?: LogModel;
  datum?: Datum;
  /** The vertical resolution. Default: about 1/128 of a typical hole. */
  step?: number;
  /** Whether to answer outside the collars' bounding box and below the deepest log. Default false. */
  extrapolate?: boolean;
  /** kernel, nmp: weight holes by the kernel (the default), take the nearest alike, or take the whole site alike. */
  localization?: 'kernel' | 'nearest' | 'site';
  /** kernel, nmp. `bandwidth` is the vertical one. */
  horizontalBandwidth?: number;
  /** kernel, nmp: how many holes count. Default with the kernel: 64. */
  neighbors?: number;
  /** kernel, nmp: what the whole site's profile weighs, where a hole at the place itself weighs 1. */
  siteWeight?: number;
  /** nmp. Default downward. */
  direction?: Direction;
  /** npp-1, npp-2: of loess. */
  span?: number;
  /** npp-1, npp-2. Default 1. */
  degree?: 1 | 2;
  /** npp-1, npp-2: a neighborhood's height ÷ its width. */
  verticalRatio?: number;
  /** npp-1, npp-2. Default blended. */
  surface?: Surface;
  /** npp-1, npp-2: what chooses the span. Default holes; the report used the F test. */
  tuning?: 'holes' | 'f-test';
}

export type CheckedOptions = StratigraphyOptions & { model: LogModel; kernel: Kernel; boundary: Boundary };

const COMMON = ['model', 'datum', 'step', 'extrapolate', 'kernel', 'bandwidth', ...PROGRESS_KEYS];
const POOLED = [...COMMON, 'localization', 'horizontalBandwidth', 'neighbors', 'siteWeight'];
const REGRESSED = [...COMMON, 'boundary', 'span', 'degree', 'verticalRatio', 'surface', 'tuning'];
/** The options that each model takes. */
export const MODEL_KEYS = { kernel: POOLED, nmp: [...POOLED, 'direction'], 'npp-1': REGRESSED, 'npp-2': REGRESSED };
export const ALL_KEYS = [...new Set(Object.values(MODEL_KEYS).flat())];

export const isPooled = (model: LogModel): boolean => model === 'kernel' || model === 'nmp';

export const NUMBER_RULES = {
  horizontalBandwidth: { ...LENGTH, unlimited: true },
  neighbors: { whole: true, min: 0, max: 20_000 },
  siteWeight: { min: 1e-12, max: 1e12 },
  span: SPAN,
  degree: DEGREE,
  verticalRatio: { min: 1e-9, max: 1e9 },
} satisfies Record<string, NumberRule>;

const CHOICES = {
  datum: DATUMS,
  localization: ['kernel', 'nearest', 'site'],
  direction: DIRECTIONS,
  surface: SURFACES,
  tuning: ['holes', 'f-test'],
};

export function checkOptions(options: StratigraphyOptions): CheckedOptions {
  const given = checkKeys('stratigraphy', options, ALL_KEYS) as Record<string, unknown>;
  const model = checkChoice('model', options.model ?? 'kernel', MODELS);
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!MODEL_KEYS[model].includes(key)) {
      const owners = MODELS.filter((other) => MODEL_KEYS[other].includes(key));
      throw new AquifoldError('invalid-option', `${key} goes with model ${owners.join(' or ')}, not with ${model}.`);
    }
    if (key in NUMBER_RULES) checkNumber(key, value, NUMBER_RULES[key as keyof typeof NUMBER_RULES]);
    if (key in CHOICES) checkChoice(key, value, CHOICES[key as keyof typeof CHOICES]);
    if (key === 'step') checkStep(value);
    if (key === 'extrapolate') checkBoolean(key, value);
    if (key === 'bandwidth' && isPooled(model)) checkNumber(`With model ${model}, bandwidth`, value, LENGTH);
  }
  const { localization = 'kernel', horizontalBandwidth, neighbors } = options;
  if ((localization !== 'kernel' && horizontalBandwidth) || (localization === 'site' && neighbors))
    throw new AquifoldError(
      'invalid-option',
      `Localization ${localization} has no use for ${horizontalBandwidth ? 'horizontalBandwidth' : 'neighbors'}.`,
    );
  return { ...options, model, ...checkKernel(options) };
}
