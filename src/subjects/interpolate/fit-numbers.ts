// The half of `interpolate` that needs kriging alone, so that a map's worker can go without the other.
import { checkKeys } from '../../core/checks.js';
import type { AnyEstimator, EstimatorDescriptor } from '../../core/method.js';
import type { ModelData } from '../../core/model.js';
import { PROGRESS_KEYS } from '../../core/progress.js';
import { RECORD_KEYS, type ReadSamples } from '../../core/record-samples.js';
import type { Samples } from '../../core/samples.js';
import type { Warning } from '../../core/warnings.js';
import { kriging } from '../kriging/kriging.js';
import { modelOf, type KrigingModel, type KrigingState } from '../kriging/model.js';
import { krigingOptions, usualTransform, type KrigingOptions } from '../kriging/options.js';

/** The model also has the warnings from reading the samples. */
export function fitWith<Options, Fitted extends AnyEstimator>(
  method: Pick<EstimatorDescriptor<Options, Fitted>, 'fit' | 'load' | 'options'>,
  { samples, warnings }: ReadSamples,
  options: object,
): Fitted {
  checkKeys('interpolate', options, [...RECORD_KEYS, ...Object.keys(method.options()), ...PROGRESS_KEYS]);
  const model = method.fit(samples as Samples, options as Options);
  return warnings.length > 0 ? method.load(model.state as never, [...warnings, ...model.warnings]) : model;
}

/** For a model that `fitNumbers` made, whose state needs no checks. */
export function reopenNumbers(model: object): KrigingModel {
  const { state, warnings } = model as ModelData;
  return modelOf(state as KrigingState, warnings);
}

export function fitNumbers(read: ReadSamples, options: KrigingOptions): KrigingModel {
  const load = (state: object, warnings: readonly Warning[]): KrigingModel => reopenNumbers({ state, warnings });
  return fitWith({ fit: kriging, load, options: krigingOptions }, read, {
    ...options,
    transform: usualTransform(options),
  });
}
