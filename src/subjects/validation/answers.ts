// The values that a validation tries to find, and the predictions that it gathers for them from fold after fold.
import { summarize } from '../../../bindings/math.js';
import {
  classProbabilities,
  scoreClasses,
  scoreEstimates,
  type ClassScores,
  type Scores,
  rankedProbabilityScores,
} from '../../../bindings/validation.js';
import { invalidOption } from '../../core/checks.js';
import {
  chooseThresholds,
  cutIntoClasses,
  hasText,
  nameClasses,
  namesOfCuts,
  readClasses,
  sortClasses,
  type ClassSamples,
  type CutOptions,
} from '../../core/classes.js';
import { checkLength, readColumn, pick } from '../../core/columns.js';
import { AquifoldError, counted, describe, withCommas } from '../../core/errors.js';
import type { AnyPrediction } from '../../core/method.js';
import { checkIsSamples } from '../../core/check-is-samples.js';

/** Samples × classes: 400 MB. */
const MAX_PROBABILITIES = 50_000_000;

export interface AnswerOptions extends CutOptions {
  /** All the text classes in their natural order, such as ['clay', 'silt', 'sand'], for `classDistance`. */
  order?: readonly string[];
}

export interface Answers {
  /** For each row of the samples: its number, or its class's position. */
  readonly known: Float64Array;
  /** Likewise for the rows that are scored: those of the test set, or again the samples. */
  readonly observed: Float64Array;
  /** For each scored row: the limit of a non-detect, below which every estimate is right; else −Infinity. */
  readonly floors: Float64Array;
  readonly text: boolean;
  readonly thresholds?: number[];
  readonly classes?: readonly string[];
}

function orderedClasses(found: readonly string[], order: unknown = found): readonly string[] {
  if (!Array.isArray(order) || order.some((name) => typeof name !== 'string') || new Set(order).size < order.length)
    throw invalidOption('order', 'an array of different names', order);
  const absent = found.find((name) => !order.includes(name));
  if (absent === undefined) return order;
  throw new AquifoldError('invalid-option', `order must name every class, but lacks ${describe(absent)}.`);
}

export function readAnswers(samples: ClassSamples, test: ClassSamples | undefined, options: AnswerOptions): Answers {
  checkIsSamples(samples);
  const sources = Object.entries({ samples, ...(test !== undefined && { test }) }).map(([name, data]) => {
    const label = `${name}.values`;
    return [label, checkLength(label, data?.values, checkLength(`${name}.x`, data?.x).length)] as const;
  });
  const text = hasText(...sources[0]);
  if (text ? (options.thresholds ?? options.thresholdQuantiles) : options.order) {
    const problem = text
      ? 'thresholds and thresholdQuantiles cut numbers, but the values are text'
      : 'order is for text, but the values are numbers';
    throw new AquifoldError('invalid-option', `${problem}.`);
  }
  const names = text ? sources.flatMap((source) => readClasses(...source).classes) : [];
  const named = text ? orderedClasses(sortClasses('samples.values', names), options.order) : undefined;
  const [known, observed = known] = sources.map((source) =>
    named ? readClasses(...source, named).codes : readColumn(...source),
  );
  const thresholds = chooseThresholds(known, options);
  const classes = thresholds ? namesOfCuts(thresholds) : named;
  if (classes && classes.length * observed.length > MAX_PROBABILITIES) {
    throw new AquifoldError(
      'too-large',
      `${counted(observed.length, 'sample')} × ${counted(classes.length, 'class', 'classes')} is past the limit of ${withCommas(MAX_PROBABILITIES)}. Use fewer of either.`,
    );
  }
  const { belowLimit } = test ?? samples;
  const floors = observed.map((value, row) => (belowLimit?.[row] ? value : -Infinity));
  return { known, observed, floors, text, thresholds, classes };
}

export interface Predicted {
  estimate?: Float64Array;
  variance?: Float64Array;
  class?: (string | null)[];
  sureness?: Float64Array;
  probabilities?: Float64Array[];
}

