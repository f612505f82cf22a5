// Files saved by released versions must open, whole, in every later one. record.js adds them; none is ever changed.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as aquifold from '../../src/index.js';
import { fixedCases } from '../support/fixed-cases.js';
import { nearly } from '../support/helpers.js';
import { descriptionOf, savedFiles as files } from './files.js';
import { plain } from './plain.js';

const read = (path) => readFileSync(new URL(path, import.meta.url));
const recordOf = (file) => JSON.parse(read(file.replace(/model$/, 'json')));

it.each(files)('%s answers as it did', (file) => {
  const { facts, calls } = recordOf(file);
  const model = aquifold.loadModel(read(file));
  expect(plain(model)).toMatchObject(nearly(facts));
  expect(calls.length).toBeGreaterThan(0);
  for (const { call, given, result } of calls) expect(plain([model[call](...given)])).toMatchObject(nearly([result]));
});

/** Where each value is in a saved state, such as kriging.sites.points.x. */
function fieldsOf(value, path) {
  if (typeof value !== 'object' || value === null || value.$array || value.$number) return [path];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, Array.isArray(value) ? path : `${path}.${key}`));
}

it("every field that is saved today is in a file of the same layout, and only the first release's are in the first", () => {
  const fieldsIn = (descriptions) => new Set(descriptions.flatMap(({ method, state }) => fieldsOf(state, method)));
  const filed = (paths) => fieldsIn(paths.map((file) => descriptionOf(read(file))));
  const [all, released] = [files, files.filter((file) => file.startsWith('version-1'))].map(filed);
  const today = fieldsIn(fixedCases.flatMap(({ fit }) => (fit ? descriptionOf(fit(aquifold).save()) : [])));
  expect([...today].filter((field) => !(field.includes('@') ? all : released).has(field))).toEqual([]);
});
