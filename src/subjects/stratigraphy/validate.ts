import { permutation } from '../../../bindings/math.js';
import { groupsOf, type Layers } from '../../../bindings/stratigraphy.js';
import { scoreEstimates } from '../../../bindings/validation.js';
import { checkChoice, checkKeys, checkNumber, invalidOption } from '../../core/checks.js';
import { pick, rowsWhere } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { PROGRESS_KEYS, progressReporter } from '../../core/progress.js';
import { pickSamples } from '../../core/samples.js';
import { warning, type Warning } from '../../core/warnings.js';
import { neuralKriging } from '../counterprop/neural-kriging.js';
import { kriging } from '../kriging/kriging.js';
import { assignFolds } from '../validation/folds.js';
import { fitVariogram } from '../variogram/fit-variogram.js';
import { withBedrock } from './bedrock.js';
import { checkHoles, prepareLogs } from './drill-log.js';
import type { DrillLog } from './types.js';
import { readRaster } from './ground.js';
import { holeSpacing, overallProportion, sampleLayers, spacingFor, typicalDepth } from './levels.js';
import { checkOptions, isPooled, MODELS, stratigraphyOptions, type StratigraphyOptions } from './options.js';
import { stratigraphy, type StratigraphyModel } from './stratigraphy.js';

const KRIGINGS = ['indicator-kriging', 'neural-kriging'] as const;
const COMPARED = [...MODELS, ...KRIGINGS];
export type ComparedModel = (typeof COMPARED)[number];

/** Points down a typical hole: those that are scored, and those that the two krigings learn from. */
const SCORED_PER_HOLE = 64;
const LEARNED_PER_HOLE = 24;
/** The likelihood's cost grows with the cube of this, and it is paid in every fold. */
const VARIOGRAM_POINTS = 500;
const BINS = 10;

export interface StratigraphyValidationOptions extends StratigraphyOptions {
  /** The holes are dealt at random into this many folds. Default 10. Infinity leaves out one hole at a time. */
  folds?: number;
  seed?: number;
  /** Other models to score on the same folds, or true for all. Each gets those of the options that it takes. */
  compare?: boolean | readonly ComparedModel[];
}

export interface LogScore {
  model: ComparedModel;
  /** The mean of (probability − class)² down the holes that were left out. */
  brier: number;
  /** 1 − brier ÷ baselineBrier. Above zero beats the baseline. */
  skill: number;
  /** Its standard error, with each hole as one observation. */
  skillError: number;
}

export interface StratigraphyValidation extends LogScore {
  holes: number;
  /** Those with enough material of known class to be scored. */
  scoredHoles: number;
  folds: number;
  points: number;
  /** Of the training holes' overall proportion, taken for the probability everywhere. */
  baselineBrier: number;
  /** This model first, then those to compare with. */
  scores: LogScore[];
  /** For each hole given, this model's score and the baseline's. NaN where nothing was scored. */
  byHole: { brier: Float64Array; baselineBrier: Float64Array };
  /** For each tenth of probability that occurs: the mean given, and the share that was conductive. */
  reliability: { probability: number; observed: number; points: number }[];
  warnings: Warning[];
}

interface LogPoints {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly ground: Float64Array;
  readonly depths: Float64Array;
}

function pointsOf(layers: Layers, holes: Int32Array, depths: Float64Array): LogPoints {
  return { x: pick(layers.x, holes), y: pick(layers.y, holes), ground: pick(layers.ground, holes), depths };
}

