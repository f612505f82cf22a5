// Which samples each kriging system has.
import { gapOverReach } from '../../../bindings/fitting.js';
import type { Neighborhood } from '../../../bindings/neighborhood.js';
import { checkNumber } from '../../core/checks.js';
import { AquifoldError, counted, rounded, withCommas } from '../../core/errors.js';
import { chooseNeighborhood, savedNeighborhood, type NeighborhoodOptions } from '../../core/neighborhood.js';
import { savedObject } from '../../core/saved-state.js';
import { shapeAmong } from '../variogram/network.js';
import type { ObservedSites } from '../variogram/observations.js';
import type { Term } from '../variogram/types.js';
import { mainAnisotropy } from '../variogram/variogram.js';
import { savedHoleLimit, type HoleOptions } from './holes.js';

/** With no neighborhood given, up to this many samples make one system. Its factor then takes 16 MB. */
const GLOBAL_UP_TO = 2000;
/** The factor of this many takes 1.6 GB, and two minutes. */
const MAX_GLOBAL = 20_000;

/** An automatic model needs every variance, each of which costs the square of the samples in one system. */
const AUTOMATIC_GLOBAL_UP_TO = 1000;
/** Samples are taken for dense lines or holes when the gaps among them are this wide, beside a neighborhood's reach. */
const WIDE_GAPS = 0.3;
const POOLED_NEIGHBORS = 64;

export function checkGlobalSize(count: number): void {
  if (count <= MAX_GLOBAL) return;
  throw new AquifoldError(
    'too-large',
    `One system of all ${counted(count, 'sample')} would take ${rounded((4 * count * count) / 1e9, 2)} GB; the limit is ${withCommas(MAX_GLOBAL)} samples. Set neighbors, to 32 say, or leave it out.`,
  );
}

export function neighborhoodFor(
  observations: ObservedSites,
  options: NeighborhoodOptions,
  terms: readonly Term<number>[] | null,
  allUpTo = GLOBAL_UP_TO,
): Neighborhood | null {
  const { values, frame, covariates } = observations.sites;
  if (frame.time && (options.perOctant ?? (options as HoleOptions).perHole) !== undefined)
    throw new AquifoldError(
      'invalid-option',
      'A search in time spreads over the stations by itself. Leave out perOctant and perHole.',
    );
  // A third axis and a drift each spread the neighbors thinner.
  const neighbors =
    frame.dimensions === 3 || frame.time || observations.degree > 0 || covariates.length > 0
      ? Math.max(64, 4 * covariates.length)
      : 32;
  const search = shapeAmong(observations.sites, options.search ?? (terms ? mainAnisotropy(terms) : {}));
  const neighborhood = chooseNeighborhood({ ...options, search }, values.length, {
    allUpTo,
    alwaysSearch: allUpTo === 0,
    neighbors,
  });
  if (!neighborhood) checkGlobalSize(values.length);
  return neighborhood;
}

/** Unless the user shaped the search, dense lines and holes get one in which far samples are pooled. */
export function automaticNeighborhood(
  observations: ObservedSites,
  options: NeighborhoodOptions,
  terms: readonly Term<number>[],
): Neighborhood | null {
  const plain = neighborhoodFor(observations, options, terms, AUTOMATIC_GLOBAL_UP_TO);
  const { neighbors, radius, perOctant, minNeighbors } = options;
  if (!plain || observations.sites.frame.time || (neighbors ?? radius ?? perOctant ?? minNeighbors) !== undefined)
    return plain;
  // The mean of a group would mix the two sides of a barrier.
  if (observations.sites.points.barriers?.parting) return plain;
  if (gapOverReach(observations.sites.points, plain.metric, 32) < WIDE_GAPS) return plain;
  return { ...plain, count: Math.max(POOLED_NEIGHBORS, plain.count), pooled: true };
}

export function savedKrigingNeighborhood(value: unknown, count: number): Neighborhood | null {
  const neighborhood = savedNeighborhood(value);
  if (!neighborhood) {
    checkGlobalSize(count);
    return null;
  }
  const saved = savedObject('neighborhood', value);
  if (saved.pooled) checkNumber('count', neighborhood.count, { min: POOLED_NEIGHBORS });
  return { ...neighborhood, ...savedHoleLimit(saved, count), ...(saved.pooled === true && { pooled: true }) };
}
