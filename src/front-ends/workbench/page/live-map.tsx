// The map that pans and zooms: a layer of aquifold/map on Leaflet, with the samples on top.
import * as L from 'leaflet';
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Values } from '../../../plot/types.js';
import type { MapLayer } from '../../map/layer/layer.js';
import { addLeafletLayer } from '../../map/layer/leaflet.js';
import { MAX_ZOOM } from '../../map/mercator.js';
import type { ViewOptions } from '../../map/view.js';
import { CHANCES } from '../../../plot/spacing.js';
import { fileOf } from '../files.js';
import { georeferenceOf, type Georeference } from '../georeference.js';
import type { Source } from '../study.js';
import { Checkbox, Field, Input, Select, Status } from './controls.js';
import { cellsLayer, contoursLayer, marksLayer, type Shown } from './live-cells.js';
import { baseLayer, latLngOf, linesLayer, localScale, placeOfSample, samplesLayer } from './live-layers.js';
import type { ViewProps } from './map-view.js';
import { chanceStyleOf, estimateName, MOST_SAMPLES, styleOf } from './pictures.js';
import { useJob } from './use-job.js';
import { useKept } from './use-kept.js';

const TILE_ADDRESS = /^https?:\/\/(?=.*\{z\})(?=.*\{x\})(?=.*\{-?y\})([^{}]|\{([zxsr]|-?y)\})+$/;
/** In pixels, around a sample: a finger is wider than its dot. */
const CLICK_TOLERANCE = 6;
const [MARGIN, LEGEND_HEIGHT, NARROW_MAP] = [28, 104, 520];
/** Most tile servers go no deeper, so their last level is enlarged. */
const DEEPEST_BASE_ZOOM = 19;

type LiveProps = ViewProps & { readonly source: Source };

function useLayer(map: L.Map | undefined, make: () => L.Layer | false | undefined, inputs: readonly unknown[]): void {
  useEffect(() => {
    const layer = map && make();
    if (!layer) return undefined;
    layer.addTo(map);
    return () => void layer.remove();
  }, [map, ...inputs]);
}

function viewOf({ site, look, fitted, grids, limit }: LiveProps, where: Georeference, isUnsure: boolean): ViewOptions {
  const isClasses = fitted!.showsClasses;
  const color = isClasses && !site.hasClasses ? {} : styleOf(site, look, true).color;
  const shown: ViewOptions =
    limit !== undefined
      ? { show: 'exceedance', color: { ...CHANCES, title: chanceStyleOf(site, limit).title } }
      : isUnsure
        ? {
            show: 'uncertainty',
            color: { scheme: 'oranges', title: isClasses ? '1 − sureness' : 'Standard deviation' },
          }
        : { show: isClasses ? 'class' : 'estimate', color: { ...color, title: estimateName(site, fitted!.picture) } };
  const rings = site.mask?.coordinates.map((polygon) =>
    polygon.map((ring) => ring.map((place) => where.inverse(place))),
  );
  const mask = rings && ({ type: 'MultiPolygon', coordinates: rings } as const);
  return { ...shown, exceedance: limit, date: grids!.whole.time, mask, crs: where };
}

/** Tiles need a model of two coordinates alone, and show its own estimate, where a figure may draw the median instead. */
function hasTiles({ site: { bounds, samples }, fitted }: LiveProps): boolean {
  const drawn = fitted?.picture.statistic;
  return bounds.length === 2 && !samples.covariates && (!drawn || drawn === fitted!.settings.statistic);
}

/** What stands in for tiles: the cells of the figure, in the same colors. */
function cellsOf({ site, map: { value } }: LiveProps, view: ViewOptions): Shown | undefined {
  if (!value) return undefined;
  const { grid, panel, prediction, above } = value;
  const { estimate, variance, sureness } = prediction;
  if (panel) {
    const { values } = panel.layers.find((layer) => layer.type === 'raster')!;
    return { grid, values, color: { title: site.name, ...panel.color } };
  }
  const doubt = (): Values | undefined =>
    variance ? Array.from(variance, (each) => Math.sqrt(each!)) : sureness && Array.from(sureness, (each) => 1 - each!);
  const values =
    view.show === 'exceedance'
      ? above?.chances
      : view.show === 'uncertainty'
        ? doubt()
        : (estimate ?? prediction.class);
  return values && { grid, values, color: view.color!, geographic: site.samples.geographic };
}

