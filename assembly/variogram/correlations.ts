// Each function turns squared distances h², in units of the structure's scale, into covariances, in place.
import { decayOfRoots, decayPair, expPair, logPair } from '../math/exponential';
import { minus, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';

/** 1 − 1.5h + 0.5h³ up to h = 1. */
export function spherical(values: Doubles, count: i32, sill: f64): void {
  const sills = f64x2.splat(sill);
  const one = f64x2.splat(1);
  const half = f64x2.splat(0.5);
  for (let i = 0; i < count; i += 2) {
    const h = f64x2.sqrt(f64x2.pmin(values.pair(i), one));
    const rest = minus(one, h);
    values.setPair(i, times(sills, times(times(rest, rest), timesPlus(half, h, one))));
  }
}

/** 1 − 7h² + 8.75h³ − 3.5h⁵ + 0.75h⁷ up to h = 1, which is (1 − h)⁴ (1 + 4h + 3h² + 0.75h³). */
export function cubic(values: Doubles, count: i32, sill: f64): void {
  const sills = f64x2.splat(sill);
  const one = f64x2.splat(1);
  for (let i = 0; i < count; i += 2) {
    const h = f64x2.sqrt(f64x2.pmin(values.pair(i), one));
    const squaredRest = times(minus(one, h), minus(one, h));
    const factor = timesPlus(timesPlus(timesPlus(f64x2.splat(0.75), h, f64x2.splat(3)), h, f64x2.splat(4)), h, one);
    values.setPair(i, times(sills, times(times(squaredRest, squaredRest), factor)));
  }
}

/** exp(−h) */
export function exponential(values: Doubles, count: i32, sill: f64): void {
  decayOfRoots(values, count, sill);
}

/** exp(−h²) */
export function gaussian(values: Doubles, count: i32, sill: f64): void {
  const sills = f64x2.splat(sill);
  for (let i = 0; i < count; i += 2) values.setPair(i, times(sills, decayPair(f64x2.neg(values.pair(i)))));
}

/** (1 + h + curvature · h²) exp(−h): Matérn's for ν = 3/2 with curvature 0, and for ν = 5/2 with 1/3. */
export function halfIntegerMatern(values: Doubles, count: i32, sill: f64, curvature: f64): void {
  const sills = f64x2.splat(sill);
  const one = f64x2.splat(1);
  const curvatures = f64x2.splat(curvature);
  // As in decayOfRoots, each root is started two turns early.
  let next = f64x2.sqrt(values.pair(0));
  let later = f64x2.sqrt(values.pair(2));
  for (let i = 0; i < count; i += 2) {
    const h = next;
    next = later;
    later = f64x2.sqrt(values.pair(i + 4));
    values.setPair(i, times(sills, times(timesPlus(timesPlus(curvatures, h, one), h, one), decayPair(f64x2.neg(h)))));
  }
}

/** −h^exponent. A variogram without a sill has no covariance, but its negative serves as one in ordinary kriging. */
export function power(values: Doubles, count: i32, sill: f64, exponent: f64): void {
  const sills = f64x2.splat(sill);
  const exponents = f64x2.splat(exponent);
  for (let i = 0; i < count; i += 2) {
    const h = f64x2.sqrt(values.pair(i));
    const raised = exponent == 1 ? h : v128.and(expPair(times(exponents, logPair(h))), f64x2.gt(h, f64x2.splat(0)));
    values.setPair(i, times(sills, f64x2.neg(raised)));
  }
}
