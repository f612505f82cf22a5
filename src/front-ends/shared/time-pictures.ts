// Pictures and the report of a model with time.
import { pick, readColumn, rowsWhere } from '../../core/columns.js';
import { counted, rounded } from '../../core/errors.js';
import { isGrid } from '../../core/grid.js';
import type { AnyEstimator, AnyPrediction } from '../../core/method.js';
import { pickSamples, type Points, type Samples } from '../../core/samples.js';
import type { Targets } from '../../core/targets.js';
import type { CrossValidation, CrossValidationOptions, Warning } from '../../index.js';
import type { OutputFile, Results } from '../../io/index.js';
import { firstRowsAt } from '../../io/lab/repeats.js';
import { countTargets, utf8 } from '../../io/results.js';
import { renderReport } from '../../plot/index.js';
import { timeReport, type TimeResults } from '../../plot/time-report.js';
import { timeFigure, type MapAtTime, type Readings, type Series, type TimePicture } from '../../plot/time.js';
import { figureFile, type Presentation, type Teller } from './drawing.js';
import { extensionOf } from './formats.js';
import { coarsened } from './grids.js';
import { barriersOf, picturePlanOf } from './picture.js';
import { notValidated, validationPlan, variogramChartOf, type FittedMethod } from './report.js';
import { atEachTime, evenlyFrom, labelOfTime, timesAsNumbers, type Timeline } from './times.js';

export const MOST_CHARTS = 12;
const [MOST_PANELS, MOST_FRAMES] = [24, 60];
const DRAWN_CELLS = 12_000;
const SERIES_STEPS = 240;
/** A report checks the model on the latest so many readings, since each check kriges them all. */
const MOST_VALIDATED = 30_000;

export interface TimeDrawing extends Pick<Presentation, 'title' | 'axes' | 'levels' | 'color'> {
  readonly model: AnyEstimator;
  readonly place: Omit<Results, 'bands'>;
  readonly sampled: Timeline;
  readonly chosen: Timeline;
  /** Follows each target through time, in place of maps. */
  readonly series?: { readonly names?: readonly string[] };
  /** Whether the user chose the cells. Otherwise many maps get fewer. */
  readonly keepsCells: boolean;
  readonly quantiles?: readonly number[];
  readonly limits?: readonly number[];
  readonly areas?: {
    readonly series: Series[];
    readonly unit?: string | null;
    readonly table: TimeResults['areaTable'];
  };
  /** If the samples are at hand. */
  readonly fitting?: FittedMethod;
  /** One for each sample. */
  readonly stationNames?: readonly string[];
}

/** What a front end computes, on its own thread or on a pool, and how it tells its user. */
export interface TimeWorker extends Teller {
  predict(targets: Targets, options: object): AnyPrediction | Promise<AnyPrediction>;
  validate(samples: Samples, options: CrossValidationOptions): CrossValidation | Promise<CrossValidation>;
  note?(text: string): void;
  onWarning(warning: Warning): void;
}

function readingsOf({ samples }: FittedMethod): Readings {
  const [x, y] = [readColumn('x', samples.x), samples.y && readColumn('y', samples.y)];
  const [time, values] = [timesAsNumbers(samples.time!), readColumn('values', samples.values)];
  return { x, y, time, values, belowLimit: samples.belowLimit, stations: firstRowsAt(y ? [x, y] : [x]) };
}

/** Every target at the first time, then every target at the next. */
async function predictBands(
  worker: TimeWorker,
  { interval, statistic, limits }: Pick<TimePicture, 'interval' | 'statistic' | 'limits'>,
  targets: Targets,
  times: readonly number[],
): Promise<Record<'estimate' | 'low' | 'high', Float64Array> & { exceedance?: Float64Array }> {
  const options = { quantiles: [...interval, 0.5], exceedance: limits.slice(0, 1) };
  const { estimate, quantiles, exceedance, warnings } = await worker.predict(atEachTime(targets, times), options);
  for (const warning of warnings) worker.onWarning(warning);
  const [low, high, median] = quantiles!;
  return { estimate: statistic === 'median' ? median : estimate!, low, high, exceedance: exceedance![0] };
}

type Predict = (targets: Targets, times: readonly number[]) => ReturnType<typeof predictBands>;

async function mapsOf(
  predict: Predict,
  { chosen, place }: TimeDrawing,
  targets: Targets,
  most: number,
): Promise<MapAtTime[]> {
  const times = evenlyFrom(chosen.times, most);
  const columns = Object.entries(await predict(targets, times));
  const count = countTargets(targets);
  const at = (index: number, column?: Float64Array): Float64Array | undefined =>
    column
      ?.subarray(index * count, (index + 1) * count)
      .map((value, cell) => (Number.isNaN(place.stencil?.[cell]) ? NaN : value));
  return times.map((time, index) => {
    const bands = Object.fromEntries(columns.map(([name, column]) => [name, at(index, column)]));
    return { ...bands, time, label: labelOfTime(chosen.kind, time) } as MapAtTime;
  });
}

const titleOf = ({ x, y }: Points, row: number, names?: readonly string[]): string =>
  names?.[row] || `At ${[x, y].flatMap((axis) => (axis ? rounded(axis[row]!, 8) : [])).join(', ')}`;

