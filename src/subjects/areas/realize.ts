// A kriging model's own realizations, summed over regions.
import { sumRealizations, type ValueScale } from '../../../bindings/areas.js';
import { summarize } from '../../../bindings/math.js';
import { addErrors, addFields, transformValues } from '../../../bindings/simulation.js';
import { joinColumns, pick, rowsWhere } from '../../core/columns.js';
import type { Grid } from '../../core/grid.js';
import type { Time } from '../../core/times.js';
import { sitesAsTargets, sitesInState } from '../../core/method.js';
import type { Model } from '../../core/model.js';
import { targetsFor } from '../../core/places.js';
import { progressReporter, type ProgressOptions } from '../../core/progress.js';
import { pickPoints } from '../../core/samples.js';
import { withDensity } from '../automatic/sampling-density.js';
import { adjustOf } from '../automatic/state.js';
import { predictorOf, type KrigingState } from '../kriging/model.js';
import { predictAt, type Predictor } from '../kriging/predict.js';
import type { ObservedSites } from '../variogram/observations.js';
import { readVariogram } from '../variogram/variogram.js';
import { errorFields } from './errors.js';
import { cellsOf, type Region } from './regions.js';

/** The fields of a batch are scaled to each cell's variance together, which fewer would distort. */
const LEAST_BATCH = 48;
/** With fewer, the doubt about a variance would be greater than the variance. */
const LEAST_MEASURED = 10;
/** Below the streams of the realizations and of their paths. */
const STRETCH_STREAM = -1e9;

export interface AreaPlan {
  readonly regions: readonly Region[];
  readonly grid?: Grid;
  readonly time?: Time;
  readonly limits: readonly number[];
  readonly realizations: number;
  readonly seed: number;
}

export interface RegionSums {
  /** Of the cells that have an estimate. */
  readonly size: number;
  /** Whether some have none. */
  readonly partial: boolean;
  /** For each realization: the total, then the size above each limit. */
  readonly sums: Float64Array[];
}

/** The model as one of transformed values at points, and the way back to the values. */
function latentOf(state: KrigingState): { latent: Predictor & ObservedSites; scale: ValueScale } {
  const { automatic, bounds = [-Infinity, Infinity] } = state;
  const { sites, transform, ...predictor } = predictorOf(state);
  const values = transformValues({ values: sites.values, weights: sites.values.map(() => 1) }, transform);
  const adjust = automatic && adjustOf(automatic, sites);
  return {
    latent: {
      ...predictor,
      sites: { ...sites, values },
      transform: 'none',
      blockOffsets: null,
      bounds: undefined,
      statistic: undefined,
      finish: adjust && ((points, kriged) => adjust(points, kriged, -1).slice(0, 2) as Float64Array[]),
    },
    scale: {
      transform: automatic?.transform ?? { power: transform === 'log' ? 0 : 1, shift: 0, knee: 1e300 },
      ranked: transform === 'normal-score' ? sites.values : null,
      bounds,
    },
  };
}

/**
 * A fitted variance is itself uncertain, and the mean of a skewed value rises with it. So each field of errors gets a
 * size of its own. Half of what the measurements tell of that size goes to the variogram's shape.
 */
function stretchOf(
  { automatic }: KrigingState,
  fields: number,
  seed: number,
): (errors: Float64Array[], first: number) => Float64Array[] {
  if (!automatic) return (errors) => errors;
  const measured = automatic.sides.filter((side) => side === 0).length;
  const doubts = new Float64Array(fields).fill(1 / Math.max(measured, LEAST_MEASURED));
  const changes = addErrors(new Float64Array(fields), doubts, seed, STRETCH_STREAM);
  return (errors, first) => errors.map((field, index) => addFields(field, changes[first + index], field));
}

/** Regions `start` up to `end`. Each depends on nothing but the plan. */
export function sumRegions(
  model: Model,
  { regions, grid, time, limits, realizations, seed }: AreaPlan,
  start: number,
  end: number,
  progress: ProgressOptions,
): RegionSums[] {
  const state = model.state as KrigingState;
  const { latent, scale } = latentOf(state);
  const withHull = targetsFor(() => sitesInState(model));
  const report = progressReporter(progress, 100 * (end - start));
  const fields = Math.ceil(realizations / 2);
  const stretched = stretchOf(state, fields, seed);
  return regions.slice(start, end).map((region, index) => {
    const step = (share: number): void => report(100 * index + Math.floor(100 * share));
    const targets = { ...(region.lattice ?? (withHull(grid!) as Grid)), time };
    const cells = cellsOf(region, targets, state.sites);
    const onProgress = (done: number, total: number): void => step((0.2 * done) / total);
    const { estimate, variance } = predictAt(
      latent,
      sitesAsTargets({ ...state.sites, ...cells }),
      { onProgress },
      false,
    );
    const rows = rowsWhere(estimate.length, (row) => !Number.isNaN(estimate[row]));
    const partial = rows.length < estimate.length + cells.incomplete;
    if (rows.length === 0) return { size: 0, partial, sums: [] };

    const [means, variances, weights, ...covariates] = [estimate, variance!, cells.sizes, ...cells.covariates].map(
      (column) => pick(column, rows),
    );
    const placed = withDensity(
      { points: pickPoints(cells.points, rows), covariates },
      latent.sites.points,
      latent.bandwidth,
    );
    const { batch, realize } = errorFields(latent, readVariogram(state.variogram), placed, seed);
    const batches = Math.ceil(fields / Math.max(batch, LEAST_BATCH));
    const parts = Array.from({ length: batches }, (_, part) => {
      const [first, last] = [part, part + 1].map((edge) => Math.floor((edge * fields) / batches));
      const errors = realize(first, last - first, (share) => step(0.2 + (0.8 * (part + share)) / batches));
      const kriged = { means, variances, weights };
      const [totals] = sumRealizations(scale, kriged, stretched(errors, first), []);
      // Areas take the errors as they are, and so agree with the map of chances.
      return limits.length > 0 ? [totals, ...sumRealizations(scale, kriged, errors, limits).slice(1)] : [totals];
    });
    step(1);
    const sums = parts[0].map((_, column) => joinColumns(parts.map((part) => part[column])));
    return { size: summarize(weights).mean * weights.length, partial, sums };
  });
}
