// The files that the page hands out. They hold the same bytes as the command's: numbers are exact.
import { sitesOf } from '../../../core/model-sites.js';
import { PICTURE_ERROR } from '../../../core/tiles.js';
import { crossValidate, validateStratigraphy, type StratigraphyModel, type Warning } from '../../../index.js';
import { encodeResults, fileBytes, type Band, type OutputFile, type Results } from '../../../io/index.js';
import { utf8 } from '../../../io/results.js';
import { logFigure, logReport, renderReport, type ColorScheme, type Figure } from '../../../plot/index.js';
import { maskedFigure, maskedReport } from '../../../plot/logs/masked.js';
import type { AnyResults } from '../../../plot/logs/results.js';
import { bandsOf, predictOptionsOf, realizationBand, surfaceColumns, type Wanted } from '../../shared/bands.js';
import { drawResults, figureFile, type Presentation } from '../../shared/drawing.js';
import { isPicture } from '../../shared/formats.js';
import { gridOver, verticesOfMask } from '../../shared/grids.js';
import { barriersOf, realizationsSubtitle } from '../../shared/picture.js';
import { notValidated, reportPartsOf } from '../../shared/report.js';
import { drawTimes, type TimeDrawing } from '../../shared/time-pictures.js';
import { labelOfTime } from '../../shared/times.js';
import { lineOf } from '../cuts.js';
import { libraryOptions, simulationOptionsOf } from '../methods.js';
import type { Cells, Fit, Options, Plan, Section, Site, UserFile } from '../study.js';
import { logSiteOf } from './logs.js';
import { estimatorOf, fittedMethodOf, realize } from './models.js';
import { onProgress } from './progress.js';

export interface Order {
  readonly site: Site;
  readonly fitted: Fit;
  readonly grid: Cells;
  /** Its extension picks the file: the model, a picture, the report, or a format of `encodeResults`. */
  readonly name: string;
  readonly limit?: number;
  /** Of contours. */
  readonly levels?: readonly number[];
  /** All realizations up to this one, in place of the estimate. */
  readonly realization?: { readonly options: Options; readonly index: number };
  /** The rest is for pictures and reports. */
  readonly command: string;
  readonly fileName?: string;
  readonly plan?: Plan;
  readonly section?: Section;
  readonly scheme?: ColorScheme;
  /** Whether the user chose the size of the cells. */
  readonly keepsCells: boolean;
}

async function pictureOfLogs(order: Order): Promise<OutputFile> {
  const { site, fitted, name, command, fileName, plan, section, realization } = order;
  const results: AnyResults = {
    ...logSiteOf(site.logs!, fitted),
    title: fileName,
    sections: [lineOf(section!)],
    [plan!.byDepth ? 'depths' : 'elevations']: [plan!.level],
    realizations: realization && { ...simulationOptionsOf(site, realization.options), count: realization.index + 1 },
  };
  if (!name.endsWith('.html')) return figureFile(maskedFigure(logFigure(results), site.mask), name);
  const warnings = [...site.warnings, ...fitted.warnings];
  let validation;
  try {
    if (site.logged === 'soils')
      validation = validateStratigraphy(site.logs!.holes, { ...libraryOptions(fitted.method, site), onProgress });
  } catch (error) {
    warnings.push(notValidated(error));
  }
  const report = maskedReport(logReport({ ...results, warnings, validation, command }), site.mask);
  return { name, chunks: [utf8(renderReport(report))] };
}

function resultsOfLogs({ site, fitted, realization }: Order): Results {
  const { model } = logSiteOf(site.logs!, fitted);
  const { x, y, z } = sitesOf(model)!.points;
  const { mask } = site;
  const vertices = mask && verticesOfMask(mask, { x, y }, 'The mask');
  const targets = { ...gridOver('surfaces' in model ? { x, y } : { x, y, z }, {}, vertices), ...(mask && { mask }) };
  const classes = 'classes' in model ? model.classes : undefined;
  let bands: Band[];
  if ('surfaces' in model) {
    const columns = surfaceColumns(model.units, model.surfaces(targets, { onProgress }));
    bands = Object.entries(columns).map(([name, values]) => ({ name, values }));
  } else if (realization) {
    const simulation = model.simulate(targets, simulationOptionsOf(site, realization.options));
    bands = Array.from({ length: realization.index + 1 }, (_, k) =>
      realizationBand(k, simulation.realization(k), classes),
    );
  } else {
    const prediction = model.predict(targets, { onProgress }) as ReturnType<StratigraphyModel['predict']>;
    bands = bandsOf(prediction, { probabilities: classes !== undefined }, classes !== undefined);
  }
  return { targets, bands, crs: site.crs };
}

