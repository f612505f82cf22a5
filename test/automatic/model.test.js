import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  compareMethods,
  crossValidate,
  fitVariogram,
  kriging,
  loadModel,
  loess,
  sampleVariogram,
  semivariance,
} from '../../src/index.js';
import { exponentialCovariance, gaussianField } from '../support/fields.js';
import { expectClose, expectError, hasShared, readColumns, shared, warningCodes } from '../support/helpers.js';
import { generator, scatter } from '../support/random.js';

const AUTO = { transform: 'auto' };
const places = scatter(200, { seed: 4 });
const field = gaussianField(places, exponentialCovariance({ nugget: 0.1, scale: 15 }), 3);
const targets = scatter(30, { seed: 9 });
const lognormal = { ...places, values: field.map((value) => Math.exp(value)) };
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

describe('the power', () => {
  it.each([
    [1, (value) => value + 6],
    [1 / 3, (value) => (value + 3.5) ** 3],
    [0, Math.exp],
  ])('is %f for a Gaussian field under its inverse', (power, inverse) => {
    expect(kriging({ ...places, values: field.map((value) => inverse(value)) }, AUTO).transform.power).toBe(power);
  });

  it('is 1 where errors of measurement are as large as the values', () => {
    expect(kriging(lognormal, { ...AUTO, measurementError: 0.1 }).transform.power).toBe(1);
  });

  it('is 1, with no bound, for values of both signs', () => {
    const model = kriging({ ...places, values: field }, AUTO);
    expect(model.transform).toEqual({ power: 1, shift: 0 });
    expectClose(
      model.predict(targets).estimate,
      kriging({ ...places, values: field }, { variogram: model.variogram }).predict(targets).estimate,
      1e-12,
    );
  });

  it('can be given again, with the variogram, for the same model', () => {
    const model = kriging(lognormal, AUTO);
    const again = kriging(lognormal, { transform: model.transform, variogram: model.variogram });
    expect(again.predict(targets)).toEqual(model.predict(targets));
  });

  it('does not depend on the units or on the order of the rows', () => {
    const { estimate } = kriging(lognormal, AUTO).predict(targets);
    const [x, y, values] = [places.x, places.y, lognormal.values].map((column) => column.toReversed());
    const moved = {
      x: x.map((east) => 1000 * east + 5e6),
      y: y.map((north) => 1000 * north),
      values: values.map((value) => value / 1e6),
    };
    const there = { x: targets.x.map((east) => 1000 * east + 5e6), y: targets.y.map((north) => 1000 * north) };
    expectClose(
      kriging(moved, AUTO)
        .predict(there)
        .estimate.map((value) => value * 1e6),
      estimate,
      1e-6,
    );
  });
});

