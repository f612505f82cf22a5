#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Command, CommanderError } from 'commander';
import { AquifoldError } from '../../index.js';
import { quoted } from '../shared/words.js';
import { hidePasswords, inFlags, note, speakOf } from './messages.js';

/** Each loads the function that adds one command to the program. */
const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  estimate: async () => (await import('./estimate.js')).addEstimate,
  variogram: async () => (await import('./variogram.js')).addVariogram,
  validate: async () => (await import('./validate.js')).addValidate,
  simulate: async () => (await import('./simulate.js')).addSimulate,
  predict: async () => (await import('./predict.js')).addPredict,
  serve: async () => (await import('./serve.js')).addServe,
  soil: async () => (await import('./soil/command.js')).addSoil,
  flow: async () => (await import('./flow/command.js')).addFlow,
  logs: async () => (await import('./logs/command.js')).addLogs,
  workbench: async () => (await import('./workbench.js')).addWorkbench,
  worker: async () => (await import('./worker.js')).addWorker,
};

// A reader that has seen enough, as `head` has, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') note(`error: Cannot write to standard output: ${error.message}.`);
  process.exit(error.code === 'EPIPE' ? 0 : 2);
});
process.stderr.on('error', () => {});

/** Commander says what is wrong. For two common slips, this adds what to do. */
function withAdvice(text: string): string {
  const [, , first] = process.argv;
  if (text.startsWith('error: unknown command') && existsSync(first))
    return `${text}A command comes first, as in: aquifold estimate ${quoted(first)}\n`;
  return text.startsWith('error: too many arguments') ? `${text}Columns and other files each follow a flag.\n` : text;
}

const program = new Command('aquifold')
  .description('Maps, sections and 3-D fields, with their uncertainty, from samples and drill logs.')
  .version(createRequire(import.meta.url)('../package.json').version)
  .showHelpAfterError('Add --help for the options and some examples.')
  .configureOutput({ outputError: (text, write) => write(withAdvice(hidePasswords(text))) })
  .exitOverride();
// A run starts sooner with only its own command.
const loaders = Object.hasOwn(COMMANDS, process.argv[2]) ? [COMMANDS[process.argv[2]]] : Object.values(COMMANDS);
for (const add of await Promise.all(loaders.map((load) => load()))) add(program);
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
