import type { Kernel } from '../../../bindings/smoothing.js';
import { holeBandwidths, smoothHoles, type Layers } from '../../../bindings/stratigraphy.js';
import { checkChoice, checkKeys, checkNumber } from '../../core/checks.js';
import { readColumn, type Column } from '../../core/columns.js';
import { checkKernel, evenlySpaced, KERNEL_KEYS, type KernelOptions } from '../smoothing/kernel-intensity.js';
import { uprightLogs } from './drill-log.js';
import type { DrillLog } from './types.js';
import { depthOf } from './levels.js';

export interface SmoothLogOptions extends KernelOptions {
  /** Whose events choose the bandwidth: interfaces for npp-1, conductive steps for npp-2 (the default). */
  model?: 'npp-1' | 'npp-2';
  /** The thickness of those steps, when `bandwidth` is a rule. Default: 1/250 of the hole. */
  step?: number;
  /** Depths to estimate at. Default: 251, from the ground to the end of the log. */
  at?: Column;
}

export interface SmoothedLog {
  depth: Float64Array;
  /** NPP-2's intensity: the share of conductive material around each depth. NaN where the log is unknown. */
  proportion: Float64Array;
  /** NPP-1's intensity: interfaces per unit length. */
  interfaceRate: Float64Array;
  bandwidth: number;
}

/** One for each hole. By default, from its layers' thickness for npp-2, and by Sheather and Jones's rule for npp-1. */
export function bandwidthsOf(
  layers: Layers,
  model: string,
  { kernel, bandwidth }: { kernel: Kernel; bandwidth: KernelOptions['bandwidth'] },
  step: number,
): Float64Array {
  if (typeof bandwidth === 'number') return layers.x.map(() => bandwidth);
  if (model === 'npp-1') return holeBandwidths(layers, kernel, bandwidth ?? 'sheather-jones', 0);
  return holeBandwidths(layers, kernel, bandwidth, step);
}

/**
 * One hole's smoothed profile: the first stage of the NPP models.
 *
 * @example
 * const intervals = [{ top: 0, bottom: 4, conductive: false }, { top: 4, bottom: 9, conductive: true }];
 * const { depth, proportion } = smoothLog({ intervals }, { bandwidth: 1 });
 */
export function smoothLog(hole: Pick<DrillLog, 'intervals'>, options: SmoothLogOptions = {}): SmoothedLog {
  checkKeys('smoothLog', options, [...KERNEL_KEYS, 'model', 'step', 'at']);
  const smoother = checkKernel(options);
  const model = checkChoice('model', options.model ?? 'npp-2', ['npp-1', 'npp-2']);
  const { layers } = uprightLogs([{ ...hole, x: 0, y: 0 }]);
  const end = depthOf(layers, 0);
  const step = checkNumber('step', options.step ?? end / 250, { min: end / 100_000 });
  const bandwidths = bandwidthsOf(layers, model, smoother, step);
  const depth = options.at === undefined ? evenlySpaced(0, end, 251) : readColumn('at', options.at);
  const [proportion, interfaceRate] = smoothHoles(
    layers,
    { ...smoother, bandwidths },
    new Int32Array(depth.length),
    depth,
  );
  return { depth, proportion, interfaceRate, bandwidth: bandwidths[0] };
}
