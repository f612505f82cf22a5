// The checkout has BullMQ, so these tests run its dist/. The installed package is the one without.
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { Queue } from 'bullmq';
import { afterEach, describe, expect, inject, it, vi } from 'vitest';
import { connectCluster, startWorker } from '../../dist/cluster.js';
import * as aquifold from '../../dist/index.js';
import { alone, columnCase, eachKindOfWork, gridOf, listOf, samples, variogram } from '../parallel/work.js';
import { fingerprint } from '../support/fingerprint.js';
import { PASSWORD, startProgram, startRedis } from './support/redis.js';
import { root } from './support/tools.js';

const dist = join(root, 'dist');
const chunk = readdirSync(dist).find((name) => name.startsWith('worker-'));
const BUILD = createHash('sha256')
  .update(readFileSync(join(dist, chunk)))
  .digest('hex')
  .slice(0, 16);
const WELLS = `estimate ${join(root, 'examples/data/wells.csv')} --value head --variogram spherical(sill=4,range=2000)`;

const model = aquifold.kriging(samples, { variogram, radius: 14 });
const grid = gridOf(300);
const expected = model.predict(grid);
const endless = { ...columnCase(0.1), times: [1e4], steps: { longest: 1e-6, limit: 1e11 } };

let redis;
const endings = [];
afterEach(async () => {
  while (endings.length > 0) await endings.pop()();
});
async function useRedis(options) {
  redis = await startRedis(options);
  endings.push(redis.close);
}
function command(line, { cli = join(dist, 'cli.js'), env } = {}) {
  const started = startProgram(process.execPath, [cli, ...line.split(' ')], {
    cwd: redis.folder,
    env: { ...process.env, ...env },
  });
  endings.push(started.stop);
  return started;
}
async function worker(options) {
  const started = command(`worker --redis ${redis.url} --workers 1 --timeout 2`, options);
  await started.said(/Taking tasks/);
  return started;
}
async function connect(options) {
  const cluster = await connectCluster({ redis: redis.url, workers: 2, ...options });
  endings.push(cluster.close);
  return cluster;
}
const until = (test) => vi.waitUntil(test, { timeout: 60_000, interval: 10 });
const keys = (kind) => redis.client.keys(`aquifold:${kind}:*`);
const countActive = () => redis.client.llen(`aquifold:queue-${BUILD}:active`);
async function tasksDoneBy(started) {
  expect(await started.stop('SIGTERM')).toBe(0);
  return Number(/Stopped after (\d+)/.exec(started.output)[1]);
}

/** Reads the parts of the map, calls `midway` after the third, and checks that each target came once, with its bits. */
async function expectWholeMap(cluster, midway = () => {}) {
  const progress = [];
  let [reached, parts, unanswered] = [0, 0, 0];
  for await (const part of cluster.predictInParts(model, grid, { onProgress: (done) => progress.push(done) })) {
    expect(part.start).toBe(reached);
    for (const name of ['estimate', 'variance'])
      expect(Buffer.from(part[name].buffer).equals(Buffer.from(expected[name].slice(reached, part.end).buffer))).toBe(
        true,
      );
    unanswered += Number(part.warnings[0]?.message.split(' ')[0].replace(',', '') ?? 0);
    reached = part.end;
    if (++parts === 3) await midway();
  }
  expect([reached, Math.max(...progress)]).toEqual([90_000, 90_000]);
  expect(unanswered).toBe(expected.estimate.filter(Number.isNaN).length);
  return parts;
}

it('every kind of work gives the bits of one thread, each task is done once, and Redis is left clean', async () => {
  await useRedis();
  const [first, second] = await Promise.all([worker(), worker()]);
  const cluster = await connect();
  const found = await eachKindOfWork(aquifold, cluster);
  expect(await fingerprint(found)).toBe(await fingerprint(await eachKindOfWork(aquifold, alone(aquifold))));
  await expect(listOf(cluster.flow([columnCase(-1)]))).rejects.toThrow(/ks must be/);
  expect((await Promise.all([first, second].map(tasksDoneBy))).every((done) => done > 0)).toBe(true);

  await redis.client.flushall();
  const third = await worker();
  const parts = await expectWholeMap(cluster);
  expect(await tasksDoneBy(third)).toBe(parts);
  expect([await keys('input'), await keys('task'), await keys('outcome')]).toEqual([[], [], []]);
});

