import { openWorkspace, withArena, type Arena } from './arena.js';
import type { KrigingSetup } from './kriging.js';
import { putSearch, type Neighborhood } from './neighborhood.js';
import type { Pointer } from './pointer.js';
import { changed } from './simulation.js';
import { putPoints, type Cartesian } from './space.js';
import type { Fields } from './variogram.js';

export type Matrix = readonly (readonly number[])[];

/** A matrix of sills for each part. The parts share the rows of fields equally. */
export interface Parts {
  readonly fields: Fields;
  readonly sills: readonly Matrix[];
}

function putModel(
  arena: Arena,
  { fields, sills }: Parts,
  capacity: number,
): [Pointer<'Coregionalization'>, Pointer<'Doubles'>] {
  const pointer = arena.putDoubles(sills.flat(2));
  const shape = [arena.putColumns(fields), sills.length, fields.length / sills.length] as const;
  return [arena.core.createCoregionalization(...shape, pointer, sills[0].length, capacity), pointer];
}

/** For each sample of all the variables in turn, its variable. */
export function variableOfEach(variables: readonly Cartesian[]): Int32Array {
  const numbers = new Int32Array(variables.reduce((count, { x }) => count + x.length, 0));
  variables.reduce((start, { x }, index) => (numbers.fill(index, start, start + x.length), start + x.length), 0);
  return numbers;
}

/** What makes a kriging setup of all the variables' samples into cokriging. A `minimum` may be 0. */
export const cokrigingVariant =
  (
    parts: Parts,
    variables: readonly Cartesian[],
    neighborhoods: readonly Neighborhood[] | null,
  ): KrigingSetup['variant'] =>
  (arena, observations, primary) => {
    const numbers = variableOfEach(variables);
    const neighbors = neighborhoods?.reduce((sum, { count }) => sum + count, 0) ?? 0;
    const [model] = putModel(arena, parts, neighbors || numbers.length);
    const cokriging = arena.core.createCokriging(observations, primary, model, arena.putIntegers(numbers), neighbors);
    neighborhoods?.forEach((own, index) =>
      arena.core.setCokrigingSearch(
        cokriging,
        index,
        putSearch(arena, putPoints(arena, variables[index]), own),
        own.minimum,
      ),
    );
    return cokriging;
  };

export interface SillProblem {
  /** With the sills to start from. */
  readonly parts: Parts;
  readonly variables: readonly Cartesian[];
  /** Of all the variables in turn. The values are standardized. */
  readonly points: Cartesian;
  readonly values: Float64Array;
  readonly metric: readonly number[];
}

const MAX_STEPS = 150;
const SETTLED = 1e-4;

export function fitSills(
  { parts, variables, points, values, metric }: SillProblem,
  report: (share: number) => void,
): Matrix[] {
  const size = variables.length;
  // Groups of about 48 samples, and about 48 groups.
  const patch = Math.max(8, Math.ceil(48 / size));
  const withFit = openWorkspace((arena) => {
    const { core } = arena;
    const [model, sills] = putModel(arena, parts, patch * size);
    const numbers = arena.putIntegers(variableOfEach(variables));
    const fit = core.createSillFit(
      model,
      putPoints(arena, points),
      arena.putDoubles(values),
      numbers,
      Math.ceil(48 / size),
    );
    const nearest = { count: 1, minimum: 1, radius: Infinity, perOctant: 0, metric };
    variables.forEach((own, index) =>
      core.setSillFitSearch(fit, index, putSearch(arena, putPoints(arena, own), nearest)),
    );
    core.chooseSillFitGroups(fit, patch);
    return { fit, sills };
  });
  for (let step = 0; step < MAX_STEPS && withFit(({ core }, { fit }) => core.stepSillFit(fit)) > SETTLED; step++)
    report(step / MAX_STEPS);
  const rows = withFit((arena, { sills }) => arena.getColumns(sills, parts.sills.length * size, size));
  return parts.sills.map(() => rows.splice(0, size).map((row) => [...row]));
}

export function leastEigenvalue(matrix: Matrix): number {
  return withArena((arena) => arena.core.leastEigenvalue(arena.putColumns(matrix), matrix.length));
}

/** to + (value − from) · factor */
export function moveValues(values: Float64Array, from: number, factor: number, to: number): Float64Array {
  return withArena((arena) =>
    changed(arena, values, (copy) => arena.core.moveValues(copy, values.length, from, factor, to)),
  );
}
