// Contours of a grid as GeoJSON, for web maps.
import { checkBoolean, checkKeys, checkNumbers, invalidOption } from '../core/checks.js';
import { readColumn, type Column } from '../core/columns.js';
import { AquifoldError } from '../core/errors.js';
import { countCells, type Grid } from '../core/grid.js';
import { isGeographic, projection, WGS84 } from './crs.js';
import { checkLimit, MAX_CONTOUR_CELLS, MAX_LEVELS } from './limits.js';

export interface ContourOptions {
  /** Default: about ten round numbers within the values. */
  levels?: readonly number[];
  /** Instead of lines, the area at or above each level. Drawn in their order, these make a filled map. */
  filled?: boolean;
  /** Instead of lines, the area between each level and the next, cut at the grid's mask. These never overlap. */
  isobands?: boolean;
  /** Of the grid. Coordinates are then converted to GeoJSON's own longitude and latitude, and isobands cut at 180°. */
  crs?: string;
}

type Line = number[][];

export interface Contours {
  type: 'FeatureCollection';
  /** One for each level that the values reach, lowest first. */
  features: {
    type: 'Feature';
    properties: { level: number };
    geometry: { type: 'MultiLineString'; coordinates: Line[] } | { type: 'MultiPolygon'; coordinates: Line[][] };
  }[];
}

export interface Isobands {
  type: 'FeatureCollection';
  /** One for each band that has values, lowest first. It holds those from `lower` up to, but without, `upper`. */
  features: {
    type: 'Feature';
    /** Beyond levels that were given, the least and the greatest value end the outer bands. */
    properties: { lower: number; upper: number };
    geometry: { type: 'MultiPolygon'; coordinates: Line[][] };
  }[];
}

export function checkContourSize(grid: Grid, levels: readonly number[] = []): number {
  const cells = countCells(grid);
  if (grid.count.length !== 2) throw invalidOption('The number of axes of a contoured grid', '2', grid.count.length);
  checkLimit('The grid to contour', cells, MAX_CONTOUR_CELLS, 'cells', 'Use larger cells.');
  checkLimit('levels', checkNumbers('levels', levels).length, MAX_LEVELS, 'values', 'Give fewer.');
  return cells;
}

const ascending = (levels: readonly number[]): number[] => [...new Set(levels)].sort((a, b) => a - b);

async function toIsobands(grid: Grid, values: Float64Array, { levels, crs }: ContourOptions): Promise<Isobands> {
  const [{ roundLevels, spanOf }, { contourBands }] = await Promise.all([
    import('./contour-tracing.js'),
    import('./contour-bands.js'),
  ]);
  const [least, most] = spanOf(values);
  if (least > most) return { type: 'FeatureCollection', features: [] };
  const edges = levels ? [least, ...ascending(levels)] : roundLevels(values, true);
  const last = levels || edges.length < 3 ? most : Number((edges.at(-1)! + edges[2] - edges[1]).toPrecision(14));
  const bands = contourBands(grid, values, {
    levels: edges.slice(1),
    project: await projection(crs ?? WGS84, WGS84),
    fromDegrees: crs !== undefined && (await isGeographic(crs)) === true,
    toDegrees: crs !== undefined,
  });
  const features = bands.map((coordinates, band): Isobands['features'][number] => ({
    type: 'Feature',
    properties: { lower: edges[band], upper: edges[band + 1] ?? last },
    geometry: { type: 'MultiPolygon', coordinates },
  }));
  return { type: 'FeatureCollection', features: features.filter(({ geometry }) => geometry.coordinates.length > 0) };
}

/**
 * The contours of values on a 2-D grid, as GeoJSON: lines, stacked areas, or isobands.
 *
 * @example
 * const bands = await toContours(grid, estimate, { levels: [10, 25, 50], isobands: true, crs: 'EPSG:4326' });
 */
export function toContours(grid: Grid, values: Column, options: ContourOptions & { isobands: true }): Promise<Isobands>;
export function toContours(grid: Grid, values: Column, options?: ContourOptions): Promise<Contours>;
export async function toContours(
  grid: Grid,
  values: Column,
  options: ContourOptions = {},
): Promise<Contours | Isobands> {
  const {
    levels,
    filled = false,
    isobands = false,
    crs = WGS84,
  } = checkKeys('toContours', options, ['levels', 'filled', 'isobands', 'crs']);
  if ([checkBoolean('filled', filled), checkBoolean('isobands', isobands)].every(Boolean))
    throw new AquifoldError('invalid-option', 'Give filled or isobands, not both.');
  const numbers = readColumn('values', values, checkContourSize(grid, levels));
  if (isobands) return toIsobands(grid, numbers, options);
  const { contourAreas, contourLines, roundLevels } = await import('./contour-tracing.js');
  const project = await projection(crs, WGS84);
  const place = (line: Line): Line => line.map(project);
  const chosen = levels ? ascending(levels) : roundLevels(numbers, filled);
  const features = chosen.map((level): Contours['features'][number] => ({
    type: 'Feature',
    properties: { level },
    geometry: filled
      ? { type: 'MultiPolygon', coordinates: contourAreas(grid, numbers, level).map((rings) => rings.map(place)) }
      : { type: 'MultiLineString', coordinates: contourLines(grid, numbers, level).map(place) },
  }));
  return { type: 'FeatureCollection', features: features.filter(({ geometry }) => geometry.coordinates.length > 0) };
}
