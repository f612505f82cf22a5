// The main entry links a module of the binary at its first use, so no method may count on another having run.
import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import * as source from '../../src/index.ts';
import { fingerprint } from '../support/fingerprint.js';
import { fixedCases } from '../support/fixed-cases.js';

function freshEntry() {
  const require = createRequire(import.meta.url);
  const path = require.resolve('../../dist/index.cjs');
  delete require.cache[path];
  return require(path);
}

it.each(fixedCases)('$name runs first in a new instance as it does with every module', async ({ fit, run }) => {
  const resultIn = async (aquifold) => fingerprint(await run(aquifold, fit?.(aquifold)));
  expect(await resultIn(freshEntry())).toBe(await resultIn(source));
});
