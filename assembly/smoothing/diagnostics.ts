// What loess does at its own samples. L is the matrix that turns the values into the fitted values.
import { addScaled, dot } from '../linalg/vectors';
import { Random } from '../math/random';
import { Doubles } from '../memory/arrays';
import { LocalRegression } from './local-regression';

const EXACT_UP_TO = 1000;
const PROBES = 64;

/** The index-th of `taken` positions spread evenly over `count`. */
export function spreadPosition(index: i32, taken: i32, count: i32): i32 {
  return <i32>(((index + 0.5) * count) / taken);
}

/**
 * The residual sum of squares, tr L, tr LLᵀ, and δ₂ = tr R² with R = (I − L)ᵀ(I − L). Sums are taken over `rows` of
 * the samples and scaled up to all. δ₂ needs all rows and `withDelta2`.
 */
export function operatorSums(regression: LocalRegression, rows: i32, withDelta2: bool): Doubles {
  const count = regression.tree.points.count;
  const sums = Doubles.zeros(4);
  // tr (R − I)² is the sum of |(R − I) z|² over the unit vectors z, or the mean of it over vectors of random signs.
  const exact = count <= EXACT_UP_TO;
  const width = withDelta2 ? (exact ? count : PROBES) : 0;
  const probes = Doubles.zeros(<i64>count * width);
  const images = Doubles.zeros(<i64>count * width);
  const residual = Doubles.uninitialized(width);
  const random = new Random(1, 0);
  for (let i = 0; i < count * width; i++) {
    probes[i] = exact ? f64(i % (count + 1) == 0) : random.uniform() < 0.5 ? -0.125 : 0.125;
    images[i] = -probes[i];
  }

  const positions = regression.ball.positions;
  for (let k = 0; k < rows; k++) {
    const own = spreadPosition(k, rows, count);
    regression.moveToSample(own);
    const error = regression.values[own] - regression.fit();
    const row = regression.operatorRow();
    const used = regression.used;
    sums[0] += error * error;
    sums[2] += dot(row, row, used);
    for (let j = 0; j < used; j++) {
      if (positions[j] != own) continue;
      sums[1] += row[j];
      row[j] -= 1;
    }
    if (!withDelta2) continue;
    residual.fill(0, width);
    for (let j = 0; j < used; j++) addScaled(residual, row[j], probes.from(positions[j] * width), width);
    for (let j = 0; j < used; j++) addScaled(images.from(positions[j] * width), row[j], residual, width);
  }
  for (let k = 0; k < 3; k++) sums[k] *= <f64>count / rows;
  sums[3] = dot(images, images, count * width) + 2 * (count - 2 * sums[1] + sums[2]) - count;
  return sums;
}
