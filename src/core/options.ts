// The one description of an option. Checks, flags, --help, workbench fields and the manual's tables all come from it.
// Tables of options are functions, because a bundler keeps a constant that spreads another even when nothing uses it.
import { checkAnisotropy, type Anisotropy } from './anisotropy.js';
import { checkBoolean, checkChoice, checkKeys, checkNumber, checkNumbers, type NumberRule } from './checks.js';
import type { Column } from './columns.js';
import { PROGRESS_KEYS, progressReporter, type ProgressOptions } from './progress.js';
import type { Samples } from './samples.js';

/** The values that an option takes. The method itself checks the last three, which need the samples. */
export type OptionType =
  | ({ readonly type: 'number' } & NumberRule)
  | ({ readonly type: 'numbers'; readonly length?: number } & NumberRule)
  | { readonly type: 'choice'; readonly choices: readonly string[] }
  | { readonly type: 'boolean' | 'ellipse' | 'text' | 'file' | 'other' };

/** What a person sets with one flag or one field. */
export type Setting = string | number | boolean | readonly number[] | readonly string[];
export type Settings = Readonly<Record<string, Setting | undefined>>;

export interface SettingHelp {
  /** Of its field in the workbench. */
  readonly label: string;
  /** What it does, as a phrase that starts in lower case. */
  readonly text: string;
  /** What its flag is followed by, such as <count>, or [cell] if that may be left out. */
  readonly value?: string;
  /** What happens without it, where that is not a constant. */
  readonly automatic?: string;
  /** Whether the workbench shows it unfolded. */
  readonly common?: boolean;
  /** The setting that it cannot be given with. */
  readonly conflicts?: string;
}

export type SettingSpec = OptionType & SettingHelp & { readonly default?: Setting };

/** What settings can refer to, beside the samples. Each front end has its own way to get them. */
export interface SettingSources {
  column(name: string): Column;
  labels(name: string): ArrayLike<string>;
  /** Undefined if the text is not a number. */
  number(text: string): number | undefined;
  declusteringWeights(cell?: number | readonly number[]): Column;
  /** Lines and polygons, as GeoJSON. */
  barriers(): { readonly type: string } | undefined;
  /** Other variables, each at places of its own. */
  secondaryVariables(): Record<string, Samples> | undefined;
  /** Places where all the other variables are known. */
  secondarySites(): object | undefined;
}

export interface OptionHelp extends SettingHelp {
  /** For an option that people do not type as it is: what they set in its place. None, if only the library has it. */
  readonly settings?: Readonly<Record<string, SettingSpec>>;
  /** The option's value, where it is not simply the setting of the same name. */
  resolve?(settings: Settings, sources: SettingSources): unknown;
}

export type OptionSpec = OptionType & {
  readonly default?: Setting;
  /** True if it makes estimates something that samples cannot check, so that validation goes without it. */
  readonly notValidated?: boolean;
  readonly help: OptionHelp;
};

type OwnKeys<Options> = Exclude<keyof Options, keyof ProgressOptions>;

/** Every option of a method. Those named by `Defaulted` have a constant default. */
export type OptionTable<Options, Defaulted extends keyof Options = never> = {
  readonly [Key in OwnKeys<Options>]: OptionSpec &
    (Key extends Defaulted ? { readonly default: Options[Key] } : unknown);
};

export type AnyOptionTable = Readonly<Record<string, OptionSpec>>;

type WithDefaults<Options, Table> = Options & {
  [Key in keyof Options & keyof Table as Table[Key] extends { default: unknown } ? Key : never]-?: NonNullable<
    Options[Key]
  >;
};

export function checkOption(name: string, spec: OptionType, value: unknown): unknown {
  if (spec.type === 'number') return checkNumber(name, value, spec);
  if (spec.type === 'numbers') return checkNumbers(name, value, spec, spec.length);
  if (spec.type === 'choice') return checkChoice(name, value, spec.choices);
  if (spec.type === 'boolean') return checkBoolean(name, value);
  if (spec.type === 'ellipse') checkAnisotropy(name, value as Anisotropy);
  return value;
}

/** Checks the options that the table has, and fills in their defaults. Others pass as they are. */
export function withDefaults<Options extends object, Table extends AnyOptionTable>(
  table: Table,
  options: Options,
): WithDefaults<Options, Table> {
  const filled = { ...options } as Record<string, unknown>;
  for (const [name, spec] of Object.entries(table)) {
    const value = filled[name] ?? spec.default;
    if (value !== undefined) filled[name] = checkOption(name, spec, value);
    else if (spec.type !== 'other') delete filled[name];
  }
  return filled as WithDefaults<Options, Table>;
}

/** All the options of a fit, which also takes `onProgress` and `signal`. An unknown one is an error. */
export function readOptions<Options extends ProgressOptions, Table extends AnyOptionTable>(
  owner: string,
  table: Table,
  options: Options,
): WithDefaults<Options, Table> {
  checkKeys(owner, options, [...Object.keys(table), ...PROGRESS_KEYS]);
  progressReporter(options, 1);
  return withDefaults(table, options);
}

/** The same option, described for another method. */
export function rephrased<Spec extends OptionSpec>(spec: Spec, help: Partial<OptionHelp>): Spec {
  return { ...spec, help: { ...spec.help, ...help } };
}

/** A list of one number stands for that number. */
export function oneOrEach(setting: Setting | undefined): number | readonly number[] | undefined {
  const numbers = setting as readonly number[] | undefined;
  return numbers?.length === 1 ? numbers[0] : numbers;
}
