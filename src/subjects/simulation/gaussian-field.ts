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
import { withBarriers, type BarrierOptions } from '../../core/barriers.js';
import { checkNumber, isArrayLike, isObject } from '../../core/checks.js';
import { hasText, type ClassSamples } from '../../core/classes.js';
import { AquifoldError } from '../../core/errors.js';
import { AXES } from '../../core/frame.js';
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
import { findNonDetects } from '../automatic/censoring.js';
import { bandwidthOf, crowdWhereHigh, MOST_SAMPLES, withDensity } from '../automatic/sampling-density.js';
import { decluster } from '../histogram/decluster.js';
import { boundsOf, weightsOfSites } from '../histogram/histogram.js';
import { variogramOf } from '../variogram/families.js';
import { checkPositive, DRIFTS, errorsAtSites, residualsOf, type ObservedSites } from '../variogram/observations.js';
import { withCompartments } from './compartments.js';
import type { GaussianField, JointField } from './conditioning.js';
import { variogramFor } from './field-variogram.js';
import { BY_DENSITY, type GaussianFacts, type GaussianOptions } from './gaussian-options.js';
import { placeTargets, type Drawing, type Simulator } from './method.js';
import { honor, mergePlaces } from './places.js';
import { joinSecondaries } from './secondary.js';
import { slopes, wouldTerrace } from './trend.js';

/** Declustering that moves the mean of normal scores by more than this is worth a warning. */
const CLUSTERED = 0.25;
/** Lower than for kriging, which discounts a cluster by itself. One random survey of a plume in ten reaches it. */
const PREFERENTIAL = 0.05;
/** The greatest bound that can be given. */
const UNBOUNDED = 1e100;

export interface FieldOfValues extends GaussianField {
  /** If there are other variables. */
  readonly joint?: JointField;
  /** From what draws the field at the targets to what draws the values. */
  simulator(drawing: Drawing, neighbors: number): Simulator<GaussianFacts>;
}

/** No samples, in the targets' space. */
function noSites(targets: Targets): Sites {
  const axes = !isObject(targets) ? [0] : isGrid(targets) ? targets.count : axesOf('targets', targets as Points);
  const none = new Float64Array();
  const frame = { dimensions: (isArrayLike(axes) ? axes.length : 1) as 1 | 2 | 3, center: null };
  return { frame, points: { x: none, y: none, z: none }, values: none, covariateNames: [], covariates: [] };
}

function checkOptions(samples: ClassSamples | null, options: GaussianOptions & BarrierOptions): void {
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
  if (secondary && options.barriers) refuse('barriers do not go with secondary. Leave one out.');
  if (isObject(samples) && hasText('samples.values', samples.values))
    throw new AquifoldError(
      'invalid-data',
      'The values are text, and Gaussian simulation needs numbers. For classes, use method plurigaussian or indicator.',
    );
}

/** Covariates count where the targets have them too, and the mean is not given. */
function prepareWithCovariates(samples: Samples, targets: Targets, { mean }: GaussianOptions): PreparedSamples {
  if (!isObject(samples?.covariates)) return prepareSamples(samples, { censors: true });
  const all = Object.entries(samples.covariates);
  const used = all.filter(([name]) => mean === undefined && targets?.covariates?.[name] !== undefined);
  const prepared = prepareSamples({ ...samples, covariates: Object.fromEntries(used) }, { censors: true });
  for (const [name] of all.filter((each) => !used.includes(each)))
    prepared.warnings.push(
      noEffect(`The covariate ${name}`, mean === undefined ? 'the targets lack it' : 'mean is given'),
    );
  return prepared;
}

/** Normal scores give every region the samples' histogram, which is that of the cluster if there is one. */
function clusterWarning({ points, values: scores, frame }: Sites): Warning[] {
  if (scores.length < 15 || scores.length > 100_000) return [];
  const axes = Object.fromEntries(AXES.slice(0, frame.dimensions).map((axis) => [axis, points[axis]]));
  const mean = decluster({ ...axes, x: points.x, values: scores }).mean - summarize(scores).mean;
  const message = `The samples crowd where values are ${mean < 0 ? 'high' : 'low'}, and so will bias the realizations. Give weights from decluster (--decluster).`;
  return Math.abs(mean) > CLUSTERED ? [warning('clustered-samples', message)] : [];
}

