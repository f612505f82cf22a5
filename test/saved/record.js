// Saves a model for each fixed case that has none in its present layout, with what it answered.
// Files that are there stay as they are: they stand for what users have saved. Run `npm run build` first.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import * as aquifold from '../../dist/index.js';
import { fixedCases } from '../support/fixed-cases.js';
import { descriptionOf, savedFiles } from './files.js';
import { plain } from './plain.js';

// A format's own folder is closed once it is released. Kinds and layouts that came later go beside it.
const folder = new URL('added/', import.meta.url);
const saved = savedFiles.map(
  (path) => `${basename(path)} ${descriptionOf(readFileSync(new URL(path, import.meta.url))).method}`,
);

for (const { name, fit, run } of fixedCases.filter((each) => each.fit)) {
  const model = fit(aquifold);
  const bytes = model.save();
  const stem = name.toLowerCase().replace(/\W+/g, '-');
  const file = (extension) => new URL(`${stem}.${extension}`, folder);
  if (saved.includes(`${stem}.model ${descriptionOf(bytes).method}`)) continue;

  const calls = [];
  const spy = { ...model };
  for (const call of Object.getOwnPropertyNames(model).filter((key) => typeof model[key] === 'function')) {
    spy[call] = (...given) => {
      const result = model[call](...given);
      if (!result.save) calls.push(plain({ call, given, result }));
      return result;
    };
  }
  await run(aquifold, spy);
  const { state: _, ...facts } = model;
  mkdirSync(folder, { recursive: true });
  writeFileSync(file('model'), bytes);
  writeFileSync(file('json'), `${JSON.stringify({ facts: plain(facts), calls })}\n`);
}
