// Least-squares van Genuchten–Mualem parameters. Given α and n the rest are linear, so only those two are searched.
import { minimize, Objective } from '../math/minimize';
import { Doubles } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Soil } from './curves';
import { SoilState } from './state';

/** Where the search starts, in α and in n. */
const STARTS = 12;
/** Conductivities shape the curves only from so many on. Fewer could be fitted exactly, whatever their errors. */
const LEAST_CONDUCTIVITIES = 4;
/** The usual scatter of moisture and of ln K, which counts as one more point in the estimate of each. */
const USUAL_MOISTURE_ERROR: f64 = 0.005;
const USUAL_LOG_ERROR: f64 = 0.2;
/** How far l usually lies from ½. This holds it there when all conductivities are near saturation. */
const CONNECTIVITY_SPREAD: f64 = 5;

export const enum Fitted {
  ThetaR,
  ThetaS,
  Alpha,
  N,
  Ks,
  Connectivity,
  /** Root mean square errors, of moisture and of log₁₀ K. */
  MoistureError,
  ConductivityError,
  /** 1 if no one curve suits both kinds of point, so that the moistures alone set α and n. */
  Disagree,
  Count,
}

export class CurveFit extends Objective {
  /** From `valueAt`. */
  readonly result: Doubles = Doubles.zeros(Fitted.Count);
  private moistures: f64 = 0;
  private conductivities: f64 = 0;
  /** The sums of squares from `valueAt`, and their weights in it. */
  private moistureSquares: f64 = 0;
  private logSquares: f64 = 0;
  private moistureWeight: f64 = 1;
  private logWeight: f64 = 0;

  /** Moistures and conductivities are NaN where not measured, and θr, θs and l are NaN if they are to be fitted. */
  constructor(
    private readonly head: Doubles,
    private readonly theta: Doubles,
    private readonly conductivity: Doubles,
    private readonly count: i32,
    private readonly thetaR: f64,
    private readonly thetaS: f64,
    private readonly connectivity: f64,
  ) {
    super();
    for (let i = 0; i < count; i++) {
      this.moistures += f64(!isNaN(theta[i]));
      this.conductivities += f64(!isNaN(conductivity[i]));
    }
  }

  /** The least sum of squares with 0 ≤ θr and θs ≤ 1: each is tried free and at its bound. */
  private fitMoistures(saturation: Doubles): f64 {
    let aa = 0.0,
      ab = 0.0,
      bb = 0.0,
      ay = 0.0,
      by = 0.0;
    for (let i = 0; i < this.count; i++) {
      if (isNaN(this.theta[i])) continue;
      const b = saturation[i],
        a = 1 - b;
      aa += a * a;
      ab += a * b;
      bb += b * b;
      ay += a * this.theta[i];
      by += b * this.theta[i];
    }
    let least: f64 = Infinity;
    for (let bounds = 0; bounds < 4; bounds++) {
      let low = bounds & 1 && isNaN(this.thetaR) ? 0.0 : this.thetaR;
      let high = bounds & 2 && isNaN(this.thetaS) ? 1.0 : this.thetaS;
      if (isNaN(low)) low = isNaN(high) ? (ay * bb - by * ab) / (aa * bb - ab * ab) : (ay - ab * high) / aa;
      if (isNaN(high)) high = (by - ab * low) / bb;
      if (!(low >= 0 && high <= 1 && high > low + 1e-5)) continue;
      let squares = 0.0;
      for (let i = 0; i < this.count; i++) {
        const error = low + (high - low) * saturation[i] - this.theta[i];
        if (!isNaN(error)) squares += error * error;
      }
      if (squares >= least) continue;
      least = squares;
      this.result[Fitted.ThetaR] = low;
      this.result[Fitted.ThetaS] = high;
    }
    return least;
  }

  /** ln K less the logarithm of Mualem's bracket is a line in ln S, whose slope is l. Returns its sum of squares. */
  private fitConductivities(state: SoilState, n: f64): f64 {
    let seen = 0.0,
      meanX = 0.0,
      meanY = 0.0,
      xx = 0.0,
      xy = 0.0,
      yy = 0.0;
    for (let i = 0; i < this.count; i++) {
      if (isNaN(this.conductivity[i])) continue;
      const x = Math.log(state.theta[i]),
        y = Math.log(this.conductivity[i] / state.relative[i]);
      const dx = x - meanX,
        dy = y - meanY;
      meanX += dx / ++seen;
      meanY += dy / seen;
      xx += dx * (x - meanX);
      xy += dx * (y - meanY);
      yy += dy * (y - meanY);
    }
    let l = isNaN(this.connectivity) ? 0.5 : this.connectivity;
    if (isNaN(this.connectivity) && seen >= LEAST_CONDUCTIVITIES && xx > 0) {
      const ridge = max(yy - (xy * xy) / xx, 0) / (seen - 2) / (CONNECTIVITY_SPREAD * CONNECTIVITY_SPREAD);
      // Below 2n / (1 − n), conductivity would rise as the soil dries.
      l = min(max((xy + ridge * l) / (xx + ridge), max((1.9 * n) / (1 - n), -100)), 20);
    }
    this.result[Fitted.Connectivity] = l;
    this.result[Fitted.Ks] = seen > 0 ? Math.exp(meanY - l * meanX) : NaN;
    return max(yy - 2 * l * xy + l * l * xx, 0);
  }

