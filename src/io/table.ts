// Named columns, whatever format they came from.
import { suggest } from '../core/checks.js';
import { AquifoldError, describe } from '../core/errors.js';
import { warning, type Warning } from '../core/warnings.js';
import { checkLimit, MAX_COLUMNS, MAX_ROWS, MAX_VALUES } from './limits.js';
import {
  declaredMissing,
  readNumbers,
  warnOfLimits,
  withAllLimits,
  type ColumnNumbers,
  type NumberStyle,
} from './number-column.js';
import { isMissingText, isNonDetectWord, looksLikeNumber } from './number-text.js';
import { openSource, type Source } from './source.js';

export interface Table {
  /** What messages call the file. */
  readonly name: string;
  /** The names of the columns, each different. Without a header they are column1, column2 and so on. */
  readonly columns: readonly string[];
  readonly hasHeader: boolean;
  /** From a row of units below the header, by column. */
  readonly units: ReadonlyMap<string, string>;
  readonly rowCount: number;
  /** For each row, its place in the file, from 1. */
  readonly lines: ArrayLike<number>;
  /** What `lines` counts. */
  readonly lineNoun: 'line' | 'row' | 'feature' | 'cell';
  /** Set where the format says whether its x and y are longitude and latitude. */
  readonly geographic?: boolean;
  /** Where the file names one: a code such as "EPSG:28992", or else well-known text. */
  readonly crs?: string;
  /** Reading a column as numbers may add to these. */
  readonly warnings: readonly Warning[];
  /** Trimmed text, empty where missing. */
  text(column: string): string[];
  /** NaN where missing. A cell that is neither a number nor missing is an error. */
  numbers(column: string): Float64Array;
  /** Whether most of what the column holds is numbers. */
  isNumeric(column: string): boolean;
}

export type TableFacts = Partial<Pick<Table, 'hasHeader' | 'lineNoun' | 'geographic' | 'crs'>> & {
  readonly units?: readonly string[];
  readonly style?: NumberStyle;
};

/** What this folder's own functions need of a table, beyond what users see. */
export interface TableParts {
  /** Its warnings count the table's own rows. */
  readonly source: Source;
  /** Like `numbers`, with the non-detects apart and no warning of them. */
  read(column: string): ColumnNumbers;
  /** A table of these rows alone, which keep their lines. Only their cells need to be numbers. */
  pick(rows: readonly number[]): Table;
  /** The first cells of a column that are not empty, without the cost of reading it all. */
  head?(column: string): string[];
  /** The columns that hold the places, where only some may. `crs` and `geographic` are about the first of them. */
  readonly placeColumns?: readonly string[];
}

/** Trimmed text, by column. */
interface Cells {
  all(column: string): string[];
  /** The column in runs of rows, so that a look at its start is cheap. */
  runs(column: string): Iterable<string[]>;
  /** Some of every column, from the file's start. */
  neighbors(): string[];
}

const HEAD_CELLS = 100;
const PARTS = new WeakMap<Table, TableParts>();

export function withParts(table: Table, parts: TableParts): Table {
  PARTS.set(table, parts);
  return table;
}

/** A table that a program made for itself works too, through its public members. */
export function partsOf(table: Table): TableParts {
  const known = PARTS.get(table);
  if (known) return known;
  const source = openSource('', { name: table.name });
  const all = (column: string): string[] => table.text(column);
  const cells = { all, runs: (column: string) => [all(column)], neighbors: () => [] };
  const { pick } = partsOf(createTable(source, table, cells, { typed: true }));
  return {
    source,
    pick,
    read: (column) => ({ values: table.numbers(column), limits: new Map(), above: [], examples: new Map() }),
  };
}

/** Enough of a column to tell what it holds. */
export const headOf = (table: Table, column: string): string[] =>
  partsOf(table).head?.(column) ?? table.text(column).filter(Boolean).slice(0, HEAD_CELLS);

