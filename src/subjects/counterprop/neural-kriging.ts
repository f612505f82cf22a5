import { predictByNetworks, strideOf, type Examples } from '../../../bindings/counterprop.js';
import { checkBoolean, checkKeys, DEFAULT_SEED, isObject } from '../../core/checks.js';
import { nameClasses, readClasses, sortClasses, type ClassPrediction } from '../../core/classes.js';
import { forPeople } from '../../core/for-people.js';
import type { EstimatorDescriptor } from '../../core/method.js';
import type { ModelSites } from '../../core/model-sites.js';
import { createEstimator } from '../../core/estimator.js';
import type { Model, PredictOptions } from '../../core/model.js';
import type { AnyPlace, AtPlace } from '../../core/places.js';
import type { Records } from '../../core/records.js';
import { AquifoldError, counted, rounded } from '../../core/errors.js';
import { readOptions, type OptionTable } from '../../core/options.js';
import type { ProgressOptions } from '../../core/progress.js';
import { computeInTiles, TILE_KEYS } from '../../core/tiles.js';
import type { Warning } from '../../core/warnings.js';
import {
  findCovariates,
  inputColumns,
  joinTables,
  OUTSIDE_SPHERE,
  readPlaces,
  UNKNOWN_CATEGORY,
  unknownCategories,
  type NeuralSamples,
  type NeuralTargets,
} from './inputs.js';
import {
  answersOf,
  chooseEncoding,
  countPlaces,
  examplesOf,
  joinExamples,
  readExamples,
  readVariables,
} from './training-set.js';
import { optionsWithoutEffect } from './no-effect.js';
import { canHaveIdleUnits, MAX_NETWORKS, MAX_WINNERS, networkOptions } from './settings.js';
import { continueStage, trainStage, type EnsembleOptions } from './stages.js';
import { savedState, type NeuralState, type Stage, type Tandem } from './state.js';
import { firstExamples, readSites, secondStage } from './tandem.js';

export interface NeuralKrigingOptions extends EnsembleOptions, ProgressOptions {
  /** Sites or a grid where only the covariates are known. With them, networks work in tandem and targets need none. */
  secondary?: NeuralTargets;
  /** Another seed places the random units elsewhere. Default 1. */
  seed?: number;
}

function neuralKrigingOptions(): OptionTable<NeuralKrigingOptions, 'seed'> {
  return {
    networks: {
      type: 'number',
      whole: true,
      min: 1,
      max: MAX_NETWORKS,
      help: forPeople({
        label: 'Networks',
        value: '<count>',
        common: true,
        text: 'how many networks vote; one alone is the nearest neighbor',
        automatic: '8',
      }),
    },
    winners: {
      type: 'number',
      whole: true,
      min: 1,
      max: MAX_WINNERS,
      help: forPeople({
        label: 'Winners',
        value: '<count>',
        text: "blend so many of a network's nearest units",
        automatic: '8 in an ensemble that starts at the samples, else 1',
      }),
    },
    seed: {
      type: 'number',
      whole: true,
      default: DEFAULT_SEED,
      help: forPeople({ label: 'Seed', common: true, text: 'another seed gives other networks' }),
    },
    secondary: {
      type: 'file',
      help: forPeople({
        label: 'Other variables',
        value: '<file:columns>',
        text: 'other variables that are known at more places, such as survey.csv:gamma,color or dem.tif',
        resolve: (_, sources) => sources.secondarySites(),
      }),
    },
    ...networkOptions(),
  };
}

export interface NeuralPredictOptions extends PredictOptions {
  /** False leaves `probabilities` empty, which with many classes saves most of the memory. */
  probabilities?: boolean;
}

export interface NeuralPrediction extends ClassPrediction {
  /** Where the samples' values are numbers: the mean and the variance of the networks' answers. */
  estimate?: Float64Array;
  variance?: Float64Array;
}

export interface NeuralKrigingModel extends Model {
  readonly method: 'neural-kriging';
  readonly classes: readonly string[];
  /** Absent where the classes are named by text. */
  readonly thresholds?: readonly number[];
  readonly range: number;
  /** For each network: its number of hidden units, and its RMS error in each epoch of the latest training. */
  readonly training: readonly { readonly units: number; readonly errors: Float64Array }[];
  predict(targets: NeuralTargets | Records, options?: NeuralPredictOptions): NeuralPrediction;
  /** A new model that has learned these samples too, from this one's weights. */
  add(samples: NeuralSamples): NeuralKrigingModel;
  /** What `predict` gives for one place, as plain values. */
  at(place: AnyPlace, options?: NeuralPredictOptions): AtPlace<NeuralPrediction>;
}

