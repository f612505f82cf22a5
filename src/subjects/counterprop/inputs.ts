// From users' samples and targets to columns of numbers: x, y, z, then the covariates, with categories as indicators.
import type { Cartesian } from '../../../bindings/space.js';
import { isObject } from '../../core/checks.js';
import { hasText, readClasses, type ClassSamples, type TextColumn } from '../../core/classes.js';
import { joinColumns, rowsWhere, type Column } from '../../core/columns.js';
import { AquifoldError, withCommas } from '../../core/errors.js';
import type { Frame } from '../../core/frame.js';
import { readTargets, type TargetReader, type Targets } from '../../core/targets.js';
import { MAX_SAMPLES } from '../../core/samples.js';
import type { Remark } from '../../core/tiles.js';

export const MAX_INPUTS = 1000;

/** Something with covariates that may be text. */
export type WithCategories<Data> = Data extends unknown
  ? Omit<Data, 'covariates'> & { readonly covariates?: Readonly<Record<string, Column | TextColumn>> }
  : never;

export type NeuralSamples = WithCategories<ClassSamples>;
export type NeuralTargets = WithCategories<Targets>;

export interface Covariate {
  readonly name: string;
  /** Null for numbers. */
  readonly categories: readonly string[] | null;
}

export const OUTSIDE_SPHERE: Remark = {
  code: 'outside-sphere',
  text: "lay beyond the sphere's radius, and took the answer at its rim. The Euclidean geometry has no such limit.",
};

export const UNKNOWN_CATEGORY: Remark = {
  code: 'unknown-category',
  text: 'had a category of a covariate that the network was not trained on. It counts as unlike all the known ones.',
};

/** The covariates of the first source, with their categories from all. */
export function findCovariates(sources: readonly { covariates?: unknown }[]): Covariate[] {
  const tables = sources.map((source) => source?.covariates).filter(isObject);
  const covariates = Object.keys(tables[0] ?? {}).map((name) => {
    const columns = tables.filter((table) => table[name] !== undefined).map((table) => table[name] as TextColumn);
    const label = `covariates.${name}`;
    if (!columns.some((column) => hasText(label, column))) return { name, categories: null };
    const cells = columns.flatMap((column) => Array.from(column));
    return { name, categories: readClasses(label, cells).classes };
  });
  const count = indicatorFlags(covariates).length;
  if (count > MAX_INPUTS) {
    throw new AquifoldError(
      'too-large',
      `The covariates make ${withCommas(count)} inputs, one for each number or category; the limit is ${withCommas(MAX_INPUTS)}. Is one of them an identifier, or numbers stored as text?`,
    );
  }
  return covariates;
}

/** For each column that the covariates make: 1 for an indicator. */
export function indicatorFlags(covariates: readonly Covariate[]): number[] {
  return covariates.flatMap(({ categories }) => categories?.map(() => 1) ?? 0);
}

/** The same places, with categories as their codes. */
export function withCodes(places: NeuralTargets, covariates: readonly Covariate[]): Targets {
  const coded = covariates.map(({ name, categories }) => {
    const column = places?.covariates?.[name];
    return [name, categories && column ? readClasses(`covariates.${name}`, column, categories).codes : column];
  });
  return (isObject(places) ? { ...places, covariates: Object.fromEntries(coded) } : places) as Targets;
}

export const namesOf = (covariates: readonly Covariate[]): string[] => covariates.map(({ name }) => name);

export function readPlaces(places: NeuralTargets, frame: Frame, covariates: readonly Covariate[]): TargetReader {
  return readTargets(withCodes(places, covariates), frame, namesOf(covariates));
}

export function inputColumns(
  { x, y, z }: Cartesian,
  coded: readonly Float64Array[],
  covariates: readonly Covariate[],
): Float64Array[] {
  const expanded = covariates.flatMap(
    ({ categories }, index) => categories?.map((_, k) => coded[index].map((code) => +(code === k))) ?? [coded[index]],
  );
  return [x, y, z, ...expanded];
}

export function unknownCategories(coded: readonly Float64Array[], covariates: readonly Covariate[]): Int32Array {
  const columns = coded.filter((_, index) => covariates[index].categories);
  return rowsWhere(columns[0]?.length ?? 0, (row) => columns.some((column) => column[row] < 0));
}

export interface Table {
  readonly columns: Float64Array[];
  /** For each entry, its row in the user's arrays. */
  readonly rows: Int32Array;
  /** Rows with a category that is not known. */
  readonly unknownCategoryRows: Int32Array;
  /** Of the user's rows, complete or not. */
  readonly length: number;
}

/** The complete rows of samples or of secondary sites. `owner` is what messages call them. */
export function readTable(owner: string, places: NeuralTargets, frame: Frame, covariates: readonly Covariate[]): Table {
  try {
    const reader = readPlaces(places, frame, covariates);
    if (reader.count > MAX_SAMPLES)
      throw new AquifoldError('too-large', `There are more than ${withCommas(MAX_SAMPLES)} targets. Thin them out.`);
    const { points, covariates: coded, offsets } = reader.read(0, reader.count);
    const rows = offsets ?? rowsWhere(reader.count, () => true);
    const unknownCategoryRows = unknownCategories(coded, covariates).map((index) => rows[index]);
    return { columns: inputColumns(points, coded, covariates), rows, unknownCategoryRows, length: reader.count };
  } catch (error) {
    if (!(error instanceof AquifoldError)) throw error;
    throw new AquifoldError(error.code, error.message.replaceAll('targets', owner));
  }
}

export function joinTables(...tables: (readonly Float64Array[])[]): Float64Array[] {
  return tables[0].map((_, index) => joinColumns(tables.map((table) => table[index])));
}