  /** At log α and log(n − 1). */
  valueAt(point: Doubles): f64 {
    const size = this.count + 1;
    const result = this.result;
    const alpha = Math.exp(min(max(point[0], -20), 20)),
      n = min(max(1 + Math.exp(point[1]), 1.01), 20);
    const zeros = Doubles.zeros(size);
    const soil = new Soil(
      zeros,
      Doubles.zeros(size).fill(1, size),
      Doubles.zeros(size).fill(alpha, size),
      Doubles.zeros(size).fill(n, size),
      zeros,
    );
    const state = soil.atHeads(this.head, this.count);
    this.moistureSquares = this.fitMoistures(state.theta);
    this.logSquares = this.fitConductivities(state, n);
    result[Fitted.Alpha] = alpha;
    result[Fitted.N] = n;
    result[Fitted.MoistureError] = sqrt(this.moistureSquares / this.moistures);
    result[Fitted.ConductivityError] = sqrt(this.logSquares / this.conductivities) * Math.LOG10E;
    let sum = 0.0;
    if (this.moistureWeight > 0) sum += this.moistureWeight * this.moistureSquares;
    if (this.logWeight > 0) sum += this.logWeight * this.logSquares;
    return this.moistures * Math.log(sqrt(sum / this.moistures) + 1e-9);
  }

  /** Each kind of point is first fitted alone, which gives its own scatter and so its weight in the joint fit. */
  fit(): Doubles {
    const result = this.result;
    const byMoisture = this.search(1, 0);
    if (this.conductivities < LEAST_CONDUCTIVITIES || !isFinite(this.moistureSquares)) return result;
    const moistureError = result[Fitted.MoistureError];
    const moistureVariance =
      (this.moistureSquares + USUAL_MOISTURE_ERROR * USUAL_MOISTURE_ERROR) / max(this.moistures - 3, 1);
    this.search(0, 1);
    const conductivityError = result[Fitted.ConductivityError];
    const logVariance = (this.logSquares + USUAL_LOG_ERROR * USUAL_LOG_ERROR) / (this.conductivities - 3);
    // The errors of one run of conductivities are far from independent, so their number alone must not outvote the moistures.
    this.search(1 / moistureVariance, min(this.moistures / this.conductivities, 1) / logVariance);
    if (
      result[Fitted.MoistureError] > 1.5 * moistureError + 0.002 ||
      result[Fitted.ConductivityError] > 2 * conductivityError + 0.1
    ) {
      this.valueAt(byMoisture);
      result[Fitted.Disagree] = 1;
    }
    return result;
  }

  /** Returns the best point with these weights, and leaves its result. */
  private search(moistureWeight: f64, logWeight: f64): Doubles {
    this.moistureWeight = moistureWeight;
    this.logWeight = logWeight;
    let shortest: f64 = Infinity,
      longest = 0.0;
    for (let i = 0; i < this.count; i++) {
      if (this.head[i] < 0) shortest = min(shortest, -this.head[i]);
      longest = max(longest, -this.head[i]);
    }
    const point = Doubles.zeros(2),
      best = Doubles.zeros(2),
      steps = Doubles.zeros(2).fill(0.3, 2);
    let least: f64 = Infinity;
    for (let start = 0; start < STARTS * STARTS; start++) {
      const mark = arenaMark();
      point[0] = -Math.log(longest) + (Math.log((3 * longest) / shortest) * (start / STARTS)) / (STARTS - 1);
      point[1] = 0.45 * (start % STARTS) - 3;
      const value = this.valueAt(point);
      if (value < least) {
        least = value;
        best.copy(point, 2);
      }
      arenaRelease(mark);
    }
    // A second search undoes a simplex that collapsed in a narrow valley.
    for (let round = 0; round < 2; round++) minimize(this, best, steps, 2, 1e-9, 400);
    this.valueAt(best);
    return best;
  }
}
