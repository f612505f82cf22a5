import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadModel, logTransitions, stratigraphy } from '../../src/index.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { alternating, aquitardSite, markovLogs } from './synthetic.js';

const MODELS = ['kernel', 'nmp', 'npp-1', 'npp-2'];
const site = aquitardSite();
const down = (x, y, z) => ({ x: z.map(() => x), y: z.map(() => y), z });
const middle = { x: [500], y: [500] };

describe.each(MODELS)('the %s model', (name) => {
  const model = stratigraphy(site, { model: name });

  it('gives a target the same bits alone, on a grid and after saving', () => {
    const grid = { first: [200, 300, 72], step: [150, 200, 5], count: [4, 3, 5] };
    const { estimate } = model.predict(grid);
    expect(model.predict({ x: [350], y: [700], z: [87] }).estimate[0]).toBe(estimate[1 + 4 * (2 + 3 * 3)]);
    expect(model.predict(grid, { slice: [7, 31] }).estimate).toEqual(estimate.slice(7, 31));
    expect(loadModel(model.save()).predict(grid).estimate).toEqual(estimate);
  });

  it('draws profiles that agree with its own answers', () => {
    const place = { x: 690, y: 500 };
    const draws = model.randomProfiles(place, { realizations: 4000 });
    const share = (test) => draws.filter(({ intervals }) => test(intervals)).length / draws.length;
    const classAt = (intervals, z) => intervals.find(({ bottom }) => bottom > z).conductive;
    const { depth, probability } = model.profile(place);
    // Four standard errors.
    const expectShare = (test, chance) => expect(Math.abs(share(test) - chance)).toBeLessThan(0.032);
    for (const level of [3, 40, 60, 100]) expectShare((log) => classAt(log, depth[level]), probability[level]);
    const [top, bottom] = [depth[30], depth[90]];
    const inside = (log) => log.filter((layer) => layer.bottom > top && layer.top < bottom);
    const chances = model.between({ x: [place.x], y: [place.y] }, { top, bottom });
    expectShare((log) => inside(log).every(({ conductive }) => conductive), chances.window[0]);
    expectShare((log) => inside(log).some(({ conductive }) => conductive), chances.anyConductive[0]);
    expectShare((log) => inside(log).length > 1, chances.transition[0]);
    expectShare((log) => classAt(log, top) && !classAt(log, bottom), probability[30] * chances.fromConductive[0]);
    expectShare((log) => !classAt(log, top) && classAt(log, bottom), (1 - probability[30]) * chances.toConductive[0]);
    expect(model.randomProfiles(place, { realizations: 3 })).toEqual(draws.slice(0, 3));
    expect(model.randomProfiles(place, { realizations: 30, seed: 2 })).not.toEqual(draws.slice(0, 30));
  });

  it('does not care about units or the origin', () => {
    const moved = site.map(({ x, y, ground, intervals }) => ({
      x: x + 5e5,
      y: y + 6e6,
      ground: 4 * ground,
      intervals: intervals.map((layer) => ({ ...layer, top: 4 * layer.top, bottom: 4 * layer.bottom })),
    }));
    const z = [72, 80, 85, 93];
    const other = stratigraphy(moved, { model: name }).predict(
      down(
        5e5 + 400,
        6e6 + 500,
        z.map((level) => 4 * level),
      ),
    );
    // Steps and settings are rounded to a few digits.
    expectClose(other.estimate, model.predict(down(400, 500, z)).estimate, 0.03);
  });

  it('keeps every chance in order on any logs', () => {
    const layer = fc.tuple(fc.integer({ min: 1, max: 60 }), fc.constantFrom(true, false, false, null));
    const hole = fc.tuple(fc.nat(3), fc.nat(3), fc.nat(9), fc.boolean(), fc.array(layer, { maxLength: 5 }));
    const property = fc.property(fc.array(hole, { minLength: 2, maxLength: 6 }), (drawn) => {
      const holes = drawn.map(([x, y, ground, first, layers]) => {
        let bottom = 0;
        const intervals = [[20, first], ...layers].map(([tenths, conductive]) => ({
          top: bottom,
          bottom: (bottom += tenths / 10),
          conductive,
        }));
        return { x, y, ground, intervals };
      });
      const [{ x, y, ground }] = holes;
      const found = stratigraphy(holes, { model: name }).between(
        { x: [x], y: [y], covariates: { ground: [ground] } },
        { top: 0.3, bottom: 1.8 },
      );
      const ordered = [0, found.window[0], found.fraction[0], found.anyConductive[0], 1];
      ordered.slice(1).forEach((chance, i) => expect(chance).toBeGreaterThanOrEqual(ordered[i] - 1e-12));
    });
    fc.assert(property, { numRuns: 12 });
  });
});

