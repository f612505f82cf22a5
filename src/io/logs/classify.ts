// From a description to conductive, not conductive, rock or unknown.
import { checkChoice, checkKeys, invalidOption, isObject } from '../../core/checks.js';
import { describe } from '../../core/errors.js';
import {
  AFTER_MINOR,
  BEFORE_MINOR,
  BOUND,
  FIRMLY_BOUND,
  NO_TYPO,
  PREFIX,
  GRAIN_SOURCES,
  SOIL_CLASSES,
  SOIL_WORDS,
  symbolClasses,
  TIGHT_ROCKS,
  TRACES,
  WEAK_WORDS,
  YIELDS_WATER,
  type SoilClass,
} from './soil-words.js';

export interface ClassOptions {
  /** Of USCS symbols. Under a, the default, silty and clayey sands and gravels conduct; under b they do not. */
  interpretation?: 'a' | 'b';
  /** Your own table, which comes first. A key is a whole description, a symbol, or up to three words of one. */
  classTable?: Readonly<Record<string, SoilClass>>;
}

export interface Classing {
  /** Null for an unknown material, and for a rock whose name does not tell. */
  readonly conductive: boolean | null;
  /** The word or symbol that decided. Empty if none was found. */
  readonly soil: string;
  /** True for rock. Models take rock as not conductive, and rock that ends a log as bedrock. */
  readonly rock?: boolean;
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
const tokensOf = (text: string): string[] => text.replaceAll('&', ' and ').match(/[\p{L}\p{M}\p{N}]+|[,;:.()]/gu) ?? [];
const isWord = (token: string): boolean => !',;:.()'.includes(token);
const keyOf = (text: string): string => tokensOf(text.normalize('NFC').toLowerCase()).filter(isWord).join(' ');
const singular = (word: string): string => word.replace(/s$/, '');

const SPELLABLE = [...SOIL_WORDS.keys()].filter((word) => word.length > 3 && !word.includes(' '));

/** Two neighboring letters swapped, or in a long word one letter added, dropped or changed. */
function isTypoOf(typed: string, word: string): boolean {
  let same = 0;
  while (same < word.length && typed[same] === word[same]) same++;
  const restsMatch = (a: number, b: number): boolean => typed.slice(same + a) === word.slice(same + b);
  if (same === 0) return false;
  if (typed[same] === word[same + 1] && typed[same + 1] === word[same] && restsMatch(2, 2)) return true;
  const long = word.length > 5 && typed.length > 5 && !NO_TYPO.test(typed);
  return long && (restsMatch(1, 1) || restsMatch(1, 0) || restsMatch(0, 1));
}

function respelled(token: string): string {
  const known = (word: string): boolean => SOIL_WORDS.has(word) || SOIL_WORDS.has(singular(word));
  if (known(token) || token.length < 4) return token;
  const stem = token.replace(PREFIX, '');
  return known(stem) ? stem : (SPELLABLE.find((word) => isTypoOf(token, word)) ?? token);
}

interface Mention {
  readonly soil: string;
  readonly start: number;
  readonly end: number;
  readonly capitals: boolean;
  /** 0 for a main soil, 1 for a weak word, one in bands or the source of grains, 2 for one that is only present. */
  rank: number;
}

function mentionsIn(text: string, words: ReadonlyMap<string, SoilClass>, respell: boolean): Mention[] {
  const tokens = tokensOf(text);
  const lower = tokens.map((token) => token.toLowerCase()).map((word) => (respell ? respelled(word) : word));
  const mixedCase = text !== text.toUpperCase();
  const mentions: Mention[] = [];
  for (let start = 0, minor = false; start < tokens.length; start++) {
    const phrases = Array.from({ length: LONGEST_PHRASE }, (_, k) =>
      lower.slice(start, start + LONGEST_PHRASE - k).join(' '),
    );
    // "Sand rock" is sandstone, but "sand rocks" and "sand stones" are sand with stones in it.
    const forms = phrases.flatMap((phrase) => (/ (rock|stone)s$/.test(phrase) ? phrase : [phrase, singular(phrase)]));
    const soil = forms.find((phrase) => words.has(phrase));
    if (soil === undefined) {
      const traceOf = TRACES.has(singular(lower[start])) && lower[start + 1] === 'of';
      minor = isWord(lower[start]) && (minor || traceOf || BEFORE_MINOR.has(lower[start]));
      continue;
    }
    const end = start + soil.split(' ').length;
    const capitals = mixedCase && tokens[start].length > 2 && /^\p{Lu}+$/u.test(tokens[start]);
    const next = lower[end] ?? '';
    const beside = [next, lower[start - 1] === 'of' ? (lower[start - 2] ?? '') : ''];
    const banded = beside.some((word) => AFTER_MINOR.has(word) || AFTER_MINOR.has(singular(word)));
    const weak = WEAK_WORDS.has(lower.slice(start, end).join(' '));
    const previous = mentions.at(-1);
    const isSoil = words.get(soil) !== 'unknown' && words.get(soil) !== 'rock';
    if (previous?.end === start && GRAIN_SOURCES.has(previous.soil) && isSoil) previous.rank ||= 1;
    const rank = minor || TRACES.has(singular(next)) ? 2 : Number(banded || weak);
    if (words.get(soil) !== 'ignore') mentions.push({ soil, start, end, capitals, rank });
    start = end - 1;
  }
  return mentions;
}

function mainOf(mentions: readonly Mention[]): Mention | undefined {
  // Engineers write the main soil in capitals.
  const marked = mentions.filter(({ capitals }) => capitals);
  const among = marked.length > 0 ? marked : mentions;
  return among.find(({ rank }) => rank === 0) ?? among.find(({ rank }) => rank === 1) ?? marked[0];
}

/** What fills the pores, if the first clause says that something does. */
function binderOf(text: string): string | undefined {
  const lower = text.toLowerCase();
  const [clause] = lower.split(/[.;]\s|\b(?:with|some|occasional|locally|in parts?)\b/, 1);
  if (YIELDS_WATER.test(lower) || !(BOUND.test(clause) || FIRMLY_BOUND.test(clause))) return undefined;
  return clause.includes('cemented') ? 'cemented' : 'clay-bound';
}

/** The classifier for a column, whose short codes may or may not be USCS symbols. */
export function classifierOf(options: ClassOptions, withSymbols: boolean): (description: string) => Classing {
  const { interpretation = 'a', classTable = {} } = options;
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
  const classing = (soil: string, found: SoilClass | undefined): Classing =>
    found === 'rock'
      ? { conductive: TIGHT_ROCKS.has(soil) ? false : null, soil, rock: true }
      : { conductive: found === 'conductive' ? true : found === 'nonconductive' ? false : null, soil };

  return (description) => {
    if (typeof description !== 'string') throw invalidOption('A description', 'text', description);
    const whole = keyOf(description);
    if (own.has(whole)) return classing(whole, own.get(whole));
    const text = description.trim().slice(0, READ_LENGTH).normalize('NFC');
    let main = mainOf(mentionsIn(text, words, false));
    if (!main || main.rank > 0) main = mainOf(mentionsIn(text, words, true)) ?? main;
    const found = main && words.get(main.soil);
    // Beside a rock, SW means slightly weathered.
    const dual = withSymbols && found !== 'rock' && SYMBOL_PLACES.map((place) => place.exec(text)?.[1]).find(Boolean);
    if (dual) {
      const symbol = symbols.get(keyOf(dual)) ?? symbols.get(dual.slice(0, 2).toLowerCase());
      if (symbol !== 'ignore') return classing(dual.toUpperCase(), symbol);
    }
    const binder = found === 'conductive' && !own.has(main!.soil) && binderOf(text);
    if (binder && own.get(keyOf(binder)) !== 'ignore')
      return classing(`${binder} ${main!.soil}`, own.get(keyOf(binder)) ?? 'nonconductive');
    return classing(main?.soil ?? '', found);
  };
}

/** Whether a text is nothing but a USCS symbol, or a dual one. */
export const isSymbol = (text: string): boolean => SYMBOL_PLACES[0].test(text);

/**
 * Returns the function that classes a description: by your table, else by its USCS symbol, else by its main soil.
 *
 * @example
 * const classify = soilClassifier({ classTable: { chalk: 'conductive' } });
 * classify('Firm sandy CLAY'); // { conductive: false, soil: 'clay' }
 */
export function soilClassifier(options: ClassOptions = {}): (description: string) => Classing {
  return classifierOf(checkKeys('soilClassifier', options, ['interpretation', 'classTable']), true);
}
