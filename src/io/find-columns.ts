// Columns by the names that people give them.
import { AquifoldError, describe } from '../core/errors.js';
import { columnIndex, type Table } from './table.js';

const UNIT_SUFFIX = /[\s_.-](m|km|ft|feet|met(er|re)s|dd|deg|degrees|wgs_?84|utm)$/;

/** Only the letters and digits, in lower case. */
const bare = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** "Easting (m)", "EASTING_M" and "easting" are one name. */
const stem = (name: string): string =>
  bare(
    name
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

/** The column that a user means: by its name, in any case and with or without its unit, or by its position from 1. */
export function namedColumn(table: Table, given: string): string {
  const text = String(given).trim();
  for (const form of [String, (name: string) => name.toLowerCase(), bare, stem]) {
    const matches = table.columns.filter((column) => form(column) === form(text) && form(text) !== '');
    if (matches.length === 1) return matches[0];
    if (matches.length > 1) {
      const choices = matches.map(describe).join(' or ');
      throw new AquifoldError('invalid-option', `In ${table.name}, ${describe(text)} could be ${choices}. Name one.`);
    }
  }
  return (/^\d+$/.test(text) && table.columns[Number(text) - 1]) || table.columns[columnIndex(table, text)];
}