/** Keeps the model's layer on the map, and says whether it is being updated or why it cannot be. */
function useEstimate(
  map: L.Map | undefined,
  model: object | undefined,
  view: ViewOptions | undefined,
  opacity: number,
): { isBusy: boolean; error?: string } {
  const drawn = useRef<{ layer: MapLayer; model: object } | undefined>(undefined);
  const [outcome, setOutcome] = useState<{ view?: ViewOptions; error?: string }>({});
  useEffect(
    () => () => {
      drawn.current?.layer.remove();
      drawn.current = undefined;
    },
    [map, opacity, !view],
  );
  useEffect(() => {
    if (!map || !model || !view) return undefined;
    const earlier = drawn.current;
    const layer = earlier?.layer ?? addLeafletLayer(L as never, map as never, model as never, { ...view, opacity });
    drawn.current = { layer, model };
    let isLatest = true;
    const settle = (error?: Error): unknown => isLatest && setOutcome({ view, error: error?.message });
    // After a failure the layer still has an earlier model, so it is sent again.
    const isKnown = earlier?.model === model && outcome.view && !outcome.error;
    (earlier ? layer.update(isKnown ? null : (model as never), view) : layer.ready).then(() => settle(), settle);
    return () => void (isLatest = false);
  }, [map, view, opacity]);
  return { isBusy: outcome.view !== view, error: outcome.view === view ? outcome.error : undefined };
}

