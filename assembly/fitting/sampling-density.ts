// How closely the samples crowd round a place, and whether they crowd where values are high.
import { Doubles } from '../memory/arrays';
import { Points } from '../space/points';

/** Added to the density, so that all places far from the crowd share one background, and none is certainly clean. */
const BACKGROUND: f64 = 0.3;

/** At each target, the logarithm of a kernel density of the samples in plan. */
export function logDensities(samples: Points, targets: Points, bandwidth: f64): Doubles {
  const densities = Doubles.uninitialized(targets.count);
  const squared = bandwidth * bandwidth;
  for (let target = 0; target < targets.count; target++) {
    let sum = 0.0;
    for (let i = 0; i < samples.count; i++) {
      const east = samples.x[i] - targets.x[target],
        north = samples.y[i] - targets.y[target];
      const closeness = squared / (squared + east * east + north * north);
      sum += closeness * closeness;
    }
    densities[target] = Math.log(BACKGROUND + sum / samples.count);
  }
  return densities;
}

/**
 * The covariance of the samples' standardized ranks with their log densities. To first order, it is how far the mean
 * rank falls when each sample is weighted by the inverse of its density.
 */
export function preference(values: Doubles, densities: Doubles, count: i32): f64 {
  let products = 0.0,
    squares = 0.0;
  for (let i = 0; i < count; i++) {
    let rank = 0.0;
    for (let j = 0; j < count; j++) rank += i32(values[i] > values[j]) - i32(values[i] < values[j]);
    products += rank * densities[i];
    squares += rank * rank;
  }
  return products / sqrt(count * squares);
}
