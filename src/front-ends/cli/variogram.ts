import { Option, type Command } from 'commander';
import type { VariogramView } from '../../core/method.js';
import {
  AquifoldError,
  fitVariogram,
  formatVariogram,
  sampleVariogram,
  type FitOptions,
  type Variogram,
} from '../../index.js';
import type { Direction, SampleVariogram, SampleVariogramOptions, VariogramFit } from '../../index.js';
import { formatCsv, type OutputFile } from '../../io/index.js';
import { utf8 } from '../../io/results.js';
import { variogramChart } from '../../plot/variogram-chart.js';
import { scoringFor } from '../../subjects/automatic/scoring.js';
import { chooseEstimator } from '../../subjects/estimators.js';
import { fitOptions, fitVariogramBy } from '../../subjects/variogram/fit-variogram.js';
import { variogramText } from '../../subjects/variogram/variogram.js';
import { screeningFor } from '../shared/screening.js';
import { optionsOf, settingsOf } from '../shared/settings.js';
import { readBarriers } from './barriers.js';
import { COVARIATE } from './covariates.js';
import { print } from './files.js';
import { addFileFlags, addSampleFlags, type SampleFlags } from './file-flags.js';
import { collect, parseNumber, parseNumbers } from './flags.js';
import { addHelp } from './help.js';
import { readSamples, titlesOf, type SampleFile } from './input.js';
import { formatJson, inLinesOf, note, printedWarnings, printWarnings } from './messages.js';
import { asSettings, flagsFor, readSources } from './method-flags.js';
import { checkOutputName, extensionOf, writeAndTell } from './output.js';
import { withProgress } from './progress.js';

type VariogramFlags = SampleFlags &
  Pick<FitOptions, 'mean' | 'drift'> &
  Pick<SampleVariogramOptions, 'cutoff' | 'bins' | 'estimator' | 'timeStep' | 'timeBins'> &
  Omit<Direction, 'azimuth'> & {
    azimuth?: number[];
    variogram?: string;
    transform?: FitOptions['transform'] | 'auto';
    measurementError?: string;
    fit?: FitOptions['fit'] | 'none';
    json?: boolean;
    output?: string[];
  };

function directionsOf({ azimuth, dip, tolerance, bandwidth }: VariogramFlags): (Direction | undefined)[] {
  if (azimuth || dip !== undefined)
    return (azimuth ?? [0]).map((each) => ({ azimuth: each, dip, tolerance, bandwidth }));
  if (tolerance === undefined && bandwidth === undefined) return [undefined];
  throw new AquifoldError('invalid-option', '--tolerance and --bandwidth need a direction: --azimuth or --dip.');
}

function csvOf(computed: readonly SampleVariogram[]): string {
  const column = (pick: (sample: SampleVariogram, bin: number) => number): number[] =>
    computed.flatMap((sample) => Array.from(sample.lag, (_, bin) => pick(sample, bin)));
  const { direction, dimensions } = computed[0];
  return formatCsv({
    ...Object.fromEntries(
      (['lag', 'gamma', 'pairs'] as const).map((name) => [name, column((sample, bin) => sample[name][bin])]),
    ),
    ...(computed[0].timeLag && { time_lag: computed[0].timeLag }),
    ...(direction && { azimuth: column((sample) => sample.direction!.azimuth) }),
    ...(direction && dimensions === 3 && { dip: column((sample) => sample.direction!.dip) }),
  });
}

function jsonOf(computed: readonly SampleVariogram[], fitted?: VariogramFit): string {
  return formatJson({
    sampleVariograms: computed.map(({ direction, cutoff, lag, timeLag, gamma, pairs }) => ({
      direction,
      cutoff,
      lag,
      timeLag,
      gamma,
      pairs,
    })),
    variogram: fitted && formatVariogram(fitted.variogram),
    structures: fitted?.variogram,
    fit: fitted?.fit,
    candidates: fitted?.candidates.map(({ variogram, score }) => ({ variogram: variogramText(variogram), score })),
    warnings: printedWarnings(),
  });
}

