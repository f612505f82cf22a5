// The map examples in Chromium, against the packed package, with a blank style and no network.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { decode } from 'fast-png';
import { PMTiles } from 'pmtiles';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished } from 'vitest';
import { encodePmtiles } from '../../src/front-ends/cli/tiles/pmtiles.ts';
import { renderTile } from '../../src/front-ends/map/index.js';
import { idw, interpolate } from '../../src/index.js';
import { gray, pixelOf } from '../map/stations.js';
import { copyExample, openPage } from './support/pages.js';
import { installed, launchChromium, root, run, serve } from './support/tools.js';

const stations = JSON.parse(readFileSync(join(root, 'examples/data/stations.json')));
const model = interpolate(stations, { value: 'pm25' });
const PICTURES = join(root, 'build/results/screenshots');
const POINTS = [
  [250, 150],
  [400, 300],
  [600, 200],
  [300, 420],
  [520, 380],
];

let browser;
beforeAll(async () => {
  browser = await launchChromium();
  mkdirSync(PICTURES, { recursive: true });
});
afterAll(() => browser.close());

async function screenshot(page, name) {
  const { data, width, channels } = decode(await page.screenshot({ path: name && join(PICTURES, `${name}.png`) }));
  return ([x, y]) => [...data.subarray(channels * (width * y + x)).subarray(0, 3)];
}

/** Each runs in the page. `drawn` resolves once all tiles are on the screen, and `redAt` reads the latest frame. */
const LIBRARIES = {
  maplibre: {
    package: 'maplibre-gl',
    prepare: ({ map }) => ({
      placeAt: (point) => map.unproject(point).toArray(),
      drawn: () => (map.triggerRepaint(), map.once('idle')),
      watch(see) {
        const context = new OffscreenCanvas(1, 1).getContext('2d');
        map.on('render', () => {
          context.drawImage(map.getCanvas(), -400, -300);
          see(context.getImageData(0, 0, 1, 1).data[0]);
        });
      },
      jump: (lng) => map.jumpTo({ center: [lng, 48], zoom: 11 }).redraw(),
    }),
  },
  leaflet: {
    package: 'leaflet',
    prepare: ({ map }) => ({
      placeAt: (point) => [map.containerPointToLatLng(point).lng, map.containerPointToLatLng(point).lat],
      async drawn() {
        const isShown = ({ style }) => style.opacity === '1';
        do await new Promise((resolve) => setTimeout(resolve, 100));
        while (window.busy > 0 || ![...document.querySelectorAll('canvas')].every(isShown));
      },
      watch(see) {
        const look = () => {
          const isUnder = ({ left, right, top, bottom }) => left <= 400 && 400 < right && top <= 300 && 300 < bottom;
          const tile = [...document.querySelectorAll('canvas')].find((each) => isUnder(each.getBoundingClientRect()));
          if (!tile) return see(255);
          const { left, top } = tile.getBoundingClientRect();
          const [red, , , opacity] = tile.getContext('2d').getImageData(400 - left, 300 - top, 1, 1).data;
          see(opacity ? red : 255);
          requestAnimationFrame(look);
        };
        look();
      },
      jump: (lng) => map.setView([48, lng], 12, { animate: false }),
    }),
  },
};

/** Counts the workers' jobs, and those that are under way. */
function countJobs() {
  const { postMessage } = Worker.prototype;
  Object.assign(window, { jobs: [], busy: 0 });
  Worker.prototype.postMessage = function (message, ...rest) {
    postMessage.call(this, message, ...rest);
    if (!message.job) return;
    window.jobs.push(message.job);
    window.busy++;
    this.addEventListener('message', () => window.busy--, { once: true });
  };
}

