// One implicit step of Richards' equation in mixed form, by Newton's method.
import { high, low, minus, plus, sumOfLanes, times, timesPlus } from '../math/simd';
import { minimum } from '../math/statistics';
import { Doubles, Integers } from '../memory/arrays';
import { DRIEST, Soil, SoilState } from '../soil/curves';
import { Boundary, INJECTED, TOTALS } from './boundary';
import { Faces } from './faces';
import { KrylovSolver, solveLine } from './linear-solver';
import { Store } from './store';

/** What a step may lose, as a share of the water that it moves. */
const BALANCE_TOLERANCE: f64 = 3e-8;
/** What a cell's equation may be off by, as a share of the step's greatest change in moisture. */
const CELL_TOLERANCE: f64 = 1e-4;

function facesAcross(axis: i32, cells: Integers, size: Doubles, ks: Doubles, horizontalRatio: Doubles): Faces {
  const count = cells[0] * cells[1] * cells[2];
  const stride = axis == 0 ? 1 : axis == 1 ? cells[0] : cells[0] * cells[1];
  const faces = new Faces(count, stride, size[axis], axis == 2);
  for (let i = 0, j = stride; j < count; i++, j++) {
    if ((j / stride) % cells[axis] == 0) continue;
    const first = axis == 2 ? ks[i] : ks[i] * horizontalRatio[i];
    const second = axis == 2 ? ks[j] : ks[j] * horizontalRatio[j];
    faces.conductance[i] = 2 / (1 / first + 1 / second) / size[axis];
  }
  return faces;
}


@final
export class Newton {
  readonly count: i32;
  readonly unknowns: Doubles;
  readonly state: SoilState;
  readonly moisture: Store;
  /** Injection into each cell, as a rate of change of its moisture. */
  readonly sources: Doubles;
  /** Of the totals, at the latest unknowns. */
  readonly rates: Doubles = Doubles.zeros(TOTALS);
  /** The cell whose equation was furthest off. */
  worstCell: i32 = 0;
  iterations: f64 = 0;
  private krylov: KrylovSolver | null = null;

  /** Only of the axes with more than one cell; then faces that conduct nothing. */
  private readonly faces: StaticArray<Faces> = new StaticArray<Faces>(3);
  private axes: i32 = 0;
  private readonly flux: Doubles;
  private readonly residual: Doubles;
  private readonly diagonal: Doubles;
  private readonly patience: i32;
  /** From `assemble`: how many times its tolerance the worst cell, and the balance, is off. */
  private cellError: f64 = 0;
  private balanceError: f64 = 0;
  /** The residuals' sum, positive where the soil holds too much, and the greatest of them. */
  private imbalance: f64 = 0;
  private largest: f64 = 0;
  /** All is saturated and no boundary answers to head, so nothing fixes the level of the heads. */
  private floating: bool = false;

  constructor(
    cells: Integers,
    size: Doubles,
    readonly soil: Soil,
    ks: Doubles,
    horizontalRatio: Doubles,
    readonly boundary: Boundary,
  ) {
    const count = cells[0] * cells[1] * cells[2];
    const margin = cells[0] * cells[1] + 2;
    this.count = count;
    this.patience = 40 + 2 * min(cells[0] + cells[1] + cells[2], 2000);
    this.unknowns = Doubles.zeros(count + 1);
    this.state = new SoilState(count + margin);
    this.moisture = new Store(count);
    this.sources = Doubles.zeros(count + 1);
    this.flux = Doubles.zeros(count + margin + 1).from(margin);
    this.residual = Doubles.zeros(count + 1);
    this.diagonal = Doubles.zeros(count + 1);
    for (let axis = 0; axis < 3; axis++) {
      if (cells[axis] > 1) this.faces[this.axes++] = facesAcross(axis, cells, size, ks, horizontalRatio);
    }
    for (let i = this.axes; i < 3; i++) this.faces[i] = new Faces(count, margin - 2, 1, false);
    if (this.axes > 1) this.krylov = new KrylovSolver(this.faces[0], this.faces[1], this.faces[2], count, margin);
  }

