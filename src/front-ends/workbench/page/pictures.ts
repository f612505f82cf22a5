// Estimates as figures, and the values at a place in them.
import type { Grid } from '../../../index.js';
import { estimateFigure, fieldPanels, formatNumber } from '../../../plot/index.js';
import type { EstimatePicture, Field, Figure, Layer, Panel } from '../../../plot/index.js';
import type { TimeColumn } from '../../../core/times.js';
import { CHANCES } from '../../../plot/spacing.js';
import { labelOfTime, timesAsNumbers } from '../../shared/times.js';
import { along, corridorOf, slabThickness, verticesOf } from '../cuts.js';
import { extentOf } from '../study.js';
import type { Cut, Estimate, Fit, Place, Section, Site } from '../study.js';
import type { Look } from './look.js';

type Drawn = NonNullable<EstimatePicture['samples']>;

/** In pixels. Under a slice this low, its section is in sight too. */
const SLICE_HEIGHT = 300;
const MAP_HEIGHT = 480;

export const FLAG_COLOR = '#e4003a';

/** The moments that are nearer to one of the times that can be shown than to any other. */
export function periodAround({ times }: NonNullable<Site['timeline']>, time: number): number[] {
  const index = times.indexOf(time);
  return [((times[index - 1] ?? -Infinity) + time) / 2, (time + (times[index + 1] ?? Infinity)) / 2];
}

/** The samples in the picture's own axes. Those that are not near its cut or its time have no x. */
export function samplesOn(site: Site, cut?: Cut, time?: number): Drawn {
  const { x, y, z, values, geographic } = site.samples;
  if (time !== undefined) {
    const [from, to] = periodAround(site.timeline!, time);
    const times = timesAsNumbers(site.samples.time as TimeColumn);
    return {
      x: Array.from(x, (east, row) => (times[row] >= from && times[row] < to ? east : NaN)),
      y,
      values,
      geographic,
    };
  }
  if (!cut) return site.samples;
  if (cut.type === 'section')
    return { x: Array.from(x, (east, row) => along(cut, corridorOf(site), east!, y![row]!)), y: z, values };
  const reach = slabThickness(site) / 2;
  return {
    x: Array.from(x, (east, row) => (Math.abs(z![row]! - cut.level) <= reach ? east : NaN)),
    y,
    values,
    geographic,
  };
}

/** More would hide a map that pans and zooms. */
export const MOST_SAMPLES = 10_000;

/** Of too many rows, those inside the corners of the view, or none if those are still too many. */
export function fewEnough(rows: number[], placeOf: (row: number) => number[], corners: number[][]): number[] {
  if (rows.length <= MOST_SAMPLES) return rows;
  const box = [0, 1].map((axis) => extentOf(corners.map((corner) => corner[axis])));
  const inView = rows.filter((row) => placeOf(row).every((at, axis) => at >= box[axis][0] && at <= box[axis][1]));
  return inView.length <= MOST_SAMPLES ? inView : [];
}

function axesOn({ axes, samples }: Site, cut?: Cut): readonly string[] {
  return cut?.type === 'section' ? [`Distance from A${samples.geographic ? ' (degrees)' : ''}`, axes[2]] : axes;
}

function subtitleOf(site: Site, cut?: Cut, time?: number): string | undefined {
  if (time !== undefined) return labelOfTime(site.timeline!.kind, time);
  if (cut?.type === 'plan') return `Plan at ${site.axes[2]} = ${formatNumber(cut.level)}`;
  return cut && `Samples within ${formatNumber(corridorOf(site), 2)} of the line`;
}

/** Cuts, times and realizations are `oneOfMany`: they share the samples' scale, so that they can be compared. */
export function styleOf(
  { hasClasses, color, name, axes }: Site,
  { scheme, levels }: Look,
  oneOfMany: boolean,
): Pick<EstimatePicture, 'name' | 'axes' | 'color' | 'contours' | 'fade'> {
  return {
    name,
    axes,
    color: hasClasses ? color : { scheme, ...(oneOfMany && color) },
    contours: levels,
    ...(oneOfMany && { fade: false }),
  };
}

