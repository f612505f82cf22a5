import { Observations } from '../kriging/observations';
import { dot } from '../linalg/vectors';
import { Random } from '../math/random';
import { interpolate, sortedOrder } from '../math/sort';
import { Doubles, gather, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Metric } from '../space/metric';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';
import { cellWeights } from './cells';
import { Distribution } from './distribution';
import { GaussianSweep } from './gaussian-sweep';
import { Gibbs } from './gibbs';
import * as intervals from './intervals';
import { moveMarkers, placeMarkers, quantileOfSorted } from './quantile-markers';
import { SpectralField } from './spectral';
import { Sweep } from './sweep';
import { Walk } from './walk';

export function declusterByCells(points: Points, sizes: Doubles, origins: i32): Doubles {
  return cellWeights(points, sizes, origins);
}

export function weightedMean(values: Doubles, weights: Doubles, count: i32): f64 {
  let sum = 0.0,
    total = 0.0;
  for (let i = 0; i < count; i++) {
    sum += weights[i] * (values[i] - values[0]);
    total += weights[i];
  }
  return values[0] + sum / total;
}

export function createDistribution(values: Doubles, weights: Doubles, count: i32, least: f64, most: f64): Distribution {
  return new Distribution(values, weights, count, least, most);
}

/** Turns a field with mean zero into values, in place. `distribution` is null unless the field is of normal scores. */
export function fieldToValues(
  field: Doubles,
  count: i32,
  mean: f64,
  log: bool,
  distribution: Distribution,
  least: f64,
  most: f64,
): void {
  for (let i = 0; i < count; i++) {
    if (changetype<usize>(distribution) != 0) field[i] = distribution.valueOf(field[i]);
    else field[i] = max(least, min(log ? Math.exp(mean + field[i]) : mean + field[i], most));
  }
}

/** The inverse of `fieldToValues`. */
export function valuesToField(values: Doubles, count: i32, mean: f64, log: bool, distribution: Distribution): void {
  for (let i = 0; i < count; i++) {
    if (changetype<usize>(distribution) != 0) values[i] = distribution.scoreOf(values[i]);
    else values[i] = (log ? Math.log(values[i]) : values[i]) - mean;
  }
}

/** Adds normal errors with these variances. */
export function addErrors(field: Doubles, variances: Doubles, count: i32, seed: f64, stream: f64): void {
  const random = new Random(seed, <i64>stream);
  for (let i = 0; i < count; i++) field[i] += sqrt(variances[i]) * random.normal();
}

/** Writes the observations' drift at the points, with the coefficients that `Gibbs` draws. */
export function driftAtPoints(
  observations: Observations,
  coefficients: Doubles,
  points: Points,
  covariates: Doubles,
  drifts: Doubles,
): void {
  for (let i = 0; i < points.count; i++) {
    const terms = observations.driftAt(points.x[i], points.y[i], points.z[i], covariates.from(i), points.count, 0);
    drifts[i] = dot(terms, coefficients, observations.driftCount);
  }
}

export function createGibbs(
  observations: Observations,
  covariance: Covariance,
  anisotropy: Doubles,
  lower: Doubles,
  upper: Doubles,
): Gibbs {
  return new Gibbs(observations, covariance, Metric.from(anisotropy), lower, upper);
}

export function startOfGibbs(gibbs: Gibbs): Doubles {
  return gibbs.start;
}

export function runGibbs(gibbs: Gibbs, state: Doubles, seed: f64, stream: f64, sweeps: i32, mean: Doubles): void {
  gibbs.run(state, new Random(seed, <i64>stream), sweeps, mean);
}

export function bracketTies(values: Doubles, weights: Doubles, count: i32, lower: Doubles, upper: Doubles): void {
  intervals.bracketTies(values, weights, count, lower, upper);
}

export function spreadBelowLimits(values: Doubles, censored: Integers, count: i32, least: f64): void {
  intervals.spreadBelowLimits(values, censored, count, least);
}

export function smoothByLevel(
  heights: Doubles,
  values: Doubles,
  weights: Doubles,
  count: i32,
  levels: Doubles,
  levelCount: i32,
  bandwidth: f64,
  prior: f64,
): void {
  intervals.smoothByLevel(
    heights,
    values,
    weights,
    count,
    levels,
    levelCount,
    bandwidth,
    weightedMean(values, weights, count),
    prior,
  );
}

export function thresholdsAt(
  heights: Doubles,
  count: i32,
  levels: Doubles,
  part: Doubles,
  whole: Doubles,
  levelCount: i32,
): void {
  intervals.thresholdsAt(heights, count, levels, part, whole, levelCount);
}

