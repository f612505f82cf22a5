import { Cholesky } from '../linalg/cholesky';
import { symmetricEigen } from '../linalg/eigen';
import { PanelRows, panelTimesVector } from '../linalg/panels';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';
import { Coregionalization } from './coregionalization';

/** Keeps the systems solvable when one variable follows exactly from others. Values have variance 1. */
const RIDGE: f64 = 1e-7;

/** The square root of a symmetric matrix, or its inverse. */
function root(matrix: Doubles, size: i32, inverse: bool): Doubles {
  const result = Doubles.zeros(size * size);
  const values = Doubles.uninitialized(size);
  const vectors = Doubles.uninitialized(size * size);
  symmetricEigen(matrix, size, values, vectors);
  for (let k = 0; k < size; k++) {
    const length = sqrt(max(values[k], inverse ? 1e-14 * values[0] : 0));
    const vector = vectors.from(k * size);
    for (let i = 0; i < size * size; i++)
      result[i] += vector[i / size] * vector[i % size] * (inverse ? 1 / length : length);
  }
  return result;
}

/** outer · inner · outer, of symmetric matrices. The result is exactly symmetric. */
function sandwich(outer: Doubles, inner: Doubles, size: i32): Doubles {
  const result = Doubles.uninitialized(size * size);
  for (let a = 0; a < size; a++) {
    for (let b = 0; b <= a; b++) {
      let sum = 0.0;
      for (let i = 0; i < size * size; i++) sum += outer[a * size + i / size] * inner[i] * outer[b * size + (i % size)];
      result[a * size + b] = sum;
      result[b * size + a] = sum;
    }
  }
  return result;
}

/** Nearby samples of all the variables, with each part's correlations among them. */
@final
class Group {
  readonly correlations: Doubles;

  constructor(
    readonly samples: Integers,
    readonly count: i32,
    source: Points,
    model: Coregionalization,
  ) {
    const points = source.pick(samples, count);
    this.correlations = Doubles.uninitialized(model.parts.length * count * count + 1);
    for (let part = 0, row = this.correlations; part < model.parts.length; part++) {
      for (let i = 0; i < count; i++, row = row.from(count))
        model.correlate(part, points.x[i], points.y[i], points.z[i], points, count, row);
    }
  }
}

/**
 * Fits the matrices of sills by the likelihood of groups of nearby samples, so that variables need not share sites.
 * Each step is Zhou, Hu, Zhou and Lange's (2019) minorization for variance components, which cannot leave the
 * positive semidefinite matrices.
 */
@final
export class SillFit {
  /** The neighbor search of each variable, set before `chooseGroups`. */
  readonly searches: StaticArray<NeighborSearch>;
  private readonly groups: StaticArray<Group>;
  private groupCount: i32 = 0;
  private readonly means: Doubles;

  /** `values` are standardized. The fit starts from the model's sills, and overwrites them. */
  constructor(
    private model: Coregionalization,
    private points: Points,
    private values: Doubles,
    private variables: Integers,
    private most: i32,
  ) {
    this.groups = new StaticArray<Group>(most * model.variableCount);
    this.searches = new StaticArray<NeighborSearch>(model.variableCount);
    this.means = Doubles.zeros(model.variableCount);
  }

  /** Makes up to `most` groups for each variable: a patch of its samples, with the nearest samples of the other variables. */
  chooseGroups(patch: i32): void {
    const searches = this.searches,
      points = this.points;
    for (let lead = 0, leadFirst = 0; lead < searches.length; lead++) {
      const tree = searches[lead].tree;
      const total = tree.points.count;
      const patches = (total + patch - 1) / patch;
      for (let g = 0, groups = min(patches, this.most); g < groups; g++) {
        const index = (<i64>g * patches) / groups;
        const samples = Integers.uninitialized(patch * searches.length);
        let count = 0;
        for (let position = <i32>((index * total) / patches); position < ((index + 1) * total) / patches; position++) {
          const own = leadFirst + tree.indices[position];
          for (let other = 0, first = 0; other < searches.length; first += searches[other++].tree.points.count) {
            if (searches[other].find(points.x[own], points.y[own], points.z[own]) == 0) continue;
            samples[count] = first + searches[other].indices[0];
            let earlier = 0;
            while (samples[earlier] != samples[count]) earlier++;
            if (earlier == count) count++;
          }
        }
        this.groups[this.groupCount++] = new Group(samples, count, points, this.model);
      }
      leadFirst += total;
    }
  }

