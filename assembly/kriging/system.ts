// The kriging equations, for every variant. With the covariances factored as L Lᵀ, multiplying the drift terms, the
// values and a target's covariances by L⁻¹ ("whitening") turns kriging into a small least-squares problem.
import { Cholesky } from '../linalg/cholesky';
import { padded, PanelRows, panelSquaredLengths, panelTimesVector } from '../linalg/panels';
import { Regression } from '../linalg/regression';
import { Doubles } from '../memory/arrays';

/** A pivot below this share of the least variance has lost most of its digits. */
const PIVOT_FLOOR: f64 = 1e-11;
const FIRST_JITTER: f64 = 1e-10;
// A whitened residual, times the standard deviation, bounds how far one sample can swing an estimate. These are in
// multiples of the spread of the values: the swing at which jitter is added, and the one that it is brought down to.
const WILD_SWING: f64 = 30;
const TAME_SWING: f64 = 10;

/**
 * Use: `begin`; fill `matrix` and `rows`; repeat the filling until `solve` returns true; check `determined`; then for
 * each whitened panel of targets `project`, and `assess` each of its rows.
 */
@final
export class KrigingSystem {
  /** The samples' covariances, with nugget and measurement error on the diagonal. */
  readonly matrix: Cholesky;
  /** A row for each drift term, one of values, and a spare one for a target's covariances, whitened with them. */
  readonly rows: PanelRows;
  readonly regression: Regression;
  /** Covariance.growth: above 0, the matrix holds negated semivariances, and needs a constant added. */
  growth: f64 = 0;
  /** The spread of the values, to guard a smooth model without a nugget against wild estimates; 0 for no guard. */
  guardedSpread: f64 = 0;

  /** After `solve`: false if the samples cannot tell the drift terms apart. */
  determined: bool = false;
  /** After `solve`: the share of each variance that was added to it, like a nugget, to make the system stable. */
  jitter: f64 = 0;
  /** After `solve`: the constant that was added to every covariance. A target's need it too. */
  shift: f64 = 0;

  /** After `assess`. */
  estimate: f64 = 0;
  variance: f64 = 0;
  /** The Lagrange multipliers times the target's drift terms: half of variance − (Var(truth) − Var(estimate)). */
  lagrange: f64 = 0;

  private leastVariance: f64 = 0;
  private swingLimit: f64 = 0;
  /** For the four rows of a panel: their products with each of `rows`, then with themselves. */
  readonly products: Doubles;

  constructor(
    capacity: i32,
    readonly driftCount: i32,
  ) {
    this.matrix = new Cholesky(capacity);
    this.rows = new PanelRows(driftCount + 2, capacity);
    this.regression = new Regression(driftCount);
    this.products = Doubles.uninitialized(4 * (driftCount + 2));
  }

  /** The index of the spare row. */
  @inline get targetRow(): i32 {
    return this.driftCount + 1;
  }

  begin(size: i32): void {
    this.matrix.size = size;
    this.rows.width = padded(size);
    this.jitter = 0;
    this.swingLimit = WILD_SWING;
  }

  /** Factors and whitens. False asks for `matrix` and `rows` to be filled again, for a try with more jitter. */
  solve(): bool {
    const matrix = this.matrix;
    if (this.growth > 0) this.addShift();
    const least = matrix.leastOnDiagonal();
    if (this.jitter > 0) for (let i = 0; i < matrix.size; i++) matrix.set(i, i, matrix.get(i, i) * (1 + this.jitter));
    this.leastVariance = least;
    this.determined = false;
    if (matrix.factor(PIVOT_FLOOR * least)) {
      this.whiten();
      if (!this.determined || !this.swingsWildly()) return true;
      this.swingLimit = TAME_SWING;
    }
    if (this.jitter >= 0.5) return true;
    this.jitter = max(FIRST_JITTER, 10 * this.jitter);
    return false;
  }