async function fitTo(
  file: SampleFile,
  computed: SampleVariogram[],
  flags: VariogramFlags,
): Promise<VariogramFit | undefined> {
  const { fit, variogram, cutoff, bins, estimator, measurementError } = flags;
  // Least squares follows the bins that were asked for. Without any, it fits as `estimate` would.
  if (fit === 'wls' && measurementError === undefined && (cutoff ?? bins ?? estimator ?? computed[0].direction))
    return fitVariogram(computed, { variogram });
  const options = optionsOf(fitOptions(), asSettings(flags), await readSources(flags, file));
  // As in estimate, any of these flags asks for the plain fit.
  const isDefault = (fit ?? variogram ?? flags.transform ?? flags.mean ?? measurementError) === undefined;
  return withProgress('Fitting', (onProgress) =>
    fitVariogramBy(file.samples, { ...options, onProgress }, isDefault ? scoringFor : undefined),
  );
}

/** With --transform auto: the default estimator's model, and the values that its variogram is of. */
async function automaticFit(
  file: SampleFile,
  flags: VariogramFlags,
): Promise<{ view: VariogramView; fitted: VariogramFit }> {
  const method = chooseEstimator({});
  const fit = flags.fit === 'none' ? undefined : flags.fit;
  const options = optionsOf(method.options(), asSettings({ ...flags, fit }), await readSources(flags, file));
  const model = await withProgress('Fitting', (onProgress) => method.fit(file.samples, { ...options, onProgress }));
  note(method.help.describe!(model)[0]);
  const view = method.help.variogramOf!(model, file.samples, options);
  const fitted = {
    variogram: view.variogram as Variogram,
    fit: fit ?? 'reml',
    candidates: [],
    warnings: [...model.warnings],
  };
  return { view, fitted };
}

async function variogram(path: string, flags: VariogramFlags): Promise<void> {
  const { cutoff, bins, estimator, timeStep, timeBins, drift } = flags;
  const transform = flags.transform === 'auto' ? undefined : flags.transform;
  const output = [...new Set(flags.output)].filter((name) => name !== '-');
  if (flags.fit === 'none' && (flags.variogram ?? flags.mean ?? flags.measurementError) !== undefined)
    throw new AquifoldError(
      'invalid-option',
      '--variogram, --mean and --measurement-error are for the model, which --fit none leaves out.',
    );
  const directions = directionsOf(flags);
  const file = await readSamples(path, flags);
  const { table } = file;
  for (const name of output) await checkOutputName(name, ['.csv', '.json', '.png', '.svg']);

  const automatic = flags.transform === 'auto' ? await inLinesOf(table, () => automaticFit(file, flags)) : undefined;
  const { samples } = automatic?.view ?? file;
  const barriers = await readBarriers(flags, file);
  const options = { cutoff, bins, estimator, timeStep, timeBins, drift, transform, barriers };
  const computed: SampleVariogram[] = [];
  const fitted = await inLinesOf(table, async () => {
    for (const direction of directions)
      computed.push(
        await withProgress('Pairing', (onProgress) => sampleVariogram(samples, { ...options, direction, onProgress })),
      );
    return flags.fit === 'none' ? undefined : (automatic?.fitted ?? fitTo(file, computed, flags));
  });
  printWarnings([...computed.flatMap((sample) => sample.warnings), ...(fitted?.warnings ?? [])], table);
  if (!automatic) printWarnings(screeningFor({ warnings: [] }, samples, { barriers }), table);
  const text = fitted && variogramText(fitted.variogram);
  if (text) note(`Variogram: ${text}`);

  const draw = async (name: string): Promise<OutputFile> => {
    const [{ variogramPanel }, { figureFile }] = await Promise.all([
      import('../../plot/index.js'),
      import('./pictures.js'),
    ]);
    const of = [automatic?.view.of ? 'transformed' : transform !== 'none' && transform, titlesOf(file).title]
      .filter(Boolean)
      .join(' ');
    const chart = variogramChart(samples, fitted?.variogram, options, computed);
    const subtitle = fitted && formatVariogram(fitted.variogram, { digits: 3 });
    const panel = variogramPanel({ ...chart, title: of ? `Variogram of ${of}` : undefined, subtitle });
    return figureFile({ panels: [panel] }, name);
  };
  const write = (name: string): OutputFile | Promise<OutputFile> => {
    if (extensionOf(name) === '.csv') return { name, chunks: [utf8(csvOf(computed))] };
    return extensionOf(name) === '.json' ? { name, chunks: [utf8(jsonOf(computed, fitted))] } : draw(name);
  };
  await writeAndTell(await Promise.all(output.map(write)));
  if (flags.json || (flags.output?.includes('-') ?? true))
    await print(flags.json ? jsonOf(computed, fitted) : csvOf(computed));
}

