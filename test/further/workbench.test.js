import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished } from 'vitest';
import { kriging, loadModel } from '../../src/index.js';
import { hasShared, readColumns, shared } from '../support/helpers.js';
import { startWorkbench } from '../workbench/start.js';
import { launchChromium, root, serve } from './support/tools.js';
import { openWorkbench } from './support/workbench.js';

const dist = join(inject('project'), 'node_modules/aquifold/dist');
let browser, server;
beforeAll(
  async () => ([browser, server] = await Promise.all([launchChromium(), startWorkbench(join(dist, 'cli.js'))])),
);
afterAll(async () => {
  server.stop();
  await browser.close();
});

const start = (viewport) => openWorkbench(browser, server.url, viewport);
const csv = (name, text) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
const toStandardOutput = (command) => command.replace(/ -o \S+$/, '');
const cellsOf = (text) =>
  text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
const WELLS = join(root, 'examples/data/wells.csv');

async function expectRasterOfCommand(user) {
  await user.select('Raster format', 'csv');
  const raster = String(await user.download('raster'));
  expect(raster === (await user.runCommand(toStandardOutput))).toBe(true);
  return cellsOf(raster);
}

/** The code draws the same cells in the same colors as the page. */
async function expectPicturesOfCode(user, files = ['map.svg']) {
  await user.runCode();
  const shown = await user.pictures();
  expect(shown.length).toBeGreaterThan(0);
  expect(files.flatMap(user.picturesIn)).toEqual(shown);
}

it('maps a file, follows the variogram, and hands out what the command and the code give', async () => {
  const user = await start();
  await user.open(WELLS);
  expect(await Promise.all(['x (east)', 'y (north)'].map((label) => user.field(label).inputValue()))).toEqual([
    'x',
    'y',
  ]);
  await user.select('Value to estimate', 'head');
  await user.click('Draw the map');
  await user.type('Cell size', 100);

  const { x, y, head: values } = readColumns(WELLS);
  expect(await user.readAt([x[0], y[0]])).toMatchObject({ 'Sample on line 2': values[0].toFixed(1) });
  const before = await user.pictures();
  await user.type('As text', 'nugget(0.1)+spherical(sill=4,range=900)');
  await user.drag('aside', [900, 4], [600, 3]);
  expect(Number(await user.field('Range as a number').inputValue()) / 600).toBeCloseTo(1, 1);
  await user.field('Nugget').press('ArrowRight');
  await user.idle();
  expect(await user.pictures()).not.toEqual(before);

  const cells = await expectRasterOfCommand(user);
  const [east, north, estimate, variance] = cells[(cells.length >> 1) + 7].map(Number);
  const read = await user.readAt([east, north]);
  expect([read.Estimate, read['Standard deviation']].map(Number)).toEqual(
    [estimate, Math.sqrt(variance)].map((value) => Number(value.toPrecision(4))),
  );
  await user.select('Colors', 'magma');
  await expectPicturesOfCode(user);
  const model = loadModel(await user.download('model'));
  expect(kriging({ x, y, values }, { variogram: model.variogram }).predict({ x: [east], y: [north] }).estimate[0]).toBe(
    estimate,
  );
  expect(String(await user.download('report'))).toMatch(/Variogram[^]*Cross-validation[^]*aquifold estimate wells.csv/);
  await user.select('Raster format', 'tif');
  await user.type('Coordinate system', 'EPSG:32633');
  const tiff = await user.download('raster');
  await user.runCommand((command) => command.replace('map.png', 'map.tif --crs EPSG:32633'));
  expect(tiff.equals(readFileSync(join(user.folder, 'map.tif')))).toBe(true);
});

it('compares methods, and each one maps as its command does', async () => {
  const user = await start();
  await user.example('Clay in topsoil');
  await user.type('Cell size', 60);
  await user.type('Neighbors', 12);
  await user.tab('Compare');
  const ranking = await user.rows('Ranking');
  const rounded = (rmse) => String(Number(rmse.toPrecision(4)));
  expect(ranking.map((row) => row[1])).toEqual((await user.runCode()).map(({ rmse }) => rounded(rmse)));
  const { rmse } = JSON.parse(await user.runCommand((commands) => `${commands.split('\n')[0]} --json`));
  expect(ranking.find(([name]) => name === 'Kriging')[1]).toBe(rounded(rmse));
  await user.click('Use Loess');
  expect(await user.field('Method').inputValue()).toBe('loess');

  await user.tab('Map');
  const options = {
    loess: ['Span (0 to 1)', 0.3],
    idw: ['Power', 3],
    rbf: ['Neighbors', 20],
    'neural-kriging': ['Networks', 5],
  };
  for (const [method, option] of Object.entries(options)) {
    await user.select('Method', method);
    await user.type(...option);
    await expectRasterOfCommand(user);
  }
  await expectPicturesOfCode(user);
});

