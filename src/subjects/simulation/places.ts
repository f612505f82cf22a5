import { summarize } from '../../../bindings/math.js';
import { nearestRows, placeNumbers, type Cartesian } from '../../../bindings/space.js';
import { rowsWhere } from '../../core/columns.js';
import { AXES } from '../../core/frame.js';
import { joinPoints, pickPoints } from '../../core/samples.js';

/** The distinct places of samples and targets together, with the samples first. */
export interface Places {
  readonly points: Cartesian;
  readonly placeOfTarget: Int32Array;
}

/** A cell's center is computed, so it can miss a sample on it by round-off: 3 × 0.1 is not 0.3. */
function snapToSamples(samples: Cartesian, targets: Cartesian): Cartesian {
  if (samples.x.length === 0) return targets;
  const nearest = nearestRows({ ...samples, barriers: undefined }, targets);
  const [dx, dy, dz] = AXES.map((axis) => summarize(samples[axis])).map(
    ({ minimum, maximum }) => 1e-14 * Math.max(-minimum, maximum),
  );
  const [x, y, z] = AXES.map((axis) => targets[axis].slice());
  nearest.forEach((row, i) => {
    const on =
      Math.abs(x[i] - samples.x[row]) <= dx &&
      Math.abs(y[i] - samples.y[row]) <= dy &&
      Math.abs(z[i] - samples.z[row]) <= dz;
    if (on) [x[i], y[i], z[i]] = [samples.x[row], samples.y[row], samples.z[row]];
  });
  return { x, y, z };
}

/** The samples' own places must be distinct. */
export function mergePlaces(samples: Cartesian, targets: Cartesian): Places {
  const all = joinPoints([samples, snapToSamples(samples, targets)]);
  const numbers = placeNumbers(all);
  let distinct = 0;
  return {
    points: pickPoints(
      all,
      rowsWhere(numbers.length, (row) => numbers[row] === distinct && ++distinct > 0),
    ),
    placeOfTarget: numbers.subarray(samples.x.length),
  };
}

/** In place: each target on a sample gets that sample's value, free of round-off, unless that is NaN. */
export function honor({ placeOfTarget }: Places, values: Float64Array, atTargets: Float64Array): Float64Array {
  for (let target = 0; target < atTargets.length; target++) {
    const place = placeOfTarget[target];
    if (place < values.length && !Number.isNaN(values[place])) atTargets[target] = values[place];
  }
  return atTargets;
}
