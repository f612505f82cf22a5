import { PROPORTIONS_NAMES, Setting, START_NAMES } from '../build/enums/counterprop.js';
import { withArena, withCached, type Arena } from './arena.js';
import type { Pointer } from './pointer.js';

export { PROPORTIONS_NAMES, START_NAMES };

/** inputs = matrix · (columns − center), where the columns are x, y, z and the covariates. */
export interface Encoding {
  readonly center: Float64Array;
  readonly matrix: Float64Array;
  readonly inputs: number;
  /** The length, in the coordinates' unit, of an input of 1: the sphere's radius, or 1. */
  readonly radius: number;
  readonly onSphere: boolean;
}

export interface Examples {
  readonly columns: readonly Float64Array[];
  readonly classes: Int32Array;
  /** Null unless the classes were cut from numbers. */
  readonly values: Float64Array | null;
}

/** What networks are trained on. */
export interface TrainingSet {
  readonly encoding: Encoding;
  readonly examples: Examples;
  readonly classCount: number;
}

export interface Schedule {
  readonly start: (typeof START_NAMES)[number];
  /** The least and the most; each network draws its own number. */
  readonly units: readonly [number, number];
  readonly margin: number;
  readonly kohonenRate: number;
  readonly grossbergRate: number;
  readonly conscience: number;
  readonly epochs: number;
  readonly tolerance: number;
  readonly honor: boolean;
  readonly winners: number;
}

export interface Ensemble extends TrainingSet {
  readonly schedule: Schedule;
  readonly range: number;
  readonly proportions: (typeof PROPORTIONS_NAMES)[number];
  /** Each network's Kohonen weights, unit by unit. */
  readonly networks: readonly Float64Array[];
  /** If the last examples are themselves estimates: their variances, then their probabilities. Otherwise empty. */
  readonly uncertainties: readonly Float64Array[];
}

/** Above this many units in all, the tables that speed up two inputs would take too much memory. */
const MOST_TABLED_UNITS = 150_000;

const bit = (flag: boolean): 0 | 1 => (flag ? 1 : 0);

/** The length of one unit's weight vector, padded to an even number. */
export const strideOf = ({ inputs, onSphere }: Encoding): number => (inputs + bit(onSphere) + 1) & ~1;

/** `indicators` tells, for each covariate, whether it is the indicator of a category. */
export function fitEncoding(
  columns: readonly Float64Array[],
  axes: number,
  metric: readonly number[],
  { indicators, weight, components }: { indicators: readonly number[]; weight: number; components: number },
  onSphere: boolean,
): Encoding {
  return withArena((arena) => {
    const width = columns.length;
    const [center, matrix] = [arena.doubles(width), arena.doubles(width * width)];
    const data = [arena.putColumns(columns), columns[0].length, width, axes, arena.putDoubles(metric)] as const;
    const facts = arena.core.fitEncoding(
      ...data,
      arena.putIntegers(indicators),
      weight,
      components,
      bit(onSphere),
      center,
      matrix,
    );
    const [inputs, radius] = arena.getDoubles(facts, 2);
    return {
      center: arena.getDoubles(center, width),
      matrix: arena.getDoubles(matrix, inputs * width),
      inputs,
      radius,
      onSphere,
    };
  });
}

function putRows(
  arena: Arena,
  encoder: Pointer<'Encoding'>,
  columns: readonly Float64Array[],
  outside = arena.putIntegers(undefined),
): Pointer<'Rows'> {
  return arena.core.encodeInputs(encoder, arena.putColumns(columns), columns[0].length, outside);
}

function putTrainingSet(
  arena: Arena,
  { encoding, examples, classCount }: TrainingSet,
): { encoder: Pointer<'Encoding'>; patterns: Pointer<'Patterns'>; putUnits(weights: Float64Array): Pointer<'Rows'> } {
  const { center, matrix, inputs, onSphere } = encoding;
  const { core } = arena;
  const encoder = core.createEncoding(
    arena.putDoubles(center),
    arena.putDoubles(matrix),
    center.length,
    inputs,
    bit(onSphere),
  );
  const rows = putRows(arena, encoder, examples.columns);
  const values = arena.putDoubles(examples.values ?? undefined);
  return {
    encoder,
    patterns: core.createPatterns(rows, arena.putIntegers(examples.classes), classCount, values),
    putUnits: (weights) => core.createUnits(encoder, arena.putDoubles(weights), weights.length / strideOf(encoding)),
  };
}

function putSchedule(arena: Arena, schedule: Schedule): Pointer<'Doubles'> {
  const settings: Record<Setting, number> = {
    [Setting.Start]: START_NAMES.indexOf(schedule.start),
    [Setting.LeastUnits]: schedule.units[0],
    [Setting.MostUnits]: schedule.units[1],
    [Setting.Margin]: schedule.margin,
    [Setting.KohonenRate]: schedule.kohonenRate,
    [Setting.GrossbergRate]: schedule.grossbergRate,
    [Setting.Conscience]: schedule.conscience,
    [Setting.Epochs]: schedule.epochs,
    [Setting.Tolerance]: schedule.tolerance,
    [Setting.Honor]: bit(schedule.honor),
    [Setting.Winners]: schedule.winners,
  };
  // An object lists whole-number keys in ascending order.
  return arena.putDoubles(Object.values(settings));
}

