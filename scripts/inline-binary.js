// The modules as ASCII source, for bindings/loaders/inline.ts. Base64 would hide their repeats from gzip and cost 30%
// more. So they are cut into words of a few bytes, and each word is written by its rank: one character for the
// commonest, and two for the rest. Words suit gzip a tenth better than single bytes do.
import { readFileSync } from 'node:fs';
import { variableOf } from './binary-modules.js';

/** These follow assembly/memory/unpack.ts. Of the characters from space on, the last few begin a code of two. */
const DIGITS = 95;
const SINGLES = 89;
const LONGEST_WORD = 15;
const SIZE_MARK = Buffer.of(0xfa, 0xf9, 0xf8);

const digit = (value) => String.fromCharCode(32 + value);
const CODES = Array.from({ length: SINGLES + (DIGITS - SINGLES) * DIGITS }, (_, number) => {
  const past = number - SINGLES;
  return past < 0 ? digit(number) : digit(SINGLES + Math.floor(past / DIGITS)) + digit(past % DIGITS);
});
/** The last code stands for no word. */
const WORDS = CODES.length - 1;

/**
 * The sizes of functions do not compress, so each becomes a mark, and is measured again up to the next mark or the end.
 * That needs the code to be the last section.
 */
function withoutSizes(binary) {
  if (Buffer.from(binary).includes(SIZE_MARK)) throw new Error('A module holds the bytes of SIZE_MARK. Choose others.');
  let at = 8;
  const readNumber = () => (binary[at] < 128 ? binary[at++] : (binary[at++] & 127) + 128 * readNumber());
  const readSized = (size = readNumber()) => binary.subarray(at, (at += size));
  const CODE_SECTION = 10;
  while (binary[at++] !== CODE_SECTION) readSized();
  const head = binary.subarray(0, at);
  if (readNumber() + at < binary.length) return binary;
  const inThreeBytes = (number) => Buffer.of(number | 128, (number >> 7) | 128, number >> 14);
  const count = readNumber();
  const code = Buffer.concat([
    inThreeBytes(count),
    ...Array.from({ length: count }, () => [SIZE_MARK, readSized()]).flat(),
  ]);
  return Buffer.concat([head, inThreeBytes(code.length), code]);
}

function countWords(texts) {
  const counts = new Int32Array(WORDS);
  for (const text of texts) for (let i = 0; i < text.length; i++) counts[text[i]]++;
  return counts;
}

/** The two words whose joining saves the most bits: they stand together often, and more often than by chance. */
function bestPair(texts, lengths) {
  const counts = countWords(texts);
  const total = counts.reduce((sum, count) => sum + count);
  const pairs = new Int32Array(WORDS * WORDS);
  for (const text of texts) for (let i = 1; i < text.length; i++) pairs[text[i - 1] * WORDS + text[i]]++;
  let [best, most] = [null, -Infinity];
  for (let pair = 0; pair < pairs.length; pair++) {
    if (pairs[pair] < 8) continue;
    const [first, second] = [Math.floor(pair / WORDS), pair % WORDS];
    const saving = pairs[pair] * (Math.log((pairs[pair] * total) / (counts[first] * counts[second])) - 0.5);
    if (saving > most && lengths[first] + lengths[second] <= LONGEST_WORD) [best, most] = [[first, second], saving];
  }
  return best;
}

/** Byte pair encoding. Words below 256 are bytes, and each later one is a pair of earlier ones. */
function intoWords(binaries) {
  const pairs = [];
  const lengths = new Array(256).fill(1);
  let texts = binaries.map((binary) => Uint16Array.from(binary));
  for (let word = 256; word < WORDS; word++) {
    const [first, second] = (pairs[word] = bestPair(texts, lengths));
    lengths[word] = lengths[first] + lengths[second];
    texts = texts.map((text) => {
      let length = 0;
      for (let i = 0; i < text.length; i++) {
        const joins = text[i] === first && text[i + 1] === second;
        text[length++] = joins ? word : text[i];
        if (joins) i++;
      }
      return text.subarray(0, length);
    });
  }
  return { pairs, texts };
}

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
export async function inlineBinary(asc, modules) {
  const binaries = modules.map(({ binary }) => withoutSizes(binary));
  const { pairs, texts } = intoWords(binaries);
  const counts = countWords(texts);
  const byRank = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  // A string needs an escape for some characters, so the rarest words get the codes that have one.
  const byCost = CODES.slice(0, WORDS).sort((a, b) => /["\\]/.test(a) - /["\\]/.test(b));
  const codes = Array.from(counts, (_, word) => byCost[byRank.indexOf(word)]);
  const write = (words) => Array.from(words, (word) => codes[word]).join('');
  const define = (word) => (word < 256 ? CODES[word] + CODES[WORDS] : write(pairs[word]));
  const dictionary = CODES.slice(0, WORDS)
    .map((code) => define(codes.indexOf(code)))
    .join('');
  // See assembly/memory/unpack.ts. A byte takes two characters at most.
  const textStart = (4 + LONGEST_WORD + 1) * WORDS;
  const longest = Math.max(...binaries.map(({ length }) => length));
  const unpacker = await compileUnpacker(asc, textStart + dictionary.length + 3 * longest + LONGEST_WORD);

  const declare = ({ name, parents }, index) => {
    const text = JSON.stringify(write(texts[index]));
    return `export const ${variableOf(name)}: BinaryModule = /* @__PURE__ */ inline({ packedModule: ${text}, parents: [${parents.map(variableOf)}] });`;
  };
  return {
    packing: `export const unpacker: number[] = [${unpacker}];\nexport const dictionary: string = ${JSON.stringify(dictionary)};\nexport const TEXT_START: number = ${textStart};\n`,
    inlined: [
      "import { inline, type BinaryModule } from '../bindings/loaders/inline.js';",
      ...modules.map(declare),
      `export const byName: [BinaryModule, string[]][] = [${modules.map(({ name, exports }) => `[${variableOf(name)}, ${JSON.stringify(exports)}]`)}];\n`,
    ].join('\n'),
  };
}
