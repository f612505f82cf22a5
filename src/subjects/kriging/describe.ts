// A kriging model in words and charts, for the front ends.
import { transformByPower } from '../../../bindings/distribution.js';
import type { VariogramView } from '../../core/method.js';
import type { Samples } from '../../core/samples.js';
import { describeAutomatic, nameOfPower } from '../automatic/state.js';
import { variogramText } from '../variogram/variogram.js';
import type { KrigingModel, KrigingState } from './model.js';
import type { KrigingOptions } from './options.js';

export function describeKriging({ variogram, statistic, state }: KrigingModel): string[] {
  const { automatic, bounds, neighborhood } = state as KrigingState;
  const search = neighborhood?.pooled
    ? `the nearest samples singly and the others in groups, ${neighborhood.count} in all, as they lie in dense lines, holes or clusters`
    : `at most the ${neighborhood?.count} nearest samples`;
  return [
    ...(automatic ? [describeAutomatic(automatic, { bounds: bounds!, statistic })] : []),
    `Variogram: ${variogramText(variogram)}`,
    ...(neighborhood ? [`Neighborhood: ${search}`] : []),
  ];
}

export function variogramViewOf(
  { variogram, state }: KrigingModel,
  samples: Samples,
  { drift, transform }: KrigingOptions,
): VariogramView {
  const { automatic } = state as KrigingState;
  if (!automatic) return { variogram, samples, options: { drift, transform } };
  const { values } = transformByPower(
    automatic.transform,
    Float64Array.from(samples.values, (value) => value ?? NaN),
  );
  const censored = automatic.sides.some(Boolean) ? ', with censored ones at their limits, which lowers the points' : '';
  const of = automatic.transform.power === 1 && !censored ? undefined : nameOfPower(automatic.transform) + censored;
  return { variogram, samples: { ...samples, values, belowLimit: undefined }, options: { drift }, of };
}