export function addVariogram(program: Command): void {
  const command = program.command('variogram').description('Compute the sample variogram, and fit a model to it.');
  addSampleFlags(command.action(variogram))
    .optionsGroup('Sample variogram:')
    .option('--cutoff <distance>', "the longest lag (default: a third of the samples' diagonal)", parseNumber)
    .option('--bins <count>', 'equal bins up to the cutoff (default: 15)', parseNumber)
    .addOption(
      new Option('--estimator <name>', 'cressie-hawkins resists outliers (default: classical)').choices([
        'classical',
        'cressie-hawkins',
      ]),
    )
    .option(
      '--time-step <days>',
      "with --time: lags are multiples of this (default: the usual time between a station's readings)",
      parseNumber,
    )
    .option('--time-bins <count>', 'with --time: the longest lag, in steps (default: 15)', parseNumber)
    .option('--azimuth <degrees>', 'directions, clockwise from north, such as 0,45,90,135', parseNumbers)
    .option('--dip <degrees>', 'above the horizontal; 90 is vertical', parseNumber)
    .option('--tolerance <degrees>', 'the greatest angle of a pair to its direction (default: 22.5)', parseNumber)
    .option('--bandwidth <distance>', "the greatest distance of a pair from its direction's line", parseNumber)
    .optionsGroup('Model:')
    .addOption(
      new Option('--fit <how>', 'by likelihood, by least squares, or not at all (default: reml)').choices([
        'reml',
        'wls',
        'none',
      ]),
    );
  const { fit: _, ...settings } = settingsOf(fitOptions());
  // Here the bins are of the values as they are, unless a transform is asked for.
  settings.transform = { ...settingsOf(chooseEstimator({}).options()).transform, automatic: 'none' };
  for (const flag of Object.entries(settings).flatMap((entry) => flagsFor(...entry))) command.addOption(flag);
  command.addOption(Object.create(COVARIATE));
  command
    .optionsGroup('Output (default: CSV on standard output, and the model on standard error):')
    .option('-o, --output <file>', '.png or .svg for a chart, .csv or .json; may be given again', collect)
    .option('--json', 'print the bins, the model and the other candidates as JSON');
  const wells = 'aquifold variogram wells.csv';
  addHelp(addFileFlags(command), {
    common: '--value --x --y --variogram --transform --drift --json --output'.split(' '),
    examples: {
      'The bins, and a model of the values as they are': `${wells} --value head`,
      'The model that estimate uses': `${wells} --value nitrate --transform auto -o variogram.png`,
      'A chart in four directions': `${wells} --value nitrate --transform log --azimuth 0,45,90,135 -o variogram.png`,
      'A spherical model by weighted least squares': `${wells} --value nitrate --variogram nugget+spherical --fit wls`,
    },
  });
}
