// Bootstrap networks together: their mean, intervals, and out-of-bag errors.
import { addScaled } from '../linalg/vectors';
import { Random } from '../math/random';
import { selectNth } from '../math/sort';
import { maximum, minimum } from '../math/statistics';
import { Doubles, gather, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Soil } from './curves';
import { Network, OUTPUTS } from './network';
import { project, toParameters, unstandardize } from './scaling';
import { drawCounts } from './training';

/** The two quantiles that hold `level` of the values, which lie `stride` apart. */
function centralRange(values: Doubles, stride: i32, count: i32, level: f64, range: Doubles): void {
  const mark = arenaMark();
  const keys = Doubles.uninitialized(count);
  for (let i = 0; i < count; i++) keys[i] = values[i * stride];
  const items = Integers.uninitialized(count);
  for (let end = 0; end < 2; end++) {
    const position = ((count - 1) * (end ? 1 + level : 1 - level)) / 2;
    const above = min(<i32>position + 1, count - 1);
    selectNth(keys, items, 0, count - 1, above);
    const next = minimum(keys.from(above), count - above);
    range[end] = above == 0 ? next : next - (above - position) * (next - maximum(keys, above));
  }
  arenaRelease(mark);
}


@final
export class SoilNetworks {
  constructor(
    private readonly inputCount: i32,
    private readonly inputScales: Doubles,
    private readonly axes: Doubles,
    private readonly components: i32,
    private readonly hidden: i32,
    private readonly outputScales: Doubles,
    private readonly weights: Doubles,
  ) {}

  /** A network whose inputs are the scores of these raw columns, which are spoiled. */
  networkFor(raw: Doubles, count: i32): Network {
    const network = new Network(this.components, this.hidden, count);
    project(raw, this.inputCount, count, this.inputScales, this.axes, this.components, network.inputs, network.stride);
    return network;
  }

  private run(network: Network, member: i32): Doubles {
    network.run(this.weights.from(member * network.size));
    unstandardize(network.outputs, network.stride, this.outputScales);
    return network.outputs;
  }

  /**
   * Five columns of parameters, from the mean of the members from `first` on. With a `level` above 0, five lower and
   * five upper bounds follow: the members' quantiles, widened by those of `residuals` (five columns) if there are any.
   */
  predict(network: Network, first: i32, members: i32, level: f64, residuals: Doubles, residualCount: i32): Doubles {
    const stride = network.stride;
    const block = OUTPUTS * stride;
    const parts = level > 0 ? 3 : 1;
    const result = Doubles.zeros(parts * block);
    const all = Doubles.uninitialized(level > 0 ? <i64>members * block : 0);
    for (let k = 0; k < members; k++) {
      addScaled(result, 1.0 / members, this.run(network, first + k), block);
      if (level > 0) all.from(k * block).copy(network.outputs, block);
    }
    const scatter = Doubles.zeros(2),
      range = Doubles.zeros(2);
    for (let l = 0; l < OUTPUTS && level > 0; l++) {
      if (residualCount > 0) centralRange(residuals.from(l * residualCount), 1, residualCount, level, scatter);
      for (let i = l * stride; i < (l + 1) * stride; i++) {
        centralRange(all.from(i), block, members, level, range);
        for (let end = 0; end < 2; end++) {
          const gap = range[end] - result[i];
          result[(1 + end) * block + i] = result[i] + (2 * end - 1) * sqrt(gap * gap + scatter[end] * scatter[end]);
        }
      }
    }
    for (let part = 0; part < parts; part++) toParameters(result.from(part * block), stride, this.outputScales);
    return result;
  }

