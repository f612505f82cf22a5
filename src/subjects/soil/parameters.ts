// Hydraulic parameters as users give them.
import type { SoilArrays } from '../../../bindings/soil.js';
import { checkChoice, checkKeys, checkNumber, invalidOption, isArrayLike, type NumberRule } from '../../core/checks.js';
import { AquifoldError, withCommas } from '../../core/errors.js';

/** One number for all, or one for each cell or point. */
export type NumberOrEach = number | ArrayLike<number>;

/** In any consistent units. */
export interface Soil {
  /** Default 'van-genuchten', with Mualem's conductivity. In 'gardner', saturation and K / ks are both exp(αh). */
  readonly model?: 'van-genuchten' | 'gardner';
  readonly thetaR: NumberOrEach;
  readonly thetaS: NumberOrEach;
  /** Per unit of length. */
  readonly alpha: NumberOrEach;
  /** Not for Gardner's soil. */
  readonly n?: NumberOrEach;
  /** Saturated conductivity; the vertical one where there is anisotropy. */
  readonly ks: NumberOrEach;
  /** Mualem's pore connectivity, l. Default 0.5. */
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
  connectivity: { min: -2, max: 20 },
  horizontalRatio: { min: 1e-6, max: 1e6 },
} as const;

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

export function readSoil(name: string, soil: Soil, count: number, otherKeys: readonly string[] = []): SoilArrays {
  checkKeys(name, soil, ['model', ...Object.keys(SOIL_RULES), ...otherKeys]);
  const gardner =
    checkChoice(`${name}.model`, soil.model ?? 'van-genuchten', ['van-genuchten', 'gardner']) === 'gardner';
  if (gardner && (soil.n ?? soil.connectivity) !== undefined)
    throw new AquifoldError(
      'invalid-option',
      `${name} is a Gardner soil, which has no n or connectivity. Leave them out.`,
    );
  const read = (key: keyof typeof SOIL_RULES, fallback?: number): Float64Array =>
    readNumberOrEach(`${name}.${key}`, soil[key] ?? fallback, count, SOIL_RULES[key]);
  const [thetaR, thetaS] = [read('thetaR'), read('thetaS')];
  const length = Math.max(thetaR.length, thetaS.length);
  for (let i = 0; i < length; i++) {
    if (!(at(thetaS, i) - at(thetaR, i) >= 1e-6))
      throw invalidOption(
        `${name}.thetaS${length > 1 ? `[${i}]` : ''}`,
        `above thetaR, ${at(thetaR, i)}`,
        at(thetaS, i),
      );
  }
  return {
    thetaR,
    thetaS,
    alpha: read('alpha'),
    n: gardner ? undefined : read('n'),
    ks: read('ks'),
    connectivity: soil.connectivity === undefined ? undefined : read('connectivity'),
    horizontalRatio: read('horizontalRatio', 1),
  };
}
