// Covariates as terms of a drift. Text gives a mean for each class: a column of 0 and 1 for each class but the first.
import { checkLength, copyNumbers, readColumn, type Column } from './columns.js';
import { AquifoldError, counted } from './errors.js';
import { hasText, readClasses, type TextColumn } from './text-columns.js';

/** This also limits the terms that they make. */
export const MAX_COVARIATES = 100;

/** Numbers, or the names of classes, which then have a mean each. */
export type Covariates = Readonly<Record<string, Column | TextColumn>>;

/** A covariate's name, with its classes if it is text. */
export type CovariateName = string | { readonly name: string; readonly classes: readonly string[] };

export const nameOf = (covariate: CovariateName): string =>
  typeof covariate === 'string' ? covariate : covariate.name;
export const classesOf = (covariate: CovariateName): readonly string[] =>
  typeof covariate === 'string' ? [] : covariate.classes;

/** A lone class has a term too, so that it is refused as any constant covariate is. */
export const countTerms = (covariate: CovariateName): number => Math.max(classesOf(covariate).length - 1, 1);

/** A column that is NaN just where the covariate is missing. */
export function gapsOf(name: string, column: unknown, length: number): Float64Array {
  const cells = checkLength(name, column, length);
  return hasText(name, cells) ? readClasses(name, cells).codes : readColumn(name, cells);
}

/** Of some rows of a covariate. A class that it does not know is NaN. */
export function termsOf(
  name: string,
  covariate: CovariateName,
  column: ArrayLike<unknown>,
  start = 0,
  end = column.length,
): Float64Array[] {
  if (typeof covariate === 'string') return [copyNumbers(name, column, start, end)];
  const { codes } = readClasses(name, Array.prototype.slice.call(column, start, end), covariate.classes);
  return Array.from({ length: countTerms(covariate) }, (_, term) =>
    codes.map((code) => (code >= 0 ? Number(code === term + 1) : NaN)),
  );
}

/** Those of text come last, with the classes that these rows have. */
export function nameCovariates(covariates: Covariates, rows: Int32Array): CovariateName[] {
  const named = Object.entries(covariates).map(([name, column]): CovariateName => {
    if (!hasText(name, column)) return name;
    return {
      name,
      classes: readClasses(
        name,
        Array.from(rows, (row) => column[row]),
      ).classes,
    };
  });
  const terms = named.reduce((sum, covariate) => sum + countTerms(covariate), 0);
  if (terms <= MAX_COVARIATES)
    return named.sort((a, b) => Number(typeof b === 'string') - Number(typeof a === 'string'));
  throw new AquifoldError(
    'too-large',
    `The covariates' classes need ${counted(terms, 'mean')}; the limit is ${MAX_COVARIATES}. Join rare classes. If they are measurements, pass numbers, not text.`,
  );
}
