import { checkChoice, checkNumber } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { readOptions, type OptionTable } from '../../core/options.js';
import type { ProgressOptions } from '../../core/progress.js';
import { BOUNDARIES, KERNELS } from '../../../bindings/smoothing.js';
import { checkKernel, LENGTH, type Boundary, type Kernel, type KernelOptions } from '../smoothing/kernel-intensity.js';
import { DEGREE, SPAN } from '../smoothing/loess-setup.js';
import { SURFACES, type Surface } from '../smoothing/loess.js';
import type { GroundOptions } from './ground.js';
import { DATUMS, HAIR, type Datum } from './levels.js';
import { DIRECTIONS, type Direction } from './log-transitions.js';

export const MODELS = ['kernel', 'nmp', 'npp-1', 'npp-2'] as const;
export type LogModel = (typeof MODELS)[number];

export interface SiteOptions extends GroundOptions, Pick<KernelOptions, 'kernel' | 'bandwidth'> {
  /** Whether holes are compared at equal depth or at equal elevation. */
  datum?: Datum;
  /** The vertical resolution. Default: about 1/128 of a typical hole. */
  step?: number;
  /** Whether to answer outside the collars' bounding box and below the deepest log. Default false. */
  extrapolate?: boolean;
  /**
   * Within about this distance of a hole, the probability turns into that hole's log. It is chosen for the kernel
   * model when no bandwidth, weight or neighborhood is given, and is otherwise 0: none.
   */
  holeRange?: number;
}

export interface PooledOptions {
  /** kernel, nmp: weight holes by the kernel (the default), take the nearest alike, or take the whole site alike. */
  localization?: 'kernel' | 'nearest' | 'site';
  /** kernel, nmp. `bandwidth` is the vertical one. */
  horizontalBandwidth?: number;
  /** kernel, nmp: how many holes count. Default with the kernel: 64. */
  neighbors?: number;
  /** kernel, nmp: what the whole site's profile weighs, where a hole at the place itself weighs 1. */
  siteWeight?: number;
  /** kernel, nmp: whether the horizontal kernel has the ellipse of the collars' covariance. Default false. */
  oriented?: boolean;
  /** kernel, nmp: whether each hole also weighs as much as the area that is nearest to it. Default false. */
  tessellation?: boolean;
}

export interface ShrinkageOptions {
  /** kernel: how far the probability is drawn toward the site's profile, from 0 to 1. It is chosen as `holeRange` is. */
  shrinkage?: number;
}

interface RegressedOptions extends Pick<KernelOptions, 'boundary'> {
  /** npp-1, npp-2: the share of the samples in each fit of loess. */
  span?: number;
  /** npp-1, npp-2: of loess. Default 1. */
  degree?: 1 | 2;
  /** npp-1, npp-2: a neighborhood's height ÷ its width. */
  verticalRatio?: number;
  /** npp-1, npp-2: whether loess is fitted at each target, or blended between vertices (the default). */
  surface?: Surface;
  /** npp-1, npp-2: what chooses the span. Default holes; the report used the F test. */
  tuning?: 'holes' | 'f-test';
  /** npp-1, npp-2: the penalty on the slopes of loess. Default 0.02; the report has 0. */
  ridge?: number;
}

/** Whatever is not given, and has no default, is chosen by leaving out whole holes. */
export interface StratigraphyOptions
  extends SiteOptions, PooledOptions, ShrinkageOptions, RegressedOptions, ProgressOptions {
  /** Default kernel: the direct 3-D kernel estimator. */
  model?: LogModel;
  /** nmp: the way in which the chain runs. Default downward. */
  direction?: Direction;
}

export type CheckedOptions = StratigraphyOptions & { model: LogModel; kernel: Kernel; boundary: Boundary };

