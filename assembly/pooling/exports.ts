import { Kriging } from '../kriging/kriging';
import { Observations } from '../kriging/observations';
import { Doubles } from '../memory/arrays';
import { Metric } from '../space/metric';
import { Covariance } from '../variogram/covariance';
import { PoolTree } from './pool-tree';
import { PooledKriging } from './pooled-kriging';

/** `count` must exceed the depth of the tree: 16, and one more for each doubling of the samples. */
export function createPooledKriging(
  observations: Observations,
  covariance: Covariance,
  anisotropy: Doubles,
  count: i32,
): Kriging {
  return new PooledKriging(new PoolTree(observations, covariance, Metric.from(anisotropy)), covariance, count);
}
