import { Random } from '../math/random';
import { sortedOrder } from '../math/sort';
import { Doubles, Integers } from '../memory/arrays';
import { KdTree } from './kd-tree';
import { Metric } from './metric';
import { MovingSearch } from './moving-search';
import { NeighborSearch } from './neighbor-search';
import { Points } from './points';

const COUNT = 500;

/** With `onLattice`, many distances tie and some points coincide. */
function cloud(scale: f64, onLattice: bool): Points {
  const random = new Random(1, 0);
  const points = Points.zeros(COUNT);
  for (let i = 0; i < 3 * COUNT; i++)
    points.axis(i % 3)[i / 3] = scale * (onLattice ? <f64>random.below(8) : 8 * random.uniform());
  return points;
}

/** How many of the search's answers differ from those of sorting every point. */
function mistakes(
  points: Points,
  metric: Metric,
  scale: f64,
  wanted: i32,
  radius: f64,
  perOctant: i32,
  limit: i32,
): i32 {
  const tree = new KdTree(points, metric);
  const search = new NeighborSearch(tree, wanted, radius * scale, perOctant);
  search.indexLimit = limit;
  const squared = Doubles.uninitialized(COUNT),
    octants = Integers.uninitialized(COUNT);
  let wrong = 0;
  for (let query = 0; query < 20; query++) {
    const x = scale * 0.5 * query,
      y = scale * (query % 7),
      z = scale * 3;
    for (let i = 0; i < COUNT; i++) {
      squared[i] = 0;
      octants[i] = 0;
      for (let axis = 0; axis < 3; axis++) {
        const difference = tree.map(axis, points.x[i], points.y[i], points.z[i]) - tree.map(axis, x, y, z);
        squared[i] += difference * difference;
        if (difference < 0) octants[i] |= 1 << axis;
      }
    }
    const order = sortedOrder(squared, COUNT),
      taken = Integers.zeros(8);
    const found = search.find(x, y, z);
    let expected = 0;
    for (let k = 0; k < COUNT && expected < wanted; k++) {
      const i = order[k];
      if (i >= limit || squared[i] > search.squaredRadius || (perOctant > 0 && taken[octants[i]] == perOctant))
        continue;
      taken[octants[i]] += 1;
      wrong += i32(search.indices[expected++] != i);
    }
    wrong += i32(found != expected);
  }
  return wrong;
}

describe('the neighbor search', () => {
  it('equals sorting every point, ties included, at every scale', () => {
    for (let scale = 1e-9; scale < 2e9; scale *= 1e9) {
      for (let kind = 0; kind < 4; kind++) {
        const points = cloud(scale, kind % 2 == 0);
        const metric = kind < 2 ? Metric.euclidean() : new Metric(30, 20, 10, 0.5, 0.25);
        expect(mistakes(points, metric, scale, 12, Infinity, 0, COUNT)).toBe(0);
        expect(mistakes(points, metric, scale, 40, 2, 0, COUNT)).toBe(0);
        expect(mistakes(points, metric, scale, 13, 5, 2, COUNT)).toBe(0);
        expect(mistakes(points, metric, scale, 12, Infinity, 0, 9 + 20 * kind)).toBe(0);
      }
    }
  });

  it('finds the same when it moves, in steps of any size, and passes over points', () => {
    for (let kind = 0; kind < 16; kind++) {
      const points = cloud(1, kind % 2 == 0);
      const tree = new KdTree(points, Metric.euclidean());
      const radius: f64 = kind & 2 ? Infinity : 1.5;
      const plain = new NeighborSearch(tree, 12, radius, 0);
      const moving = new MovingSearch(new NeighborSearch(tree, 12, radius, 0));
      let wrong = 0;
      for (let step = 0; step < 800; step++) {
        const point = moving.targetAt(step % COUNT, COUNT, 0);
        const x = kind & 8 ? points.x[point] : ((step * (kind & 4 ? 7 : 1)) % 100) / 8.0 - 2,
          y = kind & 8 ? points.y[point] : <f64>(step / 100),
          z = kind & 8 ? points.z[point] : 2.5;
        plain.excluded = kind & 8 && (kind & 4 || step % 3 == 0) ? point : -1;
        const count = plain.find(x, y, z);
        wrong += i32(moving.find(x, y, z, plain.excluded) != count);
        const marks = Integers.zeros(COUNT);
        for (let i = 0; i < count; i++) marks[plain.indices[i]] = 1;
        for (let i = 0; i < count; i++)
          wrong += i32(
            !marks[tree.indices[moving.positions[i]]] || (i > 0 && moving.positions[i] <= moving.positions[i - 1]),
          );
      }
      expect(wrong).toBe(0);
    }
  });
});
