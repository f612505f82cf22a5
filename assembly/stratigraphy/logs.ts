import { Doubles, Integers } from '../memory/arrays';
import { Points } from '../space/points';

/** Each hole's layers of known class, from the top down. An inclined hole is a staircase of vertical pieces. */
@final
export class Logs {
  constructor(
    /** With z = 0. */
    public collars: Points,
    /** What is taken from a hole's depths to put them on the common, downward axis: 0, or its ground level. */
    public shifts: Doubles,
    /** Hole i has the layers from starts[i] up to starts[i + 1], and at least one. */
    public starts: Integers,
    public tops: Doubles,
    public bottoms: Doubles,
    /** The conductive share of each layer: 1 or 0, unless the log gives coarse fractions. */
    public shares: Doubles,
    /** Numbers below the count of holes. Those with the same one, such as the pieces of one inclined hole, are left out together. */
    public owners: Integers,
  ) {}

  classOf(layer: i32): i32 {
    return i32(this.shares[layer] >= 0.5);
  }

  /** Whether another layer starts at this one's bottom, and not a gap or the hole's end. */
  touchesNext(hole: i32, layer: i32): bool {
    return layer + 1 < this.starts[hole + 1] && this.tops[layer + 1] == this.bottoms[layer];
  }

  endsAtInterface(hole: i32, layer: i32): bool {
    return this.touchesNext(hole, layer) && this.classOf(layer) != this.classOf(layer + 1);
  }
}
