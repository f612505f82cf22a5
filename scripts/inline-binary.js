// The binary as ASCII source, for bindings/loaders/inline.ts. Base64 would hide its repeats from gzip and cost 30%
// more, so each byte is written alone, by its rank: one character for the 90 commonest, and two for the rest.
import { readFileSync } from 'node:fs';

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

export async function inlineBinary(asc, binary) {
  const counts = new Array(256).fill(0);
  for (const byte of binary) counts[byte]++;
  const byRank = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const codes = counts.map((_, byte) => codeOf(byRank.indexOf(byte)));
  const text = Array.from(binary, (byte) => codes[byte]).join('');
  return [
    `export const unpacker: number[] = [${await compileUnpacker(asc, 256 + text.length)}];`,
    `export const byRank: number[] = [${byRank}];`,
    `export const text: string = ${JSON.stringify(text)};\n`,
  ].join('\n');
}
