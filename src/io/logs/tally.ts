// How much of each material the logs hold.
import { describe, rounded } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';
import type { Classing } from './classify.js';
import type { DescribedInterval } from './resolve.js';
import { AQUIFER_ROCKS } from './soil-words.js';

export interface DescriptionTally extends Classing {
  readonly description: string;
  readonly intervals: number;
  readonly thickness: number;
}

export interface Tally {
  /** How each distinct description was classed, the thickest first. */
  readonly descriptions: readonly DescriptionTally[];
  /** Summed over the holes. `rock` is there if any was logged, and is not part of `nonconductive`. */
  readonly thickness: { conductive: number; nonconductive: number; rock?: number; unclassed: number; gaps: number };
}

export const kindOf = ({ rock, conductive }: Omit<Classing, 'soil'>): Exclude<keyof Tally['thickness'], 'gaps'> =>
  rock ? 'rock' : conductive === null ? 'unclassed' : conductive ? 'conductive' : 'nonconductive';

export function tally(holes: readonly { intervals: readonly DescribedInterval[] }[]): Tally {
  const thickness: Tally['thickness'] = { conductive: 0, nonconductive: 0, unclassed: 0, gaps: 0 };
  const tallies = new Map<string, DescriptionTally>();
  const tidy = (length: number): number => Number(length.toFixed(6));
  const add = (kind: keyof typeof thickness, length: number): number =>
    (thickness[kind] = tidy((thickness[kind] ?? 0) + length));
  for (const { intervals } of holes) {
    intervals.forEach((interval, index) => {
      const { top, bottom, description, soil, conductive, rock, fraction } = interval;
      const kind = kindOf(interval);
      if (fraction === undefined) add(kind, bottom - top);
      else {
        add('conductive', fraction * (bottom - top));
        add('nonconductive', (1 - fraction) * (bottom - top));
      }
      add('gaps', top - (intervals[index - 1]?.bottom ?? 0));
      const key = `${kind} ${description}`;
      const sum = tallies.get(key) ?? {
        description,
        soil,
        conductive,
        ...(rock && { rock }),
        intervals: 0,
        thickness: 0,
      };
      tallies.set(key, { ...sum, intervals: sum.intervals + 1, thickness: tidy(sum.thickness + bottom - top) });
    });
  }
  return { descriptions: [...tallies.values()].sort((a, b) => b.thickness - a.thickness), thickness };
}

/** The warnings that matter only to a map of conductive material. */
export const CLASSING_CODES = ['rock-aquifer', 'much-unclassed', 'not-uscs'];
/** The share of the logs that may be unknown, or be rock that often yields water, without a warning. */
const [UNCLASSED_SHARE, AQUIFER_SHARE] = [0.25, 0.02];

/** What a map of conductive material would leave out without anyone noticing. */
export function classingWarnings({ descriptions }: Tally, unit: string): Warning[] {
  const lengthOf = (some: readonly DescriptionTally[]): number =>
    some.reduce((sum, { thickness }) => sum + thickness, 0);
  const all = lengthOf(descriptions);
  const unknown = descriptions.filter((entry) => kindOf(entry) === 'unclassed' && !entry.soil);
  const aquifers = descriptions.filter(({ rock, soil }) => rock && AQUIFER_ROCKS.has(soil));
  const warnings: Warning[] = [];
  if (lengthOf(unknown) > UNCLASSED_SHARE * all) {
    const examples = unknown.slice(0, 3).map(({ description }) => (description ? describe(description) : 'a blank'));
    const message = `${Math.round((100 * lengthOf(unknown)) / all)}% of the logs name no known soil, as in ${examples.join(', ')}, and count for no class. Class them with --class-table.`;
    warnings.push(warning('much-unclassed', message));
  }
  if (lengthOf(aquifers) > AQUIFER_SHARE * all) {
    const names = [...new Set(aquifers.map(({ soil }) => soil))].slice(0, 3).join(', ');
    const message = `${rounded(lengthOf(aquifers))} ${unit} of ${names} is taken as rock, which does not conduct. If it is an aquifer, class it as conductive with --class-table.`;
    warnings.push(warning('rock-aquifer', message));
  }
  return warnings;
}
