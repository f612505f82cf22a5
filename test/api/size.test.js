// What a user's bundle weighs, and that it holds only what it uses.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { PRIVATE } from '../../scripts/compact-bundle.js';
import { idw, kriging } from '../../src/index.ts';
import { syntheticSamples } from '../support/random.js';
import { neighborhoodOptions } from '../../src/core/neighborhood.ts';

const runHelp = (command) =>
  execFileSync(process.execPath, ['dist/cli.js', command, '--help-all'], { encoding: 'utf8' }).replace(/\s+/g, ' ');

function bundleOf(names) {
  const stdin = { contents: `export ${names} from 'aquifold';`, resolveDir: process.cwd() };
  return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0].text;
}

// These keep the bundles from growing unnoticed. That of kriging is above its target, which bench/ reports.
it.each([
  ['*', 200],
  ['{ kriging }', 68],
  ['{ loadKrigingModel }', 50],
  ['{ idw }', 26],
  ['{ AquifoldError }', 2],
])('export %s takes at most %i KB gzipped', (names, limit) => {
  expect(gzipSync(bundleOf(names)).length / 1000).toBeLessThanOrEqual(limit);
});

it('the library holds none of the help that the command shows', () => {
  const help = Object.values(neighborhoodOptions()).map(({ help }) => help.text);
  const whole = bundleOf('*');
  expect(help.filter((text) => !runHelp('estimate').includes(text))).toEqual([]);
  expect(help.filter((text) => whole.includes(text))).toEqual([]);
});

it('the properties that the build shortens are those of the bindings alone', () => {
  const shortenedIn = (folder) =>
    readdirSync(folder, { recursive: true })
      .filter((path) => path.endsWith('.ts'))
      .flatMap(
        (path) => readFileSync(`${folder}/${path}`, 'utf8').match(/(?<=\.)\w+|(?<=^ +(readonly )?)\w+(?=\??:)/gm) ?? [],
      )
      .filter((name) => PRIVATE.test(name));
  expect(shortenedIn('bindings')).toContain('putDoubles');
  expect(['src/core', 'src/subjects', 'src/front-ends/map'].flatMap(shortenedIn)).toEqual([]);
});

it('the CommonJS entry runs in strict mode, as the source does', () => {
  expect(readFileSync('dist/index.cjs', 'utf8').slice(0, 13)).toBe('"use strict";');
});

it('a bundle of one method holds no other', () => {
  const marks = ['kohonenRate', 'One network of all', 'loess of degree', 'thetaR'];
  const [whole, alone] = ['*', '{ kriging, loadKrigingModel }'].map(bundleOf);
  expect(marks.filter((mark) => whole.includes(mark))).toEqual(marks);
  expect(marks.filter((mark) => alone.includes(mark))).toEqual([]);
});

it('a bundle that only loads kriging models gives the same bits, and refuses other methods', async () => {
  const path = `${process.cwd()}/build/load-kriging.js`;
  writeFileSync(path, bundleOf('{ loadKrigingModel }'));
  const { loadKrigingModel } = await import(path);
  const samples = syntheticSamples(60);
  const model = kriging(samples);
  const targets = { x: [1, 20.5], y: [3, 40] };
  expect(loadKrigingModel(model.save()).predict(targets)).toEqual(model.predict(targets));
  expect(() => loadKrigingModel(idw(samples).save())).toThrow(/opens only kriging/);
});
