// A tile as a PNG file, and a set of tiles as TileJSON.
import type { Bytes } from '../../../core/model-format.js';
import type { Coloring, Legend } from '../coloring.js';
import { boundsOf, MAX_ZOOM, TILE_SIZE, type Bounds } from '../mercator.js';
import type { Drawing } from '../render-tile.js';

export interface TileJson {
  readonly tilejson: string;
  readonly name: string;
  readonly tiles: readonly string[];
  readonly bounds: Bounds;
  readonly center: readonly number[];
  readonly minzoom: number;
  readonly maxzoom: number;
  /** Not of the TileJSON standard, except that MapLibre reads `tileSize`. */
  readonly tileSize: number;
  readonly scale: Legend;
}

export async function encodeTile(shades: Uint8Array, { channels }: Coloring): Promise<Bytes> {
  const { encode } = await import('fast-png');
  const palette = Array.from({ length: channels.length / 4 }, (_, i) => [...channels.subarray(4 * i, 4 * i + 4)]);
  // Harder compression would take longer than the estimates do.
  return encode(
    { width: TILE_SIZE, height: TILE_SIZE, data: shades, channels: 1, palette },
    { zlib: { level: 1 } },
  ) as Bytes;
}

/** The zoom at which something of this width in the world takes at most so many pixels. */
export const zoomFor = (width: number, pixels: number): number =>
  31 - Math.clz32(Math.max(1, Math.min(1 << MAX_ZOOM, pixels / TILE_SIZE / width)));

export function tileJsonOf(
  { appearance, legend }: Drawing,
  address: string,
  [minzoom, maxzoom]: readonly number[],
): TileJson {
  const { left, top, right, bottom } = appearance.box;
  const [west, south, east, north] = boundsOf(appearance.box);
  const middle = (west + east) / 2;
  const zoom = Math.max(minzoom, Math.min(maxzoom, zoomFor(Math.max(right - left, bottom - top), 2 * TILE_SIZE)));
  return {
    tilejson: '3.0.0',
    name: legend.title,
    tiles: [address],
    // The standard has no bounds that cross 180°.
    bounds: east > 180 ? [-180, south, 180, north] : [west, south, east, north],
    center: [middle > 180 ? middle - 360 : middle, (south + north) / 2, zoom],
    minzoom,
    maxzoom,
    tileSize: TILE_SIZE,
    scale: legend,
  };
}
