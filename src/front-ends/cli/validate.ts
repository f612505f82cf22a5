import { Option, type Command } from 'commander';
import { cutOptions } from '../../core/classes.js';
import type { AnyDescriptor } from '../../core/method.js';
import type { Comparison } from '../../index.js';
import { namedColumn } from '../../io/find-columns.js';
import { encodeResults, type Band, type OutputFile } from '../../io/index.js';
import type { Panel } from '../../plot/index.js';
import { chooseEstimator, ESTIMATORS } from '../../subjects/estimators.js';
import { LEFT_OUT } from '../../subjects/validation/leave-out.js';
import { classBand } from '../shared/bands.js';
import { screeningFor } from '../shared/screening.js';
import { optionsOf, settingsOf } from '../shared/settings.js';
import { print } from './files.js';
import { addFileFlags, addSampleFlags, type SampleFlags } from './file-flags.js';
import { collect, parseList, parseNumber } from './flags.js';
import { addHelp } from './help.js';
import { hasClasses, readMoreSamples, readSamples, titlesOf, type SampleFile } from './input.js';
import { formatJson, inLinesOf, note, printedWarnings, printWarnings } from './messages.js';
import {
  addMethodFlags,
  asSettings,
  checkNeeds,
  readSources,
  refuseOthersFlags,
  type MethodFlags,
} from './method-flags.js';
import { checkOutputName, extensionOf, writeAndTell } from './output.js';
import { formatComparison, formatValidation, type Validation } from './scores.js';
import { addWorkerFlags, withWorkers, type WorkerFlags } from './workers.js';

type ValidateFlags = SampleFlags &
  MethodFlags &
  WorkerFlags & {
    thresholds?: number[];
    classes?: number;
    seed?: number;
    folds?: number;
    groups?: string;
    leaveOut?: (typeof LEFT_OUT)[number];
    retune?: boolean;
    test?: string;
    order?: string[];
    json?: boolean;
    output?: string[];
  };

const PICTURES = ['.png', '.svg'];

function proportionsPanel(results: readonly Validation[]): Panel {
  const { classes, proportions } = results[0];
  const x = classes!.map((_, k) => k);
  const series = [
    { label: 'Observed', y: proportions!.map(({ observed }) => observed) },
    ...results.map((result) => ({ label: result.method, y: result.proportions!.map(({ predicted }) => predicted) })),
  ];
  const layers = series.map((bars) => ({ type: 'bars', x, ...bars }) as const);
  return { title: 'Samples in each class', x: { categories: classes }, y: { title: 'Samples' }, layers };
}

function bandsOf({ samples }: SampleFile, { estimate, variance, classes, class: found, sureness }: Validation): Band[] {
  const numeric = (columns: Record<string, Float64Array | undefined>): Band[] =>
    Object.entries(columns).flatMap(([name, values]) => (values ? { name, values } : []));
  const measured = hasClasses(samples) ? undefined : Float64Array.from(samples.values, (value) => value ?? NaN);
  return [
    ...(measured ? [] : [classBand('measured', samples.values, classes!)]),
    ...numeric({ measured, estimate, variance, error: estimate?.map((value, row) => value - measured![row]) }),
    ...(found ? [classBand('class', found, classes!), ...numeric({ sureness })] : []),
  ];
}

/** A chart of every method, or the best method's result at each scored sample. */
async function filesOf(name: string, file: SampleFile, results: readonly Validation[]): Promise<OutputFile[]> {
  const { x, y, z, values, geographic } = file.samples;
  if (!PICTURES.includes(extensionOf(name)))
    return encodeResults({ targets: { x, y, z }, bands: bandsOf(file, results[0]), geographic, crs: file.crs }, name);
  const [{ validationPanel }, { figureFile }] = await Promise.all([
    import('../../plot/index.js'),
    import('./pictures.js'),
  ]);
  const panels = results.flatMap(({ estimate, method }) =>
    estimate ? validationPanel({ measured: values, estimate, name: titlesOf(file).title, title: method }) : [],
  );
  return [await figureFile({ panels: [...panels, ...(results[0].classes ? [proportionsPanel(results)] : [])] }, name)];
}

function scoresOf({
  estimate,
  variance,
  class: found,
  sureness,
  probabilities,
  warnings,
  ...scores
}: Validation): object {
  return { ...scores, entry: undefined };
}

