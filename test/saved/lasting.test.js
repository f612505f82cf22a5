// Files saved by released versions must open, whole, in every later one. record.js adds them; none is ever changed.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as aquifold from '../../src/index.js';
import { fixedCases } from '../support/fixed-cases.js';
import { nearly } from '../support/helpers.js';
import { plain } from './plain.js';

const read = (path) => readFileSync(new URL(path, import.meta.url));
const files = readdirSync(new URL('.', import.meta.url), { recursive: true }).filter((path) => path.endsWith('.model'));
const recordOf = (file) => JSON.parse(read(file.replace(/model$/, 'json')));

it.each(files)('%s answers as it did', (file) => {
  const { facts, calls } = recordOf(file);
  const model = aquifold.loadModel(read(file));
  expect(plain(model)).toMatchObject(nearly(facts));
  expect(calls.length).toBeGreaterThan(0);
  for (const { call, given, result } of calls) expect(plain([model[call](...given)])).toMatchObject(nearly([result]));
});

it('there is one for every kind of model', () => {
  const methods = new Set(files.map((file) => recordOf(file).facts.method));
  expect(methods).toEqual(new Set(fixedCases.flatMap(({ fit }) => fit?.(aquifold).method ?? [])));
});
