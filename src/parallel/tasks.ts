// What a task does, on a worker or on the thread that asked for it.
import type { Mask } from '../core/mask.js';
import type { ProgressOptions } from '../core/progress.js';
import type { Targets } from '../core/targets.js';
import type { Warning } from '../core/warnings.js';
import type { FlowCase, FlowOptions, FlowResult } from '../subjects/flow/types.js';
import type { Simulation } from '../subjects/simulation/simulate.js';
import type { Compute } from './executor.js';

/** The prediction of any model: columns with an element for each target, some of them in lists or by name. */
export interface Columns {
  readonly warnings: readonly Warning[];
}

export interface Predictor {
  predict(targets: never, options?: object): Columns;
}

export interface PredictionInput {
  readonly options: object;
  /** The position, among all the targets, of the first task's first target. */
  readonly offset: number;
  /** Without it, each task brings its own targets. */
  readonly grid?: Targets;
  readonly mask?: Mask;
}

export function predictionTasks(model: Predictor, { options, offset, grid, mask }: PredictionInput): Compute<Columns> {
  return ({ start, end, data }, progress) => {
    const asked = { ...options, ...progress };
    if (grid) return model.predict(grid as never, { ...asked, slice: [offset + start, offset + end] });
    const part = model.predict({ ...(data as object), ...(mask !== undefined && { mask }) } as never, asked);
    const warnings = part.warnings.map((each) => ({ ...each, rows: each.rows.map((row) => offset + start + row) }));
    return { ...part, warnings };
  };
}

export interface Realizations {
  readonly fields: Float64Array[];
  /** The warnings that arose while realizations were made. */
  readonly warnings: Warning[];
}

/** A simulation takes its `onProgress` once, so `prepare` gets one that passes on to the task in hand. */
export function simulationTasks(
  prepare: (onProgress: ProgressOptions['onProgress']) => Simulation,
): Compute<Realizations> {
  let current: ProgressOptions = {};
  const simulation = prepare((done, total) => current.onProgress?.(done, total));
  const known = simulation.warnings.length;
  return ({ start, end }, progress) => {
    current = progress;
    return { fields: [...simulation.slice(start, end)], warnings: simulation.warnings.slice(known) };
  };
}

export function flowTasks(
  flow: (flowCase: FlowCase, options: FlowOptions) => FlowResult,
  options: object,
): Compute<FlowResult> {
  return ({ data }, progress) => flow(data as FlowCase, { ...options, ...progress });
}
