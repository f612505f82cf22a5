import { Doubles, Integers } from '../memory/arrays';
import { Soil } from '../soil/curves';
import { Boundary, TOTALS } from './boundary';
import { agreementOf, momentsOf, visitPlace } from './measures';
import { Newton } from './newton';
import { Stepper } from './stepper';

/** Outer face i belongs to cell faceCells[i], on side faceSides[i]. All start closed. */
export function createFlow(
  cells: Integers,
  size: Doubles,
  soil: Soil,
  ks: Doubles,
  horizontalRatio: Doubles,
  head: Doubles,
  faceCount: i32,
  faceCells: Integers,
  faceSides: Integers,
  tolerance: f64,
  maxStep: f64,
): Stepper {
  const boundary = new Boundary(faceCount, faceCells, faceSides, size, soil, ks, horizontalRatio);
  return new Stepper(new Newton(cells, size, soil, ks, horizontalRatio, boundary), head, tolerance, maxStep);
}

/** Four numbers for each face from `first` on: kind, value, deepest pond and least head. */
export function setFlowBoundary(flow: Stepper, first: i32, count: i32, conditions: Doubles): void {
  for (let i = 0; i < count; i++) {
    const condition = conditions.from(4 * i);
    flow.newton.boundary.set(first + i, <i32>condition[0], condition[1], condition[2], condition[3]);
  }
  flow.changed = true;
}

/** Four numbers for each injection: its place in cell units, and its rate in cell volumes. */
export function setFlowInjections(flow: Stepper, cells: Integers, count: i32, injections: Doubles): void {
  const sources = flow.newton.sources.fill(0, flow.newton.count);
  for (let i = 0; i < count; i++) visitPlace(cells, sources, injections.from(4 * i), injections[4 * i + 3]);
  flow.changed = true;
}

export function advanceFlow(flow: Stepper, span: f64, attempts: i32): i32 {
  return flow.advance(span, attempts);
}

/** Time since the last stop, steps, repeated steps, iterations, the worst cell, ponded water, then the totals. */
export function flowStatus(flow: Stepper, faceCount: i32): Doubles {
  const status = Doubles.zeros(6 + TOTALS);
  status[0] = flow.elapsed;
  status[1] = flow.steps;
  status[2] = flow.repeatedSteps;
  status[3] = flow.newton.iterations;
  status[4] = flow.newton.worstCell;
  for (let i = 0; i < faceCount; i++) status[5] += flow.newton.boundary.ponds.amount[i];
  status.from(6).copy(flow.totals.amount, TOTALS);
  return status;
}

export function flowMoisture(flow: Stepper): Doubles {
  return flow.newton.moisture.amount;
}

/** Valid at the start, and on arrival at a stop. */
export function flowHead(flow: Stepper): Doubles {
  return flow.newton.state.head;
}

export function plumeMomentsOf(cells: Integers, theta: Doubles, initial: Doubles, threshold: f64): Doubles {
  return momentsOf(cells, theta, initial, threshold);
}

/** Three numbers for each place. */
export function sampleField(cells: Integers, field: Doubles, places: Doubles, count: i32): Doubles {
  const values = Doubles.uninitialized(count);
  for (let i = 0; i < count; i++) values[i] = visitPlace(cells, field, places.from(3 * i), 0);
  return values;
}

export function measureAgreement(simulated: Doubles, observed: Doubles, count: i32): Doubles {
  return agreementOf(simulated, observed, count);
}
