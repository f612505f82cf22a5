import { Option, type Command } from 'commander';
import { counted } from '../../../core/errors.js';
import { AquifoldError, type PedotransferModel, type SoilSamples } from '../../../index.js';
import { namedColumn } from '../../../io/find-columns.js';
import { formatCsv, type Table } from '../../../io/index.js';
import { utf8 } from '../../../io/results.js';
import { checkWritable, print } from '../files.js';
import { addFileFlags } from '../file-flags.js';
import { collect, parseList, parseNumber } from '../flags.js';
import { addHelp } from '../help.js';
import { openTable, reportColumns, requireColumn } from '../input.js';
import { formatJson, note, printedWarnings, printWarnings } from '../messages.js';
import { forOtherFiles, openSavedModel } from '../open.js';
import { checkOutputName, checkOutputNames, writeAndTell } from '../output.js';
import { aligned } from '../scores.js';
import { addWorkerFlags, withWorkers } from '../workers.js';
import { applyModel, type ApplyFlags } from './apply.js';
import {
  ID_COLUMNS,
  inLines,
  PARAMETER_COLUMNS,
  PARAMETERS,
  readRetention,
  type Parameter,
  type PointFlags,
} from './columns.js';
import { fitEachSample } from './fit-curves.js';

interface SoilFlags extends ApplyFlags, PointFlags, Partial<Record<Parameter, string>> {
  inputs?: string[];
  retention?: string;
  hidden?: number;
  components?: number;
  networks?: number;
  seed?: number;
  sweep?: boolean;
  fitCurves?: boolean;
  connectivity?: string;
  load?: string;
  save?: string;
  json?: boolean;
}

