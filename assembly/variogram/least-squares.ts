import { Doubles } from '../memory/arrays';
import { Points } from '../space/points';
import { Covariance } from './covariance';
import { Criterion } from './fit';

/** Squared differences from a sample variogram, weighted by pairs ÷ lag², as a share of those from zero. */
@final
export class LeastSquares extends Criterion {
  constructor(
    private lags: Points,
    private gammas: Doubles,
    private pairs: Doubles,
  ) {
    super();
  }

  misfit(covariance: Covariance, rescale: bool): f64 {
    const lags = this.lags,
      gammas = this.gammas;
    const model = Doubles.uninitialized(lags.count);
    const weights = Doubles.uninitialized(lags.count);
    covariance.semivariances(lags, model);
    let modelSquares = 0.0,
      products = 0.0,
      sampleSquares = 0.0;
    for (let i = 0; i < lags.count; i++) {
      weights[i] = this.pairs[i] / (lags.x[i] * lags.x[i] + lags.y[i] * lags.y[i] + lags.z[i] * lags.z[i]);
      modelSquares += weights[i] * model[i] * model[i];
      products += weights[i] * model[i] * gammas[i];
      sampleSquares += weights[i] * gammas[i] * gammas[i];
    }
    this.bestFactor = rescale ? products / modelSquares : 1;
    let sum = 0.0;
    for (let i = 0; i < lags.count; i++) {
      const difference = this.bestFactor * model[i] - gammas[i];
      sum += weights[i] * difference * difference;
    }
    return sum / sampleSquares;
  }
}
