// The modules as ASCII source, for bindings/loaders/inline.ts. Base64 would hide their repeats from gzip and cost 30%
// more. So they are cut into words of a few bytes, and each word is written by its rank: one character for the
// commonest, and two for the rest. Words suit gzip 7% better than single bytes do.
import { readFileSync } from 'node:fs';
import { variableOf } from './binary-modules.js';

/** These follow assembly/memory/unpack.ts. Of the characters from space on, the last few begin a code of two. */
const SINGLES = 91;
const LONGEST_WORD = 8;
const MOST_WORDS = 4 * SINGLES;

const digit = (value) => String.fromCharCode(32 + value);
const codeOf = (rank) =>
  (rank < SINGLES ? '' : digit(SINGLES - 1 + Math.floor(rank / SINGLES))) + digit(rank % SINGLES);

/** Byte pair encoding: the two words that most often stand together become one, again and again. */
function intoWords(binaries) {
  const words = Array.from({ length: 256 }, (_, byte) => [byte]);
  let texts = binaries.map((binary) => [...binary]);
  while (words.length < MOST_WORDS) {
    const counts = new Int32Array(MOST_WORDS * MOST_WORDS);
    let commonest = 0;
    for (const text of texts) {
      for (let i = 1; i < text.length; i++) {
        const pair = text[i - 1] * MOST_WORDS + text[i];
        if (words[text[i - 1]].length + words[text[i]].length > LONGEST_WORD) continue;
        if (++counts[pair] > counts[commonest]) commonest = pair;
      }
    }
    const [first, second] = [Math.floor(commonest / MOST_WORDS), commonest % MOST_WORDS];
    texts = texts.map((text) => {
      const joined = [];
      for (let i = 0; i < text.length; i++) {
        const joins = text[i] === first && text[i + 1] === second;
        joined.push(joins ? words.length : text[i]);
        if (joins) i++;
      }
      return joined;
    });
    words.push([...words[first], ...words[second]]);
  }
  return { words, texts };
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
export async function inlineBinary(asc, modules, names) {
  const { words, texts } = intoWords(modules.map(({ binary }) => binary));
  const counts = words.map(() => 0);
  for (const text of texts) for (const word of text) counts[word]++;
  const byRank = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  // A string needs an escape for these characters, so the rarest words get them.
  for (const escaped of '"\\') byRank.splice(escaped.charCodeAt(0) - 32, 0, byRank.pop());
  const codes = words.map((_, word) => codeOf(byRank.indexOf(word)));
  const dictionary = byRank.flatMap((word) => [words[word].length, ...words[word]]);
  // Memory holds the dictionary, a text, an index of the dictionary and the module. A byte takes two characters at most.
  const longest = Math.max(...modules.map(({ binary }) => binary.length));
  const unpacker = await compileUnpacker(asc, 2 * dictionary.length + 3 * longest + LONGEST_WORD);

  const declare = ({ name, parent }, index) => {
    const text = JSON.stringify(texts[index].map((word) => codes[word]).join(''));
    return `export const ${variableOf(name)}: BinaryModule = /* @__PURE__ */ inline({ packedModule: ${text}, parent: ${variableOf(parent)} });`;
  };
  return {
    packing: `export const unpacker: number[] = [${unpacker}];\nexport const dictionary: number[] = [${dictionary}];\n`,
    inlined: [
      "import { inline, type BinaryModule } from '../bindings/loaders/inline.js';",
      ...modules.map(declare),
      `export const linkedAtStart: BinaryModule[] = [${modules.map(({ name }) => variableOf(name))}];`,
      `export const names: string[] = ${JSON.stringify(names)};\n`,
    ].join('\n'),
  };
}