describe('nothing is lost or counted twice', () => {
  it('when a worker is killed in the middle of a task', async () => {
    await useRedis();
    const doomed = await worker();
    const slow = { ...columnCase(0.1), steps: { longest: 5e-6 } };
    const cases = [slow, columnCase(0.2), columnCase(0.3)];
    const results = listOf((await connect()).flow(cases));
    await doomed.said(/Joined a job/);
    await doomed.stop('SIGKILL');
    expect([await countActive(), await keys('outcome')]).toEqual([1, []]);
    const heir = await worker();
    expect(await fingerprint(await results)).toBe(await fingerprint(alone(aquifold).flow(cases)));
    expect(heir.output).toMatch(/Took a task back/);
    expect(await tasksDoneBy(heir)).toBe(3);
  });

  it.each([true, false])('when Redis is killed and started again (its data kept: %s)', async (keepsData) => {
    await useRedis({ keepsData });
    const only = await worker();
    const messages = [];
    await expectWholeMap(await connect({ onMessage: (line) => messages.push(line) }), async () => {
      await redis.kill();
      await only.said(/Lost Redis/);
      await redis.start();
    });
    expect(messages.slice(0, 2)).toEqual([
      `Lost Redis at redis://127.0.0.1:${redis.port}. Waiting for it.`,
      'Redis is back.',
    ]);
  });

  it('when the submitter is killed and run again: finished tasks are not repeated', async () => {
    await useRedis();
    const map = `${WELLS} --grid 400x400`;
    const line = `${map} --redis ${redis.url} --workers 2 -o cluster.tif`;
    const first = await worker();
    const submitter = command(line);
    await until(async () => (await keys('outcome')).length >= 3);
    await submitter.stop('SIGKILL');
    expect(readdirSync(redis.folder)).not.toContain('cluster.tif');
    const before = await tasksDoneBy(first);
    expect(await keys('outcome')).toHaveLength(before);

    const second = await worker();
    expect(await Promise.all([line, `${map} --workers 1 -o alone.tif`].map((each) => command(each).ended))).toEqual([
      0, 0,
    ]);
    const [ours, theirs] = ['cluster.tif', 'alone.tif'].map((name) => readFileSync(join(redis.folder, name)));
    expect(ours.equals(theirs)).toBe(true);
    const after = await tasksDoneBy(second);

    const third = await worker();
    expect(await command(line).ended).toBe(0);
    expect([before + after, after > 0]).toEqual([await tasksDoneBy(third), true]);
  });

  it('when two submitters ask for the same work', async () => {
    await useRedis();
    await worker();
    await Promise.all([await connect(), await connect()].map((cluster) => expectWholeMap(cluster)));
  });
});

it('canceling frees the workers, even of a task that would not end', async () => {
  await useRedis();
  const only = await worker();
  const cluster = await connect();
  const stop = new AbortController();
  const cancelled = listOf(cluster.flow([endless, endless], { signal: stop.signal }));
  await only.said(/Joined a job/);
  stop.abort();
  await expect(cancelled).rejects.toMatchObject({ code: 'cancelled' });
  await expectWholeMap(cluster);
});

it('work waits for a worker, and says so; all end cleanly though Redis has gone', async () => {
  await useRedis();
  const submitter = command(`${WELLS} --grid 9x9 --redis ${redis.url}`);
  await submitter.said(/Waiting for a worker/);
  const only = await worker();
  expect(await submitter.ended).toBe(0);

  const cluster = await connect();
  await redis.kill();
  await only.said(/Lost Redis/);
  const stranded = expect(cluster.predict(model, grid)).rejects.toMatchObject({ code: 'cancelled' });
  await cluster.close();
  await stranded;
  expect(await only.stop('SIGTERM')).toBe(0);
});

