import { Doubles } from '../memory/arrays';
import { Loess } from '../smoothing/loess';
import { Column, Levels } from './column';

/** The NPP models: rates smoothed in each hole, and carried between holes by loess. */
@final
export class RegressedColumn extends Column {
  /**
   * NPP-2 has `proportions`, and `rates` of interfaces if they will be asked for. NPP-1 has `rates` and `topLayer`.
   * The surfaces are read at every `stride`-th level, and are linear between.
   */
  constructor(
    levels: Levels,
    private proportions: Loess | null,
    private rates: Loess | null,
    private topLayer: Column | null,
    private stride: i32,
  ) {
    super(levels);
  }

  fill(x: f64, y: f64, ground: f64, excluded: i32, withInterfaces: bool): void {
    const proportions = this.proportions,
      rates = this.rates,
      topLayer = this.topLayer;
    if (proportions) this.read(proportions, x, y, 0.5, 1, this.probability);
    if (rates && (withInterfaces || topLayer != null)) this.read(rates, x, y, 0, this.levels.step, this.interfaces);
    if (!topLayer) return;
    // The class is the top layer's after an even number of interfaces, and for a Poisson count with mean Λ, even is
    // likelier than odd by exp(−2Λ).
    topLayer.fill(x, y, ground, excluded, false);
    const surface = this.levels.atGround(ground);
    let lead = topLayer.probability[0] - 0.5;
    for (let level = 0; level < this.levels.count; level++) {
      if (level > surface) lead *= Math.exp(-2 * this.interfaces[level]);
      this.probability[level] = 0.5 + lead;
    }
  }

  /** Reads a surface at `offset` steps below each level's top, times `scale`, and keeps it from 0 to 1. */
  private read(loess: Loess, x: f64, y: f64, offset: f64, scale: f64, result: Doubles): void {
    const levels = this.levels;
    for (let knot = 0, previous = -1; previous < levels.count - 1; knot = min(knot + this.stride, levels.count - 1)) {
      const value = scale * loess.valueAt(x, y, -(levels.first + (knot + offset) * levels.step));
      result[knot] = max(0.0, min(value, 1));
      for (let level = previous + 1; level < knot; level++) {
        result[level] = result[previous] + ((result[knot] - result[previous]) * (level - previous)) / (knot - previous);
      }
      previous = knot;
    }
  }
}
