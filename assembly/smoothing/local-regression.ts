import { addScaled, dot } from '../linalg/vectors';
import { minus, times } from '../math/simd';
import { Doubles, gather, Integers } from '../memory/arrays';
import { KdTree } from '../space/kd-tree';
import { NearestBall } from './nearest-ball';

const MAX_TERMS = 10;
/** A term is dropped when those before it explain all of it but this share. */
const RANK_TOLERANCE = 1e-10;

function multiply(result: Doubles, a: Doubles, b: Doubles, count: i32): void {
  for (let i = 0; i < count; i += 2) result.setPair(i, times(a.pair(i), b.pair(i)));
}

/** Cleveland's loess at one place: a polynomial, fitted to the nearest samples with tricube weights. */
@final
export class LocalRegression {
  readonly ball: NearestBall;
  /** The samples' values, in the tree's order. */
  readonly values: Doubles;
  /** After `fit`: the value and its slopes along the tree's three axes. */
  readonly result: Doubles = Doubles.zeros(4);
  /** After `fit`: how many samples it used, and whether they could not support every term. */
  used: i32 = 0;
  deficient: bool = false;
  /** The axes along which the samples vary. */
  readonly axes: Integers = Integers.zeros(3);
  axisCount: i32 = 0;
  private terms: i32 = 1;
  private readonly stride: i32;
  /** One column for each term, at the samples in use. */
  private readonly design: Doubles;
  private readonly weights: Doubles;
  private readonly weighted: Doubles;
  private readonly near: Doubles;
  private readonly factor: Doubles = Doubles.zeros(MAX_TERMS * MAX_TERMS);
  private readonly solution: Doubles = Doubles.zeros(MAX_TERMS);

  /** `widening` multiplies the squared radius. `ridge` pulls slopes toward zero. `groups` may be null. */
  constructor(
    public tree: KdTree,
    values: Doubles,
    groups: Integers,
    dimensions: i32,
    private degree: i32,
    public neighbors: i32,
    private widening: f64,
    private ridge: f64,
  ) {
    const count = tree.points.count;
    const stride = (count + 2) & ~1;
    this.ball = new NearestBall(tree, groups);
    this.values = gather(values, tree.indices, count);
    this.stride = stride;
    // Zeros, because stray subnormal numbers in the spare lane would slow the arithmetic.
    this.design = Doubles.zeros(<i64>stride * (degree == 1 ? 4 : MAX_TERMS)).fill(1, stride);
    this.weights = Doubles.zeros(stride);
    this.weighted = Doubles.zeros(stride);
    this.near = Doubles.zeros(stride);
    for (let axis = 0; axis < dimensions; axis++) if (tree.points.extent(axis) > 0) this.axes[this.axisCount++] = axis;
    this.terms = degree == 1 ? 1 + this.axisCount : ((this.axisCount + 1) * (this.axisCount + 2)) / 2;
  }

  /** Takes a place in the samples' own coordinates. */
  moveTo(x: f64, y: f64, z: f64): void {
    for (let axis = 0; axis < 3; axis++) this.ball.center[axis] = this.tree.map(axis, x, y, z);
  }

  moveToSample(position: i32): void {
    for (let axis = 0; axis < 3; axis++) this.ball.center[axis] = this.tree.points.axis(axis)[position];
  }

  /** Fits around the ball's center, and returns the value there. */
  fit(): f64 {
    const used = this.ball.find(this.neighbors);
    this.used = used;
    if (used == 0) return NaN;
    const radius = sqrt(this.ball.squaredRadius * this.widening);
    const scale = radius > 0 ? 1 / radius : 0;
    this.weigh(scale);
    const offset = this.fillDesign(scale);
    const solution = this.solution;
    this.deficient = false;
    for (let row = 0; row < this.terms; row++) {
      multiply(this.weighted, this.weights, this.column(row), used);
      solution[row] = dot(this.weighted, this.near, used);
      this.factorRow(row);
    }
    this.solve();
    this.result[0] = offset + solution[0];
    for (let k = 0; k < this.axisCount; k++) this.result[1 + this.axes[k]] = solution[1 + k] * scale;
    return this.result[0];
  }

