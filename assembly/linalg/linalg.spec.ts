import { Random } from '../math/random';
import { Doubles } from '../memory/arrays';
import { Cholesky } from './cholesky';
import { symmetricEigen } from './eigen';
import { PivotedLU } from './lu';
import { PanelRows } from './panels';
import { dot } from './vectors';

// On both sides of every border of a panel and of a sweep.
const SIZES: i32[] = [1, 2, 3, 4, 5, 7, 8, 31, 32, 33, 70];

function normals(count: i32, stream: i32): Doubles {
  const random = new Random(1, stream);
  const values = Doubles.uninitialized(count);
  for (let i = 0; i < count; i++) values[i] = random.normal();
  return values;
}

function positiveDefinite(size: i32): Doubles {
  const root = normals(size * size, size);
  const matrix = Doubles.uninitialized(size * size);
  for (let i = 0; i < size; i++)
    for (let j = 0; j < size; j++)
      matrix[i * size + j] = dot(root.from(i * size), root.from(j * size), size) / size + f64(i == j);
  return matrix;
}

function factored(matrix: Doubles, size: i32): Cholesky {
  const cholesky = new Cholesky(size);
  for (let i = 0; i < size; i++) cholesky.setRow(i, matrix.from(i * size));
  expect(cholesky.factor(0)).toBe(true);
  return cholesky;
}

/** The largest element of matrix · solution − wanted. */
function residual(matrix: Doubles, solution: Doubles, wanted: Doubles, size: i32): f64 {
  let worst = 0.0;
  for (let i = 0; i < size; i++) worst = max(worst, abs(dot(matrix.from(i * size), solution, size) - wanted[i]));
  return worst;
}

describe('Cholesky', () => {
  it('gives a factor whose square is the matrix, and solves with it', () => {
    for (let s = 0; s < SIZES.length; s++) {
      const size = SIZES[s];
      const matrix = positiveDefinite(size);
      const cholesky = factored(matrix, size);
      let worst = 0.0;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j <= i; j++) {
          let sum = 0.0;
          for (let k = 0; k <= j; k++) sum += cholesky.get(i, k) * cholesky.get(j, k);
          worst = max(worst, abs(sum - matrix[i * size + j]));
        }
      }
      expect(worst).toBeLessThan(1e-14);
      const solution = normals(size, 99);
      cholesky.solve(solution);
      expect(residual(matrix, solution, normals(size, 99), size)).toBeLessThan(1e-13);
    }
  });

  it('solves many rows at once to the bits of a plain loop', () => {
    const cholesky = factored(positiveDefinite(70), 70);
    const rows = new PanelRows(37, 70);
    for (let row = 0; row < 37; row++) rows.setRow(row, normals(70, row), 70);
    cholesky.forwardRows(rows, 37);
    let differences = 0;
    for (let row = 0; row < 37; row++) {
      const plain = normals(70, row);
      cholesky.forward(plain);
      for (let i = 0; i < 70; i++) differences += i32(rows.row(row)[4 * i] != plain[i]);
    }
    expect(differences).toBe(0);
  });

  it('refuses a matrix that is not positive definite', () => {
    const cholesky = new Cholesky(2);
    cholesky.setDiagonal(1);
    cholesky.set(1, 0, 1.5);
    expect(cholesky.factor(0)).toBe(false);
  });
});

describe('pivoted LU', () => {
  it('solves systems with zeros on the diagonal', () => {
    for (let s = 1; s < SIZES.length; s++) {
      const size = SIZES[s];
      const matrix = normals(size * size, size);
      for (let i = 0; i < size; i++) matrix[i * size + i] = 0;
      const lu = new PivotedLU(size);
      lu.elements.copy(matrix, size * size);
      expect(lu.factor(0)).toBe(true);
      const solution = normals(size, 99);
      lu.solve(solution);
      expect(residual(matrix, solution, normals(size, 99), size) / sqrt(dot(solution, solution, size))).toBeLessThan(
        1e-14,
      );
    }
  });

  it('refuses a singular matrix', () => {
    const lu = new PivotedLU(3);
    for (let i = 0; i < 9; i++) lu.elements[i] = i + 1;
    expect(lu.factor(1e-12)).toBe(false);
  });
});

describe('symmetric eigen', () => {
  it('finds the known spectrum of the second difference, largest first', () => {
    const size = 9;
    const matrix = Doubles.zeros(size * size),
      values = Doubles.zeros(size);
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) matrix[i * size + j] = i == j ? 2 : abs(i - j) == 1 ? -1 : 0;
    symmetricEigen(matrix, size, values, Doubles.zeros(size * size));
    for (let k = 0; k < size; k++)
      expect(abs(values[k] - 2 - 2 * Math.cos((Math.PI * (k + 1)) / (size + 1)))).toBeLessThan(1e-14);
  });

  it('gives orthonormal eigenvectors, whose values make up the determinant', () => {
    const size = 33;
    const matrix = positiveDefinite(size),
      values = Doubles.zeros(size),
      vectors = Doubles.zeros(size * size);
    symmetricEigen(matrix, size, values, vectors);
    let worst = 0.0,
      logDeterminant = 0.0;
    for (let k = 0; k < size; k++) {
      const vector = vectors.from(k * size);
      const scaled = vector.clone(size);
      for (let i = 0; i < size; i++) scaled[i] *= values[k];
      worst = max(worst, residual(matrix, vector, scaled, size));
      for (let j = 0; j <= k; j++) worst = max(worst, abs(dot(vector, vectors.from(j * size), size) - f64(j == k)));
      logDeterminant += Math.log(values[k]);
    }
    expect(worst).toBeLessThan(1e-13);
    expect(abs(logDeterminant - factored(matrix, size).logDeterminant())).toBeLessThan(1e-12);
  });
});
