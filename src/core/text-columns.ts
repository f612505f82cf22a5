// Columns of text, as names of classes.
import { checkLength } from './columns.js';
import { AquifoldError, counted, describe, withCommas } from './errors.js';

export const MAX_CLASSES = 4096;

/** Names of classes. null, undefined, NaN and '' mean missing. */
export type TextColumn = ArrayLike<string | number | null | undefined>;

export function hasText(name: string, column: unknown): boolean {
  const cells = checkLength(name, column);
  return Array.isArray(cells) && cells.some((cell) => typeof cell === 'string' && cell !== '');
}

/** Names that are numbers come first, by size; then the rest, by character code, which is the same in every locale. */
export function sortClasses(name: string, names: Iterable<string>): string[] {
  const size = (text: string): number => (Number.isFinite(Number(text)) ? Number(text) : Infinity);
  const sorted = [...new Set(names)].sort((a, b) => size(a) - size(b) || (a < b ? -1 : 1));
  if (sorted.length <= MAX_CLASSES) return sorted;
  throw new AquifoldError(
    'too-large',
    `${name} has ${counted(sorted.length, 'class', 'classes')}; the limit is ${withCommas(MAX_CLASSES)}. If they are measurements, pass numbers, not text.`,
  );
}

/** Each cell's place in `known`, which by default are the column's own classes. NaN if missing, −1 if unknown. */
export function readClasses(
  name: string,
  column: unknown,
  known?: readonly string[],
): { classes: readonly string[]; codes: Float64Array } {
  const names = Array.from(checkLength(name, column), (cell, row) => {
    if (typeof cell === 'string') return cell;
    if (cell === null || cell === undefined || Number.isNaN(cell)) return '';
    if (typeof cell === 'number') return String(cell);
    throw new AquifoldError('invalid-data', `${name}[${row}] is ${describe(cell)}. Expected the name of a class.`);
  });
  const classes = known ?? sortClasses(name, names.filter(Boolean));
  const places = new Map<string, number>(classes.map((text, index) => [text, index])).set('', NaN);
  return { classes, codes: Float64Array.from(names, (text) => places.get(text) ?? -1) };
}
