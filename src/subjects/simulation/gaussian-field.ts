// From samples of numbers to a Gaussian field with a known variogram, and back, for both Gaussian methods.
import { bracketTies, spreadBelowLimits, type Intervals } from '../../../bindings/gibbs.js';
import { summarize } from '../../../bindings/math.js';
import {
  addFields,
  fieldToValues,
  transformValues,
  valuesToField,
  weightedMean,
  type Scale,
} from '../../../bindings/simulation.js';
import { checkNumber, isArrayLike, isObject } from '../../core/checks.js';
import { hasText, type ClassSamples } from '../../core/classes.js';
import { AquifoldError, rounded } from '../../core/errors.js';
import { isGrid } from '../../core/grid.js';
import {
  axesOf,
  prepareSamples,
  type Points,
  type PreparedSamples,
  type Samples,
  type Sites,
} from '../../core/samples.js';
import type { Targets } from '../../core/targets.js';
import { noEffect, warning, type Warning } from '../../core/warnings.js';
import { boundsOf, weightsOfSites } from '../histogram/histogram.js';
import { variogramOf } from '../variogram/families.js';
import { fitObservations, unusedFit } from '../variogram/fit-variogram.js';
import { checkPositive, DRIFTS, errorsAtSites, residualsOf, type ObservedSites } from '../variogram/observations.js';
import { checkSills, fitWithSill, rescaled, totalSill } from '../variogram/sills.js';
import type { Term, VariogramTemplate } from '../variogram/types.js';
import { checkInFrame, isComplete, readTemplate, readVariogram } from '../variogram/variogram.js';
import type { GaussianField, JointField } from './conditioning.js';
import type { GaussianFacts, GaussianOptions } from './gaussian-options.js';
import { placeTargets, type Drawing, type Simulator } from './method.js';
import { honor, mergePlaces } from './places.js';
import { joinSecondaries } from './secondary.js';
import { slopes, wouldTerrace } from './trend.js';

export interface FieldOfValues extends GaussianField {
  /** If there are other variables. */
  readonly joint?: JointField;
  /** From what draws the field at the targets to what draws the values. */
  simulator(drawing: Drawing, neighbors: number): Simulator<GaussianFacts>;
}

/** What a drift leaves of values that follow it exactly is round-off. */
function varies(observations: ObservedSites): boolean {
  const { sites, errors, mean } = observations;
  if (mean === 0) return !errors && sites.values.some((value) => value !== 0);
  return !errors && summarize(residualsOf(observations)).variance > 1e-24 * summarize(sites.values).variance;
}

function variogramFor(
  observations: ObservedSites,
  options: GaussianOptions,
  scores: boolean,
  warnings: Warning[],
): readonly Term<number>[] {
  const variogram = options.variogram as VariogramTemplate | undefined;
  const template =
    variogram === undefined ? null : (observations.sites.values.length > 0 ? readTemplate : readVariogram)(variogram);
  checkInFrame(template ?? [], observations.sites.frame);
  checkSills(template ?? [], 'simulation');
  let terms: readonly Term<number>[];
  if (template && isComplete(template)) {
    terms = template;
    warnings.push(...unusedFit(options));
    const sill = totalSill(terms);
    if (sill === 0 && varies(observations))
      throw new AquifoldError(
        'invalid-variogram',
        'Every sill of the variogram is zero, but the values vary. Give a sill above zero, or let it be fitted.',
      );
    if (scores && Math.abs(sill - 1) > 0.01 && sill > 0) {
      const message = `The variogram's sills sum to ${rounded(sill)}, and were scaled to the variance of normal scores, 1. To use them as they are, set transform to none.`;
      warnings.push(warning('sill-rescaled', message));
    }
  } else {
    const fitted = scores
      ? fitWithSill(observations, template, 1, options)
      : fitObservations(observations, template, options);
    warnings.push(...fitted.warnings);
    terms = fitted.terms;
  }
  const sill = totalSill(terms);
  return scores && sill > 0 && Math.abs(sill - 1) > 1e-12 ? rescaled(terms, 1 / sill) : terms;
}

