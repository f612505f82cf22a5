// The one list of estimators. Validation, saved models, the command, the workbench and the manual all read it.
import type { AnyDescriptor } from '../core/method.js';
import { cokrigingEstimator } from './cokriging/cokriging.js';
import { neuralKrigingEstimator } from './counterprop/neural-kriging.js';
import { idwEstimator } from './idw/idw.js';
import { indicatorKrigingEstimator } from './indicator/indicator-kriging.js';
import { krigingEstimator } from './kriging/kriging.js';
import { rbfEstimator } from './rbf/rbf.js';
import { loessEstimator } from './smoothing/loess.js';

const LIST = [
  krigingEstimator,
  neuralKrigingEstimator,
  rbfEstimator,
  idwEstimator,
  loessEstimator,
  cokrigingEstimator,
  indicatorKrigingEstimator,
] as const;

export const ESTIMATORS = LIST as readonly unknown[] as readonly AnyDescriptor[];

type Listed = (typeof LIST)[number];
export type EstimatorName = Listed['name'];
export type EstimatorModel = ReturnType<Listed['load']>;
export type OptionsByName = { [Each in Listed as Each['name']]: Parameters<Each['fit']>[1] };

/** A method's name with that method's own options. */
export type MethodChoice = { [Name in EstimatorName]: { method?: Name } & OptionsByName[Name] }[EstimatorName];

export function estimatorNames(): EstimatorName[] {
  return LIST.map(({ name }) => name);
}

export function findEstimator(name: string | undefined): AnyDescriptor | undefined {
  return ESTIMATORS.find((estimator) => estimator.name === name);
}

export interface EstimatorRequest {
  /** The name that was asked for, if any. */
  readonly method?: string;
  /** True if the values are names of classes; or how many classes to cut numbers into. */
  readonly classes?: boolean | number;
  /** Any other variables that are known at places of their own. */
  readonly secondary?: unknown;
  /** Any limits whose chance of being exceeded is wanted. */
  readonly exceedance?: readonly number[];
}

/** Beside `exceedance` alone, any of these settings describes indicators. */
const OF_INDICATORS = ['variogram', 'fit', 'thresholds', 'classes', 'type', 'decluster', 'categorical'];

/** The estimator that answers a request, which may hold other settings too. Kriging with other variables is cokriging. */
export function chooseEstimator(request: EstimatorRequest): AnyDescriptor {
  const { method, classes, secondary, exceedance } = request;
  const name = method ?? (classes === true ? 'neural-kriging' : 'kriging');
  if (name === 'kriging' && secondary) return findEstimator('cokriging')!;
  const settings: Record<string, unknown> = { ...request };
  const ofIndicators = method === undefined && exceedance && OF_INDICATORS.some((key) => settings[key]);
  return findEstimator(ofIndicators ? 'indicator-kriging' : name)!;
}
