import { Random } from '../math/random';
import { Doubles, Integers } from '../memory/arrays';
import { Metric } from '../space/metric';
import { Encoding } from './encoding';
import { Ensemble } from './ensemble';
import { Network } from './network';
import { Patterns } from './patterns';
import { Rows } from './rows';
import { Schedule } from './schedule';
import { NetworkSimulator } from './simulation';
import { Training } from './training';
import { fitRange, windowVariance } from './window';

/** Fills `center` and `matrix`, which has room for axes + columns − 3 rows. Returns the inputs' count and the radius. */
export function fitEncoding(
  raw: Doubles,
  count: i32,
  columns: i32,
  axes: i32,
  anisotropy: Doubles,
  indicators: Integers,
  weight: f64,
  components: f64,
  onSphere: bool,
  center: Doubles,
  matrix: Doubles,
): Doubles {
  const inputs = axes + columns - 3;
  const encoding = new Encoding(center.fill(0, columns), Doubles.zeros(inputs * columns), columns, inputs, onSphere);
  const spread = encoding.fitCoordinates(raw, count, axes, Metric.from(anisotropy));
  encoding.fitCovariates(raw, count, axes, indicators, weight * spread);
  if (components > 0) encoding.keepComponents(raw, count, axes, components);
  const facts = Doubles.uninitialized(2);
  facts[0] = encoding.inputs;
  facts[1] = encoding.fitSphere(raw, count);
  matrix.copy(encoding.matrix, encoding.inputs * columns);
  return facts;
}

export function createEncoding(center: Doubles, matrix: Doubles, columns: i32, inputs: i32, onSphere: bool): Encoding {
  return new Encoding(center, matrix, columns, inputs, onSphere);
}

export function encodeInputs(encoding: Encoding, raw: Doubles, count: i32, outside: Integers): Rows {
  return encoding.encode(raw, count, outside);
}

export function createUnits(encoding: Encoding, weights: Doubles, count: i32): Rows {
  return new Rows(weights, count, encoding.inputs, encoding.onSphere);
}

export function createPatterns(rows: Rows, classes: Integers, classCount: i32, values: Doubles): Patterns {
  return new Patterns(rows, classes, classCount, values);
}

/** For each sample: 0 if first at its place and 1 if not, plus 2 if the samples there disagree. */
export function findDuplicates(patterns: Patterns): Integers {
  const kinds = Integers.uninitialized(patterns.rows.count);
  for (let i = 0; i < patterns.rows.count; i++)
    kinds[i] = i32(patterns.firsts[i] != i) + 2 * patterns.conflicting[patterns.firsts[i]];
  return kinds;
}

export function fitWindowRange(patterns: Patterns): f64 {
  return fitRange(patterns);
}

/** `initial` may be the null pointer. Returns the counts of units and of epochs, and where their numbers are. */
export function trainCounterprop(
  patterns: Patterns,
  schedule: Doubles,
  seed: f64,
  stream: i32,
  initial: Rows,
): Integers {
  const training = new Training(patterns, new Schedule(schedule), new Random(seed, stream), initial).run();
  const facts = Integers.uninitialized(4);
  facts[0] = training.units.count;
  facts[1] = training.epochs;
  facts[2] = changetype<i32>(training.units.elements);
  facts[3] = changetype<i32>(training.history);
  return facts;
}

export function createEnsemble(
  patterns: Patterns,
  proportions: i32,
  networks: i32,
  winners: i32,
  uncertainties: Doubles,
  estimated: i32,
): Ensemble {
  const ensemble = new Ensemble(patterns, proportions, networks, winners);
  ensemble.setUncertainties(uncertainties, estimated);
  return ensemble;
}

export function addNetwork(ensemble: Ensemble, units: Rows, range: f64, withTable: bool): void {
  const patterns = ensemble.patterns;
  ensemble.add(new Network(units, patterns, windowVariance(range, patterns.classCount), ensemble.winners, withTable));
}

/** Columns of class and sureness, for numbers of estimate and variance, then if wanted each class's probability. */
export function predictByEnsemble(ensemble: Ensemble, inputs: Rows, withProbabilities: bool): Doubles {
  return ensemble.predict(inputs, withProbabilities);
}

export function createNetworkSimulator(
  patterns: Patterns,
  schedule: Doubles,
  proportions: i32,
  range: f64,
): NetworkSimulator {
  const variance = windowVariance(range, patterns.classCount);
  return new NetworkSimulator(patterns, new Schedule(schedule), patterns.drawingWeights(proportions), variance);
}

export function realizeNetwork(simulator: NetworkSimulator, inputs: Rows, seed: f64, realization: i32): Doubles {
  return simulator.realize(inputs, new Random(seed, realization));
}
