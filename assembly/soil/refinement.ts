// Offsets that bring a general model's five outputs toward a site's own cores. Sites differ from the general model by a
// known spread, so a few cores move it a little, and many move it all the way.
import { minimize, Objective } from '../math/minimize';
import { Doubles } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Soil } from './curves';
import { OUTPUTS } from './network';

const LOG_KS = 4;
const MOST_FOLDS = 10;
/** The errors along one curve are worth about so many independent ones: those of its wet and its dry part. */
const POINTS_PER_CURVE: f64 = 2;
/** The general model's scatter within a site counts as so many cores in the estimate of this site's. */
const PRIOR_CORES: f64 = 8;

/** What `refine` returns. The first three are followed by the same for the other outputs. */
export const enum Refined {
  Offset = 0,
  /** The factor by which the output's residuals change. */
  Scale = 5,
  /** The mean of the cores' residuals before. */
  Bias = 10,
  /** Errors of log₁₀ Ks and of retention: with all the cores, and with each left out of its own prediction. */
  Errors = 15,
  Count = 19,
}


@final
export class Refinement extends Objective {
  private readonly curves: Doubles;
  /** Cores whose position leaves this remainder over `folds` are left out. */
  private fold: i32 = -1;
  private readonly folds: i32;

  /** `predicted` and `measured` are five columns, with NaN where a core lacks its curve or its Ks. */
  constructor(
    private readonly predicted: Doubles,
    private readonly measured: Doubles,
    private readonly count: i32,
    private readonly heads: Doubles,
    private readonly points: i32,
    /** For each output: the spread among sites, and that of all residuals. */
    private readonly siteSpread: Doubles,
    private readonly wholeSpread: Doubles,
    private readonly moistureSpread: f64,
  ) {
    super();
    this.folds = min(count, MOST_FOLDS);
    this.curves = Doubles.zeros(count * points);
    this.curves.copy(this.moistures(measured, Doubles.zeros(OUTPUTS)), count * points);
  }

  /** Each core's curve in turn. */
  private moistures(columns: Doubles, offsets: Doubles): Doubles {
    const count = this.count,
      size = count * this.points;
    const soil = new Soil(
      Doubles.zeros(size + 1),
      Doubles.zeros(size + 1),
      Doubles.zeros(size + 1),
      Doubles.zeros(size + 1),
      changetype<Doubles>(0),
    );
    const heads = Doubles.zeros(size);
    for (let i = 0, first = 0; i < count; i++, first += this.points) {
      const thetaS = min(columns[count + i] + offsets[1], 1);
      soil.thetaR.from(first).fill(max(min(columns[i] + offsets[0], thetaS - 0.01), 0), this.points);
      soil.thetaS.from(first).fill(thetaS, this.points);
      soil.alpha.from(first).fill(Math.exp(columns[2 * count + i] + offsets[2]), this.points);
      soil.n.from(first).fill(max(Math.exp(columns[3 * count + i] + offsets[3]), 1.01), this.points);
      heads.from(first).copy(this.heads, this.points);
    }
    return soil.atHeads(heads, size).theta;
  }

  private residual(output: i32, core: i32): f64 {
    return this.measured[output * this.count + core] - this.predicted[output * this.count + core];
  }

  private meanSquare(theta: Doubles, core: i32): f64 {
    let sum = 0.0;
    for (let p = core * this.points; p < (core + 1) * this.points; p++)
      sum += (theta[p] - this.curves[p]) * (theta[p] - this.curves[p]);
    return sum / this.points;
  }

  private varianceWithin(output: i32): f64 {
    return this.wholeSpread[output] * this.wholeSpread[output] - this.siteSpread[output] * this.siteSpread[output];
  }

  /** Minus twice the log posterior of the four offsets of retention. It is the curves that must agree, not their parameters. */
  valueAt(offsets: Doubles): f64 {
    const theta = this.moistures(this.predicted, offsets);
    let sum = 0.0;
    for (let i = 0; i < this.count; i++) {
      if (i % this.folds != this.fold && !isNaN(this.residual(0, i))) sum += this.meanSquare(theta, i);
    }
    sum *= POINTS_PER_CURVE / (this.moistureSpread * this.moistureSpread);
    for (let l = 0; l < LOG_KS; l++) sum += (offsets[l] * offsets[l]) / (this.siteSpread[l] * this.siteSpread[l]);
    return sum;
  }

  private fit(offsets: Doubles): void {
    minimize(this, offsets, this.siteSpread, LOG_KS, 1e-4, 300);
    let sum = 0.0,
      weight = this.varianceWithin(LOG_KS) / (this.siteSpread[LOG_KS] * this.siteSpread[LOG_KS]);
    for (let i = 0; i < this.count; i++) {
      if (i % this.folds == this.fold || isNaN(this.residual(LOG_KS, i))) continue;
      sum += this.residual(LOG_KS, i);
      weight++;
    }
    offsets[LOG_KS] = sum / weight;
  }

  /** Adds the squared errors of log₁₀ Ks and the errors of retention, for the cores left out or, if none is, for all. */
  private addErrors(offsets: Doubles, errors: Doubles): void {
    const theta = this.moistures(this.predicted, offsets);
    for (let i = max(this.fold, 0); i < this.count; i += this.fold < 0 ? 1 : this.folds) {
      const error = (this.residual(LOG_KS, i) - offsets[LOG_KS]) * Math.LOG10E;
      if (!isNaN(error)) errors[0] += error * error;
      if (!isNaN(this.residual(0, i))) errors[1] += sqrt(this.meanSquare(theta, i));
    }
  }

  refine(): Doubles {
    const result = Doubles.zeros(Refined.Count);
    const errors = result.from(Refined.Errors);
    this.fit(result);
    this.addErrors(result, errors);
    for (this.fold = 0; this.fold < this.folds; this.fold++) {
      const mark = arenaMark();
      const offsets = Doubles.zeros(OUTPUTS);
      this.fit(offsets);
      this.addErrors(offsets, errors.from(2));
      arenaRelease(mark);
    }
    for (let l = 0; l < OUTPUTS; l++) {
      let cores = 0.0,
        squares = 0.0;
      for (let i = 0; i < this.count; i++) {
        const residual = this.residual(l, i);
        if (isNaN(residual)) continue;
        result[Refined.Bias + l] += (residual - result[Refined.Bias + l]) / ++cores;
        squares += (residual - result[l]) * (residual - result[l]);
      }
      const within = (PRIOR_CORES * this.varianceWithin(l) + squares) / (PRIOR_CORES + cores);
      const ofOffset = 1 / (1 / (this.siteSpread[l] * this.siteSpread[l]) + cores / within);
      result[Refined.Scale + l] = sqrt(within + ofOffset) / this.wholeSpread[l];
      for (let k = 0; k < 4; k += 2) {
        if (l == 0) errors[k + 1] /= cores;
        if (l == LOG_KS) errors[k] = sqrt(errors[k] / cores);
      }
    }
    return result;
  }
}
