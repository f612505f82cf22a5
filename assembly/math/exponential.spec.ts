import { decayPair, expPair, logPair } from './exponential';
import { high, low, pairOf } from './simd';

describe('vector exp and log', () => {
  it('exp is within two units in the last place of the scalar one', () => {
    let worst = 0.0;
    for (let x = -700.0; x < 700; x += 0.0137) {
      const pair = expPair(pairOf(x, x / 1000));
      worst = max(worst, max(abs(low(pair) / Math.exp(x) - 1), abs(high(pair) / Math.exp(x / 1000) - 1)));
    }
    expect(worst).toBeLessThan(2 * f64.EPSILON);
  });

  it('the decay is off by no more than two roundings of its argument would make it', () => {
    let worst = 0.0;
    for (let x = 0.0; x < 99; x += 0.00137) {
      const pair = decayPair(pairOf(-x, -x / 100));
      worst = max(worst, abs(low(pair) / Math.exp(-x) - 1) / (2 + x));
      worst = max(worst, abs(high(pair) / Math.exp(-x / 100) - 1) / (2 + x / 100));
    }
    expect(worst).toBeLessThan(f64.EPSILON);
    expect(low(decayPair(f64x2.splat(0)))).toBe(1);
    expect(low(decayPair(f64x2.splat(NaN)))).toBeNaN();
  });

  it('exp is exact at zero, vanishes far down, and keeps NaN', () => {
    expect(low(expPair(f64x2.splat(0)))).toBe(1);
    expect(low(expPair(f64x2.splat(-Infinity)))).toBe(0);
    expect(low(decayPair(f64x2.splat(-1e300)))).toBe(0);
    expect(isFinite(low(expPair(f64x2.splat(1e6))))).toBe(true);
    expect(low(expPair(f64x2.splat(NaN)))).toBeNaN();
  });

  it('log is within two units in the last place of the scalar one', () => {
    let worst = 0.0;
    for (let x = -700.0; x < 700; x += 0.0137) {
      const wide = Math.exp(x);
      const near = 1 + x / 1400;
      const pair = logPair(pairOf(wide, near));
      worst = max(worst, max(abs(low(pair) / Math.log(wide) - 1), abs(high(pair) / Math.log(near) - 1)));
    }
    expect(worst).toBeLessThan(2 * f64.EPSILON);
    expect(low(logPair(f64x2.splat(1)))).toBe(0);
  });
});
