import { once } from 'node:events';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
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
  await user.select('Format', 'csv');
  const raster = String(await user.download('results'));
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
  await user.field('Coordinate system (--crs)').fill('EPSG:32633');
  await user.draw();
  await user.type('Cell size', 100);

  const { x, y, head: values } = readColumns(WELLS);
  expect(await user.readAt([x[0], y[0]])).toMatchObject({ 'W001 on line 2': values[0].toFixed(1) });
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
  await user.select('Format', 'tif');
  const tiff = await user.download('results');
  await user.runCommand();
  expect(tiff.equals(readFileSync(join(user.folder, 'wells-estimate.tif')))).toBe(true);
  await user.field('Contours').check();
  await user.type('Contours at', '135 140');
  await user.select('Format', 'png');
  const png = await user.download('results');
  await user.runCommand();
  expect(png.equals(readFileSync(join(user.folder, 'wells-estimate.png')))).toBe(true);
  // These are converted to longitude and latitude, by the sines of two different engines.
  await user.select('Format', 'geojson');
  const contours = await user.download('results');
  await user.runCommand();
  expect(contours.equals(readFileSync(join(user.folder, 'wells-estimate.geojson')))).toBe(true);
});

it('compares methods, and each one maps as its command does', async () => {
  const user = await start();
  await user.example('Clay in topsoil', 'Figure');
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

  await user.tab('Figure');
  const options = {
    loess: ['Span', 0.3],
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

it('cokriges with a second column and its qualifiers, or with another analyte', async () => {
  const user = await start();
  const rows = Array.from({ length: 30 }, (_, i) => [(i * 37) % 100, (i * 61) % 97]).map(([x, y], i) => [
    ...[x, y, 5 + x / 9 + (i % 3)],
    ...[10 + x / 4 + (i % 3), i % 4 ? '' : 'U'],
  ]);
  const text = ['x,y,iron,zinc,zinc_flag', ...rows].join('\n');
  writeFileSync(join(user.folder, 'metals.csv'), text);
  await user.open(csv('metals.csv', text));
  await user.select('Value to estimate', 'iron');
  await user.select('Secondary, for cokriging', 'zinc');
  await user.draw();
  await user.type('Cell size', 10);
  expect(await user.field('Method').inputValue()).toBe('cokriging');
  await expectRasterOfCommand(user);
  await expectPicturesOfCode(user);

  await user.click('New study');
  await user.example("A laboratory's results");
  await user.click(/^Columns/);
  await user.select('Secondary, for cokriging', 'Toluene');
  await user.draw();
  expect(await user.field('Method').inputValue()).toBe('cokriging');
  await expectPicturesOfCode(user);
});

it('steps through realizations and suggests samples, as the command and the code do', async () => {
  const user = await start();
  await user.example('Clay in topsoil', 'Figure');
  await user.type('Cell size', 40);
  await user.select('Transform', 'none');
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
  await user.select('Format', 'csv');
  expect(cellsOf(String(await user.download('realizations')))).toEqual(cells);

  await user.tab('Sample next');
  await user.type('New samples as a number', 3);
  const places = (await user.rows('Places to sample')).map((row) => Number(row[1]));
  expect(places).toHaveLength(3);
  expect((await user.runCode()).x.map(Math.round)).toEqual(places);
  expect(cellsOf(await user.runCommand()).map(([east]) => Math.round(east))).toEqual(places);
});

it('maps classes', async () => {
  const user = await start();
  await user.example('Soil classes', 'Figure');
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
  const span = async () =>
    (await user.page.locator('.results rect[data-x]').first().getAttribute('data-x')).split(' ').map(Number);
  const [west, east] = await span();
  for (const name of ['Zoom in', 'Pan west', 'Pan west']) await user.click(name);
  (await span()).forEach((end, index) =>
    expect(end / (east - west)).toBeCloseTo([west, (west + east) / 2][index] / (east - west), 1),
  );
  expect((await user.readAt([120, 95])).Estimate / expected).toBeCloseTo(1, 1);
  await user.click('Zoom out');
  expect(await span()).toEqual([west, east]);

  // The slice is on the map that pans too, whose middle is that of the grid.
  await user.tab('Map');
  await user.tiles();
  await user.page.getByRole('application', { name: /^Map of/ }).hover();
  const middle = await user.page.locator('.aquifold-value', { hasText: /\d/ }).textContent();
  await user.tab('Slices');
  const [south, north] = (await user.page.locator('.results rect[data-y]').first().getAttribute('data-y'))
    .split(' ')
    .map(Number);
  expect(middle / (await user.readAt([(west + east) / 2, (south + north) / 2])).Estimate).toBeCloseTo(1, 1);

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
  expect((await page.locator('.results rect[data-x]').first().boundingBox()).width).toBeGreaterThan(280);
  expect(await user.violations()).toEqual([]);
  await user.select('Slice by', 'elevation');
  const shown = await user.pictures();
  const report = await user.download('report');
  await user.runCommand((command) => command.replace(/ -o \S+$/, ' --no-compare -o report.html'));
  const drawn = user.picturesIn('report.html');
  writeFileSync(join(user.folder, 'downloaded.html'), report);
  expect(user.picturesIn('downloaded.html')).toEqual(drawn);
  expect(drawn).toEqual(expect.arrayContaining(shown));
  await expectPicturesOfCode(user);
});

it('pans and zooms over a base map of the user, and loses nothing by going back, reloading or saving', async () => {
  const tiles = createServer((_, response) => {
    response.writeHead(200, { 'Content-Type': 'image/svg+xml' }).end('<svg xmlns="http://www.w3.org/2000/svg"/>');
  });
  await once(tiles.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void tiles.close());
  const base = `http://127.0.0.1:${tiles.address().port}/`;
  const user = await openWorkbench(browser, server.url, undefined, [server.url, base]);
  const { page } = user;
  expect(await user.violations()).toEqual([]);
  await user.open(WELLS);
  await user.select('Value to estimate', 'head');
  await user.field('Coordinate system (--crs)').fill('EPSG:32633');
  expect(await user.violations()).toEqual([]);
  await user.click('Draw the map');
  await user.select('Method', 'idw');
  await user.type('Power', 3);
  const whole = await user.tiles();
  await user.click('Zoom in');
  const near = await user.tiles();
  expect(near).not.toBe(whole);
  // A degree of longitude at 48° is 74 km, so the samples' zone puts them near 13.86° east.
  const [request] = await Promise.all([
    page.waitForRequest(`${base}**`),
    user.type('Base map', `${base}{z}/{x}/{y}.png`),
  ]);
  const [z, x] = request.url().slice(base.length).split('/').map(Number);
  expect((360 * x) / 2 ** z - 180).toBeCloseTo(13.86, 1);
  expect(await user.violations()).toEqual([]);

  const expectSettings = async () => {
    await page.waitForSelector('.results');
    await user.idle();
    expect(await user.field('Power').inputValue()).toBe('3');
    expect(await user.tiles()).toBe(near);
  };
  await page.goBack();
  await user.select('Value to estimate', 'nitrate');
  await user.click('Draw the map');
  expect(await user.field('Method').inputValue()).toBe('kriging');
  await user.click(/^Columns/);
  await user.select('Value to estimate', 'head');
  await user.click('Draw the map');
  await expectSettings();
  await page.reload();
  await expectSettings();
  const buffer = await user.download('study', 'Save the study');
  await user.click('New study');
  await user.open({ name: 'wells.study', mimeType: 'application/zip', buffer }, '.results');
  await expectSettings();
  expect(await page.locator('img.leaflet-tile').count()).toBe(0);
});

it('shows a clicked sample, and leaves it out', async () => {
  const user = await start();
  const { page } = user;
  // The mistyped sample is in the middle of the site.
  const rows = Array.from({ length: 49 }, (_, i) => [
    10 * (i % 7),
    10 * Math.floor(i / 7),
    i === 24 ? 9000 : 20 + (i % 7) + (i % 3),
  ]);
  const text = ['x,y,v,remark', ...rows.map((row, i) => `${row},note ${i}`)].join('\n');
  writeFileSync(join(user.folder, 'grid.csv'), text);
  await user.open(csv('grid.csv', text));
  await user.click('Draw the map');
  await user.tiles();
  await page.getByRole('application', { name: /^Map of v/ }).click();
  await user.idle();
  expect(await user.rows('Its row')).toContainEqual(['remark', 'note 24']);
  const card = page.getByRole('region', { name: 'Samples', exact: true });
  expect(await card.textContent()).toMatch(
    /Hard to believe.*Measured: 9,?000\. From the other samples: 2\d.*The error is −8,?97\d/,
  );
  expect(await user.violations()).toEqual([]);
  await user.click('Leave it out');
  expect(await page.getByText('Hard to believe').count()).toBe(0);
  await user.tab('Figure');
  await user.type('Cell size', 5);
  const cells = await expectRasterOfCommand(user);
  expect(Math.max(...cells.map((cell) => Number(cell[2])))).toBeLessThan(30);
  await user.clickAt([10, 0]);
  expect(await user.field('Sample on line').inputValue()).toBe('3');
  await user.click('Put back line 26');
  expect(await page.textContent('.results svg')).toContain('Flagged');

  // The view that is kept must not hide a newer copy of the file, which is of a site far away.
  await user.tab('Map');
  const scale = () => page.textContent('.leaflet-control-scale-line');
  expect(await scale()).toBe('10');
  await user.click('Zoom in');
  expect(await scale()).toBe('5');
  // A sample that is picked by its line comes into view, here into the middle.
  await user.type('Sample on line', 2);
  await user.type('Sample on line', '');
  await page.getByRole('application', { name: /^Map of v/ }).click();
  await user.idle();
  expect(await user.field('Sample on line').inputValue()).toBe('2');
  await user.open(csv('grid.csv', ['x,y,v', ...rows.map(([x, y, v]) => [x + 5000, y, v])].join('\n')));
  await user.click('Draw the map');
  await user.tiles();
  expect(await scale()).toBe('10');
});

it("maps a laboratory's results by analyte, above a limit and through time", async () => {
  const user = await start();
  await user.example("A laboratory's results", 'Figure');
  await user.type('Cell size', 10);
  await expectPicturesOfCode(user);
  await user.select('Analyte', 'Toluene');
  expect(await user.page.textContent('.results svg')).toContain('Toluene');
  await user.field('All dates, with a time slider').check();
  await user.idle();
  const last = await user.pictures();
  await user.field('Time').press('Home');
  await user.idle();
  expect(await user.pictures()).not.toEqual(last);
  await user.type('Chance above', 50);
  const [x, y, time, chance] = (await expectRasterOfCommand(user))[150];
  expect(await user.page.textContent('.results svg')).toContain(time);
  expect((await user.readAt([x, y].map(Number))).Chance - chance).toBeCloseTo(0, 2);
  await expectPicturesOfCode(user);
  expect(await user.violations()).toEqual([]);
  await user.tab('Map');
  const first = await user.tiles();
  expect(await user.page.textContent('.aquifold-legend')).toMatch(/^Chance of Toluene.* above 50/);
  await user.field('Time').press('End');
  await user.idle();
  await expect.poll(user.tiles).not.toBe(first);
});

it('bends a section through units and facies, and shows surfaces, realizations and a 3-D view', async () => {
  const user = await start();
  const rows = Array.from({ length: 36 }, (_, i) => {
    const [hole, layer] = [Math.floor(i / 3), i % 3];
    const depths = [0, 3 + (hole % 3), 8 + (hole % 4), 15];
    return [
      `H${hole}`,
      (hole * 37) % 100,
      (hole * 61) % 97,
      50,
      depths[layer],
      depths[layer + 1],
      ['sand', 'clay', 'gravel'][layer],
    ];
  });
  const text = ['hole,x,y,ground,top,bottom,description', ...rows].join('\n');
  writeFileSync(join(user.folder, 'layers.csv'), text);
  const edge = JSON.stringify({
    type: 'Polygon',
    coordinates: [
      [
        [0, 0],
        [120, 0],
        [30, 110],
        [0, 0],
      ],
    ],
  });
  writeFileSync(join(user.folder, 'edge.geojson'), edge);
  await user.open([csv('layers.csv', text), csv('edge.geojson', edge)]);
  await user.select('Or these ordered units', 'description');
  await user.draw();
  await user.drag('.results', [10, 10], [50, 60]);
  await user.field('Bend the line: each click takes it on').check();
  await user.clickAt([80, 20]);
  expect(Number(await user.field('1, y (m)').inputValue())).toBeCloseTo(60, -1);
  await expectPicturesOfCode(user);
  await user.tab('Surfaces');
  await user.select('Surface', 'clay');
  expect(Number((await user.readAt([37, 61]))['Base of clay'])).toBeCloseTo(50 - 9, 0);
  await user.tab('3-D');
  const before = await user.pictures();
  await user.type('Look toward as a number', 120);
  expect(await user.pictures()).not.toEqual(before);
  await expectPicturesOfCode(user);
  writeFileSync(join(user.folder, 'view.svg'), await user.download('view', 'Save the view as SVG'));
  expect(user.picturesIn('view.svg')).toEqual(await user.pictures());

  await user.click(/^Columns/);
  await user.select('Or these ordered units', '');
  await user.select('Map these facies', 'description');
  await user.draw();
  await user.tab('Realizations');
  await user.click('Next');
  await expectPicturesOfCode(user);
});

it('shows progress, cancels, and goes on', async () => {
  const user = await start();
  await user.example('Clay in topsoil', 'Figure');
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
  await user.draw();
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
    await user.draw();
    expect((await user.pictures()).length).toBeGreaterThan(1);
    expect(await user.page.getByRole('alert').count()).toBe(0);
    copyFileSync(shared(path), join(user.folder, basename(path)));
    await expectPicturesOfCode(user);
  });
});
