// The file of a study. Those in saved/ were written by the page of a release, and are never written again.
import { readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { estimatorOf, fit } from '../../src/front-ends/workbench/jobs/models.ts';
import { open } from '../../src/front-ends/workbench/jobs/reading.ts';
import { isStudy, packStudy, unpackStudy } from '../../src/front-ends/workbench/study-file.ts';
import { kriging } from '../../src/index.ts';

beforeAll(() => vi.stubGlobal('postMessage', () => {}));
afterAll(() => vi.unstubAllGlobals());

const file = (name, text = '') => ({ name, bytes: strToU8(text) });
const bytesOf = (name) => readFileSync(`test/workbench/saved/${name}.study`);
const opened = (bytes) => unpackStudy({ name: 'a.study', bytes });

test('a study comes back from its file whole, with its base map switched off', () => {
  const files = [{ ...file('wells é.csv', 'x,y,v'), role: 'samples' }];
  const source = { kind: 'samples', files, reading: { decimal: 'comma' }, columns: { z: false }, exclude: [3] };
  const study = { source, confirmed: true, settings: { base: 'tiles/{z}/{x}/{y}.png' } };
  const bytes = packStudy({ ...study, settings: { ...study.settings, showsBase: true } });
  expect(unpackStudy({ name: 'a.study', bytes })).toEqual(study);
  expect(() => unpackStudy({ name: 'a.study', bytes: bytes.slice(0, 99) })).toThrow(/a.study is not a study/);
});

/** What the page finds of a study's settings, by the scopes that reading its files gives today. */
async function reopened(name) {
  const { source, settings } = opened(bytesOf(name));
  const site = await open(source);
  const scopes = Object.values(site.scopes).map((scope) => `${scope} `);
  const own = Object.entries(settings).map(([key, value]) => [
    scopes.reduce((rest, scope) => rest.replace(scope, ''), key),
    value,
  ]);
  return { site, kept: Object.fromEntries(own) };
}

test('a study of samples from version 1 opens with its rows, its mask and its model', async () => {
  const { site, kept } = await reopened('version-1-samples');
  expect(kept).toMatchObject({ cell: 5, limit: 20, levels: '15, 20', chosen: 'kriging', look: { scheme: 'magma' } });
  expect([site.name, site.crs, site.mask.type]).toEqual(['Nitrate (mg/L)', 'EPSG:32633', 'MultiPolygon']);
  // The later of each well's two results, but for the first well's, which is left out.
  expect(site.samples.x).toHaveLength(12);
  expect(Array.from(site.lines)).not.toContain(3);
  const { x, y, values } = site.samples;
  const options = { transform: 'log', neighbors: 8, variogram: 'nugget(0.01)+spherical(sill=0.2,range=80)' };
  const place = { x: [500_040], y: [5_300_050] };
  expect(estimatorOf(fit(site, kept.methods.kriging)).predict(place).estimate).toEqual(
    kriging({ x, y, values }, options).predict(place).estimate,
  );
});

test('a study of drill logs from version 1 opens with its cuts and its model', async () => {
  const { site, kept } = await reopened('version-1-logs');
  expect(kept).toMatchObject({
    plan: { level: 6 },
    section: { from: [10, expect.any(Number)] },
    fence: { azimuth: 120 },
    ensemble: { index: 1 },
  });
  expect([site.logged, site.logs.holes.length]).toEqual(['facies', 12]);
  expect(Object.values(fit(site, kept.methods.facies).settings)).toContain(35);
});

const entries = unzipSync(bytesOf('version-1-samples'));
const json = strFromU8(entries['study.json']);
const withIndex = (text) => zipSync({ ...entries, 'study.json': typeof text === 'string' ? strToU8(text) : text });
const renamed = (rename) =>
  zipSync(Object.fromEntries(Object.entries(entries).map(([path, bytes]) => [rename(path), bytes])));

test.each([
  ['with a byte-order mark', () => withIndex(`\ufeff${json}`)],
  ['in UTF-16', () => withIndex(Buffer.from(`\ufeff${json}`, 'utf16le'))],
  ['in a folder', () => renamed((path) => `site/${path}`)],
  ['with backslashes', () => renamed((path) => path.replace('/', '\\'))],
])('a study that was zipped again %s is the same', (_, zipped) => {
  expect(opened(zipped())).toEqual(opened(bytesOf('version-1-samples')));
});

test.each([
  ['"version": 1', '"version": 2', /later version/],
  ['"version": 1,', '', /version is missing/],
  ['"name": "wells.csv"', '"name": "other.csv"', /lacks its file other.csv/],
  ['"role": "mask"', '"role": "veil"', /source.files\[\d\].role/],
  ['cell": 5', 'cell": "5"', /cell is missing or of the wrong kind/],
  ['"magma"', '"mauve"', /look.scheme/],
  ['{', '', /not JSON/],
])('a study with %s changed to %j is refused', (from, to, message) => {
  expect(() => opened(withIndex(json.replace(from, to)))).toThrow(message);
});

test('a study is known by its name as mail and browsers change it', () => {
  expect(['a.STUDY', 'a.study (1)', 'a.study.zip', 'study.zip', 'a.study.csv'].map(isStudy)).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});
