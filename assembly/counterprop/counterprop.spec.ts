import { Random } from '../math/random';
import { Doubles, Integers } from '../memory/arrays';
import { Metric } from '../space/metric';
import { Encoding } from './encoding';
import { Rows } from './rows';
import { GrossbergLayer } from './training';
import { WinnerSearch } from './winner-search';
import { WinnerTable } from './winner-table';

/** With `onLattice`, many distances tie and some rows coincide. */
function randomRows(count: i32, inputs: i32, onSphere: bool, onLattice: bool, seed: f64): Rows {
  const random = new Random(seed, 0);
  const rows = Rows.zeros(count, inputs, onSphere);
  for (let i = 0; i < count; i++) {
    for (let k = 0; k < inputs; k++) rows.at(i)[k] = onLattice ? <f64>random.below(6) : (random.uniform() - 0.5) / 2;
    rows.lift(rows.at(i));
  }
  return rows;
}

function plainDot(a: Doubles, b: Doubles, width: i32): f64 {
  let sum = 0.0;
  for (let k = 0; k < width; k++) sum += a[k] * b[k];
  return sum;
}

/** The papers' winner: the largest dot product on the sphere, or else the least distance. Ties go to the earliest. */
function plainWinner(units: Rows, input: Doubles, taken: Integers): i32 {
  let winner = -1;
  let best: f64 = -Infinity;
  for (let unit = 0; unit < units.count; unit++) {
    const row = units.at(unit);
    let score = 0.0;
    if (units.onSphere) score = plainDot(row, input, units.width);
    else for (let k = 0; k < units.width; k++) score -= (row[k] - input[k]) * (row[k] - input[k]);
    if (taken[unit] || score <= best) continue;
    best = score;
    winner = unit;
  }
  return winner;
}

/** Counts the winners that differ from a plain scan's. With `learning`, each first winner then moves. */
function wrongWinners(inputs: i32, onSphere: bool, onLattice: bool, learning: bool): i32 {
  const units = randomRows(203, inputs, onSphere, onLattice, 1);
  const targets = randomRows(100, inputs, onSphere, onLattice, 2);
  const search = new WinnerSearch(units, units.width, units.count, 5).build();
  let wrong = 0;
  for (let i = 0; i < targets.count; i++) {
    const taken = Integers.zeros(units.count);
    wrong += i32(search.findNext(targets.at(i), 5) != 5);
    for (let rank = 0; rank < 5; rank++) {
      const winner = plainWinner(units, targets.at(i), taken);
      taken[winner] = 1;
      wrong += i32(search.winners[rank] != winner);
    }
    if (!learning) continue;
    units.moveToward(search.winners[0], targets.at((i + 1) % targets.count), 0.7);
    search.moved(search.winners[0]);
  }
  return wrong;
}

describe('normalization', () => {
  it('appends √(a² − |x|²) and divides by a, with a twice the farthest distance from the center', () => {
    // Two samples, 5 from their midpoint at (500003, 4000004).
    const raw = Doubles.zeros(6);
    raw[0] = 500000;
    raw[1] = 500006;
    raw[2] = 4000000;
    raw[3] = 4000008;
    const encoding = new Encoding(Doubles.zeros(3), Doubles.zeros(6), 3, 2, true);
    encoding.fitCoordinates(raw, 2, 2, Metric.euclidean());
    expect(encoding.fitSphere(raw, 2)).toBeCloseTo(10, 12);
    const row = encoding.encode(raw, 2, changetype<Integers>(0)).at(1);
    expect(row[0]).toBeCloseTo(0.3, 14);
    expect(row[1]).toBeCloseTo(0.4, 14);
    expect(row[2]).toBeCloseTo(sqrt(75.0) / 10, 14);
  });

  it('puts a vector that is too long on the equator', () => {
    const rows = Rows.zeros(1, 2, true);
    const row = rows.at(0);
    row[0] = 3;
    row[1] = -4;
    expect(rows.lift(row)).toBe(false);
    expect(row[0]).toBeCloseTo(0.6, 14);
    expect(row[1]).toBeCloseTo(-0.8, 14);
    expect(row[2]).toBe(0);
  });
});

describe('the winner search', () => {
  it('agrees with a plain scan in 1 to 9 dimensions, with ties, on the sphere, and while units move', () => {
    for (let inputs = 1; inputs <= 9; inputs++) {
      expect(wrongWinners(inputs, false, true, false)).toBe(0);
      expect(wrongWinners(inputs, true, false, false)).toBe(0);
      expect(wrongWinners(inputs, false, false, true)).toBe(0);
    }
  });

  it('agrees with it through the table for two inputs', () => {
    const units = randomRows(40, 2, false, false, 1);
    const targets = randomRows(5000, 2, false, false, 2);
    const table = new WinnerTable(units, new WinnerSearch(units, 2, 40, 10).build());
    const taken = Integers.zeros(40);
    let wrong = 0;
    for (let i = 0; i < targets.count; i++)
      wrong += i32(table.nearest(targets.at(i)) != plainWinner(units, targets.at(i), taken));
    expect(wrong).toBe(0);
  });
});

describe('weight updates', () => {
  it('leave (1 − α)ⁿ of the way to an input after n Kohonen steps', () => {
    const rows = randomRows(2, 5, false, false, 3);
    const first = rows.at(0).clone(5);
    for (let step = 0; step < 4; step++) rows.moveToward(0, rows.at(1), 0.7);
    for (let k = 0; k < 5; k++)
      expect(rows.at(0)[k] - rows.at(1)[k]).toBeCloseTo(0.0081 * (first[k] - rows.at(1)[k]), 14);
  });

  it('halve the angle on the sphere with α = ½, and keep unit length', () => {
    const rows = randomRows(2, 4, true, false, 4);
    const angle = Math.acos(plainDot(rows.at(0), rows.at(1), 5));
    rows.moveToward(0, rows.at(1), 0.5);
    expect(plainDot(rows.at(0), rows.at(0), 5)).toBeCloseTo(1, 14);
    expect(plainDot(rows.at(0), rows.at(1), 5)).toBeCloseTo(Math.cos(angle / 2), 14);
  });

  it('shrink the squared error by (1 − β)² at each Grossberg step', () => {
    const layer = new GrossbergLayer(1, 3, 0.1);
    expect(layer.learn(0, 0, null)).toBe(0);
    for (let step = 0; step < 10; step++) expect(layer.learn(0, 2, null)).toBeCloseTo(2 * Math.pow(0.81, step), 13);
  });
});
