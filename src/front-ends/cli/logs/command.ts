import { basename } from 'node:path';
import type { Command } from 'commander';
import { AquifoldError, stratigraphy, validateStratigraphy } from '../../../index.js';
import type { StratigraphyModel, StratigraphyValidation } from '../../../index.js';
import type { DrillLogs, OutputFile } from '../../../io/index.js';
import { utf8 } from '../../../io/results.js';
import { EXTENSIONS_OF_DATA } from '../../../io/write-results.js';
import type { LogResults } from '../../../plot/index.js';
import { stratigraphyKind } from '../../../subjects/stratigraphy/stratigraphy.js';
import { checkWritable, nameOf, print } from '../files.js';
import { addHelp } from '../help.js';
import { commandLine, formatJson, note, printedWarnings, printWarnings } from '../messages.js';
import { checkFormatFlags, checkOutput, checkOutputName, extensionOf, writeAndTell, writeResults } from '../output.js';
import { withProgress } from '../progress.js';
import { readTargets } from '../targets.js';
import { profileTable, resultsAt } from './answers.js';
import { addLogFlags, modelOptions, type LogFlags } from './flags.js';
import { openLogs, printHoleWarnings } from './read.js';

const PICTURES = ['.png', '.svg', '.html'];
const COMPARE_UP_TO_HOLES = 200;
const ASKS_FOR_NUMBERS = ['at', 'grid', 'cell', 'extent', 'mask', 'fraction', 'conductivity', 'profile'] as const;

/** The files to draw, and those for numbers, among which "-" is standard output. */
async function sortOutputs(flags: LogFlags): Promise<{ pictures: string[]; numbers: string[] }> {
  const printsScores = flags.json || flags.validate;
  const all = [...new Set(flags.output ?? (printsScores ? [] : ['-']))];
  const pictures = all.filter((name) => PICTURES.includes(extensionOf(name)));
  const numbers = all.filter((name) => !pictures.includes(name));
  const refuse = (message: string): never => {
    throw new AquifoldError('invalid-option', message);
  };
  const unused =
    ASKS_FOR_NUMBERS.find((key) => flags[key] !== undefined) ?? (flags.between && pictures.length === 0 && 'between');
  if (unused && numbers.length === 0)
    refuse(`--${unused} needs a file for its numbers. Add one, such as -o results.csv.`);
  if (printsScores && numbers.includes('-'))
    refuse('Standard output cannot hold both the scores and the results. Give -o a file.');
  if (flags.realizations !== undefined && !flags.profile) refuse('--realizations needs a place: --profile X,Y.');
  if ((flags.section || flags.depths || flags.elevations) && pictures.length === 0)
    refuse('--section, --depths and --elevations need a picture, such as -o site.html.');
  for (const name of all.filter((each) => each !== '-'))
    await checkOutputName(name, [...(flags.profile ? ['.csv'] : EXTENSIONS_OF_DATA), ...PICTURES]);
  if (flags.levels && !numbers.some((name) => /\.(geo)?json$/i.test(name)))
    refuse('--levels needs a file of contours, such as -o results.geojson.');
  checkFormatFlags(flags);
  if (flags.save !== undefined) await checkWritable(flags.save);
  return { pictures, numbers };
}

/** A report on too few holes to validate still gets its pictures. */
async function validate(logs: DrillLogs, flags: LogFlags): Promise<StratigraphyValidation | undefined> {
  const { folds, seed, compare = logs.holes.length <= COMPARE_UP_TO_HOLES } = flags;
  try {
    const validation = await withProgress('Validating', (onProgress) =>
      validateStratigraphy(logs.holes, { ...modelOptions(flags), folds, seed, compare, onProgress }),
    );
    printHoleWarnings(validation.warnings, logs);
    return validation;
  } catch (error) {
    if (flags.validate || !(error instanceof AquifoldError) || error.code !== 'too-few-samples') throw error;
    printWarnings([{ code: 'not-validated', message: `The report has no validation. ${error.message}`, rows: [] }]);
    return undefined;
  }
}

function scoreTable({ scores, baselineBrier, scoredHoles, folds }: StratigraphyValidation): string {
  const line = (model: string, brier: number, skill = ''): string =>
    `${model.padEnd(20)}${brier.toFixed(4).padStart(8)}${skill}\n`;
  const rows = scores.map(({ model, brier, skill, skillError }) =>
    line(model, brier, `${skill.toFixed(3).padStart(8)} ± ${skillError.toFixed(3)}`),
  );
  const heading = `${scoredHoles} holes left out in ${folds} folds\n${'model'.padEnd(20)}   Brier   skill\n`;
  return heading + rows.join('') + line('overall proportion', baselineBrier);
}

