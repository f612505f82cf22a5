import { summarize } from '../../../bindings/math.js';
import { estimateByLoess, leaveOutError, operatorSums, type LoessSetup } from '../../../bindings/smoothing.js';
import { placeNumbers, type Cartesian } from '../../../bindings/space.js';
import { unusedAnisotropy, type Anisotropy } from '../../core/anisotropy.js';
import { checkBoolean, checkKeys } from '../../core/checks.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { AXES } from '../../core/frame.js';
import { sitesAsTargets, type EstimatorDescriptor } from '../../core/method.js';
import { createEstimator } from '../../core/estimator.js';
import type { Estimator, Prediction, PredictOptions } from '../../core/model.js';
import type { AnyPlace, AnyTargets, AtPlace } from '../../core/places.js';
import { readOptions, withDefaults, type OptionTable } from '../../core/options.js';
import { checkPlausible, rangeOf } from '../../core/plausibility.js';
import { probesWithin } from '../../core/probes.js';
import { progressReporter, type ProgressOptions } from '../../core/progress.js';
import { pickPoints, prepareSamples, type Samples, type Sites } from '../../core/samples.js';
import { savedSites } from '../../core/saved-state.js';
import { readTargets, type TargetReader, type Targets } from '../../core/targets.js';
import { computeInTiles, TILE_KEYS, type Remark } from '../../core/tiles.js';
import { warning, type Warning } from '../../core/warnings.js';
import { checkShape, DEGREE, fewestNeighbors, setupOf, SPAN, spanLadder, type LoessShape } from './loess-setup.js';

export const SURFACES = ['direct', 'blended'] as const;
export type Surface = (typeof SURFACES)[number];

export interface LoessOptions extends ProgressOptions {
  /** The share of the samples in each local fit. Default: chosen by leaving samples out. */
  span?: number;
  /** The degree of the local polynomial. Default: chosen by leaving samples out. */
  degree?: 1 | 2;
  /** `direct`, the default, fits at each target. `blended` fits at a k-d tree's vertices and joins them smoothly. */
  surface?: Surface;
  /** The shape of the neighborhoods. Default: spheres; coordinates are never rescaled unasked. */
  anisotropy?: Anisotropy;
  /** Whether to estimate outside the samples' bounding box. Default false. */
  extrapolate?: boolean;
}

function loessOptions(): OptionTable<LoessOptions, 'surface' | 'extrapolate'> {
  return {
    span: {
      type: 'number',
      ...SPAN,
      help: forPeople({
        label: 'Span',
        value: '<share>',
        common: true,
        text: 'the share of the samples in each local fit',
        automatic: 'chosen',
      }),
    },
    degree: {
      type: 'number',
      ...DEGREE,
      help: forPeople({
        label: 'Degree',
        value: '<1|2>',
        common: true,
        text: 'the degree of the local polynomial',
        automatic: 'chosen',
      }),
    },
    surface: {
      type: 'choice',
      choices: SURFACES,
      default: 'direct',
      help: forPeople({
        label: 'Surface',
        value: '<how>',
        text: 'fit at each target, or fit at the vertices of a k-d tree and blend between them',
      }),
    },
    anisotropy: {
      type: 'ellipse',
      help: forPeople({
        label: 'Anisotropy',
        text: 'the ellipse by which distances are measured',
        automatic: 'a circle',
      }),
    },
    extrapolate: {
      type: 'boolean',
      default: false,
      help: forPeople({ label: 'Extrapolate', text: "also estimate outside the samples' bounding box" }),
    },
  };
}

export interface LoessPrediction extends Prediction {
  /** The standard error of the fitted surface. `variance`, that of a new sample, is its square plus the residual variance. */
  standardError?: Float64Array;
}

export interface LoessModel extends Estimator {
  readonly method: 'loess';
  readonly span: number;
  readonly degree: 1 | 2;
  readonly surface: Surface;
  predict(targets: AnyTargets, options?: PredictOptions): LoessPrediction;
  /** What `predict` gives for one place, as plain values. */
  at(place: AnyPlace, options?: PredictOptions): AtPlace<LoessPrediction>;
}

interface LoessState extends LoessShape {
  readonly span: number;
  readonly degree: 1 | 2;
  readonly surface: Surface;
  readonly extrapolate: boolean;
}