function withTrainingSet<Result>(
  trainingSet: TrainingSet,
  work: (arena: Arena, loaded: ReturnType<typeof putTrainingSet>) => Result,
): Result {
  return withCached(trainingSet, (arena) => putTrainingSet(arena, trainingSet), work);
}

/** For each example: 1 if an earlier one has the same inputs, plus 2 if those with its inputs disagree. */
export function findDuplicates(trainingSet: TrainingSet): Int32Array {
  return withTrainingSet(trainingSet, (arena, { patterns }) =>
    arena.getIntegers(arena.core.findDuplicates(patterns), trainingSet.examples.classes.length),
  );
}

export function fitRange(trainingSet: TrainingSet): number {
  return withTrainingSet(
    trainingSet,
    (arena, { patterns }) => arena.core.fitWindowRange(patterns) * trainingSet.encoding.radius,
  );
}

/** Trains network number `index` of an ensemble, anew or from `initial` weights. */
export function trainNetwork(
  trainingSet: TrainingSet,
  schedule: Schedule,
  seed: number,
  index: number,
  initial?: Float64Array,
): { weights: Float64Array; history: Float64Array } {
  return withTrainingSet(trainingSet, (arena, { patterns, putUnits }) => {
    const from = initial ? putUnits(initial) : (0 as Pointer<'Rows'>);
    const facts = arena.core.trainCounterprop(patterns, putSchedule(arena, schedule), seed, index, from);
    const [units, epochs, weights, history] = arena.getIntegers(facts, 4);
    return {
      weights: arena.getDoubles(weights as Pointer<'Doubles'>, units * strideOf(trainingSet.encoding)),
      history: arena.getDoubles(history as Pointer<'Doubles'>, epochs),
    };
  });
}

/** Class and sureness, for numbers estimate and variance, then any probabilities. A remark of 1 is beyond the sphere. */
export function predictByNetworks(
  ensemble: Ensemble,
  columns: readonly Float64Array[],
  withProbabilities: boolean,
): { columns: Float64Array[]; remarks: Int32Array } {
  const { encoding, networks, examples, schedule, uncertainties } = ensemble;
  return withCached(
    ensemble,
    (arena) => {
      const { core } = arena;
      const { encoder, patterns, putUnits } = putTrainingSet(arena, ensemble);
      const pointer = core.createEnsemble(
        patterns,
        PROPORTIONS_NAMES.indexOf(ensemble.proportions),
        networks.length,
        schedule.winners,
        arena.putColumns(uncertainties),
        uncertainties[0]?.length ?? 0,
      );
      const tabled = bit(networks.length * networks[0].length <= 2 * MOST_TABLED_UNITS);
      for (const units of networks) core.addNetwork(pointer, putUnits(units), ensemble.range / encoding.radius, tabled);
      return { encoder, pointer };
    },
    (arena, { encoder, pointer }) => {
      const count = columns[0].length;
      const outside = arena.integers(count);
      const result = arena.core.predictByEnsemble(
        pointer,
        putRows(arena, encoder, columns, outside),
        bit(withProbabilities),
      );
      const wanted = (examples.values ? 4 : 2) + (withProbabilities ? ensemble.classCount : 0);
      return { columns: arena.getColumns(result, wanted, count), remarks: arena.getIntegers(outside, count) };
    },
  );
}

export interface SimulationSetup extends Omit<Ensemble, 'networks' | 'uncertainties'> {
  /** The targets' input columns. */
  readonly targets: readonly Float64Array[];
}

function putSimulator(
  arena: Arena,
  setup: SimulationSetup,
): { simulator: Pointer<'NetworkSimulator'>; rows: Pointer<'Rows'>; outside: Pointer<'Integers'> } {
  const { encoder, patterns } = putTrainingSet(arena, setup);
  const [proportions, range] = [PROPORTIONS_NAMES.indexOf(setup.proportions), setup.range / setup.encoding.radius];
  const simulator = arena.core.createNetworkSimulator(patterns, putSchedule(arena, setup.schedule), proportions, range);
  const outside = arena.integers(setup.targets[0].length);
  return { simulator, rows: putRows(arena, encoder, setup.targets, outside), outside };
}

function withSimulator<Result>(
  setup: SimulationSetup,
  work: (arena: Arena, loaded: ReturnType<typeof putSimulator>) => Result,
): Result {
  return withCached(setup, (arena) => putSimulator(arena, setup), work);
}

/** For each target, a sample's value, or else its class. */
export function realizeNetwork(setup: SimulationSetup, seed: number, realization: number): Float64Array {
  return withSimulator(setup, (arena, { simulator, rows }) =>
    arena.getDoubles(arena.core.realizeNetwork(simulator, rows, seed, realization), setup.targets[0].length),
  );
}

/** 1 for each target beyond the sphere. */
export function beyondSphere(setup: SimulationSetup): Int32Array {
  return withSimulator(setup, (arena, { outside }) => arena.getIntegers(outside, setup.targets[0].length));
}
