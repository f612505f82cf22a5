// exp and log on pairs, within about two units in the last place.
import { Doubles } from '../memory/arrays';
import { low, minus, plus, times, timesPlus } from './simd';

// Constants are loaded, each stored twice, because V8 rebuilds a v128 literal on every pass of a loop.
// The polynomial interpolates (exp(r) − 1 − r) / r² at ten Chebyshev points of |r| ≤ ln(2) / 2.
const POLYNOMIAL = memory.data<f64>(
  [
    0.5000000000000001, 0.5000000000000001, 0.16666666666666669, 0.16666666666666669, 0.04166666666662413,
    0.04166666666662413, 0.008333333333330062, 0.008333333333330062, 0.0013888888917213717, 0.0013888888917213717,
    0.00019841269863053618, 0.00019841269863053618, 2.4801521295954376e-5, 2.4801521295954376e-5, 2.7557268459997064e-6,
    2.7557268459997064e-6, 2.7620088445409746e-7, 2.7620088445409746e-7, 2.510038549551032e-8, 2.510038549551032e-8,
  ],
  16,
);
const ONE = memory.data<f64>([1, 1], 16);
const INVERSE_LN2 = memory.data<f64>([1.4426950408889634, 1.4426950408889634], 16);
// ln 2 in two parts. The first has enough trailing zeros that its product with an exponent is exact.
const LN2_HEAD = memory.data<f64>([0.6931471803691238, 0.6931471803691238], 16);
const LN2_TAIL = memory.data<f64>([1.9082149292705877e-10, 1.9082149292705877e-10], 16);
// Adding 1.5 · 2⁵² rounds to a whole number and leaves it in the low bits; 1023 is the exponent's bias.
const ROUNDER = memory.data<f64>([6755399441056767, 6755399441056767], 16);
const PLAIN_ROUNDER = memory.data<f64>([6755399441055744, 6755399441055744], 16);
const LOWEST = memory.data<f64>([-708, -708], 16);
const HIGHEST = memory.data<f64>([709, 709], 16);
// Below this, products of a few results would be subnormal numbers, which many processors handle very slowly.
const NEGLIGIBLE = memory.data<f64>([-100, -100], 16);

/** exp(x) for x in [−708, 709]. */
@inline
function expInRange(x: v128): v128 {
  const shifted = timesPlus(x, v128.load(INVERSE_LN2), v128.load(ROUNDER));
  const exponent = minus(shifted, v128.load(ROUNDER));
  const r = minus(minus(x, times(exponent, v128.load(LN2_HEAD))), times(exponent, v128.load(LN2_TAIL)));
  // Estrin's scheme keeps the chain of dependent operations short.
  const r2 = times(r, r);
  const r4 = times(r2, r2);
  const terms01 = timesPlus(r, v128.load(POLYNOMIAL, 16), v128.load(POLYNOMIAL));
  const terms23 = timesPlus(r, v128.load(POLYNOMIAL, 48), v128.load(POLYNOMIAL, 32));
  const terms45 = timesPlus(r, v128.load(POLYNOMIAL, 80), v128.load(POLYNOMIAL, 64));
  const terms67 = timesPlus(r, v128.load(POLYNOMIAL, 112), v128.load(POLYNOMIAL, 96));
  const terms89 = timesPlus(r, v128.load(POLYNOMIAL, 144), v128.load(POLYNOMIAL, 128));
  const upper = timesPlus(r4, terms89, timesPlus(r2, terms67, terms45));
  const series = timesPlus(r4, upper, timesPlus(r2, terms23, terms01));
  return times(plus(timesPlus(r2, series, r), v128.load(ONE)), i64x2.shl(shifted, 52));
}

/** exp(x). It is 0 below −708, stays at exp(709) above 709, and keeps NaN. */
@inline
export function expPair(x: v128): v128 {
  return v128.andnot(expInRange(f64x2.pmin(x, v128.load(HIGHEST))), f64x2.lt(x, v128.load(LOWEST)));
}

const STEPS_PER_UNIT = memory.data<f64>([369.3299304675746, 369.3299304675746], 16);
// The series of 2^(r/256) − 1, which four terms take to round-off for |r| ≤ 1/2.
const SERIES = memory.data<f64>(
  [
    0.0027076061740622863, 0.0027076061740622863, 3.6655655969101062e-6, 3.6655655969101062e-6, 3.3083026805413713e-9,
    3.3083026805413713e-9, 2.239395190875157e-12, 2.239395190875157e-12,
  ],
  16,
);
// The bits of 2^(j/256), less what j itself adds when a count of steps is shifted up into the exponent.
const POWERS = memory.data(8 * 256, 16);
for (let j = 0; j < 256; j++) {
  const power = low(expInRange(f64x2.splat((Math.LN2 * j) / 256)));
  store<i64>(POWERS + 8 * j, reinterpret<i64>(power) - ((<i64>j) << 44));
}

