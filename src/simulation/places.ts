import { placeNumbers, type Cartesian } from '../../bindings/space.js';
import { pick, rowsWhere } from '../core/columns.js';
import { pickPoints } from '../core/samples.js';

export function joinColumns(columns: readonly Float64Array[]): Float64Array {
  const joined = new Float64Array(columns.reduce((length, column) => length + column.length, 0));
  columns.reduce((start, column) => (joined.set(column, start), start + column.length), 0);
  return joined;
}

export function joinPoints(sets: readonly Cartesian[]): Cartesian {
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => joinColumns(sets.map((points) => points[axis])));
  return { x, y, z };
}

/** The distinct places of samples and targets together, with the samples first. */
export interface Places {
  readonly points: Cartesian;
  /** From a value at each place, which it overwrites, to one at each target. A target on a sample gets that sample's. */
  atTargets(field: Float64Array): Float64Array;
}

/** The samples' own places must be distinct. */
export function mergePlaces(samples: Cartesian, values: Float64Array, targets: Cartesian): Places {
  const all = joinPoints([samples, targets]);
  const numbers = placeNumbers(all);
  const placeOfTarget = numbers.subarray(values.length);
  let distinct = 0;
  return {
    points: pickPoints(
      all,
      rowsWhere(numbers.length, (row) => numbers[row] === distinct && ++distinct > 0),
    ),
    atTargets(field) {
      field.set(values);
      return pick(field, placeOfTarget);
    },
  };
}
