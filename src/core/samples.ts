import { averageByGroup, placeNumbers, type Cartesian } from '../../bindings/space.js';
import { checkIsSamples } from './check-is-samples.js';
import { checkBoolean, isObject } from './checks.js';
import { checkLength, joinColumns, pick, readColumn, rowsWhere, type Column } from './columns.js';
import {
  gapsOf,
  MAX_COVARIATES,
  nameCovariates,
  nameOf,
  termsOf,
  type CovariateName,
  type Covariates,
} from './covariates.js';
import { AquifoldError, counted, withCommas } from './errors.js';
import { AXES, checkDegrees, frameOf, toCartesian, type Frame } from './frame.js';
import { kindOfTimes, readTimes, type TimeColumn, type TimeKind } from './times.js';
import { warning, type Warning, noEffect } from './warnings.js';

export const MAX_SAMPLES = 10_000_000;
const FLAT_REACH = 5000;

/** Places in one to three dimensions: x east, y north, z up. */
export interface Points {
  readonly x: Column;
  readonly y?: Column;
  readonly z?: Column;
  /** Other variables known at these places, by name. Kriging uses them as external drift: text gives a mean for each class. */
  readonly covariates?: Covariates;
}

export interface Samples extends Points {
  readonly values: Column;
  /** When each was taken, for kriging in space and time: numbers, or Dates or ISO text, whose unit is then the day. */
  readonly time?: TimeColumn;
  /** True, or 1, for each non-detect: its value is then the limit that it lies below. */
  readonly belowLimit?: ArrayLike<boolean | number | null | undefined>;
  /** x and y are longitude and latitude in degrees. Every length (range, radius, lag) is then in km. */
  readonly geographic?: boolean;
}

/** Samples as a model keeps them: complete, Cartesian, and its own copy. */
export interface Sites {
  readonly frame: Frame;
  readonly points: Cartesian;
  readonly values: Float64Array;
  readonly covariateNames: readonly CovariateName[];
  /** The terms that they make: one for a number, and more for text. */
  readonly covariates: readonly Float64Array[];
}

export interface PreparedSamples {
  readonly sites: Sites;
  /** For each row of the input, its site, or −1 if it was dropped. */
  readonly siteOfRow: Int32Array;
  readonly warnings: Warning[];
}

export interface Preparation {
  /** Default: samples at one place become one, with their mean. */
  keepDuplicates?: boolean;
  /** For methods that have no use for covariates, so that a gap in one drops no sample. */
  ignoreCovariates?: boolean;
  /** For a method that reads `belowLimit` itself, so that halving the limits needs no warning. */
  censors?: boolean;
  /** For methods that use `samples.time`. Others say that they do not. */
  takesTime?: boolean;
  /** Of other samples, which these must share. */
  frame?: Frame;
}

/** The names of the axes that points have. */
export function axesOf(owner: string, points: Points): readonly (typeof AXES)[number][] {
  if (points.z !== undefined && points.y === undefined) {
    throw new AquifoldError('invalid-data', `The ${owner} have z but no y. For a vertical section, pass height as y.`);
  }
  return AXES.slice(0, points.z !== undefined ? 3 : points.y !== undefined ? 2 : 1);
}

function checkShape(samples: Samples): number {
  checkIsSamples(samples);
  const { length } = checkLength('samples.x', samples.x);
  if (length > MAX_SAMPLES) {
    throw new AquifoldError(
      'too-large',
      `There are ${counted(length, 'sample')}; the limit is ${withCommas(MAX_SAMPLES)}. Split the area.`,
    );
  }
  if (checkBoolean('samples.geographic', samples.geographic ?? false) && axesOf('samples', samples).length !== 2) {
    throw new AquifoldError(
      'invalid-data',
      'Geographic samples need x (longitude) and y (latitude), and no z. For 3-D work, project them so that all axes share a unit.',
    );
  }
  const { covariates = {} } = samples;
  if (!isObject(covariates) || Object.keys(covariates).length > MAX_COVARIATES) {
    throw new AquifoldError(
      'invalid-data',
      `samples.covariates must be an object of at most ${MAX_COVARIATES} named arrays.`,
    );
  }
  return length;
}

export function pickPoints({ x, y, z, ...around }: Cartesian, rows: ArrayLike<number>): Cartesian {
  return { x: pick(x, rows), y: pick(y, rows), z: pick(z, rows), ...around };
}

/** They stand among the barriers of the first set. */
export function joinPoints(sets: readonly Cartesian[]): Cartesian {
  const [x, y, z] = AXES.map((axis) => joinColumns(sets.map((points) => points[axis])));
  return { ...sets[0], x, y, z };
}

const spaceOf = (dimensions: number, geographic: unknown): string =>
  geographic ? 'in longitude and latitude' : `${dimensions}-D`;

/** For any non-detects. `reason` follows "because". */
export function halvedWarning({ belowLimit = [] }: Pick<Samples, 'belowLimit'>, reason: string): Warning[] {
  const rows = rowsWhere(belowLimit.length, (row) => Boolean(belowLimit[row]));
  const message = `Half the limit stands in for ${counted(rows.length, 'non-detect')}, because ${reason}.`;
  return rows.length > 0 ? [warning('non-detects-halved', message, rows)] : [];
}

