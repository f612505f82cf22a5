// Checking variograms, and the public functions on one that is complete.
import { practicalRangeOf, semivariances } from '../../../bindings/variogram.js';
import { ANISOTROPY_KEYS, ANISOTROPY_RULES, ISOTROPY, type Anisotropy } from '../../core/anisotropy.js';
import {
  checkChoice,
  checkKeys,
  checkNumber,
  checkNumbers,
  invalidOption,
  isObject,
  suggest,
} from '../../core/checks.js';
import { AquifoldError, describe, rounded } from '../../core/errors.js';
import { spaceDimensions, type Frame } from '../../core/frame.js';
import { FAMILIES, fieldsOf, RULES, variogramOf, hasTime } from './families.js';
import { readStructures, writeTerm } from './text.js';
import type { Family, Parameter, Term, Variogram, VariogramTemplate } from './types.js';

const MAX_STRUCTURES = 16;
const TIME_FAMILIES = ['nugget', 'spherical', 'exponential', 'gaussian', 'cubic', 'matern', 'holeEffect'] as const;
const SCALES: Readonly<Record<string, string>> = { range: 'scale', timeRange: 'timeScale' };

function checkParameter(name: string, value: unknown): Parameter {
  if (value === 'fit') return value;
  if (!isObject(value)) return checkNumber(name, value, RULES[name]);
  const bounds = checkKeys(name, value, ['min', 'max']);
  // A lower bound of zero is natural even where zero itself is not allowed.
  const open = bounds.min === undefined || (bounds.min === 0 && RULES[name].min !== -360);
  const min = open ? undefined : checkNumber(`The least ${name}`, bounds.min, RULES[name]);
  const max =
    bounds.max === undefined
      ? undefined
      : checkNumber(`The greatest ${name}`, bounds.max, { ...RULES[name], ...(min !== undefined && { min }) });
  return max !== undefined && max === (min ?? RULES[name].min) ? max : { min, max };
}

function checkTerm(structure: unknown): Term {
  if (!isObject(structure)) throw invalidOption('It', 'an object with a type', structure);
  const { type: name, ...given } = structure;
  if (typeof name !== 'string' || !Object.hasOwn(FAMILIES, name)) {
    throw new AquifoldError(
      'invalid-variogram',
      `There is no family ${describe(name)}. ${suggest(typeof name === 'string' ? name : '', Object.keys(FAMILIES))}`,
    );
  }
  const type = name as Family;
  const spatial = FAMILIES[type].some((key) => key !== 'sill');
  const timed = type !== 'nugget' && FAMILIES[type].includes('sill');
  const time = timed && given.time !== undefined ? checkChoice('time', given.time, TIME_FAMILIES) : undefined;
  const inTime =
    FAMILIES[time ?? (timed && (given.timeRange ?? given.timeScale) !== undefined ? 'exponential' : 'nugget')];
  const needed = [...FAMILIES[type], ...inTime.slice(1).map((key) => (key === 'range' ? 'timeRange' : key))];
  const optional = spatial ? ANISOTROPY_KEYS : [];
  checkKeys(type, given, [
    ...needed,
    ...needed.flatMap((key) => SCALES[key] ?? []),
    ...optional,
    ...(type === 'holeEffect' ? ['axis'] : []),
    ...(timed ? ['time'] : []),
  ]);
  const byScale = (given.scale ?? given.timeScale) !== undefined;
  if (byScale && (given.range ?? given.timeRange) !== undefined)
    throw new AquifoldError('invalid-variogram', 'Give range or scale, not both.');
  const names = [
    ...needed.map((key) => (byScale && SCALES[key]) || key),
    ...optional.filter((key) => given[key] !== undefined),
  ];
  const parameters = Object.fromEntries(
    names.map((key) => [key, checkParameter(key, given[key] === undefined ? 'fit' : given[key])]),
  );
  return {
    type,
    parameters,
    ...(given.axis !== undefined && { axis: checkChoice('axis', given.axis, ['x', 'y', 'z']) }),
    ...(time && { time }),
  };
}

/** Of terms, or of structures not yet checked. */
export function invalidStructure(
  structures: readonly (Partial<Term> & { sill?: unknown })[],
  index: number,
  problem: string,
): AquifoldError {
  const [first] = structures;
  const type: unknown = structures[index]?.type;
  // A family's name on its own comes after a free nugget that nobody typed, so a number would mislead.
  const alone =
    index === 1 &&
    structures.length === 2 &&
    first.type === 'nugget' &&
    ((first.parameters ?? first).sill ?? 'fit') === 'fit';
  return new AquifoldError(
    'invalid-variogram',
    `${alone ? 'The' : `Structure ${index + 1} of the`} variogram${typeof type === 'string' ? ` (${type.slice(0, 40)})` : ''}: ${problem}`,
  );
}

/** Text or objects as checked terms, in which every parameter that is to be fitted is marked. */
export function readTemplate(template: VariogramTemplate): Term[] {
  const structures: unknown =
    typeof template === 'string' ? readStructures(template) : isObject(template) ? [template] : template;
  if (!Array.isArray(structures) || structures.length < 1 || structures.length > MAX_STRUCTURES) {
    throw new AquifoldError(
      'invalid-variogram',
      `A variogram must be text, or an array of 1 to ${MAX_STRUCTURES} structures, but is ${describe(structures)}.`,
    );
  }
  return Array.from(structures, (structure, index) => {
    try {
      return checkTerm(structure);
    } catch (error) {
      throw error instanceof AquifoldError ? invalidStructure(structures, index, error.message) : error;
    }
  });
}

