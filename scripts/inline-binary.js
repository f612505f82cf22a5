// The modules as ASCII source, for bindings/loaders/inline.ts. Base64 would hide their repeats from gzip and cost 30%
// more, so each byte is written alone, by its rank: one character for the 90 commonest, and two for the rest.
import { readFileSync } from 'node:fs';
import { variableOf } from './binary-modules.js';

const digit = (value) => String.fromCharCode(35 + value);
const codeOf = (rank) => (rank < 90 ? '' : digit(89 + Math.floor(rank / 90))) + digit(rank % 90);

async function compileUnpacker(asc, bytes) {
  const pages = String(Math.ceil(bytes / 65536));
  const { error, binary } = await asc.compileString(readFileSync('assembly/memory/unpack.ts', 'utf8'), {
    optimizeLevel: 3,
    runtime: 'stub',
    initialMemory: pages,
  });
  if (error) throw error;
  return binary;
}

/** Returns the source of build/packing.ts, which tells how to unpack, and of build/binary.ts. */
export async function inlineBinary(asc, modules, names) {
  const counts = new Array(256).fill(0);
  for (const { binary } of modules) for (const byte of binary) counts[byte]++;
  const byRank = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const codes = counts.map((_, byte) => codeOf(byRank.indexOf(byte)));
  const texts = modules.map(({ binary }) => Array.from(binary, (byte) => codes[byte]).join(''));
  const unpacker = await compileUnpacker(asc, 256 + Math.max(...texts.map(({ length }) => length)));
  const declare = ({ name, parent }, index) =>
    `export const ${variableOf(name)}: BinaryModule = /* @__PURE__ */ inline({ packedModule: ${JSON.stringify(texts[index])}, parent: ${variableOf(parent)} });`;
  return {
    packing: `export const unpacker: number[] = [${unpacker}];\nexport const byRank: number[] = [${byRank}];\n`,
    inlined: [
      "import { inline, type BinaryModule } from '../bindings/loaders/inline.js';",
      ...modules.map(declare),
      `export const linkedAtStart: BinaryModule[] = [${modules.map(({ name }) => variableOf(name))}];`,
      `export const names: string[] = ${JSON.stringify(names)};\n`,
    ].join('\n'),
  };
}
