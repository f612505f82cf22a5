import { addScaled } from '../linalg/vectors';
import { sureness } from '../math/entropy';
import { Doubles, Integers } from '../memory/arrays';
import { Network } from './network';
import { Patterns, Proportions } from './patterns';
import { Rows } from './rows';

/** The first columns of a result; the last two are only for numbers. Probabilities follow, if they are wanted. */
const enum Column {
  Class,
  Sureness,
  Estimate,
  Variance,
}

/** Networks that vote. An idle unit votes with the chances of the class that it would draw, so no draw adds noise. */
@final
export class Ensemble {
  private readonly networks: Integers;
  private count: i32 = 0;
  /** What an idle unit draws from. */
  private readonly proportions: Doubles;
  private priorMean: f64 = 0;
  private priorVariance: f64 = 0;
  /** With random proportions: the mean and the variance of each class's values, in pairs. */
  private readonly classMoments: Doubles;

  /** In tandem, the last examples are estimates. These are columns of their variances, then of their probabilities. */
  private uncertainties: Doubles = changetype<Doubles>(0);
  private estimated: i32 = 0;

  // The tally for one target. Votes are zero between targets.
  private readonly votes: Doubles;
  private readonly shares: Doubles;
  private readonly voted: Integers;
  private votedCount: i32 = 0;
  private total: f64 = 0;
  private priorVotes: f64 = 0;
  private allVoted: bool = false;
  private origin: f64 = 0;
  private sum: f64 = 0;
  private squares: f64 = 0;

  constructor(
    public patterns: Patterns,
    private idleProportions: Proportions,
    capacity: i32,
    public winners: i32,
  ) {
    const classCount = patterns.classCount;
    this.networks = Integers.uninitialized(capacity);
    this.proportions = Doubles.zeros(classCount);
    this.classMoments = Doubles.zeros(2 * classCount);
    this.votes = Doubles.zeros(classCount);
    this.shares = Doubles.uninitialized(classCount);
    this.voted = Integers.uninitialized(classCount);
  }

  add(network: Network): void {
    this.networks[this.count++] = changetype<i32>(network);
    if (!network.hasIdleUnits || this.total > 0) return;
    const patterns = this.patterns;
    const weights = patterns.drawingWeights(this.idleProportions);
    for (let i = 0; i < patterns.rows.count; i++) {
      this.proportions[patterns.classes[i]] += weights[i];
      this.addValue(patterns.values.given ? patterns.values[i] : 0, weights[i]);
    }
    this.priorMean = this.mean();
    this.priorVariance = this.variance();
    if (this.idleProportions == Proportions.Random && patterns.values.given) this.findClassMoments(weights);
  }

  private findClassMoments(weights: Doubles): void {
    const patterns = this.patterns;
    for (let power = 1; power <= 2; power++) {
      for (let i = 0; i < patterns.rows.count; i++) {
        const k = patterns.classes[i];
        const deviation = patterns.values[i] - this.classMoments[2 * k];
        const term = power == 1 ? patterns.values[i] : deviation * deviation;
        this.classMoments[2 * k + power - 1] += (term * weights[i]) / this.proportions[k];
      }
    }
  }

  setUncertainties(uncertainties: Doubles, estimated: i32): void {
    this.uncertainties = uncertainties;
    this.estimated = estimated;
  }

  predict(inputs: Rows, withProbabilities: bool): Doubles {
    const count = inputs.count;
    const classCount = this.patterns.classCount;
    const votes = this.votes;
    const firstProbability = 1 + (this.patterns.values.given ? Column.Variance : Column.Sureness);
    const result = Doubles.zeros(<i64>count * (firstProbability + (withProbabilities ? classCount : 0)));
    const alone = this.count == 1 && this.winners == 1 && this.estimated == 0;
    const first = changetype<Network>(this.networks[0]);
    for (let i = 0; i < count; i++) {
      // A single winner whose samples all agree gives the answer without a tally.
      const sample = alone ? first.soleSample(first.nearest(inputs.at(i))) : -1;
      if (sample >= 0) {
        const k = this.patterns.classes[sample];
        result[Column.Class * count + i] = k;
        result[Column.Sureness * count + i] = 1;
        if (this.patterns.values.given) result[Column.Estimate * count + i] = this.patterns.values[sample];
        if (withProbabilities) result[(firstProbability + k) * count + i] = 1;
        continue;
      }
      this.tally(inputs.at(i));
      let total = 0.0;
      for (let j = 0; j < this.votedCount; j++) total += votes[this.voted[j]];
      let best = 0;
      let most = 0.0;
      for (let j = 0; j < this.votedCount; j++) {
        const k = this.voted[j];
        const share = votes[k] / total;
        votes[k] = 0;
        this.shares[j] = share;
        if (withProbabilities) result[(firstProbability + k) * count + i] = share;
        if (share > most || (share == most && k < best)) {
          most = share;
          best = k;
        }
      }
      result[Column.Class * count + i] = best;
      result[Column.Sureness * count + i] = most == 1 ? 1 : sureness(this.shares, this.votedCount, classCount);
      if (!this.patterns.values.given) continue;
      result[Column.Estimate * count + i] = this.mean();
      result[Column.Variance * count + i] = this.variance();
    }
    return result;
  }

