import { flow } from '../../dist/index.js';
import { centersOf, experiment, gridOf, truthAt } from '../../examples/plume/site.js';
import { generator } from '../../test/support/random.js';
import { time } from '../tools.js';

function checked(result) {
  if (result.failure || !(result.balance.relativeError < 1e-6)) throw new Error(result.warnings.at(-1).message);
  return result;
}

/** The paper's 60 days on the synthetic site. */
async function site(cells) {
  const grid = gridOf(cells);
  const { soil, theta } = truthAt(centersOf(grid));
  const { warm, result } = await time(() => checked(flow(experiment(grid, soil, theta))), { repeats: 1 });
  const count = theta.length;
  return {
    count,
    seconds: warm,
    rate: (count * result.effort.steps) / warm / 1e6,
    name: `Flow: ${count.toLocaleString('en')} cells, 60 days`,
  };
}

async function paperSize() {
  const tenth = await site([33, 34, 23]);
  const whole = await site([72, 72, 50]);
  return [
    { work: whole.name, ours: whole.seconds, limit: 40 },
    { work: `${whole.name}, peak memory`, ours: process.resourceUsage().maxRSS / 1024, unit: 'MB', limit: 500 },
    { work: `${whole.name}, speed`, ours: whole.rate, unit: 'million cell-steps/s' },
    { work: tenth.name, ours: tenth.seconds },
    { work: `${tenth.name}, speed`, ours: tenth.rate, unit: 'million cell-steps/s' },
    { work: 'Flow: time for ten times the cells', ours: whole.seconds / tenth.seconds, unit: '×' },
  ];
}

const SOILS = {
  sand: { thetaR: 0.045, thetaS: 0.43, alpha: 14.5, n: 2.68, ks: 7.128 },
  loam: { thetaR: 0.078, thetaS: 0.43, alpha: 3.6, n: 1.56, ks: 0.2496 },
  clay: { thetaR: 0.068, thetaS: 0.38, alpha: 0.8, n: 1.09, ks: 0.048 },
};

/** Two meters of soil. It rains on two days in five, 10 mm on average. */
async function yearOfRain() {
  const { uniform } = generator(1);
  const times = Array.from({ length: 365 }, (_, day) => day);
  const rain = { times, values: times.map(() => (uniform() < 0.4 ? -0.01 * Math.log(uniform()) : 0)) };
  const column = {
    grid: { cells: [1, 1, 200], size: [1, 1, 0.01] },
    initial: { head: -1 },
    boundaries: { top: { rain }, bottom: 'free-drainage' },
    times: [365],
  };
  const rows = [];
  for (const [name, soil] of Object.entries(SOILS)) {
    const { cold, warm } = await time(() => checked(flow({ ...column, soil })));
    rows.push({ work: `Flow: 200 cells of ${name}, a year of daily rain`, ours: warm, cold, limit: 0.3 });
  }
  return rows;
}

/** Each injection starts and ends at times of its own, and half of them are running at once. */
async function manyInjections() {
  const secondsFor = async (count) => {
    const injections = Array.from({ length: count }, (_, i) => ({
      x: 0.5,
      y: 0.5,
      z: 0.5,
      start: i,
      end: i + count / 2 + 0.5,
      rate: 1e-12,
    }));
    const column = { grid: { cells: [1, 1, 4], size: [1, 1, 0.25] }, soil: SOILS.loam, initial: { waterTable: 0 } };
    return (await time(() => checked(flow({ ...column, injections, times: [2 * count] })), { repeats: 3 })).warm;
  };
  const [few, many] = [await secondsFor(1000), await secondsFor(10_000)];
  return [{ work: 'Flow: time for ten times the injections', ours: many / few, unit: '×', limit: 15 }];
}

export default [
  { name: 'injections', measure: manyInjections },
  { name: 'year of rain', measure: yearOfRain },
  { name: 'paper size', measure: paperSize },
];
