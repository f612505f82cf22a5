import type { InjectionChange } from '../../../bindings/flow.js';
import { checkKeys, checkNumber } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { readPeriod, type Clock } from './clock.js';
import { AXES, checkList, chosenKey, placeOf, type Domain } from './domain.js';
import type { Injection } from './types.js';

const MAX_INJECTIONS = 100_000;

/** What changes at each time when an injection starts or ends. Each injection is touched only at those two. */
export function readInjections(
  domain: Domain,
  clock: Clock,
  given: readonly Injection[] = [],
): Map<number, InjectionChange> {
  const events = checkList('injections', given, MAX_INJECTIONS).flatMap((injection, index) => {
    const name = `injections[${index}]`;
    checkKeys(name, injection, [...AXES, 'start', 'end', 'volume', 'rate']);
    const place = AXES.map((key, axis) => placeOf(domain, `${name}.${key}`, injection[key], axis));
    const { start, end } = readPeriod(clock, name, injection);
    const key = chosenKey(name, injection, ['volume', 'rate']);
    const amount = checkNumber(`${name}.${key}`, injection[key], { min: -1e15, max: 1e15 });
    if (key === 'volume' && end === Infinity)
      throw new AquifoldError('invalid-option', `${name} has a volume but no end. Add end, or give a rate.`);
    const rate = amount / (key === 'volume' ? end - start : 1) / domain.cellVolume;
    return [
      { time: end, place, rate, sign: -1 },
      { time: start, place, rate, sign: 1 },
    ];
  });
  // At one time, ends come before starts.
  events.sort((a, b) => a.time - b.time || a.sign - b.sign);

  const changes = new Map<number, { places: number[]; rates: number[]; clear: boolean; pumping: boolean }>();
  let [running, pumps] = [0, 0];
  for (const { time, place, rate, sign } of events) {
    const change = changes.get(time) ?? { places: [], rates: [], clear: false, pumping: false };
    running += sign;
    if (rate < 0) pumps += sign;
    change.places.push(...place);
    change.rates.push(sign * rate);
    change.pumping = pumps > 0;
    // Once all have ended, not even the round-off of adding and taking away their rates is left.
    changes.set(time, running > 0 ? change : { places: [], rates: [], clear: true, pumping: false });
  }
  return changes;
}
