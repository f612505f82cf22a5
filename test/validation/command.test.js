import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { SHORT_RUN } from '../support/short-run.js';
import { compareMethods, crossValidate, kriging, neuralKriging, rbf, suggestSamples } from '../../src/index.js';
import { syntheticSamples } from '../support/random.js';

const folder = mkdtempSync(join(tmpdir(), 'aquifold-validate-'));
afterAll(() => rmSync(folder, { recursive: true }));

function site(name, count, seed) {
  const { x, y, values } = syntheticSamples(count, { seed });
  const soil = Array.from(x, (east, i) => (east + y[i] < 70 ? 'clay' : east < 60 ? 'silt' : 'sand'));
  const rows = soil.map((text, i) => `${x[i]},${y[i]},${values[i]},${text}\n`);
  writeFileSync(join(folder, name), `x,y,head,soil\n${rows.join('')}`);
  return { heads: { x, y, values }, soils: { x, y, values: soil } };
}
const [wells, others] = [site('wells.csv', 30, 1), site('others.csv', 12, 2)];

function run(line, status = 0) {
  const result = spawnSync(process.execPath, [resolve('dist/cli.js'), ...line.split(' ')], {
    cwd: folder,
    env: { ...process.env, ...SHORT_RUN },
    encoding: 'utf8',
  });
  expect(result.status, result.stderr).toBe(status);
  const [header, ...rows] = result.stdout
    .trim()
    .split('\n')
    .map((row) => row.split(','));
  return { ...result, header, column: (name) => rows.map((row) => row[header.indexOf(name)]) };
}

describe('aquifold validate', () => {
  it('ranks all methods, with the best one first in its JSON', () => {
    const printed = JSON.parse(run('validate wells.csv --value head --folds 3 --power 3 --json').stdout);
    const { ranking } = compareMethods(wells.heads, {
      folds: 3,
      settings: { kriging: { transform: 'auto' }, idw: { power: 3 } },
    });
    const scores = ({ method, rmse, relativeRmse, mae, bias, coverage }) => ({
      method,
      rmse,
      relativeRmse,
      mae,
      bias,
      coverage,
    });
    expect(printed.ranking.map(scores)).toEqual(ranking.map(scores));
    expect(scores(printed)).toEqual(scores(ranking[0]));
  });

  it('scores classes on a test file, and writes each answer', () => {
    const { stdout } = run(
      'validate wells.csv --value soil --method neural-kriging --test others.csv --order clay,silt,sand -o out.csv',
    );
    const expected = crossValidate(wells.soils, { method: 'neural-kriging', test: others.soils });
    expect(stdout).toMatch(new RegExp(`12 test samples\\naccuracy +${Number(expected.accuracy.toPrecision(4))} `));
    expect(stdout).toMatch(/class +observed +neural-kriging\nclay .*\nsilt .*\nsand /);
  });

  it('cuts the estimates of any method', () => {
    const printed = JSON.parse(run('validate wells.csv --value head --method idw --classes 2 --json').stdout);
    expect(printed.accuracy).toBe(crossValidate(wells.heads, { method: 'idw', thresholdQuantiles: [0.5] }).accuracy);
  });
});

describe('aquifold estimate', () => {
  it('maps text with neural kriging, and a saved model does the same', () => {
    const found = run('estimate wells.csv --value soil --at others.csv --seed 4 --save soil.model');
    const expected = neuralKriging(wells.soils, { seed: 4 }).predict(others.soils);
    expect(found.header).toEqual(['x', 'y', 'class', 'sureness']);
    expect([found.column('class'), found.column('sureness').map(Number)]).toEqual([
      expected.class,
      [...expected.sureness],
    ]);
    expect(run('predict soil.model --at others.csv').stdout).toBe(found.stdout);
  });

  it('gives classes of numbers only when they are asked for', () => {
    const line = 'estimate wells.csv --value head --method neural-kriging --at others.csv';
    expect(run(`${line} --secondary others.csv:soil`).header).toEqual(['x', 'y', 'estimate', 'variance']);
    expect(run(`${line} --covariate soil --thresholds 9 --probabilities`).header.join()).toBe(
      'x,y,class,sureness,p_<=9,p_>9',
    );
  });

  it('has the RBF networks, which refuse text', () => {
    const found = run('estimate wells.csv --value head --method rbf --network standard --no-centered --at others.csv');
    const { estimate } = rbf(wells.heads, { network: 'standard', centered: false }).predict(others.heads);
    expect(found.column('estimate').map(Number)).toEqual([...estimate]);
    expect(run('estimate wells.csv --value soil --method rbf', 2).stderr).toMatch(/soil/);
  });

  it('suggests places', () => {
    const { x } = suggestSamples(kriging(wells.heads, { transform: 'auto' }), others.heads, { count: 2 });
    expect(run('estimate wells.csv --value head --at others.csv --suggest 2').column('x').map(Number)).toEqual([...x]);
  });
});
