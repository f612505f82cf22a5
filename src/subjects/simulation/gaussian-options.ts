// What both Gaussian methods take, and what they tell of their choices.
import type { Transform } from '../../../bindings/observations.js';
import { forPeople } from '../../core/for-people.js';
import { rephrased, type OptionTable } from '../../core/options.js';
import type { Samples } from '../../core/samples.js';
import { FOLLOWS_DENSITY } from '../automatic/sampling-density.js';
import { formatCoregionalization, type Coregionalization } from '../cokriging/coregionalization.js';
import { cokrigingOptions } from '../cokriging/options.js';
import { histogramOptions, type HistogramOptions } from '../histogram/histogram.js';
import { variogramOptions, type FitOptions } from '../variogram/fit-variogram.js';
import { DRIFTS, observationOptions } from '../variogram/observations.js';
import type { Variogram, VariogramTemplate } from '../variogram/types.js';
import { variogramText } from '../variogram/variogram.js';

export const BY_DENSITY = 'sampling-density';

export interface GaussianOptions extends HistogramOptions, Pick<FitOptions, 'fit' | 'measurementError'> {
  /**
   * Of the transformed values less any drift. What it leaves open is fitted. For normal scores with no drift, its sills
   * are scaled to sum to 1. With `secondary` it may be a whole model, as for `cokriging`.
   */
  variogram?: VariogramTemplate | Coregionalization;
  /** What is taken to be Gaussian. Default: normal-score, or none where that would cut a trend into terraces. */
  transform?: Transform;
  /**
   * The mean's form. Each covariate adds a term. Default: it follows the density of the samples if they crowd where
   * skewed values are high, or else is linear in the coordinates if the values slope.
   */
  drift?: FitOptions['drift'] | typeof BY_DENSITY;
  /** Of the transformed values, unless they are normal scores. Default: the samples' weighted mean, or 0 without any. */
  mean?: number;
  /** Samples of other variables, by name, at places of their own. Realizations honor them too. */
  secondary?: Readonly<Record<string, Samples>>;
}

/** Given back as options, these repeat the simulation without the fit. */
export interface GaussianFacts {
  /** Of the transformed values less any drift. */
  variogram: Variogram;
  /** With `secondary`: the model of all the variables, which is then the one to give back as `variogram`. */
  coregionalization?: Coregionalization;
  transform: Transform;
  drift: NonNullable<GaussianOptions['drift']>;
  /** Where they were given or chosen. */
  bounds?: readonly [number, number];
  neighbors: number;
}

export function gaussianOptions(): OptionTable<GaussianOptions> {
  const { transform, drift, mean, measurementError } = observationOptions();
  return {
    ...variogramOptions(),
    transform: rephrased(
      transform,
      forPeople({
        text: 'what is taken to be Gaussian',
        automatic: 'normal-score, or none for a smooth trend',
        common: false,
      }),
    ),
    drift: rephrased(
      { ...drift, type: 'choice', choices: [...DRIFTS, BY_DENSITY], default: undefined },
      forPeople({
        text: 'the form of the mean',
        automatic: 'sampling-density if samples crowd where values are high, or linear if they slope',
        common: false,
      }),
    ),
    mean: rephrased(mean, forPeople({ text: 'the mean, with the transform none or log', automatic: "the samples'" })),
    measurementError,
    secondary: cokrigingOptions().secondary,
    ...histogramOptions(),
  };
}

export function describeGaussian({ variogram, coregionalization, transform, drift, bounds }: GaussianFacts): string[] {
  const of = { none: '', log: ' of logarithms', 'normal-score': ' of normal scores' }[transform];
  const text = coregionalization ? formatCoregionalization(coregionalization, { digits: 8 }) : variogramText(variogram);
  const trend = {
    constant: '',
    linear: ', and a linear drift',
    quadratic: ', and a quadratic drift',
    [BY_DENSITY]: `; ${FOLLOWS_DENSITY}`,
  }[drift];
  return [
    ...(transform === 'none' || trend
      ? [`Transform: ${transform}${trend}${bounds ? `; no value below ${bounds[0]}` : ''}`]
      : []),
    `Variogram${of}: ${text}`,
  ];
}