const flagOf = (key: Parameter): string => `--${key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
const usage = (message: string): AquifoldError => new AquifoldError('invalid-option', message);

/** Measured points, joined to the samples by name. */
async function openRetention(
  samples: Table,
  flags: SoilFlags,
): Promise<{ retention: SoilSamples['retention']; table: Table; rows: number[] }> {
  const table = await openTable(flags.retention!, forOtherFiles(flags));
  const [ours, theirs] = [samples, table].map((each) => each.text(requireColumn(each, '--id', flags.id, ID_COLUMNS)));
  const { head, theta, columns } = readRetention(table, flags);
  reportColumns(table, columns);
  const positions = new Map(ours.map((name, row) => [name, row]));
  const repeated = ours.findIndex((name, row) => positions.get(name) !== row);
  if (repeated >= 0)
    throw new AquifoldError(
      'invalid-data',
      `${samples.name} has two samples named "${ours[repeated]}". --id names a column that tells them apart.`,
    );
  const rows = [...theirs.keys()].filter((row) => positions.has(theirs[row]));
  const strays = [...theirs.keys()].filter((row) => !positions.has(theirs[row]));
  if (strays.length > 0)
    printWarnings(
      [
        {
          code: 'unknown-sample',
          message: `${counted(strays.length, 'retention point')} named no sample in ${samples.name}.`,
          rows: strays,
        },
      ],
      table,
    );
  const retention = {
    sample: rows.map((row) => positions.get(theirs[row])),
    head: rows.map((row) => head[row]),
    theta: rows.map((row) => theta[row]),
  };
  return { retention, table, rows };
}

async function train(
  table: Table,
  flags: SoilFlags,
): Promise<{ best: PedotransferModel; models?: PedotransferModel[] }> {
  if (!flags.inputs)
    throw usage(
      `Name the columns to predict from with --inputs. ${table.name} has: ${table.columns.slice(0, 40).join(', ')}.`,
    );
  const names = flags.inputs.map((name) => namedColumn(table, name));
  const columns = PARAMETERS.map(
    (key) => [key, requireColumn(table, flagOf(key), flags[key], PARAMETER_COLUMNS[key])] as const,
  );
  reportColumns(table, Object.fromEntries(columns), `; from ${names.join(', ')}`);
  const points = flags.retention === undefined ? undefined : await openRetention(table, flags);
  const samples = {
    inputs: Object.fromEntries(names.map((name) => [name, table.numbers(name)])),
    ...(Object.fromEntries(columns.map(([key, column]) => [key, table.numbers(column)])) as Record<
      Parameter,
      Float64Array
    >),
    retention: points?.retention,
  };
  const { hidden, components, networks, seed } = flags;
  const trained = await withWorkers('Training', flags, async (pool, onProgress) =>
    flags.sweep
      ? pool.sweepPedotransfer(samples, { networks, seed, onProgress })
      : { best: await pool.pedotransfer(samples, { hidden, components, networks, seed, onProgress }) },
  ).catch((error: unknown) =>
    inLines(
      (name, row) => (name.startsWith('retention') ? [points!.table, points!.rows[row]] : [table, row]),
      () => {
        throw error;
      },
    ),
  );
  printWarnings(trained.best.warnings, table);
  return trained;
}

async function load(path: string): Promise<{ best: PedotransferModel; models?: undefined }> {
  const best = await openSavedModel(path);
  if (best.method === 'pedotransfer') return { best };
  throw new AquifoldError(
    'invalid-model',
    `${path} holds a ${best.method} model. --load takes one saved by aquifold soil.`,
  );
}

function factsOf({
  inputs,
  hidden,
  components,
  networks,
  calibration,
  validation,
  ensembleValidation,
}: PedotransferModel): object {
  return { inputs, hidden, components, networks, calibration, validation, ensembleValidation };
}

function summaryOf(best: PedotransferModel, models: readonly PedotransferModel[] = []): string {
  const cells = ({ rmseLogKs, rmseRetention }: PedotransferModel['validation']): string[] => [
    rmseLogKs.toFixed(3),
    rmseRetention.toFixed(4),
  ];
  const sweep = aligned([
    ['Components', 'Hidden', 'log10 Ks in bag', 'Retention', 'log10 Ks out of bag', 'Retention', ''],
    ...models.map((model) => [
      String(model.components ?? 'none'),
      String(model.hidden),
      ...cells(model.calibration),
      ...cells(model.validation),
      model === best ? 'best' : '',
    ]),
  ]);
  const from = best.components === null ? '' : `${counted(best.components, 'principal component')} of `;
  const errors = aligned([
    ['RMSE', 'log10 Ks', 'Retention'],
    ['Each network, in its bag', ...cells(best.calibration)],
    ['Each network, out of bag', ...cells(best.validation)],
    ['Their mean, out of bag', ...cells(best.ensembleValidation)],
  ]);
  const heading = `${counted(best.networks, 'network')} with ${counted(best.hidden, 'hidden node')}, from ${from}${best.inputs.join(', ')}`;
  return `${models.length > 0 ? `${sweep}\n` : ''}${heading}\n${errors}`;
}

async function writeCurves(table: Table, { output = ['-'], ...flags }: SoilFlags): Promise<void> {
  const names = output.filter((name) => name !== '-');
  for (const name of names) await checkOutputName(name, ['.csv']);
  const columns = fitEachSample(table, flags);
  const csv = formatCsv(columns);
  await writeAndTell(names.map((name) => ({ name, chunks: [utf8(csv)] })));
  if (flags.json || output.includes('-')) await print(flags.json ? formatJson(columns) : csv);
}

async function soil(path: string | undefined, flags: SoilFlags): Promise<void> {
  if ((path === undefined) === (flags.load === undefined)) throw usage('Give either a file of samples or --load.');
  if (flags.fitCurves) return writeCurves(await openTable(path!, flags), flags);
  const stray = (['output', 'interval', 'member', 'fractions'] as const).find((key) => flags[key] !== undefined);
  if (stray && !flags.at) throw usage(`--${stray} is about predictions. Add --at with the inputs to predict from.`);
  if (flags.json && flags.at && (flags.output ?? ['-']).includes('-'))
    throw usage('--json takes standard output. Send the predictions to a file with -o.');
  await checkOutputNames(flags);
  if (flags.save !== undefined) await checkWritable(flags.save);

  const { best, models } =
    path === undefined ? await load(flags.load!) : await train(await openTable(path, flags), flags);
  const saved = flags.save === undefined ? [] : [{ name: flags.save, chunks: [best.save()] }];
  if (flags.at) note(summaryOf(best, models).trimEnd());
  await (flags.at ? applyModel(best, flags, saved) : writeAndTell(saved));
  if (flags.json)
    await print(formatJson({ ...factsOf(best), sweep: models?.map(factsOf), warnings: printedWarnings() }));
  else if (!flags.at) await print(summaryOf(best, models));
}

export function addSoil(program: Command): void {
  const training = ['inputs', 'retention', 'hidden', 'components', 'networks', 'seed', 'sweep'];
  const command = program
    .command('soil')
    .description('Predict hydraulic parameters from texture, or fit them to retention points.')
    .argument('[samples]', 'a table with a row for each core: its texture and its van Genuchten parameters')
    .action(soil)
    .optionsGroup('Training:')
    .option('--inputs <columns>', 'what to predict from, such as sand,silt,clay,bulk_density', parseList);
  for (const key of PARAMETERS)
    command.option(`${flagOf(key)} <column>`, `default: ${PARAMETER_COLUMNS[key].slice(0, 2).join(', ')}, …`);
  command
    .option('--hidden <count>', 'hidden nodes (default: by the number of samples)', parseNumber)
    .option('--components <count>', 'use so many principal components of the inputs', parseNumber)
    .addOption(
      new Option('--sweep', 'compare 1 to 6 hidden nodes and up to 3 components, and keep the best').conflicts([
        'hidden',
        'components',
      ]),
    )
    .option('--networks <count>', 'bootstrap networks (default: 200)', parseNumber)
    .option('--seed <number>', 'for the bootstrap', parseNumber)
    .option('--save <file>', 'save the model, for --load')
    .option('--json', 'print the errors as JSON')
    .optionsGroup('Retention points:')
    .option('--retention <file>', 'score retention against these points (default: the samples’ own curves)')
    .addOption(
      new Option(
        '--fit-curves',
        'the file holds points: fit parameters to each sample; --theta-r and --theta-s then fix those, to a number or a column',
      ).conflicts([...training, 'load', 'at', 'save', 'alpha', 'n', 'ks', 'fractions', 'interval', 'member']),
    )
    .option('--id <column>', "the sample's name (default: sample, soil, core, id, …)")
    .option('--suction <column>', 'suction or head (default: suction, head, …)')
    .option('--theta <column>', 'moisture as a fraction (default: theta, moisture, …)')
    .option('--conductivity <column>', 'with --fit-curves (default: conductivity, k)')
    .option('--connectivity <l>', 'with --fit-curves, fix Mualem’s l at a number or a column (default: fitted)')
    .optionsGroup('Predicting:')
    .addOption(new Option('--load <file>', 'a saved model, in place of samples').conflicts(training))
    .option('--at <file>', 'a table or raster with the inputs, or NAME=FILE for one; may be given again', collect)
    .option('--fractions <inputs>', 'first clip these at 0 and scale them to a sum of 100', parseList)
    .option('--interval <share>', 'add bounds that hold this share of new samples, such as 0.9', parseNumber)
    .option('--member <number>', 'use only this network of the ensemble, from 0', parseNumber)
    .option('-o, --output <file>', '.csv, or with places .tif .gslib .vtk .png, …; may be given again', collect);
  addHelp(addFileFlags(addWorkerFlags(command)), {
    examples: {
      'Train, and see the out-of-bag errors':
        'aquifold soil cores.csv --inputs sand,silt,clay,bulk_density --save site.model',
      'Choose the size of the network': 'aquifold soil cores.csv --inputs sand,silt,clay,bulk_density --sweep',
      'Predict for a table or a 3-D field':
        'aquifold soil --load site.model --at texture.csv --interval 0.9 -o soil.csv',
      'Fit parameters to measured points': 'aquifold soil retention.csv --fit-curves -o parameters.csv',
    },
  });
}
