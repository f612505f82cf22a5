import { describe, expect, it } from 'vitest';
import { flow, idw, plumeMoments, soilCurves } from '../../src/index.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { syntheticSamples } from '../support/random.js';
import { clay, column, HARD_CASES, loam, randomCase, sand } from './cases.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);
const block = {
  grid: { cells: [9, 9, 8], size: [0.25, 0.25, 0.2], corner: [100, 200, -1.6] },
  soil: { ...loam, horizontalRatio: 4 },
  initial: { waterTable: -6 },
  injections: [{ x: 101.125, y: 201.125, z: -0.5, start: 0.5, end: 0.75, volume: 0.02 }],
  times: [0.5, 0.6, 2],
};

describe('mass balance', () => {
  it.each(Object.keys(HARD_CASES))('holds for %s', (name) => {
    const flowCase = HARD_CASES[name];
    const { outputs, balance, warnings } = flow({ ...flowCase, times: [0, ...flowCase.times] });
    expect(warnings).toEqual([]);
    expect(balance.relativeError).toBeLessThan(1e-6);
    const gained = (sum(outputs.at(-1).theta) - sum(outputs[0].theta)) / 200;
    expect(gained).toBeGreaterThan(0.05);
    expect(Math.abs(gained - balance.inflow + balance.outflow)).toBeLessThan(1e-6 * gained);
  });

  it('holds in 300 random cases, which all converge', () => {
    for (let seed = 1; seed <= 300; seed++) {
      const { failure, balance } = flow(randomCase(seed));
      expect(failure, `seed ${seed}`).toBeUndefined();
      expect(balance.relativeError, `seed ${seed}`).toBeLessThan(1e-6);
    }
  });
});

describe('physics', () => {
  it('a barrier holds water back until the soil above it is nearly saturated', () => {
    const [early, late] = flow(HARD_CASES['a capillary barrier']).outputs;
    expect(Math.max(...early.theta.subarray(0, 99))).toBeLessThan(0.006);
    expect(late.theta[100]).toBeGreaterThan(0.42);
    expect(late.balance.outflow).toBeGreaterThan(0.1);
  });

  it('ponded clay wets from the top down without wiggles, and takes at least Ks', () => {
    const { outputs, balance } = flow({ ...HARD_CASES['clay with n = 1.1'], times: [1] });
    outputs[0].theta.forEach((theta, i, all) => expect(theta).toBeGreaterThanOrEqual((all[i - 1] ?? 0) - 1e-6));
    expect(balance.inflow).toBeGreaterThan(clay.ks);
  });

  it('water at rest stays at rest, across layers and the water table', () => {
    const rest = { waterTable: 0.33 };
    const { outputs } = flow(
      column({
        soil: [clay, { ...sand, z: [0.2, 0.6] }],
        initial: rest,
        boundaries: { bottom: rest, east: rest },
        times: [0, 1e4],
      }),
    );
    expectClose(outputs[1].head, outputs[0].head, 1e-9);
  });

  it('steady rain gives the moisture whose conductivity equals it, and heads and moistures agree', () => {
    const [{ head, theta }] = flow(
      column({ boundaries: { top: { rain: 0.01 }, bottom: 'free-drainage' }, times: [500] }),
    ).outputs;
    expectClose(
      soilCurves(loam, head).conductivity,
      head.map(() => 0.01),
      1e-6,
    );
    expectClose(soilCurves(loam, head).theta, theta, 1e-12);
  });

  it('does not depend on units, or on how many columns lie side by side', () => {
    const [meters] = flow(column({ times: [0.25] })).outputs;
    const other = (size, cells) =>
      column({
        grid: { cells, size },
        soil: { ...loam, alpha: 0.036, ks: 24.96 / 86400 },
        initial: { head: -100 },
        times: [21600],
      });
    expectClose(flow(other([1, 1, 2], [1, 1, 50])).outputs[0].theta, meters.theta, 1e-6);
    const wide = flow(other([30, 10, 2], [3, 2, 50])).outputs[0].theta;
    expectClose(
      wide,
      wide.map((_, i) => meters.theta[Math.floor(i / 6)]),
      1e-4,
    );
  });
});

