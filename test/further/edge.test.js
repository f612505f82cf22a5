// examples/edge, and a long life in little memory, against the packed package.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished } from 'vitest';
import { formatVariogram, kriging, loadModel } from '../../src/index.js';
import { scatter, syntheticSamples } from '../support/random.js';
import { installed, root, run } from './support/tools.js';
import { startWorkerd } from './support/workerd.js';

const plain = (columns) => Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, [...column]]));

describe('the example, in workerd', () => {
  const folder = join(inject('project'), 'example-edge');
  let [worker, address, model] = [];
  beforeAll(async () => {
    cpSync(join(root, 'examples/edge'), folder, { recursive: true });
    await run(process.execPath, ['make-model.js'], folder);
    model = loadModel(readFileSync(join(folder, 'model.bin')));
    worker = await startWorkerd(folder, JSON.parse(readFileSync(join(folder, 'wrangler.json'))));
    address = await worker.ready;
  });
  afterAll(() => worker?.dispose());
  const get = (path, options) => fetch(new URL(path, address), options);
  // After a body that was refused part-read, workerd may reset the connection, so none is used twice.
  const send = (path, body, type = 'application/json') =>
    get(path, { method: 'POST', body, headers: { 'content-type': type, connection: 'close' }, duplex: 'half' });
  const post = (path, body) => send(path, JSON.stringify(body));
  const samples = plain(syntheticSamples(40));

  it('estimates at points, with the bits that Node gives', async () => {
    const { estimate, variance } = model.predict({ x: [10.5, 12], y: [50.2, 49] });
    const one = await get('/estimate?x=10.5&y=50.2');
    expect(await one.json()).toEqual({ estimate: estimate[0], variance: variance[0], warnings: [] });
    expect(one.headers.get('access-control-allow-origin')).toBe('*');
    expect(await (await post('/estimate', { x: [10.5, null, 12], y: [50.2, 0, 49] })).json()).toMatchObject({
      estimate: [estimate[0], null, estimate[1]],
      variance: [variance[0], null, variance[1]],
      warnings: [{ code: 'missing-target', rows: [1] }],
    });
  });

  it("a tile has each place's estimate at the pixel where a web map shows that place", async () => {
    const response = await get('/tiles/7/67/43.png');
    expect(response.headers.get('content-type')).toBe('image/png');
    const { width, height, data } = decode(await response.arrayBuffer());
    expect([width, height]).toEqual([256, 256]);
    const levels = [];
    for (const [x, y] of [
      [8.6, 50.6],
      [11.1, 50.5],
      [9.9, 49.8],
      [8.7, 49.1],
      [11.2, 49],
    ]) {
      const north = Math.log(Math.tan(Math.PI / 4 + (y * Math.PI) / 360));
      const across = Math.floor(256 * ((128 * (x + 180)) / 360 - 67));
      const down = Math.floor(256 * (64 * (1 - north / Math.PI) - 43));
      levels.push(data[256 * down + across]);
      const shown = 20 + (80 * (levels.at(-1) - 1)) / 254;
      expect(Math.abs(shown - model.predict({ x: [x], y: [y] }).estimate[0])).toBeLessThan(0.6);
    }
    expect(Math.max(...levels) - Math.min(...levels)).toBeGreaterThan(30);
    for (const path of ['0/0/0', '22/4194303/0']) expect((await get(`/tiles/${path}.png`)).status).toBe(200);
  });

  it('Deno, Bun and Node give the same answers, tags and tiles from the same file', async () => {
    const paths = ['/estimate?x=10.5&y=50.2', '/tiles/7/67/43.png', '/tiles/6/33/21.png?show=uncertainty'];
    const describe = async (response) =>
      `${response.headers.get('etag')} ${new Uint8Array(await response.arrayBuffer())}`;
    const program = `import worker from './worker.js';
      for (const path of ${JSON.stringify(paths)}) console.log(await worker.fetch(new Request('http://localhost' + path)).then(${describe}));`;
    writeFileSync(join(folder, 'ask.js'), program);
    const expected = (await Promise.all(paths.map((path) => get(path).then(describe)))).join('\n');
    for (const [runtime, ...flags] of [
      [installed('deno'), 'run', '--allow-read'],
      [installed('bun')],
      [process.execPath],
    ])
      expect((await run(runtime, [...flags, 'ask.js'], folder)).trim() === expected, runtime).toBe(true);
  });

  it.each([undefined, 'nugget(0.1)+spherical(sill=1,range=50)'])(
    'fits posted samples (variogram: %s)',
    async (variogram) => {
      const targets = plain(scatter(5, { seed: 2 }));
      const fitted = kriging(samples, { variogram });
      const { estimate, variance } = fitted.predict(targets);
      expect(await (await post('/fit', { samples, variogram, targets })).json()).toEqual({
        variogram: formatVariogram(fitted.variogram),
        ...plain({ estimate, variance }),
        warnings: fitted.warnings,
      });
    },
  );

  const many = (count) => plain(scatter(count, { size: 10 }));
  it.each([
    [400, /x must be a number/, () => get('/estimate')],
    [400, /y must be a number/, () => get('/estimate?x=1&y=')],
    [400, /not "lat"/, () => get('/estimate?x=1&lat=2')],
    [400, /not JSON/, () => send('/fit', '{"samples":')],
    [400, /must be an object/, () => post('/fit', null)],
    [400, /samples must be an object/, () => post('/fit', {})],
    [400, /not "count"/, () => post('/estimate', { count: [30_000, 30_000], first: [0, 0], step: [1, 1] })],
    [400, /variogram must be text/, () => post('/fit', { samples, variogram: {} })],
    [404, /The paths are/, () => get('/tiles/1/-1/0.png')],
    [404, /no such tile/, () => get('/tiles/3/8/0.png')],
    [404, /no such tile/, () => get('/tiles/23/0/0.png')],
    [405, /takes POST/, () => get('/fit')],
    [413, /1000 targets/, () => post('/estimate', many(1001))],
    [413, /200 samples/, () => post('/fit', { samples: many(201) })],
    [413, /3 structures/, () => post('/fit', { samples, variogram: Array(4).fill('nugget(1)').join('+') })],
    [413, /100000 bytes/, () => send('/fit', ' '.repeat(100_001))],
    [413, /100000 bytes/, () => send('/fit', new Blob([' '.repeat(100_001)]).stream())],
    [415, /Send JSON/, () => send('/fit', 'x,y', 'text/csv')],
    [422, /latitude within/, () => get('/estimate?x=10&y=500')],
    [422, /2-D but the targets are 1-D/, () => get('/estimate?x=10')],
    [422, /targets\.y\[0\] is "a"/, () => post('/estimate', { x: [1], y: ['a'] })],
    [422, /equally long/, () => post('/fit', { samples: { ...samples, values: [1] } })],
    [422, /sill/, () => post('/fit', { samples, variogram: 'matern+matern' })],
    [422, /spherical/, () => post('/fit', { samples, variogram: 'sperical' })],
  ])('answers %i, %s', async (status, message, ask) => {
    const response = await ask();
    expect((await response.json()).error).toEqual({
      code: expect.any(String),
      message: expect.stringMatching(message),
    });
    expect(response.status).toBe(status);
  });

  it('goes on serving after all that, up to its limits', async () => {
    expect((await (await post('/estimate', many(1000))).json()).estimate).toHaveLength(1000);
    expect((await get('/fit', { method: 'OPTIONS' })).headers.get('access-control-allow-headers')).toBe('content-type');
    expect((await (await get('/')).json()).limits.samples).toBe(200);
  });
});

