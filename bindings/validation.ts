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
}

export function scoreEstimates(
  observed: Float64Array,
  estimate: Float64Array,
  variance?: Float64Array,
  interval?: readonly Float64Array[],
): Scores {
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
