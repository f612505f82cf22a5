import { selectBandwidth, smoothEvents } from '../../../bindings/smoothing.js';
import { countTransitions } from '../../../bindings/stratigraphy.js';
import { checkChoice, checkKeys, checkNumber, checkNumbers } from '../../core/checks.js';
import { pick, rowsWhere } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import type { Warning } from '../../core/warnings.js';
import {
  checkKernel,
  evenlySpaced,
  KERNEL_KEYS,
  LENGTH,
  limitWarning,
  type KernelOptions,
} from '../smoothing/kernel-intensity.js';
import { uprightLogs } from './drill-log.js';
import type { DrillLog } from './types.js';
import { COORDINATE } from './ground.js';
import { DATUMS, verticalRange, type Datum } from './levels.js';

export const DIRECTIONS = ['downward', 'upward'] as const;
export type Direction = (typeof DIRECTIONS)[number];

export interface TransitionOptions extends KernelOptions {
  /** Default downward. Upward is the order of deposition. */
  direction?: Direction;
  /** Whether `at` and `from` are depths (the default) or elevations. */
  datum?: Datum;
  /** Where to report. Default: 201 places along the logs. */
  at?: ArrayLike<number>;
  /** Where the probabilities start. Default: where the logs do. */
  from?: number;
  /** Weights the holes around a place: by the kernel with this bandwidth, or the nearest alike (default: √holes). */
  near?: { x: number; y: number; bandwidth?: number; neighbors?: number };
}

/** One kind of transition, with a number for each of `at`. */
export interface Transition {
  /** The holes, or their weight, in the class that it leaves. */
  atRisk: Float64Array;
  /** The Nelson–Aalen estimate of the intensity's integral. */
  integrated: Float64Array;
  /** Transitions per unit length of the class that it leaves. */
  intensity: Float64Array;
  bandwidth: number;
  /** The Aalen–Johansen chance of being in the new class here, given the old one at `from`. */
  probability: Float64Array;
}

export interface LogTransitions {
  at: Float64Array;
  toConductive: Transition;
  fromConductive: Transition;
  warnings: Warning[];
}

/**
 * The NMP model: the logs as a Markov chain whose intensities change with depth.
 *
 * @example
 * const intervals = [{ top: 0, bottom: 4, conductive: false }, { top: 4, bottom: 9, conductive: true }];
 * logTransitions([{ x: 0, y: 0, intervals }], { at: [2, 6] }).toConductive.probability;
 */
export function logTransitions(holes: readonly DrillLog[], options: TransitionOptions = {}): LogTransitions {
  checkKeys('logTransitions', options, [...KERNEL_KEYS, 'direction', 'datum', 'at', 'from', 'near']);
  const { kernel, boundary, bandwidth: choice = 'least-squares' } = checkKernel(options);
  const direction = checkChoice('direction', options.direction ?? 'downward', DIRECTIONS) === 'downward' ? 1 : -1;
  const byElevation = checkChoice('datum', options.datum ?? 'depth', DATUMS) === 'elevation';
  const { layers, warnings } = uprightLogs(holes);
  const count = layers.x.length;
  const near = options.near && checkKeys('near', options.near, ['x', 'y', 'bandwidth', 'neighbors']);
  const weights = near && {
    x: checkNumber('near.x', near.x, COORDINATE),
    y: checkNumber('near.y', near.y, COORDINATE),
    kernel,
    horizontalBandwidth:
      near.bandwidth === undefined ? Infinity : checkNumber('near.bandwidth', near.bandwidth, LENGTH),
    neighbors: Math.min(
      count,
      checkNumber('near.neighbors', near.neighbors ?? (near.bandwidth ? count : Math.round(Math.sqrt(count))), {
        whole: true,
        min: 1,
      }),
    ),
  };

  // The binary works along the direction of travel.
  const sign = byElevation ? -direction : direction;
  const domain = verticalRange(layers, byElevation).map((end) => direction * end);
  if (direction < 0) domain.reverse();
  const along = options.at
    ? Float64Array.from(checkNumbers('at', options.at, COORDINATE), (place) => sign * place)
    : evenlySpaced(domain[0], domain[1], 201);
  checkNumber('The number of places in at', along.length, { max: 100_000 });
  const from = options.from === undefined ? -Infinity : sign * checkNumber('from', options.from, COORDINATE);
  const { places, increments, columns, empty } = countTransitions(
    layers,
    { byElevation, direction, from, near: weights },
    along,
  );
  if (empty)
    throw new AquifoldError('too-few-samples', 'No hole is within the bandwidth of that place. Use a larger one.');

  const [toConductive, fromConductive] = increments.map((steps, state): Transition => {
    const rows = rowsWhere(steps.length, (row) => steps[row] > 0);
    const events = { places: pick(places, rows), weights: pick(steps, rows) };
    const chosen =
      typeof choice === 'number' ? { bandwidth: choice, atLimit: false } : selectBandwidth(events, kernel, choice);
    if (chosen.atLimit) warnings.push(limitWarning(chosen.bandwidth));
    // One transition says nothing of a trend.
    const bandwidth = chosen.bandwidth || domain[1] - domain[0];
    return {
      atRisk: columns[state],
      integrated: columns[2 + state],
      intensity: smoothEvents(events, { kernel, boundary, bandwidth, domain }, along),
      bandwidth,
      probability: columns[4 + state].map((chance, i) => (along[i] < from ? NaN : chance)),
    };
  });
  return { at: along.map((place) => sign * place + 0), toConductive, fromConductive, warnings };
}
