import { addScaled } from '../linalg/vectors';
import { maximum, minimum, variance } from '../math/statistics';
import { Doubles, Integers } from '../memory/arrays';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';
import { Observations } from './observations';
import { KrigingSystem } from './system';

/** What can befall one target. */
export const enum Remark {
  None,
  TooFewNeighbors,
  DriftUndetermined,
  Stabilized,
}

/** Targets, and room for their results. */
@final
export class KrigingTile {
  readonly estimates: Doubles;
  readonly variances: Doubles;
  /** See KrigingSystem.lagrange. */
  readonly lagranges: Doubles;

  /** `results` takes the three columns. With `firstLeftOut` ≥ 0, target i is sample firstLeftOut + i, left out. */
  constructor(
    readonly points: Points,
    readonly covariates: Doubles,
    readonly firstLeftOut: i32,
    readonly wantsVariance: bool,
    results: Doubles,
    readonly remarks: Integers,
  ) {
    this.estimates = results;
    this.variances = results.from(points.count);
    this.lagranges = results.from(2 * points.count);
  }

  fail(target: i32, remark: Remark): void {
    this.estimates[target] = NaN;
    this.variances[target] = NaN;
    this.lagranges[target] = NaN;
    this.remarks[target] = remark;
  }
}

/** What global and local kriging share: a target's covariances and drift, as a point or as a block. */
export abstract class Kriging {
  readonly system: KrigingSystem;
  /** After `describeTarget`. */
  protected readonly targetCovariances: Doubles;
  protected readonly targetDrift: Doubles;
  /** Of the point or block. */
  ownVariance: f64 = 0;
  /** A target this near a sample is on it. */
  readonly slack: f64;
  /** A variogram that is zero everywhere gives no equations; a nugget of 1 stands in, and variances are 0. */
  private readonly degenerate: bool;
  private readonly nugget: f64;
  private readonly blockCovariances: Doubles;

  /** `block` holds the offsets of the points that stand for a block, or is null. */
  constructor(
    readonly observations: Observations,
    readonly covariance: Covariance,
    private block: Points | null,
    capacity: i32,
  ) {
    const count = observations.points.count;
    const leastError = observations.errors.given ? minimum(observations.errors, count) : 0;
    const degenerate = covariance.sill + covariance.nugget + covariance.growth + leastError == 0;
    // The compartments' means can differ by no more than the values do.
    covariance.level = observations.hasLevels ? variance(observations.values, count) : 0;
    this.system = new KrigingSystem(capacity, observations.driftCount);
    this.targetCovariances = Doubles.uninitialized(capacity);
    this.targetDrift = Doubles.uninitialized(observations.driftCount);
    this.blockCovariances = Doubles.uninitialized(block ? max(capacity, block.count) : 0);
    this.slack = observations.points.roundOff();
    this.degenerate = degenerate;
    this.nugget = degenerate ? 1 : covariance.nugget;
    this.ownVariance = block ? this.blockVariance(block) : covariance.sill + covariance.level + this.nugget;
    this.system.growth = covariance.growth;
    if (covariance.smooth && covariance.nugget + leastError <= 1e-6 * covariance.sill)
      this.system.guardedSpread =
        max(maximum(observations.values, count), observations.offset) -
        min(minimum(observations.values, count), observations.offset);
  }

  abstract predict(tile: KrigingTile): void;

  /** False if no sample can be at a place with this x. */
  protected mayRepeat(_x: f64): bool {
    return true;
  }

  /** The nugget averages out over a block. */
  private blockVariance(block: Points): f64 {
    let sum = 0.0;
    for (let i = 0; i < block.count; i++) {
      this.covariance.between(block.x[i], block.y[i], block.z[i], block, block.count, this.blockCovariances);
      for (let j = 0; j < block.count; j++) sum += this.blockCovariances[j];
    }
    return sum / block.count / block.count;
  }

  /** Completes the system for these samples, once the matrix has their covariances. */
  protected completeMatrix(samples: Integers, count: i32): void {
    const variance = this.covariance.sill + this.covariance.level + this.nugget;
    const errors = this.observations.errors;
    if (!errors.given) this.system.matrix.setDiagonal(variance);
    else for (let i = 0; i < count; i++) this.system.matrix.set(i, i, variance + errors[samples[i]]);
  }

  /** Sets the target's covariances with these samples, and its drift. Returns the sample that it repeats exactly, or −1. */
  protected describeTarget(tile: KrigingTile, target: i32, points: Points, samples: Integers): i32 {
    const observations = this.observations;
    const x = tile.points.x[target],
      y = tile.points.y[target],
      z = tile.points.z[target];
    const covariates = tile.covariates.from(target);
    const stride = tile.points.count;
    const driftCount = observations.driftCount;
    const count = points.count;
    const block = this.block;
    if (block) {
      this.targetCovariances.fill(0, count);
      this.targetDrift.fill(0, driftCount);
      for (let i = 0; i < block.count; i++) {
        const px = x + block.x[i],
          py = y + block.y[i],
          pz = z + block.z[i];
        this.covariance.between(px, py, pz, points, count, this.blockCovariances);
        addScaled(this.targetCovariances, 1.0 / block.count, this.blockCovariances, count);
        addScaled(
          this.targetDrift,
          1.0 / block.count,
          observations.driftAt(px, py, pz, covariates, stride, samples[0]),
          driftCount,
        );
      }
      return -1;
    }

    this.covariance.between(x, y, z, points, count, this.targetCovariances);
    const drift = observations.driftAt(x, y, z, covariates, stride, samples[0]);
    for (let k = 0; k < driftCount; k++) this.targetDrift[k] = drift[k];
    const same = this.mayRepeat(x) ? points.indexOf(x, y, z, this.slack) : -1;
    if (same < 0) return -1;
    this.targetCovariances[same] += this.nugget;
    const sample = samples[same];
    for (let k = 0; k < observations.covariateCount; k++) {
      if (covariates[k * stride] != observations.covariates[k * observations.points.count + sample]) return -1;
    }
    return observations.errorOf(sample) == 0 ? sample : -1;
  }

  /** Writes a result. `estimate` lacks the offset. A target that repeats a sample gets its value, free of round-off. */
  record(tile: KrigingTile, target: i32, estimate: f64, variance: f64, repeated: i32, remark: Remark): void {
    const exact = repeated >= 0;
    estimate = exact ? this.observations.values[repeated] : this.observations.offset + estimate;
    tile.estimates[target] = estimate;
    tile.variances[target] = exact || this.degenerate ? 0 : variance;
    tile.lagranges[target] = exact || this.degenerate ? 0 : this.system.lagrange;
    tile.remarks[target] = remark;
  }
}
