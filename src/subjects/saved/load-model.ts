import type { ModelKind } from '../../core/method.js';
import { loadComposition } from '../cokriging/composition.js';
import { checkNumber, checkNumbers, isObject } from '../../core/checks.js';
import { AquifoldError, describe } from '../../core/errors.js';
import { damagedModel, decodeModel } from '../../core/model-format.js';
import type { ModelData } from '../../core/model.js';
import { savedList, savedObject, savedText } from '../../core/saved-state.js';
import { warning, type Warning } from '../../core/warnings.js';
import { findEstimator, type EstimatorModel } from '../estimators.js';
import { stratigraphyKind } from '../stratigraphy/stratigraphy.js';
import { loadPedotransfer } from '../soil/pedotransfer.js';

/** The kinds of model that are not estimators of one value from samples. */
const OTHER_KINDS = [
  { name: 'compositional-kriging', load: loadComposition },
  stratigraphyKind,
  { name: 'pedotransfer', load: loadPedotransfer },
] as const;

/** Any model. Its `method` tells which. */
export type AnyModel = EstimatorModel | ReturnType<(typeof OTHER_KINDS)[number]['load']>;

export function findModelKind(method: string): ModelKind | undefined {
  return findEstimator(method) ?? OTHER_KINDS.find(({ name }) => name === method);
}

function savedWarning(value: unknown): Warning {
  const { code, message, rows, count } = savedObject('a warning', value);
  const total = count === undefined ? undefined : checkNumber('count', count, { whole: true, min: 0 });
  return warning(savedText('a code', code), savedText('a message', message), checkNumbers('rows', rows), total);
}

function dataOf(saved: unknown): unknown {
  if (ArrayBuffer.isView(saved)) return decodeModel(new Uint8Array(saved.buffer, saved.byteOffset, saved.byteLength));
  if (isObject(saved) && 'byteLength' in saved) return decodeModel(new Uint8Array(saved as unknown as ArrayBuffer));
  if (isObject(saved) && 'state' in saved) return saved;
  throw new AquifoldError(
    'invalid-model',
    `loadModel takes the bytes from a model's save(), but got ${describe(saved)}.`,
  );
}

/** A model from its saved bytes, or from the copy that `structuredClone` or `postMessage` made of it. */
export function loadModel(saved: Uint8Array | ArrayBuffer | ModelData): AnyModel {
  const data = savedObject('its description', dataOf(saved));
  const method = savedText('method', data.method);
  const kind = findModelKind(method);
  if (!kind) {
    throw new AquifoldError(
      'invalid-model',
      `This version of Aquifold does not know the method ${describe(method)}. Update Aquifold.`,
    );
  }
  try {
    const warnings = savedList('warnings', data.warnings, 100_000).map(savedWarning);
    return kind.load(savedObject('state', data.state), warnings) as AnyModel;
  } catch (error) {
    // Loaders reuse the checks of options, whose errors would blame the caller.
    if (!(error instanceof AquifoldError) || ['invalid-model', 'out-of-memory', 'unsupported'].includes(error.code))
      throw error;
    throw damagedModel(error.message.replace(/\.$/, ''));
  }
}
