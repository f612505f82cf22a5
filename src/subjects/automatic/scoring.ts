// Choosing a variogram by Fisher scoring, with the model held near the sample variogram.
import { scoreFields, shrinkRatio } from '../../../bindings/fitting.js';
import { summarize } from '../../../bindings/math.js';
import { likelihoodProblem, type Chooser } from '../variogram/fit-variogram.js';
import { kurtosisOf, residualsOf, type ObservedSites } from '../variogram/observations.js';

/** Past this, the approximate likelihood is the quicker one, and chooses as well. */
const EXACT_UP_TO = 250;
const FEW = 30;

/** `like` are values that give the scale, where the observations hold stand-ins for censored samples. */
export function scoringFor(observations: ObservedSites, like = observations): Chooser {
  const residuals = residualsOf(like);
  const { mean, variance } = summarize(residuals);
  const problem = likelihoodProblem(observations, variance + mean * mean, EXACT_UP_TO);
  const { sites, errors } = observations;
  // A sample variogram of limits would be too low, and no one cutoff suits both space and time.
  const longLags =
    like === observations && !sites.frame.time
      ? { points: sites.points, residuals, errors, cutoff: problem.size / 3 }
      : null;
  // With few samples the likelihood is level along ranges shorter than their spacing, which ring each with a bull's-eye.
  const { length } = sites.values;
  const leastRange = length < FEW ? problem.size * Math.min(4 / length, 1 / 3) : undefined;
  return {
    problem: { ...problem, leastRange, search: (criterion, search) => scoreFields(criterion, longLags, search) },
    kurtosis: kurtosisOf(sites, residuals),
    shrinkRatio,
  };
}