/** On the datum that the first model chose, with z stretched so that an eighth of a hole is as long as the way to the next. */
function predictByKriging(
  method: ComparedModel,
  training: Layers,
  first: StratigraphyModel,
  points: LogPoints,
  seed?: number,
): Float64Array {
  const stretch = (8 * holeSpacing(training)) / typicalDepth(training);
  const placed = ({ x, y, ground, depths }: LogPoints): Record<'x' | 'y' | 'z', Float64Array> => ({
    x,
    y,
    z: depths.map((depth, i) => stretch * ((first.datum === 'elevation' ? ground[i] : 0) - depth)),
  });
  const { holes, depths, shares: values } = sampleLayers(training, spacingFor(training, LEARNED_PER_HOLE));
  if (values.every((value) => value === values[0])) return points.x.map(() => values[0]);
  const samples = { ...placed(pointsOf(training, holes, depths)), values };
  if (method === 'neural-kriging')
    return neuralKriging(samples, { thresholds: [0.5], seed }).predict(placed(points)).probabilities[1];
  const fitted = pickSamples(samples, permutation(values.length, 1).subarray(0, VARIOGRAM_POINTS));
  const { variogram } = fitVariogram(fitted, { variogram: 'nugget+exponential(verticalRatio=fit)' });
  const model = kriging(samples, { variogram, neighbors: 48 });
  return model.predict(placed(points), { variance: false }).estimate.map((value) => Math.max(0, Math.min(value, 1)));
}

function brierOf(classes: Float64Array, probability: Float64Array): number {
  const { rmse } = scoreEstimates(classes, probability);
  return rmse * rmse;
}

/** The rows of each hole that has some, as its number, the first and the one after the last. */
function runsOf(holes: Int32Array): number[][] {
  const starts = rowsWhere(holes.length, (row) => holes[row] !== holes[row - 1]);
  return Array.from(starts, (start, run) => [holes[start], start, starts[run + 1] ?? holes.length]);
}

/** Of the ratio of two sums over holes, to first order. */
function ratioError(above: number[], below: number[]): number {
  const sum = (terms: number[]): number => terms.reduce((a, b) => a + b);
  const ratio = sum(above) / sum(below);
  const squares = above.map((term, hole) => term - ratio * below[hole]).map((rest) => rest * rest);
  return Math.sqrt((sum(squares) * above.length) / (above.length - 1)) / sum(below);
}

function reliabilityOf(classes: Float64Array, probability: Float64Array): StratigraphyValidation['reliability'] {
  return Array.from({ length: BINS }, (_, bin) => {
    const rows = rowsWhere(classes.length, (row) => Math.min(Math.floor(BINS * probability[row]), BINS - 1) === bin);
    const mean = (values: Float64Array): number => pick(values, rows).reduce((a, b) => a + b, 0) / rows.length;
    return { probability: mean(probability), observed: mean(classes), points: rows.length };
  }).filter(({ points }) => points > 0);
}

/**
 * Scores a model on whole holes that it never saw. All tuning is done again inside each fold.
 *
 * @example
 * const { skill, skillError, reliability } = validateStratigraphy(holes, { folds: 5 });
 */
