import type { Column } from '../core/columns.js';
import { extentOf } from './ticks.js';
import type { Layer } from './types.js';

/** Moves each longitude by whole turns to lie nearest to `center`. */
export function near(center: number, longitudes: Column): Float64Array {
  return Float64Array.from(longitudes, (value) => (value ?? NaN) - 360 * Math.round(((value ?? NaN) - center) / 360));
}

/** The middle of the longitudes, the shorter way round. */
export function centerOf(columns: readonly Column[]): number {
  const [low, high] = extentOf(columns) ?? [0, 0];
  const [west, east] = extentOf(columns.map((column) => near(180, column))) ?? [0, 0];
  return east - west < 0.75 * (high - low) ? (west + east) / 2 : (low + high) / 2;
}

/** Keeps a map in one piece across ±180°. */
export function inOnePiece(layers: readonly Layer[]): Layer[] {
  const grid = layers.find((layer) => 'grid' in layer)?.grid;
  const longitudesOf = (layer: Layer): Column | null => ('x' in layer && typeof layer.x === 'object' ? layer.x : null);
  const center = grid
    ? grid.first[0] + ((grid.count[0] - 1) * grid.step[0]) / 2
    : centerOf(layers.map((layer) => longitudesOf(layer) ?? []));
  return layers.map((layer) => {
    const longitudes = longitudesOf(layer);
    return longitudes ? ({ ...layer, x: near(center, longitudes) } as Layer) : layer;
  });
}
