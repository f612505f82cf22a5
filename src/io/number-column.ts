// A column of text as numbers: the decimal mark, missing values and detection limits.
import { counted, describe } from '../core/errors.js';
import { isMissingText, markNeeded, numberWith, plainNumber, splitLimit, type DecimalMark } from './number-text.js';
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

const BELOW_LIMIT = {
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
  const problem =
    needed === 'point' || needed === 'comma'
      ? `has a decimal ${needed}, but the column is read with a decimal ${mark}. Correct the cell, or add --decimal ${needed} if all are so.`
      : `is not a ${needed === 'neither' ? '' : 'finite '}number. ${remedy}, or add --missing=${asFlag} to leave such cells out.`;
  return source.error(`${describe(text)} ${problem}`, `${column.place(row)}, column ${describe(column.name)}`);
}

export function readNumbers(source: Source, column: TextColumn, style: NumberStyle): Float64Array {
  const { cells } = column;
  const mark = source.options.decimal ?? chooseMark(source, column, style);
  const missing = declaredMissing(source);
  const rule = BELOW_LIMIT[source.options.belowLimit ?? 'half'];
  const limited = { below: [] as number[], above: [] as number[] };
  const values = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const text = cells[row];
    let value = style.typed ? plainNumber(text) : NaN;
    if (Number.isNaN(value)) value = numberWith(mark, text);
    if (Number.isFinite(value)) {
      if (missing.numbers.has(value)) value = NaN;
    } else if (isMissingText(text) || missing.texts.has(text.toLowerCase())) {
      value = NaN;
    } else {
      const { side, rest } = splitLimit(text);
      value = numberWith(mark, rest);
      if (side === undefined || !Number.isFinite(value)) throw notANumber(source, column, row, mark);
      limited[side].push(row);
      // A share of a negative limit would lie above it.
      if (side === 'below' && (value > 0 || Number.isNaN(rule.share))) value *= rule.share;
    }
    values[row] = value;
  }

  const owner = `column ${describe(column.name)}`;
  const found = (side: 'below' | 'above'): string =>
    `${owner} has ${counted(limited[side].length, 'value')} ${side} a limit, such as ${describe(cells[limited[side][0]])}`;
  if (limited.below.length > 0) {
    const advice = '--below-limit half, limit, zero or missing sets the rule';
    source.warn('below-limit', `${found('below')}, taken as ${rule.words}. ${advice}.`, limited.below);
  }
  if (limited.above.length > 0) source.warn('above-limit', `${found('above')}, taken as the limit.`, limited.above);
  clearSentinels(source, owner, values, style.smallCodes);
  return values;
}
