import { minimum } from '../math/statistics';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { numberPlaces } from '../space/duplicates';
import { Points } from '../space/points';

/**
 * Numbers the cells of a lattice that hold a point, and gives each point its cell's number. The lattice starts `shift`
 * cells before the points do. `offCenter` gets each point's squared distance from its cell's center, in cells.
 */
export function numberCells(points: Points, sizes: Doubles, shift: f64, offCenter: Doubles): Integers {
  const cells = Points.zeros(points.count);
  offCenter.fill(0, points.count);
  for (let axis = 0; axis < 3; axis++) {
    const coordinates = points.axis(axis),
      corners = cells.axis(axis);
    const least = minimum(coordinates, points.count),
      density = 1 / sizes[axis];
    for (let i = 0; i < points.count; i++) {
      const place = (coordinates[i] - least) * density + shift;
      const off = place - (corners[i] = floor(place)) - 0.5;
      offCenter[i] += off * off;
    }
  }
  return numberPlaces(cells);
}

/** Cell declustering: every occupied cell has the same weight, which its points share. The weights' mean is 1. */
export function cellWeights(points: Points, sizes: Doubles, origins: i32): Doubles {
  const count = points.count;
  const weights = Doubles.zeros(count);
  for (let origin = 0; origin < origins; origin++) {
    const mark = arenaMark();
    const cells = numberCells(points, sizes, (origin + 0.5) / origins, Doubles.uninitialized(count));
    const members = Integers.zeros(count);
    let occupied = 0;
    for (let i = 0; i < count; i++) {
      if (members[cells[i]] == 0) occupied++;
      members[cells[i]] += 1;
    }
    for (let i = 0; i < count; i++) weights[i] += <f64>count / occupied / origins / members[cells[i]];
    arenaRelease(mark);
  }
  return weights;
}