/** A tolerance, so that the edge of a grid laid over the samples does not count as extrapolation. */
export const MARGIN = 0.02;
const TUNING_ROWS = 1000;
/** With fewer neighbors than this many times the fewest, the surface breaks into shards as each comes and goes. */
const SMOOTH_FROM = 4;
/** The residual variance is estimated from at most this many local fits. */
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
  return createEstimator('loess', state, warnings, {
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

/** The range of the surface in the samples' bounding box if it runs far beyond their values there, and else 0. */
function wildnessOf(setup: LoessSetup, sites: Sites): number {
  const [x, y, z] = probesWithin(AXES.map((axis) => sites.points[axis]));
  const query = { box: boxAround(sites.points, 0), residualVariance: NaN };
  const surface = estimate(setup, sitesAsTargets({ ...sites, points: { x, y, z } }), {}, query).estimate;
  const [least, most] = rangeOf(surface);
  return checkPlausible(surface, rangeOf(sites.values)).some(({ code }) => code === 'overshoot') ? most - least : 0;
}

/**
 * Fills in the span and degree that were not given, by the error at samples that are left out. That error cannot see
 * the gaps among the samples, so a surface that is wild there loses to any that is less so.
 */
function tune(shape: LoessShape, options: LoessOptions): { span: number; degree: 1 | 2 } {
  const { span, degree } = options;
  if (span !== undefined && degree !== undefined) return { span, degree };
  const { sites } = shape;
  const places = placeNumbers(sites.points);
  const quadraticFits = sites.values.length * Math.min(Number(span ?? 1), 1) >= 2 * fewestNeighbors(sites, 2);
  const degrees = degree !== undefined ? [degree] : quadraticFits ? ([1, 2] as const) : ([1] as const);
  const candidates = degrees.flatMap((tried) =>
    (span !== undefined ? [span] : spanLadder(sites, tried, 0.7, SMOOTH_FROM)).map((share) => ({
      span: share,
      degree: tried,
    })),
  );
  const report = progressReporter(options, candidates.length);
  let [best, least, tamest] = [candidates[0], Infinity, Infinity];
  candidates.forEach((candidate, index) => {
    const setup = setupOf(shape, candidate.span, candidate.degree);
    const error = leaveOutError(setup, places, TUNING_ROWS);
    // The margin keeps round-off from choosing among fits that are all exact.
    const better = error < 0.999 * least;
    const wildness = (better || tamest > 0) && error < Infinity ? wildnessOf(setup, sites) : Infinity;
    if (wildness < tamest || (better && wildness === 0)) [best, least, tamest] = [candidate, error, wildness];
    report(index + 1);
  });
  return best;
}

/**
 * Cleveland's local regression. It smooths, so it does not pass through the samples, and keeps repeated ones.
 *
 * @example
 * const model = loess(samples, { span: 0.5, degree: 2 });
 * const { estimate, standardError } = model.predict({ x: [5], y: [5] });
 */
export function loess(samples: Samples, options: LoessOptions = {}): LoessModel {
  const { surface, extrapolate } = readOptions('loess', loessOptions(), options);
  const { sites, warnings } = prepareSamples(samples, { keepDuplicates: true, ignoreCovariates: true });
  const shape = checkShape(sites, options.anisotropy);
  warnings.push(...unusedAnisotropy('anisotropy', options.anisotropy, sites.frame));
  return modelOf({ ...shape, ...tune(shape, options), surface, extrapolate }, warnings);
}

export function loadLoess(state: Record<string, unknown>, warnings: readonly Warning[]): LoessModel {
  const saved = withDefaults(loessOptions(), state as unknown as LoessState);
  const { span, degree, surface, extrapolate } = saved;
  const shape = checkShape(savedSites(saved.sites), saved.anisotropy);
  return modelOf({ ...shape, span, degree, surface, extrapolate }, warnings);
}

export const loessEstimator: EstimatorDescriptor<LoessOptions, LoessModel> = {
  name: 'loess',
  fit: loess,
  load: loadLoess,
  options: loessOptions,
  takes: 'numbers',
  gives: ['variance'],
  help: forPeople({
    label: 'Loess',
    functionName: 'loess',
    describe: ({ span, degree, surface }) => [`Loess: span ${span}, degree ${degree}, ${surface} surface`],
  }),
  // A sample on the rim is outside the box of the others, and must still be scored.
  predictObserved: ({ state }, targets, options) =>
    modelOf({ ...(state as LoessState), extrapolate: true }, []).predict(targets, options),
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
