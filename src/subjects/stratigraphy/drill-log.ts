// Drill logs as users give them, and as the models keep them.
import type { Layers } from '../../../bindings/stratigraphy.js';
import { checkNumber, isObject } from '../../core/checks.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted, describe } from '../../core/errors.js';
import { damagedModel } from '../../core/model-format.js';
import { savedDoubles, savedIntegers, savedObject } from '../../core/saved-state.js';
import { warning, type Warning } from '../../core/warnings.js';
import { groundLevelsOf, groundSurface, isCoordinate, type GroundRaster } from './ground.js';
import { HAIR, holeSpacing } from './levels.js';
import { cutIntoPieces, type Layer, type Piece } from './pieces.js';
import type { DrillLog, Interval, LogInterval } from './types.js';

/** Gives the class of each of a hole's intervals, which come from the top down. −1 is unknown. */
export type Classifier<Logged> = (intervals: readonly Logged[]) => number[];

export const MAX_HOLES = 20_000;
const MAX_LAYERS = 2_000_000;

export const byConductivity: Classifier<LogInterval> = (intervals) =>
  intervals.map(({ conductive }) => (conductive === null ? -1 : Number(conductive)));

const faultIn = (hole: DrillLog<Interval>, index: number, found: string): AquifoldError =>
  new AquifoldError('invalid-data', `Hole ${hole?.id === undefined ? index : describe(hole.id)} ${found}`);

/** Each hole's intervals from the top down. `named` is the property that names their class, if `conductive` is not. */
export function checkHoles<Logged extends Interval>(
  holes: readonly DrillLog<Logged>[],
  named?: keyof Logged & string,
): Logged[][] {
  if (!Array.isArray(holes))
    throw new AquifoldError(
      'invalid-data',
      `holes must be an array of { x, y, intervals }, but is ${describe(holes)}.`,
    );
  if (holes.length > MAX_HOLES || holes.reduce((sum, hole) => sum + (hole?.intervals?.length ?? 0), 0) > MAX_LAYERS)
    throw new AquifoldError('too-large', 'The limit is 20,000 holes and 2,000,000 intervals. Split the area.');
  const isClassed = (interval: Logged & Partial<LogInterval>, { conductive, fraction = 0 } = interval): boolean =>
    (named ? typeof (interval[named] ?? '') === 'string' : [true, false, null].includes(conductive!)) &&
    isCoordinate(fraction) &&
    fraction >= 0 &&
    fraction <= 1;
  return Array.from(holes, (hole: DrillLog<Logged>, index) => {
    if (!isObject(hole) || !Array.isArray(hole.intervals)) throw faultIn(hole, index, 'must be { x, y, intervals }.');
    const { x, y, ground, path = [] } = hole;
    if (![x, y, ground || 0].every(isCoordinate))
      throw faultIn(hole, index, `is at (${[x, y, ground].map(describe).join(', ')}). Expected numbers within ±1e12.`);
    const descends = (place: (typeof path)[0], i: number): boolean =>
      [place?.x, place?.y, place?.depth].every(isCoordinate) && place.depth > (path[i - 1]?.depth ?? -HAIR);
    if (!Array.isArray(path) || !Array.from(path).every(descends))
      throw faultIn(hole, index, 'has a bad path. Expected { x, y, depth } at ever greater depths.');
    const intervals = Array.from(hole.intervals as readonly Logged[], (interval, position) => {
      const { top, bottom } = interval ?? {};
      if (isCoordinate(top) && isCoordinate(bottom) && top >= 0 && bottom >= top && isClassed(interval))
        return interval;
      const expected = named ? `${named} a name or null` : 'conductive true, false or null';
      throw faultIn(
        hole,
        index,
        `has a bad interval, number ${position}. Expected depths with 0 ≤ top ≤ bottom, and ${expected}.`,
      );
    });
    return intervals.filter(({ top, bottom }) => bottom - top > 2 * HAIR).sort((a, b) => a.top - b.top);
  });
}

/** The intervals of known class, with equal neighbors joined. */
function joinLayers(intervals: readonly Interval[], classes: number[], onOverlap: (depth: number) => never): Layer[] {
  const layers: Layer[] = [];
  intervals.forEach(({ top, bottom, fraction }: Interval & { fraction?: number }, index) => {
    const code = classes[index];
    if (code < 0) return;
    const layer = { top, bottom, code, share: (code < 2 ? fraction : 0) ?? code };
    const above = layers.at(-1);
    if (above && top < above.bottom - HAIR) onOverlap(top);
    if (!above || top > above.bottom + HAIR) layers.push(layer);
    else if (above.code === code && above.share === layer.share) above.bottom = bottom;
    else layers.push({ ...layer, top: above.bottom });
  });
  return layers;
}

export function layersOf(pieces: readonly Piece[]): Layers {
  const starts = new Int32Array(pieces.length + 1);
  pieces.forEach(({ layers }, index) => (starts[index + 1] = starts[index] + layers.length));
  const flat = pieces.flatMap(({ layers }) => layers);
  const [x, y, ground, owners] = (['x', 'y', 'ground', 'owner'] as const).map((key) =>
    Float64Array.from(pieces, (piece) => piece[key]),
  );
  const [tops, bottoms, shares, codes] = (['top', 'bottom', 'share', 'code'] as const).map((key) =>
    Float64Array.from(flat, (layer) => layer[key]),
  );
  return {
    x,
    y,
    ground,
    starts,
    tops,
    bottoms,
    shares,
    classes: Int32Array.from(codes),
    owners: Int32Array.from(owners),
  };
}

