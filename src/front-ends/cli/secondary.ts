// --secondary: other variables, measured at places of their own.
import { AquifoldError } from '../../index.js';
import { readAxes, sharedColumns } from '../../io/axes.js';
import { namedColumn, findColumn } from '../../io/find-columns.js';
import type { Table } from '../../io/index.js';
import { inDegreesLike, intoFrame } from '../../io/places.js';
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
  { samples, table: main, crs, projected }: SampleFile,
): Promise<SecondaryColumns[]> {
  const wanted = new Map<string, string[]>();
  for (const source of flags.secondary ?? []) {
    const [, path = source, names = ''] = /^(.+):([^\\]*)$/.exec(source) ?? [];
    wanted.set(path, [...(wanted.get(path) ?? []), names]);
  }
  const files: SecondaryColumns[] = [];
  for (const [path, lists] of wanted) {
    const table = await openTable(path, forOtherFiles(flags));
    const names = lists.flatMap((list) => (table.columns.includes(list) ? list : list.split(',')));
    const columns = [...new Set(names.map((name) => columnOf(table, name.trim())))];
    // The samples' own columns, where this file has them too.
    const { x, y, z } = sharedColumns(table, samples.columns);
    const axes = { x, y: samples.y ? y : false, z: samples.z ? z : false } as const;
    const read = readAxes(table, { ...axes, value: columns[0], geographic: inDegreesLike(table, samples) }, 1);
    const { from: system, ...points } = await intoFrame(table, read, {
      crs,
      projected,
      geographic: samples.geographic,
    });
    if (points.geographic !== samples.geographic || (samples.z && !points.z))
      throw new AquifoldError('invalid-data', `${table.name} must have the same kind of coordinates as the samples.`);
    reportColumns(
      table,
      { ...points.columns, secondary: columns.join(',') },
      conversionRemark(system, crs, read.geographic && !points.geographic),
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
