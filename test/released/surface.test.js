// Nothing that a release had may go. Each folder here is named for a release's commit, and is never rewritten: these
// are plain files and not snapshots, so `vitest -u` leaves them alone.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { lostFromCommands, lostFromLibrary, RELEASES } from './losses.js';

const read = (path) => readFileSync(path, 'utf8');
// test/api/report.test.js holds these two to the code.
const [library, commands] = ['library', 'commands'].map((name) => read(`test/api/${name}.txt`));
const source = readdirSync('src', { recursive: true })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => read(`src/${path}`))
  .join('\n');

describe.each(RELEASES)('of %s', (release) => {
  const released = (name) => read(`test/released/${release}/${name}`);

  it('every export, option and choice is still there', () =>
    expect(lostFromLibrary(released('library.txt'), library)).toEqual([]));

  it('every command, flag and choice is still there', () =>
    expect(lostFromCommands(released('commands.txt'), commands)).toEqual([]));

  it('every warning code is still there', () => {
    const codes = released('warning-codes.txt').trim().split('\n');
    expect(codes.filter((code) => !new RegExp(`'${code}'|^ +${code}: `, 'm').test(source))).toEqual([]);
  });
});

it.each([
  [/^function idw.*\n/m, '', 'aquifold: function idw'],
  [/^ {2}power\?.*\n/m, '', 'aquifold: interface IdwOptions: power'],
  [/^ {2}power\?/m, '  power', 'aquifold: interface IdwOptions: power is now required'],
  [/'improved' \| /g, '', "aquifold: interface RbfOptions: network: 'improved'"],
])('a library without %s is found out', (pattern, replacement, loss) => {
  expect(lostFromLibrary(library, library.replace(pattern, replacement))).toEqual([loss]);
});

it.each([
  [/^ {2}--power.*\n/m, 'estimate: --power'],
  [/ "blended"/, 'estimate: --surface: "blended"'],
])('a command without %s is found out', (pattern, loss) => {
  expect(lostFromCommands(commands, commands.replace(pattern, ''))).toEqual([loss]);
});
