// One piece of work of each kind, to be done alone and on a pool. It uses nothing of Node's, so browsers run it too.
import { syntheticCores } from '../soil/samples.js';
import { syntheticSamples } from '../support/random.js';

export const variogram = 'nugget(0.05)+exponential(sill=1,scale=20)';
export const samples = syntheticSamples(60);
export const gridOf = (side) => ({ first: [0, 0], step: [100 / side, 100 / side], count: [side, side] });
export const columnCase = (ks) => ({
  grid: { cells: [1, 1, 15], size: [1, 1, 0.05] },
  soil: { thetaR: 0.078, thetaS: 0.43, alpha: 3.6, n: 1.56, ks },
  initial: { theta: 0.2 },
  boundaries: { top: { head: 0 }, bottom: 'free-drainage' },
  times: [0.1, 0.3],
});

export async function listOf(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

/** The package's own functions, in the shape of a pool. */
export const alone = (aquifold) => ({
  ...aquifold,
  predict: (model, targets, options) => model.predict(targets, options),
  flow: (cases, options) => Array.from(cases, (each) => aquifold.flow(each, options)),
});

export async function eachKindOfWork({ kriging }, pool) {
  return {
    tiles: await pool.predict(kriging(samples, { variogram }), gridOf(30)),
    realizations: await listOf(await pool.simulate(samples, gridOf(12), { variogram, realizations: 70 })),
    folds: await pool.crossValidate(samples, { variogram, folds: 5 }),
    networks: (await pool.pedotransfer(syntheticCores(25), { networks: 9 })).save(),
    flows: await listOf(pool.flow([0.1, 0.2, 0.3].map(columnCase))),
  };
}
