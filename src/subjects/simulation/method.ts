// What a method of simulation implements: prepare once, then make any realization by its number.
import type { ClassSamples } from '../../core/classes.js';
import type { CovariateName } from '../../core/covariates.js';
import { AquifoldError, counted, withCommas } from '../../core/errors.js';
import type { Frame } from '../../core/frame.js';
import type { AnyOptionTable, OptionTable } from '../../core/options.js';
import type { ValueRange } from '../../core/plausibility.js';
import { readTargets, type Targets, type Tile } from '../../core/targets.js';
import type { Warning } from '../../core/warnings.js';

/** A sequential method needs about 150 bytes for each. */
export const MAX_SIMULATED = 10_000_000;

/** All the targets at once. `points` and `covariates` leave out those that are masked or incomplete. */
export interface PlacedTargets extends Tile {
  readonly count: number;
}

export function placeTargets(targets: Targets, frame: Frame, covariateNames?: readonly CovariateName[]): PlacedTargets {
  const { count, read } = readTargets(targets, frame, covariateNames);
  if (count > MAX_SIMULATED) {
    throw new AquifoldError(
      'too-large',
      `There are ${counted(count, 'target')}; a simulation takes at most ${withCommas(MAX_SIMULATED)}. Use larger cells or a smaller area.`,
    );
  }
  return { count, ...read(0, count) };
}

export interface Simulator<Facts extends object = object> {
  readonly targets: PlacedTargets;
  /** `realize` may add to them. */
  readonly warnings: Warning[];
  /** If there are classes, realizations hold positions in this list. */
  readonly classes?: readonly string[];
  /** What was chosen or fitted. They become members of the simulation. */
  readonly facts?: Facts;
  /** Of the samples, if nothing keeps realizations near it, so that they are checked against it. */
  readonly range?: ValueRange;
  /** The most realizations that are best made together. Default 1. */
  readonly batch?: number;
  /**
   * `count` realizations from number `first` on, each with a value for each of `targets.points`. Each may depend only
   * on the seed and its own number. `report` takes the share of this call that is done, and may throw.
   */
  realize(first: number, count: number, report: (share: number) => void): Float64Array[];
}

/** What makes realizations, of values or of a field behind them. */
export type Drawing = Required<Pick<Simulator, 'batch' | 'realize'>>;

/** The random stream of one of a realization's independent fields. There are fewer than 2²⁰ realizations. */
export const streamOf = (realization: number, part: number): number => realization + (part << 20);

/** All that the rest of Aquifold knows of a method of simulation. methods.ts lists them. */
export interface SimulationMethod<Name extends string, Options, Facts extends object = object> {
  readonly name: Name;
  options(): OptionTable<Options>;
  /** Classes are text values, or numbers with `thresholds`. */
  readonly takes: 'numbers' | 'classes' | 'both';
  readonly takesCovariates?: boolean;
  /** Whether `samples` may be null. */
  readonly unconditional?: boolean;
  readonly help: {
    readonly label: string;
    /** What was chosen or fitted, a line for each thing. */
    describe?(facts: Facts & { classes?: readonly string[] }, options: Options): string[];
  };
  prepare(samples: ClassSamples, targets: Targets, options: Options, seed: number): Simulator<Facts>;
}

export type AnySimulationMethod = Omit<SimulationMethod<string, object>, 'options'> & { options(): AnyOptionTable };
