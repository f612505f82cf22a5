import { GlobalKriging } from '../kriging/global-kriging';
import { padded } from '../linalg/panels';
import { Doubles, Integers } from '../memory/arrays';
import { Points } from '../space/points';
import { Basis, Cube } from './basis';

/**
 * A function of a target's covariances with all the samples, written for the targets of one cube in few "features":
 * the covariances with the near samples, then the modes of a polynomial that stands for all the others.
 */
export abstract class Expansion {
  /** The near samples, ascending. */
  readonly near: Integers;
  /** Null for the exact function, which has every sample and no modes. */
  cube: Cube | null = null;
  /** How far the result can be from the exact function's. */
  error: f64 = 0;

  /** `size` counts the features, and `outputs` the rows of results. */
  constructor(
    readonly kriging: GlobalKriging,
    readonly basis: Basis,
    readonly nearCount: i32,
    readonly size: i32,
    readonly outputs: i32,
  ) {
    this.near = Integers.sequence(nearCount);
  }

  /** A row for each feature, of its values at these places. Both counts are padded to a multiple of four. */
  featuresAt(places: Points, charted: Points): Doubles {
    const width = places.count;
    const features = Doubles.uninitialized(padded(this.size) * width);
    const samples = this.kriging.observations.points;
    for (let i = 0; i < this.nearCount; i++) {
      const sample = this.near[i];
      const row = features.from(i * width);
      this.kriging.covariance.between(samples.x[sample], samples.y[sample], samples.z[sample], places, width, row);
    }
    const shift = this.kriging.system.shift;
    if (shift != 0) for (let i = 0; i < this.nearCount * width; i++) features[i] += shift;
    const cube = this.cube;
    if (cube) this.basis.evaluate(cube, charted, features.from(this.nearCount * width));
    features.from(this.size * width).fill(0, (padded(this.size) - this.size) * width);
    return features;
  }

  /** A row for each output, for the first `count` columns of features whose rows are `width` long. */
  abstract evaluate(features: Doubles, width: i32, count: i32): Doubles;

  /** How much error one more level may add, for this tolerance and these results at a cube's checks. */
  abstract allowance(tolerance: f64, results: Doubles, count: i32): f64;

  /** A sample within this many of a cube's radii from its center is near, unless checks show otherwise. */
  abstract usualSeparation(): f64;

  /** A covariance whose range ends in a cube counts as that of a sample this share of the range from its center. */
  abstract kinkDistance(): f64;

  /** A cube with more near samples than this is worth dividing. */
  abstract nearLimit(): i32;

  /** How many doubles an expansion of this kind and size holds. */
  abstract doublesFor(size: i32): i32;

  /** A blank expansion of this kind, with this many near samples and the modes. */
  abstract blank(nearCount: i32): Expansion;

  /**
   * Fills a blank one. `order` lists our features: first those that it keeps, then those that become its polynomial,
   * both ascending. `features` are ours at its probes.
   */
  abstract reduceTo(reduced: Expansion, order: Integers, features: Doubles): void;
}
