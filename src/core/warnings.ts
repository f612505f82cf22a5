/** Something that Aquifold did or noticed, which did not stop it. */
export interface Warning {
  /** Stable, for programs to test. */
  readonly code: string;
  readonly message: string;
  /** Positions, from 0, in the input arrays: the first 1,000 that it concerns. */
  readonly rows: readonly number[];
}

export const MAX_WARNING_ROWS = 1000;

export function warning(code: string, message: string, rows: ArrayLike<number> = []): Warning {
  return { code, message, rows: Array.from({ length: Math.min(rows.length, MAX_WARNING_ROWS) }, (_, i) => rows[i]) };
}
