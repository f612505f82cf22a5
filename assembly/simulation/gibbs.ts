import { Observations } from '../kriging/observations';
import { Cholesky } from '../linalg/cholesky';
import { addScaled, dot } from '../linalg/vectors';
import { Random } from '../math/random';
import { truncatedNormal } from '../math/truncated-normal';
import { Doubles, Integers } from '../memory/arrays';
import { Metric } from '../space/metric';
import { Covariance } from '../variogram/covariance';
import { Walk } from './walk';

/** A row of the whitening matrix has a slot for its own sample, then one for each neighbor. */
const SLOTS = 32;

/**
 * Gibbs sampling of what the samples leave unknown of a Gaussian field: its value where only an interval was observed,
 * and the coefficients of its drift. Each sample less its kriging from the nearest earlier ones is an independent
 * innovation (Vecchia 1988), so a sweep takes time in proportion to the number of samples.
 *
 * A state is the samples' values, the coefficients, and then the innovations.
 */
@final
export class Gibbs {
  /** The part of a state that is the result. */
  private readonly size: i32;
  private readonly state: Doubles;
  private readonly whitening: Doubles;
  /** For each sample, a linked list of the slots that it is in. −1 ends it. */
  private readonly firstSlots: Integers;
  private readonly nextSlots: Integers;
  /** Each drift term's innovations, and the factor of their products. */
  private readonly drifts: Doubles;
  private readonly products: Cholesky;
  private readonly shift: Doubles;

  /** The observations' values are the start. A sample whose `lower` is not below its `upper` keeps its value. */
  constructor(
    private observations: Observations,
    covariance: Covariance,
    metric: Metric,
    private lower: Doubles,
    private upper: Doubles,
  ) {
    const count = observations.points.count,
      terms = observations.driftCount;
    const state = Doubles.zeros(2 * count + terms),
      whitening = Doubles.uninitialized(SLOTS * count),
      firstSlots = Integers.uninitialized(count).fill(-1, count),
      nextSlots = Integers.uninitialized(SLOTS * count),
      drifts = Doubles.zeros(<i64>terms * count),
      products = new Cholesky(terms);
    const walk = new Walk(observations.points, 0, metric, SLOTS - 1, Infinity, 0, new Random(0, 0));
    const weights = Doubles.uninitialized(SLOTS + 4);
    walk.errors = observations.errors;
    state.copy(observations.values, count);
    for (let step = 0; step < count; step++) {
      const row = walk.path[step];
      walk.moveTo(step);
      walk.weigh(covariance, covariance.nugget, weights.from(2));
      weights[1] = -1;
      const least = 1e-12 * covariance.sill + 1e-200;
      const scale = -1 / sqrt(max(walk.variance + observations.errorOf(row), least));
      for (let i = 0, slot = SLOTS * row; i <= walk.count; i++, slot++) {
        const sample = i == 0 ? row : walk.path[walk.neighbors[i - 1]];
        const weight = scale * weights[i + 1];
        whitening[slot] = weight;
        nextSlots[slot] = firstSlots[sample];
        firstSlots[sample] = slot;
        state[count + terms + row] += weight * state[sample];
        const drift = observations.driftAtSample(sample, 0);
        for (let k = 0; k < terms; k++) drifts[k * count + row] += weight * drift[k];
      }
    }
    for (let a = 0; a < terms; a++)
      for (let b = 0; b <= a; b++)
        products.set(a, b, dot(drifts.from(a * count), drifts.from(b * count), count) * (a == b ? 1 + 1e-12 : 1));
    products.factor(0);
    this.size = count + terms;
    this.state = state;
    this.whitening = whitening;
    this.firstSlots = firstSlots;
    this.nextSlots = nextSlots;
    this.drifts = drifts;
    this.products = products;
    this.shift = Doubles.uninitialized(terms);
  }

  /** Moves the start into equilibrium. Returns the mean of the later half of the states. */
  burnIn(random: Random, sweeps: i32): Doubles {
    const mean = Doubles.zeros(this.size);
    for (let sweep = -sweeps; sweep < sweeps; sweep++) {
      this.sweep(this.state, random, sweep < 0 ? sweep % 2 != 0 : sweep % 4 != 0);
      if (sweep >= 0) addScaled(mean, 1.0 / sweeps, this.state, this.size);
    }
    return mean;
  }

  /** The state after so many more sweeps. The start stays as it is. */
  draw(random: Random, sweeps: i32): Doubles {
    const state = this.state.clone(this.size + this.observations.points.count);
    for (let sweep = 0; sweep < sweeps; sweep++) this.sweep(state, random, sweep % 4 != 0);
    return state;
  }

  /**
   * A sweep that `reflects` mirrors each value about its conditional mean if its interval allows (Adler's
   * overrelaxation). That keeps the distribution, and carries a smooth field much further than a fresh draw does.
   */
  private sweep(state: Doubles, random: Random, reflects: bool): void {
    const count = this.observations.points.count,
      terms = this.size - count;
    const innovations = state.from(this.size),
      whitening = this.whitening,
      next = this.nextSlots,
      shift = this.shift;
    for (let k = 0; k < terms; k++) shift[k] = dot(this.drifts.from(k * count), innovations, count);
    this.products.forward(shift);
    for (let k = 0; k < terms; k++) shift[k] += random.normal();
    this.products.backward(shift);
    for (let k = 0; k < terms; k++) {
      state[count + k] += shift[k];
      addScaled(innovations, -shift[k], this.drifts.from(k * count), count);
    }

    for (let i = 0; i < count; i++) {
      const lower = this.lower[i],
        upper = this.upper[i];
      if (!(lower < upper)) continue;
      let precision = 0.0,
        pull = 0.0;
      for (let slot = this.firstSlots[i]; slot >= 0; slot = next[slot]) {
        precision += whitening[slot] * whitening[slot];
        pull += whitening[slot] * innovations[<u32>slot / SLOTS];
      }
      const mean = state[i] - pull / precision,
        root = sqrt(precision);
      const value = reflects
        ? 2 * mean - state[i]
        : mean + truncatedNormal(random, (lower - mean) * root, (upper - mean) * root) / root;
      if (!(value >= lower && value <= upper)) continue;
      const change = value - state[i];
      state[i] = value;
      for (let slot = this.firstSlots[i]; slot >= 0; slot = next[slot])
        innovations[<u32>slot / SLOTS] += whitening[slot] * change;
    }
  }
}
