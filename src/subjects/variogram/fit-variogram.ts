import { summarize } from '../../../bindings/math.js';
import { ISOTROPY, metricOf } from '../../core/anisotropy.js';
import { checkChoice, checkKeys, isObject } from '../../core/checks.js';
import { AquifoldError, counted, rounded } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { spaceDimensions } from '../../core/frame.js';
import { readOptions, type OptionTable } from '../../core/options.js';
import { progressReporter, type ProgressOptions } from '../../core/progress.js';
import type { Samples } from '../../core/samples.js';
import { noEffect, warning, type Warning } from '../../core/warnings.js';
import { hasSill, variogramOf } from './families.js';
import { chooseVariogram, NUGGET, SIGNIFICANT_GAIN, type Hedging } from './fit-automatic.js';
import { fitInTime, problemInTime, templateInTime } from './fit-in-time.js';
import { fitByLeastSquares, sampleVariogramsFor } from './fit-least-squares.js';
import { fitTemplate, LONGEST_RANGE, type FitProblem, type Fitted, type FittedTerms } from './fit-template.js';
import { networkOf } from './network.js';
import {
  kurtosisOf,
  observationOptions,
  prepareObservations,
  residualsOf,
  type ObservationOptions,
  type ObservedSites,
} from './observations.js';
import { extentsOf, type SampleVariogram } from './sample-variogram.js';
import type { Term, Variogram, VariogramTemplate } from './types.js';
import { checkInFrame, invalidStructure, readTemplate } from './variogram.js';

/** Up to here the likelihood is exact. Its cost grows with the cube of the count. */
const EXACT_UP_TO = 500;
/** The approximate likelihood's most terms. More would sharpen parameters that kriging hardly feels. */
const MAX_TERMS = 3000;
/** With fewer samples than this beyond the drift's terms, a range and a nugget cannot be told. */
const FIT_FROM = 9;
/** A structure that gains less than this over a pure nugget, in −2 log likelihood, is dropped. */
const LEAST_GAIN = 2;

export interface FitOptions extends ObservationOptions, ProgressOptions {
  /** The structures, with any parameters that are fixed or bounded. Default: chosen from the data. */
  variogram?: VariogramTemplate;
  /** Restricted maximum likelihood (the default), or least squares on the sample variogram, weighted by pairs ÷ lag². */
  fit?: 'reml' | 'wls';
}

export function variogramOptions(): OptionTable<Pick<FitOptions, 'variogram' | 'fit'>> {
  return {
    variogram: {
      type: 'text',
      help: forPeople({
        label: 'Variogram',
        value: '<spec>',
        text: 'such as "nugget(0.05)+spherical(sill=0.59,range=897)"; what it leaves out is fitted',
        automatic: 'chosen and fitted',
      }),
    },
    fit: {
      type: 'choice',
      choices: ['reml', 'wls'],
      help: forPeople({
        label: 'Fit by',
        value: '<how>',
        text: 'fit by restricted likelihood, or by weighted least squares',
        automatic: 'reml',
      }),
    },
  };
}

export function fitOptions(): OptionTable<FitOptions, 'drift'> {
  return { ...variogramOptions(), ...observationOptions() };
}

/** For a variogram that was given in full. */
export function unusedFit({ fit }: Pick<FitOptions, 'fit'>): Warning[] {
  return fit === undefined ? [] : [noEffect('fit', 'the variogram leaves nothing to fit')];
}

export interface VariogramFit {
  variogram: Variogram;
  fit: 'reml' | 'wls';
  /** All that were tried, lowest score first: −2 log likelihood plus any price of parameters (reml), or the unexplained
   * share of the weighted squares (wls). */
  candidates: { variogram: Variogram; score: number }[];
  warnings: Warning[];
}

function only({ terms, misfit }: Pick<Fitted, 'terms' | 'misfit'>, warnings: Warning[] = []): FittedTerms {
  return { terms, candidates: [{ terms, score: misfit }], warnings };
}

export function countDriftTerms({ sites, mean, degree }: ObservedSites): number {
  const axes = sites.frame.dimensions;
  return mean !== null ? 0 : [1, 1 + axes, ((axes + 1) * (axes + 2)) / 2][degree] + sites.covariates.length;
}

