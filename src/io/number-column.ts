// A column of text as numbers: the decimal mark, missing values and detection limits.
import { counted, describe } from '../core/errors.js';
import {
  isMissingText,
  isNonDetectWord,
  markNeeded,
  numberWith,
  plainNumber,
  splitLimit,
  type DecimalMark,
} from './number-text.js';
import { clearSentinels } from './sentinels.js';
import type { Source } from './source.js';

/** What a format says about the numbers in it. */
export interface NumberStyle {
  /** The separator of a text table, which hints at the decimal mark. */
  readonly separator?: string;
  /** For formats with numbers of their own, where 1.234 is never in doubt. Text cells may still have commas. */
  readonly typed?: boolean;
  /** Whether -1 and -9 are customary for missing values. */
  readonly smallCodes?: boolean;
}

export interface TextColumn {
  readonly name: string;
  readonly cells: readonly string[];
  /** "line 7". */
  place(row: number): string;
  /** Cells of all columns, from the start of the table. */
  neighbors(): readonly string[];
}

/** A column's numbers, with each non-detect replaced as the rule says. */
export interface ColumnNumbers {
  readonly values: Float64Array;
  /** The limit of each non-detect, by its row. It is NaN where the cell states none. */
  readonly limits: ReadonlyMap<number, number>;
  /** The rows of values such as >100. */
  readonly above: readonly number[];
  /** The rows whose cells the user declared missing. */
  readonly declared?: ReadonlySet<number>;
  /** The text of the first value on each side of a limit, by its row. */
  readonly examples: ReadonlyMap<number, string>;
}

const BELOW_LIMIT = {
  censor: { share: 0.5, words: 'half the limit' },
  half: { share: 0.5, words: 'half the limit' },
  limit: { share: 1, words: 'the limit' },
  zero: { share: 0, words: 'zero' },
  missing: { share: NaN, words: 'missing' },
};

/** The texts and numbers that the user declared missing. */
export function declaredMissing({ options }: Source): { texts: Set<string>; numbers: Set<number> } {
  const texts = (options.missing ?? []).map((code) => String(code).trim().toLowerCase());
  const numbers = texts.map((text) => numberWith('point', text)).filter((value) => !Number.isNaN(value));
  return { texts: new Set(texts), numbers: new Set(numbers) };
}

/** A column's own cells decide, then the other columns, then the separator. What is still open is an error. */
function chooseMark(source: Source, column: TextColumn, style: NumberStyle): DecimalMark {
  let unclear = -1;
  for (let row = 0; row < column.cells.length; row++) {
    if (!(style.typed ? /[,，]/ : /[.,．，]/).test(column.cells[row])) continue;
    const needed = markNeeded(column.cells[row]);
    if (needed === 'point' || needed === 'comma') return needed;
    if (needed === 'unclear' && unclear < 0) unclear = row;
  }
  if (unclear < 0) return 'point';

  const text = column.cells[unclear];
  const shown: DecimalMark = text.includes(',') ? 'comma' : 'point';
  const other: DecimalMark = shown === 'comma' ? 'point' : 'comma';
  const seen = new Set(
    column.neighbors().flatMap((cell) => (style.typed && !cell.includes(',') ? [] : markNeeded(cell))),
  );
  if (!seen.has(other) && (seen.has(shown) || (shown === 'point' && style.separator !== ';'))) return shown;
  const valueWith = (mark: DecimalMark): number => numberWith(mark, splitLimit(text).rest);
  if (seen.has(other) && !seen.has(shown) && !(other === 'comma' && style.separator === ',')) {
    source.warn(
      'thousands-assumed',
      `in column ${describe(column.name)}, ${describe(text)} was read as ${valueWith(other)}, because other columns have a decimal ${other}. --decimal ${other} confirms this.`,
      [unclear],
    );
    return other;
  }
  throw source.error(
    `${describe(text)} could be ${valueWith('point')} or ${valueWith('comma')}. Add --decimal point for the first, or --decimal comma for the second.`,
    `${column.place(unclear)}, column ${describe(column.name)}`,
  );
}

