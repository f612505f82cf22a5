import { existsSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { counted } from '../../../core/errors.js';
import { AquifoldError, builtInPedotransfer, type PedotransferModel, type SoilSamples } from '../../../index.js';
import { findColumn, namedColumn } from '../../../io/find-columns.js';
import { formatCsv, type Table } from '../../../io/index.js';
import { utf8 } from '../../../io/results.js';
import { findUsdaClass, FRACTIONS } from '../../../subjects/soil/texture.js';
import { checkUnits, type Units } from '../../../subjects/soil/units.js';
import { quoted } from '../../shared/words.js';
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
  THETA_COLUMNS,
  type Parameter,
  type PointFlags,
} from './columns.js';
import { coresOf, refineWith } from './cores.js';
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
  unit?: Units;
  save?: string;
  json?: boolean;
}

const FEW_CORES = 60;
const TRAINING = ['retention', 'hidden', 'components', 'networks', 'seed', 'sweep'] as const;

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
  const names = flags.inputs!.map((name) => namedColumn(table, name));
  if (table.rowCount < FEW_CORES && names.every((name) => findColumn({ columns: [name] }, FRACTIONS)))
    note(`${counted(table.rowCount, 'core')} are few to train on. Without --inputs they refine the built-in networks.`);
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

/** "m/d" as { length: 'm', time: 'd' }. */
function parseUnits(text: string): Units {
  const [length, time = ''] = text.toLowerCase().replace(/day$/, 'd').split('/');
  return checkUnits({ length, time } as Units);
}

async function builtIn(
  path: string | undefined,
  flags: SoilFlags,
): Promise<{ best: PedotransferModel; models?: undefined }> {
  const stray = TRAINING.find((key) => flags[key] !== undefined);
  if (stray)
    throw usage(
      `--${stray} is about training. Give a file of samples, and name the columns to predict from with --inputs.`,
    );
  if (path === undefined) return { best: builtInPedotransfer({ units: flags.unit }) };
  const table = await openTable(path, flags);
  const hasParameters = PARAMETERS.some((key) => flags[key] ?? findColumn(table, PARAMETER_COLUMNS[key]));
  if (!hasParameters && findColumn(table, THETA_COLUMNS))
    throw usage(`${table.name} has moistures, and no parameters. If it holds retention points, add --fit-curves.`);
  const best = refineWith(table, coresOf(table, flags), flags.unit);
  printWarnings(
    best.warnings.map((each) => ({ ...each, message: each.message.replace(/in units\.\w+/, 'with --unit') })),
    table,
  );
  return { best };
}

function builtInSummary(
  { calibration, validation, ensembleValidation, warnings }: PedotransferModel,
  refined: boolean,
  units?: Units,
): string {
  const scores = refined
    ? [
        ['On the cores', ...cells(calibration)],
        ['On cores left out', ...cells(validation)],
      ]
    : [['On sources left out', ...cells(ensembleValidation)]];
  const { length = 'cm', time = 'd' } = units ?? {};
  const inUnits = warnings.some(({ code }) => code === 'unit-assumed')
    ? "in the cores' units"
    : `in 1/${length} and ${length}/${time}`;
  const heading = `The built-in networks${refined ? ', refined by the cores' : ''}, with alpha and ks ${inUnits}.`;
  return `${heading}\nTrained on GSHP (Gupta et al. 2022, CC BY 4.0).\n${aligned([['RMSE', 'log10 Ks', 'Retention'], ...scores])}`;
}

async function load(path: string): Promise<{ best: PedotransferModel; models?: undefined }> {
  const best = await openSavedModel(path);
  if (best.method === 'pedotransfer') return { best };
  throw new AquifoldError(
    'invalid-model',
    `${path} holds a ${best.method} model. --load takes one saved by aquifold soil.`,
  );
}

