// Inclined holes as staircases of vertical pieces, each with depths below the ground at its own place.
import type { Ground } from './ground.js';
import { HAIR } from './levels.js';
import { placeAlong, type Path } from './one-log.js';

export interface Layer {
  top: number;
  bottom: number;
  code: number;
  share: number;
}

/** A vertical hole, or a step of an inclined one. */
export interface Piece {
  readonly owner: number;
  readonly x: number;
  readonly y: number;
  readonly ground: number;
  readonly layers: readonly Layer[];
}

const MOST_STEPS = 16;
/** Steps that all the holes of a site may add together. */
const SITE_STEPS = 2000;
/** A step aims to be no wider than the distance between holes divided by this. */
const FINENESS = 128;
/** However far apart the holes are, one that leans at 45° gets this many steps. */
const STEPS_AT_45 = 8;
/** Just short of a half, so that no step ends at a round depth, where it would hide a contact. */
const HALF = 0.4987;

/** Every layer keeps its elevation, and what then lies above the ground is cut off. */
export function cutIntoPieces(
  holes: readonly Piece[],
  paths: readonly (Path | undefined)[],
  spacing: number,
  groundAt: Ground,
  movesCollars: boolean,
): Piece[] {
  const most = Math.min(MOST_STEPS, Math.ceil(SITE_STEPS / holes.filter(({ owner }) => paths[owner]).length));
  const steps = holes.flatMap((hole) => {
    const path = paths[hole.owner] ?? [];
    const end = hole.layers.at(-1)!.bottom;
    const { x, y } = placeAlong(hole, path, end);
    const offset = Math.sqrt((x - hole.x) * (x - hole.x) + (y - hole.y) * (y - hole.y));
    const count = Math.min(Math.floor(offset / Math.min(spacing / FINENESS, end / STEPS_AT_45)), most);
    const height = end / (count || 1);
    return Array.from({ length: count + 1 }, (_, step) => ({
      hole,
      place: step > 0 ? placeAlong(hole, path, step * height) : hole,
      from: (step - 1 + HALF) * height,
      to: step < count ? (step + HALF) * height : end,
    }));
  });
  const levels = groundAt({ x: steps.map(({ place }) => place.x), y: steps.map(({ place }) => place.y) });
  return steps.flatMap(({ hole, place, from, to }, index) => {
    const ground = place === hole && !movesCollars ? hole.ground : levels[index];
    const shift = ground - hole.ground;
    const layers = hole.layers
      .map((layer) => ({
        ...layer,
        top: Math.max(Math.max(layer.top, from) + shift, 0),
        bottom: Math.min(layer.bottom, to) + shift,
      }))
      .filter(({ top, bottom }) => bottom - top > HAIR);
    return layers.length > 0 ? { owner: hole.owner, x: place.x, y: place.y, ground, layers } : [];
  });
}
