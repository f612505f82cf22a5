import { GlobalKriging } from '../kriging/global-kriging';
import { ROWS_PER_SWEEP } from '../linalg/cholesky';
import { padded, PanelRows } from '../linalg/panels';
import { dot } from '../linalg/vectors';
import { pairOf, plus, timesPlus } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Basis } from './basis';
import { Expansion } from './expansion';
import { multiplyFourRows } from './multiply';

/**
 * The variance that the samples explain, kᵀK⁻¹k for a target's covariances k. The exact form holds K⁻¹, and the form of a
 * cube holds what becomes of it when the far covariances are polynomials.
 */
@final
export class QuadraticForm extends Expansion {
  /** The symmetric matrix in panels of four rows, each from its diagonal block on. */
  private readonly elements: Doubles;

  /** `usualVariance` is a low one among those that targets between the samples have. */
  constructor(
    kriging: GlobalKriging,
    basis: Basis,
    nearCount: i32,
    size: i32,
    private usualVariance: f64,
  ) {
    super(kriging, basis, nearCount, size, 1);
    this.elements = Doubles.zeros(triangle(size));
  }

  static exact(kriging: GlobalKriging, basis: Basis): QuadraticForm {
    const count = kriging.system.matrix.size;
    const form = new QuadraticForm(kriging, basis, count, count, 0);
    const mark = arenaMark();
    form.invert();
    arenaRelease(mark);
    let trace = 0.0;
    for (let i = 0; i < count; i++) trace += form.row(i)[4 * i];
    // The diagonal holds the reciprocal of each sample's variance given the others.
    form.usualVariance = count / trace;
    // Large terms cancel in the form of a nearly singular matrix, and leave their round-off.
    form.error = 8 * f64.EPSILON * trace * form.priorVariance * form.priorVariance;
    return form;
  }

  private get priorVariance(): f64 {
    return this.kriging.ownVariance + this.kriging.system.shift;
  }

  /** Element (index, column) is at 4 · column, from the row's diagonal block on. */
  @inline private row(index: i32): Doubles {
    const first = index & ~3;
    return this.elements.from(first * (padded(this.size) - (first >> 1) - 2) + (index & 3));
  }


  @inline private get(first: i32, second: i32): f64 {
    return this.row(min(first, second))[4 * max(first, second)];
  }

  /** K⁻¹ holds the products of the whitened unit vectors. They start with zeros, and so fit where the products go. */
  private invert(): void {
    const width = padded(this.size);
    const sweep = new PanelRows(ROWS_PER_SWEEP, width);
    for (let first = 0; first < width; first += ROWS_PER_SWEEP) {
      const rows = min(ROWS_PER_SWEEP, width - first);
      sweep.elements.fill(0, rows * width);
      for (let i = 0; i < rows && first + i < this.size; i++) sweep.row(i)[4 * (first + i)] = 1;
      this.kriging.system.matrix.forwardRows(sweep, rows, first);
      for (let i = 0, at = first; i < rows; i += 4, at += 4)
        this.row(at)
          .from(4 * at)
          .copy(sweep.row(i).from(4 * at), 4 * (width - at));
    }
    for (let first = 0; first < width; first += ROWS_PER_SWEEP) {
      const rows = min(ROWS_PER_SWEEP, width - first);
      for (let other = first; other < width; other += 4) {
        for (let i = 0; i < rows && first + i <= other; i += 4) {
          const left = this.row(other).from(4 * other);
          const right = this.row(first + i).from(4 * other);
          multiplyFourRows(left, 1, 4, right, 4, width - other, 4, right);
        }
      }
    }
  }

  evaluate(features: Doubles, width: i32, count: i32): Doubles {
    const result = Doubles.zeros(count);
    const within = Doubles.uninitialized(4 * count);
    const beyond = Doubles.uninitialized(4 * count);
    for (let first = 0, size = padded(this.size); first < size; first += 4) {
      const panel = this.row(first).from(4 * first);
      const rows = features.from(first * width);
      multiplyFourRows(panel, 1, 4, rows, width, 4, count, within);
      multiplyFourRows(panel.from(16), 1, 4, rows.from(4 * width), width, size - first - 4, count, beyond);
      for (let r = 0; r < 4; r++) {
        for (let i = 0; i < count; i += 2) {
          const once = beyond.pair(r * count + i);
          const factor = plus(within.pair(r * count + i), plus(once, once));
          result.setPair(i, timesPlus(rows.pair(r * width + i), factor, result.pair(i)));
        }
      }
    }
    return result;
  }

  /** An error e in a variance moves its standard deviation s by about e / 2s. */
  allowance(tolerance: f64, results: Doubles, count: i32): f64 {
    let variance = this.usualVariance;
    for (let i = 0; i < count; i++) variance = min(variance, this.priorVariance - results[i]);
    return (tolerance * sqrt(max(variance, tolerance * tolerance))) / 3;
  }

