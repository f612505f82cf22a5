import { addScaled } from '../linalg/vectors';
import { Doubles, Integers } from '../memory/arrays';
import { Soil } from '../soil/curves';
import { PotentialTerms } from '../soil/van-genuchten';
import { Boundary, Condition } from './boundary';
import { Equations } from './equations';
import { agreementOf, momentsOf, visitPlace } from './measures';
import { Mesh } from './mesh';
import { Roots } from './roots';
import { Status, Stepper } from './stepper';

/** `size` has the layers' mean thickness, and `thickness` has each one's over that mean. */
export function createFlowMesh(
  cells: Integers,
  size: Doubles,
  thickness: Doubles,
  soil: Soil,
  ks: Doubles,
  horizontalRatio: Doubles,
): Mesh {
  const mesh = new Mesh(cells, size, thickness, soil, ks, horizontalRatio);
  soil.potentialTerms = new PotentialTerms(soil, mesh.count);
  return mesh;
}

/** Outer face i belongs to cell faceCells[i], on side faceSides[i]. All start closed. `rootDensity` may be null. */
export function createFlow(
  mesh: Mesh,
  head: Doubles,
  faceCount: i32,
  faceCells: Integers,
  faceSides: Integers,
  rootDensity: Doubles,
  criticalStress: f64,
  tolerance: f64,
  maxStep: f64,
): Stepper {
  const equations = new Equations(mesh, new Boundary(mesh, faceCount, faceCells, faceSides));
  if (rootDensity.given) equations.roots = new Roots(mesh, rootDensity, criticalStress);
  return new Stepper(equations, head, tolerance, maxStep);
}

/** A Condition for each face from `first` on. */
export function setFlowBoundary(flow: Stepper, first: i32, count: i32, conditions: Doubles): void {
  for (let i = 0; i < count; i++) flow.equations.boundary.set(first + i, conditions.from(Condition.Count * i));
  flow.changed = true;
}

/** Potential transpiration as a length per time, and the four heads of Feddes's response, in descending order. */
export function setFlowTranspiration(flow: Stepper, rate: f64, heads: Doubles): void {
  const roots = flow.equations.roots!;
  roots.demand = rate / flow.equations.mesh.size[2];
  roots.heads.copy(heads, 4);
  flow.changed = true;
}

/** Adds rates, in cell volumes, at places of three numbers each, in cell units. With `clear` they start from nothing. */
export function changeFlowInjections(
  flow: Stepper,
  count: i32,
  places: Doubles,
  rates: Doubles,
  clear: bool,
  pumping: bool,
): void {
  const equations = flow.equations;
  if (clear) {
    equations.sources.fill(0, equations.count);
    equations.injected = 0;
  }
  for (let i = 0; i < count; i++) {
    visitPlace(equations.mesh.cells, equations.sources, places.from(3 * i), rates[i]);
    equations.injected += rates[i];
  }
  flow.pumping = pumping;
  flow.changed = true;
}

export function advanceFlow(flow: Stepper, span: f64, attempts: i32, exact: bool): i32 {
  return flow.advance(span, attempts, exact);
}

export function flowStatus(flow: Stepper): Doubles {
  const boundary = flow.equations.boundary;
  const status = Doubles.zeros(Status.Count);
  status[Status.Elapsed] = flow.elapsed;
  status[Status.Steps] = flow.steps;
  status[Status.RepeatedSteps] = flow.repeatedSteps;
  status[Status.Iterations] = flow.newton.iterations;
  status[Status.WorstCell] = flow.equations.worstCell;
  for (let i = 0; i < boundary.count; i++) status[Status.Ponded] += boundary.ponds.amount[i];
  return status;
}

export function flowTotals(flow: Stepper): Doubles {
  return flow.totals.amount;
}

export function flowMoisture(flow: Stepper): Doubles {
  return flow.equations.moisture.amount;
}

/** Valid at the start, and on arrival at a stop. */
export function flowHead(flow: Stepper): Doubles {
  return flow.equations.state.head;
}

export function plumeMomentsOf(
  cells: Integers,
  thickness: Doubles,
  theta: Doubles,
  initial: Doubles,
  threshold: f64,
): Doubles {
  return momentsOf(cells, thickness, theta, initial, threshold);
}

export function addToField(field: Doubles, factor: f64, other: Doubles, count: i32): void {
  addScaled(field, factor, other, count);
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
