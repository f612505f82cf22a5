// Soils in meters and days, and cases made of them.
import { generator } from '../support/random.js';

export const sand = { thetaR: 0.045, thetaS: 0.43, alpha: 14.5, n: 2.68, ks: 7.128 };
export const loam = { thetaR: 0.078, thetaS: 0.43, alpha: 3.6, n: 1.56, ks: 0.2496 };
export const clay = { thetaR: 0.068, thetaS: 0.38, alpha: 0.8, n: 1.1, ks: 0.048 };
export const gravel = { thetaR: 0.005, thetaS: 0.42, alpha: 100, n: 4, ks: 300 };

/** One meter of loam, with changes. */
export const column = (changes, cells = 50) => ({
  grid: { cells: [1, 1, cells], size: [1, 1, 1 / cells] },
  soil: loam,
  initial: { head: -1 },
  boundaries: { top: { head: 0 }, bottom: 'free-drainage' },
  times: [1],
  ...changes,
});

export const HARD_CASES = {
  'very dry sand': column({ soil: sand, initial: { head: -1e4 }, times: [0.02] }, 200),
  'clay with n = 1.1': column({ soil: clay, initial: { head: -100 }, times: [5] }, 200),
  'a capillary barrier': column(
    {
      soil: [loam, { ...gravel, z: [0, 0.5] }],
      initial: { head: -10 },
      boundaries: { top: { rain: 0.02 }, bottom: 'free-drainage' },
      times: [4, 20],
    },
    200,
  ),
};

/** A case that has a solution, drawn from wide ranges of soils, starts and boundaries in one to three dimensions. */
export function randomCase(seed) {
  const { uniform } = generator(seed * 1000003);
  const oneOf = (...choices) => choices[Math.floor(uniform() * choices.length)];
  const between = (low, high) => low * (high / low) ** uniform();
  const gardner = uniform() < 0.15;
  const soil = () => ({
    ...(gardner ? { model: 'gardner' } : { n: 1 + between(0.05, 6) }),
    thetaR: 0.1 * uniform(),
    thetaS: 0.3 + 0.2 * uniform(),
    alpha: between(0.3, 30),
    ks: between(0.003, 30),
    horizontalRatio: oneOf(1, 10),
  });
  const cells = oneOf([1, 1, 1], [1, 1, 20], [1, 1, 75], [7, 1, 9], [1, 5, 5], [4, 3, 6], [9, 1, 1]);
  const height = between(0.3, 5);
  const rain = (dry) => ({
    times: [0, 1, 2, 3, 4],
    values: Array.from({ length: 5 }, () => oneOf(dry, between(0.001, 2))),
  });
  return {
    grid: { cells, size: [between(0.05, 1), between(0.05, 1), height / cells[2]] },
    soil: oneOf([soil()], [soil(), { ...soil(), z: [0, 0.6 * height] }]),
    initial: oneOf(
      { head: -between(0.01, gardner ? 5 : 1000) },
      { theta: 0.2 },
      { waterTable: 1.2 * height * uniform() },
      { head: 0 },
    ),
    boundaries: {
      top: oneOf(
        'closed',
        { head: between(0.01, 1) },
        { head: 0, end: 2 },
        { head: -between(0.1, 100) },
        { rain: rain(0), maxPonding: oneOf(0, 0.05) },
        { rain: rain(-0.005), minHead: -100, maxPonding: oneOf(0, 0.05) },
      ),
      bottom: oneOf('free-drainage', 'closed', 'seepage', 'initial-head', { head: height * uniform() }),
      east: oneOf('closed', 'closed', 'seepage', 'initial-head', { waterTable: height * uniform() }),
    },
    times: [5],
  };
}
