import { sureness } from '../math/entropy';
import { Random } from '../math/random';
import { Doubles } from '../memory/arrays';
import { Sweep } from '../simulation/sweep';
import { Walk } from '../simulation/walk';
import { Covariance } from '../variogram/covariance';
import { ClassDistributions } from './classes';
import { IndicatorSweep } from './indicator-sweep';
import { closeShares, correctOrder } from './probabilities';

function readRow(columns: Doubles, count: i32, target: i32, row: Doubles, width: i32): void {
  for (let k = 0; k < width; k++) row[k] = columns[k * count + target];
}

/**
 * Corrects order relations in `width` columns, which then sum to `total`, and returns each target's largest change. With
 * `ordered` they come as cumulative probabilities, and the last column is only written.
 */
export function correctColumns(columns: Doubles, width: i32, count: i32, ordered: bool, total: f64): Doubles {
  const changes = Doubles.uninitialized(count);
  const row = Doubles.uninitialized(2 * width);
  for (let i = 0; i < count; i++) {
    readRow(columns, count, i, row, width);
    changes[i] = ordered ? correctOrder(row, width, row.from(width)) : closeShares(row, width, total);
    for (let k = 0; k < width; k++) columns[k * count + i] = isNaN(changes[i]) ? NaN : row[k];
  }
  return changes;
}

/** From class probabilities, makes three columns: the most likely class (the first in a tie), its probability, and sureness. */
export function likeliestClasses(columns: Doubles, width: i32, count: i32): Doubles {
  const results = Doubles.uninitialized(3 * count).fill(NaN, 3 * count);
  const row = Doubles.uninitialized(width);
  for (let i = 0; i < count; i++) {
    readRow(columns, count, i, row, width);
    if (isNaN(row[0])) continue;
    let best = 0;
    for (let k = 1; k < width; k++) if (row[k] > row[best]) best = k;
    results[i] = best;
    results[count + i] = row[best];
    results[2 * count + i] = sureness(row, width, width);
  }
  return results;
}

export function createClassDistributions(
  values: Doubles,
  codes: Doubles,
  weights: Doubles,
  sampleCount: i32,
  edges: Doubles,
  count: i32,
): ClassDistributions {
  return new ClassDistributions(values, codes, weights, sampleCount, edges, count);
}

/** From class probabilities, makes columns of the E-type mean, the variance, and each of `asked`: quantiles, then exceedances. */
export function describeClasses(
  classes: ClassDistributions,
  columns: Doubles,
  count: i32,
  asked: Doubles,
  quantileCount: i32,
  askedCount: i32,
): Doubles {
  const results = Doubles.uninitialized((2 + askedCount) * count);
  const row = Doubles.uninitialized(classes.count);
  for (let i = 0; i < count; i++) {
    readRow(columns, count, i, row, classes.count);
    results[i] = classes.mean(row);
    results[count + i] = classes.variance(row, results[i]);
    for (let k = 0; k < askedCount; k++)
      results[(2 + k) * count + i] =
        k < quantileCount ? classes.quantile(row, asked[k]) : classes.exceedance(row, asked[k]);
  }
  return results;
}

/** Replaces each class's number by a value drawn from that class. */
export function drawWithinClasses(
  classes: ClassDistributions,
  field: Doubles,
  count: i32,
  seed: f64,
  stream: f64,
): void {
  const random = new Random(seed, <i64>stream);
  for (let i = 0; i < count; i++) field[i] = classes.within(<i32>field[i], random.uniform());
}

/** `setIndicatorCovariance` must follow for each indicator. */
export function createIndicatorSweep(
  walk: Walk,
  codes: Doubles,
  seed: f64,
  first: i32,
  count: i32,
  means: Doubles,
  classCount: i32,
  ordered: bool,
): Sweep {
  return new IndicatorSweep(walk, codes, seed, first, count, means, classCount, ordered);
}

export function setIndicatorCovariance(sweep: Sweep, indicator: i32, covariance: Covariance): void {
  changetype<IndicatorSweep>(sweep).covariances[indicator] = covariance;
}
