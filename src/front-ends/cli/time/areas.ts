// Means, totals and areas above limits, at each time.
import { isGrid } from '../../../core/grid.js';
import type { AnyEstimator } from '../../../core/method.js';
import type { AreaStatistics, KrigingModel } from '../../../index.js';
import { coarsened } from '../../shared/grids.js';
import { labelOfTime } from '../../shared/times.js';
import { areaColumns, readAreas, tellOfAreas } from '../areas.js';
import { withWorkers } from '../workers.js';
import type { TimeFlags, TimePlan } from './plan.js';

/** A sum needs fewer cells than a map, and there is one for each time. */
const SUMMED_CELLS = 1500;

export interface AreasInTime {
  /** One for each time. */
  readonly statistics: readonly AreaStatistics[];
  readonly quantiles: readonly number[];
  /** A row for each time and area. */
  readonly table: Record<string, (number | string)[]>;
}

export const choseCells = ({ at, grid, cell }: TimeFlags): boolean => (at ?? grid ?? cell) !== undefined;

/** Areas are summed for --areas, and for the pictures of a series with --exceedance. */
export async function prepareAreasInTime(
  { flags, place, chosen: { kind, times } }: TimePlan,
  isDrawn: boolean,
): Promise<((model: AnyEstimator) => Promise<AreasInTime>) | undefined> {
  const isCharted = isDrawn && flags.exceedance && times.length > 1 && isGrid(place.targets) && !place.stencil;
  if (flags.areas === undefined && !isCharted) return undefined;
  const { dimensions, grid, ...asked } = await readAreas(flags, place);
  const quantiles = isDrawn && asked.quantiles.length < 2 ? [0.05, ...asked.quantiles, 0.95] : asked.quantiles;
  const isOurs = grid && !asked.polygons && !choseCells(flags);
  const options = { ...asked, quantiles, grid: isOurs ? coarsened(grid, SUMMED_CELLS) : grid };
  return async (model) => {
    const statistics: AreaStatistics[] = [];
    await withWorkers('Summing areas', flags, async (pool, onProgress) => {
      for (const time of times) {
        statistics.push(await pool.areaStatistics(model as KrigingModel, { ...options, time }));
        onProgress?.(statistics.length, times.length);
      }
    });
    tellOfAreas(statistics[0], dimensions);
    const tables = statistics.map((each) => areaColumns(each, options, dimensions));
    const time = statistics.flatMap(({ areas }, index) => areas.map(() => labelOfTime(kind, times[index])));
    const columns = Object.keys(tables[0]).map((name) => [
      name === 'time' ? 'properties.time' : name,
      tables.flatMap((table) => table[name]),
    ]);
    return { statistics, quantiles, table: { time, ...Object.fromEntries(columns) } };
  };
}