export function siteOptions(): OptionTable<SiteOptions> {
  return {
    datum: {
      type: 'choice',
      choices: DATUMS,
      help: forPeople({
        label: 'Datum',
        value: '<which>',
        common: true,
        text: 'compare holes at equal depth or at equal elevation',
        automatic: 'chosen',
      }),
    },
    step: {
      type: 'number',
      min: HAIR,
      max: 1e12,
      help: forPeople({
        label: 'Step',
        value: '<length>',
        text: 'the vertical resolution',
        automatic: 'about 1/128 of a typical hole',
      }),
    },
    extrapolate: {
      type: 'boolean',
      help: forPeople({
        label: 'Extrapolate',
        text: "also answer outside the collars' bounding box and below the deepest log",
      }),
    },
    kernel: {
      type: 'choice',
      choices: KERNELS,
      help: forPeople({ label: 'Kernel', value: '<name>', text: 'the shape of the kernels', automatic: 'gaussian' }),
    },
    bandwidth: {
      type: 'other',
      help: forPeople({
        label: 'Vertical bandwidth',
        value: '<length>',
        text: 'of the vertical kernel; for npp also likelihood, least-squares or sheather-jones',
        automatic: 'chosen',
        resolve: ({ bandwidth }, { number }) =>
          typeof bandwidth === 'string' ? (number(bandwidth) ?? bandwidth) : bandwidth,
      }),
    },
    holeRange: {
      type: 'number',
      min: 0,
      max: 1e12,
      help: forPeople({
        label: 'Range of a hole',
        value: '<length>',
        text: "the distance within which the probability turns into a hole's own log, or 0 for none",
        automatic: 'chosen',
      }),
    },
    ground: {
      type: 'other',
      help: forPeople({ label: 'Ground', text: "the ground's elevation on a grid", settings: {} }),
    },
  };
}

export function pooledOptions(): OptionTable<PooledOptions> {
  return {
    localization: {
      type: 'choice',
      choices: ['kernel', 'nearest', 'site'],
      help: forPeople({
        label: 'Localization',
        value: '<how>',
        text: 'weight holes by the kernel, or take the nearest or the whole site alike',
        automatic: 'kernel',
      }),
    },
    horizontalBandwidth: {
      type: 'number',
      ...LENGTH,
      unlimited: true,
      help: forPeople({
        label: 'Horizontal bandwidth',
        value: '<length>',
        common: true,
        text: 'of the kernel between holes',
        automatic: 'chosen',
      }),
    },
    neighbors: {
      type: 'number',
      whole: true,
      min: 0,
      max: 20_000,
      help: forPeople({
        label: 'Neighbors',
        value: '<count>',
        text: 'how many holes count',
        automatic: '64 with the kernel',
      }),
    },
    siteWeight: {
      type: 'number',
      min: 1e-12,
      max: 1e12,
      help: forPeople({
        label: 'Weight of the site',
        value: '<holes>',
        text: "what the whole site's profile weighs",
        automatic: 'chosen',
      }),
    },
    oriented: {
      type: 'boolean',
      help: forPeople({
        label: 'Oriented kernel',
        text: "give the horizontal kernel the ellipse of the collars' covariance",
      }),
    },
    tessellation: {
      type: 'boolean',
      help: forPeople({ label: 'Tessellation', text: 'also weight each hole by the area that is nearest to it' }),
    },
  };
}

export function shrinkageOptions(): OptionTable<ShrinkageOptions> {
  return {
    shrinkage: {
      type: 'number',
      min: 0,
      max: 1,
      help: forPeople({
        label: 'Shrinkage',
        value: '<share>',
        text: "how far the probability is drawn toward the site's profile",
        automatic: 'chosen',
      }),
    },
  };
}