export function piecesOf({ x, y, ground, starts, tops, bottoms, shares, classes, owners }: Layers): Piece[] {
  return Array.from(owners, (owner, i) => ({
    owner,
    x: x[i],
    y: y[i],
    ground: ground[i],
    layers: Array.from(classes.subarray(starts[i], starts[i + 1]), (code, k) => {
      const layer = starts[i] + k;
      return { top: tops[layer], bottom: bottoms[layer], code, share: shares[layer] };
    }),
  }));
}

export interface Preparation<Logged> {
  readonly classify: Classifier<Logged>;
  /** The fewest holes with a known layer that will do. */
  readonly fewest: number;
  readonly raster?: GroundRaster | null;
  /** Whether every hole stays whole at its collar, as if it were vertical. */
  readonly upright?: boolean;
}

/** From holes and their checked intervals to layers under one ground. If no hole has a ground level, it is 0. */
export function prepareLogs<Logged extends Interval>(
  holes: readonly DrillLog<Logged>[],
  intervals: readonly Logged[][],
  { classify, fewest, raster, upright }: Preparation<Logged>,
): { layers: Layers; warnings: Warning[] } {
  const all = intervals.map((own, index) =>
    joinLayers(own, classify(own), (depth) => {
      throw faultIn(
        holes[index],
        index,
        `has intervals that overlap at ${depth}. readLogs, in aquifold/io, resolves overlaps.`,
      );
    }),
  );
  const [kept, empty] = [true, false].map((known) => rowsWhere(holes.length, (hole) => all[hole].length > 0 === known));
  const warnings: Warning[] = [];
  if (empty.length > 0)
    warnings.push(
      warning('hole-unclassed', `Left out ${counted(empty.length, 'hole')} with no material of known class.`, empty),
    );
  const checkCount = (found: number): void => {
    if (found >= fewest) return;
    const where = found < kept.length ? ' below the ground raster' : '';
    const message = `This needs ${counted(fewest, 'hole')} with material of known class${where}, but found ${found}.`;
    throw new AquifoldError('too-few-samples', message);
  };
  checkCount(kept.length);
  const [x, y, given] = (['x', 'y', 'ground'] as const).map((key) =>
    Float64Array.from(kept, (hole) => holes[hole][key] ?? NaN),
  );
  const collars = { x, y, ground: groundLevelsOf({ x, y, ground: given }, raster, kept, warnings) };
  const whole = Array.from(kept, (owner, i) => ({
    owner,
    x: x[i],
    y: y[i],
    ground: collars.ground[i],
    layers: all[owner],
  }));
  const paths = upright ? [] : holes.map(({ path }) => path);
  const inclined = paths.some((path) => path?.length);
  const pieces =
    raster || inclined
      ? cutIntoPieces(whole, paths, holeSpacing(collars), groundSurface(collars, raster), !!raster)
      : whole;
  checkCount(new Set(pieces.map(({ owner }) => owner)).size);
  return { layers: layersOf(pieces), warnings };
}

/** For the work that reads logs as they are: whole, and with rock in whatever class `conductive` gives it. */
export const uprightLogs = (holes: readonly DrillLog[]): ReturnType<typeof prepareLogs> =>
  prepareLogs(holes, checkHoles(holes), { classify: byConductivity, fewest: 1, upright: true });

export function savedLayers(value: unknown, classCount: number): Layers {
  const saved = savedObject('layers', value);
  const holes = checkNumber('The number of holes', savedDoubles('x', saved.x).length, { min: 2, max: 2 * MAX_HOLES });
  const classes = savedIntegers('classes', saved.classes, undefined, 0, classCount - 1);
  const starts = savedIntegers('starts', saved.starts, holes + 1, 0, classes.length);
  const owners = savedIntegers(
    'owners',
    saved.owners ?? starts.subarray(1).map((_, hole) => hole),
    holes,
    0,
    MAX_HOLES,
  );
  const [x, y, ground] = ['x', 'y', 'ground'].map((name) => savedDoubles(name, saved[name], holes));
  const [tops, bottoms] = ['tops', 'bottoms'].map((name) => savedDoubles(name, saved[name], classes.length, 0));
  const shares = savedDoubles('shares', saved.shares ?? Float64Array.from(classes), classes.length, 0);
  let sound = starts[0] === 0 && starts[holes] === classes.length && shares.every((share) => share <= 1);
  for (let hole = 0; hole < holes; hole++) {
    sound &&= starts[hole] < starts[hole + 1] && !(owners[hole] < owners[hole - 1]);
    for (let i = starts[hole]; sound && i < starts[hole + 1]; i++)
      sound = bottoms[i] - tops[i] >= HAIR / 2 && (i === starts[hole] || tops[i] >= bottoms[i - 1]);
  }
  if (!sound || ![x, y, ground, bottoms].every((column) => column.every(isCoordinate)))
    throw damagedModel('its layers are out of order or range');
  return { x, y, ground, starts, tops, bottoms, classes, shares, owners };
}
