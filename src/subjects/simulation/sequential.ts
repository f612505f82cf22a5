// What sequential Gaussian and indicator simulation share: the neighborhood, the path and batches.
import { runSweep, type SweepMaker } from '../../../bindings/simulation.js';
import type { Cartesian } from '../../../bindings/space.js';
import type { Anisotropy } from '../../core/anisotropy.js';
import { checkNumber } from '../../core/checks.js';
import { forPeople } from '../../core/for-people.js';
import { chooseNeighborhood, neighborhoodOptions, type NeighborhoodOptions } from '../../core/neighborhood.js';
import { rephrased, withDefaults, type OptionTable } from '../../core/options.js';
import { warning, type Warning } from '../../core/warnings.js';
import { streamOf, type Drawing } from './method.js';

/** A batch holds at most this many numbers (64 MB), and this many realizations. */
const BATCH_NUMBERS = 1 << 23;
const MAX_BATCH = 128;
/** Every target has a system of its own, whose cost grows with the cube. */
const MAX_NEIGHBORS = 500;

export interface SequentialOptions extends Omit<NeighborhoodOptions, 'minNeighbors'> {
  /** Whether the realizations visit the targets in one order, which is much faster (the default), or each in its own. */
  path?: 'shared' | 'separate';
}

export function sequentialOptions(): OptionTable<SequentialOptions, 'path'> {
  const { neighbors, minNeighbors: _, ...search } = neighborhoodOptions();
  return {
    path: {
      type: 'choice',
      choices: ['shared', 'separate'],
      default: 'shared',
      help: forPeople({
        label: 'Path',
        value: '<how>',
        text: 'visit the targets in one order for all realizations, which is much faster, or in an order for each',
      }),
    },
    neighbors: rephrased(neighbors, forPeople({ automatic: '32, or 48 in 3-D', common: false })),
    ...search,
  };
}

export interface Sequence {
  /** Distinct, with the samples first. */
  readonly places: Cartesian;
  /** What a realization starts from at each sample. */
  known(realization: number): Float64Array;
  /** Variances of measurement at the samples. */
  readonly errors?: Float64Array | null;
  readonly dimensions: number;
  readonly anisotropy: Anisotropy;
  readonly sweep: SweepMaker;
  readonly warnings: Warning[];
  /** Which of several independent fields of one realization this is. Default 0. */
  readonly part?: number;
}

/** Its realizations have a value for each of the places. */
export function sequentialSimulator(
  { places, known, errors, dimensions, anisotropy, sweep, warnings, part = 0 }: Sequence,
  options: SequentialOptions,
  seed: number,
): Drawing & { neighbors: number } {
  const shared = withDefaults(sequentialOptions(), options).path === 'shared';
  const total = Math.max(places.x.length, 1);
  // A radius alone would take in thousands of simulated places.
  const neighbors = options.neighbors ?? (dimensions === 3 ? 48 : 32);
  checkNumber('neighbors', neighbors >= total ? total : neighbors, { whole: true, min: 1, max: MAX_NEIGHBORS });
  const defaults = { allUpTo: 0, neighbors, search: anisotropy, alwaysSearch: true };
  const neighborhood = chooseNeighborhood({ ...options, neighbors }, total, defaults)!;
  return {
    neighbors: neighborhood.count,
    batch: shared ? Math.max(1, Math.min(MAX_BATCH, Math.floor(BATCH_NUMBERS / total))) : 1,
    realize(first, count, report) {
      const stream = streamOf(first, part);
      const batch = {
        places,
        known: Array.from({ length: count }, (_, index) => {
          // Gibbs sampling can take long, and a report is the chance to cancel.
          report(0);
          return known(first + index);
        }),
        errors,
        neighborhood,
        seed,
        pathStream: shared ? -1 : -2 - stream,
        first: stream,
      };
      const { fields, stabilized } = runSweep(batch, sweep, report);
      if (stabilized > 0 && !warnings.some(({ code }) => code === 'nugget-added')) {
        const message =
          'Some places are so close, for this smooth variogram, that their equations needed a trace of nugget. The least that steadied each was added.';
        warnings.push(warning('nugget-added', message));
      }
      return fields;
    },
  };
}
