import { Observations } from '../kriging/observations';
import { shiftFor } from '../kriging/system';
import { Cholesky } from '../linalg/cholesky';
import { padded, PanelRows } from '../linalg/panels';
import { Regression } from '../linalg/regression';
import { Random } from '../math/random';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { KdTree } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';
import { SeriesSearch } from '../spacetime/series-search';
import { Covariance } from './covariance';
import { CovariancesAmong } from './covariances-among';
import { Criterion } from './fit';

/** A sample and 15 neighbors fill whole panels. Twice as many take three times as long, and predict no better. */
const GROUP_SIZE = 16;
/** In time they must also hold runs from the series of a few stations. */
const GROUP_SIZE_IN_TIME = 24;
/** Over the sill. It leaves the mean of each compartment among barriers free, so that a step does not pass for variation. */
const FREE_LEVEL: f64 = 1000;

/**
 * −2 log restricted likelihood, less a constant. With many samples it is Vecchia's approximation: in a random order,
 * each is conditioned only on its nearest predecessors. With very many, only some of those terms are used: the first
 * ones, whose neighbors are far and tell the range, and an even spread of the rest, which tell the nugget.
 */
@final
export class Likelihood extends Criterion {
  /** The first group's samples are all scored. Each later group scores its last. */
  private readonly members: Integers;
  private readonly firstSize: i32;
  private readonly matrix: Cholesky;
  private readonly rows: PanelRows;
  /** The scored columns of every group's whitened rows. */
  private readonly whitened: PanelRows;
  private readonly regression: Regression;
  private readonly points: Points;
  private readonly among: CovariancesAmong;
  private readonly covariances: Doubles = Doubles.uninitialized(4);
  private readonly corners: Points = Points.zeros(4);
  /** After `misfit`: each scored sample's standard deviation, given those before it. */
  readonly deviations: Doubles;

  /** `terms` samples are scored. Neighbors are nearest in `metric`. With `inTime`, z is time. */
  constructor(
    private observations: Observations,
    exact: bool,
    readonly terms: i32,
    metric: Metric,
    inTime: bool,
  ) {
    super();
    const groupSize = inTime ? GROUP_SIZE_IN_TIME : GROUP_SIZE;
    const points = observations.points;
    const firstSize = exact ? points.count : groupSize;
    const rowCount = observations.driftCount + 1;
    this.firstSize = firstSize;
    this.deviations = Doubles.uninitialized(terms);
    this.members = Integers.sequence(firstSize + (terms - firstSize) * groupSize);
    this.matrix = new Cholesky(firstSize);
    this.rows = new PanelRows(rowCount, firstSize);
    this.whitened = new PanelRows(rowCount, terms);
    this.regression = new Regression(observations.driftCount);
    this.points = Points.zeros(padded(firstSize));
    this.among = new CovariancesAmong(firstSize);
    for (let i = 0; i < 4; i++)
      this.corners.set(i, points.extent(0), points.extent(1) * (i & 1 ? 1 : -1), points.extent(2) * (i & 2 ? 1 : -1));
    // A free mean does not see this, and without it a high step would outweigh even FREE_LEVEL.
    if (observations.hasLevels) this.observations = observations.withoutLevels();
    if (!exact) this.chooseGroups(metric, inTime);
  }

  private chooseGroups(metric: Metric, inTime: bool): void {
    const groupSize = this.firstSize;
    const mark = arenaMark();
    const count = this.observations.points.count;
    const order = new Random(1, 0).shuffle(Integers.sequence(count), count);
    const shuffled = this.observations.points.pick(order, count);
    const search: NeighborSearch = inTime
      ? new SeriesSearch(shuffled, metric, groupSize - 1, Infinity)
      : new NeighborSearch(new KdTree(shuffled, metric), groupSize - 1, Infinity, 0);
    const early = max(this.terms / 4, groupSize);
    this.members.copy(order, groupSize);
    for (let term = groupSize; term < this.terms; term++) {
      const rank = term < early ? term : early + <i32>((<i64>(term - early) * (count - early)) / (this.terms - early));
      const group = this.members.from((term - groupSize + 1) * groupSize);
      search.indexLimit = rank;
      search.find(shuffled.x[rank], shuffled.y[rank], shuffled.z[rank]);
      for (let i = 0; i < groupSize - 1; i++) group[i] = order[search.indices[i]];
      group[groupSize - 1] = order[rank];
    }
    arenaRelease(mark);
  }

  /** The constant that turns negated semivariances into covariances. The restricted likelihood does not see it. */
  private shift(covariance: Covariance): f64 {
    if (covariance.growth == 0) return 0;
    covariance.semivariances(this.corners, this.covariances);
    return shiftFor(
      max(max(this.covariances[0], this.covariances[1]), max(this.covariances[2], this.covariances[3])),
      covariance.growth,
    );
  }

  private whitenGroup(covariance: Covariance, shift: f64, group: Integers): bool {
    const observations = this.observations,
      points = this.points,
      matrix = this.matrix;
    const variance = covariance.sill + covariance.level + covariance.nugget + shift;
    points.gather(observations.points, group, this.firstSize);
    this.among.fill(covariance, points, matrix);
    for (let i = 0; i < this.firstSize; i++) {
      if (shift != 0) for (let j = 0; j < i; j++) matrix.set(i, j, matrix.get(i, j) + shift);
      matrix.set(i, i, variance + observations.errorOf(group[i]));
    }
    if (!matrix.factor(1e-11 * variance)) return false;
    observations.fillRows(this.rows, group, this.firstSize, 0);
    matrix.forwardRows(this.rows, observations.driftCount + 1);
    return true;
  }

  /** After `misfit`: each scored sample's error, given those before it, over its standard deviation. */
  getInnovations(result: Doubles): void {
    this.whitened.getRow(this.observations.driftCount, result, this.terms);
  }

  misfit(covariance: Covariance, rescale: bool): f64 {
    const driftCount = this.observations.driftCount;
    const size = this.firstSize;
    const shift = this.shift(covariance);
    covariance.level = this.observations.hasLevels ? FREE_LEVEL * (covariance.sill + covariance.nugget) : 0;
    let logDeterminant = 0.0;
    for (let scored = 0, group = this.members; scored < this.terms; group = group.from(size)) {
      if (!this.whitenGroup(covariance, shift, group)) return Infinity;
      const first = scored == 0 ? 0 : size - 1;
      logDeterminant += this.matrix.logDeterminant(first);
      for (let i = first; i < size; i++, scored++) {
        this.deviations[scored] = this.matrix.get(i, i);
        for (let k = 0; k <= driftCount; k++) this.whitened.row(k)[4 * scored] = this.rows.row(k)[4 * i];
      }
    }
    if (!this.regression.fit(this.whitened)) return Infinity;
    const freedom = this.terms - driftCount;
    const squares = this.regression.squaredLengths[driftCount];
    this.bestFactor = rescale ? squares / freedom : 1;
    return (
      logDeterminant +
      this.regression.logDeterminant() +
      freedom * Math.log(this.bestFactor) +
      squares / this.bestFactor
    );
  }
}
