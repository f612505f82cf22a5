// What a stack of surfaces says at many places at once.
import type { SurfaceSetup } from '../../../bindings/stratigraphy-surfaces.js';
import { pick } from '../../core/columns.js';
import type { Targets } from '../../core/targets.js';
import type { TileOptions } from '../../core/tiles.js';
import { computeByColumn, isOutside, placesOf, type Area } from './by-column.js';
import { HAIR } from './levels.js';
import { stackAt } from './surfaces.js';

/** `columnsOf` gets the ground, what `stackAt` gives, and the targets' z. */
export function overSurfaces(
  area: Area,
  surfaces: readonly SurfaceSetup[],
  targets: Targets,
  options: TileOptions,
  shape: Parameters<typeof computeByColumn>[3],
  columnsOf: (ground: Float64Array, stack: Float64Array[][], z: Float64Array) => Float64Array[],
): ReturnType<typeof computeByColumn> {
  return computeByColumn(area, targets, options, shape, ({ points }, ground) => {
    const { x, y, z } = points;
    const inAir = (i: number): boolean => shape.dimensions === 3 && z[i] > ground[i] + HAIR;
    const remarks = Int32Array.from(x, (east, i) => (isOutside(area, east, y[i]) ? 1 : inAir(i) ? 2 : 0));
    // The targets under one place and one ground share their surfaces.
    const { ofPoint, firsts, ...places } = placesOf({ x, y, z: ground });
    const stack = stackAt(surfaces, places, pick(ground, firsts)).map((parts) =>
      parts.map((part) => pick(part, ofPoint)),
    );
    const columns = columnsOf(ground, stack, z);
    return { columns: columns.map((column) => column.map((value, i) => (remarks[i] ? NaN : value))), remarks };
  });
}
