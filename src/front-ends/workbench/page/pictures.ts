// Estimates as figures, and the values at a place in them.
import type { Grid } from '../../../index.js';
import { estimateFigure, formatNumber } from '../../../plot/index.js';
import type { EstimatePicture, Figure, Layer } from '../../../plot/index.js';
import type { Estimate } from '../jobs/models.js';
import { along, corridorOf, slabThickness } from '../cuts.js';
import type { Cut, Place, Section, Site } from '../study.js';

type Drawn = NonNullable<EstimatePicture['samples']>;

export interface Look {
  readonly scheme: NonNullable<EstimatePicture['color']>['scheme'];
  readonly contours: boolean;
  readonly samples: boolean;
}

/** In pixels. Under a slice this low, its section is in sight too. */
const SLICE_HEIGHT = 300;
const MAP_HEIGHT = 480;

/** The samples in the picture's own axes. Those that are not near a cut have no x. */
function samplesOn(site: Site, cut?: Cut): Drawn {
  const { x, y, z, values, geographic } = site.samples;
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

function axesOn({ axes, samples }: Site, cut?: Cut): readonly string[] {
  return cut?.type === 'section' ? [`Distance from A${samples.geographic ? ' (degrees)' : ''}`, axes[2]] : axes;
}

function subtitleOf(site: Site, cut?: Cut): string | undefined {
  if (cut?.type === 'plan') return `Plan at ${site.axes[2]} = ${formatNumber(cut.level)}`;
  return cut && `Samples within ${formatNumber(corridorOf(site), 2)} of the line`;
}

/** Cuts and realizations are `oneOfMany`: they share the samples' scale, so that they can be compared. */
export function styleOf(
  { hasClasses, samples, range, name, axes }: Site,
  { scheme, contours }: Look,
  oneOfMany: boolean,
): Pick<EstimatePicture, 'name' | 'axes' | 'color' | 'contours' | 'fade'> {
  const color = hasClasses
    ? { categories: [...new Set(Array.from(samples.values) as string[])].filter(Boolean).sort() }
    : { scheme, ...(oneOfMany && { domain: range }) };
  return { name, axes, color, contours: (contours && !hasClasses) || undefined, ...(oneOfMany && { fade: false }) };
}

export function figureOf(
  site: Site,
  { grid, cut, prediction, plan, panel }: Estimate,
  look: Look,
  oneOfMany = cut !== undefined,
): Figure {
  const isSection = cut?.type === 'section';
  const [across, up = 0] = grid.count.map((cells, axis) => cells * grid.step[axis]);
  const isWide = isSection || up < 0.45 * across;
  const widthFor = (maps: number): number | undefined =>
    isWide ? undefined : 110 + maps * (110 + Math.max(260, ((cut ? SLICE_HEIGHT : MAP_HEIGHT) * across) / up));
  const { samples, name } = site;
  if (panel) {
    const titles = isSection ? { title: 'Section from A to B' } : { title: name, subtitle: panel.title };
    return { panels: [{ ...panel, ...titles, color: { ...panel.color, title: undefined } }], width: widthFor(1) };
  }
  const { panels } = estimateFigure({
    targets: grid,
    prediction,
    ...plan,
    samples: samplesOn(site, cut),
    geographic: samples.geographic && !isSection,
    ...styleOf(site, look, oneOfMany),
    axes: axesOn(site, cut),
  });
  return {
    columns: isWide ? 1 : 2,
    width: widthFor(panels.length),
    panels: panels.map((each, index) => ({
      ...each,
      // With the name above the map, the color bar needs less room.
      title: index === 0 ? name : each.title,
      color: { ...each.color, title: undefined },
      subtitle: each.subtitle ?? subtitleOf(site, cut),
      layers: each.layers.filter(({ type }) => look.samples || type !== 'points'),
      ...(isSection && { exaggeration: 'auto' as const, x: { ...each.x, domain: [0, across] } }),
    })),
  };
}

export function withLayers(figure: Figure, layers: readonly Layer[]): Figure {
  return { ...figure, panels: figure.panels.map((panel) => ({ ...panel, layers: [...panel.layers, ...layers] })) };
}

export function sectionLine({ from, to }: Section): Layer[] {
  const ends = { x: [from[0], to[0]], y: [from[1], to[1]] };
  return [
    { type: 'line', ...ends, color: '#fff', width: 4 },
    { type: 'line', ...ends, color: '#1b2530' },
    { type: 'points', ...ends, color: '#1b2530', text: ['A', 'B'], radius: 4 },
  ];
}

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

export function valuesAt(site: Site, { grid, cut, prediction }: Estimate, place: Place): Reading[] {
  const cell = cellAt(grid, place);
  const readings = coordinatesAt(grid, axesOn(site, cut), place);
  const { estimate, variance, sureness } = prediction;
  if (prediction.class) readings.push(['Class', written(prediction.class[cell])]);
  if (sureness) readings.push(['Sureness', written(sureness[cell])]);
  if (estimate) readings.push([site.logs ? 'Probability' : 'Estimate', written(estimate[cell])]);
  if (variance) readings.push(['Standard deviation', written(Math.sqrt(variance[cell] ?? NaN))]);

  if (site.logs && cut?.type === 'section') return readings;
  const samples = site.logs ? site.samples : samplesOn(site, cut);
  let [nearest, least] = [-1, 0.015 * Math.max(...grid.count)];
  for (let row = 0; row < samples.x.length; row++) {
    const cells = Math.hypot(
      (samples.x[row]! - place[0]) / grid.step[0],
      samples.y ? (samples.y[row]! - place[1]) / grid.step[1] : 0,
    );
    const isMeasured = site.logs || (samples.values[row] !== '' && !Number.isNaN(samples.values[row]));
    if (cells < least && isMeasured) [nearest, least] = [row, cells];
  }
  if (nearest < 0) return readings;
  const label = site.logs ? 'Hole' : `Sample on line ${site.lines![nearest]}`;
  return [...readings, [label, written(site.logs?.holes[nearest].id ?? samples.values[nearest])]];
}