/** The plain way to fit by likelihood. Choosing among families needs only differences that matter statistically. */
export function likelihoodProblem(observations: ObservedSites, variance: number, exactUpTo = EXACT_UP_TO): FitProblem {
  const { sites, errors } = observations;
  if (sites.frame.time) return problemInTime(observations, variance);
  const count = sites.values.length;
  return {
    criterion: {
      observations,
      exact: count <= exactUpTo,
      terms: Math.min(count, MAX_TERMS),
      metric: metricOf(ISOTROPY),
    },
    variance,
    size: extentsOf(sites.points).diagonal,
    dimensions: spaceDimensions(sites.frame),
    scalable: errors === null,
    tolerance: 0.02,
    restarts: 0,
  };
}

/** Another way to choose a variogram by likelihood. */
export interface Chooser extends Hedging {
  readonly problem: FitProblem;
  readonly kurtosis: number;
}

function fitByLikelihood(
  observations: ObservedSites,
  template: readonly Term[] | null,
  { variance, kurtosis }: { variance: number; kurtosis: number },
  step: (share: number) => void,
  chooser?: Chooser,
): FittedTerms {
  const { sites } = observations;
  const count = sites.values.length;
  const { sides, diagonal } = extentsOf(sites.points);
  const terms = Math.min(count, MAX_TERMS);
  const problem = template
    ? { ...likelihoodProblem(observations, chooser?.problem.variance ?? variance), tolerance: 1e-7, restarts: 2 }
    : (chooser?.problem ?? likelihoodProblem(observations, variance));
  const few = count - countDriftTerms(observations) < FIT_FROM;
  const tooFew = (consequence: string): Warning =>
    warning('too-few-to-fit', `${counted(count, 'sample')} are too few to fit a variogram${consequence}`);
  if (template)
    return only(fitTemplate(template, problem), few ? [tooFew(' well. Treat the variance as a guess.')] : []);
  if (few) {
    const assumed: Term = { type: 'exponential', parameters: { sill: 'fit', range: diagonal } };
    const [plain, noisy] = [[assumed], [NUGGET, assumed]].map((each) => fitTemplate(each, problem));
    // Close samples that disagree would otherwise blow up the sill.
    return only(plain.misfit - noisy.misfit > SIGNIFICANT_GAIN ? noisy : plain, [
      tooFew(
        '. An exponential one with their extent as its range was assumed, so the variance is a guess. Give a variogram if you know one.',
      ),
    ]);
  }

  const { best, noise, candidates } = chooseVariogram(
    { sites, sides, terms, kurtosis: chooser?.kurtosis ?? kurtosis },
    problem,
    step,
    chooser,
  );
  if (noise.misfit - best.misfit < LEAST_GAIN && count >= 30) {
    const message =
      'The values show no spatial structure at this spacing. The variogram is a pure nugget, so estimates between samples are just the mean.';
    return { terms: noise.terms, candidates, warnings: [warning('no-structure', message)] };
  }
  const message =
    'The evidence for spatial structure is weak: noise could look like this. Check the map by cross-validation.';
  return {
    terms: best.terms,
    candidates,
    warnings: noise.score < best.score ? [warning('weak-structure', message)] : [],
  };
}

/** The template's terms, checked against the samples. Null if there is none. */
export function templateFor(observations: ObservedSites, variogram: VariogramTemplate | undefined): Term[] | null {
  if (variogram === undefined) return null;
  const template = (observations.sites.frame.time ? templateInTime : readTemplate)(variogram);
  checkInFrame(template, observations.sites.frame);
  const unbounded = template.findIndex((term) => !hasSill(term));
  if (unbounded >= 0 && observations.sites.points.barriers)
    throw invalidStructure(template, unbounded, 'It has no sill, which barriers need. Use a long range.');
  if (unbounded >= 0 && observations.mean !== null) {
    throw invalidStructure(
      template,
      unbounded,
      'It has no sill, which kriging with a known mean needs. Leave out mean.',
    );
  }
  return template;
}

