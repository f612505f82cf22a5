import {
  componentsOf,
  OUTPUTS,
  predictSoil,
  validateEnsemble,
  weightsPerNetwork,
  type NetworkEnsemble,
} from '../../../bindings/pedotransfer.js';
import { closeFractions } from '../../../bindings/soil.js';
import { checkBoolean, checkChoice, checkKeys, checkNumber, invalidOption, isObject } from '../../core/checks.js';
import { checkLength, copyNumbers, joinColumns, pick, rowsWhere, type Column } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { damagedModel } from '../../core/model-format.js';
import { createModel, type Model } from '../../core/model.js';
import type { ProgressOptions } from '../../core/progress.js';
import { savedDoubles, savedList, savedText } from '../../core/saved-state.js';
import { inRunsOf, runSteps, type Steps } from '../../core/steps.js';
import type { TargetReader } from '../../core/targets.js';
import { computeInTiles, TILE_KEYS, type TileOptions } from '../../core/tiles.js';
import type { Warning } from '../../core/warnings.js';
import {
  MAX_HIDDEN,
  MAX_INPUTS,
  MAX_NETWORKS,
  PARAMETERS,
  planTraining,
  trainRange,
  type PedotransferOptions,
  type SoilSamples,
  type TrainingPlan,
} from './training-plan.js';

/** Equations 14 and 13 of Ye et al. (2007). */
export interface SoilErrors {
  /** Of log₁₀ Ks. */
  readonly rmseLogKs: number;
  /** Of moisture at the measured points or, without any, along the samples' own curves. */
  readonly rmseRetention: number;
}

export interface SoilPredictOptions extends TileOptions {
  /** Also give bounds that hold this share, such as 0.9. */
  interval?: number;
  /** 'prediction' (the default) is for a new sample's own parameters; 'confidence' is the networks' spread alone. */
  intervalType?: 'prediction' | 'confidence';
  /** Use only this network, from 0, to carry the ensemble's spread into a simulation. */
  member?: number;
}

export type SoilField = Record<(typeof PARAMETERS)[number], Float64Array>;

export interface SoilPrediction {
  /** Ready to be a flow case's soil. NaN where an input is missing. */
  soil: SoilField;
  lower?: SoilField;
  upper?: SoilField;
  /** 1 where an input lies outside the range of the training samples, and otherwise 0. */
  outOfRange: Uint8Array;
  warnings: Warning[];
}

export interface PedotransferModel extends Model {
  readonly method: 'pedotransfer';
  readonly inputs: readonly string[];
  readonly hidden: number;
  /** Null without principal components. */
  readonly components: number | null;
  readonly networks: number;
  /** The networks' mean errors on the samples that each was trained on, and on those that it was not. */
  readonly calibration: SoilErrors;
  readonly validation: SoilErrors;
  /** The errors of what `predict` gives: for each sample, the mean of the networks that were not trained on it. */
  readonly ensembleValidation: SoilErrors;
  /** Takes a column for each input. They may be the cells of a grid. */
  predict(inputs: Readonly<Record<string, Column>>, options?: SoilPredictOptions): SoilPrediction;
}

export interface PedotransferState extends NetworkEnsemble {
  readonly names: readonly string[];
  /** Whether the inputs are the fractions of a texture, which are scaled to a sum of 100. */
  readonly texture?: boolean;
  readonly principal: boolean;
  readonly errors: readonly number[];
  /** Out of bag: five columns, one after another. */
  readonly residuals: Float64Array;
}

/** Rows of inputs as targets that have covariates but no place. */
function readRows({ names, texture }: PedotransferState, inputs: unknown): TargetReader {
  if (!isObject(inputs)) throw invalidOption('inputs', `an object with ${names.join(', ')}`, inputs);
  const count = checkLength(`inputs.${names[0]}`, inputs[names[0]]).length;
  const columns = names.map((name) => checkLength(`inputs.${name}`, inputs[name], count));
  return {
    count,
    read(start, end) {
      const parts = columns.map((column, j) => copyNumbers(`inputs.${names[j]}`, column, start, end));
      const incomplete: number[] = [];
      const offsets = rowsWhere(
        end - start,
        (i) =>
          (parts.every((part) => !Number.isNaN(part[i])) && (!texture || parts.some((part) => part[i] > 0))) ||
          !incomplete.push(i),
      );
      const covariates = parts.map((part) => pick(part, offsets));
      const [x] = covariates;
      return { start, points: { x, y: x, z: x }, covariates, offsets, incomplete };
    },
  };
}

