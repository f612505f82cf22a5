import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Metric } from '../space/metric';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';
import { Family } from '../variogram/structure';
import { Cube } from './basis';
import { Chart } from './chart';
import { Expansion } from './expansion';
import { Store } from './store';

/** A sample is far from some number of a cube's radii on. That separation is steered so that errors use this much of what they may. */
const AIM: f64 = 0.3;
const LEAST_SEPARATION: f64 = 1.5;
const MAX_TRIES = 4;
/** The largest error in a cube, over the largest at its checks. */
const SAFETY: f64 = 2.5;
/** A hole effect's waves can have their nodes at the checks. */
const SAFETY_WITH_WAVES: f64 = 10;
/** An expansion is made only if it has at most this share of the features of its source. */
const WORTHWHILE: f64 = 0.65;
/** Where kinks or failed checks keep many samples near, cubes are halved up to this much more often. Not so in 3-D. */
const MAX_EXTRA_LEVELS = 2;
/** Even where samples are sparse, a tile has enough targets to pay for cubes this small. */
const USUAL_HALF_WIDTH: f64 = 0.0625;
/** Near samples that cost about as much as the polynomial does. */
const FEW: f64 = 24;
const LEAST_HALF_WIDTH: f64 = 1e-6;
/** Enough for the objects of one box, or of one expansion without its arrays. */
export const OBJECT_BYTES = 512;

/** A cube with the expansion that serves it: its own, or an ancestor's. It depends on the model and the tolerance alone. */
@final
export class Box {
  /** Made when a target first falls in them. Bit k of the index is set on the upper side of axis k. */
  readonly children: StaticArray<Box | null> = new StaticArray<Box | null>(8);
  divided: bool = true;
  private extraLevels: i32 = 0;

  constructor(
    readonly cube: Cube,
    public expansion: Expansion,
    private separation: f64,
  ) {}

  makeChild(index: i32, chart: Chart, tolerance: f64, store: Store): Box {
    const cube = this.cube;
    const half = cube.halfWidth / 2;
    const x = cube.x + (index & 1 ? half : -half),
      y = cube.y + (index & 2 ? half : -half),
      z = cube.z + (index & 4 ? half : -half);
    store.open(OBJECT_BYTES);
    const child = new Box(new Cube(x, y, z, half), this.expansion, this.separation);
    store.close();
    child.extraLevels = this.extraLevels;
    const charted = this.expansion.basis.probesOf(child.cube);
    const places = chart.toPlaces(charted);
    if (!isBent(places, chart.dimensions)) {
      child.reduce(places, charted, tolerance, store);
      child.decideDivision(chart, this.expansion);
    }
    this.children[index] = child;
    return child;
  }

  /** Lists an expansion's near samples that lie within so many radii of the center, and returns their number. */
  listWithin(radii: f64, expansion: Expansion, chart: Chart, samples: Integers): i32 {
    const reach = radii * this.cube.halfWidth;
    let count = 0;
    for (let i = 0; i < expansion.nearCount; i++) {
      let squared = 0.0;
      for (let axis = 0; axis < chart.dimensions; axis++) {
        const offset = chart.samples.axis(axis)[expansion.near[i]] - this.cube.middle(axis);
        squared += offset * offset;
      }
      samples[count] = expansion.near[i];
      count += i32(squared < chart.dimensions * reach * reach);
    }
    return count;
  }

  /** The number of boxes follows the number of samples, so that making them never costs much more than the system did. */
  private decideDivision(chart: Chart, source: Expansion): void {
    const close = this.listWithin(source.usualSeparation(), source, chart, Integers.uninitialized(source.nearCount));
    const limit = source.nearLimit(),
      near = chart.dimensions < 3 ? this.expansion.nearCount : 0;
    this.divided =
      this.cube.halfWidth > LEAST_HALF_WIDTH &&
      (close > limit ||
        (near > FEW && this.cube.halfWidth > USUAL_HALF_WIDTH) ||
        (near > 1.5 * limit && this.extraLevels++ < MAX_EXTRA_LEVELS));
  }

