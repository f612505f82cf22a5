// A kriging model in words and charts, for the front ends.
import { transformByPower } from '../../../bindings/distribution.js';
import type { Barriers } from '../../../bindings/space.js';
import { counted } from '../../core/errors.js';
import type { VariogramView } from '../../core/method.js';
import { prepareSamples, type Samples } from '../../core/samples.js';
import { describeAutomatic, nameOfPower } from '../automatic/state.js';
import { variogramText } from '../variogram/variogram.js';
import { predictorOf, type KrigingModel, type KrigingState } from './model.js';
import type { KrigingOptions } from './options.js';

function describeBarriers(barriers?: Barriers): string[] {
  if (!barriers) return [];
  const { given, edges, compartments } = barriers;
  const continued = (edges.length - given.length) / 4;
  const facts = [
    counted(given.length / 4, 'edge'),
    continued > 0 && `${counted(continued, 'end')} beyond the samples continued outward`,
    compartments > 1 && `the samples lie in ${compartments} compartments, each with a mean of its own`,
  ];
  return [`Barriers: ${facts.filter(Boolean).join('; ')}`];
}

export function describeKriging({ variogram, statistic, state }: KrigingModel): string[] {
  const { automatic, bounds, neighborhood, sites } = state as KrigingState;
  const search = neighborhood?.pooled
    ? `the nearest samples singly and the others in groups, ${neighborhood.count} in all, as they lie in dense lines, holes or clusters`
    : `at most the ${neighborhood?.count} nearest samples`;
  return [
    ...(automatic ? [describeAutomatic(automatic, { bounds: bounds!, statistic })] : []),
    ...describeBarriers(sites.points.barriers),
    `Variogram: ${variogramText(variogram)}`,
    ...(neighborhood ? [`Neighborhood: ${search}`] : []),
  ];
}

function densityOfRows(state: KrigingState, samples: Samples): Float64Array {
  const [densities] = predictorOf(state).sites.covariates;
  return Float64Array.from(prepareSamples(samples).siteOfRow, (site) => densities[site] ?? NaN);
}

export function variogramViewOf(
  { variogram, state }: KrigingModel,
  samples: Samples,
  { drift, transform, barriers }: KrigingOptions,
): VariogramView {
  const { automatic } = state as KrigingState;
  if (!automatic) return { variogram, samples, options: { drift, transform, barriers } };
  const { values } = transformByPower(
    automatic.transform,
    Float64Array.from(samples.values, (value) => value ?? NaN),
  );
  const censored = automatic.sides.some(Boolean) ? ', with censored ones at their limits, which lowers the points' : '';
  const more = (automatic.bandwidth ? ' less their mean' : '') + censored;
  const of = automatic.transform.power === 1 && !more ? undefined : nameOfPower(automatic.transform) + more;
  const covariates = automatic.bandwidth
    ? { density: densityOfRows(state as KrigingState, samples) }
    : samples.covariates;
  return {
    variogram,
    samples: { ...samples, values, covariates, belowLimit: undefined },
    options: { drift, barriers },
    of,
  };
}