async function draw(name: string, results: LogResults): Promise<OutputFile> {
  const [{ logFigure, logReport, renderReport }, { figureFile }] = await Promise.all([
    import('../../../plot/index.js'),
    import('../pictures.js'),
  ]);
  if (extensionOf(name) !== '.html') return figureFile(logFigure(results), name);
  return {
    name,
    chunks: [utf8(renderReport(logReport({ ...results, warnings: printedWarnings(), command: commandLine() })))],
  };
}

function summaryOf(logs: DrillLogs, model: StratigraphyModel, validation?: StratigraphyValidation): object {
  const { unit, thickness, descriptions, problems } = logs;
  const { datum, step, settings, proportion } = model;
  const { byHole, ...scores } = validation ?? {};
  const perHole =
    byHole &&
    logs.holes.map(({ id }, i) => ({ hole: id, brier: byHole.brier[i], baselineBrier: byHole.baselineBrier[i] }));
  const site = { holes: logs.holes.length, model: model.model, datum, step, settings, proportion, unit, thickness };
  return { ...site, ...scores, byHole: perHole, descriptions, problems, warnings: printedWarnings() };
}

async function run(path: string, flags: LogFlags): Promise<void> {
  const { pictures, numbers } = await sortOutputs(flags);
  const logs = await openLogs(path, flags);
  const model = await withProgress('Fitting', (onProgress) =>
    stratigraphy(logs.holes, { ...modelOptions(flags), onProgress }),
  );
  printHoleWarnings(model.warnings, logs);
  const settings = Object.entries({ step: model.step, ...model.settings }).map(([name, value]) => `${name} ${value}`);
  note(`Model: ${model.model}, by ${model.datum}; ${settings.join(', ')}`);

  const output = { ...flags, output: numbers };
  let results;
  if (numbers.length > 0 && !flags.profile) {
    const { z, ...plan } = stratigraphyKind.sitesOf!(model).points;
    const place = await readTargets(flags, {
      samples: flags.between ? plan : { ...plan, z },
      crs: flags.crs ?? logs.crs,
    });
    await checkOutput(output, place);
    results = await resultsAt(model, place, flags);
  }
  const profile = flags.profile && profileTable(model, flags, logs.unit);
  const validation =
    (flags.validate ?? pictures.some((name) => extensionOf(name) === '.html'))
      ? await validate(logs, flags)
      : undefined;

  const files: OutputFile[] = flags.save === undefined ? [] : [{ name: flags.save, chunks: [model.save()] }];
  const { kernel, boundary, bandwidth, between, depths, elevations, section: sections } = flags;
  // The profiles beside the logs are NPP-2's first stage, so they follow its flags.
  const smoothing = model.model === 'npp-2' ? { kernel, boundary, bandwidth, step: model.step } : { kernel };
  const title = basename(nameOf(path));
  for (const name of pictures)
    files.push(
      await draw(name, { ...logs, model, title, sections, depths, elevations, between, smoothing, validation }),
    );
  if (profile) files.push(...numbers.filter((name) => name !== '-').map((name) => ({ name, chunks: [utf8(profile)] })));
  await (results ? writeResults(results, output, {}, files) : writeAndTell(files));

  if (profile && numbers.includes('-')) await print(profile);
  if (flags.json) await print(formatJson(summaryOf(logs, model, validation)));
  else if (flags.validate) await print(scoreTable(validation!));
  else if (validation) note(scoreTable(validation).trimEnd());
}

export function addLogs(program: Command): void {
  const command = program
    .command('logs')
    .description('From drill logs to the probability of conductive material in 3-D.')
    .argument('<intervals>', 'a table of intervals or an AGS4 file, or - for standard input')
    .action(run);
  addHelp(addLogFlags(command), {
    examples: {
      'A report with logs, plans, sections and validation': 'aquifold logs site.ags -o site.html',
      'Collars in a second file, and scores only': 'aquifold logs intervals.csv --collars collars.csv --validate',
      "Conductivities for a flow model's cells":
        'aquifold logs site.ags --cell 50x50x2 --conductivity 20,0.001 -o cells.vtk',
      'Windows through an aquitard from 12 to 20 m deep': 'aquifold logs site.ags --between 12,20 -o windows.tif',
      'What a new hole would meet': 'aquifold logs site.ags --profile 540200,180300',
    },
  });
}
