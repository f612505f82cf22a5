import { describe } from '../../core/errors.js';
import { readTable } from '../read-table.js';
import { openSource, type FileContent, type ReadOptions } from '../source.js';
import type { SoilClass } from './soil-words.js';

const SPELLINGS: [SoilClass, RegExp][] = [
  ['conductive', /^(conductive|permeable|high|sand|aquifer|yes|true|1)$/i],
  ['nonconductive', /^((non|not)[ -]?conductive|impermeable|low|clay|aquitard|no|false|0)$/i],
  ['unknown', /^(unknown|unclassed|\?)?$/i],
  ['ignore', /^ignore$/i],
];

/** A user's table of two columns, a word or description and its class, as `classes` for `readLogs`. */
export async function readClassTable(
  content: FileContent,
  options: ReadOptions = {},
): Promise<Record<string, SoilClass>> {
  const source = openSource(content, options);
  // Both columns may be text, so only the classes themselves can tell whether the first row is a header.
  const table = await readTable(content, { ...options, header: 0 });
  if (table.columns.length < 2) throw source.error('it needs two columns: a word or description, and its class.');
  const [keys, names] = table.columns.slice(0, 2).map((column) => table.text(column));
  const classes = new Map<string, SoilClass>();
  keys.forEach((key, row) => {
    const found = SPELLINGS.find(([, spelling]) => spelling.test(names[row]))?.[0];
    if (!found && row === 0 && keys.length > 1) return;
    const place = `${table.lineNoun} ${table.lines[row]}`;
    if (!found)
      throw source.error(
        `${describe(names[row])} is no class. Use conductive (or 1), nonconductive (or 0), unknown or ignore.`,
        place,
      );
    if ((classes.get(key.toLowerCase()) ?? found) !== found)
      throw source.error(`${describe(key)} has another class above. Keep one.`, place);
    classes.set(key.toLowerCase(), found);
  });
  return Object.fromEntries(classes);
}
