// Cokriging is kriging of all variables' samples together, the primary's first, with other covariances. The secondaries
// come in the primary's units, and in ordinary cokriging each has a covariate that marks its samples.
import { GlobalKriging } from '../kriging/global-kriging';
import { KrigingTile, Remark } from '../kriging/kriging';
import { MovingKriging } from '../kriging/local-kriging';
import { NeighborCovariances } from '../kriging/neighbor-covariances';
import { Observations } from '../kriging/observations';
import { Doubles, Integers } from '../memory/arrays';
import { MovingSearch } from '../space/moving-search';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';
import { Coregionalization } from './coregionalization';

/** Sets the covariances and drift of a target of the primary variable. Returns the primary sample at its place, or −1. */
function describePrimary(
  model: Coregionalization,
  places: Points,
  target: i32,
  points: Points,
  variables: Integers,
  covariances: Doubles,
  drift: Doubles,
  driftCount: i32,
  slack: f64,
): i32 {
  const same = points.indexOf(places.x[target], places.y[target], places.z[target], slack);
  if (same >= 0) places.copyPoint(target, points, same);
  model.between(0, places.x[target], places.y[target], places.z[target], points, variables, points.count, covariances);
  for (let k = 0; k < driftCount; k++) drift[k] = f64(k == 0);
  return same >= 0 && variables[same] == 0 ? same : -1;
}


@final
export class GlobalCokriging extends GlobalKriging {
  /** `primary` is the primary's own variogram. */
  constructor(
    observations: Observations,
    primary: Covariance,
    private model: Coregionalization,
    private variables: Integers,
  ) {
    super(observations, primary, null);
  }

  /** Replaces the whole matrix. */
  protected completeMatrix(_samples: Integers, count: i32): void {
    const points = this.observations.points,
      row = this.targetCovariances;
    for (let i = 0; i < count; i++) {
      this.model.between(this.variables[i], points.x[i], points.y[i], points.z[i], points, this.variables, i + 1, row);
      this.system.matrix.setRow(i, row);
    }
  }

  protected describeTarget(tile: KrigingTile, target: i32, points: Points, _samples: Integers): i32 {
    const driftCount = this.system.driftCount;
    return describePrimary(
      this.model,
      tile.points,
      target,
      points,
      this.variables,
      this.targetCovariances,
      this.targetDrift,
      driftCount,
      this.slack,
    );
  }
}


@final
class CrossCovariances extends NeighborCovariances {
  private readonly slotVariables: Integers;

  constructor(
    primary: Covariance,
    source: Points,
    capacity: i32,
    private model: Coregionalization,
    private variables: Integers,
  ) {
    super(primary, source, capacity);
    this.slotVariables = Integers.zeros(capacity);
  }

  protected measure(sample: i32, slot: i32, slots: Points, used: i32, row: Doubles): void {
    const variable = this.variables[sample];
    this.slotVariables[slot] = variable;
    this.model.between(variable, slots.x[slot], slots.y[slot], slots.z[slot], slots, this.slotVariables, used, row);
  }
}

/** A system of each target's neighbors, which are sought for each variable on its own. */
@final
export class LocalCokriging extends MovingKriging {
  /** The neighbor search of each variable, set after construction. */
  readonly searches: StaticArray<MovingSearch>;
  readonly minimums: Integers;
  private readonly neighbors: CrossCovariances;
  private readonly found: Integers;
  private readonly foundVariables: Integers;
  private readonly identity: Integers;

  constructor(
    observations: Observations,
    primary: Covariance,
    private model: Coregionalization,
    variables: Integers,
    capacity: i32,
  ) {
    super(observations, primary, null, capacity);
    this.searches = new StaticArray<MovingSearch>(model.variableCount);
    this.minimums = Integers.uninitialized(model.variableCount);
    this.neighbors = new CrossCovariances(primary, observations.points, capacity, model, variables);
    this.found = Integers.uninitialized(capacity);
    this.foundVariables = Integers.uninitialized(capacity);
    this.identity = Integers.sequence(capacity);
  }

  predict(tile: KrigingTile): void {
    for (let target = 0; target < tile.points.count; target++) {
      const count = this.findNeighbors(tile, target);
      if (count == 0) tile.fail(target, Remark.TooFewNeighbors);
      else this.predictFrom(this.neighbors, this.neighbors.moveTo(this.identity, count, this.found), tile, target);
    }
  }

  /** Returns the number of neighbors found, or 0 if they are too few. */
  private findNeighbors(tile: KrigingTile, target: i32): i32 {
    const places = tile.points,
      found = this.found;
    const ordinary = this.system.driftCount > 1;
    let total = 0;
    for (let variable = 0, first = 0; variable < this.searches.length; variable++) {
      const search = unchecked(this.searches[variable]);
      const tree = search.search.tree;
      const excluded = variable > 0 || tile.firstLeftOut < 0 ? -1 : tile.firstLeftOut + target;
      let count = search.find(places.x[target], places.y[target], places.z[target], excluded);
      if (count < this.minimums[variable]) return 0;
      for (let i = 0; i < count; i++) found[total + i] = first + tree.indices[search.positions[i]];
      // A secondary with no neighbor gets one all the same. Its weight must be zero, and the system does not become singular.
      if (count == 0 && ordinary) found[total + count++] = first;
      this.foundVariables.from(total).fill(variable, count);
      total += count;
      first += tree.points.count;
    }
    return total;
  }

  /** There is nothing to add: the neighbors' covariances already include their nuggets. */
  protected completeMatrix(_samples: Integers, _count: i32): void {}

  protected describeTarget(tile: KrigingTile, target: i32, points: Points, samples: Integers): i32 {
    const driftCount = this.system.driftCount;
    const same = describePrimary(
      this.model,
      tile.points,
      target,
      points,
      this.foundVariables,
      this.targetCovariances,
      this.targetDrift,
      driftCount,
      this.slack,
    );
    return same < 0 ? -1 : samples[same];
  }
}