describe('boundaries and injections', () => {
  it('rain soaks in, then ponds, then runs off, and all of it is accounted for', () => {
    const top = { rain: { times: [0, 0.2], values: [1, 0] }, maxPonding: 0.02 };
    const balances = flow(column({ boundaries: { top, bottom: 'free-drainage' }, times: [0.002, 0.2, 1] })).outputs.map(
      (output) => output.balance,
    );
    expect(balances[0]).toMatchObject({ inflow: expect.closeTo(0.002, 12), ponded: 0, runoff: 0 });
    expect(balances[1].ponded).toBeCloseTo(0.02, 12);
    expect(balances[1].runoff).toBeGreaterThan(0.05);
    expect(balances[2].ponded).toBe(0);
    for (const { inflow, ponded, runoff } of balances.slice(1)) expect(inflow + ponded + runoff).toBeCloseTo(0.2, 10);
  });

  it('evaporation runs at its potential rate, then as fast as the soil allows', () => {
    const [wet, dry] = flow(
      column({ initial: { head: -0.3 }, boundaries: { top: { rain: -0.005, minHead: -100 } }, times: [0.5, 60] }),
    ).outputs;
    expect(wet.balance.outflow).toBeCloseTo(0.0025, 10);
    expect(dry.balance.outflow).toBeLessThan(0.15);
    expect(Math.min(...dry.head)).toBeGreaterThan(-100);
  });

  it('a part of a side takes its own schedule, and later parts lie over earlier ones', () => {
    const top = [
      { flux: { times: [0, 0.3], values: [0.01, 0.02] }, x: [100, 101] },
      { type: 'closed', y: [200, 200.25], start: 1 },
    ];
    const { balance, warnings } = flow({ ...block, injections: [], boundaries: { top } });
    expect(balance.sides.top).toBeCloseTo(2.25 * (0.003 + 0.014) + 2 * 0.02, 12);
    expect(warnings).toEqual([]);
    expect(warningCodes(flow({ ...block, boundaries: { top: { flux: 0, x: [100, 100.6] } } }))).toEqual([
      'range-moved',
    ]);
  });

  it('a seepage face lets water out and never in', () => {
    const seeping = (initial) => flow(column({ initial, boundaries: { bottom: 'seepage' }, times: [1e4] }));
    expect(seeping({ head: -2 }).balance).toMatchObject({ inflow: 0, outflow: 0 });
    expect(seeping({ waterTable: 0.8 }).outputs[0].head[0]).toBeCloseTo(-0.01, 5);
  });

  it('steps land on an injection, whose plume is centered on it, spreads and sinks', () => {
    const { outputs, grid } = flow(block);
    const [before, during, after] = outputs;
    expect(before.moments.center.x).toBeNaN();
    expect(during.balance.injected).toBeCloseTo(0.008, 12);
    expect(after.moments.volume).toBeCloseTo(0.02, 8);
    expect(after.moments.center.x).toBeCloseTo(101.125, 5);
    expect(after.moments.center.z).toBeLessThan(during.moments.center.z);
    expect(after.moments.spread.xx).toBeCloseTo(after.moments.spread.yy, 5);
    expect(after.moments.spread.xx).toBeGreaterThan(2 * during.moments.spread.xx);
    expect(plumeMoments(grid, after.theta, before.theta).spread.zz).toBeCloseTo(after.moments.spread.zz, 8);
  });

  it('many injections that overlap put in their volumes, and leave nothing running', () => {
    const injections = Array.from({ length: 2000 }, (_, i) => ({
      x: 0.5,
      y: 0.5,
      z: (i % 10) / 10,
      start: i / 2000,
      end: (i + 700) / 2000,
      volume: 1e-5,
    }));
    const { series, balance } = flow(column({ boundaries: {}, injections, baseline: 'initial', times: [1.5, 2] }, 5));
    expect(balance.injected).toBeCloseTo(0.02, 12);
    expect(series.storageChange.at(-1)).toBe(0);
  });

  it('a plume that drainage outweighs has no center, unless a twin run takes the drainage away', () => {
    const draining = column({ initial: { head: -0.2 }, boundaries: { bottom: 'free-drainage' }, times: [0, 0.5] });
    const injections = [{ x: 0.5, y: 0.5, z: 0.3, end: 0.5, volume: 0.01 }];
    const [run, twin] = [flow({ ...draining, injections }), flow(draining)];
    expectClose(
      run.outputs[1].gain,
      run.outputs[1].theta.map((theta, i) => theta - twin.outputs[1].theta[i]),
      1e-15,
    );
    expect(run.outputs[1].moments.center.z).toBeLessThan(0.3);
    const plain = flow({ ...draining, injections, baseline: 'initial' });
    expect(plain.outputs[1].moments.center.z).toBeNaN();
    expect(warningCodes(plain)).toEqual(['no-plume']);
  });

  it('starts from moisture, and says when that is outside the soil’s range', () => {
    const { outputs, warnings } = flow(column({ initial: { theta: [0.2, 0.01, 0.5], minHead: -50 }, times: [0] }, 3));
    expectClose(outputs[0].theta, [0.2, soilCurves(loam, [-50]).theta[0], 0.43], 1e-12);
    expect(warnings).toMatchObject([
      { code: 'initial-too-dry', rows: [1] },
      { code: 'initial-too-wet', rows: [2] },
    ]);
  });
});

