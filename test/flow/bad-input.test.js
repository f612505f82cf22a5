import fc from 'fast-check';
import { expect, it } from 'vitest';
import { AquifoldError, flow } from '../../src/index.js';
import { expectError } from '../support/helpers.js';
import { column, loam } from './cases.js';

it.each([
  [{ grid: { cells: [1e4, 1e4, 1e4], size: [1, 1, 1] } }, 'too-large', /limit is 4,000,000/],
  [{ grid: { cells: [200], size: [1] } }, 'invalid-option', /grid.cells must be an array of 3/],
  [{ soil: { ...loam, Ks: 1 } }, 'invalid-option', /Did you mean ks/],
  [{ soil: { ...loam, n: 1 } }, 'invalid-option', /soil.n must be .* at least 1.01/],
  [{ soil: { ...loam, thetaR: 0.5 } }, 'invalid-option', /thetaS must be above thetaR/],
  [{ soil: { ...loam, ks: [1, 2] } }, 'invalid-option', /array of 50/],
  [{ soil: [{ ...loam, z: [0, 0.5] }] }, 'invalid-option', /No soil covers the cell at 0.5, 0.5, 0.51/],
  [{ soil: undefined }, 'invalid-option', /soil/],
  [{ initial: { head: -1, theta: 0.2 } }, 'invalid-option', /exactly one of head, theta, waterTable/],
  [{ boundaries: { top: 'free-drainage' } }, 'invalid-option', /only the bottom/],
  [{ boundaries: { top: { rain: -1 } } }, 'invalid-option', /Add minHead/],
  [{ boundaries: { top: { head: 0, x: [5, 6] } } }, 'invalid-option', /holds no cell's center/],
  [{ boundaries: { top: { head: { times: [1], values: [0] } } } }, 'invalid-option', /no later than the start/],
  [{ injections: [{ x: 0, y: 0, z: -5, rate: 1 }] }, 'invalid-option', /within the grid, 0 to 1 \(z points up\)/],
  [{ injections: [{ x: 0, y: 0, z: 0, volume: 1 }] }, 'invalid-option', /no end/],
  [{ times: [2, 1] }, 'invalid-option', /times\[1\] must be later/],
  [{ steps: { longest: 1e-12 } }, 'invalid-option', /steps.longest must be at least/],
])('refuses %j', (changes, code, message) => expectError(() => flow(column(changes)), code, message));

const WHOLE = {
  grid: { cells: [2, 1, 3], size: [1, 1, 0.3], corner: [0, 0, 0] },
  soil: [
    { ...loam, connectivity: 0.5, horizontalRatio: 2 },
    { ...loam, z: [0, 0.3] },
  ],
  initial: { theta: [0.2, 0.2, 0.2, 0.3, 0.3, 0.3], minHead: -100 },
  boundaries: {
    top: [
      { rain: { times: [0, 0.5], values: [0.5, -0.01] }, maxPonding: 0.01, minHead: -50 },
      { flux: 0.01, x: [0, 1], start: 0.1, end: 0.2 },
    ],
    east: { waterTable: 0.3 },
    west: { head: [-1, -2, -3] },
    bottom: 'free-drainage',
  },
  injections: [{ x: 1, y: 0.5, z: 0.5, start: 0, end: 0.3, volume: 0.01 }],
  observations: { hole: ['A'], time: [0.4], x: [1], y: [0.5], z: [0.2], theta: [0.2] },
  times: [0.5, 1],
  steps: { tolerance: 0.2, longest: 1e15 },
};

const pathsIn = (value, path = []) =>
  typeof value === 'object'
    ? Object.keys(value).flatMap((key) => [[...path, key], ...pathsIn(value[key], [...path, key])])
    : [];

it('a damaged case gives a result or our own error, never a trap or a hang', () => {
  const extreme = fc.constantFrom(
    0,
    -0,
    -1,
    1,
    1.01,
    20,
    1e-300,
    1e-30,
    1e-9,
    1e-6,
    1e9,
    -1e9,
    1e12,
    -1e12,
    1e15,
    1e300,
    NaN,
    Infinity,
  );
  const junk = fc.oneof(
    { arbitrary: extreme, weight: 5 },
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(undefined, [], {}, 'seepage'),
  );
  let ran = 0;
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.constantFrom(...pathsIn(WHOLE)), junk), { minLength: 1, maxLength: 3 }),
      (edits) => {
        const damaged = structuredClone(WHOLE);
        for (const [path, value] of edits) {
          const parent = path.slice(0, -1).reduce((object, key) => object?.[key], damaged);
          if (typeof parent === 'object' && parent !== null) parent[path.at(-1)] = structuredClone(value);
        }
        let result;
        try {
          result = flow(damaged);
        } catch (error) {
          if (error instanceof AquifoldError && error.code !== 'internal') return;
          throw error;
        }
        ran++;
        for (const { head, theta } of result.outputs) expect([...head, ...theta].every(Number.isFinite)).toBe(true);
        if (!(result.balance.relativeError <= 1e-6))
          expect(result.warnings.map(({ code }) => code)).toContain('mass-balance');
      },
    ),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 1500) },
  );
  expect(ran).toBeGreaterThan(50);
});
