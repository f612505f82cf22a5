// The outer faces of the grid. Fluxes are in the mesh's measure, and positive into the soil.
import { Doubles, Integers } from '../memory/arrays';
import { SoilState } from '../soil/state';
import { CellSet } from './cell-set';
import { Faces } from './faces';
import { Mesh } from './mesh';
import { Store } from './store';

export const enum FaceKind {
  Closed,
  Head,
  Flux,
  FreeDrainage,
  Rain,
  Seepage,
}

/** What is given for each face. */
export const enum Condition {
  Kind,
  /** The head, the flux or the rain. */
  Value,
  /** Potential evaporation, beside rain. */
  Evaporation,
  MaxPonding,
  MinHead,
  Count,
}

/** Places in the totals. Side s (west, east, south, north, bottom, top) has its inflow at 2s and outflow at 2s + 1. */
export const enum Total {
  Injected = 12,
  Transpired,
  /** This and those after it stay outside the soil. */
  Runoff,
  Rain,
  Evaporated,
  Count,
}


@final
export class Boundary {
  private readonly kinds: Integers;
  /** The flux, or rain less potential evaporation; and the rain alone. */
  private readonly values: Doubles;
  private readonly rain: Doubles;
  /** The soil at the head outside, or at the least head that evaporation may cause. */
  private readonly outside: SoilState;
  /** The soil under no pressure, as at the bottom of an empty pond. */
  private readonly wet: SoilState;
  /** Ponds are measured in mean cell thicknesses, like moisture. */
  readonly ponds: Store;
  readonly nextPond: Doubles;
  readonly deepestPond: Doubles;
  readonly noPond: Doubles;
  /** For each face, from the last time that its cell changed: the inflow, and the water to spare, which is negative where evaporation falls short. */
  private readonly inflows: Doubles;
  private readonly surplus: Doubles;
  /** From `addOutflow`: the sum of the slopes of all fluxes, each times its unknown's size. It scales round-off. */
  stiffness: f64 = 0;
  /** Whether any flux depends on the head of its cell. */
  headDependent: bool = false;

  // One face at a time goes through the same kernel as the inner faces.
  private readonly link: Faces = new Faces(2, 1, false);
  private readonly ends: SoilState = new SoilState(4);
  private readonly scratch: Doubles = Doubles.zeros(4);
  /** From `inflowAt`: minus the slope in the cell's unknown, and the slope in the outer head. */
  private slope: f64 = 0;
  private outerSlope: f64 = 0;

  constructor(
    private readonly mesh: Mesh,
    readonly count: i32,
    private readonly cells: Integers,
    private readonly sides: Integers,
  ) {
    this.kinds = Integers.zeros(count);
    this.values = Doubles.zeros(count);
    this.outside = new SoilState(count);
    this.wet = new SoilState(count);
    this.ponds = new Store(count);
    this.nextPond = Doubles.zeros(count + 1);
    this.deepestPond = Doubles.zeros(count + 1);
    this.noPond = Doubles.zeros(count + 1);
    this.inflows = Doubles.zeros(count);
    this.rain = Doubles.zeros(count);
    this.surplus = Doubles.zeros(count);
    for (let face = 0; face < count; face++) this.evaluate(face, 0, this.wet);
  }

  /** The face's soil at a head, with slopes as for the depth of a pond. */
  private evaluate(face: i32, head: f64, into: SoilState): void {
    const cell = this.cells[face];
    this.scratch[0] = this.mesh.soil.unknownAtHead(cell, head);
    this.mesh.soil.evaluate(this.scratch, this.ends, 0, 1, cell);
    into.copyEnd(face, this.ends, 0);
    into.headSlope[face] = into.potentialSlope[face] = 1;
  }

  set(face: i32, condition: Doubles): void {
    const kind = <i32>condition[Condition.Kind];
    const value = condition[Condition.Value] - condition[Condition.Evaporation];
    const cell = this.cells[face];
    const area = this.mesh.area(cell, this.sides[face] >> 1);
    this.kinds[face] = kind;
    this.values[face] = value * area;
    this.rain[face] = max(condition[Condition.Value], 0) * area;
    this.deepestPond[face] = condition[Condition.MaxPonding] * area;
    if (kind == FaceKind.Head) this.evaluate(face, value, this.outside);
    else if (kind == FaceKind.Rain && value < 0) this.evaluate(face, condition[Condition.MinHead], this.outside);
  }

