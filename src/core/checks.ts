// Checks of options. Each returns the value with its type known, or throws an error that names the option.
import { AquifoldError, describe, withCommas } from './errors.js';

export const DEFAULT_SEED = 1;

export function invalidOption(name: string, expected: string, found: unknown): AquifoldError {
  return new AquifoldError('invalid-option', `${name} must be ${expected}, but is ${describe(found)}.`);
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = row;
  }
  return previous[b.length];
}

/** The end of a message about an unknown name: the likely one, or else all of them. */
export function suggest(name: string, known: readonly string[]): string {
  const distances = known.map((other) =>
    editDistance(name.slice(0, 40).toLowerCase(), other.slice(0, 40).toLowerCase()),
  );
  const least = Math.min(...distances);
  if (least <= Math.min(2, name.length / 3)) return `Did you mean ${known[distances.indexOf(least)]}?`;
  return known.length > 0 ? `Known are: ${known.join(', ')}.` : 'There are none.';
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** A misspelt option must not be ignored. `owner` is what the message calls the function or object. */
export function checkKeys<Options extends object>(owner: string, options: Options, known: readonly string[]): Options {
  if (!isObject(options)) throw invalidOption(`The options of ${owner}`, 'an object', options);
  for (const key of Object.keys(options)) {
    if (!known.includes(key) && options[key] !== undefined) {
      throw new AquifoldError('invalid-option', `${owner} has no option ${describe(key)}. ${suggest(key, known)}`);
    }
  }
  return options;
}

export interface NumberRule {
  min?: number;
  max?: number;
  /** Bounds that the number may not equal. */
  above?: number;
  below?: number;
  whole?: boolean;
  /** Whether Infinity is allowed, and without a lower bound −Infinity too. */
  unlimited?: boolean;
}

export function checkNumber(name: string, value: unknown, rule: NumberRule = {}): number {
  const { min = -Infinity, max = Infinity, above, below } = rule;
  if (
    typeof value === 'number' &&
    ((rule.unlimited && (value === Infinity || (value === -Infinity && min === value && above === undefined))) ||
      ((rule.whole ? Number.isSafeInteger(value) : Number.isFinite(value)) &&
        value >= min &&
        value <= max &&
        (above === undefined || value > above) &&
        (below === undefined || value < below)))
  ) {
    return value;
  }
  const limits = Object.entries({ 'at least': rule.min, above, 'at most': rule.max, below })
    .filter(([, limit]) => limit !== undefined)
    .map(([words, limit]) => `${words} ${Number.isInteger(limit) ? withCommas(limit!) : limit}`);
  const kind = rule.whole ? 'a whole number' : 'a number';
  throw invalidOption(name, limits.length > 0 ? `${kind} that is ${limits.join(' and ')}` : kind, value);
}

/** An array of numbers that each follow the rule, with `length` of them if that is given. */
export function checkNumbers(name: string, values: unknown, rule: NumberRule = {}, length?: number): number[] {
  if (!isArrayLike(values) || (length !== undefined && values.length !== length)) {
    throw invalidOption(
      name,
      `an array of ${length === undefined ? '' : `${length} `}number${length === 1 ? '' : 's'}`,
      values,
    );
  }
  return Array.from(values, (value, index) => checkNumber(`${name}[${index}]`, value, rule));
}

export function checkChoice<const Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw invalidOption(name, `one of ${choices.join(', ')}`, value);
}

export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw invalidOption(name, 'true or false', value);
}

export function checkSeed(seed: unknown = DEFAULT_SEED): number {
  return checkNumber('seed', seed, { whole: true });
}
