import { fisherQuantile, fisherTail, operatorSums, type OperatorSums } from '../../../bindings/smoothing.js';
import type { Anisotropy } from '../../core/anisotropy.js';
import { checkKeys, checkNumber, checkNumbers } from '../../core/checks.js';
import { AquifoldError, counted } from '../../core/errors.js';
import { PROGRESS_KEYS, progressReporter, type ProgressOptions } from '../../core/progress.js';
import { prepareSamples, type Samples } from '../../core/samples.js';
import type { Warning } from '../../core/warnings.js';
import { checkShape, DEGREE, setupOf, SPAN, spanLadder } from './loess-setup.js';

/** The limit on samples × neighbors in one fit. */
const MAX_PAIRS = 2e8;

export interface CompareLoessOptions extends ProgressOptions {
  /** The spans to compare: shares of the samples in each local fit. Default: 1, 1/2, 1/4 and so on. */
  spans?: readonly number[];
  /** The degrees of the local polynomial to compare. Default [1, 2]. */
  degrees?: readonly (1 | 2)[];
  /** The shape of the neighborhoods. Default: spheres. */
  anisotropy?: Anisotropy;
  /** The significance level of the F test. Default 0.01. */
  level?: number;
}

/** L is the matrix that turns the values into the fitted values, and R = (I − L)ᵀ(I − L). */
export interface LoessFit {
  span: number;
  degree: 1 | 2;
  /** The trace of the smoother matrix, tr L. */
  trace: number;
  /** The equivalent number of parameters, tr LLᵀ: the M plot's horizontal axis. */
  equivalentParameters: number;
  /** Cleveland's δ₁ = tr R, by which the residual sum of squares is divided to estimate the error variance. */
  delta1: number;
  /** Cleveland's δ₂ = tr R². The residuals have δ₁² / δ₂ degrees of freedom. */
  delta2: number;
  residualSquares: number;
  residualStandardError: number;
  /** The F test against the most flexible fit, for which both are NaN. */
  fRatio: number;
  pValue: number;
  /** Bias and variance together, in units of the errors' variance. Without bias it is near equivalentParameters. */
  m: number;
  /** Where m would lie nine times in ten if the fit had no bias. */
  mLower: number;
  mUpper: number;
}

export interface LoessComparison {
  /** From the smoothest to the most flexible. */
  fits: LoessFit[];
  /** The smoothest that the F test does not reject. */
  chosen: LoessFit;
  warnings: Warning[];
}

/** Cleveland and Devlin's F test and M statistic, with the degrees of freedom that R's anova gives them. */
function against(fit: OperatorSums, flexible: OperatorSums): Omit<LoessFit, keyof OperatorSums | 'span' | 'degree'> {
  const freed = fit.delta1 - flexible.delta1;
  const excess = (fit.residualSquares - flexible.residualSquares) / (flexible.residualSquares / flexible.delta1);
  const numerator = (freed * freed) / Math.abs(fit.delta2 - flexible.delta2);
  const denominator = (flexible.delta1 * flexible.delta1) / flexible.delta2;
  const testable = freed > 0 && numerator < Infinity;
  const limit = (chance: number): number =>
    fit.equivalentParameters + (testable ? freed * (fisherQuantile(chance, numerator, denominator) - 1) : 0);
  return {
    residualStandardError: Math.sqrt(fit.residualSquares / fit.delta1),
    fRatio: testable && !Number.isNaN(excess) ? excess / freed : NaN,
    pValue: testable ? (excess > 0 ? fisherTail(excess / freed, numerator, denominator) : 1) : NaN,
    m: fit.equivalentParameters + (excess || 0) - freed,
    mLower: limit(0.95),
    mUpper: limit(0.05),
  };
}

/**
 * Loess at several spans and degrees: each one's statistics, the F test, and the numbers of the M plot.
 *
 * @example
 * const comparison = compareLoess(samples, { spans: [1, 0.5], degrees: [1, 2] });
 */
export function compareLoess(samples: Samples, options: CompareLoessOptions = {}): LoessComparison {
  checkKeys('compareLoess', options, ['spans', 'degrees', 'anisotropy', 'level', ...PROGRESS_KEYS]);
  const level = checkNumber('level', options.level ?? 0.01, { above: 0, below: 1 });
  const { sites, warnings } = prepareSamples(samples, { keepDuplicates: true, ignoreCovariates: true });
  const shape = checkShape(sites, options.anisotropy);
  const count = sites.values.length;
  const setups = checkNumbers('degrees', options.degrees ?? [1, 2], DEGREE).flatMap((degree) =>
    checkNumbers('spans', options.spans ?? spanLadder(sites, degree, 0.5), SPAN).map((span) => {
      if (count * count * Math.min(span, 1) <= MAX_PAIRS) return setupOf(shape, span, degree);
      throw new AquifoldError(
        'too-large',
        `${counted(count, 'sample')} at a span of ${span} is past the limit of 200 million pairs. Use smaller spans.`,
      );
    }),
  );
  const report = progressReporter(options, checkNumber('The number of fits', setups.length, { min: 1, max: 200 }));
  const sums = setups.map((setup, index) => {
    const fit = { span: setup.span, degree: setup.degree as 1 | 2, ...operatorSums(setup, count, true) };
    if (!(fit.delta1 > 1e-6))
      throw new AquifoldError('invalid-option', `A span of ${fit.span} leaves no residuals to test. Use larger ones.`);
    report(index + 1);
    return fit;
  });
  sums.sort((a, b) => b.delta1 - a.delta1);
  const fits = sums.map((fit) => ({ ...fit, ...against(fit, sums.at(-1)!) }));
  return { fits, chosen: fits.find(({ pValue }) => !(pValue < level))!, warnings };
}
