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
  station: ['sill'],
  regional: ['sill'],
};

/** Lengths over which nothing stays alike, and nothing changes. The binary squares their ratio, which stays finite. */
const [VANISHING, ENDLESS] = [1e-50, 1e50];

/** Structures that vary only in time: one is each station's own, and the other is the same everywhere. */
const FIXED_LENGTHS: Partial<Record<Family, number>> = { station: VANISHING, regional: ENDLESS };

const AMOUNT: NumberRule = { min: 0, max: 1e250 };
const LENGTH: NumberRule = { min: 1e-100, max: 1e110 };
const TIME_LENGTH: NumberRule = { min: 1e-30, max: 1e30 };

export const RULES: Readonly<Record<string, NumberRule>> = {
  sill: AMOUNT,
  slope: AMOUNT,
  range: LENGTH,
  scale: LENGTH,
  period: LENGTH,
  timeRange: TIME_LENGTH,
  timeScale: TIME_LENGTH,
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
  station: FamilyCode.Exponential,
  regional: FamilyCode.Exponential,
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
  timeRange: Field.TimeLength,
  timeScale: Field.TimeLength,
};

/** Whether it needs samples with time. */
export function hasTime({ type, time, parameters }: Term): boolean {
  return type in FIXED_LENGTHS || (time ?? parameters.timeRange ?? parameters.timeScale) !== undefined;
}

export function fieldsOf(terms: readonly Term<number>[]): Fields {
  const lasting = terms.some(hasTime) ? ENDLESS : 0;
  return terms.map(({ type, axis, time, parameters }) => {
    const row = new Array<number>(Field.Count).fill(1);
    const length = FIXED_LENGTHS[type];
    const timeCode = time ? CODES[time === 'nugget' ? 'exponential' : time] : 0;
    row[Field.Family] = (length && timeCode) || CODES[type];
    row[Field.Length] = length ?? 1;
    row[Field.LengthIsRange] = Number('range' in parameters || 'timeRange' in parameters);
    row[Field.WaveAxis] = ' xyz'.indexOf(axis ?? (length ? 'z' : ' '));
    row[Field.TimeLength] = time === 'nugget' ? VANISHING : lasting;
    row[Field.TimeFamily] = length ? 0 : timeCode;
    for (const [name, value] of Object.entries({ sill: 0, ...ISOTROPY, ...parameters })) row[PLACES[name]] = value;
    return row;
  });
}

export function variogramOf(terms: readonly Term<number>[]): Variogram {
  return terms.map(({ type, parameters, ...words }) => ({ type, ...parameters, ...words }) as Structure);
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
