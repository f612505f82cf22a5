// Values at any targets, as the panels that suit their shape: a profile, a map, or a plan and two sections.
import type { BarrierOptions } from '../core/barriers.js';
import { checkKeys, isObject } from '../core/checks.js';
import { checkLength, type Column } from '../core/columns.js';
import { AquifoldError, describe, withCommas } from '../core/errors.js';
import { cellCenters, countCells, isGrid, type Grid } from '../core/grid.js';
import type { Points } from '../core/samples.js';
import type { Targets } from '../core/targets.js';
import { barrierLayers } from './barriers.js';
import { categoriesOf } from './colors.js';
import { near } from './longitudes.js';
import { INK } from './markup.js';
import { AXES, sliceGrid } from './slices.js';
import { fixSpacing } from './spacing.js';
import { formatNumber } from './ticks.js';
import type { ColorScale, Layer, Panel, Values } from './types.js';

export interface Field {
  readonly targets: Targets;
  /** One for each target. */
  readonly values: Values;
  /** Drawn on the same color scale if they have values, and otherwise as dots. */
  readonly samples?: Points & { readonly values?: Values };
  readonly title?: string;
  readonly color?: ColorScale;
  /** Titles of the x, y and z axes, with their units. */
  readonly axes?: readonly string[];
  readonly geographic?: boolean;
  /** True, or the levels. Only for grids. */
  readonly contours?: boolean | readonly number[];
  /** Drawn as lines on the plan. */
  readonly barriers?: BarrierOptions['barriers'];
  /** The point through which a 3-D grid is cut. Default: its middle. */
  readonly through?: readonly number[];
}

const KEYS = [
  'targets',
  'values',
  'samples',
  'title',
  'color',
  'axes',
  'geographic',
  'contours',
  'barriers',
  'through',
];
/** A slice shows the samples within this fraction of the grid's extent on either side. */
const SLAB = 0.06;
/** More would hide the map. */
const MOST_SAMPLES = 10_000;

/** A plan that is more times as long as wide than the first is stretched across, to about the second. */
const [THINNEST, STRETCHED] = [25, 8];

/** The vertical exaggeration of a plan, if it is such a thin strip that its samples would cover it. */
function stretchOf(targets: Targets): Pick<Panel, 'exaggeration'> {
  if (!isGrid(targets) || targets.count[0] < 2 || targets.count[1] < 2) return {};
  const ratio = (targets.count[0] * targets.step[0]) / (targets.count[1] * targets.step[1]);
  if (ratio > THINNEST) return { exaggeration: Number((ratio / STRETCHED).toPrecision(1)) };
  return ratio < 1 / THINNEST ? { exaggeration: 1 / Number((1 / ratio / STRETCHED).toPrecision(1)) } : {};
}

export function dimensionsOf(targets: Targets): number {
  if (!isObject(targets))
    throw new AquifoldError('invalid-data', `targets must be points or a grid, but is ${describe(targets)}.`);
  return isGrid(targets) ? targets.count.length : AXES.filter((axis) => (targets as Points)[axis] !== undefined).length;
}

export function axisTitles({ axes, geographic }: Pick<Field, 'axes' | 'geographic'>): string[] {
  return (geographic ? ['Longitude', 'Latitude', 'z'] : AXES).map((name, axis) => axes?.[axis] ?? name);
}

/** The places of 1-D targets from left to right, and a function that puts values in that order. */
export function alongLine(targets: Targets): { x: number[]; ordered: <Value>(values: ArrayLike<Value>) => Value[] } {
  const places = isGrid(targets)
    ? cellCenters(targets, 0, countCells(targets))[0]
    : checkLength('targets.x', targets.x);
  const x = Array.from(places as Column, (place) => place ?? NaN);
  const order = [...x.keys()].filter((row) => !Number.isNaN(x[row])).sort((a, b) => x[a] - x[b]);
  const ordered = <Value>(values: ArrayLike<Value>): Value[] => order.map((row) => values[row]);
  return { x: ordered(x), ordered };
}

function profile(field: Field, { title, categories, log }: ColorScale): Panel {
  const { x, ordered } = alongLine(field.targets);
  const heights = (values: Values): Column =>
    Array.from(values, (value) =>
      typeof value === 'string' ? (categories?.includes(value) ? categories.indexOf(value) : NaN) : value,
    );
  const layers: Layer[] = [{ type: categories ? 'points' : 'line', x, y: heights(ordered(field.values)) }];
  const { samples } = field;
  if (samples?.values)
    layers.push({ type: 'points', x: samples.x, y: heights(samples.values), color: INK, label: 'Samples' });
  return { title: field.title, x: { title: axisTitles(field)[0] }, y: { title, categories, log }, aspect: 0.4, layers };
}

