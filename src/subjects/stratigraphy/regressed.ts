// The NPP models: each hole is smoothed by itself, and loess carries the rates between holes.
import { leaveOutError, type LoessSetup } from '../../../bindings/smoothing.js';
import { smoothHoles, type Layers, type Levels, type RegressedSetup } from '../../../bindings/stratigraphy.js';
import { metricOf } from '../../core/anisotropy.js';
import { pick, rowsWhere } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { compareLoess } from '../smoothing/compare-loess.js';
import { holeSpacing, sampleLayers, spacingFor, thicknessOf, typicalDepth } from './levels.js';
import { layersOf, piecesOf } from './drill-log.js';
import type { CheckedOptions } from './options.js';
import { pooledSetups, tunePooled, type PooledSettings } from './pooled.js';
import { descend, ladder } from './search.js';

/** Samples down a typical hole, unless the step is given. Smoothed profiles hold no finer detail. */
const SAMPLES_PER_HOLE = 48;
const MAX_SAMPLES = 2_000_000;
const TUNING_ROWS = 500;
/**
 * Neighbors often lie in two or three holes, and a plane through those can tilt wildly. This ridge is a fifth of the
 * spread that neighbors have along an axis when they fill their ball.
 */
const RIDGE = 0.02;

export interface RegressedSettings {
  readonly span: number;
  readonly verticalRatio: number;
  readonly holeRange?: number;
}

type Smoother = Pick<CheckedOptions, 'model' | 'kernel' | 'boundary' | 'degree' | 'surface' | 'ridge'>;

/** The first stage's results, as samples for the second. */
export interface Profiles {
  readonly holes: Int32Array;
  readonly depths: Float64Array;
  readonly proportions: Float64Array;
  readonly rates: Float64Array;
  readonly spacing: number;
}

export function sampleProfiles(
  layers: Layers,
  smoother: Smoother,
  bandwidths: Float64Array,
  step: number | null,
): Profiles {
  const spacing = step ?? spacingFor(layers, SAMPLES_PER_HOLE);
  if (thicknessOf(layers) / spacing > MAX_SAMPLES)
    throw new AquifoldError('too-large', `A step of ${spacing} makes over 2,000,000 samples. Use a larger one.`);
  const { holes, depths } = sampleLayers(layers, spacing);
  if (layers.owners[holes[0]] === layers.owners[holes.at(-1)!])
    throw new AquifoldError('too-few-samples', `A step of ${spacing} leaves fewer than two holes. Use a smaller one.`);
  const [proportions, rates] = smoothHoles(layers, { ...smoother, bandwidths }, holes, depths);
  return { holes, depths, proportions, rates, spacing };
}

function thin({ holes, depths, proportions, rates, spacing }: Profiles, every: number): Profiles {
  const rows = rowsWhere(holes.length, (row) => row % every === 0 || holes[row] !== holes[row - 1]);
  const [some, theirProportions, theirRates] = [depths, proportions, rates].map((column) => pick(column, rows));
  return {
    holes: rows.map((row) => holes[row]),
    depths: some,
    proportions: theirProportions,
    rates: theirRates,
    spacing: every * spacing,
  };
}

/** Of the rate that the model is about. */
function loessOf(
  layers: Layers,
  levels: Levels,
  profiles: Profiles,
  smoother: Smoother,
): (settings: RegressedSettings) => LoessSetup {
  const { holes, depths } = profiles;
  const z = depths.map((depth, i) => (levels.byElevation ? layers.ground[holes[i]] : 0) - depth);
  const points = { x: pick(layers.x, holes), y: pick(layers.y, holes), z };
  return ({ span, verticalRatio }) => ({
    points,
    values: smoother.model === 'npp-1' ? profiles.rates : profiles.proportions,
    metric: metricOf({ verticalRatio }),
    dimensions: 3,
    degree: smoother.degree ?? 1,
    span,
    ridge: smoother.ridge ?? RIDGE,
    blend: smoother.surface !== 'direct',
  });
}

