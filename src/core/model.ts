import { encodeModel, type Bytes } from './model-format.js';
import type { AnyPlace, AnyTargets, AtPlace } from './places.js';
import { withLayout } from './saved-layout.js';
import type { TileOptions } from './tiles.js';
import type { Warning } from './warnings.js';

/** What a model consists of. It survives `structuredClone`, and `loadModel` makes a model of it again. */
export interface ModelData {
  readonly method: string;
  readonly warnings: readonly Warning[];
  /** Not part of the API: its layout may change between versions. */
  readonly state: unknown;
}

export interface Model extends ModelData {
  /** Bytes that `loadModel` turns into the same model, in any runtime and any later version. */
  save(): Bytes;
}

export interface PredictOptions extends TileOptions {
  /** False skips the variance, which is faster. Methods without a variance ignore it. */
  variance?: boolean;
}

export interface Prediction {
  /** One for each target, in their order. NaN where there is none; `warnings` says why, unless it was masked. */
  estimate: Float64Array;
  variance?: Float64Array;
  warnings: Warning[];
}

export interface Estimator extends Model {
  predict(targets: AnyTargets, options?: PredictOptions): Prediction;
  /**
   * What `predict` gives for one place, as plain numbers.
   *
   * @example
   * const { estimate, variance } = model.at([7.5, 46.5]);
   */
  at(place: AnyPlace, options?: PredictOptions): AtPlace<Prediction>;
}

function freeze<Value>(value: Value): Value {
  if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value) && !Object.isFrozen(value)) {
    Object.values(Object.freeze(value)).forEach(freeze);
  }
  return value;
}

/**
 * Builds a model. `state` is all that is saved: plain objects, arrays, text, numbers, null, Float64Array and
 * Int32Array, none of them the user's own. `members` are its public functions and facts, derived from the state.
 */
export function createModel<const Method extends string, Members extends object>(
  method: Method,
  state: object,
  warnings: readonly Warning[],
  members: Members,
): Model & { readonly method: Method } & Readonly<Members> {
  const save = (): Bytes => encodeModel({ method: withLayout(method, state), warnings, state });
  const model = { method, ...members, warnings, state, save };
  // structuredClone refuses functions, but passes over what is not enumerable.
  for (const name of Reflect.ownKeys(model)) {
    if (typeof model[name as 'save'] === 'function') Object.defineProperty(model, name, { enumerable: false });
  }
  return freeze(model);
}
