// A table's coordinates in the system that the work is in, checked for the mistakes that move a map.
import { pick, rowsWhere } from '../core/columns.js';
import { AquifoldError, counted, describe } from '../core/errors.js';
import { strayRows } from '../core/stray-places.js';
import { unpackAngle } from './angles.js';
import { canBeDegrees, isGeometry, looksLikeDegrees, readAxes, type Axes, type PointColumns } from './axes.js';
import { conversionWarnings, crsName, givenCrs, isGeographic, isWithinArea, projection, WGS84 } from './crs.js';
import { firstRowsAt } from './lab/repeats.js';
import { partsOf, type Table } from './table.js';

export interface PlaceOptions extends PointColumns {
  /**
   * The coordinate system to work in: an EPSG code, or WKT or PROJ text. Longitudes and latitudes, and a file that names
   * another system, are converted to it.
   */
  crs?: string;
}

/** Where the coordinates are now. */
export interface Placement {
  readonly geographic: boolean;
  readonly crs?: string;
  /** Whether the file's longitudes and latitudes were projected to `crs`. */
  readonly projected: boolean;
  /** The system that the coordinates were converted from, if they were. */
  readonly from?: string;
}

type Plan = Pick<Axes, 'x' | 'y'>;

function misplaced(table: Table, { x, y }: Plan, row: number, problem: string): AquifoldError {
  const found = `${table.name}, ${table.lineNoun} ${table.lines[row]}: (${x[row]}, ${y?.[row]})`;
  return new AquifoldError('invalid-data', `${found} ${problem}`);
}

function checkDegrees(table: Table, { x, y }: Plan): void {
  const row = x.findIndex((east, each) => Math.abs(east) > 360 || Math.abs(y?.[each] ?? 0) > 90);
  if (row < 0) return;
  const [east, north] = [x, y ?? x].map((axis) => axis.map(unpackAngle));
  const isPacked =
    Math.abs(x[row]) > 9999 &&
    canBeDegrees(east, north) &&
    x.every((value, each) => Number.isNaN(value) || !Number.isNaN(east[each] + north[each]));
  const packed = isPacked
    ? ' If they are degrees, minutes and seconds, DDMMSS, add _dms to the names of their columns.'
    : '';
  const advice = `Are they swapped?${packed} If they are projected, add --no-geographic, and any --crs must be theirs.`;
  throw misplaced(table, { x, y }, row, `is not a longitude and a latitude. ${advice}`);
}

/** A place among the others, which no stray can move. */
function middleOf({ x, y }: Plan): number[] {
  return [x, y ?? x].map((axis) => {
    const step = Math.ceil(axis.length / 1000);
    const some = axis.filter((value, row) => row % step === 0 && !Number.isNaN(value)).sort();
    return some[some.length >> 1] ?? NaN;
  });
}

/** A table's places in another system. One that it cannot show is an error. */
async function convertPlaces(
  table: Table,
  places: Plan,
  from: string,
  to: string,
): Promise<{ x: Float64Array; y: Float64Array }> {
  if (await isGeographic(from)) checkDegrees(table, places);
  const project = await projection(from, to);
  const [x, y] = [new Float64Array(table.rowCount), new Float64Array(table.rowCount)];
  for (let row = 0; row < table.rowCount; row++) {
    const place = [places.x[row], places.y?.[row] ?? NaN];
    [x[row], y[row]] = project(place);
    if (Number.isNaN(x[row]) && !place.includes(NaN))
      throw misplaced(table, places, row, `lies outside ${crsName(to)}.`);
  }
  for (const { code, message } of await conversionWarnings(from, to, middleOf(places)))
    partsOf(table).source.warn(code, message[0].toLowerCase() + message.slice(1));
  return { x, y };
}

/** Warns of places that their system is not meant for: it is then the wrong one, or the axes are swapped. */
async function checkArea(table: Table, places: Plan, crs: string): Promise<void> {
  const middle = middleOf(places);
  if (middle.includes(NaN) || (await isWithinArea(crs, middle)) !== false) return;
  const advice = (await isWithinArea(crs, middle.toReversed()))
    ? 'With x and y swapped they lie inside: x must be the easting, though some countries call that Y'
    : 'Is that their system?';
  partsOf(table).source.warn(
    'outside-crs',
    `its places lie far outside the area that ${crsName(crs)} is for. ${advice.replace(/(?<!\?)$/, '.')}`,
  );
}

/** The system that the places are in, as far as the file or their looks say. */
async function ownSystem(
  table: Table,
  axes: Axes,
  { geographic }: PlaceOptions,
  wanted?: string,
): Promise<string | undefined> {
  const { source } = partsOf(table);
  // What a file says of its system gives way only to a `crs` with a `geographic` that contradicts it.
  const isOverruled = geographic === !table.geographic && (wanted !== undefined || geographic);
  const named = isGeometry(table, axes.columns.x) && !isOverruled ? table.crs : undefined;
  const inDegrees = wanted === undefined ? undefined : await isGeographic(wanted);
  // WGS 84 is only what degrees are taken for when nothing says otherwise.
  if (axes.geographic) return inDegrees && (named ?? WGS84) === WGS84 ? wanted : (named ?? (wanted && WGS84));
  if (named || geographic === false || !axes.y) return named;
  const alike = looksLikeDegrees(axes.x, axes.y);
  if (alike && inDegrees === false && (await isWithinArea(wanted!, middleOf(axes), true))) {
    source.warn(
      'maybe-degrees',
      `x and y look like degrees, so they were projected to ${crsName(wanted!)}. Say which they are with --geographic or --no-geographic.`,
    );
    return WGS84;
  }
  if (alike || (inDegrees === false && canBeDegrees(axes.x, axes.y)))
    source.warn(
      'maybe-degrees',
      'x and y look like degrees, but were taken as planar. Say which with --geographic or --no-geographic.',
    );
  return undefined;
}