describe('a worker with a different binary', () => {
  it('gets no task, and the submitter is told why', async () => {
    await useRedis();
    const other = join(redis.folder, 'other');
    cpSync(dist, join(other, 'dist'), { recursive: true });
    for (const name of ['package.json', 'node_modules']) symlinkSync(join(root, name), join(other, name));
    // The command is bundled apart from the library, and holds the hash in a chunk of its own.
    const codeOf = (name) => readFileSync(join(dist, name), 'utf8');
    const holder = readdirSync(dist).find((name) => name.startsWith('cli') && codeOf(name).includes(BUILD));
    writeFileSync(join(other, 'dist', holder), codeOf(holder).replaceAll(BUILD, 'another'));
    const stranger = await worker({ cli: join(other, 'dist/cli.js') });
    const cluster = await connect();
    await expect(cluster.predict(model, grid)).rejects.toThrow(
      /refuse these tasks: they have a different binary \(another/,
    );
    await worker();
    await expectWholeMap(cluster);
    expect(await tasksDoneBy(stranger)).toBe(0);
  });

  it('refuses a task that is put in its queue all the same', async () => {
    await useRedis();
    const only = await worker();
    const queue = new Queue(`queue-${BUILD}`, { connection: redis.client, prefix: 'aquifold' });
    const job = await queue.add('predict', { build: 'another', input: 'none' });
    await until(() => job.isFailed());
    await only.said(/Refused a task that was made for a different binary/);
    await queue.close();
  });
});

it('a Redis that is full is a clear error', async () => {
  await useRedis();
  const cluster = await connect();
  await redis.client.config('SET', 'maxmemory', '1');
  await expect(cluster.predict(model, grid)).rejects.toMatchObject({
    code: 'unavailable',
    message: expect.stringMatching(/maxmemory/),
  });
});

it('a password is never printed', async () => {
  await useRedis();
  const secret = /sesame/;
  const place = `127.0.0.1:${redis.port}`;
  const only = command(`worker --redis redis://${place}`, { env: { AQUIFOLD_REDIS_PASSWORD: PASSWORD } });
  expect(await command(`${WELLS} --grid 9x9 --redis ${redis.url} -o report.html`).ended).toBe(0);
  const report = readFileSync(join(redis.folder, 'report.html'), 'utf8');
  expect(report).toContain(`***@${place}`);
  expect(report + only.output).not.toMatch(secret);

  const refused = async (line, message) => {
    const started = command(line);
    expect(await started.ended).toBe(2);
    expect(started.output).toMatch(message);
    expect(started.output).not.toMatch(secret);
  };
  await refused(`worker --redis redis://:sesame@${place}`, /Cannot use Redis at redis:\/\/127.*WRONGPASS/);
  await refused(`worker --redis redis://${place}`, /NOAUTH/);
  await refused(`worker --redis redis://:${PASSWORD}@${place}`, /write characters such as/);
  await refused(`${WELLS} --rediss=${redis.url}`, /unknown option/);
  await refused(`estimate ${redis.url}`, /Cannot read/);
  for (const options of [{ redis: `redis://:sesame@${place}` }, redis.url])
    for (const start of [connectCluster, startWorker])
      expect(inspect(await start(options).catch((error) => error), { depth: 9 })).toMatch(
        /^AquifoldError(?![^]*sesame)/,
      );
  await redis.kill();
  await refused(`worker --redis ${redis.url}`, /ECONNREFUSED/);
});

it('BullMQ is not installed with the package, and the error says how to get it', async () => {
  await useRedis();
  const modules = join(inject('project'), 'node_modules');
  expect(readdirSync(modules).filter((name) => /bullmq|ioredis/.test(name))).toEqual([]);
  const started = command(`worker --redis ${redis.url}`, { cli: join(modules, 'aquifold/dist/cli.js') });
  expect(await started.ended).toBe(2);
  expect(started.output).toMatch(/^error: .*npm install bullmq ioredis\n$/);
});
