// Contours of a grid as GeoJSON, for web maps.
import { checkBoolean, checkKeys, checkNumbers, invalidOption } from '../core/checks.js';
import { readColumn, type Column } from '../core/columns.js';
import { countCells, type Grid } from '../core/grid.js';
import { projection, WGS84 } from './crs.js';
import { checkLimit, MAX_CONTOUR_CELLS, MAX_LEVELS } from './limits.js';

export interface ContourOptions {
  /** Default: about ten round numbers within the values. */
  levels?: readonly number[];
  /** Instead of lines, the area at or above each level. Drawn in their order, these make a filled map. */
  filled?: boolean;
  /** Of the grid. Coordinates are then converted to GeoJSON's own longitude and latitude. */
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

export function checkContourSize(grid: Grid, levels: readonly number[] = []): number {
  const cells = countCells(grid);
  if (grid.count.length !== 2) throw invalidOption('The number of axes of a contoured grid', '2', grid.count.length);
  checkLimit('The grid to contour', cells, MAX_CONTOUR_CELLS, 'cells', 'Use larger cells.');
  checkLimit('levels', checkNumbers('levels', levels).length, MAX_LEVELS, 'values', 'Give fewer.');
  return cells;
}

export async function toContours(grid: Grid, values: Column, options: ContourOptions = {}): Promise<Contours> {
  const { levels, filled = false, crs = WGS84 } = checkKeys('toContours', options, ['levels', 'filled', 'crs']);
  checkBoolean('filled', filled);
  const numbers = readColumn('values', values, checkContourSize(grid, levels));
  const { contourAreas, contourLines, roundLevels } = await import('./contour-tracing.js');
  const project = await projection(crs, WGS84);
  const place = (line: Line): Line => line.map(project);
  const chosen = levels ? [...new Set(levels)].sort((a, b) => a - b) : roundLevels(numbers, filled);
  const features = chosen.map((level): Contours['features'][number] => ({
    type: 'Feature',
    properties: { level },
    geometry: filled
      ? { type: 'MultiPolygon', coordinates: contourAreas(grid, numbers, level).map((rings) => rings.map(place)) }
      : { type: 'MultiLineString', coordinates: contourLines(grid, numbers, level).map(place) },
  }));
  return { type: 'FeatureCollection', features: features.filter(({ geometry }) => geometry.coordinates.length > 0) };
}
