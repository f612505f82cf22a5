import { describe, expect, it } from 'vitest';
import { loadModel, neuralKriging, simulate } from '../../src/index.js';

const x = Array.from({ length: 12 }, (_, i) => (i * 37) % 17);
const y = Array.from({ length: 12 }, (_, i) => (i * 11) % 13);
const samples = { x, y, values: x.map((_, i) => 'aabc'[i % 4]) };
const grid = { first: [-3, -3], step: [1, 1], count: [23, 19] };
const idle = (warnings) =>
  warnings.filter(({ code }) => code === 'no-effect').map(({ message }) => message.split(' ')[0]);

describe('an option gets a no-effect warning exactly when it changes nothing', () => {
  const changes = {
    kohonenRate: 0.3,
    grossbergRate: 0.5,
    conscience: 10,
    epochs: 2,
    tolerance: 0.1,
    margin: 1,
    range: 0.5,
    proportions: 'uniform',
    covariateWeight: 3,
    seed: 2,
  };
  const outcome = (model) => JSON.stringify([model.predict(grid).probabilities, model.training]);

  it.each([{}, { networks: 1 }, { networks: 1, units: 30 }, { start: 'random' }, { start: 'density' }])(
    '%j',
    (base) => {
      const plain = neuralKriging(samples, base);
      expect(idle(plain.warnings)).toEqual([]);
      for (const [name, value] of Object.entries(changes)) {
        const model = neuralKriging(samples, { ...base, [name]: value });
        expect(idle(model.warnings), name).toEqual(outcome(model) === outcome(plain) ? [name] : []);
      }
    },
  );

  it('several networks without idle units are all alike', () => {
    expect(idle(neuralKriging(samples, { networks: 3, units: 12, honor: false }).warnings)).toEqual([
      'honor',
      'networks',
    ]);
  });

  it('in a simulation', () => {
    const run = (options) => idle(simulate(samples, grid, { method: 'neural', epochs: 9, ...options }).warnings);
    expect(run({})).toEqual([]);
    expect(run({ start: 'samples', units: 12, variogram: 'gaussian(range=5)' })).toEqual(['epochs', 'variogram']);
  });
});

describe('idle units with random proportions, as in the 1994 paper', () => {
  const paper = { networks: 1, geometry: 'sphere', start: 'random', units: 600, range: 0, proportions: 'random' };

  it('take each class equally often, are unsure, and leave the samples honored', () => {
    const model = neuralKriging(samples, paper);
    const { class: classes, sureness } = model.predict(grid);
    const untrained = classes.filter((_, i) => sureness[i] < 1);
    expect(untrained.length).toBeGreaterThan(350);
    for (const name of 'abc')
      expect(Math.abs(untrained.filter((each) => each === name).length / untrained.length - 1 / 3)).toBeLessThan(0.09);
    expect(model.predict({ x, y }).class).toEqual(samples.values);
    expect(loadModel(model.save()).predict(grid).class).toEqual(classes);
  });

  it('give numbers the mean and the variance of their mixture of classes', () => {
    const values = x.map((_, i) => [1, 3, 10, 14][i % 4]);
    const { probabilities, estimate, variance } = neuralKriging(
      { x, y, values },
      { ...paper, thresholds: [5] },
    ).predict(grid);
    const mixed = [...probabilities[0].entries()].filter(([, p]) => p > 0 && p < 1);
    expect(mixed.length).toBeGreaterThan(350);
    for (const [i, p] of mixed) {
      expect(estimate[i]).toBeCloseTo(2 * p + 12 * (1 - p), 10);
      expect(variance[i]).toBeCloseTo(p + 4 * (1 - p) + 100 * p * (1 - p), 9);
    }
  });
});
