import { sortedOrder } from '../math/sort';
import { normalDensity } from '../math/special';
import { variance } from '../math/statistics';
import { Doubles, gather } from '../memory/arrays';
import { convolvedAt, equivalentBandwidth, kernelAt, reachOf, Shape } from './kernel';

export const enum Rule {
  Likelihood,
  LeastSquares,
  SheatherJones,
}

const enum Term {
  Kernel,
  Convolved,
  FourthDerivative,
  SixthDerivative,
}

/** With more events than this, those that nearly coincide are pooled, so that sums over pairs stay quick. */
const EXACT_UP_TO = 500;
const POOLS_PER_SPREAD = 100.0;
const SCAN_STEPS = 32;

function quantile(ascending: Doubles, count: i32, share: f64): f64 {
  const place = share * (count - 1);
  const below = <i32>place;
  return ascending[below] + (place - below) * (ascending[min(below + 1, count - 1)] - ascending[below]);
}

/** Chooses a bandwidth for weighted events on a line. */
@final
export class BandwidthSelector {
  /** After `choose`: whether the best bandwidth lay at an end of the range searched. */
  atLimit: bool = false;
  private readonly places: Doubles;
  private readonly weights: Doubles;
  /** For each pool, the sum of its events' squared weights: the terms that pair an event with itself. */
  private readonly squares: Doubles;
  private readonly sums: Doubles;
  private pools: i32 = 0;
  private total: f64 = 0;
  private deviation: f64 = 0;
  private spread: f64 = 0;
  private poolWidth: f64 = 0;

  /** `weights` may be null. */
  constructor(
    events: Doubles,
    weights: Doubles,
    private count: i32,
    private shape: Shape,
  ) {
    this.places = Doubles.zeros(count);
    this.weights = Doubles.zeros(count);
    this.squares = Doubles.zeros(count);
    this.sums = Doubles.zeros(count);
    if (count >= 2) this.pool(events, weights, count);
  }

  private pool(events: Doubles, weights: Doubles, count: i32): void {
    const order = sortedOrder(events, count);
    const sorted = gather(events, order, count);
    const quartiles = (quantile(sorted, count, 0.75) - quantile(sorted, count, 0.25)) / 1.349;
    this.deviation = sqrt(variance(sorted, count));
    this.spread = quartiles > 0 ? min(quartiles, this.deviation) : this.deviation;
    if (count > EXACT_UP_TO) this.poolWidth = this.spread / POOLS_PER_SPREAD;
    let first: f64 = -Infinity;
    for (let i = 0; i < count; i++) {
      if (sorted[i] - first > this.poolWidth) {
        first = sorted[i];
        this.pools++;
      }
      const pool = this.pools - 1;
      const weight = weights.given ? weights[order[i]] : 1;
      this.total += weight;
      this.weights[pool] += weight;
      this.squares[pool] += weight * weight;
      this.places[pool] += (sorted[i] - this.places[pool]) * (weight / this.weights[pool]);
    }
  }

  /** NaN unless there are two distinct events. */
  choose(rule: Rule): f64 {
    if (this.pools < 2) return NaN;
    const factor = equivalentBandwidth(this.shape);
    if (rule == Rule.SheatherJones) return factor * this.sheatherJones();
    // Around Terrell's bound: no density with this spread calls for more smoothing than 1.144 σ n^(−1/5).
    const bound = 1.144 * Math.pow(this.count, -0.2) * factor;
    const least = max((bound * this.spread) / 30, 3 * this.poolWidth * factor);
    let ratio = Math.pow((4 * bound * this.deviation) / least, 1.0 / SCAN_STEPS);
    let best = least;
    let lowest: f64 = Infinity;
    for (let step = 0, bandwidth = least; step <= SCAN_STEPS; step++, bandwidth *= ratio) {
      const loss = this.loss(rule, bandwidth);
      if (loss > lowest) continue;
      lowest = loss;
      best = bandwidth;
      this.atLimit = step == 0 || step == SCAN_STEPS;
    }
    for (let halving = 0; halving < 10 && !this.atLimit; halving++) {
      ratio = sqrt(ratio);
      const center = best;
      for (let side = 0; side < 2; side++) {
        const bandwidth = side ? center * ratio : center / ratio;
        const loss = this.loss(rule, bandwidth);
        if (!(loss < lowest)) continue;
        lowest = loss;
        best = bandwidth;
      }
    }
    return best;
  }

  private loss(rule: Rule, bandwidth: f64): f64 {
    const peak = kernelAt(this.shape, 0);
    let others = this.sumOverPairs(Term.Kernel, bandwidth);
    let likelihood = 0.0;
    for (let i = 0; i < this.pools; i++) {
      const own = peak * this.squares[i];
      others -= own;
      const weight = this.weights[i];
      likelihood += weight * Math.log((this.sums[i] + max(peak * weight - own / weight, 0)) / bandwidth);
    }
    // Ramlau-Hansen's criterion for intensities.
    return rule == Rule.Likelihood
      ? -likelihood
      : (this.sumOverPairs(Term.Convolved, bandwidth) - 2 * others) / bandwidth;
  }

  /** The root of h = (R(K) / (n S(α(h))))^(1/5), for the Gaussian kernel, by bisection. */
  private sheatherJones(): f64 {
    const count = <f64>this.count;
    const curvature = this.roughness(Term.FourthDerivative, 1.24 * this.spread * Math.pow(count, -1.0 / 7));
    const third = -this.roughness(Term.SixthDerivative, 1.23 * this.spread * Math.pow(count, -1.0 / 9));
    const pilot = 1.357 * Math.pow(curvature / third, 1.0 / 7);
    let lower = this.spread * 1e-4;
    let upper = this.deviation * 10;
    for (let step = 0; step < 32; step++) {
      const middle = sqrt(lower * upper);
      const roughness = this.roughness(Term.FourthDerivative, pilot * Math.pow(middle, 5.0 / 7));
      if (Math.pow(convolvedAt(Shape.Gaussian, 0) / (count * roughness), 0.2) > middle) lower = middle;
      else upper = middle;
    }
    return lower;
  }

  private roughness(term: Term, bandwidth: f64): f64 {
    const pairs = this.total * this.total * (1 - 1.0 / this.count);
    return this.sumOverPairs(term, bandwidth) / (pairs * Math.pow(bandwidth, term == Term.FourthDerivative ? 5 : 7));
  }

  /** Sums a term over all ordered pairs of events, self-pairs included. `sums` gets each pool's sum over the other pools. */
  private sumOverPairs(term: Term, bandwidth: f64): f64 {
    const places = this.places,
      weights = this.weights,
      sums = this.sums.fill(0, this.pools);
    const reach = bandwidth * (term > Term.Convolved ? 10 : reachOf(this.shape) * (1 + term));
    let total = 0.0;
    for (let i = 0; i < this.pools; i++) {
      for (let j = i + 1; j < this.pools && places[j] - places[i] < reach; j++) {
        const value = this.termAt(term, (places[j] - places[i]) / bandwidth);
        sums[i] += weights[j] * value;
        sums[j] += weights[i] * value;
      }
      total += weights[i] * (sums[i] + weights[i] * this.termAt(term, 0));
    }
    return total;
  }

  private termAt(term: Term, u: f64): f64 {
    if (term == Term.Kernel) return kernelAt(this.shape, u);
    if (term == Term.Convolved) return convolvedAt(this.shape, u);
    const v = u * u;
    return normalDensity(u) * (term == Term.FourthDerivative ? 3 + v * (v - 6) : v * (45 + v * (v - 15)) - 15);
  }
}
