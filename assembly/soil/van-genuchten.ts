// Van Genuchten–Mualem curves without an air entry, for two cells at a time. With x = |αh|, t = xⁿ and
// y = 1 / (1 + t), saturation is S = yᵐ, and relative conductivity is K = Sˡ B², where B = 1 − (1 − y)ᵐ.
import { expAll, logPair } from '../math/exponential';
import { minus, plus, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { SoilState } from './state';

/** Parameters for each cell. Loops over pairs also read the element after the last. */
export class SoilParameters {
  /** Without these, the potential of van Genuchten's soil is left out. */
  potentialTerms: PotentialTerms | null = null;

  constructor(
    readonly thetaR: Doubles,
    readonly thetaS: Doubles,
    readonly alpha: Doubles,
    /** Also Brooks and Corey's λ, and Haverkamp's β. */
    readonly n: Doubles,
    /** The exponent of saturation in conductivity. Null for ½. */
    readonly connectivity: Doubles,
  ) {}

  connectivityOf(cell: i32): f64 {
    return this.connectivity.given ? this.connectivity[cell] : 0.5;
  }
}

/**
 * The matric flux potential has no closed form, so α times it is taken as tail · K x + Sˡ B y (even + wet · B²). The
 * first term is exact in dry soil, where K is a power of x, and the second at saturation. In between, it is within a
 * factor of two for n from 1.1 to 3.5. It only bounds the mean conductivity of coarse cells, and fine ones do not feel it.
 */
@final
export class PotentialTerms {
  readonly tail: Doubles;
  readonly even: Doubles;
  readonly wet: Doubles;

  constructor(soil: SoilParameters, count: i32) {
    this.tail = Doubles.zeros(count + 1);
    this.even = Doubles.zeros(count + 1);
    this.wet = Doubles.zeros(count + 1);
    for (let i = 0; i <= count; i++) {
      const n = soil.n[i],
        m = 1 - 1 / n;
      // Morel-Seytoux's fit to the whole integral.
      const whole = (m * (0.046 + m * (2.07 + 19.5 * m))) / (1 + m * (4.7 + 16 * m));
      this.tail[i] = 1 / max(2 * n + soil.connectivityOf(i) * (n - 1) - 1, 0.1);
      this.even[i] = (2 * whole) / (n * n * n);
      this.wet[i] = whole - this.even[i];
    }
  }
}

/** Fills elements `start` to `end` of the state. Element i is for the soil of cell `first` + i. */
export function vanGenuchten(
  soil: SoilParameters,
  unknowns: Doubles,
  state: SoilState,
  start: i32,
  end: i32,
  first: i32,
): void {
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
  const ns = soil.n.from(first);
  const own = soil.connectivity.given;
  const terms = soil.potentialTerms;
  const even = (end - start + 1) & ~1;

  // Short loops, which pass their results on in the state's arrays, let the processor overlap many cells.
  for (let i = start; i < end; i += 2) {
    const excess = minus(ns.pair(i), one);
    const w = f64x2.pmax(f64x2.neg(unknowns.pair(i)), f64x2.splat(1e-30));
    const exponent = times(logPair(w), f64x2.pmax(excess, f64x2.div(one, excess)));
    head.setPair(i, f64x2.pmax(exponent, f64x2.splat(-200)));
    headSlope.setPair(i, w);
  }
  expAll(head.from(start), head.from(start), even);
  for (let i = start; i < end; i += 2) {
    const minusM = minus(f64x2.div(one, ns.pair(i)), one);
    theta.setPair(i, times(minusM, logPair(timesPlus(head.pair(i), headSlope.pair(i), one))));
  }
  if (own) {
    for (let i = start; i < end; i += 2) relatives.setPair(i, times(theta.pair(i), soil.connectivity.pair(first + i)));
    expAll(relatives.from(start), relatives.from(start), even);
  }
  expAll(theta.from(start), theta.from(start), even);

  for (let i = start; i < end; i += 2) {
    const cell = first + i;
    const u = unknowns.pair(i);
    const saturated = f64x2.ge(u, zero);
    const saturation = theta.pair(i);
    const n = ns.pair(i);
    const excess = minus(n, one);
    const w = headSlope.pair(i);
    const steep = f64x2.lt(n, two);
    // v is xⁿ⁻¹.
    const x = v128.bitselect(head.pair(i), w, steep);
    const v = v128.bitselect(w, head.pair(i), steep);
    const t = times(x, v);
    const y = f64x2.div(one, plus(t, one));
    const logSlope = f64x2.div(one, times(w, f64x2.pmin(excess, one)));
    const drained = times(v, saturation);
    let bracket = minus(one, drained);
    const dry = f64x2.lt(y, f64x2.splat(1e-4));
    if (v128.any_true(dry)) {
      // B cancels in dry soil, but its series does not.
      const m = f64x2.div(excess, n);
      const third = timesPlus(times(minus(two, m), y), f64x2.splat(1.0 / 3), one);
      const series = timesPlus(times(times(minus(one, m), y), half), third, one);
      bracket = v128.bitselect(times(times(m, y), series), bracket, dry);
    }
    const tortuosity = own ? relatives.pair(i) : f64x2.sqrt(saturation);
    const partial = times(tortuosity, bracket);
    const common = times(times(excess, y), logSlope);
    const relative = times(partial, bracket);
    const tortuous = times(times(own ? soil.connectivity.pair(cell) : half, bracket), t);
    const relativeSlope = times(times(common, timesPlus(two, drained, tortuous)), partial);
    const length = f64x2.div(one, soil.alpha.pair(cell));
    const thetaS = soil.thetaS.pair(cell);
    const thetaR = soil.thetaR.pair(cell);
    const span = minus(thetaS, thetaR);
    head.setPair(i, times(v128.bitselect(u, f64x2.neg(x), saturated), length));
    headSlope.setPair(i, times(v128.bitselect(one, times(x, logSlope), saturated), length));
    relatives.setPair(i, v128.bitselect(one, f64x2.pmin(relative, one), saturated));
    relativeSlopes.setPair(i, v128.andnot(relativeSlope, saturated));
    theta.setPair(i, v128.bitselect(thetaS, f64x2.pmin(timesPlus(span, saturation, thetaR), thetaS), saturated));
    thetaSlope.setPair(i, v128.andnot(times(span, times(times(common, t), saturation)), saturated));
    if (!terms) continue;

    const tail = times(terms.tail.pair(cell), x);
    const wet = times(terms.wet.pair(cell), bracket);
    const factor = timesPlus(wet, bracket, terms.even.pair(cell));
    const wetPart = times(times(partial, y), factor);
    const byBracket = timesPlus(
      times(factor, tortuosity),
      plus(drained, tortuous),
      times(times(two, wet), times(drained, partial)),
    );
    const wetSlope = times(y, timesPlus(common, byBracket, times(times(wetPart, t), times(n, logSlope))));
    const slope = timesPlus(tail, minus(relativeSlope, times(relative, logSlope)), wetSlope);
    state.potential.setPair(i, times(plus(timesPlus(tail, relative, wetPart), v128.and(u, saturated)), length));
    state.potentialSlope.setPair(i, times(v128.bitselect(one, slope, saturated), length));
  }
}
