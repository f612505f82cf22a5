import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { expect, inject, it, onTestFinished } from 'vitest';
import { RELEASES } from '../released/losses.js';
import { root, run } from './support/tools.js';

const PROGRAM =
  'console.log(kriging({ x: [0, 0, 1], y: [0, 0, 0], values: [1, 3, 5] }).predict({ x: [0.5], y: [0] }).variance.length > 0 && kriging({ x: [0, 1], values: [2, 5] }).predict({ x: [0.5] }).estimate[0].toFixed(3));';

const compile = (flags, folder) =>
  run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...flags], folder).catch(
    (error) => error.stdout,
  );

it('publint finds nothing wrong with the package', async () => {
  const tarball = new Uint8Array(readFileSync(inject('tarball'))).buffer;
  const { messages } = await publint({ pack: { tarball }, level: 'warning' });
  // That example is a project of its own, and the edge suite shows that Node honors its imports.
  expect(messages.filter(({ args }) => args.filePath !== './examples/edge/package.json')).toEqual([]);
});

it('its types work from an ES module and from CommonJS, and catch mistakes', async () => {
  const folder = join(inject('project'), 'types');
  mkdirSync(folder);
  const source = `import { kriging } from 'aquifold';\n${PROGRAM}\n// @ts-expect-error\nkriging({ x: [1], values: [1] }, { drift: 'cubic' });\n`;
  for (const name of ['use.mts', 'use.cts']) writeFileSync(join(folder, name), source);
  const flags = ['--noEmit', '--skipDefaultLibCheck', '--strict', '--module', 'node16', 'use.mts', 'use.cts'];
  expect(await compile(flags, folder)).toBe('');
});

it.each([...RELEASES.map((release) => `test/released/${release}/program.mts`)])(
  '%s compiles strictly, with no cast',
  async (path) => {
    const folder = inject('project');
    copyFileSync(join(root, path), join(folder, 'program.mts'));
    const flags = ['--noEmit', '--skipDefaultLibCheck', '--strict', '--module', 'node16', 'program.mts'];
    expect(await compile(flags, folder)).toBe('');
  },
);

it('it installs from a git URL', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'aquifold-git-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  const commit = (await run('git', ['rev-parse', 'HEAD'], root)).trim();
  await run(
    'npm',
    ['install', '--prefer-offline', '--no-audit', `git+${pathToFileURL(root).href.replace(/\/$/, '')}#${commit}`],
    folder,
  );
  expect(await run(process.execPath, ['-e', `const { kriging } = require('aquifold');${PROGRAM}`], folder)).toBe(
    '3.500\n',
  );
  expect(await run(join(folder, 'node_modules/.bin/aquifold'), ['--help'], folder)).toMatch(/estimate/);
});
