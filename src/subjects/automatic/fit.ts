// The fit of `transform: 'auto'`: screen the samples, choose a power, fit a variogram, and learn from the errors.
import { describeValues, transformByPower } from '../../../bindings/distribution.js';
import { squareErrors, type LeftOut } from '../../../bindings/fitting.js';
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
import type { ObservedSites } from '../variogram/observations.js';
import type { Term } from '../variogram/types.js';
import { mainAnisotropy } from '../variogram/variogram.js';
import { findCensored, leaveEachOut, standInForCensored, withValues, type Censored } from './censoring.js';
import { choosePower, EXPONENTIAL, pickCensored, transformed } from './choose-power.js';
import { type Power, LOGARITHM } from './powers.js';
import { scoringFor } from './scoring.js';
import { screenSites } from './screening.js';
import { tailRulesMean, type Automatic, type Statistic } from './state.js';

/** While censored samples settle, more than this many are kriged from their nearest neighbors, which is quicker. */
const SETTLE_GLOBALLY_UP_TO = 250;
const SETTLING_NEIGHBORS = 24;

export interface AutomaticRequest {
  readonly samples: Samples;
  /** Untransformed, with non-detects at half their limits. */
  readonly observations: ObservedSites;
  readonly siteOfRow: Int32Array;
  readonly power?: Power;
  readonly bounds?: readonly [number, number];
  readonly statistic?: Statistic;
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
  readonly statistic: Statistic;
  readonly warnings: Warning[];
}

function setupFor(
  observations: ObservedSites,
  terms: readonly Term<number>[],
  neighborhood: Neighborhood | null,
): KrigingSetup & ObservedSites {
  return { ...observations, fields: fieldsOf(terms), blockOffsets: null, neighborhood, variant: poolingFor(neighborhood) };
}

function settle(limits: Censored, start: ObservedSites, terms: readonly Term<number>[], rounds: number): ObservedSites {
  const count = SETTLING_NEIGHBORS + 4 * limits.sites.covariates.length + 8 * limits.degree;
  const nearest = { count, minimum: 1, radius: Infinity, perOctant: 0, metric: metricOf(mainAnisotropy(terms)) };
  const neighborhood = limits.sides.length > Math.max(count, SETTLE_GLOBALLY_UP_TO) ? nearest : null;
  return standInForCensored(limits, start, (observations) => setupFor(observations, terms, neighborhood), rounds);
}

/** The spread of each sample's distribution in logarithms, from its median up to one standard deviation above. */
function logSpreads({ transform }: Pick<Automatic, 'transform'>, { means, variances }: LeftOut): Float64Array {
  const back = { transform, bounds: [-Infinity, Infinity], statistic: 'median' } as const;
  const [median, , upper] = describeValues(back, means, variances, { quantiles: [0.8413], exceedance: [] });
  const logarithm = { ...LOGARITHM, shift: transform.shift };
  const [from, to] = [median, upper].map((column) => transformByPower(logarithm, column).values);
  return to.map((value, site) => value - from[site]);
}

export function fitAutomatically(request: AutomaticRequest): AutomaticFit {
  const { samples, observations, siteOfRow, power } = request;
  const prepared = { sites: observations.sites, siteOfRow };
  const count = observations.sites.values.length;
  const bounds = request.bounds ?? [summarize(observations.sites.values).minimum < 0 ? -Infinity : 0, Infinity];
  const { warnings, suspect } = screenSites(samples, prepared);
  const found = findCensored(samples, prepared, bounds);
  if (!found) warnings.push(...halvedWarning(samples, 'too few values were measured to tell what lies below a limit'));
  const { values, sides } = found ?? { values: observations.sites.values, sides: new Int32Array(count) };
  const all: Censored = { ...withValues(observations, values), sides };
  let trusted = pickCensored(all, rowsWhere(count, (site) => !suspect[site]));
  if (!driftResiduals(trusted) || !trusted.sides.includes(0)) trusted = all;

  const { transform, start } = choosePower(trusted, values, bounds[0], power);
  const limitsOf = (data: Censored): Censored => {
    const moved = transformByPower(transform, data.sites.values, data.errors);
    return withValues(data, moved.values, moved.errors);
  };
  const [limits, trustedLimits] = [all, trusted].map(limitsOf);
  if (!limits.sites.values.every(Number.isFinite))
    throw new AquifoldError('invalid-option', 'transform.shift must lift every value above zero.');

  let fitted: Pick<FittedTerms, 'terms' | 'warnings'>;
  let latent: ObservedSites = limits;
  if (trusted.sides.some(Boolean)) {
    // The variogram and the stand-ins each depend on the other, so they are refined in turn.
    const { guesses } = transformed(trusted, transform);
    let terms = start ?? fitTemplate(EXPONENTIAL, scoringFor(guesses).problem).terms;
    let standIns = settle(trustedLimits, guesses, terms, 5);
    ({ terms } = fitTemplate(EXPONENTIAL, scoringFor(standIns, guesses).problem, terms));
    standIns = settle(trustedLimits, standIns, terms, 4);
    fitted = request.fitVariogram(standIns, () => ({ ...scoringFor(standIns, guesses), start: terms }));
    if (trusted === all) latent = standIns;
  } else {
    fitted = request.fitVariogram(trustedLimits, () => ({ ...scoringFor(trustedLimits), start }));
  }
  const { terms } = fitted;
  if (sides.some(Boolean)) latent = settle(limits, latent, terms, latent === limits ? 12 : 5);

  const neighborhood = request.neighborhoodFor(terms);
  const leftOut = leaveEachOut(setupFor(latent, terms, neighborhood));
  const squaredErrors = squareErrors(limits.sites.values, sides, limits.errors, leftOut);
  // A sample that is listed twice is foretold by its twin, which says nothing about the places between.
  squaredErrors.forEach((squared, site) => suspect[site] && (squaredErrors[site] = Math.max(squared, 1)));
  const metric = metricOf({ ...ISOTROPY, verticalRatio: mainAnisotropy(terms).verticalRatio });
  const automatic = { transform, values: latent.sites.values, errors: latent.errors, sides, squaredErrors, metric };
  const heavy = transform.power <= 0 && tailRulesMean(logSpreads(automatic, leftOut));
  const statistic = request.statistic ?? (heavy ? 'median' : 'mean');
  return { values, automatic, terms, neighborhood, bounds, statistic, warnings: [...warnings, ...fitted.warnings] };
}
