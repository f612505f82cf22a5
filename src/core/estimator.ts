// What every model that estimates at places shares, whatever its method.
import { asOneModel } from '../../bindings/arena.js';
import { checkNumber, isArrayLike, isObject } from './checks.js';
import { AquifoldError, describe } from './errors.js';
import { sitesInState } from './method.js';
import { SITES, type ModelSites } from './model-sites.js';
import { createModel, type Model, type Prediction } from './model.js';
import { firstOf, targetsFor, type AnyPlace, type AnyTargets } from './places.js';
import { checkPlausible } from './plausibility.js';
import type { Targets } from './targets.js';
import type { TileOptions } from './tiles.js';
import { noEffect, type Warning } from './warnings.js';

type Predict = (targets: never, options?: never) => unknown;

interface Placed<Own extends Predict> {
  predict(targets: AnyTargets, options?: Parameters<Own>[1]): ReturnType<Own>;
  /** Each model's own interface says what this gives. */
  at(place: AnyPlace, options?: object): never;
}

/**
 * Like `createModel`. The method's own `predict` sees only columns and grids; the model's takes targets in every form,
 * checks that the estimates are plausible, and has `at` beside it.
 */
export function createEstimator<const Method extends string, Members extends { predict: Predict }>(
  method: Method,
  state: object,
  warnings: readonly Warning[],
  members: Members,
  sitesOf: (model: never) => ModelSites = sitesInState,
): Model & { readonly method: Method } & Readonly<Members> & Placed<Members['predict']> {
  let sites: ModelSites | undefined;
  const ownSites = (): ModelSites => (sites ??= sitesOf(model as never));
  const read = targetsFor(ownSites);
  const token = {};
  const predict = (targets: AnyTargets, options?: TileOptions): unknown => {
    if (options?.maxError !== undefined) checkNumber('maxError', options.maxError, { min: 0, max: 1 });
    const compute = (): unknown => members.predict(read(targets) as never, options as never);
    const prediction = asOneModel(token, compute) as Partial<Prediction>;
    const { estimate, warnings } = prediction;
    const range = estimate && ownSites().range;
    if (range) warnings!.push(...checkPlausible(estimate, range, options?.slice?.[0]));
    if ((targets as Targets).time !== undefined && !ownSites().frame.time)
      warnings!.push(noEffect('targets.time', 'the model has no time'));
    return prediction;
  };
  const at = (place: AnyPlace, options?: object): unknown => {
    if (isObject(place) || (isArrayLike(place) && typeof place[0] !== 'object'))
      return firstOf(predict([place], options));
    throw new AquifoldError('invalid-data', `at takes one place, such as [x, y], but got ${describe(place)}.`);
  };
  const model: Model = createModel(method, state, warnings, { ...members, predict, at, [SITES]: ownSites });
  return model as never;
}