  /** Takes an expansion of its own, if one pays and passes the checks. */
  private reduce(places: Points, charted: Points, tolerance: f64, store: Store): void {
    const source = this.expansion;
    const basis = source.basis;
    const separations = separationsOf(source, places);
    const order = Integers.uninitialized(source.size);
    const checks = basis.probes - basis.firstCheck;
    let features = changetype<Doubles>(0);
    let expected = features;

    for (let tries = 0; tries < MAX_TRIES; tries++) {
      let kept = 0;
      for (let i = 0; i < source.nearCount; i++) if (separations[i] < this.separation) order[kept++] = i;
      if (kept + basis.modes > WORTHWHILE * source.size) return;
      for (let i = 0, next = kept; i < source.size; i++)
        if (i >= source.nearCount || !(separations[i] < this.separation)) order[next++] = i;

      if (!features.given) {
        features = source.featuresAt(places, charted);
        expected = source.evaluate(features.from(basis.firstCheck), basis.probes, checks);
      }
      const stored = store.top;
      store.open(OBJECT_BYTES + 4 * kept + 8 * source.doublesFor(kept + basis.modes));
      const reduced = source.blank(kept);
      store.close();
      const mark = arenaMark();
      reduced.cube = this.cube;
      for (let i = 0; i < kept; i++) reduced.near[i] = source.near[order[i]];
      source.reduceTo(reduced, order, features);
      const found = reduced.evaluate(
        reduced.featuresAt(lastOf(places, checks), lastOf(charted, checks)),
        checks,
        checks,
      );
      const error = safetyFor(source.kriging.covariance) * largestDifference(expected, found, source.outputs, checks);
      arenaRelease(mark);
      const used = error / source.allowance(tolerance, expected, checks);
      // Errors fall with about the eighth power of the separation.
      const change = used < 100 ? max(sqrt(sqrt(sqrt(used / AIM))), 0.9) : 2;
      this.separation = max(this.separation * change, LEAST_SEPARATION);
      if (used <= 1) {
        reduced.error = source.error + error;
        this.expansion = reduced;
        return;
      }
      store.top = stored;
    }
  }
}

function safetyFor(covariance: Covariance): f64 {
  for (let k = 0; k < covariance.structures.length; k++)
    if (covariance.structures[k].family == Family.HoleEffect) return SAFETY_WITH_WAVES;
  return SAFETY;
}

/** Whether the lines through the center are far from straight, as in a cube that covers much of the sphere. */
function isBent(probes: Points, dimensions: i32): bool {
  const center = probes.count - 1;
  for (let line = 0, step = 1; line < dimensions; line++, step *= 3) {
    let chord = 0.0;
    let bend = 0.0;
    for (let axis = 0; axis < 3; axis++) {
      const along = probes.axis(axis).from(center);
      chord += abs(along[-step] - along[-2 * step]);
      bend += abs(along[-step] + along[-2 * step] - 2 * along[0]);
    }
    if (bend > chord / 3) return true;
  }
  return false;
}

function lastOf(points: Points, count: i32): Points {
  const first = points.count - count;
  return new Points(points.x.from(first), points.y.from(first), points.z.from(first), count);
}

/** Among the columns, of the sum over the rows. */
function largestDifference(first: Doubles, second: Doubles, rows: i32, columns: i32): f64 {
  let largest = 0.0;
  for (let column = 0; column < columns; column++) {
    let sum = 0.0;
    for (let i = column; i < rows * columns; i += columns) sum += abs(first[i] - second[i]);
    largest = max(largest, sum);
  }
  return largest;
}

/** From the center, which is the last probe. */
function distanceIn(metric: Metric, probes: Points, points: Points, index: i32): f64 {
  const center = probes.count - 1;
  const x = points.x[index] - probes.x[center],
    y = points.y[index] - probes.y[center],
    z = points.z[index] - probes.z[center];
  let squared = 0.0;
  for (let axis = 0; axis < 3; axis++) squared += metric.along(axis, x, y, z) * metric.along(axis, x, y, z);
  return sqrt(squared);
}

/**
 * For each near sample, its distance in radii of the probes' cube, by the structure that makes it least. Where the
 * sample's range ends within the cube, the covariance has a kink, which is as hard to follow as a sample near by.
 */
function separationsOf(source: Expansion, probes: Points): Doubles {
  const structures = source.kriging.covariance.structures;
  const separations = Doubles.uninitialized(source.nearCount).fill(Infinity, source.nearCount);
  for (let k = 0; k < structures.length; k++) {
    const structure = structures[k];
    const ends = structure.family == Family.Spherical || structure.family == Family.Cubic;
    const kink = source.kinkDistance() * structure.scale;
    let radius = 0.0;
    for (let i = source.basis.firstCheck; i < probes.count; i++)
      radius = max(radius, distanceIn(structure.metric, probes, probes, i));
    for (let i = 0; i < source.nearCount; i++) {
      const distance = distanceIn(structure.metric, probes, source.kriging.observations.points, source.near[i]);
      if (ends && distance > structure.scale + 1.05 * radius) continue;
      const kinked = ends && distance > structure.scale - 1.05 * radius;
      separations[i] = min(separations[i], (kinked ? min(distance, kink) : distance) / radius);
    }
  }
  return separations;
}
