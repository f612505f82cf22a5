import { describe, expect, it } from 'vitest';
import { crossValidate, loadModel, neuralKriging } from '../../src/index.js';
import { expectClose, expectError, hasShared, readColumns, shared, warningCodes } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';
import { nearestUnit, rowsOf, unitsOf } from './twin.js';

const samples = syntheticSamples(40);
const targets = scatter(120, { seed: 2 });
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const part = (data, start, end) =>
  Object.fromEntries(Object.entries(data).map(([name, column]) => [name, column.slice(start, end)]));

describe('sureness', () => {
  it.each([
    [[90, 6, 4], 0.642837],
    [[40, 30, 30], 0.008841],
  ])('of the frequencies %j is %d; samples at one place that disagree give a warning', (counts, expected) => {
    const values = counts.flatMap((count, k) => Array(count).fill('abc'[k]));
    const model = neuralKriging({ x: values.map(() => 7), values }, { start: 'random' });
    const { sureness, probabilities, class: found } = model.predict({ x: [7] });
    expect(sureness[0]).toBeCloseTo(expected, 6);
    expectClose(
      probabilities.map(([p]) => p),
      counts.map((count) => count / 100),
      1e-12,
    );
    expect([found, warningCodes(model)]).toEqual([['a'], ['conflicting-samples']]);
  });

  it('very many samples at one place are no trouble', () => {
    const values = Array.from({ length: 60_000 }, (_, i) => 'aab'[i % 3]);
    const { probabilities } = neuralKriging({ x: new Float64Array(60_000), values }).predict({ x: [0] });
    expect(probabilities[0][0]).toBeCloseTo(2 / 3, 9);
  });

  it('an idle unit trusts the nearest trained one by the window with σ² = 0.117901, for a range of 0.65 and six classes', () => {
    const six = { ...scatter(6, { size: 1 }), values: [...'abcdef'] };
    const model = neuralKriging(six, { networks: 1, units: 30, range: 0.65, proportions: 'uniform' });
    const [trained, idle] = [unitsOf(model).slice(0, 6), unitsOf(model).slice(6)];
    const { probabilities } = model.predict({ x: idle.map(([x]) => x), y: idle.map(([, y]) => y) });
    idle.forEach(([x, y], i) => {
      const k = nearestUnit(trained, [x, y]);
      const window = Math.exp(-((x - six.x[k]) ** 2 + (y - six.y[k]) ** 2) / (2 * 0.117901));
      expect(probabilities[k][i]).toBeCloseTo(window + (1 - window) / 6, 5);
    });
  });

  it('far from the samples, classes have their share of the area, not of the samples', () => {
    // Nine samples of "a" crowd one end; "a" and "b" are each nearest to half of the line.
    const crowded = { x: [0, 1, 2, 3, 4, 5, 6, 7, 20, 80, 100], values: [...'aaaaaaaaabb'] };
    expect(neuralKriging(crowded, { range: 0, winners: 1 }).predict({ x: [500] }).probabilities[0][0]).toBeCloseTo(
      0.5,
      1,
    );
  });
});

describe('numbers', () => {
  it('are cut at thresholds or quantiles', () => {
    const line = { x: [0, 1, 2, 3, 4], values: [1, 2, 3, 4, 9] };
    expect(neuralKriging(line, { thresholds: [2, 3.5] }).predict(line).class).toEqual([
      '<=2',
      '<=2',
      '2..3.5',
      '>3.5',
      '>3.5',
    ]);
    expect(neuralKriging(line, { thresholdQuantiles: [0.25, 0.875] }).thresholds).toEqual([2, 6.5]);
    expect(neuralKriging({ ...line, values: [5, 5, 5, 5, 5] }).predict({ x: [9] })).toMatchObject({
      class: ['all'],
      estimate: { 0: 5 },
      sureness: { 0: 1 },
    });
    expectError(() => neuralKriging(line, { thresholds: [3, 2] }), 'invalid-option', /each above the one before/);
  });

  it('may have 600 classes', () => {
    const thresholds = Array.from({ length: 599 }, (_, k) => 5 + k / 60);
    const { probabilities } = neuralKriging(samples, { thresholds }).predict(targets);
    expect(probabilities).toHaveLength(600);
    expectClose(
      targets.x.map((_, i) => probabilities.reduce((sum, column) => sum + column[i], 0)),
      targets.x.map(() => 1),
      1e-12,
    );
  });

  it('several winners make a field without steps', () => {
    const x = Array.from({ length: 5000 }, (_, i) => i / 50);
    const largestStep = (winners) => {
      const { estimate } = neuralKriging(samples, { networks: 1, winners }).predict({ x, y: x.map(() => 43) });
      return Math.max(...estimate.slice(1).map((value, i) => Math.abs(value - estimate[i])));
    };
    expect(largestStep(4)).toBeLessThan(largestStep(1) / 20);
  });
});

