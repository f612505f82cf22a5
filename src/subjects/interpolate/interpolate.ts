// The shortest way from data to a model. It names its two methods, so that a bundle holds no others.
import { checkKeys } from '../../core/checks.js';
import type { ClassSamples } from '../../core/classes.js';
import { readSamples, type ReadSamples, type RecordOptions } from '../../core/record-samples.js';
import type { Records } from '../../core/records.js';
import type { Samples } from '../../core/samples.js';
import { indicatorKrigingEstimator, type IndicatorKrigingModel } from '../indicator/indicator-kriging.js';
import type { KrigingModel } from '../kriging/model.js';
import type { KrigingOptions } from '../kriging/options.js';
import { fitNumbers, fitWith } from './fit-numbers.js';

/** Where the parts of a record are, and any of kriging's own options. */
export interface InterpolateOptions<Row = never> extends RecordOptions<Row>, KrigingOptions {}

type Interpolated = KrigingModel | IndicatorKrigingModel;

/** The names of the properties of a record, or of a feature, that hold text. */
type TextKey<Row> = Row extends { properties: infer Properties }
  ? TextKey<Properties>
  : {
      [Key in keyof Row]: 0 extends 1 & Row[Key] ? never : NonNullable<Row[Key]> extends string ? Key : never;
    }[keyof Row];

export function fitSamples(read: ReadSamples, options: KrigingOptions): Interpolated {
  return read.categorical ? fitWith(indicatorKrigingEstimator, read, options) : fitNumbers(read, options);
}

/**
 * The automatic model of records, GeoJSON points or samples: kriging with `transform: 'auto'` for numbers, and
 * indicator kriging for names of classes. It saves and loads like any other.
 *
 * @example
 * const model = interpolate(stations, { value: 'pm25' });
 * const { estimate, variance } = model.at([7.5, 46.5]);
 */
export function interpolate<Row extends object>(
  data: Records<Row> | ClassSamples,
  options: InterpolateOptions<Row> & { categorical: true },
): IndicatorKrigingModel;
export function interpolate<Row extends object>(
  data: Records<Row>,
  options: InterpolateOptions<Row> & { value: TextKey<Row>; categorical?: undefined },
): Interpolated;
export function interpolate<Row extends object>(
  data: Records<Row> | Samples,
  options?: InterpolateOptions<Row>,
): KrigingModel;
export function interpolate(data: Records | ClassSamples, options?: InterpolateOptions): Interpolated;
export function interpolate(data: Records | ClassSamples, options: InterpolateOptions = {}): Interpolated {
  const { value, x, y, z, time, geographic, categorical, ...own } = checkKeys(
    'interpolate',
    options,
    Object.keys(options ?? {}),
  );
  return fitSamples(readSamples(data, { value, x, y, z, time, geographic, categorical }), own);
}
