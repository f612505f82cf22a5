import { describe, expect, it } from 'vitest';
import { facies, stratigraphy } from '../../src/index.js';
import { createPool } from '../../dist/parallel.js';
import { expectClose, expectError } from '../support/helpers.js';
import { aquitardSite, chainLogs } from './synthetic.js';

const hole = (x, ...layers) => ({
  x,
  y: x * x,
  intervals: layers.map(([top, bottom, name]) => ({ top, bottom, facies: name })),
});

describe('transitions', () => {
  it('are counted downward, within holes and not across gaps', () => {
    const holes = [
      hole(0, [0, 1, 'a'], [1, 2, 'a'], [2, 6, 'b'], [6, 7, 'a'], [7, 9, 'c']),
      hole(9, [0, 3, 'b'], [3, 7, 'c'], [7, 8, null], [8, 11, 'a'], [11, 13, 'b']),
    ];
    const { transitions } = facies(holes);
    expect(transitions).toEqual({
      proportions: [6 / 21, 9 / 21, 6 / 21],
      meanThicknesses: [2, 3, 3],
      counts: [
        [0, 2, 1],
        [1, 0, 1],
        [0, 0, 0],
      ],
      embedded: [
        [0, 2 / 3, 1 / 3],
        [0.5, 0, 0.5],
        [0.4, 0.6, 0],
      ],
      rates: [
        [-0.5, 1 / 3, 1 / 6],
        [1 / 6, -1 / 3, 1 / 6],
        [0.4 / 3, 0.6 / 3, -1 / 3],
      ],
    });
  });

  it('of two classes have the closed form at any lag', () => {
    const model = facies([hole(0, [0, 2, 'a'], [2, 7, 'b']), hole(9, [0, 5, 'b'], [5, 7, 'a'])]);
    for (const lag of [0, 0.01, 3, 1e6]) {
      const mixed = 1 - Math.exp(-0.7 * lag);
      expectClose(
        model.transitionProbabilities(lag).flat(),
        [1 - (5 * mixed) / 7, (5 * mixed) / 7, (2 * mixed) / 7, 1 - (2 * mixed) / 7],
        1e-9,
      );
    }
  });

  it('recover the chain that made the logs, and the shares of pairs a lag apart', () => {
    const chain = {
      thicknesses: [2, 4, 1],
      embedded: [
        [0, 0.8, 0.2],
        [0.3, 0, 0.7],
        [0.9, 0.1, 0],
      ],
    };
    const holes = chainLogs(60, { ...chain, depth: 200 });
    const model = facies(holes, { step: 10 });
    expectClose(model.transitions.meanThicknesses, chain.thicknesses, 0.08);
    expectClose(model.transitions.embedded.flat(), chain.embedded.flat(), 0.04);
    const pairs = [0, 1, 2].map(() => [0, 0, 0]);
    const classAt = ({ intervals }, depth) => 'abc'.indexOf(intervals.find(({ bottom }) => bottom > depth).facies);
    for (const log of holes)
      for (let depth = 0; depth < 197; depth++) pairs[classAt(log, depth)][classAt(log, depth + 2)]++;
    expectClose(
      model.transitionProbabilities(2).flat(),
      pairs.flatMap((row) => row.map((count) => count / (row[0] + row[1] + row[2]))),
      0.035,
    );
  });
});

describe('probabilities', () => {
  const holes = chainLogs(12, {
    thicknesses: [5, 9, 4],
    embedded: [
      [0, 0.5, 0.5],
      [0.5, 0, 0.5],
      [0.5, 0.5, 0],
    ],
    depth: 40,
  });
  const model = facies(holes, { extrapolate: true });
  const grid = { first: [100, 100, -35], step: [200, 200, 6], count: [4, 4, 7] };

  it('add up to 1, are certain at a hole, and are missing in the air', () => {
    const {
      probabilities: [a, b, c],
      class: likeliest,
    } = model.predict(grid);
    expectClose(
      a.map((chance, cell) => chance + b[cell] + c[cell]),
      a.map((_, cell) => (cell < 96 ? 1 : NaN)),
      1e-12,
    );
    expect(likeliest[96]).toBeNull();
    const { top, bottom, facies: name } = holes[0].intervals.find((layer) => layer.bottom - layer.top > 2);
    expect(model.at([holes[0].x, holes[0].y, -(top + bottom) / 2])).toMatchObject({
      class: name,
      sureness: expect.closeTo(1, 6),
    });
  });

  it('of two classes are those of conductive material', () => {
    const site = aquitardSite(12).map((log) => ({
      ...log,
      intervals: log.intervals.map((each) => ({ ...each, facies: each.conductive ? 'sand' : 'clay' })),
    }));
    const targets = { x: [400, 650], y: [500, 400], z: [89, 83] };
    expectClose(facies(site).predict(targets).probabilities[1], stratigraphy(site).predict(targets).estimate, 1e-9);
  });

  it('are the same from a pool', async () => {
    const pool = createPool({ workers: 1 });
    expect(await pool.predict(model, grid).finally(() => pool.close())).toEqual(model.predict(grid));
  });

  it('need two classes, named by text', () => {
    expectError(() => facies([hole(0, [0, 1, 'a']), hole(1, [0, 1, 'a'])]), 'too-few-samples', /1 different name/);
    expectError(() => facies([hole(0, [0, 1, 7])]), 'invalid-data', /facies a name or null/);
  });
});
