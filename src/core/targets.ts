import { insideMask, type Cartesian } from '../../bindings/space.js';
import { isObject, isArrayLike } from './checks.js';
import { checkLength, pick, rowsWhere, type Column, cycled } from './columns.js';
import { nameOf, termsOf, type CovariateName } from './covariates.js';
import { AquifoldError, describe } from './errors.js';
import { checkDegrees, toCartesian, type Frame } from './frame.js';
import { cellCenters, countCells, isGrid, type Grid } from './grid.js';
import { HULL, inPlan, type Hull } from './hull.js';
import { edgesOf, type Mask } from './mask.js';
import { axesOf, type Points } from './samples.js';
import { readTimes, type Time, type TimeColumn } from './times.js';

/** Where to estimate: points or a grid, either with an optional mask. */
export type Targets = ((Points & { readonly mask?: Mask }) | Grid) & {
  /**
   * For a model with time: one time, or one for each point. A grid, or a single point, takes a series of times, and
   * gives all its results for the first, then for the next.
   */
  readonly time?: Time | TimeColumn;
};

/** A run of targets, less those that are masked or have something missing. */
export interface Tile {
  /** The run's first position among all the targets. */
  readonly start: number;
  readonly points: Cartesian;
  /** In the order of the names that were asked for. */
  readonly covariates: readonly Float64Array[];
  /** For each point, its place in the run. Null when none was left out. */
  readonly offsets: Int32Array | null;
  /** Places in the run of targets inside the mask that lack a coordinate or covariate. */
  readonly incomplete: readonly number[];
}

export interface TargetReader {
  readonly count: number;
  read(start: number, end: number): Tile;
}

function countTargets(targets: Targets, frame: Frame): number {
  if (!isObject(targets)) {
    const forms = 'points, { x, y }, or a grid, { first, step, count }';
    throw new AquifoldError('invalid-data', `targets must be ${forms}, but is ${describe(targets)}.`);
  }
  const count = isGrid(targets) ? countCells(targets) : checkLength('targets.x', targets.x).length;
  const dimensions = isGrid(targets) ? targets.count.length : axesOf('targets', targets as Points).length;
  if (dimensions !== frame.dimensions) {
    throw new AquifoldError(
      'invalid-data',
      `The samples are ${frame.dimensions}-D but the targets are ${dimensions}-D. Give both the same axes.`,
    );
  }
  return count;
}

/** Checks targets against a model's frame, and reads them a run at a time. */
export function readTargets(
  targets: Targets,
  frame: Frame,
  covariateNames: readonly CovariateName[] = [],
): TargetReader {
  const places = countTargets(targets, frame);
  const { time } = targets;
  if (frame.time && (time ?? null) === null)
    throw new AquifoldError('invalid-data', 'The samples have time, so the targets need it too: one time, or several.');
  const times = frame.time && isArrayLike(time) ? time : [time];
  const isSeries = times !== time || isGrid(targets) || places === 1;
  const count = isSeries ? places * times.length : checkLength('targets.time', times, places).length;
  const timesOf = (start: number, end: number): Float64Array => {
    const indexOf = (target: number): number => (isSeries ? Math.floor(target / places) : target);
    const read = readTimes('targets.time', times, frame.time!, indexOf(start), indexOf(end - 1) + 1);
    return new Float64Array(end - start).map((_, offset) => read[indexOf(start + offset) - indexOf(start)]);
  };
  const source = (
    name: string,
    column: unknown,
    covariate: CovariateName = name,
  ): ((start: number, end: number) => Float64Array[]) => {
    // What is given once for each place holds at all the times of a series.
    const checked = checkLength(name, column, (column as Column)?.length === count ? count : places);
    return (start, end) =>
      checked.length === count
        ? termsOf(name, covariate, checked, start, end)
        : termsOf(name, covariate, cycled(checked, start, end));
  };
  const axisSources = isGrid(targets)
    ? []
    : axesOf('targets', targets).map((name) => source(`targets.${name}`, targets[name]));
  const covariateSources = covariateNames.map((covariate) => {
    const name = nameOf(covariate);
    if (targets.covariates?.[name] === undefined) {
      throw new AquifoldError(
        'invalid-data',
        `The model uses the covariate ${describe(name)}, so targets.covariates must have it too.`,
      );
    }
    return source(`targets.covariates.${name}`, targets.covariates[name], covariate);
  });
  if (targets.mask !== undefined && frame.dimensions === 1)
    throw new AquifoldError('invalid-data', 'A mask needs x and y, but the samples are 1-D.');
  const hull = (targets as { [HULL]?: Hull })[HULL];
  const edges = hull ?? (targets.mask === undefined ? null : edgesOf(targets.mask, frame.center !== null));

  const read = (start: number, end: number): Tile => {
    let axes = isGrid(targets) ? cellCenters(targets, start, end) : axisSources.flatMap((from) => from(start, end));
    let covariates = covariateSources.flatMap((from) => from(start, end));
    if (frame.time) covariates.push(timesOf(start, end));
    if (frame.center) checkDegrees('targets', axes, (index) => start + index);
    const gaps = [...(isGrid(targets) ? [] : axes), ...covariates].filter((column) => column.includes(NaN));
    const incomplete: number[] = [];
    let offsets: Int32Array | null = null;
    if (edges || gaps.length > 0) {
      const [x, y] = hull ? inPlan(hull.frame, toCartesian(hull.frame, axes)) : axes;
      const inside = edges && insideMask(edges, x, y, !hull && frame.center !== null);
      const kept = rowsWhere(end - start, (offset) => {
        if (inside && !inside[offset] && !Number.isNaN(axes[0][offset] + axes[1][offset])) return false;
        const complete = gaps.every((column) => !Number.isNaN(column[offset]));
        if (!complete) incomplete.push(offset);
        return complete;
      });
      axes = axes.map((column) => pick(column, kept));
      covariates = covariates.map((column) => pick(column, kept));
      offsets = kept;
    }
    return { start, points: toCartesian(frame, axes, frame.time && covariates.pop()), covariates, offsets, incomplete };
  };
  return { count, read };
}
