// The standard report of an estimate.
import { checkKeys } from '../core/checks.js';
import type { Column } from '../core/columns.js';
import { countCells, isGrid } from '../core/grid.js';
import { validationPanel, variogramPanel, type VariogramChart } from './charts.js';
import { estimateFigure, PICTURE_KEYS, type EstimatePicture } from './estimate.js';
import type { Cell, Report, ReportBlock, ReportSection } from './report.js';
import { fixSpacing } from './spacing.js';
import { extentOf, formatNumber } from './ticks.js';
import type { Layer, Panel, Values } from './types.js';

/** What `crossValidate` returns. */
export interface ValidationSummary {
  readonly folds?: number;
  readonly estimate?: Column;
  readonly rmse?: number;
  readonly mae?: number;
  readonly crps?: number;
  readonly bias?: number;
  readonly coverage?: number;
  readonly accuracy?: number;
  readonly brier?: number;
}

export interface EstimateResults extends EstimatePicture {
  /** More headline facts, such as the method. */
  readonly facts?: Readonly<Record<string, Cell>>;
  /** With the model as `formatVariogram` writes it. */
  readonly variogram?: VariogramChart & { readonly text?: string };
  readonly validation?: ValidationSummary;
  readonly warnings?: Report['warnings'];
  readonly command?: string;
}

export const percent = (fraction?: number): string | undefined =>
  Number.isFinite(fraction) ? `${formatNumber(100 * fraction!, 3)}%` : undefined;

function rangeOf(values: Values | undefined): string | undefined {
  return extentOf([values ?? []])
    ?.map((end) => formatNumber(end))
    .join(' to ');
}

function facts(all: Record<string, Cell>): ReportBlock {
  const known = Object.entries(all).filter(([, cell]) => cell !== undefined && !Number.isNaN(cell));
  return { type: 'facts', facts: Object.fromEntries(known) };
}

function mapSection(picture: EstimatePicture, more: EstimateResults['facts']): ReportSection {
  const { targets, prediction, samples } = picture;
  const figure = { ...estimateFigure(picture), title: undefined, subtitle: undefined };
  const size = isGrid(targets)
    ? {
        Cells: targets.count.length > 1 ? targets.count.join(' × ') : countCells(targets),
        'Cell size': targets.step.map((step) => formatNumber(step)).join(' × '),
      }
    : { Targets: targets.x.length };
  const caption = [
    samples && 'Dots are the samples.',
    picture.quantiles && 'The value is likely to lie between the low and the high end, if the model holds.',
    prediction.variance &&
      !picture.quantiles &&
      'The standard deviation is the likely size of the error of the estimate, if the model holds.',
    !prediction.estimate && prediction.sureness && 'Where sureness is low, another class is nearly as likely.',
  ];
  return {
    title: prediction.variance || prediction.sureness ? 'Estimate and uncertainty' : 'Estimate',
    blocks: [
      facts({
        ...more,
        Samples: samples?.x.length,
        Measured: rangeOf(samples?.values),
        Estimated: rangeOf(prediction.estimate),
        ...size,
      }),
      { type: 'figure', figure, caption: caption.filter(Boolean).join(' ') },
    ],
  };
}

export function variogramSection({ text, ...chart }: NonNullable<EstimateResults['variogram']>): ReportSection {
  const figure = { panels: [{ ...variogramPanel(chart), title: chart.title, aspect: 0.56 }] };
  const caption =
    'How much two samples differ, by the distance between them. The estimate rests on the curve, most of all at short distances. A curve fitted by likelihood can part from the points at long ones.';
  return {
    title: 'Variogram',
    blocks: [
      { type: 'figure', figure, caption },
      { type: 'code', text: text ?? '' },
    ],
  };
}

function errorHistogram(measured: Column, estimate: Column): Panel {
  const errors = Array.from(measured, (value, row) => (estimate[row] ?? NaN) - (value ?? NaN)).filter(Number.isFinite);
  const reach = Math.max(...(extentOf([errors]) ?? [0]).map(Math.abs)) || 1;
  const half = Math.min(15, Math.ceil(Math.sqrt(errors.length) * 0.8)) || 1;
  const counts = new Array<number>(2 * half + 1).fill(0);
  for (const error of errors) counts[half + Math.round((error / reach) * half)]++;
  const layers: Layer[] = [
    { type: 'bars', x: counts.map((_, bin) => ((bin - half) * reach) / half), y: counts },
    { type: 'rule', x: 0, dashed: true },
  ];
  return { title: 'Errors', x: { title: 'Estimated − measured' }, y: { title: 'Samples' }, aspect: 0.8, layers };
}

function validationSection(validation: ValidationSummary, { samples, name }: EstimatePicture): ReportSection {
  const { folds, estimate } = validation;
  const scheme =
    folds !== undefined && folds <= 20 ? `The samples were split into ${folds} folds, and each fold` : 'Each sample';
  const blocks: ReportBlock[] = [
    { type: 'text', text: `${scheme} was left out in turn and estimated from the others.` },
    facts({
      'Root mean square error': validation.rmse,
      'Mean absolute error': validation.mae,
      'Ranked probability score': validation.crps,
      Bias: validation.bias,
      'Inside their 90% interval': percent(validation.coverage),
      'Classed right': percent(validation.accuracy),
      'Brier score': validation.brier,
    }),
  ];
  if (samples && estimate && validation.rmse !== undefined) {
    const measured = samples.values as Column;
    const log = fixSpacing({ spacing: 'auto' }, [measured]).log && (extentOf([estimate])?.[0] ?? 0) > 0;
    const scatter = validationPanel({ measured, estimate, name, log, title: 'Estimated against measured' });
    blocks.push({ type: 'figure', figure: { width: 1000, panels: [scatter, errorHistogram(measured, estimate)] } });
  }
  return { title: 'Cross-validation', blocks };
}

/**
 * Map, uncertainty, variogram, cross-validation, warnings and command, for `renderReport`.
 *
 * @example
 * const targets = gridAround(samples);
 * const html = renderReport(estimateReport({ targets, prediction: kriging(samples).predict(targets), samples }));
 */
export function estimateReport(results: EstimateResults): Report {
  checkKeys('estimateReport', results, [...PICTURE_KEYS, 'facts', 'variogram', 'validation', 'warnings', 'command']);
  const { facts: more, variogram, validation, warnings = [], command, ...picture } = results;
  const sections = [mapSection(picture, more)];
  if (variogram) sections.push(variogramSection(variogram));
  if (validation) sections.push(validationSection(validation, picture));
  const title = picture.title ?? (picture.name ? `Estimate of ${picture.name}` : 'Estimate');
  return { title, subtitle: picture.subtitle, sections, warnings, command };
}
