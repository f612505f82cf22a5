import type { Command } from 'commander';
import type { AnyEstimator, ModelSites } from '../../core/method.js';
import { sitesOf } from '../../core/model-sites.js';
import { DAY } from '../../core/times.js';
import { AquifoldError } from '../../index.js';
import { checkCrs } from '../../io/crs.js';
import { findEstimator } from '../../subjects/estimators.js';
import { barriersOf } from '../shared/picture.js';
import { timelineOf } from '../shared/times.js';
import { coveringAreas, prepareAreas } from './areas.js';
import { readCovariates } from './covariates.js';
import { nameOf } from './files.js';
import { addFileFlags, addOutputFlags, addTargetFlags } from './file-flags.js';
import { parseList } from './flags.js';
import { addHelp } from './help.js';
import type { OutputFlags, TargetFlags } from './file-flags.js';
import { note, printWarnings } from './messages.js';
import { openSavedModel } from './open.js';
import { checkOutput, writeResults } from './output.js';
import { addPredictionFlags, checkPredictionFlags, predictForOutputs } from './prediction.js';
import { readTargets, type Origin } from './targets.js';
import { addTileFlags, takeTileOutputs } from './tiles/output.js';
import type { TimeFlags } from './time/plan.js';
import { addTimeFlags, prepareTimes, refuseTimeFlags } from './time/prepare.js';
import { addWorkerFlags } from './workers.js';

type PredictFlags = TargetFlags &
  OutputFlags &
  TimeFlags & { x?: string; y?: string; z?: string; covariate?: string[] };

async function openModel(path: string): Promise<{ model: AnyEstimator; sites: ModelSites }> {
  const model = await openSavedModel(path);
  const sites = sitesOf(model);
  // A composition has an estimate for each part, and the command's outputs have room for one.
  if (sites && !('parts' in model)) return { model: model as AnyEstimator, sites };
  throw new AquifoldError(
    'invalid-model',
    `${nameOf(path)} holds a ${model.method} model, which does not estimate at places. Use it with loadModel, or with the command that saved it.`,
  );
}

/** The model's samples as far as it keeps them. Of longitudes and latitudes it keeps only their place on the sphere. */
function samplesOf({ frame, points, covariates }: ModelSites, { x, y, z }: PredictFlags): Origin['samples'] {
  const axes = [points.x, points.y, points.z].slice(0, frame.dimensions).map((axis) => (frame.center ? [] : axis));
  return {
    x: axes[0],
    y: axes[1],
    z: axes[2],
    covariates: covariates as never,
    geographic: frame.center !== null,
    columns: { x, y, z },
  };
}

async function predict(path: string, flags: PredictFlags): Promise<void> {
  const { model, sites } = await openModel(path);
  checkPredictionFlags(flags, model.method);
  for (const [index, axis] of (['x', 'y', 'z'] as const).entries()) {
    if (flags[axis] === undefined) continue;
    if (flags.at === undefined) throw new AquifoldError('invalid-option', `--${axis} names a column of the --at file.`);
    if (index >= sites.frame.dimensions)
      throw new AquifoldError('invalid-option', `The model is ${sites.frame.dimensions}-D, so it has no --${axis}.`);
  }
  note(`${nameOf(path)}: a ${model.method} model, ${sites.frame.dimensions}-D`);
  for (const line of findEstimator(model.method)?.help.describe?.(model) ?? []) note(line);
  printWarnings(model.warnings.map((warning) => ({ ...warning, message: `When it was fitted: ${warning.message}` })));
  const samples = samplesOf(sites, flags);
  const { rasters } = await readCovariates(flags);
  const names = Object.keys(samples.covariates!);
  const unknown = [...rasters.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const advice = names.length > 0 ? `Write it as NAME=FILE, with one of: ${names.join(', ')}.` : 'It has none.';
    throw new AquifoldError('invalid-option', `The model has no covariate ${unknown}. ${advice}`);
  }
  const place = await readTargets(coveringAreas(flags), { samples, crs: flags.crs, rasters, isMain: true });
  const kind = sites.frame.time;
  if (kind) {
    const times = kind === 'dates' ? sites.points.z.map((day) => Math.round(day * DAY)) : sites.points.z;
    return (await prepareTimes(flags, place, timelineOf(times, kind)))(model);
  }
  refuseTimeFlags(flags, ['date', 'every', 'time'], 'Fit one with estimate --time.');
  const writeAreas = await prepareAreas(flags, place);
  if (writeAreas) return writeAreas(model);
  const writeTiles = await takeTileOutputs(flags, place);
  await checkOutput(flags, place);
  const { results, pictured } = await predictForOutputs(model, place, flags);
  await writeResults(results, flags, { barriers: barriersOf(model), pictured });
  await writeTiles(model);
}

export function addPredict(program: Command): void {
  const command = program
    .command('predict')
    .description('Estimate with a saved model, without fitting again.')
    .argument('<model>', 'a file from --save, or - for standard input')
    .action(predict);
  addTimeFlags(addTargetFlags(command))
    .option('--date <when>', 'with time: latest, a DATE, FROM..TO, or several with commas')
    .option('--time <column>', "each target's own time, in the --at file")
    .option('--x <column>', 'east, in the --at file')
    .option('--y <column>', 'north, in the --at file')
    .option('--z <column>', 'up, in the --at file')
    .option('--covariate <name=raster>', "a raster for one of the model's covariates", parseList)
    .option('--crs <code>', "the model's coordinate system, such as EPSG:28992", checkCrs);
  addHelp(addFileFlags(addWorkerFlags(addTileFlags(addPredictionFlags(addOutputFlags(command))))), {
    common: '--at --cell --extent --mask --crs --quantiles --exceedance --output'.split(' '),
    examples: {
      'Fit once': 'aquifold estimate wells.csv --value head --save head.model -o head.png',
      'Then estimate at points': 'aquifold predict head.model --at sites.csv',
      'Or on a finer grid': 'aquifold predict head.model --cell 10 -o head.tif',
    },
  });
}
