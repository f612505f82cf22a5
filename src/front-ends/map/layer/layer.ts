// What the layers for MapLibre and Leaflet share.
import { checkBoolean, checkNumber, invalidOption, isObject } from '../../../core/checks.js';
import { createLegend, followPointer } from './overlays.js';
import { openTileSource, type MapData, type TileSource, type TileSourceOptions } from './tile-source.js';

export type LayerOptions<Row = never> = TileSourceOptions<Row> & {
  /** From 0 to 1. Default 0.75. */
  opacity?: number;
  /** False leaves out the legend. */
  legend?: boolean;
  /** False leaves out the value beside the pointer. */
  pointer?: boolean;
};

export interface MapLayer<Row = object> extends Pick<TileSource<Row>, 'ready' | 'at' | 'update'> {
  /** Takes the layer and its legend off the map, and stops its workers. */
  remove(): void;
}

/** A map library's part in a layer. Each `add` returns the function that undoes it. */
export interface Host {
  readonly container: HTMLElement;
  placeAt(point: [number, number]): { lng: number; lat: number };
  addTiles(source: Pick<TileSource, 'tile'>, opacity: number): () => void;
  /** Asks for all tiles again, and leaves the former ones in view until then. */
  refresh(): void;
  addLegend(card: HTMLElement): () => void;
  /** Calls back when the map itself is removed. */
  addEnding(end: () => void): () => void;
}

/** Refuses arguments in the wrong order, which would otherwise fail somewhere inside the library. */
export function checkHost(name: string, library: unknown, member: string, map: unknown): void {
  if (!(library as Record<string, unknown> | undefined)?.[member])
    throw invalidOption('The first argument', `the ${name} module itself`, library);
  if (!isObject(map) || !map.getContainer) throw invalidOption('The second argument', `a ${name} map`, map);
}

export function addLayer<Row>(host: Host, data: MapData<Row>, options: LayerOptions<Row>): MapLayer<Row> {
  const { opacity = 0.75, legend = true, pointer = true, ...rest } = options;
  checkNumber('opacity', opacity, { min: 0, max: 1 });
  const key = checkBoolean('legend', legend) && options.color?.legend !== false ? createLegend() : undefined;
  checkBoolean('pointer', pointer);
  const source = openTileSource(data, rest, (summary) => {
    key?.show(summary.legend);
    host.refresh();
  });
  const undo = [source.close, host.addTiles(source, opacity), host.addEnding(remove)];
  if (key) undo.push(host.addLegend(key.card));
  if (pointer) undo.push(followPointer(host.container, (point) => source.at(host.placeAt(point))));

  function remove(): void {
    // Removing a layer before it is ready is no failure.
    source.ready.catch(() => {});
    for (const step of undo.splice(0).reverse()) step();
  }
  return { ready: source.ready, at: source.at, update: source.update, remove };
}
