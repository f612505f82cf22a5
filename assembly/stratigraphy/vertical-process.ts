import { Random } from '../math/random';
import { truncatedNormal } from '../math/truncated-normal';
import { Doubles, Integers } from '../memory/arrays';

/**
 * A standard Gaussian series down the levels: an autoregression of order two with a double root. It is smooth, so it
 * crosses a threshold cleanly, where one of order one would leave a fringe of thin layers at every boundary.
 */
@final
export class VerticalProcess {
  private readonly cosine: f64;
  private readonly sine: f64;
  private readonly root: f64;
  private readonly innovation: f64;

  /** Neighboring levels have the cosine of `angle` as their correlation. */
  constructor(private angle: f64) {
    const root = Math.cos(angle) / (1 + Math.sin(angle));
    const rest = 1 - root * root;
    this.cosine = Math.cos(angle);
    this.sine = Math.sin(angle);
    this.root = root;
    this.innovation = sqrt((rest * rest * rest) / (1 + root * root));
  }

  draw(series: Doubles, count: i32, random: Random): void {
    for (let level = 0; level < count; level++)
      series[level] = this.expected(series, level) + this.deviation(level) * random.normal();
  }

  /**
   * One sweep of Gibbs sampling down a hole, whose `values` must stay on the `sides` of their `thresholds`: below for
   * 1, above for −1, anywhere for 0. `departures` are the values less their mean, and have the deviation `spread`.
   * A smooth series hardly moves one level at a time, so bumps of every width are added to it.
   */
  resample(
    values: Doubles,
    departures: Doubles,
    spread: f64,
    thresholds: Doubles,
    sides: Integers,
    count: i32,
    zeros: Doubles,
    random: Random,
  ): void {
    const bump = zeros;
    for (let width = 1; width == 1 || (width * this.angle < 8 && width < 2 * count); width *= 2) {
      for (let center = random.below(width); center < count + width - 1; center += width) {
        const first = max(center - width + 1, 0),
          end = min(center + width, count);
        let low = -Infinity;
        let high = Infinity;
        for (let level = first; level < end; level++) {
          const offset = <f64>(level - center) / width;
          const height = (1 - offset * offset) * (1 - offset * offset);
          bump[level] = height;
          if (sides[level] > 0) high = min(high, (thresholds[level] - values[level]) / height);
          if (sides[level] < 0) low = max(low, (thresholds[level] - values[level]) / height);
        }
        let precision = 0.0;
        let pull = 0.0;
        for (let level = first; level < min(end + 2, count); level++) {
          const own = bump[level] - this.expected(bump, level);
          const weight = own / (this.deviation(level) * this.deviation(level));
          precision += weight * own;
          pull -= weight * (departures[level] - this.expected(departures, level));
        }
        const mean = pull / precision,
          deviation = spread / sqrt(precision);
        const size = mean + deviation * truncatedNormal(random, (low - mean) / deviation, (high - mean) / deviation);
        for (let level = first; level < end; level++) {
          values[level] += size * bump[level];
          departures[level] += size * bump[level];
          bump[level] = 0;
        }
      }
    }
  }

  /** From the levels above. */
  @inline private expected(series: Doubles, level: i32): f64 {
    if (level > 1) return this.root * (2 * series[level - 1] - this.root * series[level - 2]);
    return level ? this.cosine * series[0] : 0;
  }


  @inline private deviation(level: i32): f64 {
    return level > 1 ? this.innovation : level ? this.sine : 1;
  }
}
