import { addFields, fieldToValues, spectralField } from '../../../bindings/simulation.js';
import { forPeople } from '../../core/for-people.js';
import { sitesAsTargets } from '../../core/method.js';
import { neighborhoodOptions, unusedNeighborhoodOptions, type NeighborhoodOptions } from '../../core/neighborhood.js';
import { rephrased, withDefaults, type OptionTable } from '../../core/options.js';
import { computeInTiles } from '../../core/tiles.js';
import { neighborhoodFor } from '../kriging/kriging.js';
import { fieldsOf, variogramOf } from '../variogram/families.js';
import { invalidStructure } from '../variogram/variogram.js';
import {
  describeGaussian,
  gaussianOptions,
  krigeAtPlaces,
  prepareGaussianField,
  type GaussianOptions,
} from './gaussian-field.js';
import type { GaussianFacts } from './gaussian.js';
import type { SimulationMethod } from './method.js';

export interface SpectralOptions
  extends GaussianOptions, Pick<NeighborhoodOptions, 'neighbors' | 'perOctant' | 'search'> {
  /** How many are summed for each structure. Default 1,000. */
  waves?: number;
}

function spectralOptions(): OptionTable<SpectralOptions, 'waves'> {
  const { neighbors, perOctant, search } = neighborhoodOptions();
  return {
    ...gaussianOptions(),
    waves: {
      type: 'number',
      whole: true,
      min: 1,
      max: 100_000,
      default: 1000,
      help: forPeople({ label: 'Waves', value: '<count>', text: 'how many waves are summed for each structure' }),
    },
    neighbors: rephrased(neighbors, forPeople({ common: false })),
    perOctant,
    search,
  };
}

/** Sums of random waves. With samples, each field is bent through them by simple kriging of its misses. */
export const spectralSimulation: SimulationMethod<'spectral', SpectralOptions, GaussianFacts> = {
  name: 'spectral',
  options: spectralOptions,
  takes: 'numbers',
  help: forPeople({ label: 'Spectral', describe: describeGaussian }),
  unconditional: true,
  prepare(samples, given, options, seed) {
    const asked = withDefaults(spectralOptions(), options).waves;
    const waves = asked + (asked % 2);
    const prepared = prepareGaussianField(samples, given, options);
    const { observations, terms, scale, targets, places, warnings } = prepared;
    const radial = terms.findIndex(({ type, axis }) => type === 'holeEffect' && !axis);
    if (radial >= 0)
      throw invalidStructure(
        terms,
        radial,
        'The spectral method needs it to wave along one axis. Give an axis, or use method gaussian.',
      );
    const { sites } = observations;
    const sampleCount = sites.values.length;
    const fields = fieldsOf(terms);
    const neighborhood = sampleCount > 0 ? neighborhoodFor(observations, options, terms) : null;
    warnings.push(...unusedNeighborhoodOptions(options, neighborhood, sites.frame));
    const reader = sitesAsTargets({ ...sites, points: places.points });

    const realize = (stream: number, report: (share: number) => void): Float64Array => {
      const onProgress = (done: number, total: number): void => report(done / total / (sampleCount > 0 ? 2 : 1));
      let [field] = computeInTiles(
        reader,
        { onProgress },
        {
          columns: 1,
          cost: 20 * waves * terms.length,
          compute: ({ points }) => ({ columns: [spectralField(fields, waves, seed, stream, points)] }),
        },
      ).columns;
      if (sampleCount > 0) {
        const misses = addFields(sites.values, -1, field.subarray(0, sampleCount));
        field = addFields(
          field,
          1,
          krigeAtPlaces(prepared, misses, neighborhood, (share) => report((1 + share) / 2)),
        );
      }
      return places.atTargets(fieldToValues(scale, field));
    };
    return {
      targets,
      warnings,
      facts: { variogram: variogramOf(terms), neighbors: neighborhood?.count ?? Infinity },
      realize: (first, _, report) => [realize(first, report)],
    };
  },
};
