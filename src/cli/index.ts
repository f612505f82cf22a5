#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { AquifoldError } from '../index.js';

/** Each adds one command to the program. */
const COMMANDS: ((program: Command) => void)[] = [];

const program = new Command('aquifold')
  .description('Maps, sections and 3-D fields, with their uncertainty, from samples and drill logs.')
  .showHelpAfterError('Add --help for the options and some examples.')
  .exitOverride();
for (const add of COMMANDS) add(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof AquifoldError) {
    console.error(`error: ${error.message}`);
    process.exitCode = error.code === 'internal' ? 1 : 2;
  } else {
    throw error;
  }
}
