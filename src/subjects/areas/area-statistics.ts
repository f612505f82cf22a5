import { summarize } from '../../../bindings/math.js';
import { exactQuantiles } from '../../../bindings/summaries.js';
import { checkKeys, checkNumber, checkSeed, invalidOption, isObject, isArrayLike } from '../../core/checks.js';
import { rowsWhere } from '../../core/columns.js';
import { checkDistributionOptions } from '../../core/distribution-options.js';
import { AquifoldError, counted } from '../../core/errors.js';
import { isGrid, type Grid } from '../../core/grid.js';
import type { Mask } from '../../core/mask.js';
import { PROGRESS_KEYS, type ProgressOptions } from '../../core/progress.js';
import { inRunsOf, runSteps, type Steps } from '../../core/steps.js';
import type { Targets } from '../../core/targets.js';
import type { Time } from '../../core/times.js';
import { warning, type Warning } from '../../core/warnings.js';
import type { KrigingModel, KrigingState } from '../kriging/model.js';
import { sumRegions, type AreaPlan, type RegionSums } from './realize.js';
import { featuresOf, latticeIn, type Region } from './regions.js';

/** Polygons share this many cells, but each gets from the least to the most. */
const [SHARED_CELLS, LEAST_CELLS, MOST_CELLS] = [40_000, 600, 10_000];
const MAX_POLYGONS = 100_000;
/** Those whose models tell how the errors at different places go together. */
export const AREA_METHODS = ['kriging'];

export interface AreaOptions extends ProgressOptions {
  /** Each feature of a GeoJSON collection is an area. Any other mask is one area. */
  polygons?: Exclude<Mask, 'hull'>;
  /**
   * The cells to sum over, within their mask: all of them, or those whose centers lie in each polygon. Volumes and
   * covariates need it. Default: a fine lattice in each polygon.
   */
  grid?: Grid;
  /** For a model with time: the one time at which to sum. */
  time?: Time;
  /** Limits, for the area or volume with a value above each. */
  exceedance?: readonly number[];
  /** Probabilities, whose quantiles are wanted of each result. Default [0.05, 0.95], a 90% interval. */
  quantiles?: readonly number[];
  /** How many joint realizations give the results. Default 1,000. */
  realizations?: number;
  /** Default 1. */
  seed?: number;
}

/** A quantity that the samples leave uncertain. */
export interface UncertainQuantity {
  /** Its expected value. */
  estimate: number;
  variance: number;
  /** One for each probability that was asked for. */
  quantiles: number[];
}

export interface AreaStatistics {
  /** Of sizes: km² for longitude and latitude. Null where it is the coordinates' own unit, squared or cubed. */
  unit: 'km²' | null;
  areas: {
    /** Of its GeoJSON feature. */
    properties: Readonly<Record<string, unknown>>;
    /** Its area or volume, less any part that has no estimate. */
    size: number;
    mean: UncertainQuantity;
    /** The mean times the size. */
    total: UncertainQuantity;
    /** For each limit of `exceedance`: the area or volume with a value above it. */
    above: UncertainQuantity[];
  }[];
  /** Their rows are positions among the areas. */
  warnings: Warning[];
}

function regionsOf({ polygons, grid }: AreaOptions, { sites }: KrigingState): Region[] {
  if (grid !== undefined && !(isObject(grid) && isGrid(grid)))
    throw invalidOption('grid', 'a grid, { first, step, count }, since points have no area', grid);
  if (!grid && (!polygons || sites.frame.dimensions !== 2 || sites.covariates.length > 0)) {
    const message = polygons
      ? 'Polygons alone serve a 2-D model with no covariates. Give a grid too, with its layers or covariates.'
      : 'Say where to sum: give polygons, a grid, or both.';
    throw new AquifoldError('invalid-option', message);
  }
  if (!polygons) return [{}];
  const features = featuresOf(polygons);
  checkNumber('The number of polygons', features.length, { max: MAX_POLYGONS });
  const cells = Math.min(Math.max(Math.floor(SHARED_CELLS / features.length), LEAST_CELLS), MOST_CELLS);
  return features.map((feature, index) => {
    try {
      const own = latticeIn(feature.polygon, sites.frame.center !== null, cells);
      return { ...feature, ...(!grid && own) };
    } catch (error) {
      if (!(error instanceof AquifoldError)) throw error;
      throw new AquifoldError(error.code, `Feature ${index + 1} of the polygons is no area. ${error.message}`);
    }
  });
}

