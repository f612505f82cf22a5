import { PanelRows } from '../linalg/panels';
import { Regression } from '../linalg/regression';
import { Doubles, Integers } from '../memory/arrays';
import { Metric } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';
import { SeriesSearch } from '../spacetime/series-search';
import { Covariance } from '../variogram/covariance';
import { GlobalKriging } from './global-kriging';
import { Kriging, KrigingTile } from './kriging';
import { LocalKriging } from './local-kriging';
import { Observations } from './observations';
import { exceedanceOf, NormalScores, quantilesOf, Transform, transformBack } from './transforms';

export function createObservations(
  points: Points,
  values: Doubles,
  errors: Doubles,
  covariates: Doubles,
  covariateCount: i32,
  knownMean: f64,
  degree: i32,
  dimensions: i32,
): Observations {
  return new Observations(points, values, errors, covariates, covariateCount, knownMean, degree, dimensions);
}

/** The values less their ordinary least-squares drift. False if the samples do not determine the drift. */
export function driftResiduals(observations: Observations, residuals: Doubles): bool {
  const count = observations.points.count;
  const rows = new PanelRows(observations.driftCount + 1, count);
  observations.fillRows(rows, Integers.sequence(count), count, 0);
  const determined = new Regression(observations.driftCount).fit(rows);
  rows.getRow(observations.driftCount, residuals, count);
  return determined;
}

export function createNormalScores(values: Doubles, weights: Doubles, count: i32): NormalScores {
  return new NormalScores(values, weights, count);
}

/** In place. */
export function transformValues(transform: i32, table: NormalScores, values: Doubles, count: i32): void {
  for (let i = 0; i < count; i++)
    values[i] = transform == Transform.Log ? Math.log(values[i]) : table.scoreOf(values[i]);
}

export function createSeriesSearch(points: Points, anisotropy: Doubles, count: i32, radius: f64): NeighborSearch {
  return new SeriesSearch(points, Metric.from(anisotropy), count, radius);
}

/** `block` and `search` may be null. Without a search, `solveGlobalKriging` must follow. */
export function createKriging(
  observations: Observations,
  covariance: Covariance,
  block: Points,
  search: NeighborSearch,
  minNeighbors: i32,
): Kriging {
  if (changetype<usize>(search) == 0) return new GlobalKriging(observations, covariance, block);
  return new LocalKriging(observations, covariance, block, search, minNeighbors);
}

/** Returns the variance that was added like a nugget, to make the system stable. */
export function solveGlobalKriging(kriging: Kriging): f64 {
  while (!changetype<GlobalKriging>(kriging).solve());
  return kriging.system.addedNugget;
}

/** `results` takes three columns (estimates, variances, scratch), and one more for each probability and limit. */
export function predictByKriging(
  kriging: Kriging,
  targets: Points,
  covariates: Doubles,
  firstLeftOut: i32,
  wantsVariance: bool,
  results: Doubles,
  remarks: Integers,
): void {
  kriging.predict(new KrigingTile(targets, covariates, firstLeftOut, wantsVariance, results, remarks));
}

/** Completes the `results` of `predictByKriging`: adds any `errors`, the quantiles and the chances of exceeding, and undoes the transform. */
export function finishKriging(
  transform: i32,
  table: NormalScores,
  results: Doubles,
  count: i32,
  errors: Doubles,
  probabilities: Doubles,
  probabilityCount: i32,
  limits: Doubles,
  limitCount: i32,
): void {
  const variances = results.from(count);
  if (errors.given) for (let i = 0; i < count; i++) variances[i] += errors[i];
  for (let k = 0; k < probabilityCount; k++)
    quantilesOf(transform, table, results, variances, count, probabilities[k], results.from((3 + k) * count));
  for (let k = 0; k < limitCount; k++)
    exceedanceOf(
      transform,
      table,
      results,
      variances,
      count,
      limits[k],
      results.from((3 + probabilityCount + k) * count),
    );
  transformBack(transform, table, results, variances, results.from(2 * count), count);
}
