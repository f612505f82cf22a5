// The order of units, from logs that may not all agree on it.
import type { Interval } from './types.js';

export interface UnitInterval extends Interval {
  /** The name of the layer or formation. Null or left out where it is not known. */
  readonly unit?: string | null;
}

/** From the top down. Each next unit is the one that the fewest holes show under a unit still to be placed. */
export function orderOf(logs: readonly (readonly UnitInterval[])[], names: readonly string[]): string[] {
  const under = names.map(() => names.map(() => 0));
  const depths = names.map(() => ({ sum: 0, count: 0 }));
  for (const intervals of logs) {
    const seen: number[] = [];
    for (const { unit, top } of intervals) {
      const own = names.indexOf(unit!);
      if (own < 0 || seen.includes(own)) continue;
      for (const above of seen) under[own][above]++;
      seen.push(own);
      depths[own].sum += top;
      depths[own].count++;
    }
  }
  // Units that no hole shows together go by the mean depth of their tops.
  const left = [...names.keys()].sort((a, b) => depths[a].sum / depths[a].count - depths[b].sum / depths[b].count);
  return names.map(() => {
    const against = left.map((unit) =>
      left.reduce((sum, other) => sum + Math.max(under[unit][other] - under[other][unit], 0), 0),
    );
    return names[left.splice(against.indexOf(Math.min(...against)), 1)[0]];
  });
}

/** Each interval's place in `units`. Those out of order get −1, so that as little thickness as possible is lost. */
export function inOrder(intervals: readonly UnitInterval[], units: readonly string[]): number[] {
  const codes = intervals.map(({ unit }) => units.indexOf(unit!));
  // For each unit, the thickest run so far that ends in it: that thickness, and its last interval.
  const best = units.map(() => ({ thickness: 0, last: -1 }));
  const thickest = (runs: typeof best): (typeof best)[0] => runs.reduce((a, b) => (b.thickness > a.thickness ? b : a));
  const earlier = codes.map((code, index) => {
    if (code < 0) return -1;
    const { thickness, last } = thickest(best.slice(0, code + 1));
    best[code] = { thickness: thickness + intervals[index].bottom - intervals[index].top, last: index };
    return last;
  });
  const kept = codes.map(() => -1);
  for (let index = thickest(best).last; index >= 0; index = earlier[index]) kept[index] = codes[index];
  return kept;
}
