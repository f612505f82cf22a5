import { Integers } from '../memory/arrays';

const GOLDEN_STEP: u64 = 0x9e3779b97f4a7c15;

/** SplitMix64's output function: a one-to-one scramble of 64 bits. */
export function scramble(bits: u64): u64 {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/** Blackman and Vigna's xoshiro256**. Each seed and stream number starts its own sequence. */
@final
export class Random {
  private a: u64 = 0;
  private b: u64 = 0;
  private c: u64 = 0;
  private d: u64 = 0;
  private spareNormal: f64 = NaN;

  /** The seed is a double so that it can hold any whole number that JavaScript can. */
  constructor(seed: f64, stream: i64) {
    this.restart(seed, stream);
  }

  restart(seed: f64, stream: i64): void {
    const key = scramble(<u64>(<i64>seed) + GOLDEN_STEP) ^ (<u64>stream);
    this.a = scramble(key + GOLDEN_STEP);
    this.b = scramble(this.a + GOLDEN_STEP);
    this.c = scramble(this.b + GOLDEN_STEP);
    this.d = scramble(this.c + GOLDEN_STEP);
    this.spareNormal = NaN;
  }

  bits(): u64 {
    const result = rotl<u64>(this.b * 5, 7) * 9;
    const shifted = this.b << 17;
    this.c ^= this.a;
    this.d ^= this.b;
    this.b ^= this.c;
    this.a ^= this.d;
    this.c ^= shifted;
    this.d = rotl<u64>(this.d, 45);
    return result;
  }

  /** Strictly between 0 and 1. */
  @inline uniform(): f64 {
    return (<f64>(<i64>(this.bits() >> 12)) + 0.5) * f64.EPSILON;
  }

  /** One of 0, 1, …, count − 1. */
  @inline below(count: i32): i32 {
    return <i32>(this.uniform() * count);
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): f64 {
    const spare = this.spareNormal;
    this.spareNormal = NaN;
    if (!isNaN(spare)) return spare;
    let u: f64, v: f64, squared: f64;
    do {
      u = 2 * this.uniform() - 1;
      v = 2 * this.uniform() - 1;
      squared = u * u + v * v;
    } while (squared >= 1);
    const factor = sqrt((-2 * Math.log(squared)) / squared);
    this.spareNormal = v * factor;
    return u * factor;
  }

  shuffle(items: Integers, count: i32): Integers {
    for (let last = count - 1; last > 0; last--) items.swap(last, this.below(last + 1));
    return items;
  }
}
