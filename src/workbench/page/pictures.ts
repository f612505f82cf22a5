// Estimates as figures, and the values at a place in them.
import type { Grid } from '../../index.js';
import { estimateFigure, formatNumber } from '../../plot/index.js';
import type { EstimatePicture, Figure, Layer } from '../../plot/index.js';
import type { Estimate } from '../jobs/models.js';
import type { Cut, Place, Site } from '../study.js';

export type Section = Cut & { type: 'section' };
type Drawn = NonNullable<EstimatePicture['samples']>;

export interface Look {
  readonly scheme: NonNullable<EstimatePicture['color']>['scheme'];
  readonly contours: boolean;
  readonly samples: boolean;
}

/** A cut shows what lies within this share of the site's size on either side. */
const SLAB = 0.05;
const spanOf = ([least, most]: readonly number[]): number => most - least;
export const corridorOf = ({ bounds }: Site): number => SLAB * Math.hypot(spanOf(bounds[0]), spanOf(bounds[1]));

/** How far along a section a place lies, or NaN if it is outside its corridor. */
function along({ from, to }: Section, corridor: number, x: number, y: number): number {
  const [east, north] = [to[0] - from[0], to[1] - from[1]];
  const length = Math.hypot(east, north);
  const distance = ((x - from[0]) * east + (y - from[1]) * north) / length;
  const offset = ((x - from[0]) * north - (y - from[1]) * east) / length;
  return Math.abs(offset) <= corridor && distance >= -0.005 * length && distance <= 1.005 * length ? distance : NaN;
}

/** The samples in the picture's own axes. Those that are not near a cut have no x. */
function samplesOn(site: Site, cut?: Cut): Drawn {
  const { x, y, z, values, geographic } = site.samples;
  if (!cut) return site.samples;
  if (cut.type === 'section')
    return { x: Array.from(x, (east, row) => along(cut, corridorOf(site), east!, y![row]!)), y: z, values };
  const reach = SLAB * spanOf(site.bounds[2]);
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
export function figureOf(
  site: Site,
  { grid, cut, prediction, panel }: Estimate,
  look: Look,
  oneOfMany = cut !== undefined,
): Figure {
  const isSection = cut?.type === 'section';
  const [across, up = 0] = grid.count.map((cells, axis) => cells * grid.step[axis]);
  const isWide = isSection || up < 0.45 * across;
  const aloneWidth = isWide ? undefined : 760;
  if (panel) return { panels: [{ ...panel, color: { ...panel.color, title: 'Probability' } }], width: aloneWidth };
  const { hasClasses, samples, range, name } = site;
  const categories = hasClasses
    ? [...new Set(Array.from(samples.values) as string[])].filter(Boolean).sort()
    : undefined;
  const { panels } = estimateFigure({
    targets: grid,
    prediction,
    samples: samplesOn(site, cut),
    geographic: samples.geographic && !isSection,
    name,
    axes: axesOn(site, cut),
    color: { scheme: look.scheme, categories, ...(oneOfMany && { domain: range }) },
    contours: look.contours && !prediction.class,
    fade: !oneOfMany,
  });
  return {
    columns: isWide ? 1 : 2,
    width: panels.length === 1 ? aloneWidth : undefined,
    panels: panels.map((each, index) => ({
      ...each,
      // With the name above the map, the colour bar needs less room.
      title: index === 0 ? name : each.title,
      color: { ...each.color, title: undefined },
      subtitle: subtitleOf(site, cut),
      layers: each.layers.filter(({ type }) => look.samples || type !== 'points'),
      ...(isSection && { exaggeration: 'auto' as const }),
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
    if (cells < least) [nearest, least] = [row, cells];
  }
  if (nearest < 0) return readings;
  const label = site.logs ? 'Hole' : `Sample on line ${site.lines![nearest]}`;
  return [...readings, [label, written(site.logs?.holes[nearest].id ?? samples.values[nearest])]];
}