/** 2^(steps/256). The constants are arguments, so that a loop can keep them in registers. */
@inline
function powerOfSteps(steps: v128, rounder: v128, term1: v128, term2: v128, term3: v128, term4: v128): v128 {
  const whole = plus(steps, rounder);
  const r = minus(steps, minus(whole, rounder));
  const r2 = times(r, r);
  const rest = timesPlus(r2, timesPlus(r2, term4, timesPlus(r, term3, term2)), times(r, term1));
  const first = v128.load64_zero(POWERS + ((<usize>i8x16.extract_lane_u(whole, 0)) << 3));
  const entries = v128.load64_lane(POWERS + ((<usize>i8x16.extract_lane_u(whole, 8)) << 3), first, 1);
  const power = i64x2.add(entries, i64x2.shl(whole, 44));
  return timesPlus(power, rest, power);
}

/**
 * exp(x) for x ≤ 0, and 0 below −100: the form for correlations and kernel weights. A table makes it twice as fast as
 * `expPair`. Its error is what one more rounding of x would cause.
 */
@inline
export function decayPair(x: v128): v128 {
  const power = powerOfSteps(
    times(x, v128.load(STEPS_PER_UNIT)),
    v128.load(PLAIN_ROUNDER),
    v128.load(SERIES),
    v128.load(SERIES, 16),
    v128.load(SERIES, 32),
    v128.load(SERIES, 48),
  );
  return v128.andnot(power, f64x2.lt(x, v128.load(NEGLIGIBLE)));
}

/** values = factor · decayPair(−√values): the hottest loop of kriging. It reads up to five elements past the end. */
export function decayOfRoots(values: Doubles, count: i32, factor: f64): void {
  const stepsPerUnit = f64x2.neg(v128.load(STEPS_PER_UNIT)),
    farthest = f64x2.neg(v128.load(NEGLIGIBLE)),
    rounder = v128.load(PLAIN_ROUNDER),
    factors = f64x2.splat(factor);
  const term1 = v128.load(SERIES),
    term2 = v128.load(SERIES, 16),
    term3 = v128.load(SERIES, 32),
    term4 = v128.load(SERIES, 48);
  // Each square root is started two iterations before it is needed, which hides its latency.
  let next = f64x2.sqrt(values.pair(0));
  let later = f64x2.sqrt(values.pair(2));
  for (let at = changetype<usize>(values), end = changetype<usize>(values.from(count)); at < end; at += 16) {
    const root = next;
    next = later;
    later = f64x2.sqrt(v128.load(at, 32));
    const power = powerOfSteps(times(root, stepsPerUnit), rounder, term1, term2, term3, term4);
    v128.store(at, times(factors, v128.andnot(power, f64x2.gt(root, farthest))));
  }
}

// 2/3, 2/5, …, 2/21: the series of 2 atanh(s) after its first term.
const ATANH = memory.data<f64>([
  2.0 / 3,
  2.0 / 5,
  2.0 / 7,
  2.0 / 9,
  2.0 / 11,
  2.0 / 13,
  2.0 / 15,
  2.0 / 17,
  2.0 / 19,
  2.0 / 21,
]);
const SQRT_HALF = memory.data<f64>([0.7071067811865476, 0.7071067811865476], 16);

/** log(x) for positive, finite, normal x. */
@inline
export function logPair(x: v128): v128 {
  // Split x into 2^exponent times a mantissa in [√½, √2).
  const whole = i64x2.shr_s(i64x2.sub(x, v128.load(SQRT_HALF)), 52);
  const mantissa = i64x2.sub(x, i64x2.shl(whole, 52));
  const exponent = minus(i64x2.add(whole, v128.load(ROUNDER)), v128.load(ROUNDER));
  const f = minus(mantissa, v128.load(ONE));
  const s = f64x2.div(f, plus(mantissa, v128.load(ONE)));
  const s2 = times(s, s);
  const s4 = times(s2, s2);
  let even = timesPlus(s4, v128.load64_splat(ATANH, 64), v128.load64_splat(ATANH, 48));
  let odd = timesPlus(s4, v128.load64_splat(ATANH, 72), v128.load64_splat(ATANH, 56));
  even = timesPlus(s4, even, v128.load64_splat(ATANH, 32));
  odd = timesPlus(s4, odd, v128.load64_splat(ATANH, 40));
  even = timesPlus(s4, even, v128.load64_splat(ATANH, 16));
  odd = timesPlus(s4, odd, v128.load64_splat(ATANH, 24));
  even = timesPlus(s4, even, v128.load64_splat(ATANH));
  odd = timesPlus(s4, odd, v128.load64_splat(ATANH, 8));
  // 2s = f − s·f, and f is exact, so only the small correction carries rounding error.
  const logMantissa = minus(f, times(s, minus(f, times(s2, timesPlus(s2, odd, even)))));
  return timesPlus(exponent, v128.load(LN2_HEAD), timesPlus(exponent, v128.load(LN2_TAIL), logMantissa));
}

/** result = exp(values), which may be the same array. */
export function expAll(values: Doubles, result: Doubles, count: i32): void {
  for (let i = 0; i < count; i += 2) {
    const pair = expPair(values.pair(i));
    if (i + 1 < count) result.setPair(i, pair);
    else result[i] = low(pair);
  }
}

/** result = log(values), which may be the same array. */
export function logAll(values: Doubles, result: Doubles, count: i32): void {
  for (let i = 0; i < count; i += 2) {
    const pair = logPair(values.pair(i));
    if (i + 1 < count) result.setPair(i, pair);
    else result[i] = low(pair);
  }
}
