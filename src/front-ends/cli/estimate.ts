import type { Command } from 'commander';
import { AquifoldError } from '../../index.js';
import { chooseEstimator, ESTIMATORS, findEstimator } from '../../subjects/estimators.js';
import { barriersOf } from '../shared/picture.js';
import { reportPartsOf, type FittedMethod, type ReportParts } from '../shared/report.js';
import { screeningFor } from '../shared/screening.js';
import { optionsOf } from '../shared/settings.js';
import { timelineOf } from '../shared/times.js';
import { coveringAreas, prepareAreas } from './areas.js';
import { suggestBarriers } from './barriers.js';
import { checkWritable } from './files.js';
import { addFileFlags, addOutputFlags, addSampleFlags, addTargetFlags } from './file-flags.js';
import { addHelp } from './help.js';
import type { OutputFlags, SampleFlags, TargetFlags } from './file-flags.js';
import { hasClasses, readSamples, titlesOf } from './input.js';
import { inLinesOf, note, printWarnings } from './messages.js';
import {
  addMethodFlags,
  asSettings,
  checkNeeds,
  readSources,
  refuseOthersFlags,
  type MethodFlags,
} from './method-flags.js';
import { checkOutput, writeResults } from './output.js';
import { addPredictionFlags, checkPredictionFlags, predictForOutputs } from './prediction.js';
import { withProgress } from './progress.js';
import { readTargets } from './targets.js';
import { addTileFlags, takeTileOutputs } from './tiles/output.js';
import type { TimeFlags } from './time/plan.js';
import { addTimeFlags, prepareTimes, refuseTimeFlags } from './time/prepare.js';
import { addWorkerFlags, withWorkers, type WorkerFlags } from './workers.js';

type EstimateFlags = SampleFlags &
  TargetFlags &
  MethodFlags &
  OutputFlags &
  TimeFlags & { save?: string; classes?: number };

async function reportOn(fitted: FittedMethod, flags: WorkerFlags): Promise<ReportParts> {
  const parts = await reportPartsOf(fitted, (plan) =>
    withWorkers('Cross-validating', flags, (pool, onProgress) =>
      pool.crossValidate(fitted.samples, { ...plan, onProgress }),
    ),
  );
  printWarnings(parts.warnings);
  return parts;
}

async function estimate(path: string, flags: EstimateFlags): Promise<void> {
  // With --time every date is used, and --date says when to estimate.
  const rows = flags.time === undefined ? flags : { ...flags, date: undefined };
  if (flags.time === undefined) refuseTimeFlags(flags, ['every'], 'Name the column of dates with --time.');
  const file = await readSamples(path, rows, findEstimator(flags.method)?.takes !== 'numbers');
  const { samples, table } = file;
  const method = chooseEstimator({ ...flags, classes: hasClasses(samples) || flags.classes });
  refuseOthersFlags(flags, method, ESTIMATORS);
  if (method.name !== flags.method && hasClasses(samples))
    note(`${samples.columns.value} holds classes, so the method is ${method.name}.`);
  if (samples.time && !method.takesTime)
    throw new AquifoldError('invalid-option', `--time does not go with ${method.name}. Choose a date with --date.`);
  checkPredictionFlags(flags, method.name);
  const place = await readTargets(coveringAreas(flags), file);
  const options = optionsOf(method.options(), asSettings(flags), await readSources(flags, file));
  checkNeeds(method, options);
  if ('barriers' in method.options()) suggestBarriers(flags, file, place.targets.mask);
  const writeTimes = samples.time && (await prepareTimes(flags, place, timelineOf(samples.time), samples.columns.time));
  const writeAreas = writeTimes ? undefined : await prepareAreas(flags, place);
  const writeTiles = writeTimes ? undefined : await takeTileOutputs(flags, place);
  if (!writeTimes && !writeAreas) await checkOutput(flags, place);
  if (flags.save !== undefined) await checkWritable(flags.save);

  const model = await inLinesOf(table, () =>
    withProgress('Fitting', (onProgress) => method.fit(samples, { ...options, onProgress })),
  );
  printWarnings([...model.warnings, ...screeningFor(model, samples, options)], table);
  for (const line of method.help.describe?.(model) ?? []) note(line);
  const saved = flags.save === undefined ? [] : [{ name: flags.save, chunks: [model.save()] }];
  if (writeTimes) return writeTimes(model, { method, model, samples, options, file, saved });
  if (writeAreas) return writeAreas(model, saved);
  const { results, pictured } = await predictForOutputs(model, place, flags);
  const report = (): Promise<ReportParts> => reportOn({ method, model, samples, options }, flags);
  await writeResults(
    results,
    flags,
    { ...titlesOf(file), samples, barriers: barriersOf(model), pictured, report },
    saved,
  );
  await writeTiles!(model, samples.columns.value);
}

export function addEstimate(program: Command): void {
  const command = program
    .command('estimate')
    .description('Estimate a value between its samples, with its uncertainty.')
    .action(estimate);
  for (const add of [addSampleFlags, addTargetFlags, addTimeFlags, addOutputFlags, addPredictionFlags]) add(command);
  command.option('--save <file>', 'also save the fitted model, for aquifold predict');
  const wells = 'aquifold estimate wells.csv';
  addMethodFlags(command, ESTIMATORS, 'kriging, or neural-kriging for classes');
  addHelp(addFileFlags(addWorkerFlags(addTileFlags(command))), {
    common:
      '--value --x --y --crs --where --date --locations --method --quantiles --exceedance --at --cell --mask --output --save'.split(
        ' ',
      ),
    examples: {
      'A map and its uncertainty': `${wells} --value head -o head.png`,
      'A raster for a GIS, and a report': `${wells} --value head --cell 25 --crs EPSG:32633 -o head.tif -o head.html`,
      'Tiles for a web map, in one file': `${wells} --value head --crs EPSG:32633 -o head.pmtiles`,
      'Skewed values at given points, with a 90% interval': `${wells} --value nitrate --quantiles 0.05,0.95 --at sites.csv`,
      'The mean in each parcel, and its area above 50': `${wells} --value nitrate --areas parcels.geojson --exceedance 50`,
      'A plume through time, with its area above 5':
        'aquifold estimate results.csv --locations locations.csv --where analyte=benzene --time sampled --exceedance 5 -o plume.html',
      'Your own variogram': `${wells} --value head --variogram "nugget(0.01)+spherical(sill=4,range=2000)" --neighbors 24`,
      'Ground level as external drift': `${wells} --value head --covariate elevation --at dem.tif -o head.tif`,
    },
  });
}
