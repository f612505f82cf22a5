import { generator } from '../support/random.js';

/** The law behind the synthetic samples. Arithmetic only. */
export function trueSoil(clay, density) {
  const fine = clay / (clay + 10);
  return {
    thetaR: 0.02 + 0.08 * fine,
    thetaS: 0.97 - density / 2.65,
    alpha: 12 - 11 * fine,
    n: 1.2 + 2 * (1 - fine) * (1 - fine),
    ks: 30 / (1 + 0.2 * clay * clay),
  };
}

/** Synthetic cores whose sand, silt and clay sum to 100. Each parameter is off by up to `noise` of itself. */
export function syntheticCores(count, { seed = 1, noise = 0.1 } = {}) {
  const { uniform } = generator(seed);
  const draw = (low, high) => Array.from({ length: count }, () => low + (high - low) * uniform());
  const [clay, silt, density] = [draw(1, 40), draw(0, 40), draw(1.3, 1.7)];
  const samples = { inputs: { sand: clay.map((value, i) => 100 - value - silt[i]), silt, clay, density } };
  for (const key of ['thetaR', 'thetaS', 'alpha', 'n', 'ks'])
    samples[key] = draw(1 - noise, 1 + noise).map((factor, i) => factor * trueSoil(clay[i], density[i])[key]);
  return samples;
}
