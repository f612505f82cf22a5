import { spreadApart, usualSpacing } from '../../../bindings/sampling.js';
import { checkKeys, checkNumber } from '../../core/checks.js';
import { pick } from '../../core/columns.js';
import { AquifoldError, counted, describe, rounded, withCommas } from '../../core/errors.js';
import { AXES, type Frame } from '../../core/frame.js';
import { cellCenters, isGrid } from '../../core/grid.js';
import type { AnyEstimator } from '../../core/method.js';
import { sitesOf } from '../../core/model-sites.js';
import { targetsFor } from '../../core/places.js';
import { PROGRESS_KEYS, type ProgressOptions } from '../../core/progress.js';
import { readTargets, type Targets } from '../../core/targets.js';
import { warning, type Warning } from '../../core/warnings.js';
import type { NeuralTargets } from '../counterprop/inputs.js';

const MAX_CANDIDATES = 5_000_000;
const MAX_SUGGESTIONS = 1000;

export interface SuggestionOptions extends ProgressOptions {
  /** How many places. Default 5. */
  count?: number;
  /** The least distance between them. Default: half of what an even cover of the candidates would have, or less to fit them in. */
  spacing?: number;
}

/** Places, the most uncertain first. Each has the model's sureness there, or else its variance. */
export interface Suggestions {
  x: Float64Array;
  y?: Float64Array;
  z?: Float64Array;
  /** Their positions among the candidates. */
  rows: Int32Array;
  sureness?: Float64Array;
  variance?: Float64Array;
  spacing: number;
  warnings: Warning[];
}

function frameOfModel(model: AnyEstimator): Frame {
  const state = model?.state as { frame?: Frame; sites?: { frame: Frame } } | undefined;
  const frame = state?.sites?.frame ?? state?.frame;
  if (frame && typeof model.predict === 'function') return frame;
  throw new AquifoldError(
    'invalid-model',
    `suggestSamples takes a model that estimates at places, but got ${describe(model)}.`,
  );
}

/**
 * Where to sample next: the candidates of lowest sureness or highest variance, spread apart.
 *
 * @example
 * const { x, y, variance } = suggestSamples(kriging(samples), gridAround(samples), { count: 3 });
 */
export function suggestSamples(
  model: AnyEstimator,
  candidates: NeuralTargets,
  options: SuggestionOptions = {},
): Suggestions {
  const {
    count = 5,
    spacing: asked,
    ...progress
  } = checkKeys('suggestSamples', options, [...PROGRESS_KEYS, 'count', 'spacing']);
  checkNumber('count', count, { whole: true, min: 1, max: MAX_SUGGESTIONS });
  if (asked !== undefined) checkNumber('spacing', asked, { min: 0, max: 1e100 });
  const frame = frameOfModel(model);
  const targets = targetsFor(() => sitesOf(model)!)(candidates as Targets);
  const reader = readTargets(targets, frame);
  if (reader.count > MAX_CANDIDATES) {
    const message = `There are ${counted(reader.count, 'candidate')}; the limit is ${withCommas(MAX_CANDIDATES)}. Use larger cells.`;
    throw new AquifoldError('too-large', message);
  }
  const { sureness, variance, warnings } = model.predict(targets, progress);
  const uncertainties = sureness?.map((value) => 1 - value) ?? variance;
  if (!uncertainties) {
    const message = `The method ${model.method} has neither a variance nor a sureness to choose places by. Use kriging or neural kriging.`;
    throw new AquifoldError('invalid-option', message);
  }

  const { points, offsets } = reader.read(0, reader.count);
  const kept = offsets ? pick(uncertainties, offsets) : uncertainties;
  let spacing = asked ?? (kept.length > 0 ? usualSpacing(points, frame.dimensions, count) : 0);
  let taken = spreadApart(points, kept, spacing, count);
  // A mask, or certainty, may leave only a small part of the box.
  for (let tries = 0; asked === undefined && taken.length < count && tries < 6; tries++)
    taken = spreadApart(points, kept, (spacing /= 2), count);
  if (taken.length < count) {
    const message = `Found only ${counted(taken.length, 'place')} where the model has any uncertainty, at least ${rounded(spacing)} apart.`;
    warnings.push(warning('too-few-places', message));
  }
  const rows = offsets ? taken.map((index) => offsets[index]) : taken;
  const [x, y, z] = AXES.slice(0, frame.dimensions).map((name, axis) =>
    Float64Array.from(rows, (row) =>
      isGrid(targets) ? cellCenters(targets, row, row + 1)[axis][0] : targets[name]![row]!,
    ),
  );
  const measure = sureness ? { sureness: pick(sureness, rows) } : { variance: pick(uncertainties, rows) };
  return { x, ...(y && { y }), ...(z && { z }), rows, ...measure, spacing, warnings };
}
