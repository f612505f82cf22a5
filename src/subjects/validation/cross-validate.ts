import { type ClassScores, type Scores, SCORED_LEVELS } from '../../../bindings/validation.js';
import { checkBoolean, checkChoice, invalidOption, isObject } from '../../core/checks.js';
import type { ClassSamples } from '../../core/classes.js';
import { rowsWhere } from '../../core/columns.js';
import type { DistributionOptions } from '../../core/distribution-options.js';
import { AquifoldError, counted } from '../../core/errors.js';
import type { AnyDescriptor, AnyEstimator, AnyPrediction } from '../../core/method.js';
import { progressReporter, type ProgressOptions } from '../../core/progress.js';
import { pickSamples, prepareSamples, type Samples } from '../../core/samples.js';
import { inRunsOf, runSteps, type Steps } from '../../core/steps.js';
import { warning, type Warning } from '../../core/warnings.js';
import type { NeuralSamples } from '../counterprop/inputs.js';
import { chooseEstimator, estimatorNames, findEstimator, type MethodChoice } from '../estimators.js';
import { Gathered, readAnswers, type AnswerOptions, type Answers } from './answers.js';
import { assignFolds, defaultFolds } from './folds.js';
import { foldsInTime, type TimeFoldOptions } from './leave-out.js';

/** One prediction gives at most 100 quantiles and limits together. */
const MOST_LIMITS = 80;
/** With more folds than this, each is nearly the whole data set, and tuning in each costs much and changes little. */
const RETUNE_UP_TO_FOLDS = 10;

export interface Scheme extends TimeFoldOptions, AnswerOptions, ProgressOptions {
  /** Whether to tune again (fit the variogram, say) inside each fold. Default: with at most 10 folds. */
  retune?: boolean;
  /** Score on these samples, from one fit to all the others, in place of folds. */
  test?: NeuralSamples;
}

export type CrossValidationOptions = Scheme & MethodChoice;

interface Run {
  method: string;
  /** 0 with a test set. */
  folds: number;
  /** False when the model was tuned once, on all the samples. */
  retuned: boolean;
  warnings: Warning[];
}

/** Of classes. Each array has an element for each row of the samples, or of the test set. */
export interface ClassValidation extends Run, ClassScores {
  classes: readonly string[];
  class: (string | null)[];
  sureness?: Float64Array;
  probabilities: Float64Array[];
}

/** Of numbers, and with `thresholds` or `thresholdQuantiles` of their classes too. */
export interface CrossValidation extends Run, Scores, Partial<Omit<ClassValidation, keyof (Run & Scores)>> {
  /** For each row of the samples, or of the test set: its estimate from the others, or NaN. */
  estimate: Float64Array;
  variance?: Float64Array;
}

export type AnyValidation = Run & Partial<CrossValidation>;

/** Why the method cannot estimate these values, if it cannot. */
export function objection({ takes }: AnyDescriptor, { text, classes }: Answers): string | undefined {
  if (takes === 'numbers' && text) return 'estimates numbers, but the values are text';
  return takes === 'classes' && !classes
    ? 'estimates classes, so numbers need thresholds or thresholdQuantiles'
    : undefined;
}

/** Each row's place among the distinct places with a value (and times, if it has them), or −1. */
export function placesOf(
  samples: NeuralSamples,
  { known }: Answers,
  withCovariates = false,
): ReturnType<typeof prepareSamples> {
  return prepareSamples({ ...samples, values: known } as Samples, {
    ignoreCovariates: !withCovariates,
    censors: true,
    takesTime: true,
  });
}

/** What a method must predict beside its estimate, to be scored. */
function distributionFor({ gives, takes }: AnyDescriptor, { thresholds = [], text }: Answers): DistributionOptions {
  if (text) return {};
  const ownChances =
    takes === 'numbers' && gives.includes('exceedance') && thresholds.length > 0 && thresholds.length <= MOST_LIMITS;
  return {
    ...(gives.includes('quantiles') && { quantiles: SCORED_LEVELS }),
    ...(ownChances && { exceedance: thresholds }),
  };
}

