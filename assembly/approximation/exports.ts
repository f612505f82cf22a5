import { GlobalKriging } from '../kriging/global-kriging';
import { Kriging, KrigingTile, Remark } from '../kriging/kriging';
import { variance } from '../math/statistics';
import { Doubles, Integers } from '../memory/arrays';
import { Points } from '../space/points';
import { Basis } from './basis';
import { Approximations, BoxTree } from './box-tree';
import { Chart } from './chart';
import { QuadraticForm } from './quadratic-form';
import { WeightedSums } from './weighted-sums';

/** In place of a remark, for a target that must be kriged exactly. */
const NOT_APPROXIMATED = -1;

/** For the estimates of a solved global system. `bytes` are set aside for its boxes. */
export function createEstimateTree(kriging: Kriging, dimensions: i32, onSphere: bool, bytes: usize): BoxTree {
  const chart = new Chart(kriging.observations.points, kriging.covariance, dimensions, onSphere);
  return new BoxTree(WeightedSums.exact(changetype<GlobalKriging>(kriging), new Basis(dimensions)), chart, bytes);
}

export function createVarianceTree(estimates: BoxTree, bytes: usize): BoxTree {
  return new BoxTree(QuadraticForm.exact(estimates.exact.kriging, estimates.exact.basis), estimates.chart, bytes);
}

/**
 * Like `predictByKriging`, to about `share` of the standard deviation of the kriged values. `variances` may be null.
 * `results` takes two more columns: the estimates and the variances, each moved by as much as it may be wrong.
 */
export function approximateKriging(
  estimates: BoxTree,
  variances: BoxTree,
  targets: Points,
  covariates: Doubles,
  share: f64,
  results: Doubles,
  remarks: Integers,
): void {
  const kriging = estimates.exact.kriging;
  const system = kriging.system;
  const observations = kriging.observations;
  const count = targets.count;
  const driftCount = system.driftCount;
  const wantsVariance = changetype<usize>(variances) != 0;
  const tile = new KrigingTile(targets, covariates, -1, wantsVariance, results, remarks);
  const tolerance = share * sqrt(variance(observations.values, observations.points.count));
  const charted = estimates.chart.of(targets);
  // An error in the sums also moves the standard deviation, so they get the smaller part.
  const sums = estimates.approximate(targets, charted, tolerance / 2);
  const explained: Approximations = wantsVariance ? variances.approximate(targets, charted, tolerance) : sums;

  for (let i = 0; i < count; i++) {
    const sample = sums.samples[i];
    const repeats = sample < 0 || (observations.covariateCount == 0 && observations.errorOf(sample) == 0);
    if (!(system.determined && repeats && sums.errors[i] + explained.errors[i] < Infinity)) {
      tile.fail(i, <Remark>NOT_APPROXIMATED);
      results[3 * count + i] = NaN;
      results[4 * count + i] = NaN;
      continue;
    }
    const drift = observations.driftAt(targets.x[i], targets.y[i], targets.z[i], covariates.from(i), count, 0);
    const residual = sums.values[driftCount * count + i];
    if (wantsVariance) {
      for (let k = 0; k < driftCount; k++)
        system.products[4 * k] = sums.values[k * count + i] * sqrt(system.regression.squaredLengths[k]);
      system.products[4 * driftCount] = residual;
      system.products[4 * system.targetRow] = explained.values[i];
      system.assess(0, drift, kriging.ownVariance);
    } else {
      system.estimate = system.regression.predict(drift) + residual;
    }
    kriging.record(tile, i, system.estimate, system.variance, sample, Remark.None);

    const own = tile.variances[i];
    const error = sample < 0 ? sums.errors[i] : 0;
    const varianceError = sample < 0 ? explained.errors[i] + 2 * error * sqrt(own) : 0;
    results[3 * count + i] = tile.estimates[i] + error;
    // Whichever way moves the standard deviation at least as far as the error can.
    results[4 * count + i] = own > varianceError ? own - varianceError : own + 3 * varianceError;
  }
}

/**
 * Lists the targets that must be kriged exactly, and returns their number. `estimates` has three columns: as they
 * are, with the kriged mean moved, and with the kriged variance moved. `variances` likewise, or is null.
 */
export function findDoubtful(
  estimates: Doubles,
  variances: Doubles,
  remarks: Integers,
  count: i32,
  limit: f64,
  rows: Integers,
): i32 {
  let found = 0;
  for (let i = 0; i < count; i++) {
    let change = abs(estimates[count + i] - estimates[i]) + abs(estimates[2 * count + i] - estimates[i]);
    if (variances.given) {
      const deviation = sqrt(variances[i]);
      change = max(
        change,
        abs(sqrt(variances[count + i]) - deviation) + abs(sqrt(variances[2 * count + i]) - deviation),
      );
    }
    if (remarks[i] == NOT_APPROXIMATED || !(change <= limit)) rows[found++] = i;
  }
  return found;
}
