// From a file to a site.
import { polygonCentroid, polygonHull } from 'd3-polygon';
import { AquifoldError, gridAround, type Column } from '../../../index.js';
import { readLogs, readSampleFile, readTable, toPoints, toSamples, type Table } from '../../../io/index.js';
import { sampleTitles } from '../../../io/sample-file.js';
import { roundedOn } from '../cuts.js';
import { extentOf, readOptions } from '../study.js';
import type { Grids, Kind, Options, Place, Site, Source, UserFile } from '../study.js';

const PREVIEW_ROWS = 6;

export interface Inspection {
  readonly kind: Kind;
  /** Missing for AGS4, whose columns are fixed. */
  readonly table?: { columns: readonly string[]; rows: string[][]; rowCount: number };
  readonly collarColumns?: readonly string[];
  readonly guess: Options;
}

/** A guess that fails is no error: the user chooses instead. */
async function attempt<Result>(work: () => Result | Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof AquifoldError) return undefined;
    throw error;
  }
}

const tableOf = ({ name, bytes }: UserFile, reading: Options): Promise<Table> =>
  readTable(bytes, { ...readOptions(reading), name });

function logsOf({ file, collars, reading, columns }: Omit<Source, 'kind'>): ReturnType<typeof readLogs> {
  return readLogs(file.bytes, {
    ...readOptions(reading),
    ...columns,
    name: file.name,
    collars: collars?.bytes,
    collarsName: collars?.name,
  });
}

async function guessSamples(table: Table): Promise<Options> {
  const found = (await attempt(() => toSamples(table, { text: true }))) ?? (await attempt(() => toPoints(table)));
  const { x, y, z, value } = found?.columns ?? {};
  // A lone column is the value even if it cannot be read. Opening it will say why.
  const others = table.columns.filter((column) => ![x, y, z].includes(column));
  return { x, y, z, value: value ?? (others.length === 1 ? others[0] : undefined), geographic: found?.geographic };
}

export async function inspect(
  file: UserFile,
  collars: UserFile | undefined,
  reading: Options,
  kind?: Kind,
): Promise<Inspection> {
  if (/\.ags$/i.test(file.name)) return { kind: 'logs', guess: {} };
  const table = await tableOf(file, reading);
  const texts = table.columns.map((column) => table.text(column).slice(0, PREVIEW_ROWS));
  const rows = texts[0].map((_, row) => texts.map((column) => column[row]));
  const preview = { columns: table.columns, rows, rowCount: table.rowCount };
  const logs = kind === 'samples' ? undefined : await attempt(() => logsOf({ file, collars, reading, columns: {} }));
  if (!logs && !collars && kind !== 'logs')
    return { kind: 'samples', table: preview, guess: await guessSamples(table) };
  const collarColumns = collars ? (await tableOf(collars, {})).columns : table.columns;
  const known = [...table.columns, ...collarColumns];
  const guess = Object.fromEntries(Object.entries(logs?.columns ?? {}).filter(([, column]) => known.includes(column!)));
  return { kind: 'logs', table: preview, collarColumns, guess };
}

async function openLogs(source: Source): Promise<Site> {
  const logs = await logsOf(source);
  const { holes, unit, horizontalUnit = unit, crs, warnings } = logs;
  const [x, y] = [holes.map((hole) => hole.x), holes.map((hole) => hole.y)];
  // As in the models, holes without a ground level are at zero only if all are.
  const leveled = holes.some(({ ground }) => ground !== null) ? holes.filter(({ ground }) => ground !== null) : holes;
  const z = leveled.flatMap(({ ground, intervals }) => [ground ?? 0, (ground ?? 0) - intervals.at(-1)!.bottom]);
  return {
    samples: { x, y, values: [] },
    logs,
    hasClasses: false,
    name: 'Probability of conductive material',
    axes: [`x (${horizontalUnit})`, `y (${horizontalUnit})`, `Elevation (${unit})`, `Depth (${unit})`],
    bounds: [x, y, z].map(extentOf),
    range: [0, 1],
    crs,
    warnings,
  };
}

