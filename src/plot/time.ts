// Pictures of a model with time: a map for each date, the series at a place, and the area above a limit.
import { pick, rowsWhere, type Column } from '../core/columns.js';
import { isGrid } from '../core/grid.js';
import type { Targets } from '../core/targets.js';
import { fieldPanels, type Field } from './fields.js';
import { INK } from './markup.js';
import { extrapolationVeil } from './sampled-area.js';
import { CHANCES, fixSpacing } from './spacing.js';
import { extentOf, formatNumber } from './ticks.js';
import type { ColorScale, Figure, Layer, Panel } from './types.js';

/** A quantity with the low and the high end of its interval. */
export type Banded = Readonly<Record<'estimate' | 'low' | 'high', Column>>;

/** Samples with time. Dates are milliseconds. */
export interface Readings extends Readonly<Record<'x' | 'time' | 'values', Float64Array>> {
  readonly y?: Float64Array;
  readonly belowLimit?: ArrayLike<unknown>;
  /** For each reading, the first row of its station. */
  readonly stations: Int32Array;
}

export interface MapAtTime extends Banded {
  readonly time: number;
  readonly label: string;
  /** The chance of being above the first limit. */
  readonly exceedance?: Column;
}

export interface Series extends Banded {
  readonly title: string;
  readonly times: readonly number[];
  /** The first row of the station whose readings belong with it. */
  readonly station?: number;
}

export interface TimePicture {
  readonly targets: Targets;
  readonly maps: readonly MapAtTime[];
  /** At single places. */
  readonly series: readonly Series[];
  /** Of the area above each limit. */
  readonly areas: readonly Series[];
  readonly barriers?: Field['barriers'];
  readonly areaUnit?: string | null;
  readonly readings?: Readings;
  readonly dates: boolean;
  /** The probabilities of the low and the high end. */
  readonly interval: readonly number[];
  readonly limits: readonly number[];
  readonly statistic?: 'mean' | 'median';
  /** The name of the variable, with its unit. */
  readonly name?: string;
  readonly axes?: readonly string[];
  readonly geographic?: boolean;
  readonly contours?: readonly number[];
  /** Of the estimate and its interval. */
  readonly color?: ColorScale;
}

const PANEL_WIDTH = 420;

const percentOf = (share: number): string => `${formatNumber(100 * share)}%`;
export const estimateName = ({ statistic }: TimePicture): string =>
  statistic === 'median' ? 'Estimate (median)' : 'Estimate';

/** Each station's reading nearest to this time, if that is within a quarter of the time to the next map. */
function readingsAt({ readings, maps }: TimePicture, time: number): Pick<Readings, 'x' | 'y' | 'values'> | undefined {
  if (!readings) return undefined;
  const away = (row: number): number => Math.abs(readings.time[row] - time);
  const [first, last] = extentOf([readings.time])!;
  const gaps = maps.map((map) => Math.abs(map.time - time) || Infinity);
  const reach = Math.min(...gaps, (last - first) / 12) / 4;
  const nearest = new Map<number, number>();
  readings.stations.forEach((station, row) => {
    if (away(row) <= reach && !Number.isNaN(readings.values[row]) && !(away(nearest.get(station)!) <= away(row)))
      nearest.set(station, row);
  });
  const rows = [...nearest.values()];
  return { x: pick(readings.x, rows), y: readings.y && pick(readings.y, rows), values: pick(readings.values, rows) };
}

type MapDrawer = (map: MapAtTime, shown: 'estimate' | 'low' | 'high' | 'exceedance', title: string) => Panel;

/** All maps share one color scale, so that a change of color is a change of value. */
export function mapDrawerOf(picture: TimePicture): MapDrawer {
  const { targets, maps, readings, limits, axes, barriers, geographic, name } = picture;
  const dots = new Map(maps.map((map) => [map, readingsAt(picture, map.time)]));
  // Far from the stations an estimate can go anywhere, so the readings set the scale if every map has some.
  const areRead = maps.every((map) => dots.get(map)?.values.length);
  const spanned = maps.map((map) => (areRead ? dots.get(map)!.values : map.estimate));
  const color = fixSpacing({ title: name, spacing: 'auto', ...picture.color }, spanned);
  const chance: ColorScale = { title: 'Chance', ...CHANCES };
  const firsts = readings ? [...new Set(readings.stations)] : [];
  const isMap = isGrid(targets) && targets.count.length === 2;
  const stations = readings?.y && { x: pick(readings.x, firsts), y: pick(readings.y, firsts) };
  const veil = isMap && stations && !targets.mask && extrapolationVeil(targets, stations, geographic === true);
  return (map, shown, title) => {
    const near = dots.get(map);
    const [panel] = fieldPanels({
      targets,
      axes,
      barriers,
      geographic,
      title,
      values: map[shown]!,
      ...(shown === 'exceedance'
        ? { color: chance, samples: near && { x: near.x, y: near.y } }
        : { color, samples: near, contours: picture.contours ?? (limits.length > 0 && limits) }),
    });
    return veil ? { ...panel, layers: panel.layers.toSpliced(near ? -1 : panel.layers.length, 0, veil) } : panel;
  };
}

