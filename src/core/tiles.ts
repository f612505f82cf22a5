// The one loop over targets: tiles, masks, progress, cancellation, and warnings about single targets.
import { checkNumbers } from './checks.js';
import { AquifoldError, counted, withCommas } from './errors.js';
import { PROGRESS_KEYS, progressReporter, type ProgressOptions } from './progress.js';
import type { TargetReader, Tile } from './targets.js';
import { MAX_WARNING_ROWS, targetWarning, type Warning } from './warnings.js';

/** Numbers that one call may return: 2 GB. */
export const MAX_RESULTS = 250_000_000;

/** Options of every `predict`. */
export interface TileOptions extends ProgressOptions {
  /** Only the targets from the first position up to, but without, the second: for results too large to hold at once. */
  slice?: readonly [number, number];
  /**
   * Lets the estimate and its standard deviation differ from the exact ones by this share of the samples' standard
   * deviation, such as 1e-3, where that is faster. Kriging with one system of all the samples then makes large maps many
   * times sooner. Without it, or with 0, results are exact.
   */
  maxError?: number;
}

/** The `maxError` of pictures: a fraction of one shade among 256. */
export const PICTURE_ERROR = 1e-3;

export const TILE_KEYS = [...PROGRESS_KEYS, 'slice', 'maxError'] as const;

/** Something that can befall a single target. The message starts with a count of targets, then `text`. */
export interface Remark {
  readonly code: string;
  readonly text: string;
}

export interface TileResult {
  readonly columns: readonly Float64Array[];
  /** For each point: 0, or 1 + the index of its remark. */
  readonly remarks?: Int32Array;
}

export interface TileWork {
  readonly columns: number;
  /** Rough count of arithmetic operations for one target, which sets the size of tiles. */
  readonly cost: number;
  /** The most targets in a tile, for work that gains from more than 8,192. */
  readonly most?: number;
  readonly remarks?: readonly Remark[];
  /** Never called with an empty tile. */
  compute(tile: Tile): TileResult;
}

const INCOMPLETE: Remark = {
  code: 'missing-target',
  text: 'had a missing coordinate or covariate, or a class that no sample has, and so no estimate.',
};

export function sliceOf({ slice }: TileOptions, count: number): [number, number] {
  if (slice === undefined) return [0, count];
  const [start, end] = checkNumbers('slice', slice, { whole: true, min: 0, max: count }, 2);
  if (start > end)
    throw new AquifoldError('invalid-option', `slice must be [start, end] in that order, but is [${start}, ${end}].`);
  return [start, end];
}

export function checkResultSize(targets: number, columns: number, advice: string): void {
  if (targets * columns <= MAX_RESULTS) return;
  throw new AquifoldError(
    'too-large',
    `${counted(targets, 'target')} need ${withCommas(targets * columns)} numbers; one call returns at most ${withCommas(MAX_RESULTS)}. ${advice}`,
  );
}

/** Computes `work.columns` numbers for each target, and NaN for those left out. */
export function computeInTiles(
  targets: TargetReader,
  options: TileOptions,
  work: TileWork,
): { columns: Float64Array[]; warnings: Warning[] } {
  const [first, last] = sliceOf(options, targets.count);
  const total = last - first;
  checkResultSize(total, work.columns, 'Use fewer, or take them in parts with slice.');
  const report = progressReporter(options, total);
  let columns: Float64Array[] = [];
  const allocate = (): Float64Array[] => Array.from({ length: work.columns }, () => new Float64Array(total));
  const noted = new Map<Remark, { count: number; rows: number[] }>();
  const note = (remark: Remark, row: number): void => {
    const entry = noted.get(remark) ?? noted.set(remark, { count: 0, rows: [] }).get(remark)!;
    if (entry.count++ < MAX_WARNING_ROWS) entry.rows.push(row);
  };

  // Tiles start small and grow: an engine swaps in optimized code only between calls.
  const largest = Math.max(
    32,
    Math.min(work.most ?? 8192, Math.floor(2e6 / work.columns), 32 * Math.ceil(5e6 / work.cost)),
  );
  for (
    let start = first, size = Math.max(32, largest >> 5);
    start < last;
    start += size, size = Math.min(2 * size, largest)
  ) {
    const end = Math.min(start + size, last);
    const tile = targets.read(start, end);
    const { offsets } = tile;
    const result = tile.points.x.length > 0 ? work.compute(tile) : { columns: [] };
    if (start === first) columns = end === last && !offsets ? [...result.columns] : allocate();
    columns.forEach((column, index) => {
      const computed = result.columns[index];
      if (!offsets) return column.set(computed, start - first);
      column.fill(NaN, start - first, end - first);
      for (let i = 0; i < offsets.length; i++) column[start - first + offsets[i]] = computed[i];
    });
    for (const offset of tile.incomplete) note(INCOMPLETE, start + offset);
    const { remarks = [] } = result;
    for (let i = 0; i < remarks.length; i++)
      if (remarks[i] > 0) note(work.remarks![remarks[i] - 1], start + (offsets ? offsets[i] : i));
    report(end - first);
  }

  const warnings = [INCOMPLETE, ...(work.remarks ?? [])].flatMap((remark) => {
    const entry = noted.get(remark);
    return entry ? [targetWarning(remark.code, remark.text, entry.rows, entry.count)] : [];
  });
  return { columns: total === 0 ? allocate() : columns, warnings };
}
