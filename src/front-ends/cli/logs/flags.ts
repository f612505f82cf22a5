import { InvalidArgumentError, Option, type Command } from 'commander';
import type { AnyOptionTable } from '../../../core/options.js';
import { checkCrs } from '../../../io/crs.js';
import type { ReadLogsOptions } from '../../../io/index.js';
import { LENGTH_UNITS } from '../../../io/logs/columns.js';
import { VERTICALS } from '../../../io/logs/extents.js';
import { MARKS } from '../../../io/logs/marks.js';
import type { SectionLine } from '../../../plot/index.js';
import { horizonOptions } from '../../../subjects/stratigraphy/horizons.js';
import { MODELS, modelsWith, stratigraphyOptions } from '../../../subjects/stratigraphy/options.js';
import { simulationOptions } from '../../../subjects/stratigraphy/realizations.js';
import { countIn, optionsOf, settingsOf } from '../../shared/settings.js';
import { numberIn } from '../../shared/sources.js';
import { eitherOf } from '../../shared/words.js';
import { addFileFlags, addOutputFlags, addTargetFlags, type OutputFlags, type TargetFlags } from '../file-flags.js';
import { collect, parseNumber, parseNumbers } from '../flags.js';
import { asSettings, flagsFor } from '../method-flags.js';

const READING_KEYS = `hole top bottom marks description facies units x y crs ground groundUnit geographic vertical unit
  interpretation`.split(/\s+/);

export interface LogFlags
  extends
    TargetFlags,
    OutputFlags,
    Pick<ReadLogsOptions, 'description' | 'facies' | 'units' | 'ground' | 'groundUnit'> {
  collars?: string;
  survey?: string;
  classTable?: string;
  brief?: boolean;
  validate?: boolean;
  json?: boolean;
  folds?: number;
  seed?: number;
  range?: number;
  compare?: boolean;
  fraction?: boolean;
  conductivity?: number[];
  power?: number[];
  bedrock?: boolean;
  between?: number[];
  profile?: number[];
  realizations?: number;
  screen?: string[];
  section?: SectionLine[];
  depths?: number[];
  elevations?: number[];
  save?: string;
}

export const readingOptions = (flags: LogFlags): ReadLogsOptions =>
  Object.fromEntries(Object.entries(flags).filter(([key]) => READING_KEYS.includes(key)));

/** The options of a table that the flags set. */
export const optionsIn = (table: Partial<AnyOptionTable>, flags: LogFlags): object =>
  optionsOf(table as AnyOptionTable, asSettings(flags), { number: numberIn } as never);

const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);
const numbers =
  (...counts: number[]) =>
  (text: string): number[] => {
    const found = parseNumbers(text);
    if (!counts.includes(found.length))
      throw new InvalidArgumentError(`Expected ${counts.join(' or ')} numbers with commas between them.`);
    return found;
  };
function addSection(text: string, earlier: SectionLine[] = []): SectionLine[] {
  const found = parseNumbers(text);
  if (found.length < 4 || found.length % 2 === 1)
    throw new InvalidArgumentError('Expected x and y of two or more places.');
  const places = found.flatMap((x, index) => (index % 2 === 0 ? [[x, found[index + 1]]] : []));
  return [...earlier, { from: places[0], via: places.slice(1, -1), to: places.at(-1)! }];
}

function addTable(command: Command, table: Partial<AnyOptionTable>, groupOf: (name: string) => string): void {
  for (const [name, spec] of Object.entries(settingsOf(table as AnyOptionTable)))
    if (!command.options.some((flag) => flag.attributeName() === name))
      for (const flag of flagsFor(name, spec)) command.addOption(flag.helpGroup(groupOf(name)));
}

