// What the three kinds of model share in the logs command.
import { sitesOf } from '../../../core/model-sites.js';
import {
  AquifoldError,
  type Model,
  type StratigraphyOptions,
  type StratigraphyValidation,
  type Warning,
} from '../../../index.js';
import type { DrillLogs, OutputFile, Results } from '../../../io/index.js';
import type { AnyResults } from '../../../plot/logs/results.js';
import { flagOf } from '../../shared/settings.js';
import { printWarnings } from '../messages.js';
import { checkOutput } from '../output.js';
import { readTargets, type TargetFile } from '../targets.js';
import type { LogFlags } from './flags.js';

export interface Job {
  readonly logs: DrillLogs;
  readonly flags: LogFlags;
  readonly ground: StratigraphyOptions['ground'];
  /** The outputs for numbers, among which "-" is standard output, and those for MODFLOW. */
  readonly numbers: readonly string[];
  readonly modflow: readonly string[];
  readonly pictures: readonly string[];
}

/** Numbers at targets, or a table of another shape as CSV. */
export interface Answers {
  readonly results?: Results;
  readonly table?: string;
  readonly files?: readonly OutputFile[];
  /** For --json. */
  readonly facts?: object;
  /** For pictures. */
  readonly shown?: Partial<AnyResults>;
}

export interface Outcome extends Answers {
  readonly model: AnyResults['model'];
  readonly validation?: StratigraphyValidation;
  /** What --validate prints. */
  readonly scores?: string;
}

export const refuse = (message: string): never => {
  throw new AquifoldError('invalid-option', message);
};

export function refuseFlags(flags: LogFlags, names: readonly string[], reason: string): void {
  const given = names.find((name) => flags[name as keyof LogFlags] !== undefined);
  if (given) refuse(`${flagOf(given, flags[given as keyof LogFlags])} ${reason}.`);
}

/** The number of axes that the flags give a grid, if they do. */
export function axesIn({ grid, cell, extent }: LogFlags): number | undefined {
  return grid?.length ?? (extent ? extent.length / 2 : cell?.length === 1 ? undefined : cell?.length);
}

/** With two numbers of axes, the first is the usual one, unless the flags or the file of --at have the other. */
export async function openTargets({ logs, flags, numbers }: Job, model: Model, ...axes: number[]): Promise<TargetFile> {
  const { x, y, z } = sitesOf(model)!.points;
  const read = (count: number): Promise<TargetFile> =>
    readTargets(flags, { samples: count === 3 ? { x, y, z } : { x, y }, crs: logs.crs });
  const place = await (axes.length > 1 && flags.at !== undefined
    ? read(3).catch((error) => (error.code === 'invalid-option' ? read(2) : Promise.reject(error)))
    : read(axes.includes(axesIn(flags)!) ? axesIn(flags)! : axes[0]));
  await checkOutput({ ...flags, output: [...numbers] }, place);
  return place;
}

/** Each array becomes a band of its name. */
export function resultsOf({ table, ...place }: TargetFile, columns: { warnings: readonly Warning[] }): Results {
  printWarnings(columns.warnings, table);
  const bands = Object.entries(columns).flatMap(([name, values]) =>
    values instanceof Float64Array ? { name, values } : [],
  );
  return { ...place, bands };
}

/** Rows of cells, each column as wide as its widest. The first is set to the left, and the others to the right. */
export function aligned(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) => row.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join('  '))
    .join('\n');
}

export const settingsLine = ({ datum, step, settings }: { datum: string; step: number; settings: object }): string =>
  `by ${datum}; ${Object.entries({ step, ...settings })
    .map((setting) => setting.join(' '))
    .join(', ')}`;
