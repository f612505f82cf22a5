import { addFields, fieldToValues, gaussianSweep } from '../../../bindings/simulation.js';
import { forPeople } from '../../core/for-people.js';
import { neighborhoodFor } from '../kriging/kriging.js';
import { fieldsOf, variogramOf } from '../variogram/families.js';
import type { Variogram } from '../variogram/types.js';
import { mainAnisotropy } from '../variogram/variogram.js';
import {
  describeGaussian,
  gaussianOptions,
  krigeAtPlaces,
  prepareGaussianField,
  type GaussianOptions,
} from './gaussian-field.js';
import type { SimulationMethod } from './method.js';
import { sequentialOptions, sequentialSimulator, type SequentialOptions } from './sequential.js';

export interface GaussianFacts {
  /** Of the transformed values. Given back as an option, it repeats the simulation without the fit. */
  variogram: Variogram;
  neighbors: number;
}

/** Sequential Gaussian simulation. */
export const gaussianSimulation: SimulationMethod<'gaussian', GaussianOptions & SequentialOptions, GaussianFacts> = {
  name: 'gaussian',
  options: () => ({ ...gaussianOptions(), ...sequentialOptions() }),
  takes: 'numbers',
  help: forPeople({ label: 'Gaussian', describe: describeGaussian }),
  unconditional: true,
  prepare(samples, given, options, seed) {
    const prepared = prepareGaussianField(samples, given, options);
    const { observations, terms, scale, targets, places, warnings } = prepared;
    const { values, frame } = observations.sites;
    // Simulated places crowd samples out of a neighborhood, which would bias the mean. So while the samples fit in one
    // system, that gives the mean, and the sweep adds only the scatter around it.
    const centered = values.length > 0 && neighborhoodFor(observations, {}, terms) === null;
    let center: Float64Array | undefined;
    const { neighbors, batch, realize } = sequentialSimulator(
      {
        places,
        known: centered ? new Float64Array(values.length) : values,
        dimensions: frame.dimensions,
        anisotropy: mainAnisotropy(terms),
        sweep: gaussianSweep(fieldsOf(terms)),
        warnings,
        finish: (field) => fieldToValues(scale, center ? addFields(field, 1, center) : field),
      },
      options,
      seed,
    );
    return {
      targets,
      warnings,
      batch,
      facts: { variogram: variogramOf(terms), neighbors },
      realize(first, count, report) {
        if (centered) center ??= krigeAtPlaces(prepared, values, null, () => report(0));
        return realize(first, count, report);
      },
    };
  },
};
