// Logs of formations or rock types, which say nothing of sand and clay.
import { warning } from '../../../core/warnings.js';
import type { DrillLogs } from '../../../io/index.js';
import { printWarnings } from '../messages.js';
import type { LogFlags } from './flags.js';

/** Below this share of the logged thickness, the soils are not worth a map. */
const LEAST_SOIL = 0.02;
const MOST_NAMES = 100;
/** Flags by which someone has asked about conductive material. */
const OF_SOILS =
  'description classTable interpretation model fraction conductivity bedrock between profile screen'.split(' ');

/** Whether such logs are ordered units or facies. Undefined if they name soils, or if the flags say what to map. */
export function guessNamedClasses(
  { holes, thickness, descriptions }: DrillLogs,
  flags: LogFlags,
): 'units' | 'facies' | undefined {
  const soil = thickness.conductive + thickness.nonconductive;
  const names = descriptions.filter(({ description }) => description).length;
  if (OF_SOILS.some((name) => name in flags) || names < 2 || names > MOST_NAMES) return undefined;
  if (soil >= LEAST_SOIL * (soil + thickness.unclassed + (thickness.rock ?? 0))) return undefined;
  const repeating = holes.filter(({ intervals }) => {
    const sequence = intervals.map(({ description }) => description).filter(Boolean);
    return new Set(sequence).size < sequence.filter((name, index) => name !== sequence[index - 1]).length;
  });
  return repeating.length < holes.length / 4 && flags.realizations === undefined ? 'units' : 'facies';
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