it('cokriges with a second column', async () => {
  const user = await start();
  await user.open(WELLS);
  await user.select('Value to estimate', 'head');
  await user.select('Secondary, for cokriging', 'elevation');
  await user.click('Draw the map');
  await user.type('Cell size', 200);
  expect(await user.field('Method').inputValue()).toBe('cokriging');
  await expectRasterOfCommand(user);
  await expectPicturesOfCode(user);
});

it('steps through realizations and suggests samples, as the command and the code do', async () => {
  const user = await start();
  await user.example('Clay in topsoil');
  await user.type('Cell size', 40);
  await user.tab('Realizations');
  const first = await user.pictures();
  await user.click('Next');
  expect(await user.pictures()).not.toEqual(first);
  const second = await user.pictures();
  await user.click('Previous');
  expect(await user.pictures()).toEqual(first);
  await user.click('Next');
  await user.type('Range as a number', 200);
  expect(await user.pictures()).not.toEqual(second);
  const cells = cellsOf(await user.runCommand(toStandardOutput));
  const [x, y, , value] = cells[300].map(Number);
  expect(Number((await user.readAt([x, y])).Value)).toBe(Number(value.toPrecision(4)));
  await expectPicturesOfCode(user);
  await user.select('Raster format', 'csv');
  expect(cellsOf(String(await user.download('raster')))).toEqual(cells.map((cell) => cell.toSpliced(2, 1)));

  await user.tab('Sample next');
  await user.type('New samples as a number', 3);
  const places = (await user.rows('Places to sample')).map((row) => Number(row[1]));
  expect(places).toHaveLength(3);
  expect((await user.runCode()).x.map(Math.round)).toEqual(places);
  expect(cellsOf(await user.runCommand()).map(([east]) => Math.round(east))).toEqual(places);
});

it('maps classes', async () => {
  const user = await start();
  await user.example('Soil classes');
  await user.type('Cell size', 40);
  const [x, y, name] = (await expectRasterOfCommand(user))[300];
  expect(await user.readAt([Number(x), Number(y)])).toMatchObject({
    Class: name,
    Sureness: expect.stringMatching(/^[01]/),
  });
  await expectPicturesOfCode(user);
  expect(String(await user.download('report'))).toContain('Classed right');
  await user.tab('Realizations');
  expect((await user.readAt([Number(x), Number(y)])).Class).toMatch(/loam/);
  await expectPicturesOfCode(user);
});

it('cuts 3-D results where the slider and the drawn line say', async () => {
  const user = await start();
  await user.example('A plume in 3-D');
  await user.type('Slice at z as a number', 33);
  await user.drag('.results', [60, 60], [300, 200]);
  const ends = await Promise.all(
    ['A, x', 'A, y', 'B, x', 'B, y'].map(async (label) => Number(await user.field(label).inputValue())),
  );
  ends.forEach((end, index) => expect(Math.abs(end - [60, 60, 300, 200][index])).toBeLessThan(2));
  const [expected] = loadModel(await user.download('model')).predict({ x: [120], y: [95], z: [33] }).estimate;
  const inPlan = await user.readAt([120, 95]);
  const inSection = await user.readAt([Math.hypot(60, 35), 33], '[aria-label=Section]');
  for (const { Estimate } of [inPlan, inSection]) expect(Estimate / expected).toBeCloseTo(1, 1);
  await expectPicturesOfCode(user, ['map.svg', 'section.svg']);
  const [x, y, z, estimate] = cellsOf(await user.runCommand(toStandardOutput))[12_345].map(Number);
  expect(z).toBeCloseTo(33, 9);
  expect((await user.readAt([x, y])).Estimate / estimate).toBeCloseTo(1, 1);

  await user.type('Cell size', 20);
  await user.tab('Sample next');
  const places = (await user.rows('Places to sample')).map((row) => Number(row[1]));
  expect(cellsOf(await user.runCommand()).map(([east]) => Math.round(east))).toEqual(places);
  await user.tab('Realizations');
  await user.runCode();
  expect(user.picturesIn('map.svg').slice(0, 1)).toEqual(await user.pictures());
});

