import { checkKeys, checkNumber, checkSeed, invalidOption, isObject } from '../../core/checks.js';
import { hasText, type ClassSamples } from '../../core/classes.js';
import { AquifoldError } from '../../core/errors.js';
import { withDefaults } from '../../core/options.js';
import { withHull } from '../../core/sample-hull.js';
import { checkPlausible } from '../../core/plausibility.js';
import { PROGRESS_KEYS, progressReporter, type ProgressOptions } from '../../core/progress.js';
import { BATCH } from '../../core/steps.js';
import type { Targets } from '../../core/targets.js';
import { targetWarning, type Warning } from '../../core/warnings.js';
import { addNew } from '../kriging/several.js';
import type { PlacedTargets } from './method.js';
import { chooseSimulationMethod, type Methods } from './methods.js';
import { createSummarizer, type EnsembleSummary, type Summarizer, type SummaryOptions } from './summary.js';

const MAX_REALIZATIONS = 1_000_000;

type OptionsOf<Name extends keyof Methods> = Parameters<Methods[Name]['prepare']>[2];
type FactsOf<Name extends keyof Methods> = Readonly<NonNullable<ReturnType<Methods[Name]['prepare']>['facts']>>;

export type SimulationOptions<Name extends keyof Methods = keyof Methods> = ProgressOptions & {
  /** Default: gaussian, or plurigaussian if the values are text. */
  method?: Name;
  /** Default 1. */
  realizations?: number;
  seed?: number;
} & OptionsOf<Name>;

/** Realizations that are made as they are asked for. Each has a number for each target, or NaN where it is masked. */
export interface Simulation extends Iterable<Float64Array> {
  readonly method: keyof Methods;
  /** The number of realizations. */
  readonly length: number;
  /** If there are classes, realizations hold positions in this list. */
  readonly classes?: readonly string[];
  /** Making realizations can add to them. */
  readonly warnings: readonly Warning[];
  /** One realization, counted from 0. For several, `slice` and iteration are faster. */
  realization(index: number): Float64Array;
  /** The realizations from `start` up to, but without, `end`. */
  slice(start?: number, end?: number): IterableIterator<Float64Array>;
  summarize(options?: SummaryOptions): EnsembleSummary;
  /** For realizations that are made elsewhere, or are needed for something else as well. */
  summarizer(options?: SummaryOptions): Summarizer;
}

/** The finding stays, and the advice is that for a simulation. */
const inRealization = (found: Warning): Warning => ({
  ...found,
  message: `In a realization, ${found.message.split('. ')[0]}. Set bounds, or use the transform normal-score.`,
});

function withGaps(values: Float64Array, { offsets, count }: PlacedTargets): Float64Array {
  if (!offsets) return values;
  const all = new Float64Array(count).fill(NaN);
  for (let i = 0; i < offsets.length; i++) all[offsets[i]] = values[i];
  return all;
}

/**
 * Equally likely fields that honor the samples, or without samples (null) unconditional ones.
 * @example
 * const samples = { x: [5, 40, 12, 33], y: [8, 6, 35, 41], values: [3.1, 9.4, 1.8, 22] };
 * const grid = { first: [0, 0], step: [5, 5], count: [10, 10] };
 * const { exceedance } = simulate(samples, grid, { realizations: 50 }).summarize({ exceedance: [10] });
 */
export function simulate<Name extends keyof Methods = 'gaussian'>(
  samples: ClassSamples | null,
  targets: Targets,
  options: SimulationOptions<Name> = {} as SimulationOptions<Name>,
): Simulation & FactsOf<Name> {
  if (!isObject(options as unknown)) throw invalidOption('The options of simulate', 'an object', options);
  const { method: chosen, realizations = 1, seed, onProgress, signal, ...own } = options as SimulationOptions;
  const method = chooseSimulationMethod(chosen, isObject(samples) && hasText('samples.values', samples.values));
  const name = method.name as Name;
  const table = method.options();
  checkKeys(`simulate with method ${name}`, options, [
    ...Object.keys(table),
    ...PROGRESS_KEYS,
    'method',
    'realizations',
    'seed',
  ]);
  withDefaults(table, own);
  const length = checkNumber('realizations', realizations, { whole: true, min: 1, max: MAX_REALIZATIONS });
  progressReporter(options, length);
  if (samples === null && !method.unconditional)
    throw new AquifoldError('invalid-data', `Method ${name} needs samples. Without any, use gaussian or spectral.`);

  const simulator = method.prepare(samples!, samples ? withHull(targets, samples) : targets, own, checkSeed(seed));
  const { targets: placed, warnings, classes, range, batch = 1 } = simulator;
  if (placed.incomplete.length > 0) {
    const text = 'had a missing coordinate or covariate, or a class that no sample has, and so no value.';
    warnings.push(targetWarning('missing-target', text, placed.incomplete));
  }

  function* stream(start: number, end: number): IterableIterator<Float64Array> {
    const report = progressReporter({ onProgress, signal }, end - start);
    for (let first = start; first < end; first += batch) {
      const count = Math.min(batch, end - first);
      const made =
        placed.points.x.length === 0
          ? Array.from({ length: count }, () => new Float64Array())
          : simulator.realize(first, count, (share) => report(first - start + count * Math.min(share, 0.999)));
      report(first - start + count);
      while (made.length > 0) {
        const values = withGaps(made.shift()!, placed);
        if (range) addNew(warnings, checkPlausible(values, range).map(inRealization));
        yield values;
      }
    }
  }
  const slice = (start = 0, end = length): IterableIterator<Float64Array> => {
    checkNumber('start', start, { whole: true, min: 0, max: length });
    return stream(start, checkNumber('end', end, { whole: true, min: start, max: length }));
  };
  const summarizer = (asked: SummaryOptions = {}): Summarizer => createSummarizer(placed.count, classes, asked);
  const simulation: Simulation = {
    ...simulator.facts,
    method: name,
    length,
    ...(classes && { classes }),
    warnings,
    realization: (index) =>
      stream(checkNumber('index', index, { whole: true, min: 0, below: length }), index + 1).next().value,
    slice,
    [Symbol.iterator]: () => slice(),
    summarizer,
    summarize(asked) {
      const running = summarizer(asked);
      for (const realization of slice()) running.add(realization);
      const summary = running.result();
      return { ...summary, warnings: [...warnings, ...summary.warnings] };
    },
  };
  return Object.freeze(Object.defineProperty(simulation, BATCH, { value: batch })) as Simulation & FactsOf<Name>;
}