describe('a model', () => {
  it.each(['euclidean', 'sphere'])('answers a target the same in any batch, and after saving: %s', (geometry) => {
    const model = neuralKriging(samples, { geometry });
    const whole = model.predict(targets);
    expect(model.predict({ x: [targets.x[77], 1e7], y: [targets.y[77], 0] }).estimate[0]).toBe(whole.estimate[77]);
    expect(loadModel(model.save()).predict(targets)).toEqual(whole);
    expect(neuralKriging(samples, { geometry, seed: 2 }).predict(targets).estimate).not.toEqual(whole.estimate);
  });

  it('says which targets are beyond the sphere or incomplete', () => {
    const found = neuralKriging(samples, { geometry: 'sphere' }).predict({ x: [50, 1e5, NaN], y: [50, 50, 50] });
    expect(found.warnings).toMatchObject([
      { code: 'missing-target', rows: [2] },
      { code: 'outside-sphere', rows: [1] },
    ]);
    expect(found.class.map((name) => name === null)).toEqual([false, false, true]);
  });

  it('refuses a state whose classes point outside it', () => {
    const copy = structuredClone(neuralKriging(samples));
    copy.state.stage.examples.classes[3] = 6;
    expectError(() => loadModel(copy), 'invalid-model', /classes\[3\] is 6/);
  });

  it('drops samples with something missing, and reads categories', () => {
    const zones = {
      x: [0, 1, 2, 3, 4],
      values: ['a', 'b', null, 'a', 'b'],
      covariates: { zone: ['n', 's', 's', '', 's'] },
    };
    const model = neuralKriging(zones, { networks: 1 });
    expect(model.warnings).toMatchObject([{ code: 'missing-dropped', rows: [2, 3] }]);
    const found = model.predict({ x: [0.9, 0.1, 3], covariates: { zone: ['n', 's', 'east'] } });
    expect(found).toMatchObject({ class: ['a', 'b', 'b'], warnings: [{ code: 'unknown-category', rows: [2] }] });
    expectError(() => model.predict({ x: [1] }), 'invalid-data', /covariate "zone"/);
  });
});

describe('adding samples', () => {
  it('to the nearest-neighbor network is the same as starting again', () => {
    const grown = neuralKriging(part(samples, 0, 25), { networks: 1 }).add(part(samples, 25));
    expect(grown.predict(targets).estimate).toEqual(neuralKriging(samples, { networks: 1 }).predict(targets).estimate);
  });

  it.each(['samples', 'random', 'density'])(
    'honors old and new, learns a new class, and keeps the rest: %s',
    (start) => {
      const old = { ...samples, values: Array.from(samples.x, (x) => (x < 50 ? 'silt' : 'sand')) };
      const model = neuralKriging(old, { start, networks: 3 });
      const before = model.predict(targets).class;
      const grown = model.add({ x: [10], y: [10], values: ['clay'] });
      expect(grown.predict(old).class).toEqual(old.values);
      expect(grown.predict({ x: [10], y: [10] }).class).toEqual(['clay']);
      const far = (_, i) => Math.hypot(targets.x[i] - 10, targets.y[i] - 10) > 40;
      expect(grown.predict(targets).class.filter(far)).toEqual(before.filter(far));
      expect(model.predict(targets).class).toEqual(before);
      if (start !== 'samples') expect(grown.training[0].errors.length).toBeLessThan(model.training[0].errors.length);
    },
  );

  it('refuses samples in another space', () => {
    expectError(() => neuralKriging(samples).add({ x: [1], values: [1] }), 'invalid-data', /2-D/);
  });
});

