import { Doubles, Integers } from '../memory/arrays';
import { Points } from '../space/points';

/** Each hole's layers of known class, from the top down. Two layers that touch differ in class. */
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
    /** 1 for conductive, else 0. */
    public classes: Integers,
  ) {}

  /** Whether the layer's bottom is an interface, and not a gap or the hole's end. */
  touchesNext(hole: i32, layer: i32): bool {
    return layer + 1 < this.starts[hole + 1] && this.tops[layer + 1] == this.bottoms[layer];
  }
}
