import { Doubles, Integers } from '../memory/arrays';
import { MovingSearch } from '../space/moving-search';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';
import { Kriging, KrigingTile, Remark } from './kriging';
import { NeighborCovariances } from './neighbor-covariances';
import { Observations } from './observations';

/** A system for each target. What is reused from the last target has the bits that it would have afresh. */
export abstract class MovingKriging extends Kriging {
  /** The last target's neighbors. */
  private samples: Integers = changetype<Integers>(0);

  /** After simple kriging of a target: its estimate from each column of other values, `stride` apart in `estimates`. */
  weighColumns(columns: Doubles, count: i32, estimates: Doubles, stride: i32): void {
    const system = this.system,
      weights = this.targetCovariances,
      size = this.system.matrix.size;
    system.rows.getRow(system.targetRow, weights, size);
    system.matrix.backward(weights);
    for (let k = 0; k < count; k++) {
      const values = columns.from(k * this.observations.points.count);
      let sum = 0.0;
      for (let i = 0; i < size; i++) sum += weights[i] * values[this.samples[i]];
      estimates[k * stride] = sum;
    }
  }

  /** `moved` tells whether the neighbors differ from the last target's. */
  protected predictFrom(neighbors: NeighborCovariances, moved: bool, tile: KrigingTile, target: i32): void {
    const system = this.system,
      count = neighbors.points.count;
    const repeated = this.describeTarget(tile, target, neighbors.points, neighbors.samples);
    this.samples = neighbors.samples;
    if (moved) {
      system.begin(count);
      do {
        neighbors.fill(system.matrix);
        this.completeMatrix(neighbors.samples, count);
        this.fillRows(neighbors.samples, count);
      } while (!system.solve());
    } else if (system.determined) {
      this.fillRows(neighbors.samples, count);
      system.whiten();
    }
    if (!system.determined) {
      tile.fail(target, Remark.DriftUndetermined);
      return;
    }
    system.project(system.rows, system.targetRow);
    system.assess(system.targetRow, this.targetDrift, this.ownVariance);
    this.record(
      tile,
      target,
      system.estimate,
      system.variance,
      repeated,
      system.jitter > 0 ? Remark.Stabilized : Remark.None,
    );
  }

  private fillRows(samples: Integers, count: i32): void {
    const rows = this.system.rows;
    this.observations.fillRows(rows, samples, count, samples[0]);
    rows.setRow(this.system.targetRow, this.targetCovariances, count);
    // A change of width leaves stale numbers in the rows that only pad the panel.
    for (let row = this.system.targetRow + 1; row % 4 != 0; row++) rows.setRow(row, this.targetCovariances, 0);
  }
}

/** Kriging from each target's nearest samples. */
@final
export class LocalKriging extends MovingKriging {
  private readonly search: MovingSearch;
  private readonly neighbors: NeighborCovariances;

  constructor(
    observations: Observations,
    covariance: Covariance,
    block: Points | null,
    search: NeighborSearch,
    private minNeighbors: i32,
  ) {
    super(observations, covariance, block, search.maxCount);
    this.search = new MovingSearch(search);
    this.neighbors = new NeighborCovariances(covariance, observations.points, search.maxCount);
  }

  predict(tile: KrigingTile): void {
    for (let turn = 0, count = tile.points.count; turn < count; turn++)
      this.predictOne(tile, this.search.targetAt(turn, count, tile.firstLeftOut));
  }

  private predictOne(tile: KrigingTile, target: i32): void {
    const system = this.system,
      neighbors = this.neighbors,
      places = tile.points;
    const excluded = tile.firstLeftOut < 0 ? -1 : tile.firstLeftOut + target;
    const count = this.search.find(places.x[target], places.y[target], places.z[target], excluded);
    if (count < this.minNeighbors || count < system.driftCount) {
      tile.fail(target, count < this.minNeighbors ? Remark.TooFewNeighbors : Remark.DriftUndetermined);
      return;
    }

    const moved = neighbors.moveTo(this.search.positions, count, this.search.search.tree.indices);
    this.predictFrom(neighbors, moved, tile, target);
  }
}
