// The fit of `transform: 'auto'`: screen the samples, choose a power, fit a variogram, and learn from the errors.
import { transformByPower } from '../../../bindings/distribution.js';
import type { LeftOut } from '../../../bindings/fitting.js';
import type { KrigingSetup } from '../../../bindings/kriging.js';
import { summarize } from '../../../bindings/math.js';
import type { Neighborhood } from '../../../bindings/neighborhood.js';
import { driftResiduals } from '../../../bindings/observations.js';
import { poolingFor } from '../../../bindings/pooling.js';
import { ISOTROPY, metricOf } from '../../core/anisotropy.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { halvedWarning, type Samples } from '../../core/samples.js';
import type { Warning } from '../../core/warnings.js';
import { fieldsOf } from '../variogram/families.js';
import { fitTemplate, type FittedTerms } from '../variogram/fit-template.js';
import type { Chooser } from '../variogram/fit-variogram.js';
import { shapeAmong } from '../variogram/network.js';
import type { ObservedSites } from '../variogram/observations.js';
import { pickObservations } from '../variogram/pick-observations.js';
import { totalSill } from '../variogram/sills.js';
import type { Term } from '../variogram/types.js';
import { mainAnisotropy } from '../variogram/variogram.js';
import { findCensored, leaveEachOut, standInForCensored, withValues, type Censored } from './censoring.js';
import { choosePower, pickCensored, roughTemplate, transformed } from './choose-power.js';
import { errorsInTime } from './errors-in-time.js';
import { errorsInSpace, evenedOut } from './errors.js';
import { spanOf, type Power } from './powers.js';
import { bandwidthOf, crowdWhereHigh, withDensity } from './sampling-density.js';
import { scoringFor } from './scoring.js';
import { screenSites } from './screening.js';
import type { Automatic } from './state.js';

/** While censored samples settle, more than this many are kriged from their nearest neighbors, which is quicker. */
const SETTLE_GLOBALLY_UP_TO = 250;
const SETTLING_NEIGHBORS = 24;
/** Sorting more would take as long as the fit. */
const SORT_UP_TO = 50_000;
/** Normal errors have a kurtosis of 3. */
const RINGING_KURTOSIS = 5;
/** A field without noise has a few large errors too, at its edges. But a rough model's variances are then far greater. */
const SMOOTH_GAIN = 10;

export interface AutomaticRequest {
  readonly samples: Samples;
  /** Untransformed, with non-detects at half their limits. */
  readonly observations: ObservedSites;
  readonly siteOfRow: Int32Array;
  readonly power?: Power;
  readonly bounds?: readonly [number, number];
  /** Whether the form of the mean is the fit's to choose. */
  readonly choosesMean: boolean;
  /** Fits or chooses the variogram of transformed observations. */
  fitVariogram(observations: ObservedSites, chooser: () => Chooser): Pick<FittedTerms, 'terms' | 'warnings'>;
  neighborhoodFor(terms: readonly Term<number>[]): Neighborhood | null;
}

export interface AutomaticFit {
  /** The samples' own values, with the limits of censored ones. */
  readonly values: Float64Array;
  readonly automatic: Automatic;
  readonly terms: readonly Term<number>[];
  readonly neighborhood: Neighborhood | null;
  readonly bounds: readonly [number, number];
  readonly warnings: Warning[];
}

function setupFor(
  observations: ObservedSites,
  terms: readonly Term<number>[],
  neighborhood: Neighborhood | null,
): KrigingSetup & ObservedSites {
  return {
    ...observations,
    fields: fieldsOf(terms),
    blockOffsets: null,
    neighborhood,
    variant: poolingFor(neighborhood),
  };
}

