// The workbench's downloads against the files of the command that it shows.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { MAP_BACKGROUND } from '../../src/plot/markup.ts';
import { CLI, scratch } from '../cli/command.js';
import { SHORT_RUN } from '../support/short-run.js';
import { download, orderOf, viewOf } from './workbench.js';

const { cwd, write, read } = scratch();
beforeAll(() => vi.stubGlobal('postMessage', () => {}));
afterAll(() => vi.unstubAllGlobals());

const examples = (...names) =>
  Object.fromEntries(names.map((name) => [name, readFileSync(`examples/data/${name}`, 'utf8')]));
const lines = (header, count, line) => [header, ...Array.from({ length: count }, (_, i) => line(i))].join('\n');
const placeOf = (i) => `${(i * 37) % 100},${(i * 61) % 97}`;
const geoJson = (type, coordinates) => JSON.stringify({ type, coordinates });

const wells = examples('wells.csv');
const laboratory = examples('synthetic-locations.csv', 'synthetic-results.csv');
const logs = examples('synthetic-collars.csv', 'synthetic-intervals.csv');
// Gravel is the likeliest class nowhere, and must keep its code all the same.
const soils = {
  'soils.csv': `${lines('x,y,soil', 40, (i) => `${placeOf(i)},${i % 2 ? 'sand' : 'clay'}`)}\n0,0,gravel\n0,0,clay\n`,
};
const errors = {
  "it's.csv": lines('x,y,v,noise', 30, (i) => `${placeOf(i)},${((i * 37) % 100) / 9 + (i % 3)},${i % 4}`),
};
const site = {
  ...errors,
  'edge.geojson': geoJson('Polygon', [
    [
      [5, 5],
      [120, 10],
      [60, 90],
      [5, 5],
    ],
  ]),
  'fault.geojson': geoJson('LineString', [
    [50.5, -10],
    [45.5, 70],
  ]),
  'dem.asc': lines('ncols 16\nnrows 14\nxllcorner -20\nyllcorner -20\ncellsize 10', 14, (row) =>
    Array.from({ length: 16 }, (_, column) => (row * column) % 7).join(' '),
  ),
};
const others = {
  'others.csv': lines(
    'x,y,qualifier,w',
    40,
    (i) => `${placeOf(i + 20)},${i % 9 ? '' : 'U'},${(((i + 20) * 37) % 100) / 4 + (i % 2)}`,
  ),
};
const block = {
  'block.csv': lines(
    'x,y,z,v',
    40,
    (i) => `${placeOf(i >> 1)},${5 * (i % 2)},${(((i >> 1) * 37) % 100) / 9 + (i % 3)}`,
  ),
  'dem.asc': site['dem.asc'],
};
const rounds = {
  'rounds.csv': lines(
    'x,y,Sampled,v',
    24,
    (i) => `${placeOf(i % 8)},${2020 + (i >> 3)}-06-01,${(((i % 8) * 37) % 100) / 9 + (i % 5) / 4 + 1}`,
  ),
};
const layers = {
  'layers.csv': lines('hole,x,y,ground,top,bottom,layer', 36, (i) => {
    const [hole, layer] = [Math.floor(i / 3), i % 3];
    const depths = [0, 3 + (hole % 3), 8 + (hole % 4), 15];
    return `H${hole},${placeOf(hole)},50,${depths[layer]},${depths[layer + 1]},${['sand', 'clay', 'gravel'][layer]}`;
  }),
};

async function both(extension, texts, ...settings) {
  for (const [name, text] of Object.entries(texts)) write(name, text);
  const view = await viewOf(texts, ...settings);
  const order = orderOf(view, view.fitted, extension);
  execFileSync('sh', ['-c', `aquifold() { "$NODE" "$CLI" "$@"; }; ${order.command}`], {
    cwd,
    env: { ...process.env, ...SHORT_RUN, CLI, NODE: process.execPath },
    stdio: 'pipe',
  });
  const [file] = await download(order);
  return [Buffer.from(file.bytes), read(file.name), order.command];
}

const of = (value, more) => ({ columns: { value, ...more } });
const ensemble = (options) => ({ tab: 'realizations', realization: { options, index: 1 } });
const restyled = { look: { scheme: 'magma', levels: [-1, 25, 130] } };
const bent = { section: { type: 'section', from: [0, 0], via: [[50, 60]], to: [90, 20] } };

