import { minus, plus, sumOfLanes, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';

/**
 * Amounts of water that step through time: the change over a step is `blend` of the last step's rate and 1 − `blend`
 * of the rate at the step's end. A blend of 0 is backward Euler, and ω / (1 + 2ω), for a step ω times the last, is
 * second-order BDF. Any blend conserves water, provided that all stores share it.
 */
@final
export class Store {
  /** At the start of the step. */
  readonly amount: Doubles;
  /** The amount, plus what the last step's rate contributes. */
  readonly base: Doubles;
  private readonly rate: Doubles;
  /** From `measure`: the change, and its departure from the last step's rate, as means over the elements that change most. */
  change: f64 = 0;
  departure: f64 = 0;

  constructor(private readonly count: i32) {
    this.amount = Doubles.zeros(count + 1);
    this.base = Doubles.zeros(count + 1);
    this.rate = Doubles.zeros(count + 1);
  }

  /** For how long, up to `longest`, the last rates could go on without leaving the bounds. */
  timeWithin(least: Doubles, most: Doubles, longest: f64): f64 {
    const amount = this.amount,
      rates = this.rate;
    for (let pair = 0; pair < this.count && longest > 0; pair += 2) {
      const reach = timesPlus(f64x2.splat(2 * longest), rates.pair(pair), amount.pair(pair));
      if (!v128.any_true(v128.or(f64x2.gt(reach, most.pair(pair)), f64x2.lt(reach, least.pair(pair))))) continue;
      for (let i = pair; i < min(pair + 2, this.count); i++) {
        if (rates[i] != 0)
          longest = min(longest, max(0.0, (0.5 * ((rates[i] > 0 ? most[i] : least[i]) - amount[i])) / rates[i]));
      }
    }
    return longest;
  }

  begin(blendedTime: f64): void {
    const time = f64x2.splat(blendedTime);
    for (let i = 0; i < this.count; i += 2)
      this.base.setPair(i, timesPlus(time, this.rate.pair(i), this.amount.pair(i)));
  }

  /**
   * The weights are fourth powers of the changes, so that one cell at a front does not set the pace of a whole grid.
   * With `skipFull`, elements that end at `most` are left out: their rate had to drop, and their amount has no error.
   */
  measure(next: Doubles, most: Doubles, step: f64, skipFull: bool): void {
    const time = f64x2.splat(step),
      margin = f64x2.splat(skipFull ? 0 : Infinity);
    let weights = f64x2.splat(1e-300),
      change = f64x2.splat(0),
      departure = change;
    for (let i = 0; i < this.count; i += 2) {
      const gain = minus(next.pair(i), this.amount.pair(i));
      const expected = times(time, this.rate.pair(i));
      const square = f64x2.pmax(times(gain, gain), times(expected, expected));
      const weight = v128.and(times(square, square), f64x2.lt(next.pair(i), plus(most.pair(i), margin)));
      weights = plus(weights, weight);
      change = timesPlus(weight, f64x2.abs(gain), change);
      departure = timesPlus(weight, f64x2.abs(minus(gain, expected)), departure);
    }
    this.change = sumOfLanes(change) / sumOfLanes(weights);
    this.departure = sumOfLanes(departure) / sumOfLanes(weights);
  }

  accept(next: Doubles, step: f64): void {
    const perTime = f64x2.splat(1 / step);
    for (let i = 0; i < this.count; i += 2)
      this.rate.setPair(i, times(minus(next.pair(i), this.amount.pair(i)), perTime));
    this.amount.copy(next, this.count);
  }
}
