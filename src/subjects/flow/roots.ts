// Where the roots are, and how their uptake answers to the head.
import { checkKeys, checkNumber, checkNumbers, invalidOption } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { at, readNumberOrEach } from '../soil/parameters.js';
import type { UnitSizes } from '../soil/units.js';
import { chosenKey, edgeOf, layerOf, LENGTH, type Domain } from './domain.js';
import { changesOf, rowFinder } from './schedule.js';
import type { Roots } from './types.js';
import type { WeatherRates } from './weather.js';

/** The usual heads for pasture, in centimeters. */
const PASTURE_HEADS = [-10, -25, -200, -800, -8000];
/** The potential transpiration, in cm/d, at which each of the two heads where stress begins holds. */
const [HIGH_DEMAND, LOW_DEMAND] = [0.5, 0.1];

export interface Uptake {
  readonly density: Float64Array;
  readonly criticalStress: number;
  readonly changes: ReadonlySet<number>;
  /** Potential transpiration and Feddes's four heads. Times must not go back. */
  demandAt(time: number): [number, number[]];
}

/** The mean, over each cell, of a density that falls linearly from the surface to nothing at `depth`. */
function tapering(domain: Domain, depth: number): Float64Array {
  const surface = edgeOf(domain, 2, domain.grid.count[2]);
  const shareBelow = (edge: number): number => {
    const rest = Math.max(1 - (surface - edgeOf(domain, 2, edge)) / depth, 0);
    return rest * rest;
  };
  const byLayer = domain.thickness.map((own, layer) => (shareBelow(layer + 1) - shareBelow(layer)) / own);
  return new Float64Array(domain.count).map((_, cell) => byLayer[layerOf(domain, cell)]);
}

function readDensity(domain: Domain, given: Roots): Float64Array {
  if (chosenKey('roots', given, ['depth', 'density']) === 'depth') {
    const height = domain.grid.count[2] * domain.grid.step[2];
    return tapering(domain, checkNumber('roots.depth', given.depth, { min: 1e-9, max: height * (1 + 1e-9) }));
  }
  const density = readNumberOrEach('roots.density', given.density, domain.count, { ...LENGTH, min: 0 });
  if (!density.some(Boolean)) throw invalidOption('roots.density', 'above 0 in some cell', given.density);
  return new Float64Array(domain.count).map((_, cell) => at(density, cell));
}

export function readRoots(domain: Domain, units: UnitSizes, given: Roots, weather: WeatherRates | undefined): Uptake {
  checkKeys('roots', given, ['depth', 'density', 'heads', 'criticalStress', 'cover']);
  if (!weather)
    throw new AquifoldError('invalid-option', 'roots need weather with transpiration or evapotranspiration.');
  const heads = checkNumbers('roots.heads', given.heads ?? PASTURE_HEADS.map((head) => head / units.length()), LENGTH);
  const descends = heads.every((head, i) => !(head > heads[i - 1])) && heads.at(-1)! < heads.at(-2)!;
  if (heads.length < 4 || heads.length > 5 || !descends)
    throw invalidOption(
      'roots.heads',
      'four or five heads in descending order, such as [-10, -25, -400, -8000]',
      given.heads,
    );
  const perDay = heads.length === 5 ? units.length() / units.time() : 0;
  const rowAt = rowFinder(weather.times);
  return {
    density: readDensity(domain, given),
    criticalStress: checkNumber('roots.criticalStress', given.criticalStress ?? 1, { above: 0, max: 1 }),
    changes: new Set([0, ...changesOf({ times: weather.times, values: weather.transpiration })]),
    demandAt(time) {
      const rate = weather.transpiration[rowAt(time)];
      const [high, low] = [heads[2], heads.at(-2)!];
      const share = Math.min(Math.max((rate * perDay - LOW_DEMAND) / (HIGH_DEMAND - LOW_DEMAND), 0), 1);
      return [rate, [heads[0], heads[1], low + share * (high - low), heads.at(-1)!]];
    },
  };
}
