// Short names for arithmetic on pairs of doubles.

@inline
export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}


@inline
export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}


@inline
export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a · b + c, rounded twice: a fused version would not give the same bits everywhere. */
@inline
export function timesPlus(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}


@inline
export function low(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}


@inline
export function high(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}


@inline
export function sumOfLanes(pair: v128): f64 {
  return low(pair) + high(pair);
}


@inline
export function pairOf(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}


@inline
export function squaredLength(x: v128, y: v128, z: v128): v128 {
  return timesPlus(z, z, timesPlus(y, y, times(x, x)));
}