/** Fits what the template leaves open, or with none chooses a variogram. */
export function fitObservations(
  observations: ObservedSites,
  template: readonly Term[] | null,
  options: Pick<FitOptions, 'fit'> & ProgressOptions,
  chooser?: () => Chooser,
): FittedTerms {
  const { fit = 'reml' } = options;
  const { sites, errors } = observations;
  const count = sites.values.length;
  const needed = Math.max(countDriftTerms(observations) + 1, 2);
  if (count < needed) {
    throw new AquifoldError(
      'too-few-samples',
      `Fitting a variogram needs samples at ${needed} places at least, but they are at ${count}. Give a complete variogram, or more samples.`,
    );
  }
  const residuals = residualsOf(observations);
  const { mean, variance: spread } = summarize(residuals);
  const variance = spread + mean * mean;
  // What a drift leaves of values that follow it exactly is round-off.
  if (
    variance <=
    1e-24 * summarize(residualsOf({ ...observations, degree: 0, sites: { ...sites, covariates: [] } })).variance
  ) {
    const found =
      countDriftTerms(observations) > 1
        ? 'The values follow the drift exactly'
        : `All values are ${rounded(sites.values[0], 8)}`;
    return only({ terms: [{ type: sites.frame.time ? 'station' : 'nugget', parameters: { sill: 0 } }], misfit: 0 }, [
      warning('constant-values', `${found}, so the variogram is zero.`),
    ]);
  }

  const report = progressReporter(options, 100);
  const step = (share: number): void => report(Math.round(100 * share));
  if (sites.frame.time) checkChoice('For samples with time, fit', fit, ['reml']);
  const fitted = sites.frame.time
    ? fitInTime(observations, template, chooser?.().problem.variance ?? variance, step)
    : fit === 'reml'
      ? fitByLikelihood(observations, template, { variance, kurtosis: kurtosisOf(sites, residuals) }, step, chooser?.())
      : fitByLeastSquares(sampleVariogramsFor(observations, template), template, errors ? summarize(errors).mean : 0);
  report(100);
  const diagonal = sites.frame.time ? networkOf(sites.points).size : extentsOf(sites.points).diagonal;
  const open = (index: number): boolean => template === null || template[index].parameters.range === 'fit';
  if (fitted.terms.some(({ parameters }, index) => open(index) && parameters.range > 0.5 * LONGEST_RANGE * diagonal)) {
    const message =
      'The variogram keeps rising across the whole area, so its sill and range mean little on their own. Estimates among the samples are sound; beyond them, a drift may do better.';
    fitted.warnings.push(warning('no-sill', message));
  }
  return checkFitted(fitted);
}

function checkFitted(fitted: FittedTerms): FittedTerms {
  if (fitted.candidates.some(({ score }) => Number.isFinite(score))) return fitted;
  throw new AquifoldError(
    'no-convergence',
    'No variogram of this form fits: each one tried was invalid or gave a singular system. Add a nugget, or widen the bounds.',
  );
}

/**
 * Fits a variogram to samples, or by least squares to one or more sample variograms (in several directions, say).
 *
 * @example
 * const { variogram, candidates } = fitVariogram(samples, { variogram: 'nugget+spherical' });
 */
export function fitVariogram(
  data: Samples | SampleVariogram | readonly SampleVariogram[],
  options: FitOptions = {},
): VariogramFit {
  return fitVariogramBy(data, options);
}

/** `fitVariogram`, perhaps with another way to choose. */
export function fitVariogramBy(
  data: Samples | SampleVariogram | readonly SampleVariogram[],
  options: FitOptions,
  chooserFor?: (observations: ObservedSites) => Chooser,
): VariogramFit {
  let fitted: FittedTerms;
  let fit: 'reml' | 'wls' = 'wls';
  if (Array.isArray(data) || (isObject(data) && 'gamma' in data)) {
    checkKeys('fitVariogram, given a sample variogram,', options, ['variogram', 'fit']);
    if (([data].flat() as SampleVariogram[]).some((each) => each?.timeLag))
      throw new AquifoldError('invalid-data', 'A variogram with time is fitted to the samples themselves. Pass those.');
    checkChoice('For a sample variogram, fit', options.fit ?? fit, [fit]);
    fitted = checkFitted(
      fitByLeastSquares(
        [data].flat() as SampleVariogram[],
        options.variogram === undefined ? null : readTemplate(options.variogram),
        0,
      ),
    );
  } else {
    fit = readOptions('fitVariogram', fitOptions(), options).fit ?? 'reml';
    const { observations, warnings } = prepareObservations(data as Samples, options, { takesTime: true });
    fitted = fitObservations(
      observations,
      templateFor(observations, options.variogram),
      options,
      chooserFor && (() => chooserFor(observations)),
    );
    fitted.warnings.unshift(...warnings);
  }
  const candidates = fitted.candidates
    .filter(({ score }) => Number.isFinite(score))
    .map(({ terms, score }) => ({ variogram: variogramOf(terms), score }));
  return {
    variogram: variogramOf(fitted.terms),
    fit,
    candidates: candidates.sort((a, b) => a.score - b.score),
    warnings: fitted.warnings,
  };
}
