import { ROWS_PER_SWEEP } from '../linalg/cholesky';
import { PanelRows } from '../linalg/panels';
import { dot } from '../linalg/vectors';
import { countAtMost, sortedOrder } from '../math/sort';
import { Doubles, gather, Integers } from '../memory/arrays';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';
import { fillByRows } from '../variogram/covariances-among';
import { Kriging, KrigingTile, Remark } from './kriging';
import { Observations } from './observations';

/** One system of all the samples, factored once. An estimate then costs one row of covariances, and a variance one solve. */
export class GlobalKriging extends Kriging {
  private readonly samples: Integers;
  private readonly weights: Doubles;
  private readonly ascendingX: Doubles;
  /** For a sweep of targets: their covariances, drift terms, estimates, and the samples that they repeat. */
  private readonly sweep: PanelRows;
  private readonly drifts: Doubles;
  private readonly estimates: Doubles = Doubles.uninitialized(ROWS_PER_SWEEP);
  private readonly repeated: Integers = Integers.uninitialized(ROWS_PER_SWEEP);

  constructor(observations: Observations, covariance: Covariance, block: Points | null) {
    super(observations, covariance, block, observations.points.count);
    const count = observations.points.count;
    this.samples = Integers.sequence(count);
    this.weights = Doubles.uninitialized(count);
    this.ascendingX = gather(observations.points.x, sortedOrder(observations.points.x, count), count);
    this.sweep = new PanelRows(ROWS_PER_SWEEP, count);
    this.drifts = Doubles.uninitialized(ROWS_PER_SWEEP * observations.driftCount);
    this.system.begin(count);
  }

  protected mayRepeat(x: f64): bool {
    const below = countAtMost(this.ascendingX, this.observations.points.count, x + 2 * this.slack);
    return below > 0 && this.ascendingX[below - 1] >= x - 2 * this.slack;
  }

  /** One try at the system; call it until it returns true. */
  solve(): bool {
    const system = this.system;
    const points = this.observations.points;
    fillByRows(this.covariance, points, this.weights, system.matrix);
    this.completeMatrix(this.samples, points.count);
    this.observations.fillRows(system.rows, this.samples, points.count, 0);
    system.rows.setRow(system.targetRow, this.weights, 0);
    if (!system.solve()) return false;
    system.dualWeights(this.weights);
    return true;
  }

  predict(tile: KrigingTile): void {
    for (let first = 0; first < tile.points.count; first += ROWS_PER_SWEEP) {
      const size = min(ROWS_PER_SWEEP, tile.points.count - first);
      if (!this.system.determined) for (let i = 0; i < size; i++) tile.fail(first + i, Remark.DriftUndetermined);
      else if (tile.firstLeftOut >= 0) this.leaveOutSweep(tile, first, size);
      else this.predictSweep(tile, first, size);
    }
  }

  /** For simple kriging of other values than its own: turns them into what `predictColumns` takes. It spoils variances. */
  toDualWeights(values: Doubles): void {
    const system = this.system;
    system.rows.setRow(0, values, system.matrix.size);
    system.matrix.forwardRows(system.rows, 1);
    system.dualWeights(values);
  }

  /** Writes a column of estimates for each column of dual weights. */
  predictColumns(tile: KrigingTile, columns: Doubles, count: i32, estimates: Doubles): void {
    const points = this.observations.points;
    for (let target = 0; target < tile.points.count; target++) {
      this.describeTarget(tile, target, points, this.samples);
      for (let k = 0; k < count; k++)
        estimates[k * tile.points.count + target] = dot(
          this.targetCovariances,
          columns.from(k * points.count),
          points.count,
        );
    }
  }

  private predictSweep(tile: KrigingTile, first: i32, size: i32): void {
    const system = this.system;
    const points = this.observations.points;
    const driftCount = system.driftCount;
    const covariances = this.targetCovariances;
    for (let i = 0; i < size; i++) {
      this.repeated[i] = this.describeTarget(tile, first + i, points, this.samples);
      this.drifts.from(i * driftCount).copy(this.targetDrift, driftCount);
      this.estimates[i] = system.regression.predict(this.targetDrift) + dot(covariances, this.weights, points.count);
      if (!tile.wantsVariance) continue;
      if (system.shift != 0) for (let k = 0; k < points.count; k++) covariances[k] += system.shift;
      this.sweep.setRow(i, covariances, points.count);
    }
    if (tile.wantsVariance) this.whitenSweep(size, 0);
    for (let i = 0; i < size; i++) {
      if (tile.wantsVariance) {
        if (i % 4 == 0) system.project(this.sweep, i);
        system.assess(i, this.drifts.from(i * driftCount), this.ownVariance);
      }
      this.record(tile, first + i, this.estimates[i], system.variance, this.repeated[i], Remark.None);
    }
  }

  private leaveOutSweep(tile: KrigingTile, first: i32, size: i32): void {
    const system = this.system;
    const observations = this.observations;
    const firstSample = tile.firstLeftOut + first;
    for (let i = 0; i < size; i++) {
      this.sweep.setRow(i, this.weights, 0);
      this.sweep.row(i)[4 * (firstSample + i)] = 1;
    }
    this.whitenSweep(size, firstSample);
    for (let i = 0; i < size; i++) {
      const sample = firstSample + i;
      if (i % 4 == 0) system.project(this.sweep, i);
      if (system.assessLeftOut(i, observations.driftAtSample(sample, 0))) {
        const estimate = observations.values[sample] - observations.offset + system.estimate;
        this.record(tile, first + i, estimate, max(system.variance - observations.errorOf(sample), 0), -1, Remark.None);
      } else {
        tile.fail(first + i, Remark.DriftUndetermined);
      }
    }
  }

  private whitenSweep(size: i32, firstNonzero: i32): void {
    // Stale rows in the last panel would be whitened again and again, and drift into slow subnormal numbers.
    for (let i = size; i % 4 != 0; i++) this.sweep.setRow(i, this.weights, 0);
    this.system.matrix.forwardRows(this.sweep, size, firstNonzero);
  }
}
