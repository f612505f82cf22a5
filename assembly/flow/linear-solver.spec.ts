import { Random } from '../math/random';
import { Doubles } from '../memory/arrays';
import { CellSet } from './cell-set';
import { Faces } from './faces';
import { KrylovSolver, solveLine } from './linear-solver';

/** Links cells with random slopes, and adds what they contribute to the diagonal and to matrix × wanted. */
function link(stride: i32, along: i32, count: i32, wanted: Doubles, diagonal: Doubles, right: Doubles): Faces {
  const random = new Random(1, stride);
  const faces = new Faces(count, stride, false);
  for (let i = 0, j = stride; j < count; i++, j++) {
    if ((j / stride) % along == 0) continue;
    faces.behind[i] = 100 * random.uniform();
    faces.ahead[i] = 100 * random.uniform();
    diagonal[i] += faces.behind[i];
    diagonal[j] += faces.ahead[i];
    const flux = faces.behind[i] * wanted[i] - faces.ahead[i] * wanted[j];
    right[i] += flux;
    right[j] -= flux;
  }
  return faces;
}

function worstError(nx: i32, ny: i32, nz: i32): f64 {
  const count = nx * ny * nz;
  const wanted = Doubles.zeros(count);
  for (let i = 0; i < count; i++) wanted[i] = Math.sin(i);
  const diagonal = Doubles.zeros(count).fill(1, count);
  const right = wanted.clone(count);
  const x = link(1, nx, count, wanted, diagonal, right);
  if (count == nx) solveLine(x, diagonal, right, count);
  else {
    const y = link(nx, ny, count, wanted, diagonal, right);
    const z = link(nx * ny, nz, count, wanted, diagonal, right);
    const all = new CellSet(count, nx, nx * ny);
    all.reset(true);
    new KrylovSolver(x, y, z, count, nx * ny + 2).solve(all, all, diagonal, right, 1e-12);
  }
  let worst = 0.0;
  for (let i = 0; i < count; i++) worst = max(worst, abs(right[i] - wanted[i]));
  return worst;
}

describe('linear solvers of flow', () => {
  it('solve lines of every length', () => {
    for (let count = 1; count <= 32; count++) expect(worstError(count, 1, 1)).toBeLessThan(1e-11);
  });

  it('solve blocks with odd and even numbers of cells', () => {
    expect(worstError(7, 5, 3)).toBeLessThan(1e-8);
    expect(worstError(6, 9, 1)).toBeLessThan(1e-8);
  });
});