/** No samples, in the targets' space. */
function noSites(targets: Targets): Sites {
  const axes = !isObject(targets) ? [0] : isGrid(targets) ? targets.count : axesOf('targets', targets as Points);
  const none = new Float64Array();
  const frame = { dimensions: (isArrayLike(axes) ? axes.length : 1) as 1 | 2 | 3, center: null };
  return { frame, points: { x: none, y: none, z: none }, values: none, covariateNames: [], covariates: [] };
}

function checkOptions(samples: ClassSamples | null, options: GaussianOptions): void {
  const { transform, drift = 'constant', mean, variogram, weights, secondary, measurementError } = options;
  const refuse = (message: string): never => {
    throw new AquifoldError('invalid-option', message);
  };
  const needsSamples =
    transform === 'normal-score' || drift !== 'constant' || (weights ?? secondary ?? measurementError);
  if (samples === null && (needsSamples || variogram === undefined))
    refuse('Without samples, give a complete variogram, and no normal scores, weights, drift, errors or secondary.');
  if (mean !== undefined && drift !== 'constant') refuse('A drift would estimate the mean. Give one or the other.');
  if (mean !== undefined && samples && (transform ?? (measurementError ? 'none' : 'normal-score')) === 'normal-score')
    refuse('Normal scores have the mean 0. To give a mean, set transform to none or log.');
  if (secondary && measurementError) refuse('measurementError does not go with secondary. Leave one out.');
  if (isObject(samples) && hasText('samples.values', samples.values))
    throw new AquifoldError(
      'invalid-data',
      'The values are text, and Gaussian simulation needs numbers. For classes, use method plurigaussian or indicator.',
    );
}

/** Covariates count where the targets have them too, and the mean is not given. */
function prepareWithCovariates(samples: Samples, targets: Targets, { mean }: GaussianOptions): PreparedSamples {
  if (!isObject(samples?.covariates)) return prepareSamples(samples);
  const all = Object.entries(samples.covariates);
  const used = all.filter(([name]) => mean === undefined && targets?.covariates?.[name] !== undefined);
  const prepared = prepareSamples({ ...samples, covariates: Object.fromEntries(used) });
  for (const [name] of all.filter((each) => !used.includes(each)))
    prepared.warnings.push(
      noEffect(`The covariate ${name}`, mean === undefined ? 'the targets lack it' : 'mean is given'),
    );
  return prepared;
}

/** Each site's value, or its highest limit if all its rows are non-detects, which are then marked. */
function limitsOf(samples: Samples | null, { sites, siteOfRow }: PreparedSamples): [Float64Array, Int32Array] {
  const limits = sites.values.slice();
  const censored = new Int32Array(limits.length).fill(1);
  siteOfRow.forEach((site, row) => site >= 0 && !samples!.belowLimit?.[row] && (censored[site] = 0));
  siteOfRow.forEach((site, row) => censored[site] && (limits[site] = -Infinity));
  siteOfRow.forEach((site, row) => censored[site] && (limits[site] = Math.max(limits[site], samples!.values[row]!)));
  return [limits, censored];
}

