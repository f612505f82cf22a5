import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { neuralKriging } from '../../src/index.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { generator, scatter, syntheticSamples } from '../support/random.js';
import { largestDotProduct, nearestUnit, rowsOf, sphereOf, trainKohonen, unitsOf } from './twin.js';

const numbered = (points) => ({ ...points, values: Array.from(points.x, (_, i) => i) });
const soils = (count, seed = 1) => {
  const { x, y, values } = syntheticSamples(count, { seed });
  const sorted = values.toSorted();
  return {
    x,
    y,
    values: Array.from(values, (v) =>
      v < sorted[(count / 3) | 0] ? 'clay' : v < sorted[((2 * count) / 3) | 0] ? 'silt' : 'sand',
    ),
  };
};
const winners = (samples, targets, options) =>
  Array.from(neuralKriging(numbered(samples), { networks: 1, ...options }).predict(targets).estimate);

describe('with its weights at the samples', () => {
  it('the Euclidean network is the nearest neighbor, at any scale and place', () => {
    const shapes = [
      fc.integer({ min: 1, max: 200 }),
      fc.integer({ min: 1, max: 3 }),
      fc.constantFrom(1e-9, 1, 1e9),
      fc.constantFrom(0, 4e4),
    ];
    fc.assert(
      fc.property(...shapes, (count, dimensions, size, shift) => {
        const moved = (points, grow) =>
          Object.fromEntries(
            Object.entries(points).map(([name, axis]) => [name, axis.map((v) => grow * v + shift * size)]),
          );
        const samples = moved(scatter(count, { seed: count, dimensions, size }), 1);
        const targets = moved(scatter(200, { seed: 999, dimensions, size }), 1.3);
        const units = rowsOf(...Object.values(samples));
        expect(winners(samples, targets)).toEqual(
          rowsOf(...Object.values(targets)).map((row) => nearestUnit(units, row)),
        );
      }),
    );
  });

  it.each([0, 5e6])('of two equally near, the earlier wins, also once cells list their units (origin %d)', (origin) => {
    const { uniform } = generator(4);
    const axis = () => Array.from({ length: 60 }, () => origin + 2 * Math.floor(12 * uniform()));
    const [x, y] = [axis(), axis()];
    const units = rowsOf(x, y).filter((row, i, all) => nearestUnit(all, row) === i);
    const grid = { first: [origin - 1, origin - 1], step: [0.125, 0.125], count: [200, 200] };
    const expected = Array.from({ length: 40_000 }, (_, i) =>
      nearestUnit(units, [origin - 1 + (i % 200) / 8, origin - 1 + Math.floor(i / 200) / 8]),
    );
    expect(winners({ x: units.map(([v]) => v), y: units.map(([, v]) => v) }, grid)).toEqual(expected);
  });

  it('on the sphere, the largest dot product wins', () => {
    const [samples, targets] = [scatter(70), scatter(500, { seed: 2 })];
    const lift = sphereOf(rowsOf(samples.x, samples.y));
    const units = rowsOf(samples.x, samples.y).map(lift);
    const expected = rowsOf(targets.x, targets.y).map((row) => largestDotProduct(units, lift(row)));
    expect(winners(samples, targets, { geometry: 'sphere' })).toEqual(expected);
    expect(expected).not.toEqual(winners(samples, targets));
  });

  it.each([1, 6, 19])('%i covariates count as much as a coordinate each, whatever their units', (count) => {
    const withMore = (points, seed) => ({
      ...points,
      covariates: Object.fromEntries(
        Array.from({ length: count }, (_, k) => [
          `c${k}`,
          scatter(points.x.length, { seed: seed + k, size: 10 ** (k % 5) }).x,
        ]),
      ),
    });
    const [samples, targets] = [withMore(scatter(300), 10), withMore(scatter(100, { seed: 2 }), 50)];
    const variance = (column) =>
      column.reduce((s, v) => s + v * v, 0) / 300 - (column.reduce((s, v) => s + v) / 300) ** 2;
    const plane = (variance(samples.x) + variance(samples.y)) / 2;
    const scales = [plane, plane, ...Object.values(samples.covariates).map(variance)].map(Math.sqrt);
    const rows = ({ x, y, covariates }) =>
      rowsOf(x, y, ...Object.values(covariates)).map((row) => row.map((v, k) => v / scales[k]));
    const units = rows(samples);
    const expected = rows(targets).map((row) => nearestUnit(units, row));
    expect(winners(samples, targets)).toEqual(expected);
    // All the principal components are only a rotation.
    expect(winners(samples, targets, { components: count })).toEqual(expected);
  });

  it('a heavy covariate decides alone, and a light one not at all', () => {
    const [samples, targets] = [1, 2].map((seed) => ({
      ...scatter(90, { seed }),
      covariates: { c: scatter(90, { seed: 5 + seed }).x },
    }));
    const only = ({ covariates }) => ({ x: covariates.c });
    expect(winners(samples, targets, { covariateWeight: 1e6 })).toEqual(winners(only(samples), only(targets)));
    expect(winners(samples, targets, { covariateWeight: 1e-6 })).toEqual(
      winners({ x: samples.x, y: samples.y }, targets),
    );
  });

  it('anisotropy is a stretch of the axes', () => {
    const [samples, targets] = [scatter(50), scatter(300, { seed: 2 })];
    const stretch = ({ x, y }) => ({ x, y: y.map((v) => 5 * v) });
    expect(winners(samples, targets, { anisotropy: { azimuth: 90, ratio: 0.2 } })).toEqual(
      winners(stretch(samples), stretch(targets)),
    );
  });

  it('longitudes meet at 180°', () => {
    expect(winners({ x: [179.5, -170], y: [0, 0], geographic: true }, { x: [-179, -172], y: [0, 0] })).toEqual([0, 1]);
  });
});

