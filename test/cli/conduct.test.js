// Messages, exit statuses, and what becomes of files.
import { once } from 'node:events';
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { scratch } from './command.js';

const { cwd, run, start, read, write, list } = scratch();
write('a.csv', 'Heads\nx,y,v\n0,0,1\n\n0,0,3\n1,0,5\n0,1,-999\n1,1,0\n');
write('far.csv', 'x,y,v\n500,900,1\n');
const IDW = 'estimate a.csv --method idw';
const drafts = () => list().filter((name) => name.endsWith('.part'));

test('--version, and --help with examples', () => {
  expect(run('--version').stdout).toBe(`${JSON.parse(readFileSync('package.json')).version}\n`);
  for (const command of ['estimate', 'variogram', 'predict'])
    expect(run(`${command} --help`).stdout).toMatch(new RegExp(`Examples:[^]*aquifold ${command} `));
});

test("warnings name the file's own lines", () => {
  const { stderr } = run(`${IDW} --grid 2x2`);
  expect(stderr).toMatch(/warning: a\.csv: column "v" has -999 once.*\(line 7\)/);
  expect(stderr).toMatch(/warning: 2 samples share 1 place.*\(a\.csv, lines 3, 5\)/);
});

test('a guess that came before a failure is told too', () => {
  write('guess.csv', Buffer.from('x,y,Höhe\n1,2,3\n4,5,6,7\n', 'latin1'));
  expect(run('estimate guess.csv', { status: 2 }).stderr).toMatch(/warning: .*--encoding[^]*error: guess\.csv, line 3/);
});

test("a covariate finds its band in a GSLIB grid, past the name's description", () => {
  write('drift.csv', 'x,y,v,Secondary\n0,0,3,1\n3,0,5,2\n0,3,9,4\n3,3,7,3\n');
  write('drift.dat', 'Grid\n2\nprimary - Z or U\nsecondary - Y or V\n0 10\n0 20\n');
  const flags = '--covariate secondary --at drift.dat --gslib-grid 2x1 --variogram nugget(1) --no-variance';
  const rows = run(`estimate drift.csv ${flags}`).stdout.trim().split('\n').slice(1);
  expect(rows.map((row) => Math.round(row.split(',')[2]))).toEqual([21, 41]);
});

test.each([
  ['estimate none.csv', /Cannot read none\.csv: there is no such file/],
  ['estimate none.csv --grid 1000000x1000000', /past the limit of 1,000,000,000/],
  ['estimate a.csv --grid 5x5x5', /samples are 2-D, so --grid takes 2 numbers/],
  ['estimate a.csv --power 2', /--power goes with --method idw/],
  ['estimate a.csv --neighbours 2', /Did you mean --neighbors/],
  ['estimate a.csv --transform log', /on line 8 of a\.csv/],
  ['estimate a.csv -o a.shp', /picks no format.*\.png/],
  ['estimate a.csv -o none/b.csv', /Cannot write none\/b\.csv/],
  ['estimate a.csv --save b.csv -o ./b.csv', /written twice/],
  ['estimate far.csv --crs 4326', /line 2: \(500, 900\) is not a longitude/],
  ['estimate a.csv -o ./a.csv', /is an input/],
  ['estimate a.csv --variogram sperical', /error: The variogram \(sperical\).*Did you mean spherical/],
  ['estimate a.csv --variogram linear --mean 1', /error: The variogram \(linear\)/],
  ['estimate a.csv --method idw --fit wls', /kriging, cokriging or indicator-kriging, not with idw/],
  // The library's options are called by their flags.
  ['estimate a.csv --min-neighbors 50', /error: --min-neighbors must be/],
  ['variogram a.csv --bins 0', /error: --bins must be/],
  // These flags would have no effect.
  ['estimate a.csv --levels 2', /--levels needs -o/],
  ['simulate a.csv --nodata 2 -o b.png', /--nodata needs -o/],
  ['logs a.csv --levels 0.5 -o b.png', /--levels needs/],
  ['estimate a.csv --seed 2', /--seed goes with --method neural-kriging/],
  ['estimate a.csv --suggest 2 --quantiles 0.5', /--suggest.*cannot be used with.*--quantiles/],
  ['estimate a.csv --no-y --z y', /z without a y/],
  ['variogram a.csv --fit none --variogram spherical', /--fit none leaves out/],
])('%s exits with 2', (line, message) => {
  const { stdout, stderr } = run(line, { status: 2 });
  expect(stderr).toMatch(message);
  expect(stdout).toBe('');
});

test('predict refuses columns that it would not read', () => {
  run(`${IDW} --grid 2x2 --save a.model`);
  expect(run('predict a.model --x east', { status: 2 }).stderr).toMatch(/--x names a column of the --at file/);
  expect(run('predict a.model --at a.csv --z v', { status: 2 }).stderr).toMatch(/2-D, so it has no --z/);
});

test('variogram prints its CSV beside a file with -o -', () => {
  const { stdout } = run('variogram a.csv --cutoff 2 --fit none -o bins.csv -o -');
  expect(stdout).toMatch(/^lag,gamma,pairs\n\d/);
  expect(read('bins.csv', 'utf8')).toBe(stdout);
});

test('a reader that stops early ends the run quietly', async () => {
  const child = start(`${IDW} --grid 300x300`);
  let said = '';
  child.stderr.on('data', (chunk) => (said += chunk));
  child.stdout.once('data', () => child.stdout.destroy());
  expect((await once(child, 'close'))[0]).toBe(0);
  expect(said).not.toMatch(/error|EPIPE/i);
});

describe('files are written whole or not at all', () => {
  test('when a later file fails, an earlier one stays as it was', () => {
    write('old.csv', 'old');
    run(`${IDW} --grid 2x2 --nodata 5 -o old.csv -o new.asc`, { status: 2 });
    expect([read('old.csv', 'utf8'), list().includes('new.asc'), drafts()]).toEqual(['old', false, []]);
  });

  test.each(['SIGTERM', 'SIGKILL'])('after %s in the middle of writing', async (signal) => {
    write('old.csv', 'old');
    const child = start(`${IDW} --grid 1200x1200 -o old.csv`);
    const closed = once(child, 'close');
    while (drafts().length === 0 && child.exitCode === null) await pause(5);
    child.kill(signal);
    expect((await closed)[1]).toBe(signal);
    expect(read('old.csv', 'utf8')).toBe('old');
    // Only a signal that cannot be caught leaves the draft behind.
    expect(drafts().length).toBe(signal === 'SIGKILL' ? 1 : 0);
  });

  test.skipIf(process.platform === 'win32')('a link stays a link, and a private file private', () => {
    write('real.csv', 'old');
    chmodSync(join(cwd, 'real.csv'), 0o600);
    symlinkSync('real.csv', join(cwd, 'link.csv'));
    run(`${IDW} --grid 2x2 -o link.csv`);
    expect(lstatSync(join(cwd, 'link.csv')).isSymbolicLink()).toBe(true);
    expect(statSync(join(cwd, 'real.csv')).mode & 0o777).toBe(0o600);
    expect(read('real.csv', 'utf8')).toMatch(/^x,y,estimate\n0,0,2\n/);
  });
});
