// What a picture of a model asks of it, and shows.
import { counted } from '../../core/errors.js';
import type { AnyEstimator } from '../../core/method.js';
import { sitesOf } from '../../core/model-sites.js';
import type { Table } from '../../io/index.js';
import { columnsFor } from '../../io/lab/columns.js';
import { sampleTitles, type SampleFile } from '../../io/sample-file.js';
import type { EstimatePicture } from '../../plot/index.js';
import { findEstimator } from '../../subjects/estimators.js';

export type PicturePlan = Pick<EstimatePicture, 'quantiles' | 'statistic'>;

/** Lopsided errors are drawn as an interval: that of the quantiles that were asked for, or else of 90%. */
export function picturePlanOf(model: AnyEstimator, asked: readonly number[] = []): PicturePlan {
  const statistic = findEstimator(model.method)?.help.statisticToDraw?.(model);
  const ends = asked.length > 1 ? asked : statistic && [0.05, 0.95];
  return { statistic, quantiles: ends && statistic === 'median' ? [...new Set([...ends, 0.5])] : ends };
}

/** The prediction, which has the plan's quantiles, with the estimate that the plan draws. */
export function asPictured(
  prediction: EstimatePicture['prediction'],
  { statistic, quantiles }: PicturePlan,
): EstimatePicture['prediction'] {
  return statistic === 'median'
    ? { ...prediction, estimate: prediction.quantiles![quantiles!.indexOf(0.5)] }
    : prediction;
}

/** The edges of a model's barriers, in the user's coordinates. */
export function barriersOf(model: AnyEstimator): number[][][] | undefined {
  const edges = sitesOf(model)?.points.barriers?.given;
  const end = (index: number): number[] => [edges![2 * index], edges![2 * index + 1]];
  return edges && Array.from({ length: edges.length / 4 }, (_, edge) => [end(2 * edge), end(2 * edge + 1)]);
}

/** The value's and the axes' names, with the units that the file gives. */
export function titlesOf({ table, samples, projected }: Pick<SampleFile, 'table' | 'samples' | 'projected'>): {
  title?: string;
  axes?: string[];
} {
  if (!table.hasHeader) return {};
  const { value, axes } = sampleTitles(table, samples);
  return { title: value, axes: samples.geographic || projected ? undefined : axes };
}

/** The name of each row's well or station, if a column plainly holds them. */
export function placeNamesOf(table: Table): readonly string[] | undefined {
  const [column] = columnsFor('location', table.columns);
  return column === undefined ? undefined : table.text(column);
}

export const realizationsSubtitle = (count: number, method: string, seed: unknown = 1): string =>
  `${counted(count, 'realization')}, method ${method}, seed ${seed}`;
