// Matérn's correlation for any ν: 2^(1−ν) / Γ(ν) · h^ν · K_ν(h).
import { logGamma } from '../math/special';
import { Doubles, Integers } from '../memory/arrays';
import { gaussian } from './correlations';

/** −log of the correlation, from the integral of exp(νt − eᵗ − h²e⁻ᵗ/4) / Γ(ν) over all t. */
function decayByQuadrature(nu: f64, h: f64): f64 {
  // The integrand is smooth and dies off fast, so the trapezoid rule is exact to round-off once it resolves the peak.
  const curvature = sqrt(nu * nu + h * h);
  const rising = (nu + curvature) / 2;
  const falling = (h * h) / (4 * rising);
  const step = min(0.2, 0.5 / sqrt(curvature));
  let sum = 1.0;
  for (let side = -1; side <= 1; side += 2) {
    for (let k = 1, term = 1.0; term > 1e-18; k++) {
      const t = step * (side * k);
      const grown = Math.exp(t);
      term = Math.exp(nu * t - rising * (grown - 1) - falling * (1 / grown - 1));
      sum += term;
    }
  }
  return logGamma(nu) + curvature - nu * Math.log(rising) - Math.log(step * sum);
}

/** The distance at which the correlation is exp(−3), as it is at the exponential's practical range. */
export function maternRange(nu: f64): f64 {
  // The secant method. The decay is nearly straight here, so a few steps reach round-off.
  let before = sqrt(12 * nu);
  let missBefore = decayByQuadrature(nu, before) - 3;
  let h = 1.2 * before;
  for (let step = 0; step < 20 && abs(h - before) > 1e-12 * h; step++) {
    const miss = decayByQuadrature(nu, h) - 3;
    const next = h - (miss * (h - before)) / (miss - missBefore);
    before = h;
    missBefore = miss;
    h = max(next, h / 2);
  }
  return h;
}

const TERMS = 12;
// A piece is a quarter of an octave, so its number is the top bits of h. They cover 2⁻⁴⁰ to 2¹⁰.
const FIRST_PIECE = (1023 - 40) * 4;
const PIECES = 50 * 4;

/** The quadrature is slow, so it only supplies Chebyshev series, each made when a distance first falls in its piece. */
@final
export class MaternTable {
  private readonly coefficients: Doubles = Doubles.uninitialized(PIECES * TERMS);
  private readonly made: Integers = Integers.zeros(PIECES);

  constructor(private nu: f64) {}

  private make(piece: i32): void {
    const start = reinterpret<f64>((<u64>(FIRST_PIECE + piece)) << 50);
    const end = reinterpret<f64>((<u64>(FIRST_PIECE + piece + 1)) << 50);
    const series = this.coefficients.from(piece * TERMS).fill(0, TERMS);
    for (let node = 0; node < TERMS; node++) {
      const x = Math.cos((Math.PI * (node + 0.5)) / TERMS);
      const decay = decayByQuadrature(this.nu, start + ((end - start) * (x + 1)) / 2);
      for (let k = 0, before = x, current = 1.0; k < TERMS; k++) {
        series[k] += (decay * current * (k == 0 ? 1 : 2)) / TERMS;
        const next = 2 * x * current - before;
        before = current;
        current = next;
      }
    }
    this.made[piece] = 1;
  }


  @inline private decay(h: f64): f64 {
    const bits = reinterpret<u64>(h);
    const piece = <i32>(bits >> 50) - FIRST_PIECE;
    if (piece < 0) return h > 1e-150 ? decayByQuadrature(this.nu, h) : 0;
    if (piece >= PIECES) return Infinity;
    if (!this.made[piece]) this.make(piece);
    // The remaining bits of h, as a number in [2, 4), give its place in the piece.
    const x = reinterpret<f64>(((bits << 14) >> 12) | 0x4000000000000000) - 3;
    const series = this.coefficients.from(piece * TERMS);
    let later = 0.0;
    let current = 0.0;
    for (let k = TERMS - 1; k > 0; k--) {
      const next = series[k] - later + 2 * x * current;
      later = current;
      current = next;
    }
    return series[0] - later + x * current;
  }

  /** Squared distances to covariances, in place. */
  correlate(values: Doubles, count: i32, sill: f64): void {
    for (let i = 0; i < count; i++) values[i] = max(this.decay(sqrt(values[i])), 0);
    gaussian(values, count, sill); // exp(−decay)
  }
}
