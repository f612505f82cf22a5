import { transitionMatrix, type Layers } from '../../../bindings/stratigraphy.js';
import { checkKeys, checkNumber } from '../../core/checks.js';
import type { ClassPrediction } from '../../core/classes.js';
import { damagedModel } from '../../core/model-format.js';
import type { ModelKind } from '../../core/method.js';
import { createEstimator } from '../../core/estimator.js';
import type { AnyPlace, AnyTargets, AtPlace } from '../../core/places.js';
import type { Model } from '../../core/model.js';
import { readOptions, type OptionTable } from '../../core/options.js';
import { progressReporter, type ProgressOptions } from '../../core/progress.js';
import { savedObject } from '../../core/saved-state.js';
import type { Targets } from '../../core/targets.js';
import { checkResultSize, TILE_KEYS } from '../../core/tiles.js';
import type { Warning } from '../../core/warnings.js';
import { meansAround } from './answers.js';
import { calibrate, skillOf } from './calibration.js';
import { checkNames, classPrediction, namesIn, savedNames, type ClassOptions } from './class-names.js';
import { checkHoles, prepareLogs, savedLayers } from './drill-log.js';
import type { DrillLog, Interval } from './types.js';
import { groundSurface, readRaster, type GroundRaster } from './ground.js';
import {
  boxAround,
  datumsFor,
  endsOfHoles,
  indicatorOf,
  levelsOf,
  overallProportion,
  sumOf,
  type Datum,
} from './levels.js';
import { checkOptions, keptOptions, pooledOptions, shrinkageOptions, siteOptions } from './options.js';
import type { PooledOptions, ShrinkageOptions, SiteOptions } from './options.js';
import { conditioned, pooledSetups, savedPooled, tunePooled, type PooledSettings } from './pooled.js';
import { simulateClasses, type LogSimulation, type LogSimulationOptions } from './realizations.js';
import { trialCounter } from './search.js';

export interface FaciesInterval extends Interval {
  /** The name of the class. Null or left out where it is not known. */
  readonly facies?: string | null;
}

/** Those of `stratigraphy` with its default model. */
export interface FaciesOptions extends SiteOptions, PooledOptions, ShrinkageOptions, ProgressOptions {}

/** The logs as one Markov chain, going down. Lists are in the order of the classes, and matrices have a row for the class above. */
export interface FaciesTransitions {
  readonly proportions: readonly number[];
  /** A class's total thickness ÷ its number of layers. */
  readonly meanThicknesses: readonly number[];
  /** How often each class was logged directly above each other one. */
  readonly counts: readonly (readonly number[])[];
  /** The embedded chain: given that a class ends, the chance of each next one. */
  readonly embedded: readonly (readonly number[])[];
  /** Per unit length: the embedded chances ÷ the mean thickness, with minus one over it on the diagonal. */
  readonly rates: readonly (readonly number[])[];
}

export interface FaciesModel extends Model {
  readonly method: 'facies';
  readonly classes: readonly string[];
  readonly datum: Datum;
  readonly step: number;
  /** What was given or chosen, under the names of the options. */
  readonly settings: PooledSettings;
  readonly transitions: FaciesTransitions;
  /** Of the five commonest classes, with each hole left out under these settings: 1 − the Brier score ÷ that of the overall proportions. */
  readonly skill: number;
  /** Given the class of the row, the chance of each class `lag` farther down: the exponential of lag × rates. */
  transitionProbabilities(lag: number): number[][];
  /** The ground level at points or on a grid, in x and y. */
  ground(places: Targets): Float64Array;
  /** The chance of each class, and the likeliest, at 3-D points or on a grid, with z an elevation. */
  predict(targets: AnyTargets, options?: ClassOptions): ClassPrediction;
  /** What `predict` gives for one place, as plain values. */
  at(place: AnyPlace, options?: ClassOptions): AtPlace<ClassPrediction>;
  /** Random fields that honor every log. Their values are positions in `classes`. */
  simulate(targets: Targets, options?: LogSimulationOptions): LogSimulation;
}

interface FaciesState {
  readonly layers: Layers;
  readonly classes: readonly string[];
  readonly options: FaciesOptions;
  readonly settings: PooledSettings;
  readonly skill: number;
  readonly ground: GroundRaster | null;
}

/** The commonest classes, which choose the settings for all. */
const TUNING_CLASSES = 5;

export const faciesOptions = (): OptionTable<FaciesOptions> => ({
  ...siteOptions(),
  ...pooledOptions(),
  ...shrinkageOptions(),
});

/** Nothing is counted across a gap. A class that never ends in a log is followed by the others in proportion. */
function transitionsOf({ starts, tops, bottoms, classes, owners, ground }: Layers, size: number): FaciesTransitions {
  const zeros = (): number[] => new Array<number>(size).fill(0);
  const [thicknesses, layerCounts, counts] = [zeros(), zeros(), zeros().map(zeros)];
  for (let layer = 0, piece = 0, reached = NaN; layer < classes.length; layer++) {
    if (layer === starts[piece + 1] && owners[piece] !== owners[++piece]) reached = NaN;
    const [above, own] = [
      Math.abs(ground[piece] - tops[layer] - reached) < 1e-6 ? classes[layer - 1] : -1,
      classes[layer],
    ];
    thicknesses[own] += bottoms[layer] - tops[layer];
    if (above !== own) layerCounts[own]++;
    if (above !== own && above >= 0) counts[above][own]++;
    reached = ground[piece] - bottoms[layer];
  }
  const shares = (amounts: number[]): number[] => amounts.map((amount) => amount / sumOf(amounts));
  const meanThicknesses = thicknesses.map((thickness, code) => thickness / layerCounts[code]);
  const embedded = counts.map((row, from) =>
    shares(sumOf(row) > 0 ? row : thicknesses.map((each, to) => (to === from ? 0 : each))),
  );
  const rates = embedded.map((row, from) =>
    row.map((chance, to) => (to === from ? -1 : chance) / meanThicknesses[from]),
  );
  return { proportions: shares(thicknesses), meanThicknesses, counts, embedded, rates };
}

