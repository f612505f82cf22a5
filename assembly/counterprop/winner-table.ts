import { low, minus, sumOfLanes, times } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { Rows } from './rows';
import { WinnerSearch } from './winner-search';

const CELLS_PER_UNIT = 6;
/** A cell is its state, then up to seven units. The state counts them, or is minus the visits so far. */
const CELL_SIZE = 8;
const CROWDED = CELL_SIZE;
/** Shorter lists repeat their last unit up to here: a loop of one length is not mispredicted. */
const USUAL_COUNT = 4;
/** Filling a cell costs about as much as this many searches. */
const VISITS_BEFORE_FILLING = 4;
export const TABLE_CANDIDATES = 10;

/**
 * A short cut for two inputs: square cells that list the few units that can win inside them. Cells are filled once
 * they are busy, and the answer is always that of the search.
 */
@final
export class WinnerTable {
  private cells: Integers = changetype<Integers>(0);
  private readonly center: Doubles = Doubles.uninitialized(2);
  private left: f64 = Infinity;
  private bottom: f64 = Infinity;
  private size: f64 = 0;
  private perLength: f64 = 0;
  private across: i32 = 0;
  private up: i32 = 0;

  constructor(
    private rows: Rows,
    private search: WinnerSearch,
  ) {
    this.cells = this.layOut();
  }

  private layOut(): Integers {
    let right: f64 = -Infinity;
    let top: f64 = -Infinity;
    for (let unit = 0; unit < this.rows.count; unit++) {
      const row = this.rows.at(unit);
      this.left = min(this.left, row[0]);
      this.bottom = min(this.bottom, row[1]);
      right = max(right, row[0]);
      top = max(top, row[1]);
    }
    const width = right - this.left;
    const height = top - this.bottom;
    const cells = <f64>(CELLS_PER_UNIT * this.rows.count);
    this.size = max(sqrt((width * height) / cells), max(width, height) / cells);
    this.perLength = 1 / this.size;
    // Cells too small for the coordinates' digits cannot be told apart, and the table stays empty.
    if (this.size > 1e-100 + 1e-10 * (abs(this.left) + abs(this.bottom)) && this.size < 1e100) {
      this.across = <i32>(width * this.perLength) + 1;
      this.up = <i32>(height * this.perLength) + 1;
    }
    return Integers.zeros(<i64>this.across * this.up * CELL_SIZE);
  }

  nearest(input: Doubles): i32 {
    const column = (input[0] - this.left) * this.perLength;
    const row = (input[1] - this.bottom) * this.perLength;
    if (!(column >= 0 && row >= 0 && column < this.across && row < this.up)) return this.search.nearest(input);
    const cell = this.cells.from((<i32>row * this.across + <i32>column) * CELL_SIZE);
    if (cell[0] <= 0) {
      cell[0] -= 1;
      if (cell[0] < -VISITS_BEFORE_FILLING) cell[0] = this.fill(cell, floor(column), floor(row));
    }
    const count = cell[0];
    if (count <= 0 || count == CROWDED) return this.search.nearest(input);
    const place = input.pair(0);
    const units = this.rows.elements;
    let winner = 0;
    let least: f64 = Infinity;
    for (let i = 1; i <= max(count, USUAL_COUNT); i++) {
      const difference = minus(units.pair(2 * cell[i]), place);
      const squared = sumOfLanes(times(difference, difference));
      winner ^= (winner ^ cell[i]) & -i32(squared < least);
      least = low(f64x2.pmin(f64x2.splat(least), f64x2.splat(squared)));
    }
    return winner;
  }

  /** Lists, in ascending order, each unit that the center's winner does not beat all over the cell. */
  private fill(cell: Integers, column: f64, row: f64): i32 {
    const search = this.search;
    const half = 0.501 * this.size;
    this.center[0] = this.left + (column + 0.5) * this.size;
    this.center[1] = this.bottom + (row + 0.5) * this.size;
    const found = search.find(this.center, TABLE_CANDIDATES);
    const squared = search.squaredDistances;
    // A unit farther from the center than its winner by the cell's diagonal cannot win anywhere in the cell.
    if (found == TABLE_CANDIDATES && sqrt(squared[found - 1]) <= sqrt(squared[0]) + 2 * Math.SQRT2 * half)
      return CROWDED;
    const best = this.rows.at(search.winners[0]);
    let count = 0;
    for (let i = 0; i < found; i++) {
      const unit = search.winners[i];
      const other = this.rows.at(unit);
      const gainAtCorner = 2 * half * (abs(other[0] - best[0]) + abs(other[1] - best[1]));
      if (squared[i] - squared[0] > gainAtCorner + 1e-9 * (squared[i] + half * half)) continue;
      if (++count == CROWDED) break;
      let free = count;
      for (; free > 1 && cell[free - 1] > unit; free--) cell[free] = cell[free - 1];
      cell[free] = unit;
    }
    for (let i = count + 1; i <= USUAL_COUNT; i++) cell[i] = cell[count];
    return count;
  }
}
