// From what a person asks of a model to the options of `predict`, and from its results to named bands.
import type { AnyEstimator, AnyPrediction, Output } from '../../core/method.js';
import type { EnsembleSummary } from '../../index.js';
import type { Band } from '../../io/index.js';
import { findEstimator } from '../../subjects/estimators.js';
import { findModelKind } from '../../subjects/saved/load-model.js';
import type { Surfaces } from '../../subjects/stratigraphy/horizons.js';

/** The results that are wanted beside an estimate or a class. */
export interface Wanted {
  readonly variance?: boolean;
  readonly quantiles?: readonly number[];
  readonly exceedance?: readonly number[];
  readonly probabilities?: boolean;
  readonly maxError?: number;
}

export const outputsOf = ({ method }: Pick<AnyEstimator, 'method'>): readonly Output[] =>
  findModelKind(method)?.gives ?? [];

export function predictOptionsOf(
  model: AnyEstimator,
  { variance, quantiles, exceedance, probabilities, maxError }: Wanted,
): object {
  return {
    ...(outputsOf(model).includes('probabilities') && { probabilities: probabilities === true }),
    ...(variance === false && { variance }),
    ...(quantiles && { quantiles }),
    ...(exceedance && { exceedance }),
    ...(maxError !== undefined && { maxError }),
  };
}

/** Whether the results to show are a model's classes, though it may have an estimate too. */
export const showsClasses = (model: AnyEstimator): boolean =>
  findEstimator(model.method)?.help.showsClasses?.(model) ?? false;

/** A class's code is its place among all the classes, whether or not each of them turns up. */
export function classBand(name: string, names: ArrayLike<unknown>, classes: readonly string[]): Band {
  const positions = new Map<unknown, number>(classes.map((each, code) => [each, code]));
  return { name, classes, values: Float64Array.from(names, (each) => positions.get(each) ?? NaN) };
}

const quantileBands = (columns: readonly Float64Array[] = [], { quantiles }: Wanted): Band[] =>
  columns.map((values, index) => ({ name: `q${quantiles![index]}`, values }));

const exceedanceBands = (columns: readonly Float64Array[] = [], { exceedance }: Wanted): Band[] =>
  columns.map((values, index) => ({ name: `p_above_${exceedance![index]}`, values }));

export function bandsOf(prediction: AnyPrediction, wanted: Wanted, ofClasses: boolean): Band[] {
  const { estimate, variance, quantiles, exceedance, classes = [] } = prediction;
  const probabilities = (wanted.probabilities ? classes : []).map((name, k) => ({
    name: `p_${name}`,
    values: prediction.probabilities![k],
  }));
  if (!estimate || ofClasses) {
    const sureness = { name: 'sureness', values: prediction.sureness };
    return [classBand('class', prediction.class!, classes), sureness, ...probabilities];
  }
  return [
    ...(exceedance ? exceedanceBands(exceedance, wanted) : [{ name: 'estimate', values: estimate }]),
    ...(variance && !exceedance && wanted.variance !== false ? [{ name: 'variance', values: variance }] : []),
    ...quantileBands(quantiles, wanted),
    ...probabilities,
  ];
}

export function summaryBands(summary: EnsembleSummary, wanted: Wanted): Band[] {
  const { mean, variance, quantiles, exceedance } = summary;
  if (!mean) return bandsOf(summary, { probabilities: true }, true);
  return [
    { name: 'mean', values: mean },
    { name: 'variance', values: variance },
    ...quantileBands(quantiles, wanted),
    ...exceedanceBands(exceedance, wanted),
  ];
}

/** `index` counts from 0. */
export const realizationBand = (index: number, values: Float64Array, classes?: readonly string[]): Band => ({
  name: `r${index + 1}`,
  values,
  classes,
});

/** The ground, and four columns for each unit but the last, which has no base. */
export function surfaceColumns(units: readonly string[], surfaces: Surfaces): Record<string, Float64Array> {
  const columns = units.slice(0, -1).flatMap((unit, index) => [
    [`base_${unit}`, surfaces.bases[index]],
    [`base_sd_${unit}`, surfaces.baseDeviations[index]],
    [`thickness_${unit}`, surfaces.thicknesses[index]],
    [`thickness_sd_${unit}`, surfaces.thicknessDeviations[index]],
  ]);
  return { ground: surfaces.ground, ...Object.fromEntries(columns) };
}
