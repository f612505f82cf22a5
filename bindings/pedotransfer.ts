import { Refined } from '../build/enums/soil.js';
import { withArena, withCached, type Arena } from './arena.js';
import type { Pointer } from './pointer.js';

/** θr, θs, α, n and Ks. */
export const OUTPUTS = 5;

/** The shape of the networks and how their inputs and outputs are scaled. */
export interface NetworkLayout {
  readonly hidden: number;
  /** For each input and each output: mean, standard deviation, least and greatest value. */
  readonly inputScales: Float64Array;
  readonly outputScales: Float64Array;
  /** One row for each input node: its weight on each standardized input. */
  readonly axes: Float64Array;
}

export interface NetworkEnsemble extends NetworkLayout {
  /** One network after another. */
  readonly weights: Float64Array;
}

export interface TrainingSet {
  readonly inputs: readonly Float64Array[];
  /** θr, θs and the natural logarithms of α, n and Ks. */
  readonly targets: readonly Float64Array[];
  readonly seed: number;
}

export interface RetentionPoints {
  readonly samples: Int32Array;
  readonly head: Float64Array;
  readonly theta: Float64Array;
  /** Degrees of freedom that each curve loses. */
  readonly lost: number;
}

export const componentsOf = ({ axes, inputScales }: NetworkLayout): number => (4 * axes.length) / inputScales.length;

export function weightsPerNetwork(layout: NetworkLayout): number {
  return layout.hidden * (componentsOf(layout) + 1) + OUTPUTS * (layout.hidden + 1);
}

export function toTargets(parameters: readonly Float64Array[]): Float64Array[] {
  const count = parameters[0].length;
  return withArena((arena) => {
    const columns = arena.putColumns(parameters);
    arena.core.takeSoilLogarithms(columns, count);
    return arena.getColumns(columns, OUTPUTS, count);
  });
}

/** The columns' scales, and their principal axes once standardized. */
export function describeColumns(columns: readonly Float64Array[]): { scales: Float64Array; axes: Float64Array } {
  const [width, count] = [columns.length, columns[0].length];
  return withArena((arena) => {
    const pointer = arena.putColumns(columns);
    const scales = arena.getDoubles(arena.core.standardizeColumns(pointer, width, count), 4 * width);
    return { scales, axes: arena.getDoubles(arena.core.principalAxesOf(pointer, width, count), width * width) };
  });
}

function putLayout(
  arena: Arena,
  layout: NetworkLayout,
): [number, Pointer<'Doubles'>, Pointer<'Doubles'>, number, number] {
  const { inputScales, axes, hidden } = layout;
  return [inputScales.length / 4, arena.putDoubles(inputScales), arena.putDoubles(axes), componentsOf(layout), hidden];
}

function putEnsemble(arena: Arena, ensemble: NetworkEnsemble): Pointer<'SoilNetworks'> {
  return arena.core.createSoilNetworks(
    ...putLayout(arena, ensemble),
    arena.putDoubles(ensemble.outputScales),
    arena.putDoubles(ensemble.weights),
  );
}

export function trainNetworks(layout: NetworkLayout, set: TrainingSet, first: number, members: number): Float64Array {
  const size = weightsPerNetwork(layout);
  return withArena((arena) => {
    const weights = arena.doubles(members * size);
    const targets = [arena.putColumns(set.targets), set.targets[0].length] as const;
    arena.core.trainNetworks(
      arena.putColumns(set.inputs),
      ...putLayout(arena, layout),
      ...targets,
      set.seed,
      first,
      members,
      size,
      weights,
    );
    return arena.getDoubles(weights, members * size);
  });
}

/** Errors of log Ks and of retention: in the bag, out of it, and of the ensemble out of it. And its five residuals. */
export function validateEnsemble(
  ensemble: NetworkEnsemble,
  set: TrainingSet,
  points: RetentionPoints,
): { errors: Float64Array; residuals: Float64Array[] } {
  const count = set.targets[0].length;
  const members = ensemble.weights.length / weightsPerNetwork(ensemble);
  return withArena((arena) => {
    const { core } = arena;
    const { samples, head, theta, lost } = points;
    const truth = core.createMeasurements(
      arena.putColumns(set.targets),
      count,
      arena.putIntegers(samples),
      arena.putDoubles(head),
      arena.putDoubles(theta),
      samples.length,
      lost,
    );
    const residuals = arena.doubles(OUTPUTS * count);
    const errors = core.validateSoilNetworks(
      putEnsemble(arena, ensemble),
      arena.putColumns(set.inputs),
      count,
      members,
      set.seed,
      truth,
      residuals,
    );
    return { errors: arena.getDoubles(errors, 6), residuals: arena.getColumns(residuals, OUTPUTS, count) };
  });
}

export interface EnsembleQuery {
  readonly first: number;
  readonly members: number;
  /** 0 for no interval. */
  readonly level: number;
  /** Five columns, one after another, that widen the interval. */
  readonly residuals: Float64Array;
}

/** Five columns of parameters, then with an interval five of lower and five of upper bounds. */
export function predictSoil(
  ensemble: NetworkEnsemble,
  inputs: readonly Float64Array[],
  query: EnsembleQuery,
): Float64Array[] {
  const count = inputs[0].length;
  const { first, members, level, residuals } = query;
  return withCached(
    ensemble,
    (arena) => putEnsemble(arena, ensemble),
    (arena, loaded) => {
      const result = arena.core.predictSoil(
        loaded,
        arena.putColumns(inputs),
        count,
        first,
        members,
        level,
        arena.putDoubles(residuals),
        residuals.length / OUTPUTS,
      );
      return Array.from({ length: (level > 0 ? 3 : 1) * OUTPUTS }, (_, column) =>
        arena.getDoubles(result, count, column * (count + (count % 2))),
      );
    },
  );
}

/** How much a general model's residuals vary: each output's among sites and in all, and those of moisture. */
export interface ResidualSpreads {
  readonly amongSites: Float64Array;
  readonly whole: Float64Array;
  readonly moisture: number;
}

/**
 * For each output: its offset toward the measured targets, the factor on its residuals, and the mean residual before.
 * `errors` are of log Ks and of retention at the heads, with all the cores and then cross-validated.
 */
export function refineOutputs(
  predicted: readonly Float64Array[],
  measured: readonly Float64Array[],
  heads: readonly number[],
  spreads: ResidualSpreads,
): Record<'offsets' | 'scales' | 'biases' | 'errors', Float64Array> {
  return withArena((arena) => {
    const result = arena.core.refineSoilOutputs(
      arena.putColumns(predicted),
      arena.putColumns(measured),
      predicted[0].length,
      arena.putDoubles(heads),
      heads.length,
      arena.putDoubles(spreads.amongSites),
      arena.putDoubles(spreads.whole),
      spreads.moisture,
    );
    const [offsets, scales, biases] = [Refined.Offset, Refined.Scale, Refined.Bias].map((first) =>
      arena.getDoubles(result, OUTPUTS, first),
    );
    return {
      offsets,
      scales,
      biases,
      errors: arena.getDoubles(result, Refined.Count - Refined.Errors, Refined.Errors),
    };
  });
}
