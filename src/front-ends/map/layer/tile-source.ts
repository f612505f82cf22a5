// Tiles from workers, for any map library.
import { script as smallScript } from '../../../../build/small-worker.js';
import { checkKeys, checkNumber, checkNumbers, isArrayLike, isObject } from '../../../core/checks.js';
import type { ClassSamples } from '../../../core/classes.js';
import { readSamples, RECORD_KEYS } from '../../../core/record-samples.js';
import type { Records } from '../../../core/records.js';
import type { Warning } from '../../../core/warnings.js';
import type { InterpolateOptions } from '../../../subjects/interpolate/interpolate.js';
import { coloringOf, paintTile, type Coloring, type Legend, type TileImage } from '../coloring.js';
import { boundsOf, checkTile, copiesOn, pixelsOf, TILE_SIZE, uOf, vOf } from '../mercator.js';
import type { Bounds, TileAddress } from '../mercator.js';
import { converterOf, placementOf, type Converter } from '../placement.js';
import { Recent } from '../recent.js';
import { checkView, VIEW_KEYS, type ViewOptions } from '../view.js';
import type { Fitted, PlaceResults, SavedModel, Scene } from './protocol.js';
import { createWorkers } from './workers.js';

/** What `interpolate` takes, which is then fitted in a worker; or a model of any method, fitted or saved. */
export type MapData<Row = object> = Records<Row> | ClassSamples | SavedModel;

export type TileSourceOptions<Row = never> = Omit<InterpolateOptions<Row>, 'onProgress' | 'signal'> &
  ViewOptions & {
    /** How many workers may draw tiles. Default: one fewer than the processor has cores, and at most 4. */
    workers?: number;
  };

/** What is on the map. */
export interface MapSummary {
  readonly bounds: Bounds;
  readonly legend: Legend;
  /** From reading the data and fitting the model. */
  readonly warnings: readonly Warning[];
}

export interface TileSource<Row = object> {
  /** Settles when the first data have been fitted, or have failed. */
  readonly ready: Promise<MapSummary>;
  /** A tile of 256 × 256 pixels. One that is still waiting when `signal` aborts is never computed. */
  tile(address: TileAddress, signal?: AbortSignal): Promise<TileImage>;
  /** The model's results at [longitude, latitude], or at a map library's `{ lng, lat }`. Null where the map is clear. */
  at(place: readonly number[] | { lng: number; lat: number }): Promise<PlaceResults | null>;
  /**
   * Swaps in new data, other options, or both. Null keeps the data. The former map stays until the new one is ready,
   * and for good if that fails. An update that is still waiting when a later one comes is joined with it.
   */
  update(data: MapData<Row> | null, options?: TileSourceOptions<Row>): Promise<MapSummary>;
  /** Stops the workers. */
  close(): void;
}

interface Shown extends Coloring {
  readonly fitted: Fitted;
  readonly scene: Required<Scene>;
  readonly converter?: Converter;
  readonly tiles: Recent<Uint8Array>;
}

/** 16 MB of them. */
const KEPT_TILES = 256;

const isModel = (data: unknown): data is SavedModel =>
  ArrayBuffer.isView(data) || (isObject(data) && ('state' in data || 'byteLength' in data));

const without = (options: object, keys: readonly string[]): object =>
  Object.fromEntries(Object.entries(options).filter(([key]) => !keys.includes(key)));

