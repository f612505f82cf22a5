// What is in these reports is promised to users. After adding to the API, renew them with `npx vitest run api -u`.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeCommands, describeLibrary } from './describe-api.js';

const library = describeLibrary();

it('the library is as its report says', () => expect(library).toMatchFileSnapshot('library.txt'));

it('the commands are as their report says', () => expect(describeCommands()).toMatchFileSnapshot('commands.txt'));

it('the manual lists every function', () => {
  const page = readFileSync('docs/api.md', 'utf8');
  const functions = [...library.matchAll(/^function (\w+)/gm)].map(([, name]) => name);
  expect(functions.length).toBeGreaterThan(0);
  expect(functions.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