function settle(limits: Censored, start: ObservedSites, terms: readonly Term<number>[], rounds: number): ObservedSites {
  const count = SETTLING_NEIGHBORS + 4 * limits.sites.covariates.length + 8 * limits.degree;
  const nearest = {
    count,
    minimum: 1,
    radius: Infinity,
    perOctant: 0,
    metric: metricOf(shapeAmong(limits.sites, mainAnisotropy(terms))),
  };
  const neighborhood = limits.sides.length > Math.max(count, SETTLE_GLOBALLY_UP_TO) ? nearest : null;
  return standInForCensored(limits, start, (observations) => setupFor(observations, terms, neighborhood), rounds);
}

/** What a variogram is fitted to in place of censored values, and how. `guesses` have a first value for each. */
export function censoredFit(
  limits: Censored,
  guesses: ObservedSites,
  start: readonly Term<number>[] = fitTemplate(roughTemplate(guesses), scoringFor(guesses).problem).terms,
): [ObservedSites, () => Chooser] {
  // The variogram and the stand-ins each depend on the other, so they are refined in turn.
  const first = settle(limits, guesses, start, 5);
  const { terms } = fitTemplate(roughTemplate(guesses), scoringFor(first, guesses).problem, start);
  const standIns = settle(limits, first, terms, 4);
  return [standIns, () => ({ ...scoringFor(standIns, guesses), start: terms })];
}

/** Each spike gets an error as large as its miss, so that it neither lifts its surroundings nor makes them ring. */
function withSpikesDamped(latent: ObservedSites, spikes: Int32Array, { means }: LeftOut): ObservedSites {
  const { values } = latent.sites;
  const errors = latent.errors?.slice() ?? new Float64Array(values.length);
  for (const site of spikes) errors[site] += (values[site] - means[site]) * (values[site] - means[site]) || 0;
  return { ...latent, errors };
}

/** A smooth model with little nugget swings beside a step in the field. A few very large errors give that away. */
function rings(terms: readonly Term<number>[], squaredErrors: Float64Array): boolean {
  const { mean, variance } = summarize(squaredErrors);
  const isSmooth = terms.some(({ type, parameters }) => type === 'matern' && parameters.sill > 0.95 * totalSill(terms));
  return isSmooth && 1 + variance / (mean * mean) > RINGING_KURTOSIS;
}

/** The sites that are not suspect, if they suffice. They go by their places, so that the fit does not depend on their order. */
function rowsToFit(all: Censored, suspect: Uint8Array): Int32Array {
  const { x, y, z } = all.sites.points;
  let rows = rowsWhere(x.length, (site) => !suspect[site]);
  if (
    rows.length < x.length &&
    !(rows.some((site) => all.sides[site] === 0) && driftResiduals(pickCensored(all, rows)))
  )
    rows = rowsWhere(x.length, () => true);
  return rows.length > SORT_UP_TO ? rows : rows.sort((a, b) => x[a] - x[b] || y[a] - y[b] || z[a] - z[b]);
}

/** The limits, with the stand-ins that were found for these rows of them. */
function withStandIns(limits: Censored, rows: Int32Array, { sites, errors }: ObservedSites): ObservedSites {
  const [values, own] = [limits.sites.values.slice(), limits.errors?.slice() ?? new Float64Array(limits.sides.length)];
  rows.forEach((site, index) => ([values[site], own[site]] = [sites.values[index], errors?.[index] ?? 0]));
  return withValues(limits, values, own);
}

