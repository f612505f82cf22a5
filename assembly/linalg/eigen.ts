import { minus, times, timesPlus } from '../math/simd';
import { sortedOrder } from '../math/sort';
import { Doubles } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';

const MAX_SWEEPS = 60;

function rotateRows(first: Doubles, second: Doubles, cosine: f64, sine: f64, count: i32): void {
  const cosines = f64x2.splat(cosine);
  const sines = f64x2.splat(sine);
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    const a = first.pair(i);
    const b = second.pair(i);
    first.setPair(i, minus(times(cosines, a), times(sines, b)));
    second.setPair(i, timesPlus(sines, a, times(cosines, b)));
  }
  if (i < count) {
    const a = first[i];
    first[i] = cosine * a - sine * second[i];
    second[i] = sine * a + cosine * second[i];
  }
}

/** Turns the plane of axes p and q so that the matrix's element (p, q) is zero. False if it was negligible. */
function annihilate(matrix: Doubles, basis: Doubles, size: i32, p: i32, q: i32): bool {
  const rowP = matrix.from(p * size);
  const rowQ = matrix.from(q * size);
  const pp = rowP[p],
    pq = rowP[q],
    qq = rowQ[q];
  if (!(abs(pq) > 1e-17 * sqrt(abs(pp)) * sqrt(abs(qq)))) return false;
  const cotangent = (qq - pp) / (2 * pq);
  const tangent = copysign(1.0, cotangent) / (abs(cotangent) + sqrt(cotangent * cotangent + 1));
  const cosine = 1 / sqrt(tangent * tangent + 1);
  rotateRows(rowP, rowQ, cosine, tangent * cosine, size);
  rotateRows(basis.from(p * size), basis.from(q * size), cosine, tangent * cosine, size);
  rowP[p] = pp - tangent * pq;
  rowQ[q] = qq + tangent * pq;
  rowP[q] = 0;
  rowQ[p] = 0;
  for (let k = 0; k < size; k++) {
    matrix[k * size + p] = rowP[k];
    matrix[k * size + q] = rowQ[k];
  }
  return true;
}

/**
 * Eigenvalues, largest first, of a full symmetric matrix, by cyclic Jacobi rotations. Row k of `vectors` gets the
 * k-th unit eigenvector, with its largest element positive. Meant for up to a few hundred rows.
 */
export function symmetricEigen(matrix: Doubles, size: i32, values: Doubles, vectors: Doubles): void {
  const mark = arenaMark();
  const work = matrix.clone(size * size);
  const basis = Doubles.zeros(size * size);
  for (let i = 0; i < size; i++) basis[i * size + i] = 1;
  for (let sweep = 0, turned = true; turned && sweep < MAX_SWEEPS; sweep++) {
    turned = false;
    for (let p = 0; p < size; p++)
      for (let q = p + 1; q < size; q++) if (annihilate(work, basis, size, p, q)) turned = true;
  }

  for (let i = 0; i < size; i++) values[i] = -work[i * size + i];
  const order = sortedOrder(values, size);
  for (let i = 0; i < size; i++) {
    values[i] = work[order[i] * (size + 1)];
    const vector = basis.from(order[i] * size);
    let largest = 0.0;
    for (let k = 0; k < size; k++) if (abs(vector[k]) > abs(largest)) largest = vector[k];
    for (let k = 0; k < size; k++) vectors[i * size + k] = largest < 0 ? -vector[k] : vector[k];
  }
  arenaRelease(mark);
}
