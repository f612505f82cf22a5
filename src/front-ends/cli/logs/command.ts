import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { polygonHull } from 'd3-polygon';
import type { Targets } from '../../../index.js';
import type { DrillLogs, OutputFile } from '../../../io/index.js';
import { CLASSING_CODES } from '../../../io/logs/tally.js';
import { MODFLOW_EXTENSIONS } from '../../../io/logs/write-modflow.js';
import type { Polygons } from '../../../io/read-mask.js';
import { utf8 } from '../../../io/results.js';
import { EXTENSIONS_OF_DATA } from '../../../io/write-results.js';
import type { AnyResults } from '../../../plot/logs/results.js';
import { checkWritable, nameOf, print } from '../files.js';
import { addHelp } from '../help.js';
import { commandLine, formatJson, note, printedWarnings, printWarnings } from '../messages.js';
import { checkFormatFlags, checkOutputName, extensionOf, writeAndTell, writeResults } from '../output.js';
import { openMask } from '../targets.js';
import { noEffect } from '../../../core/warnings.js';
import { isModflowGrid } from './cells.js';
import { mapConductive } from './conductive.js';
import { mapFacies } from './facies.js';
import { addLogFlags, type LogFlags } from './flags.js';
import { openGround } from './ground.js';
import { refuse, refuseFlags, type Job } from './job.js';
import { guessNamedClasses, withNamedClasses } from './named-classes.js';
import { openLogs, printClassing, printReading } from './read.js';
import { mapUnits } from './units.js';

const PICTURES = ['.png', '.svg', '.html'];
const OF_TARGETS = ['at', 'grid', 'cell', 'extent'];
const OF_NUMBERS = ['fraction', 'conductivity', 'bedrock', 'profile'];

/** Sorts the outputs, and refuses before any work a flag that none of them would use. */
async function sortOutputs(flags: LogFlags): Promise<Pick<Job, 'numbers' | 'modflow' | 'pictures'>> {
  const printsScores = flags.json || flags.validate;
  const all = [...new Set(flags.output ?? (printsScores ? [] : ['-']))];
  const ofCells = flags.conductivity ?? flags.fraction;
  const pictures = all.filter((name) => PICTURES.includes(extensionOf(name)));
  // Any results on a grid can be bare arrays, but only those of cells come with IDOMAIN.
  const modflow = all.filter(
    (name) =>
      MODFLOW_EXTENSIONS.includes(extensionOf(name)) &&
      (extensionOf(name) !== '.mf6' || ofCells || isModflowGrid(flags.at)),
  );
  const numbers = all.filter((name) => !pictures.includes(name) && !modflow.includes(name));
  const traces = flags.screen ?? (flags.between && flags.realizations);
  if (numbers.length + modflow.length === 0) {
    const unused = [
      ...OF_NUMBERS,
      ...(traces ? [] : [...OF_TARGETS, ...(pictures.length > 0 ? [] : ['mask', 'between', 'realizations'])]),
    ];
    refuseFlags(flags, unused, 'needs a file for its numbers. Add one, such as -o results.csv');
  }
  if (printsScores && numbers.includes('-'))
    refuse('Standard output cannot hold both the scores and the results. Give -o a file.');
  if (pictures.length === 0)
    refuseFlags(flags, ['section', 'depths', 'elevations'], 'needs a picture, such as -o site.html');
  if (!flags.conductivity) refuseFlags(flags, ['power'], 'goes with --conductivity');
  if ((flags.realizations === undefined && !flags.screen) || flags.profile)
    refuseFlags(flags, ['range'], 'goes with --realizations on a grid or at points');
  if (modflow.length > 0 || isModflowGrid(flags.at))
    refuseFlags(
      flags,
      ['bedrock', 'between', 'profile', 'realizations', 'screen'],
      'does not go with the packages of MODFLOW',
    );
  if (!flags.conductivity && modflow.some((name) => extensionOf(name) === '.npf'))
    refuse('An NPF package needs --conductivity HIGH,LOW.');
  if (flags.at !== undefined && modflow.some((name) => resolve(name) === resolve(flags.at!)))
    refuse(`-o would write over ${flags.at}. Give it another name.`);
  const isTable = flags.profile ?? (flags.screen && !flags.between);
  for (const name of all.filter((each) => each !== '-'))
    await checkOutputName(name, [
      ...new Set([...(isTable ? ['.csv'] : [...EXTENSIONS_OF_DATA, ...MODFLOW_EXTENSIONS]), ...PICTURES]),
    ]);
  if (flags.levels && !numbers.some((name) => /\.(geo)?json$/i.test(name)))
    refuse('--levels needs a file of contours, such as -o results.geojson.');
  checkFormatFlags(flags);
  if (flags.save !== undefined) await checkWritable(flags.save);
  if (flags.nodata !== undefined && modflow.length > 0 && numbers.length === 0)
    printWarnings([noEffect('--nodata', 'IDOMAIN marks the cells without an answer')]);
  return { pictures, modflow, numbers };
}

