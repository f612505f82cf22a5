import proj4 from 'proj4';
import { expect, it } from 'vitest';
import { renderTile as builtRenderTile } from '../../dist/map.js';
import { renderTile } from '../../src/front-ends/map/index.js';
import { idw, indicatorKriging, interpolate, kriging, loadModel } from '../../src/index.js';
import { gray, pixelOf, placeOf, stations } from './stations.js';

const records = stations(120);
const variogram = 'nugget(0.2)+exponential(sill=30,range=150)';
const fit = (data, options) => interpolate(data, { value: 'pm25', variogram, transform: 'none', ...options });
const model = fit(records);
const { tile } = pixelOf(7, 7.5, 46.5);
const samples = {
  x: records.map(({ lon }) => lon),
  y: records.map(({ lat }) => lat),
  values: records.map(({ pm25 }) => pm25),
  geographic: true,
};

/** The largest difference, in 255ths of the scale, between the drawn pixels and the values at their places. */
async function worstOf(shown, address, options, valuesAt) {
  const { data, width } = await renderTile(shown, { ...address, ...options });
  const drawn = [...Array(width * width).keys()].filter((pixel) => pixel % 7 === 0 && data[4 * pixel + 3] > 0);
  expect(drawn.length).toBeGreaterThan(500);
  const values = valuesAt(drawn.map((pixel) => placeOf(address, pixel % width, Math.floor(pixel / width), width)));
  const [low, high] = options.color.domain;
  const wanted = (i) => Math.max(0, Math.min(255, (255 * (values[i] - low)) / (high - low)));
  return drawn.reduce((worst, pixel, i) => Math.max(worst, Math.abs(data[4 * pixel] - wanted(i))), 0);
}
const opacityAt = async (shown, [lon, lat], options, z = 8) => {
  const { tile, pixel } = pixelOf(z, lon, lat);
  return (await renderTile(shown, { ...tile, ...options })).data[4 * pixel + 3];
};

// Rounding to a shade accounts for 1 of these, and blending between estimates for the rest.
const WORST = 3;

it.each([
  ['kriging', model, tile, {}],
  ['kriging, from afar', model, pixelOf(5, 7.5, 46.5).tile, { size: 512 }],
  ['kriging, close to a sample', model, pixelOf(12, records[0].lon, records[0].lat).tile, {}],
  ['inverse distance, with its narrow peaks', loadModel(idw(samples).save()), tile, {}],
])('pixels have the estimate at its place: %s', async (_, shown, address, options) => {
  const worst = await worstOf(
    shown,
    address,
    { color: gray(10, 35), ...options },
    (places) => shown.predict(places, { variance: false }).estimate,
  );
  expect(worst).toBeLessThan(WORST);
});

it('the uncertainty is the standard deviation', async () => {
  const options = { show: 'uncertainty', color: gray(0, 5) };
  expect(await worstOf(model, tile, options, (places) => model.predict(places).variance.map(Math.sqrt))).toBeLessThan(
    WORST,
  );
});

it('a limit shows the chance of exceeding it', async () => {
  const cut = indicatorKriging(samples, { thresholds: [22], variogram: 'exponential(sill=0.25,range=150)' });
  const chances = (places) => cut.predict(places, { exceedance: [22] }).exceedance[0];
  expect(await worstOf(cut, tile, { exceedance: 22, color: gray(0, 1) }, chances)).toBeLessThan(WORST);
});

it('the automatic model of skewed values shows its estimate, and its chance of exceeding a limit', async () => {
  const skewed = interpolate(records, { value: ({ pm25 }) => Math.exp(pm25 / 4 - 4) });
  expect(await worstOf(skewed, tile, { color: gray(0, 40) }, (places) => skewed.predict(places).estimate)).toBeLessThan(
    WORST,
  );
  const chances = (places) => skewed.predict(places, { exceedance: [5] }).exceedance[0];
  expect(await worstOf(skewed, tile, { exceedance: 5, color: gray(0, 1) }, chances)).toBeLessThan(WORST);
});

it('classes have their own colors, and are never blended', async () => {
  const cover = interpolate(records, { value: 'cover', variogram: 'exponential(sill=0.25,range=150)' });
  const color = { categories: ['wood', 'town', 'farm'], colors: ['#010000', '#020000', '#030000'] };
  const { data } = await renderTile(cover, { ...tile, color });
  const drawn = [...Array(65_536).keys()].filter((pixel) => data[4 * pixel + 3] > 0);
  const expected = cover.predict(drawn.map((pixel) => placeOf(tile, pixel & 255, pixel >> 8))).class;
  expect(new Set(expected).size).toBe(3);
  expect(drawn.filter((pixel, i) => color.categories[data[4 * pixel] - 1] !== expected[i]).length).toBeLessThan(5);
});

it('a projected model lies where proj4 puts it, by its code or by a converter', async () => {
  const utm = proj4('EPSG:4326', '+proj=utm +zone=32 +datum=WGS84');
  const planar = records.map(({ lon, lat, pm25 }) => [...utm.forward([lon, lat]), pm25]);
  const projected = interpolate(planar, { variogram: 'exponential(sill=30,range=150000)', transform: 'none' });
  const estimates = (places) =>
    projected.predict(
      places.map((place) => utm.forward(place)),
      { variance: false },
    ).estimate;
  for (const crs of ['EPSG:32632', utm])
    expect(await worstOf(projected, tile, { crs, color: gray(10, 35) }, estimates)).toBeLessThan(WORST);
  await expect(renderTile(projected, tile)).rejects.toThrow(/not in longitude and latitude. Give crs/);
});

