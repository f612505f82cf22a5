// The cells that stand for an area or a volume.
import { squareDegreeSizes } from '../../../bindings/areas.js';
import { isObject } from '../../core/checks.js';
import { joinColumns, pick, rowsWhere } from '../../core/columns.js';
import { AquifoldError, withCommas } from '../../core/errors.js';
import type { Grid } from '../../core/grid.js';
import { HULL } from '../../core/hull.js';
import { ringsOf, type Mask } from '../../core/mask.js';
import { joinPoints, pickPoints, type Sites } from '../../core/samples.js';
import { readTargets, type Tile } from '../../core/targets.js';

/** Each takes about 700 bytes. */
const MAX_INSIDE = 500_000;
/** A thin or scattered polygon fills little of its box. */
const MAX_LATTICE = 4_000_000;
const RUN = 65_536;

export interface Region {
  readonly properties?: Readonly<Record<string, unknown>>;
  /** Of a polygon that has a lattice of its own. It is exact, where a count of cells would not be. */
  readonly extent?: number;
  /** Without it, the region is the whole grid. */
  readonly polygon?: Mask;
  readonly lattice?: Grid;
}

/** One for each feature of a collection. Any other mask is one area. */
export function featuresOf(polygons: Mask): Pick<Required<Region>, 'polygon' | 'properties'>[] {
  const features = isObject(polygons) && Array.isArray(polygons.features) ? polygons.features : [polygons];
  if (features.length === 0) throw new AquifoldError('invalid-data', 'polygons is a collection with no features.');
  return features.map((polygon) => ({ polygon, properties: polygon?.properties ?? {} }));
}

/** About so many cells inside the polygon, and its area in the coordinates' own units. */
export function latticeIn(polygon: Mask, wraps: boolean, cells: number): Pick<Region, 'lattice' | 'extent'> {
  const [low, high] = [Infinity, -Infinity].map((end) => [end, end]);
  let extent = 0;
  for (const rings of ringsOf(polygon, wraps)) {
    rings.forEach((ring, isHole) => {
      let twice = 0;
      ring.forEach((vertex, index) => {
        const before = ring.at(index - 1)!;
        twice += (vertex[0] - before[0]) * (vertex[1] - ring[0][1] + (before[1] - ring[0][1]));
        for (const axis of [0, 1])
          [low[axis], high[axis]] = [Math.min(low[axis], vertex[axis]), Math.max(high[axis], vertex[axis])];
      });
      extent += Math.abs(twice) / (isHole ? -2 : 2);
    });
  }
  if (!(extent > 0)) throw new AquifoldError('invalid-data', 'A polygon has no area, or its holes cover it.');
  const sides = high.map((end, axis) => end - low[axis]);
  const size = Math.sqrt(Math.max(extent / cells, (sides[0] * sides[1]) / MAX_LATTICE));
  const count = sides.map((side) => Math.min(Math.ceil(side / size), cells));
  const step = sides.map((side, axis) => side / count[axis]);
  return { extent, lattice: { first: low.map((end, axis) => end + step[axis] / 2), step, count } };
}

export interface Cells extends Pick<Tile, 'points' | 'covariates'> {
  /** The length, area or volume of each; km² for longitude and latitude. */
  readonly sizes: Float64Array;
  /** How many more lie in the region, but lack a covariate. */
  readonly incomplete: number;
}

/** The cells whose centers lie both in the polygon and in the grid's own mask. */
export function cellsOf(
  { polygon, extent }: Region,
  grid: Grid,
  { frame, covariateNames, covariates: terms }: Sites,
): Cells {
  const { first, step, count } = grid;
  const reader = readTargets(grid, frame, covariateNames);
  const within = polygon && readTargets({ ...grid, mask: polygon, [HULL]: undefined } as Grid, frame);
  const parts: Pick<Tile, 'points' | 'covariates'>[] = [];
  const latitudes: number[] = [];
  let incomplete = 0;
  for (let start = 0; start < reader.count; start += RUN) {
    const end = Math.min(start + RUN, reader.count);
    const inside = new Uint8Array(end - start).fill(within ? 0 : 1);
    within?.read(start, end).offsets!.forEach((offset) => (inside[offset] = 1));
    if (!inside.includes(1)) continue;
    const { points, covariates, offsets, incomplete: lacking } = reader.read(start, end);
    const rows = rowsWhere(points.x.length, (row) => inside[offsets?.[row] ?? row] === 1);
    parts.push({ points: pickPoints(points, rows), covariates: covariates.map((column) => pick(column, rows)) });
    incomplete += lacking.filter((offset) => inside[offset]).length;
    for (const row of rows)
      latitudes.push(first[1] + step[1] * Math.floor((start + (offsets?.[row] ?? row)) / count[0]));
    if (latitudes.length > MAX_INSIDE) {
      const message = `An area or volume can have at most ${withCommas(MAX_INSIDE)} cells. Use larger ones: a few thousand are enough.`;
      throw new AquifoldError('too-large', message);
    }
  }
  const size = extent ? extent / latitudes.length : step.reduce((product, side) => product * side);
  const relative = Float64Array.from(latitudes);
  return {
    points: joinPoints(parts.map(({ points }) => points)),
    covariates: terms.map((_, index) => joinColumns(parts.map(({ covariates }) => covariates[index]))),
    sizes: (frame.center ? squareDegreeSizes(relative) : relative.fill(1)).map((each) => each * size),
    incomplete,
  };
}
