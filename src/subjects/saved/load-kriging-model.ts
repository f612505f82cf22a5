import { AquifoldError, describe } from '../../core/errors.js';
import type { ModelData } from '../../core/model.js';
import { loadKriging, type KrigingModel } from '../kriging/model.js';
import { openSaved } from './open-saved.js';

/**
 * Like `loadModel`, for a model that `kriging` made. A bundle that uses it in place of `loadModel` holds no other method.
 *
 * @example
 * const model = loadKrigingModel(kriging(samples).save());
 */
export function loadKrigingModel(saved: Uint8Array | ArrayBuffer | ModelData): KrigingModel {
  return openSaved(saved, (method) => {
    if (method === 'kriging') return loadKriging;
    throw new AquifoldError(
      'invalid-model',
      `This model's method is ${describe(method)}, and loadKrigingModel opens only kriging. Use loadModel.`,
    );
  }) as KrigingModel;
}
