import { expect, it } from 'vitest';
import { indicatorKriging, interpolate, kriging, loadModel } from '../../src/index.js';
import { syntheticSamples } from '../support/random.js';

const base = syntheticSamples(30);
const [x, y] = [base.x.map((east) => 7 + east / 100), base.y.map((north) => 46 + north / 100)];
const values = base.values.map((value) => Math.exp(value));
const records = Array.from(x, (lon, i) => ({ id: `s${i}`, lon, lat: y[i], pm25: values[i] }));
const features = records.map(({ lon, lat, ...properties }) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Point', coordinates: [lon, lat, 400] },
}));
const automatic = (samples) => kriging(samples, { transform: 'auto' });
const expected = automatic({ x, y, values, geographic: true });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

it.each([
  ['records', records, { value: 'pm25' }],
  ['a collection', { type: 'FeatureCollection', features }, { value: 'pm25' }],
  ['features and a function', features, { value: ({ properties }) => properties.pm25 }],
  [
    'nested records',
    records.map((site) => ({ site })),
    { x: (r) => r.site.lon, y: (r) => r.site.lat, value: (r) => r.site.pm25, geographic: true },
  ],
  [
    'text, with one other name',
    records.map((r) => ({ Latitude: `${r.lat}`, Longitude: `${r.lon}`, pm25: ` ${r.pm25}` })),
    {},
  ],
  ['arrays', records.map((r) => [r.lon, r.lat, r.pm25]), { geographic: true }],
  ['samples', { x, y, values, geographic: true }, undefined],
])('%s give the automatic model', (_, data, options) => {
  expect(interpolate(data, options).save()).toEqual(expected.save());
});

it('the model saves, loads and answers at a place', () => {
  const model = loadModel(interpolate(records, { value: 'pm25' }).save());
  const { estimate, variance } = expected.predict({ x: [7.5], y: [46.5] });
  expect(model.at([7.5, 46.5])).toMatchObject({ estimate: estimate[0], variance: variance[0], warnings: [] });
  expect(model.at({ lat: 46.5, lng: 7.5 }).estimate).toBe(estimate[0]);
});

it('x, y and z are planar, and options go on to kriging', () => {
  const options = { variogram: 'linear(slope=1)', transform: 'none' };
  const planar = records.map(({ lon, lat, pm25 }, z) => ({ x: lon, y: lat, z, value: pm25 }));
  const z = planar.map((record) => record.z);
  expect(interpolate(planar, options).save()).toEqual(kriging({ x, y, z, values }, options).save());
  expect(interpolate(planar, { ...options, value: 'z' }).save()).toEqual(kriging({ x, y, values: z }, options).save());
});

it('text gives classes, and so do codes when asked', () => {
  const rock = Array.from(x, (lon) => (lon < 7.5 ? 'sand' : 'clay'));
  const model = interpolate(records, { value: (_, row) => rock[row] });
  expect(model.save()).toEqual(indicatorKriging({ x, y, values: rock, geographic: true }).save());
  expect(model.at([7.1, 46.5]).class).toBe('sand');
  expect(interpolate(records, { value: ({ lon }) => Math.round(lon), categorical: true }).classes).toEqual(['7', '8']);
});

it('keeps non-detects, and says which rows had no number or no place', () => {
  const odd = features.map((feature, row) => ({
    ...feature,
    geometry: row === 4 ? null : feature.geometry,
    properties: { pm25: { 1: 'offline', 2: null, 3: '< 0.5' }[row] ?? (row === 2 ? null : feature.properties.pm25) },
  }));
  const model = interpolate(odd);
  expect(model.warnings.slice(0, 2)).toMatchObject([
    { code: 'text-as-missing', rows: [1] },
    { code: 'missing-dropped', rows: [1, 2, 4] },
  ]);
  const same = automatic({
    x,
    y,
    values: values.map((value, row) => [value, NaN, NaN, 0.5, NaN][row] ?? value),
    belowLimit: records.map((_, row) => row === 3),
    geographic: true,
  });
  expect(model.at([7.5, 46.5])).toEqual(same.at([7.5, 46.5]));
});

it('says when GeoJSON is projected, and when an option has no effect', () => {
  const moved = features.map((f) => ({
    ...f,
    geometry: { type: 'Point', coordinates: f.geometry.coordinates.map((v) => 1e4 * v) },
  }));
  expect(codesOf(interpolate(moved, { value: 'pm25' }))).toContain('not-geographic');
  expect(codesOf(interpolate({ x, y, values }, { value: 'pm25' }))).toContain('no-effect');
});

it.each([
  [records, {}, /where to find the value.*id, lon, lat, pm25/],
  [records, { value: 'pm2.5' }, /no "pm2.5" for value. Did you mean pm25/],
  [records, { value: 'pm25', vale: 1 }, /interpolate has no option "vale". Did you mean value/],
  [records, { value: 'pm25', x: 'lat', y: 'lon' }, /other way round/],
  [[{ a: 1, b: 2, value: 3 }], {}, /where to find x and y/],
  [[], {}, /no records/],
  [{ type: 'FeatureCollection', features: [] }, {}, /no records/],
  ['stations.csv', {}, /must be an array of records/],
  [records, null, /must be an object/],
  [[{ type: 'Feature', geometry: { type: 'LineString', coordinates: [] } }], {}, /Row 0.*LineString/],
])('refuses bad input %#', (data, options, message) => expect(() => interpolate(data, options)).toThrow(message));
