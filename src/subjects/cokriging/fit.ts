// Fitting a coregionalization: the structures from single variables, then all the sills together.
import { fitSills, moveValues, type Matrix } from '../../../bindings/cokriging.js';
import { summarize } from '../../../bindings/math.js';
import { metricOf } from '../../core/anisotropy.js';
import { joinColumns } from '../../core/columns.js';
import { counted } from '../../core/errors.js';
import { progressReporter, type ProgressOptions } from '../../core/progress.js';
import { joinPoints, type Sites } from '../../core/samples.js';
import { warning, type Warning } from '../../core/warnings.js';
import { fieldsOf } from '../variogram/families.js';
import type { FittedTerms } from '../variogram/fit-template.js';
import { fitObservations, type FitOptions } from '../variogram/fit-variogram.js';
import { rescaled, totalSill } from '../variogram/sills.js';
import type { Term } from '../variogram/types.js';
import { isComplete, mainAnisotropy } from '../variogram/variogram.js';
import { mapMatrix, withSill, type LinearModel } from './coregionalization.js';

/** With fewer samples of a variable, its sills cannot be told from one structure to the next. */
const SEPARATE_SILLS_FROM = 10;
/** Cross sills shrink by this, so that a variable that is a multiple of another still gives a regular system. */
const SHRINK = 1 - 1e-6;

export interface CoregionalizationFitOptions extends Pick<FitOptions, 'fit'>, ProgressOptions {
  /** Whether all variograms have one shape, and differ only by a factor. Default: if a variable has under 10 samples. */
  intrinsic?: boolean;
}

export interface Variable {
  readonly name: string;
  readonly sites: Sites;
  /** Its own variogram, once it has been fitted. */
  fitted?: FittedTerms;
}

const isStructure = ({ type }: Term): boolean => type !== 'nugget';

/** Of the variable with the most samples that shows any structure: its variogram, with a total sill of 1. */
function borrowShape(
  variables: readonly Variable[],
  template: readonly Term[] | null,
  options: CoregionalizationFitOptions,
  warnings: Warning[],
): readonly Term<number>[] | undefined {
  for (const variable of [...variables].sort((a, b) => b.sites.values.length - a.sites.values.length)) {
    const { name, sites } = variable;
    if (summarize(sites.values).variance === 0) continue;
    variable.fitted ??= fitObservations(
      { sites, transform: 'none', errors: null, mean: null, degree: 0 },
      template,
      options,
    );
    const { terms } = variable.fitted;
    warnings.push(...variable.fitted.warnings.map(({ code, message }) => warning(code, `For ${name}: ${message}`)));
    if (terms.some(isStructure)) return rescaled(terms, 1 / totalSill(terms));
  }
  return undefined;
}

function chooseShape(
  variables: readonly Variable[],
  template: readonly Term[] | null,
  intrinsic: boolean,
  options: CoregionalizationFitOptions,
  warnings: Warning[],
): readonly Term<number>[] {
  const nugget = { type: 'nugget', parameters: { sill: 1 } } as const;
  if (template && isComplete(template) && totalSill(template) > 0) return rescaled(template, 1 / totalSill(template));
  if (template || intrinsic) {
    const open = template && template.map((term) => withSill(term, 'fit'));
    return borrowShape(variables, open, options, warnings) ?? [nugget];
  }
  // With a secondary's structure alone, what is the primary's own would pass for noise, and kriging would do better.
  // The primary's is only a candidate, so doubts about it are no warnings.
  const shapes = [
    borrowShape(variables.slice(0, 1), null, options, []),
    borrowShape(variables.slice(1), null, options, warnings),
  ];
  const structures = shapes.flatMap((shape) => shape ?? []).filter(isStructure);
  return rescaled([withSill(nugget, 0.5), ...structures], 0.5);
}

/** Sills that the template gives are the primary's. Scaling a row and its column keeps a matrix valid. */
function withPrimarySill(matrix: Matrix, wanted: unknown): Matrix {
  if (typeof wanted !== 'number') return matrix;
  const factor = matrix[0][0] > 0 ? Math.sqrt(wanted / matrix[0][0]) : 0;
  return mapMatrix(matrix, (sill, a, b) => (a + b === 0 ? wanted : a * b === 0 ? sill * factor : sill));
}

/** The result is always a valid model. */
export function fitCoregionalization(
  variables: readonly Variable[],
  template: readonly Term[] | null,
  options: CoregionalizationFitOptions,
  warnings: Warning[],
): LinearModel {
  const report = progressReporter(options, 200);
  const { fit, signal } = options;
  const counts = variables.map(({ sites }) => sites.values.length);
  const intrinsic = options.intrinsic ?? Math.min(...counts) < SEPARATE_SILLS_FROM;
  // There may be several fits, and progress must not go back.
  let furthest = 0;
  const onProgress = (done: number): void => report((furthest = Math.max(furthest, done)));
  const shape = chooseShape(variables, template, intrinsic, { fit, signal, onProgress }, warnings);
  const terms = shape.map((term) => withSill(term, 1));
  const summaries = variables.map(({ sites }) => summarize(sites.values));
  const deviations = summaries.map(({ variance }) => Math.sqrt(variance));
  variables.forEach(({ name }, index) => {
    if (deviations[index] === 0) {
      const consequence = index > 0 ? 'so it tells nothing' : 'and so are the estimates';
      warnings.push(warning('constant-values', `All values of ${name} are equal, ${consequence}.`));
    } else if (counts[index] < 10) {
      const message = `${counted(counts[index], 'sample')} of ${name} are too few to fit its sills well. Treat the variance as a guess.`;
      warnings.push(warning('too-few-to-fit', message));
    }
  });

  // A sill that starts near zero would take many steps to grow.
  const starts = intrinsic ? [1] : shape.map(({ parameters }) => Math.max(parameters.sill, 0.1));
  const points = variables.map(({ sites }) => sites.points);
  const fitted = fitSills(
    {
      parts: {
        fields: fieldsOf(intrinsic ? shape : terms),
        sills: starts.map((start) => counts.map((_, a) => counts.map((_, b) => (a === b ? start : 0)))),
      },
      variables: points,
      points: joinPoints(points),
      values: joinColumns(
        variables.map(({ sites }, index) =>
          moveValues(sites.values, summaries[index].mean, 1 / (deviations[index] || 1), 0),
        ),
      ),
      metric: metricOf(mainAnisotropy(shape)),
    },
    (share) => report(100 + Math.floor(100 * share)),
  );
  report(200);
  const sills = shape.map(({ parameters }, index) => {
    const [matrix, share] = intrinsic ? [fitted[0], parameters.sill] : [fitted[index], 1];
    const inUnits = mapMatrix(matrix, (sill, a, b) => {
      const most = Math.sqrt(Math.max(matrix[a][a], 0) * Math.max(matrix[b][b], 0));
      return (
        share * (deviations[a] * deviations[b]) * (a === b ? most : SHRINK * Math.max(-most, Math.min(most, sill)))
      );
    });
    return withPrimarySill(inUnits, template?.[index].parameters.sill);
  });
  return { terms, sills };
}
