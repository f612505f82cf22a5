// The flags of methods, which all come from their tables of options.
import { Option, type Command } from 'commander';
import type { AnyDescriptor } from '../../core/method.js';
import type { Settings, SettingSources, SettingSpec } from '../../core/options.js';
import { warning } from '../../core/warnings.js';
import { AquifoldError } from '../../index.js';
import { namedColumn } from '../../io/find-columns.js';
import { countIn, ELLIPSE, flagOf, settingsOf, usualOf } from '../shared/settings.js';
import { sourcesOf } from '../shared/sources.js';
import { eitherOf } from '../shared/words.js';
import { readBarriers } from './barriers.js';
import { COVARIATE } from './covariates.js';
import type { FileFlags } from './file-flags.js';
import { collect, parseNumber, parseNumbers, parseLimits } from './flags.js';
import type { SampleFile } from './input.js';
import { note, printWarnings } from './messages.js';
import { readSecondaries } from './secondary.js';

/** An estimator or a method of simulation. */
export type Described = Pick<AnyDescriptor, 'name' | 'options' | 'takes' | 'takesCovariates'>;

export interface MethodFlags {
  method?: string;
  secondary?: string[];
  barriers?: string[];
}

const CATEGORICAL: SettingSpec = {
  type: 'boolean',
  label: 'Classes',
  text: 'the values are codes of classes, though they look like numbers',
};

const settingsByMethod = new Map<Described, Record<string, SettingSpec>>();

/** A method's settings, and those by which the samples are read for it. */
function allSettingsOf(method: Described): Record<string, SettingSpec> {
  const { options, takes, takesCovariates } = method;
  const settings = settingsByMethod.get(method) ?? {
    ...settingsOf(options()),
    ...(takes !== 'numbers' && { categorical: CATEGORICAL }),
    ...(takesCovariates && { covariate: { type: 'file', label: 'Covariate', text: COVARIATE.description } }),
  };
  settingsByMethod.set(method, settings);
  return settings;
}

const ownersOf = (name: string, methods: readonly Described[]): Described[] =>
  methods.filter((method) => name in allSettingsOf(method));

/** The flag of a setting. One that is true by default has two. */
export function flagsFor(name: string, spec: SettingSpec): Option[] {
  if (name === COVARIATE.attributeName()) return [Object.create(COVARIATE)];
  const usual = usualOf(spec);
  const more = spec.type === 'ellipse' ? `: ${ELLIPSE}` : spec.type === 'file' ? '; may be given again' : '';
  const all = spec.type === 'number' && spec.unlimited ? ', or "all"' : '';
  const text = `${spec.text}${more}${all}${usual ? ` (default: ${usual})` : ''}`;
  if (spec.type === 'boolean') {
    // Without its opposite, a --no- flag would give every method a setting of true.
    if (spec.default !== true) return [new Option(flagOf(name), text)];
    return [new Option(flagOf(name)).hideHelp(), new Option(flagOf(name, false), `do not ${text}`)];
  }
  const flag = new Option(`${flagOf(name)} ${spec.value ?? (spec.type === 'ellipse' ? '<shape>' : '<number>')}`, text);
  if (spec.conflicts) flag.conflicts(spec.conflicts);
  if (spec.type === 'choice') flag.choices(spec.choices);
  if (spec.type === 'number')
    flag.argParser((given) => (all && countIn(given) === Infinity ? Infinity : parseNumber(given)));
  if (spec.type === 'numbers' || spec.type === 'ellipse')
    flag.argParser(spec.type === 'numbers' && spec.unlimited ? parseLimits : parseNumbers);
  if (spec.type === 'file') flag.argParser(collect);
  return [flag];
}

/** Adds --method and each method's flags, but for those named in `without` and those that the command already has. */
export function addMethodFlags(
  command: Command,
  methods: readonly Described[],
  usual: string,
  without: readonly string[] = [],
): Command {
  const names = methods.map(({ name }) => name);
  command.optionsGroup('Method:').addOption(new Option('--method <name>', `unless given, ${usual}`).choices(names));
  const taken = [...without, ...command.options.map((flag) => flag.attributeName())];
  for (const name of new Set(methods.flatMap((method) => Object.keys(allSettingsOf(method))))) {
    if (taken.includes(name)) continue;
    const owners = ownersOf(name, methods);
    const specs = owners.map((owner) => allSettingsOf(owner)[name]);
    // The method itself refuses a choice that only another has.
    const choices = [...new Set(specs.flatMap((spec) => (spec.type === 'choice' ? spec.choices : [])))];
    const group =
      owners.length === methods.length ? 'Method:' : `With --method ${eitherOf(owners.map((owner) => owner.name))}:`;
    for (const flag of flagsFor(name, { ...specs[0], choices } as SettingSpec))
      command.addOption(flag.helpGroup(group));
  }
  return command;
}

/** A flag that the chosen method would ignore is an error. */
export function refuseOthersFlags(flags: object, chosen: Described, methods: readonly Described[]): void {
  for (const [name, value] of Object.entries(flags)) {
    const owners = ownersOf(name, methods).map((owner) => owner.name);
    if (value === undefined || owners.length === 0 || owners.includes(chosen.name)) continue;
    throw new AquifoldError(
      'invalid-option',
      `${flagOf(name, value)} goes with --method ${eitherOf(owners)}, not with ${chosen.name}.`,
    );
  }
}

/** Reads the files that the flags name, once for however many methods. */
export async function readSources(flags: FileFlags & MethodFlags, file: SampleFile): Promise<SettingSources> {
  return sourcesOf({
    samples: file.samples,
    secondaries: await readSecondaries(flags, file),
    barriers: await readBarriers(flags, file),
    column: (name) => file.table.numbers(namedColumn(file.table, name)),
    labels: (name) => file.table.text(namedColumn(file.table, name)),
    note,
    warn: (code, message) => printWarnings([warning(code, message)]),
  });
}

/** Refuses to go on without the option that the method cannot do without. */
export function checkNeeds({ name, needs, options }: AnyDescriptor, given: Record<string, unknown>): void {
  if (!needs || given[needs] !== undefined) return;
  const { value } = settingsOf(options())[needs];
  throw new AquifoldError('invalid-option', `--method ${name} needs ${flagOf(needs)} ${value}, with numbers.`);
}

/** Commander has parsed each flag by its setting's type. */
export const asSettings = (flags: object): Settings => flags as Settings;
