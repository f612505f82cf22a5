// Summaries of realizations that come one at a time.
import { likeliestClasses } from '../../../bindings/indicator.js';
import {
  exactQuantiles,
  moveMarkers,
  readMarkers,
  readTally,
  startMarkers,
  tally,
} from '../../../bindings/summaries.js';
import { checkKeys } from '../../core/checks.js';
import { checkAscending, cutIntoClasses, nameClasses, namesOfCuts, type ClassPrediction } from '../../core/classes.js';
import { readColumn } from '../../core/columns.js';
import { checkDistributionOptions, type DistributionOptions } from '../../core/distribution-options.js';
import { AquifoldError, counted, withCommas } from '../../core/errors.js';
import { MAX_RESULTS } from '../../core/tiles.js';
import { warning, type Warning } from '../../core/warnings.js';

/** Quantiles are exact until the realizations together have more numbers than this: 128 MB. */
const MAX_HELD = 1 << 24;
/** Numbers of state that cross into the binary at once. */
const TILE_NUMBERS = 1 << 15;

export interface SummaryOptions extends DistributionOptions {
  /** Ascending values that cut numbers into classes, for the frequency of each. */
  thresholds?: readonly number[];
}

/** Numbers have a mean and a variance. Classes, and numbers with thresholds, have the members of a class prediction. */
export interface EnsembleSummary extends Partial<ClassPrediction> {
  realizations: number;
  mean?: Float64Array;
  /** With one fewer than the realizations below the line; 0 for one realization. */
  variance?: Float64Array;
  quantiles?: Float64Array[];
  exceedance?: Float64Array[];
  /** Of the most likely class. */
  probability?: Float64Array;
  warnings: Warning[];
}

export interface Summarizer {
  /** The same realizations in the same order give the same bits. */
  add(realization: ArrayLike<number>): void;
  /** Of those added so far. */
  result(): EnsembleSummary;
}

/** The probabilities that markers follow: those asked for, the ends, and one between each two. */
function markersFor(quantiles: readonly number[]): number[] {
  const main = [...new Set([0, ...quantiles, 0.5, 1])].sort((a, b) => a - b);
  return main.flatMap((probability, index) => (index > 0 ? [(main[index - 1] + probability) / 2, probability] : [0]));
}

interface Run {
  readonly start: number;
  readonly end: number;
  numbers: Float64Array;
  classes: Float64Array;
  held: Float64Array[];
  markers?: Float64Array;
}

/** For realizations of `count` numbers, or with `given` of positions among those classes. */
export function createSummarizer(
  count: number,
  given: readonly string[] | undefined,
  options: SummaryOptions,
): Summarizer {
  checkKeys('A summary', options, ['quantiles', 'exceedance', ...(given ? [] : ['thresholds'])]);
  const { quantiles, exceedance } = checkDistributionOptions(options, given !== undefined);
  const thresholds = options.thresholds === undefined ? undefined : checkAscending('thresholds', options.thresholds);
  const classes = given ?? (thresholds && namesOfCuts(thresholds));
  const markers = quantiles.length > 0 ? markersFor(quantiles) : [];
  const [numberWidth, classWidth] = [given ? 0 : 2 + exceedance.length, classes ? 2 + classes.length : 0];
  const width = numberWidth + classWidth + 2 * markers.length;
  if (count * width > MAX_RESULTS) {
    throw new AquifoldError(
      'too-large',
      `This summary of ${counted(count, 'target')} needs ${withCommas(count * width)} numbers; the limit is ${withCommas(MAX_RESULTS)}. Ask for less at once.`,
    );
  }
  const mostHeld = Math.max(Math.floor(MAX_HELD / count), 2 * markers.length);
  const size = Math.ceil(TILE_NUMBERS / width);
  const runs = Array.from({ length: Math.ceil(count / size) }, (_, index): Run => {
    const [start, end] = [index * size, Math.min((index + 1) * size, count)];
    const [numbers, counts] = [numberWidth, classWidth].map((each) => new Float64Array(each * (end - start)));
    return { start, end, numbers, classes: counts, held: [] };
  });
  let seen = 0;

  const addTo = (run: Run, values: Float64Array): void => {
    if (!given) run.numbers = tally(run.numbers, values, seen, exceedance);
    if (classes) run.classes = tally(run.classes, thresholds ? cutIntoClasses(values, thresholds) : values, seen);
    if (markers.length === 0) return;
    if (seen === mostHeld) run.markers = startMarkers(run.held.splice(0), markers);
    if (run.markers) run.markers = moveMarkers(run.markers, values, markers);
    else run.held.push(values);
  };
  const collect = (columns: number, read: (run: Run, length: number) => Float64Array[]): Float64Array[] => {
    const whole = Array.from({ length: columns }, () => new Float64Array(count));
    for (const run of runs) read(run, run.end - run.start).forEach((part, index) => whole[index].set(part, run.start));
    return whole;
  };

  return {
    add(realization) {
      const values = readColumn('The realization', realization, count);
      for (const run of runs) addTo(run, values.subarray(run.start, run.end));
      seen++;
    },
    result() {
      if (seen === 0)
        throw new AquifoldError('invalid-data', 'There is nothing to summarize. Add a realization first.');
      const summary: EnsembleSummary = { realizations: seen, warnings: [] };
      if (!given) {
        const [mean, variance, ...shares] = collect(numberWidth, (run, length) => readTally(run.numbers, length, seen));
        Object.assign(summary, { mean, variance }, options.exceedance && { exceedance: shares });
      }
      if (options.quantiles) {
        summary.quantiles = collect(quantiles.length, (run, length) =>
          run.markers
            ? readMarkers(run.markers, length, quantiles)
            : seen > run.held.length
              ? []
              : exactQuantiles(run.held, quantiles),
        );
      }
      if (runs[0]?.markers) {
        const message = `More than ${counted(mostHeld, 'realization')} of this size are too many to hold, so the quantiles are running estimates.`;
        summary.warnings.push(warning('quantiles-approximate', message));
      }
      if (classes) {
        const [codes, probability, sureness, ...probabilities] = collect(3 + classes.length, (run, length) => {
          const shares = readTally(run.classes, length, seen).slice(2);
          return [...likeliestClasses(shares), ...shares];
        });
        Object.assign(summary, { classes, class: nameClasses(codes, classes), probability, sureness, probabilities });
      }
      return summary;
    },
  };
}
