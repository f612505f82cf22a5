// Darcy's law across the faces between cells.
import { minus, plus, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { SoilState } from '../soil/state';
import { Mesh } from './mesh';

/** Below 1, so that the flux still answers to the lower cell's head where the limit holds. */
const LIMIT_SLOPE: f64 = 0.8;

/** The faces across one axis. Face i lies between cell i and cell i + stride; at the grid's edge it conducts nothing. */
@final
export class Faces {
  /** Saturated conductivity times area, in the mesh's measure. */
  readonly conductance: Doubles;
  /** One over the distance between the centers. Only vertical faces have one each. */
  readonly perLength: Doubles;
  /** The flux along the axis, its slope in the unknown of the cell behind, and minus its slope in that of the cell ahead. */
  readonly flux: Doubles;
  readonly behind: Doubles;
  readonly ahead: Doubles;

  constructor(
    count: i32,
    readonly stride: i32,
    public vertical: bool,
  ) {
    this.conductance = Doubles.zeros(count + 2);
    this.perLength = Doubles.zeros(vertical ? count + 2 : 2);
    this.flux = Doubles.zeros(count + stride + 2).from(stride);
    this.behind = Doubles.zeros(count + stride + 2).from(stride);
    this.ahead = Doubles.zeros(count + stride + 2).from(stride);
  }

  /** Saturated conductivity is that of the two half cells in series. */
  static across(mesh: Mesh, axis: i32): Faces {
    const stride = mesh.stride(axis);
    const faces = new Faces(mesh.count, stride, axis == 2);
    faces.perLength.fill(1 / mesh.size[axis], axis == 2 ? mesh.count + 2 : 2);
    for (let i = 0, j = stride; j < mesh.count; i++, j++) {
      if ((j / stride) % mesh.cells[axis] == 0) continue;
      const first = mesh.length(i, axis),
        second = mesh.length(j, axis);
      const resistance = first / mesh.saturatedConductivity(i, axis) + second / mesh.saturatedConductivity(j, axis);
      faces.conductance[i] = ((first + second) / resistance) * mesh.area(i, axis);
      if (axis == 2) faces.perLength[i] = 2 / (first + second);
    }
    return faces;
  }

  computeFlux(state: SoilState, airEntry: Doubles, start: i32, end: i32): void {
    if (this.vertical) this.verticalFlux(state, airEntry, start, end);
    else this.horizontalFlux(state, start, end);
  }

  /** The face has the mean of the two cells' relative conductivities. */
  private horizontalFlux(state: SoilState, start: i32, end: i32): void {
    const zero = f64x2.splat(0);
    const scale = f64x2.splat(0.5 * this.perLength[0]);
    const head = state.head,
      headSlope = state.headSlope,
      relative = state.relative,
      relativeSlope = state.relativeSlope;
    const conductances = this.conductance,
      flux = this.flux,
      behind = this.behind,
      ahead = this.ahead;
    for (let i = start, j = start + this.stride; i < end; i += 2, j += 2) {
      const conductance = times(conductances.pair(i), scale);
      const byHead = times(conductance, plus(relative.pair(i), relative.pair(j)));
      const drop = minus(head.pair(i), head.pair(j));
      const byRelative = times(conductance, drop);
      flux.setPair(i, times(byHead, drop));
      // Slopes of the wrong sign are dropped. The matrix then needs no pivoting, and the solution is the same.
      behind.setPair(
        i,
        f64x2.pmax(timesPlus(byHead, headSlope.pair(i), times(byRelative, relativeSlope.pair(i))), zero),
      );
      ahead.setPair(
        i,
        f64x2.pmax(minus(times(byHead, headSlope.pair(j)), times(byRelative, relativeSlope.pair(j))), zero),
      );
    }
  }

  /**
   * The mean A of the two cells' relative conductivities suits a wetting front, whose dry cell soon fills. It fails
   * under a drying surface, where the upper cell stays dry: steady flow has the integral of conductivity over the head,
   * and suction can lift no more than the lower cell's matric flux potential allows. So where water rises, the face
   * has A / √(1 + r²), with r = A √(s² − d²) / P for a step s in suction, a distance d and a sum P of the potentials.
   * That is A on a fine grid or at rest, and the integral on a coarse one. Gravity lowers P, as in the exact solution
   * for Gardner's soil.
   *
   * Where gravity rules, any mean would let a wetter cell below draw more water, and the solution would oscillate.
   * In steady flow the flux lies on the same side of the upper cell's conductivity as the head gradient does of zero,
   * so the mean is kept within a factor 1 ± 0.8 |gradient| of that conductivity. Fine grids never reach the limit.
   */
  private verticalFlux(state: SoilState, airEntry: Doubles, start: i32, end: i32): void {
    const zero = f64x2.splat(0);
    const half = f64x2.splat(0.5);
    const one = f64x2.splat(1);
    const head = state.head,
      headSlope = state.headSlope,
      relative = state.relative,
      relativeSlope = state.relativeSlope,
      potential = state.potential,
      potentialSlope = state.potentialSlope;
    const conductances = this.conductance,
      perLengths = this.perLength,
      flux = this.flux,
      behind = this.behind,
      ahead = this.ahead;
    for (let i = start, j = start + this.stride; i < end; i += 2, j += 2) {
      const perLength = perLengths.pair(i);
      let lowerHead = head.pair(i),
        upperHead = head.pair(j);
      const gradient = times(minus(upperHead, lowerHead), perLength);
      const drive = plus(gradient, one);
      if (airEntry.given) {
        lowerHead = plus(lowerHead, airEntry.pair(i));
        upperHead = plus(upperHead, airEntry.pair(j));
      }
      const lower = relative.pair(i),
        upper = relative.pair(j);
      // These are slopes of mean × drive: in the two conductivities, the potentials, and minus that in the step of suction.
      let mean = times(plus(lower, upper), half),
        byLower = times(half, drive),
        byUpper = byLower,
        byPotential = zero,
        byStep = zero;
      if (v128.any_true(f64x2.lt(drive, zero))) {
        const step = minus(f64x2.pmin(upperHead, zero), f64x2.pmin(lowerHead, zero));
        const atRest = f64x2.div(one, perLength);
        const lifting = v128.and(f64x2.lt(plus(step, atRest), zero), f64x2.lt(drive, zero));
        const sum = plus(plus(potential.pair(i), potential.pair(j)), f64x2.splat(1e-300));
        const reach = f64x2.div(half, times(perLength, sum));
        const pull = f64x2.pmax(times(minus(upper, lower), reach), f64x2.splat(-1e4));
        const root = f64x2.sqrt(timesPlus(pull, pull, one));
        const capacity = times(sum, plus(pull, root));
        const share = v128.and(f64x2.div(mean, capacity), lifting);
        const squared = times(times(share, plus(step, atRest)), times(share, minus(step, atRest)));
        const damping = f64x2.div(one, f64x2.sqrt(plus(squared, one)));
        const byMean = times(times(damping, damping), times(damping, drive));
        const common = times(byMean, share);
        byStep = times(times(common, mean), times(share, step));
        byPotential = f64x2.div(times(common, squared), root);
        const byGravity = times(times(capacity, reach), byPotential);
        byLower = minus(times(byMean, half), byGravity);
        byUpper = timesPlus(byMean, half, byGravity);
        mean = times(mean, damping);
      }
      let byGradient = mean;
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
        byStep = v128.andnot(byStep, limited);
        byPotential = v128.andnot(byPotential, limited);
        byGradient = times(mean, minus(one, v128.and(times(byUpper, slope), limited)));
      }
      const conductance = conductances.pair(i);
      const byHead = times(byGradient, perLength);
      const first = minus(
        times(minus(byHead, v128.and(byStep, f64x2.lt(lowerHead, zero))), headSlope.pair(i)),
        timesPlus(byLower, relativeSlope.pair(i), times(byPotential, potentialSlope.pair(i))),
      );
      const second = timesPlus(
        minus(byHead, v128.and(byStep, f64x2.lt(upperHead, zero))),
        headSlope.pair(j),
        timesPlus(byUpper, relativeSlope.pair(j), times(byPotential, potentialSlope.pair(j))),
      );
      flux.setPair(i, f64x2.neg(times(times(conductance, mean), drive)));
      behind.setPair(i, times(conductance, f64x2.pmax(first, zero)));
      ahead.setPair(i, times(conductance, f64x2.pmax(second, zero)));
    }
  }

  /** Adds each cell's net outflow to the residual, and its slope to the diagonal. */
  addOutflow(start: i32, end: i32, residual: Doubles, diagonal: Doubles): void {
    const flux = this.flux,
      behind = this.behind,
      ahead = this.ahead;
    for (let i = start, j = start - this.stride; i < end; i += 2, j += 2) {
      residual.setPair(i, plus(residual.pair(i), minus(flux.pair(i), flux.pair(j))));
      diagonal.setPair(i, plus(diagonal.pair(i), plus(behind.pair(i), ahead.pair(j))));
    }
  }
}