describe('networks in tandem', () => {
  // Thin beds that 25 samples cannot trace, but a secondary variable can.
  const bed = (y) => Math.floor(y / 7) % 3;
  const logged = ({ x, y }) => ({
    x,
    y,
    covariates: { gamma: y.map((v) => 30 * bed(v)), color: Array.from(y, (v) => 'rgb'[bed(v)]) },
  });
  const measured = (points) => ({ ...points, values: Array.from(points.y, (y) => ['clay', 'sand', 'silt'][bed(y)]) });
  const primary = measured(logged(scatter(25)));
  const secondary = logged(scatter(1500, { seed: 3 }));
  const test = measured(scatter(3000, { seed: 2 }));

  it('are one network after the other', () => {
    // Inputs are scaled by the samples and the sites together. A category adds 2 to a squared distance if it differs.
    const pooled = (read) => [...read(primary), ...read(secondary)];
    const variance = (all) => mean(all.map((v) => (v - mean(all)) ** 2)) * (all.length / (all.length - 1));
    const plane = Math.sqrt((variance(pooled(({ x }) => x)) + variance(pooled(({ y }) => y))) / 2);
    const gamma = Math.sqrt(variance(pooled(({ covariates }) => covariates.gamma)));
    const inputs = ({ x, y }) =>
      rowsOf(x, y).map(([a, b]) => [
        a / plane,
        b / plane,
        (30 * bed(b)) / gamma,
        ...[0, 1, 2].map((k) => +(bed(b) === k)),
      ]);
    const first = inputs(secondary).map((row) => primary.values[nearestUnit(inputs(primary), row)]);
    const units = rowsOf([...primary.x, ...secondary.x], [...primary.y, ...secondary.y]);
    const expected = rowsOf(targets.x, targets.y).map((row) => [...primary.values, ...first][nearestUnit(units, row)]);
    const found = neuralKriging(primary, { secondary, networks: 1 }).predict(targets).class;
    expect(found).toEqual(expected);
  });

  it('find what the primary samples alone cannot, with or without components', () => {
    const accuracy = (data, options) => crossValidate(data, { test, ...options }).accuracy;
    expect(accuracy({ ...primary, covariates: undefined })).toBeLessThan(0.6);
    expect(accuracy(primary, { secondary })).toBeGreaterThan(0.8);
    expect(accuracy(primary, { secondary, components: 0.95 })).toBeGreaterThan(0.8);
  });

  it('honor the samples, borrow covariates for those without, take more samples, and are saved', () => {
    const model = neuralKriging({ ...primary, covariates: undefined }, { secondary, networks: 2 });
    expect(warningCodes(model)).toEqual(['covariates-borrowed']);
    const grown = loadModel(model.save()).add({ x: [secondary.x[0]], y: [secondary.y[0]], values: ['peat'] });
    expect(warningCodes(grown)).toEqual([]);
    expect(grown.predict(primary).class).toEqual(primary.values);
    expect(grown.predict(secondary).class.filter((name) => name === 'peat').length).toBeGreaterThan(1);
  });

  it("keep the first stage's uncertainty at the secondary sites", () => {
    const numbers = { ...primary, values: primary.y };
    const { variance, sureness } = neuralKriging(numbers, { secondary, networks: 3 }).predict(secondary);
    const alone = neuralKriging(numbers, { networks: 3 }).predict(secondary);
    expect(variance.every((value) => value > 0)).toBe(true);
    expect(Math.abs(mean(sureness) - mean(alone.sureness))).toBeLessThan(0.1);
  });

  it('one component holds all that collinear covariates do', () => {
    const twice = ({ x, y }) => ({
      x,
      y,
      covariates: { a: x.map((v, i) => v * y[i]), b: x.map((v, i) => 5 - 3 * v * y[i]) },
    });
    const fit = (components) => neuralKriging({ ...samples, ...twice(samples) }, { networks: 1, components });
    expect(fit(0.999).state.stage.encoding.inputs).toBe(3);
    expect(fit(0.999).predict(twice(targets)).estimate).toEqual(fit(undefined).predict(twice(targets)).estimate);
  });
});

describe.skipIf(!hasShared)('Jura rock types', () => {
  it.each([1, 2, 3, 4, 5])(
    'seed %i is at least as accurate as the nearest neighbor, and less sure where wrong',
    (seed) => {
      const [train, test] = ['train', 'test'].map((name) => {
        const { x, y, Rock } = readColumns(shared(`reference/jura-${name}.csv`));
        return { x, y, values: Rock };
      });
      const result = crossValidate(train, { test, seed });
      const nearest = crossValidate(train, { test, networks: 1 });
      expect(result.accuracy).toBeGreaterThanOrEqual(nearest.accuracy);
      expect(result.brier).toBeLessThan(result.baselineBrier);
      const sureness = (right) =>
        mean(result.sureness.filter((_, i) => (result.class[i] === test.values[i]) === right));
      expect(sureness(false)).toBeLessThan(sureness(true) - 0.05);
    },
  );
});
