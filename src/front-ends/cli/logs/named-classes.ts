// Logs of formations or rock types, which say nothing of sand and clay.
import { warning } from '../../../core/warnings.js';
import type { DrillLogs } from '../../../io/index.js';
import { namedClassesIn } from '../../shared/named-classes.js';
import { printWarnings } from '../messages.js';
import type { LogFlags } from './flags.js';

/** Flags by which someone has asked about conductive material. */
const OF_SOILS =
  'description classTable interpretation model fraction conductivity bedrock between profile screen'.split(' ');

/** Whether such logs are ordered units or facies. Undefined if they name soils, or if the flags say what to map. */
export function guessNamedClasses(logs: DrillLogs, flags: LogFlags): 'units' | 'facies' | undefined {
  const kind = OF_SOILS.some((name) => name in flags) ? undefined : namedClassesIn(logs);
  return kind && flags.realizations !== undefined ? 'facies' : kind;
}

/** The logs with each description as its interval's unit and facies. */
export function withNamedClasses(logs: DrillLogs, kind: 'units' | 'facies'): DrillLogs {
  const column = logs.columns.description;
  const message = `${column} names hardly any soil, so its names are mapped as they are, as with --${kind} ${column}. For a map of conductive material, class them with --class-table.`;
  printWarnings([warning('names-mapped', message)]);
  const holes = logs.holes.map((hole) => ({
    ...hole,
    intervals: hole.intervals.map((interval) => ({
      ...interval,
      unit: interval.description,
      facies: interval.description,
    })),
  }));
  return { ...logs, holes };
}
