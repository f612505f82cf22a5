// A network with one tanh layer and five linear outputs. Its weights are, for each hidden node, one for each input
// and a bias; then, for each output, one for each hidden node and a bias. Data lie in columns.
import { addScaled } from '../linalg/vectors';
import { expAll } from '../math/exponential';
import { minus, plus } from '../math/simd';
import { Doubles } from '../memory/arrays';

/** θr, θs, log α, log n and log Ks. */
export const OUTPUTS = 5;


@final
export class Network {
  /** Where the outputs' weights start, and the number of all weights. */
  readonly firstLayer: i32;
  readonly size: i32;
  /** The length of a column: the count of rows, made even. */
  readonly stride: i32;
  /** Each of these two ends in a column of ones. */
  readonly inputs: Doubles;
  readonly activations: Doubles;
  readonly outputs: Doubles;

  constructor(
    readonly inputCount: i32,
    readonly hidden: i32,
    readonly rows: i32,
  ) {
    const stride = (rows + 1) & ~1;
    this.firstLayer = hidden * (inputCount + 1);
    this.size = hidden * (inputCount + 1) + OUTPUTS * (hidden + 1);
    this.stride = stride;
    this.inputs = Doubles.zeros((inputCount + 1) * stride);
    this.activations = Doubles.zeros((hidden + 1) * stride);
    this.outputs = Doubles.zeros(OUTPUTS * stride);
    this.inputs.from(inputCount * stride).fill(1, stride);
    this.activations.from(hidden * stride).fill(1, stride);
  }

  private combine(weights: Doubles, from: Doubles, fromCount: i32, to: Doubles, toCount: i32): void {
    const stride = this.stride;
    for (let k = 0; k < toCount; k++, weights = weights.from(fromCount + 1)) {
      const column = to.from(k * stride).fill(weights[fromCount], stride);
      for (let j = 0; j < fromCount; j++) inline.always(addScaled(column, weights[j], from.from(j * stride), stride));
    }
  }

  run(weights: Doubles): void {
    const sums = this.activations;
    const count = this.hidden * this.stride;
    const one = f64x2.splat(1);
    this.combine(weights, this.inputs, this.inputCount, sums, this.hidden);
    for (let i = 0; i < count; i += 2) sums.setPair(i, plus(sums.pair(i), sums.pair(i)));
    expAll(sums, sums, count);
    for (let i = 0; i < count; i += 2) sums.setPair(i, minus(one, f64x2.div(plus(one, one), plus(sums.pair(i), one))));
    this.combine(weights.from(this.firstLayer), sums, this.hidden, this.outputs, OUTPUTS);
  }
}
