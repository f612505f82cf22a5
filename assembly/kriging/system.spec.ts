import { PivotedLU } from '../linalg/lu';
import { Random } from '../math/random';
import { Doubles } from '../memory/arrays';
import { KrigingSystem } from './system';

function exponential(lag: f64): f64 {
  return 2 * Math.exp(-abs(lag) / 0.3);
}

function negatedDistance(lag: f64): f64 {
  return -abs(lag);
}

function randomNumbers(count: i32, seed: f64): Doubles {
  const random = new Random(seed, 0);
  const numbers = Doubles.zeros(count);
  for (let i = 0; i < count; i++) numbers[i] = (i + 0.8 * random.uniform()) / count;
  return numbers;
}

/** Kriges `target` from samples on a line, with the drift terms 1, x, x², … */
function krige(x: Doubles, values: Doubles, count: i32, terms: i32, target: f64, linear: bool): KrigingSystem {
  const covariance = linear ? negatedDistance : exponential;
  const system = new KrigingSystem(count, terms);
  system.growth = linear ? 1 : 0;
  system.begin(count);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) system.matrix.set(i, j, covariance(x[i] - x[j]));
    for (let k = 0; k < terms; k++) system.rows.row(k)[4 * i] = Math.pow(x[i], k);
    system.rows.row(terms)[4 * i] = values[i];
    system.rows.row(system.targetRow)[4 * i] = covariance(x[i] - target);
  }
  expect(system.solve() && system.determined).toBe(true);
  const drift = Doubles.zeros(terms + 1);
  for (let k = 0; k < terms; k++) drift[k] = Math.pow(target, k);
  system.project(system.rows, system.targetRow);
  system.assess(system.targetRow, drift, covariance(0));
  return system;
}

describe('the kriging system', () => {
  it('agrees with the textbook equations, bordered by Lagrange multipliers, for simple, ordinary and universal kriging', () => {
    for (let count = 4; count <= 21; count++) {
      const x = randomNumbers(count, 1);
      const values = randomNumbers(count, 2);
      for (let terms = 0; terms <= 3; terms++) {
        const size = count + terms;
        const equations = new PivotedLU(size);
        const right = Doubles.zeros(size);
        for (let i = 0; i < size; i++) {
          right[i] = i < count ? exponential(x[i] - 0.37) : Math.pow(0.37, i - count);
          for (let j = 0; j < size; j++) {
            const first = min(i, j);
            const last = max(i, j);
            let entry = 0.0;
            if (last < count) entry = exponential(x[i] - x[j]);
            else if (first < count) entry = Math.pow(x[first], last - count);
            equations.row(i)[j] = entry;
          }
        }
        expect(equations.factor(0)).toBe(true);
        const weights = right.clone(size);
        equations.solve(weights);
        let estimate = 0.0;
        let variance = exponential(0);
        for (let i = 0; i < count; i++) estimate += weights[i] * values[i];
        for (let i = 0; i < size; i++) variance -= weights[i] * right[i];
        const system = krige(x, values, count, terms, 0.37, false);
        expect(system.estimate).toBeCloseTo(estimate, 10);
        expect(system.variance).toBeCloseTo(variance, 10);
      }
    }
  });

  it('is exact at a sample', () => {
    const x = randomNumbers(9, 1);
    const values = randomNumbers(9, 2);
    const system = krige(x, values, 9, 1, x[5], false);
    expect(system.estimate).toBeCloseTo(values[5], 12);
    expect(system.variance).toBeCloseTo(0, 12);
  });

  it('gives the Brownian bridge between two neighbors under a linear variogram', () => {
    const x = randomNumbers(7, 1);
    const values = randomNumbers(7, 2);
    const gap = x[3] - x[2];
    const system = krige(x, values, 7, 1, x[2] + gap / 4, true);
    expect(system.estimate).toBeCloseTo(0.75 * values[2] + 0.25 * values[3], 11);
    expect(system.variance).toBeCloseTo(2 * 0.25 * 0.75 * gap, 11);
  });
});
