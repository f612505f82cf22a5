import { Doubles, Integers } from '../memory/arrays';
import { LocalRegression } from './local-regression';
import { selectRank } from './nearest-ball';

/** A cell holds at most this share of a neighborhood's samples, as in Cleveland and Grosse's program. */
const CELL_SHARE = 0.2;
const MAX_LEVELS = 15;
/** The cells on the two sides of a cut are blended over this share of the narrowest of them, each way. */
const BAND_SHARE = 0.15;
/** Where each number of a vertex stands, after its x, y and z. There are three slopes. */
const enum Vertex {
  Value = 3,
  Slopes = 4,
  UnitVariance = 7,
  Deficient = 8,
}
/** How many numbers a vertex has. */
const VERTEX = 9;


@final
class Cell {
  /** The cell's bounding box: the least x, y and z, then the greatest. */
  readonly box: Doubles = Doubles.uninitialized(6);
  /** For each axis, the least width of the leaves below. */
  readonly narrowest: Doubles = Doubles.uninitialized(3);
  /** A leaf's vertices. Bit k of a corner's number is set on the upper side of the k-th axis in use. */
  corners: Integers = changetype<Integers>(0);
  axis: i32 = 0;
  cut: f64 = 0;
  lower: Cell | null = null;
  upper: Cell | null = null;
}

/**
 * Loess fitted only at the vertices of a k-d partition. Inside a cell, cubic blending functions join the vertices'
 * values and slopes. Cells of different sizes disagree where they meet, so each cut is blended over a narrow band,
 * which makes the surface smooth in any number of dimensions.
 */
@final
export class BlendedSurface {
  /** After `evaluate`: the value's variance, if the samples' errors have variance 1. */
  unitVariance: f64 = 0;
  deficient: bool = false;
  private value: f64 = 0;
  private readonly root: Cell = new Cell();
  /** A hash table, in which a free slot starts with NaN. */
  private vertices: Doubles = changetype<Doubles>(0);
  private slots: i32 = 1;
  /** For each axis in use and each side: the blending functions of value and slope. */
  private readonly basis: Doubles = Doubles.zeros(12);

  constructor(private regression: LocalRegression) {
    const count = regression.tree.points.count;
    const box = this.root.box;
    box.copy(regression.tree.boxes.from(6), 6);
    const leaves = this.split(this.root, Integers.sequence(count), count, Doubles.uninitialized(count), 0);
    // Each cut adds at most half a cell's corners.
    while (this.slots < 3 * (((leaves + 1) << regression.axisCount) >> 2) + 8) this.slots *= 2;
    this.vertices = Doubles.uninitialized(this.slots * VERTEX).fill(NaN, this.slots * VERTEX);
    this.fitCorners(this.root);
  }

  /** Evaluates the surface where the regression was last moved to. Beyond the samples' box the surface goes on linearly. */
  evaluate(): f64 {
    this.value = 0;
    this.unitVariance = 0;
    this.deficient = false;
    this.add(this.root, 1);
    return this.value;
  }

  /** Cuts the widest side at the median, or if that is near an end, toward the middle. Returns the count of leaves. */
  private split(cell: Cell, members: Integers, count: i32, spare: Doubles, level: i32): i32 {
    const regression = this.regression;
    const widths = cell.narrowest;
    for (let axis = 0; axis < 3; axis++) {
      widths[axis] = cell.box[axis + 3] - cell.box[axis];
      if (widths[axis] > widths[cell.axis]) cell.axis = axis;
    }
    const axis = cell.axis;
    if (count <= max(CELL_SHARE * regression.neighbors, 1) || level == MAX_LEVELS || widths[axis] == 0) return 1;
    const coordinates = regression.tree.points.axis(axis);
    for (let i = 0; i < count; i++) spare[i] = coordinates[members[i]];
    const quarter = widths[axis] / 4;
    const cut = max(cell.box[axis] + quarter, min(selectRank(spare, count, count >> 1), cell.box[axis + 3] - quarter));
    if (!(cut > cell.box[axis] && cut < cell.box[axis + 3])) return 1;
    let below = 0;
    for (let i = 0; i < count; i++) if (coordinates[members[i]] < cut) members.swap(i, below++);

    const lower = new Cell(),
      upper = new Cell();
    lower.box.copy(cell.box, 6);
    upper.box.copy(cell.box, 6);
    lower.box[axis + 3] = cut;
    upper.box[axis] = cut;
    cell.cut = cut;
    cell.lower = lower;
    cell.upper = upper;
    const leaves =
      this.split(lower, members, below, spare, level + 1) +
      this.split(upper, members.from(below), count - below, spare, level + 1);
    for (let k = 0; k < 3; k++) widths[k] = min(lower.narrowest[k], upper.narrowest[k]);
    return leaves;
  }

