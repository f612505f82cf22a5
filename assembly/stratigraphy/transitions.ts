import { countAtMost, sortedOrder } from '../math/sort';
import { Doubles, Integers } from '../memory/arrays';
import { Logs } from './logs';

const enum Row {
  AtRisk = 0,
  Integrated = 2,
  Probability = 4,
  Increment = 6,
}

/**
 * The Nelson–Aalen and Aalen–Johansen estimators, at the interfaces' exact places. A layer is at risk from its start,
 * exclusive, to its end, inclusive. An end at a gap or at the end of the hole is censoring.
 */
@final
export class Transitions {
  /** Where any layer starts or ends, ascending along the direction of travel. */
  readonly places: Doubles;
  /** Eight numbers for each place, as things stand just past it: each `Row`, for leaving class 0 and class 1. */
  readonly table: Doubles;
  count: i32 = 0;

  /** `direction` is 1 for downward or −1, and multiplies places. Probabilities start just past `from`. */
  constructor(logs: Logs, holeWeights: Doubles, direction: i32, from: f64) {
    const ends = 2 * logs.starts[logs.collars.count];
    // Even entries are where a layer is entered, and odd ones where it is left.
    const keys = Doubles.uninitialized(ends);
    const weights = Doubles.uninitialized(ends >> 1);
    const crosses = Integers.uninitialized(ends >> 1);
    const down = i32(direction > 0);
    for (let hole = 0; hole < logs.collars.count; hole++) {
      for (let layer = logs.starts[hole]; layer < logs.starts[hole + 1]; layer++) {
        keys[2 * layer + 1 - down] = direction * (logs.tops[layer] - logs.shifts[hole]);
        keys[2 * layer + down] = direction * (logs.bottoms[layer] - logs.shifts[hole]);
        weights[layer] = holeWeights[hole];
        const upper = layer - 1 + down;
        crosses[layer] = i32(upper >= logs.starts[hole] && logs.endsAtInterface(hole, upper));
      }
    }
    this.places = Doubles.uninitialized(ends);
    this.table = Doubles.uninitialized(8 * <i64>ends);

    const order = sortedOrder(keys, ends);
    const members = Integers.zeros(2);
    let before = Doubles.zeros(8);
    for (let next = 0; next < ends; this.count++) {
      const place = keys[order[next]];
      const now = this.table.from(8 * this.count);
      this.places[this.count] = place;
      now.copy(before, 8);
      now.from(Row.Increment).fill(0, 2);
      for (; next < ends && keys[order[next]] == place; next++) {
        const layer = order[next] >> 1;
        const leaves = order[next] & 1;
        const state = logs.classOf(layer);
        const weight = weights[layer];
        if (weight == 0) continue;
        if (leaves & crosses[layer]) now[Row.Increment + state] += weight;
        members[state] += 1 - 2 * leaves;
        // An empty set weighs exactly nothing, whatever round-off has gathered.
        now[Row.AtRisk + state] = members[state] ? now[Row.AtRisk + state] + (leaves ? -weight : weight) : 0;
      }
      const steps = now.from(Row.Increment);
      for (let state = 0; state < 2; state++) {
        if (steps[state] > 0) steps[state] /= max(before[Row.AtRisk + state], steps[state]);
        now[Row.Integrated + state] += steps[state];
      }
      for (let state = 0; state < 2 && place > from; state++) {
        const left = before[Row.Probability + state];
        now[Row.Probability + state] = left * (1 - steps[1 - state]) + (1 - left) * steps[state];
      }
      before = now;
    }
  }

  /** Eight columns: the table's numbers just past each place. */
  lookUp(places: Doubles, count: i32): Doubles {
    const columns = Doubles.zeros(8 * <i64>count);
    for (let i = 0; i < count; i++) {
      const passed = countAtMost(this.places, this.count, places[i]);
      for (let k = 0; k < 8 && passed > 0; k++) columns[k * count + i] = this.table[8 * (passed - 1) + k];
    }
    return columns;
  }
}