describe('the distribution', () => {
  it.each([1, 2 / 3, 1 / 3, 0, -1 / 3])(
    'under the power %f has the mean and variance of its own quantiles',
    (power) => {
      const model = kriging(lognormal, { transform: { power }, statistic: 'mean' });
      const { estimate, variance } = model.predict(targets);
      const steps = 4000;
      const quantiles = Array.from(
        { length: steps / 100 },
        (_, run) =>
          model.predict(targets, { quantiles: Array.from({ length: 100 }, (_, k) => (100 * run + k + 0.5) / steps) })
            .quantiles,
      ).flat();
      estimate.forEach((value, target) => {
        const draws = quantiles.map((column) => column[target]);
        expect(Math.abs(mean(draws) - value)).toBeLessThan(0.01 * Math.sqrt(variance[target]));
        expect(mean(draws.map((draw) => (draw - value) ** 2)) / variance[target]).toBeCloseTo(1, 1);
      });
    },
  );

  it.each(['auto', 'none', 'log', 'normal-score'])(
    'with %s exceeds each quantile as often as it should',
    (transform) => {
      const model = kriging(lognormal, { transform, variogram: 'nugget(0.1)+exponential(sill=1,range=45)' });
      const { quantiles } = model.at([31, 47], { quantiles: [0.4, 0.7] });
      expectClose(model.at([31, 47], { exceedance: quantiles }).exceedance, [0.6, 0.3], 1e-9);
    },
  );

  it('is exact at the samples', () => {
    const { estimate, variance } = kriging(lognormal, AUTO).predict(places);
    expect(estimate).toEqual(lognormal.values);
    expect(Math.max(...variance)).toBe(0);
  });

  it('is wider where the field is rougher', () => {
    const values = field.map((value, i) => value * (places.x[i] < 50 ? 0.3 : 2));
    const model = kriging({ ...places, values }, AUTO);
    const [calm, rough] = [15, 85].map((x) =>
      mean(model.predict({ x: targets.y.map(() => x), y: targets.y }).variance),
    );
    expect(rough / calm).toBeGreaterThan(2.5);
  });

  it('has no impossible value, whatever the samples', () => {
    const value = fc.oneof(
      fc.constant(0),
      fc.constant(100),
      fc.integer({ min: 1, max: 99 }),
      fc.double({ min: 1e-6, max: 100, noNaN: true }),
    );
    const sample = fc.tuple(fc.nat(12), fc.nat(12), value, fc.nat(5));
    fc.assert(
      fc.property(fc.array(sample, { minLength: 2, maxLength: 30, size: 'max' }), fc.boolean(), (rows, bounded) => {
        const [x, y, values, marks] = [0, 1, 2, 3].map((k) => rows.map((row) => row[k]));
        fc.pre(new Set(rows.map((row) => `${row[0]} ${row[1]}`)).size > 1);
        const model = kriging(
          { x, y, values, belowLimit: marks.map((mark) => mark === 0) },
          { ...AUTO, bounds: bounded ? [0, 100] : undefined },
        );
        const all = loadModel(model.save()).predict(scatter(10, { size: 14 }), {
          quantiles: [0.01, 0.99],
          exceedance: [50],
        });
        for (const column of [all.estimate, ...all.quantiles])
          expect(column.every((each) => each >= 0 && each <= (bounded ? 100 : 1e9))).toBe(true);
        expect(all.exceedance[0].every((chance) => chance >= 0 && chance <= 1)).toBe(true);
      }),
      { numRuns: 120, seed: 1 },
    );
  });
});

