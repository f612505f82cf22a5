// What the logs say about the Gaussian fields behind their classes. Field k parts class k from all later classes.
import { normalProbability, normalQuantile } from '../math/special';
import { partingRate } from '../math/truncated-normal';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { KdTree } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';

/** A correlation is the cosine of an angle from 0 to 90°, which is taken in so many steps. */
const ANGLES = 128;
const ANGLE_STEP: f64 = Math.PI / (2 * ANGLES);
const PAIRS_PER_HOLE = 8;

/** The logs at equal steps down each hole. */
@final
export class Lattice {
  /** For each field and level, the value below which the field gives its class. */
  readonly thresholds: Doubles;

  /** `classes` has a class, or −1 for unknown, for each hole and level. `bandwidth` is in levels. */
  constructor(
    public holes: Points,
    public classes: Integers,
    public levels: i32,
    public fields: i32,
    bandwidth: f64,
  ) {
    this.thresholds = Doubles.uninitialized(<i64>fields * levels);
    const own = Doubles.uninitialized(levels),
      all = Doubles.uninitialized(levels);
    const reach = <i32>min(4 * bandwidth, levels);
    for (let field = 0; field < fields; field++) {
      own.fill(0, levels);
      all.fill(0, levels);
      let ownSum = 0.0;
      let allSum = 0.0;
      for (let node = 0; node < holes.count * levels; node++) {
        own[node % levels] += f64(classes[node] == field);
        all[node % levels] += f64(classes[node] >= field);
        ownSum += f64(classes[node] == field);
        allSum += f64(classes[node] >= field);
      }
      // The vertical proportion curve, in which the overall proportion counts as one more hole.
      for (let level = 0; level < levels; level++) {
        let part = 0.0;
        let whole = 0.0;
        for (let other = max(level - reach, 0); other < min(level + reach + 1, levels); other++) {
          const weight = Math.exp((-0.5 * (other - level) * (other - level)) / (bandwidth * bandwidth));
          part += weight * (own[other] + ownSum / max(allSum, 1));
          whole += weight * (all[other] + 1);
        }
        this.thresholds[field * levels + level] = normalQuantile(max(1e-9, min(part / whole, 1 - 1e-9)));
      }
    }
  }

  /** The angle between a field's values at neighboring levels that gives its class as many boundaries as were logged. */
  verticalAngle(field: i32): f64 {
    const levels = this.levels,
      classes = this.classes,
      thresholds = this.thresholds.from(field * levels);
    const pairs = Doubles.zeros(levels);
    let boundaries = 0.0;
    for (let node = 0; node < this.holes.count * levels; node++) {
      const level = node % levels;
      if (level == 0 || min(classes[node - 1], classes[node]) < 0) continue;
      boundaries += f64((classes[node - 1] == field) != (classes[node] == field));
      const remaining = i32(classes[node - 1] >= field) + i32(classes[node] >= field);
      // Earlier classes cut into this one in proportion to its share, whatever its own field does.
      if (remaining == 1) boundaries -= normalProbability(thresholds[level]);
      if (remaining == 2) pairs[level]++;
    }
    for (let level = 1; level < levels; level++)
      boundaries -= pairs[level] * abs(normalProbability(thresholds[level]) - normalProbability(thresholds[level - 1]));
    let angle = ANGLE_STEP / 8;
    for (; boundaries > 0 && angle < 1.55; angle *= 1.02) {
      const cosine = Math.cos(1.01 * angle);
      for (let level = 1; level < levels; level++)
        boundaries -= 0.02 * angle * pairs[level] * partingRate(thresholds[level - 1], thresholds[level], cosine);
    }
    return min(angle, 1.55);
  }

  /** For each range of an exponential covariance, the negative log-likelihood that neighboring holes agree as they do. */
  scoreRanges(ranges: Doubles, count: i32): Doubles {
    const holes = this.holes,
      levels = this.levels;
    const scores = Doubles.zeros(count);
    const search = new NeighborSearch(new KdTree(holes, Metric.euclidean()), PAIRS_PER_HOLE, Infinity, 0);
    for (let field = 0; field < this.fields; field++) {
      const mark = arenaMark();
      // For each angle and level, the logarithms of the chances that two holes agree and that they differ.
      const table = Doubles.uninitialized(2 * ANGLES * <i64>levels);
      for (let level = 0; level < levels; level++) {
        const threshold = this.thresholds[field * levels + level];
        let differ = 1e-12;
        for (let step = 0; step < ANGLES; step++) {
          differ += ANGLE_STEP * partingRate(threshold, threshold, Math.cos((step + 0.5) * ANGLE_STEP));
          table[2 * (step * levels + level)] = Math.log(1 - differ);
          table[2 * (step * levels + level) + 1] = Math.log(differ);
        }
      }
      for (let hole = 0; hole < holes.count; hole++) {
        search.excluded = hole;
        const own = this.classes.from(hole * levels);
        for (let i = 0, found = search.find(holes.x[hole], holes.y[hole], 0); i < found; i++) {
          const other = this.classes.from(search.indices[i] * levels);
          for (let k = 0; k < count; k++) {
            const angle = Math.acos(Math.exp((-3 * sqrt(search.squaredDistances[i])) / ranges[k]));
            const row = table.from(2 * levels * min(<i32>(angle / ANGLE_STEP), ANGLES - 1));
            for (let level = 0; level < levels; level++)
              if (min(own[level], other[level]) >= field)
                scores[k] -= row[2 * level + i32((own[level] == field) != (other[level] == field))];
          }
        }
      }
      arenaRelease(mark);
    }
    return scores;
  }
}
