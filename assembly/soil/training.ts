// Levenberg–Marquardt with Bayesian regularization (MacKay 1992; Foresee and Hagan 1997).
import { Cholesky } from '../linalg/cholesky';
import { PanelRows, panelSquaredLengths } from '../linalg/panels';
import { dot } from '../linalg/vectors';
import { Random } from '../math/random';
import { Doubles, Integers } from '../memory/arrays';
import { Network, OUTPUTS } from './network';

const MAX_ITERATIONS = 60;

/** How often each sample is drawn for a bootstrap fit. These are the stream's first draws. */
export function drawCounts(random: Random, count: i32): Integers {
  const draws = Integers.zeros(count);
  for (let i = 0; i < count; i++) draws[random.below(count)]++;
  return draws;
}

/** Minimizes Σ precision[output] · share[sample] · error² + decay · Σ weight², and re-estimates both factors. */
@final
export class Training {
  private readonly network: Network;
  private readonly targets: Doubles;
  /** Square roots of the samples' shares in the objective. */
  private readonly roots: Doubles;
  /** Errors times roots, and each output's sum of their squares. */
  private readonly errors: Doubles;
  private readonly squares: Doubles = Doubles.zeros(OUTPUTS);
  private readonly precision: Doubles = Doubles.zeros(OUTPUTS);
  private decay: f64 = 1;
  private readonly features: Doubles;
  private readonly gram: Doubles;
  private readonly hessian: Doubles;
  private readonly gradient: Doubles;
  private readonly factor: Cholesky;
  private readonly unit: PanelRows;
  private readonly lengths: Doubles = Doubles.zeros(4);
  private readonly scales: Doubles;

  /** `inputs` and `targets` are standardized columns of `count`, and `draws` says how often each row is used. */
  constructor(inputs: Doubles, inputCount: i32, targets: Doubles, count: i32, draws: Integers, hidden: i32) {
    let rows = 0;
    for (let i = 0; i < count; i++) rows += i32(draws[i] > 0);
    const network = new Network(inputCount, hidden, rows);
    const stride = network.stride;
    const width = network.firstLayer + hidden + 1;
    this.network = network;
    this.targets = Doubles.zeros(OUTPUTS * stride);
    this.roots = Doubles.zeros(stride);
    this.errors = Doubles.zeros(OUTPUTS * stride);
    this.features = Doubles.zeros(width * stride);
    this.gram = Doubles.zeros(width * width);
    this.hessian = Doubles.zeros(network.size * network.size);
    this.gradient = Doubles.zeros(network.size);
    this.factor = new Cholesky(network.size);
    this.unit = new PanelRows(4, network.size);
    this.scales = Doubles.uninitialized(width).fill(1, width);
    let squaredDraws = 0.0;
    for (let i = 0; i < count; i++) squaredDraws += <f64>draws[i] * draws[i];
    for (let i = 0, row = 0; i < count; i++) {
      if (draws[i] == 0) continue;
      for (let j = 0; j < inputCount; j++) network.inputs[j * stride + row] = inputs[j * count + i];
      for (let l = 0; l < OUTPUTS; l++) this.targets[l * stride + row] = targets[l * count + i];
      // A sample drawn twice is not twice the evidence: the shares sum to the effective number of samples.
      this.roots[row++] = sqrt((<f64>draws[i] * count) / squaredDraws);
    }
  }

  private objectiveAt(weights: Doubles): f64 {
    const network = this.network;
    const stride = network.stride;
    network.run(weights);
    for (let l = 0; l < OUTPUTS; l++) {
      const errors = this.errors.from(l * stride),
        targets = this.targets.from(l * stride),
        outputs = network.outputs.from(l * stride);
      for (let i = 0; i < stride; i++) errors[i] = (targets[i] - outputs[i]) * this.roots[i];
      this.squares[l] = dot(errors, errors, stride);
    }
    return dot(this.squares, this.precision, OUTPUTS) + this.decay * dot(weights, weights, network.size);
  }