describe('non-detects', () => {
  const limit = Math.exp(mean(field) + 0.2);
  const belowLimit = Array.from(lognormal.values, (value) => value < limit);
  const censored = { ...places, values: lognormal.values.map((value) => Math.max(value, limit)), belowLimit };

  it('give the distribution that sampling by rejection gives', () => {
    const line = { x: [0, 4, 8, 12, 16, 20], values: [1, -0.5, -0.5, 0.3, -0.5, 1.5], belowLimit: [0, 1, 1, 0, 1, 0] };
    const options = { variogram: 'nugget(0.1)+exponential(sill=1,scale=6)' };
    // Given the measured samples, draw the others one after another, and keep the draws that are all below the limit.
    const { normal } = generator(5);
    const order = [0, 12, 20, 4, 8, 16, 6];
    const steps = [3, 4, 5, 6].map((known) => {
      const x = order.slice(0, known);
      const units = x.map((_, i) =>
        kriging({ x, values: x.map((_, k) => Number(k === i)) }, options).at([order[known]]),
      );
      return { weights: units.map(({ estimate }) => estimate), deviation: Math.sqrt(units[0].variance) };
    });
    const found = [];
    while (found.length < 3000) {
      const values = [1, 0.3, 1.5];
      const draw = ({ weights, deviation }) =>
        weights.reduce((sum, weight, i) => sum + weight * values[i], deviation * normal());
      if (steps.slice(0, 3).every((step) => values[values.push(draw(step)) - 1] < -0.5)) found.push(draw(steps[3]));
    }
    const { estimate } = kriging(line, { ...options, transform: { power: 1 } }).at([6]);
    expect(Math.abs(estimate - mean(found))).toBeLessThan(0.06);
  });

  it('give nearly the variogram of the whole values, where half the limit does not', () => {
    const at = (model) => semivariance(model.variogram, [20])[0];
    const whole = at(kriging(lognormal, { transform: { power: 0 } }));
    expect(Math.abs(at(kriging(censored, { transform: { power: 0 } })) / whole - 1)).toBeLessThan(0.25);
    const halved = kriging(censored, { transform: 'log' });
    expect(Math.abs(at(halved) / whole - 1)).toBeGreaterThan(0.25);
    expect(warningCodes(halved)).toContain('non-detects-halved');
  });

  it.each([1, 2, 3])('leave a clean site clean, with %i detections', (count) => {
    const some = scatter(40);
    const values = some.x.map((_, i) => (i < count ? 50 + 900 * i : 1));
    const { estimate } = kriging({ ...some, values, belowLimit: values.map((value) => +(value === 1)) }, AUTO).predict(
      targets,
    );
    expect(estimate.filter((value) => value > 1).length).toBeLessThan(estimate.length / 4);
  });

  it('are halved, with a warning, when nothing was measured above them', () => {
    const model = kriging(
      { ...targets, values: targets.x.map(() => 1), belowLimit: targets.x.map((_, i) => +(i > 1)) },
      AUTO,
    );
    expect(warningCodes(model)).toContain('non-detects-halved');
  });

  it('stay below their limits', () => {
    const { estimate, exceedance } = kriging(censored, AUTO).predict(places, { exceedance: [limit] });
    belowLimit.forEach((below, i) => expect([estimate[i] <= limit, exceedance[0][i]]).toEqual([below, Number(!below)]));
  });

  it('count as right in validation when the estimate is below the limit too', () => {
    const test = {
      x: [places.x[belowLimit.indexOf(true)] + 0.01],
      y: [places.y[belowLimit.indexOf(true)]],
      values: [1e6],
      belowLimit: [true],
    };
    expect(crossValidate(censored, { ...AUTO, test })).toMatchObject({ rmse: 0, crps: 0, coverage: 1 });
  });
});

describe('dense lines', () => {
  const { normal } = generator(2);
  const truth = (x, y) => Math.sin(x / 15) + Math.cos(y / 20) + x / 30;
  const x = Array.from({ length: 3000 }, (_, i) => 20 * (i % 6));
  const y = x.map((_, i) => i / 30);
  const lines = { x, y, values: x.map((east, i) => truth(east, y[i]) + 0.3 * normal()) };
  const variogram = 'nugget(0.09)+matern(sill=2,range=120,nu=1.5)';

  it('are kriged nearly as one system of all would, with no steps', () => {
    const across = { first: [0, 41.3], step: [0.25, 1], count: [400, 1] };
    const pooled = kriging(lines, { ...AUTO, variogram }).predict(across).estimate;
    const whole = kriging(lines, { variogram, neighbors: Infinity }).predict(across, { variance: false }).estimate;
    const misses = pooled.map((value, i) => value - whole[i]);
    expect(Math.sqrt(mean(misses.map((miss) => miss * miss)))).toBeLessThan(0.05);
    expect(Math.max(...misses.slice(1).map((miss, i) => Math.abs(miss - misses[i])))).toBeLessThan(0.06);
  });

  it('leave a sample out of the groups too', () => {
    const spiked = { ...lines, values: lines.values.with(1500, lines.values[1500] + 1) };
    const [before, after] = [lines, spiked].map(
      (samples) => crossValidate(samples, { ...AUTO, variogram }).estimate[1500],
    );
    expect(after).toBeCloseTo(before, 9);
  });

  it('can be limited to so many neighbors from each', () => {
    const target = [33, 52.4];
    const distance = (i) => Math.hypot(x[i] - target[0], y[i] - target[1]);
    const counts = new Map();
    const rows = [...x.keys()]
      .sort((a, b) => distance(a) - distance(b))
      .filter((i) => counts.set(x[i], (counts.get(x[i]) ?? 0) + 1).get(x[i]) <= 3)
      .slice(0, 10);
    const chosen = Object.fromEntries(
      Object.entries(lines).map(([name, column]) => [name, rows.map((i) => column[i])]),
    );
    const limited = kriging(lines, { variogram, neighbors: 10, perHole: 3, holes: x });
    expect(limited.at(target).estimate).toBeCloseTo(kriging(chosen, { variogram }).at(target).estimate, 10);
  });
});

