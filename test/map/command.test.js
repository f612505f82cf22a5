import { once } from 'node:events';
import { get } from 'node:http';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { createHandler } from '../../src/front-ends/map/index.js';
import { loadModel } from '../../src/index.js';
import { scratch } from '../cli/command.js';
import { pixelOf, stations } from './stations.js';

const { run, start, read, write, list } = scratch();
const ESTIMATE = 'estimate air.csv --variogram exponential(sill=30,range=150)';
const { z, x, y } = pixelOf(6, 7.5, 46.5).tile;
const bytesOf = async (response) => Buffer.from(await (await response).arrayBuffer());
const expected = (path, options) =>
  createHandler(loadModel(read('air.model')), options)(new Request(`http://localhost${path}`));

beforeAll(() => {
  const rows = stations(30)
    .map(({ lon, lat, pm25 }) => [lon, lat, pm25])
    .join('\n');
  write('air.csv', `lon,lat,pm25\n${rows}`);
  write('planar.csv', `x,y,pm25\n${rows}`);
  const { stdout } = run(
    `${ESTIMATE} --save air.model -o air.pmtiles -o tiles/ --zoom 6 --colors white,navy --stops 0,40`,
  );
  expect(stdout).toBe('');
});

it('a folder and an archive hold the tiles that the handler draws', async () => {
  const tile = await bytesOf(
    expected(`/tiles/${z}/${x}/${y}.png`, { color: { colors: ['white', 'navy'], domain: [0, 40] } }),
  );
  expect(read(`tiles/${z}/${x}/${y}.png`).equals(tile)).toBe(true);
  expect(read('air.pmtiles').includes(tile)).toBe(true);
  expect(JSON.parse(read('tiles/tiles.json'))).toMatchObject({ name: 'pm25', minzoom: 0, maxzoom: 6 });
});

it('writes isobands within the hull', () => {
  run(`${ESTIMATE} --mask hull --isobands --levels 20,25 -o bands.geojson`);
  expect(JSON.parse(read('bands.geojson')).features[1].properties).toEqual({ lower: 20, upper: 25 });
});

it.each([
  ['predict air.model --extent 6,46,8,47 -o tiles/', /not empty/],
  [`${ESTIMATE} -o x.pmtiles --zoom 20`, /the limit is 50,000/],
  [`${ESTIMATE} --zoom 5`, /--zoom needs -o with tiles/],
  ['estimate planar.csv --no-geographic -o x.pmtiles', /Name their system with --crs/],
  ['serve air.csv', /not a saved model/],
  ['serve air.model --show class', /gives no classes/],
])('refuses %s', (line, message) => {
  expect(run(line, { status: 2 }).stderr).toMatch(message);
  expect(list()).not.toContain('x.pmtiles');
});

it('serve answers as the handler does, on loopback, to local pages alone', async () => {
  const server = start('serve air.model');
  onTestFinished(() => server.kill());
  const address = String((await once(server.stdout, 'data'))[0]).trim();
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const ask = (path, init) => fetch(new URL(path, address), init);
  for (const path of ['/estimate?x=7&y=46', `/tiles/${z}/${x}/${y}.png`])
    expect(await bytesOf(ask(path))).toEqual(await bytesOf(expected(path)));
  const post = (body) => ask('/estimate', { method: 'POST', body, headers: { 'content-type': 'application/json' } });
  expect((await post(' '.repeat(100_001))).status).toBe(413);
  expect((await (await post('[[7,46]]')).json()).estimate).toHaveLength(1);
  const allowed = async (origin) =>
    (await ask('/', { headers: { origin } })).headers.get('access-control-allow-origin');
  expect([await allowed('http://localhost:5173'), await allowed('https://other.example')]).toEqual([
    'http://localhost:5173',
    null,
  ]);
  const [renamed] = await once(get(address, { headers: { host: 'other.example' } }), 'response');
  expect(renamed.resume().statusCode).toBe(403);
});
