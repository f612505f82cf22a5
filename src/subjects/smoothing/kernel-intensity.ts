import { summarize } from '../../../bindings/math.js';
import {
  BANDWIDTH_RULES,
  BOUNDARIES,
  KERNELS,
  selectBandwidth,
  smoothEvents,
  type BandwidthRule,
  type Boundary,
  type Kernel,
} from '../../../bindings/smoothing.js';
import { checkChoice, checkKeys, checkNumber, checkNumbers, invalidOption } from '../../core/checks.js';
import { pick, readColumn, rowsWhere, type Column } from '../../core/columns.js';
import { AquifoldError, counted, rounded } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';

export type { BandwidthRule, Boundary, Kernel };

const MAX_PAIRS = 2e9;
export const LENGTH = { min: 1e-100, max: 1e100 };

export interface KernelOptions {
  /** The kernel's shape. Default 'gaussian'. */
  kernel?: Kernel;
  /** What is done where the kernel passes an end of the domain. Default: renormalize. */
  boundary?: Boundary;
  /** The Gaussian's standard deviation or the others' half width, or the rule that chooses it. */
  bandwidth?: number | BandwidthRule;
}

export const KERNEL_KEYS = ['kernel', 'boundary', 'bandwidth'] as const;

export interface KernelIntensityOptions extends KernelOptions {
  /** The stretch over which events were recorded. Default: the whole line. */
  domain?: readonly [number, number];
  /** What each event counts for. Default 1. */
  weights?: Column;
  /** Where to estimate. Default: 201 places across the domain. */
  at?: Column;
}

export interface KernelIntensity {
  at: Float64Array;
  /** Events per unit length. NaN outside the domain. */
  intensity: Float64Array;
  bandwidth: number;
  warnings: Warning[];
}

export function checkKernel(options: KernelOptions): {
  kernel: Kernel;
  boundary: Boundary;
  bandwidth: KernelOptions['bandwidth'];
} {
  const boundary = checkChoice('boundary', options.boundary ?? 'renormalize', BOUNDARIES);
  const kernel = checkChoice('kernel', options.kernel ?? (boundary === 'muller' ? 'bisquare' : 'gaussian'), KERNELS);
  if (boundary === 'muller' && kernel === 'gaussian')
    throw invalidOption('With boundary muller, kernel', 'epanechnikov or bisquare', kernel);
  const { bandwidth } = options;
  if (typeof bandwidth === 'string') checkChoice('A rule for bandwidth', bandwidth, BANDWIDTH_RULES);
  else if (bandwidth !== undefined) checkNumber('bandwidth', bandwidth, LENGTH);
  return { kernel, boundary, bandwidth };
}

export function limitWarning(bandwidth: number): Warning {
  const reason = 'the events are tied, or show no structure.';
  return warning(
    'bandwidth-at-limit',
    `A bandwidth, ${rounded(bandwidth)}, is at an end of the range searched: ${reason}`,
  );
}

export function evenlySpaced(start: number, end: number, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, i) => Math.min(start + ((end - start) * i) / (count - 1), end));
}

/**
 * The rate of events along a line, by kernel smoothing. Divided by the number of events, it is their density.
 *
 * @example
 * const { at, intensity } = kernelIntensity([1.2, 1.9, 2.4, 7.5], { domain: [0, 10], bandwidth: 1 });
 */
export function kernelIntensity(events: Column, options: KernelIntensityOptions = {}): KernelIntensity {
  checkKeys('kernelIntensity', options, [...KERNEL_KEYS, 'domain', 'weights', 'at']);
  const { kernel, boundary, bandwidth: choice = 'sheather-jones' } = checkKernel(options);
  const domain = options.domain ? checkNumbers('domain', options.domain, { min: -1e100, max: 1e100 }, 2) : null;
  if (domain) checkNumber('The end of domain', domain[1], { above: domain[0] });
  else if (options.boundary !== undefined && boundary !== 'none')
    throw new AquifoldError('invalid-option', 'boundary needs a domain, [start, end].');
  const [start, end] = domain ?? [-Infinity, Infinity];

  const all = readColumn('events', events);
  const allWeights = options.weights === undefined ? undefined : readColumn('weights', options.weights, all.length);
  const usable = (row: number): boolean => all[row] >= start && all[row] <= end && (allWeights?.[row] ?? 1) > 0;
  const rows = rowsWhere(all.length, usable);
  const kept = { places: pick(all, rows), weights: allWeights && pick(allWeights, rows) };
  const warnings: Warning[] = [];
  if (rows.length < all.length) {
    const dropped = rowsWhere(all.length, (row) => !usable(row));
    const message = `Left out ${counted(dropped.length, 'event')}: missing, outside the domain, or without a positive weight.`;
    warnings.push(warning('events-dropped', message, dropped));
  }

  const { bandwidth, atLimit } =
    typeof choice === 'number' ? { bandwidth: choice, atLimit: false } : selectBandwidth(kept, kernel, choice);
  if (!(bandwidth > 0) || (rows.length === 0 && !domain && !options.at)) {
    throw new AquifoldError(
      'too-few-samples',
      `Found ${counted(rows.length, 'event')}, but not two distinct ones. Give bandwidth as a number, and a domain.`,
    );
  }
  if (atLimit) warnings.push(limitWarning(bandwidth));

  const around = (): Float64Array => {
    const { minimum, maximum } = summarize(kept.places);
    const room = (kernel === 'gaussian' ? 3 : 1) * bandwidth;
    return evenlySpaced(minimum - room, maximum + room, 201);
  };
  const at = options.at ? readColumn('at', options.at) : domain ? evenlySpaced(start, end, 201) : around();
  if (at.length * rows.length > MAX_PAIRS) {
    throw new AquifoldError(
      'too-large',
      `${counted(rows.length, 'event')} at ${counted(at.length, 'place')} is past the limit of two billion pairs. Use fewer places.`,
    );
  }
  const smoother = { kernel, boundary: domain ? boundary : ('none' as const), bandwidth, domain: [start, end] };
  return { at, intensity: smoothEvents(kept, smoother, at), bandwidth, warnings };
}
