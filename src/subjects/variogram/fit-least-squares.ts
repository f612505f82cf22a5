// Fitting to sample variograms by weighted least squares.
import { ANISOTROPY_KEYS } from '../../core/anisotropy.js';
import { checkNumber, checkNumbers, invalidOption, isObject } from '../../core/checks.js';
import { AquifoldError, counted } from '../../core/errors.js';
import { FAMILY_CHOICES, NUGGET } from './fit-automatic.js';
import { fitTemplate, type FitProblem, type FittedTerms } from './fit-template.js';
import type { ObservedSites } from './observations.js';
import { checkDirection, sampleVariogramOf, type Direction, type SampleVariogram } from './sample-variogram.js';
import type { Term } from './types.js';
import { checkInFrame, mainAnisotropy } from './variogram.js';

const anisotropyOf = (template: readonly Term[] | null): unknown[] =>
  (template ?? [])
    .flatMap(({ parameters, axis }) => [...ANISOTROPY_KEYS.map((key) => parameters[key]), axis])
    .filter((value) => value !== undefined);

/** One in all directions, or for an anisotropic template enough directions to show it. */
export function sampleVariogramsFor(observations: ObservedSites, template: readonly Term[] | null): SampleVariogram[] {
  const { dimensions } = observations.sites.frame;
  if (dimensions === 1 || anisotropyOf(template).length === 0) return [sampleVariogramOf(observations, {})];
  const directions: Direction[] = [0, 45, 90, 135].map((azimuth) => ({ azimuth }));
  if (dimensions === 3) directions.push({ dip: 90 }, ...[0, 90, 180, 270].map((azimuth) => ({ azimuth, dip: 45 })));
  return directions.map((direction) => sampleVariogramOf(observations, { direction }));
}

interface Bin {
  lag: number;
  gamma: number;
  pairs: number;
  azimuth: number;
  dip: number;
}

/** Bins in all directions stand along the template's major axis. */
function binsOf(sample: SampleVariogram, major: Direction): Bin[] {
  if (!isObject(sample)) throw invalidOption('A sample variogram', 'an object with lag, gamma and pairs', sample);
  const lags = checkNumbers('lag', sample.lag, { min: 0, max: 1e110 });
  const gammas = checkNumbers('gamma', sample.gamma, { min: 0 }, lags.length);
  const pairs = checkNumbers('pairs', sample.pairs, { min: 0 }, lags.length);
  const { azimuth = sample.dimensions === 1 ? 90 : 0, dip = 0 } = sample.direction
    ? checkDirection(sample.direction, 3)
    : major;
  return lags
    .map((lag, bin) => ({ lag, gamma: gammas[bin], pairs: pairs[bin], azimuth, dip }))
    .filter((bin) => bin.lag > 0 && bin.pairs > 0);
}

/** `error`, the mean variance of measurement, is part of every semivariance but not of the variogram. */
export function fitByLeastSquares(
  samples: readonly SampleVariogram[],
  template: readonly Term[] | null,
  error: number,
): FittedTerms {
  const open = anisotropyOf(template).some((value) => value === 'fit' || isObject(value));
  const bins = samples.flatMap((sample) =>
    binsOf(sample, template && !open ? mainAnisotropy(template as Term<number>[]) : {}),
  );
  const dimensions = checkNumber('dimensions', samples[0]?.dimensions ?? 2, { whole: true, min: 1, max: 3 }) as
    1 | 2 | 3;
  if (template) checkInFrame(template, { dimensions, center: null });
  if (open && (samples.length < 2 || !samples.every(({ direction }) => direction))) {
    throw new AquifoldError(
      'invalid-option',
      'Fitting anisotropy needs sample variograms in several directions. Pass an array of them, or the samples.',
    );
  }
  const column = (name: keyof Bin): number[] => bins.map((bin) => bin[name]);
  const largest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), 0);
  const gammas = column('gamma').map((gamma) => Math.max(gamma - error, 0));
  if (bins.length < 3 || largest(gammas) === 0) {
    const found = bins.length < 3 ? `pairs in ${counted(bins.length, 'bin')}` : 'no variation';
    throw new AquifoldError(
      'too-few-samples',
      `The sample variogram has ${found}, and least squares needs three bins that vary. Raise the cutoff, or fit by reml.`,
    );
  }
  const problem: FitProblem = {
    criterion: {
      lags: { lengths: column('lag'), azimuths: column('azimuth'), dips: column('dip') },
      gammas,
      pairs: column('pairs'),
    },
    variance: largest(gammas),
    size: 2 * largest(column('lag')),
    dimensions,
    scalable: true,
    tolerance: 1e-13,
    restarts: 4,
  };
  const templates = template ? [template] : FAMILY_CHOICES.map(({ term }) => [NUGGET, term]);
  const candidates = templates
    .map((each) => fitTemplate(each, problem))
    .map(({ terms, misfit }) => ({ terms, score: misfit }));
  const { terms } = candidates.reduce((best, other) => (other.score < best.score - 1e-9 ? other : best));
  return {
    terms,
    candidates,
    warnings: samples
      .flatMap(({ warnings }) => warnings?.filter(({ code }) => code === 'subsampled') ?? [])
      .slice(0, 1),
  };
}
