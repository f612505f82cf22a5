// What the front ends say about a ranking of methods.
import type { Comparison } from '../../index.js';

type Ranked = Pick<Comparison['ranking'][number], 'method' | 'wild' | 'withinNoise'>;

export function remarkOn(result: Ranked, best: Ranked): string {
  if (result.wild) return 'wild map';
  return result !== best && result.withinNoise ? 'within noise' : '';
}

export function adviceOn(
  best: Ranked,
  recommended: string | undefined,
  labelOf = (name: string): string => name,
): string {
  if (!recommended) return "No method is recommended: every map runs far beyond the samples' values.";
  if (recommended === best.method) return `Recommended: ${labelOf(recommended)}.`;
  return `Recommended: ${labelOf(recommended)}. The lead of ${labelOf(best.method)} over it is within noise.`;
}