  private assemble(time: f64): void {
    const count = this.count;
    const state = this.state;
    const residual = this.residual,
      diagonal = this.diagonal,
      unknowns = this.unknowns,
      theta = state.theta,
      base = this.moisture.base;
    const perTime = f64x2.splat(1 / time);
    this.soil.evaluate(unknowns, 0, count, state);
    base[count] = theta[count];
    let moved = f64x2.splat(0),
      most = moved,
      injected = moved;
    for (let i = 0; i < count; i += 2) {
      const gain = times(minus(theta.pair(i), base.pair(i)), perTime);
      moved = plus(moved, f64x2.abs(gain));
      most = f64x2.pmax(most, f64x2.abs(gain));
      injected = plus(injected, this.sources.pair(i));
      residual.setPair(i, minus(gain, this.sources.pair(i)));
      diagonal.setPair(i, times(state.thetaSlope.pair(i), perTime));
    }
    const rates = this.rates.fill(0, TOTALS);
    rates[INJECTED] = sumOfLanes(injected);
    this.boundary.addOutflow(state, unknowns, time, residual, diagonal, rates);
    // The inner fluxes cancel, and leaving them out spares the sum their round-off.
    residual[count] = 0;
    diagonal[count] = 0;
    let residuals = f64x2.splat(0),
      slopes = residuals;
    for (let i = 0; i < count; i += 2) {
      residuals = plus(residuals, residual.pair(i));
      slopes = plus(slopes, diagonal.pair(i));
    }
    const imbalance = sumOfLanes(residuals);
    let exchanged = sumOfLanes(moved);
    this.imbalance = imbalance;
    this.floating = sumOfLanes(slopes) == 0 && minimum(unknowns, count) >= 0;
    for (let i = 0; i <= INJECTED; i++) exchanged += abs(rates[i]);
    const roundOff = f64.EPSILON * (sqrt<f64>(count) / time + 8 * this.boundary.stiffness);
    this.balanceError = abs(imbalance) / (BALANCE_TOLERANCE * exchanged + roundOff);

    for (let axis = 0; axis < this.axes; axis++) {
      this.faces[axis].computeFlux(state, count, this.flux);
      this.faces[axis].addOutflow(this.flux, count, residual, diagonal);
    }
    residual[count] = 0;
    diagonal[count] = 0;
    this.judgeCells(CELL_TOLERANCE * max(low(most), high(most)) + (4 * f64.EPSILON) / time, time);
    if (this.floating) diagonal[count - 1] *= 2;
  }

  /** Finds the cell that is furthest off, and keeps every pivot from vanishing, even where nothing conducts. */
  private judgeCells(tolerance: f64, time: f64): void {
    const residual = this.residual,
      diagonal = this.diagonal,
      unknowns = this.unknowns;
    const least = f64x2.splat(tolerance),
      share = f64x2.splat(1e-9),
      small = f64x2.splat(1e-3),
      infinite = f64x2.splat(Infinity),
      growth = f64x2.splat(1 + 1e-13),
      pivot = f64x2.splat(1e-100 / time);
    let worst = f64x2.splat(0),
      largest = worst,
      pairs = i64x2.splat(0);
    for (let i = 0, count = this.count; i < count; i += 2) {
      const size = f64x2.abs(residual.pair(i)),
        slope = diagonal.pair(i);
      // Where flow outweighs storage, what counts is how far the unknown would still move.
      const allowed = timesPlus(times(share, slope), plus(f64x2.abs(unknowns.pair(i)), small), least);
      // In this order, NaN becomes Infinity.
      const error = f64x2.pmin(infinite, f64x2.div(size, allowed));
      pairs = v128.bitselect(i64x2.splat(i), pairs, f64x2.gt(error, worst));
      worst = f64x2.pmax(worst, error);
      largest = f64x2.pmax(largest, size);
      diagonal.setPair(i, timesPlus(slope, growth, pivot));
    }
    this.worstCell = <i32>(high(worst) > low(worst) ? i64x2.extract_lane(pairs, 1) + 1 : i64x2.extract_lane(pairs, 0));
    this.cellError = max(low(worst), high(worst));
    this.largest = max(low(largest), high(largest));
  }

