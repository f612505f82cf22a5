import { describe, expect, it } from 'vitest';
import { gridAround, idw } from '../../src/index.js';
import { expectClose, expectError } from '../support/helpers.js';
import { syntheticSamples } from '../support/random.js';

const model = idw(syntheticSamples(10));
const box = (left, bottom, right, top) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];
const picture = (estimate, width) =>
  Array.from(estimate, (value) => (Number.isNaN(value) ? '.' : '#'))
    .join('')
    .match(new RegExp(`.{${width}}`, 'g'));
const grid = { first: [0.5, 0.5], step: [1, 1], count: [6, 3] };

describe('masks', () => {
  const holed = [box(0, 0, 3, 3), box(1, 1, 2, 2)];

  it.each([
    ['a ring', box(1, 0, 4, 2), ['.###..', '.###..', '......']],
    ['a polygon with a hole', holed, ['###...', '#.#...', '###...']],
    ['polygons that overlap', [holed, [box(2, 2, 6, 3)]], ['###...', '#.#...', '######']],
    [
      'GeoJSON',
      {
        type: 'FeatureCollection',
        features: [{ type: 'Feature', geometry: { type: 'MultiPolygon', coordinates: [holed, [box(5, 0, 6, 1)]] } }],
      },
      ['###..#', '#.#...', '###...'],
    ],
    ['a polygon elsewhere', box(50, 50, 60, 60), ['......', '......', '......']],
  ])('%s', (_, mask, expected) => {
    const { estimate, warnings } = model.predict({ ...grid, mask });
    expect(picture(estimate, 6)).toEqual(expected);
    expect(estimate).toEqual(
      model.predict(grid).estimate.map((value, cell) => (Number.isNaN(estimate[cell]) ? NaN : value)),
    );
    expect(warnings).toEqual([]);
  });

  it('may cross the date line', () => {
    const globe = idw({ x: [179, -179], y: [0, 0], values: [1, 2], geographic: true });
    const { estimate } = globe.predict({
      x: [177, 179, -179, 181, -177, 0],
      y: Array(6).fill(0),
      mask: box(178, -1, -178, 1),
    });
    expect(picture(estimate, 6)).toEqual(['.###..']);
  });

  it.each([
    [[]],
    [
      [
        [0, 0],
        [1, 1],
      ],
    ],
    [
      [
        [0, 0],
        [1, NaN],
        [2, 0],
      ],
    ],
    [{ type: 'Point', coordinates: [0, 0] }],
    ['outline.json'],
  ])('%j is refused', (mask) => {
    expectError(() => model.predict({ ...grid, mask }), 'invalid-data', /The mask has/);
  });
});

describe('grids', () => {
  it('run x fastest, then y, then z, in any slice', () => {
    const solid = idw(syntheticSamples(10, { dimensions: 3 }));
    const cells = Array.from({ length: 24 }, (_, cell) => cell);
    const points = {
      x: cells.map((cell) => 1 + 10 * (cell % 2)),
      y: cells.map((cell) => 2 + 20 * ((cell >> 1) % 3)),
      z: cells.map((cell) => 3 + 30 * Math.floor(cell / 6)),
    };
    const { estimate } = solid.predict({ first: [1, 2, 3], step: [10, 20, 30], count: [2, 3, 4] }, { slice: [5, 23] });
    expect(estimate).toEqual(solid.predict(points).estimate.slice(5, 23));
  });

  it('gridAround covers the points', () => {
    const points = { x: [10, 30, NaN], y: [5, 9, 7] };
    expect(gridAround(points, { count: [3, 5] })).toEqual({ first: [10, 5], step: [10, 1], count: [3, 5] });
    expect(gridAround(points, { step: 3 })).toEqual({ first: [9.5, 4], step: [3, 3], count: [8, 3] });
    expect(gridAround(points)).toEqual({ first: [10, 5], step: [0.1, 0.1], count: [201, 41] });
    expect(gridAround({ x: [0, 5000], y: [0, 100] }).count).toEqual([1001, 21]);
    expect(gridAround({ x: [0, 1], y: [0, 5000] }).count).toEqual([2, 1001]);
    expect(gridAround({ x: [0, 5000], y: [7, 7] }).count).toEqual([201, 1]);
    expectClose(gridAround({ x: [179, -179], y: [0, 1], geographic: true }, { count: [3, 2] }).step, [1, 1], 0);
    expectError(() => gridAround(points, { step: 1e-6 }), 'too-large', /past the limit/);
  });

  it('a result too large for one call names slice, which then works', () => {
    const huge = { first: [0, 0], step: [1, 1], count: [30_000, 30_000] };
    expectError(() => model.predict(huge), 'too-large', /slice/);
    expect(model.predict(huge, { slice: [30_001, 30_002] }).estimate).toEqual(
      model.predict({ x: [1], y: [1] }).estimate,
    );
  });
});

describe('progress', () => {
  const large = { ...grid, count: [300, 100] };

  it('rises to the total, and may itself use other models', () => {
    const seen = [];
    const { estimate } = model.predict(large, {
      onProgress: (done, total) => seen.push([done / total, idw(syntheticSamples(50)).predict(grid)]),
    });
    expect(seen.length).toBeGreaterThan(3);
    expect(seen.at(-1)[0]).toBe(1);
    expect(estimate).toEqual(model.predict(large).estimate);
  });

  it('stops at the next tile when aborted', () => {
    const controller = new AbortController();
    let calls = 0;
    expectError(
      () => model.predict(large, { signal: controller.signal, onProgress: () => controller.abort(++calls) }),
      'cancelled',
      /cancelled/,
    );
    expect(calls).toBe(1);
  });
});
