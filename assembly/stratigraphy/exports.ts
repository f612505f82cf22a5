import { addScaled } from '../linalg/vectors';
import { Random, scramble } from '../math/random';
import { sortedOrder } from '../math/sort';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { BoundedKernel } from '../smoothing/kernel';
import { Loess } from '../smoothing/loess';
import { numberPlaces } from '../space/duplicates';
import { Metric } from '../space/metric';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';
import { labelBodies } from './bodies';
import { Column, Levels } from './column';
import { ColumnSimulation } from './column-simulation';
import { ConditionedColumn } from './conditioned-column';
import { chooseHoleBandwidth, smoothHoleAt } from './hole-profile';
import { collarEllipse, HoleWeights } from './hole-weights';
import { Lattice } from './lattice';
import { Logs } from './logs';
import { PooledColumn } from './pooled-column';
import { RegressedColumn } from './regressed-column';
import { Surface, stackUnder, chancesOfLayers, interpolateRaster } from './surface';
import { errorsOfHolesLeftOut } from './tally';
import { Transitions } from './transitions';

export function createLogs(
  collars: Points,
  shifts: Doubles,
  starts: Integers,
  tops: Doubles,
  bottoms: Doubles,
  shares: Doubles,
  owners: Integers,
): Logs {
  return new Logs(collars, shifts, starts, tops, bottoms, shares, owners);
}

export function createLevels(first: f64, step: f64, count: i32, byElevation: bool): Levels {
  return new Levels(first, step, count, byElevation);
}

export function createHoleWeights(
  logs: Logs,
  oriented: bool,
  areas: Doubles,
  shape: i32,
  bandwidth: f64,
  neighbors: i32,
): HoleWeights {
  return new HoleWeights(
    logs,
    oriented ? collarEllipse(logs.collars) : Metric.euclidean(),
    areas,
    shape,
    bandwidth,
    neighbors,
  );
}

export function createPooledColumn(
  levels: Levels,
  logs: Logs,
  weights: HoleWeights,
  shape: i32,
  verticalBandwidth: f64,
  siteWeight: f64,
  shrinkage: f64,
  reading: i32,
): Column {
  return new PooledColumn(levels, logs, weights, shape, verticalBandwidth, siteWeight, shrinkage, reading);
}

/** `bedrock` may be null, and `rockShares` with it. */
export function createConditionedColumn(
  sediment: Column,
  bedrock: Surface,
  logs: Logs,
  rockShares: Doubles,
  nearest: HoleWeights,
  range: f64,
): Column {
  return new ConditionedColumn(sediment, bedrock, logs, rockShares, nearest, range);
}

export function createSurface(
  places: Points,
  contacts: i32,
  values: Doubles,
  errors: Doubles,
  correlation: Covariance,
  conformity: f64,
  mean: f64,
  sill: f64,
  neighbors: i32,
): Surface {
  return new Surface(places, contacts, values, errors, correlation, conformity, mean, sill, neighbors);
}

export function fitSurface(surface: Surface, sides: Doubles, priorSill: f64, leastVariance: f64, sweeps: i32): Doubles {
  return surface.fit(sides, priorSill, leastVariance, sweeps);
}

export function surfaceSill(surface: Surface): f64 {
  return surface.sill;
}

export function basesUnder(surface: Surface, tops: Points, topDeviations: Doubles): Doubles {
  return stackUnder(surface, tops, topDeviations);
}

export function layerChances(levels: Doubles, count: i32, bases: Doubles, deviations: Doubles, layers: i32): Doubles {
  return chancesOfLayers(levels, count, bases, deviations, layers);
}

export function rasterLevels(values: Doubles, width: i32, height: i32, positions: Points): Doubles {
  return interpolateRaster(values, width, height, positions);
}

export function leaveOutErrors(column: Column, logs: Logs, stride: i32): Doubles {
  return errorsOfHolesLeftOut(column, logs, stride);
}

export function numberBodies(cells: Doubles, width: i32, length: i32, height: i32): Integers {
  return labelBodies(cells, width, length, height);
}

export function createLattice(holes: Points, classes: Integers, levels: i32, fields: i32, bandwidth: f64): Lattice {
  return new Lattice(holes, classes, levels, fields, bandwidth);
}

export function scoreLatticeRanges(lattice: Lattice, ranges: Doubles, count: i32): Doubles {
  return lattice.scoreRanges(ranges, count);
}

