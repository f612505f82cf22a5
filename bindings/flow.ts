import { openWorkspace, withArena } from './arena.js';
import { putForCells, putSoil, type SoilArrays } from './soil.js';

// assembly/flow numbers these alike.
export const FaceKind = { closed: 0, head: 1, flux: 2, freeDrainage: 3, rain: 4, seepage: 5 } as const;
const OUTCOMES = ['arrived', 'under-way', 'stuck'] as const;

export interface SolverSetup {
  readonly cells: readonly number[];
  readonly size: readonly number[];
  readonly soil: SoilArrays;
  readonly head: Float64Array;
  /** The cell and the side of each outer face that is not always closed. */
  readonly faceCells: Int32Array;
  readonly faceSides: Int32Array;
  readonly tolerance: number;
  readonly maxStep: number;
}

/** Water is in cell volumes. */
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
  readonly runoff: number;
}

export interface Solver {
  /** Four numbers for each face from `first` on: kind, value, deepest pond and least head. */
  setBoundary(first: number, conditions: Float64Array): void;
  /** Four numbers for each: its place in cell units, and its rate in cell volumes. */
  setInjections(injections: readonly number[]): void;
  /** Makes up to `attempts` steps toward the stop that lies `span` after the last. */
  advance(span: number, attempts: number): (typeof OUTCOMES)[number];
  status(): SolverStatus;
  theta(): Float64Array;
  head(): Float64Array;
}

export function openSolver(setup: SolverSetup): Solver {
  const { cells, soil, faceCells } = setup;
  const count = setup.head.length;
  const use = openWorkspace((arena) =>
    arena.core.createFlow(
      arena.putIntegers(cells),
      arena.putDoubles(setup.size),
      putSoil(arena, soil, count),
      putForCells(arena, soil.ks, count),
      putForCells(arena, soil.horizontalRatio ?? Float64Array.of(1), count),
      arena.putDoubles(setup.head),
      faceCells.length,
      arena.putIntegers(faceCells),
      arena.putIntegers(setup.faceSides),
      setup.tolerance,
      setup.maxStep,
    ),
  );
  return {
    setBoundary: (first, conditions) =>
      use((arena, flow) =>
        arena.core.setFlowBoundary(flow, first, conditions.length / 4, arena.putDoubles(conditions)),
      ),
    setInjections: (injections) =>
      use((arena, flow) =>
        arena.core.setFlowInjections(
          flow,
          arena.putIntegers(cells),
          injections.length / 4,
          arena.putDoubles(injections),
        ),
      ),
    advance: (span, attempts) => OUTCOMES[use(({ core }, flow) => core.advanceFlow(flow, span, attempts))],
    status() {
      const all = use((arena, flow) => arena.getDoubles(arena.core.flowStatus(flow, faceCells.length), 20));
      const [elapsed, steps, repeatedSteps, iterations, worstCell, ponded] = all;
      const [injected, runoff] = all.subarray(18);
      return {
        elapsed,
        steps,
        repeatedSteps,
        iterations,
        worstCell,
        ponded,
        sides: all.subarray(6, 18),
        injected,
        runoff,
      };
    },
    theta: () => use((arena, flow) => arena.getDoubles(arena.core.flowMoisture(flow), count)),
    head: () => use((arena, flow) => arena.getDoubles(arena.core.flowHead(flow), count)),
  };
}

/** In cell units: the sum of the gains, their center (3), variances (3), covariances (3), and the sum of magnitudes. */
export function momentsOf(
  cells: readonly number[],
  theta: Float64Array,
  initial: Float64Array,
  threshold: number,
): Float64Array {
  return withArena((arena) => {
    const fields = [arena.putDoubles(theta), arena.putDoubles(initial)] as const;
    return arena.getDoubles(arena.core.plumeMomentsOf(arena.putIntegers(cells), ...fields, threshold), 11);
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
