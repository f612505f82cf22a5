// From files to a site, and to the cells of its results.
import { polygonCentroid, polygonHull } from 'd3-polygon';
import { AquifoldError, gridAround, type Column, type Points, type Warning } from '../../../index.js';
import { namedColumn } from '../../../io/find-columns.js';
import {
  rasterValuesAt,
  readClassTable,
  readLogs,
  readMask,
  readRaster,
  readSampleFile,
  readShapes,
  readTable,
} from '../../../io/index.js';
import type { SampleFile, Table } from '../../../io/index.js';
import { sampleTitles } from '../../../io/sample-file.js';
import { categoriesOf } from '../../../plot/colors.js';
import { fixSpacing } from '../../../plot/spacing.js';
import { gridOver, verticesOfMask } from '../../shared/grids.js';
import { placeNamesOf, titlesOf } from '../../shared/picture.js';
import {
  analyteColumnOf,
  holdsResults,
  secondaryPlaces,
  secondaryValues,
  withLimitsHalved,
} from '../../shared/secondary.js';
import { roundsOf, timelineOf } from '../../shared/times.js';
import { roundedOn } from '../cuts.js';
import { fileOf, filesOf, readingOf, rowChoiceOf, stemOf } from '../files.js';
import { extentOf, systemOf } from '../study.js';
import type { Cells, Grids, NamedColumn, Place, Role, Site, Source, StudyFile } from '../study.js';

const invalid = (message: string): AquifoldError => new AquifoldError('invalid-option', message);

export async function tableOf(source: Source, role: Role): Promise<Table | undefined> {
  const file = fileOf(source, role);
  if (!file && role === 'samples') throw invalid('No file holds the samples. Add one, or say which one does.');
  return file && readTable(file.bytes, readingOf(source, file));
}

export async function logsOf(source: Source): ReturnType<typeof readLogs> {
  const classes = fileOf(source, 'classes');
  const [file, collars, survey] = (['samples', 'locations', 'survey'] as const).map((role) => fileOf(source, role));
  return readLogs(file!.bytes, {
    ...readingOf(source, file!),
    ...source.columns,
    collars: collars?.bytes,
    collarsName: collars?.name,
    collarsSidecars: collars && readingOf(source, collars).sidecars,
    survey: survey?.bytes,
    surveyName: survey?.name,
    classTable:
      classes &&
      (await readClassTable(classes.bytes, { name: classes.name, encoding: source.reading.encoding as string })),
  });
}

async function openLogs(source: Source): Promise<Site> {
  const logs = await logsOf(source);
  const { holes, unit, horizontalUnit = unit, crs } = logs;
  const warnings = [...logs.warnings];
  const { facies, units } = source.columns;
  if (facies && units) throw invalid('Choose a column of facies or one of ordered units, but not both.');
  const [x, y] = [holes.map((hole) => hole.x), holes.map((hole) => hole.y)];
  // As in the models, holes without a ground level are at zero only if all are.
  const leveled = holes.some(({ ground }) => ground !== null) ? holes.filter(({ ground }) => ground !== null) : holes;
  const z = leveled.flatMap(({ ground, intervals }) => [ground ?? 0, (ground ?? 0) - intervals.at(-1)!.bottom]);
  const frame = JSON.stringify([logs.columns.x, logs.columns.y, unit]);
  const mask = await maskOf(source, crs, warnings);
  if (mask) verticesOfMask(mask, { x, y }, fileOf(source, 'mask')!.name);
  const logged = units ? 'units' : facies ? 'facies' : 'soils';
  return {
    samples: { x, y, values: [] },
    logs,
    logged,
    hasClasses: false,
    name: String(units ?? facies ?? 'Probability of conductive material'),
    axes: [`x (${horizontalUnit})`, `y (${horizontalUnit})`, `Elevation (${unit})`, `Depth (${unit})`],
    bounds: [x, y, z].map(extentOf),
    crs,
    mask,
    scopes: { frame, variable: frame + logged },
    warnings,
  };
}

/** Drawn in by about half the samples' spacing: doubt is greatest on the rim, where a new sample tells least. */
function outlineOf(places: readonly Place[], bounds: Site['bounds']): Pick<Site, 'hull' | 'outline'> {
  const hull = polygonHull(places as [number, number][]);
  if (!hull || hull.length < 3) return {};
  const [east, north] = polygonCentroid(hull);
  const kept = 1 - 1 / Math.sqrt(new Set(places.map(String)).size);
  const outline = [...hull, hull[0]].map(([x, y]) =>
    roundedOn({ bounds }, [east + kept * (x - east), north + kept * (y - north)]),
  );
  return { hull, outline };
}

