// A column of results as the values of samples, with what the columns beside it say: qualifiers, limits and units.
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted, describe } from '../../core/errors.js';
import type { Samples } from '../../core/samples.js';
import { namedColumn } from '../find-columns.js';
import { substitute, warnOfLimits, withAllLimits } from '../number-column.js';
import { isMissingText } from '../number-text.js';
import { partsOf, type Table } from '../table.js';
import { columnsFor, companionsOf, distinctOf, hasRole, listed, mapDistinct, whereFlag } from './columns.js';
import { conversion, isUnit } from './units.js';

export type Measurements = Pick<Samples, 'values' | 'belowLimit'> & { readonly unit?: string };

/** `other` is a remark that says nothing of a limit. */
type Status = 'below' | 'above' | 'other' | undefined;

const BELOW =
  /^[<≤]|\b(?:not?|non)[ -]?detect|\bbelow\b.*\b(?:limit|detection)|(?:^|[,;/ ])(?:n\.?d\.?|b[dqr]l|left)(?:$|[,;/ ])/i;
/** Laboratories join their letters, as in UJ. */
const BELOW_LETTERS = /(?:^|[,;/ ])(?:[BJ]?U[A-Z*+-]{0,2}|uj?)(?:$|[,;/ ])/;
const ABOVE = /^[>≥]|\babove\b.*\blimit/i;
const YES = /^(y(es)?|t(rue)?|1)$/i;
const NO = /^(no?|f(alse)?|0)$/i;
const DOUBTFUL = { qualifier: /^(U?R|omit|reject(ed)?)$/i, sampleType: /blank|spike|^(fb|tb|eb)$/i };

function statusOfRemark(text: string): Status {
  if (BELOW.test(text) || BELOW_LETTERS.test(text)) return 'below';
  return ABOVE.test(text) ? 'above' : isMissingText(text) ? undefined : 'other';
}

/** For each row, what its qualifiers say, and the cell that says that it is below a limit. */
function readStatuses(table: Table, value: string): { status: Status; text: string }[] {
  const found: { status: Status; text: string }[] = [];
  const readers = {
    qualifier: statusOfRemark,
    detected: (text: string): Status => (NO.test(text) ? 'below' : YES.test(text) ? 'other' : undefined),
    undetected: (text: string): Status => (YES.test(text) ? 'below' : NO.test(text) ? 'other' : statusOfRemark(text)),
  };
  for (const [role, read] of Object.entries(readers)) {
    for (const column of companionsOf(table, value, role as keyof typeof readers)) {
      // Nd is also neodymium.
      if (role !== 'qualifier' && distinctOf(table.text(column)).length > 3) continue;
      const own = mapDistinct(table.text(column), (text) => ({ status: read(text), text: `${column} = ${text}` }));
      own.forEach((said, row) => {
        if (said.status && (found[row]?.status ?? 'other') === 'other') found[row] = said;
      });
    }
  }
  return found;
}

/** For some rows, the first limit that a column gives. */
function readLimits(table: Table, value: string, rows: readonly number[]): Map<number, number> {
  const { source, pick } = partsOf(table);
  const { detectionLimit } = source.options;
  const columns =
    typeof detectionLimit === 'string' ? [namedColumn(table, detectionLimit)] : companionsOf(table, value, 'limit');
  const limits = new Map<number, number>();
  for (const column of rows.length > 0 ? columns : []) {
    const { values, limits: stated } = partsOf(pick(rows)).read(column);
    rows.forEach((row, index) => {
      const limit = stated.get(index) ?? values[index];
      if (limit > 0 && !limits.has(row)) limits.set(row, limit);
    });
  }
  return limits;
}

/** Each row's unit, if a column gives them. One named Unit may also be the geology's. */
function readUnits(table: Table, value: string, limitRows: Iterable<number>): { column?: string; units: string[] } {
  const [column] = companionsOf(table, value, 'unit');
  if (column === undefined) return { units: [] };
  const units = table.text(column);
  const [ofLimits] = columnsFor('limitUnit', table.columns).map((each) => table.text(each));
  if (ofLimits) for (const row of limitRows) units[row] = ofLimits[row] || units[row];
  return distinctOf(units).some(isUnit) ? { column, units } : { units: [] };
}

/** Converts the numbers in place to the commonest unit, and returns that. */
function toOneUnit(
  table: Table,
  value: string,
  numbers: Float64Array,
  limitRows: Iterable<number>,
): string | undefined {
  const { source } = partsOf(table);
  const { column, units } = readUnits(table, value, limitRows);
  const rows = Array.from(rowsWhere(units.length, (row) => !Number.isNaN(numbers[row])));
  const written = distinctOf(rows.map((row) => units[row]).filter(Boolean));
  if (written.length === 0) return undefined;
  const tally = (unit: string): number => {
    const isSame = mapDistinct(
      rows.map((row) => units[row]),
      (other) => conversion(other, unit)?.(1) === 1,
    );
    return isSame.filter(Boolean).length;
  };
  const [unit] = written
    .slice(0, 20)
    .map((each) => [each, tally(each)] as const)
    .sort((a, b) => b[1] - a[1])[0];
  const conversions = mapDistinct(units, (other) => conversion(other || unit, unit));
  const odd = rows.find((row) => !conversions[row]);
  if (odd !== undefined) {
    throw new AquifoldError(
      'invalid-data',
      `${table.name}, ${table.lineNoun} ${table.lines[odd]}: ${describe(units[odd])} does not convert to ${describe(unit)}. Column ${describe(column)} has ${listed(written)}. Choose, as in ${whereFlag(column!, unit)}.`,
    );
  }
  const changed = rows.filter((row) => conversions[row]!(1) !== 1);
  for (const row of changed) numbers[row] = conversions[row]!(numbers[row]);
  const from = listed(distinctOf(changed.map((row) => units[row])));
  if (changed.length > 0)
    source.warn(
      'units-converted',
      `converted ${counted(changed.length, 'result')} from ${from} to ${describe(unit)}, the commonest unit.`,
      changed,
    );
  const blank = rows.filter((row) => units[row] === '');
  if (blank.length > 0)
    source.warn(
      'unit-assumed',
      `took ${counted(blank.length, 'result')} without a unit to be in ${describe(unit)}.`,
      blank,
    );
  return unit;
}

