import { minus, squaredLength } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { Points } from '../space/points';

/** Half the spacing that `wanted` places would have if they covered the candidates' bounding box evenly. */
export function usualSpacing(candidates: Points, dimensions: i32, wanted: i32): f64 {
  // An axis thinner than the spacing holds one layer of places, so take the largest over one, two and three axes.
  const x = candidates.extent(0),
    y = candidates.extent(1),
    z = dimensions == 3 ? candidates.extent(2) : 0;
  const area = max(x * y, max(x, y) * z);
  return max(max(x, max(y, z)) / wanted, max(sqrt(area / wanted), Math.cbrt((x * y * z) / wanted))) / 2;
}

/**
 * Takes the most uncertain candidate that is at least `spacing` from all those taken before, until there are `wanted`
 * or none is left. Fills `taken` and returns its count. Of equally uncertain ones, it takes the farthest from the others.
 */
export function spreadApart(
  candidates: Points,
  uncertainties: Doubles,
  spacing: f64,
  wanted: i32,
  taken: Integers,
): i32 {
  const nearest = Doubles.uninitialized(candidates.count).fill(Infinity, candidates.count);
  for (let count = 0; count < wanted; count++) {
    let best = -1;
    for (let i = 0; i < candidates.count; i++) {
      if (!(uncertainties[i] > 0) || nearest[i] == 0 || nearest[i] < spacing * spacing) continue;
      if (
        best < 0 ||
        uncertainties[i] > uncertainties[best] ||
        (uncertainties[i] == uncertainties[best] && nearest[i] > nearest[best])
      )
        best = i;
    }
    if (best < 0) return count;
    taken[count] = best;
    const x = candidates.x.splat(best),
      y = candidates.y.splat(best),
      z = candidates.z.splat(best);
    for (let i = 0; i < candidates.count; i += 2) {
      const squared = squaredLength(
        minus(candidates.x.pair(i), x),
        minus(candidates.y.pair(i), y),
        minus(candidates.z.pair(i), z),
      );
      nearest.setPair(i, f64x2.pmin(nearest.pair(i), squared));
    }
  }
  return wanted;
}
