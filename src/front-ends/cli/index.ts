#!/usr/bin/env node
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Command, CommanderError } from 'commander';
import { AquifoldError } from '../../index.js';
import { addEstimate } from './estimate.js';
import { addFlow } from './flow/command.js';
import { addLogs } from './logs/command.js';
import { hidePasswords, inFlags, note, speakOf } from './messages.js';
import { addPredict } from './predict.js';
import { addServe } from './serve.js';
import { addSoil } from './soil/command.js';
import { addSimulate } from './simulate.js';
import { addValidate } from './validate.js';
import { addVariogram } from './variogram.js';
import { addWorkbench } from './workbench.js';
import { addWorker } from './worker.js';

/** Each adds one command to the program. */
const COMMANDS: ((program: Command) => void)[] = [
  addEstimate,
  addVariogram,
  addValidate,
  addSimulate,
  addPredict,
  addServe,
  addSoil,
  addFlow,
  addLogs,
  addWorkbench,
  addWorker,
];

// A reader that has seen enough, as `head` has, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') note(`error: Cannot write to standard output: ${error.message}.`);
  process.exit(error.code === 'EPIPE' ? 0 : 2);
});
process.stderr.on('error', () => {});

const program = new Command('aquifold')
  .description('Maps, sections and 3-D fields, with their uncertainty, from samples and drill logs.')
  .version(createRequire(import.meta.url)('../package.json').version)
  .showHelpAfterError('Add --help for the options and some examples.')
  .configureOutput({ outputError: (text, write) => write(hidePasswords(text)) })
  .exitOverride();
for (const add of COMMANDS) add(program);
const examples = fileURLToPath(new URL('../examples/data', import.meta.url));
program.addHelpText(
  'after',
  `\nEach command's --help has examples. Synthetic files to try, such as wells.csv, are in\n${examples}`,
);
program.hook('preAction', (_, command) => speakOf(command));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof AquifoldError) {
    note(`error: ${inFlags(error.message)}`);
    process.exitCode = error.code === 'internal' ? 1 : 2;
  } else {
    throw error;
  }
}