  private tally(input: Doubles): void {
    this.votedCount = 0;
    this.allVoted = false;
    this.total = this.priorVotes = this.sum = this.squares = 0;
    for (let index = 0; index < this.count; index++) {
      const network = changetype<Network>(this.networks[index]);
      if (this.winners == 1) this.vote(network, network.nearest(input), 1);
      else this.blend(network, input);
    }
    if (this.priorVotes > 0) {
      this.addValue(this.priorMean, this.priorVotes);
      this.squares += this.priorVotes * this.priorVariance;
      addScaled(this.votes, this.priorVotes, this.proportions, this.patterns.classCount);
    } else if (!this.allVoted) return;
    this.votedCount = this.patterns.classCount;
    for (let k = 0; k < this.votedCount; k++) this.voted[k] = k;
  }

  /** Weights of 1/d − 1/R, with R to the first loser: exact at a unit, and with no step where the winners change. */
  private blend(network: Network, input: Doubles): void {
    const search = network.search;
    const found = search.findNext(input, this.winners + 1);
    const count = min(found, this.winners);
    const weights = search.squaredDistances;
    const nearest = weights[0];
    if (nearest == 0) {
      this.vote(network, search.winners[0], 1);
      return;
    }
    const floor = found > count ? sqrt(nearest / weights[count]) : 0;
    let total = 0.0;
    for (let j = 0; j < count; j++) {
      weights[j] = sqrt(nearest / weights[j]) - floor;
      total += weights[j];
    }
    for (let j = 0; j < count; j++) this.vote(network, search.winners[j], total > 0 ? weights[j] / total : 1.0 / count);
  }


  @inline private vote(network: Network, unit: i32, weight: f64): void {
    const patterns = this.patterns;
    const first = network.firstSample[unit];
    let share = weight * network.copyChance[unit];
    if (this.idleProportions != Proportions.Random) this.priorVotes += weight - share;
    else if (share < weight) this.voteAtRandom(network, unit, weight - share);
    if (network.nextSample[first] >= 0) share /= network.listLength(first);
    if (share == 0) return;
    for (let sample = first; sample >= 0; sample = network.nextSample[sample]) {
      if (patterns.values.given) this.addValue(patterns.values[sample], share);
      const site = sample - (patterns.rows.count - this.estimated);
      if (site >= 0) {
        this.propagateUncertainty(this.uncertainties.from(site), share);
        continue;
      }
      const k = patterns.classes[sample];
      if (this.votes[k] == 0) this.voted[this.votedCount++] = k;
      this.votes[k] += share;
    }
  }

  /** Rizzo and Dougherty's idle unit: it answers with the random output weights that it started with. */
  private voteAtRandom(network: Network, unit: i32, weight: f64): void {
    const classCount = this.patterns.classCount;
    let total = 0.0;
    for (let k = 0; k < classCount; k++) total += this.proportions[k] * network.randomWeight(unit, k);
    for (let k = 0; k < classCount; k++) {
      const share = (weight * this.proportions[k] * network.randomWeight(unit, k)) / total;
      this.votes[k] += share;
      this.addValue(this.classMoments[2 * k], share);
      this.squares += share * this.classMoments[2 * k + 1];
    }
    this.allVoted = true;
  }

  private propagateUncertainty(uncertainties: Doubles, share: f64): void {
    this.squares += share * uncertainties[0];
    for (let k = 0; k < this.patterns.classCount; k++) this.votes[k] += share * uncertainties[(k + 1) * this.estimated];
    this.allVoted = true;
  }

  /** Summed about the first value, so that equal values have exactly that mean. */
  @inline private addValue(value: f64, weight: f64): void {
    if (this.total == 0) this.origin = value;
    const deviation = value - this.origin;
    this.total += weight;
    this.sum += weight * deviation;
    this.squares += weight * deviation * deviation;
  }

  private mean(): f64 {
    return this.origin + this.sum / this.total;
  }

  private variance(): f64 {
    return max(0, (this.squares - (this.sum * this.sum) / this.total) / this.total);
  }
}
