// Hydraulic parameters as users give them.
import { invertPowers, SOIL_MODEL_NAMES, type SoilArrays } from '../../../bindings/soil.js';
import { checkChoice, checkKeys, checkNumber, invalidOption, isArrayLike, type NumberRule } from '../../core/checks.js';
import { AquifoldError, rounded, withCommas } from '../../core/errors.js';

/** One number for all, or one for each cell or point. */
export type NumberOrEach = number | ArrayLike<number>;

/** In any consistent units. */
export interface Soil {
  /** Default 'van-genuchten', with Mualem's conductivity. In 'gardner', saturation and K / ks are both exp(αh). */
  readonly model?: 'van-genuchten' | 'gardner' | 'brooks-corey' | 'haverkamp';
  /** Residual moisture, as a fraction. */
  readonly thetaR: NumberOrEach;
  /** Saturated moisture, as a fraction. */
  readonly thetaS: NumberOrEach;
  /**
   * Per unit of length. For Brooks and Corey it is one over the suction at which air enters. Haverkamp's saturation is
   * alpha / (alpha + |h|^beta).
   */
  readonly alpha: NumberOrEach;
  /** Van Genuchten's n, from 1.01 to 20. */
  readonly n?: NumberOrEach;
  /** The head, of either sign, at which air enters van Genuchten's soil. About 2 cm suits n under 1.2. Default 0. */
  readonly airEntry?: NumberOrEach;
  /** Brooks and Corey's pore-size index. */
  readonly lambda?: NumberOrEach;
  /** Haverkamp's exponent of retention. */
  readonly beta?: NumberOrEach;
  /** Haverkamp's K / ks is a / (a + |h|^gamma). */
  readonly a?: NumberOrEach;
  /** Haverkamp's exponent of conductivity. */
  readonly gamma?: NumberOrEach;
  /** Saturated conductivity; the vertical one where there is anisotropy. */
  readonly ks: NumberOrEach;
  /** Pore connectivity, l. Default 0.5 in van Genuchten's soil, and 1 in Brooks and Corey's. */
  readonly connectivity?: NumberOrEach;
  /** Horizontal over vertical conductivity. Default 1. */
  readonly horizontalRatio?: NumberOrEach;
}

export const SOIL_RULES = {
  thetaR: { min: 0, below: 1 },
  thetaS: { above: 0, max: 1 },
  alpha: { min: 1e-9, max: 1e9 },
  n: { min: 1.01, max: 20 },
  ks: { min: 1e-30, max: 1e15 },
  connectivity: { min: -200, max: 20 },
  airEntry: { min: -1e9, max: 1e9 },
  lambda: { min: 0.01, max: 20 },
  beta: { min: 1, max: 20 },
  a: { min: 1e-30, max: 1e30 },
  gamma: { min: 1.01, max: 20 },
  horizontalRatio: { min: 1e-6, max: 1e6 },
} as const;
type Key = keyof typeof SOIL_RULES;

/** The parameters that only some models have. The first is the exponent of retention. */
export const MODEL_KEYS: Record<NonNullable<Soil['model']>, readonly Key[]> = {
  'van-genuchten': ['n', 'connectivity', 'airEntry'],
  gardner: [],
  'brooks-corey': ['lambda', 'connectivity'],
  haverkamp: ['beta', 'a', 'gamma'],
};

/** An array of one element, or of `count`. */
export function readNumberOrEach(name: string, value: unknown, count: number, rule: NumberRule): Float64Array {
  if (!isArrayLike(value)) return Float64Array.of(checkNumber(name, value, rule));
  if (value.length !== count) throw invalidOption(name, `one number or an array of ${withCommas(count)}`, value);
  const numbers = new Float64Array(count);
  for (let i = 0; i < count; i++) numbers[i] = checkNumber(`${name}[${i}]`, value[i], rule);
  return numbers;
}

/** Element i of what `readNumberOrEach` returns. */
export const at = (values: Float64Array, i: number): number => values[values.length > 1 ? i : 0];

/** Throws unless each of `values` is above its bound, which depends on the element of `other`. */
function checkAbove(
  name: string,
  values: Float64Array,
  other: Float64Array,
  boundOf: (other: number) => number,
  what: string,
): void {
  const length = Math.max(values.length, other.length);
  for (let i = 0; i < length; i++) {
    const bound = boundOf(at(other, i));
    if (!(at(values, i) >= bound))
      throw invalidOption(`${name}${length > 1 ? `[${i}]` : ''}`, `above ${what}, ${rounded(bound)}`, at(values, i));
  }
}

export function readSoil(name: string, soil: Soil, count: number, otherKeys: readonly string[] = []): SoilArrays {
  checkKeys(name, soil, ['model', ...Object.keys(SOIL_RULES), ...otherKeys]);
  const model = checkChoice(`${name}.model`, soil.model ?? 'van-genuchten', SOIL_MODEL_NAMES);
  const own = MODEL_KEYS[model];
  const foreign = Object.values(MODEL_KEYS)
    .flat()
    .find((key) => soil[key] !== undefined && !own.includes(key));
  if (foreign)
    throw new AquifoldError(
      'invalid-option',
      `${name} is a ${model} soil, which has no ${foreign}. Its parameters are ${['thetaR', 'thetaS', 'alpha', 'ks', ...own].join(', ')}.`,
    );
  const read = (key: Key, rule: NumberRule = SOIL_RULES[key]): Float64Array =>
    readNumberOrEach(`${name}.${key}`, soil[key], count, rule);
  const optional = (key: Key): Float64Array | undefined => (soil[key] === undefined ? undefined : read(key));
  const [thetaR, thetaS] = [read('thetaR'), read('thetaS')];
  checkAbove(`${name}.thetaS`, thetaS, thetaR, (residual) => residual + 1e-6, 'thetaR');
  const alpha = read('alpha', SOIL_RULES[model === 'haverkamp' ? 'a' : 'alpha']);
  const n = model === 'gardner' ? Float64Array.of(2) : read(own[0]);
  const connectivity = optional('connectivity');
  if (connectivity) {
    const least = model === 'brooks-corey' ? (lambda: number) => -2 - 2 / lambda : (n: number) => (2 * n) / (1 - n);
    checkAbove(
      `${name}.connectivity`,
      connectivity,
      n,
      least,
      'that at which conductivity would rise as the soil dries',
    );
  }
  const common = {
    thetaR,
    thetaS,
    alpha,
    n,
    ks: read('ks'),
    connectivity,
    horizontalRatio: optional('horizontalRatio'),
  };
  if (model === 'van-genuchten') return { ...common, airEntry: optional('airEntry')?.map(Math.abs) };
  const other = { ...common, models: Float64Array.of(SOIL_MODEL_NAMES.indexOf(model)) };
  if (model === 'gardner') return other;
  if (model === 'brooks-corey')
    return { ...other, connectivity: connectivity ?? Float64Array.of(1), airEntry: alpha.map((value) => 1 / value) };
  const gamma = read('gamma');
  return { ...other, alpha: invertPowers(alpha, n), conductivityAlpha: invertPowers(read('a'), gamma), gamma };
}
