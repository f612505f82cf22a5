// What is measured on a field of moisture: the plume's moments, and values between cell centers.
import { mean } from '../math/statistics';
import { Doubles, Integers } from '../memory/arrays';

/** Equations 15 to 17 of Ye et al. (2007), in cell units. */
export const enum Moment {
  Volume,
  X,
  Y,
  Z,
  XX,
  YY,
  ZZ,
  XY,
  XZ,
  YZ,
  /** The sum of the sizes of gains and losses. */
  Moved,
  Count,
}

/**
 * The moments of theta − initial. Gains below `threshold` are left out. `thickness` has that of each layer over the
 * mean, which is the unit of z.
 */
export function momentsOf(
  cells: Integers,
  thickness: Doubles,
  theta: Doubles,
  initial: Doubles,
  threshold: f64,
): Doubles {
  const sums = Doubles.zeros(Moment.Count);
  // The second pass sums about the center, so that nothing cancels.
  for (let pass = 0; pass < 2; pass++) {
    let top = -0.5;
    for (let i = 0, k = 0; k < cells[2]; k++) {
      const level = top + thickness[k] / 2;
      top += thickness[k];
      for (let j = 0; j < cells[1]; j++) {
        for (let column = 0; column < cells[0]; column++, i++) {
          if (!(theta[i] - initial[i] >= threshold)) continue;
          const gain = (theta[i] - initial[i]) * thickness[k];
          if (pass == 0) {
            sums[Moment.Volume] += gain;
            sums[Moment.X] += gain * column;
            sums[Moment.Y] += gain * j;
            sums[Moment.Z] += gain * level;
            sums[Moment.Moved] += abs(gain);
            continue;
          }
          const x = column - sums[Moment.X],
            y = j - sums[Moment.Y],
            z = level - sums[Moment.Z];
          sums[Moment.XX] += gain * x * x;
          sums[Moment.YY] += gain * y * y;
          sums[Moment.ZZ] += gain * z * z;
          sums[Moment.XY] += gain * x * y;
          sums[Moment.XZ] += gain * x * z;
          sums[Moment.YZ] += gain * y * z;
        }
      }
    }
    // Water that has only moved about has no center.
    const total = abs(sums[Moment.Volume]) > 1e-6 * sums[Moment.Moved] ? sums[Moment.Volume] : NaN;
    for (let i = pass == 0 ? Moment.X : Moment.XX; i < (pass == 0 ? Moment.XX : Moment.Moved); i++) sums[i] /= total;
  }
  // Losses that rival the gains can put the center outside the grid, or make a variance negative.
  let possible = true;
  for (let axis = 0; axis < 3; axis++) {
    const center = sums[Moment.X + axis];
    if (center < -0.5 || center > cells[axis] - 0.5 || sums[Moment.XX + axis] < -0.01) possible = false;
    sums[Moment.XX + axis] = max(sums[Moment.XX + axis], 0);
  }
  if (!possible) sums.from(Moment.X).fill(NaN, Moment.Moved - Moment.X);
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
