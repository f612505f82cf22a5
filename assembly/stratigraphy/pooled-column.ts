import { addScaled } from '../linalg/vectors';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { kernelAt, reachOf, Shape } from '../smoothing/kernel';
import { Column, Levels } from './column';
import { HoleWeights } from './hole-weights';
import { Logs } from './logs';
import { ROWS, tallyHole } from './tally';

export const enum Reading {
  /** The share of the pooled logs that is conductive: the direct kernel estimator. */
  Proportion,
  /** The Aalen–Johansen product of the pooled transition intensities: the localized NMP model. */
  Downward,
  Upward,
}

/** Logs smoothed along the vertical, then summed with horizontal weights, with the whole site as one more hole. */
@final
export class PooledColumn extends Column {
  private readonly tallies: Doubles;
  /** For each hole, the first level of its tally that is not zero, and the one after the last. */
  private readonly spans: Integers;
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
    private shrinkage: f64,
    private reading: Reading,
  ) {
    super(levels);
    const size = ROWS * levels.count;
    this.tallies = Doubles.zeros(<i64>size * logs.collars.count);
    this.spans = Integers.uninitialized(2 * logs.collars.count);
    this.site = Doubles.zeros(size);
    this.pooled = Doubles.zeros(size);
    this.smoothHoles(shape, verticalBandwidth / levels.step);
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
      tallyHole(this.logs, hole, 1, this, raw.fill(0, size));
      const span = this.spans.from(2 * hole);
      span[0] = count;
      span[1] = 0;
      const smooth = this.tallies.from(hole * size);
      for (let row = 0; row < ROWS; row++) {
        for (let level = 0; level < count; level++) {
          const amount = raw[row * count + level];
          if (amount == 0) continue;
          this.overall[row] += amount;
          const first = max(level - reach, 0);
          const length = min(level + reach + 1, count) - first;
          span[0] = min(span[0], first);
          span[1] = max(span[1], first + length);
          inline.always(
            addScaled(smooth.from(row * count + first), amount / mass, taps.from(first - level + reach), length),
          );
        }
      }
      addScaled(this.site, 1, smooth, size);
    }
    for (let row = ROWS - 1; row >= 0; row--) this.overall[row] /= max(this.overall[0], 1e-300);
    arenaRelease(mark);
  }

  private addHole(hole: i32, weight: f64, rows: i32): void {
    const count = this.levels.count;
    const first = max(this.spans[2 * hole], this.first),
      length = min(this.spans[2 * hole + 1], this.end) - first;
    for (let row = 0, start = first; row < rows && length > 0; row++, start += count)
      addScaled(this.pooled.from(start), weight, this.tallies.from(hole * ROWS * count + start), length);
  }

  fill(x: f64, y: f64, ground: f64, excluded: i32, withInterfaces: bool): void {
    const count = this.levels.count,
      pooled = this.pooled,
      weights = this.weights;
    const rows = withInterfaces || this.reading != Reading.Proportion ? ROWS : 2;
    // A chain needs all the levels on its way.
    if (this.reading != Reading.Proportion) this.setWindow(0, count);
    // The site's profile, in which the overall proportions count as one hole, so that it is defined at every level.
    pooled.copy(this.site, rows * count);
    for (let hole = 0; excluded >= 0 && hole < this.logs.collars.count; hole++)
      if (this.logs.owners[hole] == excluded) this.addHole(hole, -1, rows);
    for (let level = this.first; level < this.end; level++) {
      const share = this.siteWeight / (pooled[level] + 1);
      for (let row = 0, i = level; row < rows; row++, i += count) pooled[i] = share * (pooled[i] + this.overall[row]);
      this.probability[level] = pooled[count + level] / pooled[level];
    }
    for (let i = 0, found = weights.find(x, y, excluded); i < found; i++)
      this.addHole(weights.holes[i], weights.weights[i], rows);

    for (let level = this.first; level < this.end; level++) {
      const local = pooled[count + level] / pooled[level];
      this.probability[level] = max(0.0, min(local + this.shrinkage * (this.probability[level] - local), 1));
    }
    if (this.reading == Reading.Downward) this.multiplyAlong(this.levels.atGround(ground), count - 1, 1);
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
