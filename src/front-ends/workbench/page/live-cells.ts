// Results that were computed on a grid, on the map that pans and zooms. Zooming enlarges their cells.
import { polygonContains } from 'd3-polygon';
import * as L from 'leaflet';
import { contourLines } from '../../../io/contour-lines.js';
import type { DrillLogs } from '../../../io/index.js';
import { paint, paletteOf, type Palette } from '../../../plot/colors.js';
import { formatNumber, type ColorScale, type Layer } from '../../../plot/index.js';
import type { Values } from '../../../plot/types.js';
import { createLegend, followPointer } from '../../map/layer/overlays.js';
import { latitudeOf, longitudeOf, TILE_SIZE } from '../../map/mercator.js';
import type { Georeference } from '../georeference.js';
import type { Cells, Estimate, Place } from '../study.js';
import { legendOf } from './figure-layout.js';
import { latLngOf } from './live-layers.js';
import { cellAt } from './pictures.js';

/** Places are converted at so many steps along a tile, and blended between. */
const STEPS = 16;

export interface Shown {
  readonly grid: Cells;
  readonly values: Values;
  readonly color: ColorScale;
  readonly geographic?: boolean;
}

/** Across 180°, a longitude belongs on the grid's own side of the world. */
function placeOn({ grid, geographic }: Shown, { forward }: Georeference, longitude: number, latitude: number): Place {
  const [x, y] = forward([longitude, latitude]);
  return [geographic && x < grid.first[0] - grid.step[0] ? x + 360 : x, y];
}

function tileOf(shown: Shown, where: Georeference, palette: Palette, { x, y, z }: L.Coords): HTMLCanvasElement {
  const nodes = Array.from({ length: (STEPS + 1) ** 2 }, (_, node) => {
    const [u, v] = [x + (node % (STEPS + 1)) / STEPS, y + Math.floor(node / (STEPS + 1)) / STEPS];
    return placeOn(shown, where, longitudeOf(u / 2 ** z), latitudeOf(v / 2 ** z));
  });
  const side = TILE_SIZE / STEPS;
  const pixels = paint(palette, TILE_SIZE, TILE_SIZE, (column, row) => {
    const node = Math.floor(row / side) * (STEPS + 1) + Math.floor(column / side);
    const [corner, right, below] = [nodes[node], nodes[node + 1], nodes[node + STEPS + 1]];
    const [across, down] = [((column % side) + 0.5) / side, ((row % side) + 0.5) / side];
    const at = (axis: number): number =>
      corner[axis] + across * (right[axis] - corner[axis]) + down * (below[axis] - corner[axis]);
    return shown.values[cellAt(shown.grid, [at(0), at(1)])];
  });
  const canvas = Object.assign(document.createElement('canvas'), { width: TILE_SIZE, height: TILE_SIZE });
  canvas.getContext('2d')!.putImageData(new ImageData(pixels, TILE_SIZE), 0, 0);
  return canvas;
}

/** With its legend, and the value beside the pointer. */
export function cellsLayer(map: L.Map, where: Georeference, shown: Shown, opacity: number): L.Layer {
  const palette = paletteOf(shown.color, [shown.values]);
  const createTile = (address: L.Coords): HTMLElement => tileOf(shown, where, palette, address);
  const { card, show } = createLegend();
  show(legendOf(palette));
  const legend = Object.assign(new L.Control({ position: 'bottomleft' }), { onAdd: () => card }).addTo(map);
  const stopFollowing = followPointer(map.getContainer(), async (point) => {
    const { lng, lat } = map.containerPointToLatLng(point).wrap();
    const value = shown.values[cellAt(shown.grid, placeOn(shown, where, lng, lat))];
    const index = palette.indexOf(value);
    return index < 0 ? null : { value: palette.categories?.[index] ?? (value as number) };
  });
  return Object.assign(new L.GridLayer({ opacity, zIndex: 100 }), { createTile }).on('remove', () => {
    legend.remove();
    stopFollowing();
  });
}

/** The parts of a line between the vertices that are not kept. */
function runsOf<Vertex>(line: readonly Vertex[], isKept: (vertex: Vertex) => boolean): Vertex[][] {
  const runs: Vertex[][] = [[]];
  for (const vertex of line) {
    if (isKept(vertex)) runs.at(-1)!.push(vertex);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

/** Each level is written once, on its longest line. With a hull, the lines end there. */
export function contoursLayer(
  where: Georeference,
  { grid, prediction }: Estimate,
  levels: readonly number[],
  hull?: readonly Place[],
): L.Layer {
  const isInside = (place: readonly number[]): boolean => !hull || polygonContains(hull as never, place as never);
  const parts = levels.flatMap((level, index): L.Layer[] => {
    const lines = contourLines(grid, prediction.estimate as Float64Array, level)
      .flatMap((line) => runsOf(line, isInside))
      .map((line) => line.map((place) => latLngOf(where, place)));
    if (lines.length === 0) return [];
    const longest = lines.reduce((a, b) => (b.length > a.length ? b : a));
    const icon = L.divIcon({ className: 'level', html: formatNumber(level, 6), iconSize: [80, 16] });
    return [
      L.polyline(lines, { color: '#1b2530', weight: 0.9, interactive: false }),
      L.marker(longest[Math.floor(longest.length * (index % 2 ? 0.35 : 0.65))], {
        icon,
        interactive: false,
        keyboard: false,
      }),
    ];
  });
  return L.layerGroup(parts);
}

/** Leaflet would take a string for HTML. */
const textOf = (textContent = ''): HTMLElement => Object.assign(document.createElement('span'), { textContent });

/** The holes of a plan of drill logs, its lines, and a dashed edge around what the figure shades. */
export function marksLayer(where: Georeference, layers: readonly Layer[], holes: DrillLogs['holes']): L.Layer {
  const parts = layers.flatMap((layer): L.Layer[] => {
    if (layer.type !== 'points' && layer.type !== 'line' && layer.type !== 'polygon') return [];
    const vertices = Array.from(layer.x, (x, index) => [x!, layer.y[index]!]);
    const runs = runsOf(vertices, ([x]) => !Number.isNaN(x)).map((run) => run.map((place) => latLngOf(where, place)));
    if (runs.length === 0) return [];
    const { color, label } = layer;
    const fill = { stroke: false, fillColor: color, interactive: false };
    if (layer.type === 'points')
      return runs
        .flat()
        .map((place) => L.circleMarker(place, { ...fill, fillOpacity: 1, radius: 1.3 * (layer.radius as number) }));
    const stroke = { color: '#1b2530', weight: 1.1, interactive: false };
    if (layer.type === 'line' || layer.outside) return [L.polyline(runs, stroke)];
    const paint = layer.hatched
      ? { ...stroke, fill: false, dashArray: '5 4' }
      : { ...fill, fillOpacity: layer.opacity ?? 1 };
    return [L.polygon(runs, { ...paint, interactive: true }).bindTooltip(textOf(label), { sticky: true })];
  });
  // A hole that ends above the slice has only this ring.
  const ring = { radius: 3, color: '#1b2530', weight: 1, fillOpacity: 0 };
  const collars = holes.map(({ id, x, y }) => L.circleMarker(latLngOf(where, [x, y]), ring).bindTooltip(textOf(id)));
  return L.layerGroup([...parts, ...collars]);
}
