// The curves of soils, as functions of an unknown u in which Newton's method does well.
//
// With x = −αh, and air entering at x = e, saturated soil has u = e − x ≥ 0, and unsaturated soil has u = eᵖ − xᵖ.
// p is n − 1 in van Genuchten's soil with n < 2, whose conductivity has an infinite slope in h at saturation but a
// finite one in u. In all other soils p is 1.
import { expPair } from '../math/exponential';
import { low } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { SoilState } from './state';
import { SoilParameters, vanGenuchten } from './van-genuchten';

/** Soil is never drier than |αh| = this, which keeps |αh|ⁿ finite. */
export const DRIEST: f64 = 1e12;

export const enum SoilModel {
  VanGenuchten,
  Gardner,
  BrooksCorey,
  Haverkamp,
}

/** So many cells go through all the curves' loops together, and stay in the fastest cache meanwhile. */
const CHUNK = 128;

/** The curves of each cell, of whichever model. */
@final
export class Soil extends SoilParameters {
  /** Null if all is van Genuchten's soil. */
  models: Doubles = changetype<Doubles>(0);
  /** The suction at which air enters. Null for 0. */
  airEntry: Doubles = changetype<Doubles>(0);
  /** Haverkamp's relative conductivity is 1 / (1 + |conductivityAlpha · h|^gamma). */
  conductivityAlpha: Doubles = changetype<Doubles>(0);
  gamma: Doubles = changetype<Doubles>(0);
  /** With an air entry: eᵖ, and the curves there as they would be without one. */
  private entryOffset: Doubles = changetype<Doubles>(0);
  private atEntry: SoilState | null = null;
  private readonly shifted: Doubles = Doubles.zeros(CHUNK);

  constructor(thetaR: Doubles, thetaS: Doubles, alpha: Doubles, n: Doubles, connectivity: Doubles) {
    super(thetaR, thetaS, alpha, n, connectivity);
  }

  setAirEntry(airEntry: Doubles, count: i32): void {
    const offsets = Doubles.zeros(count + 1),
      unknowns = Doubles.zeros(count + 1);
    const state = new SoilState(count + 1);
    for (let i = 0; i < count; i++) {
      offsets[i] = Math.pow(airEntry[i] * this.alpha[i], this.power(i));
      unknowns[i] = -offsets[i];
    }
    vanGenuchten(this, unknowns, state, 0, count, 0);
    this.airEntry = airEntry;
    this.entryOffset = offsets;
    this.atEntry = state;
  }

  modelOf(cell: i32): i32 {
    return this.models.given ? <i32>this.models[cell] : SoilModel.VanGenuchten;
  }

  /** Whether the curves bend so sharply near saturation that Newton's steps must be kept short there. */
  hasShoulder(cell: i32): bool {
    const model = this.modelOf(cell);
    return model != SoilModel.Gardner && model != SoilModel.BrooksCorey;
  }

  /** The e at which air enters. */
  entryOf(cell: i32): f64 {
    return this.airEntry.given ? this.airEntry[cell] * this.alpha[cell] : 0;
  }

  /** The p in u = eᵖ − xᵖ. */
  power(cell: i32): f64 {
    return this.modelOf(cell) == SoilModel.VanGenuchten ? min(this.n[cell] - 1, 1) : 1;
  }

  unknownAtSuction(cell: i32, suction: f64): f64 {
    const entry = this.entryOf(cell);
    const power = this.power(cell);
    const x = min(suction, DRIEST);
    if (x <= entry || power == 1) return entry - x;
    return (entry > 0 ? this.entryOffset[cell] : 0) - Math.pow(x, power);
  }

  unknownAtHead(cell: i32, head: f64): f64 {
    return this.unknownAtSuction(cell, -this.alpha[cell] * head);
  }

  private saturationOf(cell: i32, theta: f64): f64 {
    return (theta - this.thetaR[cell]) / (this.thetaS[cell] - this.thetaR[cell]);
  }

  /** |αh| at a moisture: 0 from saturation up, and Infinity from the residual moisture down. */
  suctionAt(cell: i32, theta: f64): f64 {
    let saturation = this.saturationOf(cell, theta);
    if (saturation >= 1) return 0;
    if (saturation <= 0) return Infinity;
    const model = this.modelOf(cell);
    if (model == SoilModel.Gardner) return -Math.log(saturation);
    const n = this.n[cell];
    if (model == SoilModel.BrooksCorey) return Math.pow(saturation, -1 / n);
    if (model != SoilModel.VanGenuchten) return Math.pow(1 / saturation - 1, 1 / n);
    const atEntry = this.atEntry;
    if (atEntry) saturation *= this.saturationOf(cell, atEntry.theta[cell]);
    return Math.pow(Math.pow(saturation, n / (1 - n)) - 1, 1 / n);
  }

  /** The curves of the first `count` cells, each at its own head. */
  atHeads(head: Doubles, count: i32): SoilState {
    const state = new SoilState(count + 1);
    const unknowns = Doubles.zeros(count + 1);
    for (let i = 0; i < count; i++) unknowns[i] = this.unknownAtHead(i, head[i]);
    this.evaluate(unknowns, state, 0, count, 0);
    return state;
  }