describe('uneven layers', () => {
  const layers = Array.from({ length: 24 }, (_, k) => (0.8 ** (k / 2) * (1 - 0.8 ** 0.5)) / (1 - 0.8 ** 12));
  const uneven = (changes) => column({ grid: { cells: [1, 1, 24], size: [1, 1], layers }, ...changes });

  it('take in what a fine even grid does, and hold it where they say', () => {
    const {
      outputs,
      balance,
      layers: { thickness },
    } = flow(uneven({ times: [0, 0.1] }));
    expect(balance.inflow / flow(column({ times: [0.1] }, 400)).balance.inflow).toBeCloseTo(1, 1);
    expect(sum(outputs[1].theta.map((theta, k) => (theta - outputs[0].theta[k]) * thickness[k]))).toBeCloseTo(
      balance.storageChange,
      12,
    );
  });

  it('conduct in series, and side by side, by their own thicknesses', () => {
    const soil = [
      { ...loam, ks: 1 },
      { ...loam, ks: 4, z: [0, 0.5] },
    ];
    const saturated = {
      grid: { cells: [2, 1, 3], size: [1, 1], layers: [0.5, 1.4, 0.1] },
      soil,
      initial: { waterTable: 5 },
      times: [1],
    };
    const between = (from, to) =>
      flow({ ...saturated, boundaries: { [from]: { waterTable: 6 }, [to]: { waterTable: 5 } } }).balance.sides[from];
    expect(between('top', 'bottom')).toBeCloseTo(2 / (0.5 / 4 + 1.5), 6);
    expect(between('west', 'east')).toBeCloseTo((0.5 * 4 + 1.5) / 2, 6);
  });

  it('place an injection at its own height', () => {
    const injections = [{ x: 0.5, y: 0.5, z: 0.63, end: 1e-6, volume: 1e-4 }];
    const { outputs, grid } = flow(
      uneven({ boundaries: {}, initial: { waterTable: -2 }, injections, times: [0, 1e-6] }),
    );
    expect(outputs[1].moments.center.z).toBeCloseTo(0.63, 5);
    expect(plumeMoments(grid, outputs[1].theta, outputs[0].theta, { layers }).center.z).toBeCloseTo(0.63, 5);
  });
});

describe('other curves', () => {
  const common = { thetaR: 0.05, thetaS: 0.4, ks: 0.3 };
  const soils = [
    { ...clay, airEntry: -0.02 },
    { ...common, model: 'brooks-corey', alpha: 5, lambda: 0.6 },
    { ...common, model: 'haverkamp', alpha: 0.0194, beta: 3.96, a: 3.9e-4, gamma: 4.74 },
    { ...common, model: 'gardner', alpha: 3 },
  ];

  it.each(soils)('steady rain gives the head whose conductivity equals it (%#)', (soil) => {
    const [{ head }] = flow(
      column({ soil, boundaries: { top: { rain: 0.01 }, bottom: 'free-drainage' }, times: [2000] }),
    ).outputs;
    expectClose(
      soilCurves(soil, head).conductivity,
      head.map(() => 0.01),
      1e-5,
    );
  });

  it('pass a pond from clay that is saturated under suction into dry sand', () => {
    const soil = [
      { ...common, model: 'brooks-corey', alpha: 2.7, lambda: 0.13, ks: 0.014 },
      { ...sand, z: [0, 0.5] },
    ];
    for (const head of [0.01, 0.03, 0.1])
      expect(
        flow(column({ soil, initial: { head: -5 }, boundaries: { top: { head } }, times: [2] }, 100)).warnings,
      ).toEqual([]);
  });

  it('may share a grid, which fills under a pond and drains to rest', () => {
    const soil = soils.map((each, k) => ({ ...each, z: [k / 4, (k + 1) / 4] }));
    const boundaries = { top: { head: 0.1, end: 20 }, bottom: { head: 0 } };
    const { outputs, warnings } = flow(column({ soil, boundaries, times: [20, 1e6] }, 40));
    expect(warnings).toEqual([]);
    expectClose(
      outputs[0].theta,
      outputs[0].theta.map((_, k) => (k < 10 ? 0.38 : 0.4)),
      1e-6,
    );
    expectClose(
      outputs[1].head,
      outputs[1].head.map((_, k) => -(k + 0.5) / 40),
      1e-4,
    );
  });
});

