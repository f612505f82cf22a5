import { countAtMost, sortedOrder } from '../math/sort';
import { Doubles, gather } from '../memory/arrays';
import { Points } from '../space/points';

/** The sums behind a sample variogram in space and time, which is the z axis. */
@final
export class TimePairSums {
  /** In order of time. */
  private readonly points: Points;
  private readonly values: Doubles;

  constructor(
    points: Points,
    values: Doubles,
    private cutoff: f64,
    private bins: i32,
    private timeStep: f64,
    private timeBins: i32,
    private robust: bool,
  ) {
    const order = sortedOrder(points.z, points.count);
    this.points = points.pick(order, points.count);
    this.values = gather(values, order, points.count);
  }

  /** Where the readings end that may pair with the one of this rank. */
  private endFor(rank: i32): i32 {
    const times = this.points.z;
    return countAtMost(times, this.points.count, times[rank] + (this.timeBins + 0.5) * this.timeStep);
  }

  /** Near enough in time, however far in space. */
  countPairs(): f64 {
    let pairs = 0.0;
    for (let rank = 0; rank < this.points.count; rank++) pairs += this.endFor(rank) - rank - 1;
    return pairs;
  }

  /**
   * Adds the pairs of one reading with later ones. A cell is a lag in time, to the nearest step, and a bin of distance,
   * of which the first is for one station with itself. `totals` holds the cells' distances, then terms, then counts.
   */
  add(rank: i32, totals: Doubles): void {
    const xs = this.points.x,
      ys = this.points.y,
      times = this.points.z,
      values = this.values;
    const bins = this.bins,
      timeBins = this.timeBins,
      robust = this.robust;
    const cells = (bins + 1) * (timeBins + 1);
    // A lag on the border of two bins belongs to the lower, whichever way round-off falls.
    const binsPerLength = (bins / this.cutoff) * (1 - 1e-12),
      stepsPerTime = (1 - 1e-12) / this.timeStep;
    for (let other = rank + 1, end = this.endFor(rank); other < end; other++) {
      const dx = xs[other] - xs[rank],
        dy = ys[other] - ys[rank];
      const lag = sqrt(dx * dx + dy * dy);
      const bin = ceil(lag * binsPerLength);
      if (bin > bins) continue;
      const cell = <i32>bin + (bins + 1) * min(<i32>((times[other] - times[rank]) * stepsPerTime + 0.5), timeBins);
      const difference = values[other] - values[rank];
      totals[cell] += lag;
      totals[cells + cell] += robust ? sqrt(abs(difference)) : difference * difference;
      totals[2 * cells + cell] += 1;
    }
  }
}
