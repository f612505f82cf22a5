// Two corrections to the tuned kernel estimator: toward the site's profile, and near each hole toward its log.
import type { Layers, Levels } from '../../../bindings/stratigraphy.js';
import { holeSpacing, sumOf } from './levels.js';
import type { CheckedOptions } from './options.js';
import { errorsByHole, type PooledSettings } from './pooled.js';
import { descend, ladder } from './search.js';

/**
 * The share of the neighbors' gain over the site's profile that may be noise. The gain's variance over the holes counts
 * twice, since the settings were chosen on the same holes.
 */
function shrinkageFor(localErrors: number[], siteErrors: number[]): number {
  const gains = siteErrors.map((error, hole) => error - localErrors[hole]);
  const gain = sumOf(gains);
  const noise = 2 * sumOf(gains.map((each) => each - gain / gains.length).map((rest) => rest * rest));
  return gain > 0 ? Number((noise / (noise + gain * gain)).toFixed(3)) : 1;
}

/** 1 − the squared error of the holes, each left out, ÷ that of the classes' overall proportions. */
export function skillOf(
  indicators: readonly Layers[],
  levels: Levels,
  options: CheckedOptions,
  settings: PooledSettings,
): number {
  const errorsOf = errorsByHole(indicators, levels, options);
  // A vertical kernel without end leaves only the overall proportions.
  const overall = { horizontalBandwidth: Infinity, neighbors: 0, bandwidth: 1e100, siteWeight: 1 };
  return 1 - (sumOf(errorsOf(settings)) / sumOf(errorsOf(overall)) || 0);
}

/** Whoever sets a bandwidth, weight or neighborhood gets the plain estimator, but for the corrections that they set too. */
export function calibrate(
  indicators: readonly Layers[],
  levels: Levels,
  options: CheckedOptions,
  tuned: PooledSettings,
  onTrial: () => void,
): PooledSettings {
  const { model, localization, horizontalBandwidth, neighbors, bandwidth, siteWeight } = options;
  if (model !== 'kernel' || (localization ?? horizontalBandwidth ?? neighbors ?? bandwidth ?? siteWeight) !== undefined)
    return {
      ...tuned,
      ...(options.shrinkage && { shrinkage: options.shrinkage }),
      ...(options.holeRange && { holeRange: options.holeRange }),
    };
  const errorsOf = errorsByHole(indicators, levels, options);
  const shrinkage = options.shrinkage ?? shrinkageFor(errorsOf(tuned), errorsOf({ ...tuned, shrinkage: 1 }));
  const ladders = { holeRange: ladder(options.holeRange, holeSpacing(indicators[0]), 1 / 16, 2) };
  const { settings } = descend<{ holeRange: number }>(ladders, (trial) => {
    onTrial();
    return sumOf(errorsOf({ ...tuned, shrinkage, ...trial }));
  });
  return { ...tuned, shrinkage, ...settings };
}
