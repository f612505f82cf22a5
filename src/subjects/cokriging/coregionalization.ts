// Linear models of coregionalization: variograms whose sills are matrices.
import { leastEigenvalue, type Matrix } from '../../../bindings/cokriging.js';
import { checkNumbers, isObject } from '../../core/checks.js';
import { AquifoldError, counted, rounded } from '../../core/errors.js';
import { variogramOf } from '../variogram/families.js';
import { checkSills } from '../variogram/sills.js';
import type { Structure, Term, Variogram, VariogramTemplate } from '../variogram/types.js';
import { formatVariogram, invalidStructure, readTemplate, readVariogram } from '../variogram/variogram.js';

type WithMatrix<Union> = Union extends { sill: number } ? Omit<Union, 'sill'> & { readonly sill: Matrix } : never;

/** Structures that all variables share. Each `sill` is a symmetric matrix: the primary first, then each secondary. */
export type Coregionalization = readonly WithMatrix<Structure>[];

/** The same, checked. The terms' own sills are 1. */
export interface LinearModel {
  readonly terms: readonly Term<number>[];
  readonly sills: readonly Matrix[];
}

export const mapMatrix = (matrix: Matrix, change: (value: number, row: number, column: number) => number): Matrix =>
  matrix.map((cells, row) => cells.map((value, column) => change(value, row, column)));

export const withSill = <Value>(term: Term<Value>, sill: Value): Term<Value> => ({
  ...term,
  parameters: { ...term.parameters, sill },
});

export const coregionalizationOf = ({ terms, sills }: LinearModel): Coregionalization =>
  variogramOf(terms).map((structure, index) => ({ ...structure, sill: sills[index] })) as Coregionalization;

/** From the upper triangle, row by row. */
function matrixOfText(text: string, size: number): number[][] {
  const numbers = text.split(',').map((cell) => (cell.trim() === '' ? NaN : Number(cell)));
  const wanted = (size * (size + 1)) / 2;
  if (numbers.length !== wanted) {
    const message = `${counted(size, 'variable')} need ${wanted} sills, the upper triangle of their matrix row by row, but there are ${numbers.length}.`;
    throw new AquifoldError('invalid-variogram', message);
  }
  const rows: number[][] = [];
  for (let row = 0; row < size; row++)
    rows.push([...rows.map((above) => above[row]), ...numbers.splice(0, size - row)]);
  return rows;
}

function checkMatrix(given: unknown, names: readonly string[]): Matrix {
  const size = names.length;
  const refuse = (message: string): never => {
    throw new AquifoldError('invalid-variogram', message);
  };
  if (!Array.isArray(given) || given.length !== size)
    return refuse(`Its sill must be a matrix of ${size} rows, for ${names.join(', ')}, as in the other structures.`);
  const matrix = Array.from(given, (row, index) =>
    checkNumbers(`sill[${index}]`, row, { min: -1e250, max: 1e250 }, size),
  );
  const deviations = matrix.map((row, index) =>
    row[index] < 0
      ? refuse(`The sill of ${names[index]} is ${row[index]}, but cannot be negative.`)
      : Math.sqrt(row[index]),
  );
  const correlations = mapMatrix(matrix, (sill, a, b) => {
    const most = deviations[a] * deviations[b];
    const pair = `The cross sill of ${names[a]} and ${names[b]}`;
    if (Math.abs(sill - matrix[b][a]) > 1e-12 * most)
      refuse(`${pair} is given as ${sill} and as ${matrix[b][a]}. The matrix must be symmetric.`);
    if (Math.abs(sill) > most * (1 + 1e-12))
      refuse(`${pair} is ${sill}, but their own sills allow at most ±${rounded(most, 6)}.`);
    return most > 0 ? sill / most : 0;
  });
  if (leastEigenvalue(correlations) < -1e-12)
    refuse(
      'Its cross sills contradict each other: the matrix is not positive semidefinite. Make them smaller, or let them be fitted.',
    );
  return matrix;
}

function isValid(matrix: Matrix): boolean {
  try {
    return Boolean(checkMatrix(matrix, matrix.map(String)));
  } catch {
    return false;
  }
}

/** A whole model if the sills are matrices, and otherwise a template for one variable. */
export function readCoregionalization(
  given: VariogramTemplate | Coregionalization,
  names: readonly string[],
): LinearModel | Term[] {
  const lists: string[] = [];
  const hasMatrix = (structure: unknown): structure is { sill: unknown[] } =>
    isObject(structure) && Array.isArray(structure.sill);
  // In text, each list gives way to its own number, which finds it again after parsing.
  const plain =
    typeof given === 'string'
      ? given.replace(/\[([^[\]]*)\]/g, (_, list: string) => `${lists.push(list)}e200`)
      : Array.isArray(given)
        ? given.map((structure) => (hasMatrix(structure) ? { ...structure, sill: 1 } : structure))
        : given;
  const whole = lists.length > 0 || (Array.isArray(given) && given.some(hasMatrix));
  const terms = (whole ? readVariogram : readTemplate)(plain as VariogramTemplate);
  checkSills(terms, 'cokriging');
  if (!whole) return terms;
  const sills = terms.map(({ parameters }, index) => {
    try {
      if (typeof given !== 'string') return checkMatrix(given[index].sill, names);
      const list = lists.find((_, place) => parameters.sill === Number(`${place + 1}e200`));
      return checkMatrix(list === undefined ? undefined : matrixOfText(list, names.length), names);
    } catch (error) {
      throw error instanceof AquifoldError ? invalidStructure(terms, index, error.message) : error;
    }
  });
  return { terms: (terms as Term<number>[]).map((term) => withSill(term, 1)), sills };
}

/**
 * Text that `cokriging` takes as its variogram: each matrix is its upper triangle, row by row.
 *
 * @example
 * const text = formatCoregionalization(cokriging(cadmium, { secondary: { zinc } }).variogram);
 */
export function formatCoregionalization(model: Coregionalization, options: { digits?: number } = {}): string {
  const size = Array.isArray(model) ? model[0]?.sill?.length : undefined;
  const read = readCoregionalization(
    model,
    Array.from({ length: size ?? 0 }, (_, index) => `variable ${index + 1}`),
  );
  if (!('sills' in read)) return formatVariogram(model as unknown as Variogram, options);
  const { digits } = options;
  const write = (sill: number): string => (digits ? rounded(sill, digits) : String(sill));
  // Rounding can take a cross sill past what the others allow. The cross sills then shrink by the least that serves.
  const upperTriangle = (matrix: Matrix): string[] => {
    for (let shrink = 0; ; shrink = Math.min(2 * shrink || 1e-16, 1)) {
      const near = mapMatrix(matrix, (sill, a, b) => Number(write(a === b ? sill : sill * (1 - shrink))));
      if (shrink === 1 || isValid(near)) return near.flatMap((row, a) => row.slice(a).map(write));
    }
  };
  return variogramOf(read.terms)
    .map((structure, index) =>
      formatVariogram([structure], options).replace('1', `[${upperTriangle(read.sills[index])}]`),
    )
    .join('+');
}
