// Drill logs as users give them.

export interface Interval {
  /** Vertical depths below the collar. */
  readonly top: number;
  readonly bottom: number;
}

export interface LogInterval extends Interval {
  /** Null for an unknown material, which counts as neither class. */
  readonly conductive: boolean | null;
  /** Rock is not conductive, and rock that ends a log is bedrock. */
  readonly rock?: boolean;
  /** The conductive share, from 0 to 1, of an interval that is a mixture. */
  readonly fraction?: number;
}

export interface DrillLog<Logged extends Interval = LogInterval> {
  readonly id?: string;
  /** Of the collar. */
  readonly x: number;
  readonly y: number;
  /** The ground's elevation, in the unit of the depths. */
  readonly ground?: number | null;
  /** In any order, without overlaps. A gap is unknown. */
  readonly intervals: readonly Logged[];
  /** Of an inclined hole: places along it, from the collar down. It is straight between them. */
  readonly path?: readonly { readonly x: number; readonly y: number; readonly depth: number }[];
}
