// The report of a model with time.
import { percent, variogramSection, type EstimateResults, type ValidationSummary } from './estimate-report.js';
import type { Report, ReportBlock, ReportSection } from './report.js';
import { areaPanel, frameOf, inRows, mapDrawerOf, seriesPanel, type TimePicture } from './time.js';

export interface TimeResults
  extends TimePicture, Pick<EstimateResults, 'facts' | 'variogram' | 'warnings' | 'command'> {
  /** By what was left out. */
  readonly validations?: Readonly<Record<string, ValidationSummary>>;
  /** The numbers behind the charts of areas. */
  readonly areaTable?: Readonly<Record<string, readonly (number | string)[]>>;
}

function mapBlock(results: TimeResults): ReportBlock {
  const draw = mapDrawerOf(results);
  const frames = results.maps.map((map) => ({ label: map.label, figure: frameOf(map, results, draw) }));
  const dots = results.readings ? 'Dots are the readings of about that time. ' : '';
  return frames.length > 1
    ? {
        type: 'animation',
        frames,
        caption: `${dots}All times share one color scale. Pick one to stop there, and step with the arrow keys.`,
      }
    : { type: 'figure', figure: frames[0].figure, caption: dots };
}

function areaSection({ areaTable = {}, ...results }: TimeResults): ReportSection {
  const shown = Object.entries(areaTable).filter(([name]) => !/^total(_q|$)/.test(name));
  const columns = shown.map(([, column]) => column);
  const panels = results.areas.map((series) => ({
    ...areaPanel(series, results),
    aspect: results.areas.length > 1 ? 0.68 : 0.4,
  }));
  const caption =
    'Each time has an interval of its own, from joint realizations of the whole map. The expected area counts every place by its chance of being above the limit, so it differs from the area inside the contour.';
  const rows = columns[0].map((_, row) => columns.map((column) => column[row]));
  return {
    title: 'Areas',
    blocks: [
      { type: 'figure', figure: inRows(panels), caption },
      { type: 'table', columns: shown.map(([name]) => name), rows },
    ],
  };
}

function validationSection(validations: NonNullable<TimeResults['validations']>): ReportSection {
  const columns = [
    'Left out',
    'Folds',
    'Root mean square error',
    'Mean absolute error',
    'Bias',
    'Inside their 90% interval',
  ];
  const rows = Object.entries(validations).map(([unit, { folds, rmse, mae, bias, coverage }]) => [
    unit,
    folds,
    rmse,
    mae,
    bias,
    percent(coverage),
  ]);
  const caption =
    'Leaving out stations checks the map between them. Leaving out dates checks a time at which nothing was sampled.';
  return { title: 'Cross-validation', blocks: [{ type: 'table', columns, rows, caption }] };
}

export function timeReport(results: TimeResults): Report {
  const { maps, series, areas, facts = {}, variogram, validations, name, warnings, command } = results;
  const sections: ReportSection[] = [];
  if (maps.length > 0) sections.push({ title: 'Maps', blocks: [mapBlock(results)] });
  if (areas.length > 0) sections.push(areaSection(results));
  if (series.length > 0)
    sections.push({
      title: 'Series',
      blocks: [
        {
          type: 'figure',
          figure: { ...inRows(series.map((each) => seriesPanel(each, results))), columns: 3, width: 1160 },
        },
      ],
    });
  sections[0] = { ...sections[0], blocks: [{ type: 'facts', facts }, ...sections[0].blocks] };
  if (variogram) sections.push(variogramSection(variogram));
  if (validations) sections.push(validationSection(validations));
  return { title: `${name ?? 'Estimate'} over time`, sections, warnings, command };
}