export const isTable = (value: unknown): value is Table =>
  typeof (value as Table)?.numbers === 'function' && Array.isArray((value as Table).columns);

/** Functions that take a table say so, when they are given the records or the file instead. */
export function checkTable(owner: string, table: unknown): void {
  if (isTable(table)) return;
  const advice =
    table instanceof Promise ? 'Await it first.' : 'Pass a file, records or GeoJSON through await readTable(…) first.';
  throw new AquifoldError('invalid-data', `${owner} takes a table, but got ${describe(table)}. ${advice}`);
}

/** The source of some rows. Its warnings count those rows, and the whole's listener hears of them in its own rows. */
function sourceOfRows(whole: Source, rows: readonly number[]): Source {
  const concerned = new Set(whole.warnings.flatMap((earlier) => earlier.rows));
  const positions = new Map<number, number>();
  if (concerned.size > 0) rows.forEach((row, position) => concerned.has(row) && positions.set(row, position));
  const warnings = whole.warnings.flatMap((earlier): Warning[] => {
    const kept = earlier.rows.flatMap((row) => positions.get(row) ?? []);
    return earlier.rows.length > 0 && kept.length === 0 ? [] : [{ ...earlier, rows: kept }];
  });
  const tell: Source['tell'] = (told) => whole.tell({ ...told, rows: told.rows.map((row) => rows[row]) });
  return {
    ...whole,
    warnings,
    tell,
    warn(code, message, own) {
      warnings.push(warning(code, `${whole.name}: ${message}`, own));
      tell(warnings.at(-1)!);
    },
  };
}

type Heading = Omit<Table, 'rowCount' | 'warnings' | 'text' | 'numbers' | 'isNumeric'>;

function createTable(source: Source, heading: Heading, cells: Cells, style: NumberStyle): Table {
  const { lines, lineNoun } = heading;
  const missing = declaredMissing(source).texts;
  const isDeclared = (cell: string): boolean => missing.size > 0 && missing.has(cell.toLowerCase());
  const place = (row: number): string => `${lineNoun} ${lines[row]}`;
  const parsed = new Map<string, ColumnNumbers>();
  const warned = new Set<string>();
  const read = (name: string): ColumnNumbers => {
    if (!parsed.has(name))
      parsed.set(name, readNumbers(source, { name, cells: cells.all(name), place, neighbors: cells.neighbors }, style));
    return parsed.get(name)!;
  };
  const table: Table = {
    ...heading,
    rowCount: lines.length,
    warnings: source.warnings,
    text: (column) =>
      cells.all(column).map((cell) => (cell === 'NA' || cell === '#N/A' || isDeclared(cell) ? '' : cell)),
    numbers(column) {
      const numbers = withAllLimits(
        source,
        { name: column, place, textAt: (row) => cells.all(column)[row] },
        read(column),
      );
      if (!warned.has(column)) warnOfLimits(source, column, numbers, false);
      warned.add(column);
      return numbers.values.slice();
    },
    isNumeric(column) {
      for (const run of cells.runs(column)) {
        const filled = run.filter((cell) => !isMissingText(cell) && !isDeclared(cell)).slice(0, 1000);
        const [numbers, words] = [looksLikeNumber, isNonDetectWord].map((test) => filled.filter(test).length);
        if (filled.length > words) return 2 * numbers >= filled.length - words;
      }
      return false;
    },
  };
  const pick = (rows: readonly number[]): Table => {
    const all = (column: string): string[] => {
      const whole = cells.all(column);
      return rows.map((row) => whole[row]);
    };
    const picked = { all, runs: (column: string) => [all(column)], neighbors: cells.neighbors };
    return createTable(sourceOfRows(source, rows), { ...heading, lines: rows.map((row) => lines[row]) }, picked, style);
  };
  const head = (column: string): string[] => {
    for (const run of cells.runs(column)) if (run.some(Boolean)) return run.filter(Boolean).slice(0, HEAD_CELLS);
    return [];
  };
  return withParts(table, { source, read, pick, head });
}

