// What `estimate` and `predict` share: from a model and targets to bands.
import { Option, type Command } from 'commander';
import { rounded } from '../../core/errors.js';
import type { AnyEstimator, AnyPrediction } from '../../core/method.js';
import { joinWarnings } from '../../core/warnings.js';
import { AquifoldError, suggestSamples, type Warning } from '../../index.js';
import type { Band, Results } from '../../io/index.js';
import { countTargets } from '../../io/results.js';
import { storeBands, type BandStore } from './band-store.js';
import type { OutputFlags } from './file-flags.js';
import { parseNumber, parseNumbers } from './flags.js';
import { inLinesOf, note, printWarnings } from './messages.js';
import { METHODS } from './methods/table.js';
import { withProgress } from './progress.js';
import type { TargetFile } from './targets.js';
import { withWorkers, type WorkerFlags } from './workers.js';

export interface PredictionFlags extends WorkerFlags {
  variance?: boolean;
  quantiles?: number[];
  exceedance?: number[];
  probabilities?: boolean;
  suggest?: number;
  spacing?: number;
}

/** These join the group of flags that was added last. */
export function addPredictionFlags(command: Command): Command {
  const quantiles = new Option(
    '--quantiles <probabilities>',
    'more columns: 0.05,0.95 gives q0.05 and q0.95 (kriging, cokriging and indicator-kriging)',
  );
  const suggest = new Option('--suggest <count>', 'in place of the map, so many of its targets to sample next');
  return command
    .addOption(quantiles.argParser(parseNumbers))
    .option(
      '--exceedance <limits>',
      'in place of estimates, the probability of a value above each, by indicator kriging',
      parseNumbers,
    )
    .option('--no-variance', 'leave out the variance, which is faster')
    .option('--probabilities', "for classes, more columns: each class's probability")
    .addOption(suggest.argParser(parseNumber).conflicts(['quantiles', 'variance', 'probabilities']))
    .option('--spacing <distance>', 'the least distance between suggested places', parseNumber);
}

/** Refuses now what would fail after the fit. */
export function checkPredictionFlags(
  { quantiles, exceedance, probabilities, suggest, spacing }: PredictionFlags,
  method: string,
): void {
  if (spacing !== undefined && suggest === undefined)
    throw new AquifoldError('invalid-option', '--spacing needs --suggest.');
  if (probabilities && !METHODS[method]?.takesText)
    throw new AquifoldError('invalid-option', `--probabilities goes with a method of classes, not with ${method}.`);
  if (exceedance && method !== 'indicator-kriging')
    throw new AquifoldError('invalid-option', `--exceedance goes with --method indicator-kriging, not with ${method}.`);
  if (quantiles && !['kriging', 'cokriging', 'indicator-kriging'].includes(method))
    throw new AquifoldError(
      'invalid-option',
      `--quantiles goes with --method kriging, cokriging or indicator-kriging, not with ${method}.`,
    );
  if (quantiles?.some((probability) => probability <= 0 || probability >= 1))
    throw new AquifoldError('invalid-option', '--quantiles takes probabilities between 0 and 1, such as 0.05,0.95.');
}

export function bandsOf(
  prediction: AnyPrediction & { exceedance?: Float64Array[] },
  flags: PredictionFlags,
  ofClasses: boolean,
): Band[] {
  const { estimate, variance, quantiles = [], exceedance, classes = [] } = prediction;
  const probabilities = (flags.probabilities ? classes : []).map((name, k) => ({
    name: `p_${name}`,
    values: prediction.probabilities![k],
  }));
  if (!estimate || ofClasses) {
    const positions = new Map(classes.map((name, index) => [name, index]));
    const values = Float64Array.from(prediction.class!, (name) => positions.get(name!) ?? NaN);
    return [{ name: 'class', values, classes }, { name: 'sureness', values: prediction.sureness }, ...probabilities];
  }
  return [
    ...(exceedance?.map((values, index) => ({ name: `p_above_${flags.exceedance![index]}`, values })) ?? [
      { name: 'estimate', values: estimate },
    ]),
    ...(variance && !exceedance && flags.variance !== false ? [{ name: 'variance', values: variance }] : []),
    ...quantiles.map((values, index) => ({ name: `q${flags.quantiles![index]}`, values })),
    ...probabilities,
  ];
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
  const options = {
    ...(model.method === 'neural-kriging' && { probabilities: flags.probabilities === true }),
    ...(flags.variance === false && { variance: false }),
    ...(flags.quantiles && { quantiles: flags.quantiles }),
    ...(flags.exceedance && { exceedance: flags.exceedance }),
  };
  const ofClasses = METHODS[model.method]?.givesClasses?.(model) ?? false;
  const { targets } = place;
  let store: BandStore | undefined;
  let warnings: Warning[] = [];
  let answered = false;
  const keep = (start: number, part: AnyPrediction): void => {
    const bands = bandsOf(part, flags, ofClasses);
    (store ??= storeBands(bands, countTargets(targets), flags.output)).put(start, bands);
    warnings = joinWarnings(warnings, part.warnings);
    answered ||= !(bands[0].values as Float64Array).every(Number.isNaN);
  };
  await inLinesOf(table, () =>
    withWorkers('Estimating', flags, async (pool, onProgress) => {
      // Drill logs are read a column of cells at a time, which parts in the grid's order would do for every layer.
      if (model.method === 'stratigraphy' && (flags.workers ?? flags.redis) === undefined)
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
