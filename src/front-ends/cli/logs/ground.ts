// --ground with a raster.
import { extent } from 'd3-array';
import { AquifoldError, type Grid, type StratigraphyOptions } from '../../../index.js';
import { rasterValuesAt, readRaster, type DrillLogs } from '../../../io/index.js';
import { metersIn } from '../../../io/logs/columns.js';
import { note } from '../messages.js';
import { forOtherFiles, openWith } from '../open.js';
import type { LogFlags } from './flags.js';

/** Cells along a side of the part that the model keeps, at most. */
const MOST_CELLS = 1500;

export const isGroundRaster = (ground: LogFlags['ground']): ground is string =>
  /\.(tiff?|asc|grd|nc)$/i.test(ground || '');

/** The raster around the holes, with as much again on each side, in their coordinate system and unit. */
export async function openGround(flags: LogFlags, logs: DrillLogs): Promise<StratigraphyOptions['ground']> {
  if (!isGroundRaster(flags.ground)) return undefined;
  const raster = await openWith(readRaster, flags.ground, forOtherFiles(flags));
  const ranges = (['x', 'y'] as const).map((axis) => extent(logs.holes, (hole) => hole[axis]) as number[]);
  const size = Math.max(...ranges.map(([least, most]) => most - least)) || 100;
  const aligned = !raster.geographic && !(raster.crs && logs.crs && raster.crs !== logs.crs);
  const axes = ranges.map(([least, most], axis) => {
    const [origin, own] = aligned ? [raster.grid.first[axis], raster.grid.step[axis]] : [least, size / 300];
    const step = own * Math.ceil((3 * size) / own / MOST_CELLS);
    const [start, end] = [Math.floor((least - size - origin) / step), Math.ceil((most + size - origin) / step)];
    return [origin + start * step, step, end - start + 1];
  });
  const [first, step, count] = [0, 1, 2].map((part) => axes.map((axis) => axis[part]));
  const grid: Grid = { first, step, count };
  const levels = await rasterValuesAt(raster, grid, { crs: logs.crs });
  if (levels.every(Number.isNaN))
    throw new AquifoldError(
      'invalid-data',
      `${raster.name} has no value near the holes. Is it in another coordinate system? --crs names theirs.`,
    );
  const unit = flags.groundUnit ?? logs.unit;
  note(`${raster.name}: the ground, in ${unit}${flags.groundUnit ? '' : ' unless --ground-unit says otherwise'}`);
  return { grid, values: levels.map((level) => level * (metersIn(unit) / metersIn(logs.unit))) };
}
