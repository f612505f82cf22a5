// Samples known only to lie beyond a limit: non-detects, and values that pile up on a bound, as dry gauges do on zero.
import { updateCensored, type LeftOut } from '../../../bindings/fitting.js';
import { predictByKriging, type KrigingSetup } from '../../../bindings/kriging.js';
import { rowsWhere } from '../../core/columns.js';
import { sitesAsTargets } from '../../core/method.js';
import { rangeOf } from '../../core/plausibility.js';
import type { PreparedSamples, Samples } from '../../core/samples.js';
import type { ObservedSites } from '../variogram/observations.js';

/** With fewer different measurements than this, the spread beyond a bound cannot be told. */
export const LEAST_MEASURED = 3;
/** All stand-ins move at once, and would swing if each went the whole way. */
const STEP = 0.6;

/** Observations whose censored values are their limits. A side is −1 below the limit, 1 above it, and 0 if measured. */
export interface Censored extends ObservedSites {
  readonly sides: Int32Array;
}

export const withValues = <Data extends ObservedSites>(
  data: Data,
  values: Float64Array,
  errors = data.errors,
): Data => ({
  ...data,
  sites: { ...data.sites, values },
  errors,
});

/** Non-detects at their limits. A place that also has a measurement keeps the mean that `prepareSamples` gave it. */
export function findNonDetects(
  { belowLimit, values: given }: Samples,
  { sites, siteOfRow }: Omit<PreparedSamples, 'warnings'>,
): { values: Float64Array; sides: Int32Array } {
  const values = sites.values.slice();
  const sides = new Int32Array(values.length);
  if (belowLimit) {
    sides.fill(-1);
    siteOfRow.forEach((site, row) => site >= 0 && !belowLimit[row] && (sides[site] = 0));
    values.forEach((_, site) => sides[site] && (values[site] = Infinity));
    siteOfRow.forEach((site, row) => sides[site] && (values[site] = Math.min(values[site], given[row]!)));
  }
  return { values, sides };
}

function hasVariety(values: Float64Array): boolean {
  const seen = new Set<number>();
  return values.some((value) => seen.add(value).size >= LEAST_MEASURED);
}

/** Non-detects, and values that pile up on a bound. Null if too few are measured. */
export function findCensored(
  samples: Samples,
  prepared: Omit<PreparedSamples, 'warnings'>,
  [least, most]: readonly number[],
): { values: Float64Array; sides: Int32Array } | null {
  const { values, sides } = findNonDetects(samples, prepared);
  for (const [side, bound] of [
    [-1, least],
    [1, most],
  ]) {
    if (values.indexOf(bound) < values.lastIndexOf(bound))
      values.forEach((value, site) => value === bound && (sides[site] ||= side));
  }
  const measured = values.filter((_, site) => sides[site] === 0);
  const [lowestLimit] = rangeOf(values.filter((value, site) => sides[site] < 0 && value > least));
  // One detection above a limit is enough. With half the limit, it would be spread over the whole site.
  const isTold = rangeOf(measured)[1] > lowestLimit || hasVariety(measured);
  return isTold ? { values, sides } : null;
}

/** Each sample's distribution from all the others, without its own error of measurement. `rows` are those that are needed. */
export function leaveEachOut(setup: KrigingSetup & ObservedSites, rows?: Int32Array): LeftOut {
  const { count, read } = sitesAsTargets(setup.sites);
  // One system does a whole sweep of samples in little more than the time of one.
  const wanted = (setup.neighborhood && rows) ?? rowsWhere(count, () => true);
  const [means, variances] = [new Float64Array(count), new Float64Array(count)];
  for (let index = 0; index < wanted.length;) {
    const start = wanted[index];
    let end = start;
    while (wanted[index] === end) end = wanted[index++] + 1;
    const { points, covariates } = read(start, end);
    const { columns } = predictByKriging(setup, {
      points,
      covariates,
      firstLeftOut: start,
      variance: true,
      quantiles: [],
    });
    means.set(columns[0], start);
    variances.set(columns[1], start);
  }
  return { means, variances };
}

/**
 * The observations with a value and an error of measurement standing in for each censored sample, so that ordinary
 * kriging honors the limits. `start` holds earlier stand-ins, or else first guesses with no errors.
 */
export function standInForCensored(
  limits: Censored,
  start: ObservedSites,
  setupOf: (observations: ObservedSites) => KrigingSetup & ObservedSites,
  rounds: number,
): ObservedSites {
  const censored = rowsWhere(limits.sides.length, (site) => limits.sides[site] !== 0);
  let current = start;
  for (let round = 0; round < rounds; round++) {
    const errors = current.errors ?? new Float64Array(limits.sides.length);
    const before = { values: current.sites.values, errors };
    const after = updateCensored(
      limits.sites.values,
      limits.sides,
      leaveEachOut(setupOf(current), censored),
      before,
      STEP,
    );
    current = withValues(current, after.values, after.errors);
  }
  return current;
}
