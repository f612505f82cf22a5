import { checkLength } from './columns.js';
import type { ClassSamples } from './classes.js';
import { HULL, hullOf } from './hull.js';
import { prepareSamples } from './samples.js';
import type { Targets } from './targets.js';

/** For work that has samples and no model: the targets, with the hull of the measured samples if their mask asks for it. */
export function withHull(targets: Targets, samples: ClassSamples): Targets {
  if (targets?.mask !== 'hull') return targets;
  const values = Array.from(checkLength('samples.values', samples.values), (value) => (value || value === 0 ? 0 : NaN));
  const { frame, points } = prepareSamples(
    { ...samples, values },
    { ignoreCovariates: true, keepDuplicates: true },
  ).sites;
  return { ...targets, [HULL as symbol]: hullOf(frame, points) };
}
