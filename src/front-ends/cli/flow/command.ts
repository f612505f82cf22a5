import type { Command } from 'commander';
import { counted, rounded } from '../../../core/errors.js';
import { cellCenters } from '../../../core/grid.js';
import { AquifoldError, flow, type FlowResult } from '../../../index.js';
import { encodeResults, type OutputFile } from '../../../io/index.js';
import { runsOf, utf8 } from '../../../io/results.js';
import { print } from '../files.js';
import { addFileFlags, type FileFlags } from '../file-flags.js';
import { collect } from '../flags.js';
import { addHelp } from '../help.js';
import { formatJson, note, printedWarnings, printWarnings } from '../messages.js';
import { checkOutputName, extensionOf, writeAndTell } from '../output.js';
import { withProgress } from '../progress.js';
import { inLines } from '../soil/columns.js';
import { readCase } from './case-file.js';

interface FlowFlags extends FileFlags {
  output?: string[];
  json?: boolean;
}

const EXTENSIONS = ['.csv', '.tsv', '.json', '.vtk', '.gslib', '.png', '.svg', '.html'];

const SMALLEST_CASE = `
The smallest case (any consistent units; z points up; sides not named are closed):
  { "grid": { "cells": [1, 1, 200], "size": [1, 1, 0.005] },
    "soil": { "thetaR": 0.045, "thetaS": 0.43, "alpha": 14.5, "n": 2.68, "ks": 8.25e-5 },
    "initial": { "head": -1 },
    "boundaries": { "top": { "head": 0 }, "bottom": "free-drainage" },
    "times": [3600] }`;

function* tableChunks({ grid, outputs }: FlowResult, separator: string): Generator<Uint8Array> {
  yield utf8(`${['time', 'x', 'y', 'z', 'head', 'theta'].join(separator)}\n`);
  for (const { time, head, theta } of outputs) {
    for (const [start, end] of runsOf({ targets: grid, bands: [{ name: 'theta' }] })) {
      const [x, y, z] = cellCenters(grid, start, end);
      yield utf8(
        Array.from(
          x,
          (_, i) => `${[time, x[i], y[i], z[i], head[start + i], theta[start + i]].join(separator)}\n`,
        ).join(''),
      );
    }
  }
}

function summaryOf({ outputs, ...rest }: FlowResult): string {
  return formatJson({
    ...rest,
    outputs: outputs.map(({ time, balance, moments }) => ({ time, balance, moments })),
    warnings: printedWarnings(),
  });
}

async function encode(result: FlowResult, name: string): Promise<OutputFile[]> {
  const extension = extensionOf(name);
  if (extension === '.json') return [{ name, chunks: [utf8(summaryOf(result))] }];
  if (extension === '.csv' || extension === '.tsv')
    return [{ name, chunks: tableChunks(result, extension === '.csv' ? ',' : '\t') }];
  // A run that failed before its first output has nothing to draw.
  if (result.outputs.length === 0) return [];
  if (extension !== '.vtk' && extension !== '.gslib')
    return [await (await import('./pictures.js')).drawFlow(result, name)];
  const bands = result.outputs.flatMap((output) =>
    (['head', 'theta'] as const).map((key) => ({ name: `${key}_${output.time}`, values: output[key] })),
  );
  return encodeResults({ targets: result.grid, bands }, name);
}

function tell({ balance, effort, comparison }: FlowResult): void {
  const { inflow, outflow, injected, storageChange, ponded, runoff, relativeError } = balance;
  const terms = Object.entries({ in: inflow, out: outflow, injected, stored: storageChange, ponded, 'run off': runoff })
    .filter(([name, volume]) => volume !== 0 || ['in', 'out', 'stored'].includes(name))
    .map(([name, volume]) => `${rounded(volume, 6)} ${name}`);
  note(
    `${counted(effort.steps, 'step')}. Mass balance: ${terms.join(', ')}; relative error ${relativeError.toExponential(1)}`,
  );
  if (comparison) {
    const { count, holes, rmse, correlation } = comparison;
    note(
      `${counted(count, 'reading')} in ${counted(holes.length, 'hole')}: RMSE ${rounded(rmse, 3)}, correlation ${rounded(correlation, 3)}. --json has each borehole.`,
    );
  }
}

async function run(path: string, flags: FlowFlags): Promise<void> {
  const { json = false, output = json ? [] : ['-'] } = flags;
  const names = [...new Set(output)].filter((name) => name !== '-');
  const prints = output.includes('-');
  if (json && prints) throw new AquifoldError('invalid-option', '--json and -o - both take standard output. Give one.');
  const { flowCase, originOf } = await readCase(path, flags);
  for (const name of names) await checkOutputName(name, EXTENSIONS);
  const fields = prints || names.some((name) => extensionOf(name) !== '.json');
  const result = await withProgress('Simulating', (onProgress) =>
    inLines(originOf, () => flow(flowCase, { fields, onProgress })),
  );
  for (const warning of result.warnings) {
    if (warning.code !== 'no-convergence')
      printWarnings(
        [warning],
        warning.code === 'observations-left-out' ? originOf('observations.time', 0)?.[0] : undefined,
      );
  }
  tell(result);
  const files: OutputFile[] = [];
  for (const name of names) files.push(...(await encode(result, name)));
  await writeAndTell(files);
  if (json || prints) await print(json ? summaryOf(result) : tableChunks(result, ','));
  if (result.failure)
    throw new AquifoldError(
      'no-convergence',
      `${result.failure.message} ${counted(result.outputs.length, 'output time')} had been reached and kept.`,
    );
}

export function addFlow(program: Command): void {
  const command = program
    .command('flow')
    .description("Simulate water moving through soil, by Richards' equation.")
    .argument('<case>', 'a JSON file, or - for standard input')
    .option(
      '-o, --output <file>',
      `the extension picks the format: ${EXTENSIONS.join(' ')}; may be given again`,
      collect,
    )
    .option('--json', 'print the mass balance, moments and comparison, in place of the CSV of every cell')
    .addHelpText('after', SMALLEST_CASE)
    .action(run);
  addHelp(addFileFlags(command), {
    examples: {
      'Head and moisture in every cell': 'aquifold flow column.json > column.csv',
      'A picture, a report, and a file for ParaView': 'aquifold flow site.json -o site.png -o site.html -o site.vtk',
    },
  });
}
