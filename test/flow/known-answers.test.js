import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { flow, soilCurves } from '../../src/index.js';
import { hasShared, shared } from '../support/helpers.js';
import { clay, loam, sand } from './cases.js';
import { celia, hydrus, hydrusRoots, layeredColumn, steadyEvaporation, tracy, vauclin } from './known-answers.js';

const orders = (errors) => errors.slice(1).map((error, i) => Math.log2(errors[i] / error));

describe('analytical solutions', () => {
  it.each([
    ['a layered column', () => [40, 80, 160].map((cells) => layeredColumn(flow, cells)), 2e-4],
    ["Tracy's square", () => [8, 16, 32].map((cells) => tracy(flow, cells, 2, 0.01)), 3e-4],
    ["Tracy's cube", () => [8, 16].map((cells) => tracy(flow, cells, 3, 0.02)), 1.2e-3],
  ])('%s converges at second order', (_, errorsOf, finest) => {
    const errors = errorsOf();
    for (const order of orders(errors)) expect(Math.abs(order - 2)).toBeLessThan(0.2);
    expect(errors.at(-1)).toBeLessThan(finest);
  });

  it('layers that differ in alpha converge at first order or better', () => {
    for (const order of orders([40, 80, 160].map((cells) => layeredColumn(flow, cells, 4))))
      expect(order).toBeGreaterThan(0.95);
  });

  it('saturated layers conduct as their harmonic mean across, and with their anisotropy along', () => {
    const soil = { thetaR: 0, thetaS: 0.4, alpha: 1, n: 2, horizontalRatio: 10 };
    const block = {
      grid: { cells: [3, 2, 4], size: [2, 1, 0.5] },
      soil: [
        { ...soil, ks: 1 },
        { ...soil, ks: 4, z: [0, 1] },
      ],
      initial: { waterTable: 5 },
      times: [2],
    };
    const between = (from, to) =>
      flow({ ...block, boundaries: { [from]: { waterTable: 6 }, [to]: { waterTable: 5 } } }).balance.sides[from];
    expect(between('top', 'bottom')).toBeCloseTo((2 * 12) / (1 / 1 + 1 / 4), 6);
    expect(between('west', 'east')).toBeCloseTo((2 * 2 * (10 + 40)) / 6, 6);
    expect(between('north', 'south')).toBeCloseTo((2 * 6 * (10 + 40)) / 2, 5);
  });

  it('a pond on saturated soil falls as in a falling-head permeameter', () => {
    const { outputs } = flow({
      grid: { cells: [1, 1, 20], size: [1, 1, 0.05] },
      soil: { thetaR: 0, thetaS: 0.4, alpha: 1, n: 2, ks: 0.1 },
      initial: { head: 0 },
      boundaries: { top: { rain: { times: [0, 1], values: [0.6, 0] }, maxPonding: 1 }, bottom: { head: 0 } },
      times: [1, 4],
    });
    const full = 5 * (1 - Math.exp(-0.1));
    expect(outputs[0].balance.ponded).toBeCloseTo(full, 3);
    expect(outputs[1].balance.ponded).toBeCloseTo((full + 1) * Math.exp(-0.3) - 1, 2);
  });
});

it.each(Object.entries({ sand, loam, clay }))(
  "evaporation from 5 cm cells of %s is near Darcy's integral",
  (_, soil) => {
    for (const depth of [0.3, 0.5, 1, 2])
      expect(Math.abs(steadyEvaporation({ flow, soilCurves }, soil, depth, 0.05) - 1)).toBeLessThan(0.25);
  },
);

it("matches an independent solution of Celia's problem", () => {
  const [coarse, fine] = [celia(flow, 40), celia(flow, 400)];
  expect(Math.abs(coarse.gained)).toBeLessThan(0.025);
  expect(Math.abs(fine.gained)).toBeLessThan(0.002);
  expect(Math.abs(fine.front)).toBeLessThan(0.1);
});

describe.skipIf(!hasShared)('other people’s runs and measurements', () => {
  const folder = shared('data/flow');

  it.each(['rain on loam', 'ponded sand'])('HYDRUS-1D: %s', (name) => {
    const { storage, front } = hydrus(flow, folder, name, 1);
    expect(Math.abs(storage)).toBeLessThan(0.02);
    expect(Math.abs(front)).toBeLessThan(2);
  });

  it('HYDRUS-1D: capillary rise, where its 41 nodes lift 2% more than a fine grid does', () => {
    const [coarse, fine] = [1, 10].map((refinement) => hydrus(flow, folder, 'capillary rise', refinement));
    expect(Math.abs(coarse.storage - fine.storage)).toBeLessThan(0.005);
    expect(Math.abs(coarse.storage + 0.022)).toBeLessThan(0.005);
    expect(Math.abs(coarse.front)).toBeLessThan(2);
  });

  it('HYDRUS-1D: two years of uptake by roots', () => {
    for (const [ours, theirs, worstGap] of Object.values(hydrusRoots(flow, folder))) {
      expect(Math.abs(ours / theirs - 1)).toBeLessThan(0.02);
      // On every day, the running totals agree within 1% of the 178 cm that enter the soil.
      expect(worstGap).toBeLessThan(1.78);
    }
  });

  it('HYDRUS-1D: rain on sand, whose front its table of conductivity speeds up', () => {
    const { formulas, table } = JSON.parse(
      readFileSync(new URL('fixtures/tabulated-sand.json', import.meta.url), 'utf8'),
    );
    const { storage, differences } = hydrus(flow, folder, 'rain on sand', 1);
    expect(Math.abs(storage)).toBeLessThan(0.02);
    formulas.forEach((exact, k) => {
      expect(Math.abs(differences[k].theirs - table[k])).toBeLessThan(0.25);
      expect(Math.abs(differences[k].theirs + differences[k].front - exact)).toBeLessThan(0.25);
    });
  });

  it("Vauclin's water table, which rises 56 cm", () => {
    for (const { rmse } of vauclin(flow, folder, [30, 20])) expect(rmse).toBeLessThan(0.07);
  });
});
