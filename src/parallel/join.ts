// From the predictions of tasks to the one that a single call would have given.
import { joinWarnings, type Warning } from '../core/warnings.js';
import type { Columns } from './tasks.js';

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
