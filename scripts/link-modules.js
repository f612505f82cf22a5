// An esbuild plugin that ties each call of the binary to its module, so that a user's bundler can drop the others.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { ROOT, variableOf } from './binary-modules.js';

const BINARY = resolve('build/binary.ts');

/** For hosts that refuse to compile bytes: the modules as imports of files, which the host has compiled. */
const importedModules = (modules, suffix) =>
  modules
    .map(
      ({ name, parents }, index) =>
        `import compiled${index} from './modules/${name}${suffix}';
        export const ${variableOf(name)} = { compiled: compiled${index}, parents: [${parents.map(variableOf)}] };`,
    )
    .join('\n');

/** With `imported`, the modules are imported from dist/modules/ with this ending, and not inlined. */
export const linkModules = ({ imported } = {}) => ({
  name: 'link-modules',
  setup(builder) {
    const modules = JSON.parse(readFileSync('build/modules.json', 'utf8'));
    const places = new Map(
      modules.flatMap(({ name, exports }) => {
        const link = name === ROOT ? '' : `.link(binaryModules.${variableOf(name)})`;
        return exports.map((label, number) => [label, `core${link}[${number}]`]);
      }),
    );

    builder.onResolve({ filter: /\.wasm(\?module)?$/ }, ({ path }) => ({ path, external: true, sideEffects: false }));
    builder.onLoad({ filter: /[\\/]build[\\/]binary\.ts$/ }, () => {
      const declared =
        imported === undefined
          ? readFileSync(BINARY, 'utf8').replace(/export const byName.*/s, '')
          : importedModules(modules, imported);
      return { contents: `${declared}\nexport const byName = [];`, loader: 'ts' };
    });
    builder.onLoad({ filter: /[\\/]bindings[\\/][^\\/]*\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (/\bcore\[|\} = (\w+\.)?core;/.test(source))
        return { errors: [{ text: 'Write each function of the binary as core.name, so that its module is linked.' }] };
      const linked = source.replace(/\bcore\s*\.(\w+)/g, (call, name) => places.get(name) ?? call);
      return { contents: `${linked}\nimport * as binaryModules from ${JSON.stringify(BINARY)};`, loader: 'ts' };
    });
  },
});
