// Whether the mean of a skewed value would mislead as its estimate.
import { permutation, summarize } from '../../../bindings/math.js';
import { pick } from '../../core/columns.js';
import { sitesAsTargets } from '../../core/method.js';
import type { Sites } from '../../core/samples.js';
import { spanOf } from '../automatic/powers.js';
import { predictAt, type Predictor } from './predict.js';

const PROBES = 128;
/** The tail rules the mean where that is this many times the median, and it matters on this share of the map. */
const MEAN_OVER_MEDIAN = 3;
const SHARE_OF_MAP = 0.1;

/** Places spread through the samples' bounding box as a Latin hypercube, each with some sample's covariates. */
function probesAmong(sites: Sites): Sites {
  const [x, y, z] = [sites.points.x, sites.points.y, sites.points.z].map((axis, stream) => {
    const { minimum, maximum } = summarize(axis);
    return Float64Array.from(
      permutation(PROBES, 1, stream),
      (rank) => minimum + ((rank + 0.5) / PROBES) * (maximum - minimum),
    );
  });
  const rows = x.map((_, probe) => Math.floor((probe * sites.values.length) / PROBES));
  return { ...sites, points: { x, y, z }, covariates: sites.covariates.map((column) => pick(column, rows)) };
}

/** `sites` hold the values in their own units, which cannot be below `least`. */
export function tailRulesMean(predictor: Predictor, sites: Sites, least: number): boolean {
  const { low, isWide } = spanOf(sites.values, least);
  if (!isWide) return false;
  const { estimate, quantiles } = predictAt(predictor, sitesAsTargets(probesAmong(sites)), { quantiles: [0.5] }, false);
  const ruled = estimate.filter(
    (mean, probe) => mean - least > MEAN_OVER_MEDIAN * (quantiles![0][probe] - least + low),
  );
  return ruled.length > SHARE_OF_MAP * PROBES;
}