describe.each(Object.keys(LIBRARIES))('%s', (name) => {
  let [page, problems, server] = [];
  const inPage = (work, given) => page.evaluate(`(${work})(window.example, ${JSON.stringify(given)})`);
  beforeAll(async () => {
    server = await serve(copyExample(inject('project'), name, ['aquifold', LIBRARIES[name].package]));
    ({ page, problems } = await openPage(browser, server.url));
    await page.evaluate(countJobs);
    await page.evaluate(
      `import('./main.js').then((main) => { window.example = { ...main, ...(${LIBRARIES[name].prepare})(main) }; })`,
    );
    await inPage(({ layer, drawn }) => layer.ready.then(drawn).then(() => {}));
    await screenshot(page, name);
  });
  afterAll(() => {
    server.close();
    expect(problems).toEqual([]);
    return page.close();
  });
  const show = (data, options) =>
    inPage(
      ({ layer, drawn }, given) =>
        layer
          .update(...given)
          .then(drawn)
          .then(() => {}),
      [data, options],
    );
  const placesOf = (points) => inPage(({ placeAt }, all) => all.map(([x, y]) => placeAt([x + 0.5, y + 0.5])), points);

  it('has a legend, and shows the value beside the pointer', async () => {
    expect(await page.textContent('.aquifold-legend')).toMatch(/^pm25\d/);
    await page.mouse.move(400, 300);
    const [place] = await placesOf([[399.5, 299.5]]);
    const { estimate, quantiles } = model.at(place, { quantiles: [0.05, 0.95] });
    const [own, low, high] = [estimate, ...quantiles].map((value) => Number(value.toPrecision(3)));
    const text = await (await page.waitForSelector('.aquifold-value')).textContent();
    expect(text).toBe(`${own} (90%: ${low} to ${high})`);
    expect(await inPage(({ layer }) => layer.at({ lng: 8, lat: 48 }))).toMatchObject(model.at([8, 48]));
    await page.mouse.move(2, 2);
    await page.waitForSelector('.aquifold-value', { state: 'hidden' });
  });

  it("the screen has predict's values, and the ground away from the stations", async () => {
    await show(null, { color: { ...gray(0, 40), title: '<b>µg</b>' } });
    const colorAt = await screenshot(page);
    const [ground] = colorAt([3, 3]);
    expect(ground).toBeGreaterThan(220);
    const { estimate } = model.predict(await placesOf(POINTS));
    // At the default opacity, a quarter of the ground shows through.
    const shown = POINTS.map((point) => (40 * (colorAt(point)[0] - 0.25 * ground)) / (0.75 * 255));
    shown.forEach((value, i) => expect(Math.abs(value - estimate[i])).toBeLessThan(0.5));
    expect(await page.textContent('.aquifold-legend')).toContain('<b>µg</b>');
  });

  it('update swaps in new readings with no frame that is empty, and a failed one keeps the map', async () => {
    await inPage(({ watch, drawn }) => (watch((red) => (window.reds ??= new Set()).add(red)), drawn().then(() => {})));
    await expect(show([{ lon: 1, lat: 2 }])).rejects.toThrow(/no "pm25"/);
    await show(stations.slice(0, 80).map((station) => ({ ...station, pm25: 0.2 * station.pm25 })));
    const [before, after, ...others] = await page.evaluate(() => [...window.reds]);
    expect([after < before - 20, others]).toEqual([true, []]);
  });

  it('takes a model of any method, and classes', async () => {
    const other = idw({ x: [6, 10, 8], y: [47, 47, 50], values: [1, 2, 3], geographic: true });
    const at = await inPage(
      async ({ layer }, bytes) => (await layer.update(new Uint8Array(bytes)), layer.at([8, 48])),
      [...other.save()],
    );
    expect(at.value).toBe(other.at([8, 48]).estimate);
    await show(
      stations.slice(0, 60).map(({ lon, lat }) => ({ lon, lat, pm25: lon < 8 ? 'west' : 'east' })),
      { color: {} },
    );
    expect(await page.textContent('.aquifold-legend')).toBe('pm25eastwest');
    await screenshot(page, `${name}-classes`);
  });

  it("takes each record's time, and shows the date that is asked for", async () => {
    const readings = ['2024-01-01', '2024-02-01', '2024-03-01'].flatMap((read, month) =>
      stations.slice(0, 12).map(({ lon, lat, pm25 }) => ({ lon, lat, read, pm25: pm25 + 20 * month })),
    );
    const [{ lon, lat, pm25 }] = readings;
    const valueAfter = (...given) =>
      inPage(
        async ({ layer }, [place, ...all]) => (await layer.update(...all), (await layer.at(place)).value),
        [[lon, lat], ...given],
      );
    expect(await valueAfter(readings, { time: 'read', date: '2024-01-01' })).toBeCloseTo(pm25, 0);
    expect(await valueAfter(null, { date: '2024-03-01' })).toBeCloseTo(pm25 + 40, 0);
    await inPage(
      ({ layer }, all) => layer.update(all, { time: undefined, date: undefined }).then(() => {}),
      stations.slice(0, 60),
    );
  });

  it('drops the tiles that leave the view, and remove leaves nothing', async () => {
    const tilesFor = (longitudes) =>
      inPage(async ({ jump, drawn }, all) => {
        window.jobs.length = 0;
        all.forEach(jump);
        await drawn();
        return window.jobs.length;
      }, longitudes);
    const one = await tilesFor([5]);
    expect(one).toBeGreaterThan(8);
    expect(await tilesFor([6, 7, 8, 9, 10, 11])).toBeLessThan(2.5 * one);
    expect(await tilesFor([5])).toBe(0);
    await inPage(({ layer }) => layer.remove());
    expect(await page.locator('.aquifold-legend, .aquifold-value, .leaflet-tile').count()).toBe(0);
    await expect.poll(() => page.workers().filter((worker) => worker.url().startsWith('blob:'))).toEqual([]);
  });
});

