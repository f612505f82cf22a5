import { withArena, withCached, type Arena } from './arena.js';
import type { Pointer } from './pointer.js';
import { BANDWIDTH_RULES, BOUNDARIES, KERNELS, putLoess } from './smoothing.js';
import type { BandwidthRule, Boundary, Kernel, LoessSetup } from './smoothing.js';
import { placeNumbers, putPoints, type Cartesian } from './space.js';
import { putSurface, type SurfaceSetup } from './stratigraphy-surfaces.js';

/** The holes' layers of known class. An inclined hole is a staircase of vertical pieces, each listed as a hole. */
export interface Layers {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly ground: Float64Array;
  /** Hole i has the layers from starts[i] up to starts[i + 1], and at least one. */
  readonly starts: Int32Array;
  readonly tops: Float64Array;
  readonly bottoms: Float64Array;
  readonly classes: Int32Array;
  /** How much of each layer is the class that is mapped: 1 or 0, unless the log gives coarse fractions. */
  readonly shares: Float64Array;
  /** For each piece, the position of its hole among those that were given. */
  readonly owners: Int32Array;
}

/** Equal steps along an axis that points down: depth, or elevation negated. */
export interface Levels {
  readonly first: number;
  readonly step: number;
  readonly count: number;
  readonly byElevation: boolean;
}

/** A kernel of distance on the nearest holes. With an infinite bandwidth they count alike. */
export interface HoleWeights {
  readonly kernel: Kernel;
  readonly horizontalBandwidth: number;
  readonly neighbors: number;
  /** Whether distances follow the ellipse of the collars' covariance. */
  readonly oriented?: boolean;
  /** What multiplies each hole's weight. */
  readonly areas?: Float64Array;
}

const READINGS = ['proportion', 'downward', 'upward'] as const;

export interface PooledSetup extends HoleWeights {
  readonly layers: Layers;
  readonly levels: Levels;
  readonly verticalBandwidth: number;
  readonly siteWeight: number;
  readonly shrinkage: number;
  readonly reading: (typeof READINGS)[number];
}

export interface RegressedSetup {
  readonly levels: Levels;
  readonly proportions?: LoessSetup;
  readonly rates?: LoessSetup;
  readonly topLayer?: PooledSetup;
  readonly stride: number;
}

export interface ConditionedSetup {
  readonly levels: Levels;
  readonly sediment: PooledSetup | RegressedSetup;
  /** With their bedrock. */
  readonly layers: Layers;
  readonly holeRange: number;
  readonly bedrock?: { readonly surface: SurfaceSetup; readonly shares: Float64Array };
}

export type ColumnSetup = PooledSetup | RegressedSetup | ConditionedSetup;

/** The holes whose own logs show through at a place. */
const NEAREST: HoleWeights = { kernel: 'gaussian', horizontalBandwidth: 1e100, neighbors: 24 };

const none = <Name extends string>(): Pointer<Name> => 0 as Pointer<Name>;

/** For each piece, the number of its collar's place. Holes at one place would give each other away if left out apart. */
export function groupsOf({ x, y, owners }: Layers): Int32Array {
  const collars = placeNumbers({ x, y, z: new Float64Array(x.length) });
  const numbers = new Map<number, number>();
  return collars.map((_, piece) => {
    if (owners[piece] === owners[piece - 1]) collars[piece] = collars[piece - 1];
    return numbers.get(collars[piece]) ?? numbers.set(collars[piece], numbers.size).size - 1;
  });
}

function putLogs(arena: Arena, layers: Layers, byElevation = false): Pointer<'Logs'> {
  const zeros = new Float64Array(layers.x.length);
  return arena.core.createLogs(
    putPoints(arena, { x: layers.x, y: layers.y, z: zeros }),
    arena.putDoubles(byElevation ? layers.ground : zeros),
    arena.putIntegers(layers.starts),
    arena.putDoubles(layers.tops),
    arena.putDoubles(layers.bottoms),
    arena.putDoubles(layers.shares),
    arena.putIntegers(groupsOf(layers)),
  );
}

