// What lies under and over the estimate on the map that pans and zooms.
import * as L from 'leaflet';
import { paletteOf } from '../../../plot/colors.js';
import { formatNumber, type ColorScale } from '../../../plot/index.js';
import type { Georeference } from '../georeference.js';
import type { BaseLayer } from '../jobs/base-map.js';
import type { Cut, Fit, Site } from '../study.js';
import { fewEnough, FLAG_COLOR, samplesOn } from './pictures.js';

const SCALE_PIXELS = 100;
const INK = '#1b2530';

export function latLngOf({ inverse }: Georeference, place: readonly number[]): L.LatLngTuple {
  const [longitude, latitude] = inverse([...place]);
  return [latitude, longitude];
}

/** A scale bar in the units of the coordinates, for a site that has no place on the earth. */
export function localScale({ forward }: Georeference): L.Control {
  const bar = L.DomUtil.create('div', 'leaflet-control-scale-line');
  const onAdd = (map: L.Map): HTMLElement => {
    const update = (): void => {
      const [left, right] = [0, SCALE_PIXELS].map((x) => forward([map.containerPointToLatLng([x, 0]).lng, 0])[0]);
      const [digit, exponent] = (right - left).toExponential(6).split('e');
      const length = Number(`${[5, 2, 1].find((round) => round <= Number(digit))}e${exponent}`);
      bar.style.width = `${(SCALE_PIXELS * length) / (right - left)}px`;
      bar.textContent = formatNumber(length);
    };
    map.on('zoomend', update);
    update();
    return bar;
  };
  return Object.assign(new L.Control({ position: 'topright' }), { onAdd });
}

const linesOfShapes = ({ features }: NonNullable<Site['barriers']>): number[][][] =>
  features.flatMap(({ geometry }) =>
    geometry.type === 'MultiPolygon' ? geometry.coordinates.flat() : geometry.coordinates,
  );

export function linesLayer(
  where: Georeference,
  shapes: NonNullable<Site['barriers']>,
  style: L.PolylineOptions,
): L.Layer {
  const lines = linesOfShapes(shapes).map((line) => line.map((place) => latLngOf(where, place)));
  return L.polyline(lines, { interactive: false, ...style });
}

export function baseLayer(where: Georeference, layer: BaseLayer): L.Layer {
  if ('features' in layer) return linesLayer(where, layer, { color: '#55616e', weight: 1 });
  const { bounds, side, pixels } = layer;
  const canvas = Object.assign(document.createElement('canvas'), { width: side, height: side });
  canvas.getContext('2d')!.putImageData(new ImageData(pixels as ImageData['data'], side), 0, 0);
  return L.imageOverlay(canvas.toDataURL(), L.latLngBounds([bounds[1], bounds[0]], [bounds[3], bounds[2]]), {
    pane: 'tilePane',
  });
}

export interface SampleMarks {
  /** Without one, the samples are plain dots. */
  readonly color?: ColorScale;
  readonly showsAll: boolean;
  /** Of the map, in pixels. */
  readonly width: number;
  readonly view: L.LatLngBounds;
  readonly time?: number;
  readonly cut?: Cut;
  readonly flagged?: Fit['flagged'];
  readonly picked?: number;
  onLine(line: number): void;
}

/** Across 180°, a sample belongs on the site's own side of the world. */
export function placeOfSample({ samples: { x, y, geographic }, bounds }: Site, row: number): number[] {
  return [geographic && x[row]! < bounds[0][0] - 180 ? x[row]! + 360 : x[row]!, y![row]!];
}

export function samplesLayer(where: Georeference, site: Site, marks: SampleMarks): L.Layer {
  const { color, showsAll, view, time, cut, flagged, picked, onLine } = marks;
  const { x, y, values } = samplesOn(site, cut, time);
  const palette = color && paletteOf(color, [values]);
  const rows = [...Array(x.length).keys()].filter(
    (row) => Number.isFinite(x[row]! + y![row]!) && values[row] !== '' && !Number.isNaN(values[row]),
  );
  const placeOf = (row: number): number[] => placeOfSample(site, row);
  const corners = [view.getWest(), view.getEast()].flatMap((longitude) =>
    [view.getSouth(), view.getNorth()].map((latitude) => where.forward([longitude, latitude])),
  );
  const shown = new Set(showsAll ? fewEnough(rows, placeOf, corners) : []);
  const radius = Math.max(2.5, Math.min(5, marks.width / Math.sqrt(shown.size || rows.length) / 8));
  const [dots, rings]: L.Layer[][] = [[], []];
  for (const row of rows) {
    const line = site.lines![row];
    if (!shown.has(row) && !flagged?.has(line) && line !== picked) continue;
    const place = latLngOf(where, placeOf(row));
    if (!Number.isFinite(place[0] + place[1])) continue;
    const fillColor = palette?.colors[palette.indexOf(values[row])] ?? INK;
    const style = { radius, color: '#fff', weight: 1.2, fillColor, fillOpacity: 1, bubblingMouseEvents: false };
    dots.push(L.circleMarker(place, style).on('click', () => onLine(line)));
    const ring = (size: number, stroke: string): L.Layer[] =>
      [
        { color: '#fff', weight: 5.5 },
        { color: stroke, weight: 3 },
      ].map((paint) => L.circleMarker(place, { radius: size, fill: false, interactive: false, ...paint }));
    if (flagged?.has(line)) rings.push(...ring(10, FLAG_COLOR));
    if (line === picked) rings.push(...ring(15, INK));
  }
  return L.layerGroup([...dots, ...rings]);
}
