// Variograms as text: nugget(0.05)+spherical(sill=0.59,range=897,azimuth=40,ratio=0.4).
import { AquifoldError, describe, rounded, withCommas } from '../../core/errors.js';
import { FAMILIES, RULES } from './families.js';
import type { Parameter, Term } from './types.js';

const MAX_LENGTH = 10_000;
const NAME = /[a-z][a-z_-]*/iy;
const NUMBER = /[+-]?(\d+(\.(?!\.)\d*)?|\.\d+)(e[+-]?\d+)?/iy;
const EXAMPLE = 'nugget(0.05)+spherical(sill=0.6,range=900)';

/** Names may be typed in any case, with hyphens or underscores. */
function respell(name: string, known: readonly string[]): string {
  const plain = name.toLowerCase().replace(/[_-]/g, '');
  return known.find((other) => other.toLowerCase() === plain) ?? name;
}

/** Structures as objects, not yet checked. A family's name on its own comes with a nugget. */
export function readStructures(text: string): Record<string, unknown>[] {
  if (text.length > MAX_LENGTH)
    throw new AquifoldError(
      'invalid-variogram',
      `A variogram's text can have at most ${withCommas(MAX_LENGTH)} characters.`,
    );
  const source = text.normalize('NFC').replace(/\u00e9/gi, 'e');
  let position = 0;
  const take = (pattern: RegExp): string | undefined => {
    while (/\s/.test(source[position] ?? '')) position++;
    pattern.lastIndex = position;
    const found = pattern.exec(source)?.[0];
    position += found?.length ?? 0;
    return found;
  };
  const fail = (expected: string): never => {
    const found = position < source.length ? describe(source.slice(position, position + 20)) : 'the end';
    throw new AquifoldError(
      'invalid-variogram',
      `In the variogram, expected ${expected} at character ${position + 1} but found ${found}. Write it like ${EXAMPLE}.`,
    );
  };
  const readValue = (): unknown => {
    const word = take(NAME);
    if (word) return respell(word.toLowerCase(), Object.keys(FAMILIES));
    const first = take(NUMBER);
    if (!take(/\.\./y)) return Number(first ?? fail('a number'));
    const second = take(NUMBER);
    return { ...(first && { min: Number(first) }), ...(second && { max: Number(second) }) };
  };
  const readStructure = (): Record<string, unknown> => {
    const type = respell(take(NAME) ?? fail('the name of a structure'), Object.keys(FAMILIES));
    const entries = new Map<string, unknown>([['type', type]]);
    if (take(/\(/y) && !take(/\)/y)) {
      do {
        const start = position;
        const label = take(/[a-z][a-z_-]*\s*=/iy)
          ?.slice(0, -1)
          .trim();
        if (!label && entries.size > 1) fail('a name and =');
        const name = label
          ? respell(label, [...Object.keys(RULES), 'axis', 'time'])
          : type === 'linear' || type === 'power'
            ? 'slope'
            : 'sill';
        if (entries.has(name)) {
          position = start;
          fail(`no second ${name}`);
        }
        entries.set(name, readValue());
      } while (take(/,/y));
      if (!take(/\)/y)) fail('a comma or )');
    }
    return Object.fromEntries(entries);
  };

  const structures = [readStructure()];
  while (take(/\+/y)) structures.push(readStructure());
  if (take(/$/y) === undefined) fail('+ or the end');
  return /[(+]/.test(source) || structures[0].type === 'nugget' ? structures : [{ type: 'nugget' }, ...structures];
}

export function writeTerm({ type, parameters, ...words }: Term, digits?: number): string {
  const number = (value?: number): string =>
    value === undefined ? '' : digits ? rounded(value, digits) : String(value);
  const write = (value: Parameter): string =>
    typeof value === 'object' ? `${number(value.min)}..${number(value.max)}` : value === 'fit' ? value : number(value);
  const listed = Object.entries(parameters).map(
    ([name, value]) => `${type === 'nugget' ? '' : `${name}=`}${write(value)}`,
  );
  return `${type}(${[...listed, ...Object.entries(words).map((word) => word.join('='))].join(',')})`;
}