const CELLS_IN_BLOCK = 16_384;
/** No text holds this character: `textOf` refuses files with it. */
const JOINT = '\0';

function distinctNames(source: Source, names: readonly string[]): string[] {
  const uses = new Map<string, number>();
  return names.map((given, index) => {
    const name = given.replace(/\s+/g, ' ').trim() || `column${index + 1}`;
    let distinct = name;
    while (uses.has(distinct)) distinct = `${name}_${uses.set(name, uses.get(name)! + 1).get(name)}`;
    uses.set(distinct, 1);
    if (distinct !== name && uses.get(name) === 2)
      source.warn('repeated-column', `two columns are named ${describe(name)}. The second is now ${distinct}.`);
    return distinct;
  });
}

export function columnIndex({ name, columns }: Pick<Table, 'name' | 'columns'>, column: string): number {
  const index = columns.indexOf(column);
  if (index >= 0) return index;
  const advice = suggest(String(column), columns.slice(0, 100));
  throw new AquifoldError('invalid-option', `${name} has no column ${describe(column)}. ${advice}`);
}

/** Collects rows. Each column is kept as a few long strings, which take a tenth of the memory of one for each cell. */
export class TableBuilder {
  private readonly blocks: string[][];
  private readonly lines: number[] = [];
  private pending: (readonly string[])[] = [];

  constructor(
    private readonly source: Source,
    private readonly names: readonly string[],
  ) {
    checkLimit(source.name, names.length, MAX_COLUMNS, 'columns', 'Leave out those that are not needed.');
    this.blocks = names.map(() => []);
  }

  /** A short row is filled with empty cells. */
  add(cells: readonly string[], line: number): void {
    this.lines.push(line);
    if (this.pending.push(cells) * this.names.length >= CELLS_IN_BLOCK && this.pending.length >= 64) this.flush();
  }

  private flush(): void {
    const { source, lines, names, pending } = this;
    checkLimit(source.name, lines.length, MAX_ROWS, 'rows', 'Split it.');
    checkLimit(source.name, lines.length * names.length, MAX_VALUES, 'cells', 'Leave out columns that are not needed.');
    if (pending.length > 0) this.blocks.forEach((blocks, i) => blocks.push(pending.map((row) => row[i]).join(JOINT)));
    this.pending = [];
  }

  finish({ style = {}, units = [], ...facts }: TableFacts = {}): Table {
    this.flush();
    const { source, blocks, lines } = this;
    if (lines.length === 0) throw source.error('it has no rows of data.');
    const columns = distinctNames(source, this.names);
    const { name } = source;
    const split = (block: string): string[] => block.split(JOINT).map((cell) => cell.trim());
    const blocksOf = (column: string): string[] => blocks[columnIndex({ name, columns }, column)];
    const cells: Cells = {
      all(column) {
        const all = new Array<string>(lines.length);
        let row = 0;
        for (const block of blocksOf(column)) for (const cell of block.split(JOINT)) all[row++] = cell.trim();
        return all;
      },
      *runs(column) {
        for (const block of blocksOf(column)) yield split(block);
      },
      neighbors: () => blocks.flatMap(([first]) => split(first)),
    };
    const named = new Map(columns.flatMap((column, index) => (units[index] ? [[column, units[index]] as const] : [])));
    const heading = { name, columns, hasHeader: true, units: named, lines, lineNoun: 'line' as const, ...facts };
    return createTable({ ...source, lines }, heading, cells, style);
  }
}

/** A value of a format that has types, as a cell's text. */
export function cellText(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? '' : value.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
  if (ArrayBuffer.isView(value)) return '';
  if (typeof value !== 'object') return String(value).replaceAll(JOINT, '');
  return JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? Number(item) : item));
}
