// Longitudes and latitudes in degrees, minutes and seconds.
import { AquifoldError, describe } from '../core/errors.js';
import { bare } from './find-columns.js';
import { isMissingText, looksLikeNumber } from './number-text.js';
import { headOf, partsOf, type Table } from './table.js';

const NUMBER = '(\\d+(?:[.,]\\d+)?)';
const MINUTES = `(?:\\s*[°º˚d:度-]\\s*|\\s+)${NUMBER}`;
const SECONDS = `(?:\\s*['’′´m:分-]\\s*|\\s+)${NUMBER}`;
const ANGLE = new RegExp(
  `^([NSEW]?)\\s*([-+−]?)${NUMBER}(?:${MINUTES}(?:${SECONDS})?)?\\s*[°º˚度分秒'’′´"”″]{0,2}\\s*([NSEW]?)$`,
  'i',
);
/** The s of 48d01m30s is not south. */
const SECONDS_LETTER = /(?<=m\s*[\d.]+)s/;
const HEMISPHERES = { x: 'EW', y: 'NS' };

type Axis = keyof typeof HEMISPHERES;

const fromParts = (degrees: number, minutes = 0, seconds = 0): number =>
  minutes < 60 && seconds <= 60 ? degrees + minutes / 60 + seconds / 3600 : NaN;

/** Degrees east or north, and the hemisphere's letter if there is one. NaN if the text is no angle. */
export function parseAngle(text: string): { degrees: number; letter: string } {
  const [, before, sign, ...rest] = (text.length < 60 && ANGLE.exec(text.replace(SECONDS_LETTER, ''))) || [];
  const letter = `${before ?? ''}${rest.pop() ?? ''}`.toUpperCase();
  const parts = rest.filter((part) => part !== undefined).map((part) => Number(part.replace(',', '.')));
  const isValid =
    parts.length > 0 &&
    letter.length < 2 &&
    parts.slice(0, -1).every(Number.isInteger) &&
    !(sign && /[NE]/.test(letter) && sign !== '+');
  const size = isValid ? fromParts(parts[0], parts[1], parts[2]) : NaN;
  return { degrees: /[-−]/.test(sign ?? '') || /[SW]/.test(letter) ? -size : size, letter };
}

/** Whether most of a column's first cells are angles that are not plain numbers. */
export function holdsAngles(table: Table, column: string): boolean {
  const cells = headOf(table, column).filter((cell) => !isMissingText(cell));
  return 2 * cells.filter((cell) => !Number.isNaN(parseAngle(cell).degrees)).length > cells.length;
}

/** DDDMMSS.S, which is NaN if its minutes or seconds cannot be. */
export function unpackAngle(packed: number): number {
  const size = Math.abs(packed);
  return Math.sign(packed) * fromParts(Math.floor(size / 10_000), Math.floor(size / 100) % 100, size % 100);
}

function readAngles(table: Table, column: string, axis: Axis): Float64Array {
  const { source } = partsOf(table);
  return Float64Array.from(table.text(column), (cell, row) => {
    const { degrees, letter } = parseAngle(cell);
    if (isMissingText(cell) || (!Number.isNaN(degrees) && HEMISPHERES[axis].includes(letter))) return degrees;
    const problem = Number.isNaN(degrees)
      ? `is not an angle such as 48°01'30"N, 48 01 30 or 48.025, with N, S, E or W if any letter`
      : `is a ${axis === 'x' ? 'latitude, but x is the longitude' : 'longitude, but y is the latitude'}. Swap --x and --y`;
    throw source.error(
      `${describe(cell)} ${problem}.`,
      `${table.lineNoun} ${table.lines[row]}, column ${describe(column)}`,
    );
  });
}

/** Adds the minutes, seconds and hemisphere that have columns of their own: lat_deg, lat_min, lat_sec, lat_ns. */
function withOtherParts(table: Table, column: string, degrees: Float64Array): Float64Array {
  const stem = bare(column).replace(/(deg(rees?)?|d)$/, '');
  const [minutes, seconds, hemisphere] = [
    /^m(in(utes?)?)?$/,
    /^s(ec(onds?)?)?$/,
    /^(ns|ew|h|hem(i(sphere)?)?|dir(ection)?|ref)$/,
  ].map((ending) =>
    table.columns.find((other) => bare(other).startsWith(stem) && ending.test(bare(other).slice(stem.length))),
  );
  // Beside degrees with decimals, lat_min is the least latitude.
  const isWhole = minutes !== undefined && degrees.every((value) => !(Math.abs(value % 1) > 0));
  if (!isWhole && hemisphere === undefined) return degrees;
  const [m, s] = [minutes, seconds].map((part) => (isWhole && part ? table.numbers(part) : undefined));
  const letters = hemisphere === undefined ? [] : table.text(hemisphere);
  return degrees.map((value, row) => {
    const isNegative = value < 0 || Object.is(value, -0) || /^[SW]/i.test(letters[row] ?? '');
    return (isNegative ? -1 : 1) * fromParts(Math.abs(value), Math.abs(m?.[row] ?? 0), Math.abs(s?.[row] || 0));
  });
}

/** A column of x or y, in any of the forms that coordinates take. `geographic` is whether its name says degrees. */
export function readCoordinate(
  table: Table,
  column: string,
  axis: Axis,
  geographic: boolean,
): { values: Float64Array; areAngles: boolean } {
  let values: Float64Array;
  try {
    values = table.numbers(column);
  } catch (error) {
    const isAngle = (cell: string): boolean =>
      !looksLikeNumber(cell) &&
      !Number.isNaN(parseAngle(cell).degrees) &&
      (geographic || /[°º˚度]|^[NSEW]|[NSEW]$/.test(cell));
    if (!(error instanceof AquifoldError) || !table.text(column).some(isAngle)) throw error;
    const angles = readAngles(table, column, axis);
    // "500123 E" is an easting.
    return { values: angles, areAngles: angles.every((angle) => !(Math.abs(angle) > 360)) };
  }
  if (!geographic) return { values, areAngles: false };
  // The USGS counts its packed longitudes to the west.
  const isUsgs = /^(lat|long)va$/.test(bare(column));
  if (
    (isUsgs || /dms|ddmmss/i.test(column)) &&
    values.some((value) => Math.abs(value) > 360) &&
    values.every((value) => Number.isNaN(value) || !Number.isNaN(unpackAngle(value)))
  ) {
    const isWest = isUsgs && axis === 'x';
    partsOf(table).source.warn(
      'packed-degrees',
      `column ${describe(column)} was read as degrees, minutes and seconds, DDMMSS${isWest ? ', and as west of Greenwich, as the USGS has it' : ''}.`,
    );
    return { values: values.map((value) => (isWest ? -1 : 1) * unpackAngle(value)), areAngles: true };
  }
  return { values: withOtherParts(table, column, values), areAngles: false };
}