function shapeOf({
  x: east,
  y: north,
  z: up,
  values,
  geographic,
}: Site['samples']): Pick<Site, 'bounds' | 'hull' | 'outline'> {
  const axes = [east, north, up].filter((axis): axis is Column => axis !== undefined);
  const isComplete = (row: number): boolean =>
    [...axes, values].every((column) => column[row] !== '' && !Number.isNaN(column[row]));
  const complete = [...Array(east.length).keys()].filter(isComplete);
  if (complete.length === 0) throw new AquifoldError('too-few-samples', 'No row has both coordinates and a value.');
  const [x, y, z] = axes.map((axis) => complete.map((row) => axis[row]));
  // Two cells to a side lie on the corners, the shorter way round the globe.
  const { first, step } = gridAround({ x, y, z, geographic }, { count: axes.map(() => 2) });
  const isFlat = (axis: number): boolean => new Set(extentOf([x, y, z][axis])).size === 1;
  const crossesDateLine = geographic && first[0] + step[0] > 180;
  const bounds = first.map((least, axis) =>
    isFlat(axis) || !geographic || axis > 0 ? extentOf([x, y, z][axis]) : [least, least + step[axis]],
  );
  const places = y && !crossesDateLine && x.map((each, row): Place => [each!, y[row]!]);
  return { bounds, ...(places && outlineOf(places, bounds)) };
}

async function sampleFileOf(source: Source, text = true): Promise<SampleFile> {
  const [whole, locations] = [await tableOf(source, 'samples'), await tableOf(source, 'locations')];
  return readSampleFile(whole!, { ...source.columns, ...rowChoiceOf(source), locations, text });
}

async function rastersOf(source: Source): Promise<Grids['rasters']> {
  const files = filesOf(source, 'covariate');
  const read = files.map(async (file) => [stemOf(file.name), await readRaster(file.bytes, readingOf(source, file))]);
  return files.length > 0 ? Object.fromEntries(await Promise.all(read)) : undefined;
}

export async function covariatesAt(
  { rasters, crs }: Pick<Grids, 'rasters' | 'crs'>,
  places: Points | Cells,
): Promise<Pick<Cells, 'covariates'>> {
  const columns: [string, Float64Array][] = [];
  for (const [name, raster] of Object.entries(rasters ?? {})) {
    const values = await rasterValuesAt(raster, places, { crs });
    if (values.every(Number.isNaN))
      throw invalid(`${raster.name} has no value at any of the places. Is it in another coordinate system?`);
    columns.push([name, values]);
  }
  return rasters ? { covariates: Object.fromEntries(columns) } : {};
}

/** Another analyte's results, chosen and placed as the samples were. The one that is mapped is no secondary to itself. */
async function analyteOf(source: Source, column: string, name: string): Promise<Site['secondary']> {
  if (source.where?.[column] === name) return undefined;
  const where = { ...source.where, [column]: name };
  const { table, samples } = await sampleFileOf({ ...source, where }, false);
  const { x, y, z, geographic, columns: axes } = samples;
  const columns = { [name]: withLimitsHalved(samples) };
  return { name: table.name, axes, where, points: { x, y, z, geographic }, columns };
}

async function secondaryOf(source: Source, column: string, file: SampleFile): Promise<Site['secondary']> {
  const other = await tableOf(source, 'secondary');
  if (!other && !file.table.columns.includes(column)) {
    const analytes = analyteColumnOf((await tableOf(source, 'samples'))!, column);
    if (analytes) return analyteOf(source, analytes, column);
  }
  const table = other ?? file.table;
  const name = namedColumn(table, column);
  const { x, y, z, geographic, columns: axes } = other ? await secondaryPlaces(other, name, file) : file.samples;
  const columns = { [name]: secondaryValues(table, name) };
  return { name: table.name, axes, isBare: !holdsResults(table, name), points: { x, y, z, geographic }, columns };
}

const shapeOptions = (source: Source, file: StudyFile, crs: string | undefined, warnings: Warning[]): object => ({
  ...readingOf(source, file),
  crs,
  onWarning: (warning: Warning) => warnings.push({ ...warning, rows: [] }),
});

async function maskOf(source: Source, crs: string | undefined, warnings: Warning[]): Promise<Site['mask']> {
  const file = fileOf(source, 'mask');
  return file && readMask(file.bytes, shapeOptions(source, file, crs, warnings));
}

async function barriersOf(source: Source, crs: string | undefined, warnings: Warning[]): Promise<Site['barriers']> {
  const shapes = await Promise.all(
    filesOf(source, 'barriers').map((file) => readShapes(file.bytes, shapeOptions(source, file, crs, warnings))),
  );
  return shapes[0] && { ...shapes[0], features: shapes.flatMap(({ features }) => features) };
}

