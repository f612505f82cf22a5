// The forms in which users may give a model its targets, and the plain answer for one place.
import { isArrayLike, isObject } from './checks.js';
import type { Column } from './columns.js';
import { AquifoldError } from './errors.js';
import { HULL, hullOf, type Hull } from './hull.js';
import type { ModelSites } from './model-sites.js';
import { asNumber, findCoordinates, isRecords, readRecords, type Records } from './records.js';
import type { Targets } from './targets.js';

/** Points as columns, a grid, an array of records or of [x, y], or GeoJSON points. */
export type AnyTargets = Targets | Records;

/** [x, y]; an object with x and y, or with longitude and latitude, and any time and covariates; or a GeoJSON point. */
export type AnyPlace = readonly number[] | object;

/** A prediction for one place: each of its arrays of results has become a single value. */
export type AtPlace<Results> = {
  [Key in keyof Results]: Key extends 'warnings' | 'classes' ? Results[Key] : Single<Results[Key]>;
};

type Single<Results> = Results extends Float64Array
  ? number
  : Results extends Float64Array[]
    ? number[]
    : Results extends (infer Name)[]
      ? Name
      : AtPlace<Results>;

export function pointsOf(records: Records, { frame, points, covariates }: ModelSites): Targets {
  const { names, positions, column } = readRecords('targets', records);
  const axes = ['x', 'y', 'z'].slice(0, frame.dimensions);
  const pair = positions || frame.dimensions === 1 ? undefined : findCoordinates(names, frame.center !== null);
  if (pair?.geographic && !frame.center && points.y.some((north) => Math.abs(north) > 90)) {
    const message = `The targets have ${pair.x} and ${pair.y}, but the samples are projected. Project the targets too.`;
    throw new AquifoldError('invalid-data', message);
  }
  const numbers = (option: string, name: string): Column => column(option, name).map(asNumber) as Column;
  const short = positions?.findIndex((position) => position && position.length < axes.length) ?? -1;
  if (short >= 0)
    throw new AquifoldError(
      'invalid-data',
      `The samples are ${axes.length}-D, but target ${short} lacks a coordinate.`,
    );
  const [x, y, z] = axes.map((axis, index) =>
    positions ? (positions.map((position) => position?.[index]) as Column) : numbers(axis, pair?.[axis as 'x'] ?? axis),
  );
  const named = Object.entries(covariates).map(([name, categories]) => [
    name,
    (categories.length > 0 ? column : numbers)('a covariate', name),
  ]);
  const key = frame.time && names.find((name) => /^(time|date)$/i.test(name));
  const time = key && ((frame.time === 'dates' ? column : numbers)('time', key) as Column);
  return { x, y, z, time, covariates: Object.fromEntries(named) };
}

/** For one model: from targets in any form to those that `readTargets` takes. */
export function targetsFor(sitesOf: () => ModelSites): (targets: AnyTargets) => Targets {
  let hull: Hull | undefined;
  return (targets) => {
    if (isRecords(targets)) return pointsOf(targets, sitesOf());
    if (targets?.mask !== 'hull') return targets;
    const { frame, points } = sitesOf();
    return { ...targets, [HULL]: (hull ??= hullOf(frame, points)) };
  };
}

/** The results of a prediction's first target. */
export function firstOf(results: unknown, name?: string): unknown {
  if (name === 'warnings' || name === 'classes' || !results) return results;
  if (isObject(results))
    return Object.fromEntries(Object.entries(results).map(([key, each]) => [key, firstOf(each, key)]));
  if (!isArrayLike(results)) return results;
  return Array.isArray(results) && name !== 'class' ? results.map((each) => firstOf(each)) : results[0];
}
