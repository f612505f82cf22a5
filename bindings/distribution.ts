// From the normal distribution of a transformed value to that of the value.
import { withArena, withCached, type Arena } from './arena.js';
import type { Pointer } from './pointer.js';
import { putPoints, type Cartesian } from './space.js';

/** The power of value + shift, which goes on straight above the knee. */
export interface PowerTransform {
  /** 1, ⅔, ⅓, −⅓, or 0 for the logarithm. */
  readonly power: number;
  readonly shift: number;
  readonly knee: number;
}

export const putTransform = ({ core }: Arena, { power, shift, knee }: PowerTransform): Pointer<'PowerTransform'> =>
  core.createPowerTransform(Math.round(3 * power), shift, knee);

/** With any variances of measurement, in the transform's units too. */
export function transformByPower(
  transform: PowerTransform,
  values: Float64Array,
  errors: Float64Array | null = null,
): { values: Float64Array; errors: Float64Array | null } {
  return withArena((arena) => {
    const [a, b] = [values, errors ?? undefined].map((column) => arena.putDoubles(column));
    arena.core.transformByPower(putTransform(arena, transform), a, b, values.length);
    return { values: arena.getDoubles(a, values.length), errors: errors && arena.getDoubles(b, values.length) };
  });
}

/** What the kriging variance is scaled by: the squared errors of nearby samples, nearest in `metric`. */
export interface LocalScale {
  readonly points: Cartesian;
  readonly squaredErrors: Float64Array;
  readonly metric: readonly number[];
  /** What a variance has beyond this stays as it is. */
  readonly scaledUpTo?: number;
}

interface Factors {
  readonly scale: LocalScale;
  readonly factors: Float64Array;
  readonly repeated: Int32Array;
}

/** With `maxError`, the same targets come three times, and their neighbors are what costs. */
const knownFactors = new WeakMap<Cartesian, Factors>();

function factorsAt(scale: LocalScale, targets: Cartesian, firstLeftOut: number): Factors {
  const load = (arena: Arena): Pointer<'LocalScale'> =>
    arena.core.createLocalScale(
      putPoints(arena, scale.points),
      arena.putDoubles(scale.squaredErrors),
      arena.putDoubles(scale.metric),
    );
  return withCached(scale, load, (arena, loaded) => {
    const { length } = targets.x;
    const repeated = arena.integers(length);
    const factors = arena.core.varianceFactors(loaded, putPoints(arena, targets), firstLeftOut, repeated);
    return { scale, factors: arena.getDoubles(factors, length), repeated: arena.getIntegers(repeated, length) };
  });
}

/** Also the sample at each target, or −1. */
export function scaleVariances(
  scale: LocalScale,
  targets: Cartesian,
  variances: Float64Array,
  firstLeftOut = -1,
): { variances: Float64Array; repeated: Int32Array } {
  const known = firstLeftOut < 0 ? knownFactors.get(targets) : undefined;
  const found = known?.scale === scale ? known : factorsAt(scale, targets, firstLeftOut);
  if (firstLeftOut < 0) knownFactors.set(targets, found);
  return withArena((arena) => {
    const scaled = arena.putDoubles(variances);
    arena.core.scaleVariances(scaled, arena.putDoubles(found.factors), variances.length, scale.scaledUpTo ?? Infinity);
    return { variances: arena.getDoubles(scaled, variances.length), repeated: found.repeated };
  });
}

/** How a normal distribution of the transformed value becomes one of the value. */
export interface BackTransform {
  readonly transform: PowerTransform;
  /** Either may be infinite. */
  readonly bounds: readonly [number, number];
  readonly statistic: 'mean' | 'median';
}

/** The columns are the estimate, the variance, each quantile and each limit's chance of being exceeded. */
export function describeValues(
  back: BackTransform,
  means: Float64Array,
  variances: Float64Array,
  { quantiles, exceedance }: { quantiles: readonly number[]; exceedance: readonly number[] },
): Float64Array[] {
  const load = (arena: Arena): Pointer<'BackTransform'> =>
    arena.core.createBackTransform(putTransform(arena, back.transform), ...back.bounds);
  return withCached(back, load, (arena, distribution) => {
    const { length } = means;
    const columns = 2 + quantiles.length + exceedance.length;
    const results = arena.putColumns([means, variances, ...Array.from({ length: columns - 2 }, () => [])]);
    const asked = [
      arena.putDoubles(quantiles),
      quantiles.length,
      arena.putDoubles(exceedance),
      exceedance.length,
    ] as const;
    arena.core.describeValues(distribution, results, length, back.statistic === 'median' ? 1 : 0, ...asked);
    return arena.getColumns(results, columns, length);
  });
}

/** What a transformed mean has above `top` shrinks as its variance grows past `usualVariance`. */
export function temperMeans(
  means: Float64Array,
  variances: Float64Array,
  top: number,
  usualVariance: number,
): Float64Array {
  return withArena((arena) => {
    const tempered = arena.putDoubles(means);
    arena.core.temperMeans(tempered, arena.putDoubles(variances), means.length, top, usualVariance);
    return arena.getDoubles(tempered, means.length);
  });
}
