import { Cholesky } from '../linalg/cholesky';
import { pairOf } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';

/**
 * The covariances among a changing set of neighbours. Each neighbour keeps a slot while it stays, so that moving to
 * the next cell costs a row for each newcomer and not a whole matrix.
 */
@final
export class NeighborCovariances {
  /** The neighbours, in order: their indices among the samples, and their places. */
  readonly samples: Integers;
  readonly points: Points;

  private keys: Integers;
  private slots: Integers;
  private formerKeys: Integers;
  private formerSlots: Integers;
  private readonly slotPoints: Points;
  private readonly taken: Integers;
  private readonly table: Doubles;
  private readonly stride: i32;

  constructor(
    private covariance: Covariance,
    private source: Points,
    capacity: i32,
  ) {
    this.samples = Integers.uninitialized(capacity);
    this.points = Points.zeros(capacity);
    this.keys = Integers.uninitialized(capacity);
    // Whole panels are read, so the slots past the last neighbour must be valid too.
    this.slots = Integers.zeros(capacity + 4);
    this.formerKeys = Integers.uninitialized(capacity);
    this.formerSlots = Integers.zeros(capacity + 4);
    this.slotPoints = Points.zeros(capacity);
    this.taken = Integers.zeros(capacity);
    this.stride = (capacity + 1) & ~1;
    this.table = Doubles.uninitialized(<i64>capacity * ((capacity + 1) & ~1));
    this.points.count = 0;
  }

  /** Moves to the neighbours with these ascending keys, which index `sampleOfKey`. False if they are the same as before. */
  moveTo(keys: Integers, count: i32, sampleOfKey: Integers): bool {
    const formerCount = this.points.count;
    let same = 0;
    if (count == formerCount) while (same < count && keys[same] == this.keys[same]) same++;
    if (count == formerCount && same == count) return false;

    const formerKeys = this.keys,
      formerSlots = this.slots,
      slots = this.formerSlots,
      taken = this.taken;
    this.keys = this.formerKeys;
    this.slots = slots;
    this.formerKeys = formerKeys;
    this.formerSlots = formerSlots;
    this.points.count = count;
    let former = 0;
    let used = 0;
    for (let i = 0; i < count; i++) {
      const key = keys[i];
      for (; former < formerCount && formerKeys[former] < key; former++) taken[formerSlots[former]] = 0;
      const slot = former < formerCount && formerKeys[former] == key ? formerSlots[former++] : -1;
      slots[i] = slot;
      used = max(used, slot + 1);
      this.keys[i] = key;
      this.samples[i] = sampleOfKey[key];
      this.points.copyPoint(i, this.source, sampleOfKey[key]);
    }
    for (; former < formerCount; former++) taken[formerSlots[former]] = 0;

    for (let i = 0, slot = 0; i < count; i++) {
      if (slots[i] >= 0) continue;
      while (taken[slot]) slot++;
      taken[slot] = 1;
      slots[i] = slot;
      used = max(used, slot + 1);
      this.admit(i, slot, used);
    }
    return true;
  }


  @inline private admit(neighbor: i32, slot: i32, used: i32): void {
    const points = this.points,
      table = this.table,
      stride = this.stride;
    const row = table.from(slot * stride);
    this.slotPoints.copyPoint(slot, points, neighbor);
    this.covariance.between(points.x[neighbor], points.y[neighbor], points.z[neighbor], this.slotPoints, used, row);
    for (let other = 0; other < used; other++) table[other * stride + slot] = row[other];
  }

  /** Fills the matrix, without the nugget. */
  fill(matrix: Cholesky): void {
    const slots = this.slots,
      table = this.table,
      stride = this.stride;
    for (let first = 0, count = this.points.count; first < count; first += 4) {
      const row0 = table.from(slots[first] * stride),
        row1 = table.from(slots[first + 1] * stride);
      const row2 = table.from(slots[first + 2] * stride),
        row3 = table.from(slots[first + 3] * stride);
      const panel = matrix.row(first);
      for (let column = 0, end = min(first + 4, count); column < end; column++) {
        const slot = slots[column];
        panel.setPair(4 * column, pairOf(row0[slot], row1[slot]));
        panel.setPair(4 * column + 2, pairOf(row2[slot], row3[slot]));
      }
    }
  }
}