function notANumber(source: Source, column: TextColumn, row: number, mark: DecimalMark): Error {
  const text = column.cells[row];
  const needed = markNeeded(text);
  const asFlag = /^[\w.-]+$/.test(text) ? text : describe(text);
  const remedy = /^[<>+-]?[\d.,]+\s*[°º]/.test(text)
    ? 'Give decimal degrees with no ° or letters, negative for west and south'
    : /^[<>+-]?[\d.,]*\d(\s*%|\s+\p{L})/u.test(text)
      ? 'Move its unit or remark out of the column'
      : 'Correct it';
  // Leaving out the clean samples would raise the whole map, so that is no remedy for what may be a non-detect.
  const otherwise = /^[<≤]|\bU\b|detect|^nd/i.test(text)
    ? '; a non-detect is written <0.5'
    : `, or add --missing=${asFlag} to leave such cells out`;
  const problem =
    needed === 'point' || needed === 'comma'
      ? `has a decimal ${needed}, but the column is read with a decimal ${mark}. Correct the cell, or add --decimal ${needed} if all are so.`
      : `is not a ${needed === 'neither' ? '' : 'finite '}number. ${remedy}${otherwise}.`;
  return source.error(`${describe(text)} ${problem}`, `${column.place(row)}, column ${describe(column.name)}`);
}

/** The number that stands in for a non-detect. A share of a negative limit would lie above it. */
export function substitute({ options }: Source, limit: number): number {
  const { share } = BELOW_LIMIT[options.belowLimit ?? 'half'];
  if (share === 0 && Number.isNaN(limit)) return 0;
  return limit > 0 || Number.isNaN(share) ? limit * share : limit;
}

/** Gives the non-detects that state no limit the one of the options. Without it, most rules have nothing to go by. */
export function withAllLimits(
  source: Source,
  column: Pick<TextColumn, 'name' | 'place'> & { textAt(row: number): string },
  numbers: ColumnNumbers,
): ColumnNumbers {
  const open = [...numbers.limits].filter(([, limit]) => Number.isNaN(limit));
  if (open.length === 0) return numbers;
  const { detectionLimit, belowLimit } = source.options;
  if (typeof detectionLimit !== 'number' && belowLimit !== 'zero' && belowLimit !== 'missing') {
    const [[row]] = open;
    throw source.error(
      `${describe(column.textAt(row))} is a non-detect, but its limit is not stated. Write it as <0.5, or give a number or a column with --detection-limit.`,
      `${column.place(row)}, column ${describe(column.name)}`,
    );
  }
  const limit = typeof detectionLimit === 'number' ? detectionLimit : NaN;
  const [values, limits] = [numbers.values.slice(), new Map(numbers.limits)];
  for (const [row] of open) values[row] = substitute(source, limits.set(row, limit).get(row)!);
  return { ...numbers, values, limits };
}

/** Says how many values of a column lie beyond a limit, and what became of them. */
export function warnOfLimits(source: Source, column: string, numbers: ColumnNumbers, censored: boolean): void {
  const below = [...numbers.limits.keys()].sort((a, b) => a - b);
  const found = (rows: readonly number[], side: string): string =>
    `column ${describe(column)} has ${counted(rows.length, 'value')} ${side} a limit, such as ${describe(numbers.examples.get(rows[0]))}`;
  const taken = censored
    ? 'taken as non-detects. A method that cannot use them as such takes half the limit'
    : `taken as ${BELOW_LIMIT[source.options.belowLimit ?? 'half'].words}`;
  const advice = `--below-limit half, limit or zero sets ${censored ? 'another' : 'the'} rule`;
  if (below.length > 0) source.warn('below-limit', `${found(below, 'below')}, ${taken}. ${advice}.`, below);
  const { above } = numbers;
  if (above.length > 0) source.warn('above-limit', `${found(above, 'above')}, taken as the limit.`, above);
}

export function readNumbers(source: Source, column: TextColumn, style: NumberStyle): ColumnNumbers {
  const { cells } = column;
  const mark = source.options.decimal ?? chooseMark(source, column, style);
  const missing = declaredMissing(source);
  const limits = new Map<number, number>();
  const above: number[] = [];
  const declared = new Set<number>();
  const values = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const text = cells[row];
    let value = style.typed ? plainNumber(text) : NaN;
    if (Number.isNaN(value)) value = numberWith(mark, text);
    if (Number.isFinite(value)) {
      if (missing.numbers.has(value)) value = NaN;
    } else if (isMissingText(text) || missing.texts.has(text.toLowerCase())) {
      value = NaN;
    } else if (isNonDetectWord(text)) {
      limits.set(row, NaN);
    } else {
      const { side, rest } = splitLimit(text);
      value = numberWith(mark, rest);
      if (!Number.isFinite(value)) throw notANumber(source, column, row, mark);
      if (side === 'above') above.push(row);
      else if (side) value = substitute(source, limits.set(row, value).get(row)!);
    }
    if (missing.texts.size > 0 && missing.texts.has(text.toLowerCase())) declared.add(row);
    values[row] = value;
  }

  const owner = `column ${describe(column.name)}`;
  clearSentinels(source, owner, values, style.smallCodes);
  const examples = new Map([limits.keys().next().value ?? 0, above[0] ?? 0].map((row) => [row, cells[row]]));
  return { values, limits, above, declared, examples };
}
