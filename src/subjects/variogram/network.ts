// The layout of samples that have time, which is their z axis.
import { summarize } from '../../../bindings/math.js';
import { placeNumbers, type Cartesian } from '../../../bindings/space.js';
import type { Anisotropy } from '../../core/anisotropy.js';
import type { Sites } from '../../core/samples.js';

/**
 * In a search for neighbors, one step in time counts as so many spacings of the stations. The variogram's own ratio
 * would often take every neighbor from one date, or from one station.
 */
const SPACINGS_IN_A_STEP = 2;

export interface Network {
  /** Each sample's station, numbered from 0. */
  readonly stations: Int32Array;
  /** About the greatest distance between stations. */
  readonly size: number;
  /** The first time, and from that to the last. */
  readonly start: number;
  readonly duration: number;
  /** The mean time between a station's readings. */
  readonly step: number;
  /** About the distance between neighboring stations. */
  readonly spacing: number;
  /** How much time counts as one unit of distance in a search. */
  readonly verticalRatio: number;
}

const known = /* @__PURE__ */ new WeakMap<Cartesian, Network>();

export function networkOf(points: Cartesian): Network {
  if (known.has(points)) return known.get(points)!;
  const count = points.z.length;
  const stations = placeNumbers({ ...points, z: new Float64Array(count) });
  const axes = [points.x, points.y, points.z].map(summarize);
  const [width, height, duration] = axes.map((axis) => axis.maximum - axis.minimum);
  const size = Math.sqrt(width * width + height * height);
  // Sensors that move have one reading at each place, and are taken to spread about evenly over space and time.
  const dates = Math.max(count / (1 + stations.reduce((a, b) => Math.max(a, b))), Math.sqrt(Math.sqrt(count)));
  const step = duration / dates;
  const spacing = size / Math.sqrt((2 * count) / dates);
  const verticalRatio = Math.min(Math.max(step / (SPACINGS_IN_A_STEP * spacing) || 1, 1e-9), 1e9);
  known.set(points, { stations, size, start: axes[2].minimum, duration, step, spacing, verticalRatio });
  return known.get(points)!;
}

/** The shape of a search among these sites. With time, its third axis comes from their layout. */
export function shapeAmong({ frame, points }: Sites, shape: Anisotropy): Anisotropy {
  return frame.time ? { ...shape, dip: 0, plunge: 0, verticalRatio: networkOf(points).verticalRatio } : shape;
}
