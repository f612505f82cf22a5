// Named columns, whatever format they came from.
import { suggest } from '../core/checks.js';
import { AquifoldError, describe } from '../core/errors.js';
import type { Warning } from '../core/warnings.js';
import { checkLimit, MAX_COLUMNS, MAX_ROWS, MAX_VALUES } from './limits.js';
import { declaredMissing, readNumbers, type NumberStyle } from './number-column.js';
import { isMissingText, looksLikeNumber } from './number-text.js';
import type { Source } from './source.js';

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
  /** Such as "EPSG:28992", where the file names one. */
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
    const { name, warnings } = source;
    const { lineNoun = 'line' } = facts;
    const blocksOf = (column: string): string[] => blocks[columnIndex({ name, columns }, column)];
    const cellsOf = (column: string): string[] => {
      const cells = new Array<string>(lines.length);
      let row = 0;
      for (const block of blocksOf(column)) for (const cell of block.split(JOINT)) cells[row++] = cell.trim();
      return cells;
    };
    const missing = declaredMissing(source).texts;
    const isDeclared = (cell: string): boolean => missing.size > 0 && missing.has(cell.toLowerCase());
    const parsed = new Map<string, Float64Array>();
    const neighbors = (): string[] => blocks.flatMap(([first]) => first.split(JOINT).map((cell) => cell.trim()));
    const place = (row: number): string => `${lineNoun} ${lines[row]}`;
    return {
      name,
      columns,
      hasHeader: true,
      units: new Map(columns.flatMap((column, index) => (units[index] ? [[column, units[index]] as const] : []))),
      rowCount: lines.length,
      lines,
      lineNoun,
      ...facts,
      warnings,
      text: (column) => cellsOf(column).map((cell) => (/^(NA|#N\/A)$/.test(cell) || isDeclared(cell) ? '' : cell)),
      numbers(column) {
        if (!parsed.has(column))
          parsed.set(column, readNumbers(source, { name: column, cells: cellsOf(column), place, neighbors }, style));
        return parsed.get(column)!.slice();
      },
      isNumeric(column) {
        for (const block of blocksOf(column)) {
          const cells = block.split(JOINT, 1000).map((cell) => cell.trim());
          const filled = cells.filter((cell) => !isMissingText(cell) && !isDeclared(cell));
          if (filled.length > 0) return 2 * filled.filter(looksLikeNumber).length >= filled.length;
        }
        return false;
      },
    };
  }
}