/** The Water Quality Portal and the USGS give each station's datum in a column, and many are still on NAD27. */
function warnOfOldDatum(table: Table): void {
  for (const column of table.columns.filter((name) => /datum/i.test(name))) {
    const cells = table.text(column);
    const rows = rowsWhere(cells.length, (row) => /^NAD ?(19)?27$/i.test(cells[row]));
    if (rows.length === 0) continue;
    const found = `column ${describe(column)} puts ${counted(rows.length, 'row')} on NAD27, which were taken as WGS 84`;
    partsOf(table).source.warn(
      'datum-shift',
      `${found}. They may be 10 to 100 m off, and more in Alaska and Hawaii.`,
      rows,
    );
  }
}

/** The options for `toPoints` or `toSamples`, with what `crs` says of degrees. */
export async function withCrs<Options extends PlaceOptions>(table: Table, options: Options): Promise<Options> {
  if (options.crs === undefined) return options;
  const crs = await givenCrs(options.crs);
  const inDegrees = await isGeographic(crs);
  const isProjected = table.crs !== undefined && table.geographic === false && options.x === undefined;
  return { ...options, crs, geographic: options.geographic ?? ((inDegrees && !isProjected) || undefined) };
}

/** Brings coordinates that were read with `withCrs`'s options into their system. Its warnings go to the table's. */
export async function placeAxes<Read extends Axes>(
  table: Table,
  axes: Read,
  options: PlaceOptions,
): Promise<Read & Placement> {
  const { crs: wanted } = options;
  if (axes.geographic) checkDegrees(table, axes);
  const own = await ownSystem(table, axes, options, wanted);
  const crs = wanted ?? own;
  if (axes.geographic && (own ?? WGS84) === WGS84) warnOfOldDatum(table);
  const isKnown = crs !== undefined && (await isGeographic(crs)) !== undefined;
  if (own === undefined || own === crs) {
    if (crs !== undefined && !isKnown)
      partsOf(table).source.warn(
        'unknown-crs',
        `${crs} is not in Aquifold's table of coordinate systems. Output is labeled with it, unchecked.`,
      );
    if (isKnown && axes.y) await checkArea(table, axes, crs);
    return { ...axes, crs, projected: false };
  }
  const converted = await convertPlaces(table, axes, own, crs!);
  await checkArea(table, converted, crs!);
  const geographic = (await isGeographic(crs!))!;
  return { ...axes, ...converted, geographic, crs, from: own, projected: !geographic && (await isGeographic(own))! };
}

/** What the samples' coordinates are, which those of every other file must match. */
export type Frame = Pick<Placement, 'crs' | 'geographic'> & { readonly projected?: boolean };

/** The `geographic` to read another file with: as the samples are, unless it names a projected system of its own. */
export const inDegreesLike = (table: Table, { geographic }: { readonly geographic?: boolean }): true | undefined =>
  (geographic && !(table.crs && table.geographic === false)) || undefined;

/** Another file's points in the samples' system, if they are in one that is known to differ. `from` then names it. */
export async function intoFrame<Read extends Axes>(
  table: Table,
  axes: Read,
  frame: Frame,
): Promise<Read & { from?: string }> {
  // Where the samples' x and y were degrees, so are those of a file like theirs.
  const inDegrees = axes.geographic || (frame.projected && !table.crs && axes.y && canBeDegrees(axes.x, axes.y));
  const named = isGeometry(table, axes.columns.x) && Boolean(inDegrees) === table.geographic ? table.crs : undefined;
  const from = named ?? (inDegrees ? WGS84 : undefined);
  const to = frame.crs ?? (frame.geographic ? WGS84 : undefined);
  if (!from || !to) return axes;
  if (from === to || (frame.geographic && from === WGS84)) return { ...axes, geographic: frame.geographic };
  return { ...axes, ...(await convertPlaces(table, axes, from, to)), geographic: frame.geographic, from };
}

/** Names the rows whose places lie far from all the others. The rows of one well count as one place. */
export function warnOfStrays(table: Table, { x, y, geographic }: Pick<Axes, 'x' | 'y' | 'geographic'>): void {
  const firsts = firstRowsAt(y ? [x, y] : [x]);
  const distinct = firsts.filter((first, row) => first === row);
  const strays = new Set(
    strayRows({ x: pick(x, distinct), y: y && pick(y, distinct), geographic }).map((place) => distinct[place]),
  );
  if (strays.size === 0) return;
  const rows = rowsWhere(x.length, (row) => strays.has(firsts[row]));
  const found = `${counted(strays.size, 'place lies', 'places lie')} far from all the others`;
  partsOf(table).source.warn(
    'stray-places',
    `${found}. If that is a mistake, correct it, or leave it out with --exclude.`,
    rows,
  );
}

/** The places of any table, with the checks of degrees and systems that samples get. */
export async function readPlaces(
  table: Table,
  given: PlaceOptions & { value?: string } = {},
): Promise<Axes & Placement> {
  const options = await withCrs(table, given);
  return placeAxes(table, readAxes(table, options, given.value === undefined ? 0 : 1), options);
}
