import { excessLoss } from '../../../bindings/validation.js';
import { checkChoice, checkKeys, invalidOption, isObject } from '../../core/checks.js';
import { type ClassSamples, cutIntoClasses } from '../../core/classes.js';
import { readColumn, rowsWhere } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { probesWithin, spreadOverProbes } from '../../core/probes.js';
import { PROGRESS_KEYS, progressReporter } from '../../core/progress.js';
import { axesOf, pickSamples, type Samples } from '../../core/samples.js';
import { runSteps, type Steps } from '../../core/steps.js';
import type { NeuralSamples } from '../counterprop/inputs.js';
import {
  estimatorNames,
  findEstimator,
  type EstimatorName,
  type MethodChoice,
  type OptionsByName,
} from '../estimators.js';
import { readAnswers, type Answers } from './answers.js';
import { objection, placesOf, validation, type AnyValidation, type Scheme, ownOptions } from './cross-validate.js';
import { assignFolds, defaultFolds } from './folds.js';
import { foldsInTime } from './leave-out.js';

export interface ComparisonOptions extends Scheme {
  /** Names, or names with their own options. Default: every method that applies, with its defaults. */
  methods?: readonly (EstimatorName | MethodChoice)[];
  /** Options by the name of the method that they are for. */
  settings?: { readonly [Key in EstimatorName]?: OptionsByName[Key] };
}

interface Standing {
  /** The position in the list of methods. */
  entry: number;
  /** Whether its map runs far beyond the samples' values, in places that validation cannot see. */
  wild: boolean;
  /** Whether its score is within two standard errors of the best. */
  withinNoise: boolean;
}

export interface Comparison {
  /** The score that orders the ranking: the Brier score if there are classes. */
  rankedBy: 'rmse' | 'brier';
  /** Best first, but those with a wild map last. */
  ranking: (AnyValidation & Standing)[];
  /** The method to use: the earliest in the list whose map is not wild and whose score is within noise of the best. */
  recommended?: string;
  /** Methods that could not be fitted to these samples. */
  skipped: { method: string; reason: string }[];
}

const SCHEME_KEYS = [
  'folds',
  'groups',
  'leaveOut',
  'seed',
  'retune',
  'test',
  'thresholds',
  'thresholdQuantiles',
  'order',
];
/** Errors that say that one method cannot cope, rather than that the request is wrong. */
const FAILURES_OF_A_METHOD = ['too-few-samples', 'too-large', 'singular', 'no-convergence', 'invalid-data'];

/** A difference of up to so many standard errors is taken for chance. */
const NOISE = 2;

/** Fits all the samples, and looks at estimates spread over their bounding box. */
function isWild(
  { method: name, ...options }: { method: string },
  samples: NeuralSamples,
  answers: Answers,
  seed?: number,
): boolean {
  if (answers.text) return false;
  const method = findEstimator(name)!;
  const { siteOfRow } = placesOf(samples, answers);
  const { covariates = {}, ...used } = pickSamples(
    samples as Samples,
    rowsWhere(siteOfRow.length, (row) => siteOfRow[row] >= 0),
  );
  const [x, y, z] = probesWithin(axesOf('samples', used).map((axis) => readColumn(axis, used[axis])));
  const spread = Object.entries(covariates).map(([covariate, column]) => [covariate, spreadOverProbes(column)]);
  const model = method.fit(samples as Samples, ownOptions(method, options, seed, answers));
  const time = used.time && Array.from(x, (_, probe) => used.time![Math.floor((probe * used.x.length) / x.length)]);
  const { warnings } = model.predict({ x, y, z, time, covariates: Object.fromEntries(spread) }, { variance: false });
  return warnings.some(({ code }) => code === 'overshoot');
}

/** Orders the ranking, and marks what is within noise of the best. */
function rank(
  ranking: Comparison['ranking'],
  rankedBy: Comparison['rankedBy'],
  { observed, floors, thresholds, classes }: Answers,
): void {
  ranking.sort((a, b) => Number(a.wild) - Number(b.wild) || a[rankedBy]! - b[rankedBy]! || a.entry - b.entry);
  const truth = thresholds ? cutIntoClasses(observed, thresholds) : observed;
  const columnsOf = ({ probabilities, estimate }: AnyValidation): Float64Array[] =>
    probabilities ?? [estimate!.map((value, row) => Math.max(value, floors[row]))];
  for (const each of ranking)
    each.withinNoise = excessLoss(truth, columnsOf(each), columnsOf(ranking[0]), classes?.length ?? 0) <= NOISE;
}

/**
 * Validates several methods on the same folds or test set, and ranks them.
 *
 * @example
 * const { ranking, recommended } = compareMethods(samples, { settings: { kriging: { transform: 'auto' } } });
 */
export function compareMethods(samples: NeuralSamples, options: ComparisonOptions = {}): Comparison {
  return runSteps(comparison(samples, options), options);
}

function* comparison(samples: NeuralSamples, options: ComparisonOptions): Steps<Comparison> {
  const {
    methods,
    settings = {},
    onProgress,
    signal,
    ...scheme
  } = checkKeys('compareMethods', options, [...SCHEME_KEYS, ...PROGRESS_KEYS, 'methods', 'settings']);
  const answers = readAnswers(samples as ClassSamples, scheme.test as ClassSamples, scheme);
  const names = estimatorNames();
  checkKeys('settings', settings, names);
  const applies = (name: EstimatorName): boolean => {
    const method = findEstimator(name)!;
    const own: Record<string, unknown> = { ...settings[name] };
    return (!method.needs || own[method.needs] !== undefined) && !objection(method, answers);
  };
  const entries = methods ?? names.filter(applies);
  if (!Array.isArray(entries) || entries.length === 0)
    throw invalidOption('methods', 'an array of at least one', entries);
  const choices = entries.map((entry: unknown) => {
    const choice = isObject(entry) ? entry : { method: entry };
    const method = checkChoice('method', choice.method, names);
    return { ...(settings[method] as object), ...choice, method };
  });
  const places = placesOf(samples, answers);
  const { siteOfRow } = places;
  if (!scheme.test) {
    Object.assign(scheme, foldsInTime(places, scheme), { leaveOut: undefined });
    scheme.folds ??= defaultFolds(siteOfRow, scheme.groups);
    assignFolds(siteOfRow, scheme);
  }

  const report = progressReporter({ onProgress, signal }, 100 * choices.length);
  const rankedBy = answers.classes ? 'brier' : 'rmse';
  const { ranking, skipped }: Comparison = { rankedBy, ranking: [], skipped: [] };
  let firstFailure: unknown;
  for (const [entry, choice] of choices.entries()) {
    const step = (done: number, total: number): void => report(100 * entry + Math.floor((99 * done) / total));
    try {
      const result = yield* validation(samples, { ...choice, ...scheme, onProgress: step, signal });
      ranking.push({ ...result, entry, wild: isWild(choice, samples, answers, scheme.seed), withinNoise: true });
    } catch (error) {
      if (!(error instanceof AquifoldError) || !FAILURES_OF_A_METHOD.includes(error.code)) throw error;
      firstFailure ??= error;
      skipped.push({ method: choice.method, reason: error.message });
    }
    report(100 * (entry + 1));
  }
  if (ranking.length === 0) throw firstFailure;
  rank(ranking, rankedBy, answers);
  const [first] = ranking.filter(({ wild, withinNoise }) => withinNoise && !wild).sort((a, b) => a.entry - b.entry);
  return { rankedBy, ranking, recommended: first?.method, skipped };
}
