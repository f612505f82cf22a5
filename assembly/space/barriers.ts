// Lengths of paths round barriers are no Euclidean distances, and give a variogram negative variances. So each place gets
// more coordinates in their stead: its detours to a few landmarks. They are equal where nothing stands in the way, change
// smoothly round the end of a barrier, and jump across it by about the length of the way round.
import { scramble } from '../math/random';
import { minus, sumOfLanes, timesPlus } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';

/** The length of a path that does not exist, and the squared separation of places with no path between them. */
export const APART: f64 = 1e60;
/** With this weight on the mean square of the detours, two places across a wall's end are as far apart as the way round. */
const DETOUR_WEIGHT: f64 = 3;

/** The places in a corner's row. A path may turn only at a corner, which lies a hair off its vertex, on the outer side. */
export const enum Corner {
  X,
  Y,
  VertexX,
  VertexY,
  /** Unit vectors along the vertex's two edges, or zeros at the end of a line. */
  BackX,
  BackY,
  OnX,
  OnY,
  Count,
}

/** A place on a barrier must be on one side of it for every line of sight, so all are moved by this share of a hair. */
export const NUDGE_X: f64 = -0.011;
export const NUDGE_Y: f64 = -0.0007;

/** A place's row has its x, its y and its compartment, and from here on its detours. */
const DETOURS = 4;

export function lengthOf(x: f64, y: f64): f64 {
  return sqrt(x * x + y * y);
}

/** Whether a line from this place only grazes the corner. A shortest path turns at no other. */
export function grazes(corner: Doubles, x: f64, y: f64): bool {
  x -= corner[Corner.VertexX];
  y -= corner[Corner.VertexY];
  const sides =
    (corner[Corner.BackX] * y - corner[Corner.BackY] * x) * (corner[Corner.OnX] * y - corner[Corner.OnY] * x);
  return sides >= -1e-6 * (x * x + y * y);
}

/** Lines in plan that nothing passes through. */
@final
export class Barriers {
  /** For each node of a binary tree over runs of edges: the least x and y, then the greatest. */
  private readonly boxes: Doubles;
  /** The rows of places that were asked about, and a hash table of their positions from 1. Both are emptied when full. */
  private readonly rows: Doubles;
  private readonly slots: Integers;
  private readonly slotCount: i32;
  private readonly width: i32;
  private used: i32 = 0;
  private readonly origin: Doubles;
  private readonly straight: Doubles;

  /**
   * Each edge is x and y of its two ends. `paths` has, for each landmark, the length of the way to each corner.
   * `compartments` is how many of those that the barriers close off hold samples. `capacity` places are remembered.
   */
  constructor(
    private edges: Doubles,
    private edgeCount: i32,
    private corners: Doubles,
    private cornerCount: i32,
    private landmarks: Doubles,
    public landmarkCount: i32,
    private paths: Doubles,
    readonly hair: f64,
    readonly compartments: i32,
    private capacity: i32,
  ) {
    const width = DETOURS + ((landmarkCount + 1) & ~1);
    const slotCount = 4 << (31 - clz(capacity));
    this.width = width;
    this.slotCount = slotCount;
    this.boxes = Doubles.uninitialized(16 * edgeCount);
    this.rows = Doubles.uninitialized(<i64>capacity * width);
    this.slots = Integers.zeros(slotCount);
    this.origin = Doubles.uninitialized(width);
    this.straight = Doubles.uninitialized(width);
    this.enclose(1, 0, edgeCount);
  }

  private enclose(node: i32, start: i32, end: i32): Doubles {
    const box = this.boxes.from(4 * node),
      middle = (start + end) >> 1;
    const first = middle > start ? this.enclose(2 * node, start, middle) : this.edges.from(4 * start);
    const second = middle > start ? this.enclose(2 * node + 1, middle, end) : first;
    box.setPair(0, f64x2.min(f64x2.min(first.pair(0), first.pair(2)), second.pair(0)));
    box.setPair(2, f64x2.max(f64x2.max(first.pair(0), first.pair(2)), second.pair(2)));
    return box;
  }

  private crosses(x: f64, y: f64, toX: f64, toY: f64, node: i32, start: i32, end: i32): bool {
    const box = this.boxes.from(4 * node),
      dx = toX - x,
      dy = toY - y;
    if (max(x, toX) < box[0] || max(y, toY) < box[1] || min(x, toX) > box[2] || min(y, toY) > box[3]) return false;
    const middle = (start + end) >> 1;
    if (middle > start) {
      const aside = dx * (box[1] - y + (box[3] - y)) - dy * (box[0] - x + (box[2] - x));
      if (abs(aside) > abs(dx) * (box[3] - box[1] + this.hair) + abs(dy) * (box[2] - box[0] + this.hair)) return false;
      return (
        this.crosses(x, y, toX, toY, 2 * node, start, middle) || this.crosses(x, y, toX, toY, 2 * node + 1, middle, end)
      );
    }
    // A vertex on the line counts as right of it for both of its edges, so that nothing slips between them.
    const edge = this.edges.from(4 * start);
    const alongX = edge[2] - edge[0],
      alongY = edge[3] - edge[1];
    return (
      dx * (edge[1] - y) > dy * (edge[0] - x) != dx * (edge[3] - y) > dy * (edge[2] - x) &&
      alongX * (y - edge[1]) > alongY * (x - edge[0]) != alongX * (toY - edge[1]) > alongY * (toX - edge[0])
    );
  }

