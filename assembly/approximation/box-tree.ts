import { padded } from '../linalg/panels';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Points } from '../space/points';
import { Cube } from './basis';
import { Box, OBJECT_BYTES } from './box';
import { Chart } from './chart';
import { Expansion } from './expansion';
import { Store } from './store';

/** Of the first box, in the chart. Targets beyond it get no approximation. */
const ROOT_HALF_WIDTH: f64 = 8;
/** Targets evaluated at once: few enough that their features stay in the first-level cache. */
const BATCH = 64;
const END = -1;

/** An exact function's values at some targets, as a tree approximates them. */
@final
export class Approximations {
  /** A row for each output. */
  readonly values: Doubles;
  /** A bound for each target, which is Infinity if there is no value. */
  readonly errors: Doubles;
  /** For each target, the sample that it lies on, or −1. */
  readonly samples: Integers;
  /** Targets wait in linked lists. */
  readonly next: Integers;

  constructor(
    readonly places: Points,
    readonly charted: Points,
    outputs: i32,
  ) {
    const count = places.count;
    this.values = Doubles.zeros(<i64>outputs * count);
    this.errors = Doubles.uninitialized(count).fill(Infinity, count);
    this.samples = Integers.uninitialized(count).fill(-1, count);
    this.next = Integers.uninitialized(count);
  }
}

/** Boxes that are halved until few samples are near each. They are kept from call to call, as far as there is room. */
@final
export class BoxTree {
  private readonly store: Store;
  private root: Box | null = null;
  private tolerance: f64 = NaN;

  constructor(
    readonly exact: Expansion,
    readonly chart: Chart,
    bytes: usize,
  ) {
    this.store = new Store(bytes);
  }

  approximate(places: Points, charted: Points, tolerance: f64): Approximations {
    const store = this.store;
    if (store.overflowed || tolerance != this.tolerance) {
      store.clear();
      store.open(OBJECT_BYTES);
      this.root = new Box(new Cube(0, 0, 0, ROOT_HALF_WIDTH), this.exact, this.exact.usualSeparation());
      store.close();
      this.tolerance = tolerance;
    }
    const result = new Approximations(places, charted, this.exact.outputs);
    // Round-off alone may leave nothing to spend.
    if (this.exact.error > 3 * this.exact.allowance(tolerance, result.values, 0)) return result;
    let first = END;
    for (let i = 0; i < places.count; i++) {
      const limit = ROOT_HALF_WIDTH;
      if (!(abs(charted.x[i]) <= limit && abs(charted.y[i]) <= limit && abs(charted.z[i]) <= limit)) continue;
      result.next[i] = first;
      first = i;
    }
    this.descend(this.root!, first, result);
    return result;
  }

  /** Each box is visited once, with all of its targets, so it is made at most once however they are ordered. */
  private descend(box: Box, first: i32, result: Approximations): void {
    if (!box.divided) return this.evaluate(box, first, result);
    const lists = Integers.uninitialized(8).fill(END, 8);
    const next = result.next;
    const xs = result.charted.x,
      ys = result.charted.y,
      zs = result.charted.z;
    const dimensions = this.chart.dimensions;
    const x = box.cube.x,
      y = dimensions > 1 ? box.cube.y : Infinity,
      z = dimensions > 2 ? box.cube.z : Infinity;
    for (let target = first; target != END;) {
      const index = i32(xs[target] >= x) | (i32(ys[target] >= y) << 1) | (i32(zs[target] >= z) << 2);
      const following = next[target];
      next[target] = lists[index];
      lists[index] = target;
      target = following;
    }
    for (let index = 0; index < 8; index++) {
      if (lists[index] == END) continue;
      const mark = arenaMark();
      let child = box.children[index];
      if (!child) {
        child = box.makeChild(index, this.chart, this.tolerance, this.store);
        if (!this.store.overflowed) arenaRelease(mark);
      }
      this.descend(child, lists[index], result);
      arenaRelease(mark);
    }
  }

  private evaluate(box: Box, first: i32, result: Approximations): void {
    const expansion = box.expansion;
    const total = result.places.count;
    // A target can lie on these alone.
    const inside = Integers.uninitialized(expansion.nearCount);
    const insideCount = box.listWithin(1.05, expansion, this.chart, inside);
    const samples = expansion.kriging.observations.points.pick(inside, insideCount);
    const batch = Integers.uninitialized(BATCH);
    const mark = arenaMark();
    while (first != END) {
      let count = 0;
      for (; first != END && count < BATCH; first = result.next[first]) batch[count++] = first;
      const width = padded(count);
      batch.from(count).fill(batch[0], width - count);
      const places = result.places.pick(batch, width);
      const features = expansion.featuresAt(places, result.charted.pick(batch, width));
      const values = expansion.evaluate(features, width, width);
      for (let i = 0; i < count; i++) {
        const target = batch[i];
        for (let k = 0; k < expansion.outputs; k++) result.values[k * total + target] = values[k * width + i];
        result.errors[target] = expansion.error;
        const same =
          insideCount == 0 ? -1 : samples.indexOf(places.x[i], places.y[i], places.z[i], expansion.kriging.slack);
        if (same >= 0) result.samples[target] = inside[same];
      }
      arenaRelease(mark);
    }
  }
}
