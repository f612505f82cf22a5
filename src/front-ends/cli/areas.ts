// --areas: a table of means, totals and areas above limits, in place of a map.
import { isGrid } from '../../core/grid.js';
import type { AnyEstimator } from '../../core/method.js';
import {
  AquifoldError,
  type AreaStatistics,
  type KrigingModel,
  type UncertainQuantity,
  type AreaOptions,
} from '../../index.js';
import { WGS84 } from '../../io/crs.js';
import { formatCsv, readShapes, type OutputFile, type Shapes } from '../../io/index.js';
import { utf8 } from '../../io/results.js';
import { cellText } from '../../io/table.js';
import type { OutputFlags, TargetFlags } from './file-flags.js';
import { print } from './files.js';
import { note, printWarnings } from './messages.js';
import { forOtherFiles, openWith } from './open.js';
import { checkFormatFlags, checkOutputName, writeAndTell } from './output.js';
import type { PredictionFlags } from './prediction.js';
import type { TargetFile } from './targets.js';
import { withWorkers } from './workers.js';

type AreaFlags = PredictionFlags & TargetFlags & OutputFlags;

const INTERVAL = [0.05, 0.95];

/** Unless something else says where the grid lies, it covers the polygons. */
export function coveringAreas<Flags extends AreaFlags>(flags: Flags): Flags {
  const placed = (flags.at ?? flags.extent ?? flags.mask) !== undefined;
  return typeof flags.areas === 'string' && !placed ? { ...flags, mask: flags.areas } : flags;
}

/** A row for each area: the polygon's attributes, its size, and each result with its quantiles. */
export function areaColumns(
  { areas, unit }: AreaStatistics,
  { quantiles = INTERVAL, exceedance = [] }: Pick<PredictionFlags, 'quantiles' | 'exceedance'>,
  dimensions: number,
): Record<string, (number | string)[]> {
  const size = `${['length', 'area', 'volume'][dimensions - 1]}${unit ? '_km2' : ''}`;
  const results: Record<string, number[]> = { [size]: areas.map((area) => area.size) };
  const add = (name: string, of: (area: (typeof areas)[number]) => UncertainQuantity): void => {
    results[name] = areas.map((area) => of(area).estimate);
    quantiles.forEach(
      (share, index) => (results[`${name}_q${share}`] = areas.map((area) => of(area).quantiles[index])),
    );
  };
  add('mean', (area) => area.mean);
  add('total', (area) => area.total);
  exceedance.forEach((limit, index) => add(`${size}_above_${limit}`, (area) => area.above[index]));
  const attributes = [...new Set(areas.flatMap(({ properties }) => Object.keys(properties)))].map((name) => [
    Object.hasOwn(results, name) ? `properties.${name}` : name,
    areas.map(({ properties }) => (Object.hasOwn(properties, name) ? cellText(properties[name]) : '')),
  ]);
  const numbers = attributes.length === 0 && areas.length > 1 && { feature: areas.map((_, index) => index + 1) };
  return { ...numbers, ...Object.fromEntries(attributes), ...results };
}

/** Reads the polygons, and says on which cells they are summed. */
export async function readAreas(
  flags: AreaFlags,
  { targets, stencil, crs, geographic }: TargetFile,
): Promise<
  Pick<AreaOptions, 'polygons' | 'grid' | 'exceedance'> & { quantiles: readonly number[]; dimensions: number }
> {
  if (!isGrid(targets))
    throw new AquifoldError(
      'invalid-option',
      '--areas needs cells, and the points of --at have no area. Give --at a raster, or leave it out.',
    );
  if (stencil && !targets.covariates && !targets.mask)
    throw new AquifoldError(
      'invalid-option',
      'The raster of --at has blank cells. Give it to --mask too, to leave them out of --areas.',
    );
  const read = (bytes: Uint8Array, options: object): Promise<Shapes> =>
    readShapes(bytes, { ...options, crs: crs ?? (geographic ? WGS84 : undefined) });
  const polygons =
    typeof flags.areas !== 'string' ? undefined : await openWith(read, flags.areas, forOtherFiles(flags));
  const dimensions = targets.count.length;
  // A lattice in each polygon is finer than one grid over all, but has no layers or covariates.
  const { first: _first, step: _step, count: _count, mask: _mask, ...more } = targets;
  const chosen = flags.at ?? flags.extent ?? flags.mask ?? flags.grid ?? flags.cell;
  const grid =
    !polygons || chosen !== undefined || dimensions !== 2 || Object.keys(more).length > 0 ? targets : undefined;
  const { quantiles = INTERVAL, exceedance } = flags;
  return { polygons, grid, quantiles, exceedance, dimensions };
}

export function tellOfAreas({ warnings, unit }: AreaStatistics, dimensions: number): void {
  for (const { message, rows, code } of warnings)
    printWarnings([{ code, message: `${message} The first is in row ${rows[0] + 1} of the table.`, rows: [] }]);
  const own = `the coordinates' unit${['', ', squared', ', cubed'][dimensions - 1]}`;
  note(`Sizes are in ${unit ?? own}, and a total is the mean times the size.`);
}

/** Reads the polygons and checks the flags before the fit. With --areas, it returns what writes the table. */
export async function prepareAreas(
  flags: AreaFlags,
  place: TargetFile,
): Promise<((model: AnyEstimator, otherFiles?: readonly OutputFile[]) => Promise<void>) | undefined> {
  if (flags.areas === undefined) return undefined;
  const { dimensions, ...options } = await readAreas(flags, place);
  const names = (flags.output ?? []).filter((name) => name !== '-');
  for (const name of names) await checkOutputName(name, ['.csv']);
  checkFormatFlags(flags);

  return async (model, otherFiles = []) => {
    const statistics = await withWorkers('Summing areas', flags, (pool, onProgress) =>
      pool.areaStatistics(model as KrigingModel, { ...options, onProgress }),
    );
    tellOfAreas(statistics, dimensions);
    const text = formatCsv(areaColumns(statistics, flags, dimensions));
    await writeAndTell([...otherFiles, ...names.map((name) => ({ name, chunks: [utf8(text)] }))]);
    if (!flags.output || flags.output.includes('-')) await print(text);
  };
}