describe.each(['kernel', 'nmp', 'npp-2'])('an aquitard under %s', (name) => {
  const model = stratigraphy(site, { model: name });

  it('is found by elevation, with its window in the east', () => {
    expect(model.datum).toBe('elevation');
    const { ground, interfaces } = model.profile({ x: 300, y: 500 });
    expect(interfaces.map(({ conductiveBelow }) => conductiveBelow)).toEqual([false, true]);
    interfaces.forEach(({ depth, shallowest, deepest }, index) => {
      expect(Math.abs(ground - depth - [90, 80][index])).toBeLessThan(1);
      expect(shallowest < depth && depth < deepest).toBe(true);
    });
    const { window } = model.between(
      { x: [300, 930], y: [500, 500], covariates: { ground: [100, 100] } },
      { top: 8, bottom: 22 },
    );
    expect(window[0]).toBeLessThan(0.1);
    expect(window[1]).toBeGreaterThan(0.7);
  });
});

describe('against closed forms', () => {
  const [opening, closing] = [0.1, 0.15];
  const steady = markovLogs(1500, { opening: () => opening, closing: () => closing, start: 0.4 });

  it.each([
    { localization: 'site' },
    { model: 'nmp', localization: 'site' },
    { model: 'nmp', localization: 'site', direction: 'upward' },
    { model: 'nmp', localization: 'nearest', neighbors: 1400, bandwidth: 2, siteWeight: 1 },
    { model: 'npp-2', span: 0.5, verticalRatio: 0.1 },
  ])('a steady chain has exponential chances: %o', (options) => {
    const found = stratigraphy(steady, options).between(middle, { top: 20, bottom: 26 });
    const mixed = 1 - Math.exp(-6 * (opening + closing));
    const expected = {
      fraction: 0.4,
      window: 0.4 * Math.exp(-6 * closing),
      anyConductive: 1 - 0.6 * Math.exp(-6 * opening),
      toConductive: 0.4 * mixed,
      fromConductive: 0.6 * mixed,
    };
    for (const [key, value] of Object.entries(expected))
      expect(Math.abs(found[key][0] - value), key).toBeLessThan(0.035);
  });

  it('NPP-1 forgets the top layer at twice the rate of interfaces', () => {
    const holes = markovLogs(600, { opening: () => 0.1, closing: () => 0.1, start: 0.9 });
    const depths = [0.2, 3, 8, 30];
    const { estimate } = stratigraphy(holes, { model: 'npp-1' }).predict(
      down(
        500,
        500,
        depths.map((depth) => -depth),
      ),
    );
    expectClose(
      estimate,
      depths.map((depth) => 0.5 + 0.4 * Math.exp(-0.2 * depth)),
      0.06,
    );
  });

  it('the kernel estimator is a weighted mean of the holes', () => {
    const holes = [0, 30, 100].map((x, i) => alternating(x, 0, [0, 40], i === 0));
    const options = { horizontalBandwidth: 50, bandwidth: 1, siteWeight: 0.5 };
    const weights = holes.map(({ x }) => Math.exp(-0.5 * ((x - 10) / 50) ** 2));
    const expected = (weights[0] + 0.5 / 3) / (weights[0] + weights[1] + weights[2] + 0.5);
    expectClose(stratigraphy(holes, options).predict(down(10, 0, [-20])).estimate, [expected], 1e-13);
  });

  it('the mapped NMP nears the exact Aalen–Johansen estimate as its smoothing vanishes', () => {
    const holes = markovLogs(200, { opening: (z) => z / 200, closing: () => 0.1, start: 1, ragged: true });
    const at = [5, 15, 25, 35];
    const options = {
      model: 'nmp',
      horizontalBandwidth: 300,
      neighbors: 200,
      bandwidth: 1e-3,
      siteWeight: 1e-9,
      step: 0.01,
    };
    const { estimate } = stratigraphy(holes, options).predict(
      down(
        400,
        500,
        at.map((depth) => -depth),
      ),
    );
    const exact = logTransitions(holes, { at, near: { x: 400, y: 500, bandwidth: 300 } }).fromConductive.probability;
    expectClose(
      estimate,
      exact.map((chance) => 1 - chance),
      0.01,
    );
  });
});

