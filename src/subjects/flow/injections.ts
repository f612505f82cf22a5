import { checkKeys, checkNumber } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { readPeriod } from './boundaries.js';
import { AXES, checkList, chosenKey, placeOf, type Domain } from './domain.js';
import type { Injection } from './types.js';

const MAX_INJECTIONS = 10_000;

export interface InjectionPlan {
  readonly changes: ReadonlySet<number>;
  /** Four numbers for each that is running: its place in cell units, and its rate in cell volumes. */
  activeAt(time: number): number[];
}

export function readInjections({ grid, cellVolume }: Domain, given: readonly Injection[] = []): InjectionPlan {
  const injections = checkList('injections', given, MAX_INJECTIONS).map((injection, index) => {
    const name = `injections[${index}]`;
    checkKeys(name, injection, [...AXES, 'start', 'end', 'volume', 'rate']);
    const place = AXES.map((key, axis) => placeOf(grid, `${name}.${key}`, injection[key], axis));
    const { start, end } = readPeriod(name, injection);
    const key = chosenKey(name, injection, ['volume', 'rate']);
    const amount = checkNumber(`${name}.${key}`, injection[key], { min: -1e15, max: 1e15 });
    if (key === 'volume' && end === Infinity)
      throw new AquifoldError('invalid-option', `${name} has a volume but no end. Add end, or give a rate.`);
    return { start, end, numbers: [...place, amount / (key === 'volume' ? end - start : 1) / cellVolume] };
  });
  return {
    changes: new Set(injections.flatMap(({ start, end }) => [start, end])),
    activeAt: (time) => injections.flatMap(({ start, end, numbers }) => (time >= start && time < end ? numbers : [])),
  };
}