  /** Darcy's law over the half cell between the center and the face, which is in the outer state plus a pond. */
  private inflowAt(face: i32, state: SoilState, outerState: SoilState, pond: f64): f64 {
    const mesh = this.mesh;
    const cell = this.cells[face];
    const axis = this.sides[face] >> 1;
    const outer = this.sides[face] & 1;
    const ends = this.ends,
      link = this.link;
    ends.copyEnd(1 - outer, state, cell);
    ends.copyEnd(outer, outerState, face);
    ends.head[outer] += pond;
    ends.potential[outer] += pond;
    link.vertical = axis == 2;
    link.perLength[0] = link.perLength[1] = 2 / mesh.length(cell, axis);
    link.conductance[0] = mesh.saturatedConductivity(cell, axis) * mesh.area(cell, axis);
    const airEntry = mesh.soil.airEntry;
    link.computeFlux(ends, airEntry.given ? this.scratch.fill(airEntry[cell], 3) : airEntry, 0, 1);
    this.slope = outer ? link.behind[0] : link.ahead[0];
    this.outerSlope = outer ? link.ahead[0] : link.behind[0];
    return outer ? -link.flux[0] : link.flux[0];
  }

  /** The soil takes all that is offered or, if that is less, what it would under the pond. */
  private infiltration(face: i32, state: SoilState, time: f64): f64 {
    const length = this.mesh.size[2];
    const pond = this.ponds.amount[face];
    const offered = this.values[face] + this.ponds.base[face] / time;
    // The flux is taken as linear in the pond's depth, from that at the start of the step.
    const underOld = this.inflowAt(face, state, this.wet, pond * length);
    const byDepth = this.outerSlope * length;
    const underNone = underOld - byDepth * pond;
    if (underNone < offered) {
      const depth = (offered - underNone) / (1 / time + byDepth);
      if (depth < this.deepestPond[face]) this.slope /= 1 + time * byDepth;
      this.nextPond[face] = min(depth, this.deepestPond[face]);
      return underNone + byDepth * this.nextPond[face];
    }
    if (offered < 0 && this.values[face] < 0) {
      const possible = this.inflowAt(face, state, this.outside, 0);
      if (possible > offered && possible < 0) return possible;
      this.slope = 0;
      return possible < 0 ? offered : 0;
    }
    this.slope = 0;
    return offered;
  }

  private update(face: i32, state: SoilState, time: f64): void {
    const kind = this.kinds[face];
    const cell = this.cells[face];
    let inflow = 0.0;
    let spare = this.ponds.base[face] / time;
    this.slope = 0;
    this.nextPond[face] = 0;
    if (kind == FaceKind.Head) inflow = this.inflowAt(face, state, this.outside, 0);
    else if (kind == FaceKind.Flux) inflow = this.values[face];
    else if (kind == FaceKind.FreeDrainage) {
      const conductance = this.mesh.saturatedConductivity(cell, 2) * this.mesh.area(cell, 2);
      inflow = -conductance * state.relative[cell];
      this.slope = conductance * state.relativeSlope[cell];
    } else if (kind == FaceKind.Seepage) {
      inflow = min(this.inflowAt(face, state, this.wet, 0), 0);
      if (inflow == 0) this.slope = 0;
    } else if (kind == FaceKind.Rain) {
      inflow = this.infiltration(face, state, time);
      spare += this.values[face] - inflow - this.nextPond[face] / time;
    }
    this.inflows[face] = inflow;
    this.surplus[face] = spare;
  }

  /** Adds to the set's equations for an implicit step of length `time`, and all faces to the rates of the totals. */
  addOutflow(
    set: CellSet,
    state: SoilState,
    unknowns: Doubles,
    time: f64,
    residual: Doubles,
    diagonal: Doubles,
    rates: Doubles,
  ): void {
    if (set.whole) this.stiffness = 0;
    this.headDependent = false;
    for (let face = 0; face < this.count; face++) {
      const cell = this.cells[face];
      if (set.has(cell)) {
        this.update(face, state, time);
        residual[cell] -= this.inflows[face];
        diagonal[cell] += this.slope;
        if (this.slope != 0) this.headDependent = true;
        if (set.whole) this.stiffness += this.slope * abs(unknowns[cell]);
      }
      const inflow = this.inflows[face];
      rates[2 * this.sides[face] + i32(inflow < 0)] += abs(inflow);
      rates[Total.Runoff] += max(this.surplus[face], 0);
      if (this.kinds[face] != FaceKind.Rain) continue;
      rates[Total.Rain] += this.rain[face];
      rates[Total.Evaporated] += this.rain[face] - this.values[face] + min(this.surplus[face], 0);
    }
  }

  /** A cell out of which more is forced than any suction on its face could draw, or −1. */
  overdrawnCell(state: SoilState): i32 {
    for (let face = 0; face < this.count; face++) {
      if (this.kinds[face] != FaceKind.Flux || this.values[face] >= 0) continue;
      const cell = this.cells[face],
        axis = this.sides[face] >> 1;
      const pull = (2 * state.potential[cell]) / this.mesh.length(cell, axis) + state.relative[cell];
      const most = pull * this.mesh.saturatedConductivity(cell, axis) * this.mesh.area(cell, axis);
      // The potential is known only to a factor of two, and a cell that falls short at all soon does so by far.
      if (4 * most < -this.values[face]) return cell;
    }
    return -1;
  }
}