describe('training', () => {
  const samples = soils(20);
  const paper = { networks: 1, start: 'random', units: 26, honor: false };

  it.each(['euclidean', 'sphere'])('moves the weights as the pseudocode does: %s', (geometry) => {
    const many = soils(150);
    const options = { ...paper, units: 90, geometry, tolerance: 0 };
    const onSphere = geometry === 'sphere';
    const initial = unitsOf(neuralKriging(many, { ...options, kohonenRate: 0, epochs: 1 }));
    const inputs = rowsOf(many.x, many.y).map(onSphere ? sphereOf(rowsOf(many.x, many.y)) : (row) => row);
    const expected = trainKohonen(initial, inputs, { epochs: 7, rate: 0.7, onSphere });
    expectClose(unitsOf(neuralKriging(many, { ...options, epochs: 7 })).flat(), expected.flat(), 1e-11);
  });

  it('takes about 130 epochs to reach 1e-6, with the error falling by 1 − β in each', () => {
    const [{ errors }] = neuralKriging(samples, { ...paper, honor: true, geometry: 'sphere' }).training;
    expect(errors.length).toBeGreaterThan(115);
    expect(errors.length).toBeLessThan(140);
    expect(errors.at(-1)).toBeLessThanOrEqual(1e-6);
    expect(errors.at(-1) / errors.at(-2)).toBeCloseTo(0.9, 3);
  });

  it('stops at the cap, and says so, when classes share a unit', () => {
    const model = neuralKriging(samples, { ...paper, units: 2, epochs: 40 });
    expect(warningCodes(model)).toEqual(['not-converged', 'not-honored']);
    const found = model.predict(samples).class;
    expect(model.warnings[1].rows).toEqual([...found.keys()].filter((row) => found[row] !== samples.values[row]));
    expect(model.training).toMatchObject([{ units: 2, errors: { length: 40 } }]);
  });

  it('honors every sample from any start', () => {
    const options = fc.record({
      start: fc.constantFrom('random', 'density'),
      geometry: fc.constantFrom('euclidean', 'sphere'),
      units: fc.integer({ min: 1, max: 80 }),
      epochs: fc.constantFrom(1, 6, 60),
      winners: fc.constantFrom(1, 4),
      conscience: fc.constantFrom(0, 10),
      seed: fc.nat(),
    });
    fc.assert(
      fc.property(options, fc.integer({ min: 1, max: 60 }), (chosen, count) => {
        const [classes, numbers] = [soils(count, count), syntheticSamples(count)];
        const found = neuralKriging(classes, { ...chosen, networks: 2 }).predict(classes);
        expect(found.class).toEqual(classes.values);
        expect(found.sureness.every((value) => value === 1)).toBe(true);
        expect(neuralKriging(numbers, { ...chosen, networks: 2 }).predict(numbers).estimate).toEqual(numbers.values);
      }),
    );
  });

  it('a conscience, or a start near the samples, puts more units to work on a cluster', () => {
    const cluster = soils(60);
    const clustered = {
      x: [...cluster.x, -900, 900],
      y: [...cluster.y, -900, 900],
      values: [...cluster.values, 'clay', 'clay'],
    };
    const working = (options) => {
      const units = unitsOf(neuralKriging(clustered, { ...paper, epochs: 30, ...options }));
      return new Set(rowsOf(clustered.x, clustered.y).map((row) => nearestUnit(units, row))).size;
    };
    expect(working({})).toBeLessThan(6);
    expect(working({ conscience: 10 })).toBeGreaterThan(15);
    expect(working({ start: 'density' })).toBeGreaterThan(15);
  });

  it('refuses what is past its limits', () => {
    expectError(() => neuralKriging(samples, { units: 5 }), 'invalid-option', /at least that many/);
    expectError(() => neuralKriging(samples, { units: 1e7 }), 'too-large', /fewer networks/);
    expectError(
      () => neuralKriging(soils(3000), { start: 'random', units: 1e5, conscience: 1 }),
      'too-large',
      /conscience/,
    );
  });
});
