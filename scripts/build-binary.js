// Compiles assembly/*/exports.ts to build/core.wasm, and writes the TypeScript view of its exports.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { inlineBinary } from './inline-binary.js';
import { writeEnums } from './write-enums.js';

const SCALAR_TYPES = { i32: 'number', u32: 'number', f64: 'number', usize: 'number', bool: '0 | 1', void: 'void' };

/** One line of the `Core` interface for each exported function. Class types become branded pointers. */
function signaturesOf(entry) {
  const translate = (type) => SCALAR_TYPES[type.trim()] ?? `Pointer<'${type.trim()}'>`;
  const source = readFileSync(entry, 'utf8').replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '');
  return [...source.matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)].map(([, name, list, result]) => {
    const parameters = [...list.matchAll(/(\w+): (\w+)/g)].map(([, label, type]) => `${label}: ${translate(type)}`);
    return `  ${name}(${parameters.join(', ')}): ${translate(result)};`;
  });
}

function hashOfSources() {
  const sources = readdirSync('assembly', { recursive: true }).filter((path) => /(?<!\.spec)\.ts$/.test(path));
  const hash = createHash('sha256').update(process.env.AQUIFOLD_NAMES ?? '');
  for (const path of [
    '../asconfig.json',
    '../scripts/build-binary.js',
    '../scripts/inline-binary.js',
    '../scripts/write-enums.js',
    ...sources.sort(),
  ]) {
    hash.update(path).update(readFileSync(`assembly/${path}`));
  }
  return hash.digest('hex');
}

/** Savings that asconfig.json cannot ask for. */
class Slim {
  afterParse() {
    // The scalar exp, log and pow without tables, which do not compress. Hot loops use the vector ones anyway.
    this.program.options.shrinkLevelHint = 1;
    // A runtime of one's own is taken for a garbage collector, for which every function would keep a shadow stack.
    this.program.module.useShadowStack = false;
    this.program.options.stackSize = 0;
  }

  // Otherwise every constructor holds copies of the allocator.
  afterCompile(module) {
    for (const pattern of ['*memory/runtime/allocate', '*__new', '*.zeros', '*.uninitialized', '*#clone']) {
      this.binaryen.setPassArgument('no-inline', pattern);
      module.runPasses(['no-inline']);
    }
  }
}

export async function buildBinary() {
  const stamp = hashOfSources();
  if (existsSync('build/stamp') && readFileSync('build/stamp', 'utf8') === stamp) return;
  mkdirSync('build', { recursive: true });

  const entries = readdirSync('assembly')
    .sort()
    .map((folder) => `assembly/${folder}/exports.ts`)
    .filter(existsSync);
  const signatures = entries.flatMap(signaturesOf);
  // The compiler keeps one of two exports with the same name, and says nothing.
  const exported = signatures.map((line) => line.match(/\w+/)[0]);
  const twice = exported.find((name, index) => exported.indexOf(name) < index);
  if (twice) throw new Error(`Two exports.ts files export ${twice}.`);

  const asc = await import('assemblyscript/asc');
  // AQUIFOLD_NAMES=1 keeps function names, for profiles and stack traces.
  const names = process.env.AQUIFOLD_NAMES ? ['--debug'] : [];
  const { error } = await asc.main([...entries, '--target', 'release', '-o', 'build/core.wasm', ...names], {
    stderr: process.stderr,
    transforms: [Slim],
  });
  if (error) {
    console.error(error.message);
    process.exit(1);
  }

  const binary = readFileSync('build/core.wasm');
  if (WebAssembly.Module.imports(new WebAssembly.Module(binary)).length > 0) {
    throw new Error('The binary must have no imports. Math.random, Date and trace all add one.');
  }
  writeFileSync('build/binary.ts', await inlineBinary(asc, binary));
  writeFileSync(
    'build/core.ts',
    `import type { Pointer } from '../bindings/pointer.js';\n\nexport interface Core {\n  memory: WebAssembly.Memory;\n${signatures.join('\n')}\n}\n`,
  );
  writeEnums();
  writeFileSync('build/stamp', stamp);
}
