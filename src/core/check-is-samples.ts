import { isObject } from './checks.js';
import { AquifoldError, describe } from './errors.js';

/** Refuses what is often passed in place of samples, and says how to get them from it. */
export function checkIsSamples(given: unknown): void {
  const has = (key: string): boolean => isObject(given) && key in given;
  const advice =
    (has('then') && 'Await it first.') ||
    (has('samples') && 'Pass its samples.') ||
    (has('rowCount') && 'toSamples makes them from a table.') ||
    ((has('features') || Array.isArray(given)) && 'interpolate takes records and GeoJSON.');
  if (has('x') || (isObject(given) && !advice)) return;
  const message = `samples must be an object of arrays, { x, y, values }, but is ${describe(given)}.`;
  throw new AquifoldError('invalid-data', advice ? `${message} ${advice}` : message);
}