/** The polygons of --mask. Those that the targets have are not read again, since they may be from standard input. */
async function maskOf(flags: LogFlags, { holes, crs }: DrillLogs, targets?: Targets): Promise<Polygons | undefined> {
  if (flags.mask === undefined) return undefined;
  if (flags.mask === 'hull') {
    const hull = polygonHull(holes.map(({ x, y }) => [x, y]));
    return hull ? { type: 'MultiPolygon', coordinates: [[[...hull, hull[0]]]] } : undefined;
  }
  const samples = { x: holes.map(({ x }) => x), y: holes.map(({ y }) => y) };
  return (targets?.mask as Polygons | undefined) ?? (await openMask(flags, { samples }, crs))[0];
}

async function draw(name: string, results: AnyResults, mask?: Polygons): Promise<OutputFile> {
  const [{ logFigure, logReport, renderReport }, { maskedFigure, maskedReport }, { figureFile }] = await Promise.all([
    import('../../../plot/index.js'),
    import('../../../plot/logs/masked.js'),
    import('../pictures.js'),
  ]);
  if (extensionOf(name) !== '.html') return figureFile(maskedFigure(logFigure(results), mask), name);
  const report = logReport({ ...results, warnings: printedWarnings(), command: commandLine() });
  return { name, chunks: [utf8(renderReport(maskedReport(report, mask)))] };
}

async function run(path: string, flags: LogFlags): Promise<void> {
  const outputs = await sortOutputs(flags);
  const { numbers, pictures } = outputs;
  let logs = await openLogs(path, flags);
  const asked = (['facies', 'units'] as const).find((name) => flags[name] !== undefined);
  const kind = asked ?? guessNamedClasses(logs, flags);
  const classesSoils = !kind || flags.conductivity || flags.fraction;
  if (classesSoils) printClassing(logs, flags);
  const ground = await openGround(flags, logs);
  printReading(nameOf(path), logs, [...(classesSoils ? [] : CLASSING_CODES), ...(ground ? ['no-ground-level'] : [])]);
  if (kind && !asked) logs = withNamedClasses(logs, kind);
  const map = { units: mapUnits, facies: mapFacies, soils: mapConductive }[kind ?? 'soils'];
  const {
    model,
    results,
    table,
    files: packages = [],
    facts,
    shown,
    validation,
    scores,
  } = await map({ logs, flags, ground, ...outputs });

  const files = [...packages, ...(flags.save === undefined ? [] : [{ name: flags.save, chunks: [model.save()] }])];
  const { between, depths, elevations, section: sections } = flags;
  const title = basename(nameOf(path));
  const mask = pictures.length > 0 ? await maskOf(flags, logs, results?.targets) : undefined;
  for (const name of pictures)
    files.push(
      await draw(name, { ...logs, model, title, sections, depths, elevations, between, validation, ...shown }, mask),
    );
  if (table) files.push(...numbers.filter((name) => name !== '-').map((name) => ({ name, chunks: [utf8(table)] })));
  if (scores && !flags.validate && !flags.json) note(scores);
  await (results ? writeResults(results, { ...flags, output: [...numbers] }, {}, files) : writeAndTell(files));

  if (table && numbers.includes('-')) await print(table);
  const { holes, unit, problems } = logs;
  if (flags.json)
    await print(formatJson({ holes: holes.length, unit, ...facts, problems, warnings: printedWarnings() }));
  else if (flags.validate) await print(`${scores}\n`);
}

export function addLogs(program: Command): void {
  const command = program
    .command('logs')
    .description('From drill logs to a ground model: conductive material, bedrock, layers or facies in 3-D.')
    .argument('<intervals>', 'a table of intervals, points or tops, or an AGS file, or - for standard input')
    .action(run);
  addHelp(addLogFlags(command), {
    common:
      '--collars --survey --description --class-table --unit --units --facies --realizations --conductivity --between --at --cell --validate --output'.split(
        ' ',
      ),
    examples: {
      'A report with logs, sections, plans and validation': 'aquifold logs site.ags -o site.html',
      'Collars in a second file, and scores only': 'aquifold logs intervals.csv --collars collars.csv --validate',
      'K and K33 for your own MODFLOW 6 grid':
        'aquifold logs site.ags --at model.dis --conductivity 20,0.001 -o model.npf',
      'Formations as surfaces, and as the layers of a grid':
        'aquifold logs site.ags --units GEOL_GEOL --cell 25 -o units.tif -o site.dis',
      'Paths through an aquitard from 12 to 20 m deep':
        'aquifold logs site.ags --between 12,20 --realizations 100 -o paths.tif',
    },
  });
}
