import { normalProbability } from '../math/special';
import { Doubles } from '../memory/arrays';
import { Column } from './column';
import { HoleWeights } from './hole-weights';
import { Logs } from './logs';
import { Surface } from './surface';
import { ROWS, tallyHole } from './tally';

/** A smooth model of the sediment that stops at the bedrock, and that turns into each hole's log close to that hole. */
@final
export class ConditionedColumn extends Column {
  private readonly tally: Doubles;

  /** `logs` include their bedrock, as not conductive. `rockShares` has 1 for each such layer, and 0 for the others. */
  constructor(
    private sediment: Column,
    private bedrock: Surface | null,
    private logs: Logs,
    private rockShares: Doubles,
    private nearest: HoleWeights,
    private range: f64,
  ) {
    super(sediment.levels);
    this.tally = Doubles.uninitialized(2 * ROWS * sediment.levels.count);
  }

  fill(x: f64, y: f64, ground: f64, excluded: i32, withInterfaces: bool): void {
    const levels = this.levels,
      count = levels.count,
      sediment = this.sediment,
      bedrock = this.bedrock,
      logs = this.logs,
      nearest = this.nearest;
    const tally = this.tally;
    memory.fill(changetype<usize>(tally), 0, 16 * ROWS * count);
    const rockTally = tally.from(ROWS * count);
    for (let i = 0, found = this.range > 0 ? nearest.find(x, y, excluded) : 0; i < found; i++) {
      // With these odds, one log corrects the smooth model as simple kriging would, under an exponential covariance.
      const correlation = Math.exp((-3 * sqrt(nearest.squaredDistances[i])) / this.range);
      const weight = (nearest.weights[i] * correlation) / max(1 - correlation, 1e-12);
      if (weight < 1e-7) break;
      tallyHole(logs, nearest.holes[i], weight, this, tally);
      if (!bedrock) continue;
      const shares = logs.shares;
      logs.shares = this.rockShares;
      tallyHole(logs, nearest.holes[i], weight, this, rockTally);
      logs.shares = shares;
    }

    sediment.setWindow(this.first, this.end);
    sediment.fill(x, y, ground, excluded, withInterfaces);
    if (bedrock) bedrock.krige(x, y, ground, -1);
    const contact = bedrock ? levels.position(ground - bedrock.estimate, ground) : Infinity;
    const deviation = bedrock ? max(sqrt(bedrock.variance) / levels.step, 0.25) : 1;
    for (let level = this.first; level < this.end; level++) {
      const score = (level + 0.5 - contact) / deviation;
      const rock = abs(score) < 6 ? normalProbability(score) : f64(score > 0);
      const total = 1 + tally[level];
      this.probability[level] = min(((1 - rock) * sediment.probability[level] + tally[count + level]) / total, 1);
      this.rock[level] = min((rock + rockTally[count + level]) / total, 1 - this.probability[level]);
      if (level == 0) continue;
      const interfaces = (1 - rock) * sediment.interfaces[level] + tally[2 * count + level] + tally[3 * count + level];
      this.interfaces[level] = interfaces / (1 + (tally[level - 1] + tally[level]) / 2);
    }
  }
}