function modelOf(state: FaciesState, warnings: readonly Warning[]): FaciesModel {
  const { layers, classes, settings } = state;
  const options = checkOptions(state.options);
  const levels = levelsOf(layers, options.datum!, options.step);
  const area = { ground: groundSurface(layers, state.ground), box: boxAround(layers, options.extrapolate) };
  const smooth = pooledSetups(layers, levels, options)(settings);
  // All classes share the weights of the holes, so their probabilities add up to 1.
  const setups = classes
    .map((_, code) => indicatorOf(layers, code))
    .map((own) => conditioned({ ...smooth, layers: own }, own, settings.holeRange));
  const transitions = transitionsOf(layers, classes.length);
  return createEstimator(
    'facies',
    state,
    warnings,
    {
      classes,
      datum: options.datum!,
      step: levels.step,
      settings,
      transitions,
      skill: state.skill,
      transitionProbabilities: (lag: number) =>
        transitionMatrix(
          transitions.rates.map((row) => Float64Array.from(row)),
          checkNumber('lag', lag, { min: 0, max: 1e12 }),
        ).map((row) => [...row]),
      ground: area.ground,
      predict(targets: Targets, own: ClassOptions = {}): ClassPrediction {
        const { slice, signal } = checkKeys('predict', own, [...TILE_KEYS, 'probabilities']);
        const report = progressReporter(own, classes.length);
        let warnings: Warning[] = [];
        // Every class visits the same tiles in the same order, so the ground of each is worked out once.
        const grounds: Float64Array[] = [];
        const probabilities = setups.map((plain, code) => {
          let tile = 0;
          const ground = (places: Targets): Float64Array => (grounds[tile++] ??= area.ground(places));
          const found = meansAround({ ...area, ground, plain }, targets, { slice, signal });
          checkResultSize(found.columns[0].length, classes.length, 'Use fewer, or take them in parts with slice.');
          warnings = found.warnings;
          report(code + 1);
          return found.columns[0];
        });
        return classPrediction(classes, probabilities, warnings);
      },
      simulate: (targets: Targets, own?: LogSimulationOptions) =>
        simulateClasses(
          { ...area, layers, levels, bandwidth: settings.bandwidth, classCount: classes.length },
          targets,
          own,
        ),
    },
    endsOfHoles,
  );
}

/**
 * The probabilities of any number of classes between drill logs, their transition probabilities, and realizations.
 *
 * @example
 * const intervals = ['peat', 'clay', 'sand'].map((facies, i) => ({ top: 3 * i, bottom: 3 * i + 3, facies }));
 * const model = facies([{ x: 0, y: 0, intervals }, { x: 90, y: 40, intervals }]);
 * model.predict({ x: [50], y: [20], z: [-4] }).probabilities;
 */
export function facies(holes: readonly DrillLog<FaciesInterval>[], options: FaciesOptions = {}): FaciesModel {
  const checked = checkOptions(readOptions('facies', faciesOptions(), options));
  const raster = readRaster(options.ground);
  const logs = checkHoles(holes, 'facies');
  const names = namesIn(logs, 'facies');
  const classify = (intervals: readonly FaciesInterval[]): number[] =>
    intervals.map((interval) => names.indexOf(interval.facies!));
  const { layers: all, warnings } = prepareLogs(holes, logs, { classify, fewest: 2, raster });
  // A raster may have cut off all of a class.
  const classes = checkNames(
    'facies',
    names.filter((_, code) => all.classes.includes(code)),
  );
  const layers = { ...all, classes: all.classes.map((code) => classes.indexOf(names[code])) };
  const indicators = classes
    .map((_, code) => indicatorOf(layers, code))
    .sort((a, b) => overallProportion(b) - overallProportion(a))
    .slice(0, TUNING_CLASSES);
  const datums = datumsFor(layers, checked.datum);
  const trials = trialCounter(checked, datums.length);
  const best = datums
    .map((datum) => ({ datum, levels: levelsOf(layers, datum, checked.step) }))
    .map((tried) => ({ ...tried, ...tunePooled(indicators, tried.levels, checked, trials.next) }))
    .reduce((least, other) => (other.score < least.score ? other : least));
  const settings = calibrate(indicators, best.levels, checked, best.settings, trials.next);
  const skill = skillOf(indicators, best.levels, checked, settings);
  trials.finish();
  return modelOf(
    { layers, classes, options: keptOptions(checked, best.datum), settings, skill, ground: raster },
    warnings,
  );
}

export const faciesKind: ModelKind<FaciesModel> = {
  name: 'facies',
  predictsWhole: true,
  gives: ['probabilities'],
  load(state, warnings) {
    const classes = savedNames(state.classes);
    const layers = savedLayers(state.layers, classes.length);
    if (new Set(layers.classes).size < classes.length) throw damagedModel('one of its classes has no layer');
    const options = { ...savedObject('options', state.options), model: 'kernel' };
    return modelOf(
      {
        layers,
        classes,
        options: options as FaciesOptions,
        settings: savedPooled(state.settings),
        skill: checkNumber('skill', state.skill),
        ground: readRaster(state.ground),
      },
      warnings,
    );
  },
};
