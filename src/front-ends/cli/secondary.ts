// --secondary: other variables, measured at places of their own.
import { existsSync } from 'node:fs';
import { AquifoldError } from '../../index.js';
import { findColumn, matchColumn, namedColumn } from '../../io/find-columns.js';
import type { Table } from '../../io/index.js';
import { analyteColumnOf, secondaryPlaces, secondaryValues, withLimitsHalved } from '../shared/secondary.js';
import type { SecondaryColumns } from '../shared/sources.js';
import type { SampleFlags } from './file-flags.js';
import { conversionRemark, openTable, readAlike, reportColumns, type SampleFile } from './input.js';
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
  numeric ? secondaryValues(table, column) : Array.from(table.text(column));

/** Another analyte's results, chosen and placed as the samples were. */
async function readAnalyte(
  path: string,
  [column, name]: readonly [column: string, name: string],
  flags: SampleFlags,
  first: SampleFile,
): Promise<SecondaryColumns> {
  const kept = Object.entries(flags.where ?? {}).filter(
    ([key]) => !matchColumn({ name: path, columns: [column] }, key),
  );
  const where = { ...Object.fromEntries(kept), [column]: name };
  const { table, samples } = await readAlike(path, { ...flags, where, covariate: undefined }, first, {
    text: false,
    isOwn: path === first.table.name,
  });
  const { x, y, z, geographic } = samples;
  return { name: table.name, points: { x, y, z, geographic }, columns: { [name]: withLimitsHalved(samples) } };
}

/** For each file, what --secondary names in it. What is no file's name is looked for in the samples' own. */
function sourcesIn(given: readonly string[], main: Table): Map<string, string[]> {
  const wanted = new Map<string, string[]>();
  for (const source of given) {
    const isFile = existsSync(source) || /^-$|\.\w+(#.*)?$/.test(source);
    const bare = isFile ? [source, source, ''] : [source, main.name, source];
    // After the samples' own name, a colon is part of the variable's.
    const own = source.startsWith(`${main.name}:`)
      ? [source, main.name, source.slice(main.name.length + 1)]
      : undefined;
    const [, path, names] = own ?? /^(.+):([^\\]*)$/.exec(source) ?? bare;
    wanted.set(path, [...(wanted.get(path) ?? []), names]);
  }
  return wanted;
}

/** One for each analyte that --secondary names, and one for the columns of each file. */
export async function readSecondaries(
  flags: SampleFlags & { secondary?: string[] },
  file: SampleFile,
): Promise<SecondaryColumns[]> {
  const { samples, table: main, crs } = file;
  const files: SecondaryColumns[] = [];
  for (const [path, lists] of sourcesIn(flags.secondary ?? [], main)) {
    const namesIn = (table: Table): string[] =>
      lists.flatMap((list) =>
        table.columns.includes(list) || analyteColumnOf(table, list)
          ? list
          : list.split(',').map((name) => name.trim()),
      );
    // The samples' own file gives the rows that were chosen of it, at the places that they were joined to.
    const isOwn = path === main.name && namesIn(main).every((name) => /^\d+$/.test(name) || matchColumn(main, name));
    const table = isOwn ? main : await openTable(path, forOtherFiles(flags));
    const columns: string[] = [];
    for (const name of new Set(namesIn(table))) {
      const analytes = analyteColumnOf(table, name);
      if (analytes) files.push(await readAnalyte(path, [analytes, name], flags, file));
      else if (!columns.includes(columnOf(table, name))) columns.push(columnOf(table, name));
    }
    if (columns.length === 0) continue;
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
