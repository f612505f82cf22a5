import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { stratigraphy, validateStratigraphy } from '../../src/index.js';
import { readLogs } from '../../src/io/index.js';
import { expectClose, hasShared, shared } from '../support/helpers.js';
import { alternating, aquitardSite, markovLogs } from './synthetic.js';

describe('validateStratigraphy', () => {
  it('scores each hole as a model that never saw it would', () => {
    const holes = [10, 20, 25, 40, 50].map((depth, i) => alternating(100 * i, 30 * i * i, [0, depth, 64], true));
    const depths = Array.from({ length: 64 }, (_, k) => k + 0.5);
    const byHand = holes.map((hole) => {
      const model = stratigraphy(
        holes.filter((other) => other !== hole),
        { extrapolate: true },
      );
      const { estimate } = model.predict({
        x: depths.map(() => hole.x),
        y: depths.map(() => hole.y),
        z: depths.map((z) => -z),
      });
      const mean = (probability) =>
        depths.reduce((sum, z, k) => sum + (probability(k) - (z < hole.intervals[0].bottom)) ** 2, 0) / 64;
      return [mean((k) => estimate[k]), mean(() => model.proportion)];
    });
    const found = validateStratigraphy(holes, { folds: Infinity });
    expectClose(
      found.byHole.brier,
      byHand.map(([brier]) => brier),
      1e-12,
    );
    expectClose(
      found.byHole.baselineBrier,
      byHand.map(([, baseline]) => baseline),
      1e-12,
    );
    expectClose([found.brier], [byHand.reduce((sum, [brier]) => sum + brier, 0) / 5], 1e-12);
    // The standard error of a ratio of means, from their variances and covariance.
    const [a, b] = [found.brier, found.baselineBrier];
    const moment = (i, j) => byHand.reduce((sum, pair) => sum + (pair[i] - [a, b][i]) * (pair[j] - [a, b][j]), 0) / 20;
    const relative = moment(0, 0) / a ** 2 + moment(1, 1) / b ** 2 - (2 * moment(0, 1)) / (a * b);
    expectClose([found.skillError], [(a / b) * Math.sqrt(relative)], 1e-10);
    expect(found).toMatchObject({ holes: 5, folds: 5, points: 320 });
  });

  it('finds no skill in holes that are independent, even when each is drilled twice', () => {
    const holes = markovLogs(30, { opening: () => 0.1, closing: () => 0.1 });
    expect(Math.abs(validateStratigraphy([...holes, ...holes], { folds: 5 }).skill)).toBeLessThan(0.05);
  });

  it('finds skill in every rival that can see an aquitard', () => {
    const { scores } = validateStratigraphy(aquitardSite(16), { folds: 4, compare: true });
    expect(scores.map(({ model }) => model)).toEqual([
      'kernel',
      'nmp',
      'npp-1',
      'npp-2',
      'indicator-kriging',
      'neural-kriging',
    ]);
    for (const { model, skill } of scores) if (model !== 'npp-1') expect(skill, model).toBeGreaterThan(0.3);
  });

  it.skipIf(!hasShared).each(['bungendore.csv', 'city-airport.ags'])(
    'the default beats the baseline at %s',
    async (name) => {
      const { holes } = await readLogs(readFileSync(shared(`data/boreholes/${name}`)));
      const { brier, baselineBrier } = validateStratigraphy(holes);
      expect(brier).toBeLessThan(baselineBrier);
    },
  );
});
