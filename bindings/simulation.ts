import type { Core } from '../build/core.js';
import { openWorkspace, withArena, withCached, type Arena } from './arena.js';
import type { Neighborhood } from './neighborhood.js';
import { TRANSFORMS, type Transform } from './observations.js';
import type { Pointer } from './pointer.js';
import { putPoints, type Cartesian } from './space.js';
import { putCovariance, type Fields } from './variogram.js';

export function cellWeights(points: Cartesian, sizes: readonly number[], origins: number): Float64Array {
  return withArena((arena) =>
    arena.getDoubles(
      arena.core.declusterByCells(putPoints(arena, points), arena.putDoubles(sizes), origins),
      points.x.length,
    ),
  );
}

export function weightedMean(values: Float64Array, weights: Float64Array): number {
  return withArena((arena) =>
    arena.core.weightedMean(arena.putDoubles(values), arena.putDoubles(weights), values.length),
  );
}

/** Runs `change` on a copy of the values in the binary, and returns that copy. */
export function changed(arena: Arena, values: Float64Array, change: (copy: Pointer<'Doubles'>) => void): Float64Array {
  const copy = arena.putDoubles(values);
  change(copy);
  return arena.getDoubles(copy, values.length);
}

/** field + factor · other, which may be one number. */
export function addFields(field: Float64Array, factor: number, other: Float64Array | number): Float64Array {
  const addend = typeof other === 'number' ? new Float64Array(field.length).fill(other) : other;
  return withArena((arena) =>
    changed(arena, field, (sum) => arena.core.addColumn(sum, factor, arena.putDoubles(addend), field.length)),
  );
}

export interface WeightedValues {
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

export function transformValues({ values, weights }: WeightedValues, transform: Transform): Float64Array {
  if (transform === 'none') return values;
  return withArena((arena) =>
    changed(arena, values, (copy) => {
      const table = arena.core.createNormalScores(copy, arena.putDoubles(weights), values.length);
      arena.core.transformValues(TRANSFORMS.indexOf(transform), table, copy, values.length);
    }),
  );
}

/** How a Gaussian field with mean zero becomes values. */
export interface Scale extends WeightedValues {
  readonly transform: Transform;
  readonly mean: number;
  readonly bounds: readonly [number, number];
}

function convert(
  scale: Scale,
  from: Float64Array,
  run: (core: Core, ...given: [Pointer<'Doubles'>, number, number, 0 | 1, Pointer<'Distribution'>]) => void,
): Float64Array {
  const { values, weights, transform, mean, bounds } = scale;
  return withCached(
    scale,
    (arena) =>
      transform === 'normal-score'
        ? arena.core.createDistribution(arena.putDoubles(values), arena.putDoubles(weights), values.length, ...bounds)
        : (0 as Pointer<'Distribution'>),
    (arena, distribution) =>
      changed(arena, from, (copy) =>
        run(arena.core, copy, from.length, mean, transform === 'log' ? 1 : 0, distribution),
      ),
  );
}

export const fieldToValues = (scale: Scale, field: Float64Array): Float64Array =>
  convert(scale, field, (core, ...given) => core.fieldToValues(...given, ...scale.bounds));

export const valuesToField = (scale: Scale, values: Float64Array): Float64Array =>
  convert(scale, values, (core, ...given) => core.valuesToField(...given));

/** The field plus normal errors with these variances. */
export function addErrors(field: Float64Array, variances: Float64Array, seed: number, stream: number): Float64Array {
  return withArena((arena) =>
    changed(arena, field, (sum) => arena.core.addErrors(sum, arena.putDoubles(variances), field.length, seed, stream)),
  );
}

/** Realizations from number `first` on, made together along one path. */
export interface Batch {
  /** Distinct, with the samples first. */
  readonly places: Cartesian;
  /** For each realization, its values at the samples. */
  readonly known: readonly Float64Array[];
  /** Variances of measurement at the samples. */
  readonly errors?: Float64Array | null;
  readonly neighborhood: Neighborhood;
  readonly seed: number;
  readonly pathStream: number;
  readonly first: number;
}

type SweepStart = [Pointer<'Walk'>, Pointer<'Doubles'>, number, number, number];
export type SweepMaker = (arena: Arena, start: SweepStart) => Pointer<'Sweep'>;

export const gaussianSweep =
  (fields: Fields): SweepMaker =>
  (arena, start) =>
    arena.core.createGaussianSweep(...start, putCovariance(arena, fields));

/** `report` gets the share that is done. */
export function runSweep(
  batch: Batch,
  make: SweepMaker,
  report: (share: number) => void,
): { fields: Float64Array[]; stabilized: number } {
  const { places, known, errors, neighborhood, seed, pathStream, first } = batch;
  const [count, start] = [known.length, known[0].length];
  const total = places.x.length;
  const withSweep = openWorkspace((arena) => {
    const { metric, count: neighbors, radius, perOctant } = neighborhood;
    const search = [arena.putDoubles(metric), neighbors, radius, perOctant] as const;
    const noise = arena.putDoubles(errors ? places.x.map((_, place) => errors[place] ?? 0) : undefined);
    const walk = arena.core.createWalk(putPoints(arena, places), noise, start, ...search, seed, pathStream);
    return make(arena, [walk, arena.putColumns(known), seed, first, count]);
  });
  const longest = Math.ceil(1e7 / (neighborhood.count * (neighborhood.count + count)));
  let stabilized = 0;
  for (let end = start, size = 16; end < total; size = Math.min(2 * size, longest)) {
    report((end - start) / (total - start));
    end = Math.min(end + size, total);
    stabilized = withSweep((arena, sweep) => arena.core.advanceSweep(sweep, end));
  }
  const fields = Array.from({ length: count }, (_, index) =>
    withSweep((arena, sweep) => arena.getDoubles(arena.core.readSweep(sweep, index), total)),
  );
  return { fields, stabilized };
}

export function spectralField(
  fields: Fields,
  waves: number,
  seed: number,
  stream: number,
  points: Cartesian,
): Float64Array {
  return withArena((arena) =>
    arena.getDoubles(
      arena.core.spectralField(putCovariance(arena, fields), waves, seed, stream, putPoints(arena, points)),
      points.x.length,
    ),
  );
}