  /** Whether the straight line between two places crosses a barrier. */
  blocks(x: f64, y: f64, toX: f64, toY: f64): bool {
    return this.crosses(x, y, toX, toY, 1, 0, this.edgeCount);
  }

  /** Whether a place lies on a barrier. */
  touches(x: f64, y: f64): bool {
    const dx = NUDGE_X * this.hair,
      dy = NUDGE_Y * this.hair;
    return this.blocks(x + dx, y + dy, x - dx, y - dy) || this.blocks(x + dx, y - dy, x - dx, y + dy);
  }

  /**
   * Writes a place's weighted detours. Returns its compartment: the first landmark that it can reach, or −1. A place on
   * a shore belongs to the side that has samples.
   */
  measure(x: f64, y: f64, detours: Doubles): i32 {
    const hair = this.hair;
    let compartment = -1;
    for (let side = 0; side == 0 || (compartment < 0 && side < 4 && this.touches(x, y)); side++)
      compartment = this.findDetours(
        x + NUDGE_X * (side & 1 ? -hair : hair),
        y + NUDGE_Y * (side & 2 ? -hair : hair),
        detours,
      );
    return compartment;
  }

  private findDetours(x: f64, y: f64, detours: Doubles): i32 {
    const count = this.landmarkCount,
      straight = this.straight;
    let hidden = false;
    for (let k = 0; k < count; k++) {
      const landmark = this.landmarks.from(2 * k);
      straight[k] = lengthOf(landmark[0] - x, landmark[1] - y);
      detours[k] = this.blocks(x, y, landmark[0], landmark[1]) ? APART : 0;
      if (detours[k] > 0) hidden = true;
    }
    for (let i = 0; hidden && i < this.cornerCount; i++) {
      const corner = this.corners.from(Corner.Count * i);
      if (!grazes(corner, x, y)) continue;
      const leg = lengthOf(corner[Corner.X] - x, corner[Corner.Y] - y);
      for (let k = 0, seen = false; k < count; k++) {
        const detour = max(leg + this.paths[k * this.cornerCount + i] - straight[k], 0);
        if (detour >= detours[k]) continue;
        if (!seen && this.blocks(x, y, corner[Corner.X], corner[Corner.Y])) break;
        seen = true;
        detours[k] = detour;
      }
    }
    let compartment = -1,
      reached = 0;
    for (let k = count - 1; k >= 0; k--) {
      if (detours[k] >= APART) continue;
      compartment = k;
      reached++;
    }
    for (let k = 0; k < count; k++) detours[k] = detours[k] < APART ? detours[k] * sqrt(DETOUR_WEIGHT / reached) : 0;
    if (count & 1) detours[count] = 0;
    return compartment;
  }

  /** Valid until the next call. */
  private rowOf(x: f64, y: f64): Doubles {
    const slots = this.slots;
    if (this.used == this.capacity) slots.fill((this.used = 0), this.slotCount);
    let slot = <i32>scramble(scramble(reinterpret<u64>(x)) + reinterpret<u64>(y));
    for (; slots[(slot &= this.slotCount - 1)] > 0; slot++) {
      const known = this.rows.from((slots[slot] - 1) * this.width);
      if (known[0] == x && known[1] == y) return known;
    }
    const row = this.rows.from(this.used * this.width);
    slots[slot] = ++this.used;
    row[0] = x;
    row[1] = y;
    row[2] = this.measure(x, y, row.from(DETOURS));
    return row;
  }

  /** Sets the place from which `separation` measures, and returns its compartment. */
  standAt(x: f64, y: f64): i32 {
    this.origin.copy(this.rowOf(x, y), this.width);
    return <i32>this.origin[2];
  }

  /** What the barriers add to the squared distance to this place. */
  separation(x: f64, y: f64): f64 {
    const row = this.rowOf(x, y),
      origin = this.origin;
    if (row[2] != origin[2]) return APART;
    let sum = f64x2.splat(0);
    for (let k = DETOURS; k < this.width; k += 2) {
      const difference = minus(row.pair(k), origin.pair(k));
      sum = timesPlus(difference, difference, sum);
    }
    return sumOfLanes(sum);
  }
}
