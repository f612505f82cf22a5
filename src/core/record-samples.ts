// Records or GeoJSON as samples.
import { checkIsSamples } from './check-is-samples.js';
import { checkBoolean, invalidOption, isObject } from './checks.js';
import type { ClassSamples } from './classes.js';
import { rowsWhere, type Column } from './columns.js';
import { axisOfName } from './coordinate-names.js';
import { AquifoldError, counted, describe } from './errors.js';
import {
  asNumber,
  findCoordinates,
  isRecords,
  readRecords,
  type Accessor,
  type Records,
  type Rows,
} from './records.js';
import { noEffect, warning, type Warning } from './warnings.js';

/** Where each part of a sample is in a record: a property's name, or a function of the record. */
export interface RecordOptions<Row = never> {
  /** Default: the property `value`, or the only one that is not a coordinate. Text such as "<0.5" is a non-detect. */
  value?: Accessor<Row>;
  /** Default: GeoJSON's own, or the usual names, such as x, easting, lon, lng and longitude. */
  x?: Accessor<Row>;
  /** Default: as for x. */
  y?: Accessor<Row>;
  /** For three dimensions. Default: a property named z, unless places are geographic. False means none. */
  z?: Accessor<Row> | false;
  /** For a model in space and time: numbers, Dates or ISO text. Default: none. */
  time?: Accessor<Row>;
  /** x and y are longitude and latitude. Default: true for GeoJSON and for names that say so. */
  geographic?: boolean;
  /** True takes values as names of classes, though they look like numbers. Default: if most are not numbers. */
  categorical?: boolean;
}

export const RECORD_KEYS = ['value', 'x', 'y', 'z', 'time', 'geographic', 'categorical'];

export interface ReadSamples {
  readonly samples: ClassSamples;
  readonly categorical: boolean;
  readonly warnings: Warning[];
}

function unclear(what: string, { names }: Rows): AquifoldError {
  const known = names.length > 0 ? `The records have: ${names.slice(0, 40).join(', ')}.` : 'The records are empty.';
  return new AquifoldError('invalid-option', `Say where to find ${what}, by name or with a function. ${known}`);
}

function columnsOf(data: Records, options: RecordOptions, warnings: Warning[]): ClassSamples {
  const rows = readRecords('records', data);
  const { names, positions, isGeoJson, column } = rows;
  const pair = positions ? undefined : findCoordinates(names, options.geographic);
  const taken = [options.x ?? pair?.x, options.y ?? pair?.y];
  const [x, y] = taken.map((accessor, axis) => {
    if (accessor !== undefined) return column('xy'[axis], accessor).map(asNumber) as Column;
    if (positions) return positions.map((position) => asNumber(position?.[axis])) as Column;
    throw unclear('x and y', rows);
  });
  const [east, north] = taken.map((name) => (typeof name === 'string' ? axisOfName(name) : undefined));
  if (east?.axis === 'y' && north?.axis === 'x' && east.geographic)
    throw new AquifoldError('invalid-option', 'x must be the longitude and y the latitude, not the other way round.');
  const inDegrees = isGeoJson && taken[0] === undefined;
  const projected = inDegrees && Array.from(x).some((value, row) => Math.abs(value!) > 360 || Math.abs(y[row]!) > 360);
  if (projected && options.geographic === undefined)
    warnings.push(warning('not-geographic', 'The GeoJSON is not in longitude and latitude, and was taken as planar.'));
  const geographic = options.geographic ?? (inDegrees ? !projected : Boolean(east?.geographic && north?.geographic));

  const others = names.filter(
    (name) => ![...taken, options.z, options.time, ...(positions ? '01' : '')].includes(name),
  );
  const value = options.value ?? (others.length === 1 ? others[0] : others.find((name) => /^values?$/i.test(name)));
  if (value === undefined) throw unclear('the value', rows);
  const z = options.z ?? (!geographic && !options.time && value !== 'z' && others.includes('z') && 'z');
  return {
    x,
    y,
    ...(z !== false && { z: column('z', z).map(asNumber) as Column }),
    ...(options.time && { time: column('time', options.time) as Column }),
    values: column('value', value) as Column,
    geographic,
  };
}

/** Samples from data in any form, with their values as numbers, or else as names of classes. */
export function readSamples(data: Records | ClassSamples, options: RecordOptions): ReadSamples {
  const warnings: Warning[] = [];
  let samples = data as ClassSamples;
  if (isRecords(data)) {
    if (((data as { features?: [] }).features ?? (data as [])).length === 0)
      throw new AquifoldError('too-few-samples', 'There are no records. At least one needs a place and a value.');
    samples = columnsOf(data, options, warnings);
  } else if (isObject(samples)) {
    checkIsSamples(samples);
    for (const key of ['value', 'x', 'y', 'z', 'time'] as const)
      if (options[key] !== undefined)
        warnings.push(noEffect(key, 'the data are samples already, with x, y and values'));
    samples = { ...samples, geographic: options.geographic ?? samples.geographic };
  } else throw invalidOption('The data', 'an array of records, GeoJSON points or samples', data);

  // Anything but a plain array holds numbers, or is refused by the method.
  const given: unknown[] = Array.isArray(samples.values) ? samples.values : [];
  const limits = given.map((cell) => (typeof cell === 'string' ? asNumber(/^\s*<(.*)/.exec(cell)?.[1]) : null));
  const cells = given.map((cell, row) => (typeof limits[row] === 'number' ? limits[row] : asNumber(cell)));
  const words = rowsWhere(cells.length, (row) => ['string', 'boolean'].includes(typeof cells[row]));
  const numbers = cells.filter(Number.isFinite).length;
  const categorical = checkBoolean('categorical', options.categorical ?? words.length > numbers);
  if (given.length === 0) return { samples, categorical, warnings };
  if (categorical) {
    const values = given.map((cell) => (typeof cell === 'boolean' ? String(cell) : cell)) as string[];
    return { samples: { ...samples, values }, categorical, warnings };
  }
  if (words.length > 0) {
    const message = `Took ${counted(words.length, 'value')} such as ${describe(cells[words[0]])} as missing, since the others are numbers. For classes, set categorical.`;
    warnings.push(warning('text-as-missing', message, words));
    for (const row of words) cells[row] = NaN;
  }
  const belowLimit = limits.map((limit, row) => typeof limit === 'number' || Boolean(samples.belowLimit?.[row]));
  const censored = belowLimit.includes(true) && { belowLimit };
  return { samples: { ...samples, values: cells as Column, ...censored }, categorical, warnings };
}
