// Networks in tandem: the first estimates the value at the secondary sites, and the second learns from those estimates.
import type { Examples } from '../../bindings/counterprop.js';
import { nearestRows, placeNumbers } from '../../bindings/space.js';
import { pick, rowsWhere } from '../core/columns.js';
import { AquifoldError, counted } from '../core/errors.js';
import { warning, type Warning } from '../core/warnings.js';
import { joinColumns, readTable, type NeuralSamples, type NeuralTargets } from './inputs.js';
import { examplesOf, joinExamples, readExamples, type Vocabulary } from './lesson.js';
import { answerAll } from './stages.js';
import type { Stage } from './state.js';

const pointsOf = ([x, y, z]: readonly Float64Array[]): Parameters<typeof placeNumbers>[0] => ({ x, y, z });

export function readSites(secondary: NeuralTargets, vocabulary: Vocabulary, warnings: Warning[]): Float64Array[] {
  if (vocabulary.covariates.length === 0)
    throw new AquifoldError(
      'invalid-data',
      'secondary must be places with covariates: { x, y, covariates: { name: [...] } }.',
    );
  const { columns, rows, length } = readTable('secondary', secondary, vocabulary.frame, vocabulary.covariates);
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
  vocabulary: Vocabulary,
  warnings: Warning[],
): { examples: Examples; rows: Int32Array } {
  if (vocabulary.covariates.every(({ name }) => samples.covariates?.[name] !== undefined)) {
    const complete = readExamples(samples, vocabulary, vocabulary.covariates);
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

/** The samples, then the first stage's estimates at the sites where there is no sample. */
export function secondExamples(
  samples: Examples,
  first: Stage,
  sites: readonly Float64Array[],
  vocabulary: Vocabulary,
): Examples {
  const count = samples.classes.length;
  const places = placeNumbers(pointsOf(joinColumns(samples.columns, sites)));
  const sampled = new Set(places.subarray(0, count));
  const free = rowsWhere(sites[0].length, (site) => !sampled.has(places[count + site]));
  const columns = sites.map((column) => pick(column, free));
  return joinExamples(samples, examplesOf(columns.slice(0, 3), answerAll(first, columns), vocabulary), vocabulary);
}
