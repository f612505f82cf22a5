import { logGamma, normalProbability, normalQuantile } from './special';

describe('special functions', () => {
  it('log gamma knows the factorials and √π', () => {
    for (let n = 1, logFactorial = 0.0; n < 60; logFactorial += Math.log(n), n++)
      expect(abs(logGamma(n) - logFactorial)).toBeLessThan(2e-13);
    expect(abs(logGamma(0.5) - Math.log(Math.PI) / 2)).toBeLessThan(1e-14);
  });

  it("the normal probability agrees with R's pnorm, in the far tail too", () => {
    const places: f64[] = [-30, -8, -3, -1, -0.3, 2];
    const answers: f64[] = [
      4.9067139271481872e-198, 6.2209605742717849e-16, 0.0013498980316300946, 0.15865525393145705, 0.38208857781104733,
      0.97724986805182079,
    ];
    for (let i = 0; i < places.length; i++)
      expect(abs(normalProbability(places[i]) / answers[i] - 1)).toBeLessThan(1e-13);
  });

  it('the normal quantile inverts it', () => {
    for (let x = -35.0; x < 3; x += 0.173) expect(abs(normalQuantile(normalProbability(x)) - x)).toBeLessThan(1e-12);
  });
});
