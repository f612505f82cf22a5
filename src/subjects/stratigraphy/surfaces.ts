// The bases of ordered units, each kriged from its contacts and from the holes that only bound it.
import type { Layers } from '../../../bindings/stratigraphy.js';
import { basesUnder, fitSurface, type Places, type SurfaceSetup } from '../../../bindings/stratigraphy-surfaces.js';
import type { Fields } from '../../../bindings/variogram.js';
import { checkNumber } from '../../core/checks.js';
import { savedDoubles, savedObject } from '../../core/saved-state.js';
import { fieldsOf } from '../variogram/families.js';
import { MAX_HOLES } from './drill-log.js';
import type { Ground } from './ground.js';
import { holeSpacing, sumOf, typicalDepth } from './levels.js';
import { descend } from './search.js';

/** Contacts that a place is kriged from, in tuning and afterwards. Two thirds as many bounds count too. */
const [TUNING_NEIGHBORS, NEIGHBORS] = [12, 48];
const TUNING_HOLES = 400;
/** A smooth surface swings widely beyond its contacts, so its log-likelihood must be better by this much. */
const SMOOTH_MARGIN = 2;

interface SurfaceShape {
  /** 0 if the base lies at its own elevation, and 1 if it follows the top of its unit. */
  readonly conformity: number;
  /** Of the Matérn covariance. */
  readonly scale: number;
  readonly nu: number;
  /** The share of the sill that is lost within `roughScale`. Unlike a nugget, it leaves no spike at a contact. */
  readonly roughness: number;
  readonly roughScale: number;
}

export interface SurfaceState extends SurfaceShape, Omit<SurfaceSetup, 'correlation' | 'neighbors'> {
  /** The root mean squared error of the contacts, each kriged from the other holes. */
  readonly error: number;
}

/** What one hole says of a base: that it lies at this level (side 0), above it (1) or below it (−1). */
interface Observation {
  readonly x: number;
  readonly y: number;
  readonly level: number;
  readonly side: number;
}

export const correlationOf = ({ scale, nu, roughness, roughScale }: Omit<SurfaceShape, 'conformity'>): Fields =>
  fieldsOf([
    { type: 'matern', parameters: { sill: 1 - roughness, scale, nu } },
    { type: 'exponential', parameters: { sill: roughness, scale: roughScale } },
  ]);

export const surfaceSetup = (state: SurfaceState): SurfaceSetup => ({
  ...state,
  correlation: correlationOf(state),
  neighbors: NEIGHBORS,
});

/** The classes of `layers` are units, which never decrease down a hole. Contacts come first. */
function observationsOf(layers: Layers, unit: number): Observation[] {
  const { x, y, ground, starts, tops, bottoms, classes, owners } = layers;
  const byHole = new Map<number, Observation>();
  for (let piece = 0; piece < owners.length; piece++) {
    const at = (depth: number, side: number): Observation => ({
      x: x[piece],
      y: y[piece],
      level: ground[piece] - depth,
      side,
    });
    for (let layer = starts[piece]; layer < starts[piece + 1]; layer++) {
      const above = byHole.get(owners[piece]);
      // A hole that ends in the unit says that the base is deeper, and one that skips it says that it has pinched out.
      if (classes[layer] === unit) byHole.set(owners[piece], at(bottoms[layer], -1));
      else if (classes[layer] < unit || (above && above.side >= 0)) continue;
      else if (above && classes[layer] > unit + 1) byHole.set(owners[piece], { ...above, side: 0 });
      else byHole.set(owners[piece], at(tops[layer], above ? 0 : 1));
    }
  }
  // Of holes at one place, the contacts are averaged. Without one, the first kind of bound counts, at its tightest.
  const byPlace = new Map<string, Observation[]>();
  for (const each of byHole.values())
    byPlace.set(`${each.x} ${each.y}`, [...(byPlace.get(`${each.x} ${each.y}`) ?? []), each]);
  const merged = Array.from(byPlace.values(), (twins) => {
    const contacts = twins.filter(({ side }) => side === 0).map(({ level }) => level);
    if (contacts.length > 0) return { ...twins[0], side: 0, level: sumOf(contacts) / contacts.length };
    return twins.reduce((a, b) => (a.side === b.side && a.side * (b.level - a.level) > 0 ? b : a));
  });
  return merged.sort((a, b) => Math.abs(a.side) - Math.abs(b.side));
}

const columnOf = <Key extends string>(rows: readonly Record<Key, number>[], key: Key): Float64Array =>
  Float64Array.from(rows, (row) => row[key]);