export const chanceStyleOf = ({ name, axes }: Site, limit: number): Pick<Field, 'title' | 'axes' | 'color'> => ({
  title: `Chance of ${name} above ${formatNumber(limit)}`,
  axes,
  color: CHANCES,
});

export const estimateName = ({ name }: Site, plan: Estimate['plan']): string =>
  plan?.statistic === 'median' ? `${name}, median` : name;

function panelsOf(
  site: Site,
  { grid, cut, prediction, above, plan }: Estimate,
  look: Look,
  oneOfMany: boolean,
): readonly Panel[] {
  const { time, ...targets } = grid;
  const samples = samplesOn(site, cut, time);
  const shared = {
    targets,
    barriers: cut?.type === 'section' ? undefined : site.barriers,
    geographic: site.samples.geographic && cut?.type !== 'section',
    axes: axesOn(site, cut),
  };
  if (above) {
    const places = { x: samples.x, y: samples.y };
    return fieldPanels({
      values: above.chances,
      samples: places,
      ...chanceStyleOf(site, above.limit),
      ...shared,
    });
  }
  const [first, ...others] = estimateFigure({
    prediction,
    ...plan,
    samples,
    ...styleOf(site, look, oneOfMany),
    ...shared,
  }).panels;
  return [{ ...first, title: estimateName(site, plan) }, ...others];
}

export function figureOf(
  site: Site,
  estimate: Estimate,
  look: Look,
  oneOfMany = (estimate.cut ?? estimate.grid.time) !== undefined,
): Figure {
  const { grid, cut, panel } = estimate;
  const isSection = cut?.type === 'section';
  const [across, up = 0] = grid.count.map((cells, axis) => cells * grid.step[axis]);
  const isWide = isSection || up < 0.45 * across;
  const widthFor = (maps: number): number | undefined =>
    isWide ? undefined : 110 + maps * (110 + Math.max(260, ((cut ? SLICE_HEIGHT : MAP_HEIGHT) * across) / up));
  if (panel) {
    const titles = isSection
      ? { title: 'Section from A to B' }
      : { title: estimate.name ?? site.name, subtitle: panel.title };
    return {
      panels: [{ ...panel, ...titles, color: { ...panel.color, title: undefined } }],
      width: widthFor(panel.color?.categories ? 1.3 : 1),
    };
  }
  const panels = panelsOf(site, estimate, look, oneOfMany);
  return {
    linked: true,
    // An estimate is drawn large, and the two ends of its interval small.
    ...(panels.length === 3
      ? { lead: true, width: widthFor(1.6) }
      : { columns: isWide ? 1 : panels.length, width: widthFor(panels.length) }),
    panels: panels.map((each) => ({
      ...each,
      // With the name above the map, the color bar needs less room.
      color: { ...each.color, title: undefined },
      subtitle: each.subtitle ?? subtitleOf(site, cut, grid.time),
      layers: each.layers.filter(({ type }) => look.samples || type !== 'points'),
      ...(isSection && { exaggeration: 'auto' as const, x: { ...each.x, domain: [0, across] } }),
    })),
  };
}

/** Rings around the samples that look mistyped, and around the one that is picked. */
export function ringsOn(site: Site, { cut, grid }: Estimate, flagged?: Fit['flagged'], picked?: number): Layer[] {
  if (!site.lines || !site.samples.y) return [];
  const { x, y } = samplesOn(site, cut, grid.time);
  const ring = (has: (line: number) => unknown, style: { color: string; radius: number; label?: string }): Layer[] => {
    const rows = [...Array(x.length).keys()].filter(
      (row) => has(site.lines![row]) && cellAt(grid, [x[row]!, y![row]!]) >= 0,
    );
    const [east, north] = [x, y!].map((axis) => rows.map((row) => axis[row]));
    return rows.length > 0 ? [{ type: 'points', shape: 'ring', x: east, y: north, ...style }] : [];
  };
  return [
    ...ring((line) => flagged?.has(line), { color: FLAG_COLOR, radius: 8, label: 'Flagged' }),
    ...ring((line) => line === picked, { color: '#1b2530', radius: 11 }),
  ];
}

