// Gaussian fields that honor what the samples say of them: values, values with errors, or intervals.
import { driftAt, gibbsSampler, type Intervals } from '../../../bindings/gibbs.js';
import { addedNugget, columnKriging, KrigingRemark, type KrigingSetup } from '../../../bindings/kriging.js';
import type { Neighborhood } from '../../../bindings/neighborhood.js';
import { addErrors, addFields, gaussianSweep } from '../../../bindings/simulation.js';
import type { Cartesian } from '../../../bindings/space.js';
import { metricOf } from '../../core/anisotropy.js';
import { checkNumber } from '../../core/checks.js';
import { joinColumns, pick, rowsWhere } from '../../core/columns.js';
import { sitesAsTargets } from '../../core/method.js';
import { pickPoints } from '../../core/samples.js';
import { computeInTiles } from '../../core/tiles.js';
import { warning, type Warning } from '../../core/warnings.js';
import { neighborhoodFor } from '../kriging/neighborhood.js';
import { addNew } from '../kriging/several.js';
import { fieldsOf } from '../variogram/families.js';
import { countDriftTerms } from '../variogram/fit-variogram.js';
import type { ObservedSites } from '../variogram/observations.js';
import type { Term } from '../variogram/types.js';
import { mainAnisotropy } from '../variogram/variogram.js';
import { streamOf, type Drawing, type PlacedTargets } from './method.js';
import { mergePlaces, type Places } from './places.js';
import { sequentialSimulator, type SequentialOptions } from './sequential.js';

/** The sampler takes about 900 bytes for each. */
const MAX_GIBBS = 2_000_000;
/** Above the streams of the realizations and of the Gibbs sampler. */
const FIRST_ERROR_STREAM = 17179869184;

export interface GaussianField {
  /** The field at the samples. Its mean is 0, or null if it has a drift with unknown coefficients. */
  readonly observations: ObservedSites;
  /** Where one is wide, the sample's value is only a start within it. */
  readonly intervals: Intervals;
  /** Of the field less its drift. */
  readonly terms: readonly Term<number>[];
  readonly targets: PlacedTargets;
  readonly places: Places;
  readonly warnings: Warning[];
  /** Which of several independent fields of one realization this is. Default 0. */
  readonly part?: number;
}

/** An independent field that goes into each variable, times that variable's loading. */
export interface Factor {
  readonly terms: readonly Term<number>[];
  readonly loadings: readonly number[];
}

/** A field together with other variables that tell of it. Its own samples come first in the setup. */
export interface JointField {
  readonly setup: KrigingSetup;
  readonly variableOfSample: Int32Array;
  readonly factors: readonly Factor[];
}

/** Makes unconditional fields at distinct places. */
export type Source<Made = Drawing> = (terms: readonly Term<number>[], places: Cartesian, part: number) => Made;

/** One realization's part of what the samples leave unknown. */
interface Unknowns {
  /** The field less its drift, at the samples. */
  readonly residuals: Float64Array;
  /** From residuals at the targets to the field there. */
  withDrift(residuals: Float64Array): Float64Array;
}

/** Draws the unknowns of a realization. Without one, it gives their mean. */
function unknownsOf(field: GaussianField, seed: number): (realization?: number) => Unknowns {
  const { observations, intervals, targets, part = 0 } = field;
  const { sites } = observations;
  const { length } = sites.values;
  const open = rowsWhere(length, (row) => intervals.lower[row] < intervals.upper[row]).length;
  const terms = countDriftTerms(observations);
  if (open + terms === 0) return () => ({ residuals: sites.values, withDrift: (residuals) => residuals });
  checkNumber('With a drift, ties, non-detects or classes, the number of samples', length, { max: MAX_GIBBS });
  const sample = gibbsSampler({
    ...intervals,
    observations,
    fields: fieldsOf(field.terms),
    metric: metricOf(mainAnisotropy(field.terms)),
    terms,
    seed,
    // The coefficients alone are drawn exactly, in one sweep.
    sweeps: open > 0 ? Math.max(20, Math.min(200, Math.floor(2e6 / open))) : 1,
  });
  return (realization) => {
    const drawn = sample(realization === undefined ? realization : streamOf(realization, part));
    const add = (values: Float64Array, sign: number, at: typeof sites | PlacedTargets): Float64Array =>
      terms > 0 ? addFields(values, sign, driftAt(observations, drawn.subarray(length), at)) : values;
    return {
      residuals: add(drawn.subarray(0, length), -1, sites),
      withDrift: (residuals) => add(residuals, 1, targets),
    };
  };
}

/** Simple kriging of the field less its drift. */
function residualSetup({ observations, terms }: GaussianField, neighborhood: Neighborhood | null): KrigingSetup {
  const sites = { ...observations.sites, covariates: [] };
  return { ...observations, sites, mean: 0, degree: 0, fields: fieldsOf(terms), blockOffsets: null, neighborhood };
}

/** At the field's targets, for each column of values at the setup's samples. `report` takes the share that is done. */
function krigeColumns(
  { observations, places, warnings }: GaussianField,
  setup: KrigingSetup,
  columns: readonly Float64Array[],
  report: (share: number) => void,
): Float64Array[] {
  const points = pickPoints(places.points, places.placeOfTarget);
  const krige = columnKriging(setup, columns);
  const size = setup.neighborhood?.count ?? setup.sites.values.length;
  let stabilized = addedNugget(setup) > 0;
  const kriged = computeInTiles(
    sitesAsTargets({ ...observations.sites, points, covariates: [] }),
    { onProgress: (done, total) => report(done / total) },
    {
      columns: columns.length,
      cost: size * (50 + columns.length + (setup.neighborhood ? size * size : 0)),
      compute(tile) {
        const made = krige(tile.points);
        stabilized ||= made.remarks.includes(KrigingRemark.Stabilized);
        return { columns: made.columns };
      },
    },
  );
  const message =
    'Some samples are too close together for this variogram, which would give wild values, so a nugget was added among them. Give the variogram a nugget.';
  if (stabilized) addNew(warnings, [warning('nugget-added', message)]);
  return kriged.columns;
}