  /**
   * Six errors, of log Ks and of retention in turn: the members' mean on their own samples, their mean on those they
   * left out, and that of the mean of all members that left a sample out. `residuals` gets that mean's residuals.
   */
  validate(network: Network, members: i32, seed: f64, truth: Measurements, residuals: Doubles): Doubles {
    const count = network.rows,
      stride = network.stride;
    const errors = Doubles.zeros(6);
    const sums = Doubles.zeros(OUTPUTS * stride);
    const absences = Integers.zeros(count);
    const tallies = Doubles.zeros(6);
    for (let k = 0; k < members; k++) {
      const mark = arenaMark();
      const draws = drawCounts(new Random(seed, k), count);
      const outputs = this.run(network, k);
      for (let i = 0; i < count; i++) {
        if (draws[i] > 0) continue;
        absences[i]++;
        for (let l = 0; l < OUTPUTS; l++) sums[l * stride + i] += outputs[l * stride + i];
      }
      toParameters(outputs, stride, this.outputScales);
      truth.compare(outputs, stride);
      truth.addErrors(draws, errors, tallies);
      for (let i = 0; i < count; i++) draws[i] = i32(draws[i] == 0);
      truth.addErrors(draws, errors.from(2), tallies.from(2));
      arenaRelease(mark);
    }
    for (let i = 0; i < count; i++) {
      for (let l = 0; l < OUTPUTS; l++) {
        sums[l * stride + i] /= max(absences[i], 1);
        residuals[l * count + i] = absences[i] > 0 ? truth.targets[l * count + i] - sums[l * stride + i] : NaN;
      }
      absences[i] = min(absences[i], 1);
    }
    toParameters(sums, stride, this.outputScales);
    truth.compare(sums, stride);
    truth.addErrors(absences, errors.from(4), tallies.from(4));
    for (let i = 0; i < 6; i++) errors[i] /= tallies[i];
    return errors;
  }
}

/** What predictions are scored against: equations 13 and 14 of Ye et al. (2007). */
@final
export class Measurements {
  /** For each sample, from `compare`. The retention error is NaN if it has too few points. */
  private readonly logKsError: Doubles;
  private readonly retentionError: Doubles;

  constructor(
    /** Five columns: θr, θs and the three logarithms. */
    readonly targets: Doubles,
    private readonly count: i32,
    /** The retention points. */
    private readonly samples: Integers,
    private readonly heads: Doubles,
    private readonly thetas: Doubles,
    private readonly points: i32,
    /** Degrees of freedom that each curve loses. */
    private readonly lost: i32,
  ) {
    this.logKsError = Doubles.zeros(count);
    this.retentionError = Doubles.zeros(count);
  }

  compare(parameters: Doubles, stride: i32): void {
    const mark = arenaMark();
    const points = this.points,
      samples = this.samples;
    const soil = new Soil(
      gather(parameters, samples, points),
      gather(parameters.from(stride), samples, points),
      gather(parameters.from(2 * stride), samples, points),
      gather(parameters.from(3 * stride), samples, points),
      changetype<Doubles>(0),
    );
    const theta = soil.atHeads(this.heads, points).theta;
    const tally = Integers.zeros(this.count);
    const squares = this.retentionError.fill(0, this.count);
    for (let p = 0; p < points; p++) {
      squares[samples[p]] += (theta[p] - this.thetas[p]) * (theta[p] - this.thetas[p]);
      tally[samples[p]]++;
    }
    for (let i = 0; i < this.count; i++) {
      squares[i] = tally[i] > this.lost ? sqrt(squares[i] / (tally[i] - this.lost)) : NaN;
      this.logKsError[i] = (Math.log(parameters[4 * stride + i]) - this.targets[4 * this.count + i]) * Math.LOG10E;
    }
    arenaRelease(mark);
  }

  /** Adds the two errors of a set that holds each sample so many times, and counts those that it has. */
  addErrors(times: Integers, errors: Doubles, tallies: Doubles): void {
    let squares = 0.0,
      samples = 0.0,
      retention = 0.0,
      curves = 0.0;
    for (let i = 0; i < this.count; i++) {
      squares += times[i] * this.logKsError[i] * this.logKsError[i];
      samples += times[i];
      if (isNaN(this.retentionError[i])) continue;
      retention += times[i] * this.retentionError[i];
      curves += times[i];
    }
    if (samples > 0) errors[0] += sqrt(squares / samples);
    if (curves > 0) errors[1] += retention / curves;
    tallies[0] += min(samples, 1);
    tallies[1] += min(curves, 1);
  }
}
