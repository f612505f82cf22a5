import { Random } from '../math/random';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Metric } from '../space/metric';
import { Points } from '../space/points';
import { numberCells } from './cells';

const MAX_LEVELS = 24;

/**
 * The order of visits: the samples, then the other places from coarse to fine. Each level halves a lattice and takes,
 * in random order, the most central place of each cell that has none yet. Early places then carry the long range of
 * the variogram, and later ones lie between their neighbors, where smooth models are stable.
 */
export function choosePath(places: Points, sampleCount: i32, metric: Metric, random: Random): Integers {
  const count = places.count;
  const path = Integers.sequence(count);
  const mark = arenaMark();
  const mapped = Points.zeros(count);
  for (let axis = 0; axis < 3; axis++)
    for (let i = 0; i < count; i++) mapped.axis(axis)[i] = metric.along(axis, places.x[i], places.y[i], places.z[i]);
  const offCenter = Doubles.uninitialized(count);
  const visited = Integers.zeros(count).fill(1, sampleCount);
  const sizes = Doubles.uninitialized(3);
  let size = (mapped.diagonal() * (1 + random.uniform())) / 8;
  let next = sampleCount;
  for (let level = 0, last = false; !last; level++, size /= 2) {
    const levelMark = arenaMark();
    const first = next;
    last = level == MAX_LEVELS || 2 * (next - sampleCount) >= count - sampleCount || size == 0;
    if (last) {
      for (let i = 0; i < count; i++) if (!visited[i]) path[next++] = i;
    } else {
      // Half a cell's shift keeps the centers of one level among those of the next.
      const cells = numberCells(mapped, sizes.fill(size, 3), 0.5, offCenter);
      const chosen = Integers.uninitialized(count).fill(-1, count);
      for (let i = 0; i < count; i++) {
        const rival = chosen[cells[i]];
        if (visited[i]) offCenter[i] = -1;
        if (rival < 0 || offCenter[i] < offCenter[rival]) chosen[cells[i]] = i;
      }
      for (let cell = 0; cell < count && chosen[cell] >= 0; cell++) {
        if (!visited[chosen[cell]]) path[next++] = chosen[cell];
        visited[chosen[cell]] = 1;
      }
    }
    random.shuffle(path.from(first), next - first);
    arenaRelease(levelMark);
  }
  arenaRelease(mark);
  return path;
}
