// What `estimate` and `predict` share: from a model and targets to bands.
import { Option, type Command } from 'commander';
import { rounded } from '../../core/errors.js';
import { isGrid } from '../../core/grid.js';
import type { AnyEstimator, AnyPrediction, Output } from '../../core/method.js';
import { PICTURE_ERROR } from '../../core/tiles.js';
import { joinWarnings, noEffect } from '../../core/warnings.js';
import { AquifoldError, suggestSamples, type Warning } from '../../index.js';
import type { Results } from '../../io/index.js';
import { countTargets } from '../../io/results.js';
import { AREA_METHODS } from '../../subjects/areas/area-statistics.js';
import { ESTIMATORS } from '../../subjects/estimators.js';
import { findModelKind } from '../../subjects/saved/load-model.js';
import { bandsOf, outputsOf, predictOptionsOf, showsClasses, type Wanted } from '../shared/bands.js';
import { picturePlanOf } from '../shared/picture.js';
import { eitherOf } from '../shared/words.js';
import { storeBands, type BandStore } from './band-store.js';
import type { OutputFlags } from './file-flags.js';
import { parseNumber, parseNumbers } from './flags.js';
import { inLinesOf, note, printWarnings } from './messages.js';
import { isPicture, type Presentation } from './output.js';
import { withProgress } from './progress.js';
import type { TargetFile } from './targets.js';
import { withWorkers, type WorkerFlags } from './workers.js';

export interface PredictionFlags extends WorkerFlags, Wanted {
  areas?: string | true;
  suggest?: number;
  spacing?: number;
}

const giversOf = (output: Output): string =>
  eitherOf(ESTIMATORS.filter(({ gives }) => gives.includes(output)).map(({ name }) => name));

/** These join the group of flags that was added last. */
export function addPredictionFlags(command: Command): Command {
  const quantiles = new Option(
    '--quantiles <probabilities>',
    `more columns: 0.05,0.95 gives q0.05 and q0.95 (with ${giversOf('quantiles')})`,
  );
  const maxError = new Option(
    '--max-error <share>',
    `the error allowed for speed, as a share of the samples' standard deviation (default: 0, and ${PICTURE_ERROR} for pictures)`,
  );
  const suggest = new Option('--suggest <count>', 'in place of the map, so many of its targets to sample next');
  const areas = new Option(
    '--areas [file]',
    'in place of the map, the mean and total in each polygon of a file, or over the grid, and the area above each --exceedance limit',
  );
  return command
    .addOption(quantiles.argParser(parseNumbers))
    .option(
      '--exceedance <limits>',
      `in place of estimates, the probability of a value above each (with ${giversOf('exceedance')})`,
      parseNumbers,
    )
    .option('--no-variance', 'leave out the variance, which is faster')
    .addOption(maxError.argParser(parseNumber).conflicts(['suggest', 'areas']))
    .option('--probabilities', "for classes, more columns: each class's probability")
    .addOption(suggest.argParser(parseNumber).conflicts(['quantiles', 'variance', 'probabilities']))
    .addOption(areas.conflicts(['suggest', 'variance', 'probabilities']))
    .option('--spacing <distance>', 'the least distance between suggested places', parseNumber);
}

/** Refuses now what would fail after the fit. */
export function checkPredictionFlags(flags: PredictionFlags, method: string): void {
  if (flags.spacing !== undefined && flags.suggest === undefined)
    throw new AquifoldError('invalid-option', '--spacing needs --suggest.');
  if (flags.areas !== undefined && !AREA_METHODS.includes(method))
    throw new AquifoldError(
      'invalid-option',
      `--areas goes with --method ${eitherOf(AREA_METHODS)}, not with ${method}.`,
    );
  if (flags.maxError !== undefined && !(flags.maxError >= 0 && flags.maxError <= 1))
    throw new AquifoldError('invalid-option', '--max-error takes a share between 0 and 1, such as 0.001.');
  const outputs = outputsOf({ method });
  for (const output of ['probabilities', 'exceedance', 'quantiles'] as const) {
    if (flags[output] && !outputs.includes(output))
      throw new AquifoldError(
        'invalid-option',
        `--${output} goes with --method ${giversOf(output)}, not with ${method}.`,
      );
  }
  if (flags.quantiles?.some((probability) => probability <= 0 || probability >= 1))
    throw new AquifoldError('invalid-option', '--quantiles takes probabilities between 0 and 1, such as 0.05,0.95.');
  if (flags.variance === false && !outputs.includes('variance'))
    printWarnings([noEffect('--no-variance', `${method} gives no variance`)]);
}