it('a bundled MapLibre layer loads the small worker, and neither the other methods nor the projections', async () => {
  const folder = join(inject('project'), 'layer-size');
  mkdirSync(folder);
  writeFileSync(
    join(folder, 'index.html'),
    `<script type="module">import { addMapLibreLayer } from 'aquifold/map'; window.add = addMapLibreLayer;</script>`,
  );
  const { output } = await build({ root: folder, logLevel: 'error', build: { write: false } });
  const loaded = new Set([output.find(({ isEntry }) => isEntry)]);
  for (const { imports } of loaded)
    for (const name of imports) loaded.add(output.find(({ fileName }) => fileName === name));
  const size = [...loaded].reduce((sum, { code }) => sum + gzipSync(code).length, 0);
  // The worker's script is inside, so the page loads nothing else.
  expect(size).toBeGreaterThan(40_000);
  expect(size).toBeLessThan(90_000);
});

it('OpenLayers shows the pixels of renderTile, built by Vite', async () => {
  const folder = copyExample(inject('project'), 'openlayers', ['aquifold', 'ol']);
  await run(installed('vite'), ['build'], folder);
  const { url, close } = await serve(join(folder, 'dist'));
  onTestFinished(close);
  const { page, problems } = await openPage(browser, url);
  const { tile, pixel } = pixelOf(6, 8.3, 48.5);
  const expected = (await renderTile(model, tile)).data.subarray(4 * pixel);
  const difference = async () =>
    Math.max(...(await screenshot(page, 'openlayers'))([400, 300]).map((value, i) => Math.abs(value - expected[i])));
  await expect.poll(difference, { timeout: 100_000, interval: 500 }).toBeLessThan(5);
  expect(problems).toEqual([]);
});

describe("Protomaps' reader", () => {
  const open = (bytes) =>
    new PMTiles({
      getKey: () => 'archive',
      getBytes: async (start, length) => ({ data: new Uint8Array(bytes.subarray(start, start + length)).buffer }),
    });

  it("finds in the command's archive every tile of its folder", async () => {
    const folder = join(inject('project'), 'pmtiles');
    mkdirSync(folder);
    const line = [
      join(root, 'examples/data/wells.csv'),
      ...'--value head --crs EPSG:32633 -o head.pmtiles -o tiles/'.split(' '),
    ];
    await run(join(inject('project'), 'node_modules/.bin/aquifold'), ['estimate', ...line], folder);
    const archive = open(readFileSync(join(folder, 'head.pmtiles')));
    const names = readdirSync(join(folder, 'tiles'), { recursive: true }).filter((name) => name.endsWith('.png'));
    const { bounds, maxzoom } = JSON.parse(readFileSync(join(folder, 'tiles/tiles.json')));
    expect(await archive.getHeader()).toMatchObject({
      tileType: 2,
      maxZoom: maxzoom,
      numAddressedTiles: names.length,
      minLon: expect.closeTo(bounds[0], 6),
      maxLat: expect.closeTo(bounds[3], 6),
    });
    for (const name of names) {
      const { data } = await archive.getZxy(...name.match(/\d+/g).map(Number));
      expect(readFileSync(join(folder, 'tiles', name)).equals(Buffer.from(data)), name).toBe(true);
    }
  });

  it('follows leaf directories, up to the last zoom', async () => {
    const tiles = Array.from({ length: 4000 }, (_, i) => ({
      z: 24 - (i % 3),
      x: 1000 * i,
      y: (7919 * i * i) % 4e6,
      bytes: Buffer.from(`tile ${i}`),
    }));
    const archive = open(
      Buffer.concat(encodePmtiles(tiles, { minzoom: 22, maxzoom: 24, bounds: [0, 0, 1, 1], center: [0, 0, 22] })),
    );
    expect((await archive.getHeader()).leafDirectoryLength).toBeGreaterThan(0);
    for (const { z, x, y, bytes } of tiles)
      expect(String(Buffer.from((await archive.getZxy(z, x, y)).data))).toBe(String(bytes));
  });
});
