import type { Command } from 'commander';
import { counted, withCommas } from '../../core/errors.js';
import { MAX_RESULTS } from '../../core/tiles.js';
import { AquifoldError, type SummaryOptions, type Simulation } from '../../index.js';
import type { Shapes } from '../../io/index.js';
import { countTargets } from '../../io/results.js';
import type { PooledSimulation } from '../../parallel/index.js';
import { chooseSimulationMethod, SIMULATION_METHODS } from '../../subjects/simulation/methods.js';
import { realizationBand, summaryBands } from '../shared/bands.js';
import { realizationsSubtitle } from '../shared/picture.js';
import { screeningFor } from '../shared/screening.js';
import { optionsOf } from '../shared/settings.js';
import { addColorFlags, checkColorFlags, type ColorFlags } from './colors.js';
import { addFileFlags, addOutputFlags, addSampleFlags, addTargetFlags } from './file-flags.js';
import type { OutputFlags, SampleFlags, TargetFlags } from './file-flags.js';
import { parseNumber, parseNumbers } from './flags.js';
import { addHelp } from './help.js';
import { hasClasses, readSamples, titlesOf } from './input.js';
import { inLinesOf, note, printWarnings } from './messages.js';
import { addMethodFlags, asSettings, readSources, refuseOthersFlags, type MethodFlags } from './method-flags.js';
import { checkOutput, writeResults } from './output.js';
import { readTargets } from './targets.js';
import { addWorkerFlags, withWorkers, type WorkerFlags } from './workers.js';

/** Warnings whose rows are those of the targets. */
const TARGET_CODES = ['missing-target', 'outside-sphere', 'unknown-category', 'overshoot', 'negative-estimate'];

type SimulateFlags = SampleFlags &
  TargetFlags &
  OutputFlags &
  ColorFlags &
  WorkerFlags &
  MethodFlags &
  Partial<Record<'realizations' | 'seed' | 'classes' | 'minNeighbors', number>> &
  Partial<Record<'thresholds' | 'quantiles' | 'exceedance', number[]>> & { summary?: boolean };

async function run(path: string, flags: SimulateFlags): Promise<void> {
  const { quantiles, exceedance, realizations = 1, seed } = flags;
  // Text is read unless the method is known to refuse it.
  const file = await readSamples(path, flags, chooseSimulationMethod(flags.method, true).takes !== 'numbers');
  const { samples } = file;
  const cut = (flags.thresholds ?? flags.classes) !== undefined;
  const method = chooseSimulationMethod(flags.method ?? (cut ? 'indicator' : undefined), hasClasses(samples));
  if (flags.minNeighbors !== undefined)
    throw new AquifoldError('invalid-option', '--min-neighbors goes with estimate. A simulation fills every target.');
  refuseOthersFlags(flags, method, SIMULATION_METHODS);
  const options = optionsOf(method.options(), asSettings(flags), await readSources(flags, file));
  const asked: SummaryOptions | undefined =
    (flags.summary ?? quantiles ?? exceedance) ? { quantiles, exceedance } : undefined;
  const { table, ...place } = await readTargets(flags, file);
  await checkColorFlags(flags);
  await checkOutput(flags, place, asked ? 1 : realizations);
  const count = countTargets(place.targets);
  if (!asked && count * realizations > MAX_RESULTS) {
    throw new AquifoldError(
      'too-large',
      `${counted(realizations, 'realization')} of ${counted(count, 'target')} are past the limit of ${withCommas(MAX_RESULTS)} numbers in one output. Use --summary, or several runs with different --seed.`,
    );
  }

  const bands = await withWorkers('Simulating', flags, async (pool, onProgress) => {
    const all = { ...options, method: method.name as never, realizations, seed, onProgress };
    const simulation: PooledSimulation = await inLinesOf(file.table, () =>
      pool.simulate<Simulation['method']>(samples, place.targets, all),
    );
    const { classes, warnings } = simulation;
    const show = (): void =>
      warnings.forEach((warning) => printWarnings([warning], TARGET_CODES.includes(warning.code) ? table : file.table));
    show();
    if (!classes || cut) printWarnings(screeningFor(simulation, samples, options), file.table);
    for (const line of method.help.describe?.(simulation, options) ?? []) note(line);
    const summary = asked && (await simulation.summarize(asked));
    const made = summary ? summaryBands(summary, flags) : [];
    if (!summary) for await (const values of simulation) made.push(realizationBand(made.length, values, classes));
    show();
    printWarnings(summary?.warnings.slice(warnings.length) ?? []);
    return made;
  });
  const subtitle = realizationsSubtitle(realizations, method.name, seed);
  await writeResults({ ...place, bands }, flags, {
    ...titlesOf(file),
    subtitle,
    samples,
    barriers: options.barriers as Shapes,
  });
}

export function addSimulate(program: Command): void {
  const command = program
    .command('simulate')
    .description('Draw equally likely fields that honor the samples.')
    .action(run);
  addColorFlags(addOutputFlags(addTargetFlags(addSampleFlags(command))))
    .option('--summary', 'in place of the realizations: their mean and variance, or the frequency of each class')
    .option('--quantiles <probabilities>', 'a summary with these quantiles too, such as 0.05,0.95', parseNumbers)
    .option('--exceedance <limits>', 'a summary with the probability of a value above each limit too', parseNumbers)
    .optionsGroup('Method:')
    .option('--realizations <count>', 'how many (default: 1)', parseNumber)
    .option('--seed <number>', 'another seed gives other realizations (default: 1)', parseNumber)
    .option('--min-neighbors <count>', 'refused: a simulation fills every target', parseNumber);
  addMethodFlags(command, SIMULATION_METHODS, 'gaussian, or plurigaussian for classes');
  const wells = 'aquifold simulate wells.csv --value nitrate';
  addHelp(addFileFlags(addWorkerFlags(command)), {
    common:
      '--value --x --y --crs --method --realizations --seed --summary --quantiles --exceedance --at --cell --output'.split(
        ' ',
      ),
    examples: {
      'Four realizations side by side': `${wells} --realizations 4 -o nitrate.png`,
      'The probability of exceeding a limit': `${wells} --realizations 200 --exceedance 25 --cell 50 -o risk.tif`,
      'Classes, such as soil or rock types': 'aquifold simulate augers.csv --value soil --realizations 10 -o soil.vtk',
    },
  });
}
