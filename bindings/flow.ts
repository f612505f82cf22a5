import { Condition, FaceKind, Moment, Outcome, Status, Total } from '../build/enums/flow.js';
import { openWorkspace, withArena } from './arena.js';
import { putForCells, putSoil, type SoilArrays } from './soil.js';

export { Condition, FaceKind, Moment, Outcome };

export interface SolverSetup {
  readonly cells: readonly number[];
  /** With the layers' mean thickness. */
  readonly size: readonly number[];
  /** Each layer's, over the mean. */
  readonly thickness: Float64Array;
  readonly soil: SoilArrays;
  readonly head: Float64Array;
  /** The cell and the side of each outer face that is not always closed. */
  readonly faceCells: Int32Array;
  readonly faceSides: Int32Array;
  readonly roots?: { readonly density: Float64Array; readonly criticalStress: number };
  readonly tolerance: number;
  readonly maxStep: number;
}

/** Water is in volumes of the mean cell. */
export interface SolverStatus {
  /** Since the last stop. */
  readonly elapsed: number;
  readonly steps: number;
  readonly repeatedSteps: number;
  readonly iterations: number;
  readonly worstCell: number;
  readonly ponded: number;
  /** Inflow, then outflow, for each side. */
  readonly sides: Float64Array;
  readonly injected: number;
  readonly transpired: number;
  readonly runoff: number;
  readonly rain: number;
  readonly evaporated: number;
}

export interface InjectionChange {
  /** Three numbers for each, in cell units. */
  readonly places: readonly number[];
  /** What is added at each place, in cell volumes. */
  readonly rates: readonly number[];
  /** Whether to start from no injections. */
  readonly clear: boolean;
  /** Whether any injection then takes water out. */
  readonly pumping: boolean;
}

export interface Solver {
  /** A Condition for each face from `first` on. */
  setBoundary(first: number, conditions: Float64Array): void;
  /** Potential transpiration as a length per time, and the four heads of Feddes's response. */
  setTranspiration(rate: number, heads: readonly number[]): void;
  changeInjections(change: InjectionChange): void;
  /** Makes up to `attempts` steps toward the stop that lies `span` after the last. With `exact`, heads and moistures agree there. */
  advance(span: number, attempts: number, exact: boolean): Outcome;
  status(): SolverStatus;
  theta(): Float64Array;
  head(): Float64Array;
}

export function openSolver(setup: SolverSetup): Solver {
  const { soil, faceCells, roots } = setup;
  const count = setup.head.length;
  const use = openWorkspace((arena) =>
    arena.core.createFlow(
      arena.core.createFlowMesh(
        arena.putIntegers(setup.cells),
        arena.putDoubles(setup.size),
        arena.putDoubles(setup.thickness),
        putSoil(arena, soil, count),
        putForCells(arena, soil.ks, count),
        putForCells(arena, soil.horizontalRatio ?? Float64Array.of(1), count),
      ),
      arena.putDoubles(setup.head),
      faceCells.length,
      arena.putIntegers(faceCells),
      arena.putIntegers(setup.faceSides),
      arena.putDoubles(roots?.density),
      roots?.criticalStress ?? 1,
      setup.tolerance,
      setup.maxStep,
    ),
  );
  return {
    setBoundary: (first, conditions) =>
      use((arena, flow) =>
        arena.core.setFlowBoundary(flow, first, conditions.length / Condition.Count, arena.putDoubles(conditions)),
      ),
    setTranspiration: (rate, heads) =>
      use((arena, flow) => arena.core.setFlowTranspiration(flow, rate, arena.putDoubles(heads))),
    changeInjections: ({ places, rates, clear, pumping }) =>
      use((arena, flow) =>
        arena.core.changeFlowInjections(
          flow,
          rates.length,
          arena.putDoubles(places),
          arena.putDoubles(rates),
          clear ? 1 : 0,
          pumping ? 1 : 0,
        ),
      ),
    advance: (span, attempts, exact) => use(({ core }, flow) => core.advanceFlow(flow, span, attempts, exact ? 1 : 0)),
    status: () =>
      use((arena, flow) => {
        const status = arena.getDoubles(arena.core.flowStatus(flow), Status.Count);
        const totals = arena.getDoubles(arena.core.flowTotals(flow), Total.Count);
        return {
          elapsed: status[Status.Elapsed],
          steps: status[Status.Steps],
          repeatedSteps: status[Status.RepeatedSteps],
          iterations: status[Status.Iterations],
          worstCell: status[Status.WorstCell],
          ponded: status[Status.Ponded],
          sides: totals.subarray(0, Total.Injected),
          injected: totals[Total.Injected],
          transpired: totals[Total.Transpired],
          runoff: totals[Total.Runoff],
          rain: totals[Total.Rain],
          evaporated: totals[Total.Evaporated],
        };
      }),
    theta: () => use((arena, flow) => arena.getDoubles(arena.core.flowMoisture(flow), count)),
    head: () => use((arena, flow) => arena.getDoubles(arena.core.flowHead(flow), count)),
  };
}

/** Each Moment of theta − initial, in cell units. */
export function momentsOf(
  cells: readonly number[],
  thickness: Float64Array,
  [theta, initial]: readonly Float64Array[],
  threshold = -Infinity,
): Float64Array {
  return withArena((arena) => {
    const arrays = [arena.putDoubles(thickness), arena.putDoubles(theta), arena.putDoubles(initial)] as const;
    return arena.getDoubles(arena.core.plumeMomentsOf(arena.putIntegers(cells), ...arrays, threshold), Moment.Count);
  });
}

/** field + factor · other */
export function addToField(field: Float64Array, factor: number, other: Float64Array): Float64Array {
  return withArena((arena) => {
    const result = arena.putDoubles(field);
    arena.core.addToField(result, factor, arena.putDoubles(other), field.length);
    return arena.getDoubles(result, field.length);
  });
}

/** `places` has three numbers for each, in cell units from the first center. */
export function sampleField(cells: readonly number[], field: Float64Array, places: readonly number[]): Float64Array {
  const count = places.length / 3;
  return withArena((arena) =>
    arena.getDoubles(
      arena.core.sampleField(arena.putIntegers(cells), arena.putDoubles(field), arena.putDoubles(places), count),
      count,
    ),
  );
}

export function measureAgreement(
  simulated: Float64Array,
  observed: Float64Array,
): { rmse: number; bias: number; correlation: number } {
  return withArena((arena) => {
    const result = arena.core.measureAgreement(
      arena.putDoubles(simulated),
      arena.putDoubles(observed),
      observed.length,
    );
    const [rmse, bias, correlation] = arena.getDoubles(result, 3);
    return { rmse, bias, correlation };
  });
}