it.each([
  [
    'a shore',
    /--barriers synthetic-shore.* --mask synthetic-shore/,
    'svg',
    examples('synthetic-lake.csv', 'synthetic-shore.geojson'),
    {},
    'kriging',
    {},
    { cell: 50, roles: { 'synthetic-shore.geojson': 'shore' } },
  ],
  ['a raster with its system', /--crs EPSG:32633/, 'tif', wells, of('head', { crs: 'EPSG:32633' }), 'kriging', {}],
  ['blocks', /--block 40x20/, 'tif', wells, of('head'), 'kriging', { block: '40x20', neighbors: 12, search: '30,0.5' }],
  ['a flag that is switched off', /--no-centered/, 'tif', wells, of('head'), 'rbf', { centered: false }],
  ['classes of numbers', /--classes 3/, 'tif', wells, of('nitrate'), 'neural-kriging', { classes: 3, networks: 2 }],
  ['neural classes', /soil/, 'tif', soils, {}, 'neural-kriging', {}],
  ['indicator classes', /soil/, 'svg', soils, {}, 'indicator-kriging', {}],
  [
    'contours',
    /--levels=-1,25,130 -o .*geojson/,
    'geojson',
    wells,
    of('head', { crs: 'EPSG:32633' }),
    'idw',
    {},
    restyled,
  ],
  ['skewed values in other colors', /--colors magma --levels/, 'png', wells, of('nitrate'), 'kriging', {}, restyled],
  ['a column of errors', /--measurement-error noise/, 'csv', errors, of('v'), 'kriging', { measurementError: 'noise' }],
  [
    'a mask, barriers and a covariate',
    /--covariate dem.asc --barriers fault.geojson.* --mask edge/,
    'csv',
    site,
    of('v'),
    'kriging',
    {},
    { cell: 4 },
  ],
  [
    'a joined, filtered table',
    /--locations .* --where Analyte=Benzene --date latest --exclude 2,4/,
    'csv',
    laboratory,
    { exclude: [2, 4] },
    'kriging',
    {},
    { cell: 10 },
  ],
  ['the chance above a limit', /--exceedance 5/, 'svg', laboratory, {}, 'kriging', {}, { cell: 10, limit: 5 }],
  [
    'one of many times',
    /--time Sampled.* --date 20/,
    'csv',
    laboratory,
    { columns: { time: 'Sampled' } },
    'kriging',
    {},
    { cell: 20, time: 2 },
  ],
  [
    'realizations',
    /simulate.* --realizations 2/,
    'svg',
    wells,
    of('head'),
    'idw',
    {},
    { cell: 100, ...ensemble({ seed: 3, neighbors: '8' }), ...restyled },
  ],
  [
    'one time with its chance',
    /--date 20.* --exceedance 5/,
    'svg',
    rounds,
    { columns: { time: 'Sampled' } },
    'kriging',
    {},
    { cell: 20, time: 2, limit: 5, ...restyled },
  ],
  [
    'a secondary variable in a file of its own',
    /--secondary others.csv:w/,
    'csv',
    { ...errors, ...others },
    { ...of('v'), secondary: 'w' },
    'cokriging',
    {},
    { cell: 20, roles: { "it's.csv": 'samples', 'others.csv': 'secondary' } },
  ],
  [
    'a secondary variable without a row that is left out',
    /--exclude 3 .*:noise/,
    'csv',
    errors,
    { ...of('v'), secondary: 'noise', exclude: [3] },
    'cokriging',
    {},
    { cell: 20 },
  ],
  [
    'another analyte as the secondary',
    /Analyte=Benzene .*--secondary synthetic-results.csv:Toluene/,
    'csv',
    laboratory,
    { secondary: 'Toluene' },
    'cokriging',
    {},
    { cell: 40 },
  ],
  ['a covariate in 3-D', /--z z .*--covariate dem.asc/, 'csv', block, of('v'), 'kriging', {}, { cell: 20 }],
  [
    'masked logs with classes of their own',
    /--class-table own.csv .*--mask edge/,
    'vtk',
    { ...layers, 'edge.geojson': site['edge.geojson'], 'own.csv': 'gravel,nonconductive' },
    { columns: { description: 'layer' } },
    'kernel',
    {},
  ],
  ['a bent section', /--collars .* --section 0,0,50,60,90,20/, 'svg', logs, {}, 'kernel', {}, bent],
  [
    'realizations of facies',
    /--facies layer/,
    'vtk',
    layers,
    { columns: { facies: 'layer' } },
    'facies',
    {},
    ensemble({ range: 40 }),
  ],
  ['the surfaces of units', /--units layer/, 'tif', layers, { columns: { units: 'layer' } }, 'horizons', {}],
])('%s: the same bytes', async (_, flags, ...given) => {
  const [ofWorkbench, ofCommand, command] = await both(...given);
  expect(command).toMatch(flags);
  expect(ofWorkbench.equals(ofCommand)).toBe(true);
});

it('a mask blanks the plan in a picture of logs, and not the section', async () => {
  const texts = { ...layers, 'edge.geojson': site['edge.geojson'] };
  const [ofWorkbench, ofCommand] = await both('svg', texts, { columns: { units: 'layer' } }, 'horizons', {});
  expect(ofWorkbench.equals(ofCommand)).toBe(true);
  const view = await viewOf(layers, { columns: { units: 'layer' } }, 'horizons', {});
  const [{ bytes }] = await download(orderOf(view, view.fitted, 'svg'));
  const covers = (svg) => Buffer.from(svg).toString().split(`fill="${MAP_BACKGROUND}"`).length;
  expect(covers(ofCommand) - covers(bytes)).toBe(1);
});

it.each(['idw', 'kriging', 'loess'])('%s gives the same scores in its report', async (method) => {
  const reports = await both('html', wells, of('head'), method, {});
  const [ofWorkbench, ofCommand] = reports.map((bytes) => bytes.toString().match(/<dl>.*?<\/dl>/gs));
  expect(ofWorkbench.join()).toMatch(/root mean square|RMSE/i);
  expect(ofWorkbench).toEqual(ofCommand);
});

it('a report in time shows every time, as that of its command does', async () => {
  const reports = await both('html', rounds, { columns: { time: 'Sampled' } }, 'kriging', {}, { cell: 40 });
  const [ofWorkbench, ofCommand] = reports.slice(0, 2).map((bytes) => bytes.toString().match(/<svg.*?<\/svg>/gs));
  expect(ofWorkbench.length).toBeGreaterThan(4);
  expect(ofWorkbench.join() === ofCommand.join()).toBe(true);
});