function predict(
  state: PedotransferState,
  networks: number,
  inputs: unknown,
  options: SoilPredictOptions,
): SoilPrediction {
  const {
    interval,
    intervalType = 'prediction',
    member,
  } = checkKeys('predict', options, [...TILE_KEYS, 'interval', 'intervalType', 'member']);
  if (interval !== undefined && member !== undefined)
    throw new AquifoldError('invalid-option', 'An interval needs all the networks. Give interval or member, not both.');
  const scattered = checkChoice('intervalType', intervalType, ['prediction', 'confidence']) === 'prediction';
  const query = {
    first: checkNumber('member', member ?? 0, { whole: true, min: 0, below: networks }),
    members: member === undefined ? networks : 1,
    level: interval === undefined ? 0 : checkNumber('interval', interval, { above: 0, below: 1 }),
    residuals: state.residuals.subarray(0, scattered && interval !== undefined ? undefined : 0),
  };
  const scales = state.inputScales;
  const { columns, warnings } = computeInTiles(readRows(state, inputs), options, {
    columns: 1 + OUTPUTS * (query.level > 0 ? 3 : 1),
    cost: 1e5 + query.members * weightsPerNetwork(state) * (query.level > 0 ? 100 : 10),
    remarks: [
      {
        code: 'out-of-range',
        text: 'had an input outside the range of the training samples. Trust those predictions less.',
      },
      {
        code: 'fractions-rescaled',
        text: 'had fractions whose sum is far from 100 and from 1. They were scaled to 100.',
      },
    ],
    compute({ covariates }) {
      const outside = covariates[0].map((_, i) =>
        Number(covariates.some((column, j) => column[i] < scales[4 * j + 2] || column[i] > scales[4 * j + 3])),
      );
      const { closed = covariates, sums } = state.texture ? closeFractions(covariates, 100) : {};
      const isOff = (sum = 100): boolean => Math.abs(sum - 100) > 2 && Math.abs(sum - 1) > 0.02;
      const remarks = Int32Array.from(outside, (flag, i) => flag || (isOff(sums?.[i]) ? 2 : 0));
      return { columns: [outside, ...predictSoil(state, closed, query)], remarks };
    },
  });
  const field = (part: number): SoilField =>
    Object.fromEntries(PARAMETERS.map((key, l) => [key, columns[1 + OUTPUTS * part + l]])) as SoilField;
  return {
    soil: field(0),
    ...(query.level > 0 && { lower: field(1), upper: field(2) }),
    outOfRange: Uint8Array.from(columns[0]),
    warnings,
  };
}

export function modelOf(state: PedotransferState, warnings: readonly Warning[]): PedotransferModel {
  const networks = state.weights.length / weightsPerNetwork(state);
  const [calibration, validation, ensembleValidation] = [0, 2, 4].map((i) => ({
    rmseLogKs: state.errors[i],
    rmseRetention: state.errors[i + 1],
  }));
  return createModel('pedotransfer', state, warnings, {
    inputs: state.names,
    hidden: state.hidden,
    components: state.principal ? componentsOf(state) : null,
    networks,
    calibration,
    validation,
    ensembleValidation,
    predict: (inputs: unknown, options: SoilPredictOptions = {}) => predict(state, networks, inputs, options),
  });
}

export function* training(plan: TrainingPlan, { onProgress, signal }: ProgressOptions): Steps<PedotransferModel> {
  const runs = yield* inRunsOf({
    kind: 'networks',
    input: { layout: plan.layout, set: plan.set },
    count: plan.networks,
    progress: { onProgress, signal },
    compute: (...range) => trainRange(plan, ...range),
  });
  const ensemble = { ...plan.layout, weights: joinColumns(runs) };
  const { errors, residuals } = validateEnsemble(ensemble, plan.set, plan.points);
  // A sample that every network was trained on has no residual.
  const known = Float64Array.from(residuals.flatMap((column) => [...column])).filter((value) => !Number.isNaN(value));
  return modelOf(
    { ...ensemble, names: plan.names, principal: plan.principal, errors: [...errors], residuals: known },
    plan.warnings,
  );
}

/**
 * A bootstrap ensemble of neural networks that predicts van Genuchten–Mualem parameters, after Ye et al. (2007).
 *
 * @example
 * const model = pedotransfer({ inputs: { sand, clay, density }, thetaR, thetaS, alpha, n, ks });
 * const { soil } = model.predict({ sand: [80], clay: [5], density: [1.6] });
 */
export function pedotransfer(samples: SoilSamples, options: PedotransferOptions = {}): PedotransferModel {
  return runSteps(training(planTraining(samples, options), options), options);
}

export function loadPedotransfer(saved: Record<string, unknown>, warnings: readonly Warning[]): PedotransferModel {
  const names = savedList('names', saved.names, MAX_INPUTS).map((name) => savedText('a name', name));
  const state = {
    hidden: checkNumber('hidden', saved.hidden, { whole: true, min: 1, max: MAX_HIDDEN }),
    inputScales: savedDoubles('inputScales', saved.inputScales, 4 * names.length),
    outputScales: savedDoubles('outputScales', saved.outputScales, 4 * OUTPUTS),
    axes: savedDoubles('axes', saved.axes),
    weights: savedDoubles('weights', saved.weights),
    names,
    principal: checkBoolean('principal', saved.principal),
    ...(saved.texture !== undefined && { texture: checkBoolean('texture', saved.texture) }),
    errors: savedList('errors', saved.errors, 6) as number[],
    residuals: savedDoubles('residuals', saved.residuals),
  };
  checkNumber('components', componentsOf(state), { whole: true, min: 1, max: names.length });
  checkNumber('networks', state.weights.length / weightsPerNetwork(state), { whole: true, min: 1, max: MAX_NETWORKS });
  checkNumber('samples', state.residuals.length / OUTPUTS, { whole: true });
  if (state.errors.filter((error) => typeof error === 'number').length !== 6)
    throw damagedModel('errors is not six numbers');
  // Predictions are kept within these ranges, which is what makes them physical.
  for (let l = 0; l < OUTPUTS; l++) {
    for (const end of [2, 3])
      checkNumber(
        'a range',
        state.outputScales[4 * l + end],
        l < 2 ? { min: l * 1e-3, max: 1 } : { min: -70, max: 35 },
      );
  }
  return modelOf(state, warnings);
}