export function LiveMap(props: LiveProps): VNode {
  const { source, site, look, fitted, grids, limit, picked, stale, onLine } = props;
  const box = useRef<HTMLDivElement>(null);
  const [{ map, where }, setPlaced] = useState<{ map?: L.Map; where?: Georeference }>({});
  const [seen, setSeen] = useKept<{ center: number[]; zoom: number; isOnEarth: boolean } | undefined>(
    site.scopes.frame,
    'seen',
  );
  const [wantsUnsure, setUnsure] = useKept('', 'unsure', () => false);
  const [address, setAddress] = useKept('', 'base', () => '');
  const [showsBase, setShowsBase] = useKept('', 'showsBase', () => false);
  const [baseFails, setBaseFails] = useState(false);

  const boundsOn = (on: Georeference): L.LatLngBounds => {
    const { first, step, count } = grids!.whole;
    const [xs, ys] = [0, 1].map((axis) => [first[axis], first[axis] + (count[axis] - 1) * step[axis]]);
    return L.latLngBounds(xs.flatMap((x) => ys.map((y) => latLngOf(on, [x, y]))));
  };
  const showSite = (shown: L.Map, on: Georeference): unknown => {
    // On a phone the legend would cover much of the site.
    const below = shown.getSize().x < NARROW_MAP ? LEGEND_HEIGHT : MARGIN;
    const padding: L.FitBoundsOptions = { paddingTopLeft: [MARGIN, MARGIN], paddingBottomRight: [MARGIN, below] };
    // Tiles reach past the outermost samples by a part of their spacing.
    const beyond = hasTiles(props) && !site.mask ? 0.4 / Math.sqrt(new Set(site.samples.x as number[]).size) : 0;
    return shown.fitBounds(boundsOn(on).pad(beyond), { ...padding, animate: false });
  };
  useEffect(() => {
    if (!grids) return undefined;
    let [made, isWanted]: [L.Map | undefined, boolean] = [undefined, true];
    void georeferenceOf(site).then((on) => {
      if (!isWanted) return;
      const renderer = L.canvas({ tolerance: CLICK_TOLERANCE });
      const shown = (made = L.map(box.current!, {
        renderer,
        maxZoom: MAX_ZOOM,
        zoomSnap: 0.25,
        attributionControl: false,
        zoomAnimation: false,
      }));
      // The view that was kept may be of another file's site, with columns of the same names.
      const center = seen?.isOnEarth === on.isOnEarth && latLngOf(on, seen.center);
      if (center && !Number.isNaN(center[0]) && boundsOn(on).pad(1).contains(center)) shown.setView(center, seen.zoom);
      else showSite(shown, on);
      (on.isOnEarth ? L.control.scale({ position: 'topright', imperial: false }) : localScale(on)).addTo(shown);
      shown.on('click', () => onLine());
      shown.on('moveend', () => {
        const { lng, lat } = shown.getCenter();
        setSeen({ center: on.forward([lng, lat]), zoom: shown.getZoom(), isOnEarth: on.isOnEarth });
      });
      setPlaced({ map: shown, where: on });
    });
    return () => {
      isWanted = false;
      made?.off('moveend').remove();
    };
  }, [!grids]);

  const hasUncertainty = Boolean(fitted?.hasUncertainty) && limit === undefined && !site.logs;
  const isUnsure = wantsUnsure && hasUncertainty;
  const time = grids?.whole.time;
  const view = useMemo(
    () => where && fitted && viewOf(props, where, isUnsure),
    [where, fitted, look.scheme, limit, time, isUnsure],
  );
  const hasBase = Boolean(where?.isOnEarth) && showsBase && TILE_ADDRESS.test(address);
  const base = useJob('readBase', fileOf(source, 'base') && [source.files, source.reading, site]);
  const isCovering = hasBase || base.value?.some((layer) => 'pixels' in layer);
  const opacity = isCovering ? 0.7 : 1;
  const isTiled = hasTiles(props);
  const { isBusy, error } = useEstimate(map, fitted?.model, isTiled ? view : undefined, opacity);
  const gridded = props.map.value;
  useLayer(map, () => {
    const cells = !isTiled && view && cellsOf(props, view);
    return cells && cellsLayer(map!, where!, cells, opacity);
  }, [isTiled || gridded, view, opacity]);
  useLayer(map, () => gridded?.panel && marksLayer(where!, gridded.panel.layers, site.logs!.holes), [gridded]);
  const levels = !isUnsure && gridded?.prediction.estimate && look.levels;
  useLayer(
    map,
    () => levels && contoursLayer(where!, gridded!, levels, isTiled && !site.mask ? site.hull : undefined),
    [gridded, levels],
  );

  useLayer(map, () => {
    setBaseFails(false);
    const options = { maxZoom: MAX_ZOOM, maxNativeZoom: DEEPEST_BASE_ZOOM };
    return hasBase && L.tileLayer(address, options).on('tileerror', () => setBaseFails(true));
  }, [hasBase, address]);
  useLayer(map, () => base.value && L.layerGroup(base.value.map((layer) => baseLayer(where!, layer))), [base.value]);
  useLayer(map, () => site.barriers && linesLayer(where!, site.barriers, { color: '#1b2530', weight: 2.5 }), [
    site.barriers,
  ]);
  const isDense = !site.logs && look.samples && site.samples.x.length > MOST_SAMPLES;
  const color = view?.show === (site.hasClasses ? 'class' : 'estimate') ? view.color : undefined;
  useLayer(
    map,
    () =>
      !site.logs &&
      samplesLayer(where!, site, {
        width: map!.getSize().x,
        view: map!.getBounds(),
        color,
        showsAll: look.samples,
        time,
        cut: gridded?.cut,
        flagged: fitted?.flagged,
        picked,
        onLine,
      }),
    [site, view, look.samples, picked, gridded?.cut, isDense && seen],
  );

  useEffect(() => {
    const row = map && picked !== undefined ? Array.from(site.lines!).indexOf(picked) : -1;
    const place = row >= 0 && latLngOf(where!, placeOfSample(site, row));
    if (place && Number.isFinite(place[0] + place[1]) && !map!.getBounds().contains(place))
      map!.panTo(place, { animate: false });
  }, [picked]);

  const problem =
    error ??
    (address && !TILE_ADDRESS.test(address)
      ? 'The address of a base map starts with http and has {z}, {x} and {y} in it.'
      : baseFails && 'Some tiles of the base map could not be loaded.');
  return (
    <div class="view">
      {!isTiled && <Status job={props.map} doing="Estimating" />}
      {fitted && isTiled && isBusy && (
        <div class="status running" role="status">
          Drawing…
        </div>
      )}
      <div class={(stale && fitted) || error ? 'live stale' : 'live'}>
        <div
          ref={box}
          role="application"
          aria-label={`Map of ${site.name}. The arrow keys pan, and plus and minus zoom.`}
        />
      </div>
      <div class="toolbar">
        {hasUncertainty && (
          <Select
            label="Show"
            value={isUnsure ? 'uncertainty' : 'estimate'}
            choices={['estimate', 'uncertainty']}
            onChange={(show) => setUnsure(show !== 'estimate')}
          />
        )}
        <button type="button" disabled={!map} onClick={() => showSite(map!, where!)}>
          Whole site
        </button>
        {where?.isOnEarth && (
          <div class="address">
            <Field label="Base map">
              {(id) => (
                <Input
                  id={id}
                  value={address}
                  hint="https://…/{z}/{x}/{y}.png"
                  onChange={(text) => {
                    setAddress(text);
                    setShowsBase(true);
                  }}
                />
              )}
            </Field>
          </div>
        )}
        {where?.isOnEarth && address && <Checkbox label="Load its tiles" checked={showsBase} onChange={setShowsBase} />}
        {where?.isOnEarth === false && !base.value && (
          <p class="note">For a base map, add a file, or give the coordinate system under Columns.</p>
        )}
        {isDense && <p class="note">Samples show once you zoom in to {MOST_SAMPLES.toLocaleString('en')} or fewer.</p>}
      </div>
      <Status job={base} doing="Reading the base map" />
      {problem && (
        <p class="error" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}
