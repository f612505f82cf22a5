// How far each reading of a network is from what the others say of it.
import { squareErrors, type LeftOut } from '../../../bindings/fitting.js';
import { permutation, summarize } from '../../../bindings/math.js';
import { averageByGroup } from '../../../bindings/space.js';
import { pick } from '../../core/columns.js';
import { networkOf } from '../variogram/network.js';
import type { Censored } from './censoring.js';
import { pickCensored } from './choose-power.js';
import type { Automatic } from './state.js';

/** Of more readings, a random so many are left out, and the rest get their station's mean. */
const MOST_LEFT_OUT = 10_000;

export function errorsInTime(
  limits: Censored,
  leaveOut: (rows: Int32Array) => LeftOut,
): Pick<Automatic, 'squaredErrors' | 'scaledUpTo'> {
  const { points, values } = limits.sites;
  const rows = permutation(values.length, 1).slice(0, MOST_LEFT_OUT).sort();
  const { sites, sides, errors } = pickCensored(limits, rows);
  const leftOut = leaveOut(rows);
  const [means, variances] = [pick(leftOut.means, rows), pick(leftOut.variances, rows)];
  const scored = squareErrors(sites.values, sides, errors, { means, variances });
  const { stations } = networkOf(points);
  const ofStation = averageByGroup(
    scored,
    rows.map((row) => stations[row]),
    values.length,
  );
  const { mean } = summarize(scored);
  const squaredErrors = values.map((_, row) => ofStation[stations[row]] || mean);
  rows.forEach((row, index) => (squaredErrors[row] = scored[index]));
  return { squaredErrors, scaledUpTo: variances.sort()[rows.length >> 1] || 0 };
}