function predictObserved(
  method: AnyDescriptor,
  model: AnyEstimator,
  targets: Samples,
  options: object,
  asked: DistributionOptions & ProgressOptions,
): AnyPrediction {
  return method.predictObserved?.(model, targets, asked, options) ?? model.predict(targets, asked);
}

/** All that a fold depends on, as plain data. */
export interface FoldPlan {
  readonly name: string;
  readonly samples: Samples;
  readonly options: object;
  readonly foldOfRow: Int32Array;
  readonly asked: DistributionOptions;
}

interface Fold {
  readonly left: Int32Array;
  readonly prediction: AnyPrediction;
  readonly warnings: readonly Warning[];
}

export function predictFolds(
  { name, samples, options, foldOfRow, asked }: FoldPlan,
  start: number,
  end: number,
  progress: ProgressOptions,
): Fold[] {
  const method = findEstimator(name)!;
  const report = progressReporter(progress, end - start);
  return Array.from({ length: end - start }, (_, index) => {
    const fold = start + index;
    const kept = rowsWhere(foldOfRow.length, (row) => foldOfRow[row] >= 0 && foldOfRow[row] !== fold);
    const left = rowsWhere(foldOfRow.length, (row) => foldOfRow[row] === fold);
    const model = method.fit(pickSamples(samples, kept), method.pickRows?.(options, kept) ?? options);
    const own = method.pickRows?.(options, left) ?? options;
    const prediction = predictObserved(method, model, pickSamples(samples, left), own, asked);
    report(index + 1);
    return { left, prediction, warnings: model.warnings };
  });
}

function* runFolds(
  gathered: Gathered,
  name: string,
  samples: Samples,
  own: object,
  answers: Answers,
  scheme: Scheme,
): Steps<Omit<Run, 'method'>> {
  const method = findEstimator(name)!;
  const asked = distributionFor(method, answers);
  const places = placesOf(samples, answers);
  const { groups, folds: given, seed, onProgress, signal } = { ...scheme, ...foldsInTime(places, scheme) };
  const shortCut = groups === undefined && (method.takesTime || !places.sites.frame.time) && method.leaveOneOut;
  const foldCount = given ?? (shortCut && !scheme.retune ? undefined : defaultFolds(places.siteOfRow, groups));
  const folds = assignFolds(places.siteOfRow, { folds: foldCount, groups, seed });
  const oneAtATime = foldCount === undefined && groups === undefined;
  const retuned = checkBoolean('retune', scheme.retune ?? (!oneAtATime && folds.count <= RETUNE_UP_TO_FOLDS));

  const model = retuned ? undefined : method.fit(samples, own);
  const warnings = [
    ...(model?.warnings ?? places.warnings.filter(({ code }) => !answers.text || code !== 'duplicates-averaged')),
  ];
  if (model && oneAtATime && shortCut) {
    const { siteOfRow } = method.takesCovariates ? placesOf(samples, answers, true) : places;
    const used = rowsWhere(siteOfRow.length, (row) => siteOfRow[row] >= 0);
    gathered.add(shortCut(model, { ...asked, onProgress, signal }), used, (index) => siteOfRow[used[index]]);
  } else {
    const options = (model && method.holdTuning?.(model, own)) ?? own;
    const plan = { name, samples, options, foldOfRow: folds.foldOfRow, asked };
    const runs = yield* inRunsOf({
      kind: 'folds',
      input: plan,
      count: folds.count,
      progress: { onProgress, signal },
      compute: (...range) => predictFolds(plan, ...range),
    });
    runs.flat().forEach((fold, index) => {
      gathered.add(fold.prediction, fold.left);
      for (const { code, message } of fold.warnings) {
        // Held tuning passes options that the user never gave.
        if (!warnings.some((known) => known.code === code) && !(model && code === 'no-effect'))
          warnings.push(warning(code, `In fold ${index + 1}: ${message}`));
      }
    });
  }
  return { folds: folds.count, retuned, warnings };
}

