// Where to estimate, from --at, --grid, --cell, --extent and --mask.
import { existsSync } from 'node:fs';
import { hasText } from '../../core/classes.js';
import { counted, describe, withCommas } from '../../core/errors.js';
import { countCells } from '../../core/grid.js';
import { warning } from '../../core/warnings.js';
import { AquifoldError, gridAround, type Grid, type Points, type Targets } from '../../index.js';
import { isGeometry, readAxes, sharedColumns } from '../../io/axes.js';
import { agreeAt, crsName, epsgCode, givenCrs, WGS84 } from '../../io/crs.js';
import { matchColumn } from '../../io/find-columns.js';
import { readMask, readTableOrRaster, type Raster, type Table } from '../../io/index.js';
import { inDegreesLike, intoFrame } from '../../io/places.js';
import type { Polygons } from '../../io/read-mask.js';
import { axisNames } from '../../io/results.js';
import type { ChosenColumns } from '../../io/samples.js';
import { areFarApart, boundsOf } from '../shared/bounds.js';
import { gridOver, verticesOfMask } from '../shared/grids.js';
import { covariatesAt, type CovariateRasters } from './covariates.js';
import type { TargetFlags } from './file-flags.js';
import { conversionRemark, reportColumns } from './input.js';
import { note, printWarnings } from './messages.js';
import { forOtherFiles, openWith } from './open.js';

/** What the targets must match. */
export interface Origin {
  /** Their axes, and the names of their covariates, are those that the targets need. */
  readonly samples: Points & {
    readonly values?: ArrayLike<unknown>;
    readonly geographic?: boolean;
    readonly columns?: Partial<ChosenColumns>;
  };
  readonly crs?: string;
  readonly rasters?: CovariateRasters;
  readonly projected?: boolean;
  /** Whether the file of targets is the command's main one, so that every flag about files and columns is for it. */
  readonly isMain?: boolean;
}

/** With bands, and without `table`, these are results to write. */
export interface TargetFile {
  readonly targets: Targets;
  /** Where the targets are the rows of a file. */
  readonly table?: Table;
  readonly stencil?: Float64Array;
  readonly geographic: boolean;
  readonly crs?: string;
}

const invalid = (message: string): AquifoldError => new AquifoldError('invalid-option', message);

function checkAxes(flag: string, numbers: readonly number[] | undefined, allowed: number[], dimensions: number): void {
  if (!numbers || allowed.includes(numbers.length)) return;
  const asked = (numbers.length * dimensions) / allowed[0];
  const hint =
    (dimensions === 3 && asked === 2 && ' --no-z makes them 2-D.') ||
    (dimensions === 2 && asked === 3 && ' --z makes them 3-D.') ||
    '';
  throw invalid(
    `The samples are ${dimensions}-D, so ${flag} takes ${counted(allowed[0], 'number')}, not ${numbers.length}.${hint}`,
  );
}

/** Cells start at the lower corner. If their size does not divide the extent, the last ones reach past it. */
function gridWithin(extent: readonly number[], { grid, cell }: TargetFlags, geographic?: boolean): Grid {
  const lows = extent.slice(0, extent.length / 2);
  const sides = lows.map((low, axis) => extent[lows.length + axis] - low);
  if (sides.some((side) => side <= 0))
    throw invalid(
      `--extent gives all the lower edges, then the upper ones, as in 0,0,500,300. It is ${extent.join(',')}.${geographic ? ' Across 180°, count on: 178 to 182.' : ''}`,
    );
  const [x, y, z] = sides.map((side) => [0, side]);
  const step = grid
    ? sides.map((side, axis) => side / grid[axis])
    : gridAround({ x, y, z }, { step: cell?.length === 1 ? cell[0] : cell }).step;
  const count = grid ?? sides.map((side, axis) => Math.max(1, Math.ceil(side / step[axis] - 1e-9)));
  return { first: lows.map((low, axis) => low + step[axis] / 2), step, count };
}

function makeGrid(flags: TargetFlags, { samples }: Origin, vertices?: Points): Grid {
  const axes = axisNames(samples);
  const { grid, cell, extent } = flags;
  checkAxes('--grid', grid, [axes.length], axes.length);
  checkAxes('--cell', cell, [axes.length, 1], axes.length);
  checkAxes('--extent', extent, [2 * axes.length], axes.length);
  if (cell?.some((size) => size <= 0)) throw invalid(`--cell must be above zero, but is ${cell.join('x')}.`);
  if (extent) return gridWithin(extent, flags, samples.geographic);
  return gridOver(samples, flags, vertices, note);
}