describe('cells', () => {
  const pair = [0, 10].map((x) => alternating(x, x, [0, 3, 8], true, 50));
  const sharp = stratigraphy(pair, { bandwidth: 1e-3, horizontalBandwidth: 10, siteWeight: 1e-12, step: 0.125 });

  it('average what is below the ground, and take the means of layers', () => {
    const grid = { first: [5, 5, 42], step: [1, 1, 3], count: [1, 1, 5] };
    expect(sharp.cells({ ...grid, count: [2, 1, 6] }).warnings[0].rows).toEqual([8, 9, 10, 11]);
    const found = sharp.cells(grid, { conductivity: { conductive: 10, nonconductive: 0.01 } });
    expectClose(found.fraction, [0, 0, 5 / 6, 1, NaN], 1e-9);
    expectClose(found.horizontalConductivity.slice(1, 4), [0.01, 50.01 / 6, 10], 1e-9);
    expectClose(found.verticalConductivity.slice(1, 3), [0.01, 6 / 100.5], 1e-7);
    expect(found.warnings).toMatchObject([{ code: 'above-ground', rows: [4] }]);
  });
});

describe('stratigraphy', () => {
  it('answers outside the holes only when asked, and never in the air', () => {
    const targets = { x: [2000, 500, 500], y: [500, 500, 500], z: [85, 60, 120] };
    const result = stratigraphy(site).predict(targets);
    expect([...result.estimate]).toEqual([NaN, NaN, NaN]);
    expect(warningCodes(result)).toEqual(['outside-holes', 'above-ground', 'below-logs']);
    const wider = stratigraphy(site, { extrapolate: true });
    expect([...wider.predict(targets).estimate].map(Number.isNaN)).toEqual([false, false, true]);
    expect(warningCodes(wider.between(middle, { top: 5, bottom: 500 }))).toEqual(['below-logs']);
  });

  it.each(['kernel', 'nmp', 'npp-2'])('never takes the unknown for clay: %s', (model) => {
    const holes = [0, 1, 2].map((x) => ({
      x,
      y: x * x,
      intervals: [
        { top: 0, bottom: 2, conductive: true },
        { top: 4, bottom: 6, conductive: null },
        { top: 6, bottom: 8 + x, conductive: true },
      ],
    }));
    const fitted = stratigraphy(holes, { model });
    expectClose(fitted.predict(down(1, 1, [-1, -3, -5, -9.5])).estimate, [1, 1, 1, 1], 1e-12);
    expect(warningCodes(fitted)).toEqual(['one-class']);
  });

  it('is misled by the F test into a tiny span when neighbors share a hole', () => {
    const holes = markovLogs(15, { opening: () => 0.1, closing: () => 0.1 });
    const spanBy = (tuning) => stratigraphy(holes, { model: 'npp-2', verticalRatio: 0.1, tuning }).settings.span;
    expect(spanBy('f-test')).toBeLessThan(spanBy('holes') / 4);
  });

  it('fills a missing ground level, and leaves out a hole with nothing classed', () => {
    const odd = [{ ...site[0], ground: null }, { x: 1, y: 1, intervals: [] }, ...site.slice(1)];
    expect(stratigraphy(odd).warnings).toMatchObject([
      { code: 'hole-unclassed', rows: [1] },
      { code: 'ground-interpolated', rows: [0] },
    ]);
  });

  it('refuses bad logs and options by name', () => {
    const withIntervals = (...intervals) => [...site, { id: 'B7', x: 0, y: 0, intervals }];
    const sand = { top: 0, bottom: 5, conductive: true };
    expectError(() => stratigraphy(withIntervals(sand, { ...sand, top: 3 })), 'invalid-data', /"B7".*overlap at 3/);
    expectError(
      () => stratigraphy(withIntervals({ ...sand, conductive: 'sand' })),
      'invalid-data',
      /"B7".*true, false or null/,
    );
    expectError(() => stratigraphy(site.slice(0, 1)), 'too-few-samples', /2 holes/);
    expectError(() => stratigraphy(site, { span: 0.1 }), 'invalid-option', /goes with model npp-1 or npp-2/);
    expectError(() => stratigraphy(site, { step: 1e-6 }), 'too-large', /step of at least/);
    expectError(() => stratigraphy(site).between(middle, { top: 5, bottom: 2 }), 'invalid-option', /bottom/);
    expectError(() => stratigraphy(site, { signal: AbortSignal.abort() }), 'cancelled', /cancelled/);
  });
});
