// The automatic choice of a Gaussian field's transform and drift.
import { summarize } from '../../../bindings/math.js';
import { driftResiduals } from '../../../bindings/observations.js';
import { addFields } from '../../../bindings/simulation.js';
import { sitesAsTargets } from '../../core/method.js';
import { neighborhoodFor } from '../kriging/neighborhood.js';
import { predictAt } from '../kriging/predict.js';
import { fieldsOf } from '../variogram/families.js';
import { countDriftTerms } from '../variogram/fit-variogram.js';
import { residualsOf, type ObservedSites } from '../variogram/observations.js';
import { extentsOf } from '../variogram/sample-variogram.js';
import type { Term } from '../variogram/types.js';

/** With fewer samples beyond the drift's terms, chance alone often looks like a trend. */
const LEAST_SPARE = 8;
const MOST_LEFT_OUT = 2000;

const varianceOf = (values: Float64Array): number => summarize(values).variance;
const areFew = (observations: ObservedSites): boolean =>
  observations.sites.values.length < countDriftTerms(observations) + LEAST_SPARE;

/** Whether a plane explains most of what any covariates leave. The observations have a constant, unknown mean. */
export function slopes(observations: ObservedSites): boolean {
  const sloping = { ...observations, degree: 1 };
  const rest = !areFew(sloping) && driftResiduals(sloping);
  return rest ? 2 * varianceOf(rest) < varianceOf(residualsOf(observations)) : false;
}

/** The share of the variance that is left when each sample is estimated from its neighbors by a smooth surface. */
function roughnessOf(observations: ObservedSites): number {
  const sites = { ...observations.sites, values: residualsOf(observations), covariates: [] };
  const terms: Term<number>[] = [
    { type: 'nugget', parameters: { sill: 1e-4 } },
    { type: 'matern', parameters: { sill: 1, range: 2 * extentsOf(sites.points).diagonal, nu: 1.5 } },
  ];
  const plain = { ...observations, sites, transform: 'none', degree: 0, blockOffsets: null } as const;
  const setup = { ...plain, fields: fieldsOf(terms), neighborhood: neighborhoodFor(plain, { neighbors: 16 }, null) };
  const slice = [0, Math.min(sites.values.length, MOST_LEFT_OUT)] as [number, number];
  const { estimate } = predictAt(setup, sitesAsTargets(sites), { slice, variance: false }, true);
  const whole = residualsOf({
    ...plain,
    sites: { ...observations.sites, covariates: [] },
    transform: observations.transform,
  });
  return varianceOf(addFields(estimate, -1, sites.values.subarray(...slice))) / varianceOf(whole);
}

/**
 * Whether normal scores would cut the field into terraces. Where values follow a trend closely, the gaps between their
 * ranks are an accident of sampling, and the scores are much rougher than the values.
 */
export function wouldTerrace(observations: ObservedSites): boolean {
  if (areFew(observations)) return false;
  const roughness = roughnessOf(observations);
  return roughness < 0.25 && roughness < 0.7 * roughnessOf({ ...observations, transform: 'normal-score' });
}