async function suggestResults(
  model: AnyEstimator,
  { table, stencil, ...place }: TargetFile,
  flags: PredictionFlags,
): Promise<Results> {
  // Cells that the raster of targets leaves blank are no candidates.
  const inside = (prediction: AnyPrediction): AnyPrediction => {
    for (const column of [prediction.sureness, prediction.variance])
      stencil?.forEach((value, cell) => column && Number.isNaN(value) && (column[cell] = NaN));
    return prediction;
  };
  const masked = {
    ...model,
    predict: (...given: Parameters<AnyEstimator['predict']>) => inside(model.predict(...given)),
  };
  const { x, y, z, sureness, variance, spacing, warnings } = await inLinesOf(table, () =>
    withProgress('Estimating', (onProgress) =>
      suggestSamples(masked, place.targets, { count: flags.suggest, spacing: flags.spacing, onProgress }),
    ),
  );
  printWarnings(warnings, table);
  note(`Places to sample next, the most doubtful first, at least ${rounded(spacing)} apart.`);
  return {
    ...place,
    targets: { x, y, z },
    bands: [{ name: sureness ? 'sureness' : 'variance', values: sureness ?? variance }],
  };
}

export async function predictResults(
  model: AnyEstimator,
  { table, ...place }: TargetFile,
  flags: PredictionFlags & OutputFlags,
): Promise<Results> {
  if (flags.suggest !== undefined) return suggestResults(model, { table, ...place }, flags);
  const options = predictOptionsOf(model, flags);
  const ofClasses = showsClasses(model);
  const { targets } = place;
  const count = countTargets(targets) * (isGrid(targets) && Array.isArray(targets.time) ? targets.time.length : 1);
  let store: BandStore | undefined;
  let warnings: Warning[] = [];
  let answered = false;
  const keep = (start: number, part: AnyPrediction): void => {
    const bands = bandsOf(part, flags, ofClasses);
    (store ??= storeBands(bands, count, flags.output)).put(start, bands);
    warnings = joinWarnings(warnings, part.warnings);
    answered ||= !(bands[0].values as Float64Array).every(Number.isNaN);
  };
  await inLinesOf(table, () =>
    withWorkers('Estimating', flags, async (pool, onProgress) => {
      if (findModelKind(model.method)?.predictsWhole && (flags.workers ?? flags.redis) === undefined)
        return keep(0, model.predict(targets, { ...options, onProgress }));
      for await (const part of pool.predictInParts(model, targets, { ...options, onProgress })) keep(part.start, part);
      if (!store) keep(0, model.predict(targets, options));
    }),
  );
  printWarnings(warnings, table);
  if (targets.mask && !answered)
    printWarnings([{ code: 'all-masked', message: 'No target inside the mask got a value.', rows: [] }]);
  return { ...place, ...store!.results };
}

/** The results to write, and those to draw, which may need other quantiles. They are one if only one is wanted. */
export async function predictForOutputs(
  model: AnyEstimator,
  place: TargetFile,
  flags: PredictionFlags & OutputFlags,
): Promise<{ results: Results; pictured?: Presentation['pictured'] }> {
  const { output = ['-'], exceedance, suggest, variance } = flags;
  const forPictures = { maxError: PICTURE_ERROR, ...flags };
  // Results that also go to a file of numbers stay exact unless asked.
  const forAll = output.every(isPicture) ? forPictures : flags;
  if (!output.some(isPicture) || (exceedance ?? suggest) !== undefined)
    return { results: await predictResults(model, place, forAll) };
  const plan = variance === false ? {} : picturePlanOf(model, flags.quantiles);
  const same = output.every(isPicture) || String(plan.quantiles) === String(flags.quantiles);
  const drawn = await predictResults(model, place, { ...(same ? forAll : forPictures), quantiles: plan.quantiles });
  return { results: same ? drawn : await predictResults(model, place, flags), pictured: { results: drawn, plan } };
}