function predict(state: NeuralState, targets: NeuralTargets, options: NeuralPredictOptions): NeuralPrediction {
  checkKeys('predict', options, [...TILE_KEYS, 'variance', 'probabilities']);
  const { stage, classes, thresholds } = state;
  const covariates = state.tandem ? [] : state.covariates;
  const withProbabilities = checkBoolean('probabilities', options.probabilities ?? true);
  const leading = thresholds ? 4 : 2;
  const { columns, warnings } = computeInTiles(readPlaces(targets, state.frame, covariates), options, {
    columns: leading + (withProbabilities ? classes.length : 0),
    cost: 100 * stage.networks.length * stage.schedule.winners * stage.encoding.inputs * stage.encoding.inputs,
    remarks: [OUTSIDE_SPHERE, UNKNOWN_CATEGORY],
    compute(tile) {
      const result = predictByNetworks(
        stage,
        inputColumns(tile.points, tile.covariates, covariates),
        withProbabilities,
      );
      for (const row of unknownCategories(tile.covariates, covariates)) result.remarks[row] = 2;
      return result;
    },
  });
  const [codes, sureness, estimate, variance] = columns;
  return {
    classes,
    class: nameClasses(codes, classes),
    sureness,
    probabilities: columns.slice(leading),
    ...(thresholds && { estimate }),
    ...(thresholds && options.variance !== false && { variance }),
    warnings,
  };
}

function add(state: NeuralState, samples: NeuralSamples): NeuralKrigingModel {
  if (!isObject(samples)) throw new AquifoldError('invalid-data', 'add takes samples: { x, y, values }.');
  const named = state.thresholds ? null : readClasses('samples.values', samples.values).classes;
  const classes = named ? sortClasses('samples.values', [...state.classes, ...named]) : state.classes;
  const variables = { ...state, classes };
  const newCodes = state.classes.map((name) => classes.indexOf(name));
  const renumber = (examples: Examples, count?: number): Examples => {
    const answers = answersOf(examples).subarray(0, count);
    const columns = examples.columns.map((column) => column.subarray(0, count));
    return examplesOf(columns, named ? answers.map((code) => newCodes[code]) : answers, variables);
  };
  const { stage, tandem, seed } = state;
  const added = readExamples(samples, variables, tandem ? [] : state.covariates);
  const { warnings } = added;
  const known = renumber(stage.examples, tandem?.samples);
  const joined = joinExamples(known, added.examples, variables);
  const retrain = (from: Stage, examples: Examples): Stage =>
    continueStage(
      from,
      examples,
      classes.length,
      { rows: added.rows, first: known.classes.length },
      { seed, warnings },
    );
  if (!tandem) return modelOf({ ...variables, stage: retrain(stage, joined) }, warnings);

  const { examples } = firstExamples(samples, added, tandem.sites, variables, warnings);
  const all = joinExamples(renumber(tandem.stage.examples), examples, variables);
  const first = continueStage(
    tandem.stage,
    all,
    classes.length,
    { rows: new Int32Array(), first: 0 },
    { seed, warnings },
  );
  const second = secondStage(joined, first, tandem.sites, variables, (both) => retrain(stage, both));
  return modelOf(
    { ...variables, stage: second, tandem: { ...tandem, stage: first, samples: joined.classes.length } },
    warnings,
  );
}

function sitesOfExamples({ frame, stage, tandem, covariates }: NeuralState): ModelSites {
  const [x, y, z] = stage.examples.columns;
  const needed = tandem ? [] : covariates.map(({ name, categories }) => [name, categories ?? []]);
  return { frame, points: { x, y, z }, covariates: Object.fromEntries(needed) };
}

