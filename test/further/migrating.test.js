// The tables of docs/guides/migrating.md are the cases.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import interpolate from '@turf/interpolate';
import { expect, it } from 'vitest';
import { idw, semivariance } from '../../src/index.js';
import { readTable, toSamples } from '../../src/io/index.js';
import { expectClose } from '../support/helpers.js';
import { root } from './support/tools.js';

const page = readFileSync(join(root, 'docs/guides/migrating.md'), 'utf8');
const gstat = JSON.parse(readFileSync(join(root, 'test/further/fixtures/gstat-variograms.json'), 'utf8'));
const LAGS = [1, 7, 20, 45, 80, 130];
const radians = (degrees) => (degrees * Math.PI) / 180;

function rowsUnder(heading) {
  const section = page.split(`### ${heading}\n`)[1].split('\n#')[0];
  const rows = [...section.matchAll(/^\| `([^`]+)` +\| `([^`]+)`/gm)].map(([, theirs, ours]) => [theirs, ours]);
  expect(rows.length).toBeGreaterThan(4);
  return rows;
}

const parametersOf = (text) =>
  Object.fromEntries([...text.matchAll(/(\w+)=([\d.]+)/g)].map(([, name, value]) => [name, Number(value)]));
const spherical = (reduced) => (reduced < 1 ? 1.5 * reduced - 0.5 * reduced ** 3 : 1);

it.each(rowsUnder('gstat'))('gstat: %s', (theirs, ours) => {
  const directions = [
    { azimuth: 10, dip: 0 },
    { azimuth: 115, dip: 0 },
  ];
  if (ours.includes('dip')) directions.push({ azimuth: 70, dip: 35 }, { azimuth: 200, dip: -20 });
  const computed = directions.flatMap((direction) => [...semivariance(ours, LAGS, direction)]);
  // gstat turns its axes in single precision.
  expectClose(computed, gstat[theirs].slice(0, computed.length), theirs.includes('anis') ? 1e-6 : 1e-12);
});

it.each(rowsUnder('GSLIB'))('GSLIB: %s', (theirs, ours) => {
  const { it: type, cc, a, c0 = 0 } = parametersOf(theirs);
  const shape = [
    (h) => spherical(h / a),
    (h) => 1 - Math.exp((-3 * h) / a),
    (h) => 1 - Math.exp(-3 * (h / a) ** 2),
    (h) => h ** a,
    (h) => 1 - Math.cos((Math.PI * h) / a),
  ][type - 1];
  expectClose(
    semivariance(ours, LAGS, { azimuth: 90 }),
    LAGS.map((h) => c0 + cc * shape(h)),
    1e-11,
  );
});

it.each(rowsUnder('PyKrige'))('PyKrige: %s', (theirs, ours) => {
  const { nugget = 0, sill, psill = sill - nugget, range, slope, scale, exponent, ...rest } = parametersOf(theirs);
  const shape = {
    spherical: (h) => psill * spherical(h / range),
    exponential: (h) => psill * (1 - Math.exp((-3 * h) / range)),
    gaussian: (h) => psill * (1 - Math.exp(-(((7 * h) / (4 * range)) ** 2))),
    linear: (h) => slope * h,
    power: (h) => scale * h ** exponent,
  }[theirs.split(',')[0]];
  for (const azimuth of [10, 115]) {
    // It turns the coordinates clockwise by the angle, and then stretches y.
    const turned = radians(90 - azimuth - (rest.anisotropy_angle ?? 0));
    const stretch = Math.hypot(Math.cos(turned), (rest.anisotropy_scaling ?? 1) * Math.sin(turned));
    expectClose(
      semivariance(ours, LAGS, { azimuth }),
      LAGS.map((h) => nugget + shape(h * stretch)),
      1e-12,
    );
  }
});

it("idw gives what turf's interpolate gives", async () => {
  const features = Array.from({ length: 30 }, (_, i) => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [10 + ((i * 0.618) % 1), 50 + i / 40] },
    properties: { rain: (i * 37) % 50 },
  }));
  const points = { type: 'FeatureCollection', features };
  const theirs = interpolate(points, 10, { gridType: 'point', property: 'rain', weight: 2 }).features;
  const [x, y] = [0, 1].map((axis) => theirs.map(({ geometry }) => geometry.coordinates[axis]));
  const samples = toSamples(await readTable(JSON.stringify(points)), { value: 'rain' });
  const { estimate } = idw(samples, { power: 2, neighbors: Infinity }).predict({ x, y });
  // turf measures along the arc, and we along the chord: 1e-5 apart at 100 km.
  expectClose(
    estimate,
    theirs.map(({ properties }) => properties.rain),
    1e-5,
  );
});
