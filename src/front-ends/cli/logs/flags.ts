import { InvalidArgumentError, Option, type Command } from 'commander';
import type { StratigraphyOptions } from '../../../index.js';
import { checkCrs } from '../../../io/crs.js';
import type { ReadLogsOptions } from '../../../io/index.js';
import { plainNumber } from '../../../io/number-text.js';
import type { SectionLine } from '../../../plot/index.js';
import { addFileFlags, addOutputFlags, addTargetFlags } from '../file-flags.js';
import { parseNumber, parseNumbers } from '../flags.js';
import type { OutputFlags, TargetFlags } from '../file-flags.js';

const READING_KEYS = 'hole top bottom description x y ground geographic vertical unit interpretation'.split(' ');
const MODEL_KEYS = `model datum step extrapolate kernel bandwidth boundary localization horizontalBandwidth neighbors
  siteWeight direction span degree verticalRatio surface tuning`.split(/\s+/);

export interface LogFlags extends TargetFlags, OutputFlags, StratigraphyOptions {
  collars?: string;
  classTable?: string;
  brief?: boolean;
  validate?: boolean;
  json?: boolean;
  folds?: number;
  seed?: number;
  compare?: boolean;
  fraction?: boolean;
  conductivity?: number[];
  between?: number[];
  profile?: number[];
  realizations?: number;
  section?: SectionLine[];
  depths?: number[];
  elevations?: number[];
  save?: string;
}

const picked = (flags: LogFlags, keys: string[]): object =>
  Object.fromEntries(Object.entries(flags).filter(([key]) => keys.includes(key)));
export const readingOptions = (flags: LogFlags): ReadLogsOptions => picked(flags, READING_KEYS);
export const modelOptions = (flags: LogFlags): StratigraphyOptions => picked(flags, MODEL_KEYS);

const choice = (flags: string, description: string, choices: string): Option =>
  new Option(flags, description).choices(choices.split(' '));
const exactly =
  (count: number) =>
  (text: string): number[] => {
    const numbers = parseNumbers(text);
    if (numbers.length !== count) throw new InvalidArgumentError(`Expected ${count} numbers with commas between them.`);
    return numbers;
  };
function addSection(text: string, earlier: SectionLine[] = []): SectionLine[] {
  const numbers = parseNumbers(text);
  if (numbers.length < 4 || numbers.length % 2 === 1)
    throw new InvalidArgumentError('Expected x and y of two or more places.');
  const places = numbers.flatMap((x, index) => (index % 2 === 0 ? [[x, numbers[index + 1]]] : []));
  return [...earlier, { from: places[0], via: places.slice(1, -1), to: places.at(-1)! }];
}
const numberOrName = (text: string): number | string => (Number.isNaN(plainNumber(text)) ? text : plainNumber(text));

function addReadingFlags(command: Command): void {
  command
    .optionsGroup('Logs (columns are found by their usual names):')
    .option('--collars <file>', 'a second table, with x, y and the ground level of each hole')
    .option('--hole <column>', "the holes' names")
    .option('--top <column>', "the intervals' tops")
    .option('--bottom <column>', 'their bottoms')
    .option('--description <column>', 'the material: free text, USCS symbols, or 1 and 0')
    .option('--x <column>', 'east')
    .option('--y <column>', 'north')
    .option('--ground <column>', "the ground's elevation")
    .option('--no-ground', 'take the ground as flat, at 0, so that z is minus the depth')
    .option('--geographic', 'x and y are longitude and latitude; they are projected to UTM')
    .option('--no-geographic', 'x and y are planar, whatever their names')
    .option('--crs <code>', 'the coordinate system of x and y, such as EPSG:27700', checkCrs)
    .addOption(choice('--vertical <kind>', 'what tops and bottoms are', 'depth elevation'))
    .addOption(choice('--unit <unit>', "of the results (default: the file's, or m)", 'm ft'))
    .addOption(
      choice('--interpretation <which>', 'GM, SM, GC and SC conduct under a (the default), not under b', 'a b'),
    )
    .option(
      '--class-table <file>',
      'your own table: a word or description, and conductive, nonconductive, unknown or ignore',
    )
    .option('--brief', 'do not print how each description was classed');
}

function addAnswerFlags(command: Command): void {
  const onGrid = ['at', 'grid', 'cell', 'extent', 'mask'];
  command
    .optionsGroup('Answers (default: the probability of conductive material at each target):')
    .addOption(new Option('--fraction', 'the conductive fraction of each cell').conflicts('between'))
    .addOption(
      new Option('--conductivity <high,low>', "that, and each cell's kh and kv from the two classes' conductivities")
        .argParser(exactly(2))
        .conflicts('between'),
    )
    .option('--between <top,bottom>', 'a plan of the chances between two depths, such as of a window', exactly(2))
    .addOption(
      new Option('--profile <x,y>', 'the probability by depth at one place, and its likely interfaces')
        .argParser(exactly(2))
        .conflicts([...onGrid, 'fraction', 'conductivity']),
    )
    .option('--realizations <count>', 'with --profile: so many random logs', parseNumber)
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
      text === 'all' ? Infinity : parseNumber(text),
    )
    .option('--compare', 'also score the other models and two krigings (default: up to 200 holes)')
    .option('--no-compare', 'score only this model, which is much quicker')
    .option('--seed <number>', 'for the folds and the random logs (default: 1)', parseNumber)
    .option('--json', 'print the scores, settings, classes and faults as JSON');
}

function addModelFlags(command: Command): void {
  command
    .optionsGroup('Model (what is not given is chosen by leaving out holes):')
    .addOption(choice('--model <name>', 'kernel unless given', 'kernel nmp npp-1 npp-2'))
    .addOption(choice('--datum <which>', 'compare holes at equal depth or equal elevation', 'depth elevation'))
    .option('--step <length>', 'the vertical resolution', parseNumber)
    .option('--extrapolate', "also answer outside the collars' bounding box and below the deepest log")
    .addOption(choice('--kernel <name>', 'gaussian unless given', 'gaussian epanechnikov bisquare'))
    .option('--bandwidth <length>', 'vertical; for npp also likelihood, least-squares or sheather-jones', numberOrName)
    .optionsGroup('With --model kernel or nmp:')
    .addOption(choice('--localization <how>', 'which holes count (default: kernel)', 'kernel nearest site'))
    .option('--horizontal-bandwidth <length>', 'of the kernel between holes', parseNumber)
    .option('--neighbors <count>', 'how many holes count', parseNumber)
    .option('--site-weight <holes>', "what the whole site's profile weighs", parseNumber)
    .addOption(choice('--direction <way>', 'of nmp (default: downward)', 'downward upward'))
    .optionsGroup('With --model npp-1 or npp-2:')
    .addOption(
      choice('--boundary <how>', 'at the ends of a log (default: renormalize)', 'renormalize reflect muller none'),
    )
    .option('--span <share>', 'of loess', parseNumber)
    .option('--degree <1|2>', 'of loess (default: 1)', parseNumber)
    .option('--vertical-ratio <number>', "a neighborhood's height ÷ its width", parseNumber)
    .addOption(choice('--surface <how>', 'of loess (default: blended)', 'blended direct'))
    .addOption(choice('--tuning <how>', 'what chooses the span (default: holes)', 'holes f-test'));
}

export function addLogFlags(command: Command): Command {
  for (const add of [addReadingFlags, addAnswerFlags, addTargetFlags, addOutputFlags, addModelFlags]) add(command);
  return addFileFlags(command);
}
