// What an automatic model learns from the errors of its samples, each estimated from the others.
import { scaleVariances, type PowerTransform } from '../../../bindings/distribution.js';
import { gainOfFactors, squareErrors, type LeftOut } from '../../../bindings/fitting.js';
import { summarize } from '../../../bindings/math.js';
import type { Sites } from '../../core/samples.js';
import type { Censored } from './censoring.js';
import type { Automatic } from './state.js';

/** In −2 log likelihood. Factors that foretell the errors this much worse than one factor does are noise. */
const LOSS_OF_NOISE = 10;
/** Errors among the samples speak for variances up to this many times the usual one there. */
const SCALED_VARIANCE = 2;

/**
 * A power magnifies a rise that kriging carries on beyond the last samples, and would put the highest values of the map
 * where there are none. So it also notes how large the variance is among the samples. A drift is meant to carry on.
 */
export function errorsInSpace(
  { sites, sides, errors, degree }: Censored,
  leftOut: LeftOut,
  { power }: PowerTransform,
): Pick<Automatic, 'squaredErrors' | 'scaledUpTo' | 'usualVariance'> {
  const squaredErrors = squareErrors(sites.values, sides, errors, leftOut);
  const variances = leftOut.variances.filter(Number.isFinite).sort();
  const usualVariance = variances[Math.floor(0.75 * variances.length)] ?? 0;
  const extrapolates = power === 1 || degree > 0 || sites.covariates.length > 0;
  return { squaredErrors, scaledUpTo: SCALED_VARIANCE * usualVariance, ...(!extrapolates && { usualVariance }) };
}

/** Where errors are alike everywhere, scaling by the nearest would only blotch the map of the uncertainty. */
export function evenedOut(automatic: Automatic, { points }: Sites): Automatic {
  const { squaredErrors, metric } = automatic;
  const ones = new Float64Array(squaredErrors.length).fill(1);
  const factors = scaleVariances({ points, squaredErrors, metric }, points, ones, 0).variances;
  if (!(gainOfFactors(squaredErrors, factors) < -LOSS_OF_NOISE)) return automatic;
  return { ...automatic, squaredErrors: ones.fill(summarize(squaredErrors).mean) };
}
