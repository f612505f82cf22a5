// Uptake by roots, after Feddes et al. (1978), with Jarvis's (1989) compensation.
import { Doubles } from '../memory/arrays';
import { SoilState } from '../soil/state';
import { Mesh } from './mesh';


@final
export class Roots {
  /** Potential transpiration, in the mesh's measure. */
  demand: f64 = 0;
  /** Descending: uptake starts at the first, is full from the second to the third, and ends at the fourth. */
  readonly heads: Doubles = Doubles.zeros(4);
  /** Each cell's share of its column's roots. */
  private readonly shares: Doubles;
  /** No cell before this has roots. */
  private deepest: i32 = 0;
  /** From `response`. */
  private slope: f64 = 0;

  /** A column whose roots' mean response is above `criticalStress` makes up for its stressed parts elsewhere. */
  constructor(
    private readonly mesh: Mesh,
    density: Doubles,
    private readonly criticalStress: f64,
  ) {
    this.shares = density;
    for (let column = 0; column < mesh.layer; column++) {
      let sum = 0.0;
      for (let i = column; i < mesh.count; i += mesh.layer) sum += density[i] * mesh.volume[i];
      for (let i = column; i < mesh.count && sum > 0; i += mesh.layer) density[i] *= mesh.volume[i] / sum;
    }
    let first = 0;
    while (first < mesh.count && density[first] == 0) first++;
    this.deepest = first - (first % mesh.layer);
  }

  /** From 0 to 1. Its slope in the head is kept only where drying lessens uptake, as the matrix needs. */
  private response(head: f64): f64 {
    const heads = this.heads;
    this.slope = 0;
    if (head >= heads[0] || head <= heads[3]) return 0;
    if (head > heads[1]) return (heads[0] - head) / (heads[0] - heads[1]);
    if (head >= heads[2]) return 1;
    this.slope = 1 / (heads[2] - heads[3]);
    return (head - heads[3]) * this.slope;
  }

  /** Adds the uptake to Newton's equations, and returns its sum. */
  addUptake(state: SoilState, residual: Doubles, diagonal: Doubles): f64 {
    const count = this.mesh.count,
      layer = this.mesh.layer;
    let total = 0.0;
    for (let column = this.deepest; column < min(this.deepest + layer, count); column++) {
      let mean = 0.0;
      for (let i = column; i < count; i += layer) mean += this.shares[i] * this.response(state.head[i]);
      const rate = this.demand / max(mean, this.criticalStress);
      for (let i = column; i < count; i += layer) {
        const most = rate * this.shares[i];
        residual[i] += most * this.response(state.head[i]);
        diagonal[i] += most * this.slope * state.headSlope[i];
      }
      total += rate * mean;
    }
    return total;
  }
}
