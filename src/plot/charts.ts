// The two charts by which a model is judged.
import { checkKeys } from '../core/checks.js';
import type { Column } from '../core/columns.js';
import { distinctColor } from './colors.js';
import { extentOf, widened } from './ticks.js';
import type { Layer, Panel } from './types.js';

export interface VariogramSeries {
  /** Its name in the legend, such as its direction. */
  readonly label?: string;
  /** A sample variogram. */
  readonly sample?: { readonly lag: Column; readonly gamma: Column; readonly pairs?: Column };
  /** The model's semivariance at the given lags. */
  readonly model?: (lags: number[]) => Column;
}

export interface VariogramChart {
  /** One for each direction. */
  readonly series: readonly VariogramSeries[];
  readonly title?: string;
  readonly subtitle?: string;
  /** The unit of distance, for the lag axis. */
  readonly unit?: string;
}

const CURVE_STEPS = 160;

/**
 * Sample variograms, as points whose area follows their number of pairs, under their models.
 *
 * @example
 * const panel = variogramPanel({ series: [{ sample: sampleVariogram(samples) }], unit: 'm' });
 */
export function variogramPanel(chart: VariogramChart): Panel {
  const {
    series,
    title = 'Variogram',
    subtitle,
    unit,
  } = checkKeys('variogramPanel', chart, ['series', 'title', 'subtitle', 'unit']);
  const longest = 1.05 * (extentOf(series.map(({ sample }) => sample?.lag ?? []))?.[1] || 1);
  const mostPairs = extentOf(series.map(({ sample }) => sample?.pairs ?? []))?.[1] || 1;
  // The curve starts just past zero, where the nugget shows.
  const lags = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => (longest * (step || 1e-6)) / CURVE_STEPS);
  const alone = series.length === 1 && series[0].label === undefined;
  const curves = series.map(({ model }) => model?.(lags));
  // An isotropic model drawn for each direction would seem to belong to the last one.
  const isLikeFirst = (curve?: Column): boolean =>
    curve !== undefined && lags.every((_, step) => Math.abs(curve[step]! - curves[0]![step]!) <= 1e-9 * curve[step]!);
  const shared = series.length > 1 && curves.every(isLikeFirst);
  const layers = series.flatMap(({ label, sample }, index) => {
    const color = distinctColor(index);
    const marks: Layer[] = [];
    if (sample) {
      const radius = sample.pairs && Array.from(sample.pairs, (pairs) => 2 + 4 * Math.sqrt((pairs ?? 0) / mostPairs));
      const shape = (['circle', 'diamond', 'square'] as const)[index % 3];
      const name = alone ? 'Samples (larger with more pairs)' : label;
      marks.push({ type: 'points', x: sample.lag, y: sample.gamma, radius, shape, color, label: name });
    }
    const y = curves[index];
    if (y && !shared)
      marks.push({ type: 'line', x: lags, y, color, label: alone ? 'Model' : sample ? undefined : label });
    return marks;
  });
  if (shared) layers.push({ type: 'line', x: lags, y: curves[0]!, color: '#55616e', label: 'Model' });
  const [low, high] = extentOf([[0], ...layers.map((layer) => (layer as { y: Column }).y)])!;
  return {
    title,
    subtitle,
    x: { title: unit ? `Distance (${unit})` : 'Distance', domain: [0, longest] },
    y: { title: 'Semivariance', domain: [1.08 * low, 1.08 * high || (low < 0 ? 0 : 1)] },
    layers,
  };
}

export interface ValidationChart {
  readonly measured: Column;
  readonly estimate: Column;
  /** The name of the variable, for the axes. */
  readonly name?: string;
  readonly title?: string;
  readonly subtitle?: string;
  /** Whether both axes are logarithmic. */
  readonly log?: boolean;
}

/**
 * Each sample's estimate from the others, against what was measured.
 *
 * @example
 * const panel = validationPanel({ measured: [1, 2, 4], estimate: [1.2, 2.1, 3.6], name: 'head (m)' });
 */
export function validationPanel(chart: ValidationChart): Panel {
  checkKeys('validationPanel', chart, ['measured', 'estimate', 'name', 'title', 'subtitle', 'log']);
  const { measured, estimate, name, title = 'Cross-validation', subtitle, log } = chart;
  const [low, high] = widened(extentOf([measured, estimate], log), log);
  const room = log ? (high / low) ** 0.04 : 0.04 * (high - low);
  const domain = log ? [low / room, high * room] : [low - room, high + room];
  return {
    title,
    subtitle,
    x: { title: `Measured ${name ?? ''}`.trim(), domain, log },
    y: { title: `Estimated ${name ?? ''}`.trim(), domain, log },
    aspect: 0.8,
    layers: [
      { type: 'line', x: domain, y: domain, color: '#55616e', width: 1, dashed: true, label: 'No error' },
      { type: 'points', x: measured, y: estimate, opacity: 0.75 },
    ],
  };
}
