// The variogram of a Gaussian field behind numbers: given, or fitted to what the samples say of the field.
import type { Intervals } from '../../../bindings/gibbs.js';
import { summarize } from '../../../bindings/math.js';
import { AquifoldError, rounded } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';
import { LEAST_MEASURED, withValues } from '../automatic/censoring.js';
import { censoredFit } from '../automatic/fit.js';
import { fitObservations, unusedFit, type Chooser } from '../variogram/fit-variogram.js';
import { residualsOf, type ObservedSites } from '../variogram/observations.js';
import { checkSills, fitWithSill, rescaled, totalSill } from '../variogram/sills.js';
import type { Term, VariogramTemplate } from '../variogram/types.js';
import { checkInFrame, isComplete, readTemplate, readVariogram } from '../variogram/variogram.js';
import type { GaussianOptions } from './gaussian-options.js';

/** What the fit sees. A sample whose interval is open to one side is censored; other ties keep their middle score. */
function toFit(observations: ObservedSites, { lower, upper }: Intervals): [ObservedSites, (() => Chooser)?] {
  const sides = Int32Array.from(lower, (low, site) => (low === -Infinity ? -1 : Number(upper[site] === Infinity)));
  const limits = observations.sites.values.map((value, site) => [upper[site], value, lower[site]][sides[site] + 1]);
  const measured = sides.filter((side) => side === 0).length;
  if (!sides.some((side) => side >= 0))
    throw new AquifoldError('too-few-samples', 'Every sample is a non-detect, so give a complete variogram.');
  if (measured === sides.length || measured < LEAST_MEASURED) return [observations];
  return censoredFit({ ...withValues(observations, limits), sides }, observations);
}

/** What a drift leaves of values that follow it exactly is round-off. */
function varies(observations: ObservedSites): boolean {
  const { sites, errors, mean } = observations;
  if (mean === 0) return !errors && sites.values.some((value) => value !== 0);
  return !errors && summarize(residualsOf(observations)).variance > 1e-24 * summarize(sites.values).variance;
}

/** With `unitSills`, the sills are made to sum to 1. */
export function variogramFor(
  observations: ObservedSites,
  intervals: Intervals,
  options: GaussianOptions,
  unitSills: boolean,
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
    if (unitSills && Math.abs(sill - 1) > 0.01 && sill > 0) {
      const message = `The variogram's sills sum to ${rounded(sill)}, and were scaled to the variance of normal scores, 1. To use them as they are, set transform to none.`;
      warnings.push(warning('sill-rescaled', message));
    }
  } else {
    const [data, chooser] = options.fit === 'wls' ? [observations] : toFit(observations, intervals);
    const fitted = unitSills
      ? fitWithSill(data, template, 1, options, chooser)
      : fitObservations(data, template, options, chooser);
    warnings.push(...fitted.warnings);
    terms = fitted.terms;
  }
  const sill = totalSill(terms);
  return unitSills && sill > 0 && Math.abs(sill - 1) > 1e-12 ? rescaled(terms, 1 / sill) : terms;
}
