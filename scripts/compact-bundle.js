// Bundles the library as small as gzip can then make it. A user's bundler names all variables afresh, so what lasts is
// fewer names, shorter properties, and like code standing close together.
import { readdirSync, readFileSync } from 'node:fs';
import { build, transform } from 'esbuild';
import { linkModules } from './link-modules.js';

/** The properties of the arena and the loaders. They never leave bindings/, and nothing else has such a name. */
export const PRIVATE =
  /^((put|get)(Doubles|Integers|Columns|Bytes)|doubles|integers|core|link|parents|arena|unowned|owned)$/;

/** Makes each call of `forPeople` dead code, so that its text goes, and the functions that only it names. */
export const withoutHelp = {
  name: 'without-help',
  setup(builder) {
    builder.onLoad({ filter: /[\\/]src[\\/].*\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (source.includes('forPeople('))
        return { contents: source.replaceAll('forPeople(', 'void 0 && $&'), loader: 'ts' };
    });
  },
};

function importsOf(folder) {
  const files = readdirSync(folder).filter((name) => name.endsWith('.ts'));
  return files.sort().map((name) => `import './${folder}/${name}';`);
}

/** The folders in `first` come before the rest, in that order. `imported` is for `linkModules`. */
export async function compactBundle(entry, { format = 'esm', imported, first = [], plugins = [] } = {}) {
  const target = 'es2022';
  const { outputFiles } = await build({
    stdin: { contents: [...first.flatMap(importsOf), `export * from './${entry}';`].join('\n'), resolveDir: '.' },
    bundle: true,
    format: 'esm',
    target,
    write: false,
    logLevel: 'warning',
    plugins: [...plugins, withoutHelp, linkModules({ imported })],
  });
  // Before it is minified, each top-level statement starts a line, and no two have the same name.
  const define = {};
  const source = outputFiles[0].text.replace(/^var ([A-Z\d_]+) = (-?[\d.]+(?:e-?\d+)?);$/gm, (_, name, value) => {
    define[name] = value;
    return '';
  });
  const { code } = await transform(source, {
    format,
    target,
    define,
    banner: format === 'esm' ? '' : '"use strict";',
    minify: true,
    treeShaking: true,
    mangleProps: PRIVATE,
  });
  return (
    code
      .replaceAll(',help:void 0', '')
      // Minifying takes away the comments which tell the next bundler that it may drop a module.
      .replace(/[\w$]+\(\{packedModule:["'`]/g, '/*@__PURE__*/$&')
  );
}
