import { summarize } from '../../../bindings/math.js';
import { closeFractions } from '../../../bindings/soil.js';
import { checkKeys, checkNumber } from '../../core/checks.js';
import { rowsWhere, type Column } from '../../core/columns.js';
import { counted, rounded } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';
import { readInputs } from './training-plan.js';

/**
 * Makes separately estimated fractions a texture again: negative ones become 0, and each row is scaled to `total`
 * (default 100). The warnings say how far off they were.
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
