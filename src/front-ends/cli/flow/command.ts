import type { Command } from 'commander';
import { counted, rounded } from '../../../core/errors.js';
import { noEffect } from '../../../core/warnings.js';
import { AquifoldError, flow } from '../../../index.js';
import type { OutputFile } from '../../../io/index.js';
import { addFileFlags, type FileFlags } from '../file-flags.js';
import { print } from '../files.js';
import { collect } from '../flags.js';
import { addHelp } from '../help.js';
import { note, printWarnings } from '../messages.js';
import { checkOutputName, extensionOf, writeAndTell } from '../output.js';
import { withProgress } from '../progress.js';
import { inLines } from '../soil/columns.js';
import { addWorkerFlags, type WorkerFlags } from '../workers.js';
import { readCase } from './case-file.js';
import {
  CHART_EXTENSIONS,
  encodeMoments,
  encodeRun,
  encodeSeries,
  EXTENSIONS,
  summaryOf,
  tableChunks,
} from './outputs.js';
import { MEASURES, type FlowRun } from './run.js';
import { withTextures } from './texture.js';

interface FlowFlags extends FileFlags, WorkerFlags {
  moments?: string[];
  output?: string[];
  series?: string[];
  json?: boolean;
}

/** The array whose rows each of these warnings counts. */
const ROWS_OF: Record<string, string> = {
  'observations-left-out': 'observations.time',
  'weather-gaps': 'weather.time',
  'negative-weather': 'weather.time',
};

const SMALLEST_CASE = `
The smallest case (any consistent units; z points up; sides not named are closed):
  { "grid": { "cells": [1, 1, 200], "size": [1, 1, 0.005] },
    "soil": { "thetaR": 0.045, "thetaS": 0.43, "alpha": 14.5, "n": 2.68, "ks": 8.25e-5 },
    "initial": { "head": -1 },
    "boundaries": { "top": { "head": 0 }, "bottom": "free-drainage" },
    "times": [3600] }`;

function tell({ balance, effort, comparison, outputs, bands }: FlowRun): void {
  const { inflow, outflow, injected, transpiration, storageChange, ponded, runoff, relativeError } = balance;
  const terms = Object.entries({
    in: inflow,
    out: outflow,
    injected,
    transpired: transpiration,
    stored: storageChange,
    ponded,
    'run off': runoff,
  })
    .filter(([name, volume]) => volume !== 0 || ['in', 'out', 'stored'].includes(name))
    .map(([name, volume]) => `${rounded(volume, 6)} ${name}`);
  note(
    `${counted(effort.steps, 'step')}. Mass balance: ${terms.join(', ')}; relative error ${relativeError.toExponential(1)}`,
  );
  const last = outputs.at(-1);
  for (const key of bands ? (last!.gain ? ['z', 'zz'] : ['drained']) : []) {
    const { title, valueOf } = MEASURES[key];
    const [low, high] = [bands![key].low, bands![key].high].map((values) => rounded(values.at(-1)!, 3));
    note(
      `${title} at time ${rounded(last!.time)}: ${rounded(valueOf(last!), 3)}, and ${low} to ${high} at 80% of ${counted(bands!.realizations, 'simulated site')}`,
    );
  }
  if (comparison) {
    const { count, holes, rmse, correlation } = comparison;
    note(
      `${counted(count, 'reading')} in ${counted(holes.length, 'hole')}: RMSE ${rounded(rmse, 3)}, correlation ${rounded(correlation, 3)}. --json has each borehole.`,
    );
  }
}

async function run(path: string, flags: FlowFlags): Promise<void> {
  const {
    json = false,
    series = [],
    moments = [],
    output = json || series.length + moments.length > 0 ? [] : ['-'],
  } = flags;
  const names = [...new Set(output)].filter((name) => name !== '-');
  const prints = output.includes('-');
  if (json && prints) throw new AquifoldError('invalid-option', '--json and -o - both take standard output. Give one.');
  const file = await readCase(path, flags);
  const { flowCase, originOf } = file;
  for (const name of names) await checkOutputName(name, EXTENSIONS);
  for (const name of [...series, ...moments]) await checkOutputName(name, CHART_EXTENSIONS);
  const fields = prints || names.some((name) => extensionOf(name) !== '.json');
  const unused = (['workers', 'redis'] as const).filter((flag) => flags[flag] !== undefined && file.site === undefined);
  printWarnings(unused.map((flag) => noEffect(flag, 'a case without a site is one run')));
  const simulated =
    file.site === undefined
      ? await withProgress('Simulating', (onProgress) =>
          inLines(originOf, () => flow(withTextures(flowCase), { fields, onProgress })),
        )
      : await (await import('./site.js')).runSite(file, flags, fields);
  const result: FlowRun = { ...simulated, units: flowCase.units };
  for (const warning of result.warnings)
    if (warning.code !== 'no-convergence') printWarnings([warning], originOf(ROWS_OF[warning.code], 0)?.[0]);
  tell(result);
  const files: OutputFile[] = [];
  for (const name of names) files.push(...(await encodeRun(result, name)));
  for (const name of new Set(series)) files.push(...(await encodeSeries(result, name)));
  for (const name of new Set(moments)) files.push(...(await encodeMoments(result, name)));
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
    .option(
      '--series <file>',
      `rain, evaporation, recharge and the like through time: ${CHART_EXTENSIONS.join(' ')}; may be given again`,
      collect,
    )
    .option(
      '--moments <file>',
      'the plume’s volume, center and spread, with a site’s bands, in the same formats',
      collect,
    )
    .option('--json', 'print the mass balance, moments, series and comparison, in place of the CSV of every cell')
    .addHelpText('after', SMALLEST_CASE)
    .action(run);
  addHelp(addFileFlags(addWorkerFlags(command)), {
    examples: {
      'Head and moisture in every cell': 'aquifold flow column.json > column.csv',
      'Recharge under a table of weather': 'aquifold flow field.json --series recharge.csv --series recharge.png',
      'From boreholes to a plume and its bands': 'aquifold flow site.json -o plume.png --moments bands.png',
      'A picture, a report, and a file for ParaView': 'aquifold flow site.json -o site.png -o site.html -o site.vtk',
    },
  });
}