describe('scores', () => {
  it('CRPS is twice the mean pinball loss, and the absolute error without a variance', () => {
    const test = { ...targets, values: targets.x.map((x) => x / 50) };
    const levels = Array.from({ length: 19 }, (_, k) => (k + 1) / 20);
    const { quantiles } = kriging(lognormal, AUTO).predict(targets, { quantiles: levels });
    const losses = levels.map((level, k) =>
      mean(
        test.values.map((value, i) =>
          Math.max(level * (value - quantiles[k][i]), (level - 1) * (value - quantiles[k][i])),
        ),
      ),
    );
    expect(crossValidate(lognormal, { ...AUTO, test }).crps).toBeCloseTo(2 * mean(losses), 12);
    const { crps, mae } = crossValidate(lognormal, { method: 'idw' });
    expect(crps).toBeCloseTo(mae, 12);
  });

  // Samples along a diagonal band leave two corners of their bounding box empty.
  const band = { x: places.x, y: places.x.map((east, i) => east + places.y[i] / 10), values: lognormal.values };

  it('a ranking marks a wild map, puts it last and does not recommend it', () => {
    const { ranking, recommended } = compareMethods(band, {
      methods: [{ method: 'loess', span: 0.1, degree: 2 }, 'idw'],
    });
    expect(ranking.map(({ method, wild }) => [method, wild])).toEqual([
      ['idw', false],
      ['loess', true],
    ]);
    expect(recommended).toBe('idw');
  });

  it('a ranking recommends the earlier of two methods that only noise parts', () => {
    const pair = [2, 2.01].map((power) => ({ method: 'idw', power }));
    const far = compareMethods(lognormal, { methods: [{ method: 'idw', power: 0 }, 'kriging'] });
    expect([far.recommended, far.ranking[1].withinNoise]).toEqual(['kriging', false]);
    const near = compareMethods(lognormal, { methods: ['rbf', 'kriging', ...pair] });
    expect(near.ranking.find(({ method }) => method === 'rbf').withinNoise).toBe(true);
    expect(near.recommended).toBe('rbf');
  });

  it('loess does not choose a surface that is wild among its samples', () => {
    const wide = { ...band, y: places.x.map((east, i) => east + places.y[i] / 2) };
    const codesOf = (options) =>
      warningCodes(loess(wide, options).predict({ first: [5, 15], step: [10, 13], count: [10, 10] }));
    expect(codesOf({ span: 0.08, degree: 2 })).toContain('overshoot');
    expect(codesOf({})).not.toContain('overshoot');
  });
});

it('refuses what cannot go with it', () => {
  expectError(() => kriging(lognormal, { ...AUTO, mean: 1 }), 'invalid-option', /transform other than 'auto'/);
  expectError(() => kriging(lognormal, { transform: { power: 0.5 } }), 'invalid-option', /transform.power/);
  expectError(() => kriging(lognormal, { bounds: [0, 1] }), 'invalid-option', /bounds must hold every sample/);
  expectError(() => kriging({ ...places, values: field }, { transform: { power: 0 } }), 'invalid-option', /shift/);
  expectError(() => kriging(lognormal, { perHole: 2 }), 'invalid-option', /needs holes/);
});

it('finds nearly the optimum that the simplex finds', () => {
  const samples = { ...places, values: field };
  const [scored, plain] = [kriging(samples, AUTO), fitVariogram(samples)].map(({ variogram }) =>
    semivariance(variogram, [3, 10, 30]),
  );
  scored.forEach((gamma, lag) => expect(Math.abs(gamma / plain[lag] - 1)).toBeLessThan(0.1));
});