/** Between the ends, the steps miss the sampled times, at which an interval would shrink to the reading itself. */
async function seriesOf(
  predict: Predict,
  { chosen, sampled }: TimeDrawing,
  points: Points,
  titles: string[],
  readings?: Readings,
): Promise<Series[]> {
  const { times: shown } = chosen.times.length > 1 ? chosen : sampled;
  const times = Array.from(
    { length: SERIES_STEPS + 1 },
    (_, step) => shown[0] + ((shown.at(-1)! - shown[0]) * (step + 1e-3)) / (SERIES_STEPS + 2e-3),
  );
  const bands = await predict(points, times);
  return titles.map((title, row) => {
    const own = (column: Float64Array): Float64Array => column.filter((_, index) => index % titles.length === row);
    const station = readings?.x.findIndex((x, other) => x === points.x[row] && readings.y?.[other] === points.y?.[row]);
    return {
      title,
      times: [shown[0], ...times.slice(1, -1), shown.at(-1)!],
      station,
      estimate: own(bands.estimate),
      low: own(bands.low),
      high: own(bands.high),
    };
  });
}

/** The stations with the highest readings. */
function chartedStations({ stations, values }: Readings): number[] {
  const highest = new Map<number, number>();
  stations.forEach(
    (station, row) => values[row] > (highest.get(station) ?? -Infinity) && highest.set(station, values[row]),
  );
  return [...highest.keys()].sort((a, b) => highest.get(b)! - highest.get(a)!).slice(0, MOST_CHARTS);
}

async function checksOf(
  fitting: FittedMethod,
  worker: TimeWorker,
  { time }: Readings,
): Promise<Pick<TimeResults, 'variogram' | 'validations'>> {
  const since = time.filter(Number.isFinite).sort().at(-MOST_VALIDATED) ?? -Infinity;
  const rows = rowsWhere(time.length, (row) => time[row] >= since);
  const recent = {
    ...fitting,
    samples: pickSamples(fitting.samples, rows),
    options: fitting.method.pickRows?.(fitting.options, rows) ?? fitting.options,
  };
  if (since > -Infinity)
    worker.note?.(`The report's variogram and scores are of the latest ${counted(rows.length, 'reading')}.`);
  const validations: Record<string, CrossValidation> = {};
  try {
    for (const leaveOut of ['stations', 'dates'] as const)
      validations[leaveOut] = await worker.validate(recent.samples, { ...validationPlan(recent), leaveOut });
    return { variogram: variogramChartOf(recent), validations };
  } catch (error) {
    worker.onWarning(notValidated(error));
    return {};
  }
}

async function pictureOf(drawing: TimeDrawing, worker: TimeWorker, hasReport: boolean): Promise<TimePicture> {
  const { model, place, chosen, areas, fitting, limits = [] } = drawing;
  const { quantiles = [0.05, 0.95], statistic } = picturePlanOf(model, drawing.quantiles);
  const drawn = { interval: [Math.min(...quantiles), Math.max(...quantiles)], statistic, limits };
  const predict: Predict = (targets, times) => predictBands(worker, drawn, targets, times);
  const readings = fitting && readingsOf(fitting);
  const isThinned = chosen.times.length > 1 && !drawing.keepsCells;
  const targets = isThinned && isGrid(place.targets) ? coarsened(place.targets, DRAWN_CELLS) : place.targets;
  const maps = drawing.series ? [] : await mapsOf(predict, drawing, targets, hasReport ? MOST_FRAMES : MOST_PANELS);
  if (maps.length > 0 && maps.length < chosen.times.length)
    worker.note?.(`The pictures show ${maps.length} of the ${chosen.times.length} times.`);
  let series: Series[] = [];
  if (drawing.series) {
    const points = targets as Points;
    const titles = Array.from(points.x, (_, row) => titleOf(points, row, drawing.series!.names));
    series = await seriesOf(predict, drawing, points, titles, readings);
  } else if (hasReport && readings && !fitting.samples.covariates) {
    const rows = chartedStations(readings);
    const points = { x: pick(readings.x, rows), y: readings.y && pick(readings.y, rows) };
    const titles = rows.map((row) => titleOf(readings, row, drawing.stationNames));
    series = await seriesOf(predict, drawing, points, titles, readings);
  }
  return {
    ...{ ...drawn, targets, maps, series, readings },
    name: drawing.title,
    axes: drawing.axes,
    areas: areas?.series ?? [],
    areaUnit: areas?.unit,
    dates: chosen.kind === 'dates',
    geographic: place.geographic,
    barriers: barriersOf(model),
    contours: drawing.levels,
    color: drawing.color,
  };
}

async function reportOf(
  { fitting, sampled, areas }: TimeDrawing,
  worker: TimeWorker,
  picture: TimePicture,
): Promise<string> {
  const { readings } = picture;
  const checks = fitting && (await checksOf(fitting, worker, readings!));
  const facts = {
    ...(readings && {
      Stations: new Set(readings.stations).size,
      Readings: readings.values.filter(Number.isFinite).length,
    }),
    Sampled: [sampled.times[0], sampled.times.at(-1)!].map((time) => labelOfTime(sampled.kind, time)).join(' to '),
  };
  return renderReport(timeReport({ ...picture, ...checks, facts, areaTable: areas?.table, ...worker.ending() }));
}

export async function drawTimes(
  drawing: TimeDrawing,
  names: readonly string[],
  worker: TimeWorker,
): Promise<OutputFile[]> {
  const isReport = (name: string): boolean => extensionOf(name) === '.html';
  const picture = await pictureOf(drawing, worker, names.some(isReport));
  const files: OutputFile[] = [];
  for (const name of names) {
    if (isReport(name)) files.push({ name, chunks: [utf8(await reportOf(drawing, worker, picture))] });
    else {
      const figure = timeFigure({ ...picture, maps: evenlyFrom(picture.maps, MOST_PANELS) });
      files.push(await figureFile(figure, name, worker.onWarning));
    }
  }
  return files;
}
