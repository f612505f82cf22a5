import { Option, type Command } from 'commander';
import { counted, withCommas } from '../../core/errors.js';
import { MAX_RESULTS } from '../../core/tiles.js';
import {
  AquifoldError,
  type EnsembleSummary,
  type Simulation,
  type SummaryOptions,
  type Variogram,
} from '../../index.js';
import type { Band } from '../../io/index.js';
import { countTargets } from '../../io/results.js';
import type { PooledSimulation } from '../../parallel/index.js';
import { addFileFlags, addOutputFlags, addSampleFlags, addTargetFlags } from './file-flags.js';
import { addNeighborhoodFlags } from './flags.js';
import { addHelp } from './help.js';
import { neighborhoodOptions, parseNumber, parseNumbers } from './flags.js';
import type { OutputFlags, SampleFlags, TargetFlags } from './file-flags.js';
import type { NeighborhoodFlags } from './flags.js';
import { hasClasses, readSamples, titlesOf, type SampleFile } from './input.js';
import { eitherOf, inLinesOf, note, printWarnings } from './messages.js';
import {
  describeIndicators,
  HISTOGRAM_FLAGS,
  histogramOptions,
  type HistogramFlags,
} from './methods/indicator-kriging.js';
import { FIT, VARIOGRAM, variogramText } from './methods/kriging.js';
import {
  CATEGORICAL,
  CLASSES,
  cutOptions,
  NETWORK_FLAGS,
  networkOptions,
  THRESHOLDS,
  type NetworkFlags,
} from './methods/neural-kriging.js';
import { checkOutput, writeResults } from './output.js';
import { bandsOf } from './prediction.js';
import { readTargets } from './targets.js';
import { addWorkerFlags, withWorkers, type WorkerFlags } from './workers.js';

const GAUSSIAN_FLAGS = [
  FIT,
  ...HISTOGRAM_FLAGS,
  new Option('--transform <name>', 'what is Gaussian (default: normal-score)').choices(['none', 'log', 'normal-score']),
  new Option('--mean <number>', "after --transform none or log (default: the samples')").argParser(parseNumber),
];
const PATH = new Option('--path <how>', 'one order of visits for all realizations (default), or one for each').choices([
  'shared',
  'separate',
]);

/** Each method's own flags. */
const METHOD_FLAGS: Record<Simulation['method'], readonly Option[]> = {
  gaussian: [...GAUSSIAN_FLAGS, PATH],
  spectral: [
    ...GAUSSIAN_FLAGS,
    new Option('--waves <count>', 'for each structure (default: 1000)').argParser(parseNumber),
  ],
  indicator: [FIT, ...HISTOGRAM_FLAGS, PATH, THRESHOLDS, CLASSES, CATEGORICAL],
  neural: NETWORK_FLAGS,
};
const METHODS = Object.keys(METHOD_FLAGS) as Simulation['method'][];
const ALL_FLAGS = [...new Set(Object.values(METHOD_FLAGS).flat())];
const ownersOf = (flag: Option): string[] => METHODS.filter((name) => METHOD_FLAGS[name].includes(flag));

/** Warnings whose rows are those of the targets. */
const TARGET_CODES = ['missing-target', 'outside-sphere', 'unknown-category'];

type SimulateFlags = SampleFlags &
  TargetFlags &
  OutputFlags &
  WorkerFlags &
  NeighborhoodFlags &
  HistogramFlags &
  NetworkFlags &
  Partial<
    Record<'realizations' | 'seed' | 'mean' | 'waves', number> &
      Record<'variogram' | 'fit' | 'transform' | 'path', string>
  > & {
    method?: Simulation['method'];
    summary?: boolean;
    quantiles?: number[];
    exceedance?: number[];
  };

/** The library's options. A flag that the method would ignore is an error. */
function optionsOf(method: Simulation['method'], flags: SimulateFlags, file: SampleFile): object {
  if (flags.minNeighbors !== undefined)
    throw new AquifoldError('invalid-option', '--min-neighbors goes with estimate. A simulation fills every target.');
  const stray = ALL_FLAGS.find((flag) => flag.attributeName() in flags && !METHOD_FLAGS[method].includes(flag));
  if (stray)
    throw new AquifoldError(
      'invalid-option',
      `${stray.long} goes with --method ${eitherOf(ownersOf(stray))}, not with ${method}.`,
    );
  const { realizations, seed, variogram, fit, transform, mean, path, waves } = flags;
  const own = method === 'neural' ? networkOptions(flags) : { ...cutOptions(flags), ...histogramOptions(flags, file) };
  return {
    ...own,
    ...neighborhoodOptions(flags),
    method,
    realizations,
    seed,
    variogram,
    fit,
    transform,
    mean,
    path,
    waves,
  };
}

