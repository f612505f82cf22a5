// A kriging model: its state, and how that is used and loaded.
import type { Neighborhood } from '../../../bindings/neighborhood.js';
import type { Transform } from '../../../bindings/observations.js';
import { poolingFor } from '../../../bindings/pooling.js';
import { checkChoice, checkNumbers } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { createEstimator } from '../../core/estimator.js';
import type { Estimator } from '../../core/model.js';
import type { AnyPlace, AnyTargets, AtPlace } from '../../core/places.js';
import { readTargets, type Targets } from '../../core/targets.js';
import type { Warning } from '../../core/warnings.js';
import type { Power } from '../automatic/powers.js';
import { withDensity } from '../automatic/sampling-density.js';
import { finishOf, savedAutomatic, STATISTICS, type Automatic, type Statistic } from '../automatic/state.js';
import { fieldsOf, variogramOf } from '../variogram/families.js';
import { templateFor } from '../variogram/fit-variogram.js';
import { savedObservations, type ObservedSites } from '../variogram/observations.js';
import type { Variogram } from '../variogram/types.js';
import { readVariogram } from '../variogram/variogram.js';
import { checkBlock, offsetsOf, type Block, type CheckedBlock } from './block.js';
import { savedKrigingNeighborhood } from './neighborhood.js';
import { predictAt, type KrigingPrediction, type KrigingPredictOptions, type Predictor } from './predict.js';

export interface KrigingModel extends Estimator {
  readonly method: 'kriging';
  /** As given or fitted; of the transformed values if there is a transform. */
  readonly variogram: Variogram;
  /** As given; or for `'auto'`, the power that was chosen, which can be given again. */
  readonly transform: Transform | Required<Power>;
  /** What the estimate is. */
  readonly statistic: Statistic;
  /** The most samples that one estimate uses. Infinity when all are in one system. */
  readonly neighbors: number;
  predict(
    targets: AnyTargets,
    options: KrigingPredictOptions & { variance?: true; quantiles: readonly number[]; exceedance: readonly number[] },
  ): Required<KrigingPrediction>;
  predict(
    targets: AnyTargets,
    options: KrigingPredictOptions & { variance?: true; quantiles: readonly number[] },
  ): KrigingPrediction & { variance: Float64Array; quantiles: Float64Array[] };
  predict(
    targets: AnyTargets,
    options: KrigingPredictOptions & { variance?: true; exceedance: readonly number[] },
  ): KrigingPrediction & { variance: Float64Array; exceedance: Float64Array[] };
  predict(
    targets: AnyTargets,
    options?: KrigingPredictOptions & { variance?: true },
  ): KrigingPrediction & { variance: Float64Array };
  predict(
    targets: AnyTargets,
    options: KrigingPredictOptions & { quantiles: readonly number[] },
  ): KrigingPrediction & { quantiles: Float64Array[] };
  predict(targets: AnyTargets, options: KrigingPredictOptions): KrigingPrediction;
  /** What `predict` gives for one place, as plain values. */
  at(
    place: AnyPlace,
    options: KrigingPredictOptions & { variance?: true; quantiles: readonly number[]; exceedance: readonly number[] },
  ): AtPlace<Required<KrigingPrediction>>;
  at(
    place: AnyPlace,
    options: KrigingPredictOptions & { variance?: true; quantiles: readonly number[] },
  ): AtPlace<KrigingPrediction & { variance: Float64Array; quantiles: Float64Array[] }>;
  at(
    place: AnyPlace,
    options: KrigingPredictOptions & { variance?: true; exceedance: readonly number[] },
  ): AtPlace<KrigingPrediction & { variance: Float64Array; exceedance: Float64Array[] }>;
  at(
    place: AnyPlace,
    options?: KrigingPredictOptions & { variance?: true },
  ): AtPlace<KrigingPrediction & { variance: Float64Array }>;
  at(place: AnyPlace, options?: KrigingPredictOptions): AtPlace<KrigingPrediction>;
}

export interface KrigingState extends ObservedSites {
  readonly variogram: Variogram;
  readonly block: CheckedBlock | null;
  readonly neighborhood: Neighborhood | null;
  readonly bounds?: readonly [number, number];
  readonly statistic?: Statistic;
  readonly automatic?: Automatic;
}

/** What the state of an automatic model has as its transform. The power itself is in `automatic`. */
export const AUTOMATIC = 'auto' as Transform;

/** The binary's cache goes by identity, so one state must always give the same predictor. */
const predictors = new WeakMap<KrigingState, Predictor & ObservedSites>();

export function predictorOf(state: KrigingState): Predictor & ObservedSites {
  const { sites, automatic, bounds = [-Infinity, Infinity], statistic = 'mean' } = state;
  const predictor = predictors.get(state) ?? {
    ...state,
    fields: fieldsOf(readVariogram(state.variogram)),
    blockOffsets: state.block && offsetsOf(state.block, sites.frame),
    variant: poolingFor(state.neighborhood),
    ...(automatic && {
      sites: withDensity({ ...sites, values: automatic.values }, sites.points, automatic.bandwidth),
      bandwidth: automatic.bandwidth,
      errors: automatic.errors,
      transform: 'none' as const,
      untransformed: sites.values,
      finish: finishOf(automatic, sites, { bounds, statistic }),
    }),
  };
  predictors.set(state, predictor);
  return predictor;
}

export function modelOf(state: KrigingState, warnings: readonly Warning[]): KrigingModel {
  const { automatic } = state;
  const predictor = predictorOf(state);
  const { frame, covariateNames } = state.sites;
  return createEstimator('kriging', state, warnings, {
    variogram: state.variogram,
    transform: automatic ? { power: automatic.transform.power, shift: automatic.transform.shift } : state.transform,
    statistic: state.statistic ?? 'mean',
    neighbors: state.neighborhood?.count ?? Infinity,
    predict: ((targets: Targets, options: KrigingPredictOptions = {}) =>
      predictAt(predictor, readTargets(targets, frame, covariateNames), options, false)) as KrigingModel['predict'],
  });
}

export function checkBounds(bounds: unknown): [number, number] {
  const [least, most] = checkNumbers('bounds', bounds, { unlimited: true }, 2);
  if (least < most) return [least, most];
  throw new AquifoldError(
    'invalid-option',
    `bounds must be the least value and then the greatest, but are ${least} and ${most}.`,
  );
}

export function loadKriging(saved: Record<string, unknown>, warnings: readonly Warning[]): KrigingModel {
  const isAutomatic = saved.transform === AUTOMATIC;
  const observations = savedObservations(isAutomatic ? { ...saved, transform: 'none' } : saved);
  const count = observations.sites.values.length;
  templateFor(observations, saved.variogram as Variogram);
  const state = {
    ...observations,
    variogram: variogramOf(readVariogram(saved.variogram as Variogram)),
    block: saved.block === null ? null : checkBlock(saved.block as Block, observations.sites.frame),
    neighborhood: savedKrigingNeighborhood(saved.neighborhood, count),
    ...((isAutomatic || saved.bounds !== undefined) && { bounds: checkBounds(saved.bounds) }),
    ...(saved.statistic !== undefined && { statistic: checkChoice('statistic', saved.statistic, STATISTICS) }),
    ...(isAutomatic && { transform: AUTOMATIC, automatic: savedAutomatic(saved.automatic, count) }),
  };
  return modelOf(state, warnings);
}
