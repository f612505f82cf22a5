// What can be wrong with logs, and the rule that settles each.
import { counted } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';
import type { Table } from '../table.js';

/** For each code: what is counted, in the singular and plural, and the rule. */
const RULES = {
  'no-hole-name': ['row without a hole name', 'rows without a hole name', 'taken to continue the row above'],
  'no-depth': ['row without a top or bottom', 'rows without a top or bottom', 'left out'],
  'reversed-interval': ['interval upside down', 'intervals upside down', 'turned over'],
  'zero-thickness': ['interval of no thickness', 'intervals of no thickness', 'left out'],
  'above-collar': ['interval above the ground', 'intervals above the ground', 'cut off at the ground'],
  'unsorted-rows': ['hole with rows out of order', 'holes with rows out of order', 'sorted by depth'],
  overlap: [
    'overlap',
    'overlaps',
    'a known material wins, then the thinner interval; equal ones that disagree are unknown',
  ],
  gap: ['gap', 'gaps', 'taken as unknown'],
  'no-collar': ['hole without x and y', 'holes without x and y', 'left out'],
  'no-ground-level': [
    'hole without a ground level',
    'holes without a ground level',
    'taken from the holes around, or as flat if none has one',
  ],
  'duplicate-collar': ['repeated collar', 'repeated collars', 'the first one is used'],
  'shared-place': ['hole at the place of another', 'holes at the place of another', 'both are kept'],
  'no-intervals': ['collar without a log', 'collars without a log', 'left out'],
  'inclined-hole': ['inclined hole without an azimuth', 'inclined holes without an azimuth', 'taken as vertical'],
  'rising-hole': ['hole that turns level or upward', 'holes that turn level or upward', 'cut off there'],
  'bad-survey': ['survey row without a usable depth or dip', 'survey rows without a usable depth or dip', 'left out'],
  'no-survey': ['hole that the survey lacks', 'holes that the survey lacks', 'taken as vertical'],
  'stray-collar': ['collar far from all the others', 'collars far from all the others', 'kept, so check its x and y'],
  'short-hole': [
    'hole under half as deep as the deepest',
    'holes under half as deep as the deepest',
    'nothing is assumed below the end of a log',
  ],
} as const;

const EXAMPLES = 3;

export interface LogProblem {
  readonly code: keyof typeof RULES;
  readonly hole: string;
  readonly file: string;
  /** In that file, from 1. */
  readonly line: number;
  readonly found: string;
  readonly rule: string;
}

/** A row of a file. */
export interface Origin {
  readonly table: Pick<Table, 'name' | 'lines'>;
  readonly row: number;
}

export type Report = (code: LogProblem['code'], hole: string, origin: Origin, found?: string) => void;

export const lineOf = ({ table, row }: Origin): number => table.lines[row];

export function reportInto(problems: LogProblem[]): Report {
  return (code, hole, origin, found = '') =>
    problems.push({ code, hole, file: origin.table.name, line: lineOf(origin), found, rule: RULES[code][2] });
}

/** Whether a kind of problem only describes the logs, and loses or changes nothing in them. */
export const isHarmless = (code: string): boolean => code === 'unsorted-rows' || code === 'short-hole';

/** One warning for each kind of problem, with its first few cases, unless most of a site's holes have it. */
export function summarizeProblems(problems: readonly LogProblem[], holes: number): Warning[] {
  return Object.entries(RULES).flatMap(([code, [one, many, rule]]) => {
    const cases = problems.filter((problem) => problem.code === code);
    if (cases.length === 0) return [];
    const affected = new Set(cases.map(({ hole }) => hole)).size;
    if (affected > Math.max(2 * EXAMPLES, holes / 2)) {
      const share = affected === cases.length ? `of ${holes}` : `in ${affected} of ${holes} holes`;
      return [warning(code, `${cases[0].file}: ${counted(cases.length, one, many)}, ${share}: ${rule}.`)];
    }
    const shown = cases.slice(0, EXAMPLES).map(({ hole, line }) => `${hole.slice(0, 60)}, line ${line}`);
    if (cases.length > EXAMPLES) shown.push(`and ${cases.length - EXAMPLES} more`);
    return [warning(code, `${cases[0].file}: ${counted(cases.length, one, many)} (${shown.join('; ')}): ${rule}.`)];
  });
}
