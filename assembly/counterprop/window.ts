// Besaw and Rizzo's radial basis function, φ(d) = exp(−d² / 2σ²): the chance that an idle unit copies a trained one.
import { dot } from '../linalg/vectors';
import { decayPair } from '../math/exponential';
import { Random } from '../math/random';
import { minus, sumOfLanes, times, timesPlus } from '../math/simd';
import { mean } from '../math/statistics';
import { Doubles } from '../memory/arrays';
import { NEIGHBORS, Patterns } from './patterns';

const MOST_SAMPLES = 2000;
/** Near neighbors all lie in one borehole, say, and tell nothing of longer lags; so random partners join them. */
const PARTNERS = NEIGHBORS + 4;
const TRIALS = 48;

/** σ², from φ(range) = 1/K. */
export function windowVariance(range: f64, classCount: i32): f64 {
  return (range * range) / (2 * Math.log(max(classCount, 2)));
}

/**
 * The range at which φ best predicts one sample from another, by least squares: a fit of the Gaussian model to the
 * variogram cloud, weighted toward near pairs. Classes count as vectors of indicators.
 */
export function fitRange(patterns: Patterns): f64 {
  const rows = patterns.rows;
  const values = patterns.values;
  const proportions = Doubles.zeros(patterns.classCount);
  for (let i = 0; i < rows.count; i++) proportions[patterns.classes[i]] += 1.0 / rows.count;
  const chance = dot(proportions, proportions, patterns.classCount);
  const center = values.given ? mean(values, rows.count) : 0;

  const samples = min(patterns.distinctCount, MOST_SAMPLES);
  const pairs = samples * PARTNERS;
  const squared = Doubles.zeros(pairs);
  const products = Doubles.zeros(pairs);
  const squares = Doubles.zeros(pairs);
  const random = new Random(0, 0);
  let spacing = 0.0;
  for (let i = 0; i < samples; i++) {
    const own = patterns.distinct[<i32>((<i64>i * patterns.distinctCount) / samples)];
    for (let rank = 0; rank < PARTNERS; rank++) {
      const other =
        rank < NEIGHBORS ? patterns.neighborsOf(own)[rank] : patterns.distinct[random.below(patterns.distinctCount)];
      if (other == own) continue;
      const pair = i * PARTNERS + rank;
      const weight = 1.0 / min(rank + 1, NEIGHBORS);
      for (let k = 0; k < rows.inputs; k++) {
        const difference = rows.at(own)[k] - rows.at(other)[k];
        squared[pair] += difference * difference;
      }
      if (rank == 0) spacing += sqrt(squared[pair]) / samples;
      if (values.given) {
        products[pair] = weight * (values[own] - center) * (values[other] - center);
        squares[pair] = weight * (values[other] - center) * (values[other] - center);
      } else {
        const ownShare = proportions[patterns.classes[own]];
        const otherShare = proportions[patterns.classes[other]];
        products[pair] =
          weight * (f64(patterns.classes[own] == patterns.classes[other]) - ownShare - otherShare + chance);
        squares[pair] = weight * (1 - 2 * otherShare + chance);
      }
    }
  }
  if (spacing == 0) return 0;

  let diagonal = 0.0;
  for (let k = 0; k < rows.inputs; k++)
    diagonal += (patterns.most[k] - patterns.least[k]) * (patterns.most[k] - patterns.least[k]);
  // No data tell of a window narrower than the samples' spacing, or wider than their extent.
  let deviation = spacing / 2;
  const step = Math.pow(sqrt(diagonal) / deviation, 1.0 / (TRIALS - 1));
  let best = deviation;
  let leastLoss: f64 = Infinity;
  for (let trial = 0; trial < TRIALS; trial++, deviation *= step) {
    const rate = f64x2.splat(-0.5 / (deviation * deviation));
    let loss = f64x2.splat(0);
    for (let i = 0; i < pairs; i += 2) {
      const window = decayPair(times(rate, squared.pair(i)));
      loss = timesPlus(window, minus(times(window, squares.pair(i)), times(f64x2.splat(2), products.pair(i))), loss);
    }
    if (sumOfLanes(loss) < leastLoss) {
      leastLoss = sumOfLanes(loss);
      best = deviation;
    }
  }
  return best / sqrt(windowVariance(1, patterns.classCount));
}
