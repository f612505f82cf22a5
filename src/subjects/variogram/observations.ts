// Samples together with what is assumed of their mean and errors: the common ground of variograms and kriging.
import { compartmentsOf } from '../../../bindings/barriers.js';
import { summarize } from '../../../bindings/math.js';
import { driftResiduals, TRANSFORMS, type Observations } from '../../../bindings/observations.js';
import { averageByGroup } from '../../../bindings/space.js';
import { barrierOptions, withBarriers, type BarrierOptions } from '../../core/barriers.js';
import { checkChoice, checkNumber, checkNumbers, isArrayLike } from '../../core/checks.js';
import { pick, readColumn, rowsWhere } from '../../core/columns.js';
import { nameOf } from '../../core/covariates.js';
import { AquifoldError, counted } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { withDefaults, type OptionTable } from '../../core/options.js';
import { prepareSamples, type Preparation, type Samples, type Sites } from '../../core/samples.js';
import { savedDoubles, savedSites } from '../../core/saved-state.js';
import type { Warning } from '../../core/warnings.js';

export const DRIFTS = ['constant', 'linear', 'quadratic'] as const;

export interface TrendOptions extends BarrierOptions {
  /** The unknown mean's form in the coordinates. Default constant. Each of `samples.covariates` adds a term. */
  drift?: (typeof DRIFTS)[number];
  /** Work on the natural logarithms of the values, or on their normal scores. */
  transform?: (typeof TRANSFORMS)[number];
}

export interface ObservationOptions extends TrendOptions {
  /** A known mean, after any transform: simple kriging. */
  mean?: number;
  /** The variance of the errors of measurement, after any transform: one number, or one for each sample. It smooths. */
  measurementError?: number | ArrayLike<number | null>;
}

export function trendOptions(): OptionTable<TrendOptions, 'drift'> {
  return {
    transform: {
      type: 'choice',
      choices: TRANSFORMS,
      help: forPeople({
        label: 'Transform',
        value: '<name>',
        common: true,
        text: 'work on the logarithms of the values, or on their normal scores',
        automatic: 'none',
      }),
    },
    drift: {
      type: 'choice',
      choices: DRIFTS,
      default: 'constant',
      help: forPeople({
        label: 'Trend',
        value: '<form>',
        common: true,
        text: 'the form of the mean in the coordinates; with a trend, this is universal kriging',
      }),
    },
    ...barrierOptions(),
  };
}

export function observationOptions(): OptionTable<ObservationOptions, 'drift'> {
  return {
    ...trendOptions(),
    mean: {
      type: 'number',
      min: -1e100,
      max: 1e100,
      help: forPeople({ label: 'Known mean', text: 'a known mean, after any transform, for simple kriging' }),
    },
    measurementError: {
      type: 'text',
      help: forPeople({
        label: 'Measurement error',
        value: '<variance>',
        text: 'the variance of errors of measurement, after any transform, which smooths: one number, or a column',
        resolve: ({ measurementError: text }, sources) =>
          text === undefined ? text : (sources.number(String(text)) ?? sources.column(String(text))),
      }),
    },
  };
}

export interface ObservedSites extends Observations {
  readonly sites: Sites;
}

const ERROR_RULE = { min: 0, max: 1e200 };

/** The mean of several measurements has less error than each. */
export function errorsAtSites(given: unknown, siteOfRow: Int32Array, siteCount: number): Float64Array | null {
  if (given === undefined || given === 0) return null;
  const rows = rowsWhere(siteOfRow.length, (row) => siteOfRow[row] >= 0);
  const sites = rows.map((row) => siteOfRow[row]);
  const byRow = isArrayLike(given)
    ? readColumn('measurementError', given, siteOfRow.length)
    : new Float64Array(siteOfRow.length).fill(checkNumber('measurementError', given, ERROR_RULE));
  checkNumbers(
    'measurementError',
    byRow.map((error, row) => (siteOfRow[row] < 0 ? 0 : error)),
    ERROR_RULE,
  );
  const sizes = new Int32Array(siteCount);
  for (const site of sites) sizes[site]++;
  return averageByGroup(
    pick(byRow, rows).map((error, index) => error / sizes[sites[index]]),
    sites,
    siteCount,
  );
}

export function checkPositive(samples: Samples, siteOfRow: Int32Array): void {
  const rows = rowsWhere(siteOfRow.length, (row) => siteOfRow[row] >= 0 && samples.values[row]! <= 0);
  if (rows.length === 0) return;
  throw new AquifoldError(
    'invalid-data',
    `The log transform needs values above zero, and ${counted(rows.length, 'value')} (the first is ${samples.values[rows[0]]}, in row ${rows[0]}) would have no logarithm. Use normal-score.`,
  );
}

export function prepareObservations(
  samples: Samples,
  options: ObservationOptions,
  preparation?: Preparation,
): { observations: ObservedSites; siteOfRow: Int32Array; warnings: Warning[] } {
  const { drift, transform = 'none', mean = null } = withDefaults(observationOptions(), options);
  const degree = DRIFTS.indexOf(drift);
  const { sites, siteOfRow, warnings } = prepareSamples(samples, preparation);
  if (mean !== null && (degree > 0 || sites.covariates.length > 0)) {
    throw new AquifoldError(
      'invalid-option',
      'mean says that the mean is known, but a drift or covariates would estimate it. Give one or the other.',
    );
  }
  if (transform === 'log') checkPositive(samples, siteOfRow);
  const errors = errorsAtSites(options.measurementError, siteOfRow, sites.values.length);
  return {
    observations: { sites: withBarriers(sites, options, warnings), transform, errors, mean, degree },
    siteOfRow,
    warnings,
  };
}

/** The transformed values less their mean or least-squares drift. */
export function residualsOf(observations: ObservedSites): Float64Array {
  const residuals = driftResiduals(observations);
  if (residuals) return residuals;
  const { values, covariateNames } = observations.sites;
  const terms = [
    ...(observations.degree > 0 ? [`a ${DRIFTS[observations.degree]} drift`] : []),
    ...covariateNames.map(nameOf),
  ].join(', ');
  throw new AquifoldError(
    'singular',
    `${counted(values.length, 'sample')} cannot determine the mean's terms (${terms}). There may be too few, they may lie on a line or plane, or a covariate may be constant or follow from the others. Use a simpler drift.`,
  );
}

export function savedObservations(state: Record<string, unknown>): ObservedSites {
  const sites = savedSites(state.sites);
  const transform = checkChoice('transform', state.transform, TRANSFORMS);
  if (transform === 'log') savedDoubles('values', sites.values, undefined, Number.MIN_VALUE);
  return {
    sites,
    transform,
    errors: state.errors === null ? null : savedDoubles('errors', state.errors, sites.values.length, 0),
    mean: state.mean === null ? null : checkNumber('mean', state.mean),
    degree: checkNumber('degree', state.degree, { whole: true, min: 0, max: 2 }),
  };
}

/** Of the residuals. A step between the compartments of barriers would pass for a heavy tail, so it is taken off. */
export function kurtosisOf({ points }: Sites, residuals: Float64Array): number {
  const { barriers } = points;
  if (!barriers || barriers.compartments < 2) return summarize(residuals).kurtosis;
  const groups = compartmentsOf({ ...points, barriers }).map((compartment) => compartment + 1);
  const means = averageByGroup(residuals, groups, barriers.landmarks.length);
  return summarize(residuals.map((residual, site) => residual - means[groups[site]])).kurtosis || 3;
}