function runTest(
  gathered: Gathered,
  method: AnyDescriptor,
  samples: Samples,
  own: object,
  answers: Answers,
  scheme: Scheme,
): Omit<Run, 'method'> {
  const { test, folds, groups, leaveOut, retune, onProgress, signal } = scheme;
  if ((folds ?? groups ?? leaveOut ?? retune) !== undefined)
    throw new AquifoldError(
      'invalid-option',
      'A test set is scored once, so it does not go with folds, groups, leaveOut or retune.',
    );
  const model = method.fit(samples, own);
  const prediction = predictObserved(method, model, test as Samples, method.pickRows?.(own, new Int32Array(0)) ?? own, {
    ...distributionFor(method, answers),
    onProgress,
    signal,
  });
  gathered.add(
    prediction,
    rowsWhere(test!.x.length, () => true),
  );
  return { folds: 0, retuned: false, warnings: [...model.warnings] };
}

/**
 * Estimates each sample from the others, or a test set from all, and scores the estimates. Other options go to the method.
 *
 * @example
 * const { rmse, crps, coverage } = crossValidate(samples, { method: 'kriging', transform: 'auto', folds: 5 });
 */
export function crossValidate(samples: Samples, options?: CrossValidationOptions): CrossValidation;
export function crossValidate(
  samples: NeuralSamples & { values: ArrayLike<string | null | undefined> },
  options?: CrossValidationOptions,
): ClassValidation;
export function crossValidate(samples: NeuralSamples, options?: CrossValidationOptions): AnyValidation;
export function crossValidate(samples: NeuralSamples, options: CrossValidationOptions = {}): AnyValidation {
  return runSteps(validation(samples, options), options);
}

/** A method's options, with what it takes from the scheme. */
export function ownOptions(
  method: AnyDescriptor,
  options: object,
  seed: number | undefined,
  { thresholds }: Answers,
): object {
  return { ...options, ...('seed' in method.options() && { seed }), ...(method.takes !== 'numbers' && { thresholds }) };
}

export function* validation(samples: NeuralSamples, options: CrossValidationOptions): Steps<AnyValidation> {
  if (!isObject(options as unknown)) throw invalidOption('The options of crossValidate', 'an object', options);
  const {
    method: chosen,
    folds,
    groups,
    leaveOut,
    seed,
    retune,
    test,
    thresholds,
    thresholdQuantiles,
    order,
    onProgress,
    signal,
    ...rest
  } = options;
  const scheme = { folds, groups, leaveOut, seed, retune, test, onProgress, signal };
  const answers = readAnswers(samples as ClassSamples, test as ClassSamples, { thresholds, thresholdQuantiles, order });
  const name = checkChoice('method', chosen ?? chooseEstimator({ classes: answers.text }).name, estimatorNames());
  const method = findEstimator(name)!;
  const problem = objection(method, answers);
  if (problem) throw new AquifoldError('invalid-option', `The method ${name} ${problem}.`);
  const own = ownOptions(method, rest, seed, answers);

  const gathered = new Gathered(answers);
  const data = samples as Samples;
  const run = test
    ? runTest(gathered, method, data, own, answers, scheme)
    : yield* runFolds(gathered, name, data, own, answers, scheme);
  const { observed } = answers;
  const places = test ? undefined : placesOf(samples, answers).siteOfRow;
  const wanted = rowsWhere(observed.length, (row) => (places ? places[row] >= 0 : !Number.isNaN(observed[row])));
  const unscored = wanted.filter((row) => !gathered.has(row));
  const noun = test ? 'test sample' : 'sample';
  const reason =
    'a coordinate or covariate was missing, or too few neighbors were left. A larger neighborhood may help.';
  if (unscored.length === wanted.length)
    throw new AquifoldError(
      'too-few-samples',
      `No ${noun} got an estimate: ${wanted.length ? reason : 'none has a value.'}`,
    );
  if (unscored.length > 0)
    run.warnings.push(
      warning('not-scored', `The scores leave out ${counted(unscored.length, noun)}: ${reason}`, unscored),
    );
  return { method: name, ...run, ...gathered.score() };
}
