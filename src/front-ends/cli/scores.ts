// The scores of validations as text for a terminal.
import { counted, rounded } from '../../core/errors.js';
import type { Comparison } from '../../index.js';
import { adviceOn, remarkOn } from '../shared/ranking.js';

export type Validation = Omit<Comparison['ranking'][number], 'entry' | 'wild' | 'withinNoise'>;

const MEANINGS = {
  rmse: 'root mean square error',
  relativeRmse: 'the same, of each error over its measured value',
  mae: 'mean absolute error',
  crps: 'error of the whole distribution, in the units of the values',
  bias: 'mean of estimated minus measured',
  varianceRatio: 'squared error over variance; near 1 if variances are honest',
  coverage: 'share inside their 90% interval; near 0.9 if intervals are honest',
  accuracy: 'share whose most likely class is right',
  brier: 'squared error of the probabilities; 0 is perfect',
  baselineBrier: 'the same for always giving the proportions, which a method must beat',
  classDistance: "Rizzo and Dougherty's D: classes off, summed; it needs them in order",
};
const SCORES = Object.keys(MEANINGS) as (keyof typeof MEANINGS)[];

const shown = (value: number | undefined): string =>
  Number.isFinite(value) ? rounded(value!, Number.isInteger(value) ? 15 : 4) : '-';

/** The first column to the left, the others to the right. Names of classes must not steer the terminal. */
export function aligned(table: readonly (readonly string[])[]): string {
  const rows = table.map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, '\ufffd')));
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row: string[]): string =>
    row.map((cell, k) => (k ? cell.padStart(widths[k] + 2) : cell.padEnd(widths[k]))).join('');
  return rows.map((row) => `${line(row).trimEnd()}\n`).join('');
}

function schemeOf({ count, folds, retuned }: Validation): string {
  if (folds === 0) return counted(count!, 'test sample');
  return `${counted(count!, 'sample')}, left out in ${counted(folds, 'fold')}${retuned ? ', each fitted anew' : ''}`;
}

function proportionsOf(results: readonly Validation[]): string {
  const { proportions } = results[0];
  if (!proportions) return '';
  const share = (part: number, { count }: Validation): string => `${part} (${((100 * part) / count!).toFixed(1)}%)`;
  const rows = proportions.map(({ class: name, observed }, k) => [
    name,
    share(observed, results[0]),
    ...results.map((result) => share(result.proportions![k].predicted, result)),
  ]);
  return `\n${aligned([['class', 'observed', ...results.map(({ method }) => method)], ...rows])}`;
}

export function formatValidation(result: Validation): string {
  const lines = SCORES.filter((name) => Number.isFinite(result[name])).map(
    (name) => `${name.padEnd(14)}${shown(result[name]).padStart(11)}  ${MEANINGS[name]}\n`,
  );
  return `${result.method}: ${schemeOf(result)}\n${lines.join('')}${proportionsOf([result])}`;
}

export function formatComparison({ ranking, rankedBy, recommended }: Comparison): string {
  const [best] = ranking;
  const scores = SCORES.filter(
    (name) => name !== 'baselineBrier' && ranking.some((result) => Number.isFinite(result[name])),
  );
  const columns = [...scores, ...(ranking.some(({ count }) => count !== best.count) ? (['count'] as const) : [])];
  const rows = ranking.map((result) => [
    result.method,
    ...columns.map((name) => shown(result[name])),
    remarkOn(result, best),
  ]);
  const baseline = best.classes ? `Always giving the proportions has a brier of ${shown(best.baselineBrier)}.\n` : '';
  const legend = scores.map((name) => `  ${name.padEnd(15)}${MEANINGS[name]}\n`).join('');
  const table = aligned([['method', ...columns, ''], ...rows]);
  return `${schemeOf(best)}; best ${rankedBy} first\n\n${table}\n${adviceOn(best, recommended)}\n${baseline}${proportionsOf(ranking)}\n${legend}`;
}
