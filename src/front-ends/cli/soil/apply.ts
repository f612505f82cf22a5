// aquifold soil --at: a model applied to a table or a field.
import { existsSync } from 'node:fs';
import { invalidOption } from '../../../core/checks.js';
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
import { formatCsv, readTable, readTableOrRaster, toPoints } from '../../../io/index.js';
import type { OutputFile, Raster, Table } from '../../../io/index.js';
import { readCoordinates, utf8 } from '../../../io/results.js';
import { findUsdaClass, USDA_CLASSES, usdaTexture } from '../../../subjects/soil/texture.js';
import { print } from '../files.js';
import type { FileFlags, OutputFlags } from '../file-flags.js';
import { printWarnings } from '../messages.js';
import { forOtherFiles, openWith } from '../open.js';
import { extensionOf, writeAndTell, writeResults } from '../output.js';
import { withWorkers, type WorkerFlags } from '../workers.js';
import { PARAMETER_COLUMNS, PARAMETERS } from './columns.js';
import { completeTexture, isTexture, textureOf, type Columns } from './cores.js';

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

/** r1, r2 and so on, as aquifold simulate writes them. */
const realizationsOf = (field: Field): string[] => columnsOf(field).filter((column) => /^r\d+$/.test(column));

/** A USDA class stands for a table of that one texture, unless a file has its name. */
async function openField(path: string, flags: ApplyFlags): Promise<Field> {
  if (/^[a-z ]+$/i.test(path) && !existsSync(path) && !findUsdaClass(path))
    throw invalidOption('--at', `a file, or one of ${USDA_CLASSES.map(([name]) => name).join(', ')}`, path);
  if (findUsdaClass(path) && !existsSync(path))
    return readTable(utf8(formatCsv({ texture: [path], ...usdaTexture([path]) })), { name: path, header: 1 });
  return openWith(readTableOrRaster, path, forOtherFiles(flags));
}

/**
 * Each --at is a file with columns or bands named as the inputs, or NAME=FILE for one input. There is a set of inputs
 * for each realization if any such file is simulated, and otherwise one, whose name is empty.
 */
async function readInputs(
  model: PedotransferModel,
  flags: ApplyFlags,
): Promise<{ main: Field; sets: Map<string, Columns> }> {
  const fixed: Columns = {};
  const simulated = new Map<string, Field>();
  let main: Field | undefined;
  for (const given of flags.at!) {
    const only = model.inputs.find((name) => given.startsWith(`${name}=`));
    const field = await openField(only ? given.slice(only.length + 1) : given, flags);
    const columns = columnsOf(field);
    if (main) checkSamePlaces(main, field);
    main ??= field;
    for (const name of only ? [only] : model.inputs) {
      const column = findColumn({ columns }, only ? [name, 'estimate', 'mean'] : [name]);
      if (column !== undefined) fixed[name] = valuesOf(field, column);
      else if (only && realizationsOf(field).length > 0) simulated.set(name, field);
      else if (only && 'grid' in field) fixed[name] = valuesOf(field, columns[0]);
    }
    if (flags.at!.length === 1 && !only && !('grid' in field) && isTexture(model.inputs))
      Object.assign(fixed, textureOf(field));
  }
  const [first, ...others] = simulated.values();
  const names = first ? realizationsOf(first) : [''];
  const odd = others.find((field) => `${realizationsOf(field)}` !== `${names}`);
  if (odd)
    throw new AquifoldError(
      'invalid-data',
      `${odd.name} and ${first.name} have different realizations. Simulate all inputs equally often.`,
    );
  const setOf = (realization: string): Columns => {
    const found = {
      ...fixed,
      ...Object.fromEntries(Array.from(simulated, ([name, field]) => [name, valuesOf(field, realization)])),
    };
    const inputs = isTexture(model.inputs) ? completeTexture(found) : found;
    const lacking = model.inputs.find((name) => !Object.hasOwn(inputs, name));
    if (lacking === undefined) return inputs;
    throw new AquifoldError(
      'invalid-data',
      `The model needs ${describe(lacking)}, but ${main!.name} has only ${columnsOf(main!).slice(0, 40).join(', ')}. Add that column, or --at ${lacking}=FILE.`,
    );
  };
  return { main: main!, sets: new Map(names.map((name) => [name, setOf(name)])) };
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
  const { main, sets } = await readInputs(model, flags);
  const table = 'grid' in main ? undefined : main;
  const closed = (inputs: Columns): Columns => {
    if (!flags.fractions) return inputs;
    const names = flags.fractions.map((name) => namedColumn({ name: 'The model', columns: model.inputs }, name));
    const { fractions, warnings } = normalizeTexture(Object.fromEntries(names.map((name) => [name, inputs[name]])));
    printWarnings(warnings, table);
    return { ...inputs, ...fractions };
  };
  const { interval, member } = flags;
  const bands: ReturnType<typeof bandsOf> = [];
  await withWorkers('Predicting', flags, async (pool, onProgress) => {
    for (const [realization, inputs] of sets) {
      const prediction = await pool.predict(model, closed(inputs), { interval, member, onProgress });
      printWarnings(prediction.warnings, table);
      bands.push(
        ...bandsOf(prediction).map(({ name, values }) => ({
          name: realization ? `${name}_${realization}` : name,
          values,
        })),
      );
    }
  });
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
  const kept = main.columns
    .filter((column) => !sets.has(column))
    .map((column) => [bands.some(({ name }) => name === column) ? `given_${column}` : column, main.text(column)]);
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
