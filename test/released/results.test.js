// What a user set explicitly keeps its meaning: the results are those that each release stored.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import * as aquifold from '../../src/index.js';
import { plain } from '../saved/plain.js';
import { nearly } from '../support/helpers.js';
import { CASES } from './cases.js';
import { RELEASES } from './losses.js';

describe.each(RELEASES)('as in %s', (release) => {
  const stored = JSON.parse(readFileSync(new URL(`${release}/results.json`, import.meta.url)));
  it.each(Object.keys(stored))('%s', (name) => {
    const { run, tolerance } = CASES[name];
    expect(plain(run(aquifold))).toMatchObject(nearly(stored[name], tolerance));
  });
});