  /** With K a group's covariances and α = K⁻¹y: `observed` sums ααᵀ and `expected` K⁻¹, by part and pair of variables. */
  private addGroup(group: Group, observed: Doubles, expected: Doubles, meanShifts: Doubles): void {
    const model = this.model,
      count = group.count,
      correlations = group.correlations;
    const size = model.variableCount,
      parts = model.parts.length;
    const matrix = new Cholesky(count);
    const whitened = new PanelRows(count, count);
    const variables = Integers.uninitialized(count);
    const alpha = Doubles.uninitialized(count);
    const inverse = Doubles.uninitialized(count + 4);
    for (let i = 0; i < count; i++) {
      variables[i] = this.variables[group.samples[i]];
      alpha[i] = this.values[group.samples[i]] - this.means[variables[i]];
      whitened.row(i)[4 * i] = 1;
      const row = matrix.row(i);
      row[4 * i] = RIDGE;
      for (let part = 0; part < parts; part++) {
        const sills = model.sills.from((part * size + variables[i]) * size),
          own = correlations.from((part * count + i) * count);
        for (let j = 0; j <= i; j++) row[4 * j] += sills[variables[j]] * own[j];
      }
    }
    if (!matrix.factor(0)) return;
    matrix.solve(alpha);
    matrix.forwardRows(whitened, count);
    for (let i = 0; i < count; i++) {
      for (let j = 0; j <= i; j += 4)
        panelTimesVector(whitened.row(j).from(4 * i), whitened.row(i).from(4 * i), 4, count - i, inverse.from(j));
      meanShifts[variables[i]] += alpha[i];
      // One part more than the model has, with correlations of 1, gives the means' equations.
      for (let part = 0; part <= parts; part++) {
        const own = correlations.from((part * count + i) * count),
          first = (part * size + variables[i]) * size;
        for (let j = 0; j <= i; j++) {
          const weight = (part < parts ? own[j] : 1) * (j < i ? 1 : 0.5);
          observed[first + variables[j]] += weight * alpha[i] * alpha[j];
          expected[first + variables[j]] += weight * inverse[j];
        }
      }
    }
  }

  /** Returns the largest change of a sill. */
  step(): f64 {
    const size = this.model.variableCount,
      parts = this.model.parts.length;
    const observed = Doubles.zeros(2 * (parts + 1) * size * size);
    const expected = observed.from((parts + 1) * size * size);
    const meanShifts = Doubles.zeros(size);
    for (let g = 0; g < this.groupCount; g++) {
      const mark = arenaMark();
      this.addGroup(this.groups[g], observed, expected, meanShifts);
      arenaRelease(mark);
    }
    // Only one triangle of each group was summed.
    for (let k = 0; k < 2 * (parts + 1); k++) {
      const sums = observed.from(k * size * size);
      for (let a = 0; a < size; a++) {
        for (let b = 0; b <= a; b++) {
          sums[a * size + b] += sums[b * size + a];
          sums[b * size + a] = sums[a * size + b];
        }
      }
    }

    const equations = new Cholesky(size);
    for (let a = 0; a < size; a++) equations.setRow(a, expected.from((parts * size + a) * size));
    if (!equations.factor(0)) return 0;
    equations.solve(meanShifts);
    for (let a = 0; a < size; a++) this.means[a] += meanShifts[a];

    let change = 0.0;
    for (let part = 0, first = 0; part < parts; part++, first += size * size) {
      // The new matrix B solves B · expected · B = sills · observed · sills.
      const sills = this.model.sills.from(first);
      const wanted = sandwich(
        root(expected.from(first), size, false),
        sandwich(sills, observed.from(first), size),
        size,
      );
      const next = sandwich(root(expected.from(first), size, true), root(wanted, size, false), size);
      for (let i = 0; i < size * size; i++) change = max(change, abs(next[i] - sills[i]));
      if (!isFinite(change)) return 0;
      sills.copy(next, size * size);
    }
    return change;
  }
}
