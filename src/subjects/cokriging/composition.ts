import { correctShares } from '../../../bindings/indicator.js';
import { checkBoolean, checkKeys, checkNumber, isObject } from '../../core/checks.js';
import { readColumn, rowsWhere, type Column } from '../../core/columns.js';
import { AquifoldError, counted, describe } from '../../core/errors.js';
import { damagedModel } from '../../core/model-format.js';
import { createEstimator } from '../../core/estimator.js';
import { sitesInState } from '../../core/method.js';
import type { Model, PredictOptions } from '../../core/model.js';
import type { AnyPlace, AnyTargets, AtPlace } from '../../core/places.js';
import { neighborhoodOptions } from '../../core/neighborhood.js';
import { PROGRESS_KEYS, progressReporter } from '../../core/progress.js';
import type { Samples } from '../../core/samples.js';
import { savedList, savedObject, savedText } from '../../core/saved-state.js';
import type { Targets } from '../../core/targets.js';
import { TILE_KEYS } from '../../core/tiles.js';
import { warning, type Warning } from '../../core/warnings.js';
import type { KrigingOptions } from '../kriging/options.js';
import { addNew, inRuns, predictEach, warnOfChanges } from '../kriging/several.js';
import { kriging } from '../kriging/kriging.js';
import { loadKriging, type KrigingModel } from '../kriging/model.js';
import { variogramOptions } from '../variogram/fit-variogram.js';
import { fitCokriging, loadCokriging, type CokrigingModel } from './cokriging.js';
import { cokrigingOptions, type CokrigingOptions } from './options.js';

const MAX_PARTS = 50;

export interface CompositionSamples extends Omit<Samples, 'values' | 'covariates'> {
  /** The fractions, by name. */
  readonly parts: Readonly<Record<string, Column>>;
}

/** Those of `cokriging`, for every part. Without `secondary`, each part is kriged. */
export interface CompositionOptions extends Partial<Omit<CokrigingOptions, 'means'>> {
  /** What the parts sum to. Default 100. */
  total?: number;
}

export interface CompositionPrediction {
  /** By part. They are not negative, and sum to the total. */
  estimates: Record<string, Float64Array>;
  /** By part, of its estimate before the correction. */
  variances?: Record<string, Float64Array>;
  /** The most that the correction changed any part, as a share of the total. */
  correction: Float64Array;
  warnings: Warning[];
}

export interface CompositionModel extends Model {
  readonly method: 'compositional-kriging';
  readonly parts: readonly string[];
  readonly total: number;
  /** For each part. */
  readonly variograms: readonly (KrigingModel | CokrigingModel)['variogram'][];
  predict(targets: AnyTargets, options?: PredictOptions): CompositionPrediction;
  /** What `predict` gives for one place, as plain values. */
  at(place: AnyPlace, options?: PredictOptions): AtPlace<CompositionPrediction>;
}

function modelOf(
  parts: readonly string[],
  total: number,
  models: readonly (KrigingModel | CokrigingModel)[],
  warnings: readonly Warning[],
): CompositionModel {
  const byPart = (columns: Float64Array[]): Record<string, Float64Array> =>
    Object.fromEntries(parts.map((name, index) => [name, columns[index]]));
  const state = { parts, total, models: models.map((model) => ({ method: model.method, state: model.state })) };
  return createEstimator(
    'compositional-kriging',
    state,
    warnings,
    {
      parts,
      total,
      variograms: models.map(({ variogram }) => variogram),
      predict(targets: Targets, options: PredictOptions = {}): CompositionPrediction {
        const variance = checkBoolean(
          'variance',
          checkKeys('predict', options, [...TILE_KEYS, 'variance']).variance ?? true,
        );
        const { predictions, warnings } = predictEach(models, options, (model, own) =>
          model.predict(targets, { ...own, variance }),
        );
        const [correction, ...estimates] = inRuns(
          predictions.map(({ estimate }) => estimate),
          (run) => {
            const { shares, changes } = correctShares(run, false, total);
            return [changes, ...shares];
          },
        );
        warnOfChanges(
          warnings,
          correction,
          options,
          'parts-corrected',
          `had parts that were negative or did not sum to ${total}`,
        );
        const variances = variance ? byPart(predictions.map((prediction) => prediction.variance!)) : undefined;
        return { estimates: byPart(estimates), ...(variances && { variances }), correction, warnings };
      },
    },
    () => sitesInState(models[0]),
  );
}

/**
 * Kriging or cokriging of fractions of a whole, such as sand, silt and clay.
 *
 * @example
 * const model = compositionalKriging({ x, y, parts: { sand, silt, clay } });
 */
export function compositionalKriging(samples: CompositionSamples, options: CompositionOptions = {}): CompositionModel {
  const { means: _means, ...ofCokriging } = cokrigingOptions();
  const table =
    isObject(options) && options.secondary ? ofCokriging : { ...variogramOptions(), ...neighborhoodOptions() };
  const keys = [...Object.keys(table), ...PROGRESS_KEYS];
  const { total = 100, onProgress: _, ...own } = checkKeys('compositionalKriging', options, [...keys, 'total']);
  checkNumber('total', total, { above: 0, max: 1e100 });
  if (!isObject(samples?.parts))
    throw new AquifoldError(
      'invalid-data',
      `samples.parts must name the fractions, as in { sand, silt, clay }, but is ${describe(samples?.parts)}.`,
    );
  const { x, y, z, geographic } = samples;
  const parts = Object.keys(samples.parts);
  checkNumber('The number of parts', parts.length, { min: 2, max: MAX_PARTS });
  const columns = parts.map((name) => {
    const column = readColumn(`samples.parts.${name}`, samples.parts[name], x?.length);
    const row = column.findIndex((value) => value < 0);
    if (row >= 0)
      throw new AquifoldError(
        'invalid-data',
        `samples.parts.${name}[${row}] is ${column[row]}, but a fraction cannot be negative.`,
      );
    return column;
  });

  const warnings: Warning[] = [];
  const open = rowsWhere(
    columns[0].length,
    (row) => Math.abs(columns.reduce((sum, column) => sum + column[row], 0) - total) > 0.02 * total,
  );
  if (open.length > 0) {
    const message = `The parts of ${counted(open.length, 'sample')} miss the total of ${total} by over 2%. Estimates are scaled to it all the same. Is a part missing, or should total be another?`;
    warnings.push(warning('parts-not-closed', message, open));
  }
  const report = progressReporter(options, parts.length);
  const shared = new Map();
  const models = columns.map((values, index) => {
    const part = { x, y, z, geographic, values };
    const model = own.secondary
      ? fitCokriging(part, own as CokrigingOptions, shared)
      : kriging(part, own as KrigingOptions);
    addNew(warnings, model.warnings, `${parts[index]}: `);
    report(index + 1);
    return model;
  });
  return modelOf(parts, total, models, warnings);
}

export function loadComposition(saved: Record<string, unknown>, warnings: readonly Warning[]): CompositionModel {
  const parts = savedList('parts', saved.parts, MAX_PARTS).map((name) => savedText('a part', name));
  if (parts.length < 2) throw damagedModel('it has fewer than two parts');
  const models = parts.map((name, index) => {
    const { method, state } = savedObject(name, savedList('models', saved.models, MAX_PARTS)[index]);
    return (method === 'kriging' ? loadKriging : loadCokriging)(savedObject(name, state), []);
  });
  return modelOf(parts, checkNumber('total', saved.total, { above: 0 }), models, warnings);
}