function putWeights(arena: Arena, logs: Pointer<'Logs'>, weights: HoleWeights): Pointer<'HoleWeights'> {
  return arena.core.createHoleWeights(
    logs,
    weights.oriented ? 1 : 0,
    arena.putDoubles(weights.areas),
    KERNELS.indexOf(weights.kernel),
    weights.horizontalBandwidth,
    weights.neighbors,
  );
}

function putColumn(arena: Arena, setup: ColumnSetup): Pointer<'Column'> {
  const { first, step, count, byElevation } = setup.levels;
  const levels = arena.core.createLevels(first, step, count, byElevation ? 1 : 0);
  if ('stride' in setup) {
    const [proportions, rates] = [setup.proportions, setup.rates].map((loess) =>
      loess ? putLoess(arena, loess) : none<'Loess'>(),
    );
    const topLayer = setup.topLayer ? putColumn(arena, setup.topLayer) : none<'Column'>();
    return arena.core.createRegressedColumn(levels, proportions, rates, topLayer, setup.stride);
  }
  const logs = putLogs(arena, setup.layers, byElevation);
  if ('sediment' in setup) {
    return arena.core.createConditionedColumn(
      putColumn(arena, setup.sediment),
      setup.bedrock ? putSurface(arena, setup.bedrock.surface) : none<'Surface'>(),
      logs,
      arena.putDoubles(setup.bedrock?.shares),
      putWeights(arena, logs, NEAREST),
      setup.holeRange,
    );
  }
  return arena.core.createPooledColumn(
    levels,
    logs,
    putWeights(arena, logs, setup),
    KERNELS.indexOf(setup.kernel),
    setup.verticalBandwidth,
    setup.siteWeight,
    setup.shrinkage,
    READINGS.indexOf(setup.reading),
  );
}

function withColumn<Result>(setup: ColumnSetup, work: (arena: Arena, column: Pointer<'Column'>) => Result): Result {
  return withCached(setup, (arena) => putColumn(arena, setup), work);
}

/** The squared error, summed over the levels, of every `stride`-th hole when it is left out. The others get 0. */
export function leaveOutErrors(setup: PooledSetup | ConditionedSetup, stride: number): Float64Array {
  return withArena((arena) => {
    const logs = putLogs(arena, setup.layers, setup.levels.byElevation);
    return arena.getDoubles(arena.core.leaveOutErrors(putColumn(arena, setup), logs, stride), setup.layers.x.length);
  });
}

/** With a `step`, a rule works on conductive steps; with 0, on interfaces. Without a rule, by thickness. */
export function holeBandwidths(
  layers: Layers,
  kernel: Kernel,
  rule: BandwidthRule | undefined,
  step: number,
): Float64Array {
  return withArena((arena) => {
    const code = rule ? BANDWIDTH_RULES.indexOf(rule) : -1;
    const bandwidths = arena.core.holeBandwidths(putLogs(arena, layers), KERNELS.indexOf(kernel), code, step);
    return arena.getDoubles(bandwidths, layers.x.length);
  });
}

/** The conductive proportions, and the rates of interfaces. */
export function smoothHoles(
  layers: Layers,
  smoother: { kernel: Kernel; boundary: Boundary; bandwidths: Float64Array },
  holes: Int32Array,
  depths: Float64Array,
): Float64Array[] {
  return withArena((arena) => {
    const columns = arena.core.smoothHoles(
      putLogs(arena, layers),
      arena.core.createKernel(KERNELS.indexOf(smoother.kernel), BOUNDARIES.indexOf(smoother.boundary), 0, 0, 0),
      arena.putDoubles(smoother.bandwidths),
      arena.putIntegers(holes),
      arena.putDoubles(depths),
      depths.length,
    );
    return arena.getColumns(columns, 2, depths.length);
  });
}

