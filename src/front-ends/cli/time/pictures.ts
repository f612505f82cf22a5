// Pictures and the report of a model with time. This module loads on demand, and aquifold/plot with it.
import type { AnyEstimator } from '../../../core/method.js';
import type { OutputFile } from '../../../io/index.js';
import type { Series } from '../../../plot/time.js';
import { placeNamesOf } from '../../shared/picture.js';
import { drawTimes, MOST_CHARTS, type TimeDrawing, type TimeWorker } from '../../shared/time-pictures.js';
import { colorOf } from '../colors.js';
import { titlesOf } from '../input.js';
import { commandLine, note, printedWarnings, printWarnings } from '../messages.js';
import { withWorkers } from '../workers.js';
import { choseCells, type AreasInTime } from './areas.js';
import type { Fitting, TimePlan } from './plan.js';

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

export function drawInTime(
  model: AnyEstimator,
  plan: TimePlan,
  names: readonly string[],
  areas?: AreasInTime,
  fitting?: Fitting,
): Promise<OutputFile[]> {
  const { flags, place, chosen, sampled, isSeries } = plan;
  const drawing: TimeDrawing = {
    ...{ model, place, chosen, sampled, fitting },
    ...(fitting && { ...titlesOf(fitting.file), stationNames: placeNamesOf(fitting.file.table) }),
    series: isSeries ? { names: place.table && placeNamesOf(place.table) } : undefined,
    keepsCells: choseCells(flags),
    quantiles: flags.quantiles,
    limits: flags.exceedance,
    levels: flags.levels,
    color: colorOf(flags),
    areas: areas && { series: areaSeries(areas, plan), unit: areas.statistics[0].unit, table: areas.table },
  };
  const worker: TimeWorker = {
    predict: (targets, options) =>
      withWorkers('Estimating', flags, (pool, onProgress) => pool.predict(model, targets, { ...options, onProgress })),
    validate: (samples, options) =>
      withWorkers('Cross-validating', flags, (pool, onProgress) =>
        pool.crossValidate(samples, { ...options, onProgress }),
      ),
    note,
    onWarning: (warning) => printWarnings([warning]),
    ending: () => ({ warnings: printedWarnings(), command: commandLine() }),
  };
  return drawTimes(drawing, names, worker);
}
