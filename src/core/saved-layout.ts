// A loader passes over fields that it does not know. So a model that needs newer fields is saved as "kriging@2" and the
// like, and an earlier version refuses it and asks for an update, where it would have answered without them.
import { AquifoldError } from './errors.js';

const LATEST_LAYOUT = 2;
/** The fields, at any depth of a state, that the first layout lacks. */
const SECOND_LAYOUT = /^(automatic|barriers|bounds|name|owners|perHole|pooled|statistic|texture|time|uncertainties)$/;

function needsSecondLayout(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return false;
  return Object.entries(value).some(
    ([key, item]) => item !== undefined && (SECOND_LAYOUT.test(key) || needsSecondLayout(item)),
  );
}

/** A method's name as it is saved with this state. */
export const withLayout = (method: string, state: object): string =>
  needsSecondLayout(state) ? `${method}@${LATEST_LAYOUT}` : method;

/** The method that a saved name stands for. */
export function withoutLayout(saved: string): string {
  const [, method = saved, layout = 1] = /^(.*)@(\d+)$/.exec(saved) ?? [];
  if (Number(layout) <= LATEST_LAYOUT) return method;
  throw new AquifoldError(
    'invalid-model',
    'The model holds more than this version of Aquifold knows. Update Aquifold.',
  );
}
