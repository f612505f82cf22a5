// Fitting a variogram in space and time.
import { scoreFields } from '../../../bindings/fitting.js';
import { metricOf } from '../../core/anisotropy.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted } from '../../core/errors.js';
import { warning } from '../../core/warnings.js';
import { hasTime } from './families.js';
import { fitTemplate, type FitProblem, type FittedTerms } from './fit-template.js';
import { networkOf } from './network.js';
import type { ObservedSites } from './observations.js';
import { pickObservations } from './pick-observations.js';
import type { Term, VariogramTemplate } from './types.js';
import { readTemplate } from './variogram.js';

const EXACT_UP_TO = 250;
/** Terms of the approximate likelihood: to choose a form and come near its best fit, and to finish. */
const [ROUGH_TERMS, FINAL_TERMS] = [400, 2000];
/** Of a longer series, a fit sees about so many readings, in a few windows of time spread over it. */
const [MOST_FITTED, WINDOWS] = [100_000, 13];
/** Ten parameters need at least so many samples. */
const FIT_FROM = 30;
/**
 * What the stations' offsets must gain, in −2 log likelihood. A few wells cannot tell them from a pattern of short range,
 * and with offsets a map passes by the wells' own values.
 */
const PRICE_OF_OFFSETS = 4;
/** A structure with less than this share of all that changes in time is left out. */
const NEGLIGIBLE = 1e-3;

/** Each also has a nugget, and an offset for each station that may change slowly. */
const FORMS: Readonly<Record<string, string>> = {
  separable: 'exponential(time=exponential)',
  metric: 'exponential(timeRange=fit)',
  'product-sum': 'exponential+regional(timeRange=fit)+exponential(time=exponential)',
  'sum-metric': 'exponential+regional(timeRange=fit)+exponential(timeRange=fit)',
};

/** A form's name, or a template. One without time is made metric, and gains the stations' offsets. */
export function templateInTime(variogram: VariogramTemplate): Term[] {
  const [nugget, station] = readTemplate('nugget+station(timeRange=fit)');
  if (Object.hasOwn(FORMS, variogram as string)) return [nugget, station, ...readTemplate(FORMS[variogram as string])];
  const terms = readTemplate(variogram);
  if (terms.some(hasTime)) return terms;
  const joined = terms.map((term): Term => {
    const length = term.parameters.scale ? 'timeScale' : term.parameters.range && 'timeRange';
    return length ? { ...term, parameters: { ...term.parameters, [length]: 'fit' } } : term;
  });
  return [...joined, station];
}

function inWindows(observations: ObservedSites): ObservedSites {
  const { points } = observations.sites;
  const { start, duration } = networkOf(points);
  const share = MOST_FITTED / points.z.length;
  if (share >= 1) return observations;
  const rows = rowsWhere(points.z.length, (row) => ((WINDOWS * (points.z[row] - start)) / duration) % 1 < share);
  return rows.length < MOST_FITTED / 4 ? observations : pickObservations(observations, rows);
}

export function problemInTime(observations: ObservedSites, variance: number, terms = FINAL_TERMS): FitProblem {
  const { points, values } = observations.sites;
  const { size, duration, step, spacing, verticalRatio } = networkOf(points);
  if (size === 0 || duration === 0) {
    const message = `Fitting a variogram with time needs two places and two times, but all samples have one ${size ? 'time. Leave out time' : 'place. Give time as x'}.`;
    throw new AquifoldError('too-few-samples', message);
  }
  const exact = values.length <= EXACT_UP_TO;
  return {
    criterion: {
      observations: inWindows(observations),
      exact,
      terms: Math.min(values.length, terms),
      metric: metricOf({ verticalRatio }),
    },
    variance,
    size,
    time: { duration, step, spacing },
    dimensions: 3,
    // Readings without noise would drag a common factor down, and with it the sills of what lies between stations.
    scalable: false,
    tolerance: exact ? 0.02 : 0.3,
    restarts: 0,
    search: (criterion, search) => scoreFields(criterion, null, search),
  };
}

const isOffset = ({ type }: Term): boolean => type === 'station';

/** Without a template, the likeliest of the product-sum form, with or without offsets, and the sum-metric one. */
export function fitInTime(
  observations: ObservedSites,
  template: readonly Term[] | null,
  variance: number,
  step: (share: number) => void,
): FittedTerms {
  const count = observations.sites.values.length;
  const [product, metric] = ['product-sum', 'sum-metric'].map(templateInTime);
  const forms = template ? [template] : [product.filter((term) => !isOffset(term)), product, metric];
  const rough = problemInTime(observations, variance, ROUGH_TERMS);
  const candidates = forms.map((form, index) => {
    step(index / 6);
    const { terms, misfit } = fitTemplate(form, rough);
    return { form, terms, score: misfit + (!template && form.some(isOffset) ? PRICE_OF_OFFSETS : 0) };
  });
  const best = candidates.reduce((a, b) => (b.score < a.score ? b : a));
  step(1 / 2);
  const { terms } =
    count > ROUGH_TERMS ? fitTemplate(best.form, problemInTime(observations, variance), best.terms) : best;
  const changing = terms.reduce((sum, term) => sum + (hasTime(term) ? term.parameters.sill : 0), 0);
  const message = `${counted(count, 'sample')} are too few to fit a variogram with time well. Treat the variance as a guess.`;
  return {
    terms: terms.filter(
      ({ type, parameters }) => template || type === 'nugget' || parameters.sill > NEGLIGIBLE * changing,
    ),
    candidates,
    warnings: count < FIT_FROM ? [warning('too-few-to-fit', message)] : [],
  };
}