export function prepareGaussianField(
  samples: ClassSamples | null,
  given: Targets,
  options: GaussianOptions,
): FieldOfValues {
  checkOptions(samples, options);
  const prepared =
    samples === null
      ? { sites: noSites(given), siteOfRow: new Int32Array(), warnings: [] }
      : prepareWithCovariates(samples as Samples, given, options);
  const { sites, siteOfRow, warnings } = prepared;
  const targets = placeTargets(given, sites.frame, sites.covariateNames);
  const weights = weightsOfSites(prepared, options.weights);
  const errors = errorsAtSites(options.measurementError, siteOfRow, weights.length);
  const [limits, censored] = limitsOf(samples as Samples, prepared);
  const anyCensored = censored.includes(1);
  const { minimum, maximum } = summarize(limits);
  const floor = options.bounds?.[0] ?? (minimum > 0 ? 0 : minimum);
  const values = anyCensored ? spreadBelowLimits(limits, censored, floor) : limits;

  // A variogram that is given settles what it is a variogram of.
  const free = options.variogram === undefined && options.mean === undefined;
  const raw: ObservedSites = { sites, transform: 'none', errors: null, mean: null, degree: 0 };
  const spiked = (): boolean => bracketTies({ values, weights }, values).lower.includes(-Infinity);
  let { transform, bounds } = options;
  if (!samples || errors || (!free && (options.drift ?? 'constant') !== 'constant')) transform ??= 'none';
  if (!transform && free && !bounds && !options.weights && !anyCensored && !spiked() && wouldTerrace(raw)) {
    transform = 'none';
    // Normal scores would have kept a quantity that cannot be negative from being so.
    if (minimum >= 0 && minimum < maximum - minimum) bounds = [0, 1e100];
  }
  transform ??= 'normal-score';
  const scores = transform === 'normal-score';
  if (transform === 'log') checkPositive(samples as Samples, siteOfRow);

  const transformed = transformValues({ values, weights }, transform);
  const usual = scores || !samples ? 0 : weightedMean(transformed, weights);
  const mean = checkNumber('mean', options.mean ?? usual, { min: -1e100, max: 1e100 });
  const reach = scores || (bounds && samples) ? boundsOf(values, bounds) : (bounds ?? ([-Infinity, Infinity] as const));
  const scale: Scale = { values, weights, transform, mean, bounds: reach };
  const start = addFields(transformed, -1, mean);
  const intervals: Intervals = scores ? bracketTies(scale, start) : { lower: start.slice(), upper: start.slice() };
  if (anyCensored) {
    const [tops, middles] = [limits, sites.values].map((each) => valuesToField(scale, each));
    censored.forEach((isLimit, site) => {
      if (!isLimit) return;
      [intervals.lower[site], intervals.upper[site]] = [-Infinity, tops[site]];
      start[site] = Math.min(Number.isFinite(middles[site]) ? middles[site] : start[site], tops[site]);
    });
  }

  const level = { ...raw, sites: { ...sites, values: start }, errors };
  const drift = options.drift ?? (free && slopes(level) ? 'linear' : 'constant');
  // Non-detects leave the mean open too, unless normal scores settle it.
  const open =
    drift !== 'constant' || sites.covariates.length > 0 || (anyCensored && !scores && options.mean === undefined);
  const observations = { ...level, degree: DRIFTS.indexOf(drift), mean: open ? null : 0 };
  if (open) residualsOf(observations);
  if (options.weights && !scores && (open || options.mean !== undefined))
    warnings.push(noEffect('weights', 'without normal scores they set only the mean, which is given or estimated'));
  const unitSills = scores && !open && !errors;
  const { secondary } = options;
  const others =
    secondary === undefined
      ? null
      : joinSecondaries(observations, { ...options, secondary }, { scores, unitSills }, warnings);
  const terms = others?.terms ?? variogramFor(observations, options, unitSills, warnings);
  const places = mergePlaces(sites.points, targets.points);
  const exact = limits.map((value, site) => (censored[site] || errors?.[site] ? NaN : value));
  return {
    observations,
    intervals,
    terms,
    targets,
    places,
    warnings,
    joint: others?.joint,
    simulator: ({ batch, realize }, neighbors) => ({
      targets,
      warnings,
      batch,
      facts: {
        variogram: variogramOf(terms),
        ...(others && { coregionalization: others.coregionalization }),
        transform,
        drift,
        ...(bounds && { bounds }),
        neighbors,
      },
      realize: (...asked) => realize(...asked).map((field) => honor(places, exact, fieldToValues(scale, field))),
    }),
  };
}
