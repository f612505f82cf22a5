import { KrigingTile, Remark } from '../kriging/kriging';
import { MovingKriging } from '../kriging/local-kriging';
import { NeighborCovariances } from '../kriging/neighbor-covariances';
import { Doubles, Integers } from '../memory/arrays';
import { Covariance } from '../variogram/covariance';
import { PoolTree } from './pool-tree';

/**
 * Kriging in which every sample has a say: the near ones singly, and the others as the means of groups that grow with
 * their distance, as stars do in Barnes and Hut's method. On dense lines and holes, the nearest samples alone would all
 * come from one of them.
 */
@final
export class PooledKriging extends MovingKriging {
  private readonly neighbors: NeighborCovariances;
  private readonly identity: Integers;
  /** The nodes that stand for all the samples, and how much each needs to be split. */
  private readonly nodes: Integers;
  private readonly urgencies: Doubles;
  private readonly target: Doubles = Doubles.zeros(3);

  constructor(
    private tree: PoolTree,
    covariance: Covariance,
    private capacity: i32,
  ) {
    super(tree.observations, covariance, null, capacity);
    this.neighbors = new NeighborCovariances(covariance, tree.observations.points, capacity);
    this.identity = Integers.sequence(tree.observations.points.count);
    this.nodes = Integers.uninitialized(capacity);
    this.urgencies = Doubles.uninitialized(capacity);
  }

  predict(tile: KrigingTile): void {
    const places = tile.points;
    for (let i = 0; i < places.count; i++) {
      for (let axis = 0; axis < 3; axis++)
        this.target[axis] = this.tree.map(axis, places.x[i], places.y[i], places.z[i]);
      const count = this.choose(tile.firstLeftOut < 0 ? -1 : tile.firstLeftOut + i);
      if (count < this.system.driftCount) tile.fail(i, Remark.DriftUndetermined);
      else this.predictFrom(this.neighbors, this.neighbors.moveTo(this.nodes, count, this.identity), tile, i);
    }
  }

  /** A node's size over the square of its distance, squared. One that holds the target comes before all others. */
  private urgencyOf(node: i32): f64 {
    if (node < this.tree.count) return -1;
    const box = this.tree.boxes.from(6 * node);
    let size = 0.0,
      distance = 0.0;
    for (let axis = 0; axis < 3; axis++) {
      const side = box[axis + 3] - box[axis];
      const gap = abs(this.target[axis] - (box[axis] + box[axis + 3]) / 2) - side / 2;
      size += side * side;
      if (gap > 1e-9 * side) distance += gap * gap;
    }
    return distance > 0 ? size / (distance + size / 16) / sqrt(distance + size / 16) : Infinity;
  }

  /** Splits the most urgent node until the neighborhood is full. Returns how many nodes there are, now ascending. */
  private choose(excluded: i32): i32 {
    const nodes = this.nodes,
      urgencies = this.urgencies,
      tree = this.tree;
    let count = 1;
    urgencies[0] = this.urgencyOf((nodes[0] = tree.root));
    for (; count < this.capacity; count++) {
      let chosen = 0;
      for (let i = 1, most = urgencies[0]; i < count; i++) if (urgencies[i] > most) most = urgencies[(chosen = i)];
      if (urgencies[chosen] < 0) break;
      const children = tree.children.from(2 * (nodes[chosen] - tree.count));
      urgencies[chosen] = this.urgencyOf((nodes[chosen] = children[0]));
      urgencies[count] = this.urgencyOf((nodes[count] = children[1]));
    }
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const node = nodes[i];
      if (node == excluded) continue;
      let free = kept++;
      for (; free > 0 && nodes[free - 1] > node; free--) nodes[free] = nodes[free - 1];
      nodes[free] = node;
    }
    return kept;
  }
}
