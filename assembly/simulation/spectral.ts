// Gaussian fields as sums of plane waves whose frequencies are drawn from the covariance's spectrum (Shinozuka 1971).
import { Random, scramble } from '../math/random';
import { minus, plus, sumOfLanes, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';
import { Family, Structure } from '../variogram/structure';

/** In radians for each unit of scale. Faster waves are noise at any spacing, and their phases would lose all digits. */
const FASTEST: f64 = 1e6;

/** Marsaglia and Tsang's method, for shape + 1, and then the step down to the shape. */
function drawGamma(shape: f64, random: Random): f64 {
  const d = shape + 2.0 / 3;
  while (true) {
    const x = random.normal();
    const root = 1 + x / sqrt(9 * d);
    const v = root * root * root;
    if (v > 0 && Math.log(random.uniform()) < 0.5 * x * x + d * (1 - v + Math.log(v)))
      return d * v * Math.exp(Math.log(random.uniform()) / shape);
  }
}

/** Half the frequency has the density j₁(t)² for a spherical structure and (j₂(t) / t)² for a cubic one. By rejection. */
function drawCompactFrequency(cubic: bool, random: Random): f64 {
  while (true) {
    const t = abs(random.normal() / random.normal());
    const j0 = Math.sin(t) / t;
    const j1 = (j0 - Math.cos(t)) / t;
    const root = cubic ? ((3 * j1) / t - j0) / t : j1;
    if (t > 0.01 && random.uniform() * (cubic ? 0.12 : 1.3) < root * root * (1 + t * t)) return 2 * t;
  }
}

/** What turns a standard normal vector of this length into a frequency of the structure, in units of its scale. */
function drawStretch(structure: Structure, length: f64, random: Random): f64 {
  const family = structure.family;
  if (family == Family.Gaussian) return Math.SQRT2;
  if (family == Family.Spherical || family == Family.Cubic)
    return drawCompactFrequency(family == Family.Cubic, random) / length;
  return 1 / sqrt(2 * drawGamma(family == Family.Matern ? structure.shape : 0.5, random));
}

/** One realization, as a function of place: its value at a place does not depend on which others are asked for. */
@final
export class SpectralField {
  /** In turns for each unit of length. */
  private readonly frequencies: Points;
  private readonly phases: Doubles;
  private readonly amplitudes: Doubles;
  private readonly noiseKey: u64;
  /** The series of sin(2πt), each term twice. */
  private readonly series: Doubles = Doubles.uninitialized(12);

  /** `waves`, for each structure, is even. */
  constructor(
    private covariance: Covariance,
    waves: i32,
    private random: Random,
  ) {
    const count = waves * covariance.structures.length;
    this.frequencies = Points.zeros(count);
    this.phases = Doubles.uninitialized(count);
    this.amplitudes = Doubles.uninitialized(count);
    this.noiseKey = random.bits();
    for (let i = 0; i < count; i++) {
      const structure = covariance.structures[i / waves];
      const a = random.normal(),
        b = random.normal(),
        c = random.normal();
      const length = sqrt(a * a + b * b + c * c);
      const stretch = min(drawStretch(structure, length, random), FASTEST / length) / structure.scale;
      const rows = structure.metric.rows;
      for (let axis = 0; axis < 3; axis++) {
        const carrier = axis == structure.waveAxis ? structure.frequency : 0;
        const own = stretch * (a * rows[axis] + b * rows[3 + axis] + c * rows[6 + axis]);
        this.frequencies.axis(axis)[i] = (own + carrier) / (2 * Math.PI);
      }
      this.phases[i] = random.uniform();
      this.amplitudes[i] = sqrt((2 * structure.sill) / waves);
    }
    for (let k = 0, term = 2 * Math.PI; k < 12; k += 2) {
      this.series.from(k).fill(term, 2);
      term *= (-4 * Math.PI * Math.PI) / ((k + 2) * (k + 3));
    }
  }

  at(x: f64, y: f64, z: f64): f64 {
    const xs = this.frequencies.x,
      ys = this.frequencies.y,
      zs = this.frequencies.z;
    const phases = this.phases,
      amplitudes = this.amplitudes,
      series = this.series;
    const x0 = f64x2.splat(x),
      y0 = f64x2.splat(y),
      z0 = f64x2.splat(z),
      quarter = f64x2.splat(0.25);
    let sum = f64x2.splat(0);
    for (let i = 0, count = this.frequencies.count; i < count; i += 2) {
      const turns = plus(timesPlus(xs.pair(i), x0, times(ys.pair(i), y0)), timesPlus(zs.pair(i), z0, phases.pair(i)));
      // The cosine is the sine of t, which is within a quarter turn of zero. Six terms give it to 6e-8.
      const t = minus(quarter, f64x2.abs(minus(turns, f64x2.nearest(turns))));
      const t2 = times(t, t),
        t4 = times(t2, t2);
      const upper = timesPlus(
        timesPlus(series.pair(10), t2, series.pair(8)),
        t4,
        timesPlus(series.pair(6), t2, series.pair(4)),
      );
      const ratio = timesPlus(upper, t4, timesPlus(series.pair(2), t2, series.pair(0)));
      sum = timesPlus(times(amplitudes.pair(i), t), ratio, sum);
    }
    if (this.covariance.nugget == 0) return sumOfLanes(sum);
    // Adding zero makes −0 the same place as 0.
    let key = scramble(this.noiseKey + reinterpret<u64>(x + 0.0));
    key = scramble(key + reinterpret<u64>(y + 0.0));
    this.random.restart(0, scramble(key + reinterpret<u64>(z + 0.0)));
    return sumOfLanes(sum) + sqrt(this.covariance.nugget) * this.random.normal();
  }
}