export function withLayers(figure: Figure, layers: readonly Layer[]): Figure {
  return { ...figure, panels: figure.panels.map((panel) => ({ ...panel, layers: [...panel.layers, ...layers] })) };
}

export function sectionLine(section: Section): Layer[] {
  const [x, y] = [0, 1].map((axis) => verticesOf(section).map((place) => place[axis]));
  return [
    { type: 'line', x, y, color: '#fff', width: 4 },
    { type: 'line', x, y, color: '#1b2530' },
    { type: 'points', x, y, color: '#1b2530', text: vertexNames(section), radius: 4 },
  ];
}

export const vertexNames = ({ via = [] }: Section): string[] => ['A', ...via.map((_, bend) => String(bend + 1)), 'B'];

/** The cell at a place, or −1. */
export function cellAt({ first, step, count }: Grid, place: Place): number {
  const indices = count.map((_, axis) => Math.round((place[axis] - first[axis]) / step[axis]));
  return indices.every((index, axis) => index >= 0 && index < count[axis])
    ? indices[0] + (indices[1] ?? 0) * count[0]
    : -1;
}

type Reading = readonly [string, string];

export const written = (value: unknown): string =>
  typeof value === 'string' ? value : formatNumber((value as number) ?? NaN);

export function coordinatesAt({ step }: Grid, axes: readonly string[], place: Place): Reading[] {
  return step.map((size, axis) => [
    axes[axis],
    place[axis].toFixed(Math.max(0, Math.min(20, Math.ceil(-Math.log10(size))))),
  ]);
}

/** The row of the sample or the hole that is at a place in a picture, or −1. */
export function sampleAt(site: Site, { grid, cut }: Estimate, place: Place): number {
  if (site.logs && cut?.type === 'section') return -1;
  const samples = site.logs ? site.samples : samplesOn(site, cut, grid.time);
  let [nearest, least] = [-1, 0.025 * Math.max(...grid.count)];
  for (let row = 0; row < samples.x.length; row++) {
    const cells = Math.hypot(
      (samples.x[row]! - place[0]) / grid.step[0],
      samples.y ? (samples.y[row]! - place[1]) / grid.step[1] : 0,
    );
    const isMeasured = site.logs || (samples.values[row] !== '' && !Number.isNaN(samples.values[row]));
    if (cells < least && isMeasured) [nearest, least] = [row, cells];
  }
  return nearest;
}

export function valuesAt(site: Site, shown: Estimate, place: Place): Reading[] {
  const { grid, cut, prediction, above } = shown;
  const cell = cellAt(grid, place);
  const readings = coordinatesAt(grid, axesOn(site, cut), place);
  const { estimate, variance, quantiles, sureness } = prediction;
  if (above) readings.push(['Chance', written(above.chances[cell])]);
  if (prediction.class) readings.push(['Class', written(prediction.class[cell])]);
  if (sureness) readings.push(['Sureness', written(sureness[cell])]);
  if (estimate) readings.push([site.logs ? 'Probability' : 'Estimate', written(estimate[cell])]);
  if (quantiles) readings.push(['90% interval', `${written(quantiles[0][cell])} to ${written(quantiles[1][cell])}`]);
  else if (variance) readings.push(['Standard deviation', written(Math.sqrt(variance[cell] ?? NaN))]);
  const row = sampleAt(site, shown, place);
  if (row < 0) return readings;
  const label = site.logs ? 'Hole' : sampleName(site, row);
  return [...readings, [label, site.logs?.holes[row].id ?? valueOf(site, row)]];
}

export const sampleName = ({ names, lines }: Site, row: number): string =>
  `${names?.[row] || 'Sample'} on line ${lines![row]}`;

export const valueOf = ({ samples }: Site, row: number): string =>
  (samples.belowLimit?.[row] ? '<' : '') + written(samples.values[row]);
