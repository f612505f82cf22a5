// Whatever is done to a file, a reader gives a table or our own error.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMask, readTableOrRaster, toSamples } from '../../src/io/index.js';
import { bytes, encoded, planeResults } from './helpers.js';

const RUNS = Number(process.env.AQUIFOLD_FUZZ_RUNS ?? 250);
const SEEDS = {
  csv: 'Title\nwell;x;y;v\n;m;m;mg/l\n"A;1";1,5;2;<0,5\nB;3;1.234,5;-999\nC;4;5;NA\nTotal;;;3\n',
  spaces: '# x y v\n1 2 3\n4 5 "6"\n7 8 9D0\n',
  gslibPoints: 'Title\n3\nx\ny\nv\n1 2 .5\n3 4 -1\n5 6 -1\n',
  gslibGrid: 'Title\n1 2 2 1 0.5 0.5 0.5 1 1 1\nv\n1\n2\n3\n4\n',
  esri: 'ncols 2\nnrows 2\nxllcorner 0\nyllcenter 0\ncellsize 1\nnodata_value -9\n1 2\n3 -9\n',
  surfer: 'DSAA\n2 2\n0 1\n0 1\n1 4\n1 2\n3 1.70141e38\n',
};
const TOKENS = [
  '\n',
  '\r',
  ' ',
  '\t',
  ',',
  ';',
  '"',
  '#',
  '-',
  '.',
  '0',
  '-1',
  '1e9',
  '1e400',
  '99999999999',
  'NaN',
  '<',
  'é',
  '\0',
  '__proto__',
  'sep=\\\n',
];

const edits = fc.array(
  fc.tuple(fc.nat(), fc.nat(4), fc.oneof(fc.constantFrom(...TOKENS).map(bytes), fc.uint8Array({ maxLength: 2 }))),
  { minLength: 1, maxLength: 4 },
);

function edited(seed, changes) {
  const content = [...seed];
  for (const [place, removed, added] of changes) content.splice(place % content.length, removed, ...added);
  return Uint8Array.from(content);
}

async function expectOurs(work) {
  try {
    await work();
  } catch (error) {
    if (error.name !== 'AquifoldError') throw error;
    expect(error.code).not.toBe('internal');
  }
}

async function readAll(content) {
  const file = await readTableOrRaster(content);
  if (file.grid) {
    expect(file.bands[0].values.length).toBe(file.grid.count.reduce((a, b) => a * b));
    return;
  }
  for (const column of file.columns) expect(file.text(column).length).toBe(file.rowCount);
  expect(toSamples(file).values.some((value) => Math.abs(value) === Infinity)).toBe(false);
}

const check = (arbitrary, work) => fc.assert(fc.asyncProperty(arbitrary, work), { numRuns: RUNS });

test.each(Object.keys(SEEDS))('edited %s', async (format) => {
  await readAll(SEEDS[format]);
  await check(edits, (changes) => expectOurs(() => readAll(edited(bytes(SEEDS[format]), changes))));
});

test('edited GeoTIFF', async () => {
  const { 'a.tif': tiff } = await encoded(planeResults({ first: [0, 0], step: [1, 1], count: [3, 2] }), 'a.tif');
  await check(fc.array(fc.tuple(fc.nat(260), fc.nat(255)), { maxLength: 3 }), (changes) => {
    const content = tiff.slice();
    for (const [place, byte] of changes) content[place] = byte;
    return expectOurs(() => readAll(content));
  });
});

test('any JSON in any part of GeoJSON', () =>
  check(
    fc.tuple(
      fc.constantFrom('Point', 'MultiPoint', 'Polygon', 'MultiPolygon'),
      fc.nat(5),
      fc.jsonValue({ maxDepth: 3 }),
    ),
    async ([type, part, value]) => {
      const or = (index, usual) => (index === part ? value : usual);
      const geometry = or(0, { type, coordinates: or(1, [1, 2]) });
      const features = or(2, [or(3, { geometry, properties: or(4, { v: 1 }) })]);
      const text = JSON.stringify({ type: 'FeatureCollection', features, crs: or(5, { properties: { name: value } }) });
      await expectOurs(() => readAll(text));
      await expectOurs(() => readMask(text));
    },
  ));

test('long runs of one character, on which a careless pattern would hang', async () => {
  for (const run of [' ', '1', '1,', '1.', '(', '"', '\n', '1 ', '#'])
    for (const [before, after] of [
      ['', '!'],
      ['x,y,v\n1,2,', '!\n'],
      ['x,y,v', '!\n1,2,3\n'],
      ['T\n1\nv\n1', '!\n'],
    ])
      await expectOurs(() => readAll(before + run.repeat(Math.min(RUNS * 40, 200_000)) + after));
});
