import { mkdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { flow } from '../../src/index.js';
import { columnsOf, scratch } from '../cli/command.js';
import { column, loam } from './cases.js';

const { cwd, run, write, read } = scratch();

it('prints every cell at every time, with the library’s bits', () => {
  const flowCase = column({ times: [0.1, 0.2] }, 4);
  const { stdout, stderr } = run('flow -', { input: `\ufeff${JSON.stringify(flowCase)}` });
  const { time, z, head, theta } = columnsOf(stdout);
  expect(stdout).toMatch(/^time,x,y,z,head,theta\n/);
  expect([...time.subarray(3, 5), ...z.subarray(4)]).toEqual([0.1, 0.2, 0.125, 0.375, 0.625, 0.875]);
  expect({ head: head.slice(4), theta: theta.slice(4) }).toMatchObject(
    (({ head, theta }) => ({ head, theta }))(flow(flowCase).outputs[1]),
  );
  expect(stderr).toMatch(/Mass balance: .* relative error \d/);
});

it('takes cells, schedules and observations from tables beside the case, and writes each format', () => {
  mkdirSync(`${cwd}/site`);
  const cells = [
    'z,x,theta_r,theta_s,alpha,n,Ks (m/d),wet',
    ...['0.75,0.5', '0.75,1.5', '0.25,0.5', '0.25,1.5'].map(
      (place, i) => `${place},0.078,0.43,3.6,1.56,${i + 1},0.${i + 21}`,
    ),
  ];
  write('site/cells.csv', cells.join('\n'));
  write('site/rain.csv', 'day,rain\n0,0.1\n0.5,0\n');
  write('site/probes.csv', 'hole,time,x,y,z,theta\n<b>,1,0.5,0.5,0.7,0.3\n<b>,1,0.5,0.5,0.3,0.2\n');
  const common = { grid: { cells: [2, 1, 2], size: [1, 1, 0.5] }, times: [1] };
  const rain = { times: { file: 'rain.csv', column: 'day' }, values: { file: 'rain.csv', column: 'rain' } };
  const fromFiles = {
    ...common,
    soil: { file: 'cells.csv', horizontalRatio: 3 },
    initial: { theta: { file: 'cells.csv', column: 'wet' } },
    boundaries: { top: { rain } },
    observations: { file: 'probes.csv' },
  };
  write('site/case.json', JSON.stringify(fromFiles));
  const summary = JSON.parse(run('flow site/case.json --json -o a.csv -o a.vtk -o a.html').stdout);
  const expected = flow({
    ...common,
    soil: { ...loam, ks: [3, 4, 1, 2], horizontalRatio: 3 },
    initial: { theta: [0.23, 0.24, 0.21, 0.22] },
    boundaries: { top: { rain: { times: [0, 0.5], values: [0.1, 0] } } },
  });
  expect(columnsOf(read('a.csv', 'utf8')).theta).toEqual(expected.outputs[0].theta);
  expect(summary.balance).toEqual(expected.balance);
  expect(summary.comparison.holes).toMatchObject([{ hole: '<b>', count: 2 }]);
  expect(read('a.vtk', 'latin1')).toContain('theta_1');
  expect(read('a.html', 'utf8')).toMatch(/&(lt|#60);b/);

  write('site/cells.csv', cells.join('\n').replace('1.56,3', '0.5,3'));
  expect(run('flow site/case.json', { status: 2 }).stderr).toMatch(/soil.n on line 4 of .*cells.csv must be/);
  write('site/cells.csv', cells.join('\n').replace('0.75,1.5', '0.75,0.5'));
  expect(run('flow site/case.json', { status: 2 }).stderr).toMatch(/line 3 .* not at the center of a cell of its own/);
});

it('keeps the output of a run that fails, and says when and where', () => {
  write(
    'full.json',
    JSON.stringify(column({ initial: { theta: 0.33 }, boundaries: { top: { flux: 0.1 } }, times: [0.5, 2] }, 5)),
  );
  expect(run('flow full.json -o full.csv', { status: 2 }).stderr).toMatch(/did not converge at time .* z = /);
  expect([...columnsOf(read('full.csv', 'utf8')).time]).toEqual(Array(5).fill(0.5));
});

it.each([
  ['{\n"grid": {},\n}', /not valid JSON on line 3/],
  [`{"grid":${'{"a":'.repeat(20_000)}1${'}'.repeat(20_001)}`, /grid has no option "a"/],
  ['{"grid": {"cells": [1, 1, 1], "size": [1, 1, 1]}, "soil": {"file": 7}}', /soil.file must be a file's name/],
])('refuses a damaged file (%#)', (input, message) =>
  expect(run('flow -', { input, status: 2 }).stderr).toMatch(message),
);