/** Like `createTileSource`, and calls `onChange` each time that another map is to be shown. */
export function openTileSource<Row>(
  firstData: MapData<Row>,
  firstOptions: TileSourceOptions<Row>,
  onChange?: (summary: MapSummary) => void,
): TileSource<Row> {
  const cores = globalThis.navigator?.hardwareConcurrency || 2;
  const count = firstOptions.workers ?? Math.max(1, Math.min(4, cores - 1));
  const workers = createWorkers(checkNumber('workers', count, { whole: true, min: 1, max: 64 }));
  workers.use(smallScript);
  const useAllMethods = async (): Promise<void> =>
    workers.use((await import('../../../../build/full-worker.js')).script);
  let shown: Shown | undefined;
  let current = { data: firstData, options: {} as TileSourceOptions<Row> };
  let next: { data: MapData<Row> | null; options: TileSourceOptions<Row>; done: Promise<MapSummary> } | undefined;
  let settled: Promise<unknown> = Promise.resolve();

  async function fit(data: MapData<Row>, options: TileSourceOptions<Row>): Promise<Fitted> {
    if (isModel(data)) {
      await useAllMethods();
      return workers.run('load', [data]);
    }
    // On a web map, places without a coordinate system can only be longitudes and latitudes.
    const geographic = options.geographic ?? (options.crs === undefined || undefined);
    const read = readSamples(data as Records, { ...options, geographic });
    if (read.categorical) await useAllMethods();
    return workers.run('fit', [read, without(options, [...RECORD_KEYS, ...VIEW_KEYS, 'workers'])]);
  }

  async function show(given: MapData<Row> | null, changes: TileSourceOptions<Row>): Promise<MapSummary> {
    const [data, options] = [given ?? current.data, { ...current.options, ...changes }];
    // Until there is a map, later data need the first options even if the first data failed.
    if (!shown) current = { data, options };
    checkView(options);
    if (isModel(data)) checkKeys('A layer of a model', changes, [...VIEW_KEYS, 'workers']);
    const { show, exceedance, date, color, mask, crs, value } = options;
    const isSameFit = !given && Object.keys(without(changes, VIEW_KEYS)).length === 0;
    const [fitted, found] = await Promise.all([(isSameFit && shown?.fitted) || fit(data, options), converterOf(crs)]);
    const converter = fitted.sites.frame.center ? undefined : found;
    const scene: Scene = {
      model: fitted.model,
      placement: placementOf(fitted.sites, converter),
      view: { show, exceedance, date, color, mask },
    };
    const appearance = await workers.run('appearance', [], scene);
    const coloring = coloringOf(appearance, exceedance, typeof value === 'string' ? value : undefined);
    current = { data, options };
    shown = {
      ...coloring,
      fitted,
      converter,
      scene: Object.assign(scene, { appearance }),
      tiles: new Recent(KEPT_TILES),
    };
    const summary = { bounds: boundsOf(appearance.box), legend: coloring.legend, warnings: fitted.model.warnings };
    onChange?.(summary);
    return summary;
  }

  const update: TileSource<Row>['update'] = (data, options = {}) => {
    if (next) return Object.assign(next, { data: data ?? next.data, options: { ...next.options, ...options } }).done;
    const done = settled.then(() => {
      const { data, options } = next!;
      next = undefined;
      return show(data, options);
    });
    next = { data, options, done };
    settled = done.catch(() => {});
    // A promise of its own, so that a failure that nobody awaits still reaches the console.
    return done.then();
  };

  async function latest(): Promise<Shown | undefined> {
    if (!shown) await settled;
    return shown;
  }

  async function tile(address: TileAddress, signal?: AbortSignal): Promise<TileImage> {
    const { z, x, y } = checkTile(address);
    const map = await latest();
    if (!map || copiesOn(map.scene.appearance.box, pixelsOf({ z, x, y }, TILE_SIZE)).length === 0)
      return { width: TILE_SIZE, height: TILE_SIZE, data: new Uint8ClampedArray(4 * TILE_SIZE * TILE_SIZE) };
    const key = `${z}/${x}/${y}`;
    const shades =
      map.tiles.get(key) ?? map.tiles.set(key, await workers.run('tile', [{ z, x, y }], map.scene, signal));
    return map === shown ? paintTile(shades, map) : tile(address, signal);
  }

  return {
    ready: update(firstData, firstOptions),
    tile,
    async at(place) {
      const given = isArrayLike(place) ? place : [(place as { lng: number })?.lng, (place as { lat: number })?.lat];
      const [east, north] = checkNumbers('place', given, {}, 2);
      const position = [east - 360 * Math.round(east / 360), north];
      const map = await latest();
      if (!map) return null;
      return workers.run('at', [map.converter?.forward(position) ?? position, uOf(position[0]), vOf(north)], map.scene);
    },
    update,
    close: workers.close,
  };
}

/**
 * Tiles that are computed in Web Workers and cached, for OpenLayers, deck.gl or a canvas of your own.
 *
 * @example
 * const source = createTileSource(stations, { value: 'pm25' });
 * const { width, height, data } = await source.tile({ z: 7, x: 66, y: 45 });
 */
export function createTileSource<Row extends object>(
  data: MapData<Row>,
  options: TileSourceOptions<Row> = {},
): TileSource<Row> {
  return openTileSource(data, options);
}