  /** After `fit`: the weight that each sample in use has in the value. A row of the operator L. */
  operatorRow(): Doubles {
    this.solution.fill(0, this.terms)[0] = 1;
    this.solve();
    const row = this.weighted.fill(0, this.used);
    for (let term = 0; term < this.terms; term++) addScaled(row, this.solution[term], this.column(term), this.used);
    multiply(row, row, this.weights, this.used);
    return row;
  }

  /** After `fit`: the value's variance, if the samples' errors have variance 1. */
  unitVariance(): f64 {
    const row = this.operatorRow();
    return dot(row, row, this.used);
  }

  private column(term: i32): Doubles {
    return this.design.from(term * this.stride);
  }

  private weigh(scale: f64): void {
    const squared = this.ball.squared,
      weights = this.weights,
      used = this.used;
    const scales = f64x2.splat(scale);
    for (let i = 0; i < used; i += 2) {
      const u = times(f64x2.sqrt(squared.pair(i)), scales);
      const rest = f64x2.pmax(f64x2.splat(0), minus(f64x2.splat(1), times(u, times(u, u))));
      weights.setPair(i, times(rest, times(rest, rest)));
    }
    // On a lattice all neighbors can lie at the radius, where the tricube is 0. They then get equal weights.
    if (dot(weights, this.design, used) < 1e-30) weights.fill(1, used);
  }

  /** Scales coordinates by the radius and subtracts one value from all, so that no digits are lost. Returns that value. */
  private fillDesign(scale: f64): f64 {
    const positions = this.ball.positions,
      values = this.values,
      near = this.near,
      used = this.used;
    const offset = values[positions[0]];
    for (let i = 0; i < used; i++) near[i] = values[positions[i]] - offset;
    for (let k = 0, next = 1 + this.axisCount; k < this.axisCount; k++) {
      const coordinates = this.tree.points.axis(this.axes[k]);
      const center = this.ball.center[this.axes[k]];
      const column = this.column(1 + k);
      for (let i = 0; i < used; i++) column[i] = (coordinates[positions[i]] - center) * scale;
      if (this.degree == 2)
        for (let j = 0; j <= k; j++) multiply(this.column(next++), column, this.column(1 + j), used);
    }
    return offset;
  }

  /** One row of the normal equations' Cholesky factor. The diagonal holds reciprocals, and 0 for a dropped term. */
  private factorRow(index: i32): void {
    const row = this.factor.from(index * MAX_TERMS);
    for (let column = 0; column < index; column++) {
      const above = this.factor.from(column * MAX_TERMS);
      row[column] = (dot(this.weighted, this.column(column), this.used) - dot(row, above, column)) * above[column];
    }
    const total = index > 0 ? 1 / (this.factor[0] * this.factor[0]) : 0;
    const whole = dot(this.weighted, this.column(index), this.used) + this.ridge * total;
    const pivot = whole - dot(row, row, index);
    const supported = pivot > RANK_TOLERANCE * whole && pivot > 1e-24 * total;
    row[index] = supported ? 1 / sqrt(pivot) : 0;
    if (!supported) this.deficient = true;
  }

  private solve(): void {
    const solution = this.solution;
    for (let i = 0; i < this.terms; i++) {
      const row = this.factor.from(i * MAX_TERMS);
      solution[i] = (solution[i] - dot(row, solution, i)) * row[i];
    }
    for (let i = this.terms - 1; i >= 0; i--) {
      const row = this.factor.from(i * MAX_TERMS);
      solution[i] *= row[i];
      addScaled(solution, -solution[i], row, i);
    }
  }
}
