import { GlobalKriging } from '../kriging/global-kriging';
import { Kriging, KrigingTile } from '../kriging/kriging';
import { MovingKriging } from '../kriging/local-kriging';
import { Observations } from '../kriging/observations';
import { symmetricEigen } from '../linalg/eigen';
import { Doubles, Integers } from '../memory/arrays';
import { MovingSearch } from '../space/moving-search';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';
import { GlobalCokriging, LocalCokriging } from './cokriging';
import { Coregionalization } from './coregionalization';
import { SillFit } from './sill-fit';

export function createCoregionalization(
  fields: Doubles,
  partCount: i32,
  rowsEach: i32,
  sills: Doubles,
  variableCount: i32,
  capacity: i32,
): Coregionalization {
  return new Coregionalization(fields, partCount, rowsEach, sills, variableCount, capacity);
}

/** With `neighbors` above 0, call `setCokrigingSearch` next for each variable. With 0, call `solveGlobalKriging`. */
export function createCokriging(
  observations: Observations,
  primary: Covariance,
  model: Coregionalization,
  variables: Integers,
  neighbors: i32,
): Kriging {
  if (neighbors == 0) return new GlobalCokriging(observations, primary, model, variables);
  return new LocalCokriging(observations, primary, model, variables, neighbors);
}

export function setCokrigingSearch(cokriging: Kriging, variable: i32, search: NeighborSearch, minimum: i32): void {
  const local = changetype<LocalCokriging>(cokriging);
  local.searches[variable] = new MovingSearch(search);
  local.minimums[variable] = minimum;
}

export function createSillFit(
  model: Coregionalization,
  points: Points,
  values: Doubles,
  variables: Integers,
  mostGroups: i32,
): SillFit {
  return new SillFit(model, points, values, variables, mostGroups);
}

export function setSillFitSearch(fit: SillFit, variable: i32, search: NeighborSearch): void {
  fit.searches[variable] = search;
}

export function chooseSillFitGroups(fit: SillFit, patch: i32): void {
  fit.chooseGroups(patch);
}

export function stepSillFit(fit: SillFit): f64 {
  return fit.step();
}

export function leastEigenvalue(matrix: Doubles, size: i32): f64 {
  const values = Doubles.uninitialized(size);
  symmetricEigen(matrix, size, values, Doubles.uninitialized(size * size));
  return values[size - 1];
}

/** Replaces each value by to + (value − from) · factor. */
export function moveValues(values: Doubles, count: i32, from: f64, factor: f64, to: f64): void {
  for (let i = 0; i < count; i++) values[i] = to + (values[i] - from) * factor;
}

/** In place, for `predictColumns` with one system. */
export function toDualWeights(kriging: Kriging, values: Doubles): void {
  changetype<GlobalKriging>(kriging).toDualWeights(values);
}

/** Simple kriging of `count` columns of other values at the samples, which share each target's equations. */
export function predictColumns(
  kriging: Kriging,
  local: bool,
  targets: Points,
  columns: Doubles,
  count: i32,
  estimates: Doubles,
  remarks: Integers,
): void {
  const spare = Doubles.uninitialized(4);
  if (!local) {
    const tile = new KrigingTile(targets, spare, -1, false, spare, remarks);
    changetype<GlobalKriging>(kriging).predictColumns(tile, columns, count, estimates);
    return;
  }
  const one = new KrigingTile(Points.zeros(1), spare, -1, false, spare, Integers.zeros(1));
  for (let target = 0; target < targets.count; target++) {
    one.points.copyPoint(0, targets, target);
    kriging.predict(one);
    remarks[target] = one.remarks[0];
    changetype<MovingKriging>(kriging).weighColumns(columns, count, estimates.from(target), targets.count);
  }
}