  /** Where a large Newton step should really lead, given how strongly the curves bend. */
  private restrain(cell: i32, proposed: f64, time: f64): f64 {
    const soil = this.soil;
    const u = this.unknowns[cell];
    const power = soil.power(cell);
    const filled = this.state.theta[cell] + time * this.diagonal[cell] * (proposed - u);
    // A cell that leaves saturation gives up no more water than the linear equations take.
    if (u >= 0) return max(max(proposed, -0.1), -max(Math.pow(soil.suctionAt(cell, filled), power), 1e-12));
    if (soil.n.given && u > -1) return min(max(proposed, u - 0.2), power < 1 ? 0 : 0.1);
    // In dry soil follow the head, but let in no more water than the linear equations do.
    let suction = -this.state.head[cell] * soil.alpha[cell];
    const linear = suction * (1 + (proposed - u) / (power * u));
    if (proposed < u) suction = min(linear, min(4 * suction + 1, DRIEST));
    else suction = max(max(linear, min(soil.suctionAt(cell, filled), suction)), soil.n.given ? 0.8 : 0);
    return -Math.pow(suction, power);
  }

  /** Applies the correction to floating heads, and shifts them so that air enters where the head is least, or not at all. */
  private settle(): void {
    const unknowns = this.unknowns,
      alpha = this.soil.alpha;
    let lowest = 0;
    for (let i = 0; i < this.count; i++) {
      unknowns[i] = (unknowns[i] - this.residual[i]) / alpha[i];
      if (unknowns[i] < unknowns[lowest]) lowest = i;
    }
    const draining = this.imbalance > 0 && this.balanceError > 1;
    let shift = draining ? unknowns[lowest] : min(unknowns[lowest], 0);
    // With too much water the heads rise, until a boundary lets some out.
    if (!draining && this.balanceError > 1) shift -= abs(unknowns[lowest]) + 1 / alpha[lowest];
    for (let i = 0; i < this.count; i++) unknowns[i] = (unknowns[i] - shift) * alpha[i];
    if (draining) unknowns[lowest] = -1e-3;
  }

  /** Applies the solved correction. True if a cell crossed saturation. */
  private update(time: f64): bool {
    const unknowns = this.unknowns,
      correction = this.residual;
    let crossed = false;
    for (let i = 0, count = this.count; i < count; i++) {
      const u = unknowns[i];
      let next = u - correction[i];
      if (u < 0 ? abs(correction[i]) > -0.02 * u : next < 0) {
        next = this.restrain(i, next, time);
        if (u < 0 != next < 0) crossed = true;
      }
      unknowns[i] = next;
    }
    return crossed;
  }

  /** Solves for the end of an implicit step from the stores' bases. Returns the iterations that gained little, or −1. */
  solve(time: f64, maxIdle: i32): i32 {
    const krylov = this.krylov;
    let least: f64 = Infinity;
    let crossed = false;
    for (let idle = 0, pass = 0; pass < this.patience + maxIdle; pass++, this.iterations++) {
      this.assemble(time);
      const error = max(this.cellError, this.balanceError);
      if (error <= 1) return idle;
      // The edge of a saturated zone may have to cross many cells in a step, however short. It moves one an iteration.
      if (!crossed && !(this.largest < 0.6 * least)) idle++;
      if (idle > maxIdle || !isFinite(error)) break;
      least = crossed ? this.largest : min(least, this.largest);
      if (krylov) krylov.solve(this.diagonal, this.residual, max(1e-4, min(0.1 / error, 0.01)));
      else solveLine(this.faces[0], this.diagonal, this.residual, this.count);
      if (this.floating) this.settle();
      else crossed = this.update(time);
    }
    return -1;
  }
}
