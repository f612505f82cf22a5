import type { Command } from 'commander';
import type { AnyEstimator } from '../../core/method.js';
import { AquifoldError } from '../../index.js';
import { checkWritable } from './files.js';
import { addFileFlags, addOutputFlags, addSampleFlags, addTargetFlags } from './file-flags.js';
import { addHelp } from './help.js';
import type { OutputFlags, SampleFlags, TargetFlags } from './file-flags.js';
import { hasClasses, readSamples, titlesOf, type SampleFile } from './input.js';
import { inLinesOf, note, printWarnings } from './messages.js';
import type { CommandMethod } from './methods/method.js';
import { addMethodFlags, chooseMethod, METHODS, type MethodFlags } from './methods/table.js';
import { checkOutput, writeResults, type Presentation } from './output.js';
import { addPredictionFlags, checkPredictionFlags, predictResults, type PredictionFlags } from './prediction.js';
import { withProgress } from './progress.js';
import { readTargets } from './targets.js';
import { addWorkerFlags, withWorkers, type WorkerFlags } from './workers.js';

type EstimateFlags = SampleFlags & TargetFlags & MethodFlags & OutputFlags & PredictionFlags & { save?: string };

/** Up to this many rows, some perhaps missing or at one place, a report leaves out one at a time. */
const FEW_SAMPLES = 30;

/** A report's variogram and cross-validation. Samples too few for them still get their map. */
async function reportOn(
  model: AnyEstimator,
  method: CommandMethod,
  options: object,
  { samples }: SampleFile,
  flags: WorkerFlags,
): ReturnType<Required<Presentation>['report']> {
  const facts = { Method: model.method };
  try {
    const { variogram, check } = method.report?.(model, options, samples) ?? {
      check: { ...options, folds: samples.x.length > FEW_SAMPLES ? 10 : undefined },
    };
    const validation = await withWorkers('Cross-validating', flags, (pool, onProgress) =>
      pool.crossValidate(samples, { ...check, method: model.method as 'kriging', onProgress }),
    );
    return { facts, variogram, validation };
  } catch (error) {
    if (!(error instanceof AquifoldError) || error.code === 'internal') throw error;
    printWarnings([
      { code: 'not-validated', message: `The report has no cross-validation. ${error.message}`, rows: [] },
    ]);
    return { facts };
  }
}

async function estimate(path: string, flags: EstimateFlags): Promise<void> {
  const file = await readSamples(path, flags, flags.method === undefined || METHODS[flags.method].takesText);
  const { samples, table } = file;
  const { name, method } = chooseMethod(flags, hasClasses(samples));
  if (name !== flags.method && hasClasses(samples))
    note(`${samples.columns.value} holds classes, so the method is ${name}.`);
  checkPredictionFlags(flags, name);
  if (flags.seed !== undefined && name !== 'neural-kriging')
    throw new AquifoldError('invalid-option', `--seed goes with --method neural-kriging, not with ${name}.`);
  const place = await readTargets(flags, file);
  const options = await method.options(flags as never, file);
  await checkOutput(flags, place);
  if (flags.save !== undefined) await checkWritable(flags.save);

  const model = await inLinesOf(table, () =>
    withProgress('Fitting', (onProgress) => method.fit(samples, options, onProgress)),
  );
  printWarnings(model.warnings, table);
  for (const line of method.describe?.(model) ?? []) note(line);
  const results = await predictResults(model, place, flags);
  const presentation = { ...titlesOf(file), samples, report: () => reportOn(model, method, options, file, flags) };
  const saved = flags.save === undefined ? [] : [{ name: flags.save, chunks: [model.save()] }];
  await writeResults(results, flags, presentation, saved);
}

export function addEstimate(program: Command): void {
  const command = program
    .command('estimate')
    .description('Estimate a value between its samples, with its uncertainty.')
    .action(estimate);
  for (const add of [addSampleFlags, addTargetFlags, addOutputFlags, addPredictionFlags]) add(command);
  command.option('--save <file>', 'also save the fitted model, for aquifold predict');
  const wells = 'aquifold estimate wells.csv';
  addHelp(addFileFlags(addWorkerFlags(addMethodFlags(command))), {
    common:
      '--value --x --y --crs --method --variogram --transform --quantiles --exceedance --at --cell --mask --output --save'.split(
        ' ',
      ),
    examples: {
      'A map and its uncertainty': `${wells} --value head -o head.png`,
      'A raster for a GIS, and a report': `${wells} --value head --cell 25 --crs EPSG:32633 -o head.tif -o head.html`,
      'Skewed values at given points, with a 90% interval': `${wells} --value nitrate --transform log --quantiles 0.05,0.95 --at sites.csv`,
      'Your own variogram': `${wells} --value head --variogram "nugget(0.01)+spherical(sill=4,range=2000)" --neighbors 24`,
      'Ground level as external drift': `${wells} --value head --covariate elevation --at dem.tif -o head.tif`,
    },
  });
}