function mismatch(
  name: string,
  what: string,
  samples: string,
  advice = 'Give targets that match them.',
): AquifoldError {
  return invalid(`${name} is ${what}, but the samples are ${samples}. ${advice}`);
}

function checkKind(file: { name: string; crs?: string; geographic?: boolean }, { samples }: Origin): void {
  const kind = (geographic?: boolean): string => (geographic ? 'in longitude and latitude' : 'planar');
  if (file.geographic !== undefined && file.geographic !== Boolean(samples.geographic))
    throw mismatch(
      file.name,
      kind(file.geographic),
      kind(samples.geographic),
      `With --crs ${(!file.geographic && file.crs && (epsgCode(file.crs) ? file.crs : "and that system's WKT")) || 'and a projected system'}, points in longitude and latitude are projected to it.`,
    );
}

/** A raster's cells cannot be converted, so the samples must be in its system, to within a small part of a cell. */
async function checkSystem(raster: Raster, origin: Origin): Promise<void> {
  checkKind(raster, origin);
  const { name, crs, grid } = raster;
  // Degrees on datums that are a few meters apart are as good as the same.
  const tolerance = raster.geographic ? Math.max(1e-4, grid.step[1] / 2) : grid.step[1] / 100;
  if (!crs || !origin.crs || (await agreeAt(crs, origin.crs, grid.first.slice(0, 2), tolerance))) return;
  throw mismatch(
    name,
    `in ${crsName(crs)}`,
    `in ${crsName(origin.crs)}`,
    'Convert it, with gdalwarp for example, or give it to --mask.',
  );
}

function lacking(name: string): AquifoldError {
  return invalid(
    `The targets need the covariate ${describe(name)} too. Give --at a file that has it, or a raster with --covariate ${name}=FILE.`,
  );
}

async function atRaster(
  raster: Raster,
  origin: Origin,
  needed: readonly string[],
): Promise<Omit<TargetFile, 'geographic'>> {
  const { name, grid, bands } = raster;
  const dimensions = axisNames(origin.samples).length;
  if (grid.count.length !== dimensions) throw mismatch(name, `${grid.count.length}-D`, `${dimensions}-D`);
  await checkSystem(raster, origin);
  const covariates = needed.map((covariate) => {
    const found = matchColumn({ name, columns: bands.map((band) => band.name) }, covariate);
    const band = bands.length === 1 && needed.length === 1 ? bands[0] : bands.find((each) => each.name === found);
    if (!band) throw lacking(covariate);
    note(`${name}: ${covariate} = band ${describe(band.name)}`);
    return [covariate, band.values];
  });
  const stencil = bands[0].values;
  const blank = stencil.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  if (blank > 0) note(`${name}: no data in ${counted(blank, 'cell')}, which will have none in the results.`);
  const targets = { ...grid, ...(needed.length > 0 && { covariates: Object.fromEntries(covariates) }) };
  return { targets, crs: raster.crs, ...(blank > 0 && { stencil }) };
}

async function atTable(
  table: Table,
  origin: Origin,
  needed: readonly string[],
): Promise<Omit<TargetFile, 'geographic'>> {
  const { samples, isMain } = origin;
  const names = samples.columns ?? {};
  // The samples' own columns, where the targets have them too.
  const shares = isMain || (table.hasHeader && table.columns.includes(names.x!));
  const shared = isMain ? names : shares ? sharedColumns(table, names) : {};
  // A depth that was turned over is turned over here too, whatever the other columns are called.
  const z = shared.z ?? (names.z?.startsWith('-') ? sharedColumns(table, names).z : undefined);
  const covariates = needed.map((name) => {
    const column = matchColumn(table, name);
    if (column === undefined) throw lacking(name);
    return [name, hasText(name, samples.covariates![name]) ? table.text(column) : table.numbers(column)];
  });
  const given = { x: shared.x, y: samples.y ? shared.y : false, z: samples.z ? z : false } as const;
  const read = readAxes(table, { ...given, geographic: inDegreesLike(table, samples) }, 0);
  // Under --no-geographic, the samples' own columns are planar here too.
  const agreed = read.columns.x === names.x && !table.geographic && !origin.projected && !(isMain && origin.crs);
  const frame = { ...origin, geographic: samples.geographic ?? false };
  const { columns, geographic, from, ...points } = await intoFrame(
    table,
    agreed && !frame.geographic ? { ...read, geographic: false } : read,
    frame,
  );
  reportColumns(table, columns, conversionRemark(from, origin.crs ?? WGS84, read.geographic && !geographic));
  if (samples.z && !points.z) throw mismatch(table.name, `2-D, with no column ${names.z ?? 'z'}`, '3-D');
  checkKind({ name: table.name, geographic }, origin);
  const crs =
    !from && !geographic && table.geographic === false && isGeometry(table, columns.x) ? table.crs : undefined;
  return {
    targets: { ...points, ...(needed.length > 0 && { covariates: Object.fromEntries(covariates) }) },
    table,
    crs,
  };
}

