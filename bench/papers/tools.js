// What the experiments share: synthetic sites, plain statistics, and tables.
import { simulate } from '../../dist/index.js';
import { generator } from '../../test/support/random.js';

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const deviation = (values, center = mean(values)) =>
  Math.sqrt(mean(values.map((value) => (value - center) ** 2)));
export const rmse = (found, truth) => Math.sqrt(mean(truth.map((value, i) => (found[i] - value) ** 2)));
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function correlation(a, b) {
  const [meanA, meanB] = [mean(a), mean(b)];
  return mean(a.map((value, i) => (value - meanA) * (b[i] - meanB))) / (deviation(a) * deviation(b));
}

/** "0.123 ± 0.004": the mean and its standard error. */
export function withError(values, digits = 3) {
  return `${mean(values).toFixed(digits)} ± ${(deviation(values) / Math.sqrt(values.length - 1)).toFixed(digits)}`;
}

export const gridOf = (across, up) => ({ first: [0, 0], step: [1, 1], count: [across, up] });

/** A Gaussian field of mean zero. */
export const fieldOf = (grid, variogram, seed) =>
  simulate(null, grid, { method: 'spectral', variogram, seed }).realization(0);

/** So many different cells, among those that pass the test. */
export function drawCells({ count: [across, up] }, count, seed, test = () => true) {
  const { uniform } = generator(seed);
  const cells = Array.from({ length: across * up }, (_, cell) => [cell, uniform()]);
  const allowed = cells.filter(([cell]) => test(cell % across, Math.floor(cell / across)));
  return allowed
    .sort((a, b) => a[1] - b[1])
    .slice(0, count)
    .map(([cell]) => cell);
}

export function samplesAt({ count: [across] }, cells, field) {
  return {
    x: cells.map((cell) => cell % across),
    y: cells.map((cell) => Math.floor(cell / across)),
    values: cells.map((cell) => field[cell]),
  };
}

/** Class numbers, from 1. */
export const quantize = (field, thresholds) =>
  field.map((value) => 1 + thresholds.filter((limit) => limit < value).length);
export const asText = (samples) => ({ ...samples, values: samples.values.map(String) });
export const sharesOf = (codes, count) =>
  Array.from({ length: count }, (_, k) => codes.filter((code) => code === k + 1).length / codes.length);

/** The share of the area that would have to change class for the proportions to agree. */
export function proportionError(codes, truth, count) {
  const wanted = sharesOf(truth, count);
  return sharesOf(codes, count).reduce((sum, share, k) => sum + Math.abs(share - wanted[k]), 0) / 2;
}

/** The margin that spreads random units over the whole grid, as the papers do. */
export function marginOver({ count }, { x, y }) {
  return mean([x, y].map((axis, k) => ((count[k] - 1) / (Math.max(...axis) - Math.min(...axis)) - 1) / 2));
}

/** The semivariance of a whole field at a lag in cells, along both axes. */
export function semivarianceAt({ count: [across] }, field, lag) {
  let [sum, pairs] = [0, 0];
  for (let cell = 0; cell < field.length; cell++) {
    for (const other of [(cell % across) + lag < across ? cell + lag : Infinity, cell + lag * across]) {
      if (other >= field.length) continue;
      sum += (field[cell] - field[other]) ** 2;
      pairs++;
    }
  }
  return sum / (2 * pairs);
}

export function markdown(columns, rows) {
  return [columns, columns.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

export function mapOf(title, grid, values, color, samples) {
  const points = samples ? [{ type: 'points', x: samples.x, y: samples.y, color: '#111', radius: 2 }] : [];
  return { type: 'map', title, color, layers: [{ type: 'raster', grid, values }, ...points] };
}
