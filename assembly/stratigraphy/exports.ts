import { Random, scramble } from '../math/random';
import { sortedOrder } from '../math/sort';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { BoundedKernel } from '../smoothing/kernel';
import { Loess } from '../smoothing/loess';
import { numberPlaces } from '../space/duplicates';
import { Points } from '../space/points';
import { Column, Levels } from './column';
import { chooseHoleBandwidth, smoothHoleAt } from './hole-profile';
import { HoleWeights } from './hole-weights';
import { Logs } from './logs';
import { PooledColumn } from './pooled-column';
import { RegressedColumn } from './regressed-column';
import { Transitions } from './transitions';

export function createLogs(
  collars: Points,
  shifts: Doubles,
  starts: Integers,
  tops: Doubles,
  bottoms: Doubles,
  classes: Integers,
): Logs {
  return new Logs(collars, shifts, starts, tops, bottoms, classes);
}

export function createLevels(first: f64, step: f64, count: i32, byElevation: bool): Levels {
  return new Levels(first, step, count, byElevation);
}

export function createHoleWeights(logs: Logs, shape: i32, bandwidth: f64, neighbors: i32): HoleWeights {
  return new HoleWeights(logs.collars, shape, bandwidth, neighbors);
}

export function createPooledColumn(
  levels: Levels,
  logs: Logs,
  weights: HoleWeights,
  shape: i32,
  verticalBandwidth: f64,
  siteWeight: f64,
  reading: i32,
): Column {
  return new PooledColumn(levels, logs, weights, shape, verticalBandwidth, siteWeight, reading);
}

/** Of a column from `createPooledColumn`. */
export function scorePooledColumn(column: Column, stride: i32): f64 {
  return changetype<PooledColumn>(column).leaveOutScore(stride);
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
  column.fill(x, y, column.levels.holding(column.levels.position(0, ground)), linked);
  if (linked) column.link();
}

/**
 * Answers between two depths at each place, whose z is its ground level. The first column is the mean probability, or
 * for equal depths the probability there. `linked` adds the five of `followChain`. `box` has the least and greatest x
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
  const size = (linked ? 6 : 1) * count;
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
    if (filled != numbers[i]) moveColumn(column, x, y, places.z[i], linked);
    filled = numbers[i];
    answers[i] = point ? column.probabilityAt(top) : column.meanBetween(top, bottom);
    if (linked) column.followChain(top, bottom, answers.from(count + i), count);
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

/** Two columns: the conductivity of flat layers along them (the arithmetic mean) and across them (the harmonic). */
export function layeredConductivity(fractions: Doubles, count: i32, conductive: f64, other: f64): Doubles {
  const means = Doubles.uninitialized(2 * <i64>count);
  for (let i = 0; i < count; i++) {
    means[i] = fractions[i] * conductive + (1 - fractions[i]) * other;
    means[count + i] = 1 / (fractions[i] / conductive + (1 - fractions[i]) / other);
  }
  return means;
}
