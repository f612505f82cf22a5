// The families of structure, their parameters, and how both cross into the binary.
import { FamilyCode, Field, type Fields } from '../../../bindings/variogram.js';
import { ANISOTROPY_RULES, ISOTROPY } from '../../core/anisotropy.js';
import type { NumberRule } from '../../core/checks.js';
import type { Family, Structure, Term, Variogram } from './types.js';

/** The parameters that each must have; `scale` may stand for `range`. */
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

const CODES: Readonly<Record<Family, FamilyCode>> = {
  nugget: FamilyCode.Nugget,
  spherical: FamilyCode.Spherical,
  exponential: FamilyCode.Exponential,
  gaussian: FamilyCode.Gaussian,
  matern: FamilyCode.Matern,
  cubic: FamilyCode.Cubic,
  linear: FamilyCode.Linear,
  power: FamilyCode.Power,
  holeEffect: FamilyCode.HoleEffect,
};

/** Each parameter's place in a row of fields. */
export const PLACES: Readonly<Record<string, Field>> = {
  sill: Field.Sill,
  slope: Field.Sill,
  range: Field.Length,
  scale: Field.Length,
  nu: Field.Shape,
  exponent: Field.Shape,
  period: Field.Period,
  azimuth: Field.Azimuth,
  dip: Field.Dip,
  plunge: Field.Plunge,
  ratio: Field.Ratio,
  verticalRatio: Field.VerticalRatio,
};

export function fieldsOf(terms: readonly Term<number>[]): Fields {
  return terms.map(({ type, axis, parameters }) => {
    const row = new Array<number>(Field.Count).fill(1);
    row[Field.Family] = CODES[type];
    row[Field.LengthIsRange] = Number('range' in parameters);
    row[Field.WaveAxis] = ' xyz'.indexOf(axis ?? ' ');
    for (const [name, value] of Object.entries({ sill: 0, ...ISOTROPY, ...parameters })) row[PLACES[name]] = value;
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
