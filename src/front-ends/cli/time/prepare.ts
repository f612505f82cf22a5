// What `estimate` and `predict` do with a model that has time: at which times, and into which files.
import type { Command } from 'commander';
import { counted } from '../../../core/errors.js';
import { isGrid } from '../../../core/grid.js';
import type { AnyEstimator } from '../../../core/method.js';
import type { TimeColumn } from '../../../core/times.js';
import { AquifoldError } from '../../../index.js';
import { findColumn, matchColumn, namedColumn } from '../../../io/find-columns.js';
import { formatCsv } from '../../../io/index.js';
import { findDateColumn } from '../../../io/lab/repeats.js';
import { checkLimit } from '../../../io/limits.js';
import { countTargets, utf8 } from '../../../io/results.js';
import { readTimeColumn } from '../../../io/time-column.js';
import { chooseTimes, labelOfTime, timesAsNumbers, type Timeline } from '../../shared/times.js';
import { print } from '../files.js';
import { note, printWarnings } from '../messages.js';
import { checkOutput, checkOutputName, isPicture, writeAndTell } from '../output.js';
import type { TargetFile } from '../targets.js';
import { takeTileOutputs } from '../tiles/output.js';
import { prepareAreasInTime } from './areas.js';
import type { Fitting, TimeFlags } from './plan.js';
import { predictInTime } from './results.js';

/** Up to so many points are each followed through time, where more make a map. */
const MOST_SERIES = 12;
const MAX_TARGETS = 100_000_000;

/** These join the group of flags that was added last. */
export function addTimeFlags(command: Command): Command {
  return command.option(
    '--every <step>',
    'with time: the step between the dates of a period, such as 10d, month or year',
  );
}

const invalid = (message: string): AquifoldError => new AquifoldError('invalid-option', message);

export function refuseTimeFlags(flags: TimeFlags, names: readonly (keyof TimeFlags)[], advice: string): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given) throw invalid(`--${given} is for a model with time. ${advice}`);
}

/** The targets' column that is named as the samples' is, or else one that plainly holds times. */
function ownTimes({ table }: TargetFile, flags: TimeFlags, { kind }: Timeline, named?: string): TimeColumn | undefined {
  if (!table || (flags.date ?? flags.every) !== undefined) return undefined;
  const column =
    named === undefined && flags.time !== undefined
      ? namedColumn(table, flags.time)
      : ((named && matchColumn(table, named)) ??
        (kind === 'dates' ? findDateColumn(table) : undefined) ??
        findColumn(table, ['time']));
  if (column) note(`${table.name}: time = ${column}`);
  return column ? readTimeColumn(table, column, kind) : undefined;
}

function tellOfTimes({ kind, times }: Timeline, sampled: Timeline): void {
  const spanOf = (all: readonly number[]): string =>
    [...new Set([all[0], all.at(-1)!])].map((time) => labelOfTime(kind, time)).join(' to ');
  note(`Estimating at ${counted(times.length, 'time')}: ${spanOf(times)}`);
  const outside = times.filter((time) => time < sampled.times[0] || time > sampled.times.at(-1)!);
  const message = `The samples run from ${spanOf(sampled.times)}, so ${counted(outside.length, 'time')} outside that can only fade toward the long-term mean. No trend is carried on.`;
  if (outside.length > 0) printWarnings([{ code: 'outside-period', message, rows: [] }]);
}

/** Refuses now what would fail after the fit, and returns what writes the results. `named` is the samples' column of time. */
export async function prepareTimes(
  flags: TimeFlags,
  place: TargetFile,
  sampled: Timeline,
  named?: string,
): Promise<(model: AnyEstimator, fitting?: Fitting) => Promise<void>> {
  if (sampled.times.length === 0) throw new AquifoldError('too-few-samples', 'No sample has a time.');
  const own = ownTimes(place, flags, sampled, named);
  const isSeries = !isGrid(place.targets) && countTargets(place.targets) <= MOST_SERIES;
  const chosen = own
    ? { ...sampled, times: [] }
    : chooseTimes(sampled, flags, isSeries ? (times) => [...times] : undefined);
  const plan = { flags, place, sampled, chosen, isSeries, own: own && timesAsNumbers(own) };
  if (!own) tellOfTimes(chosen, sampled);
  checkLimit(
    'This series',
    countTargets(place.targets) * chosen.times.length,
    MAX_TARGETS,
    'targets',
    'Use larger cells, or fewer dates.',
  );

  const outputs = flags.output?.length;
  const writeTiles = await takeTileOutputs(flags, place);
  if ((flags.output?.length !== outputs || flags.suggest !== undefined) && chosen.times.length !== 1)
    throw invalid(
      `${flags.suggest ? '--suggest is' : 'Tiles are'} for one time. Choose it with --date, as in --date latest.`,
    );
  const names = [...new Set(flags.output ?? ['-'])];
  const [pictures, data] = [names.filter(isPicture), names.filter((name) => !isPicture(name))];
  if (pictures.length > 0 && (own || flags.suggest !== undefined))
    throw invalid(
      own
        ? `${pictures[0]} needs times that all targets share. Choose them with --date.`
        : 'With time, --suggest writes no pictures.',
    );
  const sumAreas = await prepareAreasInTime(plan, pictures.length > 0);
  await checkOutput({ ...flags, output: flags.areas === undefined ? names : pictures }, place);
  if (flags.areas !== undefined) for (const name of data) if (name !== '-') await checkOutputName(name, ['.csv']);

  return async (model, fitting) => {
    const areas = await sumAreas?.(model);
    const encode =
      flags.areas !== undefined
        ? async (name: string) => [{ name, chunks: [utf8(formatCsv(areas!.table))] }]
        : data.length > 0 && (await predictInTime(model, plan));
    const files = [...(fitting?.saved ?? [])];
    for (const name of data) if (encode && name !== '-') files.push(...(await encode(name)));
    if (pictures.length > 0)
      files.push(...(await (await import('./pictures.js')).drawInTime(model, plan, pictures, areas, fitting)));
    await writeAndTell(files);
    await writeTiles(model, fitting?.file.samples.columns.value, chosen.times[0]);
    if (encode && data.includes('-')) await print((await encode('.csv'))[0].chunks);
  };
}
