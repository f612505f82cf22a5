import { spectralField } from '../../../bindings/simulation.js';
import { forPeople } from '../../core/for-people.js';
import { sitesAsTargets } from '../../core/method.js';
import { neighborhoodOptions, unusedNeighborhoodOptions, type NeighborhoodOptions } from '../../core/neighborhood.js';
import { rephrased, withDefaults, type OptionTable } from '../../core/options.js';
import { computeInTiles } from '../../core/tiles.js';
import { neighborhoodFor } from '../kriging/neighborhood.js';
import { fieldsOf } from '../variogram/families.js';
import { invalidStructure } from '../variogram/variogram.js';
import { alone, bentField, type Source } from './conditioning.js';
import { prepareGaussianField } from './gaussian-field.js';
import { describeGaussian, gaussianOptions, type GaussianFacts, type GaussianOptions } from './gaussian-options.js';
import { streamOf, type SimulationMethod } from './method.js';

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
  takesCovariates: true,
  help: forPeople({ label: 'Spectral', describe: describeGaussian }),
  unconditional: true,
  prepare(samples, given, options, seed) {
    const asked = withDefaults(spectralOptions(), options).waves;
    const waves = asked + (asked % 2);
    const field = prepareGaussianField(samples, given, options);
    const { observations, terms, warnings } = field;
    const radial = terms.findIndex(({ type, axis }) => type === 'holeEffect' && !axis);
    if (radial >= 0)
      throw invalidStructure(
        terms,
        radial,
        'The spectral method needs it to wave along one axis. Give an axis, or use method gaussian.',
      );
    const { sites } = observations;
    const neighborhood = sites.values.length > 0 && !field.joint ? neighborhoodFor(observations, options, terms) : null;
    warnings.push(...unusedNeighborhoodOptions(options, neighborhood, sites.frame));
    const source: Source = (own, points, part) => ({
      batch: 1,
      realize: (first, _, report) =>
        computeInTiles(
          sitesAsTargets({ ...sites, points, covariates: [] }),
          { onProgress: (done, total) => report(done / total) },
          {
            columns: 1,
            cost: 20 * waves * own.length,
            compute: (tile) => ({
              columns: [spectralField(fieldsOf(own), waves, seed, streamOf(first, part), tile.points)],
            }),
          },
        ).columns,
    });
    const joint = field.joint ?? alone(field, neighborhood);
    return field.simulator(bentField(field, joint, source, seed), joint.setup.neighborhood?.count ?? Infinity);
  },
};
