import { withArena, withCached, type Arena } from './arena.js';
import { putSearch, type Neighborhood } from './neighborhood.js';
import type { Pointer } from './pointer.js';
import { putPoints, type Cartesian } from './space.js';

export interface RbfUnits {
  readonly sites: { readonly points: Cartesian; readonly values: Float64Array };
  readonly metric: readonly number[];
  readonly widths: Float64Array;
  readonly gaussian: boolean;
  /** Taken from the values before, and added to the outputs after. */
  readonly offset: number;
}

export interface RbfSetup extends RbfUnits {
  /** Null where each target gets a network of its neighbors. */
  readonly weights: Float64Array | null;
  readonly neighborhood: Neighborhood | null;
}

function putCenters(
  arena: Arena,
  points: Cartesian,
  metric: readonly number[],
): [Pointer<'Points'>, Pointer<'Points'>] {
  const raw = putPoints(arena, points);
  return [arena.core.mapRbfPoints(raw, raw, arena.putDoubles(metric)), raw];
}

function putNetwork(
  arena: Arena,
  { sites, metric, widths, gaussian, offset }: RbfUnits,
  weights: Float64Array | null = null,
): { network: Pointer<'RbfNetwork'>; points: Pointer<'Points'> } {
  const [centers, points] = putCenters(arena, sites.points, metric);
  const numbers = arena.putDoubles(weights ?? sites.values);
  const network = arena.core.createRbfNetwork(
    centers,
    arena.putDoubles(widths),
    gaussian ? 1 : 0,
    numbers,
    weights ? 0 : offset,
  );
  return { network, points };
}

/** Without a range, the standard network's. */
export function unitWidths(points: Cartesian, metric: readonly number[], range = -1, fromCenter = false): Float64Array {
  return withArena((arena) => {
    const widths = arena.core.rbfWidths(putCenters(arena, points, metric)[0], range, fromCenter ? 1 : 0);
    return arena.getDoubles(widths, points.x.length);
  });
}

export function trainOutputWeights(units: RbfUnits): { weights: Float64Array; ridge: number } {
  return withArena((arena) => {
    const weights = arena.doubles(units.widths.length);
    const ridge = arena.core.trainRbfNetwork(putNetwork(arena, units).network, weights);
    return { weights: arena.getDoubles(weights, units.widths.length), ridge };
  });
}

export function estimateEachFromOthers(units: RbfUnits, centered: boolean): Float64Array {
  return withArena((arena) => {
    const estimates = arena.core.rbfLeftOut(putNetwork(arena, units).network, centered ? 1 : 0, units.offset);
    return arena.getDoubles(estimates, units.widths.length);
  });
}

/** Remarks are 1 for too few neighbors and 2 for a ridge. A local target i leaves out sample firstExcluded + i. */
export function estimateByRbf(
  setup: RbfSetup,
  targets: Cartesian,
  firstExcluded = -1,
): { columns: Float64Array[]; remarks?: Int32Array } {
  const { neighborhood, offset } = setup;
  return withCached(
    setup,
    (arena) => {
      const loaded = putNetwork(arena, setup, setup.weights);
      return { ...loaded, search: neighborhood && putSearch(arena, loaded.points, neighborhood) };
    },
    (arena, { network, points, search }) => {
      const { core } = arena;
      const count = targets.x.length;
      const raw = putPoints(arena, targets);
      const mapped = core.mapRbfPoints(raw, points, arena.putDoubles(setup.metric));
      if (!neighborhood) return { columns: [arena.getDoubles(core.rbfOutputs(network, mapped, offset), count)] };
      const remarks = arena.integers(count);
      const outputs = core.localRbfOutputs(
        network,
        mapped,
        offset,
        raw,
        search!,
        neighborhood.minimum,
        firstExcluded,
        remarks,
      );
      return { columns: [arena.getDoubles(outputs, count)], remarks: arena.getIntegers(remarks, count) };
    },
  );
}