it('draws drill logs on a section, by keyboard alone, on a narrow screen, from a folder of a static host', async () => {
  const host = await serve(dist);
  onTestFinished(host.close);
  const user = await openWorkbench(browser, `${host.url}workbench/`, { width: 360, height: 700 });
  const { page } = user;
  const tabTo = async (target) => {
    await target.waitFor();
    for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      expect(presses).toBeLessThan(40);
      await page.keyboard.press('Tab');
    }
  };
  await tabTo(user.button('Drill logs'));
  await page.keyboard.press('Enter');
  await tabTo(page.getByRole('application', { name: /^Probability/ }));
  for (const key of [...Array(4).fill('Shift+ArrowLeft'), 'Enter', ...Array(8).fill('Shift+ArrowRight'), 'Enter'])
    await page.keyboard.press(key);
  await user.idle();
  expect(await page.textContent('.readout.active')).toMatch(/Probability [01]/);
  expect(await user.field('A, y (m)').inputValue()).toBe(await user.field('B, y (m)').inputValue());
  expect(await page.getByRole('application', { name: /^Section/ }).textContent()).toMatch(/BH\d\d/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await user.select('Slice by', 'elevation');
  const shown = await user.pictures();
  const report = await user.download('report');
  await user.runCommand();
  const drawn = user.picturesIn('report.html');
  writeFileSync(join(user.folder, 'downloaded.html'), report);
  expect(user.picturesIn('downloaded.html')).toEqual(drawn);
  expect(drawn).toEqual(expect.arrayContaining(shown));
  await expectPicturesOfCode(user);
});

it('shows progress, cancels, and goes on', async () => {
  const user = await start();
  await user.example('Clay in topsoil');
  await user.field('Cell size').fill('0.6');
  await user.field('Cell size').press('Enter');
  await user.page.waitForFunction(() => document.querySelector('.results progress')?.value > 0);
  await user.click('Cancel');
  expect(await user.page.getByText('Estimating was cancelled').count()).toBe(1);
  await user.type('Cell size', 50);
  expect((await user.readAt([412_500, 5_640_500])).Estimate).toMatch(/^\d/);
  expect(await user.page.locator('.stale, .status').count()).toBe(0);
});

it('shows each error where it arises, and keeps text as text', async () => {
  const user = await start();
  const { page } = user;
  const errorIn = (name) => page.getByRole('region', { name, exact: true }).getByRole('alert').textContent();
  await user.open(csv('empty.csv', ''));
  expect(await page.getByRole('alert').textContent()).toMatch(/empty/);

  const rows = Array.from({ length: 30 }, (_, i) => `${(i * 37) % 50},${(i * 11) % 31},${i === 4 ? 'wet' : i % 7}`);
  const dropped = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "it's.csv"));
      return transfer;
    },
    ['x,y,<i>v</i>', ...rows].join('\n'),
  );
  await page.dispatchEvent('body', 'drop', { dataTransfer: dropped });
  await user.click('Draw the map');
  expect(await page.getByRole('alert').textContent()).toMatch(/line 6.*wet/);
  await user.type('Missing codes (--missing)', 'wet');
  await user.click('Draw the map');
  expect(await page.textContent('.results svg')).toContain('<i>v</i>');
  expect(await page.locator('i').count()).toBe(0);

  await user.type('As text', 'sperical');
  expect(await errorIn('Variogram')).toMatch(/Did you mean spherical/);
  expect(await user.button('Download the model').isDisabled()).toBe(true);
  await user.click('Fit to the points');
  await user.select('Transform', 'log');
  expect(await errorIn('Method')).toMatch(/log/);
  await user.select('Transform', '');
  await user.type('Cell size', 0.001);
  expect(await errorIn('Results')).toMatch(/limit/);
  await user.type('Cell size', '');
  expect(await page.locator('[role=alert], .stale').count()).toBe(0);
});

describe.skipIf(!hasShared)('real files', () => {
  it.each([
    ['reference/meuse.csv', 'zinc'],
    ['reference/jura-train.csv', 'Rock'],
    ['data/formats/ydata.dat', 'Primary'],
    ['data/formats/meuse_strings.geojson', 'zinc'],
    ['data/boreholes/bungendore.csv'],
    ['data/boreholes/city-airport.ags'],
  ])('%s', async (path, value) => {
    const user = await start();
    await user.open(shared(path));
    if (value) await user.select('Value to estimate', value);
    await user.click('Draw the map');
    expect(await user.pictures()).toHaveLength(2);
    expect(await user.page.getByRole('alert').count()).toBe(0);
    copyFileSync(shared(path), join(user.folder, basename(path)));
    await expectPicturesOfCode(user);
  });
});
