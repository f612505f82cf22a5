import { Doubles } from '../memory/arrays';

/**
 * Over the rows that have an estimate: their count, RMSE, relative RMSE, MAE, bias, the mean of squared error ÷
 * variance, and the share of observations from `lower` to `upper`. The last three arrays may be null.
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
    if (lower.given && lower[i] <= observed[i] && observed[i] <= upper[i]) scores[6] += 1;
  }
  for (let k = 1; k < 7; k++) scores[k] /= k == 5 ? withVariance : scored;
  scores[0] = scored;
  scores[1] = sqrt(scores[1]);
  scores[2] = sqrt(scores[2]);
  return scores;
}