describe('large grids, whose passes work on parts', () => {
  it('keep the balance and the symmetry, and agree with short steps', () => {
    const large = {
      ...block,
      grid: { ...block.grid, cells: [15, 15, 16], size: [0.15, 0.15, 0.1] },
      baseline: 'initial',
      times: [2],
    };
    const [usual, close] = [0.2, 0.03].map((tolerance) => flow({ ...large, steps: { tolerance } }));
    expect(usual.balance.relativeError).toBeLessThan(1e-7);
    expect(usual.outputs[0].moments.center.x).toBeCloseTo(101.125, 4);
    expectClose(usual.outputs[0].theta, close.outputs[0].theta, 5e-3);
  });
});

describe('measures', () => {
  it('moments of two cells', () => {
    const grid = { first: [10, 20, 30], step: [2, 1, 4], count: [2, 1, 2] };
    const moments = plumeMoments(grid, [0.4, 0.101, NaN, 0.2], [0.1, 0.1, 0.1, 0.1], { threshold: 0.01 });
    expectClose(
      [moments.volume, ...Object.values(moments.center), ...Object.values(moments.spread)],
      [3.2, 10.5, 20, 31, 0.75, 0, 3, 0, 1.5, 0],
      1e-14,
    );
  });

  it('compares each borehole, between cell centers and at its own times', () => {
    const [{ theta }] = flow(column({ times: [0.1] }, 10)).outputs;
    const truth = [theta[9], (theta[8] + theta[7]) / 2, theta[2]];
    const observations = {
      hole: ['A', 'A', 'A', 'B', 'B', 'B', 'B'],
      time: [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 7],
      x: Array(7).fill(0.5),
      y: Array(7).fill(0.5),
      z: [1, 0.8, 0.25, 1, 0.8, 0.25, 0.5],
      theta: [...truth.map((value) => value + 0.01), ...truth.map((value) => 0.7 - value), 0.3],
    };
    const { comparison, warnings } = flow(column({ observations }, 10));
    expectClose(comparison.simulated, [...truth, ...truth, NaN], 1e-12);
    expect(comparison.holes).toMatchObject([
      {
        hole: 'A',
        count: 3,
        rmse: expect.closeTo(0.01, 12),
        bias: expect.closeTo(-0.01, 12),
        correlation: expect.closeTo(1, 12),
      },
      { hole: 'B', count: 3, correlation: expect.closeTo(-1, 12) },
    ]);
    expect(warnings).toMatchObject([{ code: 'observations-left-out', rows: [6] }]);
  });
});

describe('stopping', () => {
  it('says when and where a closed column overflows, and keeps the output so far', () => {
    const { failure, outputs, warnings, balance } = flow(
      column({ initial: { theta: 0.33 }, boundaries: { top: { flux: 0.1 } }, times: [0.5, 2] }),
    );
    expect(failure.time).toBeCloseTo(1, 3);
    expect(failure.message).toMatch(/did not converge at time (1|0\.999).* z = .*saturated/);
    expect(outputs.map(({ time }) => time)).toEqual([0.5]);
    expect(warningCodes({ warnings })).toEqual(['no-convergence']);
    expect(balance.relativeError).toBeLessThan(1e-6);
  });

  it('points at the cell that is pumped dry', () => {
    const { failure } = flow(
      column({ soil: sand, boundaries: {}, injections: [{ x: 0.5, y: 0.5, z: 0.31, rate: -1 }] }),
    );
    expect(Math.abs(failure.z - 0.31)).toBeLessThan(0.021);
    expect(failure.message).toMatch(/takes out more/);
  });

  it('stops at the limit of steps', () => {
    const { failure, effort } = flow(column({ steps: { limit: 10 } }));
    expect(effort.steps).toBe(10);
    expect(failure.message).toMatch(/Raise steps.limit/);
  });

  it('reports progress, lets the callback compute, and can be cancelled without losing outputs', () => {
    const seen = [];
    const busy = flow(block, {
      onProgress: (done) => seen.push(done) && idw(syntheticSamples(20)).predict({ x: [1], y: [1] }),
    });
    expect(busy).toEqual(flow(structuredClone(block)));
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect(seen.at(-1)).toBe(2);
    const controller = new AbortController();
    const kept = [];
    const options = {
      signal: controller.signal,
      fields: false,
      onOutput: (output) => kept.push(output),
      onProgress: (done) => done > 0.7 && controller.abort(),
    };
    expectError(() => flow(block, options), 'cancelled', /cancelled/);
    expect(kept).toEqual(busy.outputs.slice(0, 2));
  });
});
