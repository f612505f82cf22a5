// Inclined holes: from dips and azimuths to a path, by minimum curvature.
import { bisector, median } from 'd3-array';
import { AquifoldError } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';
import { findColumn } from '../find-columns.js';
import type { Table } from '../table.js';
import { sineAndCosine } from './angles.js';
import { lengthsOf, USUAL_NAMES } from './columns.js';
import type { Extents } from './extents.js';
import type { Origin, Report } from './problems.js';

/** East, north and down. */
type Vector = readonly number[];

export interface Station extends Origin {
  /** The length along the hole. */
  readonly along: number;
  readonly direction: Vector;
}

export interface PathPoint {
  readonly along: number;
  readonly offset: Vector;
}

/** An arc is halved until the directions at its ends differ by less than this, in radians. */
const STRAIGHT = 0.005;
/** Without an azimuth, a hole at least this steep is as good as vertical. */
const STEEP = 85;

/** Each dip in degrees below the horizontal, whichever convention the column follows. */
function readDips(table: Table, column: string, notes: Warning[]): Float64Array {
  const dips = table.numbers(column);
  const usual = median(dips) ?? 90;
  if (usual < 0) return dips.map((dip) => -dip);
  // Well surveys measure inclination from the vertical. AGS, and anything called a dip, do so from the horizontal.
  const fromVertical = /^inc/i.test(column) ? usual < 45 : dips.every((dip) => !dip);
  if (/^inc/i.test(column) && dips.some((dip) => dip > 0 && dip < 90)) {
    const message = `${table.name}: ${column} is taken as degrees from the ${fromVertical ? 'vertical. If it is from the horizontal, head it dip' : 'horizontal'}.`;
    notes.push(warning('dips-inferred', message));
  }
  return fromVertical ? dips.map((dip) => 90 - dip) : dips;
}

/** Each hole's stations, from the top. A survey has depths; a table of collars gives one direction for each hole. */
export function readStations(
  table: Table,
  names: readonly string[],
  units: Pick<Extents, 'unit' | 'assumed'> | undefined,
  { report, notes }: { report: Report; notes: Warning[] },
): Map<string, Station[]> {
  const stations = new Map<string, Station[]>();
  const [dip, azimuth] = [USUAL_NAMES.dip, USUAL_NAMES.azimuth].map((usual) => findColumn(table, usual));
  if (dip === undefined && units)
    throw new AquifoldError('invalid-file', `${table.name} has no column named dip or inclination.`);
  if (dip === undefined || (!units && !table.isNumeric(dip))) return stations;
  const depth = units && findColumn(table, [...USUAL_NAMES.depth, 'at', 'distance', 'horntop', ...USUAL_NAMES.top]);
  const lengths = depth ? lengthsOf(table, depth, units.unit, units.assumed) : undefined;
  const dips = readDips(table, dip, notes);
  const azimuths = azimuth === undefined ? undefined : table.numbers(azimuth);
  const ends = units && findColumn(table, ['hornbase']) && lengthsOf(table, 'HORN_BASE', units.unit, units.assumed);
  names.forEach((hole, row) => {
    const [along, bearing] = [lengths?.[row] ?? 0, azimuths?.[row] ?? NaN];
    const origin = { table, row };
    // A collar, or a row of AGS, may simply have no dip.
    if ((Number.isNaN(dips[row]) && (!lengths || ends)) || (!lengths && stations.has(hole))) return;
    if (!(along >= 0 && Math.abs(dips[row]) <= 90)) return report('bad-survey', hole, origin);
    const own = stations.get(hole) ?? stations.set(hole, []).get(hole)!;
    if (Number.isNaN(bearing) && dips[row] < STEEP)
      return report('inclined-hole', hole, origin, `${dips[row]}° from horizontal`);
    const [down, out] = Number.isNaN(bearing) ? [1, 0] : sineAndCosine(dips[row]);
    const [east, north] = sineAndCosine(bearing || 0);
    // AGS gives one direction for a whole length of hole.
    for (const at of ends && ends[row] > along ? [along, ends[row]] : [along])
      own.push({ ...origin, along: at, direction: [out * east, out * north, down] });
  });
  for (const own of stations.values()) own.sort((a, b) => a.along - b.along);
  return stations;
}

const lengthOf = (vector: Vector): number => Math.sqrt(vector.reduce((sum, part) => sum + part * part, 0));

/**
 * The hole as circular arcs between its stations, and straight before the first and after the last, to `end` at least.
 * It stops where the hole no longer descends.
 */
export function pathThrough(stations: readonly Station[], end: number): PathPoint[] {
  const path: PathPoint[] = [{ along: 0, offset: [0, 0, 0] }];
  const follow = (from: Vector, to: Vector, along: number): boolean => {
    const last = path.at(-1)!;
    if (along <= last.along) return true;
    const sum = from.map((part, axis) => part + to[axis]);
    if (!(sum[2] > 1e-6)) return false;
    const middle = sum.map((part) => part / lengthOf(sum));
    const bend = lengthOf(from.map((part, axis) => part - to[axis]));
    if (bend > STRAIGHT) return follow(from, middle, (last.along + along) / 2) && follow(middle, to, along);
    const chord = (along - last.along) * (1 - (bend * bend) / 24);
    return path.push({ along, offset: last.offset.map((part, axis) => part + chord * middle[axis]) }) > 0;
  };
  const all = [...stations, { ...stations.at(-1)!, along: end }];
  all.every(({ along, direction }, index) => follow(all[Math.max(index - 1, 0)].direction, direction, along));
  return path;
}

const byLength = bisector((point: PathPoint) => point.along);

/** The offset from the collar at a length along the hole. Past the end of the path, that of its end. */
export function offsetAt(path: readonly PathPoint[], along: number): Vector {
  const next = Math.max(byLength.left(path, along), 1);
  if (next >= path.length) return path.at(-1)!.offset;
  const [above, below] = [path[next - 1], path[next]];
  const share = (along - above.along) / (below.along - above.along);
  return above.offset.map((part, axis) => part + share * (below.offset[axis] - part));
}
