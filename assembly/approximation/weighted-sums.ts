import { GlobalKriging } from '../kriging/global-kriging';
import { padded } from '../linalg/panels';
import { Doubles, Integers } from '../memory/arrays';
import { Basis } from './basis';
import { Expansion } from './expansion';
import { multiplyFourRows } from './multiply';

/**
 * What is linear in a target's covariances: their whitened products with each drift term, over that term's length,
 * and last with the residuals. So scaled, an error in any of them moves the estimate or its standard deviation by no more.
 */
@final
export class WeightedSums extends Expansion {
  /** A row for each output, padded, with a weight for each feature. */
  private readonly weights: Doubles;

  constructor(kriging: GlobalKriging, basis: Basis, nearCount: i32, size: i32) {
    super(kriging, basis, nearCount, size, kriging.system.driftCount + 1);
    this.weights = Doubles.zeros(padded(kriging.system.driftCount + 1) * size);
  }

  static exact(kriging: GlobalKriging, basis: Basis): WeightedSums {
    const system = kriging.system;
    const count = system.matrix.size;
    const sums = new WeightedSums(kriging, basis, count, count);
    for (let k = 0; k < sums.outputs; k++) {
      const row = sums.weights.from(k * count);
      const length = k < system.driftCount ? sqrt(system.regression.squaredLengths[k]) : 1;
      for (let i = 0; i < count; i++) row[i] = system.rows.row(k)[4 * i] / length;
      system.matrix.backward(row);
    }
    return sums;
  }

  evaluate(features: Doubles, width: i32, count: i32): Doubles {
    return this.sum(this.weights, this.size, features, width, count);
  }

  /** The product of a row of `terms` numbers for each output, and a matrix. */
  private sum(rows: Doubles, terms: i32, matrix: Doubles, width: i32, columns: i32, rowLength: i32 = terms): Doubles {
    const result = Doubles.uninitialized(padded(this.outputs) * columns);
    for (let k = 0; k < this.outputs; k += 4)
      multiplyFourRows(rows.from(k * rowLength), rowLength, 1, matrix, width, terms, columns, result.from(k * columns));
    return result;
  }

  allowance(tolerance: f64, _results: Doubles, _count: i32): f64 {
    return (tolerance - this.error) / 3;
  }

  usualSeparation(): f64 {
    return 2.7;
  }

  kinkDistance(): f64 {
    return 0;
  }

  nearLimit(): i32 {
    return this.basis.dimensions < 3 ? 60 : 600;
  }

  doublesFor(size: i32): i32 {
    return padded(this.outputs) * size;
  }

  blank(nearCount: i32): Expansion {
    return new WeightedSums(this.kriging, this.basis, nearCount, nearCount + this.basis.modes);
  }

  reduceTo(reduced: Expansion, order: Integers, features: Doubles): void {
    const basis = this.basis;
    const weights = changetype<WeightedSums>(reduced).weights;
    const leaving = this.weights.clone(this.doublesFor(this.size));
    for (let k = 0; k < this.outputs; k++) {
      for (let i = 0; i < reduced.nearCount; i++) {
        weights[k * reduced.size + i] = leaving[k * this.size + order[i]];
        leaving[k * this.size + order[i]] = 0;
      }
    }
    const width = padded(basis.modes);
    const atNodes = this.sum(leaving, this.size, features, basis.probes, basis.firstCheck);
    const coefficients = this.sum(atNodes, basis.nodes, basis.projection, width, width, basis.firstCheck);
    for (let k = 0; k < this.outputs; k++)
      weights.from(k * reduced.size + reduced.nearCount).copy(coefficients.from(k * width), basis.modes);
  }
}
