import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { kernelIntensity, logTransitions, smoothLog } from '../../src/index.js';
import { expectClose, expectError } from '../support/helpers.js';
import { alternating, markovLogs } from './synthetic.js';

const answers = JSON.parse(readFileSync(new URL('fixtures/survival.json', import.meta.url), 'utf8'));
const { logs } = answers;
const holes = answers.x.map((x, index) => ({
  x,
  y: 0,
  intervals: logs.hole.flatMap((hole, row) =>
    hole === index + 1 ? { top: logs.top[row], bottom: logs.bottom[row], conductive: logs.class[row] === 1 } : [],
  ),
}));
const at = [5, 7.5, 10.2, 14, 19, 25];

describe('logTransitions', () => {
  it.each([
    ['site', { from: 4.25, at }],
    ['kernel', { from: 4.25, at, near: { x: 30, y: 0, bandwidth: 25 } }],
    ['upward', { from: 19.25, at: [19, 14, 10.2, 5, 1], direction: 'upward' }],
  ])("agrees with R's survival package: %s", (name, options) => {
    const { toConductive, fromConductive } = logTransitions(holes, options);
    expectClose(toConductive.integrated, answers[name].toIntegrated, 1e-12);
    expectClose(fromConductive.integrated, answers[name].fromIntegrated, 1e-12);
    expectClose(toConductive.probability, answers[name].toProbability, 1e-12);
    expectClose(fromConductive.probability, answers[name].fromProbability, 1e-12);
  });

  it('takes the nearest holes as a site of their own', () => {
    const nearest = [...holes].sort((a, b) => Math.abs(a.x - 30.1) - Math.abs(b.x - 30.1)).slice(0, 4);
    const local = logTransitions(holes, { at, near: { x: 30.1, y: 0 } });
    for (const key of ['atRisk', 'integrated', 'probability'])
      expect(local.toConductive[key]).toEqual(logTransitions(nearest, { at }).toConductive[key]);
  });

  it('gives by elevation what it gives by depth, where the ground is flat', () => {
    const raised = holes.map((hole) => ({ ...hole, ground: 64 }));
    const byElevation = logTransitions(raised, { datum: 'elevation', from: 60, at: at.map((depth) => 64 - depth) });
    const byDepth = logTransitions(holes, { from: 4, at });
    expect(byElevation.toConductive.probability).toEqual(byDepth.toConductive.probability);
    expectClose(byElevation.toConductive.intensity, byDepth.toConductive.intensity, 1e-9);
  });

  it('counts no transition across a gap or an unknown material', () => {
    const intervals = [
      { top: 0, bottom: 2, conductive: true },
      { top: 3, bottom: 5, conductive: false },
      { top: 5, bottom: 6, conductive: null },
      { top: 6, bottom: 9, conductive: true },
    ];
    const { toConductive, fromConductive } = logTransitions([{ x: 0, y: 0, intervals }], { at: [2.5, 4, 9] });
    expect([...toConductive.atRisk]).toEqual([0, 1, 0]);
    expect([...toConductive.integrated, ...fromConductive.integrated]).toEqual([0, 0, 0, 0, 0, 0]);
  });

  it.each([{}, { boundary: 'muller' }, { boundary: 'reflect', bandwidth: 4 }])(
    'recovers known intensities from ragged synthetic logs with %o',
    (options) => {
      const truth = { opening: (z) => 0.05 + 0.004 * z, closing: (z) => 0.2 + 0.1 * Math.cos(z / 8) };
      const depths = [3, 10, 20, 30, 38];
      const found = logTransitions(markovLogs(1500, { ...truth, ragged: true }), { ...options, at: depths });
      // About 400 transitions inform each value, so its standard error is 5%.
      expectClose(found.toConductive.intensity, depths.map(truth.opening), 0.15);
      expectClose(found.fromConductive.intensity, depths.map(truth.closing), 0.15);
    },
  );

  it('recovers intensities that differ across the site', () => {
    const site = markovLogs(800, { opening: (_, x) => (x < 500 ? 0.05 : 0.25), closing: () => 0.15 });
    const rateAt = (x, near) =>
      logTransitions(site, { near: { x, y: 500, ...near }, at: [50] }).toConductive.integrated[0] / 50;
    for (const near of [{ bandwidth: 120 }, { neighbors: 150 }])
      expectClose([rateAt(150, near), rateAt(850, near)], [0.05, 0.25], 0.1);
  });

  it('refuses a place with no hole in reach', () => {
    const options = { kernel: 'bisquare', near: { x: 500, y: 0, bandwidth: 5 } };
    expectError(() => logTransitions(holes, options), 'too-few-samples', /No hole is within/);
  });
});

describe('smoothLog', () => {
  const hole = alternating(0, 0, [0, 20, 50, 60, 100], true);

  it.each(['renormalize', 'reflect', 'muller'])("is the limit of the report's sum over steps: %s", (boundary) => {
    const steps = Array.from({ length: 10000 }, (_, i) => (i + 0.5) / 100).filter((z) => z < 20 || (z > 50 && z < 60));
    for (const kernel of ['epanechnikov', 'bisquare']) {
      const options = { kernel, boundary, bandwidth: 25, at: [0, 7, 20, 44, 80, 97] };
      const { intensity } = kernelIntensity(steps, { ...options, domain: [0, 100] });
      expectClose(
        smoothLog(hole, options).proportion,
        intensity.map((rate) => Math.min(rate / 100, 1)),
        1e-6,
      );
    }
  });

  it('passes one half at the interfaces of thick layers', () => {
    expectClose(
      smoothLog(hole, { kernel: 'bisquare', bandwidth: 5, at: [10, 20, 35, 50] }).proportion,
      [1, 0.5, 0, 0.5],
      1e-14,
    );
  });

  it('has a default bandwidth that does not follow the step, as the likelihood one does', () => {
    const bandwidths = (bandwidth) => [2, 1, 0.5, 0.25].map((step) => smoothLog(hole, { bandwidth, step }).bandwidth);
    expectClose(bandwidths(undefined), new Array(4).fill((20 * 30 * 10 * 40) ** 0.25 / 4), 1e-14);
    const [coarse, , , fine] = bandwidths('likelihood');
    expect(fine).toBeLessThan(coarse / 2);
  });

  it('leaves a gap unknown, and does not let it dilute the sand beside it', () => {
    const intervals = [0, 6].map((top) => ({ top, bottom: top + 4, conductive: true }));
    expectClose(smoothLog({ intervals }, { bandwidth: 3, at: [3.9, 5, 6.1, 11] }).proportion, [1, NaN, 1, NaN], 1e-14);
  });

  it("recovers a known rate of interfaces as NPP-1's intensity", () => {
    const rate = (z) => 0.5 + z / 400;
    const [long] = markovLogs(1, { opening: rate, closing: rate, depth: 600 });
    const depths = [100, 300, 500];
    expectClose(smoothLog(long, { model: 'npp-1', at: depths }).interfaceRate, depths.map(rate), 0.15);
  });
});
