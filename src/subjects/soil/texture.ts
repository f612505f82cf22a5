import { summarize } from '../../../bindings/math.js';
import { closeFractions } from '../../../bindings/soil.js';
import { checkKeys, checkNumber, invalidOption } from '../../core/checks.js';
import { checkLength, rowsWhere, type Column } from '../../core/columns.js';
import { counted, rounded } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';
import { readInputs } from './training-plan.js';

export const FRACTIONS = ['sand', 'silt', 'clay'] as const;

/** Sand and clay, in percent, near the middle of each class of the USDA's triangle, with its usual abbreviation. */
export const USDA_CLASSES: readonly (readonly [string, string, number, number])[] = [
  ['sand', 's', 92, 3],
  ['loamy sand', 'ls', 82, 6],
  ['sandy loam', 'sl', 65, 10],
  ['loam', 'l', 42, 18],
  ['silt loam', 'sil', 20, 15],
  ['silt', 'si', 7, 6],
  ['sandy clay loam', 'scl', 60, 27],
  ['clay loam', 'cl', 33, 34],
  ['silty clay loam', 'sicl', 10, 34],
  ['sandy clay', 'sc', 52, 42],
  ['silty clay', 'sic', 7, 47],
  ['clay', 'c', 22, 58],
];

/** Without case, spaces or the grade of its sand, so that "Fine Sandy_Loam" is sandy loam, and "silty loam" silt loam. */
const plainName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/very|fine|coarse|medium|[^a-z]/g, '')
    .replace('siltyloam', 'siltloam');

export const findUsdaClass = (name: unknown): (typeof USDA_CLASSES)[number] | undefined =>
  typeof name === 'string'
    ? USDA_CLASSES.find(([full, short]) => [full.replaceAll(' ', ''), short].includes(plainName(name)))
    : undefined;

/**
 * Typical percentages of sand, silt and clay for USDA texture classes, by name or abbreviation. An empty name gives NaN.
 *
 * @example
 * const { soil } = builtInPedotransfer().predict(usdaTexture(['sandy loam', 'SiCL']));
 */
export function usdaTexture(
  classes: ArrayLike<string | null | undefined>,
): Record<(typeof FRACTIONS)[number], Float64Array> {
  const found = Array.from(checkLength('classes', classes), (name, i) => {
    const entry = findUsdaClass(name);
    if (!entry && (name ?? '') !== '')
      throw invalidOption(`classes[${i}]`, `one of ${USDA_CLASSES.map(([full]) => full).join(', ')}`, name);
    return entry;
  });
  const sand = Float64Array.from(found, (entry) => entry?.[2] ?? NaN);
  const clay = Float64Array.from(found, (entry) => entry?.[3] ?? NaN);
  return { sand, silt: sand.map((share, i) => 100 - share - clay[i]), clay };
}

/**
 * Makes separately estimated fractions a texture again: negative ones become 0, and each row is scaled to `total`
 * (default 100). The warnings say how far off they were.
 *
 * @example
 * const { fractions } = normalizeTexture({ sand: [71], silt: [33], clay: [-1] });
 */
export function normalizeTexture<Name extends string>(
  fractions: Readonly<Record<Name, Column>>,
  options: { total?: number } = {},
): { fractions: Record<Name, Float64Array>; warnings: Warning[] } {
  const total = checkNumber('total', checkKeys('normalizeTexture', options, ['total']).total ?? 100, { above: 0 });
  const { names, columns } = readInputs('fractions', fractions);
  const { closed, sums } = closeFractions(columns, total);
  const warnings: Warning[] = [];
  const report = (code: string, test: (row: number) => boolean, text: string): void => {
    const rows = rowsWhere(sums.length, test);
    if (rows.length > 0) warnings.push(warning(code, `${counted(rows.length, 'texture')} ${text}`, rows));
  };
  const { minimum, maximum } = summarize(sums);
  report(
    'negative-fraction',
    (row) => columns.some((column) => column[row] < 0),
    'had a negative fraction, which became 0.',
  );
  report(
    'fractions-rescaled',
    (row) => Math.abs(sums[row] - total) > 1e-9 * total,
    `had to be scaled to ${total}. The sums ran from ${rounded(minimum)} to ${rounded(maximum)}.`,
  );
  report(
    'missing-values',
    (row) => Number.isNaN(closed[0][row]),
    'had a missing fraction or no positive one, and became NaN.',
  );
  return {
    fractions: Object.fromEntries(names.map((name, j) => [name, closed[j]])) as Record<Name, Float64Array>,
    warnings,
  };
}
