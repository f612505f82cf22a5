// Counterpropagation: where the hidden units start, how they learn, and how every sample comes to be honored.
import { Random } from '../math/random';
import { minus, sumOfLanes, timesPlus } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { NEIGHBORS, Patterns } from './patterns';
import { Rows } from './rows';
import { Schedule, Start } from './schedule';
import { WinnerSearch } from './winner-search';

/** The conscience spreads the units during this many epochs, and then lets them settle. */
const CONSCIENCE_EPOCHS = 20;
/** In the first epochs units are still moving, so two classes that share one do not yet call for another. */
const SETTLING_EPOCHS = 3;


@final
export class Training {
  /** The Kohonen weights. */
  units: Rows;
  /** The RMS error of each epoch. */
  readonly history: Doubles;
  epochs: i32 = 0;
  private readonly capacity: i32;
  private readonly search: WinnerSearch;

  /** `initial` are the weights to go on from, or null for a new network. */
  constructor(
    private patterns: Patterns,
    private schedule: Schedule,
    private random: Random,
    private initial: Rows | null,
  ) {
    const rows = patterns.rows;
    const count = initial
      ? initial.count
      : schedule.leastUnits + random.below(schedule.mostUnits - schedule.leastUnits + 1);
    // Training and honoring each add at most one unit for each sample.
    const capacity = count + 2 * patterns.distinctCount;
    const units = initial ? initial.withCapacity(capacity) : Rows.zeros(capacity, rows.inputs, rows.onSphere);
    units.count = count;
    this.units = units;
    this.capacity = capacity;
    this.history = Doubles.uninitialized(schedule.epochs);
    this.search = new WinnerSearch(units, rows.width, capacity, 1);
  }

  run(): Training {
    const schedule = this.schedule;
    const atSamples = schedule.start == Start.Samples;
    if (!this.initial) this.placeUnits();
    if (!atSamples) this.learn();
    // A blend of winners is exact only at a unit's own place.
    if (atSamples ? this.initial != null : schedule.honor && schedule.winners > 1) this.addUnitsAtAllSamples();
    else if (!atSamples && schedule.honor) this.honor();
    return this;
  }

  private placeUnits(): void {
    const patterns = this.patterns;
    const random = this.random;
    const count = patterns.distinctCount;
    const start = this.schedule.start;
    const order = Integers.sequence(count);
    if (start == Start.Density) random.shuffle(order, count);
    for (let unit = 0; unit < this.units.count; unit++) {
      const row = this.units.at(unit);
      if (start == Start.Samples && unit < count)
        row.copy(patterns.rows.at(patterns.distinct[unit]), this.units.stride);
      else if (start == Start.Density)
        this.placeNear(unit, patterns.distinct[order[unit % count]], unit < count ? 0.05 : 0.5);
      // Spare units go alternately among the samples, where classes meet, and anywhere, where samples may be lacking.
      else if (start == Start.Samples && unit & 1) this.placeNear(unit, patterns.distinct[random.below(count)], 0.5);
      else patterns.placeAtRandom(row, this.schedule.margin, random);
    }
  }

  /** From a sample, up to `reach` of the way toward each of two of its neighbors. */
  private placeNear(unit: i32, sample: i32, reach: f64): void {
    const rows = this.patterns.rows;
    this.units.at(unit).copy(rows.at(sample), rows.stride);
    for (let step = 0; step < 2; step++) {
      const neighbor = this.patterns.neighborsOf(sample)[this.random.below(NEIGHBORS)];
      this.units.moveToward(unit, rows.at(neighbor), reach * this.random.uniform());
    }
  }

  private learn(): void {
    const patterns = this.patterns;
    const schedule = this.schedule;
    const units = this.units;
    const search = this.search.build();
    const grossberg = new GrossbergLayer(this.capacity, patterns.classCount, schedule.grossbergRate);
    const wins = Doubles.zeros(this.capacity);
    const firstWon = Integers.uninitialized(this.capacity);
    const unhonored = Integers.uninitialized(this.capacity);
    const conscienceEpochs = schedule.conscience > 0 && !this.initial ? CONSCIENCE_EPOCHS : 0;
    const initialCount = units.count;

    while (this.epochs < schedule.epochs) {
      const count = units.count;
      const epoch = this.epochs++;
      firstWon.fill(-1, count);
      unhonored.fill(-1, count);
      let error = 0.0;
      for (let i = 0; i < patterns.distinctCount; i++) {
        const sample = patterns.distinct[i];
        const input = patterns.rows.at(sample);
        const winner =
          epoch < conscienceEpochs
            ? this.winnerWithConscience(input, wins, <f64>epoch * patterns.distinctCount + i)
            : search.nearest(input);
        units.moveToward(winner, input, schedule.kohonenRate);
        search.moved(winner);
        error += grossberg.learn(
          winner,
          patterns.classes[sample],
          this.initial || winner >= initialCount ? null : this.random,
        );
        if (firstWon[winner] < 0) firstWon[winner] = sample;
        else if (!patterns.canShareUnit(firstWon[winner], sample)) unhonored[winner] = sample;
      }
      this.history[epoch] = sqrt(error / (<f64>patterns.distinctCount * patterns.classCount));
      if (this.history[epoch] <= schedule.tolerance) return;
      if (schedule.honor && this.epochs >= conscienceEpochs + SETTLING_EPOCHS)
        this.addUnitsAt(unhonored, initialCount + patterns.distinctCount);
      // Boxes only grow as units move, and they move most at first.
      if (units.count > count || popcnt(this.epochs) == 1) search.build();
    }
  }

