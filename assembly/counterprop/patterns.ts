import { Random } from '../math/random';
import { Doubles, Integers } from '../memory/arrays';
import { Rows } from './rows';
import { WinnerSearch } from './winner-search';

export const NEIGHBORS = 8;
const DECLUSTERING_PROBES = 4096;

/** What an idle unit answers with, where it does not copy a trained one. */
export const enum Proportions {
  Declustered,
  Uniform,
  Random,
}

/** The samples as a network sees them, and what all networks trained on them share. */
@final
export class Patterns {
  /** For each sample, the first with the same inputs: itself, for those that networks are trained on. */
  readonly firsts: Integers;
  /** The samples that are first at their place. */
  readonly distinct: Integers;
  distinctCount: i32 = 0;
  /** By first sample: 1 where the samples at that place disagree. */
  readonly conflicting: Integers;
  /** The corners of the inputs' bounding box. */
  readonly least: Doubles;
  readonly most: Doubles;
  private readonly search: WinnerSearch;
  private readonly neighborLists: Integers;

  /** `values` is the null pointer unless the classes were cut from numbers. */
  constructor(
    public rows: Rows,
    public classes: Integers,
    public classCount: i32,
    public values: Doubles,
  ) {
    this.firsts = Integers.uninitialized(rows.count);
    this.distinct = Integers.uninitialized(rows.count);
    this.conflicting = Integers.zeros(rows.count);
    this.neighborLists = Integers.uninitialized(<i64>rows.count * NEIGHBORS).fill(-1, rows.count * NEIGHBORS);
    this.least = rows.at(0).clone(rows.stride);
    this.most = rows.at(0).clone(rows.stride);
    this.search = new WinnerSearch(rows, rows.width, rows.count, NEIGHBORS + 1).build();
    this.findDuplicatesAndBounds();
  }

  private findDuplicatesAndBounds(): void {
    const rows = this.rows;
    for (let i = 0; i < rows.count; i++) {
      const row = rows.at(i);
      const twin = this.search.nearest(row);
      const first = twin < i ? this.firsts[twin] : i;
      this.firsts[i] = first;
      if (first == i) this.distinct[this.distinctCount++] = i;
      else if (!this.sameAnswer(first, i)) this.conflicting[first] = 1;
      for (let k = 0; k < rows.inputs; k++) {
        this.least[k] = min(this.least[k], row[k]);
        this.most[k] = max(this.most[k], row[k]);
      }
    }
    if (this.distinctCount == rows.count) return;
    const only = Integers.uninitialized(rows.count);
    for (let i = 0; i < rows.count; i++) only[i] = this.firsts[i] - i;
    this.search.build(only);
  }


  @inline sameAnswer(a: i32, b: i32): bool {
    return this.values.given ? this.values[a] == this.values[b] : this.classes[a] == this.classes[b];
  }

  /** Whether one unit can honor two distinct samples. */
  canShareUnit(a: i32, b: i32): bool {
    return this.sameAnswer(a, b) && !this.conflicting[a] && !this.conflicting[b];
  }

  /** The nearest other places to a distinct sample, nearest first; the sample itself where there are too few. */
  neighborsOf(sample: i32): Integers {
    const list = this.neighborLists.from(sample * NEIGHBORS);
    if (list[0] >= 0) return list;
    const found = this.search.find(this.rows.at(sample), NEIGHBORS + 1);
    list.fill(sample, NEIGHBORS).copy(this.search.winners.from(1), found - 1);
    return list;
  }

  /** A uniformly random input in the bounding box, with a margin as a fraction of its extent. */
  placeAtRandom(row: Doubles, margin: f64, random: Random): void {
    for (let k = 0; k < this.rows.inputs; k++)
      row[k] = this.least[k] + (this.most[k] - this.least[k]) * ((1 + 2 * margin) * random.uniform() - margin);
    this.rows.lift(row);
  }

  /** Each sample's chance of being drawn by an idle unit. Random proportions are uniform on average. */
  drawingWeights(proportions: Proportions): Doubles {
    return proportions == Proportions.Declustered ? this.declusteringWeights() : this.equalClassWeights();
  }

  /** Weights that sum to 1: about the share of the bounding box that is nearest to each sample. */
  private declusteringWeights(): Doubles {
    const count = this.rows.count;
    const weights = Doubles.zeros(count);
    const sharing = Integers.zeros(count);
    const probe = Doubles.zeros(this.rows.stride);
    const random = new Random(0, 0);
    const probes = DECLUSTERING_PROBES + 4 * count;
    for (let i = 0; i < probes; i++) {
      this.placeAtRandom(probe, 0, random);
      weights[this.search.nearest(probe)] += 1;
    }
    for (let i = 0; i < count; i++) sharing[this.firsts[i]] += 1;
    // Each place counts as a probe too, so that no class gets a weight of zero.
    for (let i = count - 1; i >= 0; i--)
      weights[i] = (weights[this.firsts[i]] + 1) / sharing[this.firsts[i]] / (probes + this.distinctCount);
    return weights;
  }

  /** Weights that sum to 1 and make all the sampled classes equally likely. */
  private equalClassWeights(): Doubles {
    const sizes = Integers.zeros(this.classCount);
    let present = 0;
    for (let i = 0; i < this.rows.count; i++) {
      present += i32(sizes[this.classes[i]] == 0);
      sizes[this.classes[i]] += 1;
    }
    const weights = Doubles.uninitialized(this.rows.count);
    for (let i = 0; i < this.rows.count; i++) weights[i] = 1 / (<f64>present * sizes[this.classes[i]]);
    return weights;
  }
}
