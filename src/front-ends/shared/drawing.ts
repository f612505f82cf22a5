// Results as a picture or a report.
import type { Points, Warning } from '../../index.js';
import type { OutputFile, Results } from '../../io/index.js';
import { axisNames, countTargets, readBands, utf8 } from '../../io/results.js';
import { estimateFigure, estimateReport, fieldPanels, renderPng, renderReport, renderSvg } from '../../plot/index.js';
import type { ColorScale, EstimatePicture, EstimateResults, Figure } from '../../plot/index.js';
import { CHANCES, fixSpacing } from '../../plot/spacing.js';
import { extensionOf } from './formats.js';
import { asPictured, type PicturePlan } from './picture.js';

/** What pictures and reports show beside the results. Other formats pass over it. */
export interface Presentation {
  /** What was estimated, such as "zinc". */
  title?: string;
  subtitle?: string;
  /** Titles of the axes. */
  axes?: readonly string[];
  /** Of contours over the map. */
  levels?: readonly number[];
  /** Of the estimate, the realizations, or else the first band. */
  color?: ColorScale;
  samples?: Points & { values?: NonNullable<EstimatePicture['samples']>['values'] };
  barriers?: EstimatePicture['barriers'];
  /** Results for the pictures alone, and how to draw them. */
  pictured?: { readonly results: Results; readonly plan: PicturePlan };
  /** The rest of a report. It is called only if one is written. */
  report?(): Promise<Pick<EstimateResults, 'facts' | 'variogram' | 'validation'>>;
}

/** What a front end adds. */
export interface Teller {
  /** The last part of a report. It is asked for once the rest is computed. */
  ending(): Pick<EstimateResults, 'warnings' | 'command'>;
  onWarning?(warning: Warning): void;
}

/** Of bands that are not an estimate, such as realizations, a picture shows the first so many. */
const BANDS_DRAWN = 6;

/** Realizations are drawn to one scale, so that they can be compared. */
function commonColor(columns: readonly Float64Array[], classes?: readonly string[], color?: ColorScale): ColorScale {
  if (classes) return { ...color, categories: classes };
  return fixSpacing({ spacing: 'auto', ...color }, columns);
}

const limitIn = (name: string): string | undefined => /^p_above_(.+)/.exec(name)?.[1];

/** A band of chances says its limit in words, and has the whole scale from 0 to 1. */
function lookOf(name: string, color?: ColorScale): { title: string; color?: ColorScale } {
  const limit = limitIn(name);
  return limit
    ? { title: `Chance of being above ${limit}`, color: { title: 'Chance', ...CHANCES, ...color } }
    : { title: name.replace(/^r(\d+)$/, 'Realization $1'), color };
}

/** A figure as .png or .svg. */
export async function figureFile(figure: Figure, name: string, onWarning?: Teller['onWarning']): Promise<OutputFile> {
  if (extensionOf(name) === '.svg') return { name, chunks: [utf8(renderSvg(figure))] };
  return { name, chunks: [await renderPng(figure, { onWarning })] };
}

export async function drawResults(
  written: Results,
  name: string,
  presentation: Presentation,
  teller: Teller,
): Promise<OutputFile> {
  const { title, subtitle, axes, levels, color, samples, barriers, pictured } = presentation;
  const { results = written, plan = {} } = pictured ?? {};
  const { targets, geographic } = results;
  const columns = await readBands(results, 0, countTargets(targets));
  const bands = results.bands.map(({ name, classes }, index) => ({
    name,
    values: classes ? Array.from(columns[index], (code) => classes[code] ?? null) : columns[index],
  }));
  const prediction: EstimatePicture['prediction'] = Object.fromEntries(bands.map((band) => [band.name, band.values]));
  const shared = { targets, geographic, axes, barriers, contours: levels };
  const isReport = extensionOf(name) === '.html';
  const more = isReport ? await presentation.report?.() : undefined;
  const ending = teller.ending();

  if (prediction.estimate || prediction.class) {
    const measured = samples?.values && { ...samples, values: samples.values };
    const quantiles = bands.filter((band) => /^q\d/.test(band.name)).map((band) => band.values as Float64Array);
    const picture = {
      ...shared,
      ...plan,
      prediction: asPictured({ ...prediction, quantiles }, plan),
      samples: measured,
      name: title,
      color,
      subtitle,
    };
    if (!isReport) return figureFile(estimateFigure(picture), name, teller.onWarning);
    return { name, chunks: [utf8(renderReport(estimateReport({ ...picture, ...more, ...ending })))] };
  }
  const realizations = bands[0].name === 'r1';
  const first = realizations ? commonColor(columns.slice(0, BANDS_DRAWN), results.bands[0].classes, color) : color;
  // A variance, or a chance beside a mean, is in other units than the first band.
  const isLikeFirst = (band: string): boolean => band !== 'variance' && !limitIn(band) === !limitIn(bands[0].name);
  const places = samples && { x: samples.x, y: samples.y, z: samples.z };
  const panels = bands
    .slice(0, BANDS_DRAWN)
    .flatMap(({ name: band, values }) =>
      fieldPanels({ ...shared, values, ...lookOf(band, isLikeFirst(band) ? first : undefined), samples: places }),
    );
  // In 3-D each band has a row of its own, of three different cuts.
  const figure = { panels, linked: axisNames(targets).length === 2 };
  if (!isReport) return figureFile({ title, subtitle, ...figure }, name, teller.onWarning);
  const sections = [{ title: 'Results', blocks: [{ type: 'figure', figure } as const] }];
  return { name, chunks: [utf8(renderReport({ title: title ?? 'Results', subtitle, sections, ...ending }))] };
}
