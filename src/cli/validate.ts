import type { Command } from 'commander';
import { rounded } from '../core/errors.js';
import { crossValidate, type CrossValidation } from '../index.js';
import { encodeResults, namedColumn, type OutputFile } from '../io/index.js';
import { print } from './files.js';
import { addExamples, addFileFlags, addSampleFlags, collect, parseNumber, type SampleFlags } from './flags.js';
import { readSamples, titlesOf, type SampleFile } from './input.js';
import { formatJson, inLinesOf, printedWarnings, printWarnings } from './messages.js';
import { addMethodFlags, chooseMethod, type MethodFlags } from './methods/table.js';
import { checkOutputName, extensionOf, writeAndTell } from './output.js';
import { withProgress } from './progress.js';

type ValidateFlags = SampleFlags &
  MethodFlags & { folds?: number; groups?: string; retune?: boolean; json?: boolean; output?: string[] };

const PICTURES = ['.png', '.svg'];

function summaryOf({ method, folds, count, rmse, mae, bias, varianceRatio, coverage }: CrossValidation): string {
  const scores: [string, number | undefined, string][] = [
    ['rmse', rmse, 'root mean square error'],
    ['mae', mae, 'mean absolute error'],
    ['bias', bias, 'mean of estimated minus measured'],
    ['varianceRatio', varianceRatio, 'squared error over variance; near 1 if variances are honest'],
    ['coverage', coverage, 'share inside their 90% interval; near 0.9 if intervals are honest'],
  ];
  const lines = scores.flatMap(([name, value, meaning]) =>
    Number.isFinite(value) ? `${name.padEnd(14)}${rounded(value!).padStart(11)}  ${meaning}\n` : [],
  );
  return `${method}: ${count} samples, left out in ${folds} folds\n${lines.join('')}`;
}

/** Each sample's measured and estimated value: as a chart, or as points. */
async function filesOf(name: string, file: SampleFile, { estimate, variance }: CrossValidation): Promise<OutputFile[]> {
  const { x, y, z, values, geographic } = file.samples;
  if (PICTURES.includes(extensionOf(name))) {
    const [{ validationPanel }, { figureFile }] = await Promise.all([
      import('../plot/index.js'),
      import('./pictures.js'),
    ]);
    const panel = validationPanel({ measured: values, estimate, name: titlesOf(file).title });
    return [await figureFile({ panels: [panel] }, name)];
  }
  const measured = Float64Array.from(values, (value) => value ?? NaN);
  const columns = { measured, estimate, variance, error: estimate.map((value, row) => value - measured[row]) };
  const bands = Object.entries(columns).flatMap(([band, column]) => (column ? { name: band, values: column } : []));
  return encodeResults({ targets: { x, y, z }, bands, geographic, crs: file.crs }, name);
}

async function validate(path: string, flags: ValidateFlags): Promise<void> {
  const { name, method } = chooseMethod(flags);
  const { folds, seed, retune, output = [] } = flags;
  const file = await readSamples(path, flags);
  const { samples, table } = file;
  const groups = flags.groups === undefined ? undefined : table.text(namedColumn(table, flags.groups));
  const options = { ...(await method.options(flags as never, file)), folds, groups, seed, retune };
  for (const each of output) await checkOutputName(each, ['.csv', '.tsv', '.geojson', '.gslib', '.vtk', ...PICTURES]);

  const result = await inLinesOf(table, () =>
    withProgress('Cross-validating', (onProgress) =>
      crossValidate(samples, { ...options, method: name as 'kriging', onProgress }),
    ),
  );
  printWarnings(result.warnings, table);
  await writeAndTell((await Promise.all(output.map((each) => filesOf(each, file, result)))).flat());
  const { estimate, variance, ...scores } = result;
  await print(flags.json ? formatJson({ ...scores, warnings: printedWarnings() }) : summaryOf(result));
}

export function addValidate(program: Command): void {
  const command = program
    .command('validate')
    .description('Estimate each sample from the others, and score the errors.');
  addSampleFlags(command.action(validate))
    .optionsGroup('Cross-validation (default: leave out one sample at a time):')
    .option('--folds <count>', 'deal the samples, or their groups, into so many folds', parseNumber)
    .option('--groups <column>', 'leave out samples with one label together, such as those of a borehole')
    .option('--retune', 'fit again inside each fold (default: with at most 10 folds)')
    .option('--no-retune', 'fit once, to all the samples')
    .optionsGroup('Output:')
    .option('--json', 'print the scores as JSON')
    .option(
      '-o, --output <file>',
      "each sample's error: .csv .tsv .geojson .gslib .vtk, or a chart: .png .svg",
      collect,
    );
  const wells = 'aquifold validate wells.csv';
  addExamples(addFileFlags(addMethodFlags(command)), {
    'Leave out one well at a time': `${wells} --value head`,
    'Does ground level help?': `${wells} --value head --covariate elevation`,
    'The baseline, for a script': `${wells} --value head --method idw --folds 10 --json`,
  });
}
