// What the page and its workers pass each other. It is all plain data.
import type { ClassSamples, Grid, ModelData, Variogram, Warning } from '../../index.js';
import type { DrillLogs } from '../../io/index.js';
import { numbersIn } from '../shared/settings.js';
import type { SecondaryColumns } from '../shared/sources.js';

export interface UserFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** Settings of the page. Each is also a flag of the command: `belowLimit` is `--below-limit`. */
export type Options = Readonly<Record<string, string | number | boolean | undefined>>;

export type Kind = 'samples' | 'logs';

/** A file, and how to read it. */
export interface Source {
  readonly kind: Kind;
  readonly file: UserFile;
  readonly collars?: UserFile;
  readonly reading: Options;
  readonly columns: Options;
  /** A column to cokrige with. */
  readonly secondary?: string;
}

/** What was read. Of drill logs, the samples are the collars. */
export interface Site {
  readonly samples: ClassSamples;
  readonly secondary?: SecondaryColumns;
  readonly logs?: DrillLogs;
  readonly hasClasses: boolean;
  /** Of the variable and of the axes, with their units. */
  readonly name: string;
  readonly axes: readonly string[];
  /** The least and greatest of each coordinate, among the complete samples. */
  readonly bounds: readonly (readonly number[])[];
  /** A closed ring a little inside the samples' convex hull, if that has an area. */
  readonly outline?: readonly Place[];
  /** Of the values, if they are numbers. */
  readonly range?: readonly number[];
  readonly crs?: string;
  /** For each sample, its line in the file. */
  readonly lines?: ArrayLike<number>;
  readonly warnings: readonly Warning[];
}

export interface Method {
  readonly name: string;
  readonly options: Options;
  /** For a method with one variogram: set by hand. Without it, one is fitted. */
  readonly variogram?: Variogram | string;
}

export interface Fit {
  readonly model: ModelData;
  readonly method: Method;
  readonly variogram?: Variogram;
  /** The setting that the fit went by, whether it was given or not. */
  readonly transform?: string;
  /** Rounded, for people. */
  readonly variogramText?: string;
  /** What the method chose for itself, under the names of its options. */
  readonly settings: Options;
}

/** The cells of the results, and finer ones to draw a plan of 3-D results with. */
export interface Grids {
  readonly whole: Grid;
  readonly plan: Grid;
}

export type Place = readonly [x: number, y: number];

export interface Plan {
  readonly type: 'plan';
  readonly level: number;
  readonly byDepth: boolean;
}

export interface Section {
  readonly type: 'section';
  readonly from: Place;
  readonly to: Place;
}

/** A plane through 3-D results. */
export type Cut = Plan | Section;

/** The library takes lists where the page and the command take text. */
export function readOptions({ missing, gslibGrid, ...rest }: Options): object {
  return {
    ...rest,
    missing: missing && String(missing).split(','),
    gslibGrid: gslibGrid && numbersIn(String(gslibGrid)),
  };
}

export function extentOf(values: Iterable<unknown>): number[] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values as Iterable<number>) {
    if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return [least, most];
}
