// Least-squares van Genuchten–Mualem parameters. Given α and n the rest are linear, so only those two are searched.
import { minimize, Objective } from '../math/minimize';
import { Doubles } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Soil } from './curves';

/** Where the search starts, in α and in n. */
const STARTS = 12;

export class CurveFit extends Objective {
  /** From `valueAt`: θr, θs, α, n, Ks, and the root mean square errors of moisture and of log₁₀ K. */
  readonly result: Doubles = Doubles.zeros(7);

  /** Moistures and conductivities are NaN where not measured, and θr and θs are NaN if they are to be fitted. */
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
      this.result[0] = low;
      this.result[1] = high;
    }
    return least;
  }

  /** At log α and log(n − 1). Each kind of measurement has its own unknown variance, so their logarithms add. */
  valueAt(point: Doubles): f64 {
    const count = this.count;
    const result = this.result;
    result[2] = Math.exp(min(max(point[0], -20), 20));
    result[3] = min(max(1 + Math.exp(point[1]), 1.01), 20);
    const soil = new Soil(
      Doubles.zeros(count + 1),
      Doubles.zeros(count + 1).fill(1, count + 1),
      Doubles.zeros(count + 1).fill(result[2], count + 1),
      Doubles.zeros(count + 1).fill(result[3], count + 1),
      Doubles.zeros(count + 1).fill(this.connectivity, count + 1),
    );
    const state = soil.atHeads(this.head, count);
    let moistures = 0.0,
      conductivities = 0.0,
      logKs = 0.0,
      squares = 0.0;
    for (let i = 0; i < count; i++) {
      if (!isNaN(this.theta[i])) moistures++;
      if (isNaN(this.conductivity[i])) continue;
      const own = Math.log(this.conductivity[i] / state.relative[i]);
      const step = own - logKs;
      logKs += step / ++conductivities;
      squares += step * (own - logKs);
    }
    result[4] = conductivities > 0 ? Math.exp(logKs) : NaN;
    result[5] = sqrt(this.fitMoistures(state.theta) / moistures);
    result[6] = sqrt(squares / conductivities) * Math.LOG10E;
    const value = moistures * Math.log(result[5] + 1e-9);
    // With fewer than four, α and n could be bent to fit the conductivities exactly.
    return conductivities > 3 ? value + conductivities * Math.log(result[6] + 1e-9) : value;
  }

  fit(): Doubles {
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
    return this.result;
  }
}