function describeRealizations(values: Float64Array | undefined, probabilities: readonly number[]): UncertainQuantity {
  if (!values) return { estimate: NaN, variance: NaN, quantiles: probabilities.map(() => NaN) };
  const { mean, variance } = summarize(values);
  const realizations = Array.from(values, (value) => Float64Array.of(value));
  return { estimate: mean, variance, quantiles: exactQuantiles(realizations, probabilities).map(([value]) => value) };
}

function* areaSteps(model: KrigingModel, options: AreaOptions): Steps<AreaStatistics> {
  const known = ['polygons', 'grid', 'time', 'exceedance', 'quantiles', 'realizations', 'seed', ...PROGRESS_KEYS];
  const { grid, realizations = 1000, seed, onProgress, signal } = checkKeys('areaStatistics', options, known);
  if (!AREA_METHODS.includes(model?.method))
    throw invalidOption(
      'For areas, the method of the model',
      'kriging, which tells how errors go together',
      model?.method,
    );
  const asked = { ...options, quantiles: options.quantiles ?? [0.05, 0.95] };
  const { quantiles, exceedance: limits } = checkDistributionOptions(asked, false);
  checkNumber('realizations', realizations, { whole: true, min: 100, max: 100_000 });
  const state = model.state as KrigingState;
  const time = options.time ?? (grid as Targets | undefined)?.time;
  if (state.sites.frame.time ? time === undefined || isArrayLike(time) : time !== undefined)
    throw invalidOption(
      'time',
      state.sites.frame.time ? 'one time, since the model has time' : 'left out, since the model has none',
      time,
    );
  const plan: AreaPlan = {
    regions: regionsOf(options, state),
    grid,
    time: time as Time,
    limits,
    realizations,
    seed: checkSeed(seed),
  };
  const runs = yield* inRunsOf<RegionSums[]>({
    kind: 'areas',
    input: { plan, model: { method: model.method, warnings: [], state } },
    count: plan.regions.length,
    progress: { onProgress, signal },
    compute: (start, end, progress) => sumRegions(model, plan, start, end, progress),
  });
  const results = runs.flat();
  const warn = (code: string, text: string, test: (result: RegionSums) => boolean): Warning[] => {
    const rows = rowsWhere(results.length, (row) => test(results[row]));
    return rows.length > 0 ? [warning(code, `${counted(rows.length, 'area')} had ${text}`, rows)] : [];
  };
  return {
    unit: state.sites.frame.center && 'km²',
    areas: results.map(({ size, sums: [totals, ...above] }, index) => ({
      properties: plan.regions[index].properties ?? {},
      size,
      mean: describeRealizations(
        totals?.map((total) => total / size),
        quantiles,
      ),
      total: describeRealizations(totals, quantiles),
      above: limits.map((_, limit) => describeRealizations(above[limit], quantiles)),
    })),
    warnings: [
      ...warn(
        'empty-area',
        'no cell with an estimate. Use smaller cells, or a grid that covers all.',
        ({ size }) => size === 0,
      ),
      ...warn(
        'partial-area',
        'cells with no estimate, for lack of neighbors or covariates. The results are of the rest.',
        ({ size, partial }) => size > 0 && partial,
      ),
    ],
  };
}

/**
 * The mean and the total over each polygon, and the area or volume above a limit, with intervals. They come from joint
 * realizations of the kriging model, so they allow for its transform, its non-detects and its barriers.
 *
 * @example
 * const { areas } = areaStatistics(model, { polygons: parcels, exceedance: [5] });
 * const { estimate, quantiles } = areas[0].above[0];
 */
export function areaStatistics(model: KrigingModel, options: AreaOptions): AreaStatistics {
  return runSteps(areaSteps(model, options), options);
}
