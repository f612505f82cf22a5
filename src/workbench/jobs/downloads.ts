// The files that the page hands out.
import { AquifoldError, crossValidate, validateStratigraphy, type Grid, type StratigraphyModel } from '../../index.js';
import { encodeResults, fileBytes, type Band } from '../../io/index.js';
import { estimateReport, logReport, renderReport, type EstimateResults, type Report } from '../../plot/index.js';
import { METHOD_NAMES, optionsOf, type Fit, type Site, type UserFile } from '../study.js';
import { chartOf, estimatorOf, predictAt, type Estimate } from './models.js';
import { onProgress } from './progress.js';

function bandsOf({ estimate, variance, class: names, sureness }: Estimate['prediction']): Band[] {
  if (!names)
    return Object.entries({ estimate, variance }).flatMap(([name, values]) =>
      values ? [{ name, values: values as Float64Array }] : [],
    );
  const classes = [...new Set(Array.from(names) as string[])].filter(Boolean).sort();
  const values = Array.from(names, (name) => classes.indexOf(name as string));
  return [
    { name: 'class', values, classes },
    { name: 'sureness', values: sureness as Float64Array },
  ];
}

function reportOfSamples(site: Site, fitted: Fit, results: EstimateResults): Report {
  const { method, variogram, variogramText } = fitted;
  const options = variogram
    ? { ...method.options, variogram }
    : { ...optionsOf(method), folds: Math.min(10, site.samples.x.length) };
  try {
    const validation = crossValidate(site.samples, { ...options, method: method.name as 'kriging', onProgress });
    return estimateReport({
      ...results,
      variogram: variogram && { ...chartOf(site, fitted), text: variogramText },
      validation,
    });
  } catch (error) {
    // Samples too few for these still get their map.
    if (!(error instanceof AquifoldError) || error.code === 'internal') throw error;
    const lack = { code: 'not-validated', message: `The report has no cross-validation. ${error.message}` };
    return estimateReport({ ...results, warnings: [...results.warnings!, lack] });
  }
}

function reportOfLogs({ logs }: Site, fitted: Fit, command: string): Report {
  const model = estimatorOf(fitted) as StratigraphyModel;
  const validation = validateStratigraphy(logs!.holes, { ...fitted.method.options, model: model.model, onProgress });
  return logReport({ ...logs!, model, validation, warnings: [...logs!.warnings, ...model.warnings], command });
}

/** The extension of `name` picks the file: the model, the report, or a format of `encodeResults`. */
export async function download(
  site: Site,
  fitted: Fit,
  grid: Grid,
  name: string,
  command: string,
): Promise<UserFile[]> {
  const model = estimatorOf(fitted);
  if (name.endsWith('.aquifold')) return [{ name, bytes: model.save() }];
  const html = (report: Report): UserFile[] => [{ name, bytes: new TextEncoder().encode(renderReport(report)) }];
  if (site.logs && name.endsWith('.html')) return html(reportOfLogs(site, fitted, command));
  const { prediction, warnings } = predictAt(model, grid);
  const { geographic } = site.samples;
  if (!name.endsWith('.html')) {
    const files = await encodeResults({ targets: grid, bands: bandsOf(prediction), geographic, crs: site.crs }, name);
    return Promise.all(files.map(async (file) => ({ name: file.name, bytes: await fileBytes(file) })));
  }
  const report = reportOfSamples(site, fitted, {
    samples: site.samples,
    targets: grid,
    prediction,
    name: site.name,
    axes: site.axes,
    facts: { Method: METHOD_NAMES[fitted.method.name] },
    warnings: [...site.warnings, ...model.warnings, ...warnings],
    command,
  });
  return html(report);
}