function modelOf(state: NeuralState, warnings: readonly Warning[]): NeuralKrigingModel {
  const { networks, history, encoding, range } = state.stage;
  return createEstimator(
    'neural-kriging',
    state,
    warnings,
    {
      classes: state.classes,
      ...(state.thresholds && { thresholds: state.thresholds }),
      range,
      training: history.map((errors, k) => ({
        units: (networks[k]?.length ?? 0) / strideOf(encoding),
        errors: errors.slice(),
      })),
      predict: (targets: NeuralTargets, options: NeuralPredictOptions = {}) => predict(state, targets, options),
      add: (samples: NeuralSamples) => add(state, samples),
    },
    () => sitesOfExamples(state),
  );
}

/**
 * Rizzo and Dougherty's counterpropagation networks, which map classes, or numbers cut into classes.
 *
 * @example
 * const model = neuralKriging({ x: [0, 10, 0, 10], y: [0, 0, 10, 10], values: ['sand', 'sand', 'clay', 'silt'] });
 * const { class: soil, sureness } = model.predict({ x: [5, 1], y: [1, 9] });
 */
export function neuralKriging(samples: NeuralSamples, options: NeuralKrigingOptions = {}): NeuralKrigingModel {
  const { secondary, seed, onProgress, signal } = readOptions('neuralKriging', neuralKrigingOptions(), options);
  const covariates = findCovariates(
    secondary === undefined ? [samples] : [{ covariates: secondary?.covariates ?? {} }, samples],
  );
  const variables = readVariables(samples, options, covariates);
  const own = readExamples(samples, variables, secondary === undefined ? covariates : []);
  const { warnings } = own;
  const facts = {
    ...variables,
    seed,
    classesAsked: !variables.thresholds || !!(options.thresholds ?? options.thresholdQuantiles),
  };
  const train = (examples: Examples, rows: Int32Array, extent = examples.columns): Stage => {
    const trainingSet = {
      encoding: chooseEncoding(extent, variables, options),
      examples,
      classCount: variables.classes.length,
    };
    return trainStage(trainingSet, rows, options, { seed, warnings, onProgress, signal });
  };
  const finish = (stage: Stage, tandem: Tandem | null): NeuralKrigingModel => {
    const stages = tandem ? [stage, tandem.stage] : [stage];
    const hasIdleUnits = (): boolean =>
      // The binary's cache is keyed by object, and a stage's own entry is its ensemble, so the samples go in a new one.
      stages.some(({ schedule, encoding, examples, classCount }) =>
        canHaveIdleUnits(schedule, countPlaces({ encoding, examples, classCount }, new Int32Array(), 0, [])),
      );
    warnings.push(...optionsWithoutEffect(options, stage.schedule, variables, hasIdleUnits));
    return modelOf({ ...facts, stage, tandem }, warnings);
  };
  if (secondary === undefined) return finish(train(own.examples, own.rows), null);

  const sites = readSites(secondary, variables, warnings);
  const { examples } = firstExamples(samples, own, sites, variables, warnings);
  const first = train(examples, new Int32Array(), joinTables(examples.columns, sites));
  const stage = secondStage(own.examples, first, sites, variables, (both) => train(both, own.rows));
  return finish(stage, { stage: first, sites, samples: own.rows.length });
}

export function loadNeuralKriging(state: Record<string, unknown>, warnings: readonly Warning[]): NeuralKrigingModel {
  return modelOf(savedState(state), warnings);
}

export const neuralKrigingEstimator: EstimatorDescriptor<NeuralKrigingOptions, NeuralKrigingModel> = {
  name: 'neural-kriging',
  fit: neuralKriging,
  load: loadNeuralKriging,
  options: neuralKrigingOptions,
  takes: 'both',
  takesCovariates: true,
  gives: ['variance', 'probabilities'],
  help: forPeople({
    label: 'Neural kriging',
    functionName: 'neuralKriging',
    describe({ training, classes, range, state }) {
      const units = Math.max(...training.map((network) => network.units));
      const names = classes.slice(0, 12).join(', ') + (classes.length > 12 ? ', …' : '');
      return [
        `${counted(training.length, 'network')} of up to ${counted(units, 'unit')}${range > 0 ? `, range ${rounded(range)}` : ''}`,
        ...((state as NeuralState).classesAsked ? [`${counted(classes.length, 'class', 'classes')}: ${names}`] : []),
      ];
    },
    showsClasses: ({ state }) => (state as NeuralState).classesAsked,
  }),
};
