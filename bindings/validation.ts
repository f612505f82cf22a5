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
  /** The share of observed values inside their 90% interval. */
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
    return { count, rmse, relativeRmse, mae, bias, ...(variance && { varianceRatio }), ...(interval && { coverage }) };
  });
}
