import { Random } from '../math/random';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { CurveFit } from './curve-fit';
import { Soil } from './curves';
import { SoilNetworks, Measurements } from './ensemble';
import { OUTPUTS } from './network';
import { Refinement } from './refinement';
import { principalAxes, project, standardize } from './scaling';
import { drawCounts, Training } from './training';

/** The arrays from `connectivity` on may be null. Each has `count` elements and a copy of the last. */
export function createSoil(
  count: i32,
  thetaR: Doubles,
  thetaS: Doubles,
  alpha: Doubles,
  n: Doubles,
  connectivity: Doubles,
  models: Doubles,
  airEntry: Doubles,
  conductivityAlpha: Doubles,
  gamma: Doubles,
): Soil {
  const soil = new Soil(thetaR, thetaS, alpha, n, connectivity);
  soil.models = models;
  soil.conductivityAlpha = conductivityAlpha;
  soil.gamma = gamma;
  if (airEntry.given) soil.setAirEntry(airEntry, count);
  return soil;
}

/** Replaces each of Haverkamp's constants, a length to a power, by one over that length. */
export function invertPowers(constants: Doubles, powers: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) constants[i] = Math.pow(constants[i], -1 / powers[i]);
}

/** Three columns: moisture, conductivity and capacity. */
export function soilAtHeads(soil: Soil, ks: Doubles, head: Doubles, count: i32): Doubles {
  const result = Doubles.uninitialized(3 * count);
  const state = soil.atHeads(head, count);
  for (let i = 0; i < count; i++) {
    const missing = isNaN(head[i]);
    result[i] = missing ? NaN : state.theta[i];
    result[count + i] = missing ? NaN : ks[i] * state.relative[i];
    result[2 * count + i] = missing ? NaN : state.thetaSlope[i] / state.headSlope[i];
  }
  return result;
}

export function soilHeads(soil: Soil, theta: Doubles, count: i32): Doubles {
  const head = Doubles.uninitialized(count);
  for (let i = 0; i < count; i++) head[i] = 0 - soil.suctionAt(i, theta[i]) / soil.alpha[i];
  return head;
}

export function fitCurves(
  head: Doubles,
  theta: Doubles,
  conductivity: Doubles,
  count: i32,
  thetaR: f64,
  thetaS: f64,
  connectivity: f64,
): Doubles {
  return new CurveFit(head, theta, conductivity, count, thetaR, thetaS, connectivity).fit();
}

/** Raises negative fractions to 0 and scales each row to the total. Returns the rows' sums before that. */
export function closeFractions(columns: Doubles, columnCount: i32, count: i32, total: f64): Doubles {
  const sums = Doubles.zeros(count);
  for (let i = 0; i < count; i++) {
    let kept = 0.0;
    for (let p = i; p < columnCount * count; p += count) {
      sums[i] += columns[p];
      kept += max(columns[p], 0);
    }
    for (let p = i; p < columnCount * count; p += count) columns[p] = (max(columns[p], 0) / kept) * total;
  }
  return sums;
}

/** Replaces α, n and Ks, the last three of five columns, by their logarithms. */
export function takeSoilLogarithms(parameters: Doubles, count: i32): void {
  for (let i = 2 * count; i < OUTPUTS * count; i++) parameters[i] = Math.log(parameters[i]);
}

export function standardizeColumns(columns: Doubles, columnCount: i32, count: i32): Doubles {
  return standardize(columns, columnCount, count);
}

export function principalAxesOf(standardized: Doubles, columnCount: i32, count: i32): Doubles {
  return principalAxes(standardized, columnCount, count);
}

/** Fills `weights` with those of the bootstrap networks from `first` on, `size` for each. */
export function trainNetworks(
  inputs: Doubles,
  inputCount: i32,
  inputScales: Doubles,
  axes: Doubles,
  components: i32,
  hidden: i32,
  targets: Doubles,
  count: i32,
  seed: f64,
  first: i32,
  members: i32,
  size: i32,
  weights: Doubles,
): void {
  const scores = Doubles.zeros(components * count);
  project(inputs, inputCount, count, inputScales, axes, components, scores, count);
  standardize(targets, OUTPUTS, count);
  for (let k = 0; k < members; k++) {
    const mark = arenaMark();
    const random = new Random(seed, first + k);
    new Training(scores, components, targets, count, drawCounts(random, count), hidden).train(
      random,
      weights.from(k * size),
    );
    arenaRelease(mark);
  }
}

export function createSoilNetworks(
  inputCount: i32,
  inputScales: Doubles,
  axes: Doubles,
  components: i32,
  hidden: i32,
  outputScales: Doubles,
  weights: Doubles,
): SoilNetworks {
  return new SoilNetworks(inputCount, inputScales, axes, components, hidden, outputScales, weights);
}

/** Columns of `count` rounded up to even: see SoilNetworks.predict. */
export function predictSoil(
  ensemble: SoilNetworks,
  inputs: Doubles,
  count: i32,
  first: i32,
  members: i32,
  level: f64,
  residuals: Doubles,
  residualCount: i32,
): Doubles {
  return ensemble.predict(ensemble.networkFor(inputs, count), first, members, level, residuals, residualCount);
}

export function createMeasurements(
  targets: Doubles,
  count: i32,
  samples: Integers,
  heads: Doubles,
  thetas: Doubles,
  points: i32,
  lost: i32,
): Measurements {
  return new Measurements(targets, count, samples, heads, thetas, points, lost);
}

export function validateSoilNetworks(
  ensemble: SoilNetworks,
  inputs: Doubles,
  count: i32,
  members: i32,
  seed: f64,
  truth: Measurements,
  residuals: Doubles,
): Doubles {
  return ensemble.validate(ensemble.networkFor(inputs, count), members, seed, truth, residuals);
}

/** A number for each of Refined. */
export function refineSoilOutputs(
  predicted: Doubles,
  measured: Doubles,
  count: i32,
  heads: Doubles,
  points: i32,
  siteSpread: Doubles,
  wholeSpread: Doubles,
  moistureSpread: f64,
): Doubles {
  return new Refinement(predicted, measured, count, heads, points, siteSpread, wholeSpread, moistureSpread).refine();
}