export function isComplete(terms: readonly Term[]): terms is Term<number>[] {
  return terms.every(({ parameters }) => Object.values(parameters).every((value) => typeof value === 'number'));
}

/** Like `readTemplate`, where nothing may be left to fit. */
export function readVariogram(variogram: VariogramTemplate): Term<number>[] {
  const terms = readTemplate(variogram);
  terms.forEach(({ parameters }, index) => {
    const open = Object.keys(parameters).find((name) => typeof parameters[name] !== 'number');
    if (open) throw invalidStructure(terms, index, `${open} needs a number here. fitVariogram can find one.`);
  });
  return terms as Term<number>[];
}

/** Refuses structures that make no sense, or are no valid model, in the samples' space. */
export function checkInFrame(terms: readonly Term[], frame: Frame): void {
  terms.forEach(({ type, axis, parameters }, index) => {
    if (!frame.time && hasTime(terms[index]))
      throw invalidStructure(terms, index, 'It is for kriging of samples that have time.');
    const flat =
      frame.center || frame.time ? (['dip', 'plunge', 'verticalRatio'] as const) : (['dip', 'plunge'] as const);
    const unusable = frame.dimensions === 1 ? ANISOTROPY_KEYS : frame.dimensions === 2 ? flat : [];
    const name =
      unusable.find((key) => (parameters[key] ?? ISOTROPY[key]) !== ISOTROPY[key]) ??
      (axis && 'xyz'.indexOf(axis) >= frame.dimensions ? `axis=${axis}` : null);
    if (name)
      throw invalidStructure(terms, index, `${name} has no meaning for ${frame.dimensions}-D samples. Leave it out.`);

    const dimensions = spaceDimensions(frame);
    if (type !== 'holeEffect' || axis || dimensions === 1) return;
    const rangeOverScale = practicalRangeOf(fieldsOf([{ type, parameters: { scale: 1 } }])[0]);
    const { period, range, scale = typeof range === 'number' ? range / rangeOverScale : range } = parameters;
    if (typeof period !== 'number' || typeof scale !== 'number') return;
    const longest = period / (2 * Math.PI * (dimensions === 2 ? 1 : Math.sqrt(3)));
    if (scale > longest * (1 + 1e-12)) {
      const limit =
        range === undefined
          ? `scale of at most ${rounded(longest)}`
          : `range of at most ${rounded(rangeOverScale * longest)}`;
      throw invalidStructure(
        terms,
        index,
        `In ${dimensions}-D it is valid only with a ${limit} for this period. Or let it wave along one axis, as with axis=z.`,
      );
    }
  });
}

/** The anisotropy of the structure with the largest sill, which shapes the search for neighbors. */
export function mainAnisotropy(terms: readonly Term<number>[]): Anisotropy {
  const weight = ({ type, parameters }: Term<number>): number =>
    type === 'nugget' ? -1 : (parameters.sill ?? Infinity);
  const { parameters } = terms.reduce((best, term) => (weight(term) > weight(best) ? term : best));
  return Object.fromEntries(ANISOTROPY_KEYS.filter((key) => key in parameters).map((key) => [key, parameters[key]]));
}

/**
 * The structures that a variogram's text describes.
 *
 * @example
 * const variogram = parseVariogram('nugget(0.05)+spherical(sill=0.59,range=897)');
 */
export function parseVariogram(text: string): Variogram {
  return variogramOf(readVariogram(text));
}

/**
 * Text that `parseVariogram` reads back exactly, unless it is rounded to `digits`.
 *
 * @example
 * const text = formatVariogram(kriging(samples).variogram, { digits: 3 });
 */
export function formatVariogram(variogram: Variogram | string, options: { digits?: number } = {}): string {
  const { digits } = checkKeys('formatVariogram', options, ['digits']);
  if (digits !== undefined) checkNumber('digits', digits, { whole: true, min: 1, max: 17 });
  return readVariogram(variogram)
    .map((term) => writeTerm(term, digits))
    .join('+');
}

/**
 * The variogram's value at each lag in one direction: by default along the major axis of its largest structure. A
 * variogram with time also takes `timeLag`.
 *
 * @example
 * const gammas = semivariance('spherical(sill=1,range=100)', [10, 50, 200]);
 */
export function semivariance(
  variogram: Variogram | string,
  lags: ArrayLike<number>,
  direction: { azimuth?: number; dip?: number; timeLag?: number } = {},
): Float64Array {
  const terms = readVariogram(variogram);
  const { timeLag = 0 } = checkKeys('semivariance', direction, ['azimuth', terms.some(hasTime) ? 'timeLag' : 'dip']);
  const { azimuth = 0, dip = 0 } =
    direction.azimuth === undefined && direction.dip === undefined ? mainAnisotropy(terms) : direction;
  const lengths = checkNumbers('lags', lags, { min: 0, max: 1e110 });
  const everywhere = (name: 'azimuth' | 'dip', angle: number): Float64Array =>
    new Float64Array(lengths.length).fill(checkNumber(name, angle, ANISOTROPY_RULES[name]));
  return semivariances(
    fieldsOf(terms),
    {
      lengths,
      azimuths: everywhere('azimuth', azimuth),
      dips: everywhere('dip', dip),
    },
    checkNumber('timeLag', timeLag, { min: 0, max: 1e100 }),
  );
}

/** With six digits, for people to read and to give back as an option. */
export const variogramText = (variogram: Variogram): string => formatVariogram(variogram, { digits: 6 });
