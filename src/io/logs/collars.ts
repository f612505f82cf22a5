// Where the holes are.
import { AquifoldError } from '../../core/errors.js';

import { toPoints } from '../samples.js';
import type { Table } from '../table.js';
import { lineOf, type Origin, type Report } from './problems.js';

export interface Collar extends Origin {
  readonly x: number;
  readonly y: number;
  /** NaN if there is none. */
  readonly ground: number;
}

export interface CollarPlaces {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly columns: { x: string; y: string };
  /** Set when longitude and latitude were projected. */
  readonly crs?: string;
}

/** Longitude and latitude become meters in the UTM zone of the median collar. */
async function project(x: Float64Array, y: Float64Array): Promise<Omit<CollarPlaces, 'columns'>> {
  const known = [...x.keys()].filter((row) => !Number.isNaN(x[row] + y[row])).sort((a, b) => x[a] - x[b]);
  if (known.length === 0) return { x, y };
  const middle = known[known.length >> 1];
  if (known.some((row) => Math.abs(((x[row] - x[middle] + 900) % 360) - 180) > 20))
    throw new AquifoldError(
      'invalid-data',
      'The collars span over 20° of longitude. Is one misplaced? Else project them.',
    );
  const zone = (Math.floor((x[middle] + 540) / 6) % 60) + 1;
  const south = y[middle] < 0;
  const { default: proj4 } = await import('proj4');
  const { forward } = proj4('WGS84', `+proj=utm +zone=${zone}${south ? ' +south' : ''} +datum=WGS84`);
  // To the millimeter, which also hides the last bits, where engines' sines differ.
  for (const row of known)
    [x[row], y[row]] = forward([x[row], y[row]]).map((meters) => Math.round(meters * 1000) / 1000);
  return { x, y, crs: `EPSG:${(south ? 32700 : 32600) + zone}` };
}

export async function readPlaces(
  table: Table,
  given: { x?: string; y?: string; geographic?: boolean },
): Promise<CollarPlaces> {
  const points = toPoints(table, { ...given, z: false });
  const { x: east, y: north } = points.columns;
  if (north === undefined)
    throw new AquifoldError('invalid-option', `${table.name} has no column for y. Choose with --y.`);
  const [x, y] = [table.numbers(east), table.numbers(north)];
  const columns = { x: east, y: north };
  if (!points.geographic) return { x, y, columns };
  const wild = x.findIndex((longitude, row) => Math.abs(longitude) > 360 || Math.abs(y[row]) > 90);
  if (wild >= 0) {
    throw new AquifoldError(
      'invalid-file',
      `${table.name}, ${table.lineNoun} ${table.lines[wild]}: (${x[wild]}, ${y[wild]}) is no longitude and latitude. If they are projected, use --no-geographic.`,
    );
  }
  return { ...(await project(x, y)), columns };
}

/**
 * Each hole's first row that has x and y, with the first ground level. In a table of intervals the collar is repeated
 * in every row, so there only a different one is reported.
 */
export function gatherCollars(
  table: Table,
  names: readonly string[],
  { x, y, ground }: Pick<CollarPlaces, 'x' | 'y'> & { ground?: Float64Array },
  repeats: boolean,
  report: Report,
): Map<string, Collar> {
  const collars = new Map<string, Collar>();
  const reported = new Set<string>();
  names.forEach((hole, row) => {
    const collar = { x: x[row], y: y[row], ground: ground?.[row] ?? NaN, table, row };
    if (hole === '' || Number.isNaN(collar.x + collar.y)) return;
    const first = collars.get(hole);
    if (!first) return void collars.set(hole, collar);
    if (Number.isNaN(first.ground)) collars.set(hole, { ...first, ground: collar.ground });
    const differs = first.x !== collar.x || first.y !== collar.y || Math.abs(first.ground - collar.ground) > 0;
    const key = `${collar.x} ${collar.y} ${collar.ground} ${hole}`;
    if (repeats && (!differs || reported.has(key))) return;
    reported.add(key);
    report('duplicate-collar', hole, collar, `${differs ? 'differs from' : 'the same as'} line ${lineOf(first)}`);
  });
  return collars;
}
