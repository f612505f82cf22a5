import { loadCokriging } from '../cokriging/cokriging.js';
import { loadComposition } from '../cokriging/composition.js';
import { checkNumber, checkNumbers, isObject } from '../../core/checks.js';
import { AquifoldError, describe } from '../../core/errors.js';
import { damagedModel, decodeModel } from '../../core/model-format.js';
import type { ModelData } from '../../core/model.js';
import { savedList, savedObject, savedText } from '../../core/saved-state.js';
import { warning, type Warning } from '../../core/warnings.js';
import { loadNeuralKriging } from '../counterprop/neural-kriging.js';
import { loadIdw } from '../idw/idw.js';
import { loadRbf } from '../rbf/rbf.js';
import { loadIndicatorKriging } from '../indicator/indicator-kriging.js';
import { loadKriging } from '../kriging/kriging.js';
import { loadLoess } from '../smoothing/loess.js';
import { loadStratigraphy } from '../stratigraphy/stratigraphy.js';
import { loadPedotransfer } from '../soil/pedotransfer.js';

/** For each `method`, the function that checks a saved state and makes a model of it. */
const LOADERS = {
  idw: loadIdw,
  rbf: loadRbf,
  'neural-kriging': loadNeuralKriging,
  loess: loadLoess,
  stratigraphy: loadStratigraphy,
  kriging: loadKriging,
  cokriging: loadCokriging,
  'compositional-kriging': loadComposition,
  'indicator-kriging': loadIndicatorKriging,
  pedotransfer: loadPedotransfer,
};

/** Any model. Its `method` tells which. */
export type AnyModel = ReturnType<(typeof LOADERS)[keyof typeof LOADERS]>;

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
  if (!Object.hasOwn(LOADERS, method)) {
    throw new AquifoldError(
      'invalid-model',
      `This version of Aquifold does not know the method ${describe(method)}. Update Aquifold.`,
    );
  }
  try {
    const warnings = savedList('warnings', data.warnings, 100_000).map(savedWarning);
    return LOADERS[method as keyof typeof LOADERS](savedObject('state', data.state), warnings);
  } catch (error) {
    // Loaders reuse the checks of options, whose errors would blame the caller.
    if (!(error instanceof AquifoldError) || ['invalid-model', 'out-of-memory', 'unsupported'].includes(error.code))
      throw error;
    throw damagedModel(error.message.replace(/\.$/, ''));
  }
}
