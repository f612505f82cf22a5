import { withCached } from './arena.js';
import { putSearch, type Neighborhood } from './neighborhood.js';
import type { Pointer } from './pointer.js';
import { putPoints, type Cartesian } from './space.js';

export interface InverseDistanceSetup {
  readonly sites: { readonly points: Cartesian; readonly values: Float64Array };
  readonly power: number;
  readonly neighborhood: Neighborhood | null;
}

/** With `firstExcluded`, target i is estimated without sample firstExcluded + i. */
export function estimateByInverseDistance(
  setup: InverseDistanceSetup,
  targets: Cartesian,
  firstExcluded = -1,
): { columns: Float64Array[]; remarks: Int32Array } {
  const { sites, power, neighborhood } = setup;
  return withCached(
    setup,
    (arena) => {
      const points = putPoints(arena, sites.points);
      const search = neighborhood ? putSearch(arena, points, neighborhood) : (0 as Pointer<'NeighborSearch'>);
      return arena.core.createInverseDistance(
        points,
        arena.putDoubles(sites.values),
        power,
        search,
        neighborhood?.minimum ?? 1,
      );
    },
    (arena, model) => {
      const count = targets.x.length;
      const remarks = arena.integers(count);
      const estimates = arena.core.estimateByInverseDistance(model, putPoints(arena, targets), firstExcluded, remarks);
      return { columns: [arena.getDoubles(estimates, count)], remarks: arena.getIntegers(remarks, count) };
    },
  );
}