  /** For new `rows` under a matrix that is already factored. */
  whiten(): void {
    const rows = this.rows;
    if (this.growth > 0)
      for (let i = 0, target = rows.row(this.targetRow); i < this.matrix.size; i++) target[4 * i] += this.shift;
    this.matrix.forwardRows(rows, this.driftCount + 2);
    this.determined = this.regression.fit(rows);
  }

  /** Weights that sum to one ignore a constant, and a large enough one makes the matrix positive definite. */
  private addShift(): void {
    const matrix = this.matrix;
    let largest = 0.0;
    for (let i = 0; i < matrix.size; i++) for (let j = 0; j <= i; j++) largest = max(largest, abs(matrix.get(i, j)));
    this.shift = shiftFor(largest, this.growth);
    for (let i = 0; i < matrix.size; i++) for (let j = 0; j <= i; j++) matrix.set(i, j, matrix.get(i, j) + this.shift);
  }

  private swingsWildly(): bool {
    if (this.guardedSpread == 0) return false;
    const limit = (this.swingLimit * this.guardedSpread) / sqrt(this.leastVariance);
    const residuals = this.rows.row(this.driftCount);
    for (let i = 0; i < this.matrix.size; i++) if (abs(residuals[4 * i]) > limit) return true;
    return false;
  }

  /** The variance that `jitter` stands for. */
  @inline get addedNugget(): f64 {
    return this.jitter * this.leastVariance;
  }

  /** Prepares `assess` for the panel of whitened rows that holds this row. */
  project(targets: PanelRows, row: i32): void {
    const panel = targets.row(row & ~3);
    const size = this.matrix.size;
    for (let k = 0; k <= this.driftCount; k++)
      panelTimesVector(panel, this.rows.row(k), 4, size, this.products.from(4 * k));
    panelSquaredLengths(panel, size, this.products.from(4 * this.targetRow));
  }

  /** For a target with these drift terms, which are overwritten, and this variance of its own. */
  assess(row: i32, drift: Doubles, ownVariance: f64): void {
    const products = this.products.from(row & 3);
    this.estimate = this.regression.predict(drift) + products[4 * this.driftCount];
    let variance = ownVariance + this.shift + this.addedNugget - products[4 * this.targetRow];
    let lagrange = 0.0;
    for (let k = 0; k < this.driftCount; k++) {
      const unmet = drift[k] - products[4 * k];
      const multiplier = unmet / this.regression.squaredLengths[k];
      variance += multiplier * unmet;
      lagrange += multiplier * drift[k];
    }
    this.variance = variance > 0 ? variance : 0;
    this.lagrange = lagrange;
  }

  /**
   * Like `assess`, for a sample estimated from all the others (Dubrule 1983), where the row was that sample's unit
   * vector. `estimate` becomes the error, and `variance` includes the error of measurement. False if the others
   * leave the drift undetermined.
   */
  assessLeftOut(row: i32, drift: Doubles): bool {
    const products = this.products.from(row & 3);
    this.regression.predict(drift);
    let precision = products[4 * this.targetRow];
    let lagrange = 0.0;
    for (let k = 0; k < this.driftCount; k++) {
      const share = products[4 * k] / this.regression.squaredLengths[k];
      precision -= share * products[4 * k];
      lagrange += share * drift[k];
    }
    this.estimate = -products[4 * this.driftCount] / precision;
    this.variance = 1 / precision;
    this.lagrange = lagrange / precision;
    return precision > 1e-10 * products[4 * this.targetRow];
  }

  /** Weights whose product with a target's covariances is its estimate, less the drift. */
  dualWeights(result: Doubles): void {
    this.rows.getRow(this.driftCount, result, this.matrix.size);
    this.matrix.backward(result);
  }
}

/** The constant for semivariances up to `largest`. What is needed grows without bound as the exponent nears 2. */
export function shiftFor(largest: f64, growth: f64): f64 {
  return largest > 0 ? (4 * largest) / (2 - growth) : 1;
}
