// The families of structure, their parameters, and how both cross into the binary.
import type { Fields } from '../../../bindings/variogram.js';
import { ANISOTROPY_KEYS, ANISOTROPY_RULES, ISOTROPY } from '../../core/anisotropy.js';
import type { NumberRule } from '../../core/checks.js';
import type { Family, Structure, Term, Variogram } from './types.js';

/** The parameters that each must have; `scale` may stand for `range`. In the order of the binary's `Family`. */
export const FAMILIES: Readonly<Record<Family, readonly string[]>> = {
  nugget: ['sill'],
  spherical: ['sill', 'range'],
  exponential: ['sill', 'range'],
  gaussian: ['sill', 'range'],
  matern: ['sill', 'range', 'nu'],
  cubic: ['sill', 'range'],
  linear: ['slope'],
  power: ['slope', 'exponent'],
  holeEffect: ['sill', 'range', 'period'],
};

const AMOUNT: NumberRule = { min: 0, max: 1e250 };
const LENGTH: NumberRule = { min: 1e-100, max: 1e110 };

export const RULES: Readonly<Record<string, NumberRule>> = {
  sill: AMOUNT,
  slope: AMOUNT,
  range: LENGTH,
  scale: LENGTH,
  period: LENGTH,
  nu: { min: 0.01, max: 100 },
  exponent: { above: 0, below: 2 },
  ...ANISOTROPY_RULES,
};

/** Each parameter's place in the binary's `Field`. */
export const PLACES: Readonly<Record<string, number>> = {
  sill: 1,
  slope: 1,
  range: 2,
  scale: 2,
  nu: 4,
  exponent: 4,
  period: 5,
  ...Object.fromEntries(ANISOTROPY_KEYS.map((key, index) => [key, 7 + index])),
};

export function fieldsOf(terms: readonly Term<number>[]): Fields {
  return terms.map(({ type, axis, parameters }) => {
    const row = [
      Object.keys(FAMILIES).indexOf(type),
      0,
      1,
      'range' in parameters ? 1 : 0,
      1,
      1,
      ' xyz'.indexOf(axis ?? ' '),
      ...Object.values(ISOTROPY),
    ];
    for (const [name, value] of Object.entries(parameters)) row[PLACES[name]] = value;
    return row;
  });
}

export function variogramOf(terms: readonly Term<number>[]): Variogram {
  return terms.map(({ type, axis, parameters }) => ({ type, ...parameters, ...(axis && { axis }) }) as Structure);
}

export function hasSill({ type }: Term): boolean {
  return type !== 'linear' && type !== 'power';
}

export function mapParameters<From, To>(term: Term<From>, change: (value: From, name: string) => To): Term<To> {
  return {
    ...term,
    parameters: Object.fromEntries(Object.entries(term.parameters).map(([name, value]) => [name, change(value, name)])),
  };
}
