// --secondary: other variables, measured at places of their own.
import { Option } from 'commander';
import { AquifoldError } from '../../index.js';
import { namedColumn } from '../../io/find-columns.js';
import { toPoints, type Table, type TablePoints } from '../../io/index.js';
import type { FileFlags } from './file-flags.js';
import { collect } from './flags.js';
import { fromDegrees, openTable, reportColumns, type SampleFile } from './input.js';
import { forOtherFiles } from './open.js';

export const SECONDARY = new Option(
  '--secondary <file:columns>',
  'other variables that are known at more places, such as survey.csv:gamma,color or dem.tif; may be given again',
).argParser(collect);

export interface SecondaryFile {
  readonly table: Table;
  /** With the samples' axes. */
  readonly points: TablePoints;
  readonly columns: readonly string[];
}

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

const alreadyRead = new WeakMap<SampleFile, Promise<SecondaryFile[]>>();

/** One for each file that --secondary names. They are read once, however many methods ask. */
export function readSecondaries(
  flags: FileFlags & { secondary?: string[] },
  file: SampleFile,
): Promise<SecondaryFile[]> {
  if (!alreadyRead.has(file)) alreadyRead.set(file, readFiles(flags, file));
  return alreadyRead.get(file)!;
}

async function readFiles(
  flags: FileFlags & { secondary?: string[] },
  { samples, crs, projected }: SampleFile,
): Promise<SecondaryFile[]> {
  const wanted = new Map<string, string[]>();
  for (const source of flags.secondary ?? []) {
    const [, path = source, names = ''] = /^(.+):([^\\]*)$/.exec(source) ?? [];
    wanted.set(path, [...(wanted.get(path) ?? []), names]);
  }
  const files: SecondaryFile[] = [];
  for (const [path, lists] of wanted) {
    const table = await openTable(path, forOtherFiles(flags));
    const names = lists.flatMap((list) => (table.columns.includes(list) ? list : list.split(',')));
    const columns = [...new Set(names.map((name) => columnOf(table, name.trim())))];
    // The samples' own columns, where this file has them too.
    const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => {
      const name = samples.columns[axis];
      return name !== undefined && (table.columns.includes(name) ? name : undefined);
    });
    let points = toPoints(table, {
      x: x || undefined,
      y,
      z,
      value: columns[0],
      geographic: samples.geographic || undefined,
    });
    if (projected && points.geographic)
      points = { ...points, ...(await fromDegrees(table, points, crs!)), geographic: false };
    if (points.geographic !== samples.geographic || (samples.z && !points.z))
      throw new AquifoldError('invalid-data', `${table.name} must have the same kind of coordinates as the samples.`);
    reportColumns(table, { ...points.columns, secondary: columns.join(',') });
    files.push({ table, points, columns });
  }
  return files;
}
