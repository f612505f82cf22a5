import { checkKeys, checkNumber, type NumberRule } from './checks.js';
import { warning, type Warning } from './warnings.js';

/** GSLIB's convention. Angles are in degrees; ratios are of the other axes to the major one. */
export interface Anisotropy {
  /** Of the major axis, clockwise from north. */
  readonly azimuth?: number;
  /** Positive tilts the major axis up. */
  readonly dip?: number;
  /** The turn about the major axis. */
  readonly plunge?: number;
  readonly ratio?: number;
  readonly verticalRatio?: number;
}

const ANGLE: NumberRule = { min: -360, max: 360 };
const RATIO: NumberRule = { min: 1e-9, max: 1e9 };

/** In the order that the binary's `Metric` takes them. */
export const ANISOTROPY_RULES = { azimuth: ANGLE, dip: ANGLE, plunge: ANGLE, ratio: RATIO, verticalRatio: RATIO };
export const ANISOTROPY_KEYS = Object.keys(ANISOTROPY_RULES) as readonly (keyof Anisotropy)[];
export const ISOTROPY: Required<Anisotropy> = { azimuth: 0, dip: 0, plunge: 0, ratio: 1, verticalRatio: 1 };

export function checkAnisotropy(name: string, anisotropy: Anisotropy = {}): Required<Anisotropy> {
  checkKeys(name, anisotropy, ANISOTROPY_KEYS);
  const checked = { ...ISOTROPY };
  for (const key of ANISOTROPY_KEYS)
    checked[key] = checkNumber(`${name}.${key}`, anisotropy[key] ?? ISOTROPY[key], ANISOTROPY_RULES[key]);
  return checked;
}

/** The five numbers that `Metric.from` takes. */
export function metricOf(anisotropy: Anisotropy): number[] {
  return ANISOTROPY_KEYS.map((key) => anisotropy[key] ?? ISOTROPY[key]);
}

/** A warning if the ellipse is a circle whose direction was given, or has a third axis that the samples lack. */
export function unusedAnisotropy(
  name: string,
  given: Anisotropy | undefined,
  { dimensions }: { dimensions: number },
): Warning[] {
  const { azimuth, dip, plunge, ratio, verticalRatio } = checkAnisotropy(name, given);
  if (dimensions < 3 && verticalRatio !== 1 && !dip && !plunge)
    return [
      warning('no-effect', `The vertical ratio of ${name} has no effect, because the samples are ${dimensions}-D.`),
    ];
  if (ratio === 1 && (verticalRatio === 1 ? azimuth || dip || plunge : azimuth && !dip && !plunge))
    return [warning('no-effect', `The direction of ${name} has no effect, because its ratio is 1.`)];
  return [];
}