function gridLayers(grid: Grid, values: Values, { contours }: Field): Layer[] {
  const raster: Layer = { type: 'raster', grid, values };
  if (!contours) return [raster];
  const levels = contours === true ? undefined : contours;
  return [raster, { type: 'contours', grid, values: values as Column, levels, width: 0.7 }];
}

function sampleLayers({ samples }: Field, across: number, up: number, keep?: (row: number) => boolean): Layer[] {
  if (!samples) return [];
  const kept = <Value>(column: ArrayLike<Value>): ArrayLike<Value> =>
    keep ? Array.from(column).filter((_, row) => keep(row)) : column;
  const [x, y] = [across, up].map((axis) => kept(checkLength(`samples.${AXES[axis]}`, samples[AXES[axis]]) as Column));
  if (samples.values) return [{ type: 'points', x, y, values: kept(samples.values) }];
  return [{ type: 'points', x, y, color: INK, radius: x.length > 1000 ? 0.9 : 1.8 }];
}

/**
 * One panel in 1-D, in 2-D and for a grid of one layer. Otherwise three: the plan, and the sections along x and along
 * y.
 *
 * @example
 * const targets = gridAround(samples);
 * const panels = fieldPanels({ targets, values: idw(samples).predict(targets).estimate, contours: true });
 */
export function fieldPanels(field: Field): Panel[] {
  const { targets, values, samples, geographic = false } = checkKeys('fieldPanels', field, KEYS);
  const dimensions = dimensionsOf(targets);
  checkLength('values', values, isGrid(targets) ? countCells(targets) : checkLength('targets.x', targets.x).length);
  // Fixed here, so that all slices share one scale.
  const columns = [values, samples?.values ?? []];
  const categories = field.color?.categories ?? categoriesOf(columns);
  const color = categories ? { ...field.color, categories } : fixSpacing(field.color ?? {}, columns);
  if (dimensions === 1) return [profile(field, color)];

  const titles = axisTitles(field);
  const walls = barrierLayers(field.barriers, targets, geographic);
  const view = (across: number, up: number, layers: Layer[], subtitle?: string): Panel => ({
    title: field.title,
    subtitle,
    x: { title: titles[across] },
    y: { title: titles[up] },
    color,
    // The samples, which come last, stay on top.
    layers:
      up < 2
        ? layers.toSpliced(layers.length > 1 && layers.at(-1)!.type === 'points' ? -1 : layers.length, 0, ...walls)
        : layers,
    // Degrees and heights have no common scale.
    ...(up < 2
      ? { type: 'map', geographic, ...(!geographic && stretchOf(targets)) }
      : geographic
        ? { aspect: 0.5 }
        : { type: 'map', exaggeration: 'auto' }),
  });
  const isFlat = dimensions === 2 || (isGrid(targets) && targets.count[2] === 1);
  const planes = [
    [0, 1, 2],
    [0, 2, 1],
    [1, 2, 0],
  ].slice(0, isFlat ? 1 : 3);
  return planes.map(([across, up, cut]) => {
    if (!isGrid(targets)) {
      const [x, y] = [targets[AXES[across]]!, targets[AXES[up]]!];
      const spots: Layer = {
        type: 'points',
        x,
        y,
        values,
        shape: 'square',
        radius: Math.max(1.5, Math.min(5, 150 / Math.sqrt(x.length))),
      };
      return view(
        across,
        up,
        [spots, ...sampleLayers(field, across, up)],
        dimensions === 3 ? `Seen along ${titles[cut]}` : undefined,
      );
    }
    if (dimensions === 2) {
      const count = Array.from(samples?.x ?? []).filter(Number.isFinite).length;
      const cells = gridLayers(targets, values, field);
      return count > MOST_SAMPLES
        ? view(0, 1, cells, `The ${withCommas(count)} samples are too many to draw`)
        : view(0, 1, [...cells, ...sampleLayers(field, 0, 1)]);
    }
    const slice = sliceGrid(targets, values, AXES[cut], field.through?.[cut]);
    const decimals = Math.max(0, Math.min(20, 1 - Math.floor(Math.log10(targets.step[cut]))));
    const reach = targets.step[cut] * Math.max(0.5, SLAB * targets.count[cut]);
    const placed = samples && geographic ? { ...samples, x: near(targets.first[0], samples.x) } : samples;
    const isNear = (row: number): boolean => Math.abs((placed![AXES[cut]]?.[row] ?? NaN) - slice.at) <= reach;
    const layers = [
      ...gridLayers(slice.grid, slice.values, field),
      ...sampleLayers({ ...field, samples: placed }, across, up, isNear),
    ];
    return view(
      across,
      up,
      layers,
      `${cut === 2 ? 'Plan' : 'Section'} at ${titles[cut]} = ${formatNumber(Number(slice.at.toFixed(decimals)), 12)}`,
    );
  });
}
