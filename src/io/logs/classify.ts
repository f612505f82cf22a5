// From a description to conductive, not conductive or unknown.
import { checkChoice, checkKeys, invalidOption, isObject } from '../../core/checks.js';
import { describe } from '../../core/errors.js';
import {
  AFTER_MINOR,
  BEFORE_MINOR,
  GRAIN_SOURCES,
  SOIL_CLASSES,
  SOIL_WORDS,
  symbolClasses,
  type SoilClass,
} from './soil-words.js';

export interface ClassOptions {
  /** Of USCS symbols. Under a, the default, silty and clayey sands and gravels conduct; under b they do not. */
  interpretation?: 'a' | 'b';
  /** Your own table, which comes first. A key is a whole description, a symbol, or up to three words of one. */
  classTable?: Readonly<Record<string, SoilClass>>;
}

export interface Classing {
  /** Null for unknown. */
  readonly conductive: boolean | null;
  /** The word or symbol that decided. Empty if none was found. */
  readonly soil: string;
}

const LONGEST_PHRASE = 3;
/** The main soil is named early. This also bounds the work on a cell that is not a description at all. */
const READ_LENGTH = 1000;
const SYMBOL = '(?:[GS][WPMC]|[MCO][LH]|P[Tt])';
const DUAL = `(${SYMBOL}(?:\\s?[-–/+, ]\\s?${SYMBOL}){0,2})`;
/** A symbol counts when it is alone, in brackets, first or last. Elsewhere SM is as likely to mean small. */
const SYMBOL_PLACES = [
  new RegExp(`^${DUAL}$`, 'i'),
  ...[`[([]${DUAL}[)\\]]`, `^${DUAL}(?=[\\s:,;-])`, `[\\s:,;]${DUAL}\\.?$`].map((pattern) => new RegExp(pattern)),
];

/** Words, and the punctuation marks that end a phrase. */
const tokensOf = (text: string): string[] => text.match(/[\p{L}\p{M}\p{N}]+|[,;:.()]/gu) ?? [];
const isWord = (token: string): boolean => !',;:.()'.includes(token);
const keyOf = (text: string): string => tokensOf(text.normalize('NFC').toLowerCase()).filter(isWord).join(' ');
const singular = (word: string): string => word.replace(/s$/, '');

interface Mention {
  readonly soil: string;
  readonly start: number;
  readonly end: number;
  readonly capitals: boolean;
  /** 0 for a main soil, 1 for one in bands or as the source of grains, 2 for one that is only present. */
  rank: number;
}

function mentionsIn(text: string, words: ReadonlyMap<string, SoilClass>): Mention[] {
  const tokens = tokensOf(text);
  const lower = tokens.map((token) => token.toLowerCase());
  const mixedCase = text !== text.toUpperCase();
  const mentions: Mention[] = [];
  for (let start = 0, minor = false; start < tokens.length; start++) {
    const phrases = Array.from({ length: LONGEST_PHRASE }, (_, k) =>
      lower.slice(start, start + LONGEST_PHRASE - k).join(' '),
    );
    const soil = phrases.flatMap((phrase) => [phrase, singular(phrase)]).find((phrase) => words.has(phrase));
    if (soil === undefined) {
      minor = isWord(lower[start]) && (minor || BEFORE_MINOR.has(lower[start]));
      continue;
    }
    const end = start + soil.split(' ').length;
    const capitals = mixedCase && tokens[start].length > 2 && /^\p{Lu}+$/u.test(tokens[start]);
    const banded = [lower[end] ?? '', singular(lower[end] ?? '')].some((next) => AFTER_MINOR.has(next));
    const previous = mentions.at(-1);
    if (previous?.end === start && GRAIN_SOURCES.has(previous.soil) && words.get(soil) !== 'unknown')
      previous.rank ||= 1;
    if (words.get(soil) !== 'ignore') mentions.push({ soil, start, end, capitals, rank: minor ? 2 : Number(banded) });
    start = end - 1;
  }
  return mentions;
}

/** The function that classes a description: by your table, else by its USCS symbol, else by its main soil. */
export function soilClassifier(options: ClassOptions = {}): (description: string) => Classing {
  const { interpretation = 'a', classTable = {} } = checkKeys('soilClassifier', options, [
    'interpretation',
    'classTable',
  ]);
  if (!isObject(classTable)) throw invalidOption('classTable', 'an object from words to classes', classTable);
  const own = new Map(
    Object.entries(classTable).map(([key, value]) => [
      keyOf(key),
      checkChoice(`The class of ${describe(key)}`, value, SOIL_CLASSES),
    ]),
  );
  own.delete('');
  const symbols = new Map([...symbolClasses(checkChoice('interpretation', interpretation, ['a', 'b'])), ...own]);
  const words = new Map([...SOIL_WORDS, ...own]);
  const classing = (soil: string, found: SoilClass | undefined): Classing => ({
    conductive: found === 'conductive' ? true : found === 'nonconductive' ? false : null,
    soil,
  });

  return (description) => {
    if (typeof description !== 'string') throw invalidOption('A description', 'text', description);
    const whole = keyOf(description);
    if (own.has(whole)) return classing(whole, own.get(whole));
    const text = description.trim().slice(0, READ_LENGTH).normalize('NFC');
    const dual = SYMBOL_PLACES.map((place) => place.exec(text)?.[1]).find(Boolean);
    if (dual) {
      const found = symbols.get(keyOf(dual)) ?? symbols.get(dual.slice(0, 2).toLowerCase());
      if (found !== 'ignore') return classing(dual.toUpperCase(), found);
    }
    const mentions = mentionsIn(text, words);
    // Engineers write the main soil in capitals.
    const marked = mentions.filter(({ capitals }) => capitals);
    const among = marked.length > 0 ? marked : mentions;
    const main = among.find(({ rank }) => rank === 0) ?? among.find(({ rank }) => rank === 1) ?? marked[0];
    return classing(main?.soil ?? '', main && words.get(main.soil));
  };
}
