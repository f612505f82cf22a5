// The secondary variables: their samples and their neighborhoods.
import type { Neighborhood } from '../../../bindings/neighborhood.js';
import type { Anisotropy } from '../../core/anisotropy.js';
import { checkKeys, checkNumber, isObject } from '../../core/checks.js';
import { AquifoldError, describe } from '../../core/errors.js';
import type { Frame } from '../../core/frame.js';
import {
  chooseNeighborhood,
  MAX_NEIGHBORS,
  neighborhoodOptions,
  type NeighborhoodOptions,
} from '../../core/neighborhood.js';
import { prepareSamples, type PreparedSamples, type Samples } from '../../core/samples.js';
import { warning, type Warning } from '../../core/warnings.js';
import { checkGlobalSize } from '../kriging/neighborhood.js';
import type { Variable } from './fit.js';

export const MAX_SECONDARIES = 9;
/** With no neighborhood given, up to this many samples of all variables make one system. */
const GLOBAL_UP_TO = 1000;

/** Errors and warnings name the variable. Its points are placed in the primary's frame. */
export function prepareSecondary(name: string, samples: Samples, frame: Frame, warnings: Warning[]): PreparedSamples {
  let prepared;
  try {
    prepared = prepareSamples(samples, { ignoreCovariates: true, frame });
  } catch (error) {
    throw error instanceof AquifoldError ? new AquifoldError(error.code, `In ${name}: ${error.message}`) : error;
  }
  // Rows in warnings are those of the primary, so these have none.
  warnings.push(...prepared.warnings.map(({ code, message }) => warning(code, `In ${name}: ${message}`)));
  return prepared;
}

export function prepareSecondaries(given: unknown, frame: Frame, warnings: Warning[]): Variable[] {
  if (!isObject(given) || Object.keys(given).length === 0 || ('values' in given && !isObject(given.values))) {
    throw new AquifoldError(
      'invalid-option',
      `secondary must name at least one set of samples, as in { moisture: { x, y, values } }, but is ${describe(given)}.`,
    );
  }
  checkNumber('The number of secondaries', Object.keys(given).length, { max: MAX_SECONDARIES });
  return Object.entries(given).map(([name, samples]) => ({
    name,
    sites: prepareSecondary(name, samples as Samples, frame, warnings).sites,
  }));
}

export interface CokrigingNeighborhoodOptions extends NeighborhoodOptions {
  /** For secondaries, by name: what differs from the neighborhood above, which every variable has otherwise. */
  neighborhoods?: Readonly<Record<string, NeighborhoodOptions>>;
}

/** One for each variable, or null when all the samples make one system. */
export function chooseNeighborhoods(
  variables: readonly Variable[],
  options: CokrigingNeighborhoodOptions,
  collocated: boolean,
  search: Anisotropy,
): Neighborhood[] | null {
  const named = checkKeys(
    'neighborhoods',
    options.neighborhoods ?? {},
    variables.slice(1).map(({ name }) => name),
  );
  const total = variables.reduce((count, { sites }) => count + sites.values.length, 0);
  const usual = Math.max(12, Math.ceil((variables[0].sites.frame.dimensions === 3 ? 64 : 48) / variables.length));
  const choose = (alwaysSearch: boolean): (Neighborhood | null)[] =>
    variables.map(({ name, sites }, index) => {
      const own =
        index > 0 && Object.hasOwn(named, name)
          ? checkKeys(`neighborhoods.${name}`, named[name], Object.keys(neighborhoodOptions()))
          : {};
      const asked = {
        ...options,
        minNeighbors: index === 0 ? options.minNeighbors : undefined,
        ...(collocated && index > 0 && { neighbors: 1 }),
        ...own,
      };
      // A radius alone would bring in up to the limit from each variable.
      if ((asked.radius ?? asked.perOctant) !== undefined)
        asked.neighbors ??= Math.floor(MAX_NEIGHBORS / variables.length);
      const allUpTo = total <= GLOBAL_UP_TO && !alwaysSearch ? Infinity : 0;
      return chooseNeighborhood(asked, sites.values.length, { allUpTo, neighbors: usual, search, alwaysSearch });
    });
  if (choose(false).every((neighborhood) => neighborhood === null)) {
    checkGlobalSize(total);
    return null;
  }
  const neighborhoods = choose(true) as Neighborhood[];
  checkNumber(
    'The number of neighbors of all variables',
    neighborhoods.reduce((sum, { count }) => sum + count, 0),
    { max: MAX_NEIGHBORS },
  );
  return neighborhoods;
}
