// A small stand-in for a map, by which a fit can be judged between and around its samples.
import { permutation, summarize } from '../../bindings/math.js';

export const PROBES = 128;

/** Places spread through the bounding box of these axes, as a Latin hypercube. */
export function probesWithin(axes: readonly Float64Array[]): Float64Array[] {
  return axes.map((axis, stream) => {
    const { minimum, maximum } = summarize(axis);
    return Float64Array.from(
      permutation(PROBES, 1, stream),
      (rank) => minimum + ((rank + 0.5) / PROBES) * (maximum - minimum),
    );
  });
}

/** For a covariate: its values at an even selection of the samples. */
export function spreadOverProbes<Value>(column: ArrayLike<Value>): Value[] {
  return Array.from({ length: PROBES }, (_, probe) => column[Math.floor((probe * column.length) / PROBES)]);
}