export function prepareGaussianField(
  samples: ClassSamples | null,
  given: Targets,
  options: GaussianOptions & BarrierOptions,
): FieldOfValues {
  checkOptions(samples, options);
  const prepared =
    samples === null
      ? { sites: noSites(given), siteOfRow: new Int32Array(), warnings: [] }
      : prepareWithCovariates(samples as Samples, given, options);
  const { siteOfRow, warnings } = prepared;
  const placed = placeTargets(given, prepared.sites.frame, prepared.sites.covariateNames);
  const among = withBarriers(prepared.sites, options, warnings, samples ? undefined : placed.points);
  // A variogram that is given settles what it is a variogram of.
  const free = options.variogram === undefined && options.mean === undefined;
  const crowded = options.drift
    ? options.drift === BY_DENSITY
    : free && !options.weights && options.transform !== 'none' && crowdWhereHigh(among, PREFERENTIAL);
  if (crowded)
    checkNumber(`With the drift ${BY_DENSITY}, the number of samples`, among.values.length, { max: MOST_SAMPLES });
  const bandwidth = crowded ? bandwidthOf(among.points) : undefined;
  const both = [withDensity(among, among.points, bandwidth), withDensity(placed, among.points, bandwidth)] as const;
  const [sites, targets] = samples && options.mean === undefined ? withCompartments(...both) : both;
  const weights = weightsOfSites(prepared, options.weights);
  const errors = errorsAtSites(options.measurementError, siteOfRow, weights.length);
  const { values: limits, sides: censored } = findNonDetects((samples ?? {}) as Samples, prepared);
  const anyCensored = censored.some(Boolean);
  const { minimum, maximum } = summarize(limits);
  const floor = options.bounds?.[0] ?? (minimum >= 0 ? 0 : minimum - (maximum - minimum) / 4);
  const values = anyCensored ? spreadBelowLimits(limits, censored, floor) : limits;

  const raw: ObservedSites = { sites, transform: 'none', errors: null, mean: null, degree: 0 };
  // Values that pile up on their least or greatest have a bound there, which only normal scores keep.
  const spiked = (): boolean =>
    Object.values(bracketTies({ values, weights }, values)).some((ends) => !ends.every(Number.isFinite));
  let { transform, bounds } = options;
  if (!samples || errors || (!free && !crowded && (options.drift ?? 'constant') !== 'constant')) transform ??= 'none';
  if (!transform && free && !crowded && !bounds && !options.weights && !anyCensored && !spiked() && wouldTerrace(raw)) {
    transform = 'none';
    // Normal scores would have kept a quantity that cannot be negative from being so.
    if (minimum >= 0 && minimum < maximum - minimum) bounds = [0, UNBOUNDED];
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
  const drift = options.drift ?? (crowded ? BY_DENSITY : free && slopes(level) ? 'linear' : 'constant');
  // Non-detects leave the mean open too, unless normal scores settle it.
  const open =
    drift !== 'constant' ||
    sites.covariates.length > 0 ||
    (anyCensored && censored.includes(0) && !scores && options.mean === undefined);
  const observations = { ...level, degree: drift === BY_DENSITY ? 0 : DRIFTS.indexOf(drift), mean: open ? null : 0 };
  if (open) residualsOf(observations);
  if (options.weights && !scores && (open || options.mean !== undefined))
    warnings.push(noEffect('weights', 'without normal scores they set only the mean, which is given or estimated'));
  const unitSills = scores && !open && !errors;
  const { secondary } = options;
  const others =
    secondary === undefined
      ? null
      : joinSecondaries(observations, { ...options, secondary }, { scores, unitSills }, warnings);
  const terms = others?.terms ?? variogramFor(observations, intervals, options, unitSills, warnings);
  if (unitSills && !options.weights) warnings.push(...clusterWarning(observations.sites));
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
      ...(samples && !scores && reach[1] >= UNBOUNDED && { range: [minimum, maximum] }),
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
