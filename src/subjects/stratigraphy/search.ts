import { progressReporter, type ProgressOptions } from '../../core/progress.js';

/** For each setting, the values to try. One that the user gave has a single value. */
export type Ladders<Settings> = { readonly [Key in keyof Settings]-?: readonly Settings[Key][] };

const MAX_SWEEPS = 3;
/** A change must gain this much of the score, so that round-off decides nothing. */
const LEAST_GAIN = 1e-6;

/** About as many settings as one search tries. */
const TRIALS = 60;

/** Reports the progress of so many searches, whose exact number of trials is not known beforehand. */
export function trialCounter(options: ProgressOptions, searches: number): { next(): void; finish(): void } {
  const total = TRIALS * searches;
  const report = progressReporter(options, total);
  let trials = 0;
  return { next: () => report(Math.min(trials++, total - 1)), finish: () => report(total) };
}

/** The value that was given, or else `base` times each power of two from `least` to `most`. */
export function ladder(given: number | undefined, base: number, least: number, most: number): number[] {
  if (given !== undefined) return [given];
  const values = [];
  for (let factor = least; factor <= most; factor *= 2) values.push(Number((base * factor).toPrecision(3)));
  return values;
}

/** From the middle of each ladder, moves one setting at a time to its best value, until none moves. */
export function descend<Settings extends object>(
  ladders: Ladders<Settings>,
  scoreOf: (settings: Settings) => number,
): { settings: Settings; score: number } {
  const entries = Object.entries(ladders) as [string, unknown[]][];
  let settings = Object.fromEntries(entries.map(([key, values]) => [key, values[values.length >> 1]])) as Settings;
  let score = scoreOf(settings);
  const tried = new Set([JSON.stringify(settings)]);
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    for (const [key, values] of entries) {
      for (const value of values) {
        const trial = { ...settings, [key]: value };
        if (tried.size === tried.add(JSON.stringify(trial)).size) continue;
        const trialScore = scoreOf(trial);
        if (trialScore < score - LEAST_GAIN * Math.abs(score)) [settings, score] = [trial, trialScore];
      }
    }
  }
  return { settings, score };
}
