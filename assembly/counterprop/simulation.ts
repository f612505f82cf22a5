import { Random } from '../math/random';
import { countAtMost } from '../math/sort';
import { Doubles } from '../memory/arrays';
import { Network } from './network';
import { Patterns } from './patterns';
import { Rows } from './rows';
import { Schedule } from './schedule';
import { Training } from './training';

/** Besaw and Rizzo's conditional simulation: each realization is a network of its own. */
@final
export class NetworkSimulator {
  private readonly cumulative: Doubles;

  /** `weights` are the samples' chances of being drawn by an idle unit that copies no trained one. */
  constructor(
    private patterns: Patterns,
    private schedule: Schedule,
    weights: Doubles,
    private windowVariance: f64,
  ) {
    this.cumulative = weights.clone(patterns.rows.count);
    for (let i = 1; i < patterns.rows.count; i++) this.cumulative[i] += this.cumulative[i - 1];
  }

  /** For each input, the value, or else the class, of the sample that its winner stands for. */
  realize(inputs: Rows, random: Random): Doubles {
    const patterns = this.patterns;
    const units = new Training(patterns, this.schedule, random, null).run().units;
    const network = new Network(units, patterns, this.windowVariance, 1, inputs.count > 20 * units.count);
    const answers = Doubles.uninitialized(units.count);
    for (let unit = 0; unit < units.count; unit++) {
      let sample = network.firstSample[unit];
      if (random.uniform() >= network.copyChance[unit])
        sample = countAtMost(this.cumulative, patterns.rows.count - 1, random.uniform());
      else
        for (let skip = random.below(network.listLength(sample)); skip > 0; skip--) sample = network.nextSample[sample];
      answers[unit] = patterns.values.given ? patterns.values[sample] : patterns.classes[sample];
    }
    const field = Doubles.uninitialized(inputs.count);
    for (let i = 0; i < inputs.count; i++) field[i] = answers[network.nearest(inputs.at(i))];
    return field;
  }
}
