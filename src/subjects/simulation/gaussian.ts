import { barrierOptions, type BarrierOptions } from '../../core/barriers.js';
import { forPeople } from '../../core/for-people.js';
import { neighborhoodFor } from '../kriging/neighborhood.js';
import { alone, bentField, sweepsOf, sweptField } from './conditioning.js';
import { prepareGaussianField } from './gaussian-field.js';
import { describeGaussian, gaussianOptions, type GaussianFacts, type GaussianOptions } from './gaussian-options.js';
import type { SimulationMethod } from './method.js';
import { sequentialOptions, type SequentialOptions } from './sequential.js';

/** Sequential Gaussian simulation. */
export const gaussianSimulation: SimulationMethod<
  'gaussian',
  GaussianOptions & SequentialOptions & BarrierOptions,
  GaussianFacts
> = {
  name: 'gaussian',
  options: () => ({ ...gaussianOptions(), ...sequentialOptions(), ...barrierOptions() }),
  takes: 'numbers',
  takesCovariates: true,
  help: forPeople({ label: 'Gaussian', describe: describeGaussian }),
  unconditional: true,
  prepare(samples, given, options, seed) {
    const field = prepareGaussianField(samples, given, options);
    const { observations, terms } = field;
    const joint = field.joint ?? (observations.errors && alone(field, neighborhoodFor(observations, {}, terms)));
    const drawing = joint
      ? bentField(field, joint, sweepsOf(field, options, seed), seed)
      : sweptField(field, options, seed);
    return field.simulator(drawing, drawing.neighbors);
  },
};
