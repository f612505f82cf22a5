// What a fitted model says at one place, from the ground down.
import { profileAt } from '../../../bindings/stratigraphy.js';
import { checkKeys, checkNumber, checkSeed, invalidOption, isObject } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import type { Site } from './answers.js';
import { isOutside } from './by-column.js';
import type { DrillLog } from './types.js';
import { COORDINATE } from './ground.js';

/** Realizations × levels. */
const MAX_DRAWS = 50_000_000;

export interface Place {
  readonly x: number;
  readonly y: number;
  /** Default: interpolated between the collars. */
  readonly ground?: number | null;
}

/** A depth at which the probability passes one half. */
export interface Interface {
  depth: number;
  /** Whether the material below it is the conductive one. */
  conductiveBelow: boolean;
  /** Where the probability reaches a quarter or three quarters, or turns back before that. */
  shallowest: number;
  deepest: number;
}

export interface Profile {
  ground: number;
  /** The middle of each of the model's levels. */
  depth: Float64Array;
  probability: Float64Array;
  /** Expected interfaces per unit length, going down. Their peaks also show lenses that never reach one half. */
  toConductive: Float64Array;
  fromConductive: Float64Array;
  interfaces: Interface[];
}

export interface ProfileOptions {
  /** Default 1. */
  realizations?: number;
  seed?: number;
}

/** With the first level that is below the ground, and the depth of any position among the levels. */
function locate(
  site: Site,
  place: Place,
): { x: number; y: number; ground: number; start: number; depthAt(position: number): number } {
  if (!isObject(place)) throw invalidOption('The place', '{ x, y }', place);
  const [x, y] = (['x', 'y'] as const).map((axis) => checkNumber(axis, place[axis], COORDINATE));
  if (isOutside(site, x, y))
    throw new AquifoldError('invalid-data', `(${x}, ${y}) is outside the collars' bounding box. Ask to extrapolate.`);
  const ground = checkNumber('ground', place.ground ?? site.ground({ x: [x], y: [y] })[0], COORDINATE);
  const { first, step, count, byElevation } = site.linked.levels;
  const top = first + (byElevation ? ground : 0);
  const start = Math.max(0, Math.floor(1e-6 - top / step));
  if (start >= count) throw new AquifoldError('invalid-data', `The ground, at ${ground}, is below the deepest log.`);
  return { x, y, ground, start, depthAt: (position) => Math.max(0, top + position * step) };
}

function interfacesOf(depth: Float64Array, probability: Float64Array): Interface[] {
  const crossing = (a: number, b: number, value: number): number =>
    depth[a] + ((depth[b] - depth[a]) * (value - probability[a])) / (probability[b] - probability[a]);
  /** Follows the probability away from one half, from level `from` in steps of `way`. */
  const reach = (from: number, way: number): number => {
    const side = probability[from + way] >= 0.5 ? 1 : -1;
    for (let level = from; ; level += way) {
      const next = probability[level + way];
      if (!(side * (next - probability[level]) > 0)) return depth[level];
      if (side * (next - 0.5) >= 0.25) return crossing(level, level + way, 0.5 + side / 4);
    }
  };
  const found: Interface[] = [];
  for (let level = 1; level < depth.length; level++) {
    const conductiveBelow = probability[level] >= 0.5;
    if (conductiveBelow === probability[level - 1] >= 0.5) continue;
    found.push({
      depth: crossing(level - 1, level, 0.5),
      conductiveBelow,
      shallowest: reach(level, -1),
      deepest: reach(level - 1, 1),
    });
  }
  return found;
}

export function profile(site: Site, place: Place): Profile {
  const { start, depthAt, ...at } = locate(site, place);
  const [probability, toConductive, fromConductive] = profileAt(site.linked, at).columns.map((column) =>
    column.slice(start),
  );
  const depth = probability.map((_, i) => (depthAt(start + i) + depthAt(start + i + 1)) / 2);
  return {
    ground: at.ground,
    depth,
    probability,
    toConductive,
    fromConductive,
    interfaces: interfacesOf(depth, probability),
  };
}

export function randomProfiles(site: Site, place: Place, options: ProfileOptions = {}): DrillLog[] {
  checkKeys('randomProfiles', options, ['realizations', 'seed']);
  const { count } = site.linked.levels;
  const most = Math.min(100_000, Math.floor(MAX_DRAWS / count));
  const realizations = checkNumber('realizations', options.realizations ?? 1, { whole: true, min: 1, max: most });
  const { start, depthAt, ...at } = locate(site, place);
  return profileAt(site.linked, at, realizations, checkSeed(options.seed)).draws.map((classes) => {
    const intervals = [];
    for (let top = start, level = start + 1; level <= count; level++) {
      if (classes[level] === classes[top]) continue;
      intervals.push({ top: depthAt(top), bottom: depthAt(level), conductive: classes[top] === 1 });
      top = level;
    }
    return { ...at, intervals };
  });
}
