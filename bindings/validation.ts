import { withArena } from './arena.js';

export interface Scores {
  /** How many samples had an estimate to score. */
  count: number;
  rmse: number;
  /** The RMSE of error ÷ observed value. NaN if an observed value is zero. */
  relativeRmse: number;
  mae: number;
  /** The mean of estimate − observed value. */
  bias: number;
  /** The mean of squared error ÷ variance: near 1 when variances are honest. */
  varianceRatio?: number;
  /** The share of observed values inside their 90% interval: the method's own, or else a normal one. */
  coverage?: number;
  /**
   * The continuous ranked probability score, which judges the whole distribution, in the values' units. Lower is better.
   * Without a variance it is the mean absolute error.
   */
  crps: number;
}

export function scoreEstimates(
  observed: Float64Array,
  estimate: Float64Array,
  variance?: Float64Array,
  interval?: readonly Float64Array[],
): Omit<Scores, 'crps'> {
  return withArena((arena) => {
    const [a, b, c, d, e] = [observed, estimate, variance, interval?.[0], interval?.[1]].map((column) =>
      arena.putDoubles(column),
    );
    const scores = arena.getDoubles(arena.core.scoreEstimates(a, b, c, d, e, observed.length), 7);
    const [count, rmse, relativeRmse, mae, bias, varianceRatio, coverage] = scores;
    return {
      count,
      rmse,
      relativeRmse,
      mae,
      bias,
      ...(variance && { varianceRatio }),
      ...((interval ?? variance) && { coverage }),
    };
  });
}

/** The probabilities of the quantiles by which a distribution is scored: 0.05, 0.1 and so on to 0.95. */
export const SCORED_LEVELS = /* @__PURE__ */ Array.from({ length: 19 }, (_, k) => (k + 1) / 20);

/** For each row. Any `quantiles` are those at SCORED_LEVELS. */
export function rankedProbabilityScores(
  observed: Float64Array,
  floors: Float64Array,
  { estimate, variance, quantiles }: { estimate?: Float64Array; variance?: Float64Array; quantiles?: Float64Array[] },
): Float64Array {
  return withArena((arena) => {
    const [a, b, c, d] = [observed, floors, estimate, variance].map((column) => arena.putDoubles(column));
    const own = quantiles ? arena.putColumns(quantiles) : arena.putDoubles(undefined);
    const levels = [arena.putDoubles(SCORED_LEVELS), SCORED_LEVELS.length] as const;
    return arena.getDoubles(
      arena.core.rankedProbabilityScores(a, b, c, d, own, observed.length, ...levels),
      observed.length,
    );
  });
}

/** By how many standard errors the first is worse. Each is a column of estimates, or for classes one for each. */
export function excessLoss(
  observed: Float64Array,
  first: readonly Float64Array[],
  second: readonly Float64Array[],
  classCount: number,
): number {
  return withArena((arena) =>
    arena.core.excessLoss(
      arena.putDoubles(observed),
      arena.putColumns(first),
      arena.putColumns(second),
      classCount,
      observed.length,
    ),
  );
}

export interface ClassScores {
  /** How many samples had a class to score. */
  count: number;
  /** The share of samples whose most likely class is right. */
  accuracy: number;
  /** The mean over samples of the squared errors of all classes' probabilities: 0 is perfect, 2 the worst. */
  brier: number;
  /** The Brier score of always giving the observed proportions. A useful method is below it. */
  baselineBrier: number;
  /** Rizzo and Dougherty's D: the sum of how many classes each prediction is off. It needs the classes in order. */
  classDistance: number;
  /** How many of the scored samples are, and are predicted to be, in each class. */
  proportions: { class: string; observed: number; predicted: number }[];
}

/** Classes are positions in `classes`, or NaN. */
export function scoreClasses(
  observed: Float64Array,
  predicted: Float64Array,
  probabilities: readonly Float64Array[],
  classes: readonly string[],
): ClassScores {
  return withArena((arena) => {
    const { length } = classes;
    const columns = [arena.putDoubles(observed), arena.putDoubles(predicted), arena.putColumns(probabilities)] as const;
    const scores = arena.getDoubles(arena.core.scoreClasses(...columns, length, observed.length), 5 + 2 * length);
    const [count, accuracy, brier, baselineBrier, classDistance] = scores;
    const proportions = classes.map((name, k) => ({
      class: name,
      observed: scores[5 + k],
      predicted: scores[5 + length + k],
    }));
    return { count, accuracy, brier, baselineBrier, classDistance, proportions };
  });
}

export function classProbabilities(
  estimate: Float64Array,
  variance: Float64Array | undefined,
  thresholds: readonly number[],
): Float64Array[] {
  return withArena((arena) => {
    const [a, b, cuts] = [estimate, variance, thresholds].map((column) => arena.putDoubles(column));
    const { length } = estimate;
    return arena.getColumns(
      arena.core.classProbabilities(a, b, length, cuts, thresholds.length),
      thresholds.length + 1,
      length,
    );
  });
}
