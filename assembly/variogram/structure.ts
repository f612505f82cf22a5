import { addScaled } from '../linalg/vectors';
import { minus, squaredLength, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Metric } from '../space/metric';
import { Points } from '../space/points';
import { cubic, exponential, gaussian, halfIntegerMatern, power, spherical } from './correlations';
import { maternRange, MaternTable } from './matern';

export const enum Family {
  Nugget,
  Spherical,
  Exponential,
  Gaussian,
  Matern,
  Cubic,
  Linear,
  Power,
  HoleEffect,
}

/** A structure crosses into the binary as a row of doubles, with these places. */
export const enum Field {
  Family,
  /** Or the slope. */
  Sill,
  Length,
  /** 1 if the length is a practical range, 0 if it is a scale. */
  LengthIsRange,
  /** Matérn's ν, or the power's exponent. */
  Shape,
  Period,
  /** 0 if a hole effect waves in all directions; otherwise 1 + its axis. */
  WaveAxis,
  Azimuth,
  Dip,
  Plunge,
  Ratio,
  VerticalRatio,
  /** Above 0, the z axis is time, and this is the structure's length along it. */
  TimeLength,
  /** 0 if time and space make one distance; otherwise the family of a correlation in time that multiplies this one. */
  TimeFamily,
  Count,
}

/** A length over which nothing changes. Its square, and that of its ratio to any other length, stay finite. */
const ENDLESS: f64 = 1e50;

/** The practical range of a structure whose scale is 1. */
export function rangeOverScale(family: i32, nu: f64): f64 {
  if (family == Family.Exponential || family == Family.HoleEffect || (family == Family.Matern && nu == 0.5)) return 3;
  if (family == Family.Gaussian) return sqrt(3.0);
  return family == Family.Matern ? maternRange(nu) : 1;
}

function timeFactorOf(product: Doubles): Structure {
  const fields = product.clone(Field.Count);
  fields[Field.Family] = product[Field.TimeFamily];
  fields[Field.TimeFamily] = 0;
  fields[Field.Sill] = 1;
  fields[Field.Length] = ENDLESS;
  fields[Field.WaveAxis] = 3;
  return new Structure(fields);
}

/** One term of a nested variogram, other than the nugget. */
@final
export class Structure {
  readonly family: i32;
  readonly sill: f64;
  readonly scale: f64;
  readonly shape: f64;
  readonly metric: Metric;
  /** Radians of a hole effect's wave in one unit of length. */
  readonly frequency: f64;
  readonly waveAxis: i32;
  private readonly table: MaternTable | null;
  /** Of a product of space and time: its correlation in time. */
  private readonly timeFactor: Structure | null;

  constructor(fields: Doubles) {
    const family = <i32>fields[Field.Family];
    const shape = fields[Field.Shape];
    const isProduct = fields[Field.TimeFamily] > 0;
    const timeLength = isProduct ? ENDLESS : fields[Field.TimeLength];
    this.family = family;
    this.sill = fields[Field.Sill];
    this.scale = fields[Field.Length] / (fields[Field.LengthIsRange] != 0 ? rangeOverScale(family, shape) : 1);
    this.shape = shape;
    const verticalRatio = timeLength > 0 ? timeLength / fields[Field.Length] : fields[Field.VerticalRatio];
    this.metric = new Metric(
      fields[Field.Azimuth],
      fields[Field.Dip],
      fields[Field.Plunge],
      fields[Field.Ratio],
      verticalRatio,
    );
    this.frequency = (2 * Math.PI) / fields[Field.Period];
    this.waveAxis = <i32>fields[Field.WaveAxis] - 1;
    this.table =
      family == Family.Matern && shape != 0.5 && shape != 1.5 && shape != 2.5 ? new MaternTable(shape) : null;
    this.timeFactor = isProduct ? timeFactorOf(fields) : null;
  }

  get bounded(): bool {
    return this.family != Family.Linear && this.family != Family.Power;
  }

  /** Whether it rises more slowly than a straight line at first, which lets estimates follow gradients far out. */
  get smooth(): bool {
    const family = this.family;
    if (family == Family.Matern) return this.shape > 0.5;
    return family == Family.Gaussian || family == Family.Cubic || (family == Family.Power && this.shape > 1);
  }

