import { Doubles, Integers } from '../memory/arrays';
import { Soil } from '../soil/curves';

/**
 * The cells and what fills them. Layers may differ in thickness, and `size` has their mean. Water is counted in
 * volumes of a cell of that size, so that where layers are even a flux is a rate of change of moisture.
 */
@final
export class Mesh {
  readonly count: i32;
  /** The cells in a layer. */
  readonly layer: i32;
  /** Each cell's thickness over the mean. */
  readonly volume: Doubles;

  constructor(
    readonly cells: Integers,
    readonly size: Doubles,
    thickness: Doubles,
    readonly soil: Soil,
    private readonly ks: Doubles,
    private readonly horizontalRatio: Doubles,
  ) {
    const layer = cells[0] * cells[1];
    const count = layer * cells[2];
    this.layer = layer;
    this.count = count;
    this.volume = Doubles.zeros(count + 1);
    for (let i = 0; i < count; i++) this.volume[i] = thickness[i / layer];
  }

  stride(axis: i32): i32 {
    return axis == 0 ? 1 : axis == 1 ? this.cells[0] : this.layer;
  }

  /** The cell's length along an axis. */
  @inline length(cell: i32, axis: i32): f64 {
    return axis == 2 ? this.size[2] * this.volume[cell] : this.size[axis];
  }

  /** The area of the cell's faces across an axis, over the mean cell's volume. */
  @inline area(cell: i32, axis: i32): f64 {
    return (axis == 2 ? 1 : this.volume[cell]) / this.size[axis];
  }


  @inline saturatedConductivity(cell: i32, axis: i32): f64 {
    return axis == 2 ? this.ks[cell] : this.ks[cell] * this.horizontalRatio[cell];
  }
}
