// Drill logs as users give them, and as the models keep them.
import type { Layers, Levels } from '../../../bindings/stratigraphy.js';
import { checkChoice, checkNumber, isObject } from '../../core/checks.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted, describe, rounded, withCommas } from '../../core/errors.js';
import { damagedModel } from '../../core/model-format.js';
import { savedDoubles, savedIntegers, savedObject } from '../../core/saved-state.js';
import { warning, type Warning } from '../../core/warnings.js';
import { idw, type IdwModel } from '../idw/idw.js';

export interface LogInterval {
  /** Depths below the ground. */
  readonly top: number;
  readonly bottom: number;
  /** Null for an unknown material, which counts as neither class. */
  readonly conductive: boolean | null;
}

/** A vertical hole. */
export interface DrillLog {
  readonly id?: string;
  readonly x: number;
  readonly y: number;
  /** The ground's elevation, in the unit of the depths. */
  readonly ground?: number | null;
  /** In any order, without overlaps. A gap is unknown. */
  readonly intervals: readonly LogInterval[];
}

export const DATUMS = ['depth', 'elevation'] as const;
/** Whether holes are compared at equal depth or at equal elevation. */
export type Datum = (typeof DATUMS)[number];

const MAX_HOLES = 20_000;
const MAX_LAYERS = 2_000_000;
/** Holes × levels. */
const MAX_TALLIES = 10_000_000;
const MAX_LEVELS = 20_000;
export const COORDINATE = { min: -1e12, max: 1e12 };
/** Depths that differ by less are the same, and a layer that is thinner is none. */
const HAIR = 1e-9;

const isCoordinate = (value: unknown): value is number =>
  typeof value === 'number' && Math.abs(value) <= COORDINATE.max;

/** A hole's intervals of known class, in order, with equal neighbors joined. */
function layersOf(hole: DrillLog, index: number): { top: number; bottom: number; conductive: boolean }[] {
  const fault = (found: string): AquifoldError =>
    new AquifoldError('invalid-data', `Hole ${hole?.id === undefined ? index : describe(hole.id)} ${found}`);
  if (!isObject(hole) || !Array.isArray(hole.intervals)) throw fault('must be { x, y, intervals }.');
  if (!isCoordinate(hole.x) || !isCoordinate(hole.y) || !isCoordinate(hole.ground || 0))
    throw fault(
      `is at (${describe(hole.x)}, ${describe(hole.y)}, ${describe(hole.ground)}). Expected numbers within ±1e12.`,
    );
  const intervals = Array.from(hole.intervals as readonly LogInterval[], (interval, position) => {
    const { top, bottom, conductive } = interval ?? {};
    if (
      isCoordinate(top) &&
      isCoordinate(bottom) &&
      top >= 0 &&
      bottom >= top &&
      [true, false, null].includes(conductive)
    )
      return { top, bottom, conductive };
    throw fault(
      `has a bad interval, number ${position}. Expected depths with 0 ≤ top ≤ bottom, and conductive true, false or null.`,
    );
  });
  const layers: ReturnType<typeof layersOf> = [];
  for (const { top, bottom, conductive } of intervals.sort((a, b) => a.top - b.top)) {
    if (conductive === null || bottom - top <= 2 * HAIR) continue;
    const above = layers.at(-1);
    if (above && top < above.bottom - HAIR)
      throw fault(`has intervals that overlap at ${top}. readLogs, in aquifold/io, resolves overlaps.`);
    if (!above || top > above.bottom + HAIR) layers.push({ top, bottom, conductive });
    else if (above.conductive === conductive) above.bottom = bottom;
    else layers.push({ top: above.bottom, bottom, conductive });
  }
  return layers;
}

/** The ground between the collars. */
export function groundSurface({ x, y, ground }: Pick<Layers, 'x' | 'y' | 'ground'>): IdwModel {
  return idw({ x, y, values: ground }, { power: 3 });
}

/** Checks holes. `kept` has the positions of those with a known layer. If none has a ground level, it is 0. */
export function prepareLogs(
  holes: readonly DrillLog[],
  fewest: number,
): { layers: Layers; kept: Int32Array; warnings: Warning[] } {
  if (!Array.isArray(holes))
    throw new AquifoldError(
      'invalid-data',
      `holes must be an array of { x, y, intervals }, but is ${describe(holes)}.`,
    );
  if (holes.length > MAX_HOLES || holes.reduce((sum, hole) => sum + (hole?.intervals?.length ?? 0), 0) > MAX_LAYERS)
    throw new AquifoldError('too-large', 'The limit is 20,000 holes and 2,000,000 intervals. Split the area.');
  const all = Array.from(holes, layersOf);
  const kept = rowsWhere(holes.length, (hole) => all[hole].length > 0);
  if (kept.length < fewest) {
    throw new AquifoldError(
      'too-few-samples',
      `This needs ${counted(fewest, 'hole')} with material of known class, but found ${kept.length}.`,
    );
  }
  const warnings: Warning[] = [];
  if (kept.length < holes.length) {
    const empty = rowsWhere(holes.length, (hole) => all[hole].length === 0);
    warnings.push(
      warning('hole-unclassed', `Left out ${counted(empty.length, 'hole')} with no material of known class.`, empty),
    );
  }
  const [x, y, ground] = (['x', 'y', 'ground'] as const).map((key) =>
    Float64Array.from(kept, (hole) => holes[hole][key] ?? NaN),
  );
  const lacking = kept.filter((_, hole) => Number.isNaN(ground[hole]));
  if (lacking.length === kept.length) ground.fill(0);
  else if (lacking.length > 0) {
    const { estimate } = groundSurface({ x, y, ground }).predict({ x, y });
    ground.forEach((level, hole) => (ground[hole] = Number.isNaN(level) ? estimate[hole] : level));
    const message = `Took the ground level of ${counted(lacking.length, 'hole')} from the holes around.`;
    warnings.push(warning('ground-interpolated', message, lacking));
  }
  const starts = new Int32Array(kept.length + 1);
  kept.forEach((hole, index) => (starts[index + 1] = starts[index] + all[hole].length));
  const flat = all.flat();
  const tops = Float64Array.from(flat, ({ top }) => top);
  const bottoms = Float64Array.from(flat, ({ bottom }) => bottom);
  const classes = Int32Array.from(flat, ({ conductive }) => Number(conductive));
  return { layers: { x, y, ground, starts, tops, bottoms, classes }, kept, warnings };
}