it('tiles are clear away from the samples, and in a wide gap, but at no sample', async () => {
  const two = fit([
    ...stations(40, { width: 0.5, height: 0.5 }),
    ...stations(40, { west: 16, width: 0.5, height: 0.5 }),
  ]);
  const opacities = (places, options) => Promise.all(places.map((place) => opacityAt(two, place, options)));
  const places = [
    [6.2, 46],
    [16.2, 46],
    [11, 46],
    [6.2, 48],
    [-100, 0],
  ];
  expect(await opacities(places)).toEqual([255, 255, 0, 0, 0]);
  expect(await opacities(places, { mask: 'hull' })).toEqual([255, 255, 255, 0, 0]);
  expect(await opacities(places, { mask: false })).toEqual([255, 255, 255, 255, 255]);
  for (const count of [1, 2, 3, 12]) {
    const few = records.slice(0, count);
    const shown = fit(few);
    for (const { lon, lat } of few) expect(await opacityAt(shown, [lon, lat], {}, count === 1 ? 16 : 8)).toBe(255);
  }
});

it("a mask clears the pixels that predict's mask leaves out", async () => {
  const mask = [
    [
      [6, 46],
      [8.2, 45.9],
      [7.3, 47],
    ],
    [
      [7, 46.2],
      [7.5, 46.2],
      [7.3, 46.5],
    ],
  ];
  const { data } = await renderTile(model, { ...tile, mask });
  const places = [...Array(65_536).keys()].map((pixel) => placeOf(tile, pixel & 255, pixel >> 8));
  const { estimate } = idw({ x: [7], y: [46], values: [1], geographic: true }).predict({
    x: places.map(([x]) => x),
    y: places.map(([, y]) => y),
    mask,
  });
  // An edge that is straight in degrees bends by a fraction of a pixel in Mercator.
  const differing = estimate.filter((value, pixel) => Number.isNaN(value) !== (data[4 * pixel + 3] === 0));
  expect(differing.length).toBeLessThan(0.02 * estimate.filter(Number.isFinite).length);
});

it('a map across 180° is drawn on both sides, and in copies of the world', async () => {
  const fiji = fit(
    stations(60, { west: 178, south: -19 }).map((record) => ({ ...record, lon: ((record.lon + 180) % 360) - 180 })),
  );
  for (const lon of [179.5, -179.5]) {
    const estimates = (places) => fiji.predict(places).estimate;
    expect(await worstOf(fiji, pixelOf(6, lon, -18).tile, { color: gray(10, 35) }, estimates)).toBeLessThan(WORST);
  }
  const east = pixelOf(6, -179.5, -18).tile;
  expect(await renderTile(fiji, { ...east, x: 64 })).toEqual(await renderTile(fiji, east));
  expect(await opacityAt(fiji, [0, -18], {}, 0)).toBe(0);
});

it('by default all tiles share one scale, which the map spans', async () => {
  const color = { colors: ['black', 'white'] };
  const reds = async (z, lon, lat) => {
    const { tile, pixel } = pixelOf(z, lon, lat);
    const { data } = await renderTile(model, { ...tile, color });
    return [data[4 * pixel], data.filter((_, i) => i % 4 === 0 && data[i + 3])];
  };
  const [[coarse], [fine], [, all]] = [await reds(9, 7.5, 46.5), await reds(14, 7.5, 46.5), await reds(5, 7.5, 46.5)];
  expect(Math.abs(coarse - fine)).toBeLessThan(4);
  expect(Math.min(...all)).toBeLessThan(10);
  expect(Math.max(...all)).toBeGreaterThan(245);
});

it.each(['viridis', 'magma', 'cividis', 'blues', 'blue-red'])(
  "the built entry's short table of %s follows d3's colors",
  async (scheme) => {
    const [exact, built] = await Promise.all(
      [renderTile, builtRenderTile].map((render) => render(model, { ...tile, color: { scheme } })),
    );
    expect(
      exact.data.reduce((worst, value, i) => Math.max(worst, Math.abs(value - built.data[i])), 0),
    ).toBeLessThanOrEqual(3);
  },
);

it.each([
  [model, { z: 3, x: 0, y: 8 }, /y must be a whole number that is at least 0 and at most 7/],
  [model, { ...tile, shw: 1 }, /Did you mean show/],
  [model, { ...tile, show: 'class' }, /gives no classes/],
  [model, { ...tile, show: 'exceedance' }, /exceedance must be a number/],
  [model, { ...tile, color: 'magma' }, /color must be an object/],
  [model, { ...tile, color: { scheme: 'rainbow' } }, /one of viridis/],
  [idw(samples), { ...tile, show: 'uncertainty' }, /idw model gives no uncertainty/],
  [idw(samples), { ...tile, exceedance: 3 }, /no chance of exceeding/],
  [idw({ x: [1], values: [1] }), tile, /is 1-D/],
  [kriging({ ...samples, covariates: { height: samples.x } }, { variogram }), tile, /needs height/],
  [records, tile, /model must be one that estimates/],
])('refuses bad input %#', (shown, options, message) => expect(renderTile(shown, options)).rejects.toThrow(message));