  /** Fills elements `start` to `end` of the state. Element i is for the soil of cell `first` + i at unknowns[i]. */
  evaluate(unknowns: Doubles, state: SoilState, start: i32, end: i32, first: i32): void {
    for (; start < end; start += CHUNK) {
      const stop = min(start + CHUNK, end);
      if (!this.models.given && !this.airEntry.given) {
        vanGenuchten(this, unknowns, state, start, stop, first);
        continue;
      }
      const shifted = this.shifted.from(-start);
      let needed = false;
      for (let i = start; i < stop; i++) {
        shifted[i] = unknowns[i];
        if (this.modelOf(first + i) != SoilModel.VanGenuchten) continue;
        needed = true;
        if (this.entryOf(first + i) > 0) shifted[i] = min(unknowns[i], 0) - this.entryOffset[first + i];
      }
      if (needed) vanGenuchten(this, shifted, state, start, stop, first);
      for (let i = start; i < stop; i++) this.complete(first + i, unknowns[i], state, i);
    }
  }

  /** Van Genuchten's curves, scaled so that they reach saturation at the air entry (Vogel et al. 2001). */
  private rescale(cell: i32, state: SoilState, i: i32): void {
    const atEntry = this.atEntry!;
    const stretch = 1 / this.saturationOf(cell, atEntry.theta[cell]),
      gain = 1 / atEntry.relative[cell];
    state.theta[i] = min(this.thetaR[cell] + stretch * (state.theta[i] - this.thetaR[cell]), this.thetaS[cell]);
    state.thetaSlope[i] *= stretch;
    state.relative[i] = min(gain * state.relative[i], 1);
    state.relativeSlope[i] *= gain;
    state.potential[i] *= gain;
    state.potentialSlope[i] *= gain;
  }

  /** The curves whose unknown is linear in the head. */
  private closedForm(cell: i32, x: f64, state: SoilState, i: i32): void {
    const model = this.modelOf(cell);
    const n = this.n[cell],
      length = 1 / this.alpha[cell];
    let saturation: f64, saturationSlope: f64, relative: f64, relativeSlope: f64, potential: f64, potentialSlope: f64;
    if (model == SoilModel.Gardner) {
      saturation = low(expPair(f64x2.splat(-x)));
      saturationSlope = relative = relativeSlope = potential = potentialSlope = saturation;
    } else if (model == SoilModel.BrooksCorey) {
      const decay = n * (this.connectivityOf(cell) + 2) + 2;
      saturation = Math.pow(x, -n);
      saturationSlope = (n * saturation) / x;
      relative = potentialSlope = Math.pow(x, -decay);
      relativeSlope = (decay * relative) / x;
      potential = (relative * x) / max(decay - 1, 0.1);
      potentialSlope *= (decay - 1) / max(decay - 1, 0.1);
    } else {
      const gamma = this.gamma[cell],
        ratio = this.conductivityAlpha[cell] * length;
      x = max(x, 1e-30);
      const t = Math.pow(x, n),
        s = Math.pow(ratio * x, gamma);
      saturation = 1 / (1 + t);
      saturationSlope = (n * t * saturation * saturation) / x;
      relative = 1 / (1 + s);
      relativeSlope = (gamma * s * relative * relative) / x;
      // As in van Genuchten's soil, one term is exact in dry soil and the other nearly so at saturation.
      const tail = 1 / (gamma - 1),
        whole = (1 + 1.65 / (gamma * gamma - 1)) / ratio;
      potential = relative * (tail * x + whole * relative);
      potentialSlope = relativeSlope * (tail * x + 2 * whole * relative) - tail * relative;
    }
    const span = this.thetaS[cell] - this.thetaR[cell];
    state.head[i] = -x * length;
    state.headSlope[i] = length;
    state.theta[i] = min(span * saturation + this.thetaR[cell], this.thetaS[cell]);
    state.thetaSlope[i] = span * saturationSlope;
    state.relative[i] = min(relative, 1);
    state.relativeSlope[i] = relativeSlope;
    state.potential[i] = potential * length;
    state.potentialSlope[i] = potentialSlope * length;
  }

  /** Does for one cell what the vector code cannot. */
  private complete(cell: i32, u: f64, state: SoilState, i: i32): void {
    const entry = this.entryOf(cell);
    if (this.modelOf(cell) != SoilModel.VanGenuchten) this.closedForm(cell, entry - min(u, 0), state, i);
    else if (entry > 0) this.rescale(cell, state, i);
    else return;
    if (!(u >= 0)) return;
    const length = 1 / this.alpha[cell];
    state.head[i] = (u - entry) * length;
    state.headSlope[i] = state.potentialSlope[i] = length;
    state.theta[i] = this.thetaS[cell];
    state.thetaSlope[i] = state.relativeSlope[i] = 0;
    state.relative[i] = 1;
    state.potential[i] += u * length;
  }
}