/** From the chances of exceeding rising thresholds to those of the classes between them. */
function sharesBetween(exceedance: readonly Float64Array[]): Float64Array[] {
  const edges = [exceedance[0].map((chance) => 1 + 0 * chance), ...exceedance];
  return edges.map((edge, k) => edge.map((chance, row) => chance - (edges[k + 1]?.[row] ?? 0)));
}

/** Predictions for all the scored rows, NaN until a fold has supplied them. */
export class Gathered {
  private readonly answers: Answers;
  private readonly columns: Partial<
    Record<'estimate' | 'variance' | 'sureness' | 'lower' | 'upper' | 'crps' | 'codes', Float64Array>
  > = {};
  private probabilities?: Float64Array[];
  /** Of each threshold, from a method of numbers that knows its own distribution. */
  private exceedance?: Float64Array[];

  constructor(answers: Answers) {
    this.answers = answers;
  }

  /** Copies a prediction to its rows. `sourceOf` gives the place in the prediction of each. */
  add(part: AnyPrediction, rows: Int32Array, sourceOf = (index: number): number => index): void {
    const { observed, classes } = this.answers;
    const blank = (): Float64Array => new Float64Array(observed.length).fill(NaN);
    const copy = (to: Float64Array, from: Float64Array): void =>
      rows.forEach((row, index) => (to[row] = from[sourceOf(index)]));
    const [lower, upper] = [part.quantiles?.[0], part.quantiles?.at(-1)];
    const codes = classes && part.class && readClasses('class', part.class, classes).codes;
    const found = {
      estimate: part.estimate,
      variance: part.variance,
      lower,
      upper,
      codes,
      sureness: codes && part.sureness,
    };
    for (const [name, column] of Object.entries(found))
      if (column) copy((this.columns[name as 'codes'] ??= blank()), column);
    if (part.estimate) {
      const atRows = (column: Float64Array): Float64Array =>
        Float64Array.from(rows, (_, index) => column[sourceOf(index)]);
      const scores = rankedProbabilityScores(pick(observed, rows), pick(this.answers.floors, rows), {
        estimate: atRows(part.estimate),
        variance: part.variance && atRows(part.variance),
        quantiles: part.quantiles?.map(atRows),
      });
      rows.forEach((row, index) => ((this.columns.crps ??= blank())[row] = scores[index]));
    }
    part.exceedance?.forEach((column, k) => copy(((this.exceedance ??= [])[k] ??= blank()), column));
    if (!codes) return;
    // A fold's model knows nothing of a class that only the rows left out have.
    const never = codes.map((code) => 0 * code);
    this.probabilities ??= classes.map(blank);
    classes.forEach((name, k) =>
      copy(this.probabilities![k], part.probabilities![part.classes!.indexOf(name)] ?? never),
    );
  }

  has(row: number): boolean {
    return !Number.isNaN((this.columns.estimate ?? this.columns.codes)?.[row] ?? NaN);
  }

  /** Methods of numbers get classes by cutting their estimates, as Rizzo and Dougherty do with kriging. */
  score(): Partial<Scores & ClassScores & { classes: readonly string[] }> & Predicted {
    const { observed, floors, thresholds, classes } = this.answers;
    const { estimate, variance, lower, upper, crps, sureness } = this.columns;
    const floored = (column: Float64Array): Float64Array => column.map((value, row) => Math.max(value, floors[row]));
    const ofNumbers = estimate && {
      ...scoreEstimates(observed, floored(estimate), variance, lower && [lower, floored(upper!)]),
      crps: summarize(crps!.filter((score) => !Number.isNaN(score))).mean,
      estimate,
      ...(variance && { variance }),
    };
    if (!classes) return { ...ofNumbers };
    const codes = this.columns.codes ?? cutIntoClasses(estimate!, thresholds!);
    const probabilities =
      this.probabilities ??
      (this.exceedance ? sharesBetween(this.exceedance) : classProbabilities(estimate!, variance, thresholds!));
    const scores = scoreClasses(
      thresholds ? cutIntoClasses(observed, thresholds) : observed,
      codes,
      probabilities,
      classes,
    );
    return {
      ...scores,
      ...ofNumbers,
      classes,
      class: nameClasses(codes, classes),
      ...(sureness && { sureness }),
      probabilities,
    };
  }
}