/** Checks samples, drops rows with anything missing, and averages those at one place, with a warning for each. */
export function prepareSamples(samples: Samples, preparation: Preparation = {}): PreparedSamples {
  const length = checkShape(samples);
  const given = (!preparation.ignoreCovariates && samples.covariates) || {};
  const gaps = Object.entries(given).map(([name, column]) => gapsOf(`samples.covariates.${name}`, column, length));
  const axisNames = axesOf('samples', samples);
  let columns = [
    ...[...axisNames, 'values' as const].map((name) => readColumn(`samples.${name}`, samples[name], length)),
  ];

  const warnings: Warning[] = [];
  let time: TimeKind | undefined;
  if (samples.time !== undefined && preparation.takesTime) {
    if (samples.z !== undefined)
      throw new AquifoldError(
        'invalid-data',
        'Samples with time can have x and y, but no z. Take one layer at a time.',
      );
    time = kindOfTimes(checkLength('samples.time', samples.time, length));
    columns.push(readTimes('samples.time', samples.time, time));
  } else if (samples.time !== undefined) warnings.push(noEffect('samples.time', 'only kriging works in time'));
  if (samples.belowLimit !== undefined) {
    const belowLimit = checkLength('samples.belowLimit', samples.belowLimit, length);
    columns[axisNames.length] = columns[axisNames.length].map((value, row) =>
      belowLimit[row] && value > 0 ? value / 2 : value,
    );
    if (!preparation.censors)
      warnings.push(
        ...halvedWarning(
          samples,
          "only kriging with transform: 'auto' and Gaussian simulation can use a limit as such",
        ),
      );
  }
  const incomplete = new Uint8Array(length);
  for (const column of [...columns, ...gaps])
    for (let row = 0; row < length; row++) if (Number.isNaN(column[row])) incomplete[row] = 1;
  const rows = rowsWhere(length, (row) => !incomplete[row]);
  if (rows.length === 0) {
    const found =
      length === 0 ? 'There are no samples' : `Each of the ${counted(length, 'sample')} has something missing`;
    throw new AquifoldError('too-few-samples', `${found}. At least one needs coordinates and a value.`);
  }
  const covariateNames = nameCovariates(given, rows);
  columns.splice(
    axisNames.length + 1,
    0,
    ...covariateNames.flatMap((each) => termsOf(nameOf(each), each, given[nameOf(each)])),
  );
  if (rows.length < length) {
    const dropped = rowsWhere(length, (row) => incomplete[row] === 1);
    const what = `coordinate${time ? ', time' : ''}${gaps.length > 0 ? ', value or covariate' : ' or value'}`;
    warnings.push(
      warning('missing-dropped', `Left out ${counted(dropped.length, 'sample')} with a missing ${what}.`, dropped),
    );
    columns = columns.map((column) => pick(column, rows));
  }

  const axes = columns.splice(0, axisNames.length);
  if (samples.geographic) checkDegrees('samples', axes, (index) => rows[index]);
  const frame = preparation.frame ?? frameOf(axes, samples.geographic ?? false, time);
  const [own, wanted] = [spaceOf(axes.length, samples.geographic), spaceOf(frame.dimensions, frame.center)];
  if (own !== wanted)
    throw new AquifoldError('invalid-data', `These samples are ${own}, but the others are ${wanted}.`);
  let points = toCartesian(frame, axes, time && columns.pop());
  if (
    time &&
    frame.center &&
    points.x.some((east, i) => east * east + points.y[i] * points.y[i] > FLAT_REACH * FLAT_REACH)
  ) {
    const message = `With time, places lie on an equal-area plane, whose distances are off by over 8% past ${withCommas(FLAT_REACH)} km from the middle. Some samples are that far. Take a continent at a time.`;
    warnings.push(warning('distances-distorted', message));
  }

  const places = preparation.keepDuplicates ? rows.map((_, index) => index) : placeNumbers(points);
  const siteOfRow = new Int32Array(length).fill(-1);
  const sizes = new Int32Array(rows.length);
  const firsts = rowsWhere(rows.length, (index) => sizes[(siteOfRow[rows[index]] = places[index])]++ === 0);
  if (firsts.length < rows.length) {
    const sharing = rows.filter((row) => sizes[siteOfRow[row]] > 1);
    const merged = counted(sharing.length - (rows.length - firsts.length), 'place');
    warnings.push(
      warning(
        'duplicates-averaged',
        `${counted(sharing.length, 'sample')} share ${merged}${time ? ' at one time' : ''}, and were averaged there.`,
        sharing,
      ),
    );
    points = pickPoints(points, firsts);
    columns = columns.map((column) => averageByGroup(column, places, firsts.length));
  }
  const [values, ...covariates] = columns;
  return { sites: { frame, points, values, covariateNames, covariates }, siteOfRow, warnings };
}

/** Some rows of users' samples, in the same form. */
export function pickSamples<Data extends Points & { values?: ArrayLike<unknown> }>(
  samples: Data,
  rows: ArrayLike<number>,
): Data {
  const picked = (columns: object, names: readonly string[]): object =>
    Object.fromEntries(
      Object.entries(columns)
        .filter(([name, column]) => names.includes(name) && column !== undefined)
        .map(([name, column]) => [name, Array.from(rows, (row) => column[row])]),
    );
  const covariates = samples.covariates && picked(samples.covariates, Object.keys(samples.covariates));
  return { ...samples, ...picked(samples, [...AXES, 'time', 'values', 'belowLimit']), covariates };
}
