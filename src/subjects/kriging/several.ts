// Several kriged columns that are corrected together: the indicators of classes, or the parts of a composition.
import { rowsWhere } from '../../core/columns.js';
import { rounded } from '../../core/errors.js';
import type { Prediction } from '../../core/model.js';
import { progressReporter } from '../../core/progress.js';
import type { TileOptions } from '../../core/tiles.js';
import { targetWarning, type Warning } from '../../core/warnings.js';

const RUN = 8192;
/** A correction of less than this share is not worth a warning. */
const NOTABLE = 0.01;

/** Adds the warnings whose codes are not there yet. */
export function addNew(warnings: Warning[], more: readonly Warning[], prefix = ''): void {
  for (const each of more)
    if (!warnings.some(({ code }) => code === each.code)) warnings.push({ ...each, message: prefix + each.message });
}

/** One after another, each over all targets, so that only one system need be in memory. */
export function predictEach<Source>(
  sources: readonly Source[],
  options: TileOptions,
  predict: (source: Source, options: TileOptions) => Prediction,
): { predictions: Prediction[]; warnings: Warning[] } {
  const { slice, signal, onProgress } = options;
  progressReporter(options, 1);
  const warnings: Warning[] = [];
  const predictions = sources.map((source, index) => {
    const step = (done: number, total: number): void => onProgress?.(index * total + done, sources.length * total);
    const prediction = predict(source, { slice, signal, onProgress: step });
    addNew(warnings, prediction.warnings);
    return prediction;
  });
  return { predictions, warnings };
}

/** Columns from columns, a run of targets at a time. */
export function inRuns(
  columns: readonly Float64Array[],
  compute: (run: Float64Array[]) => Float64Array[],
): Float64Array[] {
  const { length } = columns[0];
  const results: Float64Array[] = [];
  for (let start = 0; start === 0 || start < length; start += RUN) {
    const parts = compute(columns.map((column) => column.subarray(start, start + RUN)));
    parts.forEach((part, index) => (results[index] ??= new Float64Array(length)).set(part, start));
  }
  return results;
}

export function warnOfChanges(
  warnings: Warning[],
  changes: Float64Array,
  { slice }: TileOptions,
  code: string,
  problem: string,
): void {
  const rows = rowsWhere(changes.length, (row) => changes[row] > NOTABLE);
  if (rows.length === 0) return;
  const largest = rows.reduce((most, row) => Math.max(most, changes[row]), 0);
  const text = `${problem}, and were corrected by 1 to ${rounded(100 * largest, 2)} percentage points.`;
  const positions = rows.map((row) => row + (slice?.[0] ?? 0));
  warnings.push({ ...targetWarning(code, text, positions), largest });
}
