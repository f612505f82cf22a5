import { describe, expect, it } from 'vitest';
import { semivariance, simulate } from '../../src/index.js';
import { expectError, warningCodes } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';
import { DIRECTIONS, expectMean, expectSameMean, gridSemivariance, mean, unitGrid } from './statistics.js';

/** Samples far from the grid, which give only the proportions. */
function farSamples(counts, dimensions = 2) {
  const values = Object.entries(counts).flatMap(([name, count]) => Array(count).fill(name));
  return { ...scatter(values.length, { size: 5000, dimensions }), values };
}
const farGrid = (...count) => ({ ...unitGrid(...count), first: count.map(() => -1000) });
const marks = (field, code) => field.map((own) => own === code);
const SMOOTH = 'exponential(sill=1,range=40)';

/** The pairs of classes that share the side of a cell somewhere. */
function contactsIn(simulation, width) {
  const found = new Set();
  for (const field of simulation)
    for (let cell = width; cell < field.length; cell++)
      if (field[cell] !== field[cell - width])
        found.add(
          [field[cell], field[cell - width]]
            .map((code) => simulation.classes[code])
            .sort()
            .join('-'),
        );
  return [...found].sort();
}

describe('pluri-Gaussian simulation', () => {
  it.each([
    ['nugget(0.2)+exponential(sill=0.8,range=20)', { a: 12, b: 18 }],
    ['exponential(sill=1,range=20,azimuth=90,ratio=0.5)', { a: 6, b: 24 }],
    ['spherical(sill=1,range=20)', { a: 12, b: 18 }],
    ['exponential(sill=1,range=20)', { a: 14, b: 10, c: 6 }],
  ])('gives each class its share, and at short lags the variogram %s', (variogram, counts) => {
    const fields = [...simulate(farSamples(counts), farGrid(50, 50), { variogram, realizations: 100 })];
    Object.values(counts).forEach((count, code) => {
      const [indicators, share] = [fields.map((field) => marks(field, code)), count / 30];
      expectMean(indicators.map(mean), share);
      for (const axis of [0, 1])
        for (const lag of [1, 2, 5]) {
          const found = mean(indicators.map((field) => gridSemivariance(field, [50, 50], axis, lag)));
          const ratio = found / (share * (1 - share) * semivariance(variogram, [lag], DIRECTIONS[axis])[0]);
          expect(Math.abs(ratio - 1), `class ${code}, axis ${axis}, lag ${lag}`).toBeLessThan(0.15);
        }
    });
  });

  it('conditions as picking the unconditional realizations that fit does', () => {
    const options = { variogram: 'exponential(sill=1,range=30)', contacts: 'a,(b,c)', neighbors: 60 };
    const proportionCurves = { levels: [0], shares: { a: [1], b: [1], c: [1] } };
    const far = { x: [9000, 9500, 9900], y: [0, 0, 0], values: ['a', 'b', 'c'] };
    const near = { x: [0, 4, 9], y: [0, 2, 1], values: ['a', 'b', 'c'] };
    const targets = { x: [...near.x, 2, 6, -3, 14], y: [...near.y, 1, 3, 0, 4] };
    const kept = [...simulate(far, targets, { ...options, proportionCurves, realizations: 20_000 })].filter((field) =>
      [0, 1, 2].every((code) => field[code] === code),
    );
    const fields = [...simulate(near, targets, { ...options, proportionCurves, realizations: 1000 })];
    for (const target of [3, 4, 5, 6])
      for (const code of [0, 1, 2]) {
        const has = (field) => Number(field[target] === code);
        expectSameMean(fields.map(has), kept.map(has), `class ${code} at target ${target}`);
      }
  });

  it('lets classes touch as the rule says', () => {
    const samples = farSamples({ channel: 6, clay: 8, 'silt, sandy': 10, sand: 8 });
    const run = (contacts) =>
      simulate(samples, farGrid(60, 60), { variogram: 'exponential(sill=1,range=120)', realizations: 12, contacts });
    const ruled = run('channel, (clay, "silt, sandy", sand)');
    expect(contactsIn(ruled, 60)).toEqual([
      'channel-clay',
      'channel-sand',
      'channel-silt, sandy',
      'clay-silt, sandy',
      'sand-silt, sandy',
    ]);
    expect(contactsIn(run(), 60)).toHaveLength(6);
    expect(run(['channel', ['clay', 'silt, sandy', 'sand']]).realization(0)).toEqual(ruled.realization(0));
  });

  it('follows given proportions at each level', () => {
    const proportionCurves = { levels: [0, 4], shares: { a: [8, 1], b: [2, 3], c: [0, 6] } };
    const samples = farSamples({ a: 5, b: 5, c: 5 }, 3);
    const grid = { first: [-900, -900, 0], step: [3, 3, 2], count: [12, 12, 4] };
    const options = { variogram: 'exponential(sill=1,range=10)', proportionCurves, realizations: 60 };
    const fields = [...simulate(samples, grid, options)];
    const shares = (layer, code) =>
      fields.map((field) => mean(marks(field.subarray(144 * layer, 144 * layer + 144), code)));
    expect(Math.max(...shares(0, 2))).toBe(0);
    [0.8, 0.45, 0.1, 0.1].forEach((share, layer) => expectMean(shares(layer, 0), share));
    [0.3, 0.6, 0.6].forEach((share, layer) => expectMean(shares(layer + 1, 2), share));
  });

  it('learns in 3-D that gravel lies deep, unless told not to', () => {
    const holes = scatter(12, { seed: 2 });
    const rows = holes.x.length * 10;
    const [x, y] = [holes.x, holes.y].map((axis) => Array.from({ length: rows }, (_, row) => axis[row % 12]));
    const z = x.map((_, row) => -Math.floor(row / 12));
    const values = z.map((level, row) => (level < -4 - (row % 3) ? 'gravel' : 'clay'));
    const gravel = (more) =>
      simulate(
        { x, y, z, values },
        { x: [900, 900], y: [0, 0], z: [0, -9] },
        {
          variogram: 'exponential(sill=1,range=30,verticalRatio=0.1)',
          realizations: 100,
          ...more,
        },
      ).summarize().probabilities[1];
    const [[top, bottom], constant] = [gravel(), gravel({ proportionCurves: 'constant' })];
    expect(top).toBeLessThan(0.15);
    expect(bottom).toBeGreaterThan(0.85);
    for (const share of constant) expect(Math.abs(share - 0.4)).toBeLessThan(0.2);
  });

  it('is the default for text, honors the samples, and repeats from its variograms', () => {
    const numbers = syntheticSamples(50);
    const samples = { ...numbers, values: Array.from(numbers.values, (v) => (v < 9.5 ? 'a' : v < 10.5 ? 'b' : 'c')) };
    const targets = { x: [...samples.x, ...samples.x.map((x) => x + 1e-3)], y: [...samples.y, ...samples.y] };
    const simulation = simulate(samples, targets, { realizations: 4 });
    expect(simulation.method).toBe('plurigaussian');
    const again = simulate(samples, targets, { variograms: simulation.variograms, realizations: 3 });
    expect(again.realization(2)).toEqual([...simulation][2]);
    const names = Array.from(simulate(samples, targets, { variogram: SMOOTH }).realization(0), (code) => 'abc'[code]);
    expect(names).toEqual([...samples.values, ...samples.values]);
  });

  it('copes with one class, a pure nugget, 1-D and a hole effect', () => {
    const line = { x: [1, 5, 9], values: ['a', 'b', 'a'] };
    const run = (samples, variogram) => simulate(samples, unitGrid(300), { variogram });
    expect(new Set(run({ ...line, values: ['a', 'a', 'a'] }, SMOOTH).realization(0))).toEqual(new Set([0]));
    expect(mean(run(line, 'nugget(1)').realization(0))).toBeCloseTo(1 / 3, 0.8);
    expect(warningCodes(run(line, 'holeEffect(sill=1,range=30,period=8)'))).toEqual(['no-effect']);
  });

  it.each([
    [{ contacts: 'a,b' }, /each class once \(a, b, c\)/],
    [{ contacts: 'a,b,b' }, /each class once/],
    [{ contacts: 'a,(b,c' }, /matched brackets/],
    [{ contacts: 'a,b),c' }, /matched brackets/],
    [{ contacts: 3 }, /contacts/],
    [{ proportionCurves: 'depth' }, /vertical/],
    [{ proportionCurves: { levels: [0], shares: { a: [1], b: [1] } } }, /shares\.c/],
    [{ proportionCurves: { levels: [0], shares: { a: [0], b: [0], c: [0] } } }, /above zero/],
  ])('refuses bad option %#', (options, message) =>
    expectError(
      () => simulate(farSamples({ a: 2, b: 2, c: 2 }), farGrid(2, 2), { variogram: SMOOTH, ...options }),
      'invalid-option',
      message,
    ),
  );

  it('refuses measurements', () =>
    expectError(
      () => simulate(syntheticSamples(30), farGrid(2, 2), { method: 'plurigaussian' }),
      'invalid-data',
      /needs classes/,
    ));
});
