// What each row of a table of intervals holds.
import { AquifoldError, describe } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';
import { findColumn, namedColumn } from '../find-columns.js';
import type { Table } from '../table.js';
import { classifierOf, isSymbol, type Classing, type ClassOptions } from './classify.js';
import { columnsNamed, missingColumn, USUAL_NAMES } from './columns.js';
import { DUTCH_CODES } from './soil-words.js';

export interface MaterialOptions extends ClassOptions {
  /** The column of the material: free text, USCS symbols, 1 and 0, or the coarse fraction. */
  description?: string;
  /** A column of classes, which become each interval's `facies`. */
  facies?: string;
  /** A column of layers or formations, which become each interval's `unit`. */
  units?: string;
}

export interface Material extends Classing {
  readonly description: string;
  /** The coarse share, from 0 to 1, where the table gives one. */
  readonly fraction?: number;
  readonly facies?: string;
  readonly unit?: string;
}

/** Rows that are read to tell whether a column of an unusual name describes soils. */
const TRIAL_ROWS = 300;

const textsOf = (table: Table, column: string): string[] => table.text(column).map((text) => text.replace(/\s+/g, ' '));

/** The columns of text in which most rows name a soil, the fullest first. */
function soilColumns(table: Table, options: ClassOptions): string[] {
  const classify = classifierOf(options, false);
  const stride = Math.ceil(table.rowCount / TRIAL_ROWS);
  const shares = table.columns.map((column) => {
    const tried = table.isNumeric(column) ? [''] : table.text(column).filter((_, row) => row % stride === 0);
    return { column, share: tried.filter((text) => classify(text).soil).length / tried.length };
  });
  return shares
    .filter(({ share }) => share > 0.4)
    .sort((a, b) => b.share - a.share)
    .map(({ column }) => column);
}

function chooseColumns(table: Table, options: MaterialOptions, notes: Warning[]): string[] {
  if (options.description !== undefined) return [namedColumn(table, options.description)];
  const symbol = findColumn(table, USUAL_NAMES.symbol);
  const isMaterial = (column: string): boolean => !/^surface/i.test(column) || !table.isNumeric(column);
  let found = columnsNamed(table, USUAL_NAMES.description).filter(isMaterial);
  if (found.length === 0 && !symbol) found = columnsNamed(table, USUAL_NAMES.fraction);
  if (found.length === 0 && !symbol) {
    const label = options.facies ?? options.units;
    found = options.facies === undefined ? soilColumns(table, options) : [];
    if (found.length === 0 && label !== undefined) return [namedColumn(table, label)];
  }
  if (found.length > 1 && options.facies === undefined && options.units === undefined) {
    const message = `${table.name}: the material is ${found[0]}, not ${found.slice(1).join(' or ')}. Choose with --description.`;
    notes.push(warning('rival-columns', message));
  }
  const columns = [symbol ?? [], found[0] ?? []].flat();
  if (columns.length === 0) throw missingColumn(table, 'the material', '--description');
  return columns;
}

/** Shares from 0 to 1, or percentages in a column whose name says so. Undefined for any other column. */
function readFractions(table: Table, column: string, texts: string[], notes: Warning[]): Material[] | undefined {
  const named = findColumn({ columns: [column] }, USUAL_NAMES.fraction) !== undefined || /%|percent/i.test(column);
  if (!table.isNumeric(column) || (!named && !texts.every((text) => /^(0?[.,]\d+|[01]([.,]0*)?|)$/.test(text)))) return;
  if (!named && texts.every((text) => /^[01]?$/.test(text))) return;
  const values = table.numbers(column);
  const whole = values.some((value) => value > 1) ? 100 : 1;
  const wild = values.findIndex((value) => value < 0 || value > whole);
  if (wild >= 0) {
    const found = `${table.name}, ${table.lineNoun} ${table.lines[wild]}: ${describe(column)} is ${values[wild]}`;
    throw new AquifoldError('invalid-file', `${found}, which is no share. If it means missing, say so with --missing.`);
  }
  if (whole > 1)
    notes.push(warning('percent-inferred', `${table.name}: ${column} passes 1, so it is taken as percent.`));
  return Array.from(values, (value, row) =>
    Number.isNaN(value)
      ? { description: texts[row], conductive: null, soil: '' }
      : { description: texts[row], conductive: value / whole >= 0.5, soil: 'fraction', fraction: value / whole },
  );
}

function classColumn(table: Table, column: string, options: MaterialOptions, notes: Warning[]): Material[] {
  const texts = textsOf(table, column);
  const fractions = readFractions(table, column, texts, notes);
  if (fractions) return fractions;
  // Many systems of codes share a few with the USCS, and mean other things by them.
  const plain = classifierOf({}, false);
  const codes = [...new Set(texts)].filter((text) => /^[a-z]{1,3}$/i.test(text) && !plain(text).soil);
  const [symbols, others] = [true, false].map((kind) => codes.filter((code) => isSymbol(code) === kind));
  const foreign = others.length > symbols.length && !findColumn({ columns: [column] }, USUAL_NAMES.symbol);
  const dutch = foreign && others.includes('K') && others.includes('Z');
  if (dutch || (foreign && symbols.length > 0)) {
    const taken = dutch
      ? 'They are read as Dutch: Z and G conduct, and K, L and V do not'
      : 'Give them a --class-table';
    const unlike = symbols.length > 0 ? `, so ${symbols.slice(0, 4).join(', ')} is not taken for one` : '';
    const message = `${table.name}: codes such as ${others.slice(0, 3).join(', ')} in ${column} are no USCS symbols${unlike}. ${taken}.`;
    notes.push(warning('not-uscs', message));
  }
  const binary = texts.every((text) => /^([01]|true|false|)$/i.test(text));
  const implied = binary
    ? ({ 0: 'nonconductive', false: 'nonconductive', 1: 'conductive', true: 'conductive' } as const)
    : dutch && DUTCH_CODES;
  const classify = classifierOf({ ...options, classTable: { ...implied, ...options.classTable } }, !foreign);
  const known = new Map([...new Set(texts)].map((text) => [text, { description: text, ...classify(text) }]));
  return texts.map((text) => known.get(text)!);
}

/** For each row, its text and class. Where there is a column of symbols, descriptions only fill its gaps. */
export function readMaterials(
  table: Table,
  options: MaterialOptions,
  notes: Warning[],
): { materials: Material[]; columns: { description: string; facies?: string; units?: string } } {
  // This checks the options, even where the column turns out to hold numbers.
  classifierOf(options, true);
  const chosen = chooseColumns(table, options, notes);
  const classed = chosen.map((column) => classColumn(table, column, options, notes));
  const [facies, units] = [options.facies, options.units].map((name) => name && namedColumn(table, name));
  const [faciesNames, unitNames] = [facies, units].map((column) => (column ? textsOf(table, column) : []));
  const materials = classed[0].map((_, row) => {
    const choices = classed.map((column) => column[row]);
    return {
      ...(choices.find(({ soil }) => soil) ?? choices.find(({ description }) => description) ?? choices[0]),
      ...(faciesNames[row] && { facies: faciesNames[row] }),
      ...(unitNames[row] && { unit: unitNames[row] }),
    };
  });
  return {
    materials,
    columns: { description: chosen.join(' or else '), ...(facies && { facies }), ...(units && { units }) },
  };
}
