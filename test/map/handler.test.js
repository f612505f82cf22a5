import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import { createHandler, renderTile } from '../../src/front-ends/map/index.js';
import { interpolate, kriging, loadModel } from '../../src/index.js';
import { pixelOf, stations } from './stations.js';

const records = stations(40);
const options = { value: 'pm25', variogram: 'exponential(sill=30,range=150)', transform: 'none' };
const model = interpolate(records, options);
const handler = createHandler(model);
const { tile } = pixelOf(7, 7.5, 46.5);
const TILE = `/tiles/${tile.z}/${tile.x}/${tile.y}.png`;
const get = (path, init, answer = handler) => answer(new Request(`https://maps.example${path}`, init));
const send = (path, body, type = 'application/json', answer = handler) =>
  get(path, { method: 'POST', body, headers: { 'content-type': type }, duplex: 'half' }, answer);
const post = (path, body, answer) => send(path, JSON.stringify(body), undefined, answer);
const jsonOf = async (response) => (await response).json();

it('answers at a point, and for batches in every form', async () => {
  expect(await jsonOf(get('/estimate?x=7.5&y=46.5&quantiles=0.05,0.95'))).toEqual(
    model.at([7.5, 46.5], { quantiles: [0.05, 0.95] }),
  );
  const { estimate, variance } = model.at([7.5, 46.5]);
  for (const body of [
    { x: [7.5, null], y: [46.5, 1] },
    [{ lon: 7.5, lat: 46.5 }, {}],
    { type: 'MultiPoint', coordinates: [[7.5, 46.5], null] },
  ])
    expect(await jsonOf(post('/estimate', body))).toMatchObject({
      estimate: [estimate, null],
      variance: [variance, null],
      warnings: [{ code: 'missing-target', rows: [1] }],
    });
});

it('answers with classes, and takes covariates', async () => {
  const cover = interpolate(records, { value: 'cover' });
  expect(await jsonOf(get('/estimate?x=7.5&y=46.5', {}, createHandler(cover)))).toEqual(cover.at([7.5, 46.5]));
  const drifting = kriging(
    { x: [0, 1, 2, 4], values: [1, 3, 2, 5], covariates: { h: [1, 2, 2, 6] } },
    { variogram: 'linear(slope=1)' },
  );
  expect(await jsonOf(get('/estimate?x=3&h=4', {}, createHandler(drifting)))).toEqual(drifting.at({ x: 3, h: 4 }));
});

it.each([
  ['', {}],
  ['?show=uncertainty&key=1', { show: 'uncertainty' }],
])('the PNG of %j has the pixels of renderTile', async (query, view) => {
  const response = await get(TILE + query);
  expect(response.headers.get('content-type')).toBe('image/png');
  const { data, palette } = decode(await response.arrayBuffer());
  const expected = await renderTile(model, { ...tile, ...view });
  expect(Buffer.from([...data].flatMap((shade) => palette[shade])).equals(Buffer.from(expected.data))).toBe(true);
});

it('TileJSON leads to the tiles, under a base path too', async () => {
  const mounted = createHandler(model, { basePath: '/api/air/', color: { domain: [0, 40] } });
  const { tilejson, tiles, bounds, scale } = await jsonOf(get('/api/air/tiles.json?show=estimate', {}, mounted));
  expect(tilejson).toBe('3.0.0');
  expect(tiles[0]).toMatch(/^https:\/\/maps.example\/api\/air\/tiles\/\{z\}\/\{x\}\/\{y\}.png\?show=estimate&v=/);
  expect((await mounted(new Request(tiles[0].replace(/\{(.)\}/g, (_, name) => tile[name])))).status).toBe(200);
  expect(
    records.every(({ lon, lat }) => lon > bounds[0] && lat > bounds[1] && lon < bounds[2] && lat < bounds[3]),
  ).toBe(true);
  expect(scale.ticks.map(({ value }) => value)).toEqual([0, 10, 20, 30, 40]);
  expect((await get('/estimate?x=7&y=46', {}, mounted)).status).toBe(404);
});

it('an ETag holds for the same model and options alone', async () => {
  const etag = (await get(TILE)).headers.get('etag');
  const statusOf = async (...given) =>
    (await get(TILE, { headers: { 'if-none-match': `"other", ${etag}` } }, createHandler(...given))).status;
  expect(await statusOf(loadModel(model.save()))).toBe(304);
  expect(await statusOf(model, { color: { scheme: 'magma' } })).toBe(200);
  expect(await statusOf(interpolate(records.slice(1), options))).toBe(200);
  const head = await get(TILE, { method: 'HEAD' });
  expect([head.headers.get('etag'), await head.text()]).toEqual([etag, '']);
  expect((await get('/estimate')).headers.get('etag')).toBeNull();
});

it('origins, ages and limits can be set', async () => {
  const strict = createHandler(model, { origin: false, maxAge: 5, limits: { targets: 1 } });
  const { headers } = await get('/', {}, strict);
  expect([headers.get('access-control-allow-origin'), headers.get('cache-control')]).toEqual([
    null,
    'public, max-age=5',
  ]);
  expect(
    (
      await post(
        '/estimate',
        [
          [7, 46],
          [8, 46],
        ],
        strict,
      )
    ).status,
  ).toBe(413);
  expect(() => createHandler(model, { limits: { target: 1 } })).toThrow(/Did you mean targets/);
  expect(() => createHandler(model.save())).toThrow(/loadModel/);
});

const many = Array(1001).fill([7, 46]);
const endless = () => new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(4096).fill(32)) });
it.each([
  [400, /y must be a number/, () => get('/estimate?x=1&y=0x10')],
  [400, /x must be a number/, () => get('/estimate?x=1e999&y=1')],
  [400, /not "mask"/, () => post('/estimate', { x: [1], y: [1], mask: 'hull' })],
  [400, /not "type"/, () => post('/estimate', { type: 'a', first: [0, 0], step: [1, 1], count: [1e4, 1e4] })],
  [400, /not "slice"/, () => post('/estimate?slice=1', [])],
  [400, /exceedance must be a number/, () => get(`${TILE}?exceedance=high`)],
  [400, /cut short/, () => send('/estimate', new ReadableStream({ pull: (stream) => stream.error() }))],
  [404, /The paths are/, () => post('/fit', {})],
  [404, /no such tile/, () => get(`/tiles/${'9'.repeat(400)}/0/0.png`)],
  [405, /takes GET/, () => get(TILE, { method: 'constructor' })],
  [413, /1000 targets/, () => post('/estimate', many)],
  [413, /1000 targets/, () => post('/estimate', { type: 'MultiPoint', coordinates: many })],
  [413, /10 levels/, () => get(`/estimate?x=7&y=46&quantiles=${Array(11).fill(0.5)}`)],
  [413, /100000 bytes/, () => send('/estimate', endless())],
  [415, /Send JSON/, () => send('/estimate', '[]', 'text/plain')],
  [422, /show must be one of/, () => get(`${TILE}?show=all`)],
  [422, /no points/, () => post('/estimate', { type: 'FeatureCollection', features: { length: 1e9 } })],
  [422, /Expected a number/, () => post('/estimate', [{ x: { toString: 1 }, y: [] }])],
])('answers %i, %s', async (status, message, ask) => {
  const response = await ask();
  expect([response.status, (await response.json()).error.message]).toEqual([status, expect.stringMatching(message)]);
});