it.skipIf(!hasShared)("draws Meuse zinc's variogram through its far points", () => {
  const { x, y, value: values } = readColumns(shared('data/accuracy/meuse-zinc.csv'));
  const { variogram } = kriging({ x, y, values }, { transform: { power: 1 } });
  const { lag, gamma } = sampleVariogram({ x, y, values });
  const along = variogram.find((term) => term.azimuth)?.azimuth ?? 0;
  expect(semivariance(variogram, [lag.at(-3)], { azimuth: along })[0] / gamma.at(-3)).toBeLessThan(1.3);
});

describe('high values of a skewed field', () => {
  it('fade far beyond an edge along which they rise', () => {
    const values = field.map((value, i) => Math.exp(0.3 * value + places.x[i] / 30));
    const model = kriging({ ...places, values }, { ...AUTO, variogram: 'nugget(0.01)+exponential(sill=3,range=600)' });
    const [edge, far] = model.predict({ x: [100, 250], y: [50, 50] }, { quantiles: [0.5] }).quantiles[0];
    expect(far).toBeLessThan(edge / 2);
  });

  it('keep their height between dense lines', () => {
    const x = Array.from({ length: 250 }, (_, i) => 25 * Math.floor(i / 50));
    const y = x.map((_, i) => 2 * (i % 50));
    const truth = (east, north) => Math.exp(5 * Math.exp(-((east - 62) ** 2 + (north - 50) ** 2) / 3000));
    const { normal } = generator(1);
    const model = kriging({ x, y, values: x.map((east, i) => truth(east, y[i]) * (1 + 0.003 * normal())) }, AUTO);
    expect(Math.abs(model.at([62, 50]).estimate / truth(62, 50) - 1)).toBeLessThan(0.1);
  });
});

describe('a field without noise', () => {
  it('keeps its smooth model', () => {
    const truth = ({ x, y }) => x.map((east, i) => 100 + east / 30 + Math.sin(east / 15) * Math.cos(y[i] / 20));
    const inside = { x: targets.x.map((x) => 10 + 0.8 * x), y: targets.y.map((y) => 10 + 0.8 * y) };
    for (const seed of [1, 2, 3]) {
      const wells = scatter(150, { seed });
      const { estimate } = kriging({ ...wells, values: truth(wells) }, AUTO).predict(inside);
      expect(mean(truth(inside).map((value, i) => Math.abs(value - estimate[i])))).toBeLessThan(0.003);
    }
  });

  it('keeps a cone of depression, which its nearest wells bear out', () => {
    const x = Array.from({ length: 49 }, (_, i) => 10 * (i % 7) + Math.sin(i));
    const y = x.map((_, i) => 10 * Math.floor(i / 7) + Math.cos(i));
    [x[25], y[25]] = [x[24] + 4, y[24]];
    const values = x.map((east, i) => 100 - 20 * Math.exp(-Math.hypot(east - x[24], y[i] - y[24]) / 3));
    expect(warningCodes(kriging({ x, y, values }, AUTO))).not.toContain('incredible-value');
    expect(warningCodes(kriging({ x, y, values: values.with(8, 10) }, AUTO))).toContain('incredible-value');
  });
});

it('names a wrong digit that the slope of a water table would hide', () => {
  const wells = scatter(40, { seed: 5 });
  const values = wells.x.map((x, i) => 100 + x / 5 + 0.5 * Math.sin(x / 15) * Math.cos(wells.y[i] / 20));
  const found = (heads) =>
    kriging({ ...wells, values: heads }, AUTO).warnings.find(({ code }) => code === 'incredible-value');
  expect(found(values)).toBeUndefined();
  expect([...found(values.with(5, values[5] + 10)).rows]).toEqual([5]);
});

it('does not ring each of a few wells with a range far below their spacing', () => {
  for (let seed = 1; seed <= 10; seed++) {
    const [wells, { normal }] = [scatter(12, { seed }), generator(seed + 20)];
    const { variogram } = kriging({ ...wells, values: wells.x.map(() => Math.exp(normal())) }, AUTO);
    // Twelve wells in this square lie about 15 from their nearest.
    expect(variogram.at(-1).range).toBeGreaterThan(25);
  }
});
