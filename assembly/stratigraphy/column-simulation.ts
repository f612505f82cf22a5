import { addScaled } from '../linalg/vectors';
import { Random } from '../math/random';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Walk } from '../simulation/walk';
import { Metric } from '../space/metric';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';
import { Lattice } from './lattice';
import { VerticalProcess } from './vertical-process';

const NEIGHBORS = 16;
const SWEEPS = 40;

/**
 * Truncated Gaussian simulation of classes in upright columns. The covariance is a horizontal one times a vertical one,
 * so one set of kriging weights serves all the levels of a column, and columns are simulated whole, one after another.
 * The values down the holes, of which only the classes are known, come first, by Gibbs sampling.
 */
@final
export class ColumnSimulation {
  /** The columns in the order of visits, the holes first. */
  private readonly path: Integers;
  /** For each column: its earlier neighbors, their weights (0 for a free slot), and its kriging variance. */
  private readonly neighbors: Integers;
  private readonly weights: Doubles;
  private readonly variances: Doubles;
  /** For each hole, a linked list of the slots in which later holes have it as a neighbor. −1 ends it. */
  private readonly firstUses: Integers;
  private readonly nextUses: Integers;
  private readonly angles: Doubles;

  /** `places` start with the lattice's holes. Only `count` levels from `first` on are simulated. */
  constructor(
    private lattice: Lattice,
    private places: Points,
    covariance: Covariance,
    private first: i32,
    private count: i32,
  ) {
    const holes = lattice.holes.count;
    this.path = Integers.uninitialized(places.count);
    this.neighbors = Integers.zeros(<i64>NEIGHBORS * places.count);
    this.weights = Doubles.zeros(<i64>NEIGHBORS * places.count);
    this.variances = Doubles.uninitialized(places.count);
    this.firstUses = Integers.uninitialized(holes).fill(-1, holes);
    this.nextUses = Integers.uninitialized(NEIGHBORS * holes);
    this.angles = Doubles.uninitialized(lattice.fields);
    for (let field = 0; field < lattice.fields; field++) this.angles[field] = lattice.verticalAngle(field);
    this.weighAlong(lattice.holes, 0, covariance);
    this.weighAlong(places, holes, covariance);
    for (let slot = 0; slot < NEIGHBORS * holes; slot++) {
      if (this.weights[slot] == 0) continue;
      this.nextUses[slot] = this.firstUses[this.neighbors[slot]];
      this.firstUses[this.neighbors[slot]] = slot;
    }
  }

  /** The class of each column and level. */
  draw(random: Random): Integers {
    const lattice = this.lattice,
      count = this.count,
      columns = this.places.count;
    const classes = Integers.uninitialized(<i64>columns * count).fill(lattice.fields, columns * count);
    const values = Doubles.uninitialized(<i64>columns * count);
    const noise = Doubles.uninitialized(count);
    for (let field = 0; field < lattice.fields; field++) {
      const mark = arenaMark();
      const process = new VerticalProcess(this.angles[field]);
      const thresholds = lattice.thresholds.from(field * lattice.levels + this.first);
      const inHoles = this.sampleHoles(field, process, random);
      for (let step = 0; step < columns; step++) {
        const column = this.path[step];
        const own = values.from(column * count);
        if (step < lattice.holes.count) own.copy(inHoles.from(column * lattice.levels + this.first), count);
        else {
          process.draw(noise, count, random);
          addScaled(own.fill(0, count), sqrt(this.variances[column]), noise, count);
          this.addKriged(own, 1, column, values, count);
        }
        for (let level = 0, node = column * count; level < count; level++, node++)
          if (own[level] < thresholds[level]) classes[node] = min(classes[node], field);
      }
      arenaRelease(mark);
    }
    return classes;
  }

  private weighAlong(places: Points, start: i32, covariance: Covariance): void {
    const mark = arenaMark();
    const walk = new Walk(places, start, Metric.euclidean(), NEIGHBORS, Infinity, 0, new Random(0, 0));
    const weights = Doubles.uninitialized(NEIGHBORS + 4);
    for (let step = start; step < places.count; step++) {
      walk.moveTo(step);
      walk.weigh(covariance, 0, weights);
      const column = walk.path[step];
      this.path[step] = column;
      this.variances[column] = max(walk.variance, 1e-12);
      this.weights.from(NEIGHBORS * column).copy(weights, walk.count);
      for (let i = 0; i < walk.count; i++) this.neighbors[NEIGHBORS * column + i] = walk.path[walk.neighbors[i]];
    }
    arenaRelease(mark);
  }

  private addKriged(target: Doubles, sign: f64, column: i32, values: Doubles, count: i32): void {
    for (let slot = NEIGHBORS * column; slot < NEIGHBORS * (column + 1); slot++)
      if (this.weights[slot] != 0)
        addScaled(target, sign * this.weights[slot], values.from(this.neighbors[slot] * count), count);
  }

  /** A field's values at every level of every hole. */
  private sampleHoles(field: i32, process: VerticalProcess, random: Random): Doubles {
    const lattice = this.lattice,
      levels = lattice.levels,
      holes = lattice.holes.count;
    const thresholds = lattice.thresholds.from(field * levels);
    const sides = Integers.uninitialized(holes * levels);
    const values = Doubles.uninitialized(holes * levels);
    for (let node = 0; node < holes * levels; node++) {
      const side = lattice.classes[node] < field ? 0 : lattice.classes[node] == field ? 1 : -1;
      const threshold = thresholds[node % levels];
      // The start is the mean of a normal value on that side, roughly.
      sides[node] = side;
      values[node] = side ? -side * (max(-side * threshold, -0.5) + 0.6) : 0;
    }
    // What is left of each hole's values after kriging them from the earlier holes.
    const residuals = values.clone(holes * levels);
    for (let hole = 0; hole < holes; hole++) this.addKriged(residuals.from(hole * levels), -1, hole, values, levels);
    const departures = Doubles.uninitialized(levels),
      change = Doubles.uninitialized(levels),
      zeros = Doubles.zeros(levels);
    for (let visit = 0; visit < SWEEPS * holes; visit++) {
      const hole = visit % holes;
      const own = values.from(hole * levels);
      let precision = 1 / this.variances[hole];
      addScaled(change.fill(0, levels), precision, residuals.from(hole * levels), levels);
      for (let slot = this.firstUses[hole]; slot >= 0; slot = this.nextUses[slot]) {
        const share = this.weights[slot] / this.variances[slot / NEIGHBORS];
        precision += share * this.weights[slot];
        addScaled(change, -share, residuals.from((slot / NEIGHBORS) * levels), levels);
      }
      addScaled(departures.fill(0, levels), 1 / precision, change, levels);
      change.copy(own, levels);
      process.resample(
        own,
        departures,
        1 / sqrt(precision),
        thresholds,
        sides.from(hole * levels),
        levels,
        zeros,
        random,
      );
      addScaled(change, -1, own, levels);
      addScaled(residuals.from(hole * levels), -1, change, levels);
      for (let slot = this.firstUses[hole]; slot >= 0; slot = this.nextUses[slot])
        addScaled(residuals.from((slot / NEIGHBORS) * levels), this.weights[slot], change, levels);
    }
    return values;
  }
}