function bandPanel({ title, times, estimate, low, high }: Series, picture: TimePicture, name: string): Panel {
  const label = picture.interval.map(percentOf).join(' to ');
  const layers: Layer[] =
    times.length > 1
      ? [
          { type: 'band', x: times, low, high, label },
          { type: 'line', x: times, y: estimate, label: name },
        ]
      : [
          { type: 'intervals', x: times, low, high, label },
          { type: 'points', x: times, y: estimate, color: INK, label: name },
        ];
  return { title, x: { dates: picture.dates, title: picture.dates ? undefined : 'Time' }, layers };
}

export function seriesPanel(series: Series, picture: TimePicture): Panel {
  const { readings, limits, name } = picture;
  const panel = bandPanel(series, picture, estimateName(picture));
  const [first, last] = extentOf([series.times])!;
  const marks = [false, true].flatMap((censored): Layer[] => {
    const rows = rowsWhere(readings?.time.length ?? 0, (row) => {
      const { stations, time, belowLimit } = readings!;
      return (
        stations[row] === series.station &&
        time[row] >= first &&
        time[row] <= last &&
        Boolean(belowLimit?.[row]) === censored
      );
    });
    if (rows.length === 0) return [];
    const [x, y] = [pick(readings!.time, rows), pick(readings!.values, rows)];
    return [
      {
        type: 'points',
        x,
        y,
        color: INK,
        ...(censored ? { shape: 'ring', label: 'Below this limit' } : { label: 'Measured' }),
      },
    ];
  });
  const [least, most] = extentOf([series.low, series.high]) ?? [0, 0];
  const rules = limits.map((y): Layer => ({ type: 'rule', y, dashed: true }));
  return {
    ...panel,
    y: { title: name, log: least > 0 && most > 100 * least },
    layers: [...panel.layers, ...marks, ...rules],
  };
}

export function areaPanel(series: Series, picture: TimePicture): Panel {
  const most = extentOf([series.high])?.[1] || 1;
  const title = picture.areaUnit ? `Area (${picture.areaUnit})` : 'Area';
  return { ...bandPanel(series, picture, 'Expected'), y: { title, domain: [0, 1.05 * most] } };
}

/** One map's estimate, beside its interval or its chance of being above the limit. */
export function frameOf(map: MapAtTime, picture: TimePicture, draw: MapDrawer): Figure {
  const [low, high] = picture.interval.map(percentOf);
  const beside = map.exceedance
    ? [draw(map, 'exceedance', `Chance of being above ${formatNumber(picture.limits[0])}`)]
    : [draw(map, 'low', `Low end (${low})`), draw(map, 'high', `High end (${high})`)];
  return {
    title: map.label,
    linked: true,
    lead: true,
    panels: [draw(map, 'estimate', estimateName(picture)), ...beside],
  };
}

function layoutFor(count: number): { columns: number; width?: number } {
  const columns = count <= 3 ? count : count === 4 ? 2 : count <= 9 ? 3 : 4;
  return { columns, width: columns > 2 ? columns * PANEL_WIDTH : undefined };
}

export const inRows = (panels: readonly Panel[]): Figure => ({ ...layoutFor(panels.length), panels });

/** A panel for each date, and then the areas; or without maps, the series at each place. */
export function timeFigure(picture: TimePicture): Figure {
  const { maps, series, name, limits } = picture;
  const areas = picture.areas.map((each) => areaPanel(each, picture));
  if (maps.length === 0)
    return { ...inRows([...series.map((each) => seriesPanel(each, picture)), ...areas]), title: name };
  const draw = mapDrawerOf(picture);
  if (maps.length === 1) return { ...frameOf(maps[0], picture, draw), title: name, subtitle: maps[0].label };
  const layout = layoutFor(maps.length + areas.length);
  const { columns } = layout;
  const panels = maps.map((map, index): Panel => {
    const panel = draw(map, 'estimate', map.label);
    // The first row's last map has the key to them all.
    const hasKey = index === Math.min(columns, maps.length) - 1;
    return {
      ...panel,
      x: index + columns < maps.length ? {} : panel.x,
      y: index % columns > 0 ? { ...panel.y, title: undefined } : panel.y,
      color: { ...panel.color, legend: hasKey },
      layers: panel.layers.map((layer) =>
        layer.type === 'polygon' && !hasKey ? { ...layer, label: undefined } : layer,
      ),
    };
  });
  const outlined =
    limits.length > 0 && !picture.contours
      ? `, outlined at ${limits.map((limit) => formatNumber(limit)).join(', ')}`
      : '';
  const hasDots = maps.some((map) => readingsAt(picture, map.time)?.values.length);
  const subtitle = `${estimateName(picture)}${outlined}${hasDots ? '. Dots are the readings of about that time' : ''}.`;
  return { ...layout, panels: [...panels, ...areas], title: name, subtitle };
}
