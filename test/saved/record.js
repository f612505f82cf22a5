// Saves a model for each fixed case that has none yet in the current format's folder, with what it answered.
// Files that are there stay as they are: they stand for what users have saved. Run `npm run build` first.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import * as aquifold from '../../dist/index.js';
import { fixedCases } from '../support/fixed-cases.js';
import { plain } from './plain.js';

for (const { name, fit, run } of fixedCases.filter((each) => each.fit)) {
  const model = fit(aquifold);
  const bytes = model.save();
  const folder = new URL(`version-${bytes[8]}/`, import.meta.url);
  const file = (extension) => new URL(`${name.toLowerCase().replace(/\W+/g, '-')}.${extension}`, folder);
  if (existsSync(file('model'))) continue;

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
