// Checks of a loaded model's state. A checksum does not prove who wrote a file, and the binary trusts every length.
import { CORNER_SIZE, type Barriers } from '../../bindings/space.js';
import { checkNumber, checkNumbers, isObject, checkChoice } from './checks.js';
import { countTerms, MAX_COVARIATES, nameOf, type CovariateName } from './covariates.js';
import type { Frame } from './frame.js';
import { damagedModel } from './model-format.js';
import { MAX_SAMPLES, type Sites } from './samples.js';

export function savedObject(name: string, value: unknown): Record<string, unknown> {
  if (isObject(value)) return value;
  throw damagedModel(`${name} is missing`);
}

export function savedList(name: string, value: unknown, maxLength: number): unknown[] {
  if (Array.isArray(value) && value.length <= maxLength) return value;
  throw damagedModel(`${name} is not a list of at most ${maxLength}`);
}

export function savedText(name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw damagedModel(`${name} is not text`);
}

function savedArray<Numbers extends Float64Array | Int32Array>(
  name: string,
  value: unknown,
  type: string,
  length: number | undefined,
  least: number,
  most: number,
): Numbers {
  const array = value as Numbers;
  // The tag, unlike instanceof, also knows arrays from another realm.
  if (
    !ArrayBuffer.isView(value) ||
    array[Symbol.toStringTag] !== type ||
    (length !== undefined && array.length !== length)
  ) {
    throw damagedModel(`${name} has the wrong type or length`);
  }
  for (let i = 0; i < array.length; i++)
    if (!(array[i] >= least && array[i] <= most)) throw damagedModel(`${name}[${i}] is ${array[i]}`);
  return array;
}

/** Finite numbers, of the given length if there is one. */
export function savedDoubles(name: string, value: unknown, length?: number, least = -Number.MAX_VALUE): Float64Array {
  return savedArray<Float64Array>(name, value, 'Float64Array', length, least, Number.MAX_VALUE);
}

export function savedIntegers(
  name: string,
  value: unknown,
  length: number | undefined,
  least: number,
  most: number,
): Int32Array {
  return savedArray<Int32Array>(name, value, 'Int32Array', length, least, most);
}

export function savedFrame(value: unknown): Frame {
  const { dimensions, center, time } = savedObject('frame', value);
  const limits = center === null ? { min: 1, max: time ? 2 : 3 } : { min: 2, max: 2 };
  return {
    dimensions: checkNumber('dimensions', dimensions, { whole: true, ...limits }) as 1 | 2 | 3,
    center: center === null ? null : (checkNumbers('center', center, { min: -360, max: 360 }, 2) as [number, number]),
    ...(time !== undefined && { time: checkChoice('time', time, ['numbers', 'dates'] as const) }),
  };
}

function savedCovariate(value: unknown): CovariateName {
  if (typeof value === 'string') return value;
  const { name, classes } = savedObject('a covariate', value);
  return {
    name: savedText('a name', name),
    classes: savedList('classes', classes, MAX_COVARIATES + 1).map((each) => savedText('a class', each)),
  };
}

function savedBarriers(value: unknown): Barriers {
  const saved = savedObject('barriers', value);
  const rows = (name: string, width: number): Float64Array => {
    const numbers = savedDoubles(name, saved[name]);
    checkNumber(`The number of ${name}`, numbers.length / width, { whole: true, min: 1, max: 200_000 });
    return numbers;
  };
  const [corners, landmarks] = [rows('corners', CORNER_SIZE), rows('landmarks', 2)];
  return {
    given: rows('given', 4),
    edges: rows('edges', 4),
    hair: checkNumber('hair', saved.hair, { min: 0 }),
    corners,
    landmarks,
    paths: savedDoubles('paths', saved.paths, ((corners.length / CORNER_SIZE) * landmarks.length) / 2, 0),
    compartments: checkNumber('compartments', saved.compartments, { whole: true, min: 1, max: landmarks.length }),
    parting: saved.parting === true,
  };
}

export function savedSites(value: unknown): Sites {
  const sites = savedObject('sites', value);
  const values = savedDoubles('values', sites.values);
  const count = checkNumber('The number of samples', values.length, { min: 1, max: MAX_SAMPLES });
  const points = savedObject('points', sites.points);
  const [x, y, z] = ['x', 'y', 'z'].map((axis) => savedDoubles(axis, points[axis], count));
  const covariateNames = savedList('covariateNames', sites.covariateNames, MAX_COVARIATES).map((name) =>
    savedCovariate(name),
  );
  const columns = savedList('covariates', sites.covariates, MAX_COVARIATES);
  const covariates = covariateNames
    .flatMap((each) => new Array<string>(countTerms(each)).fill(nameOf(each)))
    .map((name, index) => savedDoubles(name, columns[index], count));
  return {
    frame: savedFrame(sites.frame),
    points: { x, y, z, ...(points.barriers !== undefined && { barriers: savedBarriers(points.barriers) }) },
    values,
    covariateNames,
    covariates,
  };
}