export function validateStratigraphy(
  holes: readonly DrillLog[],
  options: StratigraphyValidationOptions = {},
): StratigraphyValidation {
  checkKeys('validateStratigraphy', options, [
    ...Object.keys(stratigraphyOptions()),
    ...PROGRESS_KEYS,
    'folds',
    'seed',
    'compare',
  ]);
  const { folds: wanted = 10, seed, compare = false, onProgress, signal, ...own } = options;
  const { model } = checkOptions(own);
  if (typeof compare !== 'boolean' && !Array.isArray(compare))
    throw invalidOption('compare', 'true, or an array of models', compare);
  const others =
    compare === true ? COMPARED : [...(compare || [])].map((name) => checkChoice('Each of compare', name, COMPARED));
  const names = [...new Set([model, ...others])];
  const preparation = { classify: withBedrock, raster: readRaster(own.ground) };
  const { layers, warnings } = prepareLogs(holes, checkHoles(holes), { ...preparation, fewest: 3 });
  const { owners } = layers;
  const places = groupsOf(layers);
  const count = Math.min(checkNumber('folds', wanted, { whole: true, min: 2, unlimited: true }), new Set(places).size);
  const { foldOfRow: foldOfHole } = assignFolds(places, { folds: count, seed });
  const scored = sampleLayers(layers, spacingFor(layers, SCORED_PER_HOLE));
  const { shares: classes } = scored;
  const [baseline, ...predictions] = [model, ...names].map(() => classes.map(() => NaN));
  const report = progressReporter({ onProgress, signal }, count * names.length);

  for (let fold = 0; fold < count; fold++) {
    const training = Array.from(
      new Set(owners.filter((_, piece) => foldOfHole[piece] !== fold)),
      (hole) => holes[hole],
    );
    if (training.length < 2)
      throw new AquifoldError('too-few-samples', 'A fold leaves only one hole to learn from. Use more folds.');
    const known = prepareLogs(training, checkHoles(training), { ...preparation, fewest: 2 }).layers;
    const rows = rowsWhere(classes.length, (row) => foldOfHole[scored.holes[row]] === fold);
    const points = pointsOf(
      layers,
      rows.map((row) => scored.holes[row]),
      pick(scored.depths, rows),
    );
    const { x, y, ground, depths } = points;
    const targets = { x, y, z: depths.map((depth, i) => ground[i] - depth), covariates: { ground } };
    const proportion = overallProportion(known);
    for (const row of rows) baseline[row] = proportion;
    let first: StratigraphyModel;
    names.forEach((name, index) => {
      try {
        let estimate: Float64Array;
        if (name === 'indicator-kriging' || name === 'neural-kriging')
          estimate = predictByKriging(name, known, first, points, seed);
        else {
          // A bandwidth, span or ratio means one thing to the pooled models and another to the regressed ones.
          const shared =
            isPooled(name) === isPooled(model)
              ? Object.keys(stratigraphyOptions(name))
              : ['datum', 'step', 'kernel', 'ground'];
          const taken = Object.fromEntries(Object.entries(own).filter(([key]) => shared.includes(key)));
          const fitted = stratigraphy(training, { ...taken, model: name, extrapolate: true });
          first ??= fitted;
          estimate = fitted.predict(targets).estimate;
        }
        rows.forEach((row, i) => (predictions[index][row] = estimate[i]));
      } catch (error) {
        if (index === 0 || !(error instanceof AquifoldError) || error.code === 'internal') throw error;
        if (!warnings.some(({ message }) => message.startsWith(name)))
          warnings.push(warning('not-scored', `${name} has no score. In fold ${fold + 1}: ${error.message}`));
      }
      report(fold * names.length + index + 1);
    });
  }

  const baselineBrier = brierOf(classes, baseline);
  const runs = runsOf(scored.holes.map((piece) => owners[piece]));
  const briersOf = (probability: Float64Array): number[] =>
    runs.map(([, start, end]) => brierOf(classes.subarray(start, end), probability.subarray(start, end)));
  const squaresOf = (probability: Float64Array): number[] =>
    briersOf(probability).map((mean, run) => mean * (runs[run][2] - runs[run][1]));
  const scores = names.map((name, index): LogScore => {
    const brier = predictions[index].includes(NaN) ? NaN : brierOf(classes, predictions[index]);
    const skill = baselineBrier > 0 ? 1 - brier / baselineBrier : NaN;
    const skillError = Number.isNaN(skill) ? NaN : ratioError(squaresOf(predictions[index]), squaresOf(baseline));
    return { model: name, brier, skill, skillError };
  });
  const [brier, baselineByHole] = [predictions[0], baseline].map((probability) => {
    const byHole = new Float64Array(holes.length).fill(NaN);
    briersOf(probability).forEach((mean, run) => (byHole[runs[run][0]] = mean));
    return byHole;
  });
  return {
    ...scores[0],
    holes: holes.length,
    scoredHoles: runs.length,
    folds: count,
    points: classes.length,
    baselineBrier,
    scores,
    byHole: { brier, baselineBrier: baselineByHole },
    reliability: reliabilityOf(classes, predictions[0]),
    warnings,
  };
}
