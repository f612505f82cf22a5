import { execFileSync } from 'node:child_process';
import { afterAll, describe, expect, it } from 'vitest';
import * as aquifold from '../../dist/index.js';
import { createPool } from '../../dist/parallel.js';
import { cut } from '../../src/parallel/in-order.js';
import { threadExecutor } from '../../src/parallel/threads.js';
import { syntheticCores } from '../soil/samples.js';
import { scatter } from '../support/random.js';
import { columnCase, gridOf, listOf, samples, variogram } from './work.js';

const pool = createPool({ workers: 2 });
afterAll(() => pool.close());
const model = aquifold.kriging(samples, { variogram });
const stillWorks = async () => expect(await pool.predict(model, gridOf(20))).toEqual(model.predict(gridOf(20)));

const WORK = {
  tiles: (options) => pool.predict(model, gridOf(60), options),
  realizations: async (options) =>
    listOf(await pool.simulate(samples, gridOf(9), { variogram, path: 'separate', realizations: 12, ...options })),
  folds: (options) => pool.crossValidate(samples, { variogram, folds: 10, ...options }),
  methods: (options) => pool.compareMethods(samples, { methods: ['idw', 'rbf'], folds: 5, ...options }),
  networks: (options) => pool.pedotransfer(syntheticCores(25), { networks: 20, ...options }),
  sweep: (options) => pool.sweepPedotransfer(syntheticCores(25), { networks: 8, hidden: [1], ...options }),
  flows: (options) => listOf(pool.flow([1, 2, 3, 4, 5, 6].map(columnCase), options)),
};

describe.each(Object.keys(WORK))('%s', (name) => {
  it('report progress that rises to the total', async () => {
    const calls = [];
    await WORK[name]({ onProgress: (done, total) => calls.push(done / total) });
    expect(calls.length).toBeGreaterThan(3);
    expect(calls).toEqual(calls.toSorted((a, b) => a - b));
    expect(calls.at(-1)).toBe(1);
  });

  it('can be cancelled before and under way', async () => {
    await expect(WORK[name]({ signal: AbortSignal.abort() })).rejects.toMatchObject({ code: 'cancelled' });
    const stop = new AbortController();
    const cancelled = WORK[name]({ signal: stop.signal, onProgress: () => stop.abort('enough') });
    await expect(cancelled).rejects.toMatchObject({ code: 'cancelled', cause: 'enough' });
    await stillWorks();
  });
});

it('canceling interrupts a task that would not end, and leaves other jobs alone', async () => {
  const endless = { ...columnCase(0.1), times: [1e4], steps: { longest: 1e-6, limit: 1e11 } };
  const stop = new AbortController();
  const cancelled = listOf(pool.flow([endless, endless], { signal: stop.signal, onProgress: () => stop.abort() }));
  await Promise.all([expect(cancelled).rejects.toMatchObject({ code: 'cancelled' }), stillWorks()]);
});

it('an error in onProgress ends the work', async () => {
  const onProgress = () => {
    throw new Error('mine');
  };
  await expect(WORK.tiles({ onProgress })).rejects.toThrow('mine');
  await stillWorks();
});

it('takes cases from a generator only as they are needed, and stops when the reader does', async () => {
  let taken = 0;
  function* endless() {
    for (;;) yield columnCase(0.01 * ++taken);
  }
  for await (const result of pool.flow(endless())) if (result.outputs) break;
  expect(taken).toBe(5);
  await stillWorks();
});

describe('errors', () => {
  const errorOf = (work) => {
    try {
      work();
    } catch ({ code, message }) {
      return { name: 'AquifoldError', code, message };
    }
    throw new Error('It did not fail.');
  };

  it('are those of one thread, with the same row', async () => {
    const targets = scatter(2000);
    targets.y[1500] = targets.y[1990] = Infinity;
    for (const given of [[targets], [{ x: [1] }], [gridOf(3), { varaince: true }], [gridOf(3), { slice: [0, 10] }]])
      await expect(pool.predict(model, ...given)).rejects.toMatchObject(errorOf(() => model.predict(...given)));
    const bad = columnCase(-1);
    await expect(listOf(pool.flow([columnCase(1), bad]))).rejects.toMatchObject(errorOf(() => aquifold.flow(bad)));
    for (const name of ['crossValidate', 'compareMethods', 'pedotransfer', 'sweepPedotransfer'])
      for (const options of [null, 'fast', { folds: 3, seed: 0.5 }])
        await expect(pool[name](samples, options)).rejects.toMatchObject(
          errorOf(() => aquifold[name](samples, options)),
        );
    await stillWorks();
  });

  it('name what a pool cannot take', async () => {
    for (const workers of [0, 1.5, '2', 5000]) expect(() => createPool({ workers })).toThrow(/workers must be/);
    expect(() => createPool({ threads: 2 })).toThrow(/no option "threads"/);
    await expect(pool.predict(model.save(), gridOf(3))).rejects.toThrow(/a fitted or loaded model/);
    await expect(pool.predict(model, gridOf(20_000))).rejects.toThrow(/Use predictInParts/);
    await expect(listOf(pool.flow(columnCase(1)))).rejects.toThrow(/an array or a generator/);
    await expect(listOf(pool.flow([], { onOutput() {} }))).rejects.toThrow(/no option "onOutput"/);
    await expect(pool.crossValidate({ ...samples, plot() {} }, { folds: 2 })).rejects.toThrow(/only plain data/);
    await stillWorks();
  });

  it('a closed pool ends its work and takes no more', async () => {
    const own = createPool({ workers: 1 });
    const ended = own.predict(model, gridOf(300), { onProgress: () => void own.close() });
    await expect(ended).rejects.toThrow('The pool is closed.');
    await expect(own.predict(model, gridOf(3))).rejects.toThrow('The pool is closed.');
  });

  it('a thread that dies fails its task, and another takes its place', async () => {
    let started = 0;
    const session = threadExecutor(1, (onReply, onDeath) => {
      const answer =
        started++ === 0 ? () => onDeath({ code: 'out-of-memory', message: '' }) : () => onReply({ result: 7 });
      return { post: () => queueMicrotask(answer), hold() {}, stop() {} };
    }).open({});
    const [first, second] = [session.run({}), session.run({})];
    await expect(first).rejects.toMatchObject({ code: 'out-of-memory' });
    expect(await second).toBe(7);
  });
});

it('a pool that is left open lets the process end', () => {
  const url = (name) => JSON.stringify(new URL(`../../dist/${name}.js`, import.meta.url));
  const program = `import { idw } from ${url('index')}; import { createPool } from ${url('parallel')};
    console.log((await createPool().predict(idw({ x: [0, 2], values: [1, 3] }), { x: [1] })).estimate[0]);`;
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' })).toBe('2\n');
});

it('tasks cover a job once, within their limits', () => {
  for (const [count, workers] of [
    [0, 2],
    [1, 8],
    [1000, 2],
    [99_999, 16],
  ]) {
    const tasks = [...cut(count, workers, { least: 5, most: 300 })];
    expect([0, ...tasks.map(({ end }) => end)]).toEqual([...tasks.map(({ start }) => start), count]);
    expect(tasks.slice(0, -1).filter(({ start, end }) => end - start < 5 || end - start > 300)).toEqual([]);
  }
});
