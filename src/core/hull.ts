import type { Cartesian, Edges } from '../../bindings/space.js';
import { AquifoldError } from './errors.js';
import type { Frame } from './frame.js';

/** The mean radius of the Earth in km, as in assembly/space/sphere.ts. */
export const EARTH_RADIUS = 6371.0088;

export interface Hull extends Edges {
  /** In which the edges lie. */
  readonly frame: Frame;
}

/** Where a model puts its hull in targets whose mask is 'hull'. */
export const HULL = /* @__PURE__ */ Symbol('hull');

/** The rows of the corners of the convex hull, counterclockwise, by Quickhull. */
export function hullRows(x: ArrayLike<number>, y: ArrayLike<number>): number[] {
  const cornersBetween = (from: number, to: number, rows: Int32Array): number[] => {
    let [farthest, most] = [-1, 0];
    const outside = rows.filter((row) => {
      const reach = (x[row] - x[from]) * (y[to] - y[from]) - (y[row] - y[from]) * (x[to] - x[from]);
      if (reach > most) [farthest, most] = [row, reach];
      return reach > 0;
    });
    return farthest < 0 ? [to] : cornersBetween(from, farthest, outside).concat(cornersBetween(farthest, to, outside));
  };
  const rows = new Int32Array(x.length).map((_, row) => row);
  const [left, right] = [1, -1].map((sign) =>
    rows.reduce((best, row) => (sign * (x[row] - x[best] || y[row] - y[best]) < 0 ? row : best), 0),
  );
  return cornersBetween(left, right, rows).concat(cornersBetween(right, left, rows));
}

/**
 * Points in the plane in which a hull is taken. The sphere is projected from its center, which makes great circles
 * straight and needs only exact arithmetic. Its far half becomes NaN.
 */
export function inPlan({ center, time }: Frame, { x, y, z }: Cartesian): Float64Array[] {
  if (!center || time) return [x, y];
  return [x, y].map((axis) => axis.map((value, i) => (z[i] > -EARTH_RADIUS ? value / (z[i] + EARTH_RADIUS) : NaN)));
}

/** The samples' hull in plan, widened by round-off so that the samples on its rim are inside. */
export function hullOf(frame: Frame, points: Cartesian): Hull {
  const [x, y] = inPlan(frame, points);
  const rows = hullRows(x, y);
  if (x.includes(NaN) || rows.length < 3) {
    const cause = x.includes(NaN) ? 'spread over more than half the globe' : 'lie on one line';
    throw new AquifoldError('invalid-data', `The samples ${cause}, so they have no hull. Give polygons as the mask.`);
  }
  const [east, north] = [x, y].map((axis) => {
    const middle = rows.reduce((sum, row) => sum + axis[row], 0) / rows.length;
    return rows.map((row) => axis[row] + 1e-7 * (axis[row] - middle));
  });
  const ends = rows.flatMap((_, i) => [east[i], north[i], east.at(i - 1)!, north.at(i - 1)!]);
  return { frame, ends: Float64Array.from(ends), polygons: new Int32Array(rows.length) };
}