async function validate(path: string, flags: ValidateFlags): Promise<void> {
  const { folds, seed, retune, output = [] } = flags;
  // Any method's estimates can be cut into classes.
  const { thresholds, classes, ...ownFlags } = flags;
  const chosen = flags.method === undefined ? undefined : chooseEstimator(ownFlags);
  if (chosen) refuseOthersFlags({ ...ownFlags, seed: undefined }, chosen, ESTIMATORS);
  const file = await readSamples(path, flags, chosen?.takes !== 'numbers');
  const sources = await readSources(flags, file);
  const { samples, table } = file;
  const test = flags.test === undefined ? undefined : await readMoreSamples(flags.test, flags, file);
  const groups = flags.groups === undefined ? undefined : table.text(namedColumn(table, flags.groups));
  const scheme = {
    folds,
    groups,
    leaveOut: flags.leaveOut,
    seed,
    retune,
    test: test?.samples,
    order: flags.order,
    ...optionsOf(cutOptions(), { thresholds, classes }, sources),
  };
  const optionsFor = (method: AnyDescriptor): Record<string, unknown> =>
    optionsOf(method.options(), asSettings(ownFlags), sources);
  const rivals = ESTIMATORS.filter(({ takes }) => takes !== 'numbers' || !hasClasses(samples));
  const options = chosen
    ? optionsFor(chosen)
    : { settings: Object.fromEntries(rivals.map((method) => [method.name, optionsFor(method)])) };
  if (chosen) checkNeeds(chosen, options);
  for (const each of output) await checkOutputName(each, ['.csv', '.tsv', '.geojson', '.gslib', '.vtk', ...PICTURES]);

  const outcome = await inLinesOf(table, () =>
    withWorkers<Comparison | Validation>('Validating', flags, (pool, onProgress) => {
      const all = { ...options, ...scheme, onProgress };
      return chosen
        ? pool.crossValidate(samples, { ...all, method: chosen.name as never })
        : pool.compareMethods(samples, all);
    }),
  );
  const comparison = 'ranking' in outcome ? outcome : undefined;
  const results = comparison?.ranking ?? [outcome as Validation];
  const reported = results.flatMap(({ warnings }) => warnings);
  printWarnings(screeningFor({ warnings: reported }, samples, { barriers: sources.barriers() }), table);
  for (const warning of reported) {
    const sharing = results.filter(({ warnings }) => warnings.some(({ message }) => message === warning.message));
    const methods = sharing.length < results.length ? `${sharing.map(({ method }) => method).join(', ')}: ` : '';
    const about = test && warning.code === 'not-scored' ? test.table : table;
    printWarnings([{ ...warning, message: methods + warning.message }], about);
  }
  for (const { method, reason } of comparison?.skipped ?? []) note(`${method} is left out. ${reason}`);
  await writeAndTell((await Promise.all(output.map((each) => filesOf(each, test ?? file, results)))).flat());
  if (!flags.json) return print(comparison ? formatComparison(comparison) : formatValidation(results[0]));
  const ranking = comparison && { ...comparison, ranking: results.map(scoresOf) };
  await print(formatJson({ ...scoresOf(results[0]), ...ranking, warnings: printedWarnings() }));
}

export function addValidate(program: Command): void {
  const command = program
    .command('validate')
    .description('Score a method on samples that it has not seen. Without --method, rank all that apply.');
  addSampleFlags(command.action(validate))
    .optionsGroup('Validation (default: leave out one sample at a time, or a tenth if that needs over 200 fits):')
    .option('--folds <count>', 'deal the samples, or their groups, into so many folds', parseNumber)
    .option('--seed <number>', 'another seed gives other folds, and other networks (default: 1)', parseNumber)
    .option('--groups <column>', 'leave out samples with one label together, such as those of a borehole')
    .addOption(
      new Option('--leave-out <unit>', 'with --time: what is left out together (default: stations)').choices(LEFT_OUT),
    )
    .option('--retune', 'fit again inside each fold (default: with at most 10 folds)')
    .option('--no-retune', 'fit once, to all the samples')
    .option('--test <file>', 'score on the samples of this file, in place of folds')
    .option('--order <classes>', 'the classes from low to high, for classDistance, such as clay,silt,sand', parseList)
    .optionsGroup('Output:')
    .option('--json', "print the scores as JSON; of a ranking, the best method's come first")
    .option(
      '-o, --output <file>',
      "each sample's error: .csv .tsv .geojson .gslib .vtk, or a chart: .png .svg",
      collect,
    );
  const wells = 'aquifold validate wells.csv';
  const unchecked = ESTIMATORS.flatMap(({ options }) => Object.entries(options())).filter(
    ([, spec]) => spec.notValidated,
  );
  addMethodFlags(command, ESTIMATORS, 'all that apply', Object.keys(settingsOf(Object.fromEntries(unchecked))));
  addHelp(addFileFlags(addWorkerFlags(command)), {
    common: '--value --x --y --method --folds --groups --test --thresholds --json --output'.split(' '),
    examples: {
      'Which method suits these wells?': `${wells} --value head`,
      'Does ground level help kriging?': `${wells} --value head --method kriging --covariate elevation`,
      'Which finds the wells above a limit?': `${wells} --value nitrate --thresholds 50`,
      'On other wells, for a script': `${wells} --value head --test new-wells.csv --json`,
    },
  });
}
