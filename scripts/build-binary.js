// Compiles assembly/*/exports.ts to the modules in build/modules/, and writes the TypeScript view of their exports.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { inlineBinary } from './inline-binary.js';
import { Optimize } from './optimize-binary.js';
import { splitBinary } from './split-binary.js';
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
    '../scripts/binary-modules.js',
    '../scripts/build-binary.js',
    '../scripts/inline-binary.js',
    '../scripts/optimize-binary.js',
    '../scripts/split-binary.js',
    '../scripts/write-enums.js',
    ...sources.sort(),
  ]) {
    hash.update(path).update(readFileSync(`assembly/${path}`));
  }
  return hash.digest('hex');
}

/** The whole program, optimized, as Binaryen's text. */
async function compile(asc, entries) {
  let text;
  const { error } = await asc.main([...entries, '--target', 'release', '--textFile', 'core.wast'], {
    stderr: process.stderr,
    transforms: [Optimize],
    writeFile: (_, contents) => (text = contents),
  });
  if (error) {
    console.error(error.message);
    process.exit(1);
  }
  if (text.includes('\n (import '))
    throw new Error('The binary must have no imports. Math.random, Date and trace all add one.');
  return text;
}

function assemble(binaryen, text) {
  const module = binaryen.parseText(text.replace(/\n +/g, ' '));
  const { MutableGlobals, NontrappingFPToInt, SIMD128, BulkMemory, BulkMemoryOpt, SignExt } = binaryen.Features;
  module.setFeatures(MutableGlobals | NontrappingFPToInt | SIMD128 | BulkMemory | BulkMemoryOpt | SignExt);
  binaryen.setGenerateStackIR(true);
  binaryen.setOptimizeStackIR(true);
  // AQUIFOLD_NAMES=1 keeps function names, for profiles and stack traces.
  binaryen.setDebugInfo(Boolean(process.env.AQUIFOLD_NAMES));
  const binary = module.emitBinary();
  module.dispose();
  // The engine says what is wrong with a module that was cut badly.
  new WebAssembly.Module(binary);
  return binary;
}

export async function buildBinary() {
  const stamp = hashOfSources();
  if (existsSync('build/stamp') && readFileSync('build/stamp', 'utf8') === stamp) return;
  mkdirSync('build', { recursive: true });

  const entries = readdirSync('assembly')
    .sort()
    .map((folder) => `assembly/${folder}/exports.ts`)
    .filter(existsSync);
  const signatures = [];
  const folderOfExport = new Map();
  for (const entry of entries) {
    for (const signature of signaturesOf(entry)) {
      const [name] = signature.match(/\w+/);
      // The compiler keeps one of two exports with the same name, and says nothing.
      if (folderOfExport.has(name)) throw new Error(`Two exports.ts files export ${name}.`);
      folderOfExport.set(name, entry.split('/')[1]);
      signatures.push(signature);
    }
  }

  const asc = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const modules = splitBinary(await compile(asc, entries), folderOfExport).map(({ text, ...module }) => ({
    ...module,
    binary: assemble(binaryen, text),
  }));
  rmSync('build/modules', { recursive: true, force: true });
  mkdirSync('build/modules');
  for (const { name, binary } of modules) writeFileSync(`build/modules/${name}.wasm`, binary);
  writeFileSync('build/modules.json', JSON.stringify(modules, ['name', 'parents', 'exports']));
  const { packing, inlined } = await inlineBinary(asc, modules);
  writeFileSync('build/packing.ts', packing);
  writeFileSync('build/binary.ts', inlined);
  writeFileSync(
    'build/core.ts',
    `import type { Pointer } from '../bindings/pointer.js';\n\nexport interface Core {\n  memory: WebAssembly.Memory;\n${signatures.join('\n')}\n}\n`,
  );
  writeEnums();
  writeFileSync('build/stamp', stamp);
}
