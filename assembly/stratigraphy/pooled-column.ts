import { addScaled } from '../linalg/vectors';
import { Doubles } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { kernelAt, reachOf, Shape } from '../smoothing/kernel';
import { Column, Levels } from './column';
import { HoleWeights } from './hole-weights';
import { Logs } from './logs';

export const enum Reading {
  /** The share of the pooled logs that is conductive: the direct kernel estimator. */
  Proportion,
  /** The Aalen–Johansen product of the pooled transition intensities: the localized NMP model. */
  Downward,
  Upward,
}

/**
 * A tally has four rows, each with a number for every level: the share that is known, the share that is conductive, and
 * the interfaces at its top, going down, into conductive material and out of it.
 */
const ROWS = 4;

/** Adds a hole to a tally. */
function tallyHole(logs: Logs, hole: i32, levels: Levels, tally: Doubles): void {
  const count = levels.count;
  for (let layer = logs.starts[hole]; layer < logs.starts[hole + 1]; layer++) {
    const top = levels.position(logs.tops[layer], logs.shifts[hole]);
    const bottom = levels.position(logs.bottoms[layer], logs.shifts[hole]);
    const last = levels.holding(bottom);
    const conductive = logs.classes[layer];
    for (let level = levels.holding(top); level <= last; level++) {
      const overlap = max(min(bottom, level + 1) - max(top, level), 0);
      tally[level] += overlap;
      tally[count + level] += overlap * conductive;
    }
    if (!logs.touchesNext(hole, layer)) continue;
    // Shared so that the counts account exactly for the change in the conductive share from level to level.
    const counts = tally.from((2 + conductive) * count);
    const lower = min(bottom - last, 1);
    counts[last] += 1 - lower;
    if (last + 1 < count) counts[last + 1] += lower;
  }
}

/** Logs smoothed along the vertical, then summed with horizontal weights, with the whole site as one more hole. */
@final
export class PooledColumn extends Column {
  private readonly tallies: Doubles;
  private readonly site: Doubles;
  /** For each row, its sum over all holes and levels ÷ that of the first row. */
  private readonly overall: Doubles = Doubles.zeros(ROWS);
  private readonly pooled: Doubles;

  constructor(
    levels: Levels,
    private logs: Logs,
    private weights: HoleWeights,
    shape: Shape,
    verticalBandwidth: f64,
    private siteWeight: f64,
    private reading: Reading,
  ) {
    super(levels);
    const size = ROWS * levels.count;
    this.tallies = Doubles.zeros(<i64>size * logs.collars.count);
    this.site = Doubles.zeros(size);
    this.pooled = Doubles.zeros(size);
    this.smoothHoles(shape, verticalBandwidth / levels.step);
  }

  fill(x: f64, y: f64, surface: i32, withInterfaces: bool): void {
    this.fillWithout(-1, x, y, surface, withInterfaces);
  }

  /** The Brier score, by thickness, of every `stride`-th hole when each is left out. */
  leaveOutScore(stride: i32): f64 {
    const logs = this.logs;
    const count = this.levels.count;
    const own = Doubles.uninitialized(ROWS * count);
    let squares = 0.0;
    let known = 0.0;
    for (let hole = 0; hole < logs.collars.count; hole += stride) {
      const surface = this.levels.holding(this.levels.position(0, logs.shifts[hole]));
      this.fillWithout(hole, logs.collars.x[hole], logs.collars.y[hole], surface, false);
      tallyHole(logs, hole, this.levels, own.fill(0, ROWS * count));
      for (let level = 0; level < count; level++) {
        const p = this.probability[level];
        squares += own[level] * p * p + own[count + level] * (1 - 2 * p);
        known += own[level];
      }
    }
    return squares / known;
  }

  private smoothHoles(shape: Shape, bandwidth: f64): void {
    const mark = arenaMark();
    const count = this.levels.count;
    const size = ROWS * count;
    const reach = <i32>min(min(reachOf(shape), 4) * bandwidth, count - 1);
    const taps = Doubles.uninitialized(2 * reach + 1);
    let mass = 0.0;
    for (let k = -reach; k <= reach; k++) {
      taps[reach + k] = kernelAt(shape, k / bandwidth);
      mass += taps[reach + k];
    }
    const raw = Doubles.uninitialized(size);
    for (let hole = 0; hole < this.logs.collars.count; hole++) {
      tallyHole(this.logs, hole, this.levels, raw.fill(0, size));
      const smooth = this.tallies.from(hole * size);
      for (let row = 0; row < ROWS; row++) {
        for (let level = 0; level < count; level++) {
          const amount = raw[row * count + level];
          if (amount == 0) continue;
          this.overall[row] += amount;
          const first = max(level - reach, 0);
          const length = min(level + reach + 1, count) - first;
          addScaled(smooth.from(row * count + first), amount / mass, taps.from(first - level + reach), length);
        }
      }
      addScaled(this.site, 1, smooth, size);
    }
    for (let row = ROWS - 1; row >= 0; row--) this.overall[row] /= max(this.overall[0], 1e-300);
    arenaRelease(mark);
  }

  private fillWithout(excluded: i32, x: f64, y: f64, surface: i32, withInterfaces: bool): void {
    const count = this.levels.count,
      pooled = this.pooled,
      weights = this.weights;
    const rows = withInterfaces || this.reading != Reading.Proportion ? ROWS : 2;
    // The site's profile, in which the overall proportions count as one hole, so that it is defined at every level.
    pooled.copy(this.site, rows * count);
    if (excluded >= 0) addScaled(pooled, -1, this.tallies.from(excluded * ROWS * count), rows * count);
    for (let level = 0; level < count; level++) {
      const share = this.siteWeight / (pooled[level] + 1);
      for (let row = 0, i = level; row < rows; row++, i += count) pooled[i] = share * (pooled[i] + this.overall[row]);
    }
    for (let i = 0, found = weights.find(x, y, excluded); i < found; i++) {
      addScaled(pooled, weights.weights[i], this.tallies.from(weights.holes[i] * ROWS * count), rows * count);
    }

    for (let level = 0; level < count; level++) {
      this.probability[level] = max(0.0, min(pooled[count + level] / pooled[level], 1));
    }
    if (this.reading == Reading.Downward) this.multiplyAlong(surface, count - 1, 1);
    else if (this.reading == Reading.Upward) this.multiplyAlong(count - 1, 0, -1);
    else if (withInterfaces) {
      for (let level = 1; level < count; level++) {
        const known = (pooled[level - 1] + pooled[level]) / 2;
        this.interfaces[level] = (pooled[2 * count + level] + pooled[3 * count + level]) / known;
      }
    }
  }

  /** Starts from the proportion at level `from`, and steps by dA = Σ w dN ÷ Σ w Y. */
  private multiplyAlong(from: i32, to: i32, direction: i32): void {
    const count = this.levels.count,
      pooled = this.pooled;
    const openings = pooled.from((direction > 0 ? 2 : 3) * count);
    const closings = pooled.from((direction > 0 ? 3 : 2) * count);
    this.interfaces.fill(0, count);
    let p = this.probability[from];
    for (let level = from; level != to; level += direction) {
      const between = max(level, level + direction);
      const conductive = pooled[count + level];
      const opened = (1 - p) * hazard(openings[between], pooled[level] - conductive);
      const closed = p * hazard(closings[between], conductive);
      p = max(0.0, min(p + opened - closed, 1));
      this.probability[level + direction] = p;
      this.interfaces[between] = opened + closed;
    }
  }
}

function hazard(transitions: f64, atRisk: f64): f64 {
  return transitions > 0 ? transitions / max(atRisk, transitions) : 0;
}
