// Van Genuchten–Mualem and Gardner curves, as functions of an unknown u in which Newton's method does well.
//
// Saturated soil has u = αh ≥ 0. Unsaturated soil has u = −|αh|^p, where p is n − 1 if n < 2, and otherwise 1.
// For n < 2 conductivity has an infinite slope in h at saturation, but a finite one in u.
import { expAll, logPair } from '../math/exponential';
import { minus, plus, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';

/** Soil is never drier than |αh| = this, which keeps |αh|ⁿ finite. */
export const DRIEST: f64 = 1e12;

/** What the curves give for each cell. Slopes are with respect to the unknown. */
@final
export class SoilState {
  readonly head: Doubles;
  readonly headSlope: Doubles;
  /** Conductivity over saturated conductivity. */
  readonly relative: Doubles;
  readonly relativeSlope: Doubles;
  readonly theta: Doubles;
  readonly thetaSlope: Doubles;

  constructor(count: i32) {
    this.head = Doubles.zeros(count);
    this.headSlope = Doubles.zeros(count);
    this.relative = Doubles.zeros(count);
    this.relativeSlope = Doubles.zeros(count);
    this.theta = Doubles.zeros(count);
    this.thetaSlope = Doubles.zeros(count);
  }
}

/** Parameters for each cell. Loops over pairs also read the element after the last. */
@final
export class Soil {
  constructor(
    readonly thetaR: Doubles,
    readonly thetaS: Doubles,
    readonly alpha: Doubles,
    /** Null for Gardner's soil, in which saturation and relative conductivity are both exp(αh). */
    readonly n: Doubles,
    /** Mualem's exponent of saturation. Null for ½. */
    readonly connectivity: Doubles,
  ) {}

  /** The p in u = −|αh|^p. */
  power(cell: i32): f64 {
    return this.n.given ? min(this.n[cell] - 1, 1) : 1;
  }

  unknownAtHead(cell: i32, head: f64): f64 {
    const scaled = this.alpha[cell] * head;
    const power = this.power(cell);
    return scaled >= 0 || power == 1 ? max(scaled, -DRIEST) : -Math.pow(min(-scaled, DRIEST), power);
  }

  /** |αh| at a moisture: 0 from saturation up, and Infinity from the residual moisture down. */
  suctionAt(cell: i32, theta: f64): f64 {
    const saturation = (theta - this.thetaR[cell]) / (this.thetaS[cell] - this.thetaR[cell]);
    if (saturation >= 1) return 0;
    if (saturation <= 0) return Infinity;
    if (!this.n.given) return -Math.log(saturation);
    const n = this.n[cell];
    return Math.pow(Math.pow(saturation, n / (1 - n)) - 1, 1 / n);
  }

  /** The curves of the first `count` cells, each at its own head. */
  atHeads(head: Doubles, count: i32): SoilState {
    const state = new SoilState(count);
    const unknowns = Doubles.zeros(count + 1);
    for (let i = 0; i < count; i++) unknowns[i] = this.unknownAtHead(i, head[i]);
    this.evaluate(unknowns, 0, count, state);
    return state;
  }

  /** Element i of the state is for the soil of cell `first` + i at unknowns[i]. */
  evaluate(unknowns: Doubles, first: i32, count: i32, state: SoilState): void {
    const zero = f64x2.splat(0);
    const half = f64x2.splat(0.5);
    const one = f64x2.splat(1);
    const two = f64x2.splat(2);
    const head = state.head,
      headSlope = state.headSlope,
      relatives = state.relative,
      relativeSlopes = state.relativeSlope,
      theta = state.theta,
      thetaSlope = state.thetaSlope;
    const gardner = !this.n.given;

    // Short loops, which pass their results on in the state's arrays, let the processor overlap many cells.
    if (!gardner) {
      const ns = this.n.from(first);
      for (let i = 0; i < count; i += 2) {
        const excess = minus(ns.pair(i), one);
        const w = f64x2.pmax(f64x2.neg(unknowns.pair(i)), f64x2.splat(1e-30));
        const exponent = times(logPair(w), f64x2.pmax(excess, f64x2.div(one, excess)));
        head.setPair(i, f64x2.pmax(exponent, f64x2.splat(-200)));
        headSlope.setPair(i, w);
      }
      expAll(head, head, (count + 1) & ~1);
      for (let i = 0; i < count; i += 2) {
        const minusM = minus(f64x2.div(one, ns.pair(i)), one);
        theta.setPair(i, times(minusM, logPair(timesPlus(head.pair(i), headSlope.pair(i), one))));
      }
    } else {
      for (let i = 0; i < count; i += 2) theta.setPair(i, f64x2.pmin(unknowns.pair(i), zero));
    }
    if (this.connectivity.given) {
      for (let i = 0; i < count; i += 2) relatives.setPair(i, times(theta.pair(i), this.connectivity.pair(first + i)));
      expAll(relatives, relatives, (count + 1) & ~1);
    }
    expAll(theta, theta, (count + 1) & ~1);

    for (let i = 0; i < count; i += 2) {
      const cell = first + i;
      const u = unknowns.pair(i);
      const saturated = f64x2.ge(u, zero);
      const saturation = theta.pair(i);
      let scaledHead = u,
        scaledSlope = one,
        saturationSlope = saturation,
        relative = saturation,
        relativeSlope = saturation;
      if (!gardner) {
        const n = this.n.pair(cell);
        const excess = minus(n, one);
        const w = headSlope.pair(i);
        const steep = f64x2.lt(n, two);
        // x is |αh|, v is xⁿ⁻¹ and t is xⁿ.
        const x = v128.bitselect(head.pair(i), w, steep);
        const v = v128.bitselect(w, head.pair(i), steep);
        const t = times(x, v);
        const y = f64x2.div(one, plus(t, one));
        const logSlope = f64x2.div(one, times(w, f64x2.pmin(excess, one)));
        const drained = times(v, saturation);
        let bracket = minus(one, drained);
        const dry = f64x2.lt(y, f64x2.splat(1e-4));
        if (v128.any_true(dry)) {
          // The bracket is 1 − (1 − y)ᵐ, which cancels in dry soil. Its series does not.
          const m = f64x2.div(excess, n);
          const third = timesPlus(times(minus(two, m), y), f64x2.splat(1.0 / 3), one);
          const series = timesPlus(times(times(minus(one, m), y), half), third, one);
          bracket = v128.bitselect(times(times(m, y), series), bracket, dry);
        }
        const own = this.connectivity.given;
        const partial = times(own ? relatives.pair(i) : f64x2.sqrt(saturation), bracket);
        const common = times(times(excess, y), logSlope);
        relative = times(partial, bracket);
        const tortuous = times(times(own ? this.connectivity.pair(cell) : half, bracket), t);
        relativeSlope = times(times(common, timesPlus(two, drained, tortuous)), partial);
        saturationSlope = times(times(common, t), saturation);
        scaledHead = v128.bitselect(u, f64x2.neg(x), saturated);
        scaledSlope = v128.bitselect(one, times(x, logSlope), saturated);
      }
      const length = f64x2.div(one, this.alpha.pair(cell));
      const thetaS = this.thetaS.pair(cell);
      const thetaR = this.thetaR.pair(cell);
      const span = minus(thetaS, thetaR);
      head.setPair(i, times(scaledHead, length));
      headSlope.setPair(i, times(scaledSlope, length));
      relatives.setPair(i, v128.bitselect(one, f64x2.pmin(relative, one), saturated));
      relativeSlopes.setPair(i, v128.andnot(relativeSlope, saturated));
      theta.setPair(i, v128.bitselect(thetaS, f64x2.pmin(timesPlus(span, saturation, thetaR), thetaS), saturated));
      thetaSlope.setPair(i, v128.andnot(times(span, saturationSlope), saturated));
    }
  }
}
