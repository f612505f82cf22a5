import { Doubles, Integers } from '../memory/arrays';
import { KdTree } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { Points } from '../space/points';
import { BandwidthSelector } from './bandwidth';
import { operatorSums, spreadPosition } from './diagnostics';
import { upperQuantile, upperTail } from './f-distribution';
import { BoundedKernel } from './kernel';
import { LocalRegression } from './local-regression';
import { Loess } from './loess';

/** Returns the chosen bandwidth, then 1 if it lies at an end of the range searched. `weights` may be null. */
export function selectBandwidth(events: Doubles, weights: Doubles, count: i32, shape: i32, rule: i32): Doubles {
  const selector = new BandwidthSelector(events, weights, count, shape);
  const result = Doubles.uninitialized(2);
  result[0] = selector.choose(rule);
  result[1] = f64(selector.atLimit);
  return result;
}

export function createKernel(shape: i32, boundary: i32, bandwidth: f64, start: f64, end: f64): BoundedKernel {
  return new BoundedKernel(shape, boundary, bandwidth, start, end);
}

/** The intensity of events. It is never negative, and NaN outside the kernel's domain. `weights` may be null. */
export function smoothEvents(
  kernel: BoundedKernel,
  events: Doubles,
  weights: Doubles,
  count: i32,
  places: Doubles,
  placeCount: i32,
): Doubles {
  const intensities = Doubles.uninitialized(placeCount);
  for (let k = 0; k < placeCount; k++) {
    const at = places[k];
    let sum = at >= kernel.start && at <= kernel.end ? 0.0 : NaN;
    for (let i = 0; i < count && !isNaN(sum); i++) {
      sum += kernel.weight(at, events[i], events[i]) * (weights.given ? weights[i] : 1);
    }
    intensities[k] = max(sum, 0);
  }
  return intensities;
}

/** `groups` may be null. */
export function createLoess(
  points: Points,
  values: Doubles,
  groups: Integers,
  anisotropy: Doubles,
  dimensions: i32,
  degree: i32,
  span: f64,
  ridge: f64,
  blend: bool,
): Loess {
  const tree = new KdTree(points, Metric.from(anisotropy));
  const neighbors = max(1, <i32>(points.count * min(span, 1) + 1e-5));
  return new Loess(
    new LocalRegression(tree, values, groups, dimensions, degree, neighbors, max(span, 1), ridge),
    blend,
  );
}

/**
 * Three columns: the estimate and, unless `residualVariance` is NaN, the variance of a new sample about it and its own
 * standard error. Remark 1 is for a target outside `box` (least and greatest of each axis), 2 for a dropped term.
 * `excluded`, which may be null, gives a group to pass over for each target.
 */
export function estimateByLoess(
  loess: Loess,
  targets: Points,
  box: Doubles,
  excluded: Integers,
  residualVariance: f64,
  remarks: Integers,
): Doubles {
  const count = targets.count;
  const columns = Doubles.uninitialized(3 * count).fill(NaN, 3 * count);
  for (let i = 0; i < count; i++) {
    remarks[i] = 0;
    for (let axis = 0; axis < 3; axis++) {
      if (targets.axis(axis)[i] < box[2 * axis] || targets.axis(axis)[i] > box[2 * axis + 1]) remarks[i] = 1;
    }
    if (remarks[i]) continue;
    loess.regression.ball.excludedGroup = excluded.given ? excluded[i] : -1;
    columns[i] = loess.valueAt(targets.x[i], targets.y[i], targets.z[i]);
    if (loess.deficient()) remarks[i] = 2;
    if (isNaN(residualVariance)) continue;
    const variance = residualVariance * loess.unitVariance();
    columns[count + i] = residualVariance + variance;
    columns[2 * count + i] = sqrt(variance);
  }
  loess.regression.ball.excludedGroup = -1;
  return columns;
}

export function loessOperatorSums(loess: Loess, rows: i32, withDelta2: bool): Doubles {
  return operatorSums(loess.regression, rows, withDelta2);
}

export function loessResidualSquares(loess: Loess): f64 {
  const regression = loess.regression;
  let sum = 0.0;
  for (let position = 0; position < regression.tree.points.count; position++) {
    regression.moveToSample(position);
    const error = regression.values[position] - loess.evaluate();
    sum += error * error;
  }
  return sum;
}

/** The mean squared error at `rows` of the samples, each estimated without its group. */
export function loessLeaveOutError(loess: Loess, points: Points, values: Doubles, groups: Integers, rows: i32): f64 {
  let sum = 0.0;
  for (let k = 0; k < rows; k++) {
    const i = spreadPosition(k, rows, points.count);
    loess.regression.ball.excludedGroup = groups[i];
    const error = values[i] - loess.valueAt(points.x[i], points.y[i], points.z[i]);
    sum += error * error;
  }
  return sum / rows;
}

export function fisherTail(ratio: f64, numerator: f64, denominator: f64): f64 {
  return upperTail(ratio, numerator, denominator);
}

export function fisherQuantile(chance: f64, numerator: f64, denominator: f64): f64 {
  return upperQuantile(chance, numerator, denominator);
}
