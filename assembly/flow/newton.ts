// Newton's method for one step. On a large grid, passes work only on the cells that are still off, and those near them.
import { minus, plus, times } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { DRIEST } from '../soil/curves';
import { CellSet } from './cell-set';
import { Equations } from './equations';
import { KrylovSolver, solveLine } from './linear-solver';

/** In a smaller grid, any part and its neighbors are nearly the whole. */
const LEAST_CELLS_FOR_PARTS = 1000;
/** A part that touches more than this share of the cells saves too little. */
const LARGEST_PART: f64 = 0.5;
/** A cell's guess is put off while it would change its residual by less than this share of the tolerance. */
const NEGLIGIBLE_MOVE: f64 = 0.3;


@final
export class Newton {
  iterations: f64 = 0;
  private krylov: KrylovSolver | null = null;
  private readonly maxIterations: i32;
  /** The cells that have been off in this step, those that a pass solves for, and those whose equations that changes. */
  private readonly unconverged: CellSet;
  private readonly solved: CellSet;
  private readonly touched: CellSet;
  /** The unknowns after the last step, and after the one before. */
  private latest: Doubles;
  private earlier: Doubles;
  /** How far each unknown has been held back from its guess, to spare the work of its curves and fluxes. */
  private readonly lag: Doubles;
  /** Whether the equations are still those of the last accepted step. */
  private current: bool = false;

  constructor(readonly equations: Equations) {
    const mesh = equations.mesh,
      faces = equations.faces;
    this.maxIterations = 40 + 2 * min(mesh.cells[0] + mesh.cells[1] + mesh.cells[2], 2000);
    this.unconverged = new CellSet(mesh.count, mesh.cells[0], mesh.layer);
    this.solved = new CellSet(mesh.count, mesh.cells[0], mesh.layer);
    this.touched = new CellSet(mesh.count, mesh.cells[0], mesh.layer);
    this.latest = equations.unknowns.clone(mesh.count + 1);
    this.earlier = equations.unknowns.clone(mesh.count + 1);
    this.lag = Doubles.zeros(mesh.count + 1);
    if (equations.axes > 1) this.krylov = new KrylovSolver(faces[0], faces[1], faces[2], mesh.count, mesh.layer + 2);
  }

  /**
   * Starts from where unsaturated cells were heading, after a step `ratio` times the last. A cell stays where it is if
   * moving would change its residual by less than `negligible`. Those that move are marked in `solved`.
   */
  private guess(ratio: f64, negligible: f64): void {
    const unknowns = this.equations.unknowns,
      diagonal = this.equations.diagonal,
      latest = this.latest,
      earlier = this.earlier,
      lag = this.lag,
      moved = this.solved;
    const ratios = f64x2.splat(ratio),
      least = f64x2.splat(negligible),
      farthest = f64x2.splat(-0.3),
      near = f64x2.splat(-0.01);
    moved.reset(false);
    for (let i = 0, count = this.equations.count; i < count; i += 2) {
      const u = latest.pair(i);
      const trend = times(ratios, minus(u, earlier.pair(i)));
      const guess = plus(u, v128.and(trend, f64x2.lt(f64x2.abs(trend), times(farthest, u))));
      const move = minus(guess, unknowns.pair(i));
      const size = f64x2.abs(move);
      const stays = v128.and(f64x2.lt(times(size, diagonal.pair(i)), least), f64x2.lt(size, times(near, u)));
      if (i64x2.all_true(stays)) lag.setPair(i, move);
      else {
        lag.setPair(i, f64x2.splat(0));
        unknowns.setPair(i, guess);
        moved.mark(i);
      }
    }
  }

  /** Takes the last solution as the end of a step. */
  accept(): void {
    const next = this.earlier;
    for (let i = 0; i < this.equations.count; i += 2)
      next.setPair(i, plus(this.equations.unknowns.pair(i), this.lag.pair(i)));
    this.earlier = this.latest;
    this.latest = next;
    this.current = true;
  }

  /** Where a large Newton step should really lead, given how strongly the curves bend. */
  private dampedStep(cell: i32, proposed: f64, time: f64): f64 {
    const equations = this.equations;
    const soil = equations.mesh.soil,
      state = equations.state;
    const u = equations.unknowns[cell];
    const filled = state.theta[cell] + (time * equations.diagonal[cell] * (proposed - u)) / equations.mesh.volume[cell];
    // A cell that leaves saturation gives up no more water than the linear equations take.
    if (u >= 0) return max(max(proposed, -0.1), min(soil.unknownAtSuction(cell, soil.suctionAt(cell, filled)), -1e-12));
    const shoulder = soil.hasShoulder(cell);
    let suction = -state.head[cell] * soil.alpha[cell];
    if (shoulder && suction < 1 + soil.entryOf(cell))
      return min(max(proposed, u - 0.2), soil.power(cell) < 1 ? 0 : 0.1);
    // In dry soil follow the head, but let in no more water than the linear equations do.
    const linear = suction - (proposed - u) * state.headSlope[cell] * soil.alpha[cell];
    if (proposed < u) suction = min(linear, min(4 * suction + 1, DRIEST));
    else
      suction = max(max(linear, min(soil.suctionAt(cell, filled), suction)), soil.entryOf(cell) + (shoulder ? 0.8 : 0));
    return soil.unknownAtSuction(cell, suction);
  }

