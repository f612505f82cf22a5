// The subpaths as CommonJS, for Jest and for .cts files. They are made from the ES modules in dist/.
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { build } from 'esbuild';
import { writeNotices } from './write-notices.js';

/** jsdom hides some of Node's globals from the tests that run in it. */
const PRELUDE = `var { TextEncoder, TextDecoder } = globalThis.TextEncoder ? globalThis : require('node:util');
var structuredClone = globalThis.structuredClone ?? ((value) => require('node:v8').deserialize(require('node:v8').serialize(value)));
var moduleAddress = require('node:url').pathToFileURL(__filename).href;`;

function isEsModule(specifier) {
  const [name] = /^(@[^/]+\/)?[^/]+/.exec(specifier);
  return JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).type === 'module';
}

/** Jest cannot require an ES module, so such packages go inside. Other packages and the other entries stay outside. */
export async function buildCommonJs(names) {
  const entries = new Set(['index', ...names].map((name) => `./${name}.js`));
  const setup = (builder) =>
    builder.onResolve({ filter: /./ }, ({ path, importer }) => {
      if (dirname(importer) !== resolve('dist')) return undefined;
      if (entries.has(path)) return { path: path.replace(/js$/, 'cjs'), external: true };
      return path.startsWith('.') || (!isBuiltin(path) && isEsModule(path)) ? undefined : { path, external: true };
    });
  const { metafile } = await build({
    entryPoints: names.map((name) => `dist/${name}.js`),
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'moduleAddress' },
    banner: { js: `'use strict';\n${PRELUDE}` },
    metafile: true,
    logLevel: 'warning',
    plugins: [{ name: 'commonjs', setup }],
  });
  writeNotices('dist/commonjs-notices.txt', Object.keys(metafile.inputs));
}
