import { minus, times, timesPlus } from '../math/simd';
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
  /** From `measure`: the greatest change, and the greatest departure of a change from the last step's rate. */
  change: f64 = 0;
  surprise: f64 = 0;

  constructor(private readonly count: i32) {
    this.amount = Doubles.zeros(count + 1);
    this.base = Doubles.zeros(count + 1);
    this.rate = Doubles.zeros(count + 1);
  }

  /** For how long, up to `longest`, the last rates could go on without leaving the bounds. */
  timeWithin(least: Doubles, most: Doubles, longest: f64): f64 {
    const amount = this.amount,
      rates = this.rate;
    for (let i = 0, count = this.count; i < count; i++) {
      const rate = rates[i];
      const reach = amount[i] + 2 * longest * rate;
      if (reach > most[i] || reach < least[i])
        longest = max(0.0, (0.5 * ((rate > 0 ? most[i] : least[i]) - amount[i])) / rate);
    }
    return longest;
  }

  begin(blendedTime: f64): void {
    const time = f64x2.splat(blendedTime);
    for (let i = 0; i < this.count; i += 2)
      this.base.setPair(i, timesPlus(time, this.rate.pair(i), this.amount.pair(i)));
  }

  measure(next: Doubles, step: f64): void {
    let change = 0.0,
      surprise = 0.0;
    for (let i = 0; i < this.count; i++) {
      const gain = next[i] - this.amount[i];
      if (abs(gain) > change) change = abs(gain);
      if (abs(gain - step * this.rate[i]) > surprise) surprise = abs(gain - step * this.rate[i]);
    }
    this.change = change;
    this.surprise = surprise;
  }

  accept(next: Doubles, step: f64): void {
    const perTime = f64x2.splat(1 / step);
    for (let i = 0; i < this.count; i += 2)
      this.rate.setPair(i, times(minus(next.pair(i), this.amount.pair(i)), perTime));
    this.amount.copy(next, this.count);
  }
}