export function gaussianSemivariances(
  semivariances: Doubles,
  count: i32,
  lower: Doubles,
  upper: Doubles,
  places: i32,
  own: f64,
  group: f64,
): void {
  intervals.gaussianSemivariances(semivariances, count, lower, upper, places, own, group);
}

/** The first `sampleCount` places are samples. */
/** `errors`, the variances of measurement at all the places, may be null. */
export function createWalk(
  places: Points,
  errors: Doubles,
  sampleCount: i32,
  anisotropy: Doubles,
  count: i32,
  radius: f64,
  perOctant: i32,
  seed: f64,
  stream: i32,
): Walk {
  const walk = new Walk(
    places,
    sampleCount,
    Metric.from(anisotropy),
    count,
    radius,
    perOctant,
    new Random(seed, stream),
  );
  walk.errors = errors;
  return walk;
}

export function createGaussianSweep(
  walk: Walk,
  samples: Doubles,
  seed: f64,
  first: i32,
  count: i32,
  covariance: Covariance,
): Sweep {
  return new GaussianSweep(walk, samples, seed, first, count, covariance);
}

/** Returns how many systems have needed a nugget so far. */
export function advanceSweep(sweep: Sweep, end: i32): i32 {
  sweep.advance(end);
  return sweep.walk.stabilized;
}

export function readSweep(sweep: Sweep, realization: i32): Doubles {
  return sweep.read(realization);
}

export function spectralField(covariance: Covariance, waves: i32, seed: f64, stream: i32, points: Points): Doubles {
  const field = new SpectralField(covariance, waves, new Random(seed, stream));
  const values = Doubles.uninitialized(points.count);
  for (let i = 0; i < points.count; i++) values[i] = field.at(points.x[i], points.y[i], points.z[i]);
  return values;
}

/**
 * Takes realization number `seen` (from 0) into running summaries. Each target has a row of `width`: its mean and
 * sum of squares, then a count for each of the `limits` that it may exceed, or without limits for each class.
 */
export function tallyRealization(
  rows: Doubles,
  width: i32,
  values: Doubles,
  count: i32,
  seen: f64,
  limits: Doubles,
): void {
  for (let i = 0; i < count; i++) {
    const row = rows.from(i * width);
    const value = values[i];
    const change = value - row[0];
    row[0] += change / (seen + 1);
    row[1] += change * (value - row[0]);
    for (let k = 2; k < width; k++) row[k] += f64(limits.given ? value > limits[k - 2] : value == k - 2);
  }
}

/** One column of the rows, divided. NaN where the first column is. */
export function tallyColumn(rows: Doubles, width: i32, count: i32, column: i32, divisor: f64): Doubles {
  const values = Doubles.uninitialized(count);
  for (let i = 0; i < count; i++) values[i] = isNaN(rows[i * width]) ? NaN : rows[i * width + column] / divisor;
  return values;
}

/**
 * From `held` realizations, one after another. With `wantsMarkers` each target's row gets the markers' heights and
 * ranks; otherwise the quantiles.
 */
export function sortRealizations(
  realizations: Doubles,
  held: i32,
  count: i32,
  probabilities: Doubles,
  size: i32,
  wantsMarkers: bool,
): Doubles {
  const rows = Doubles.uninitialized(2 * size * count);
  const values = Doubles.uninitialized(held);
  for (let i = 0; i < count; i++) {
    const mark = arenaMark();
    for (let k = 0; k < held; k++) values[k] = realizations[k * count + i];
    const sorted = gather(values, sortedOrder(values, held), held);
    const row = rows.from(2 * size * i);
    if (wantsMarkers) placeMarkers(sorted, held, probabilities, size, row, row.from(size));
    else for (let m = 0; m < size; m++) rows[m * count + i] = quantileOfSorted(sorted, held, probabilities[m]);
    arenaRelease(mark);
  }
  return rows;
}

export function followQuantiles(rows: Doubles, values: Doubles, count: i32, probabilities: Doubles, size: i32): void {
  for (let i = 0; i < count; i++)
    moveMarkers(values[i], probabilities, size, rows.from(2 * size * i), rows.from(2 * size * i + size));
}

export function readMarkers(rows: Doubles, count: i32, size: i32, probability: f64): Doubles {
  const values = Doubles.uninitialized(count);
  for (let i = 0; i < count; i++) {
    const ranks = rows.from(2 * size * i + size);
    values[i] = interpolate(ranks, rows.from(2 * size * i), size, probability * ranks[size - 1]);
  }
  return values;
}