  /** A hole effect in all directions must die out within a part of its period that shrinks with the dimension. */
  isValidIn(dimensions: i32): bool {
    if (this.family != Family.HoleEffect || this.waveAxis >= 0 || dimensions == 1) return true;
    return this.scale * this.frequency <= (dimensions == 2 ? 1 : sqrt(1.0 / 3));
  }

  /**
   * The covariances of a place with `count` points from `first` on. `separations` are what barriers add to the squared
   * distances, or null. It reads up to five elements past the result.
   */
  covariances(
    x: f64,
    y: f64,
    z: f64,
    points: Points,
    first: i32,
    count: i32,
    separations: Doubles,
    result: Doubles,
  ): void {
    this.squaredDistances(x, y, z, points, first, count, result);
    const family = this.family;
    const table = this.table;
    const sill = this.sill;
    // Barriers add dimensions, in which only mixtures of Gaussians stay valid. The others are multiplied by an exponential.
    const isMixture = family == Family.Exponential || family == Family.Gaussian || family == Family.Matern;
    if (separations.given && isMixture) addScaled(result, 1 / (this.scale * this.scale), separations, count);
    if (family == Family.Spherical) spherical(result, count, sill);
    else if (family == Family.Cubic) cubic(result, count, sill);
    else if (family == Family.Gaussian) gaussian(result, count, sill);
    else if (!this.bounded) power(result, count, sill, this.shape);
    else if (family == Family.HoleEffect) this.holeEffect(x, y, z, points, first, count, result);
    else if (table) table.correlate(result, count, sill);
    else if (family == Family.Exponential || this.shape == 0.5) exponential(result, count, sill);
    else halfIntegerMatern(result, count, sill, this.shape == 1.5 ? 0 : 1.0 / 3);
    if (separations.given && !isMixture)
      for (let i = 0; i < count; i++) result[i] *= Math.exp((-2 * sqrt(separations[i])) / this.scale);

    const timeFactor = this.timeFactor;
    if (!timeFactor) return;
    const mark = arenaMark();
    const factors = Doubles.zeros(count + 6);
    timeFactor.covariances(x, y, z, points, first, count, changetype<Doubles>(0), factors);
    for (let i = 0; i < count; i += 2) result.setPair(i, times(result.pair(i), factors.pair(i)));
    arenaRelease(mark);
  }

  /** exp(−h) cos(2π · lag / period), where the lag is the whole distance or its part along one axis. */
  private holeEffect(x: f64, y: f64, z: f64, points: Points, first: i32, count: i32, values: Doubles): void {
    const axis = this.waveAxis;
    const origin = axis == 0 ? x : axis == 1 ? y : z;
    for (let i = 0; i < count; i++) {
      const h = sqrt(values[i]);
      const lag = axis < 0 ? h * this.scale : abs(points.axis(axis)[first + i] - origin);
      values[i] = h > 100 ? 0 : this.sill * Math.exp(-h) * Math.cos(this.frequency * lag);
    }
  }

  /** Differences come first, so that large coordinates cost no digits. */
  @inline private squaredDistances(
    x: f64,
    y: f64,
    z: f64,
    points: Points,
    first: i32,
    count: i32,
    result: Doubles,
  ): void {
    const xs = points.x.from(first),
      ys = points.y.from(first),
      zs = points.z.from(first);
    const x0 = f64x2.splat(x),
      y0 = f64x2.splat(y),
      z0 = f64x2.splat(z);
    const perSquaredScale = f64x2.splat(1 / (this.scale * this.scale));
    if (this.metric.isotropic) {
      for (let i = 0; i < count; i += 2) {
        const squared = squaredLength(minus(xs.pair(i), x0), minus(ys.pair(i), y0), minus(zs.pair(i), z0));
        result.setPair(i, times(squared, perSquaredScale));
      }
    } else {
      const rows = this.metric.rows;
      for (let i = 0; i < count; i += 2) {
        const dx = minus(xs.pair(i), x0),
          dy = minus(ys.pair(i), y0),
          dz = minus(zs.pair(i), z0);
        const major = timesPlus(rows.splat(2), dz, timesPlus(rows.splat(1), dy, times(rows.splat(0), dx)));
        const minor = timesPlus(rows.splat(5), dz, timesPlus(rows.splat(4), dy, times(rows.splat(3), dx)));
        const vertical = timesPlus(rows.splat(8), dz, timesPlus(rows.splat(7), dy, times(rows.splat(6), dx)));
        result.setPair(i, times(squaredLength(major, minor, vertical), perSquaredScale));
      }
    }
  }
}
