import fc from 'fast-check';
import { expect, test } from 'vitest';
import { predictByKriging } from '../../bindings/kriging.ts';
import { withBarriers } from '../../src/core/barriers.ts';
import { pickPoints, prepareSamples } from '../../src/core/samples.ts';
import { fieldsOf } from '../../src/subjects/variogram/families.ts';
import { readVariogram } from '../../src/subjects/variogram/variogram.ts';
import { scatter } from '../support/random.js';

/** Simple kriging from one sample of value 1 gives its correlation with each place. */
function correlations(samples, places, barriers, variogram) {
  const sites = withBarriers(prepareSamples({ ...samples, values: samples.x }).sites, { barriers }, []);
  const [x, y] = [places.x, places.y].map((axis) => Float64Array.from(axis));
  const points = { x, y, z: x.map(() => 0) };
  const request = { points, covariates: [], firstLeftOut: -1, variance: false, quantiles: [] };
  const model = { fields: fieldsOf(readVariogram(variogram)), transform: 'none', errors: null, mean: 0, degree: 0 };
  return Array.from(x, (_, row) => {
    const one = { ...sites, points: pickPoints({ ...sites.points, ...points }, [row]), values: Float64Array.of(1) };
    return predictByKriging({ ...model, sites: one, blockOffsets: null, neighborhood: null }, request).columns[0];
  });
}

/** Whether no eigenvalue is below −1e-9, by a plain Cholesky factor. */
function isValid(matrix) {
  const factor = matrix.map(() => []);
  return matrix.every((row, i) => {
    for (let j = 0; j <= i; j++) {
      let rest = row[j] + (i === j ? 1e-9 : 0);
      for (let k = 0; k < j; k++) rest -= factor[i][k] * factor[j][k];
      factor[i][j] = i === j ? Math.sqrt(rest) : rest / factor[j][j];
      if (Math.abs(row[j] - matrix[j][i]) > 1e-12) return false;
    }
    return factor[i][i] > 0;
  });
}

test('shortest paths round an island, put into a Gaussian model, are not valid', () => {
  const around = (i, j) => Math.min(Math.abs(i - j), 12 - Math.abs(i - j));
  const ring = Array.from({ length: 12 }, (_, i) => i);
  expect(isValid(ring.map((i) => ring.map((j) => Math.exp(-((around(i, j) / 6) ** 2)))))).toBe(false);
});

test('the covariance is valid among any barriers, for every family with a sill', () => {
  // Whole tens make lines meet, overlap and pass through places.
  const coordinate = fc.oneof(
    fc.integer({ min: -1, max: 11 }).map((tens) => 10 * tens),
    fc.double({ min: 0, max: 100, noNaN: true }),
  );
  const line = fc.array(fc.tuple(coordinate, coordinate), { minLength: 2, maxLength: 6 });
  const family = fc.constantFrom(
    'exponential(',
    'gaussian(',
    'spherical(',
    'cubic(',
    'matern(nu=2.5,',
    'matern(nu=0.8,',
    'holeEffect(period=5000,',
  );
  const some = fc.record({
    lines: fc.array(line, { maxLength: 4 }),
    family,
    range: fc.constantFrom(20, 100, 1000),
    ratio: fc.constantFrom(1, 0.3),
    count: fc.constantFrom(3, 50),
    seed: fc.nat(1000),
  });
  const island = [
    [40, 40],
    [60, 42],
    [58, 60],
    [41, 57],
    [40, 40],
  ];
  fc.assert(
    fc.property(some, ({ lines, family, range, ratio, count, seed }) => {
      const { x, y } = scatter(40, { seed: seed + 1 });
      const places = { x: [...x, 10, 20, 40, 50], y: [...y, 10, 50, 40, 30] };
      const variogram = `${family}sill=1,range=${range},azimuth=30,ratio=${ratio})`;
      expect(isValid(correlations(scatter(count, { seed }), places, [island, ...lines], variogram))).toBe(true);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('what a wall adds to a distance has the closed form for far landmarks, and is little on one side of it', () => {
  const turns = Array.from({ length: 32 }, (_, i) => ((i + 0.5) * Math.PI) / 16);
  const ring = { x: turns.map((turn) => 1e4 * Math.cos(turn)), y: turns.map((turn) => 1e4 * Math.sin(turn)) };
  const places = { x: [-1e-4, 1e-4, -1e-4, 1e-4, -20, -20], y: [0, 0, 9.9, 9.9, 0, 1] };
  const matrix = correlations(
    ring,
    places,
    [
      [0, -10],
      [0, 10],
    ],
    'exponential(sill=1,scale=100)',
  );
  const [middle, end, beside] = [0, 2, 4].map((row) => -100 * Math.log(matrix[row][row + 1]));
  // At d from the end that it goes round, the detour toward an angle a is d (1 − cos a).
  expect(middle / 10).toBeCloseTo(Math.sqrt(3 * (1.5 - 4 / Math.PI)), 1);
  expect(end / 0.2).toBeCloseTo(1, 0.6);
  expect(beside).toBeLessThan(1.05);
});
