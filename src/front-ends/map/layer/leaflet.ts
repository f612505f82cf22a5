import { MAX_ZOOM, TILE_SIZE, type TileAddress } from '../mercator.js';
import { addLayer, checkHost, type Host, type LayerOptions, type MapLayer } from './layer.js';
import type { MapData, TileSource } from './tile-source.js';

interface Addable {
  addTo(map: never): unknown;
  remove(): unknown;
}

/** The part of the leaflet module that a layer uses. */
export interface LeafletModule {
  GridLayer: new (
    options: object,
  ) => Addable & { on(type: 'tileunload', listener: (event: { tile: HTMLElement }) => void): unknown };
  Control: new (options: object) => Addable;
}

/** The part of a Leaflet map that a layer uses. */
export interface LeafletMap {
  getContainer(): HTMLElement;
  containerPointToLatLng(point: [number, number]): { lng: number; lat: number };
  on(type: string, listener: () => void): unknown;
  off(type: string, listener: () => void): unknown;
}

function hostOf(leaflet: LeafletModule, map: LeafletMap): Host {
  const inView = new Map<HTMLCanvasElement, { address: TileAddress; abort: AbortController }>();
  let source: Pick<TileSource, 'tile'>;
  const draw = async (canvas: HTMLCanvasElement): Promise<void> => {
    const { address, abort } = inView.get(canvas)!;
    const { data, width } = await source.tile(address, abort.signal);
    canvas.getContext('2d')!.putImageData(new ImageData(data, width), 0, 0);
  };
  const add = (part: Addable): (() => void) => {
    part.addTo(map as never);
    return () => part.remove();
  };
  return {
    container: map.getContainer(),
    placeAt: (point) => map.containerPointToLatLng(point),
    addTiles(tiles, opacity) {
      source = tiles;
      const layer = new leaflet.GridLayer({ opacity, maxNativeZoom: MAX_ZOOM, zIndex: 100 });
      const createTile = (address: TileAddress, done: (error: unknown, tile: HTMLElement) => void): HTMLElement => {
        const canvas = Object.assign(document.createElement('canvas'), { width: TILE_SIZE, height: TILE_SIZE });
        inView.set(canvas, { address, abort: new AbortController() });
        const finish = (error?: unknown): unknown => inView.has(canvas) && done(error, canvas);
        draw(canvas).then(finish, finish);
        return canvas;
      };
      layer.on('tileunload', ({ tile }) => {
        inView.get(tile as HTMLCanvasElement)?.abort.abort();
        inView.delete(tile as HTMLCanvasElement);
      });
      return add(Object.assign(layer, { createTile }));
    },
    refresh() {
      // Leaflet's own redraw would empty the tiles first. One that leaves the view meanwhile is no failure.
      for (const canvas of inView.keys()) draw(canvas).catch((error) => inView.has(canvas) && reportError(error));
    },
    addLegend: (card) => add(Object.assign(new leaflet.Control({ position: 'bottomleft' }), { onAdd: () => card })),
    addEnding(end) {
      map.on('unload', end);
      return () => map.off('unload', end);
    },
  };
}

/**
 * Adds a live layer to a Leaflet map, with a legend and the value beside the pointer. Records are fitted as
 * `interpolate` would, in a worker.
 *
 * @example
 * const layer = addLeafletLayer(L, map, stations, { value: 'pm25' });
 * await layer.update(laterStations);
 */
export function addLeafletLayer<Row extends object>(
  leaflet: LeafletModule,
  map: LeafletMap,
  data: MapData<Row>,
  options: LayerOptions<Row> = {},
): MapLayer<Row> {
  checkHost('leaflet', leaflet, 'GridLayer', map);
  return addLayer(hostOf(leaflet, map), data, options);
}
