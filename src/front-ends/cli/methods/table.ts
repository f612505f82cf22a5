// The values of --method.
import { Option, type Command } from 'commander';
import { AquifoldError } from '../../../index.js';
import { addNeighborhoodFlags, neighborhoodOptions, parseNumber } from '../flags.js';
import { eitherOf } from '../messages.js';
import { cokrigingCommand } from './cokriging.js';
import { idwCommand } from './idw.js';
import { indicatorKrigingCommand } from './indicator-kriging.js';
import { krigingCommand } from './kriging.js';
import { loessCommand } from './loess.js';
import type { CommandMethod } from './method.js';
import { neuralKrigingCommand } from './neural-kriging.js';
import { rbfCommand } from './rbf.js';

/** By the name that the library's models and `crossValidate` have for each. The first is the default. */
export const METHODS: Record<string, CommandMethod> = {
  kriging: krigingCommand,
  cokriging: cokrigingCommand,
  'indicator-kriging': indicatorKrigingCommand,
  'neural-kriging': neuralKrigingCommand,
  rbf: rbfCommand,
  loess: loessCommand,
  idw: idwCommand,
};

export interface MethodFlags {
  method?: string;
  seed?: number;
  secondary?: string[];
  exceedance?: number[];
}

const ALL_FLAGS = [...new Set(Object.values(METHODS).flatMap((method) => method.flags))];

/** Adds --method, --seed, the neighborhood, and each method's own flags. */
export function addMethodFlags(
  command: Command,
  usual = 'kriging, or neural-kriging for classes',
  without: readonly string[] = [],
): Command {
  const names = Object.keys(METHODS);
  command
    .optionsGroup('Method:')
    .addOption(new Option('--method <name>', `the estimator; unless given, ${usual}`).choices(names))
    .option('--seed <number>', 'for neural kriging, and for the folds of validate (default: 1)', parseNumber);
  for (const flag of ALL_FLAGS.filter(({ long }) => !without.includes(long!))) {
    const owners = names.filter((name) => METHODS[name].flags.includes(flag));
    command.addOption(flag.helpGroup(`With --method ${eitherOf(owners)}:`));
  }
  return addNeighborhoodFlags(command);
}

/** The method that the flags name. A flag that it would ignore is an error. */
export function chooseMethod(flags: MethodFlags, ofClasses = false): { name: string; method: CommandMethod } {
  let name = flags.method ?? (ofClasses ? 'neural-kriging' : Object.keys(METHODS)[0]);
  if (name === 'kriging' && flags.secondary) name = 'cokriging';
  else if (flags.method === undefined && flags.exceedance) name = 'indicator-kriging';
  const takes = (method: CommandMethod, key: string): boolean =>
    method.flags.some((flag) => flag.attributeName() === key) ||
    (method.hasNeighborhood === true && key in neighborhoodOptions({}));
  for (const [key, value] of Object.entries(flags)) {
    const owners = Object.keys(METHODS).filter((other) => takes(METHODS[other], key));
    if (owners.length === 0 || owners.includes(name)) continue;
    const flag = `--${value === false ? 'no-' : ''}${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    throw new AquifoldError('invalid-option', `${flag} goes with --method ${eitherOf(owners)}, not with ${name}.`);
  }
  return { name, method: METHODS[name] };
}
