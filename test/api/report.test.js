// What is in these reports is promised to users. After adding to the API, renew them with `npx vitest run api -u`.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeCommands, describeLibrary } from './describe-api.js';

const library = describeLibrary();

it('the library is as its report says', () => expect(library).toMatchFileSnapshot('library.txt'));

it('the commands are as their report says', () => expect(describeCommands()).toMatchFileSnapshot('commands.txt'));

it('the manual lists every function', () => {
  const page = readFileSync('docs/reference/api.md', 'utf8');
  const functions = [...library.matchAll(/^function (\w+)/gm)].map(([, name]) => name);
  expect(functions.length).toBeGreaterThan(0);
  expect(functions.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

it('what is said about drill logs names only flags that their command has', () => {
  const flagsIn = (text) => text.match(/--[a-z][a-z-]*/g) ?? [];
  const known = flagsIn(readFileSync('test/api/commands.txt', 'utf8').match(/^aquifold logs[\s\S]*?\n\n/m)[0]);
  const named = ['front-ends/cli', 'io', 'plot']
    .flatMap((part) => readdirSync(`src/${part}/logs`).map((name) => `src/${part}/logs/${name}`))
    .flatMap((path) => flagsIn(readFileSync(path, 'utf8')));
  expect(named).toContain('--class-table');
  expect(named.filter((flag) => !known.includes(flag))).toEqual([]);
});
