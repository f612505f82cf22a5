// Where a model's samples are. Every entry of the package can ask, without a list of the methods.
import type { ValueRange } from './plausibility.js';
import type { Sites } from './samples.js';

/** Where a model's samples are, and the covariates that its targets need: with their categories, or with none. */
export type ModelSites = Pick<Sites, 'frame' | 'points'> & {
  covariates: Record<string, readonly string[]>;
  /** Of the values, if the model estimates them. */
  range?: ValueRange;
};

/** The key of a model's hidden function that gives its sites. It is the same in every entry. */
export const SITES = /* @__PURE__ */ Symbol.for('aquifold.sites');

/** Undefined for anything but a model that estimates at places. */
export function sitesOf(model: unknown): ModelSites | undefined {
  return (model as { [SITES]?: () => ModelSites } | undefined)?.[SITES]?.();
}
