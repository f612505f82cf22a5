import { summarize } from '../../../bindings/math.js';
import { estimateByLoess, leaveOutError, operatorSums, type LoessSetup } from '../../../bindings/smoothing.js';
import { placeNumbers, type Cartesian } from '../../../bindings/space.js';
import type { Anisotropy } from '../../core/anisotropy.js';
import { checkBoolean, checkChoice, checkKeys } from '../../core/checks.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { AXES } from '../../core/frame.js';
import { sitesAsTargets, type Method } from '../../core/method.js';
import { createModel, type Estimator, type Prediction, type PredictOptions } from '../../core/model.js';
import { pickPoints, prepareSamples, type Samples } from '../../core/samples.js';
import { savedSites } from '../../core/saved-state.js';
import { readTargets, type TargetReader, type Targets } from '../../core/targets.js';
import { computeInTiles, TILE_KEYS, type Remark } from '../../core/tiles.js';
import { warning, type Warning } from '../../core/warnings.js';
import { checkShape, fewestNeighbors, setupOf, spanLadder, type LoessShape } from './loess-setup.js';

export const SURFACES = ['direct', 'blended'] as const;
export type Surface = (typeof SURFACES)[number];

export interface LoessOptions {
  /** The share of the samples in each local fit. Default: chosen by leaving samples out. */
  span?: number;
  /** Of the local polynomial. Default: chosen likewise. */
  degree?: 1 | 2;
  /** `direct`, the default, fits at each target. `blended` fits at a k-d tree's vertices and joins them smoothly. */
  surface?: Surface;
  /** The shape of the neighborhoods. Default: spheres; coordinates are never rescaled unasked. */
  anisotropy?: Anisotropy;
  /** Whether to estimate outside the samples' bounding box. Default false. */
  extrapolate?: boolean;
}

export interface LoessPrediction extends Prediction {
  /** Of the fitted surface. `variance` is its square plus the residual variance: that of a new sample about it. */
  standardError?: Float64Array;
}

export interface LoessModel extends Estimator {
  readonly method: 'loess';
  readonly span: number;
  readonly degree: 1 | 2;
  readonly surface: Surface;
  predict(targets: Targets, options?: PredictOptions): LoessPrediction;
}

interface LoessState extends LoessShape {
  readonly span: number;
  readonly degree: 1 | 2;
  readonly surface: Surface;
  readonly extrapolate: boolean;
}

/** So that the rim of a grid laid over the samples does not count as extrapolation. */
export const MARGIN = 0.02;
const TUNING_ROWS = 1000;
/** The local fits spent on the residual variance. */
const RESIDUAL_ROWS = { direct: 20_000, blended: 100 };

const REMARKS: Remark[] = [
  { code: 'outside-samples', text: "lay outside the samples' bounding box, and got no estimate. Ask to extrapolate." },
  {
    code: 'rank-deficient',
    text: 'had neighbors on a line or plane, so some terms were dropped. Use a larger span, or an anisotropy.',
  },
];

/** Least and greatest of each axis, within which there is no extrapolation. Axes from `dimensions` on are free. */
function boxAround(points: Cartesian, dimensions: number): number[] {
  const summaries = AXES.map((axis) => summarize(points[axis]));
  const widest = Math.max(...summaries.map(({ minimum, maximum }) => maximum - minimum));
  return summaries.flatMap(({ minimum, maximum }, axis) => {
    const room = axis < dimensions ? MARGIN * (maximum - minimum || widest) : Infinity;
    return [minimum - room, maximum + room];
  });
}

function residualVarianceOf(setup: LoessSetup, surface: Surface): number {
  const { residualSquares, delta1 } = operatorSums(setup, Math.min(setup.values.length, RESIDUAL_ROWS[surface]), false);
  return delta1 > 1e-6 ? residualSquares / delta1 : NaN;
}

function estimate(
  setup: LoessSetup,
  targets: TargetReader,
  options: PredictOptions,
  query: { box: number[]; residualVariance: number },
): LoessPrediction {
  const { columns, warnings } = computeInTiles(targets, options, {
    columns: Number.isNaN(query.residualVariance) ? 1 : 3,
    cost: setup.blend ? 500 : 100 * Math.min(setup.span, 1) * setup.values.length,
    remarks: REMARKS,
    // With groups, target i is the i-th distinct place, and is estimated without the samples there.
    compute: ({ points, start }) =>
      estimateByLoess(setup, points, {
        ...query,
        excluded: setup.groups && Int32Array.from(points.x, (_, i) => start + i),
      }),
  });
  const [estimates, variance, standardError] = columns;
  return { estimate: estimates, ...(variance && { variance, standardError }), warnings };
}

