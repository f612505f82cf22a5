import { Random } from '../math/random';
import { Doubles } from '../memory/arrays';
import { Walk } from './walk';

/** Sequential simulation of a batch of realizations, which share the walk and so every system of equations. */
export abstract class Sweep {
  /** For each step of the path, a row with a number for each realization. */
  protected readonly field: Doubles;
  protected readonly stride: i32;
  protected readonly randoms: StaticArray<Random>;
  private step: i32;

  /** Realization k has random stream k. `samples` has a column for each realization. */
  constructor(
    readonly walk: Walk,
    samples: Doubles,
    seed: f64,
    first: i32,
    protected count: i32,
  ) {
    const stride = (count + 1) & ~1;
    this.stride = stride;
    this.field = Doubles.zeros(<i64>walk.points.count * stride);
    this.randoms = new StaticArray<Random>(count);
    this.step = walk.sampleCount;
    for (let k = 0; k < count; k++) {
      this.randoms[k] = new Random(seed, first + k);
      for (let i = 0; i < walk.sampleCount; i++) this.field[i * stride + k] = samples[k * walk.sampleCount + i];
    }
  }

  protected abstract draw(row: Doubles): void;

  /** Goes on from wherever it stopped. */
  advance(end: i32): void {
    for (; this.step < end; this.step++) {
      this.walk.moveTo(this.step);
      this.draw(this.field.from(this.step * this.stride));
    }
  }

  /** One realization, in the order of the places. Each is read once. */
  read(realization: i32): Doubles {
    const walk = this.walk;
    const values = Doubles.uninitialized(walk.points.count);
    for (let i = 0; i < walk.points.count; i++) values[walk.path[i]] = this.field[i * this.stride + realization];
    return values;
  }
}