/** Drawn in by about half the samples' spacing: doubt is greatest on the rim, where a new sample tells least. */
function outlineOf(places: readonly Place[], bounds: Site['bounds']): Place[] | undefined {
  const hull = polygonHull(places as [number, number][]);
  if (!hull || hull.length < 3) return undefined;
  const [east, north] = polygonCentroid(hull);
  const kept = 1 - 1 / Math.sqrt(new Set(places.map(String)).size);
  return [...hull, hull[0]].map(([x, y]) =>
    roundedOn({ bounds }, [east + kept * (x - east), north + kept * (y - north)]),
  );
}

export async function open(source: Source): Promise<Site> {
  if (source.kind === 'logs') return openLogs(source);
  const whole = await tableOf(source.file, source.reading);
  const { table, samples, crs, warnings } = await readSampleFile(whole, { ...source.columns, text: true });
  const { columns, values, unit, belowLimit, ...points } = samples;
  const titles = sampleTitles(table, samples);
  const hasClasses = Array.isArray(values);
  const secondary =
    source.secondary && !hasClasses
      ? { name: source.file.name, points, columns: { [source.secondary]: table.numbers(source.secondary) } }
      : undefined;
  const axes = [points.x, points.y, points.z].filter((axis): axis is Column => axis !== undefined);
  const isComplete = (row: number): boolean =>
    [...axes, values].every((column) => (column[row] as unknown) !== '' && !Number.isNaN(column[row]));
  const complete = [...Array(table.rowCount).keys()].filter(isComplete);
  if (complete.length === 0) throw new AquifoldError('too-few-samples', 'No row has both coordinates and a value.');
  const [x, y, z] = axes.map((axis) => complete.map((row) => axis[row]));
  // Two cells to a side lie on the corners, the shorter way round the globe.
  const { first, step } = gridAround({ x, y, z, geographic: points.geographic }, { count: axes.map(() => 2) });
  const isFlat = (axis: number): boolean => new Set(extentOf([x, y, z][axis])).size === 1;
  const crossesDateLine = points.geographic && first[0] + step[0] > 180;
  const bounds = first.map((least, axis) =>
    isFlat(axis) || !points.geographic || axis > 0 ? extentOf([x, y, z][axis]) : [least, least + step[axis]],
  );
  return {
    samples: { ...points, values, belowLimit },
    secondary,
    hasClasses,
    name: titles.value,
    axes: [columns.x, columns.y, columns.z].flatMap((column, axis) =>
      column ? [(points.geographic && ['Longitude', 'Latitude'][axis]) || titles.axes[axis]] : [],
    ),
    bounds,
    outline:
      y && !crossesDateLine
        ? outlineOf(
            x.map((east, row) => [east!, y[row]!]),
            bounds,
          )
        : undefined,
    range: hasClasses ? undefined : extentOf(complete.map((row) => values[row])),
    crs,
    lines: table.lines,
    warnings: [...warnings, ...table.warnings.filter((warning) => !warnings.includes(warning))],
  };
}

/** A tab holds its results whole, several times over. The command streams them. */
const MAX_CELLS = 4_000_000;

export function grids({ bounds: [x, y, z], samples: { geographic } }: Site, cell?: number): Grids {
  const plan = gridAround({ x, y, geographic }, { step: cell });
  const layers = z && gridAround({ x, y, z, geographic });
  const whole = !layers
    ? plan
    : cell
      ? gridAround({ x, y, z, geographic }, { step: [cell, cell, layers.step[2]] })
      : layers;
  if (whole.count.reduce((cells, along) => cells * along) > MAX_CELLS) {
    const counts = `${whole.count.join(' × ')} cells are past the workbench's limit of ${MAX_CELLS.toLocaleString('en')}`;
    throw new AquifoldError('too-large', `${counts}. Use larger cells, or the command.`);
  }
  return { whole, plan };
}
