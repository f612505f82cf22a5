import { MAX_ZOOM, TILE_SIZE } from '../mercator.js';
import { addLayer, checkHost, type Host, type LayerOptions, type MapLayer } from './layer.js';
import type { MapData } from './tile-source.js';

/** The part of the maplibre-gl module that a layer uses. */
export interface MapLibreModule {
  addProtocol(
    name: string,
    load: (request: { url: string }, abort: AbortController) => Promise<{ data: ImageBitmap }>,
  ): void;
  removeProtocol(name: string): void;
}

/** The part of a MapLibre map that a layer uses. Its own types are too narrow to repeat here. */
export interface MapLibreMap {
  getContainer(): HTMLElement;
  getStyle(): unknown;
  getSource(id: string): unknown;
  getLayer(id: string): unknown;
  addSource(id: string, source: object): unknown;
  addLayer(layer: object, before?: string): unknown;
  removeSource(id: string): unknown;
  removeLayer(id: string): unknown;
  addControl(control: object, position?: string): unknown;
  removeControl(control: object): unknown;
  unproject(point: [number, number]): { lng: number; lat: number };
  on(type: string, listener: () => void): unknown;
  off(type: string, listener: () => void): unknown;
}

export type MapLibreLayerOptions<Row = never> = LayerOptions<Row> & {
  /** Of the source and the layer in the map's style. Default: aquifold-1, aquifold-2 and so on. */
  id?: string;
  /** The id of the layer to draw under, such as the first with labels. Default: on top. */
  before?: string;
};

let layersMade = 0;

function hostOf(maplibre: MapLibreModule, map: MapLibreMap, protocol: string, id: string, before?: string): Host {
  let version = 0;
  let paint: object;
  const tiles = (): string[] => [`${protocol}://${version}/{z}/{x}/{y}`];
  // A style takes layers only once it has loaded, and a new style drops those of the former.
  const attach = (): void => {
    if (version === 0 || !map.getStyle() || map.getSource(id)) return;
    map.addSource(id, { type: 'raster', tiles: tiles(), tileSize: TILE_SIZE, maxzoom: MAX_ZOOM });
    map.addLayer({ id, type: 'raster', source: id, paint }, before && map.getLayer(before) ? before : undefined);
  };
  const listen = (type: string, listener: () => void): (() => void) => {
    map.on(type, listener);
    return () => map.off(type, listener);
  };
  return {
    container: map.getContainer(),
    placeAt: (point) => map.unproject(point),
    addTiles(source, opacity) {
      paint = { 'raster-opacity': opacity, 'raster-fade-duration': 0 };
      maplibre.addProtocol(protocol, async ({ url }, { signal }) => {
        const [z, x, y] = url.split('/').slice(-3).map(Number);
        const { data, width } = await source.tile({ z, x, y }, signal);
        return { data: await createImageBitmap(new ImageData(data, width)) };
      });
      const stopAttaching = listen('styledata', attach);
      return () => {
        stopAttaching();
        if (map.getStyle() && map.getLayer(id)) map.removeLayer(id);
        if (map.getStyle() && map.getSource(id)) map.removeSource(id);
        maplibre.removeProtocol(protocol);
      };
    },
    refresh() {
      version++;
      if (map.getStyle() && map.getSource(id))
        (map.getSource(id) as { setTiles(to: string[]): void }).setTiles(tiles());
      else attach();
    },
    addLegend(card) {
      card.classList.add('maplibregl-ctrl');
      const control = { onAdd: () => card, onRemove: () => card.remove() };
      map.addControl(control, 'bottom-left');
      return () => map.removeControl(control);
    },
    addEnding: (end) => listen('remove', end),
  };
}

/**
 * Adds a live layer to a MapLibre GL map, with a legend and the value beside the pointer. Records are fitted as
 * `interpolate` would, in a worker. The style need not have loaded.
 *
 * @example
 * const layer = addMapLibreLayer(maplibregl, map, stations, { value: 'pm25' });
 * await layer.update(laterStations);
 */
export function addMapLibreLayer<Row extends object>(
  maplibre: MapLibreModule,
  map: MapLibreMap,
  data: MapData<Row>,
  options: MapLibreLayerOptions<Row> = {},
): MapLayer<Row> {
  checkHost('maplibre-gl', maplibre, 'addProtocol', map);
  const protocol = `aquifold-${++layersMade}`;
  const { id = protocol, before, ...rest } = options;
  return addLayer(hostOf(maplibre, map, protocol, id, before), data, rest);
}
