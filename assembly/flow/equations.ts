// The equations of one implicit step of Richards' equation in mixed form, and how far they are from being met.
//
// A cell's residual is water that the fluxes have brought and its curve does not yet show. Up to a small share of the
// cell's room, it is carried into the next step, where the curve catches up. No water is then lost however early
// Newton's method stops, and the errors of successive steps do not add up.
import { high, low, minus, plus, sumOfLanes, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { SoilState } from '../soil/state';
import { Boundary, Total } from './boundary';
import { CellSet } from './cell-set';
import { Faces } from './faces';
import { Mesh } from './mesh';
import { Roots } from './roots';
import { Store } from './store';

/** What a step may lose, as a share of the water that it moves. */
const BALANCE_TOLERANCE: f64 = 3e-8;
/** What a cell's equation may be off by, as a share of the step's greatest change in moisture. */
const CELL_TOLERANCE: f64 = 1e-4;
/** What a cell may carry: a share of that greatest change, and of its distance from residual and saturated moisture. */
const CARRY_TOLERANCE: f64 = 0.03;
const CARRY_ROOM: f64 = 0.05;
/** A cell that is off by this share of its tolerance is solved for, so that it does not call for a pass of its own later. */
const NEARLY_OFF: f64 = 0.3;
/** So many cells go through all the loops of an assembly together, while they are in the cache. */
const CHUNK = 512;


@final
export class Equations {
  readonly count: i32;
  readonly unknowns: Doubles;
  readonly state: SoilState;
  readonly moisture: Store;
  /** Injection into each cell, and its sum, in the mesh's measure. */
  readonly sources: Doubles;
  injected: f64 = 0;
  roots: Roots | null = null;
  /** Only of the axes with more than one cell; then faces that conduct nothing. */
  readonly faces: StaticArray<Faces> = new StaticArray<Faces>(3);
  axes: i32 = 0;

  // The rest comes from `assemble`.
  readonly residual: Doubles;
  readonly diagonal: Doubles;
  /** Moisture at the step's end, with what is carried. */
  readonly nextMoisture: Doubles;
  /** Of the totals. */
  readonly rates: Doubles = Doubles.zeros(Total.Count);
  /** The cell whose equation was furthest off, and how many times its tolerance it, and the balance, is off. */
  worstCell: i32 = 0;
  cellError: f64 = 0;
  balanceError: f64 = 0;
  /** The sum of the residuals that are not carried, positive where the soil holds too much, and the greatest residual. */
  imbalance: f64 = 0;
  largest: f64 = 0;
  /** All is saturated and no boundary answers to head, so nothing fixes the level of the heads. */
  floating: bool = false;
  /** The sum and the greatest of the rates of change of moisture. */
  private moved: f64 = 0;
  private fastest: f64 = 0;

  constructor(
    readonly mesh: Mesh,
    readonly boundary: Boundary,
  ) {
    const count = mesh.count;
    this.count = count;
    this.unknowns = Doubles.zeros(count + 1);
    this.state = new SoilState(count + mesh.layer + 2);
    this.moisture = new Store(count);
    this.sources = Doubles.zeros(count + 1);
    this.residual = Doubles.zeros(count + 1);
    this.diagonal = Doubles.zeros(count + 1);
    this.nextMoisture = Doubles.zeros(count + 1);
    for (let axis = 0; axis < 3; axis++) {
      if (mesh.cells[axis] > 1) this.faces[this.axes++] = Faces.across(mesh, axis);
    }
    for (let i = this.axes; i < 3; i++) this.faces[i] = new Faces(count, max(mesh.layer, 2), false);
  }

  /** What a cell's residual may be while it is carried. */
  get carryTolerance(): f64 {
    return CARRY_TOLERANCE * this.fastest;
  }

  /** Roots tie all the cells of a column together, so that no part of the grid can be assembled alone. */
  get transpiring(): bool {
    const roots = this.roots;
    return roots != null && roots.demand > 0;
  }

  private addStorage(start: i32, end: i32, time: f64): void {
    const theta = this.state.theta,
      thetaSlope = this.state.thetaSlope,
      base = this.moisture.base,
      volume = this.mesh.volume,
      sources = this.sources,
      residual = this.residual,
      diagonal = this.diagonal;
    const perTime = f64x2.splat(1 / time);
    let moved = f64x2.splat(0),
      fastest = moved,
      slopes = moved;
    for (let i = start; i < end; i += 2) {
      const scale = times(volume.pair(i), perTime);
      const gain = times(minus(theta.pair(i), base.pair(i)), scale);
      const slope = times(thetaSlope.pair(i), scale);
      moved = plus(moved, f64x2.abs(gain));
      fastest = f64x2.pmax(fastest, f64x2.abs(gain));
      slopes = plus(slopes, slope);
      residual.setPair(i, minus(gain, sources.pair(i)));
      diagonal.setPair(i, slope);
    }
    this.moved += sumOfLanes(moved);
    this.fastest = max(this.fastest, max(low(fastest), high(fastest)));
    if (sumOfLanes(slopes) != 0) this.floating = false;
  }

  /** Goes through the set once. It renews curves and fluxes with `fluxes`, and the cells' equations with a `time` above 0. */
  sweep(set: CellSet, fluxes: bool, time: f64): void {
    const state = this.state,
      soil = this.mesh.soil;
    // The curves run a layer ahead of the fluxes, which need the cells above.
    for (let run = 0, ahead = 0, evaluated = 0; run < set.length; run += 2) {
      for (let start = set.bounds[run], last = set.bounds[run + 1]; start < last; start += CHUNK) {
        const end = min(start + CHUNK, last);
        const needed = (end + this.mesh.layer + 1) & ~1;
        while (fluxes && ahead < set.length && max(evaluated, set.bounds[ahead]) < needed) {
          const from = max(evaluated, set.bounds[ahead]);
          evaluated = min(needed, set.bounds[ahead + 1]);
          soil.evaluate(this.unknowns, state, from, evaluated, 0);
          if (evaluated == set.bounds[ahead + 1]) ahead += 2;
        }
        if (time > 0) this.addStorage(start, end, time);
        for (let axis = 0; axis < this.axes; axis++) {
          if (fluxes) this.faces[axis].computeFlux(state, soil.airEntry, start, end);
          if (time > 0) this.faces[axis].addOutflow(start, end, this.residual, this.diagonal);
        }
      }
    }
  }

  /**
   * Renews the equations of the set, and marks the cells that need more work. Without `fluxes`, those between cells
   * are taken as they stand.
   */
  assemble(set: CellSet, fluxes: bool, time: f64, carrying: bool, unconverged: CellSet): void {
    const state = this.state,
      residual = this.residual,
      diagonal = this.diagonal;
    const movedBefore = set.whole ? 0 : this.moved;
    this.moved = 0;
    if (set.whole) this.fastest = 0;
    this.floating = set.whole;
    this.sweep(set, fluxes, time);
    this.moved = max(this.moved, movedBefore);

    const rates = this.rates.fill(0, Total.Count);
    rates[Total.Injected] = this.injected;
    if (this.transpiring) rates[Total.Transpired] = this.roots!.addUptake(state, residual, diagonal);
    this.boundary.addOutflow(set, state, this.unknowns, time, residual, diagonal, rates);
    if (this.boundary.headDependent) this.floating = false;
    for (let i = 0; i < this.count && this.floating; i++) this.floating = this.unknowns[i] >= 0;
    residual[this.count] = diagonal[this.count] = 0;
    this.measureErrors(set, time, carrying, unconverged);
    this.nextMoisture[this.count] = 0;

    let exchanged = this.moved;
    for (let i = 0; i < Total.Runoff; i++) exchanged += abs(rates[i]);
    const roundOff = f64.EPSILON * (sqrt<f64>(this.count) / time + 8 * this.boundary.stiffness);
    this.balanceError = abs(this.imbalance) / (BALANCE_TOLERANCE * exchanged + roundOff);
    if (this.floating) diagonal[this.count - 1] *= 2;
  }

  /** Finds the cell that is furthest off, and keeps every pivot from vanishing, even where nothing conducts. */
  private measureErrors(set: CellSet, time: f64, carrying: bool, unconverged: CellSet): void {
    const residual = this.residual,
      diagonal = this.diagonal,
      unknowns = this.unknowns,
      theta = this.state.theta,
      thetaR = this.mesh.soil.thetaR,
      thetaS = this.mesh.soil.thetaS,
      volume = this.mesh.volume,
      next = this.nextMoisture;
    const least = f64x2.splat(CELL_TOLERANCE * this.fastest + (4 * f64.EPSILON) / time),
      loose = f64x2.splat(this.carryTolerance),
      roomShare = f64x2.splat(carrying ? CARRY_ROOM / time : 0),
      duration = f64x2.splat(time),
      share = f64x2.splat(1e-9),
      small = f64x2.splat(1e-3),
      nearly = f64x2.splat(NEARLY_OFF),
      tiny = f64x2.splat(1e-300),
      infinite = f64x2.splat(Infinity),
      growth = f64x2.splat(1 + 1e-13),
      pivot = f64x2.splat(1e-100 / time);
    let worst = f64x2.splat(0),
      largest = worst,
      imbalance = worst,
      pairs = i64x2.splat(0);
    for (let run = 0; run < set.length; run += 2) {
      for (let i = set.bounds[run], end = set.bounds[run + 1]; i < end; i += 2) {
        const off = residual.pair(i),
          size = f64x2.abs(off),
          slope = diagonal.pair(i),
          moisture = theta.pair(i);
        const room = times(
          times(roomShare, volume.pair(i)),
          f64x2.pmin(minus(moisture, thetaR.pair(i)), minus(thetaS.pair(i), moisture)),
        );
        const carried = f64x2.pmax(f64x2.pmin(off, room), f64x2.neg(room));
        imbalance = plus(imbalance, minus(off, carried));
        next.setPair(i, minus(moisture, f64x2.div(times(carried, duration), plus(volume.pair(i), tiny))));
        // Where flow outweighs storage, what counts is how far the unknown would still move.
        const strict = timesPlus(times(share, slope), plus(f64x2.abs(unknowns.pair(i)), small), least);
        // In this order, NaN becomes Infinity.
        const error = f64x2.pmin(infinite, f64x2.div(size, plus(strict, f64x2.pmin(loose, room))));
        if (v128.any_true(v128.or(f64x2.gt(error, nearly), f64x2.gt(size, room)))) unconverged.mark(i);
        pairs = v128.bitselect(i64x2.splat(i), pairs, f64x2.gt(error, worst));
        worst = f64x2.pmax(worst, error);
        largest = f64x2.pmax(largest, size);
        diagonal.setPair(i, timesPlus(slope, growth, pivot));
      }
    }
    this.worstCell = <i32>(high(worst) > low(worst) ? i64x2.extract_lane(pairs, 1) + 1 : i64x2.extract_lane(pairs, 0));
    this.cellError = max(low(worst), high(worst));
    this.largest = max(low(largest), high(largest));
    this.imbalance = sumOfLanes(imbalance);
  }
}