  private fitCorners(cell: Cell): void {
    const lower = cell.lower;
    if (lower) {
      this.fitCorners(lower);
      this.fitCorners(changetype<Cell>(cell.upper));
      return;
    }
    const regression = this.regression;
    const place = regression.ball.center;
    cell.corners = Integers.uninitialized(8);
    for (let corner = 0; corner < 1 << regression.axisCount; corner++) {
      place.copy(cell.box, 3);
      for (let k = 0; k < regression.axisCount; k++) {
        if ((corner >> k) & 1) place[regression.axes[k]] = cell.box[regression.axes[k] + 3];
      }
      cell.corners[corner] = this.vertexAt(place);
    }
  }

  /** Where the vertex starts in the table. It is fitted when first asked for. */
  private vertexAt(place: Doubles): i32 {
    let hash: u64 = 0;
    for (let axis = 0; axis < 3; axis++)
      hash = (rotl<u64>(hash, 29) ^ reinterpret<u64>(place[axis])) * 0x9e3779b97f4a7c15;
    let start: i32;
    for (let slot = <i32>(hash >> 40); ; slot++) {
      start = (slot & (this.slots - 1)) * VERTEX;
      const vertex = this.vertices.from(start);
      if (isNaN(vertex[0])) {
        this.regression.fit();
        vertex.copy(place, 3);
        vertex.from(Vertex.Value).copy(this.regression.result, 4);
        vertex[Vertex.UnitVariance] = this.regression.unitVariance();
        vertex[Vertex.Deficient] = f64(this.regression.deficient);
      }
      if (vertex[0] == place[0] && vertex[1] == place[1] && vertex[2] == place[2]) break;
    }
    return start;
  }

  private add(cell: Cell, share: f64): void {
    const place = this.regression.ball.center;
    for (let lower = cell.lower; lower; lower = cell.lower) {
      const t = 0.5 + (place[cell.axis] - cell.cut) / (2 * BAND_SHARE * cell.narrowest[cell.axis]);
      if (t > 0 && t < 1) {
        const upperShare = share * t * t * (3 - 2 * t);
        this.add(lower, share - upperShare);
        share = upperShare;
      }
      cell = t > 0 ? changetype<Cell>(cell.upper) : lower;
    }
    this.addLeaf(cell, share);
  }

  private addLeaf(cell: Cell, share: f64): void {
    const axes = this.regression.axes,
      axisCount = this.regression.axisCount,
      basis = this.basis;
    for (let k = 0; k < axisCount; k++) {
      const start = cell.box[axes[k]];
      const width = cell.box[axes[k] + 3] - start;
      const free = (this.regression.ball.center[axes[k]] - start) / width;
      const t = max(0.0, min(free, 1));
      const rise = t * t * (3 - 2 * t);
      basis[4 * k] = 1 - rise;
      basis[4 * k + 1] = width * (t * (1 - t) * (1 - t) + min(free, 0));
      basis[4 * k + 2] = rise;
      basis[4 * k + 3] = width * (t * t * (t - 1) + max(free - 1, 0));
    }
    for (let corner = 0; corner < 1 << axisCount; corner++) {
      const vertex = this.vertices.from(cell.corners[corner]);
      let weight = share;
      let sum = share * vertex[Vertex.Value];
      for (let k = 0; k < axisCount; k++) {
        const side = basis.from(4 * k + 2 * ((corner >> k) & 1));
        sum = sum * side[0] + weight * side[1] * vertex[Vertex.Slopes + axes[k]];
        weight *= side[0];
      }
      this.value += sum;
      this.unitVariance += weight * vertex[Vertex.UnitVariance];
      if (vertex[Vertex.Deficient] * weight > 0) this.deficient = true;
    }
  }
}