export function createColumnSimulation(
  lattice: Lattice,
  places: Points,
  covariance: Covariance,
  first: i32,
  count: i32,
): ColumnSimulation {
  return new ColumnSimulation(lattice, places, covariance, first, count);
}

export function drawColumns(simulation: ColumnSimulation, seed: f64, realization: i32): Integers {
  // Streams from 0 up are left to the bedrock's field.
  return simulation.draw(new Random(seed, -1 - realization));
}

/** Any of the three may be null. */
export function createRegressedColumn(
  levels: Levels,
  proportions: Loess,
  rates: Loess,
  topLayer: Column,
  stride: i32,
): Column {
  return new RegressedColumn(levels, proportions, rates, topLayer, stride);
}

export function holeBandwidths(logs: Logs, shape: i32, rule: i32, step: f64): Doubles {
  const bandwidths = Doubles.uninitialized(logs.collars.count);
  for (let hole = 0; hole < logs.collars.count; hole++) {
    const mark = arenaMark();
    bandwidths[hole] = chooseHoleBandwidth(logs, hole, shape, rule, step);
    arenaRelease(mark);
  }
  return bandwidths;
}

/** Two columns: the conductive proportion and the rate of interfaces, at each hole and depth given. */
export function smoothHoles(
  logs: Logs,
  kernel: BoundedKernel,
  bandwidths: Doubles,
  holes: Integers,
  depths: Doubles,
  count: i32,
): Doubles {
  const columns = Doubles.uninitialized(2 * count);
  for (let i = 0; i < count; i++) {
    kernel.bandwidth = bandwidths[holes[i]];
    smoothHoleAt(logs, holes[i], kernel, depths[i], columns.from(i), columns.from(count + i));
  }
  return columns;
}

/** With null `weights`, every hole counts alike. */
export function countTransitions(
  logs: Logs,
  weights: HoleWeights,
  x: f64,
  y: f64,
  direction: i32,
  from: f64,
): Transitions {
  const local = changetype<usize>(weights) != 0;
  const byHole = Doubles.uninitialized(logs.collars.count).fill(f64(!local), logs.collars.count);
  for (let i = 0, found = local ? weights.find(x, y, -1) : 0; i < found; i++)
    byHole[weights.holes[i]] = weights.weights[i];
  return new Transitions(logs, byHole, direction, from);
}

export function transitionPlaceCount(transitions: Transitions): i32 {
  return transitions.count;
}

export function transitionPlaces(transitions: Transitions): Doubles {
  return transitions.places;
}

export function lookUpTransitions(transitions: Transitions, places: Doubles, count: i32): Doubles {
  return transitions.lookUp(places, count);
}

function moveColumn(column: Column, x: f64, y: f64, ground: f64, linked: bool): void {
  if (linked) column.setWindow(0, column.levels.count);
  column.fill(x, y, ground, -1, linked);
  if (linked) column.link();
}

/**
 * Answers between two depths at each place, whose z is its ground level. The first two columns are the mean chances of
 * conductive material and of bedrock. `linked` adds the five of `followChain`. `box` has the least and greatest x
 * and y, and how far below the last level a point may lie. Remarks: 1 outside, 2 above the ground, 3 too deep.
 */
export function answerBetweenDepths(
  column: Column,
  places: Points,
  tops: Doubles,
  bottoms: Doubles,
  linked: bool,
  box: Doubles,
  remarks: Integers,
): Doubles {
  const count = places.count;
  const levels = column.levels;
  const size = (linked ? 7 : 2) * count;
  const answers = Doubles.uninitialized(size).fill(NaN, size);
  // Targets at one place are taken together, so that its column is filled once.
  const numbers = numberPlaces(places);
  const keys = Doubles.uninitialized(count);
  for (let i = 0; i < count; i++) keys[i] = numbers[i];
  const order = sortedOrder(keys, count);
  for (let k = 0, filled = -1; k < count; k++) {
    const i = order[k];
    const x = places.x[i],
      y = places.y[i];
    const top = levels.position(max(tops[i], 0), places.z[i]);
    const bottom = levels.position(bottoms[i], places.z[i]);
    const point = tops[i] == bottoms[i];
    const tooDeep = (linked ? bottom : top) > levels.count + (linked ? 1e-6 : 1e-6 + box[4]);
    const inAir = bottoms[i] < (point ? -1e-6 : 1e-6) * levels.step;
    remarks[i] = x < box[0] || x > box[1] || y < box[2] || y > box[3] ? 1 : inAir ? 2 : tooDeep ? 3 : 0;
    if (remarks[i]) continue;
    if (filled != numbers[i]) {
      // A plan asks for one depth at each place, which needs only the levels around it.
      let least = top,
        most = bottom;
      for (let next = k + 1; next < count && numbers[order[next]] == numbers[i]; next++) {
        least = min(least, levels.position(tops[order[next]], places.z[i]));
        most = max(most, levels.position(bottoms[order[next]], places.z[i]));
      }
      column.setWindow(levels.holding(least - 1), levels.holding(max(least, most) + 2) + 1);
      moveColumn(column, x, y, places.z[i], linked);
    }
    filled = numbers[i];
    answers[i] = column.meanBetween(column.probability, top, point ? top : bottom);
    answers[count + i] = column.meanBetween(column.rock, top, point ? top : bottom);
    if (linked) column.followChain(top, bottom, answers.from(2 * count + i), count);
  }
  return answers;
}

