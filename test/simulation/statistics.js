// Plain statistics of realizations, independent of the binary.
import { expect } from 'vitest';

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function variance(values) {
  const center = mean(values);
  return values.reduce((sum, value) => sum + (value - center) ** 2, 0) / (values.length - 1);
}

/** Half the mean squared difference between cells this many apart along an axis. */
export function gridSemivariance(field, count, axis, cells) {
  const stride = count.slice(0, axis).reduce((a, b) => a * b, 1);
  let [sum, pairs] = [0, 0];
  for (let i = 0; i < field.length; i++) {
    if ((Math.floor(i / stride) % count[axis]) + cells >= count[axis]) continue;
    sum += (field[i] - field[i + cells * stride]) ** 2;
    pairs++;
  }
  return sum / pairs / 2;
}

/** Realizations are independent, so the mean of a statistic lies within four of its standard errors of the truth. */
export function expectMean(statistics, truth, label, truthError = 0) {
  const error = Math.sqrt(variance(statistics) / statistics.length + truthError ** 2);
  expect(Math.abs(mean(statistics) - truth) / error, label).toBeLessThan(4);
}

export const unitGrid = (...count) => ({ first: count.map(() => 0), step: count.map(() => 1), count });
export const DIRECTIONS = [{ azimuth: 90 }, { azimuth: 0 }, { azimuth: 0, dip: 90 }];

/** Each mean and variance of the ensemble is within sampling error of the kriged one. */
export function expectKriged(simulation, { estimate, variance: kriged }) {
  const { length } = simulation;
  const summary = simulation.summarize();
  const misses = summary.mean.map((value, i) => (value - estimate[i]) / Math.sqrt(kriged[i] / length));
  const ratios = summary.variance.map((value, i) => (value / kriged[i] - 1) / Math.sqrt(2 / length));
  // Both are about standard normal: of some hundreds, none is past 4.5, and their mean square is near 1.
  for (const scores of [misses, ratios]) {
    expect(Math.max(...scores.map(Math.abs))).toBeLessThan(4.5);
    expect(mean(scores.map((score) => score * score))).toBeLessThan(1.5);
  }
}

/** Two sets of draws have the same mean, within their sampling errors. */
export const expectSameMean = (draws, others, label) =>
  expectMean(draws, mean(others), label, Math.sqrt(variance(others) / others.length));
