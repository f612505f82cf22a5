// Where the water went: in all, and between one stop and the next.
import { Moment, type SolverStatus } from '../../../bindings/flow.js';
import type { Domain } from './domain.js';
import { SIDES, type FlowSeries, type MassBalance } from './types.js';

/** `moments` are those of the moisture gained since time 0. */
export function balanceOf({ cellVolume, count }: Domain, status: SolverStatus, moments: Float64Array): MassBalance {
  const volumes = status.sides.map((amount) => amount * cellVolume);
  const [inflow, outflow] = [0, 1].map((way) => SIDES.reduce((sum, _, side) => sum + volumes[2 * side + way], 0));
  const [injected, transpiration] = [status.injected * cellVolume, status.transpired * cellVolume];
  const storageChange = moments[Moment.Volume] * cellVolume;
  const error = storageChange - (inflow - outflow + injected - transpiration);
  // Where nothing moves, round-off must not count as a large share of it.
  const scale = Math.max(
    inflow + Math.max(injected, 0),
    outflow + transpiration - Math.min(injected, 0),
    (moments[Moment.Moved] / 2) * cellVolume,
    1e-5 * count * cellVolume,
  );
  const sides = Object.fromEntries(SIDES.map((name, side) => [name, volumes[2 * side] - volumes[2 * side + 1]]));
  return {
    inflow,
    outflow,
    sides: sides as MassBalance['sides'],
    injected,
    transpiration,
    storageChange,
    error,
    relativeError: Math.abs(error) / scale,
    rain: status.rain * cellVolume,
    evaporation: status.evaporated * cellVolume,
    ponded: status.ponded * cellVolume,
    runoff: status.runoff * cellVolume,
  };
}

const netInflow = ({ sides }: SolverStatus, side: number): number => sides[2 * side] - sides[2 * side + 1];

/** The running total behind each column of the series. */
const TOTALS: Record<Exclude<keyof FlowSeries, 'time'>, (status: SolverStatus) => number> = {
  rain: ({ rain }) => rain,
  runoff: ({ runoff }) => runoff,
  evaporation: ({ evaporated }) => evaporated,
  transpiration: ({ transpired }) => transpired,
  infiltration: (status) => netInflow(status, SIDES.indexOf('top')),
  recharge: (status) => 0 - netInflow(status, SIDES.indexOf('bottom')),
  storageChange: (status) =>
    SIDES.reduce((sum, _, side) => sum + netInflow(status, side), status.injected - status.transpired),
};

export interface SeriesRecorder {
  record(time: number, status: SolverStatus): void;
  series(): FlowSeries;
}

export function seriesRecorder({ grid }: Domain): SeriesRecorder {
  const depthOfCell = grid.step[2] / (grid.count[0] * grid.count[1]);
  const times: number[] = [];
  const columns = Object.entries(TOTALS).map(([name, totalOf]) => ({ name, totalOf, totals: [0] }));
  return {
    record(time, status) {
      times.push(time);
      for (const { totalOf, totals } of columns) totals.push(totalOf(status) * depthOfCell);
    },
    series() {
      const time = Float64Array.from(times);
      const depths = columns.map(({ name, totals }) => [name, time.map((_, i) => totals[i + 1] - totals[i])]);
      return { time, ...Object.fromEntries(depths) };
    },
  };
}
