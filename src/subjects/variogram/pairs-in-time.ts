// The sample variogram of samples that have time.
import { permutation } from '../../../bindings/math.js';
import type { Cartesian } from '../../../bindings/space.js';
import { addTimePairSums, countTimePairs, type TimePairing } from '../../../bindings/spacetime.js';
import { finishPairSums } from '../../../bindings/variogram.js';
import { checkNumber } from '../../core/checks.js';
import { pick, rowsWhere } from '../../core/columns.js';
import { withCommas } from '../../core/errors.js';
import { progressReporter, type ProgressOptions } from '../../core/progress.js';
import { warning, type Warning } from '../../core/warnings.js';
import { networkOf } from './network.js';

/** These take a second or two, and leave no noise to speak of. */
const MAX_PAIRS = 5e8;
const PAIRS_PER_TILE = 2e7;

export interface TimeBinOptions {
  /** Lags in time are rounded to multiples of this. Default: the median time between a station's readings. */
  timeStep?: number;
  /** The longest lag in time, in steps. Default 15. */
  timeBins?: number;
}

export const TIME_BIN_KEYS = ['timeStep', 'timeBins'] as const;

/** The median time between a station's readings, if any place is sampled twice. */
export function usualTimeStep(points: Cartesian): number {
  const times = points.z;
  const { stations, step } = networkOf(points);
  const order = stations.map((_, row) => row).sort((a, b) => stations[a] - stations[b] || times[a] - times[b]);
  const gaps = times
    .map((_, i) => (stations[order[i]] === stations[order[i - 1]] ? times[order[i]] - times[order[i - 1]] : 0))
    .filter((gap) => gap > 0)
    .sort();
  return gaps[gaps.length >> 1] ?? (step / 10 || 1);
}

export function binPairsInTime(
  inSpace: Omit<TimePairing, keyof TimeBinOptions>,
  options: TimeBinOptions & ProgressOptions,
): Record<'lag' | 'timeLag' | 'gamma' | 'pairs', Float64Array> & { warnings: Warning[] } {
  const { points, values, bins, robust } = inSpace;
  const timeStep = checkNumber('timeStep', options.timeStep ?? usualTimeStep(points), { min: 1e-30, max: 1e30 });
  const timeBins = checkNumber('timeBins', options.timeBins ?? 15, { whole: true, min: 0, max: 1000 });
  const pairing = { ...inSpace, timeStep, timeBins };
  const perReading = countTimePairs(pairing) / values.length;
  const count = Math.min(values.length, Math.ceil(MAX_PAIRS / perReading));
  const ranks = permutation(values.length, 1).subarray(0, count).sort();
  const report = progressReporter(options, count);
  const cells = (bins + 1) * (timeBins + 1);
  let totals: Float64Array = new Float64Array(3 * cells);
  for (
    let from = 0, size = 16;
    from < count;
    from += size, size = Math.min(2 * size, Math.ceil(PAIRS_PER_TILE / perReading))
  ) {
    totals = addTimePairSums(pairing, ranks.subarray(from, from + size), totals);
    report(Math.min(from + size, count));
  }
  const columns = finishPairSums({ bins: cells, robust }, totals);
  const filled = rowsWhere(cells, (cell) => columns[2][cell] > 0);
  const [lag, gamma, pairs] = columns.map((column) => pick(column, filled));
  const timeLag = Float64Array.from(filled, (cell) => timeStep * Math.floor(cell / (bins + 1)));
  const message = `The sample variogram pairs a random ${withCommas(count)} of the ${withCommas(values.length)} samples with the others.`;
  return { lag, timeLag, gamma, pairs, warnings: count < values.length ? [warning('subsampled', message)] : [] };
}
