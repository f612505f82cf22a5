// From the predictions of tasks to the one that a single call would have given.
import { counted } from '../core/errors.js';
import { warning, type Warning } from '../core/warnings.js';
import type { Columns } from './tasks.js';

const COUNTED = /^([\d,]+) targets? (.*)$/s;
/** Of a message that ends with the greatest of something. */
const lastNumber = (text: string): number => Number(/([\d.e+]*\d)\D*$/.exec(text)?.[1]);

/** Adds the warnings of later targets. Those with one code become one, which counts them all. */
export function joinWarnings(earlier: readonly Warning[], later: readonly Warning[]): Warning[] {
  const joined = new Map(earlier.map((each) => [each.code, each]));
  for (const { code, message, rows } of later) {
    const known = joined.get(code);
    const [before, after] = [known?.message ?? '', message].map((text) => COUNTED.exec(text));
    if (known && before && after) {
      const count = Number(before[1].replaceAll(',', '')) + Number(after[1].replaceAll(',', ''));
      const text = lastNumber(after[2]) > lastNumber(before[2]) ? after[2] : before[2];
      joined.set(code, warning(code, `${counted(count, 'target')} ${text}`, [...known.rows, ...rows]));
    } else if (!known) {
      joined.set(code, warning(code, message, rows));
    }
  }
  // The order in which they turned up depends on how the work was cut.
  return [...joined.values()].sort((a, b) => (a.code < b.code ? -1 : 1));
}

type Tree = Record<string, unknown>;
type Numbers = Float64Array | Uint8Array;

/** Counts the columns of numbers. */
export function countColumns(value: unknown): number {
  if (ArrayBuffer.isView(value)) return 1;
  if (typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce((sum: number, item) => sum + countColumns(item), 0);
}

function widen(value: unknown, length: number): unknown {
  if (ArrayBuffer.isView(value)) return new (value.constructor as new (length: number) => Numbers)(length);
  if (Array.isArray(value)) return value.map((item) => widen(item, length));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, widen(item, length)]));
}

function copyColumns(whole: unknown, part: unknown, start: number): void {
  if (ArrayBuffer.isView(whole)) (whole as Numbers).set(part as Numbers, start);
  else if (typeof whole === 'object' && whole !== null)
    for (const [key, item] of Object.entries(whole)) copyColumns(item, (part as Tree)[key], start);
}

/** `empty` is the prediction for no targets, and the parts come in order from target `offset` on. */
export async function joinParts(
  empty: Columns,
  count: number,
  offset: number,
  parts: AsyncIterable<Columns & { start: number; class?: unknown[] }>,
): Promise<Columns> {
  const { class: names, warnings: _, ...rest } = empty as Columns & { class?: unknown[] };
  const columns = widen(rest, count);
  let warnings: Warning[] = [];
  for await (const part of parts) {
    copyColumns(columns, part, part.start - offset);
    for (const name of part.class ?? []) names!.push(name);
    warnings = joinWarnings(warnings, part.warnings);
  }
  return { ...empty, ...(columns as Tree), warnings };
}
