// Sample variograms under their model, in the directions that suit it.
import { kindOfTimes, type TimeColumn } from '../core/times.js';
import { sampleVariogram, semivariance } from '../index.js';
import type { Direction, Samples, SampleVariogram, SampleVariogramOptions, Variogram } from '../index.js';
import type { VariogramChart } from './charts.js';
import { formatNumber } from './ticks.js';

/** Lags in time, in steps, that get a curve. */
const TIME_STEPS = [0, 1, 3, 10];

/** A curve for each of a few lags in time. */
function seriesInTime(sample: SampleVariogram, areDates: boolean, variogram?: Variogram): VariogramChart['series'] {
  const lags = [...new Set(sample.timeLag)];
  return TIME_STEPS.filter((step) => step < lags.length).map((step) => {
    const timeLag = lags[step];
    const [lag, gamma, pairs] = [sample.lag, sample.gamma, sample.pairs].map((column) =>
      column.filter((_, bin) => sample.timeLag![bin] === timeLag),
    );
    return {
      label:
        timeLag === 0
          ? 'At one time'
          : `${formatNumber(timeLag)} ${areDates ? `day${timeLag === 1 ? '' : 's'} apart` : 'apart in time'}`,
      sample: { lag, gamma, pairs },
      model: variogram && ((distances: number[]) => semivariance(variogram, distances, { timeLag })),
    };
  });
}

/** The axes of the most anisotropic structure. All directions together would match no one curve of such a model. */
function axesOf(variogram: Variogram, samples: Samples): Direction[] {
  const shapes = variogram as readonly { azimuth?: number; dip?: number; ratio?: number; verticalRatio?: number }[];
  const { azimuth = 0, dip = 0 } = shapes.find(({ ratio = 1 }) => ratio !== 1) ?? {};
  const isFlattened = shapes.some(({ verticalRatio = 1 }) => verticalRatio !== 1);
  if (!samples.y || !(isFlattened || shapes.some(({ ratio = 1 }) => ratio !== 1))) return [];
  return [{ azimuth, dip }, { azimuth: (azimuth + 90) % 180 }, ...(samples.z ? [{ dip: 90 }] : [])];
}

function labelOf({ azimuth = 0, dip = 0 }: Direction): string {
  if (Math.abs(dip) === 90) return 'Vertical';
  return `Azimuth ${Math.round(azimuth)}°${Math.round(dip) === 0 ? '' : `, dip ${Math.round(dip)}°`}`;
}

/**
 * Sample variograms along a model's axes, with its curves, for `variogramPanel`. Any in `computed` that suit it are
 * reused.
 *
 * @example
 * const panel = variogramPanel(variogramChart(samples, kriging(samples).variogram));
 */
export function variogramChart(
  samples: Samples,
  variogram?: Variogram,
  options: SampleVariogramOptions = {},
  computed: readonly SampleVariogram[] = [],
): VariogramChart {
  const unit = samples.geographic ? 'km' : undefined;
  if (samples.time) {
    const areDates = kindOfTimes(samples.time as TimeColumn) === 'dates';
    return { series: seriesInTime(computed[0] ?? sampleVariogram(samples, options), areDates, variogram), unit };
  }
  const axes = variogram && !computed[0]?.direction ? axesOf(variogram, samples) : [];
  let drawn = axes.length > 0 ? axes.map((direction) => sampleVariogram(samples, { ...options, direction })) : computed;
  if (drawn.length === 0) drawn = [sampleVariogram(samples, options)];
  const series = drawn.map((sample) => {
    const { azimuth, dip } = sample.direction ?? {};
    return {
      label: sample.direction && labelOf(sample.direction),
      sample,
      model: variogram && ((lags: number[]) => semivariance(variogram, lags, { azimuth, dip })),
    };
  });
  return { series, unit };
}
