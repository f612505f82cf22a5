import { gridAround, stratigraphy } from '../../dist/index.js';
import { markovLogs } from '../../test/stratigraphy/synthetic.js';
import { time } from '../tools.js';

/** Synthetic holes of 250 ft under uneven ground, so that both datums are tuned, onto 50 × 50 × 40 cells. */
async function mapSite(count, model, limit) {
  const opening = (depth, x) => 0.02 + 0.06 * Math.sin(depth / 30 + x / 2000) ** 2;
  const holes = markovLogs(count, { opening, closing: () => 0.06, depth: 250, size: 6000 }).map((hole) => ({
    ...hole,
    ground: hole.y / 1000,
  }));
  const ends = { x: holes.map(({ x }) => x), y: holes.map(({ y }) => y), z: holes.map((_, i) => (i ? -1 : -240)) };
  const grid = gridAround(ends, { count: [50, 50, 40] });
  const { cold, warm, result } = await time(() => stratigraphy(holes, { model, step: 1 }).predict(grid));
  if (!result.estimate.every((chance) => chance >= 0 && chance <= 1)) throw new Error('A cell has no probability.');
  const work = `Drill logs, ${model}: ${count.toLocaleString('en')} holes of 250 ft at 1 ft, tuned, onto 100,000 cells`;
  return [{ work, ours: warm, cold, limit }];
}

/** The time includes fitting the range and the weights, which later realizations share. */
async function simulateSite() {
  const model = stratigraphy(markovLogs(100, { opening: () => 0.1, closing: () => 0.25 }), { extrapolate: true });
  const grid = { first: [5, 5, -49.75], step: [10, 10, 0.5], count: [100, 100, 100] };
  const { cold, warm, result } = await time(() => model.simulate(grid).realization(0));
  if (!result.every((code) => code === 0 || code === 1)) throw new Error('A cell has no class.');
  return [{ work: 'Drill logs: one realization of 100 holes on 1,000,000 cells', ours: warm, cold, limit: 5 }];
}

const maps = ['kernel', 'nmp', 'npp-1', 'npp-2'].flatMap((model) => [
  { name: `40 holes, ${model}`, measure: () => mapSite(40, model, 1) },
  { name: `2,000 holes, ${model}`, measure: () => mapSite(2000, model, 30) },
]);

export default [...maps, { name: 'a realization', measure: simulateSite }];