/** `top` is the elevation of the unit's top at each observation. */
function fitShape(
  observed: (Observation & { top: number })[],
  shape: SurfaceShape,
  priorSill: number,
  tuning: boolean,
): SurfaceState & { score: number } {
  const contacts = observed.filter(({ side }) => side === 0).length;
  const levels = Float64Array.from(observed, ({ level, top }) => level - shape.conformity * top);
  const typical = levels.subarray(0, contacts || undefined);
  const mean = sumOf(typical) / typical.length;
  const values = levels.map((level) => level - mean);
  const sides = columnOf(observed, 'side');
  const known = { ...shape, x: columnOf(observed, 'x'), y: columnOf(observed, 'y'), contacts, mean };
  const sill = priorSill + sumOf(values.map((value) => value * value)) / values.length;
  const neighbors = tuning ? TUNING_NEIGHBORS : NEIGHBORS;
  const setup = { ...known, values, errors: sides.map(Math.abs), sill, correlation: correlationOf(shape), neighbors };
  const sweeps = contacts === observed.length ? 3 : tuning ? 6 : 12;
  return { ...known, ...fitSurface(setup, { sides, priorSill, leastVariance: shape.roughness, sweeps }) };
}

/** For each surface in turn: its elevation, the standard deviation of that, and the same for the thickness above it. */
export function stackAt(surfaces: readonly SurfaceSetup[], places: Places, ground: Float64Array): Float64Array[][] {
  let above = [ground, ground.map(() => 0)];
  return surfaces.map((surface) => (above = basesUnder(surface, places, above[0], above[1])));
}

/** The bases of the first `count` units, from the top down, each in the shape under which its holes are likeliest. */
export function fitSurfaces(layers: Layers, count: number, groundAt: Ground, onTrial: () => void): SurfaceState[] {
  const spacing = holeSpacing(layers);
  // The best scale depends on the smoothness, so each smoothness gets a search of its own.
  const common = { conformity: [0, 0.5, 1], roughScale: [spacing / 10] };
  const scales = (...factors: number[]): number[] => factors.map((factor) => factor * spacing);
  const searches = [
    { nu: [0.5], scale: scales(0.5, 2, 8), roughness: [0.001], ...common },
    { nu: [1.5], scale: scales(0.125, 0.5, 2, 8, 32), roughness: [1e-5, 0.001, 0.01, 0.1], ...common },
  ];
  const states: SurfaceState[] = [];
  for (let unit = 0; unit < count; unit++) {
    const found = observationsOf(layers, unit);
    const places = { x: columnOf(found, 'x'), y: columnOf(found, 'y') };
    const ground = groundAt(places);
    const tops = stackAt(states.map(surfaceSetup), places, ground).at(-1)?.[0] ?? ground;
    const observed = found.map((each, i) => ({ ...each, top: tops[i] }));
    // Contacts that all agree, or a single one, do not prove that the surface is flat.
    const thickness = sumOf(observed.map(({ level, top }) => Math.abs(top - level))) / observed.length;
    const spread = Math.max(thickness, typicalDepth(layers) / 100) / 4;
    const some = observed.filter((_, i) => i % Math.ceil(observed.length / TUNING_HOLES) === 0);
    const scoreOf = (shape: SurfaceShape): number => {
      onTrial();
      return fitShape(some, shape, spread * spread, true).score;
    };
    const [rough, smooth] = searches.map((ladders) => descend<SurfaceShape>(ladders, scoreOf));
    const { settings } = smooth.score < rough.score - SMOOTH_MARGIN ? smooth : rough;
    const { score: _, ...state } = fitShape(observed, settings, spread * spread, false);
    states.push(state);
  }
  return states;
}

export function savedSurface(value: unknown): SurfaceState {
  const saved = savedObject('a surface', value);
  const count = checkNumber('The number of its holes', savedDoubles('x', saved.x).length, { min: 1, max: MAX_HOLES });
  const [x, y, values] = ['x', 'y', 'values'].map((name) => savedDoubles(name, saved[name], count));
  const number = (name: string, min: number, max = 1e100): number => checkNumber(name, saved[name], { min, max });
  return {
    x,
    y,
    values,
    errors: savedDoubles('errors', saved.errors, count, 0),
    contacts: checkNumber('contacts', saved.contacts, { whole: true, min: 0, max: count }),
    conformity: number('conformity', 0, 1),
    scale: number('scale', 1e-100),
    nu: number('nu', 0.5, 1.5),
    roughness: number('roughness', 0, 1),
    roughScale: number('roughScale', 1e-100),
    mean: number('mean', -1e100),
    sill: number('sill', 0),
    error: number('error', 0),
  };
}
