// From users' soil samples to a plan for training. A plan is plain data, and network k depends only on it and k.
import {
  describeColumns,
  toTargets,
  trainNetworks,
  weightsPerNetwork,
  type NetworkLayout,
  type RetentionPoints,
  type TrainingSet,
} from '../../../bindings/pedotransfer.js';
import { soilAtHeads } from '../../../bindings/soil.js';
import { checkKeys, checkNumber, checkSeed, invalidOption, isObject } from '../../core/checks.js';
import { pick, readColumn, rowsWhere, type Column } from '../../core/columns.js';
import { AquifoldError, counted, describe, withCommas } from '../../core/errors.js';
import { PROGRESS_KEYS, progressReporter, type ProgressOptions } from '../../core/progress.js';
import { warning, type Warning } from '../../core/warnings.js';
import { SOIL_RULES } from './parameters.js';

export const PARAMETERS = ['thetaR', 'thetaS', 'alpha', 'n', 'ks'] as const;
export const MAX_INPUTS = 30;
export const MAX_HIDDEN = 20;
export const MAX_NETWORKS = 10_000;
const MIN_SAMPLES = 10;
const MAX_SAMPLES = 100_000;
/** Without measured retention points, curves are compared at these multiples of the median sample's 1 / α. */
const STANDARD_SUCTIONS = [0, 0.3, 1, 3, 10, 30, 100, 300];

/** One element for each sample, in any units. Predictions come in the same. */
export interface SoilSamples {
  /** What the parameters are predicted from: sand, clay, bulk density, and so on. */
  readonly inputs: Readonly<Record<string, Column>>;
  readonly thetaR: Column;
  readonly thetaS: Column;
  readonly alpha: Column;
  readonly n: Column;
  readonly ks: Column;
  /** Measured points, used only to score retention. `sample` is a position, from 0, in the arrays above. */
  readonly retention?: { readonly sample: Column; readonly head: Column; readonly theta: Column };
}

export interface PedotransferOptions extends ProgressOptions {
  /** Hidden nodes. Default: a third of the square root of the number of samples, from 2 to 8. */
  hidden?: number;
  /** Use this many principal components of the inputs. Default: the inputs themselves. */
  components?: number;
  /** Bootstrap networks. Default 200. */
  networks?: number;
  seed?: number;
}

export interface TrainingPlan {
  readonly names: readonly string[];
  readonly layout: NetworkLayout;
  readonly principal: boolean;
  readonly set: TrainingSet;
  readonly points: RetentionPoints;
  readonly networks: number;
  readonly warnings: readonly Warning[];
}

export function readInputs(owner: string, inputs: unknown): { names: string[]; columns: Float64Array[] } {
  if (!isObject(inputs)) throw invalidOption(owner, 'an object of arrays, such as { sand, clay }', inputs);
  const names = Object.keys(inputs);
  checkNumber(`The number of ${owner}`, names.length, { min: 1, max: MAX_INPUTS });
  const columns: Float64Array[] = [];
  for (const name of names) columns.push(readColumn(`${owner}.${name}`, inputs[name], columns[0]?.length));
  return { names, columns };
}

function measuredPoints(
  retention: NonNullable<SoilSamples['retention']>,
  rows: Int32Array,
  total: number,
  warnings: Warning[],
): RetentionPoints {
  checkKeys('retention', retention, ['sample', 'head', 'theta']);
  const sample = readColumn('retention.sample', retention.sample);
  const [head, theta] = (['head', 'theta'] as const).map((key) =>
    readColumn(`retention.${key}`, retention[key], sample.length),
  );
  const positions = new Int32Array(total).fill(-1);
  rows.forEach((row, position) => (positions[row] = position));
  const tally = new Int32Array(total);
  const used = rowsWhere(sample.length, (i) => {
    checkNumber(`retention.sample[${i}]`, sample[i], { whole: true, min: 0, below: total });
    if (Number.isNaN(head[i] + theta[i]) || positions[sample[i]] < 0) return false;
    checkNumber(`retention.theta[${i}], a fraction,`, theta[i], { min: 0, max: 1 });
    tally[sample[i]]++;
    return true;
  });
  const unscored = rows.filter((row) => tally[row] <= 4);
  if (unscored.length === rows.length || !used.some((i) => head[i] < 0))
    throw new AquifoldError(
      'invalid-data',
      'retention needs a sample with five points or more, and heads that are minus the suction.',
    );
  if (unscored.length > 0)
    warnings.push(
      warning(
        'few-retention-points',
        `${counted(unscored.length, 'sample')} had under five retention points, and so no retention error.`,
        unscored,
      ),
    );
  return { samples: used.map((i) => positions[sample[i]]), head: pick(head, used), theta: pick(theta, used), lost: 4 };
}