export function fitAutomatically(request: AutomaticRequest): AutomaticFit {
  const { samples, observations, siteOfRow } = request;
  const prepared = { sites: observations.sites, siteOfRow };
  const count = observations.sites.values.length;
  const bounds = request.bounds ?? [summarize(observations.sites.values).minimum < 0 ? -Infinity : 0, Infinity];
  const { warnings, suspect, spikes: incredible } = screenSites(samples, prepared);
  const found = findCensored(samples, prepared, bounds);
  if (!found) warnings.push(...halvedWarning(samples, 'no value was measured above one'));
  const { values, sides } = found ?? { values: observations.sites.values, sides: new Int32Array(count) };
  const given: Censored = { ...withValues(observations, values), sides };
  const rows = rowsToFit(given, suspect);
  const sound = pickObservations(observations, rows).sites;
  const { isWide } = spanOf(values, bounds[0]);
  // For milder values, the mean that kriging estimates already discounts a cluster enough.
  const isPlume = request.choosesMean && (isWide || sides.some(Boolean)) && crowdWhereHigh(sound);
  const bandwidth = isPlume ? bandwidthOf(sound.points) : undefined;
  const all = { ...given, sites: withDensity(given.sites, given.sites.points, bandwidth) };
  const trusted = pickCensored(all, rows);

  // A plume fades by ratios, which its few wells in the fringe cannot show against the many at its core.
  const power = request.power ?? (isPlume && isWide && !all.errors ? { power: 0 } : undefined);
  const { transform, start } = choosePower(trusted, values, bounds[0], power);
  const limitsOf = (data: Censored): Censored => {
    const moved = transformByPower(transform, data.sites.values, data.errors);
    return withValues(data, moved.values, moved.errors);
  };
  const [limits, trustedLimits] = [all, trusted].map(limitsOf);
  if (!limits.sites.values.every(Number.isFinite))
    throw new AquifoldError('invalid-option', 'transform.shift must lift every value above zero.');

  let [fitData, chooser] = [trustedLimits as ObservedSites, (): Chooser => ({ ...scoringFor(trustedLimits), start })];
  if (trusted.sides.some(Boolean)) {
    [fitData, chooser] = censoredFit(trustedLimits, transformed(trusted, transform).guesses, start);
  }
  // Among non-detects, one high value is more likely the source than a slip.
  const spikes = sides.some(Boolean) || rows.length === count ? new Int32Array() : incredible;
  if (spikes.length > 0) {
    const told = warnings.findIndex(({ code }) => code === 'incredible-value');
    warnings[told] = {
      ...warnings[told],
      message: `${warnings[told].message} Such a value counts only at its own place.`,
    };
  }

  const complete = (roughOnly: boolean): AutomaticFit => {
    const { terms, warnings: more } = request.fitVariogram(fitData, () => ({ ...chooser(), roughOnly }));
    const neighborhood = request.neighborhoodFor(terms);
    const leftOutOf = (data: ObservedSites, some?: Int32Array): LeftOut =>
      leaveEachOut(setupFor(data, terms, neighborhood), some);
    let latent: ObservedSites = limits;
    if (sides.some(Boolean)) latent = settle(limits, withStandIns(limits, rows, fitData), terms, 5);
    if (spikes.length > 0) latent = withSpikesDamped(latent, spikes, leftOutOf(latent, spikes));
    const { squaredErrors, ...learned } = limits.sites.frame.time
      ? errorsInTime(limits, (some) => leftOutOf(latent, some))
      : errorsInSpace(limits, leftOutOf(latent), transform);
    // The errors of suspect samples say nothing about the places around them.
    suspect.forEach((isSuspect, site) => isSuspect && (squaredErrors[site] = 1));
    const metric = metricOf(
      shapeAmong(limits.sites, { ...ISOTROPY, verticalRatio: mainAnisotropy(terms).verticalRatio }),
    );
    const automatic = {
      transform,
      values: latent.sites.values,
      errors: latent.errors,
      sides,
      spikes,
      squaredErrors,
      metric,
      ...learned,
      ...(bandwidth && { bandwidth }),
    };
    return { values, automatic, terms, neighborhood, bounds, warnings: [...warnings, ...more] };
  };
  const first = complete(false);
  const rough = rings(first.terms, first.automatic.squaredErrors) ? complete(true) : first;
  const fit = rough.automatic.scaledUpTo! > SMOOTH_GAIN * first.automatic.scaledUpTo! ? first : rough;
  return limits.sites.frame.time ? fit : { ...fit, automatic: evenedOut(fit.automatic, limits.sites) };
}
