// Networks in tandem: the first estimates the value at the secondary sites, and the second learns from those estimates.
import type { Examples } from '../../../bindings/counterprop.js';
import { nearestRows, placeNumbers } from '../../../bindings/space.js';
import { pick, rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted, withCommas } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';
import { joinTables, readTable, type NeuralSamples, type NeuralTargets } from './inputs.js';
import { examplesOf, joinExamples, readExamples, type Variables } from './training-set.js';
import { MAX_WEIGHTS } from './settings.js';
import { predictAll } from './stages.js';
import type { Stage } from './state.js';

const pointsOf = ([x, y, z]: readonly Float64Array[]): Parameters<typeof placeNumbers>[0] => ({ x, y, z });

export function readSites(secondary: NeuralTargets, variables: Variables, warnings: Warning[]): Float64Array[] {
  if (variables.covariates.length === 0)
    throw new AquifoldError(
      'invalid-data',
      'secondary must be places with covariates: { x, y, covariates: { name: [...] } }.',
    );
  const { columns, rows, length } = readTable('secondary', secondary, variables.frame, variables.covariates);
  if (rows.length === 0)
    throw new AquifoldError('too-few-samples', 'No secondary site has its coordinates and all of the covariates.');
  if (rows.length < length) {
    const message = `Left out ${counted(length - rows.length, 'secondary site')} masked or with something missing.`;
    warnings.push(warning('secondary-dropped', message));
  }
  return columns;
}

/** What the first stage learns from. Samples that come without the covariates take those of the nearest site. */
export function firstExamples(
  samples: NeuralSamples,
  located: { examples: Examples; rows: Int32Array },
  sites: readonly Float64Array[],
  variables: Variables,
  warnings: Warning[],
): { examples: Examples; rows: Int32Array } {
  if (variables.covariates.every(({ name }) => samples.covariates?.[name] !== undefined)) {
    const complete = readExamples(samples, variables, variables.covariates);
    const used = new Set(complete.rows);
    const lacking = located.rows.filter((row) => !used.has(row));
    if (lacking.length > 0) {
      const message = `${counted(lacking.length, 'sample')} lacked a covariate, and trained only the second network.`;
      warnings.push(warning('missing-covariate', message, lacking));
    }
    return complete;
  }
  const { examples, rows } = located;
  const nearest = nearestRows(pointsOf(sites), pointsOf(examples.columns));
  const borrowed = sites.map((column) => pick(column, nearest));
  const apart = rows.filter((_, i) => examples.columns.some((axis, k) => axis[i] !== borrowed[k][i]));
  if (apart.length > 0) {
    const message = `${counted(apart.length, 'sample')} lay at no secondary site, and took the covariates of the nearest.`;
    warnings.push(warning('covariates-borrowed', message, apart));
  }
  return { examples: { ...examples, columns: [...examples.columns, ...borrowed.slice(3)] }, rows };
}

/**
 * Has `train` learn from the samples and the first stage's estimates at the sites without a sample. The estimates keep
 * their uncertainties, or the second stage would be as sure of them as of the samples.
 */
export function secondStage(
  samples: Examples,
  first: Stage,
  sites: readonly Float64Array[],
  variables: Variables,
  train: (examples: Examples) => Stage,
): Stage {
  const count = samples.classes.length;
  const places = placeNumbers(pointsOf(joinTables(samples.columns, sites)));
  const sampled = new Set(places.subarray(0, count));
  const free = rowsWhere(sites[0].length, (site) => !sampled.has(places[count + site]));
  const columns = sites.map((column) => pick(column, free));
  const { start, winners } = first.schedule;
  const uncertain =
    free.length > 0 && (first.range > 0 || first.networks.length > 1 || winners > 1 || start !== 'samples');
  if (uncertain && free.length * first.classCount > MAX_WEIGHTS)
    throw new AquifoldError(
      'too-large',
      `Sites × classes may be at most ${withCommas(MAX_WEIGHTS)}. Use fewer of either.`,
    );
  const [answers, ...uncertainties] = predictAll(first, columns, uncertain);
  return {
    ...train(joinExamples(samples, examplesOf(columns.slice(0, 3), answers, variables), variables)),
    uncertainties,
  };
}
