import type { Neighborhood } from '../../bindings/neighborhood.js';
import { ANISOTROPY_RULES, metricOf, unusedAnisotropy, type Anisotropy } from './anisotropy.js';
import { checkNumber, checkNumbers } from './checks.js';
import { AquifoldError, withCommas } from './errors.js';
import { forPeople } from './for-people.js';
import type { Frame } from './frame.js';
import { withDefaults, type OptionTable } from './options.js';
import { savedObject } from './saved-state.js';
import type { Remark } from './tiles.js';
import { noEffect, type Warning } from './warnings.js';

export const MAX_NEIGHBORS = 2000;

/** Which samples take part in a target's estimate. */
export interface NeighborhoodOptions {
  /** At most this many, the nearest. Infinity, with no other limit, uses all samples. */
  neighbors?: number;
  /** Only samples within this distance, along the major axis where the search is anisotropic. */
  radius?: number;
  /** At most this many from each octant (each quadrant in 2-D). */
  perOctant?: number;
  /** With fewer than this, a target gets NaN. Default 1. */
  minNeighbors?: number;
  /** The shape of the search. For kriging the default is the variogram's; `{}` is plain distance. */
  search?: Anisotropy;
}

export function neighborhoodOptions(): OptionTable<NeighborhoodOptions> {
  return {
    neighbors: {
      type: 'number',
      whole: true,
      min: 1,
      unlimited: true,
      help: forPeople({
        label: 'Neighbors',
        value: '<count>',
        common: true,
        text: 'use so many of the nearest samples',
        automatic: 'by the number of samples',
      }),
    },
    radius: {
      type: 'number',
      above: 0,
      unlimited: true,
      help: forPeople({
        label: 'Search radius',
        value: '<distance>',
        text: 'use only samples this near, along the major axis of the search',
      }),
    },
    perOctant: {
      type: 'number',
      whole: true,
      min: 1,
      max: MAX_NEIGHBORS,
      help: forPeople({
        label: 'Neighbors in each octant',
        value: '<count>',
        text: 'use at most so many from each octant (each quadrant in 2-D)',
      }),
    },
    minNeighbors: {
      type: 'number',
      whole: true,
      min: 1,
      help: forPeople({
        label: 'Fewest neighbors',
        value: '<count>',
        text: 'a target with fewer neighbors gets no value',
        automatic: '1',
      }),
    },
    search: {
      type: 'ellipse',
      help: forPeople({
        label: 'Search ellipse',
        text: 'the ellipse within which neighbors are nearest',
        automatic: "the variogram's, if there is one",
      }),
    },
  };
}

export const TOO_FEW_NEIGHBORS: Remark = {
  code: 'no-neighbors',
  text: 'had no neighbors, or fewer than minNeighbors, and so no estimate. A larger radius reaches more samples.',
};

export interface NeighborhoodDefaults {
  /** With no option given, up to this many samples are all used. */
  allUpTo: number;
  /** Otherwise this many. */
  neighbors: number;
  search?: Anisotropy;
  /** For methods that take their distances from the search, and so need one even to use every sample. */
  alwaysSearch?: boolean;
}

/** Null when every sample takes part in every estimate. */
export function chooseNeighborhood(
  options: NeighborhoodOptions,
  sampleCount: number,
  defaults: NeighborhoodDefaults,
): Neighborhood | null {
  const {
    radius = Infinity,
    perOctant = 0,
    neighbors,
    minNeighbors = 1,
    search,
  } = withDefaults(neighborhoodOptions(), options);
  const metric = metricOf(search ?? defaults.search ?? {});
  const limited = radius < Infinity || perOctant > 0;
  const bySize = sampleCount <= defaults.allUpTo ? Infinity : defaults.neighbors;
  const fallback = limited ? Math.min(8 * perOctant || Infinity, MAX_NEIGHBORS) : bySize;
  const asked = neighbors ?? fallback;
  const minimum = checkNumber('minNeighbors', minNeighbors, { whole: true, min: 1, max: Math.min(asked, sampleCount) });
  if (asked >= sampleCount && !limited && !defaults.alwaysSearch) return null;
  const count = Math.min(asked, sampleCount);
  if (count > MAX_NEIGHBORS) {
    throw new AquifoldError(
      'too-large',
      `neighbors is ${asked}; a local search takes at most ${withCommas(MAX_NEIGHBORS)}. 16 to 64 are usual.`,
    );
  }
  return { count, minimum, radius, perOctant, metric };
}

/** Names the options that the chosen neighborhood, which is null for one system of all the samples, has no use for. */
export function unusedNeighborhoodOptions(
  options: NeighborhoodOptions,
  chosen: object | null,
  frame: Frame,
): Warning[] {
  if (chosen) return unusedAnisotropy('search', options.search, frame);
  return (['search', 'minNeighbors'] as const)
    .filter((name) => options[name] !== undefined)
    .map((name) => noEffect(name, 'every estimate uses all the samples. Set neighbors for a local search'));
}

export function savedMetric(value: unknown): number[] {
  const metric = checkNumbers('metric', value, {}, 5);
  Object.entries(ANISOTROPY_RULES).forEach(([name, rule], index) => checkNumber(name, metric[index], rule));
  return metric;
}

export function savedNeighborhood(value: unknown): Neighborhood | null {
  if (value === null) return null;
  const saved = savedObject('neighborhood', value);
  const whole = (name: string, min: number): number =>
    checkNumber(name, saved[name], { whole: true, min, max: MAX_NEIGHBORS });
  return {
    count: whole('count', 1),
    minimum: whole('minimum', 1),
    radius: checkNumber('radius', saved.radius, { above: 0, unlimited: true }),
    perOctant: whole('perOctant', 0),
    metric: savedMetric(saved.metric),
  };
}
