import type { KrigingSetup } from './kriging.js';
import type { Neighborhood } from './neighborhood.js';

/** The variant of kriging that a neighborhood calls for, if it pools far samples. */
export function poolingFor(neighborhood: Neighborhood | null): KrigingSetup['variant'] {
  if (!neighborhood?.pooled) return undefined;
  return (arena, observations, covariance) =>
    arena.core.createPooledKriging(observations, covariance, arena.putDoubles(neighborhood.metric), neighborhood.count);
}
