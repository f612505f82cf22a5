// Where a map rests on samples, and where it only extrapolates.
import { polygonArea, polygonContains, polygonHull } from 'd3-polygon';
import { cellCenters, countCells, type Grid } from '../core/grid.js';
import type { Points } from '../core/samples.js';
import { near } from './longitudes.js';
import { INK } from './markup.js';
import type { Layer } from './types.js';

type Vertex = [number, number];

/** A map that extrapolates over less than this share of its cells is left plain. */
const NOTABLE_SHARE = 0.12;
const CELLS_TO_TEST = 5003;
const CORNER_STEPS = 24;

/**
 * Pales the map outside the samples' convex hull, widened by about their spacing. Null if there is little to pale.
 * Classes are hatched instead, since a paler class would look like another one.
 */
export function extrapolationVeil(grid: Grid, samples: Points, geographic: boolean, ofClasses = false): Layer | null {
  const x = geographic ? near(grid.first[0] + (grid.count[0] * grid.step[0]) / 2, samples.x) : samples.x;
  const places = Array.from(x, (east, row): Vertex => [east ?? NaN, samples.y?.[row] ?? NaN]);
  const hull = polygonHull(places.filter(([east, north]) => Number.isFinite(east + north)));
  const spacing = hull ? Math.sqrt(Math.abs(polygonArea(hull)) / places.length) : 0;
  if (!hull || !(spacing > Math.min(...grid.step) / 100)) return null;
  const reach = Math.max(0.7 * spacing, ...grid.step);
  const angles = Array.from({ length: CORNER_STEPS }, (_, step) => (2 * Math.PI * step) / CORNER_STEPS);
  const outline = polygonHull(
    hull.flatMap(([east, north]) =>
      angles.map((angle): Vertex => [east + reach * Math.cos(angle), north + reach * Math.sin(angle)]),
    ),
  )!;
  const total = countCells(grid);
  const tested = Math.min(total, CELLS_TO_TEST);
  const inside = Array.from({ length: tested }, (_, index) => Math.floor((index * total) / tested)).filter((cell) =>
    polygonContains(outline, cellCenters(grid, cell, cell + 1).map(([center]) => center) as Vertex),
  );
  if (inside.length > (1 - NOTABLE_SHARE) * tested) return null;
  const [east, north] = [0, 1].map((axis) => outline.map((vertex) => vertex[axis]));
  const label = `${ofClasses ? 'Hatched' : 'Paler'}: extrapolated beyond the samples`;
  const paint = ofClasses ? { color: INK, hatched: true } : { color: '#fff', opacity: 0.62 };
  return { type: 'polygon', x: east, y: north, outside: true, ...paint, label };
}