/** With these values at its first samples. They decide whether a smooth variogram needs a nugget. */
const withFirst = (setup: KrigingSetup, values: Float64Array): KrigingSetup => ({
  ...setup,
  sites: { ...setup.sites, values: joinColumns([values, setup.sites.values.subarray(values.length)]) },
});

/** Sweeps from what is `known` at the first of the places. */
export function sweepsOf(
  { observations, warnings }: GaussianField,
  options: SequentialOptions,
  seed: number,
  known: (realization: number) => Float64Array = () => new Float64Array(),
  errors: Float64Array | null = null,
): Source<ReturnType<typeof sequentialSimulator>> {
  const { dimensions } = observations.sites.frame;
  return (terms, places, part) => {
    const [anisotropy, sweep] = [mainAnisotropy(terms), gaussianSweep(fieldsOf(terms))];
    return sequentialSimulator({ places, known, errors, dimensions, anisotropy, sweep, warnings, part }, options, seed);
  };
}

/**
 * The field at its targets, by a sweep that starts from the samples. `bentField` is the more exact for samples with
 * errors of measurement, which the places that are simulated first soon hide.
 */
export function sweptField(
  field: GaussianField,
  options: SequentialOptions,
  seed: number,
): ReturnType<typeof sequentialSimulator> {
  const { observations, terms, places, part = 0 } = field;
  const draw = unknownsOf(field, seed);
  // Simulated places crowd samples out of a neighborhood, which would bias the mean. So while the samples fit in one
  // system, that gives the mean, and the sweep adds only the scatter around it.
  const centered = observations.sites.values.length > 0 && neighborhoodFor(observations, {}, terms) === null;
  let mean: Float64Array | undefined, center: Float64Array | undefined;
  const drawn: Unknowns[] = [];
  const known = (realization: number): Float64Array => {
    const unknowns = draw(realization);
    drawn.push(unknowns);
    return mean ? addFields(unknowns.residuals, -1, mean) : unknowns.residuals;
  };
  const sweeps = sweepsOf(field, options, seed, known, observations.errors)(terms, places.points, part);
  return {
    ...sweeps,
    realize(first, count, report) {
      if (centered && !center) {
        mean = draw().residuals;
        [center] = krigeColumns(field, withFirst(residualSetup(field, null), mean), [mean], () => report(0));
      }
      drawn.length = 0;
      return sweeps.realize(first, count, report).map((scatter, index) => {
        const residuals = pick(scatter, places.placeOfTarget);
        return drawn[index].withDrift(center ? addFields(residuals, 1, center) : residuals);
      });
    },
  };
}

/**
 * The field at its targets, from unconditional fields. These are "measured" as the samples were, and then bent through
 * the samples by kriging their misses (Journel and Huijbregts 1978).
 */
export function bentField<Made extends Drawing>(
  field: GaussianField,
  joint: JointField,
  source: Source<Made>,
  seed: number,
): Made {
  const { setup, variableOfSample, factors } = joint;
  const { sites, errors } = field.observations;
  const own = sites.values.length;
  const draw = unknownsOf(field, seed);
  // Variables can share a place, and a target on any sample shares its nugget.
  const samples = mergePlaces(pickPoints(sites.points, []), setup.sites.points);
  const places = mergePlaces(samples.points, field.targets.points);
  const sources = factors.map(({ terms }, part) => source(terms, places.points, part));
  const rows = factors[0].loadings.map((_, variable) =>
    samples.placeOfTarget.filter((_place, row) => variableOfSample[row] === variable),
  );
  let system: KrigingSetup | undefined;
  return {
    ...sources[0],
    realize(first, count, report) {
      const steps = factors.length + Number(own > 0);
      // For each realization: the field at the targets, then each variable at its samples.
      const sums: Float64Array[][] = Array.from({ length: count }, () => []);
      factors.forEach(({ loadings }, part) =>
        sources[part]
          .realize(first, count, (share) => report((part + share) / steps))
          .forEach((factor, index) => {
            sums[index] = [places.placeOfTarget, ...rows].map((wanted, which) =>
              addFields(
                sums[index][which] ?? new Float64Array(wanted.length),
                loadings[Math.max(which - 1, 0)],
                pick(factor, wanted),
              ),
            );
          }),
      );
      if (own === 0) return sums.map(([free]) => free);
      const drawn = sums.map((_, index) => {
        report((steps - 1) / steps);
        return draw(first + index);
      });
      const misses = sums.map(([, ...atSamples], index) => {
        if (errors) atSamples[0] = addErrors(atSamples[0], errors, seed, FIRST_ERROR_STREAM + first + index);
        return addFields(withFirst(setup, drawn[index].residuals).sites.values, -1, joinColumns(atSamples));
      });
      system ??= withFirst(setup, draw().residuals);
      return krigeColumns(field, system, misses, (share) => report((steps - 1 + share) / steps)).map((bend, index) =>
        drawn[index].withDrift(addFields(sums[index][0], 1, bend)),
      );
    },
  };
}

/** A field with no other variables. */
export const alone = (field: GaussianField, neighborhood: Neighborhood | null): JointField => ({
  setup: residualSetup(field, neighborhood),
  variableOfSample: new Int32Array(field.observations.sites.values.length),
  factors: [{ terms: field.terms, loadings: [1] }],
});