export function regressedOptions(): OptionTable<RegressedOptions> {
  return {
    boundary: {
      type: 'choice',
      choices: BOUNDARIES,
      help: forPeople({
        label: 'Boundary',
        value: '<how>',
        text: 'what the kernel does at the ends of a log',
        automatic: 'renormalize',
      }),
    },
    span: {
      type: 'number',
      ...SPAN,
      help: forPeople({
        label: 'Span',
        value: '<share>',
        common: true,
        text: 'the share of the samples in each fit of loess',
        automatic: 'chosen',
      }),
    },
    degree: {
      type: 'number',
      ...DEGREE,
      help: forPeople({ label: 'Degree', value: '<1|2>', text: 'of loess', automatic: '1' }),
    },
    verticalRatio: {
      type: 'number',
      min: 1e-9,
      max: 1e9,
      help: forPeople({ label: 'Vertical ratio', text: "a neighborhood's height ÷ its width", automatic: 'chosen' }),
    },
    surface: {
      type: 'choice',
      choices: SURFACES,
      help: forPeople({
        label: 'Surface',
        value: '<how>',
        text: 'fit loess at each target, or blend between vertices',
        automatic: 'blended',
      }),
    },
    tuning: {
      type: 'choice',
      choices: ['holes', 'f-test'],
      help: forPeople({ label: 'Tuning', value: '<how>', text: 'what chooses the span', automatic: 'holes' }),
    },
    ridge: {
      type: 'number',
      min: 0,
      max: 1e6,
      help: forPeople({ label: 'Ridge', text: 'the penalty on the slopes of loess, or 0 for none', automatic: '0.02' }),
    },
  };
}

function chainOptions(): OptionTable<Pick<StratigraphyOptions, 'direction'>> {
  return {
    direction: {
      type: 'choice',
      choices: DIRECTIONS,
      help: forPeople({
        label: 'Direction',
        value: '<way>',
        text: 'the way in which the chain runs',
        automatic: 'downward',
      }),
    },
  };
}

export const isPooled = (model: LogModel): boolean => model === 'kernel' || model === 'nmp';

/** The options that a model takes, or without one those that any takes. */
export function stratigraphyOptions(model?: LogModel): Partial<OptionTable<StratigraphyOptions>> {
  const takes = (...owners: LogModel[]): boolean => !model || owners.includes(model);
  return {
    model: {
      type: 'choice',
      choices: MODELS,
      help: forPeople({ label: 'Model', value: '<name>', text: 'the estimator', automatic: 'kernel' }),
    },
    ...siteOptions(),
    ...(takes('kernel', 'nmp') && pooledOptions()),
    ...(takes('kernel') && shrinkageOptions()),
    ...(takes('nmp') && chainOptions()),
    ...(takes('npp-1', 'npp-2') && regressedOptions()),
  };
}

export const modelsWith = (option: string): LogModel[] =>
  MODELS.filter((model) => option in stratigraphyOptions(model));

export function checkOptions(options: StratigraphyOptions, owner = 'stratigraphy'): CheckedOptions {
  const checked = readOptions(owner, stratigraphyOptions(), options);
  const model = checkChoice('model', options.model ?? 'kernel', MODELS);
  for (const [key, value] of Object.entries(checked)) {
    const owners = modelsWith(key);
    if (value !== undefined && owners.length > 0 && !owners.includes(model))
      throw new AquifoldError('invalid-option', `${key} goes with model ${owners.join(' or ')}, not with ${model}.`);
  }
  const { localization = 'kernel', bandwidth } = options;
  if (bandwidth !== undefined && isPooled(model)) checkNumber(`With model ${model}, bandwidth`, bandwidth, LENGTH);
  const unused = {
    kernel: [],
    nearest: ['horizontalBandwidth'],
    site: ['horizontalBandwidth', 'neighbors', 'oriented', 'tessellation'],
  };
  const idle = unused[localization].find((key) => options[key as keyof PooledOptions]);
  if (idle) throw new AquifoldError('invalid-option', `Localization ${localization} has no use for ${idle}.`);
  return { ...checked, model, ...checkKernel(options) };
}

/** Those of the options that a model keeps beside its settings. Defaults are spelled out, in case they change. */
export function keptOptions(options: CheckedOptions, datum: Datum): StratigraphyOptions {
  const keys = `model step extrapolate kernel direction degree surface ridge oriented tessellation`.split(' ');
  if (!isPooled(options.model)) keys.push('boundary');
  return {
    ...Object.fromEntries(Object.entries(options).filter(([key, value]) => keys.includes(key) && value !== undefined)),
    datum,
  };
}
