// Darcy's law across the faces between cells.
import { minus, plus, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { SoilState } from '../soil/curves';

/** Below 1, so that the flux still answers to the lower cell's head where the limit holds. */
const LIMIT_SLOPE: f64 = 0.8;

/** The faces across one axis. Face i lies between cell i and cell i + stride; at the grid's edge it conducts nothing. */
@final
export class Faces {
  /** Saturated conductivity over the cells' length, so that a flux is a rate of change of moisture. */
  readonly conductance: Doubles;
  /** The flux's slope in the unknown of the cell behind, and minus its slope in that of the cell ahead. */
  readonly behind: Doubles;
  readonly ahead: Doubles;

  constructor(
    count: i32,
    readonly stride: i32,
    public distance: f64,
    public vertical: bool,
  ) {
    this.conductance = Doubles.zeros(count + 2);
    this.behind = Doubles.zeros(count + stride + 2).from(stride);
    this.ahead = Doubles.zeros(count + stride + 2).from(stride);
  }

  /**
   * The flux along the axis, with the mean of the two relative conductivities.
   *
   * Where gravity rules, that mean would let a wetter cell below draw more water, and the solution would oscillate.
   * In steady flow the flux lies on the same side of the upper cell's conductivity as the head gradient does of zero,
   * so the mean is kept within a factor 1 ± 0.8 |gradient| of that conductivity. Fine grids never reach the limit.
   */
  computeFlux(state: SoilState, count: i32, flux: Doubles): void {
    const zero = f64x2.splat(0);
    const half = f64x2.splat(0.5);
    const one = f64x2.splat(1);
    const perLength = f64x2.splat(1 / this.distance);
    const vertical = this.vertical;
    const gravity = vertical ? one : zero;
    const head = state.head,
      headSlope = state.headSlope,
      relative = state.relative,
      relativeSlope = state.relativeSlope;
    const conductances = this.conductance,
      behind = this.behind,
      ahead = this.ahead;
    for (let i = 0, j = this.stride; i < count; i += 2, j += 2) {
      const gradient = times(minus(head.pair(j), head.pair(i)), perLength);
      const drive = plus(gradient, gravity);
      const upper = relative.pair(j);
      let mean = times(plus(relative.pair(i), upper), half);
      let byLower = times(half, drive),
        byUpper = byLower,
        byGradient = mean;
      if (vertical) {
        const gap = minus(upper, mean);
        const room = times(times(f64x2.abs(gradient), f64x2.splat(LIMIT_SLOPE)), mean);
        // Only where two soils meet can the lower cell have both less head and more conductivity. It then has no say.
        const crossed = v128.and(f64x2.lt(gap, zero), f64x2.ge(gradient, zero));
        const limited = v128.and(v128.or(f64x2.gt(f64x2.abs(gap), room), crossed), f64x2.gt(drive, zero));
        if (v128.any_true(limited)) {
          const signs = v128.and(v128.xor(gap, gradient), f64x2.neg(zero));
          const slope = v128.andnot(v128.xor(f64x2.splat(LIMIT_SLOPE), signs), crossed);
          const factor = f64x2.div(one, timesPlus(slope, gradient, one));
          mean = v128.bitselect(times(upper, factor), mean, limited);
          byUpper = v128.bitselect(times(factor, drive), byUpper, limited);
          byLower = v128.andnot(byLower, limited);
          byGradient = times(mean, minus(one, v128.and(times(byUpper, slope), limited)));
        }
      }
      const conductance = conductances.pair(i);
      const byHead = times(byGradient, perLength);
      const first = minus(times(byHead, headSlope.pair(i)), times(byLower, relativeSlope.pair(i)));
      const second = timesPlus(byHead, headSlope.pair(j), times(byUpper, relativeSlope.pair(j)));
      flux.setPair(i, f64x2.neg(times(times(conductance, mean), drive)));
      // Slopes of the wrong sign are dropped. The matrix then needs no pivoting, and the solution is the same.
      behind.setPair(i, times(conductance, f64x2.pmax(first, zero)));
      ahead.setPair(i, times(conductance, f64x2.pmax(second, zero)));
    }
  }

  /** Adds each cell's net outflow to the residual, and its slope to the diagonal. `flux` has zeros before it. */
  addOutflow(flux: Doubles, count: i32, residual: Doubles, diagonal: Doubles): void {
    const behind = this.behind,
      ahead = this.ahead;
    for (let i = 0, j = -this.stride; i < count; i += 2, j += 2) {
      residual.setPair(i, plus(residual.pair(i), minus(flux.pair(i), flux.pair(j))));
      diagonal.setPair(i, plus(diagonal.pair(i), plus(behind.pair(i), ahead.pair(j))));
    }
  }
}
