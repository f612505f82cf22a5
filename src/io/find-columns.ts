// Columns by the names that people give them.
import { AquifoldError, describe } from '../core/errors.js';
import { columnIndex, type Table } from './table.js';

const UNIT_SUFFIX = /[\s_.-](m|km|ft|feet|met(er|re)s|dd|deg|degrees|wgs_?84|utm)$/;

/** Only the letters and digits, in lower case. */
export const bare = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** "Easting (m)", "EASTING_M" and "easting" are one name. */
const stem = (name: string): string =>
  bare(
    name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[([][^()[\]]*[)\]]/g, '')
      .trim()
      .replace(UNIT_SUFFIX, ''),
  );

/** The first of these usual names that a column has, whatever its case, punctuation or unit. */
export function findColumn(table: Pick<Table, 'columns'>, usualNames: readonly string[]): string | undefined {
  const stems = table.columns.map(stem);
  for (const usual of usualNames) {
    const found =
      table.columns.find((column) => bare(column) === bare(usual)) ?? table.columns[stems.indexOf(bare(usual))];
    if (found !== undefined) return found;
  }
  return undefined;
}

/** GSLIB names often go on with a description, as in "primary - Z or U". */
const undescribed = (name: string): string => stem(name.split(/ - |: |, | in | variable\b/, 1)[0]);

/** The column of this name, in any case and with or without its unit or description. Two that match are an error. */
export function matchColumn(table: Pick<Table, 'name' | 'columns'>, given: string): string | undefined {
  const text = String(given).trim();
  for (const form of [String, (name: string) => name.toLowerCase(), bare, stem, undescribed]) {
    const wanted = form === undescribed ? stem(text) : form(text);
    const matches = table.columns.filter((column) => form(column) === wanted && wanted !== '');
    if (matches.length === 1) return matches[0];
    if (matches.length > 1) {
      const choices = matches.map(describe).join(' or ');
      throw new AquifoldError('invalid-option', `In ${table.name}, ${describe(text)} could be ${choices}. Name one.`);
    }
  }
  return undefined;
}

/** The column that a user means: by its name, or by its position from 1. */
export function namedColumn(table: Pick<Table, 'name' | 'columns'>, given: string): string {
  const text = String(given).trim();
  const byPosition = /^\d+$/.test(text) ? table.columns[Number(text) - 1] : undefined;
  return matchColumn(table, text) ?? byPosition ?? table.columns[columnIndex(table, text)];
}
