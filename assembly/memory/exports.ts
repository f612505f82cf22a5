import { Doubles } from './arrays';
import { allocate, arenaExhausted, arenaMark, arenaRelease } from './runtime';

export function reserve(bytes: f64): usize {
  return allocate(<u64>bytes);
}

export function mark(): usize {
  return arenaMark();
}

export function release(position: usize): void {
  arenaRelease(position);
}

export function ranOutOfMemory(): bool {
  return arenaExhausted();
}

/** Processors disagree on the sign bit of a computed NaN, so every NaN that leaves gets the same bits. */
export function canonicalizeNaN(values: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) {
    if (isNaN(values[i])) store<u64>(changetype<usize>(values.from(i)), 0x7ff8000000000000);
  }
}