function modelOf(state: LoessState, warnings: readonly Warning[]): LoessModel {
  const { sites, span, degree, surface } = state;
  if (surface === 'blended' && sites.frame.center)
    throw new AquifoldError('invalid-option', 'The blended surface needs projected coordinates. Use surface direct.');
  const setup = setupOf(state, span, degree, surface === 'blended');
  const box = boxAround(sites.points, state.extrapolate ? 0 : sites.frame.dimensions);
  let known: number | undefined;
  return createModel('loess', state, warnings, {
    span,
    degree,
    surface,
    predict(targets: Targets, options: PredictOptions = {}): LoessPrediction {
      checkKeys('predict', options, [...TILE_KEYS, 'variance']);
      const reader = readTargets(targets, sites.frame);
      const wanted = checkBoolean('variance', options.variance ?? true);
      const residualVariance = wanted ? (known ??= residualVarianceOf(setup, surface)) : NaN;
      const prediction = estimate(setup, reader, options, { box, residualVariance });
      if (wanted && !prediction.variance) {
        const message = 'The surface passes through every sample, so it has no variance. Use a larger span.';
        prediction.warnings.push(warning('no-variance', message));
      }
      return prediction;
    },
  });
}

/** Fills in the span and degree that were not given, by the error at samples that are left out. */
function tune(shape: LoessShape, { span, degree }: LoessOptions): { span: number; degree: 1 | 2 } {
  if (span !== undefined && degree !== undefined) return { span, degree };
  const { sites } = shape;
  const places = placeNumbers(sites.points);
  const quadraticFits = sites.values.length * Math.min(Number(span ?? 1), 1) >= 2 * fewestNeighbors(sites, 2);
  let best: { span: number; degree: 1 | 2; error: number } | undefined;
  for (const tried of degree !== undefined ? [degree] : quadraticFits ? ([1, 2] as const) : ([1] as const)) {
    for (const share of span !== undefined ? [span] : spanLadder(sites, tried, 0.7)) {
      const error = leaveOutError(setupOf(shape, share, tried), places, TUNING_ROWS);
      // The margin keeps round-off from choosing among fits that are all exact.
      if (!best || error < 0.999 * best.error) best = { span: share, degree: tried, error };
    }
  }
  return { span: best!.span, degree: best!.degree };
}

function checkSurface(options: LoessOptions): Pick<LoessState, 'surface' | 'extrapolate'> {
  return {
    surface: checkChoice('surface', options.surface ?? 'direct', SURFACES),
    extrapolate: checkBoolean('extrapolate', options.extrapolate ?? false),
  };
}

/** Cleveland's local regression. It smooths, so it does not pass through the samples, and keeps repeated ones. */
export function loess(samples: Samples, options: LoessOptions = {}): LoessModel {
  checkKeys('loess', options, ['span', 'degree', 'surface', 'anisotropy', 'extrapolate']);
  const surface = checkSurface(options);
  const { sites, warnings } = prepareSamples(samples, { keepDuplicates: true, ignoreCovariates: true });
  const shape = checkShape(sites, options.anisotropy);
  return modelOf({ ...shape, ...tune(shape, options), ...surface }, warnings);
}

export function loadLoess(state: Record<string, unknown>, warnings: readonly Warning[]): LoessModel {
  const saved = state as unknown as LoessState;
  const shape = checkShape(savedSites(saved.sites), saved.anisotropy);
  return modelOf({ ...shape, span: saved.span, degree: saved.degree, ...checkSurface(saved) }, warnings);
}

export const loessMethod: Method<LoessOptions, LoessModel> = {
  // A sample on the rim is outside the box of the others, and must still be scored.
  fit: (samples, options) => loess(samples, { ...options, extrapolate: true }),
  holdTuning: ({ span, degree }, options) => ({ ...options, span, degree }),
  /** Always of the direct surface: the blended one would have to be built anew for each sample. */
  leaveOneOut(model, options) {
    const state = model.state as LoessState;
    const { sites, span, degree } = state;
    const count = sites.values.length;
    const groups = placeNumbers(sites.points);
    let places = 0;
    const firsts = rowsWhere(count, (row) => groups[row] === places && ++places > 0);
    const whole = setupOf(state, span, degree);
    const setup = { ...whole, groups, span: span < 1 ? (span * (count - 1)) / count : span };
    const query = { box: boxAround(sites.points, 0), residualVariance: residualVarianceOf(whole, 'direct') };
    return estimate(setup, sitesAsTargets({ ...sites, points: pickPoints(sites.points, firsts) }), options, query);
  },
};
