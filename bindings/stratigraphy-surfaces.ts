import { withArena, withCached, type Arena } from './arena.js';
import type { Pointer } from './pointer.js';
import { putPoints } from './space.js';
import { putCovariance, type Fields } from './variogram.js';

export interface Places {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** assembly/stratigraphy/surface.ts describes these. */
export interface SurfaceSetup extends Places {
  readonly contacts: number;
  readonly values: Float64Array;
  readonly errors: Float64Array;
  readonly correlation: Fields;
  readonly conformity: number;
  readonly mean: number;
  readonly sill: number;
  readonly neighbors: number;
}

export function putPlaces(
  arena: Arena,
  { x, y }: Places,
  z: Float64Array = new Float64Array(x.length),
): Pointer<'Points'> {
  return putPoints(arena, { x, y, z });
}

export function putSurface(
  arena: Arena,
  setup: SurfaceSetup,
  values = arena.putDoubles(setup.values),
  errors = arena.putDoubles(setup.errors),
): Pointer<'Surface'> {
  const { contacts, conformity, mean, sill, neighbors } = setup;
  const [places, correlation] = [putPlaces(arena, setup), putCovariance(arena, setup.correlation)];
  return arena.core.createSurface(places, contacts, values, errors, correlation, conformity, mean, sill, neighbors);
}

/** `score` is the negative log-likelihood of each place from the others, and `error` the contacts' root mean square. */
export function fitSurface(
  setup: SurfaceSetup,
  fit: { sides: Float64Array; priorSill: number; leastVariance: number; sweeps: number },
): Pick<SurfaceSetup, 'values' | 'errors' | 'sill'> & { score: number; error: number } {
  return withArena((arena) => {
    const pointers = [setup.values, setup.errors].map((column) => arena.putDoubles(column));
    const surface = putSurface(arena, setup, pointers[0], pointers[1]);
    const scores = arena.core.fitSurface(
      surface,
      arena.putDoubles(fit.sides),
      fit.priorSill,
      fit.leastVariance,
      fit.sweeps,
    );
    const [score, error] = arena.getDoubles(scores, 2);
    const [values, errors] = pointers.map((pointer) => arena.getDoubles(pointer, setup.x.length));
    return { values, errors, sill: arena.core.surfaceSill(surface), score, error };
  });
}

/** The base under each top, its standard deviation, and the same for the thickness. */
export function basesUnder(
  setup: SurfaceSetup,
  places: Places,
  tops: Float64Array,
  topDeviations: Float64Array,
): Float64Array[] {
  return withCached(
    setup,
    (arena) => putSurface(arena, setup),
    (arena, surface) => {
      const columns = arena.core.basesUnder(surface, putPlaces(arena, places, tops), arena.putDoubles(topDeviations));
      return arena.getColumns(columns, 4, tops.length);
    },
  );
}

/** For each layer, of which there is one more than there are bases, the chance that it holds each level. */
export function layerChances(levels: Float64Array, bases: Float64Array[], deviations: Float64Array[]): Float64Array[] {
  return withArena((arena) => {
    const [count, layers] = [levels.length, bases.length + 1];
    const chances = arena.core.layerChances(
      arena.putDoubles(levels),
      count,
      arena.putColumns(bases),
      arena.putColumns(deviations),
      layers,
    );
    return arena.getColumns(chances, layers, count);
  });
}

/** `positions` count cells from the center of the first. */
export function rasterLevels(
  values: Float64Array,
  [width, height]: readonly number[],
  positions: Places,
): Float64Array {
  return withCached(
    values,
    (arena) => arena.putDoubles(values),
    (arena, cells) =>
      arena.getDoubles(arena.core.rasterLevels(cells, width, height, putPlaces(arena, positions)), positions.x.length),
  );
}
