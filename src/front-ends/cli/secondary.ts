// --secondary: other variables, measured at places of their own.
import { AquifoldError } from '../../index.js';
import { namedColumn, findColumn } from '../../io/find-columns.js';
import type { Table } from '../../io/index.js';
import { secondaryPlaces } from '../shared/secondary.js';
import type { SecondaryColumns } from '../shared/sources.js';
import type { FileFlags } from './file-flags.js';
import { conversionRemark, openTable, reportColumns, type SampleFile } from './input.js';
import { forOtherFiles } from './open.js';

/** As for --covariate, a number is a raster's band, and the first band needs no name. */
function columnOf(table: Table, name: string): string {
  if (table.lineNoun !== 'cell') {
    if (name !== '') return namedColumn(table, name);
    throw new AquifoldError(
      'invalid-option',
      `--secondary takes FILE:COLUMN, as in ${table.name}:${table.columns.at(-1)}. Only a raster needs no column.`,
    );
  }
  const bands = table.columns.filter((column, index) => column !== 'xyz'[index]);
  return namedColumn({ ...table, columns: bands }, name || '1');
}

const cellsOf = (table: Table, column: string, numeric: boolean): Float64Array | string[] =>
  numeric ? table.numbers(column) : Array.from(table.text(column));

/** One for each file that --secondary names. */
export async function readSecondaries(
  flags: FileFlags & { secondary?: string[] },
  file: SampleFile,
): Promise<SecondaryColumns[]> {
  const { samples, table: main, crs } = file;
  const wanted = new Map<string, string[]>();
  for (const source of flags.secondary ?? []) {
    const [, path = source, names = ''] = /^(.+):([^\\]*)$/.exec(source) ?? [];
    wanted.set(path, [...(wanted.get(path) ?? []), names]);
  }
  const files: SecondaryColumns[] = [];
  for (const [path, lists] of wanted) {
    const opened = await openTable(path, forOtherFiles(flags));
    const names = lists.flatMap((list) => (opened.columns.includes(list) ? list : list.split(',')));
    const columns = [...new Set(names.map((name) => columnOf(opened, name.trim())))];
    // The samples' own file gives the rows that were chosen of it, at the places that they were joined to.
    const isOwn = opened.name === main.name && columns.every((name) => main.columns.includes(name));
    const table = isOwn ? main : opened;
    const other = isOwn ? undefined : await secondaryPlaces(table, columns[0], file);
    const { x, y, z, geographic, columns: axes } = other ?? samples;
    const points = { x, y, z, geographic };
    reportColumns(
      table,
      { x: axes.x, y: axes.y, z: axes.z, secondary: columns.join(',') },
      other && conversionRemark(other.from, crs, other.inDegrees),
    );
    const from = (source: Table): SecondaryColumns['columns'] =>
      Object.fromEntries(
        columns.map((name) => [
          name,
          cellsOf(source, source === table ? name : findColumn(source, [name])!, table.isNumeric(name)),
        ]),
      );
    const shared = table.name !== main.name && columns.every((name) => findColumn(main, [name]) !== undefined);
    files.push({
      name: table.name,
      points,
      columns: from(table),
      // Only networks in tandem read these, and cokriging must not fail on a cell of them.
      get atSamples() {
        return shared ? from(main) : undefined;
      },
    });
  }
  return files;
}
