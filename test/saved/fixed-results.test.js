import { expect, it } from 'vitest';
import * as aquifold from '../../src/index.js';
import { fingerprint } from '../support/fingerprint.js';
import { fixedCases } from '../support/fixed-cases.js';

// The cases with a model are run by the tests of the format.
it.each(fixedCases.filter(({ fit }) => !fit))('$name gives the same bits twice', async ({ run }) => {
  expect(await fingerprint(await run(aquifold))).toBe(await fingerprint(await run(aquifold)));
});
