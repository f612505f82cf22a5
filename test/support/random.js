/** A seeded generator for test inputs, independent of the one in the binary. Park and Miller's. */
export function generator(seed) {
  let state = (seed * 7919 + 12345) % 2147483647 || 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  uniform();
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}

/** Uniform points in a square or cube. Arithmetic only, so they are the same in every runtime. */
export function scatter(count, { seed = 1, size = 100, dimensions = 2 } = {}) {
  const { uniform } = generator(seed);
  const axis = () => Float64Array.from({ length: count }, () => size * uniform());
  return Object.fromEntries(['x', 'y', 'z'].slice(0, dimensions).map((name) => [name, axis()]));
}

/** Scattered samples of a synthetic surface of a few bumps, with noise. Arithmetic only. */
export function syntheticSamples(count, { seed = 1, size = 100, dimensions = 2, noise = 0.2 } = {}) {
  const points = scatter(count, { seed, size, dimensions });
  const { uniform } = generator(seed + 1000);
  const bumps = Array.from({ length: 30 }, () => [uniform(), uniform(), uniform(), 4 * uniform() - 2]);
  const values = points.x.map((_, i) => {
    let sum = 10 + noise * (uniform() + uniform() + uniform() - 1.5) * 2;
    for (const bump of bumps) {
      let squared = 0;
      Object.values(points).forEach((axis, k) => (squared += (axis[i] / size - bump[k]) * (axis[i] / size - bump[k])));
      sum += bump[3] / (1 + 60 * squared);
    }
    return sum;
  });
  return { ...points, values };
}
