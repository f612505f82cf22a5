// A part of the grid, as runs of consecutive cells, so that loops over it stay as simple as those over the whole.
import { Integers } from '../memory/arrays';

/** Cells are marked in blocks of 2^this, which keeps every run on pairs. */
const BLOCK_BITS = 2;

/** A byte for each block, with zeros on both sides as far as a neighbor can lie. */
function newMarks(count: i32, margin: i32): usize {
  const side = (margin >> BLOCK_BITS) + 32;
  return changetype<usize>(Integers.zeros((((count >> BLOCK_BITS) + 2 * side) >> 2) + 1)) + side;
}


@final
export class CellSet {
  /** The start and the end of each run, in ascending order. */
  readonly bounds: Integers;
  /** Twice the number of runs. */
  length: i32 = 0;
  cells: i32 = 0;
  readonly marks: usize;
  private readonly blocks: i32;

  /** `across` and `up` are the strides to neighbors in other rows. */
  constructor(
    private readonly count: i32,
    private readonly across: i32,
    private readonly up: i32,
  ) {
    const blocks = ((count - 1) >> BLOCK_BITS) + 1;
    this.blocks = blocks;
    this.bounds = Integers.zeros(blocks + 2);
    this.marks = newMarks(count, up);
  }

  get whole(): bool {
    return this.cells == this.count;
  }


  @inline has(cell: i32): bool {
    return load<u8>(this.marks + (cell >> BLOCK_BITS)) != 0;
  }


  @inline mark(cell: i32): void {
    store<u8>(this.marks + (cell >> BLOCK_BITS), 1);
  }

  /** Takes in every cell, or none. */
  reset(whole: bool): void {
    memory.fill(this.marks, u8(whole), this.blocks);
    this.length = 2;
    this.bounds[0] = 0;
    this.bounds[1] = this.cells = whole ? this.count : 0;
  }

  /** Marks the other's blocks and their neighbors, and nothing else. */
  surround(other: CellSet): void {
    const rest = (1 << BLOCK_BITS) - 1;
    for (let block = 0; block < this.blocks; block += 16) {
      const at = other.marks + block;
      let any = v128.load(at);
      for (let axis = 0; axis < 3; axis++) {
        const stride = axis == 0 ? 1 : axis == 1 ? this.across : this.up;
        const near = stride >> BLOCK_BITS,
          far = (stride + rest) >> BLOCK_BITS;
        any = v128.or(any, v128.or(v128.load(at - near), v128.load(at + near)));
        any = v128.or(any, v128.or(v128.load(at - far), v128.load(at + far)));
      }
      v128.store(this.marks + block, any);
    }
    memory.fill(this.marks + this.blocks, 0, 16);
  }

  /** Turns the marks into runs. */
  collect(): void {
    this.length = this.cells = 0;
    for (let block = 0; block < this.blocks; block++) {
      if (load<u8>(this.marks + block) == load<u8>(this.marks + block - 1)) continue;
      this.bounds[this.length++] = block << BLOCK_BITS;
    }
    if (this.length & 1) this.bounds[this.length++] = this.count;
    for (let run = 0; run < this.length; run += 2) this.cells += this.bounds[run + 1] - this.bounds[run];
  }
}
