import { checkChoice, checkKeys, invalidOption, isObject } from '../../core/checks.js';
import type { ClassSamples } from '../../core/classes.js';
import { AquifoldError } from '../../core/errors.js';
import { PROGRESS_KEYS, progressReporter } from '../../core/progress.js';
import { runSteps, type Steps } from '../../core/steps.js';
import type { NeuralSamples } from '../counterprop/inputs.js';
import {
  estimatorNames,
  findEstimator,
  type EstimatorName,
  type MethodChoice,
  type OptionsByName,
} from '../estimators.js';
import { readAnswers } from './answers.js';
import { objection, placesOf, validation, type AnyValidation, type Scheme } from './cross-validate.js';
import { assignFolds, defaultFolds } from './folds.js';

export interface ComparisonOptions extends Scheme {
  /** Names, or names with their own options. Default: every method that applies, with its defaults. */
  methods?: readonly (EstimatorName | MethodChoice)[];
  /** Options by the name of the method that they are for. */
  settings?: { readonly [Key in EstimatorName]?: OptionsByName[Key] };
}

export interface Comparison {
  /** The score that orders the ranking: the Brier score if there are classes. */
  rankedBy: 'rmse' | 'brier';
  /** Best first. `entry` is the position in the list of methods. */
  ranking: (AnyValidation & { entry: number })[];
  /** Methods that could not be fitted to these samples. */
  skipped: { method: string; reason: string }[];
}

const SCHEME_KEYS = ['folds', 'groups', 'seed', 'retune', 'test', 'thresholds', 'thresholdQuantiles', 'order'];
/** Errors that say that one method cannot cope, rather than that the request is wrong. */
const FAILURES_OF_A_METHOD = ['too-few-samples', 'too-large', 'singular', 'no-convergence', 'invalid-data'];

/** Validates several methods on the same folds or test set, and ranks them. */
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
  const { siteOfRow } = placesOf(samples, answers);
  if (!scheme.test) {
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
      ranking.push({ ...(yield* validation(samples, { ...choice, ...scheme, onProgress: step, signal })), entry });
    } catch (error) {
      if (!(error instanceof AquifoldError) || !FAILURES_OF_A_METHOD.includes(error.code)) throw error;
      firstFailure ??= error;
      skipped.push({ method: choice.method, reason: error.message });
    }
    report(100 * (entry + 1));
  }
  if (ranking.length === 0) throw firstFailure;
  return { rankedBy, ranking: ranking.sort((a, b) => a[rankedBy]! - b[rankedBy]! || a.entry - b.entry), skipped };
}