/** A picture is of the time that is shown, and a report of all times. */
function picturesInTime({
  site,
  fitted,
  grid,
  name,
  limit,
  levels,
  scheme,
  keepsCells,
  command,
}: Order): Promise<OutputFile[]> {
  const { time, ...targets } = grid;
  const fitting = fittedMethodOf(site, fitted);
  const { model } = fitting;
  const warnings = [...site.warnings, ...fitted.warnings];
  const drawing: TimeDrawing = {
    ...{ ...site.titles, model, fitting, levels, keepsCells },
    place: { targets, geographic: site.samples.geographic },
    sampled: site.sampled!,
    chosen: name.endsWith('.html') ? site.timeline! : { ...site.timeline!, times: [time!] },
    limits: limit === undefined ? [] : [limit],
    color: scheme && { scheme },
    stationNames: site.names,
  };
  return drawTimes(drawing, [name], {
    predict: (places, options) => model.predict(places, { ...options, onProgress }),
    validate: (samples, options) => crossValidate(samples, { ...options, onProgress }),
    onWarning: (warning) => void warnings.push(warning),
    ending: () => ({ warnings, command }),
  });
}

async function filesOfSamples(order: Order): Promise<OutputFile[]> {
  const { site, fitted, grid, name, limit, realization, command, levels, scheme } = order;
  const { samples, timeline, crs } = site;
  const { time, ...targets } = grid;
  const model = estimatorOf(fitted);
  const plan = isPicture(name) && limit === undefined && !realization ? fitted.picture : {};
  const warnings: Warning[] = [...site.warnings];
  const presentation: Presentation = {
    ...site.titles,
    samples,
    barriers: barriersOf(model),
    levels,
    color: scheme && { scheme },
  };
  let bands: Band[];
  if (realization) {
    const { options, index } = realization;
    const { fields, classes, method, warnings: own } = realize(site, grid, options, 0, index + 1);
    bands = fields.map((field, k) => realizationBand(k, field, classes));
    warnings.push(...own);
    Object.assign(presentation, {
      subtitle: realizationsSubtitle(index + 1, method, options.seed),
      barriers: site.barriers,
    });
  } else {
    const wanted: Wanted = {
      quantiles: plan.quantiles,
      exceedance: limit === undefined ? undefined : [limit],
      maxError: isPicture(name) ? PICTURE_ERROR : undefined,
    };
    const prediction = model.predict(grid, { ...predictOptionsOf(model, wanted), onProgress });
    bands = bandsOf(prediction, wanted, fitted.showsClasses);
    warnings.push(...fitted.warnings, ...prediction.warnings);
    presentation.report = async () => {
      const method = fittedMethodOf(site, fitted);
      const parts = await reportPartsOf(method, (each) => crossValidate(method.samples, { ...each, onProgress }));
      warnings.push(...parts.warnings);
      return parts;
    };
  }
  const results = { targets, bands, geographic: samples.geographic, crs };
  if (isPicture(name)) {
    const shown = { ...presentation, pictured: { results, plan } };
    return [await drawResults(results, name, shown, { ending: () => ({ warnings, command }) })];
  }
  if (timeline && name.endsWith('.csv'))
    bands.unshift({
      name: 'time',
      classes: [labelOfTime(timeline.kind, time!)],
      values: new Float64Array(bands[0].values!.length),
    });
  return encodeResults(results, name, { levels });
}

const whole = async (file: OutputFile): Promise<UserFile> => ({ name: file.name, bytes: await fileBytes(file) });

export const drawFigure = async (figure: Figure, name: string): Promise<UserFile> =>
  whole(await figureFile(figure, name));

export async function download(order: Order): Promise<UserFile[]> {
  const { site, fitted, name } = order;
  if (name.endsWith('.aquifold')) return [{ name, bytes: estimatorOf(fitted).save() }];
  const files = !site.logs
    ? await (site.timeline && isPicture(name) ? picturesInTime : filesOfSamples)(order)
    : isPicture(name)
      ? [await pictureOfLogs(order)]
      : await encodeResults(resultsOfLogs(order), name);
  return Promise.all(files.map(whole));
}
