// Pictures and the report of a model with time. This module loads on demand, and aquifold/plot with it.
import { pick, readColumn, rowsWhere } from '../../../core/columns.js';
import { counted, rounded } from '../../../core/errors.js';
import { isGrid } from '../../../core/grid.js';
import type { AnyEstimator } from '../../../core/method.js';
import { pickSamples, type Points } from '../../../core/samples.js';
import type { Targets } from '../../../core/targets.js';
import type { CrossValidation } from '../../../index.js';
import type { OutputFile, Table } from '../../../io/index.js';
import { columnsFor } from '../../../io/lab/columns.js';
import { firstRowsAt } from '../../../io/lab/repeats.js';
import { countTargets, utf8 } from '../../../io/results.js';
import { renderReport } from '../../../plot/index.js';
import { timeReport, type TimeResults } from '../../../plot/time-report.js';
import { timeFigure, type MapAtTime, type Readings, type Series, type TimePicture } from '../../../plot/time.js';
import { barriersOf, picturePlanOf } from '../../shared/picture.js';
import { notValidated, validationPlan, variogramChartOf } from '../../shared/report.js';
import { evenlyFrom, labelOfTime, timesAsNumbers } from '../../shared/times.js';
import { titlesOf } from '../input.js';
import { commandLine, note, printedWarnings, printWarnings } from '../messages.js';
import { extensionOf } from '../output.js';
import { figureFile } from '../pictures.js';
import { withWorkers } from '../workers.js';
import { coarsened, type AreasInTime } from './areas.js';
import type { Fitting, TimePlan } from './plan.js';
import { atEachTime } from './results.js';

const [MOST_PANELS, MOST_FRAMES, MOST_CHARTS] = [24, 60, 12];
const DRAWN_CELLS = 12_000;
const SERIES_STEPS = 240;
/** A report checks the model on the latest so many readings, since each check kriges them all. */
const MOST_VALIDATED = 30_000;

function readingsOf({ samples }: Fitting): Readings {
  const [x, y] = [readColumn('x', samples.x), samples.y && readColumn('y', samples.y)];
  const [time, values] = [timesAsNumbers(samples.time!), readColumn('values', samples.values)];
  return { x, y, time, values, belowLimit: samples.belowLimit, stations: firstRowsAt(y ? [x, y] : [x]) };
}

/** Every target at the first time, then every target at the next. */
async function predictBands(
  model: AnyEstimator,
  { flags }: TimePlan,
  { interval, statistic, limits }: Pick<TimePicture, 'interval' | 'statistic' | 'limits'>,
  targets: Targets,
  times: readonly number[],
): Promise<Record<'estimate' | 'low' | 'high', Float64Array> & { exceedance?: Float64Array }> {
  const options = { quantiles: [...interval, 0.5], exceedance: limits.slice(0, 1) };
  const { estimate, quantiles, exceedance, warnings } = await withWorkers('Estimating', flags, (pool, onProgress) =>
    pool.predict(model, atEachTime(targets, times), { ...options, onProgress }),
  );
  printWarnings(warnings);
  const [low, high, median] = quantiles!;
  return { estimate: statistic === 'median' ? median : estimate!, low, high, exceedance: exceedance![0] };
}

type Predict = (targets: Targets, times: readonly number[]) => ReturnType<typeof predictBands>;

