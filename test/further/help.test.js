// Runs the examples in each command's --help, on the synthetic files that are shipped.
import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeAll, expect, inject, it } from 'vitest';
import { SHORT_RUN } from '../support/short-run.js';
import { root, run } from './support/tools.js';

const folder = join(inject('project'), 'help');
const bin = join(inject('project'), 'node_modules/.bin');
const shell = (line) =>
  run('bash', ['-e', '-c', line], folder, { ...SHORT_RUN, PATH: `${bin}${delimiter}${process.env.PATH}` });
const help = (...words) => String(execFileSync(join(bin, 'aquifold'), [...words, '--help']));

/** The examples' names for a user's own files, and the shipped ones that stand for them. */
const STAND_INS = {
  'new-wells.csv': 'wells.csv',
  'sites.csv': 'wells.csv',
  'column.json': 'synthetic-column.json',
  'site.json': 'synthetic-column.json',
  'field.json': 'synthetic-field.json',
  ...Object.fromEntries(
    ['cores', 'texture', 'retention', 'intervals', 'collars', 'results', 'locations'].map((name) => [
      `${name}.csv`,
      `synthetic-${name}.csv`,
    ]),
  ),
};

/** So many lines of these are enough. Their examples fit many models, in a time that grows with the rows. */
const LINES_KEPT = { 'cores.csv': 26, 'intervals.csv': 45 };

function syntheticAgs() {
  const holes = Array.from({ length: 9 }, (_, i) => [`BH${i}`, 540_100 + 100 * (i % 3), 180_200 + 25 * i]);
  const rows = [
    ['GROUP', 'LOCA'],
    ['HEADING', 'LOCA_ID', 'LOCA_NATE', 'LOCA_NATN', 'LOCA_GL'],
    ...holes.map((hole) => ['DATA', ...hole, 30]),
    ['GROUP', 'GEOL'],
    ['HEADING', 'LOCA_ID', 'GEOL_TOP', 'GEOL_BASE', 'GEOL_DESC', 'GEOL_GEOL'],
    ...holes.flatMap(([id], i) => [
      ['DATA', id, 0, 10 + i, 'SAND', 'Terrace'],
      ['DATA', id, 10 + i, 25, 'CLAY', 'Till'],
    ]),
  ];
  return rows.map((row) => `"${row.join('","')}"\r\n`).join('');
}

function syntheticParcel() {
  const ring = [
    [413_000, 5_317_000],
    [415_000, 5_317_000],
    [414_000, 5_319_000],
    [413_000, 5_317_000],
  ];
  return JSON.stringify({ type: 'Feature', properties: {}, geometry: { type: 'Polygon', coordinates: [ring] } });
}

beforeAll(async () => {
  cpSync(join(root, 'examples/data'), folder, { recursive: true });
  mkdirSync(join(folder, 'public'));
  for (const [name, shipped] of Object.entries(STAND_INS)) copyFileSync(join(folder, shipped), join(folder, name));
  for (const [name, count] of Object.entries(LINES_KEPT))
    writeFileSync(join(folder, name), readFileSync(join(folder, name), 'utf8').split('\n', count).join('\n'));
  writeFileSync(join(folder, 'site.ags'), syntheticAgs());
  writeFileSync(join(folder, 'parcels.geojson'), syntheticParcel());
  await shell('aquifold logs site.ags --units GEOL_GEOL --cell 50 -o model.dis');
  await shell('aquifold estimate wells.csv --value elevation --cell 100 --no-variance -o dem.tif');
});

const examples = [...help().matchAll(/^ {2}(\w+) \[options\]/gm)]
  .flatMap(([, command]) => help(command).match(/(?<=^ {2})aquifold .*/gm))
  // These need a server, or are one. The suites of the cluster, the map and the workbench run them.
  .filter((line) => !line.includes('--redis') && line !== 'aquifold workbench' && !line.startsWith('aquifold serve'));

it.each([...new Set(examples)])('%s', (line) => expect(shell(line)).resolves.toBeTypeOf('string'));