  /**
   * The data's Gauss–Newton matrix (lower triangle) and the downhill gradient. Every column of the Jacobian is an
   * output weight times one of a few features, so only the features' products need a pass over the samples.
   */
  private linearize(weights: Doubles): void {
    const network = this.network;
    const stride = network.stride,
      first = network.firstLayer,
      size = network.size,
      fanIn = network.inputCount + 1,
      fanOut = network.hidden + 1;
    const width = first + fanOut;
    const features = this.features,
      gram = this.gram,
      hessian = this.hessian;
    for (let p = 0; p < width; p++) {
      const feature = features.from(p * stride);
      const active = network.activations.from((p < first ? p / fanIn : p - first) * stride);
      const input = network.inputs.from((p % fanIn) * stride);
      for (let i = 0; i < stride; i++)
        feature[i] = this.roots[i] * (p < first ? (1 - active[i] * active[i]) * input[i] : active[i]);
      for (let q = 0; q <= p; q++) gram[p * width + q] = inline.always(dot(feature, features.from(q * stride), stride));
    }

    hessian.fill(0, size * size);
    for (let p = 0; p < size; p++) this.gradient[p] = -this.decay * weights[p];
    for (let l = 0; l < OUTPUTS; l++) {
      const own = first + l * fanOut;
      // The output's slope in each feature's weight is the feature times this.
      const scales = this.scales;
      for (let p = 0; p < first; p++) scales[p] = weights[own + p / fanIn];
      for (let p = 0; p < width; p++) {
        const index = p < first ? p : own + p - first;
        const scale = this.precision[l] * scales[p];
        const row = hessian.from(index * size),
          products = gram.from(p * width);
        this.gradient[index] += scale * dot(features.from(p * stride), this.errors.from(l * stride), stride);
        for (let q = 0; q <= p; q++) row[q < first ? q : own + q - first] += scale * scales[q] * products[q];
      }
    }
  }

  private factorWith(ridge: f64): bool {
    const size = this.network.size;
    for (let p = 0; p < size; p++) {
      this.factor.setRow(p, this.hessian.from(p * size));
      this.factor.set(p, p, this.hessian[p * size + p] + ridge);
    }
    return this.factor.factor(0);
  }

  /** Sets the decay and the precisions from the number of weights that the data determine. */
  private reestimate(weights: Doubles): void {
    const size = this.network.size;
    if (!this.factorWith(this.decay)) return;
    const unit = this.unit;
    const lengths = this.lengths;
    let trace = 0.0;
    for (let p = 0; p < size; p += 4) {
      unit.elements.fill(0, 4 * unit.width);
      for (let r = 0; r < min(4, size - p); r++) unit.row(r)[4 * (p + r)] = 1;
      this.factor.forwardRows(unit, 4, p);
      panelSquaredLengths(unit.elements, size, lengths);
      trace += lengths[0] + lengths[1] + lengths[2] + lengths[3];
    }
    const determined = size - this.decay * trace;
    const evidence = dot(this.roots, this.roots, this.network.stride);
    this.decay = min(max(determined / dot(weights, weights, size), 1e-4), 1e3);
    const free = max(evidence - determined / OUTPUTS, evidence / 10);
    for (let l = 0; l < OUTPUTS; l++) this.precision[l] = free / (this.squares[l] + 1e-4 * evidence);
  }

  train(random: Random, weights: Doubles): void {
    const size = this.network.size;
    const trial = Doubles.uninitialized(size);
    for (let p = 0; p < size; p++) weights[p] = random.uniform() - 0.5;
    this.precision.fill(2, OUTPUTS);
    let damping = 10.0;
    let objective = this.objectiveAt(weights);
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.linearize(weights);
      let reached = objective;
      for (; damping < 1e10; damping *= 4) {
        if (!this.factorWith(this.decay + damping)) continue;
        trial.copy(this.gradient, size);
        this.factor.solve(trial);
        for (let p = 0; p < size; p++) trial[p] += weights[p];
        reached = this.objectiveAt(trial);
        if (reached < objective) break;
      }
      if (!(reached < objective)) return;
      weights.copy(trial, size);
      damping = max(damping / 4, 1e-3);
      if (objective - reached < 1e-3 && iteration > 8) return;
      // Random weights fit nothing, and the evidence would then shrink them all away.
      if (iteration >= 4) this.reestimate(weights);
      objective = dot(this.squares, this.precision, OUTPUTS) + this.decay * dot(weights, weights, size);
    }
  }
}
