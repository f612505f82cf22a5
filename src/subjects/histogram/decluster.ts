import { cellWeights, weightedMean } from '../../../bindings/simulation.js';
import { checkChoice, checkKeys, checkNumber, checkNumbers, isArrayLike, isObject } from '../../core/checks.js';
import { hasText, readClasses, type ClassSamples } from '../../core/classes.js';
import { AquifoldError } from '../../core/errors.js';
import { prepareSamples, type Samples } from '../../core/samples.js';
import type { Warning } from '../../core/warnings.js';
import { extentsOf } from '../variogram/sample-variogram.js';

const SIZES = 24;

export interface DeclusterOptions {
  /** The size of a cell: one number, or one for each axis. Default: about half as many cells as samples. */
  cell?: number | readonly number[];
  /** In place of `cell`, try many sizes: for the least mean if high values were sampled more, or else the greatest. */
  choose?: 'least' | 'greatest';
  /** Shifted lattices whose weights are averaged. Default 8. */
  origins?: number;
}

export interface Declustering {
  /** One for each sample, with a mean of 1. NaN for a sample with something missing. */
  weights: Float64Array;
  cell: number[];
  /** The weighted mean. NaN for classes. */
  mean: number;
  /** Each size that was tried, with its mean. */
  candidates: { cell: number[]; mean: number }[];
  warnings: Warning[];
}

/**
 * Weights that make up for uneven sampling: samples share the weight of the cell that they are in.
 *
 * @example
 * const { weights, mean } = decluster(samples);
 */
export function decluster(samples: ClassSamples, options: DeclusterOptions = {}): Declustering {
  const { cell, choose, origins = 8 } = checkKeys('decluster', options, ['cell', 'choose', 'origins']);
  checkNumber('origins', origins, { whole: true, min: 1, max: 1000 });
  if (choose !== undefined) checkChoice('choose', choose, ['least', 'greatest']);
  const text = isObject(samples) && hasText('samples.values', samples.values);
  if (choose !== undefined && (text || cell !== undefined))
    throw new AquifoldError('invalid-option', 'choose picks a cell by the mean, so it needs numbers, and no cell.');
  const numbers = (
    text ? { ...samples, values: readClasses('samples.values', samples.values).codes } : samples
  ) as Samples;
  const { sites, siteOfRow, warnings } = prepareSamples(numbers, { keepDuplicates: true, ignoreCovariates: true });
  const { points, values, frame } = sites;
  const axes = [0, 1, 2].slice(0, frame.dimensions);

  let cells: number[][];
  if (cell === undefined) {
    // Cells are square in plan. In 3-D there are as many layers as cells along the longer side.
    const { sides } = extentsOf(points);
    const spans = axes.map((axis) => (axis === 2 ? sides[2] : Math.max(sides[0], sides[1])) || 1);
    let across = 1;
    while (axes.reduce((product) => product * (across + 1), 2) <= values.length) across++;
    const shares = !choose ? [1 / across] : Array.from({ length: SIZES }, (_, index) => (index + 1) / (3 * SIZES));
    cells = shares.map((share) => spans.map((span) => span * share));
  } else {
    cells = [checkNumbers('cell', isArrayLike(cell) ? cell : axes.map(() => cell), { min: 1e-100 }, axes.length)];
  }
  // On the sphere the third axis is height above the tangent plane, which must not split cells.
  const weigh = ([x, y = x, z = 1e300]: number[]): Float64Array => cellWeights(points, [x, y, z], origins);
  const candidates = cells.map((size) => ({ cell: size, mean: text ? NaN : weightedMean(values, weigh(size)) }));
  const gain = ({ mean }: { mean: number }): number => (choose === 'least' ? -mean : mean);
  const best = candidates.reduce((first, second) => (gain(second) > gain(first) ? second : first));
  const weights = weigh(best.cell);
  return { weights: Float64Array.from(siteOfRow, (site) => weights[site] ?? NaN), ...best, candidates, warnings };
}
