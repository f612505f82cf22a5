import { withArena } from './arena.js';

export interface Summary {
  minimum: number;
  maximum: number;
  mean: number;
  variance: number;
  kurtosis: number;
}

/** Of at least one value. */
export function summarize(values: Float64Array): Summary {
  return withArena((arena) => {
    const summary = arena.core.summarizeValues(arena.putDoubles(values), values.length);
    const [minimum, maximum, mean, variance, kurtosis] = arena.getDoubles(summary, 5);
    return { minimum, maximum, mean, variance, kurtosis };
  });
}

export function permutation(count: number, seed: number, stream = 0): Int32Array {
  return withArena((arena) => arena.getIntegers(arena.core.randomPermutation(count, seed, stream), count));
}

export function crc32(bytes: Uint8Array): number {
  return withArena((arena) => arena.core.checksumOf(arena.putBytes(bytes), bytes.length) >>> 0);
}
