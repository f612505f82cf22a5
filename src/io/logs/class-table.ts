import { describe } from '../../core/errors.js';
import { warning } from '../../core/warnings.js';
import { readTable } from '../read-table.js';
import { openSource, type FileContent, type ReadOptions } from '../source.js';
import type { SoilClass } from './soil-words.js';

const SPELLINGS: [SoilClass, RegExp][] = [
  ['conductive', /^(conductive|permeable|high|sand|aquifer|yes|true|1)$/i],
  ['nonconductive', /^((non|not)[ -]?conductive|impermeable|low|clay|aquitard|no|false|0)$/i],
  ['rock', /^(bed)?rock$/i],
  ['unknown', /^(unknown|unclassed|\?)?$/i],
  ['ignore', /^ignore$/i],
];

const HEADING = /^(class|category|type|group|kind|value)/i;

const classNamed = (name: string): SoilClass | undefined => SPELLINGS.find(([, spelling]) => spelling.test(name))?.[0];
const isClass = (name: string): boolean => name !== '' && classNamed(name) !== undefined;

/**
 * Reads a table of two columns, a word or description and its class, as `classTable` for `readLogs`.
 *
 * @example
 * const classTable = await readClassTable('chalk,conductive\nsaprolite,rock\n');
 */
export async function readClassTable(
  content: FileContent,
  options: ReadOptions = {},
): Promise<Record<string, SoilClass>> {
  const source = openSource(content, options);
  // Both columns may be text, so only the classes themselves can tell whether the first row is a header.
  const table = await readTable(content, { ...options, header: 0 });
  if (table.columns.length < 2) throw source.error('it needs two columns: a word or description, and its class.');
  const [left, right] = table.columns.slice(0, 2).map((column) => table.text(column));
  // "sand" and "clay" are words as well as classes, so only a heading can turn the order round.
  const [keys, names] =
    HEADING.test(left[0]) && left.filter(isClass).length > right.filter(isClass).length ? [right, left] : [left, right];
  // A title and a header end with the last row that has no class, above the first that has one.
  const above = names.slice(0, Math.max(names.findIndex(isClass), 0));
  const start = above.map((name) => name !== '').lastIndexOf(true) + 1;
  if (start > 0 && !above.some((name) => HEADING.test(name))) {
    const message = `${table.name}: ${describe(names[start - 1])} is no class, so its row is taken for a header.`;
    options.onWarning?.(warning('header-inferred', message));
  }
  const classes = new Map<string, SoilClass>();
  keys.forEach((key, row) => {
    if (row < start) return;
    const found = classNamed(names[row]);
    const place = `${table.lineNoun} ${table.lines[row]}`;
    if (key === '') throw source.error('it has a class, but no word.', place);
    if (!found)
      throw source.error(
        `${describe(names[row])} is no class. Use conductive (or 1), nonconductive (or 0), rock, unknown or ignore.`,
        place,
      );
    if ((classes.get(key.toLowerCase()) ?? found) !== found)
      throw source.error(`${describe(key)} has another class above. Keep one.`, place);
    classes.set(key.toLowerCase(), found);
  });
  return Object.fromEntries(classes);
}
