import { normalProbability, normalQuantile } from '../math/special';
import { mean, variance } from '../math/statistics';
import { Doubles } from '../memory/arrays';

/** The square of the normal distribution's 95% quantile. */
const INTERVAL_SQUARED = 2.705543454095404;

/**
 * Over the rows that have an estimate: their count, RMSE, relative RMSE, MAE, bias, the mean of squared error ÷
 * variance, and the share of observations from `lower` to `upper`. The last three arrays may be null; without the
 * bounds, the interval is the normal one of 90%.
 */
export function scoreEstimates(
  observed: Doubles,
  estimates: Doubles,
  variances: Doubles,
  lower: Doubles,
  upper: Doubles,
  count: i32,
): Doubles {
  const scores = Doubles.zeros(7);
  let scored = 0;
  let withVariance = 0;
  for (let i = 0; i < count; i++) {
    const error = estimates[i] - observed[i];
    if (isNaN(error)) continue;
    scored++;
    scores[1] += error * error;
    scores[2] += observed[i] == 0 ? NaN : (error / observed[i]) * (error / observed[i]);
    scores[3] += abs(error);
    scores[4] += error;
    if (variances.given && variances[i] > 0) {
      withVariance++;
      scores[5] += (error * error) / variances[i];
    }
    if (lower.given) scores[6] += f64(lower[i] <= observed[i] && observed[i] <= upper[i]);
    else if (variances.given) scores[6] += f64(error * error <= INTERVAL_SQUARED * variances[i]);
  }
  for (let k = 1; k < 7; k++) scores[k] /= k == 5 ? withVariance : scored;
  scores[0] = scored;
  scores[1] = sqrt(scores[1]);
  scores[2] = sqrt(scores[2]);
  return scores;
}

/**
 * Each row's continuous ranked probability score, as twice the mean pinball loss of its quantiles at `levels`. They lie
 * one column after another, or are null for those of a normal error. No quantile counts as lower than its row's floor.
 */
export function rankedProbabilityScores(
  observed: Doubles,
  floors: Doubles,
  estimates: Doubles,
  variances: Doubles,
  quantiles: Doubles,
  count: i32,
  levels: Doubles,
  levelCount: i32,
): Doubles {
  const scores = Doubles.zeros(count);
  for (let k = 0; k < levelCount; k++) {
    const level = levels[k];
    const deviations = normalQuantile(level);
    for (let i = 0; i < count; i++) {
      const quantile = quantiles.given
        ? quantiles[k * count + i]
        : estimates[i] + (variances.given ? deviations * sqrt(variances[i]) : 0);
      const miss = observed[i] - max(quantile, floors[i]);
      scores[i] += (2 * miss * (miss > 0 ? level : level - 1)) / levelCount;
    }
  }
  return scores;
}

/**
 * By how many standard errors the first predictions have the greater squared error, over the rows that both have. Each
 * has a column of numbers, or with `classCount` one of probabilities for each class.
 */
export function excessLoss(observed: Doubles, first: Doubles, second: Doubles, classCount: i32, count: i32): f64 {
  const differences = Doubles.uninitialized(count);
  let paired = 0;
  for (let i = 0; i < count; i++) {
    let difference = 0 * observed[i];
    for (let k = 0; k < max(classCount, 1); k++) {
      const truth = classCount > 0 ? f64(observed[i] == k) : observed[i];
      const a = first[k * count + i] - truth,
        b = second[k * count + i] - truth;
      difference += a * a - b * b;
    }
    if (!isNaN(difference)) differences[paired++] = difference;
  }
  const excess = paired > 1 ? mean(differences, paired) : 0;
  return excess == 0 ? 0 : excess / sqrt(variance(differences, paired) / paired);
}

/**
 * Over the rows with both an observed and a predicted class: their count, the accuracy, the Brier score, that of
 * always giving the observed proportions, and Rizzo and Dougherty's D; then each class's observed count, and each
 * class's predicted count. `probabilities` has one column for each class.
 */
export function scoreClasses(
  observed: Doubles,
  predicted: Doubles,
  probabilities: Doubles,
  classCount: i32,
  count: i32,
): Doubles {
  const scores = Doubles.zeros(5 + 2 * classCount);
  const observedCounts = scores.from(5);
  const predictedCounts = observedCounts.from(classCount);
  for (let i = 0; i < count; i++) {
    if (isNaN(observed[i] + predicted[i])) continue;
    scores[0] += 1;
    scores[1] += f64(observed[i] == predicted[i]);
    for (let k = 0; k < classCount; k++) {
      const miss = probabilities[k * count + i] - f64(observed[i] == k);
      scores[2] += miss * miss;
    }
    scores[4] += abs(observed[i] - predicted[i]);
    observedCounts[<i32>observed[i]] += 1;
    predictedCounts[<i32>predicted[i]] += 1;
  }
  scores[1] /= scores[0];
  scores[2] /= scores[0];
  for (let k = 0; k < classCount; k++)
    scores[3] += (observedCounts[k] / scores[0]) * (1 - observedCounts[k] / scores[0]);
  return scores;
}

/** One column for each class between the thresholds, from a normal error. Without a variance, one class is certain. */
export function classProbabilities(
  estimates: Doubles,
  variances: Doubles,
  count: i32,
  thresholds: Doubles,
  cuts: i32,
): Doubles {
  const probabilities = Doubles.uninitialized(<i64>count * (cuts + 1));
  for (let i = 0; i < count; i++) {
    const deviation = variances.given ? sqrt(variances[i]) : 0;
    let before = 0.0;
    for (let k = 0; k <= cuts; k++) {
      const room = k < cuts ? thresholds[k] - estimates[i] : Infinity;
      const atMost = deviation > 0 && k < cuts ? normalProbability(room / deviation) : f64(room >= 0);
      probabilities[k * count + i] = isNaN(estimates[i]) ? NaN : atMost - before;
      before = atMost;
    }
  }
  return probabilities;
}
