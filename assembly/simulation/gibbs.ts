import { Observations } from '../kriging/observations';
import { Cholesky } from '../linalg/cholesky';
import { addScaled, dot } from '../linalg/vectors';
import { Random } from '../math/random';
import { truncatedNormal } from '../math/truncated-normal';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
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
  private readonly length: i32;
  /** The observations' own values as a state. */
  readonly start: Doubles;
  /** The whitening matrix by columns: where each sample's entries begin, their rows, and their values. */
  private readonly firsts: Integers;
  private readonly rows: Integers;
  private readonly entries: Doubles;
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
      firsts = Integers.zeros(count + 1),
      rows = Integers.uninitialized(SLOTS * count),
      entries = Doubles.uninitialized(SLOTS * count),
      drifts = Doubles.zeros(<i64>terms * count),
      products = new Cholesky(terms);
    const mark = arenaMark();
    const byRow = Doubles.uninitialized(SLOTS * count),
      columns = Integers.uninitialized(SLOTS * count).fill(-1, SLOTS * count);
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
        byRow[slot] = weight;
        columns[slot] = sample;
        firsts[sample] += 1;
        state[count + terms + row] += weight * state[sample];
        const drift = observations.driftAtSample(sample, 0);
        for (let k = 0; k < terms; k++) drifts[k * count + row] += weight * drift[k];
      }
    }
    // Each column is filled from its end, which leaves `firsts` at its beginning.
    for (let i = 0; i < count; i++) firsts[i + 1] += firsts[i];
    for (let slot = 0; slot < SLOTS * count; slot++) {
      if (columns[slot] < 0) continue;
      const entry = firsts[columns[slot]] - 1;
      firsts[columns[slot]] = entry;
      rows[entry] = slot / SLOTS;
      entries[entry] = byRow[slot];
    }
    arenaRelease(mark);
    for (let a = 0; a < terms; a++)
      for (let b = 0; b <= a; b++)
        products.set(a, b, dot(drifts.from(a * count), drifts.from(b * count), count) * (a == b ? 1 + 1e-12 : 1));
    products.factor(0);
    this.length = 2 * count + terms;
    this.start = state;
    this.firsts = firsts;
    this.rows = rows;
    this.entries = entries;
    this.drifts = drifts;
    this.products = products;
    this.shift = Doubles.uninitialized(terms);
  }

  /** Moves a state on by so many sweeps. `mean`, unless it is null, gains the mean of the states on the way. */
  run(state: Doubles, random: Random, sweeps: i32, mean: Doubles): void {
    for (let sweep = 0; sweep < sweeps; sweep++) {
      this.sweep(state, random, sweep % 4 != 0);
      if (mean.given) addScaled(mean, 1.0 / sweeps, state, this.length);
    }
  }

  /**
   * A sweep that `reflects` mirrors each value about its conditional mean if its interval allows (Adler's
   * overrelaxation). That keeps the distribution, and carries a smooth field much further than a fresh draw does.
   */
  private sweep(state: Doubles, random: Random, reflects: bool): void {
    const count = this.observations.points.count,
      terms = this.length - 2 * count;
    const innovations = state.from(count + terms),
      entries = this.entries,
      rows = this.rows,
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
      const first = this.firsts[i],
        end = this.firsts[i + 1];
      for (let entry = first; entry < end; entry++) {
        precision += entries[entry] * entries[entry];
        pull += entries[entry] * innovations[rows[entry]];
      }
      const mean = state[i] - pull / precision,
        root = sqrt(precision);
      const value = reflects
        ? 2 * mean - state[i]
        : mean + truncatedNormal(random, (lower - mean) * root, (upper - mean) * root) / root;
      if (!(value >= lower && value <= upper)) continue;
      const change = value - state[i];
      state[i] = value;
      for (let entry = first; entry < end; entry++) innovations[rows[entry]] += entries[entry] * change;
    }
  }
}
