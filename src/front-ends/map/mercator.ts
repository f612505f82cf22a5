// Web Mercator. The world is a unit square: u runs east from 180°W, and v south from about 85°N.
import { checkNumber } from '../../core/checks.js';
import { atan, atanh, cos, sin, sinh } from './trigonometry.js';

export const MAX_ZOOM = 24;
export const TILE_SIZE = 256;

const RADIANS = Math.PI / 180;

/** A tile as web maps number them: its zoom, its column from the west, and its row from the north. */
export interface TileAddress {
  readonly z: number;
  readonly x: number;
  readonly y: number;
}

/** West, south, east and north, in degrees. East passes 180 for an area that crosses that meridian. */
export type Bounds = [number, number, number, number];

/** Part of the world. Left and right may lie beyond 0 and 1. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** A square of `size` × `size` pixels, each `step` wide, from its top left corner. */
export interface Pixels {
  readonly left: number;
  readonly top: number;
  readonly step: number;
  readonly size: number;
}

export const uOf = (longitude: number): number => longitude / 360 + 0.5;
export const vOf = (latitude: number): number =>
  Math.max(-1, Math.min(2, 0.5 - atanh(sin((latitude * RADIANS) / 2) / cos((latitude * RADIANS) / 2)) / Math.PI));
export const longitudeOf = (u: number): number => 360 * u - 180;
export const latitudeOf = (v: number): number => atan(sinh(Math.PI * (1 - 2 * v))) / RADIANS;

export function checkTile({ z, x, y }: TileAddress): TileAddress {
  const max = 2 ** checkNumber("The tile's z", z, { whole: true, min: 0, max: MAX_ZOOM }) - 1;
  checkNumber("The tile's x", x, { whole: true });
  checkNumber("The tile's y", y, { whole: true, min: 0, max });
  // Maps that repeat the world ask for columns beyond it.
  return { z, x: x - (max + 1) * Math.floor(x / (max + 1)), y };
}

export function pixelsOf({ z, x, y }: TileAddress, size: number): Pixels {
  return { left: x / 2 ** z, top: y / 2 ** z, step: 1 / (size * 2 ** z), size };
}

/** The same pixels, moved by whole turns, wherever that brings them onto the box. */
export function copiesOn(box: Box, pixels: Pixels): Pixels[] {
  const width = pixels.size * pixels.step;
  if (pixels.top > box.bottom || pixels.top + width < box.top) return [];
  return [-1, 0, 1]
    .map((turn) => ({ ...pixels, left: pixels.left + turn + Math.round((box.left + box.right) / 2 - pixels.left) }))
    .filter(({ left }) => left <= box.right && left + width >= box.left);
}

export function boxAround(u: ArrayLike<number>, v: ArrayLike<number>, margin = 0): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < u.length; i++) {
    [left, right] = [Math.min(left, u[i]), Math.max(right, u[i])];
    [top, bottom] = [Math.min(top, v[i]), Math.max(bottom, v[i])];
  }
  return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin };
}

export function boundsOf({ left, top, right, bottom }: Box): Bounds {
  const [west, east] = right - left >= 1 ? [0, 1] : [left, right].map((u) => u - Math.floor(left));
  return [longitudeOf(west), latitudeOf(Math.min(bottom, 1)), longitudeOf(east), latitudeOf(Math.max(top, 0))];
}
