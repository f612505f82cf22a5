// Whether the mean of a skewed value would mislead as its estimate.
import { sitesAsTargets } from '../../core/method.js';
import { PROBES, probesWithin, spreadOverProbes } from '../../core/probes.js';
import type { Sites } from '../../core/samples.js';
import { spanOf } from '../automatic/powers.js';
import { predictAt, type Predictor } from './predict.js';

/** The tail rules the mean where that is this many times the median, and it matters on this share of the map. */
const MEAN_OVER_MEDIAN = 3;
const SHARE_OF_MAP = 0.1;

/** `sites` hold the values in their own units, which cannot be below `least`. Without non-detects, only a wide span counts. */
export function tailRulesMean(predictor: Predictor, sites: Sites, least: number, hasNonDetects: boolean): boolean {
  const { low, isWide } = spanOf(sites.values, least);
  if (!isWide && !hasNonDetects) return false;
  const [x, y, z] = probesWithin([sites.points.x, sites.points.y, sites.points.z]);
  const covariates = sites.covariates.map((column) => Float64Array.from(spreadOverProbes(column)));
  const { estimate, quantiles } = predictAt(
    predictor,
    sitesAsTargets({ ...sites, points: { x, y, z }, covariates }),
    { quantiles: [0.5] },
    false,
  );
  const ruled = estimate.filter(
    (mean, probe) => mean - least > MEAN_OVER_MEDIAN * (quantiles![0][probe] - least + low),
  );
  return ruled.length > SHARE_OF_MAP * PROBES;
}
