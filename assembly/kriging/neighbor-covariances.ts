import { Cholesky } from '../linalg/cholesky';
import { Doubles, Integers } from '../memory/arrays';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';

/** Two elements that lie apart, as a pair. */
@inline
function gatherPair(first: Doubles, second: Doubles, index: i32): v128 {
  return v128.load64_lane(changetype<usize>(second.from(index)), first.splat(index), 1);
}

/**
 * The covariances among a changing set of neighbors. Each neighbor keeps a slot while it stays, so that moving to
 * the next cell costs a row for each newcomer and not a whole matrix.
 */
export class NeighborCovariances {
  /** The neighbors, in order: their indices among the samples, and their places. */
  readonly samples: Integers;
  readonly points: Points;

  /** Each neighbor's slot. Whole panels are read, so the entries past the last neighbor are valid slots too. */
  private readonly slots: Integers;
  /** For each sample: its slot, or −1. */
  private readonly slotOfSample: Integers;
  /** For each slot: its sample or −1, its place, and whether it is still needed. */
  private readonly slotSamples: Integers;
  private readonly slotPoints: Points;
  private readonly needed: Integers;
  private readonly newcomers: Integers;
  private slotsInUse: i32 = 0;
  private readonly table: Doubles;
  private readonly stride: i32;

  constructor(
    private covariance: Covariance,
    private source: Points,
    capacity: i32,
  ) {
    const stride = (capacity + 1) & ~1;
    this.samples = Integers.uninitialized(capacity);
    this.points = Points.zeros(capacity);
    this.slots = Integers.zeros(capacity + 4);
    this.slotOfSample = Integers.uninitialized(source.count).fill(-1, source.count);
    this.slotSamples = Integers.uninitialized(capacity);
    this.slotPoints = Points.zeros(capacity);
    // One place before the first takes the marks of samples that have no slot.
    this.needed = Integers.zeros(capacity + 1).from(1);
    this.newcomers = Integers.uninitialized(capacity + 1);
    this.stride = stride;
    this.table = Doubles.uninitialized(<i64>capacity * stride);
    this.points.count = 0;
    this.slotPoints.barriers = source.barriers;
  }

  /** Moves to the neighbors with these ascending keys, which index `sampleOfKey`. False if they are the same as before. */
  moveTo(keys: Integers, count: i32, sampleOfKey: Integers): bool {
    const samples = this.samples,
      slots = this.slots,
      slotOfSample = this.slotOfSample,
      needed = this.needed,
      newcomers = this.newcomers;
    let newcomerCount = 0;
    for (let i = 0; i < count; i++) {
      const sample = sampleOfKey[keys[i]];
      const slot = slotOfSample[sample];
      samples[i] = sample;
      slots[i] = slot;
      needed[slot] = 1;
      newcomers[newcomerCount] = i;
      newcomerCount += i32(slot < 0);
    }
    const moved = newcomerCount > 0 || count != this.points.count;
    if (moved) {
      this.points.gather(this.source, samples, count);
      this.replaceLeavers(newcomerCount);
    }
    memory.fill(changetype<usize>(needed), 0, 4 * this.slotsInUse);
    return moved;
  }

  private replaceLeavers(newcomerCount: i32): void {
    const slotSamples = this.slotSamples,
      needed = this.needed;
    let admitted = 0;
    let used = 0;
    for (let slot = 0, end = this.slotsInUse; slot < end; slot++) {
      if (needed[slot]) used = slot + 1;
      else if (slotSamples[slot] >= 0) {
        this.slotOfSample[slotSamples[slot]] = -1;
        slotSamples[slot] = -1;
      }
    }
    for (let slot = 0; admitted < newcomerCount; slot++) {
      if (slot < used && slotSamples[slot] >= 0) continue;
      used = max(used, slot + 1);
      this.admit(this.newcomers[admitted++], slot, used);
    }
    this.slotsInUse = used;
  }

  private admit(neighbor: i32, slot: i32, used: i32): void {
    const stride = this.stride;
    const row = this.table.from(slot * stride);
    const column = this.table.from(slot);
    this.slots[neighbor] = slot;
    this.slotSamples[slot] = this.samples[neighbor];
    this.slotOfSample[this.samples[neighbor]] = slot;
    this.slotPoints.copyPoint(slot, this.points, neighbor);
    this.measure(this.samples[neighbor], slot, this.slotPoints, used, row);
    for (let other = 0; other < used; other++) column[other * stride] = row[other];
  }

  /** The covariances of a sample, which has just taken this slot, with the slots in use. */
  protected measure(_sample: i32, slot: i32, slots: Points, used: i32, row: Doubles): void {
    this.covariance.between(slots.x[slot], slots.y[slot], slots.z[slot], slots, used, row);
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
      for (let column = 0; column < first + 4; column += 2) {
        const slot = slots[column],
          next = slots[column + 1];
        const block = changetype<usize>(panel.from(4 * column));
        v128.store(block, gatherPair(row0, row1, slot));
        v128.store(block, gatherPair(row2, row3, slot), 16);
        v128.store(block, gatherPair(row0, row1, next), 32);
        v128.store(block, gatherPair(row2, row3, next), 48);
      }
    }
  }
}
