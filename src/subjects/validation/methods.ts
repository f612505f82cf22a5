import { cokrigingMethod } from '../cokriging/cokriging.js';
import type { Method } from '../../core/method.js';
import { neuralKrigingMethod } from '../counterprop/neural-kriging.js';
import { idwMethod } from '../idw/idw.js';
import { indicatorKrigingMethod } from '../indicator/indicator-kriging.js';
import { krigingMethod } from '../kriging/kriging.js';
import { rbfMethod } from '../rbf/rbf.js';
import { loessMethod } from '../smoothing/loess.js';

/** The estimators that `crossValidate` knows by name. */
export const METHODS = {
  kriging: krigingMethod,
  'neural-kriging': neuralKrigingMethod,
  rbf: rbfMethod,
  idw: idwMethod,
  loess: loessMethod,
  cokriging: cokrigingMethod,
  'indicator-kriging': indicatorKrigingMethod,
};

/** A method's name with that method's own options. */
export type MethodChoice = {
  [Name in keyof typeof METHODS]: { method?: Name } & ((typeof METHODS)[Name] extends Method<
    infer Options,
    infer _Fitted
  >
    ? Options
    : never);
}[keyof typeof METHODS];
