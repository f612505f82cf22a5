import { checkNumber, checkNumbers, isObject } from '../../core/checks.js';
import { AquifoldError, describe } from '../../core/errors.js';
import type { ModelKind } from '../../core/method.js';
import { damagedModel, decodeModel } from '../../core/model-format.js';
import type { Model } from '../../core/model.js';
import { withoutLayout } from '../../core/saved-layout.js';
import { savedList, savedObject, savedText } from '../../core/saved-state.js';
import { warning, type Warning } from '../../core/warnings.js';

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

/** `loaderOf` gives the function that loads a method's state, or throws. */
export function openSaved(saved: unknown, loaderOf: (method: string) => ModelKind['load']): Model {
  const data = savedObject('its description', dataOf(saved));
  const load = loaderOf(withoutLayout(savedText('method', data.method)));
  try {
    const warnings = savedList('warnings', data.warnings, 100_000).map(savedWarning);
    return load(savedObject('state', data.state), warnings);
  } catch (error) {
    // Loaders reuse the checks of options, whose errors would blame the caller.
    if (!(error instanceof AquifoldError) || ['invalid-model', 'out-of-memory', 'unsupported'].includes(error.code))
      throw error;
    throw damagedModel(error.message.replace(/\.$/, ''));
  }
}
