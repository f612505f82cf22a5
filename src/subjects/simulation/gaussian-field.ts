// From samples to a Gaussian field with mean zero and a known variogram, for both Gaussian methods.
import { addedNugget } from '../../../bindings/kriging.js';
import type { Neighborhood } from '../../../bindings/neighborhood.js';
import type { Transform } from '../../../bindings/observations.js';
import { addFields, transformValues, weightedMean, type Scale } from '../../../bindings/simulation.js';
import { checkNumber, isArrayLike, isObject } from '../../core/checks.js';
import { hasText, type ClassSamples } from '../../core/classes.js';
import { AquifoldError, rounded } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { isGrid } from '../../core/grid.js';
import { sitesAsTargets } from '../../core/method.js';
import { rephrased, type OptionTable } from '../../core/options.js';
import { axesOf, prepareSamples, type Points, type Samples, type Sites } from '../../core/samples.js';
import type { Targets } from '../../core/targets.js';
import { noEffect, warning, type Warning } from '../../core/warnings.js';
import { predictAt } from '../kriging/predict.js';
import { fieldsOf } from '../variogram/families.js';
import { fitObservations, unusedFit, variogramOptions, type FitOptions } from '../variogram/fit-variogram.js';
import { checkPositive, observationOptions, type ObservedSites } from '../variogram/observations.js';
import { checkSills, fitWithSill, rescaled, totalSill } from '../variogram/sills.js';
import type { Term, Variogram, VariogramTemplate } from '../variogram/types.js';
import { checkInFrame, isComplete, readTemplate, readVariogram, variogramText } from '../variogram/variogram.js';
import { boundsOf, histogramOptions, weightsOfSites, type HistogramOptions } from '../histogram/histogram.js';
import { placeTargets, type PlacedTargets } from './method.js';
import { mergePlaces, type Places } from './places.js';

export interface GaussianOptions extends HistogramOptions, Pick<FitOptions, 'fit'> {
  /** Of the transformed values. What it leaves open is fitted. For normal scores, its sills are scaled to sum to 1. */
  variogram?: VariogramTemplate;
  /** What is taken to be Gaussian. Default: normal-score, or none without samples. */
  transform?: Transform;
  /** Of the transformed values, unless they are normal scores. Default: the samples' weighted mean, or 0 without any. */
  mean?: number;
}

export function gaussianOptions(): OptionTable<GaussianOptions> {
  const { transform, mean } = observationOptions();
  return {
    ...variogramOptions(),
    transform: rephrased(
      transform,
      forPeople({ text: 'what is taken to be Gaussian', automatic: 'normal-score', common: false }),
    ),
    mean: rephrased(mean, forPeople({ text: 'the mean, with the transform none or log', automatic: "the samples'" })),
    ...histogramOptions(),
  };
}

export function describeGaussian(
  { variogram }: { variogram: Variogram },
  { transform = 'normal-score' }: GaussianOptions,
): string[] {
  return [`Variogram${transform === 'normal-score' ? ' of normal scores' : ''}: ${variogramText(variogram)}`];
}

export interface GaussianField {
  /** The field at the samples. */
  readonly observations: ObservedSites;
  readonly terms: readonly Term<number>[];
  readonly scale: Scale;
  readonly targets: PlacedTargets;
  readonly places: Places;
  readonly warnings: Warning[];
}

function variogramFor(
  observations: ObservedSites,
  options: GaussianOptions,
  scores: boolean,
  warnings: Warning[],
): readonly Term<number>[] {
  const { variogram } = options;
  const template =
    variogram === undefined ? null : (observations.sites.values.length > 0 ? readTemplate : readVariogram)(variogram);
  checkInFrame(template ?? [], observations.sites.frame);
  checkSills(template ?? [], 'simulation');
  let terms: readonly Term<number>[];
  if (template && isComplete(template)) {
    terms = template;
    warnings.push(...unusedFit(options));
    const sill = totalSill(terms);
    if (sill === 0 && observations.sites.values.some((value) => value !== 0))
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

export function prepareGaussianField(
  samples: ClassSamples | null,
  targets: Targets,
  options: GaussianOptions,
): GaussianField {
  const transform = options.transform ?? (samples ? 'normal-score' : 'none');
  const scores = transform === 'normal-score';
  const refuse = (message: string): never => {
    throw new AquifoldError('invalid-option', message);
  };
  if (samples === null && (scores || options.variogram === undefined || options.weights))
    refuse('Without samples, give a complete variogram, and neither normal scores nor weights.');
  if (scores && options.mean !== undefined)
    refuse('Normal scores have the mean 0. To give a mean, set transform to none or log.');
  if (!scores && options.bounds !== undefined) refuse('bounds go only with the normal-score transform.');
  if (isObject(samples) && hasText('samples.values', samples.values))
    throw new AquifoldError(
      'invalid-data',
      'The values are text, and Gaussian simulation needs numbers. For classes, use method indicator.',
    );

  const prepared =
    samples === null
      ? { sites: noSites(targets), siteOfRow: new Int32Array(), warnings: [] }
      : prepareSamples(samples as Samples, { ignoreCovariates: true });
  const { sites, warnings } = prepared;
  const { values } = sites;
  const placed = placeTargets(targets, sites.frame);
  if (transform === 'log') checkPositive(samples as Samples, prepared.siteOfRow);
  const weights = weightsOfSites(prepared, options.weights);
  const transformed = transformValues({ values, weights }, transform);
  const usual = scores || samples === null ? 0 : weightedMean(transformed, weights);
  const mean = checkNumber('mean', options.mean ?? usual, { min: -1e100, max: 1e100 });
  if (options.weights && options.mean !== undefined)
    warnings.push(noEffect('weights', 'without normal scores they set only the mean, which was given'));
  const observations: ObservedSites = {
    sites: { ...sites, values: addFields(transformed, -1, mean) },
    transform: 'none',
    errors: null,
    mean: 0,
    degree: 0,
  };
  return {
    observations,
    scale: { values, weights, transform, mean, bounds: scores ? boundsOf(values, options.bounds) : [0, 0] },
    terms: variogramFor(observations, options, scores, warnings),
    targets: placed,
    places: mergePlaces(sites.points, values, placed.points),
    warnings,
  };
}

/** Simple kriging, at every place, of these values at the samples. `report` takes the share that is done. */
export function krigeAtPlaces(
  { observations, terms, places, warnings }: GaussianField,
  values: Float64Array,
  neighborhood: Neighborhood | null,
  report: (share: number) => void,
): Float64Array {
  const sites = { ...observations.sites, values };
  const setup = { ...observations, sites, fields: fieldsOf(terms), blockOffsets: null, neighborhood };
  const options = { variance: false, onProgress: (done: number, total: number) => report(done / total) };
  const kriged = predictAt(setup, sitesAsTargets({ ...sites, points: places.points }), options, false);
  const isAdded = ({ code }: Warning): boolean => code === 'nugget-added';
  if ((neighborhood ? kriged.warnings.some(isAdded) : addedNugget(setup) > 0) && !warnings.some(isAdded)) {
    const message =
      'Some samples are too close together for this variogram, which would give wild values, so a nugget was added among them. Give the variogram a nugget.';
    warnings.push(warning('nugget-added', message));
  }
  return kriged.estimate;
}
