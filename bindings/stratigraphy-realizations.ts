import { openWorkspace, withArena, type Arena } from './arena.js';
import type { Pointer } from './pointer.js';
import { putPlaces, type Places } from './stratigraphy-surfaces.js';
import { putCovariance, type Fields } from './variogram.js';

/** assembly/stratigraphy/lattice.ts describes these. */
export interface LatticeSetup {
  readonly holes: Places;
  readonly classes: Int32Array;
  readonly levels: number;
  readonly fields: number;
  readonly bandwidth: number;
}

function putLattice(arena: Arena, { holes, classes, levels, fields, bandwidth }: LatticeSetup): Pointer<'Lattice'> {
  return arena.core.createLattice(putPlaces(arena, holes), arena.putIntegers(classes), levels, fields, bandwidth);
}

/** Lower is likelier. */
export function scoreRanges(lattice: LatticeSetup, ranges: readonly number[]): Float64Array {
  return withArena((arena) => {
    const scores = arena.core.scoreLatticeRanges(putLattice(arena, lattice), arena.putDoubles(ranges), ranges.length);
    return arena.getDoubles(scores, ranges.length);
  });
}

/** Returns the function that draws a realization: the class at `count` levels from `first` on, column by column. */
export function simulateColumns(
  lattice: LatticeSetup,
  columns: Places,
  covariance: Fields,
  { first, count }: { first: number; count: number },
): (seed: number, realization: number) => Int32Array {
  const withSimulation = openWorkspace((arena) =>
    arena.core.createColumnSimulation(
      putLattice(arena, lattice),
      putPlaces(arena, columns),
      putCovariance(arena, covariance),
      first,
      count,
    ),
  );
  return (seed, realization) =>
    withSimulation((arena, simulation) =>
      arena.getIntegers(arena.core.drawColumns(simulation, seed, realization), columns.x.length * count),
    );
}

/** Numbers, from 1, the bodies of cells that equal 1 and share faces. Other cells get 0. */
export function numberBodies(cells: Float64Array, [width, length, height]: readonly number[]): Int32Array {
  return withArena((arena) =>
    arena.getIntegers(arena.core.numberBodies(arena.putDoubles(cells), width, length, height), cells.length),
  );
}
