import { expPair } from '../math/exponential';
import { plus, times, timesPlus } from '../math/simd';

/**
 * Box and Cox's transform of value + shift, without its constants: the power, negated if that is negative so that it
 * rises, or the logarithm. Above the `knee` it goes on as a straight line, so that a wide normal distribution does not
 * come back as values far beyond all samples. The power is a whole number of thirds.
 */
@final
export class PowerTransform {
  private transformedKnee: f64 = 0;
  private slopeAtKnee: f64 = 1;

  constructor(
    readonly thirds: i32,
    readonly shift: f64,
    private knee: f64,
  ) {
    this.transformedKnee = this.forward(knee);
    this.slopeAtKnee = this.slope(knee);
  }

  /** −Infinity for a value below all that the transform can give back. */
  forward(value: f64): f64 {
    if (this.thirds == 3) return value;
    if (value > this.knee) return this.transformedKnee + (value - this.knee) * this.slopeAtKnee;
    if (value + this.shift < 0) return -Infinity;
    const logarithm = Math.log(value + this.shift);
    return this.thirds == 0 ? logarithm : copysign(Math.exp((logarithm * this.thirds) / 3), <f64>this.thirds);
  }

  slope(value: f64): f64 {
    if (this.thirds == 3) return 1;
    const shifted = min(value, this.knee) + this.shift;
    return this.thirds == 0 ? 1 / shifted : abs(this.forward(min(value, this.knee)) * this.thirds) / 3 / shifted;
  }

  backPair(transformed: v128): v128 {
    const thirds = this.thirds;
    if (thirds == 3) return transformed;
    const top = f64x2.splat(this.transformedKnee);
    const zero = f64x2.splat(0);
    let curved = f64x2.pmin(transformed, top);
    if (thirds == 0) {
      curved = expPair(curved);
    } else {
      curved = thirds < 0 ? f64x2.div(f64x2.splat(-1), curved) : f64x2.pmax(curved, zero);
      curved = times(curved, thirds == 2 ? f64x2.sqrt(curved) : times(curved, curved));
    }
    const beyond = f64x2.pmax(f64x2.sub(transformed, top), zero);
    return timesPlus(beyond, f64x2.splat(1 / this.slopeAtKnee), plus(curved, f64x2.splat(-this.shift)));
  }
}
