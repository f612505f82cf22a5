// What the page and its workers pass each other. It is all plain data.
import type { ClassSamples, Grid, ModelData, Samples, Variogram, Warning } from '../../index.js';
import type { DrillLogs } from '../../io/index.js';

export interface UserFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** Options of the library. Each is also a flag of the command: `belowLimit` is `--below-limit`. */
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
  readonly secondary?: Readonly<Record<string, Samples>>;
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
  /** For kriging: set by hand. Without it, one is fitted. */
  readonly variogram?: Variogram | string;
}

export interface Fit {
  readonly model: ModelData;
  readonly method: Method;
  readonly variogram?: Variogram;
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

export const METHOD_NAMES: Readonly<Record<string, string>> = {
  kriging: 'Kriging',
  cokriging: 'Cokriging',
  'neural-kriging': 'Neural kriging',
  rbf: 'RBF network',
  loess: 'Loess',
  idw: 'Inverse distance',
  'indicator-kriging': 'Indicator kriging',
  kernel: 'Kernel',
  nmp: 'Markov (NMP)',
  'npp-1': 'Poisson (NPP-1)',
  'npp-2': 'Poisson (NPP-2)',
};

/** The first is the default. */
export function methodsFor({ logs, hasClasses, secondary }: Site): string[] {
  if (logs) return ['kernel', 'nmp', 'npp-1', 'npp-2'];
  if (hasClasses) return ['neural-kriging', 'indicator-kriging'];
  return [...(secondary ? ['cokriging'] : []), 'kriging', 'neural-kriging', 'rbf', 'loess', 'idw'];
}

export function optionsOf({ name, options, variogram }: Method, { secondary }: Site): object {
  return { ...options, ...(variogram && { variogram }), ...(name === 'cokriging' && { secondary }) };
}

/** The library takes lists where the page and the command take text. */
export function readOptions({ missing, gslibGrid, ...rest }: Options): object {
  return {
    ...rest,
    missing: missing && String(missing).split(','),
    gslibGrid: gslibGrid && String(gslibGrid).split(/[x×,]/i).map(Number),
  };
}

export function extentOf(values: Iterable<unknown>): number[] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values as Iterable<number>) {
    if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return [least, most];
}
