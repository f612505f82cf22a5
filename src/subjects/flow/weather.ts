// A table of rain, evaporation and transpiration, as rates in the case's units.
import { checkKeys, checkNumber, invalidOption, isArrayLike, isObject } from '../../core/checks.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted, rounded } from '../../core/errors.js';
import { noEffect, warning, type Warning } from '../../core/warnings.js';
import { at, readNumberOrEach } from '../soil/parameters.js';
import { typical } from '../soil/units.js';
import { readTimes } from './clock.js';
import { LENGTH } from './domain.js';
import { checkBegun, type Scales, toRates } from './schedule.js';
import type { Roots, Weather } from './types.js';

export const WEATHER_COLUMNS = ['rain', 'evaporation', 'transpiration', 'evapotranspiration'] as const;
/** What a leaf area index of 3 shades, by Beer's law with the usual extinction coefficient of 0.46. */
const DEFAULT_COVER = 0.75;
/** In centimeters: soil in balance with air at a relative humidity of 93%. */
const DEFAULT_MIN_HEAD = -1e5;

export interface WeatherRates {
  readonly times: readonly number[];
  /** When the last row ends, if it lasts as long as the one before. */
  readonly end: number;
  readonly rain: Float64Array;
  readonly evaporation: Float64Array;
  readonly transpiration: Float64Array;
  readonly maxPonding: number;
  readonly minHead: number;
}

function warnOfGaps(times: readonly number[], warnings: Warning[]): void {
  const spans = Float64Array.from(times.slice(1), (time, i) => time - times[i]);
  const usual = typical(spans);
  const gaps = rowsWhere(spans.length, (row) => spans[row] > 1.5 * usual);
  // A table of events, whose rows are uneven by design, has many.
  if (gaps.length === 0 || gaps.length > spans.length / 4) return;
  const text = `${counted(gaps.length, 'row')} of the weather lasted longer than the usual ${rounded(usual)}, as if the next were missing. Each holds until the next that is there.`;
  warnings.push(warning('weather-gaps', text, gaps));
}

/** Formulas for evaporation give a little less than 0 on cold, damp days. Anything lower is a code, or has the wrong sign. */
function clearDew(key: string, values: Float64Array, warnings: Warning[]): void {
  const negative = rowsWhere(values.length, (row) => values[row] < 0);
  if (negative.length === 0) return;
  const least = key === 'rain' ? 0 : -0.25 * values.reduce((a, b) => Math.max(a, b));
  for (const row of negative) {
    if (values[row] < Math.min(least, 0)) throw invalidOption(`weather.${key}[${row}]`, 'at least 0', values[row]);
    values[row] = 0;
  }
  warnings.push(
    warning(
      'negative-weather',
      `${counted(negative.length, 'row')} had a slightly negative ${key}, which became 0.`,
      negative,
    ),
  );
}

export function readWeather(
  scales: Scales,
  given: Weather,
  roots: Roots | undefined,
  warnings: Warning[],
): WeatherRates {
  checkKeys('weather', given, ['time', ...WEATHER_COLUMNS, 'unit', 'maxPonding', 'minHead']);
  const times = readTimes(scales.clock, 'weather.time', given.time ?? [0], true);
  checkBegun('weather.time', times, 0);
  warnOfGaps(times, warnings);
  const [rain, evaporation, transpiration, both] = WEATHER_COLUMNS.map((key) => {
    const gap = isArrayLike(given[key]) ? Array.from(given[key]).findIndex((value) => Number.isNaN(value ?? NaN)) : -1;
    if (gap >= 0)
      throw new AquifoldError('invalid-data', `weather.${key}[${gap}] is missing. Fill it in, with 0 for none.`);
    const read = readNumberOrEach(`weather.${key}`, given[key] ?? 0, times.length, LENGTH);
    const values = Float64Array.from(times, (_, row) => at(read, row));
    clearDew(key, values, warnings);
    const unit = isObject(given.unit) ? checkKeys('weather.unit', given.unit, WEATHER_COLUMNS)[key] : given.unit;
    return unit === undefined ? values : toRates('weather.unit', unit, values, times, scales.units);
  });
  const combined = given.evapotranspiration !== undefined;
  if (combined && (given.evaporation ?? given.transpiration) !== undefined)
    throw new AquifoldError(
      'invalid-option',
      'weather has evapotranspiration and one of its parts. Give the sum or the parts.',
    );
  if (!roots && transpiration.some(Boolean))
    throw new AquifoldError(
      'invalid-option',
      'weather has transpiration, but nothing takes it up. Add roots, with their depth.',
    );
  if (roots?.cover !== undefined && !combined)
    warnings.push(noEffect('roots.cover', 'the weather has no evapotranspiration to divide'));
  const cover = roots ? checkNumber('roots.cover', roots.cover ?? DEFAULT_COVER, { min: 0, max: 1 }) : 0;
  both.forEach((rate, row) => {
    evaporation[row] += (1 - cover) * rate;
    transpiration[row] += cover * rate;
  });
  const minHead = given.minHead ?? (evaporation.some(Boolean) ? DEFAULT_MIN_HEAD / scales.units.length() : 0);
  return {
    times,
    end: times.length > 1 ? 2 * times.at(-1)! - times.at(-2)! : Infinity,
    rain,
    evaporation,
    transpiration,
    maxPonding: checkNumber('weather.maxPonding', given.maxPonding ?? 0, { ...LENGTH, min: 0 }),
    minHead: checkNumber('weather.minHead', minHead, { ...LENGTH, max: 0 }),
  };
}
