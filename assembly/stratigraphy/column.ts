import { Doubles } from '../memory/arrays';

/** Equal steps along the common, downward axis. Level k runs from first + k · step to the next. */
@final
export class Levels {
  constructor(
    public first: f64,
    public step: f64,
    public count: i32,
    /** Whether the axis is elevation, negated, and not depth. */
    public byElevation: bool,
  ) {}

  /** In steps from the top of level 0. */
  position(depth: f64, ground: f64): f64 {
    return (depth - (this.byElevation ? ground : 0) - this.first) / this.step;
  }

  atGround(ground: f64): i32 {
    return this.holding(this.position(0, ground));
  }

  /** The level that holds a position, or the nearest. */
  holding(position: f64): i32 {
    return <i32>max(0.0, min(position, this.count - 1));
  }
}

/**
 * What every model gives at a place: the chance of conductive material at each level, and how often the class changes
 * between levels. Together they fix a Markov chain, from which all other answers follow.
 */
export abstract class Column {
  readonly probability: Doubles;
  /** The chance of bedrock. */
  readonly rock: Doubles;
  /** The expected number of interfaces between each level and the one above. */
  readonly interfaces: Doubles;
  /** After `link`: the chance that a level is conductive if the one above is not, and the reverse. */
  readonly opening: Doubles;
  readonly closing: Doubles;

  /** `fill` may skip the levels outside these. Those inside get the same numbers either way. */
  first: i32 = 0;
  end: i32;

  constructor(public levels: Levels) {
    this.end = levels.count;
    this.probability = Doubles.zeros(levels.count);
    this.rock = Doubles.zeros(levels.count);
    this.interfaces = Doubles.zeros(levels.count);
    this.opening = Doubles.zeros(levels.count);
    this.closing = Doubles.zeros(levels.count);
  }

  /** The hole whose number is `excluded` is left out; −1 for none. `interfaces` may be left unset unless asked for. */
  abstract fill(x: f64, y: f64, ground: f64, excluded: i32, withInterfaces: bool): void;

  setWindow(first: i32, end: i32): void {
    this.first = first;
    this.end = end;
  }

  /** The chain with exactly these probabilities, and as near these numbers of interfaces as they allow. */
  link(): void {
    for (let level = 1; level < this.levels.count; level++) {
      const above = this.probability[level - 1];
      const here = this.probability[level];
      const rise = here - above;
      const opened = min((max(this.interfaces[level], abs(rise)) + rise) / 2, min(1 - above, here));
      this.opening[level] = above < 1 ? opened / (1 - above) : 0;
      this.closing[level] = above > 0 ? max(0.0, min((opened - rise) / above, 1)) : 0;
    }
  }

  /** The mean of a number that each level has. For equal ends, it is linear between the levels' centers. */
  meanBetween(values: Doubles, top: f64, bottom: f64): f64 {
    if (top == bottom) {
      const level = this.levels.holding(top - 0.5);
      const below = values[min(level + 1, this.levels.count - 1)];
      return values[level] + max(0.0, top - 0.5 - level) * (below - values[level]);
    }
    let sum = 0.0;
    let length = 0.0;
    for (let level = this.levels.holding(top); level <= this.levels.holding(bottom); level++) {
      const overlap = max(min(bottom, level + 1) - max(top, level), 1e-12);
      sum += overlap * values[level];
      length += overlap;
    }
    return sum / length;
  }

  /**
   * After `link`, writes at every `stride`-th place: the chance that all is conductive, that any is, that the class
   * changes, that a top that is not conductive has a conductive bottom, and the reverse.
   */
  followChain(top: f64, bottom: f64, answers: Doubles, stride: i32): void {
    const first = this.levels.holding(top + 1e-9);
    let all = this.probability[first];
    let none = 1 - all;
    let opened = 0.0;
    let closed = 0.0;
    for (let level = first + 1; level <= this.levels.holding(bottom - 1e-9); level++) {
      const opening = this.opening[level],
        closing = this.closing[level];
      all *= 1 - closing;
      none *= 1 - opening;
      opened = opened * (1 - closing) + (1 - opened) * opening;
      closed = closed * (1 - opening) + (1 - closed) * closing;
    }
    answers[0] = all;
    answers[stride] = 1 - none;
    answers[2 * stride] = max(1 - none - all, 0);
    answers[3 * stride] = opened;
    answers[4 * stride] = closed;
  }
}