describe('memory', () => {
  const MEGABYTE = 1024 * 1024;
  const folder = join(inject('project'), 'memory');
  const IMPORTS = "import * as rounds from './memory-rounds.js';\nimport * as aquifold from 'aquifold';\n";
  beforeAll(() => {
    mkdirSync(folder);
    cpSync(join(root, 'test/further/support/memory-rounds.js'), join(folder, 'memory-rounds.js'));
  });
  /** Runs in a Node whose binary may have no more than 128 MB. */
  async function inNode(body) {
    const used = `const used = () => {
      gc(), gc();
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      return { heap: heapUsed + arrayBuffers, binary: rounds.binaryBytes() };
    };`;
    const program = `${IMPORTS}${used}console.log(JSON.stringify((() => {${body}})()));`;
    const flags = ['--expose-gc', '--wasm-max-mem-pages=2048', '--input-type=module'];
    return JSON.parse(await run(process.execPath, [...flags, '-e', program], folder));
  }

  it('stays flat over 100,000 rounds of fitting and predicting', async () => {
    const quarters = await inNode(
      'return [0, 1, 2, 3].map((k) => ({ right: rounds.fitAndPredict(aquifold, 25000 * k, 25000), ...used() }));',
    );
    expect(quarters.map(({ right }) => right)).toEqual(Array(4).fill(25_000));
    const [first, , , last] = quarters;
    expect(last.binary).toBe(first.binary);
    // A leak of one small object a round would be 3 MB.
    expect(last.heap - first.heap).toBeLessThan(MEGABYTE);
    expect(last.heap + last.binary).toBeLessThan(128 * MEGABYTE);
  });

  it('holds 10,000 models at once', async () => {
    const { right, heap, binary } = await inNode(`
      const models = Array.from({ length: 10000 }, (_, number) => rounds.modelOf(aquifold, number));
      return { right: rounds.useTogether(models), ...used(), alive: models.length };`);
    expect(right).toEqual([10_000, 10_000]);
    expect(heap + binary).toBeLessThan(128 * MEGABYTE);
  });

  it('can run out, and the next call works, with an old model and a new one', async () => {
    const outcomes = await inNode(`
      const old = [rounds.modelOf(aquifold, 0), rounds.modelOf(aquifold, 1)];
      rounds.useTogether(old);
      const x = Float64Array.from({ length: 9000 }, (_, i) => i);
      const variogram = 'exponential(sill=1,range=9)';
      const tooMuch = [
        () => aquifold.kriging({ x, values: x }, { variogram, neighbors: Infinity }).predict({ x: [1] }),
        () => aquifold.simulate(null, { first: [0], step: [1], count: [4e6] }, { variogram }).realization(0),
      ];
      return [...tooMuch, ...tooMuch].map((work) => {
        try { work(); } catch (error) { return [error.code, rounds.useTogether(old), rounds.fitAndPredict(aquifold, 0, 2)]; }
      });`);
    expect(outcomes).toEqual(Array(4).fill(['out-of-memory', [2, 2], 2]));
  });

  it('in workerd too, over many requests to one isolate', async () => {
    const handler = `let first = 0, models = [];
      export default { fetch() {
        const right = rounds.fitAndPredict(aquifold, first, 25000);
        first += 25000;
        for (let i = 0; i < 2500; i++) models.push(rounds.modelOf(aquifold, models.length));
        return Response.json({ right, alive: rounds.useTogether(models), binary: rounds.binaryBytes() });
      } };`;
    writeFileSync(join(folder, 'worker.js'), IMPORTS + handler);
    const worker = await startWorkerd(folder, { main: 'worker.js' });
    onTestFinished(() => worker.dispose());
    const answers = [];
    // workerd drops a connection that seems to have been idle while it was computing.
    const headers = { connection: 'close' };
    while (answers.length < 4) answers.push(await (await fetch(await worker.ready, { headers })).json());
    expect(answers.map(({ right }) => right)).toEqual(Array(4).fill(25_000));
    expect(answers[3].alive).toEqual([10_000, 10_000]);
    expect(answers[3].binary).toBe(answers[0].binary);
    expect(answers[3].binary).toBeGreaterThan(0);
  });
});
