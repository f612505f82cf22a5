import { describe, expect, it } from 'vitest';
import { moveMarkers, readMarkers, startMarkers } from '../../bindings/summaries.js';
import { decluster, simulate } from '../../src/index.js';
import { createSummarizer } from '../../src/subjects/simulation/summary.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { generator, scatter } from '../support/random.js';
import { mean, unitGrid, variance } from './statistics.js';

describe('summaries', () => {
  const variogram = 'exponential(sill=1,range=8)';

  it('equal those of the realizations held together', () => {
    const simulation = simulate(null, unitGrid(50, 40), { variogram, realizations: 21, neighbors: 4 });
    const fields = [...simulation];
    const each = (statistic) => fields[0].map((_, i) => statistic(fields.map((field) => field[i])));
    const sorted = (values) => values.sort((a, b) => a - b);
    const summary = simulation.summarize({ quantiles: [0.5, 0.125], exceedance: [0.3], thresholds: [0] });
    expectClose(summary.mean, each(mean), 1e-14);
    expectClose(summary.variance, each(variance), 1e-14);
    expect(summary.quantiles[0]).toEqual(each((values) => sorted(values)[10]));
    expectClose(
      summary.quantiles[1],
      each((values) => mean(sorted(values).slice(2, 4))),
      1e-14,
    );
    expect(summary.exceedance[0]).toEqual(each((values) => mean(values.map((value) => value > 0.3))));
    const low = each((values) => mean(values.map((value) => value <= 0)));
    expect(summary.probabilities[0]).toEqual(low);
    expect(summary.class).toEqual(Array.from(low, (share) => (share > 0.5 ? '<=0' : '>0')));
    expectClose(
      summary.probability,
      low.map((share) => Math.max(share, 1 - share)),
      1e-14,
    );
  });

  it('have the same shape for one realization, and keep gaps', () => {
    const simulation = simulate(null, { x: [1, NaN] }, { variogram });
    const [value] = simulation.realization(0);
    const summary = simulation.summarize({ quantiles: [0.9], exceedance: [-9], thresholds: [9] });
    expect(
      [summary.mean, summary.variance, summary.quantiles[0], summary.exceedance[0]].map((band) => [...band]),
    ).toEqual([value, 0, value, 1].map((first) => [first, NaN]));
    expect(summary.class).toEqual(['<=9', null]);
    expectError(() => simulation.summarizer().result(), 'invalid-data', /nothing to summarize/);
    expectError(() => simulation.summarizer().add([1]), 'invalid-data', /1 element/);
  });

  it('follow quantiles about as well as sorting would', () => {
    const { uniform } = generator(1);
    const draw = () => Float64Array.from({ length: 500 }, () => -Math.log(uniform()));
    const markers = [0, 0.05, 0.1, 0.3, 0.5, 0.7, 0.9, 0.95, 1];
    let rows = startMarkers(Array.from({ length: 18 }, draw), markers);
    for (let seen = 18; seen < 400; seen++) rows = moveMarkers(rows, draw(), markers);
    for (const p of [0.1, 0.5, 0.9]) {
      const errors = readMarkers(rows, 500, [p])[0].map((value) => (value + Math.log(1 - p)) ** 2);
      // The variance of an exponential sample's quantile.
      expect(Math.sqrt(mean(errors) / (p / (1 - p) / 400))).toBeLessThan(1.3);
    }
  });

  it('stop holding realizations when they are large', () => {
    const summarizer = createSummarizer(1 << 20, undefined, { quantiles: [0.5] });
    for (let k = 0; k < 17; k++) summarizer.add(new Float64Array(1 << 20).fill((7 * k) % 17));
    const summary = summarizer.result();
    expect(warningCodes(summary)).toEqual(['quantiles-approximate']);
    expect(Math.abs(summary.quantiles[0][99] - 8)).toBeLessThanOrEqual(1);
  });
});

describe('decluster', () => {
  it('shares the weight of a cell among its samples', () => {
    const samples = { x: [0, 0.001, 0.002, 10, 20, 5], y: [0, 0, 0, 0, 0, 0], values: [9, 9, 9, 3, 0, NaN] };
    const { weights, mean: weighted } = decluster(samples, { cell: 1 });
    expectClose(weights, [5 / 9, 5 / 9, 5 / 9, 5 / 3, 5 / 3, NaN], 1e-15);
    expect(weighted).toBeCloseTo(4, 14);
  });

  it('undoes extra sampling of the high values', () => {
    const [even, extra] = [scatter(100), scatter(100, { seed: 2, size: 15 })];
    const [x, y] = [
      [...even.x, ...extra.x],
      [...even.y, ...extra.y],
    ];
    const values = x.map((_, i) => 200 - x[i] - y[i]);
    expect(mean(values)).toBeGreaterThan(135);
    // The true mean is 100. Three quarters of the bias must go.
    for (const choose of [undefined, 'least'])
      expect(Math.abs(decluster({ x, y, values }, { choose }).mean - 100)).toBeLessThan((mean(values) - 100) / 4);
    const { weights } = decluster({ x, y, values: values.map((value) => (value > 170 ? 'high' : 'low')) });
    // The high corner is 4.5% of the area, and has over half of the samples.
    expect(mean(weights.map((weight, i) => weight * (values[i] > 170)))).toBeLessThan(0.52 / 3);
  });
});
