// Synthetic plumes, with most wells drilled where they are.
import { describe, expect, it } from 'vitest';
import { areaStatistics, kriging, loadModel, simulate } from '../../src/index.js';
import { expectClose } from '../support/helpers.js';
import { generator } from '../support/random.js';

const AUTO = { transform: 'auto' };
const grid = { first: [25, 25], step: [50, 50], count: [20, 20] };
const cells = {
  x: Array.from({ length: 400 }, (_, i) => 25 + 50 * (i % 20)),
  y: Array.from({ length: 400 }, (_, i) => 25 + 50 * Math.floor(i / 20)),
};
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** `drawn` is the share of the wells that were kept only if they struck the plume's fringe or core. */
function site(seed, { count = 30, drawn = 0.7 } = {}) {
  const { uniform: random } = generator(seed);
  const [angle, length] = [2 * Math.PI * random(), 80 + 80 * random()];
  const concentration = (x, y) => {
    const along = (x - 500) * Math.cos(angle) + (y - 500) * Math.sin(angle) + 250;
    const across = (y - 500) * Math.cos(angle) - (x - 500) * Math.sin(angle);
    const width = 25 + 0.05 * Math.max(along, 0);
    return 1e4 * Math.exp((along > 0 ? -along / length : along / 10) - (across / width) ** 2 / 2);
  };
  const samples = { x: [], y: [], values: [], belowLimit: [] };
  while (samples.x.length < count) {
    const [x, y] = [1000 * random(), 1000 * random()];
    const value = concentration(x, y) * (0.7 + 0.6 * random());
    if (samples.x.length < drawn * count && value < 0.1) continue;
    samples.x.push(x);
    samples.y.push(y);
    samples.values.push(Math.max(value, 0.5));
    samples.belowLimit.push(value < 0.5);
  }
  return { samples, above: cells.x.map((x, i) => Number(concentration(x, cells.y[i]) > 5)) };
}

describe.each([
  ['kriging', 30, (samples, options) => kriging(samples, { ...AUTO, ...options }).predict(grid, { exceedance: [5] })],
  [
    'simulation',
    6,
    (samples, options) => simulate(samples, grid, { realizations: 20, ...options }).summarize({ exceedance: [5] }),
  ],
])('%s', (_, count, map) => {
  it('gives the area of plumes, and better chances than a constant mean does', () => {
    const sites = Array.from({ length: count }, (_site, seed) => site(seed + 1));
    const [chosen, constant] = [{}, { drift: 'constant' }].map((options) =>
      sites.flatMap(({ samples }) => [...map(samples, options).exceedance[0]]),
    );
    const truth = sites.flatMap(({ above }) => above);
    const brier = (chances) => mean(chances.map((chance, i) => (chance - truth[i]) ** 2));
    expect(Math.abs(mean(chosen) - mean(truth))).toBeLessThan(0.04);
    expect(brier(chosen)).toBeLessThan(0.85 * brier(constant));
  });

  it('keeps a constant mean for wells at random places', () => {
    const { samples } = site(1, { count: 60, drawn: 0 });
    expect(map(samples, {}).exceedance).toEqual(map(samples, { drift: 'constant' }).exceedance);
  });
});

describe('a mean that follows the density', () => {
  const { samples } = site(2);
  const model = kriging(samples, AUTO);
  const asked = { exceedance: [5] };

  it('is kriging with that covariate', () => {
    const variance = (column) => mean(column.map((value) => (value - mean(column)) ** 2));
    const squared = 0.65 ** 2 * (variance(samples.x) + variance(samples.y)) * (30 / 29);
    const kernel = (x, y) =>
      samples.x.map((east, i) => (1 + ((east - x) ** 2 + (samples.y[i] - y) ** 2) / squared) ** -2);
    const withDensity = (points) => ({
      ...points,
      covariates: { density: points.x.map((x, i) => Math.log(0.3 + mean(kernel(x, points.y[i])))) },
    });
    const twin = kriging(withDensity(samples), { transform: model.transform });
    expectClose(model.predict(cells, asked).exceedance[0], twin.predict(withDensity(cells), asked).exceedance[0], 1e-4);
  });

  it('is saved with the model, and goes into its areas', () => {
    const [chances] = model.predict(grid, asked).exceedance;
    expect(loadModel(model.save()).predict(grid, asked).exceedance[0]).toEqual(chances);
    const [{ above }] = areaStatistics(model, { grid, ...asked, realizations: 200 }).areas;
    expect(above[0].estimate / 1e6).toBeCloseTo(mean(chances), 2);
  });

  it('is repeated from the facts of a simulation', () => {
    const first = simulate(samples, grid);
    const { variogram, transform, drift } = first;
    expect(drift).toBe('sampling-density');
    expect(simulate(samples, grid, { variogram, transform, drift }).realization(0)).toEqual(first.realization(0));
  });
});
