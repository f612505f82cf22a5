// The outer faces of the grid. Fluxes are rates of change of the cell's moisture, and positive into the soil.
import { Doubles, Integers } from '../memory/arrays';
import { Soil, SoilState } from '../soil/curves';
import { Faces } from './faces';
import { Store } from './store';

// bindings/flow.ts numbers these alike. 0 is closed.
const HEAD = 1;
const FLUX = 2;
const FREE_DRAINAGE = 3;
const RAIN = 4;
const SEEPAGE = 5;

/** Places in the totals. Side s (west, east, south, north, bottom, top) has its inflow at 2s and outflow at 2s + 1. */
export const INJECTED = 12;
export const RUNOFF = 13;
export const TOTALS = 14;


@final
export class Boundary {
  private readonly kinds: Integers;
  /** The head, flux or rain. */
  private readonly values: Doubles;
  /** The head outside, or for rain the least head that evaporation may cause, and relative conductivity there. */
  private readonly outerHead: Doubles;
  private readonly outerRelative: Doubles;
  /** Ponds are measured in cell lengths, like moisture. */
  readonly ponds: Store;
  readonly nextPond: Doubles;
  readonly deepestPond: Doubles;
  readonly noPond: Doubles;
  /** From `addOutflow`: the sum of the slopes of all fluxes, each times its unknown's size. It scales round-off. */
  stiffness: f64 = 0;

  // One face at a time goes through the same kernel as the inner faces.
  private readonly link: Faces = new Faces(2, 1, 1, false);
  private readonly ends: SoilState = new SoilState(4);
  private readonly scratch: Doubles = Doubles.zeros(2);
  /** From `inflowAt`: minus the slope in the cell's unknown, and the slope in the outer head. */
  private slope: f64 = 0;
  private outerSlope: f64 = 0;

  constructor(
    private readonly count: i32,
    private readonly cells: Integers,
    private readonly sides: Integers,
    private readonly size: Doubles,
    private readonly soil: Soil,
    private readonly ks: Doubles,
    private readonly horizontalRatio: Doubles,
  ) {
    this.kinds = Integers.zeros(count);
    this.values = Doubles.zeros(count);
    this.outerHead = Doubles.zeros(count);
    this.outerRelative = Doubles.zeros(count);
    this.ponds = new Store(count);
    this.nextPond = Doubles.zeros(count + 1);
    this.deepestPond = Doubles.zeros(count);
    this.noPond = Doubles.zeros(count);
  }

  set(face: i32, kind: i32, value: f64, maxPonding: f64, minHead: f64): void {
    const length = this.size[this.sides[face] >> 1];
    this.kinds[face] = kind;
    this.values[face] = value / length;
    this.deepestPond[face] = maxPonding / length;
    if (kind != HEAD && !(kind == RAIN && value < 0)) return;
    const cell = this.cells[face];
    this.scratch[0] = this.soil.unknownAtHead(cell, kind == HEAD ? value : minHead);
    this.soil.evaluate(this.scratch, cell, 1, this.ends);
    this.outerHead[face] = this.ends.head[0];
    this.outerRelative[face] = this.ends.relative[0];
  }

  /** Darcy's law over the half cell between the center and a head on the face. */
  private inflowAt(face: i32, state: SoilState, head: f64, relative: f64): f64 {
    const cell = this.cells[face];
    const axis = this.sides[face] >> 1;
    const outer = this.sides[face] & 1;
    const inner = 1 - outer;
    const ends = this.ends,
      link = this.link;
    ends.head[inner] = state.head[cell];
    ends.headSlope[inner] = state.headSlope[cell];
    ends.relative[inner] = state.relative[cell];
    ends.relativeSlope[inner] = state.relativeSlope[cell];
    ends.head[outer] = head;
    ends.headSlope[outer] = 1;
    ends.relative[outer] = relative;
    ends.relativeSlope[outer] = 0;
    link.vertical = axis == 2;
    link.distance = this.size[axis] / 2;
    link.conductance[0] = (this.ks[cell] * (axis == 2 ? 1 : this.horizontalRatio[cell])) / this.size[axis];
    link.computeFlux(ends, 1, this.scratch);
    this.slope = outer ? link.behind[0] : link.ahead[0];
    this.outerSlope = outer ? link.ahead[0] : link.behind[0];
    return outer ? -this.scratch[0] : this.scratch[0];
  }

  /** The soil takes all that is offered or, if that is less, what it would under the pond. */
  private infiltration(face: i32, state: SoilState, time: f64): f64 {
    const length = this.size[this.sides[face] >> 1];
    const pond = this.ponds.amount[face];
    const offered = this.values[face] + this.ponds.base[face] / time;
    // The flux is taken as linear in the pond's depth, from that at the start of the step.
    const underOld = this.inflowAt(face, state, pond * length, 1);
    const byDepth = this.outerSlope * length;
    const underNone = underOld - byDepth * pond;
    if (underNone < offered) {
      const depth = (offered - underNone) / (1 / time + byDepth);
      if (depth < this.deepestPond[face]) this.slope /= 1 + time * byDepth;
      this.nextPond[face] = min(depth, this.deepestPond[face]);
      return underNone + byDepth * this.nextPond[face];
    }
    if (offered < 0 && this.values[face] < 0) {
      const possible = this.inflowAt(face, state, this.outerHead[face], this.outerRelative[face]);
      if (possible > offered && possible < 0) return possible;
      this.slope = 0;
      return possible < 0 ? offered : 0;
    }
    this.slope = 0;
    return offered;
  }

  /** Adds to Newton's equations for an implicit step of length `time`, and to the rates of the totals. */
  addOutflow(
    state: SoilState,
    unknowns: Doubles,
    time: f64,
    residual: Doubles,
    diagonal: Doubles,
    rates: Doubles,
  ): void {
    this.stiffness = 0;
    for (let face = 0; face < this.count; face++) {
      const kind = this.kinds[face];
      const cell = this.cells[face];
      let inflow = 0.0;
      let spare = this.ponds.base[face] / time;
      this.slope = 0;
      this.nextPond[face] = 0;
      if (kind == HEAD) inflow = this.inflowAt(face, state, this.outerHead[face], this.outerRelative[face]);
      else if (kind == FLUX) inflow = this.values[face];
      else if (kind == FREE_DRAINAGE) {
        const conductance = this.ks[cell] / this.size[2];
        inflow = -conductance * state.relative[cell];
        this.slope = conductance * state.relativeSlope[cell];
      } else if (kind == SEEPAGE) {
        inflow = min(this.inflowAt(face, state, 0, 1), 0);
        if (inflow == 0) this.slope = 0;
      } else if (kind == RAIN) {
        inflow = this.infiltration(face, state, time);
        spare += this.values[face] - inflow - this.nextPond[face] / time;
      }
      residual[cell] -= inflow;
      diagonal[cell] += this.slope;
      this.stiffness += this.slope * abs(unknowns[cell]);
      rates[2 * this.sides[face] + i32(inflow < 0)] += abs(inflow);
      rates[RUNOFF] += max(spare, 0);
    }
  }
}