async function mapsOf(
  predict: Predict,
  { chosen, place }: TimePlan,
  targets: Targets,
  most: number,
): Promise<MapAtTime[]> {
  const times = evenlyFrom(chosen.times, most);
  if (times.length < chosen.times.length)
    note(`The pictures show ${times.length} of the ${chosen.times.length} times.`);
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

function titleOf({ x, y }: Points, row: number, table?: Table): string {
  const [column] = table ? columnsFor('location', table.columns) : [];
  return (
    (column && table!.text(column)[row]) ||
    `At ${[x, y].flatMap((axis) => (axis ? rounded(axis[row]!, 8) : [])).join(', ')}`
  );
}

/** Between the ends, the steps miss the sampled times, at which an interval would shrink to the reading itself. */
async function seriesOf(
  predict: Predict,
  plan: TimePlan,
  points: Points,
  titles: string[],
  readings?: Readings,
): Promise<Series[]> {
  const { times: shown } = plan.chosen.times.length > 1 ? plan.chosen : plan.sampled;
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

/** The area above each limit, in each of the first few areas. */
function areaSeries({ statistics, quantiles }: AreasInTime, { chosen, flags }: TimePlan): Series[] {
  const [low, high] = [Math.min, Math.max].map((end) => quantiles.indexOf(end(...quantiles)));
  const { areas } = statistics[0];
  return areas.slice(0, MOST_CHARTS).flatMap(({ properties }, area) =>
    (flags.exceedance ?? []).map((limit, index) => {
      const above = statistics.map((each) => each.areas[area].above[index]);
      const name = Object.values(properties)[0] ?? (areas.length > 1 ? `Feature ${area + 1}` : undefined);
      return {
        title: `${name === undefined ? 'Area' : `${name}: area`} above ${limit}`,
        times: chosen.times,
        estimate: above.map(({ estimate }) => estimate),
        low: above.map((each) => each.quantiles[low]),
        high: above.map((each) => each.quantiles[high]),
      };
    }),
  );
}

async function checksOf(
  fitting: Fitting,
  { flags }: TimePlan,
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
    note(`The report's variogram and scores are of the latest ${counted(rows.length, 'reading')}.`);
  const validations: Record<string, CrossValidation> = {};
  try {
    for (const leaveOut of ['stations', 'dates'] as const) {
      validations[leaveOut] = await withWorkers('Cross-validating', flags, (pool, onProgress) =>
        pool.crossValidate(recent.samples, { ...validationPlan(recent), leaveOut, onProgress }),
      );
    }
    return { variogram: variogramChartOf(recent), validations };
  } catch (error) {
    printWarnings([notValidated(error)]);
    return {};
  }
}

export async function drawInTime(
  model: AnyEstimator,
  plan: TimePlan,
  names: readonly string[],
  areas?: AreasInTime,
  fitting?: Fitting,
): Promise<OutputFile[]> {
  const { flags, place, chosen, sampled, isSeries } = plan;
  const { quantiles = [0.05, 0.95], statistic } = picturePlanOf(model, flags.quantiles);
  const drawn = {
    interval: [Math.min(...quantiles), Math.max(...quantiles)],
    statistic,
    limits: flags.exceedance ?? [],
  };
  const predict: Predict = (targets, times) => predictBands(model, plan, drawn, targets, times);
  const hasReport = names.some((name) => extensionOf(name) === '.html');
  const readings = fitting && readingsOf(fitting);
  const targets =
    isGrid(place.targets) && chosen.times.length > 1 ? coarsened(place.targets, flags, DRAWN_CELLS) : place.targets;
  const maps = isSeries ? [] : await mapsOf(predict, plan, targets, hasReport ? MOST_FRAMES : MOST_PANELS);
  let series: Series[] = [];
  if (isSeries) {
    const points = targets as Points;
    series = await seriesOf(
      predict,
      plan,
      points,
      Array.from(points.x, (_, row) => titleOf(points, row, place.table)),
      readings,
    );
  } else if (hasReport && readings && !fitting.samples.covariates) {
    const rows = chartedStations(readings);
    const points = { x: pick(readings.x, rows), y: readings.y && pick(readings.y, rows) };
    series = await seriesOf(
      predict,
      plan,
      points,
      rows.map((row) => titleOf(readings, row, fitting.file.table)),
      readings,
    );
  }
  const { title: name, axes } = fitting ? titlesOf(fitting.file) : {};
  const picture: TimePicture = {
    ...drawn,
    targets,
    maps,
    series,
    readings,
    name,
    axes,
    areas: areas ? areaSeries(areas, plan) : [],
    areaUnit: areas?.statistics[0].unit,
    dates: chosen.kind === 'dates',
    geographic: place.geographic,
    barriers: barriersOf(model),
    contours: flags.levels,
  };

  const report = async (): Promise<string> => {
    const checks = fitting && (await checksOf(fitting, plan, readings!));
    const facts = {
      ...(readings && {
        Stations: new Set(readings.stations).size,
        Readings: readings.values.filter(Number.isFinite).length,
      }),
      Sampled: [sampled.times[0], sampled.times.at(-1)!].map((time) => labelOfTime(sampled.kind, time)).join(' to '),
    };
    return renderReport(
      timeReport({
        ...picture,
        ...checks,
        facts,
        areaTable: areas?.table,
        warnings: printedWarnings(),
        command: commandLine(),
      }),
    );
  };
  const files: OutputFile[] = [];
  for (const each of names) {
    if (extensionOf(each) === '.html') files.push({ name: each, chunks: [utf8(await report())] });
    else files.push(await figureFile(timeFigure({ ...picture, maps: evenlyFrom(maps, MOST_PANELS) }), each));
  }
  return files;
}
