// The files that the page hands out.
import {
  AquifoldError,
  crossValidate,
  validateStratigraphy,
  type Grid,
  type StratigraphyModel,
} from '../../../index.js';
import { encodeResults, fileBytes, type Band } from '../../../io/index.js';
import { estimateReport, logReport, renderReport, type EstimateResults, type Report } from '../../../plot/index.js';
import { METHOD_NAMES, optionsOf, type Fit, type Plan, type Section, type Site, type UserFile } from '../study.js';
import { chartOf, estimatorOf, predictAt, realize, type Estimate } from './models.js';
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

type Notes = NonNullable<EstimateResults['warnings']>;

/** Data too few to validate still get their report. */
function validated(warnings: Notes, write: (warnings: Notes, validate: boolean) => Report): Report {
  try {
    return write(warnings, true);
  } catch (error) {
    if (!(error instanceof AquifoldError) || error.code === 'internal') throw error;
    const lack = { code: 'not-validated', message: `The report has no cross-validation. ${error.message}` };
    return write([...warnings, lack], false);
  }
}

function reportOfSamples({ site, fitted, grid, command }: Order): Report {
  const { samples, name, axes } = site;
  const { method, variogram, variogramText } = fitted;
  const model = estimatorOf(fitted);
  const { prediction, warnings: own } = predictAt(model, grid);
  const results = {
    samples,
    targets: grid,
    prediction,
    name,
    axes,
    facts: { Method: METHOD_NAMES[method.name] },
    command,
  };
  const options = variogram
    ? { ...method.options, variogram }
    : { ...optionsOf(method, site), folds: Math.min(10, samples.x.length) };
  return validated([...site.warnings, ...model.warnings, ...own], (warnings, validate) =>
    estimateReport({
      ...results,
      warnings,
      ...(validate && {
        variogram: variogram && { ...chartOf(site, fitted), text: variogramText },
        validation: crossValidate(samples, { ...options, method: method.name as 'kriging', onProgress }),
      }),
    }),
  );
}

function reportOfLogs({ site, fitted, command, plan, section }: Order): Report {
  const logs = site.logs!;
  const model = estimatorOf(fitted) as StratigraphyModel;
  const sections = [{ from: section!.from, to: section!.to }];
  const results = { ...logs, model, sections, [plan!.byDepth ? 'depths' : 'elevations']: [plan!.level], command };
  return validated([...logs.warnings, ...model.warnings], (warnings, validate) => {
    const options = { ...fitted.method.options, model: model.model, onProgress };
    return logReport({
      ...results,
      warnings,
      validation: validate ? validateStratigraphy(logs.holes, options) : undefined,
    });
  });
}

function rasterBands({ site, fitted, grid, realization }: Order): Band[] {
  if (!realization) return bandsOf(predictAt(estimatorOf(fitted), grid).prediction);
  const { options, index } = realization;
  const { fields, classes } = realize(site, grid, options, index, index + 1);
  return [{ name: `r${index + 1}`, values: fields[0], classes }];
}

export async function download(order: Order): Promise<UserFile[]> {
  const { site, fitted, grid, name, crs = site.crs } = order;
  if (name.endsWith('.aquifold')) return [{ name, bytes: estimatorOf(fitted).save() }];
  if (name.endsWith('.html')) {
    const report = site.logs ? reportOfLogs(order) : reportOfSamples(order);
    return [{ name, bytes: new TextEncoder().encode(renderReport(report)) }];
  }
  const { geographic } = site.samples;
  const files = await encodeResults({ targets: grid, bands: rasterBands(order), geographic, crs }, name);
  return Promise.all(files.map(async (file) => ({ name: file.name, bytes: await fileBytes(file) })));
}
