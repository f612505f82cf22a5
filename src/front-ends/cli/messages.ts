// What the command says on standard error.
import type { Command, Option } from 'commander';
import { counted } from '../../core/errors.js';
import { MAX_WARNING_ROWS } from '../../core/warnings.js';
import { AquifoldError, type Warning } from '../../index.js';
import type { Table } from '../../io/index.js';
import { quoted } from '../shared/words.js';

export { eitherOf } from '../shared/words.js';

const LINES_SHOWN = 8;
const printed: Warning[] = [];

/** Of addresses such as --redis takes, wherever on the command line they were put. */
export const hidePasswords = (text: string): string =>
  text.replace(/:\/\/.*@/g, '://***@').replace(/([?&]password=)\S*/g, '$1***');

/** Text from a file must not be able to steer the terminal. */
export function note(message: string): void {
  process.stderr.write(`${hidePasswords(message).replace(/(?![\n\t])\p{Cc}/gu, '\ufffd')}\n`);
}

let running: Command | undefined;

/** Names the command whose flags the messages are to speak of. */
export function speakOf(command: Command): void {
  running = command;
}

/** The library's messages name its options. This names the flags that were typed for them instead. */
export function inFlags(message: string): string {
  const typed = running?.options.filter((flag) => {
    const name = flag.attributeName();
    return running!.getOptionValueSource(name) === 'cli' && flag.negate === (running!.getOptionValue(name) === false);
  });
  // A flag names one column, so that of a list may be in the singular.
  const flagFor = (name: string, flags: readonly Option[] = []): string =>
    flags.find((flag) => [name, name.replace(/s$/, '')].includes(flag.attributeName()))?.long ?? name;
  return message
    .replace(/^[a-z]\w*(?= (?:must|is|has no effect|says|and|on)\b)/, (name) => flagFor(name, typed))
    .replace(/(?<=^| )[a-z]+(?:[A-Z][a-z]+)+(?= )/g, (name) => flagFor(name, running?.options))
    .replace(/\btransform:? 'auto'/, '--transform auto');
}

function placesOf(
  rows: readonly number[],
  { name, lines, lineNoun }: Pick<Table, 'name' | 'lines' | 'lineNoun'>,
): string {
  const shown = rows.slice(0, LINES_SHOWN).map((row) => lines[row]);
  const rest = rows.length >= MAX_WARNING_ROWS ? 'more' : counted(rows.length - shown.length, 'other');
  return ` (${name}, ${lineNoun}${rows.length > 1 ? 's' : ''} ${shown.join(', ')}${rows.length > shown.length ? ` and ${rest}` : ''})`;
}

/** The reader and the model may each find the same rows at fault, in words of their own. */
const repeats = (earlier: Warning, code: string, rows: readonly number[]): boolean =>
  code === 'stray-places' && earlier.code === code && String(earlier.rows) === String(rows);

/** Prints each warning once. With the table that its rows count in, it names their lines in the file. */
export function printWarnings(warnings: readonly Warning[], table?: Pick<Table, 'name' | 'lines' | 'lineNoun'>): void {
  for (const { code, message, rows } of warnings) {
    const places = table && rows.length > 0 ? placesOf(rows, table) : '';
    const full =
      inFlags(message) + (table && message.startsWith(table.name) ? places.replace(`${table.name}, `, '') : places);
    if (printed.some((earlier) => earlier.message === full || repeats(earlier, code, rows))) continue;
    printed.push({ code, message: full, rows });
    note(`warning: ${full}`);
  }
}

/** The library's errors count rows from 0. This runs work on a table's rows, and names the file's lines instead. */
export async function inLinesOf<Result>(
  table: Table | undefined,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!table || !(error instanceof AquifoldError) || !/^invalid-(data|option)$/.test(error.code)) throw error;
    const place = (row: string): string => `${table.lineNoun} ${table.lines[Number(row)]} of ${table.name}`;
    const message = error.message
      .replace(/^Row (\d+) of the (sample|target)s/, (_, row, kind) => `The ${kind} on ${place(row)}`)
      .replace(/\bin row (\d+)/, (_, row) => `on ${place(row)}`)
      .replace(
        /^((?:samples|targets)\.[\w.]+|groups|measurementError)\[(\d+)\]/,
        (_, name, row) => `${name} on ${place(row)}`,
      );
    throw new AquifoldError(error.code, message, { cause: error });
  }
}

/** All that were printed so far, for a report. */
export const printedWarnings = (): readonly Warning[] => printed;

/** The command as it was typed, quoted for a shell. */
export function commandLine(): string {
  return ['aquifold', ...process.argv.slice(2).map(hidePasswords).map(quoted)].join(' ');
}

/** For --json. Typed arrays become lists, and NaN becomes null. */
export function formatJson(value: object): string {
  const plain = (_: string, item: unknown): unknown =>
    ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item;
  return `${JSON.stringify(value, plain, 2)}\n`;
}