export async function openMask(flags: TargetFlags, { samples }: Origin, crs?: string): Promise<[Polygons, Points]> {
  if (!samples.y) throw invalid('--mask needs x and y, but the samples are 1-D.');
  const mask = await openWith(
    (bytes, options) => readMask(bytes, { ...options, crs }),
    flags.mask!,
    forOtherFiles(flags),
  );
  return [mask, verticesOfMask(mask, samples, flags.mask!)];
}

function warnOfMisplaced(targets: Targets, samples: Origin['samples'], { cell }: TargetFlags): void {
  if (samples.x.length < 2) return;
  const [[[west, east], ...others], sampled] = [boundsOf(targets), boundsOf(samples)];
  const turns = samples.geographic ? [-360, 0, 360] : [0];
  if (turns.every((turn) => areFarApart([[west + turn, east + turn], ...others], sampled))) {
    const question = samples.geographic
      ? 'Is the longitude first?'
      : 'Are x and y swapped, or in another system or unit?';
    printWarnings([warning('far-targets', `The targets lie far from the samples. ${question}`)]);
  }
  if (samples.geographic && cell && sampled.every(([least, most]) => most - least < cell[0])) {
    const message =
      'One cell is larger than the sampled area, because --cell is in degrees, as the samples are. For meters, add --crs with a projected system.';
    printWarnings([warning('grid-unit', message)]);
  }
}

export async function readTargets(flags: TargetFlags, given: Origin): Promise<TargetFile> {
  const origin = { ...given, crs: given.crs && (await givenCrs(given.crs)) };
  const { samples, rasters = new Map() } = origin;
  const geographic = samples.geographic ?? false;
  const needed = Object.keys(samples.covariates ?? {}).filter((name) => !rasters.has(name));
  let place: Omit<TargetFile, 'geographic'> | undefined;
  const typed = flags.at?.split(',').map((part) => Number(part || NaN));
  if (typed?.every(Number.isFinite) && !existsSync(flags.at!)) {
    checkAxes('--at', typed, [axisNames(samples).length], axisNames(samples).length);
    if (needed.length > 0) throw lacking(needed[0]);
    const [x, y, z] = typed.map((coordinate) => [coordinate]);
    place = { targets: { x, y, z } };
  } else if (flags.at !== undefined) {
    const file = await openWith(readTableOrRaster, flags.at, origin.isMain ? flags : forOtherFiles(flags));
    place = 'grid' in file ? await atRaster(file, origin, needed) : await atTable(file, origin, needed);
  } else if (needed.length > 0) {
    throw lacking(needed[0]);
  }
  const crs = origin.crs ?? place?.crs;
  const system = crs ?? (geographic ? WGS84 : undefined);
  const [mask, vertices]: [Targets['mask'], Points?] =
    flags.mask === undefined || flags.mask === 'hull' ? [flags.mask] : await openMask(flags, origin, system);
  let targets = place?.targets ?? makeGrid(flags, origin, vertices);
  if ('count' in targets) {
    countCells(targets);
    const size = targets.step.map((step) => Number(step.toPrecision(6))).join(' × ');
    note(`Grid: ${targets.count.map(withCommas).join(' × ')} cells of ${size}${geographic ? ' degrees' : ''}`);
  }
  warnOfMisplaced(targets, samples, flags);
  if (rasters.size > 0)
    targets = {
      ...targets,
      covariates: { ...targets.covariates, ...(await covariatesAt([...rasters], targets, system)) },
    };
  return { ...place, targets: mask ? { ...targets, mask } : targets, geographic, crs };
}