function standardPoints(parameters: readonly Float64Array[]): RetentionPoints {
  const count = parameters[0].length;
  const medianAlpha = parameters[2].slice().sort()[count >> 1];
  const samples = Int32Array.from({ length: count * STANDARD_SUCTIONS.length }, (_, i) => i % count);
  const head = Float64Array.from(samples, (_, i) => -STANDARD_SUCTIONS[Math.floor(i / count)] / medianAlpha);
  const [thetaR, thetaS, alpha, n, ks] = parameters.map((column) => pick(column, samples));
  return { samples, head, theta: soilAtHeads({ thetaR, thetaS, alpha, n, ks }, head)[0], lost: 0 };
}

/** Those that are NaN are passed over. */
export function checkParameters(parameters: readonly Float64Array[], rows: Int32Array): void {
  for (const row of rows) {
    try {
      PARAMETERS.forEach((key, l) => {
        if (Number.isNaN(parameters[l][row])) return;
        checkNumber(`${key}[${row}]`, parameters[l][row], key === 'n' ? { above: 1, max: 1000 } : SOIL_RULES[key]);
      });
      if (!Number.isNaN(parameters[1][row]))
        checkNumber(`thetaS[${row}]`, parameters[1][row], { above: parameters[0][row], min: 1e-3 });
    } catch (error) {
      throw new AquifoldError(
        'invalid-data',
        `${(error as Error).message} Give moistures as fractions, and alpha, n and ks themselves, not their logarithms.`,
      );
    }
  }
}

export function planTraining(samples: SoilSamples, options: PedotransferOptions): TrainingPlan {
  checkKeys('pedotransfer', options, [...PROGRESS_KEYS, 'hidden', 'components', 'networks', 'seed']);
  checkKeys('samples', samples, ['inputs', ...PARAMETERS, 'retention']);
  const { names, columns } = readInputs('inputs', samples.inputs);
  const width = names.length;
  const total = columns[0].length;
  const networks = checkNumber('networks', options.networks ?? 200, { whole: true, min: 1, max: MAX_NETWORKS });
  const components = checkNumber('components', options.components ?? width, { whole: true, min: 1, max: width });
  if (total > MAX_SAMPLES)
    throw new AquifoldError(
      'too-large',
      `There are ${withCommas(total)} samples, and the limit is ${withCommas(MAX_SAMPLES)}. Use a part of them.`,
    );

  const given = PARAMETERS.map((key) => readColumn(key, samples[key], total));
  const all = [...columns, ...given];
  const complete = (row: number): boolean => all.every((column) => !Number.isNaN(column[row]));
  const rows = rowsWhere(total, complete);
  if (rows.length < MIN_SAMPLES)
    throw new AquifoldError(
      'too-few-samples',
      `There are ${counted(rows.length, 'sample')} with every input and parameter, and a network needs ${MIN_SAMPLES}. Fewer can refine the built-in networks.`,
    );
  checkParameters(given, rows);
  const usual = Math.min(Math.max(Math.round(Math.sqrt(rows.length) / 3), 2), 8);
  const hidden = checkNumber('hidden', options.hidden ?? usual, { whole: true, min: 1, max: MAX_HIDDEN });
  const warnings: Warning[] = [];
  if (rows.length < total)
    warnings.push(
      warning(
        'missing-values',
        `${counted(total - rows.length, 'sample')} lacked an input or a parameter, and had no part in training.`,
        rowsWhere(total, (row) => !complete(row)),
      ),
    );

  const inputs = columns.map((column) => pick(column, rows));
  const parameters = given.map((column) => pick(column, rows));
  const targets = toTargets(parameters);
  const { scales: inputScales, axes: principalAxes } = describeColumns(inputs);
  names.forEach((name, j) => {
    if (inputScales[4 * j + 1] === 0)
      warnings.push(warning('constant-input', `${describe(name)} is the same in every sample, so it has no effect.`));
  });
  const principal = options.components !== undefined;
  const axes = principal
    ? principalAxes.slice(0, components * width)
    : principalAxes.map((_, i) => Number(i % (width + 1) === 0));
  return {
    names,
    layout: { hidden, inputScales, outputScales: describeColumns(targets).scales, axes },
    principal,
    set: { inputs, targets, seed: checkSeed(options.seed) },
    points:
      samples.retention === undefined
        ? standardPoints(parameters)
        : measuredPoints(samples.retention, rows, total, warnings),
    networks,
    warnings,
  };
}

/** The weights of networks `start` to `end`, one network after another. */
export function trainRange(
  { layout, set }: Pick<TrainingPlan, 'layout' | 'set'>,
  start: number,
  end: number,
  options: ProgressOptions = {},
): Float64Array {
  const size = weightsPerNetwork(layout);
  const weights = new Float64Array((end - start) * size);
  const report = progressReporter(options, end - start);
  const largest = Math.ceil(2e6 / (size * size * (size + set.targets[0].length)));
  // Calls start short: an engine swaps in optimized code only between them.
  for (let first = start, members = 1; first < end; first += members, members = Math.min(2 * members, largest)) {
    const last = Math.min(first + members, end);
    weights.set(trainNetworks(layout, set, first, last - first), (first - start) * size);
    report(last - start);
  }
  return weights;
}
