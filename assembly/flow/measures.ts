// What is measured on a field of moisture: the plume's moments, and values between cell centers.
import { mean } from '../math/statistics';
import { Doubles, Integers } from '../memory/arrays';

/**
 * Equations 15 to 17 of Ye et al. (2007), in cell units: the sum of theta − initial, its center (3), its variances
 * (3) and covariances (xy, xz, yz), and last the sum of its magnitudes. Gains below `threshold` are left out.
 */
export function momentsOf(cells: Integers, theta: Doubles, initial: Doubles, threshold: f64): Doubles {
  const sums = Doubles.zeros(11);
  // The second pass sums about the center, so that nothing cancels.
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0, k = 0; k < cells[2]; k++) {
      for (let j = 0; j < cells[1]; j++) {
        for (let column = 0; column < cells[0]; column++, i++) {
          const gain = theta[i] - initial[i];
          if (!(gain >= threshold)) continue;
          if (pass == 0) {
            sums[0] += gain;
            sums[1] += gain * column;
            sums[2] += gain * j;
            sums[3] += gain * k;
            sums[10] += abs(gain);
            continue;
          }
          const x = column - sums[1],
            y = j - sums[2],
            z = k - sums[3];
          sums[4] += gain * x * x;
          sums[5] += gain * y * y;
          sums[6] += gain * z * z;
          sums[7] += gain * x * y;
          sums[8] += gain * x * z;
          sums[9] += gain * y * z;
        }
      }
    }
    // Water that has only moved about has no center.
    const total = abs(sums[0]) > 1e-6 * sums[10] ? sums[0] : NaN;
    for (let i = pass == 0 ? 1 : 4; i < (pass == 0 ? 4 : 10); i++) sums[i] /= total;
  }
  return sums;
}

/**
 * The field at a place, in cell units from the first center: linear between centers, and level beyond the outer
 * ones. It also shares `added` out among the same cells, by the same weights.
 */
export function visitPlace(cells: Integers, field: Doubles, place: Doubles, added: f64): f64 {
  let sum = 0.0;
  for (let corner = 0; corner < 8; corner++) {
    let weight = 1.0;
    let cell = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const within = min(max(place[axis], 0), <f64>(cells[axis] - 1));
      const below = floor(within);
      const upper = (corner >> axis) & 1;
      weight *= upper ? within - below : 1 - (within - below);
      cell = cell * cells[axis] + <i32>below + upper;
    }
    if (weight == 0) continue;
    sum += weight * field[cell];
    if (added != 0) field[cell] += weight * added;
  }
  return sum;
}

/** The root mean square difference, the mean difference, and Pearson's correlation (NaN if either is constant). */
export function agreementOf(simulated: Doubles, observed: Doubles, count: i32): Doubles {
  const first = mean(simulated, count),
    second = mean(observed, count);
  let squares = 0.0,
    aa = 0.0,
    ab = 0.0,
    bb = 0.0;
  for (let i = 0; i < count; i++) {
    const a = simulated[i] - first,
      b = observed[i] - second;
    squares += (simulated[i] - observed[i]) * (simulated[i] - observed[i]);
    aa += a * a;
    ab += a * b;
    bb += b * b;
  }
  const result = Doubles.uninitialized(3);
  result[0] = sqrt(squares / count);
  result[1] = first - second;
  result[2] = min(aa, bb) > 1e-24 * count ? max(-1.0, min(ab / sqrt(aa * bb), 1)) : NaN;
  return result;
}
