import { Cholesky } from '../linalg/cholesky';
import { padded } from '../linalg/panels';
import { minus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { Points } from '../space/points';
import { Covariance } from './covariance';

/** Lags gathered before their covariances are taken. Short rows, one by one, would leave the processor waiting. */
const BATCH = 512;

/** Writes, from `start` on, the lags that go with the panel of a triangular matrix whose first row is `first`. Returns their end. */
export function addPanelLags(points: Points, first: i32, lags: Points, start: i32): i32 {
  for (let axis = 0; axis < 3; axis++) {
    const along = points.axis(axis);
    const upper = along.pair(first),
      lower = along.pair(first + 2);
    for (let column = 0, block = lags.axis(axis).from(start); column < first + 4; column++, block = block.from(4)) {
      block.setPair(0, minus(upper, along.splat(column)));
      block.setPair(2, minus(lower, along.splat(column)));
    }
  }
  return start + 4 * (first + 4);
}

/** From the places themselves, since among barriers a lag does not tell the covariance. `row` needs room for all the points. */
export function fillByRows(covariance: Covariance, points: Points, row: Doubles, matrix: Cholesky): void {
  for (let i = 1; i < points.count; i++) {
    covariance.between(points.x[i], points.y[i], points.z[i], points, i, row);
    matrix.setRow(i, row);
  }
}

/** Fills a matrix with the covariances among points, from their lags in the order of its panels. */
@final
export class CovariancesAmong {
  private readonly lags: Points;

  constructor(capacity: i32) {
    this.lags = Points.zeros(BATCH + 4 * padded(capacity));
  }

  /** Without the nugget. The points' arrays must be padded to whole panels. */
  fill(covariance: Covariance, points: Points, matrix: Cholesky): void {
    if (points.barriers) {
      fillByRows(covariance, points, this.lags.x, matrix);
      return;
    }
    let result = matrix.row(0);
    for (let first = 0, gathered = 0, count = points.count; first < count; first += 4) {
      gathered = addPanelLags(points, first, this.lags, gathered);
      if (gathered < BATCH && first + 4 < count) continue;
      covariance.between(0, 0, 0, this.lags, gathered, result);
      result = result.from(gathered);
      gathered = 0;
    }
  }
}
