import { logGamma } from '../math/special';

/** The regularized incomplete beta function, by its continued fraction and Lentz's method. */
function incompleteBeta(x: f64, a: f64, b: f64): f64 {
  if (!(x > 0 && x < 1)) return x;
  const mirrored = x > (a + 1) / (a + b + 2);
  if (mirrored) {
    const held = a;
    a = b;
    b = held;
    x = 1 - x;
  }
  let fraction = 1.0;
  for (let step = 1, upper = 1.0, lower = 0.0; step < 20000; step++) {
    const m = <f64>(step >> 1);
    const term = (x * (step & 1 ? -(a + m) * (a + b + m) : m * (b - m))) / ((a + step - 1) * (a + step));
    lower = 1 / (1 + term * lower);
    upper = 1 + term / upper;
    fraction *= upper * lower;
    if (!(abs(upper * lower - 1) > 1e-15)) break;
  }
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  const tail = Math.exp(a * Math.log(x) + b * Math.log(1 - x) - logBeta) / (a * fraction);
  return mirrored ? 1 - tail : tail;
}

/** The chance that Fisher's F, with these degrees of freedom, is above `ratio`. */
export function upperTail(ratio: f64, numerator: f64, denominator: f64): f64 {
  return incompleteBeta(denominator / (denominator + numerator * ratio), denominator / 2, numerator / 2);
}

/** The critical value of F: the ratio that is exceeded with this probability. */
export function upperQuantile(chance: f64, numerator: f64, denominator: f64): f64 {
  let lower = 1e-30;
  let upper = 1e30;
  for (let step = 0; step < 50; step++) {
    const middle = sqrt(lower * upper);
    if (upperTail(middle, numerator, denominator) > chance) lower = middle;
    else upper = middle;
  }
  return lower;
}