  usualSeparation(): f64 {
    return 1.8;
  }

  /** Such a sample has next to no weight in kriging the cube. On a line they are few, and the checks can miss a single kink. */
  kinkDistance(): f64 {
    return this.basis.dimensions > 1 ? 0.3 : 0;
  }

  nearLimit(): i32 {
    return this.basis.dimensions < 3 ? 80 : 400;
  }

  doublesFor(size: i32): i32 {
    return triangle(size);
  }

  blank(nearCount: i32): Expansion {
    return new QuadraticForm(this.kriging, this.basis, nearCount, nearCount + this.basis.modes, this.usualVariance);
  }

  reduceTo(expansion: Expansion, order: Integers, features: Doubles): void {
    const reduced = changetype<QuadraticForm>(expansion);
    const basis = this.basis;
    const width = padded(basis.modes);
    const kept = reduced.nearCount;
    // A sample whose range ends short of the cube adds nothing.
    const leavers = Integers.uninitialized(this.size);
    let count = 0;
    for (let i = kept; i < this.size; i++) {
      const row = features.from(order[i] * basis.probes);
      leavers[count] = order[i];
      count += i32(dot(row, row, basis.nodes) != 0);
    }
    const gathered = Doubles.zeros(4 * max(count, basis.nodes));

    // Each feature that leaves, as a polynomial.
    const coefficients = Doubles.uninitialized(padded(count) * width);
    for (let first = 0; first < count; first += 4) {
      for (let r = 0; r < 4 && first + r < count; r++)
        gathered.from(r * basis.nodes).copy(features.from(leavers[first + r] * basis.probes), basis.nodes);
      const rows = coefficients.from(first * width);
      multiplyFourRows(gathered, basis.nodes, 1, basis.projection, width, basis.nodes, width, rows);
    }

    // The leavers' columns times those. Among leavers the upper triangle does, with half of its diagonal.
    const crossed = this.timesCoefficients(order, kept, leavers, count, coefficients, gathered);
    const halves = this.timesCoefficients(leavers, count, leavers, count, coefficients, gathered);
    const amongModes = Doubles.uninitialized(width * width);
    for (let mode = 0; mode < width; mode += 4)
      multiplyFourRows(coefficients.from(mode), 1, width, halves, width, count, width, amongModes.from(mode * width));

    for (let i = 0; i < reduced.size; i++) {
      const row = reduced.row(i);
      let j = i & ~3;
      for (; j < i; j++) row[4 * j] = reduced.row(j)[4 * i];
      for (; j < kept; j++) row[4 * j] = this.get(order[i], order[j]);
      for (const own = i - kept; j < reduced.size; j++) {
        const mode = j - kept;
        row[4 * j] =
          own < 0 ? crossed[i * width + mode] : amongModes[own * width + mode] + amongModes[mode * width + own];
      }
    }
  }

  private timesCoefficients(
    rows: Integers,
    rowCount: i32,
    leavers: Integers,
    count: i32,
    coefficients: Doubles,
    panel: Doubles,
  ): Doubles {
    const width = padded(this.basis.modes);
    const upperHalf = rows == leavers;
    const result = Doubles.uninitialized(padded(rowCount) * width);
    for (let first = 0; first < rowCount; first += 4) {
      const start = upperHalf ? first : 0;
      const last = rowCount - 1;
      const index0 = rows[first],
        index1 = rows[min(first + 1, last)],
        index2 = rows[min(first + 2, last)],
        index3 = rows[min(first + 3, last)];
      let j = start;
      for (; j < count && leavers[j] < index0; j++) {
        const row = this.row(leavers[j]);
        panel.setPair(4 * j, pairOf(row[4 * index0], row[4 * index1]));
        panel.setPair(4 * j + 2, pairOf(row[4 * index2], row[4 * index3]));
      }
      for (; j < count && leavers[j] <= index3; j++) {
        for (let r = 0; r < 4; r++) {
          const index = rows[min(first + r, last)];
          const share = !upperHalf || leavers[j] > index ? 1 : leavers[j] == index ? 0.5 : 0;
          panel[4 * j + r] = share * this.get(index, leavers[j]);
        }
      }
      const row0 = this.row(index0),
        row1 = this.row(index1),
        row2 = this.row(index2),
        row3 = this.row(index3);
      for (; j < count; j++) {
        const column = 4 * leavers[j];
        panel.setPair(4 * j, pairOf(row0[column], row1[column]));
        panel.setPair(4 * j + 2, pairOf(row2[column], row3[column]));
      }
      const right = coefficients.from(start * width);
      multiplyFourRows(panel.from(4 * start), 1, 4, right, width, count - start, width, result.from(first * width));
    }
    return result;
  }
}

function triangle(size: i32): i32 {
  return (padded(size) >> 1) * (padded(size) + 4);
}
