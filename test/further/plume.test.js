// The whole chain on a coarse grid, against the installed package.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, it } from 'vitest';
import { root, run } from './support/tools.js';

it('the estimated site follows the true plume better than a homogeneous one does', async () => {
  const folder = join(inject('project'), 'plume');
  cpSync(join(root, 'examples/plume'), folder, { recursive: true });
  await run(process.execPath, ['run.js', '--grid', '12x12x25', '--realizations', '4', '--out', '.'], folder);
  const { Truth, Estimated, Homogeneous, bands } = JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8'));
  for (const { relativeError } of [Truth, Estimated, Homogeneous]) expect(relativeError).toBeLessThan(1e-6);
  expect(Truth.moments[0].volume).toBeCloseTo(4, 1);
  expect(Estimated.holes).toHaveLength(32);
  expect(Estimated.rmse).toBeLessThan(Homogeneous.rmse / 2);
  const miss = ({ moments }) => Math.abs(moments.at(-1).center.z - Truth.moments.at(-1).center.z);
  expect(miss(Estimated)).toBeLessThan(miss(Homogeneous) / 2);
  const { low, high } = bands['Center z (m)'];
  expect(high.at(-1) - low.at(-1)).toBeGreaterThan(0.01);
  expect(high.at(-1) - low.at(-1)).toBeLessThan(miss(Homogeneous));
});