/** A setting needs a column in one form only, so the other's failure must wait until it is asked for. */
function readColumn(table: Table, name: string): NamedColumn {
  const read = <Cells>(cellsOf: (column: string) => Cells): Cells | { problem: string } => {
    try {
      return cellsOf(namedColumn(table, name));
    } catch (error) {
      if (error instanceof AquifoldError) return { problem: error.message };
      throw error;
    }
  };
  return { numbers: read((column) => table.numbers(column)), labels: read((column) => table.text(column)) };
}

/** `named` are the columns that settings refer to. */
export async function open(source: Source, named: readonly string[] = []): Promise<Site> {
  if (source.kind === 'logs') return openLogs(source);
  const file = await sampleFileOf(source);
  const { table, crs, notes } = file;
  const { columns, values, unit, belowLimit, time, ...points } = file.samples;
  const system = systemOf(file);
  const covariates = await covariatesAt({ rasters: await rastersOf(source), crs: system }, points);
  const samples = { ...points, values, belowLimit, time, ...covariates };
  const titles = sampleTitles(table, file.samples);
  const hasClasses = Array.isArray(values);
  const secondary = source.secondary && !hasClasses ? await secondaryOf(source, source.secondary, file) : undefined;
  const warnings = [...file.warnings, ...table.warnings.filter((warning) => !file.warnings.includes(warning))];
  const [barriers, mask] = [await barriersOf(source, system, warnings), await maskOf(source, system, warnings)];
  if (mask) verticesOfMask(mask, samples, fileOf(source, 'mask')!.name);
  const { bounds, hull, outline } = shapeOf(samples);
  const timeline = time && timelineOf(time);
  const frame = JSON.stringify([columns.x, columns.y, columns.z, points.geographic]);
  return {
    samples,
    secondary,
    hasClasses,
    name: titles.value,
    axes: [columns.x, columns.y, columns.z].flatMap((column, axis) =>
      column
        ? [
            (points.geographic ? ['Longitude', 'Latitude'] : file.projected ? ['x', 'y'] : [])[axis] ??
              titles.axes[axis],
          ]
        : [],
    ),
    titles: titlesOf(file),
    bounds,
    hull,
    outline: mask ? undefined : outline,
    color: hasClasses
      ? { categories: categoriesOf([values])?.filter(Boolean) }
      : fixSpacing({ spacing: 'auto' }, [values]),
    crs,
    lines: table.lines,
    names: placeNamesOf(table),
    columns: Object.fromEntries(named.map((name) => [name, readColumn(table, name)])),
    mask,
    barriers,
    timeline: timeline && { ...timeline, times: roundsOf(timeline.times) },
    sampled: timeline,
    scopes: { frame, variable: frame + JSON.stringify([titles.value, hasClasses, columns.time]) },
    warnings,
    notes,
  };
}

/** Each column's name and text, in the row of a sample. */
export async function readRow(source: Source, line: number): Promise<string[][]> {
  const { table } = await sampleFileOf(source);
  const row = Array.from(table.lines).indexOf(line);
  return table.columns.map((column) => [column, table.text(column)[row]]);
}

/** A tab holds its results whole, several times over. The command streams them. */
const MAX_CELLS = 4_000_000;

/** The same cells as the command's. */
export async function grids(source: Source, site: Site, cell?: number): Promise<Grids> {
  const { logs, bounds, mask } = site;
  if (cell !== undefined && !(cell > 0)) throw invalid(`The size of a cell must be above zero, but is ${cell}.`);
  const samples = logs ? { x: bounds[0], y: bounds[1], z: bounds[2] } : site.samples;
  const vertices = mask && verticesOfMask(mask, samples, 'The mask');
  const plan = gridOver({ ...samples, z: undefined }, { cell: cell ? [cell] : undefined }, vertices);
  const layers = samples.z && gridOver(samples, {}, vertices);
  const whole = layers && cell ? gridOver(samples, { cell: [cell, cell, layers.step[2]] }, vertices) : (layers ?? plan);
  if (whole.count.reduce((cells, along) => cells * along) > MAX_CELLS) {
    const counts = `${whole.count.join(' × ')} cells are past the workbench's limit of ${MAX_CELLS.toLocaleString('en')}`;
    throw new AquifoldError('too-large', `${counts}. Use larger cells, or the command.`);
  }
  const lookup = { rasters: logs ? undefined : await rastersOf(source), crs: systemOf(site) };
  const cells = { ...whole, ...(mask && { mask }), ...(await covariatesAt(lookup, whole)) };
  return layers ? { whole: cells, plan: { ...plan, ...(mask && { mask }) }, ...lookup } : { whole: cells, plan: cells };
}