const cells = ({ rmseLogKs, rmseRetention }: PedotransferModel['validation']): string[] =>
  [rmseLogKs.toFixed(3), rmseRetention.toFixed(4)].map((cell) => cell.replace('NaN', ''));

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
  if (path !== undefined && flags.load !== undefined) throw usage('Give either a file of samples or --load.');
  if (path === undefined && (flags.fitCurves || (flags.load ?? flags.at ?? flags.save) === undefined))
    throw usage('Give a file of samples, or --at with a table of textures or a USDA class such as loam.');
  if (path !== undefined && findUsdaClass(path) && !existsSync(path))
    throw usage(`A USDA class follows --at, as in aquifold soil --at ${quoted(path)}.`);
  if (flags.connectivity !== undefined && !flags.fitCurves) throw usage('--connectivity needs --fit-curves.');
  if (flags.fitCurves) return writeCurves(await openTable(path!, flags), flags);
  const stray = (['output', 'interval', 'member', 'fractions'] as const).find((key) => flags[key] !== undefined);
  if (stray && !flags.at) throw usage(`--${stray} is about predictions. Add --at with the inputs to predict from.`);
  if (flags.json && flags.at && (flags.output ?? ['-']).includes('-'))
    throw usage('--json takes standard output. Send the predictions to a file with -o.');
  await checkOutputNames(flags);
  if (flags.save !== undefined) await checkWritable(flags.save);

  const isBuiltIn = (flags.load ?? flags.inputs) === undefined;
  if (flags.inputs && path === undefined) throw usage('--inputs needs a file of samples to train on.');
  const { best, models } = await (isBuiltIn
    ? builtIn(path, flags)
    : path === undefined
      ? load(flags.load!)
      : train(await openTable(path, flags), flags));
  const summary = isBuiltIn ? builtInSummary(best, path !== undefined, flags.unit) : summaryOf(best, models);
  const saved = flags.save === undefined ? [] : [{ name: flags.save, chunks: [best.save()] }];
  // Texture alone says little, so a table of its predictions comes with their bounds.
  const inTable = flags.at?.length === 1 && (flags.output ?? []).every((name) => /^-$|\.csv$/i.test(name));
  const interval = flags.interval ?? (isBuiltIn && inTable && flags.member === undefined ? 0.9 : undefined);
  if (flags.at) note(summary.trimEnd());
  await (flags.at ? applyModel(best, { ...flags, interval }, saved) : writeAndTell(saved));
  if (flags.json)
    await print(formatJson({ ...factsOf(best), sweep: models?.map(factsOf), warnings: printedWarnings() }));
  else if (!flags.at) await print(summary);
}

export function addSoil(program: Command): void {
  const training = ['inputs', ...TRAINING];
  const command = program
    .command('soil')
    .description('Predict hydraulic parameters from texture, or fit them to retention points.')
    .argument(
      '[samples]',
      'a row for each core, with its texture and van Genuchten parameters; they refine the built-in networks',
    )
    .action(soil)
    .optionsGroup('Training:')
    .option('--inputs <columns>', 'train new networks on these, such as sand,silt,clay,bulk_density', parseList);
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
    .option(
      '--at <file>',
      'a table or raster with the inputs, NAME=FILE for one (it may be simulated), or a USDA class; may be given again',
      collect,
    )
    .addOption(
      new Option('--unit <length/time>', 'of the built-in networks and their cores, such as m/s (default: cm/d)')
        .argParser(parseUnits)
        .conflicts(['inputs', 'load', 'fitCurves']),
    )
    .option('--fractions <inputs>', 'first clip these at 0 and scale them to a sum of 100', parseList)
    .option(
      '--interval <share>',
      'add bounds that hold this share of new samples, such as 0.9 (the default for a built-in table)',
      parseNumber,
    )
    .option('--member <number>', 'use only this network of the ensemble, from 0', parseNumber)
    .option('-o, --output <file>', '.csv, or with places .tif .gslib .vtk .png, …; may be given again', collect);
  addHelp(addFileFlags(addWorkerFlags(command)), {
    examples: {
      'From texture alone': 'aquifold soil --at texture.csv',
      'For a USDA class, in meters and seconds': 'aquifold soil --at "sandy loam" --unit m/s',
      'Refined by a few cores': 'aquifold soil cores.csv --at texture.csv',
      'Train, and see the out-of-bag errors':
        'aquifold soil cores.csv --inputs sand,silt,clay,bulk_density --save site.model',
      'Choose the size of the network': 'aquifold soil cores.csv --inputs sand,silt,clay,bulk_density --sweep',
      'Predict for a table or a 3-D field':
        'aquifold soil --load site.model --at texture.csv --interval 0.9 -o soil.csv',
      'Fit parameters to measured points': 'aquifold soil retention.csv --fit-curves -o parameters.csv',
    },
  });
}