export function savedLayers(value: unknown): Layers {
  const saved = savedObject('layers', value);
  const holes = checkNumber('The number of holes', savedDoubles('x', saved.x).length, { min: 2, max: MAX_HOLES });
  const classes = savedIntegers('classes', saved.classes, undefined, 0, 1);
  const starts = savedIntegers('starts', saved.starts, holes + 1, 0, classes.length);
  const [x, y, ground] = ['x', 'y', 'ground'].map((name) => savedDoubles(name, saved[name], holes));
  const [tops, bottoms] = ['tops', 'bottoms'].map((name) => savedDoubles(name, saved[name], classes.length, 0));
  let sound = starts[0] === 0 && starts[holes] === classes.length;
  for (let hole = 0; hole < holes; hole++) {
    sound &&= starts[hole] < starts[hole + 1];
    for (let i = starts[hole]; sound && i < starts[hole + 1]; i++)
      sound = bottoms[i] - tops[i] >= HAIR / 2 && (i === starts[hole] || tops[i] >= bottoms[i - 1]);
  }
  if (!sound || ![x, y, ground, bottoms].every((column) => column.every(isCoordinate)))
    throw damagedModel('its layers are out of order or range');
  return { x, y, ground, starts, tops, bottoms, classes };
}

export const depthOf = ({ starts, bottoms }: Layers, hole: number): number => bottoms[starts[hole + 1] - 1];

/** The mean depth of the holes, weighted by depth so that shallow pits do not set the scale. */
export function typicalDepth(layers: Layers): number {
  const depths = layers.x.map((_, hole) => depthOf(layers, hole));
  return depths.reduce((sum, depth) => sum + depth * depth, 0) / depths.reduce((sum, depth) => sum + depth);
}

/** On the downward axis: the highest ground, and the lowest end of a log. */
export function verticalRange(layers: Layers, byElevation: boolean): [number, number] {
  const surfaces = layers.ground.map((level) => (byElevation ? -level : 0));
  const ends = surfaces.map((surface, hole) => surface + depthOf(layers, hole));
  return [surfaces.reduce((a, b) => Math.min(a, b)), ends.reduce((a, b) => Math.max(a, b))];
}

export const checkStep = (step: unknown): number => checkNumber('step', step, { min: HAIR, max: 1e12 });

/** By default, about 128 levels to a typical hole. */
export function levelsOf(layers: Layers, datum: Datum, given: number | null): Levels {
  const byElevation = checkChoice('datum', datum, DATUMS) === 'elevation';
  const [first, last] = verticalRange(layers, byElevation);
  const most = Math.min(MAX_LEVELS, Math.floor(MAX_TALLIES / layers.x.length));
  const fine = Math.max(typicalDepth(layers) / 128, (last - first) / Math.min(2000, 0.9 * most));
  const step = given === null ? Number(fine.toPrecision(2)) : checkStep(given);
  const count = Math.max(1, Math.ceil((last - first) / step - 1e-9));
  if (count <= most) return { first, step, count, byElevation };
  throw new AquifoldError(
    'too-large',
    `A step of ${step} makes ${counted(count, 'level')}; with these holes the limit is ${withCommas(most)}. Use a step of at least ${rounded((1.01 * (last - first)) / most, 3)}.`,
  );
}

/** The spacing that puts so many points down a typical hole, but at least 40 in all that is known. */
export function spacingFor(layers: Layers, perHole: number): number {
  return Math.min(typicalDepth(layers) / perHole, thicknessOf(layers) / 40);
}

/** The middle of each step of depth that falls in a known layer. */
export function sampleLayers(
  layers: Layers,
  spacing: number,
): { holes: Int32Array; depths: Float64Array; classes: Float64Array } {
  const holes: number[] = [];
  const depths: number[] = [];
  const classes: number[] = [];
  for (let layer = 0, hole = 0; layer < layers.tops.length; layer++) {
    if (layer === layers.starts[hole + 1]) hole++;
    for (let k = Math.ceil(layers.tops[layer] / spacing - 0.5) + 0.5; k * spacing < layers.bottoms[layer]; k++) {
      holes.push(hole);
      depths.push(Math.max(k * spacing, layers.tops[layer]));
      classes.push(layers.classes[layer]);
    }
  }
  return { holes: Int32Array.from(holes), depths: Float64Array.from(depths), classes: Float64Array.from(classes) };
}

/** Of all layers, or of the conductive ones. */
export function thicknessOf({ tops, bottoms, classes }: Layers, conductiveOnly = false): number {
  return tops.reduce((sum, top, layer) => sum + (conductiveOnly ? classes[layer] : 1) * (bottoms[layer] - top), 0);
}

export const overallProportion = (layers: Layers): number => thicknessOf(layers, true) / thicknessOf(layers);
