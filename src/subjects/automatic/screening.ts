// Rows that look mistyped. They are named, and none is dropped.
import { Finding, screenValues } from '../../../bindings/fitting.js';
import { summarize } from '../../../bindings/math.js';
import { driftResiduals } from '../../../bindings/observations.js';
import { withBarriers, type BarrierOptions } from '../../core/barriers.js';
import { rowsWhere } from '../../core/columns.js';
import { counted, rounded } from '../../core/errors.js';
import { prepareSamples, type PreparedSamples, type Samples } from '../../core/samples.js';
import { strayRows } from '../../core/stray-places.js';
import { warning, type Warning } from '../../core/warnings.js';
import { networkOf } from '../variogram/network.js';

/** With fewer samples, nothing is usual. */
const SCREEN_FROM = 10;
/** Among more, neighbors are so near that a slope hides little. */
const LEVEL_UP_TO = 1000;

export interface Screened {
  readonly warnings: Warning[];
  /** 1 for each site that should have no say in a fit. */
  readonly suspect: Uint8Array;
  /** The sites with incredible values. */
  readonly spikes: Int32Array;
}

export function screenSites(samples: Samples, { sites, siteOfRow }: Omit<PreparedSamples, 'warnings'>): Screened {
  const count = sites.values.length;
  const suspect = new Uint8Array(count);
  const warnings: Warning[] = [];
  const rowsAt = (test: (site: number) => boolean): Int32Array =>
    rowsWhere(siteOfRow.length, (row) => siteOfRow[row] >= 0 && test(siteOfRow[row]));

  const strays = strayRows(samples).filter((row) => siteOfRow[row] >= 0);
  for (const row of strays) suspect[siteOfRow[row]] = 1;
  if (strays.length > 0) {
    const message = `Far from all the others: ${counted(strays.length, 'sample')}. Check for a missing coordinate, swapped axes or another coordinate system.`;
    warnings.push(warning('stray-places', message, strays));
  }
  if (count < SCREEN_FROM) return { warnings, suspect, spikes: new Int32Array() };

  // With time shrunk, the neighbors of a reading are those before and after it at its own station.
  const { points } = sites;
  const shrinking = sites.frame.time && 1e-3 / networkOf(points).verticalRatio;
  const near = shrinking ? { ...points, z: points.z.map((time) => shrinking * time) } : points;
  const { findings, partners } = screenValues(near, sites.values);
  // On a sloping water table, neighbors differ by more than a wrong digit does. So the slope is taken off as well.
  const level =
    count <= LEVEL_UP_TO &&
    !shrinking &&
    driftResiduals({ sites: { ...sites, covariates: [] }, transform: 'none', errors: null, mean: null, degree: 1 });
  if (level && 2 * summarize(level).variance < summarize(sites.values).variance)
    screenValues(points, level).findings.forEach(
      (found, site) => found === Finding.Incredible && (findings[site] = found),
    );
  const paired = new Uint8Array(count);
  findings.forEach((finding, site) => {
    if (finding === Finding.Incredible || finding === Finding.Relisted) suspect[site] = 1;
    if (finding === Finding.Close || finding === Finding.Relisted) paired[site] = paired[partners[site]] = 1;
  });
  const spikes = rowsWhere(count, (site) => findings[site] === Finding.Incredible);
  const incredible = rowsAt((site) => findings[site] === Finding.Incredible);
  if (incredible.length > 0) {
    const example = `${incredible.length > 1 ? 'such as ' : ''}${rounded(samples.values[incredible[0]]!, 8)}`;
    const message = `Hard to believe beside the values around: ${counted(incredible.length, 'sample')} (${example}). Check for a typing error or another unit.`;
    warnings.push(warning('incredible-value', message, incredible));
  }
  const close = rowsAt((site) => paired[site] === 1);
  if (close.length > 0) {
    const message = `${counted(close.length, 'sample')} lie in pairs a hair apart, as when a well is listed twice. Such pairs make cross-validation look better than it is.`;
    warnings.push(warning('near-duplicates', message, close));
  }
  return { warnings, suspect, spikes };
}

/** An automatic model, whose transform is a power, has screened its samples. */
export const hasScreened = (model: object): boolean => 'transform' in model && typeof model.transform === 'object';

/** For front ends, which screen the samples whatever the method. */
export function screenSamples(samples: Samples, options: BarrierOptions): Warning[] {
  const { sites, siteOfRow } = prepareSamples(samples, { ignoreCovariates: true, takesTime: true });
  return screenSites(samples, { sites: withBarriers(sites, options, []), siteOfRow }).warnings;
}
