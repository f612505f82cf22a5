// Between users' numbers and the networks' standardized ones.
import { symmetricEigen } from '../linalg/eigen';
import { addScaled, dot } from '../linalg/vectors';
import { expAll } from '../math/exponential';
import { maximum, mean, minimum, variance } from '../math/statistics';
import { Doubles } from '../memory/arrays';
import { OUTPUTS } from './network';

/** θs is at least this far above θr. */
const LEAST_PORE_SPACE: f64 = 0.01;

/** Standardizes each column in place, and returns its mean, standard deviation, least and greatest value. */
export function standardize(columns: Doubles, columnCount: i32, count: i32): Doubles {
  const scales = Doubles.uninitialized(4 * columnCount);
  for (let j = 0; j < columnCount; j++) {
    const column = columns.from(j * count),
      own = scales.from(4 * j);
    own[0] = mean(column, count);
    own[1] = sqrt(variance(column, count));
    own[2] = minimum(column, count);
    own[3] = maximum(column, count);
    for (let i = 0; i < count; i++) column[i] = own[1] > 0 ? (column[i] - own[0]) / own[1] : 0;
  }
  return scales;
}

/** The principal axes of standardized columns, one a row, the most important first. */
export function principalAxes(columns: Doubles, columnCount: i32, count: i32): Doubles {
  const matrix = Doubles.uninitialized(columnCount * columnCount);
  for (let p = 0; p < columnCount * columnCount; p++)
    matrix[p] = dot(columns.from((p / columnCount) * count), columns.from((p % columnCount) * count), count);
  const axes = Doubles.uninitialized(columnCount * columnCount);
  symmetricEigen(matrix, columnCount, Doubles.uninitialized(columnCount), axes);
  return axes;
}

/** Standardizes raw columns in place, and adds their scores on the first axes to zeroed columns `stride` apart. */
export function project(
  raw: Doubles,
  columnCount: i32,
  count: i32,
  scales: Doubles,
  axes: Doubles,
  axisCount: i32,
  scores: Doubles,
  stride: i32,
): void {
  for (let j = 0; j < columnCount; j++) {
    const column = raw.from(j * count),
      own = scales.from(4 * j);
    for (let i = 0; i < count; i++) column[i] = own[1] > 0 ? max(-1e6, min((column[i] - own[0]) / own[1], 1e6)) : 0;
    for (let k = 0; k < axisCount; k++) addScaled(scores.from(k * stride), axes[k * columnCount + j], column, count);
  }
}

/** Keeps θr, θs and the three logarithms within the range of the training samples. */
export function clampOutputs(columns: Doubles, stride: i32, scales: Doubles): void {
  for (let l = 0; l < OUTPUTS; l++) {
    const column = columns.from(l * stride);
    const least = scales.splat(4 * l + 2),
      most = scales.splat(4 * l + 3);
    for (let i = 0; i < stride; i += 2) column.setPair(i, f64x2.pmin(most, f64x2.pmax(least, column.pair(i))));
  }
}

/** From a network's outputs to θr, θs and the three logarithms. */
export function unstandardize(outputs: Doubles, stride: i32, scales: Doubles): void {
  for (let l = 0; l < OUTPUTS; l++) {
    const column = outputs.from(l * stride);
    const center = scales.splat(4 * l),
      spread = scales.splat(4 * l + 1);
    for (let i = 0; i < stride; i += 2) column.setPair(i, f64x2.add(center, f64x2.mul(spread, column.pair(i))));
  }
  clampOutputs(outputs, stride, scales);
}

/** From θr, θs and the three logarithms to parameters that a soil can have. */
export function toParameters(columns: Doubles, stride: i32, scales: Doubles): void {
  clampOutputs(columns, stride, scales);
  expAll(columns.from(2 * stride), columns.from(2 * stride), 3 * stride);
  for (let i = 0; i < stride; i++) {
    columns[i] = max(0.0, min(columns[i], columns[stride + i] - LEAST_PORE_SPACE));
    // The logarithm's round-off must not carry n past the limits of a soil.
    columns[3 * stride + i] = min(max(columns[3 * stride + i], 1.01), 20);
  }
}
