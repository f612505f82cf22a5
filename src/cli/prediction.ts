// What `estimate` and `predict` share: from a model and targets to bands.
import { Option, type Command } from 'commander';
import { AquifoldError, type Estimator, type Prediction } from '../index.js';
import type { Band, Results } from '../io/index.js';
import { parseNumbers } from './flags.js';
import { inLinesOf, printWarnings } from './messages.js';
import { withProgress } from './progress.js';
import type { TargetFile } from './targets.js';

export interface PredictionFlags {
  variance?: boolean;
  quantiles?: number[];
}

/** These join the group of flags that was added last. */
export function addPredictionFlags(command: Command): Command {
  const quantiles = new Option(
    '--quantiles <probabilities>',
    'for kriging, more columns: 0.05,0.95 gives q0.05 and q0.95',
  );
  return command
    .addOption(quantiles.argParser(parseNumbers))
    .option('--no-variance', 'leave out the variance, which is faster');
}

/** Refuses now what would fail after the fit. */
export function checkPredictionFlags({ quantiles }: PredictionFlags, method: string): void {
  if (quantiles && method !== 'kriging')
    throw new AquifoldError('invalid-option', `--quantiles goes with --method kriging, not with ${method}.`);
  if (quantiles?.some((probability) => probability <= 0 || probability >= 1))
    throw new AquifoldError('invalid-option', '--quantiles takes probabilities between 0 and 1, such as 0.05,0.95.');
}

type AnyPrediction = Partial<Prediction> & {
  quantiles?: Float64Array[];
  classes?: readonly string[];
  class?: readonly (string | null)[];
  sureness?: Float64Array;
};

/** An estimate where there is one, and otherwise the class. */
function bandsOf(prediction: AnyPrediction, flags: PredictionFlags): Band[] {
  const { estimate, variance, quantiles = [], classes = [] } = prediction;
  if (!estimate) {
    const positions = new Map(classes.map((name, index) => [name, index]));
    const values = Float64Array.from(prediction.class!, (name) => positions.get(name!) ?? NaN);
    return [
      { name: 'class', values, classes },
      { name: 'sureness', values: prediction.sureness },
    ];
  }
  return [
    { name: 'estimate', values: estimate },
    ...(variance && flags.variance !== false ? [{ name: 'variance', values: variance }] : []),
    ...quantiles.map((values, index) => ({ name: `q${flags.quantiles![index]}`, values })),
  ];
}

export async function predictResults(
  model: Estimator,
  { table, ...place }: TargetFile,
  flags: PredictionFlags,
): Promise<Results> {
  const options = {
    ...(flags.variance === false && { variance: false }),
    ...(flags.quantiles && { quantiles: flags.quantiles }),
  };
  const prediction = await inLinesOf(table, () =>
    withProgress('Estimating', (onProgress) => model.predict(place.targets, { ...options, onProgress })),
  );
  printWarnings(prediction.warnings, table);
  const bands = bandsOf(prediction, flags);
  if (place.targets.mask && (bands[0].values as Float64Array).every(Number.isNaN))
    printWarnings([{ code: 'all-masked', message: 'No target inside the mask got a value.', rows: [] }]);
  return { ...place, bands };
}
