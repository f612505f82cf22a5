// The most that 128-bit SIMD gives on this machine: our own 4 × 4 kernel, on data that stays in the first-level cache.
import asc from 'assemblyscript/asc';
import { readFileSync } from 'node:fs';
import { time } from './tools.js';

const COLUMNS = 256;
const CALLS = 200_000;
const LOOP = `
  import { eliminateBlock } from '../assembly/linalg/panels';
  import { Doubles } from '../assembly/memory/arrays';
  const rows = Doubles.zeros(4 * ${COLUMNS + 4}), factor = Doubles.zeros(4 * ${COLUMNS + 4});
  export function run(): void {
    for (let i = 0; i < ${CALLS}; i++) eliminateBlock(rows, factor, ${COLUMNS}, changetype<Doubles>(0));
  }`;

export async function microKernelGigaflops() {
  let binary;
  const { error } = await asc.main(['bench/loop.ts', '--target', 'release', '-o', 'loop.wasm'], {
    readFile(path) {
      try {
        return path === 'bench/loop.ts' ? LOOP : readFileSync(path, 'utf8');
      } catch {
        return null;
      }
    },
    writeFile: (_, bytes) => (binary = bytes),
  });
  if (error) throw error;
  const { warm } = await time(new WebAssembly.Instance(new WebAssembly.Module(binary)).exports.run);
  return (32 * COLUMNS * CALLS) / 1e9 / warm;
}
