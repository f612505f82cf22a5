// The workbench's downloads against the files of the command that it shows.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { scratch } from '../cli/command.js';
import { download, reportCommand, viewOf } from './workbench.js';

const { write, read, run } = scratch();
beforeAll(() => vi.stubGlobal('postMessage', () => {}));
afterAll(() => vi.unstubAllGlobals());

const wells = readFileSync('examples/data/wells.csv', 'utf8');
// Gravel is the likeliest class nowhere, and must keep its code all the same.
const soils = `x,y,soil\n${Array.from({ length: 40 }, (_, i) => `${(i * 37) % 100},${(i * 61) % 97},${i % 2 ? 'sand' : 'clay'}`).join('\n')}\n0,0,gravel\n0,0,clay\n`;

async function both(text, value, method, options, name) {
  write('data.csv', text);
  const view = await viewOf('data.csv', text, { value }, method, options);
  const command = reportCommand(view);
  run(command.replace('aquifold ', '').replace('report.html', name));
  const [file] = await download({ ...view, grid: view.grids.whole, name, command });
  return [Buffer.from(file.bytes), read(name)];
}

it.each([
  ['kriging', 'head', wells, {}],
  ['kriging', 'head', wells, { block: '40x20', neighbors: 12, search: '30,0.5' }],
  ['rbf', 'head', wells, { centered: false }],
  ['neural-kriging', 'nitrate', wells, { classes: 3, networks: 2 }],
  ['neural-kriging', 'soil', soils, {}],
  ['indicator-kriging', 'soil', soils, {}],
])('%s of %s gives the same raster', async (method, value, text, options) => {
  const [ofWorkbench, ofCommand] = await both(text, value, method, options, 'map.tif');
  expect(ofWorkbench.equals(ofCommand)).toBe(true);
});

it.each(['idw', 'kriging', 'loess'])('%s gives the same scores in its report', async (method) => {
  const reports = await both(wells, 'head', method, {}, 'report.html');
  const [ofWorkbench, ofCommand] = reports.map((bytes) => bytes.toString().match(/<dl>.*?<\/dl>/gs));
  expect(ofWorkbench.join()).toMatch(/root mean square|RMSE/i);
  expect(ofWorkbench).toEqual(ofCommand);
});
