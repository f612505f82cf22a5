import { addScaled } from '../linalg/vectors';
import { Doubles, Integers } from '../memory/arrays';
import { crc32 } from './checksum';
import { Random } from './random';
import { kurtosis, maximum, mean, minimum, variance } from './statistics';

/** Minimum, maximum, mean, variance and kurtosis. */
export function summarizeValues(values: Doubles, count: i32): Doubles {
  const summary = Doubles.uninitialized(5);
  summary[0] = minimum(values, count);
  summary[1] = maximum(values, count);
  summary[2] = mean(values, count);
  summary[3] = variance(values, count);
  summary[4] = kurtosis(values, count);
  return summary;
}

export function randomPermutation(count: i32, seed: f64, stream: i32): Integers {
  return new Random(seed, stream).shuffle(Integers.sequence(count), count);
}

export function checksumOf(bytes: usize, count: usize): u32 {
  return crc32(bytes, count);
}

export function addColumn(values: Doubles, factor: f64, column: Doubles, count: i32): void {
  addScaled(values, factor, column, count);
}
