// aquifold soil --at: a model applied to a table or a field.
import { describe } from '../../../core/errors.js';
import {
  AquifoldError,
  normalizeTexture,
  type Grid,
  type PedotransferModel,
  type Points,
  type SoilPrediction,
} from '../../../index.js';
import { findColumn, namedColumn } from '../../../io/find-columns.js';
import { formatCsv, readTableOrRaster, toPoints } from '../../../io/index.js';
import type { OutputFile, Raster, Table } from '../../../io/index.js';
import { readCoordinates, utf8 } from '../../../io/results.js';
import { print } from '../files.js';
import type { FileFlags, OutputFlags } from '../file-flags.js';
import { printWarnings } from '../messages.js';
import { forOtherFiles, openWith } from '../open.js';
import { extensionOf, writeAndTell, writeResults } from '../output.js';
import { withWorkers, type WorkerFlags } from '../workers.js';
import { PARAMETER_COLUMNS, PARAMETERS } from './columns.js';

export interface ApplyFlags extends WorkerFlags, FileFlags, OutputFlags {
  at?: string[];
  fractions?: string[];
  interval?: number;
  member?: number;
}

type Field = Table | Raster;

const columnsOf = (field: Field): readonly string[] =>
  'grid' in field ? field.bands.map(({ name }) => name) : field.columns;

function valuesOf(field: Field, column: string): Float64Array {
  return 'grid' in field ? field.bands.find(({ name }) => name === column)!.values : field.numbers(column);
}

/** Fields from several files are joined row by row, so their places must agree. */
function checkSamePlaces(first: Field, other: Field): void {
  const placesOf = (field: Field): ArrayLike<number>[] => {
    if ('grid' in field) return readCoordinates(field.grid, 0, field.bands[0].values.length);
    const axes = ['x', 'y', 'z'].flatMap((axis) => findColumn(field, [axis]) ?? []);
    return axes.length > 0 ? axes.map((axis) => field.numbers(axis)) : [new Float64Array(field.rowCount)];
  };
  const [ours, theirs] = [placesOf(first), placesOf(other)];
  const same = (axis: ArrayLike<number>, k: number): boolean =>
    axis.length === theirs[k].length &&
    Array.from(axis).every((value, i) => !(Math.abs(value - theirs[k][i]) > 1e-9 * (1 + Math.abs(value))));
  if (ours.length !== theirs.length || !ours.every(same))
    throw new AquifoldError(
      'invalid-data',
      `${other.name} is not at the same places as ${first.name}. Estimate all inputs on one grid.`,
    );
}

/** Each --at is a file with columns or bands named as the inputs, or NAME=FILE for one input. */
async function readInputs(
  model: PedotransferModel,
  flags: ApplyFlags,
): Promise<{ main: Field; inputs: Record<string, Float64Array> }> {
  const found = new Map<string, Float64Array>();
  let main: Field | undefined;
  for (const given of flags.at!) {
    const only = model.inputs.find((name) => given.startsWith(`${name}=`));
    const field = await openWith(readTableOrRaster, only ? given.slice(only.length + 1) : given, forOtherFiles(flags));
    const columns = columnsOf(field);
    if (main) checkSamePlaces(main, field);
    main ??= field;
    for (const name of only ? [only] : model.inputs) {
      const column =
        findColumn({ columns }, only ? [name, 'estimate'] : [name]) ??
        (only && 'grid' in field ? columns[0] : undefined);
      if (column !== undefined) found.set(name, valuesOf(field, column));
    }
  }
  const lacking = model.inputs.find((name) => !found.has(name));
  if (lacking !== undefined) {
    throw new AquifoldError(
      'invalid-data',
      `The model needs ${describe(lacking)}, but ${main!.name} has only ${columnsOf(main!).slice(0, 40).join(', ')}. Add that column, or --at ${lacking}=FILE.`,
    );
  }
  return { main: main!, inputs: Object.fromEntries(found) };
}

/** The grid whose cells these points are, in order, as in a CSV file from aquifold estimate. Rasters need one. */
function asGrid(points: Points): Grid | undefined {
  const axes = readCoordinates(points, 0, points.x.length);
  const levels = axes.map((axis) => [...new Set(axis)]);
  const count = levels.map(({ length }) => length);
  const step = levels.map((level) => (level.length > 1 ? (level.at(-1)! - level[0]) / (level.length - 1) : 1));
  if (count.reduce((a, b) => a * b) !== points.x.length || !step.every((size) => size > 0)) return undefined;
  const grid = { first: levels.map(([first]) => first), step, count };
  const fits = (centers: Float64Array, k: number): boolean =>
    centers.every((center, i) => Math.abs(center - axes[k][i]) < 0.02 * step[k]);
  return readCoordinates(grid, 0, points.x.length).every(fits) ? grid : undefined;
}

function bandsOf({ soil, lower, upper, outOfRange }: SoilPrediction): { name: string; values: ArrayLike<number> }[] {
  const named = (field: SoilPrediction['lower'], suffix: string): { name: string; values: Float64Array }[] =>
    field ? PARAMETERS.map((key) => ({ name: PARAMETER_COLUMNS[key][0] + suffix, values: field[key] })) : [];
  return [
    ...named(soil, ''),
    { name: 'out_of_range', values: outOfRange },
    ...named(lower, '_lower'),
    ...named(upper, '_upper'),
  ];
}

export async function applyModel(
  model: PedotransferModel,
  flags: ApplyFlags,
  otherFiles: readonly OutputFile[],
): Promise<void> {
  const { main, inputs } = await readInputs(model, flags);
  const table = 'grid' in main ? undefined : main;
  if (flags.fractions) {
    const names = flags.fractions.map((name) => namedColumn({ name: 'The model', columns: model.inputs }, name));
    const { fractions, warnings } = normalizeTexture(Object.fromEntries(names.map((name) => [name, inputs[name]])));
    printWarnings(warnings, table);
    Object.assign(inputs, fractions);
  }
  const { interval, member } = flags;
  const prediction = await withWorkers('Predicting', flags, (pool, onProgress) =>
    pool.predict(model, inputs, { interval, member, onProgress }),
  );
  printWarnings(prediction.warnings, table);
  const bands = bandsOf(prediction);
  if ('grid' in main)
    return writeResults(
      { targets: main.grid, bands, crs: main.crs, geographic: main.geographic },
      flags,
      {},
      otherFiles,
    );

  // A table needs no coordinates, and keeps its own columns. Other formats do need them.
  const { output = ['-'] } = flags;
  const isCsv = (name: string): boolean => name === '-' || extensionOf(name) === '.csv';
  const kept = main.columns.map((column) => [
    bands.some(({ name }) => name === column) ? `given_${column}` : column,
    main.text(column),
  ]);
  const csv = output.some(isCsv)
    ? formatCsv(Object.fromEntries([...kept, ...bands.map(({ name, values }) => [name, values])]))
    : '';
  const files = [
    ...otherFiles,
    ...output.filter((name) => name !== '-' && isCsv(name)).map((name) => ({ name, chunks: [utf8(csv)] })),
  ];
  const others = output.filter((name) => !isCsv(name));
  if (others.length === 0) await writeAndTell(files);
  else {
    const { x, y, z, geographic } = toPoints(main);
    await writeResults(
      { targets: asGrid({ x, y, z }) ?? { x, y, z }, bands, geographic, crs: main.crs },
      { ...flags, output: others },
      {},
      files,
    );
  }
  if (output.includes('-')) await print(csv);
}
