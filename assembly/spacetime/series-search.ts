import { countAtMost, sortedOrder } from '../math/sort';
import { Doubles, gather, Integers } from '../memory/arrays';
import { numberPlaces } from '../space/duplicates';
import { KdTree } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';

/**
 * Neighbors in space and time, which is the z axis. The nearest readings by any one distance are mostly of one date or
 * of one station, and cannot tell a station's lasting offset from the weather. So half of the neighbors are runs from
 * the series of the nearest stations, the longest from the nearest, and the others are the nearest in the metric.
 */
@final
export class SeriesSearch extends NeighborSearch {
  private readonly stations: NeighborSearch;
  /** The readings by station and then by time, with their times, and where each station's start. */
  private readonly readings: Integers;
  private readonly times: Doubles;
  private readonly starts: Integers;
  private readonly fromSeries: Integers;
  /** 1 for each reading that the search under way has taken from a series. */
  private readonly taken: Integers;

  constructor(points: Points, metric: Metric, maxCount: i32, radius: f64) {
    super(new KdTree(points, metric), maxCount, radius, 0);
    const count = points.count;
    const inPlan = new Points(points.x, points.y, Doubles.zeros(count), count);
    inPlan.barriers = points.barriers;
    const stationOf = numberPlaces(inPlan);
    const firsts = Integers.uninitialized(count);
    const starts = Integers.zeros(count + 1);
    let stationCount = 0;
    for (let i = 0; i < count; i++) if (starts[stationOf[i]]++ == 0) firsts[stationCount++] = i;
    for (let station = 0; station < stationCount; station++) starts[station + 1] += starts[station];
    const byTime = sortedOrder(points.z, count);
    const readings = Integers.uninitialized(count);
    for (let i = count - 1; i >= 0; i--) readings[--starts[stationOf[byTime[i]]]] = byTime[i];

    const tree = new KdTree(inPlan.pick(firsts, stationCount), metric);
    this.stations = new NeighborSearch(tree, 1 + maxCount / 6, radius, 0);
    this.readings = readings;
    this.times = gather(points.z, readings, count);
    this.starts = starts;
    this.fromSeries = firsts;
    this.taken = Integers.zeros(count);
    this.byDistanceAlone = false;
  }

  /** The neighbors are in no order of distance, and `squaredDistances` does not describe them. */
  find(x: f64, y: f64, time: f64): i32 {
    const indices = this.indices,
      fromSeries = this.fromSeries,
      times = this.times;
    const share = this.maxCount / 2;
    let count = 0;
    for (let rank = 0, stations = this.stations.find(x, y, 0); rank < stations; rank++) {
      const station = this.stations.indices[rank];
      const start = this.starts[station],
        end = this.starts[station + 1];
      const wanted = min(share, count + max(3, share / (3 * rank + 3)));
      let later = start + countAtMost(times.from(start), end - start, time);
      for (let earlier = later - 1; count < wanted && (earlier >= start || later < end);) {
        const back = later == end || (earlier >= start && time - times[earlier] <= times[later] - time);
        const reading = this.readings[back ? earlier-- : later++];
        if (reading >= this.indexLimit || reading == this.excluded) continue;
        this.taken[reading] = 1;
        fromSeries[count++] = reading;
      }
    }

    let kept = 0;
    for (let i = 0, found = super.find(x, y, time); i < found && kept + count < this.maxCount; i++)
      if (!this.taken[indices[i]]) indices[kept++] = indices[i];
    for (let i = 0; i < count; i++) this.taken[(indices[kept++] = fromSeries[i])] = 0;
    return kept;
  }
}