/** For each level: the probability, and the interfaces per unit length at its top, into conductive material and out. */
export function profileAt(column: Column, x: f64, y: f64, ground: f64): Doubles {
  moveColumn(column, x, y, ground, true);
  const count = column.levels.count;
  const profile = Doubles.zeros(3 * count);
  profile.copy(column.probability, count);
  for (let level = 1; level < count; level++) {
    profile[count + level] = ((1 - profile[level - 1]) * column.opening[level]) / column.levels.step;
    profile[2 * count + level] = (profile[level - 1] * column.closing[level]) / column.levels.step;
  }
  return profile;
}

/** After `profileAt`: each level's class in one run of the chain. Each place and realization has its own stream. */
export function drawProfile(column: Column, x: f64, y: f64, seed: f64, realization: i32): Integers {
  const place = scramble(scramble(reinterpret<u64>(x + 0.0)) ^ reinterpret<u64>(y + 0.0));
  const random = new Random(seed, place + realization);
  const classes = Integers.uninitialized(column.levels.count);
  classes[0] = i32(random.uniform() < column.probability[0]);
  for (let level = 1; level < column.levels.count; level++) {
    const above = classes[level - 1];
    classes[level] = above ^ i32(random.uniform() < (above ? column.closing : column.opening)[level]);
  }
  return classes;
}

/** The power mean of three conductivities: arithmetic for a power of 1, geometric for 0 and harmonic for −1. */
export function meanConductivity(
  fractions: Doubles,
  rockFractions: Doubles,
  count: i32,
  conductive: f64,
  other: f64,
  rock: f64,
  power: f64,
): Doubles {
  const a = raised(conductive, power),
    b = raised(other, power),
    c = raised(rock, power);
  const means = Doubles.uninitialized(count);
  for (let i = 0; i < count; i++) {
    const mean = fractions[i] * a + max(1 - fractions[i] - rockFractions[i], 0) * b + rockFractions[i] * c;
    means[i] = power == 0 ? Math.exp(mean) : Math.pow(mean, 1 / power);
  }
  return means;
}

function raised(value: f64, power: f64): f64 {
  return power == 0 ? Math.log(value) : Math.pow(value, power);
}

/** exp(lag · rates), by Horner's rule on the series for a short lag, and then by squaring. */
export function transitionMatrix(rates: Doubles, size: i32, lag: f64): Doubles {
  const cells = size * size;
  let fastest = 0.0;
  for (let i = 0; i < cells; i++) fastest = max(fastest, -lag * rates[i]);
  let squarings = 0;
  for (; fastest > 0.25; fastest /= 2, lag /= 2) squarings++;
  const small = Doubles.zeros(cells);
  addScaled(small, lag, rates, cells);
  const sum = Doubles.zeros(cells),
    product = Doubles.uninitialized(cells);
  for (let i = 0; i < size; i++) sum[i * (size + 1)] = 1;
  for (let term = 16; term > -squarings; term--) {
    product.fill(0, cells);
    for (let i = 0; i < cells; i++) {
      const row = product.from(i - (i % size));
      addScaled(row, term > 0 ? small[i] / term : sum[i], sum.from((i % size) * size), size);
      if (term > 0 && i % (size + 1) == 0) product[i] += 1;
    }
    sum.copy(product, cells);
  }
  return sum;
}
