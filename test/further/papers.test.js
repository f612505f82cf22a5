import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

it("the neural papers' experiments run, and every figure in their tables is a number", () => {
  const printed = execFileSync(process.execPath, ['bench/papers.js', '--quick'], { encoding: 'utf8' });
  expect(printed.match(/^## /gm)).toHaveLength(5);
  expect(printed).toMatch(/Cokriging, with anisotropy \| \d\.\d\d ± /);
  expect(printed).not.toMatch(/NaN|undefined|Infinity/);
}, 120_000);
