import { generator } from './random.js';

/** Values of a Gaussian field at points, by a plain Cholesky factor of `covariance(dx, dy, dz)`. */
export function gaussianField({ x, y, z }, covariance, seed) {
  const { normal } = generator(seed);
  const noise = x.map(normal);
  const factor = [];
  return x.map((_, i) => {
    const row = new Float64Array(i + 1);
    factor.push(row);
    let value = 0;
    for (let j = 0; j <= i; j++) {
      let rest = covariance(x[i] - x[j], y ? y[i] - y[j] : 0, z ? z[i] - z[j] : 0);
      for (let k = 0, other = factor[j]; k < j; k++) rest -= row[k] * other[k];
      row[j] = i === j ? Math.sqrt(rest) : rest / factor[j][j];
      value += row[j] * noise[j];
    }
    return value;
  });
}

/** An exponential covariance with a nugget, whose major axis lies at `azimuth` degrees. */
export function exponentialCovariance({ nugget = 0, scale, azimuth = 0, ratio = 1, verticalRatio = 1 }) {
  const [east, north] = [Math.sin((azimuth * Math.PI) / 180), Math.cos((azimuth * Math.PI) / 180)];
  return (dx, dy, dz) => {
    const lag = Math.hypot(dx * east + dy * north, (dx * north - dy * east) / ratio, dz / verticalRatio);
    return Math.exp(-lag / scale) + (lag === 0 ? nugget : 0);
  };
}