function addReadingFlags(command: Command): void {
  command
    .optionsGroup('Logs (columns are found by their usual names):')
    .option('--collars <file>', 'a second table, with x, y and the ground level of each hole')
    .option('--survey <file>', 'a table of dips and azimuths down inclined holes')
    .option('--hole <column>', "the holes' names")
    .option('--top <column>', "the intervals' tops")
    .option('--bottom <column>', 'their bottoms')
    .addOption(choice('--marks <what>', 'what a row with one depth or elevation marks (default: guessed)', MARKS))
    .option('--description <column>', 'the material: free text, USCS symbols, 1 and 0, or the coarse fraction')
    .option('--x <column>', 'east')
    .option('--y <column>', 'north')
    .option('--ground <column>', "the ground's elevation: a column, or a raster such as dem.tif")
    .option('--no-ground', 'take the ground as flat, at 0, so that z is minus the depth')
    .option('--geographic', 'x and y are longitude and latitude; they are projected to UTM, or to --crs')
    .option('--no-geographic', 'x and y are planar, whatever their names')
    .option('--crs <code>', 'the coordinate system of x and y, such as EPSG:27700', checkCrs)
    .addOption(choice('--vertical <kind>', 'what tops and bottoms are', VERTICALS))
    .addOption(
      choice(
        '--unit <unit>',
        "of the results, and of lengths that state none (default: the file's, or m)",
        LENGTH_UNITS,
      ),
    )
    .addOption(
      choice('--ground-unit <unit>', 'of the ground, if it states none (default: that of the depths)', LENGTH_UNITS),
    )
    .addOption(
      choice('--interpretation <which>', 'GM, SM, GC and SC conduct under a (the default), not under b', ['a', 'b']),
    )
    .option(
      '--class-table <file>',
      'your own table: a word or description, and conductive, nonconductive, rock, unknown or ignore',
    )
    .option('--brief', 'do not print how each description was classed');
}

function addAnswerFlags(command: Command): void {
  const ofCells = ['fraction', 'conductivity'];
  command
    .optionsGroup('Answers (default: the probability of conductive material at each target):')
    .option('--facies <column>', 'the probability of each class in this column')
    .addOption(
      new Option('--units <column>', 'the surfaces and thicknesses of the ordered layers in this column').conflicts(
        'facies',
      ),
    )
    .addOption(
      new Option('--bedrock', "a plan of the bedrock's elevation and depth").conflicts([
        ...ofCells,
        'between',
        'profile',
        'realizations',
        'screen',
      ]),
    )
    .addOption(new Option('--fraction', 'the conductive fraction of each cell').conflicts(['between', 'screen']))
    .addOption(
      new Option('--conductivity <high,low[,rock]>', "that, and each cell's kh and kv from the classes' conductivities")
        .argParser(numbers(2, 3))
        .conflicts(['between', 'screen']),
    )
    .option(
      '--power <[kh,]kv>',
      'of the means for kh and kv: 1 arithmetic, 0 geometric, -1 harmonic (default: 1,-1)',
      numbers(1, 2),
    )
    .option('--between <top,bottom>', 'a plan of the chances between two depths, such as of a window', numbers(2))
    .addOption(
      new Option('--profile <x,y>', 'the probability by depth at one place, and its likely interfaces')
        .argParser(numbers(2))
        .conflicts(['at', 'grid', 'cell', 'extent', 'mask', 'screen', ...ofCells]),
    )
    .addOption(
      new Option(
        '--realizations <count>',
        'random fields that honor the logs; with --between, paths through them; with --profile, random logs',
      )
        .argParser(parseNumber)
        .conflicts(ofCells),
    )
    .option(
      '--screen <where,top,bottom>',
      "a well screen, at a hole's name or at x,y; give two or more for the chance that they are connected",
      collect,
    )
    .option(
      '--section <x,y,x,y>',
      'the ends of a section to draw, and any bends between; may be given again',
      addSection,
    )
    .option('--depths <list>', 'the depths of the plans to draw', parseNumbers)
    .option('--elevations <list>', 'the elevations of the plans to draw', parseNumbers)
    .option('--save <file>', 'also save the fitted model, for aquifold predict')
    .optionsGroup('Validation:')
    .option('--validate', 'score the model on holes that are left out (a report always does)')
    .option('--no-validate', 'leave that out of a report')
    .option('--folds <count>', 'groups of holes, or all for one hole at a time (default: 10)', (text) =>
      countIn(text) === Infinity ? Infinity : parseNumber(text),
    )
    .option('--compare', 'also score the other models and two krigings (default: with --validate, up to 200 holes)')
    .option('--no-compare', 'score only this model, which is much quicker')
    .option('--seed <number>', 'for the folds and the realizations (default: 1)', parseNumber)
    .option('--json', 'print the scores, settings, classes and faults as JSON');
}

function addModelFlags(command: Command): void {
  addTable(command, stratigraphyOptions(), (name) =>
    modelsWith(name).length === MODELS.length
      ? 'Model (what is chosen is chosen by leaving out holes):'
      : `With --model ${eitherOf(modelsWith(name))}:`,
  );
  addTable(command, horizonOptions(), () => 'With --units:');
  addTable(command, simulationOptions(), () => 'With --realizations:');
}

export function addLogFlags(command: Command): Command {
  for (const add of [addReadingFlags, addAnswerFlags, addTargetFlags, addOutputFlags, addModelFlags]) add(command);
  return addFileFlags(command);
}
