// The gamma function and the standard normal distribution.

const SQRT_TWO_PI: f64 = 2.5066282746310002;

/** log Γ(x) for x > 0, by Stirling's series after shifting x past 15. */
export function logGamma(x: f64): f64 {
  let product = 1.0;
  for (; x < 15; x += 1) product *= x;
  const u = 1 / (x * x);
  const series = (1.0 / 12 - u * (1.0 / 360 - u * (1.0 / 1260 - u * (1.0 / 1680 - u / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + series + Math.log(SQRT_TWO_PI / product);
}

export function normalDensity(x: f64): f64 {
  return Math.exp(-0.5 * x * x) / SQRT_TWO_PI;
}

/** P(Z ≤ x), with a small relative error in the lower tail. */
export function normalProbability(x: f64): f64 {
  const squared = x * x;
  if (squared < 1) {
    let term = x;
    let sum = x;
    for (let k = 3; k < 32; k += 2) {
      term *= squared / k;
      sum += term;
    }
    return 0.5 + normalDensity(x) * sum;
  }
  if (squared > 1500) return x < 0 ? 0 : 1;
  // The trapezoid rule, step ½, on erfc(t) = (2t/π) exp(−t²) ∫ exp(−u²) / (u² + t²) du, less the term of its pole.
  const t = abs(x) * Math.SQRT1_2;
  let sum = 1 / squared;
  let weight = 1.0;
  let ratio = 0.7788007830714049; // exp(−¼)
  for (let k = 1; k <= 13; k++) {
    weight *= ratio;
    ratio *= 0.6065306597126334; // exp(−½)
    sum += weight / (0.25 * k * k + 0.5 * squared);
  }
  let tail = (t / (2 * Math.PI)) * Math.exp(-0.5 * squared) * sum;
  if (t < 2 * Math.PI) tail -= 1 / (Math.exp(4 * Math.PI * t) - 1);
  return x < 0 ? tail : 1 - tail;
}

/** The x with P(Z ≤ x) = probability. */
export function normalQuantile(probability: f64): f64 {
  if (probability == 0.5) return 0;
  if (probability <= 0) return -Infinity;
  if (probability >= 1) return Infinity;
  const tail = min(probability, 1 - probability);
  // Abramowitz and Stegun 26.2.22 is good to 0.003, and each of Halley's steps cubes the error.
  const t = sqrt(-2 * Math.log(tail));
  let x = (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t)) - t;
  for (let step = 0; step < 3; step++) {
    const newton = (normalProbability(x) - tail) / normalDensity(x);
    x -= newton / (1 + 0.5 * x * newton);
  }
  return probability < 0.5 ? x : -x;
}
