// Preferential sampling: wells are drilled where the plume is, so unsampled ground is cleaner than they suggest. The
// density of the samples then serves as a covariate of the mean.
import { preferenceOf, samplingDensities } from '../../../bindings/fitting.js';
import { summarize } from '../../../bindings/math.js';
import type { Cartesian } from '../../../bindings/space.js';
import type { Sites } from '../../core/samples.js';
import { spanOf } from './powers.js';

/** Fewer samples show no pattern. More have neighborhoods, each with a mean of its own. */
const LEAST_SAMPLES = 10;
export const MOST_SAMPLES = 1000;
/** Of the samples' standard distance from their center. A narrower kernel would cut off a plume's sparsely drilled toe. */
const BANDWIDTH = 0.65;
/** Samples at random places seldom reach this, even round a plume in their middle. */
const PREFERENTIAL = 0.07;
/** Heads and temperatures span less, and are not what draws the samples to a place. */
const LEAST_SPAN = 10;

export const FOLLOWS_DENSITY = 'the mean follows the density of the samples, which crowd where values are high';

export const bandwidthOf = ({ x, y }: Cartesian): number =>
  BANDWIDTH * Math.sqrt(summarize(x).variance + summarize(y).variance);

/** Whether skewed values were sampled more where they are high. Covariates already say what the mean follows. */
export function crowdWhereHigh({ points, values, covariates, frame }: Sites, least = PREFERENTIAL): boolean {
  if (values.length < LEAST_SAMPLES || values.length > MOST_SAMPLES || covariates.length > 0 || frame.time)
    return false;
  const { low, high } = spanOf(values, 0);
  const isSkewed = summarize(values).minimum >= 0 && high > LEAST_SPAN * low;
  return isSkewed && preferenceOf(points, values, bandwidthOf(points)) > least;
}

/** With one more covariate, if there is a bandwidth: the logarithm of the samples' density. */
export function withDensity<Placed extends Pick<Sites, 'points' | 'covariates'>>(
  placed: Placed,
  samples: Cartesian,
  bandwidth?: number,
): Placed {
  if (!bandwidth) return placed;
  return { ...placed, covariates: [...placed.covariates, samplingDensities(samples, placed.points, bandwidth)] };
}