/** Rejected results and blanks stay, since only their user knows what the codes mean. */
function warnOfDoubtful(table: Table, value: string): void {
  for (const [role, pattern] of Object.entries(DOUBTFUL)) {
    const columns =
      role === 'qualifier'
        ? companionsOf(table, value, role)
        : table.columns.filter((each) => hasRole('sampleType', each));
    for (const column of columns) {
      const cells = table.text(column);
      const rows = Array.from(rowsWhere(cells.length, (row) => pattern.test(cells[row])));
      if (rows.length === 0) continue;
      const found = `column ${describe(column)} marks ${counted(rows.length, 'row')} as ${listed(distinctOf(rows.map((row) => cells[row])))}`;
      const advice = `They were used; ${whereFlag(column, cells[rows[0]], '!=')} leaves them out`;
      partsOf(table).source.warn('flagged-results', `${found}. ${advice}.`, rows);
    }
  }
}

/** Whether each row has a result: a value, or what makes an empty one a non-detect. */
export function hasResults(table: Table, value: string): boolean[] {
  const { numbers, limits } = readCensored(table, value);
  return Array.from(numbers, (number, row) => !Number.isNaN(number) || limits.has(row));
}

interface Censored {
  /** Of a non-detect, its limit, or NaN if none is stated. */
  readonly numbers: Float64Array;
  /** For each non-detect, what marks it as one, and whether its limit is from another column. */
  readonly limits: Map<number, { text: string; beside: boolean }>;
  readonly above: number[];
}

function readCensored(table: Table, value: string): Censored {
  const own = partsOf(table).read(value);
  const numbers = own.values.slice();
  const statuses = readStatuses(table, value);
  const limits: Censored['limits'] = new Map();
  const above = [...own.above];
  const open: number[] = [];
  let cells: string[] | undefined;
  for (let row = 0; row < numbers.length; row++) {
    const { status, text = '' } = statuses[row] ?? {};
    if (!status && !own.limits.has(row) && !Number.isNaN(numbers[row])) continue;
    cells ??= table.text(value);
    numbers[row] = own.limits.get(row) ?? numbers[row];
    if (own.limits.has(row) || status === 'below')
      limits.set(row, { text: own.limits.has(row) ? cells[row] : text, beside: false });
    else if (status === 'above' && !Number.isNaN(numbers[row])) above.push(row);
    // Some laboratories write 0 beside the qualifier.
    if (limits.has(row) && !own.limits.has(row) && numbers[row] <= 0) numbers[row] = NaN;
    if (Number.isNaN(numbers[row]) && (limits.has(row) || (!status && cells[row] === '' && !own.declared?.has(row))))
      open.push(row);
  }
  for (const [row, limit] of readLimits(table, value, open)) {
    numbers[row] = limit;
    limits.set(row, { text: limits.get(row)?.text ?? `nothing beside a limit of ${limit}`, beside: true });
  }
  return { numbers, limits, above: [...new Set(above)].sort((a, b) => a - b) };
}

export function readResults(table: Table, value: string): Measurements {
  const { source, read } = partsOf(table);
  const { numbers, limits: marked, above } = readCensored(table, value);
  const unit = toOneUnit(
    table,
    value,
    numbers,
    [...marked.keys()].filter((row) => marked.get(row)!.beside),
  );
  warnOfDoubtful(table, value);
  const rows = [...marked.keys()].sort((a, b) => a - b);
  const examples = new Map([[above[0], read(value).examples.get(above[0]) ?? `>${numbers[above[0]]}`]]);
  if (rows.length > 0) examples.set(rows[0], marked.get(rows[0])!.text);
  const limits = new Map(rows.map((row) => [row, numbers[row]]));
  for (const [row, limit] of limits) numbers[row] = substitute(source, limit);
  const column = {
    name: value,
    place: (row: number) => `${table.lineNoun} ${table.lines[row]}`,
    textAt: (row: number) => marked.get(row)!.text,
  };
  const settled = withAllLimits(source, column, { values: numbers, limits, above, examples });
  const censored = rows.length > 0 && (source.options.belowLimit ?? 'censor') === 'censor';
  warnOfLimits(source, value, settled, censored);
  const { values } = settled;
  if (!censored) return { values, ...(unit && { unit }) };
  const belowLimit = new Uint8Array(values.length);
  for (const [row, limit] of settled.limits) [values[row], belowLimit[row]] = [limit, 1];
  return { values, belowLimit, ...(unit && { unit }) };
}
