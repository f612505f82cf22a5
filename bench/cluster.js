// What a cluster's tasks cost in processor time and in bytes. It starts its own redis-server on loopback.
//
// Each job runs twice. The first run times the worker. In the second, a stand-in answers at once with the recorded
// outcomes, as very many workers would, so that the submitter and Redis are timed at full load. The data are synthetic.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { connectCluster, startWorker } from '../dist/cluster.js';
import { idw, kriging } from '../dist/index.js';
import { centersOf, CORES, experiment, gridOf as blockOf, truthAt } from '../examples/plume/site.js';
import { startRedis } from '../test/further/support/redis.js';
import { gridOf, samplesOf, variogram } from './cases/kriging.js';
import { processorSeconds } from './tools.js';

async function drain(results) {
  for await (const _ of await results);
}
const mapping = (model, side) => (pool) => drain(pool.predictInParts(model, gridOf(side)));
const simulating = (options) => (pool) => drain(pool.simulate(samplesOf(200), gridOf(200), { variogram, ...options }));

/** Each prepares its input, which is not counted, and returns the work. */
const JOBS = {
  'Kriging, 32 neighbors: 100,000 → 1,500²': () => mapping(kriging(samplesOf(100_000), { variogram }), 1500),
  'Kriging, global: 2,000 → 250²': () => mapping(kriging(samplesOf(2000), { variogram }), 250),
  'Inverse distance: 100 → 1,500²': () => mapping(idw(samplesOf(100)), 1500),
  '512 realizations of 200², one path': () => simulating({ realizations: 512 }),
  '32 realizations of 200², a path for each': () => simulating({ realizations: 32, path: 'separate' }),
  '10 folds of 300, each with its variogram': () => (pool) => pool.crossValidate(samplesOf(300), { folds: 10 }),
  '10,000 bootstrap networks': () => {
    const { texture, soil } = truthAt(CORES);
    return (pool) => pool.pedotransfer({ inputs: texture, ...soil }, { hidden: 3, networks: 10_000 });
  },
  '4 flow runs of 25,000 cells': () => {
    const grid = blockOf([34, 34, 22]);
    const { soil, theta } = truthAt(centersOf(grid));
    return (pool) => drain(pool.flow(Array(4).fill(experiment(grid, soil, theta))));
  },
};

async function serve(redis) {
  process.once('disconnect', () => process.exit());
  const outcomes = new Map();
  const { set } = Redis.prototype;
  Redis.prototype.set = function (key, bytes, ...rest) {
    if (key.includes(':outcome:')) outcomes.set(key, bytes);
    return set.call(this, key, bytes, ...rest);
  };
  let log = '';
  const worker = await startWorker({ redis, workers: 2, onMessage: (line) => (log += line) });
  process.send('ready');
  const seconds = await processorSeconds(() => once(process, 'message'));
  await worker.close();

  const connection = new Redis(redis, { maxRetriesPerRequest: null });
  const answer = async ({ id }) => {
    await connection.getBuffer(`aquifold:task:${id}`);
    await connection.set(`aquifold:outcome:${id}`, outcomes.get(`aquifold:outcome:${id}`));
  };
  const standIn = new Worker(`queue-${/binary (\w+)/.exec(log)[1]}`, answer, {
    connection,
    prefix: 'aquifold',
    concurrency: 32,
  });
  await standIn.waitUntilReady();
  process.send({
    seconds,
    tasks: outcomes.size,
    inputBytes: Number(/([\d,]+) bytes/.exec(log)[1].replaceAll(',', '')),
  });
}

async function usageOf({ client }) {
  const info = await client.info();
  const field = (name) => Number(new RegExp(`^${name}:(.*)`, 'm').exec(info)[1]);
  return [
    field('used_cpu_sys') + field('used_cpu_user'),
    field('total_net_input_bytes') + field('total_net_output_bytes'),
  ];
}

async function measure(redis, name) {
  const work = JOBS[name]();
  const child = fork(fileURLToPath(import.meta.url), ['--serve', redis.url]);
  await once(child, 'message');
  const cluster = await connectCluster({ redis: redis.url });
  await work(cluster);
  child.send('next');
  const [{ seconds, tasks, inputBytes }] = await once(child, 'message');
  const before = await usageOf(redis);
  const submitter = await processorSeconds(() => work(cluster));
  const [inRedis, bytes] = (await usageOf(redis)).map((value, index) => value - before[index]);
  await cluster.close();
  child.disconnect();
  await once(child, 'exit');
  // Each payload goes into Redis and out again.
  const payload = (bytes - inputBytes) / 2;
  const perTask = [1000 * seconds, payload / 1000, 1000 * submitter, 1000 * inRedis].map((total) => total / tasks);
  // So many threads keep the busier of the two, or a link of 1 Gbit/s in each direction, fully occupied.
  const limits = [seconds / Math.max(submitter, inRedis), seconds / (payload / 125e6)];
  const figures = [inputBytes / 1000, ...perTask, ...limits].map((value) => Number(value.toPrecision(2)));
  console.log(`| ${[name, tasks, ...figures].map((cell) => cell.toLocaleString('en')).join(' | ')} |`);
}

if (process.argv[2] === '--serve') {
  await serve(process.argv[3]);
} else {
  const redis = await startRedis();
  try {
    const titles = [
      'Input, kB',
      'Worker, ms',
      'Payload, kB',
      'Submitter, ms',
      'Redis, ms',
      'Threads, by CPU',
      'By link',
    ];
    console.log(`| ${['Job', 'Tasks', ...titles].join(' | ')} |\n${'| --- '.repeat(2 + titles.length)}|`);
    const filters = process.argv.slice(2);
    for (const name of Object.keys(JOBS))
      if (filters.length === 0 || filters.some((part) => name.includes(part))) await measure(redis, name);
  } finally {
    await redis.close();
  }
}
