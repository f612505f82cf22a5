import { Fitted, SOIL_MODEL_NAMES } from '../build/enums/soil.js';
import { withArena, type Arena } from './arena.js';
import type { Pointer } from './pointer.js';

export { Fitted, SOIL_MODEL_NAMES };

/** Each array has one element for all cells, or one for each. */
export interface SoilArrays {
  readonly thetaR: Float64Array;
  readonly thetaS: Float64Array;
  readonly alpha: Float64Array;
  /** Also Brooks and Corey's λ, and Haverkamp's β. Gardner's soil ignores it. */
  readonly n: Float64Array;
  readonly ks: Float64Array;
  /** Left out for ½. */
  readonly connectivity?: Float64Array;
  readonly horizontalRatio?: Float64Array;
  /** Positions in SOIL_MODEL_NAMES. Left out for van Genuchten's. */
  readonly models?: Float64Array;
  /** The suction at which air enters. Left out for 0. */
  readonly airEntry?: Float64Array;
  /** Haverkamp's relative conductivity is 1 / (1 + |conductivityAlpha · h|^gamma). */
  readonly conductivityAlpha?: Float64Array;
  readonly gamma?: Float64Array;
}

/** One element for each cell, and a copy of the last. */
export function putForCells(arena: Arena, values: Float64Array | undefined, count: number): Pointer<'Doubles'> {
  if (!values) return arena.putDoubles(undefined);
  const padded = new Float64Array(count + 1).fill(values[values.length - 1]);
  padded.set(values);
  return arena.putDoubles(padded);
}

export function putSoil(arena: Arena, soil: SoilArrays, count: number): Pointer<'Soil'> {
  const put = (values?: Float64Array): Pointer<'Doubles'> => putForCells(arena, values, count);
  return arena.core.createSoil(
    count,
    put(soil.thetaR),
    put(soil.thetaS),
    put(soil.alpha),
    put(soil.n),
    put(soil.connectivity),
    put(soil.models),
    // Faces read the air entry of cells as far as one layer beyond the last.
    putForCells(arena, soil.airEntry, 2 * count + 2),
    put(soil.conductivityAlpha),
    put(soil.gamma),
  );
}

/** constants^(−1 / powers), where either may have one element for all. */
export function invertPowers(constants: Float64Array, powers: Float64Array): Float64Array {
  const count = Math.max(constants.length, powers.length);
  return withArena((arena) => {
    const result = putForCells(arena, constants, count);
    arena.core.invertPowers(result, putForCells(arena, powers, count), count);
    return arena.getDoubles(result, count);
  });
}

/** Moisture, conductivity and capacity. */
export function soilAtHeads(soil: SoilArrays, head: Float64Array): Float64Array[] {
  const count = head.length;
  return withArena((arena) => {
    const ks = putForCells(arena, soil.ks, count);
    return arena.getColumns(
      arena.core.soilAtHeads(putSoil(arena, soil, count), ks, arena.putDoubles(head), count),
      3,
      count,
    );
  });
}

export function soilHeads(soil: SoilArrays, theta: Float64Array): Float64Array {
  const count = theta.length;
  return withArena((arena) =>
    arena.getDoubles(arena.core.soilHeads(putSoil(arena, soil, count), arena.putDoubles(theta), count), count),
  );
}

/** A number for each of Fitted. NaN marks what is not measured, or not fixed. */
export function fitCurves(
  [head, theta, conductivity]: readonly Float64Array[],
  thetaR: number,
  thetaS: number,
  connectivity: number,
): Float64Array {
  return withArena((arena) => {
    const columns = [arena.putDoubles(head), arena.putDoubles(theta), arena.putDoubles(conductivity)] as const;
    return arena.getDoubles(arena.core.fitCurves(...columns, head.length, thetaR, thetaS, connectivity), Fitted.Count);
  });
}

/** The fractions without negative ones and scaled to the total, and each row's sum as it was. */
export function closeFractions(
  columns: readonly Float64Array[],
  total: number,
): { closed: Float64Array[]; sums: Float64Array } {
  const count = columns[0].length;
  return withArena((arena) => {
    const pointer = arena.putColumns(columns);
    const sums = arena.getDoubles(arena.core.closeFractions(pointer, columns.length, count, total), count);
    return { closed: arena.getColumns(pointer, columns.length, count), sums };
  });
}
