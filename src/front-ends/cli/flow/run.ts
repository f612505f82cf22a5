// A flow run, as its tables and its pictures both see it.
import { cellCenters } from '../../../core/grid.js';
import type { FlowOutput, FlowResult } from '../../../index.js';
import { DAY, formatDate } from '../../../io/dates.js';
import { TIME_UNITS, type Units } from '../../../subjects/soil/units.js';

/** What is followed from one output to the next, with the power of length that is its unit. */
export const MEASURES: Record<string, { title: string; power: number; valueOf(output: FlowOutput): number }> = {
  volume: { title: 'Water gained', power: 3, valueOf: ({ moments }) => moments.volume },
  x: { title: 'Center x', power: 1, valueOf: ({ moments }) => moments.center.x },
  y: { title: 'Center y', power: 1, valueOf: ({ moments }) => moments.center.y },
  z: { title: 'Center z', power: 1, valueOf: ({ moments }) => moments.center.z },
  xx: { title: 'Spread xx', power: 2, valueOf: ({ moments }) => moments.spread.xx },
  yy: { title: 'Spread yy', power: 2, valueOf: ({ moments }) => moments.spread.yy },
  zz: { title: 'Spread zz', power: 2, valueOf: ({ moments }) => moments.spread.zz },
  drained: { title: 'Out through the bottom', power: 3, valueOf: ({ balance }) => 0 - balance.sides.bottom },
};

export const BAND_SHARES = [0.1, 0.5, 0.9];
/** For each of the measures, its quantiles among simulated sites at each output. */
export type Bands = { realizations: number } & Record<string, Record<'low' | 'median' | 'high', number[]>>;

/** What the command writes and draws. */
export interface FlowRun extends FlowResult {
  readonly units?: Units;
  readonly bands?: Bands;
}

/** The centers of cells `start` to `end`, one array for each axis. */
export function centersOf(
  { grid, layers }: Pick<FlowResult, 'grid' | 'layers'>,
  start: number,
  end: number,
): Float64Array[] {
  const [x, y, z] = cellCenters(grid, start, end);
  return [x, y, layers ? z.map((_, i) => layers.z[Math.floor((start + i) / (grid.count[0] * grid.count[1]))]) : z];
}

export const dateOf = ({ start, units }: FlowRun, time: number): string =>
  formatDate(Date.parse(start!) + Math.round(time * TIME_UNITS[units?.time ?? 'd'] * DAY));
