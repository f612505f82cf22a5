import type { ModelKind } from '../../core/method.js';
import { loadComposition } from '../cokriging/composition.js';
import { AquifoldError, describe } from '../../core/errors.js';
import type { ModelData } from '../../core/model.js';
import { findEstimator, type EstimatorModel } from '../estimators.js';
import { faciesKind } from '../stratigraphy/facies.js';
import { horizonKind } from '../stratigraphy/horizons.js';
import { stratigraphyKind } from '../stratigraphy/stratigraphy.js';
import { loadPedotransfer } from '../soil/pedotransfer.js';
import { openSaved } from './open-saved.js';

/** The kinds of model that are not estimators of one value from samples. */
const OTHER_KINDS = [
  { name: 'compositional-kriging', load: loadComposition },
  stratigraphyKind,
  faciesKind,
  horizonKind,
  { name: 'pedotransfer', load: loadPedotransfer },
] as const;

/** Any model. Its `method` tells which. */
export type AnyModel = EstimatorModel | ReturnType<(typeof OTHER_KINDS)[number]['load']>;

export function findModelKind(method: string): ModelKind | undefined {
  return findEstimator(method) ?? OTHER_KINDS.find(({ name }) => name === method);
}

/**
 * A model from its saved bytes, or from the copy that `structuredClone` or `postMessage` made of it.
 *
 * @example
 * const bytes = kriging(samples).save();
 * const { estimate } = loadModel(bytes).predict({ x: [5], y: [5] });
 */
export function loadModel(saved: Uint8Array | ArrayBuffer | ModelData): AnyModel {
  return openSaved(saved, (method) => {
    const kind = findModelKind(method);
    if (kind) return (state, warnings) => kind.load(state, warnings);
    throw new AquifoldError(
      'invalid-model',
      `This version of Aquifold does not know the method ${describe(method)}. Update Aquifold.`,
    );
  }) as AnyModel;
}
