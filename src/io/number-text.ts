// One cell's text as a number, in the ways that people and programs write them.
import type { DECIMAL_MARKS } from './source.js';

export type DecimalMark = (typeof DECIMAL_MARKS)[number];

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const MISSING = /^(?:|n\.?\/?a\.?|#n\/a|-?nan|null|none|nodata|no data|missing|-+|[–—.?])$/i;
const LONGEST_NUMBER = 400;

/** Digits, perhaps in groups of three (or India's two and three), then perhaps decimals and an exponent. */
const written = (group: string, mark: string): RegExp =>
  new RegExp(
    `^[+-]?(?:\\d*|[1-9]\\d{0,2}(?:[${group} '’]\\d{3})+|[1-9]\\d?(?:${group}\\d\\d)+${group}\\d{3})(?:${mark}\\d*)?(?:[ed][+-]?\\d+)?$`,
    'i',
  );
const WRITTEN = { point: written(',', '\\.'), comma: written('\\.', ',') };

export const isMissingText = (text: string): boolean => MISSING.test(text);

/** A number as programs write it, Fortran's 1.5D+03 too. Otherwise NaN. */
export function plainNumber(text: string): number {
  if (PLAIN.test(text)) return Number(text);
  const fortran = text.replace(/d/i, 'e');
  return PLAIN.test(fortran) ? Number(fortran) : NaN;
}

/** The number that the text is under this decimal mark, or NaN. */
export function numberWith(mark: DecimalMark, text: string): number {
  if (mark === 'point' && PLAIN.test(text)) return Number(text);
  if (text.length > LONGEST_NUMBER) return NaN;
  // Full-width digits and no-break spaces become plain ones. Other lookalikes, such as ², must not.
  const tidy = text.replace(/[\uff01-\uff5e\u00a0\u2009\u202f]/g, (odd) => odd.normalize('NFKC')).replace(/^[−–]/, '-');
  if (!WRITTEN[mark].test(tidy)) return NaN;
  return plainNumber(mark === 'point' ? tidy.replace(/[, '’]/g, '') : tidy.replace(/[. '’]/g, '').replace(',', '.'));
}

const NON_DETECT =
  'n\\.? ?[dn]\\.?|b[dqr]l|blq|blod|not? ?detect(?:ed)?|non-?detect(?:ed)?|below (?:detection|[lmrd][a-z]{1,2})';
const NON_DETECT_WORD = new RegExp(`^(?:${NON_DETECT}|<\\s*(?:l[a-z]{1,3}|[mp]?[drq]l|[bn]w?g)?)$`, 'i');
const WITH_LIMIT = new RegExp(`^(?:${NON_DETECT})\\s*(?:<|\\(\\s*<?)\\s*([^()]*?)\\s*\\)?$`, 'i');
/** Laboratories put U after a limit, J after an estimate, and a few other letters after a space. */
const QUALIFIED = /(?<=[\d.])(?:\s*(UJ?|J[+-]?)[A-Z*]?|\s+[BDH]J?)$/;

/** "ND" or "<LOD": a non-detect that does not state its limit. */
export const isNonDetectWord = (text: string): boolean => NON_DETECT_WORD.test(text);

/** Splits "<0.5", "ND<0.5", "ND (0.5)" or "0.5 U" into its side and its number's text. */
export function splitLimit(text: string): { side: 'below' | 'above' | undefined; rest: string } {
  if (text.length > LONGEST_NUMBER) return { side: undefined, rest: text };
  const stated = WITH_LIMIT.exec(text);
  if (stated) return { side: 'below', rest: stated[1] };
  const sign = /^(?:[<>]=?|[≤≥＜＞])\s*/.exec(text)?.[0] ?? '';
  const qualifier = QUALIFIED.exec(text);
  const rest = text.slice(sign.length, qualifier?.index);
  if (sign) return { side: '<≤＜'.includes(sign[0]) ? 'below' : 'above', rest };
  return { side: qualifier?.[1]?.[0] === 'U' ? 'below' : undefined, rest };
}

/** Which mark the text needs to be a number: `either` for 12, `unclear` for 1.234, `neither` for a word. */
export function markNeeded(text: string): DecimalMark | 'either' | 'unclear' | 'neither' {
  const { rest } = splitLimit(text);
  const [point, comma] = [numberWith('point', rest), numberWith('comma', rest)];
  if (Number.isNaN(point)) return Number.isNaN(comma) ? 'neither' : 'comma';
  if (Number.isNaN(comma)) return 'point';
  return point === comma ? 'either' : 'unclear';
}

export const looksLikeNumber = (text: string): boolean => PLAIN.test(text) || markNeeded(text) !== 'neither';