function summaryBands(summary: EnsembleSummary, flags: SimulateFlags): Band[] {
  const { mean, variance, quantiles = [], exceedance = [] } = summary;
  if (!mean) return bandsOf(summary, { probabilities: true }, true);
  return [
    { name: 'mean', values: mean },
    { name: 'variance', values: variance },
    ...quantiles.map((values, index) => ({ name: `q${flags.quantiles![index]}`, values })),
    ...exceedance.map((values, index) => ({ name: `p_above_${flags.exceedance![index]}`, values })),
  ];
}

async function run(path: string, flags: SimulateFlags): Promise<void> {
  const file = await readSamples(path, flags, flags.method !== 'gaussian' && flags.method !== 'spectral');
  const { samples } = file;
  const { quantiles, exceedance, realizations = 1 } = flags;
  const method =
    flags.method ?? (hasClasses(samples) || (flags.thresholds ?? flags.classes) ? 'indicator' : 'gaussian');
  const options = optionsOf(method, flags, file);
  const asked: SummaryOptions | undefined =
    (flags.summary ?? quantiles ?? exceedance) ? { quantiles, exceedance } : undefined;
  const { table, ...place } = await readTargets(flags, file);
  await checkOutput(flags, place);
  const count = countTargets(place.targets);
  if (!asked && count * realizations > MAX_RESULTS) {
    throw new AquifoldError(
      'too-large',
      `${counted(realizations, 'realization')} of ${counted(count, 'target')} are past the limit of ${withCommas(MAX_RESULTS)} numbers in one output. Use --summary, or several runs with different --seed.`,
    );
  }

  const bands = await withWorkers('Simulating', flags, async (pool, onProgress) => {
    const simulation: PooledSimulation & { variogram?: Variogram; variograms?: Variogram[] } = await inLinesOf(
      file.table,
      () => pool.simulate(samples, place.targets, { ...options, onProgress }),
    );
    const { variogram, variograms, classes, warnings } = simulation;
    const show = (): void =>
      warnings.forEach((warning) => printWarnings([warning], TARGET_CODES.includes(warning.code) ? table : file.table));
    show();
    if (variogram)
      note(
        `Variogram${(flags.transform ?? 'normal-score') === 'normal-score' ? ' of normal scores' : ''}: ${variogramText(variogram)}`,
      );
    if (variograms) describeIndicators({ ...simulation, variograms }).forEach(note);
    const summary = asked && (await simulation.summarize(asked));
    const made = summary ? summaryBands(summary, flags) : [];
    if (!summary) for await (const values of simulation) made.push({ name: `r${made.length + 1}`, values, classes });
    show();
    printWarnings(summary?.warnings.slice(warnings.length) ?? []);
    return made;
  });
  const subtitle = `${counted(realizations, 'realization')}, method ${method}, seed ${flags.seed ?? 1}`;
  await writeResults({ ...place, bands }, flags, { ...titlesOf(file), subtitle, samples });
}

export function addSimulate(program: Command): void {
  const command = program
    .command('simulate')
    .description('Draw equally likely fields that honor the samples.')
    .action(run);
  addOutputFlags(addTargetFlags(addSampleFlags(command)))
    .option('--summary', 'in place of the realizations: their mean and variance, or the frequency of each class')
    .option('--quantiles <probabilities>', 'a summary with these quantiles too, such as 0.05,0.95', parseNumbers)
    .option('--exceedance <limits>', 'a summary with the probability of a value above each limit too', parseNumbers)
    .optionsGroup('Method:')
    .addOption(new Option('--method <name>', 'unless given, gaussian, or indicator for classes').choices(METHODS))
    .option('--realizations <count>', 'how many (default: 1)', parseNumber)
    .option('--seed <number>', 'another seed gives other realizations (default: 1)', parseNumber)
    .option(VARIOGRAM.flags, VARIOGRAM.description);
  // Options are copied, because their group in the help is the command's own.
  for (const flag of ALL_FLAGS)
    command.addOption(Object.create(flag).helpGroup(`With --method ${eitherOf(ownersOf(flag))}:`));
  const wells = 'aquifold simulate wells.csv --value nitrate';
  addHelp(addFileFlags(addWorkerFlags(addNeighborhoodFlags(command))), {
    common:
      '--value --x --y --crs --method --realizations --seed --summary --quantiles --exceedance --at --cell --output'.split(
        ' ',
      ),
    examples: {
      'Four realizations side by side': `${wells} --realizations 4 -o nitrate.png`,
      'The probability of exceeding a limit': `${wells} --realizations 200 --exceedance 25 --cell 50 -o risk.tif`,
      'Classes, such as soil or rock types':
        'aquifold simulate augers.csv --value soil --method indicator --realizations 10 -o soil.vtk',
    },
  });
}