/**
 * Places run along the direction of travel. Pairs of columns are for leaving class 0 and class 1: `increments` at
 * `places`, and at each of `at` the weight at risk, the integrated intensity and the probability since `from`.
 */
export function countTransitions(
  layers: Layers,
  query: { byElevation: boolean; direction: number; from: number; near?: HoleWeights & { x: number; y: number } },
  at: Float64Array,
): { places: Float64Array; increments: Float64Array[]; columns: Float64Array[]; empty: boolean } {
  return withArena((arena) => {
    const { core } = arena;
    const { near } = query;
    const logs = putLogs(arena, layers, query.byElevation);
    const weights = near ? putWeights(arena, logs, near) : none<'HoleWeights'>();
    const table = core.countTransitions(logs, weights, near?.x ?? 0, near?.y ?? 0, query.direction, query.from);
    const places = arena.getDoubles(core.transitionPlaces(table), core.transitionPlaceCount(table));
    const lookUp = (where: Float64Array): Float64Array[] =>
      arena.getColumns(core.lookUpTransitions(table, arena.putDoubles(where), where.length), 8, where.length);
    const own = lookUp(places);
    const empty = own.slice(0, 2).every((atRisk) => atRisk.every((weight) => weight === 0));
    return { places, increments: own.slice(6), columns: lookUp(at), empty };
  });
}

/** The z of `places` is their ground level. assembly/stratigraphy/exports.ts describes the rest. */
export function answerBetweenDepths(
  setup: ColumnSetup,
  places: Cartesian,
  query: { tops: Float64Array; bottoms: Float64Array; linked: boolean; box: readonly number[] },
): { columns: Float64Array[]; remarks: Int32Array } {
  return withColumn(setup, (arena, column) => {
    const count = places.x.length;
    const remarks = arena.integers(count);
    const answers = arena.core.answerBetweenDepths(
      column,
      putPoints(arena, places),
      arena.putDoubles(query.tops),
      arena.putDoubles(query.bottoms),
      query.linked ? 1 : 0,
      arena.putDoubles(query.box),
      remarks,
    );
    return {
      columns: arena.getColumns(answers, query.linked ? 7 : 2, count),
      remarks: arena.getIntegers(remarks, count),
    };
  });
}

/** The model's levels at one place, and the classes of each level in some random runs down them. */
export function profileAt(
  setup: ColumnSetup,
  { x, y, ground }: { x: number; y: number; ground: number },
  realizations = 0,
  seed = 0,
): { columns: Float64Array[]; draws: Int32Array[] } {
  return withColumn(setup, (arena, column) => {
    const { count } = setup.levels;
    const columns = arena.getColumns(arena.core.profileAt(column, x, y, ground), 3, count);
    const draw = (_: unknown, index: number): Int32Array =>
      arena.getIntegers(arena.core.drawProfile(column, x, y, seed, index), count);
    return { columns, draws: Array.from({ length: realizations }, draw) };
  });
}

/** The power mean of the conductivities of conductive material, of other sediment and of bedrock. */
export function meanConductivity(
  fractions: Float64Array,
  rockFractions: Float64Array,
  { conductive, nonconductive, rock }: Record<'conductive' | 'nonconductive' | 'rock', number>,
  power: number,
): Float64Array {
  return withArena((arena) => {
    const [own, ofRock] = [fractions, rockFractions].map((shares) => arena.putDoubles(shares));
    const means = arena.core.meanConductivity(own, ofRock, fractions.length, conductive, nonconductive, rock, power);
    return arena.getDoubles(means, fractions.length);
  });
}

/** The matrix exponential of `lag` times the rates, row by row. */
export function transitionMatrix(rates: readonly Float64Array[], lag: number): Float64Array[] {
  const size = rates.length;
  return withArena((arena) =>
    arena.getColumns(arena.core.transitionMatrix(arena.putColumns(rates), size, lag), size, size),
  );
}