  /** DeSieno's rule: a unit's distance is lengthened in proportion to its share of the wins so far. */
  private winnerWithConscience(input: Doubles, wins: Doubles, presentations: f64): i32 {
    const patterns = this.patterns;
    let squaredSide = 0.0;
    for (let k = 0; k < patterns.rows.inputs; k++)
      squaredSide += (patterns.most[k] - patterns.least[k]) * (patterns.most[k] - patterns.least[k]);
    const penalty = (this.schedule.conscience * squaredSide) / patterns.rows.inputs / max(presentations, 1);
    let winner = 0;
    let least: f64 = Infinity;
    for (let unit = 0; unit < this.units.count; unit++) {
      const biased = this.units.squaredDistance(unit, input) + penalty * wins[unit];
      if (biased < least) {
        least = biased;
        winner = unit;
      }
    }
    wins[winner] += 1;
    return winner;
  }

  /** `samples` has, for each unit, a sample that needs a unit of its own, or −1. False if none was added. */
  private addUnitsAt(samples: Integers, limit: i32): bool {
    const count = this.units.count;
    for (let unit = 0; unit < count && this.units.count < limit; unit++)
      if (samples[unit] >= 0) this.units.append(this.patterns.rows.at(samples[unit]));
    return this.units.count > count;
  }

  /**
   * With the weights fixed, adds units until none wins samples that disagree. A unit keeps its nearest sample, so a
   * sample that gets a unit at its own place keeps it for good, and this ends.
   */
  private honor(): void {
    const patterns = this.patterns;
    const winners = Integers.uninitialized(patterns.distinctCount);
    const keepers = Integers.uninitialized(this.capacity);
    const nearest = Doubles.uninitialized(this.capacity);
    const unhonored = Integers.uninitialized(this.capacity);
    do {
      const search = this.search.build();
      nearest.fill(Infinity, this.units.count);
      unhonored.fill(-1, this.units.count);
      for (let i = 0; i < patterns.distinctCount; i++) {
        const winner = search.nearest(patterns.rows.at(patterns.distinct[i]));
        winners[i] = winner;
        if (search.squaredDistances[0] >= nearest[winner]) continue;
        nearest[winner] = search.squaredDistances[0];
        keepers[winner] = patterns.distinct[i];
      }
      for (let i = 0; i < patterns.distinctCount; i++) {
        const sample = patterns.distinct[i];
        const keeper = keepers[winners[i]];
        if (sample != keeper && !patterns.canShareUnit(keeper, sample)) unhonored[winners[i]] = sample;
      }
    } while (this.addUnitsAt(unhonored, this.capacity));
  }

  /** Adds a unit at each sample that has none exactly there. */
  private addUnitsAtAllSamples(): void {
    const search = this.search.build();
    for (let i = 0; i < this.patterns.distinctCount; i++) {
      const input = this.patterns.rows.at(this.patterns.distinct[i]);
      search.find(input, 1);
      if (search.squaredDistances[0] > 0) this.units.append(input);
    }
  }
}

/** The output weights during training. A unit gets its row when it first wins: most never do. */
@final
export class GrossbergLayer {
  private readonly rowOf: Integers;
  private readonly target: Doubles;

  constructor(
    capacity: i32,
    private classCount: i32,
    private rate: f64,
  ) {
    this.rowOf = Integers.zeros(capacity);
    this.target = Doubles.zeros(classCount + 1);
  }

  /** v += rate · (target − v), returning the squared error before. A new row is random, or else already right. */
  learn(unit: i32, targetClass: i32, random: Random | null): f64 {
    const count = this.classCount;
    const target = this.target;
    let row = changetype<Doubles>(this.rowOf[unit]);
    if (!row.given) {
      row = Doubles.zeros(count + 1);
      this.rowOf[unit] = changetype<i32>(row);
      if (random) {
        let total = 0.0;
        for (let k = 0; k < count; k++) row[k] = random.uniform();
        for (let k = 0; k < count; k++) total += row[k];
        for (let k = 0; k < count; k++) row[k] /= total;
      } else row[targetClass] = 1;
    }
    target[targetClass] = 1;
    const rate = f64x2.splat(this.rate);
    let error = f64x2.splat(0);
    for (let k = 0; k < count; k += 2) {
      const miss = minus(target.pair(k), row.pair(k));
      error = timesPlus(miss, miss, error);
      row.setPair(k, timesPlus(rate, miss, row.pair(k)));
    }
    target[targetClass] = 0;
    return sumOfLanes(error);
  }
}
