// The files that the page hands out.
import { crossValidate, validateStratigraphy, type Grid, type StratigraphyModel } from '../../../index.js';
import { encodeResults, fileBytes, type Band } from '../../../io/index.js';
import { estimateReport, logReport, renderReport, type Report } from '../../../plot/index.js';
import { bandsOf, predictOptionsOf, realizationBand, showsClasses } from '../../shared/bands.js';
import { notValidated, reportPartsOf } from '../../shared/report.js';
import type { Fit, Plan, Section, Site, UserFile } from '../study.js';
import { estimatorOf, predictAt, realize, fittedMethodOf } from './models.js';
import { onProgress } from './progress.js';

export interface Order {
  readonly site: Site;
  readonly fitted: Fit;
  readonly grid: Grid;
  /** Its extension picks the file: the model, the report, or a format of `encodeResults`. */
  readonly name: string;
  /** For the report. */
  readonly command: string;
  readonly plan?: Plan;
  readonly section?: Section;
  /** For the raster. */
  readonly crs?: string;
  readonly realization?: { readonly options: object; readonly index: number };
}

async function reportOfSamples({ site, fitted, grid, command }: Order): Promise<Report> {
  const { samples, name, axes } = site;
  const method = fittedMethodOf(site, fitted);
  const { prediction, plan, warnings: own } = predictAt(estimatorOf(fitted), grid);
  const parts = await reportPartsOf(method, (plan) => crossValidate(method.samples, { ...plan, onProgress }));
  const warnings = [...site.warnings, ...method.model.warnings, ...own, ...parts.warnings];
  return estimateReport({ samples, targets: grid, prediction, ...plan, name, axes, command, ...parts, warnings });
}

function reportOfLogs({ site, fitted, command, plan, section }: Order): Report {
  const logs = site.logs!;
  const model = estimatorOf(fitted) as StratigraphyModel;
  const sections = [{ from: section!.from, to: section!.to }];
  const results = { ...logs, model, sections, [plan!.byDepth ? 'depths' : 'elevations']: [plan!.level], command };
  const warnings = [...logs.warnings, ...model.warnings];
  let validation;
  try {
    validation = validateStratigraphy(logs.holes, { ...fitted.method.options, model: model.model, onProgress });
  } catch (error) {
    warnings.push(notValidated(error));
  }
  return logReport({ ...results, warnings, validation });
}

function rasterBands({ site, fitted, grid, realization }: Order): Band[] {
  if (realization) {
    const { options, index } = realization;
    const { fields, classes } = realize(site, grid, options, index, index + 1);
    return [realizationBand(index, fields[0], classes)];
  }
  const model = estimatorOf(fitted);
  return bandsOf(model.predict(grid, { ...predictOptionsOf(model, {}), onProgress }), {}, showsClasses(model));
}

export async function download(order: Order): Promise<UserFile[]> {
  const { site, fitted, grid, name, crs = site.crs } = order;
  if (name.endsWith('.aquifold')) return [{ name, bytes: estimatorOf(fitted).save() }];
  if (name.endsWith('.html')) {
    const report = site.logs ? reportOfLogs(order) : await reportOfSamples(order);
    return [{ name, bytes: new TextEncoder().encode(renderReport(report)) }];
  }
  const { geographic } = site.samples;
  const files = await encodeResults({ targets: grid, bands: rasterBands(order), geographic, crs }, name);
  return Promise.all(files.map(async (file) => ({ name: file.name, bytes: await fileBytes(file) })));
}
