import { Doubles, Integers } from '../memory/arrays';
import { Points } from '../space/points';
import { TimePairSums } from './time-pair-sums';

export function createTimePairSums(
  points: Points,
  values: Doubles,
  cutoff: f64,
  bins: i32,
  timeStep: f64,
  timeBins: i32,
  robust: bool,
): TimePairSums {
  return new TimePairSums(points, values, cutoff, bins, timeStep, timeBins, robust);
}

export function countTimePairs(sums: TimePairSums): f64 {
  return sums.countPairs();
}

export function addTimePairSums(sums: TimePairSums, ranks: Integers, count: i32, totals: Doubles): void {
  for (let i = 0; i < count; i++) sums.add(ranks[i], totals);
}