  /** Applies the correction to floating heads, and shifts them so that air enters where the head is least, or not at all. */
  private levelFloatingHeads(): void {
    const equations = this.equations;
    const unknowns = equations.unknowns,
      alpha = equations.mesh.soil.alpha;
    let lowest = 0;
    for (let i = 0; i < equations.count; i++) {
      unknowns[i] = (unknowns[i] - equations.residual[i]) / alpha[i];
      if (unknowns[i] < unknowns[lowest]) lowest = i;
    }
    const draining = equations.imbalance > 0 && equations.balanceError > 1;
    let shift = draining ? unknowns[lowest] : min(unknowns[lowest], 0);
    // With too much water the heads rise, until a boundary lets some out.
    if (!draining && equations.balanceError > 1) shift -= abs(unknowns[lowest]) + 1 / alpha[lowest];
    for (let i = 0; i < equations.count; i++) unknowns[i] = (unknowns[i] - shift) * alpha[i];
    if (draining) unknowns[lowest] = -1e-3;
  }

  /** Applies this share of the solved correction. True if a cell crossed saturation. */
  private update(time: f64, share: f64): bool {
    const set = this.solved;
    const unknowns: Doubles = this.equations.unknowns,
      correction = this.equations.residual;
    let crossed = false;
    for (let run = 0; run < set.length; run += 2) {
      for (let i = set.bounds[run], end = set.bounds[run + 1]; i < end; i++) {
        const u = unknowns[i];
        let next = u - share * correction[i];
        if (u < 0 ? abs(next - u) > -0.02 * u : next < 0) {
          next = this.dampedStep(i, next, time);
          if (u < 0 != next < 0) crossed = true;
        }
        unknowns[i] = next;
        this.lag[i] = 0;
      }
    }
    return crossed;
  }

  /** Chooses the cells for the next pass: the unconverged ones and two rings of neighbors, unless that saves little. */
  private choose(partly: bool): void {
    const solved = this.solved,
      touched = this.touched;
    if (partly) {
      touched.surround(this.unconverged);
      solved.surround(touched);
      touched.surround(solved);
      touched.collect();
      solved.collect();
      if (touched.cells < LARGEST_PART * this.equations.count) return;
    }
    solved.reset(true);
    touched.reset(true);
  }

  /**
   * Solves for the end of an implicit step from the stores' bases. The step is `ratio` times the last, or 0 after a change.
   * With `exact`, no water is carried. Returns the number of iterations that gained little, or −1 on failure.
   */
  solve(time: f64, ratio: f64, maxStalls: i32, exact: bool): i32 {
    const equations = this.equations,
      krylov = this.krylov;
    const divisible = krylov != null && !exact && equations.count >= LEAST_CELLS_FOR_PARTS && !equations.transpiring;
    let least: f64 = Infinity;
    let crossed = false;
    const lazy = divisible && this.current && ratio > 0;
    this.current = false;
    this.guess(ratio, lazy ? NEGLIGIBLE_MOVE * equations.carryTolerance : 0);
    if (lazy) {
      this.touched.surround(this.solved);
      this.touched.collect();
      equations.sweep(this.touched, true, 0);
    }
    this.touched.reset(true);
    for (let stalls = 0, pass = 0; pass < this.maxIterations + maxStalls; pass++, this.iterations++) {
      if (this.touched.whole) this.unconverged.reset(false);
      equations.assemble(this.touched, pass > 0 || !lazy, time, !exact, this.unconverged);
      const error = max(equations.cellError, equations.balanceError);
      if (error <= 1) return stalls;
      // The edge of a saturated zone may have to cross many cells in a step, however short. It moves one an iteration.
      if (!crossed && !(equations.largest < 0.6 * least)) stalls++;
      if (stalls > maxStalls || !isFinite(error)) break;
      least = crossed ? equations.largest : min(least, equations.largest);
      this.choose(divisible && stalls < 3 && !equations.floating);
      if (krylov) {
        // Where water is carried, only the cells' own errors call for a close solution.
        const close = exact || equations.cellError <= 1 || stalls > 1;
        const reduction = close ? max(1e-4, min(0.1 / error, 0.01)) : max(0.02, min(0.3 / equations.cellError, 0.1));
        krylov.solve(this.solved, this.touched, equations.diagonal, equations.residual, reduction);
      } else solveLine(equations.faces[0], equations.diagonal, equations.residual, equations.count);
      // Full steps can jump to and fro for ever across a bend in a flux, and a half step now and then ends that.
      if (equations.floating) this.levelFloatingHeads();
      else crossed = this.update(time, (stalls > 3 || pass > 30) && pass % 3 == 0 ? 0.5 : 1);
    }
    return -1;
  }
}
