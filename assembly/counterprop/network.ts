import { scramble } from '../math/random';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Patterns } from './patterns';
import { Rows } from './rows';
import { WinnerSearch } from './winner-search';
import { TABLE_CANDIDATES, WinnerTable } from './winner-table';

/**
 * A trained network. Its Grossberg weights are at the limit that training approaches, the class frequencies of the
 * samples that each unit wins, and are kept as lists of those samples: no larger for 511 classes than for two.
 */
@final
export class Network {
  readonly search: WinnerSearch;
  /** For each unit: the first sample of its list, or for an idle unit, of the nearest trained unit's. */
  readonly firstSample: Integers;
  /** For each sample: the next in its list, or −1. A list of samples that all agree is cut to one. */
  readonly nextSample: Integers;
  /** For each unit, the chance that it answers with its list: 1 if it is trained, and φ if it is idle. */
  readonly copyChance: Doubles;
  hasIdleUnits: bool = false;
  private table: WinnerTable | null = null;

  /** `windowVariance` is σ² in the inputs' unit; with 0, idle units copy nothing. */
  constructor(
    private units: Rows,
    patterns: Patterns,
    windowVariance: f64,
    winners: i32,
    withTable: bool,
  ) {
    this.search = new WinnerSearch(units, units.width, units.count, max(winners + 1, TABLE_CANDIDATES)).build();
    this.firstSample = Integers.uninitialized(units.count).fill(-1, units.count);
    this.nextSample = Integers.uninitialized(patterns.rows.count);
    this.copyChance = Doubles.uninitialized(units.count).fill(1, units.count);
    if (withTable && units.width == 2 && winners == 1) this.table = new WinnerTable(units, this.search);
    const mark = arenaMark();
    this.hasIdleUnits = this.listSamples(patterns) < units.count;
    if (this.hasIdleUnits) this.guideIdleUnits(windowVariance);
    arenaRelease(mark);
  }


  @inline nearest(input: Doubles): i32 {
    const table = this.table;
    return table ? table.nearest(input) : this.search.nearest(input);
  }

  /** The one sample that a unit stands for, or −1 if it is idle or mixed. */
  @inline soleSample(unit: i32): i32 {
    const sample = this.firstSample[unit];
    return this.copyChance[unit] == 1 && this.nextSample[sample] < 0 ? sample : -1;
  }

  /**
   * An idle unit's Grossberg weight for one class, uniform between 0 and 1. It is a hash of the unit's random place, so
   * it follows the seed and needs no storage.
   */
  randomWeight(unit: i32, k: i32): f64 {
    const place = this.units.at(unit);
    let bits = <u64>k + 1;
    for (let i = 0; i < this.units.inputs; i++) bits = scramble(scramble(bits) ^ reinterpret<u64>(place[i]));
    return (<f64>(bits >> 32) + 0.5) / 4294967296.0;
  }

  /** Returns the number of trained units. */
  private listSamples(patterns: Patterns): i32 {
    const mixed = Integers.zeros(this.units.count);
    for (let sample = patterns.rows.count - 1; sample >= 0; sample--) {
      const unit = this.search.nearest(patterns.rows.at(sample));
      const next = this.firstSample[unit];
      if (next >= 0 && !patterns.sameAnswer(next, sample)) mixed[unit] = 1;
      this.nextSample[sample] = next;
      this.firstSample[unit] = sample;
    }
    let trained = 0;
    for (let unit = 0; unit < this.units.count; unit++) {
      if (this.firstSample[unit] < 0) continue;
      trained++;
      if (!mixed[unit]) this.nextSample[this.firstSample[unit]] = -1;
    }
    return trained;
  }

  private guideIdleUnits(windowVariance: f64): void {
    const units = this.units;
    // Without the sphere's last component, distances are those of the samples' own space.
    const trained = new WinnerSearch(units, units.inputs, units.count, 1).build(this.firstSample);
    for (let unit = 0; unit < units.count; unit++) {
      if (this.firstSample[unit] >= 0) continue;
      this.firstSample[unit] = this.firstSample[trained.nearest(units.at(unit))];
      this.copyChance[unit] = windowVariance > 0 ? Math.exp(-trained.squaredDistances[0] / (2 * windowVariance)) : 0;
    }
  }


  @inline listLength(first: i32): i32 {
    let length = 0;
    for (let sample = first; sample >= 0; sample = this.nextSample[sample]) length++;
    return length;
  }
}
