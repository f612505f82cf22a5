import { Option } from 'commander';
import { checkNumber } from '../../../core/checks.js';
import { counted, rounded } from '../../../core/errors.js';
import type { NeuralState } from '../../../subjects/counterprop/state.js';
import { AquifoldError, neuralKriging } from '../../../index.js';
import type { NeuralKrigingModel, NeuralKrigingOptions, NeuralTargets } from '../../../index.js';
import { findColumn } from '../../../io/find-columns.js';
import type { Table } from '../../../io/index.js';
import { COVARIATE } from '../covariates.js';
import type { FileFlags } from '../file-flags.js';
import { parseNumber, parseNumbers } from '../flags.js';
import type { SampleFile } from '../input.js';
import { readSecondaries, SECONDARY } from '../secondary.js';
import type { CommandMethod } from './method.js';

const number = (flags: string, description: string): Option => new Option(flags, description).argParser(parseNumber);
const numbers = (flags: string, description: string): Option => new Option(flags, description).argParser(parseNumbers);

export const THRESHOLDS = numbers('--thresholds <values>', 'cut numbers into classes at these values, such as 10,50');
export const CLASSES = number('--classes <count>', 'cut numbers into so many classes of equal count').conflicts(
  'thresholds',
);
export const CATEGORICAL = new Option(
  '--categorical',
  'the values are codes of classes, though they look like numbers',
);
export const ANISOTROPY = numbers('--anisotropy <shape>', 'azimuth,ratio[,verticalRatio,dip,plunge]');

export interface CutFlags {
  thresholds?: number[];
  classes?: number;
}

export function cutOptions({
  thresholds,
  classes,
}: CutFlags): Pick<NeuralKrigingOptions, 'thresholds' | 'thresholdQuantiles'> {
  if (classes === undefined) return { thresholds };
  checkNumber('--classes', classes, { whole: true, min: 2, max: 4096 });
  return { thresholdQuantiles: Array.from({ length: classes - 1 }, (_, k) => (k + 1) / classes) };
}

/** What neural kriging and neural simulation share. */
export const NETWORK_FLAGS = [
  THRESHOLDS,
  CLASSES,
  CATEGORICAL,
  COVARIATE,
  ANISOTROPY,
  number('--covariate-weight <number>', 'how much the other variables count against the coordinates (default: 1)'),
  number(
    '--components <count>',
    'keep so many principal components of the other variables, or this share of their variance',
  ),
  new Option('--geometry <name>', 'how inputs are compared (default: euclidean)').choices(['euclidean', 'sphere']),
  new Option('--start <where>', 'where hidden units start').choices(['samples', 'density', 'random']),
  numbers('--units <count>', 'hidden units in each network, or the least and the most'),
  number('--range <distance>', 'how far a sample guides idle units (default: fitted)'),
  number('--conscience <strength>', 'handicap units that win often; 10 is usual'),
  number('--epochs <count>', 'the most passes over the samples (default: 500)'),
];

export type NetworkFlags = CutFlags &
  Pick<
    NeuralKrigingOptions,
    'covariateWeight' | 'components' | 'geometry' | 'start' | 'range' | 'conscience' | 'epochs'
  > & {
    anisotropy?: number[];
    units?: number[];
  };

export function networkOptions(flags: NetworkFlags): NeuralKrigingOptions {
  const { covariateWeight, components, geometry, start, range, conscience, epochs } = flags;
  const [azimuth, ratio, verticalRatio, dip, plunge] = flags.anisotropy ?? [];
  const anisotropy = flags.anisotropy && { azimuth, ratio, verticalRatio, dip, plunge };
  const units = flags.units?.length === 1 ? flags.units[0] : (flags.units as [number, number] | undefined);
  return {
    ...cutOptions(flags),
    anisotropy,
    covariateWeight,
    components,
    geometry,
    start,
    units,
    range,
    conscience,
    epochs,
  };
}

type NeuralFlags = NetworkFlags &
  FileFlags & { networks?: number; winners?: number; seed?: number; secondary?: string[] };

/** The secondary file's rows, and the samples' own if their file has the same columns. */
async function readSites(flags: NeuralFlags, file: SampleFile): Promise<NeuralTargets | undefined> {
  const [secondary, another] = await readSecondaries(flags, file);
  if (!secondary) return undefined;
  if (another || file.samples.covariates) {
    throw new AquifoldError(
      'invalid-option',
      'Networks in tandem need all the other variables at the same places. Put them in one --secondary file, and leave out --covariate.',
    );
  }
  const { table, points, columns } = secondary;
  const shared =
    table.name !== file.table.name && columns.every((name) => findColumn(file.table, [name]) !== undefined);
  const sources = [{ table, points }, ...(shared ? [{ table: file.table, points: file.samples }] : [])];
  const [x, y, z] = (['x', 'y', 'z'] as const).map(
    (axis) => points[axis] && sources.flatMap((source) => Array.from(source.points[axis]!)),
  );
  const cells = (name: string, from: Table): ArrayLike<string | number> =>
    from[table.isNumeric(name) ? 'numbers' : 'text'](findColumn(from, [name])!);
  const covariates = columns.map((name) => [name, sources.flatMap((source) => Array.from(cells(name, source.table)))]);
  return { x: x!, y, z, covariates: Object.fromEntries(covariates) };
}

export const neuralKrigingCommand: CommandMethod<NeuralFlags, NeuralKrigingOptions, NeuralKrigingModel> = {
  flags: [
    ...NETWORK_FLAGS,
    SECONDARY,
    number('--networks <count>', 'how many networks vote; 1 is the nearest neighbor (default: 8)'),
    number('--winners <count>', "blend so many of a network's nearest units (default: 8 in an ensemble)"),
  ],
  takesText: true,
  async options(flags, file) {
    const { networks, winners, seed } = flags;
    return { ...networkOptions(flags), networks, winners, seed, secondary: await readSites(flags, file) };
  },
  fit: (samples, options, onProgress) => neuralKriging(samples, { ...options, onProgress }),
  describe({ training, classes, range, state }) {
    const units = Math.max(...training.map((network) => network.units));
    const names = classes.slice(0, 12).join(', ') + (classes.length > 12 ? ', …' : '');
    return [
      `${counted(training.length, 'network')} of up to ${counted(units, 'unit')}${range > 0 ? `, range ${rounded(range)}` : ''}`,
      ...((state as NeuralState).classesAsked ? [`${counted(classes.length, 'class', 'classes')}: ${names}`] : []),
    ];
  },
  givesClasses: ({ state }) => (state as NeuralState).classesAsked,
  sitesOf({ state }) {
    const { frame, stage, tandem, covariates } = state as NeuralState;
    const [x, y, z] = stage.examples.columns;
    const needed = tandem ? [] : covariates.map(({ name, categories }) => [name, categories ?? []]);
    return { frame, points: { x, y, z }, covariates: Object.fromEntries(needed) };
  },
};