export function tuneRegressed(
  layers: Layers,
  levels: Levels,
  profiles: Profiles,
  options: CheckedOptions,
  onTrial: () => void,
): { settings: RegressedSettings; score: number } {
  // A span is a share of the samples, so it can be tuned on fewer of them.
  const every = Math.max(1, Math.floor(typicalDepth(layers) / profiles.spacing / SAMPLES_PER_HOLE));
  const thinned = thin(profiles, every);
  const setupOf = loessOf(layers, levels, thinned, options);
  const count = thinned.depths.length;
  const perHole = typicalDepth(layers) / thinned.spacing;
  // From a quarter of a hole's samples to those of 16 holes.
  const spans = ladder(options.span, Math.max(perHole, SAMPLES_PER_HOLE) / count, 1 / 4, 16);
  const ladders = {
    span: options.span === undefined ? spans.filter((span, i) => i === 0 || span <= 2) : spans,
    verticalRatio: ladder(options.verticalRatio, typicalDepth(layers) / holeSpacing(layers), 1 / 128, 2).map((ratio) =>
      Math.max(1e-9, Math.min(ratio, 1e9)),
    ),
  };
  const groups = thinned.holes.map((piece) => layers.owners[piece]);
  const best = descend<Omit<RegressedSettings, 'holeRange'>>(ladders, (settings) => {
    onTrial();
    return leaveOutError(setupOf(settings), groups, TUNING_ROWS);
  });
  if (options.tuning !== 'f-test' || options.span !== undefined) return best;
  const { verticalRatio } = best.settings;
  const { points, values } = loessOf(layers, levels, profiles, options)(best.settings);
  const comparison = {
    spans: ladders.span,
    degrees: [options.degree ?? 1],
    anisotropy: { verticalRatio },
    onProgress: onTrial,
  };
  return { ...best, settings: { verticalRatio, span: compareLoess({ ...points, values }, comparison).chosen.span } };
}

/** The top layer's probability is the kernel estimator's, on logs that consist of their first known layer alone. */
function topLayers(layers: Layers): [Layers, Levels] {
  const firsts = piecesOf(layers)
    .filter(({ owner }, piece) => owner !== layers.owners[piece - 1])
    .map((piece) => ({ ...piece, layers: [{ ...piece.layers[0], top: 0, bottom: 1 }] }));
  return [layersOf(firsts), { first: 0, step: 1, count: 1, byElevation: false }];
}

export function tuneTopLayer(
  layers: Layers,
  { model, kernel, boundary }: CheckedOptions,
  onTrial: () => void,
): PooledSettings {
  const [firsts, level] = topLayers(layers);
  return tunePooled([firsts], level, { model, kernel, boundary, bandwidth: 1 }, onTrial).settings;
}

/** Two setups: one that gives only probabilities, and one that gives interfaces too. */
export function regressedSetups(
  layers: Layers,
  levels: Levels,
  profiles: Profiles,
  smoother: Smoother & RegressedSettings,
  topLayer: PooledSettings | null,
): RegressedSetup[] {
  const loess = loessOf(layers, levels, profiles, smoother)(smoother);
  // A neighborhood is at least its span of a hole high, and the surface changes little over a tenth of that.
  const knotSpacing = Math.max(profiles.spacing, (Math.min(smoother.span, 0.2) * typicalDepth(layers)) / 10);
  const common = { levels, stride: Math.max(1, Math.min(Math.floor(knotSpacing / levels.step), levels.count)) };
  if (!topLayer) {
    const plain = { ...common, proportions: loess };
    return [plain, { ...plain, rates: { ...loess, values: profiles.rates } }];
  }
  const setup = { ...common, rates: loess, topLayer: pooledSetups(...topLayers(layers), smoother)(topLayer) };
  return [setup, setup];
}
