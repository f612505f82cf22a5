import { counted } from './errors.js';

/** Something that Aquifold did or noticed, which did not stop it. */
export interface Warning {
  /** Stable, for programs to test. */
  readonly code: string;
  readonly message: string;
  /** Positions, from 0, in the input arrays: the first 1,000 that it concerns. */
  readonly rows: readonly number[];
  /** How many rows it concerns in all, if it concerns any. */
  readonly count?: number;
  /** Of a correction: the largest, as a share of the whole. */
  readonly largest?: number;
}

export const MAX_WARNING_ROWS = 1000;

export function warning(code: string, message: string, rows: ArrayLike<number> = [], count = rows.length): Warning {
  const first = Array.from({ length: Math.min(rows.length, MAX_WARNING_ROWS) }, (_, i) => rows[i]);
  return { code, message, rows: first, ...(count > 0 && { count }) };
}

/** Its message is the count of targets followed by `text`, so that the warnings of several tiles can be joined. */
export function targetWarning(code: string, text: string, rows: ArrayLike<number>, count = rows.length): Warning {
  return warning(code, `${counted(count, 'target')} ${text}`, rows, count);
}

/** Adds the warnings of later targets. Those with one code become one, which counts them all. */
export function joinWarnings(earlier: readonly Warning[], later: readonly Warning[]): Warning[] {
  const joined = new Map(earlier.map((each) => [each.code, each]));
  for (const next of later) {
    const known = joined.get(next.code);
    if (!known) joined.set(next.code, next);
    else if (known.count && next.count) {
      const graver = next.largest! > known.largest! ? next : known;
      const text = graver.message.slice(counted(graver.count!, 'target').length + 1);
      const both = targetWarning(next.code, text, [...known.rows, ...next.rows], known.count + next.count);
      joined.set(next.code, { ...graver, ...both });
    }
  }
  // The order in which they turned up depends on how the work was cut.
  return [...joined.values()].sort((a, b) => (a.code < b.code ? -1 : 1));
}

/** For an option that was given and changes nothing. `reason` follows "because". */
export function noEffect(option: string, reason: string): Warning {
  return warning('no-effect', `${option} has no effect, because ${reason}.`);
}
