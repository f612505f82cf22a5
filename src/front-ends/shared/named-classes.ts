// Logs of formations or rock types, which say nothing of sand and clay.
import type { DrillLogs } from '../../io/index.js';

/** Below this share of the logged thickness, the soils are not worth a map. */
const LEAST_SOIL = 0.02;
const MOST_NAMES = 100;

/** Whether such logs are ordered units or facies. Undefined if they name soils. */
export function namedClassesIn({ holes, thickness, descriptions }: DrillLogs): 'units' | 'facies' | undefined {
  const soil = thickness.conductive + thickness.nonconductive;
  const names = descriptions.filter(({ description }) => description).length;
  if (names < 2 || names > MOST_NAMES) return undefined;
  if (soil >= LEAST_SOIL * (soil + thickness.unclassed + (thickness.rock ?? 0))) return undefined;
  const repeating = holes.filter(({ intervals }) => {
    const sequence = intervals.map(({ description }) => description).filter(Boolean);
    return new Set(sequence).size < sequence.filter((name, index) => name !== sequence[index - 1]).length;
  });
  return repeating.length < holes.length / 4 ? 'units' : 'facies';
}
