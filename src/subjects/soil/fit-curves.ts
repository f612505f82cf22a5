import { fitCurves, Fitted } from '../../../bindings/soil.js';
import { checkKeys, checkNumber } from '../../core/checks.js';
import { pick, readColumn, rowsWhere, type Column } from '../../core/columns.js';
import { AquifoldError, counted, rounded, withCommas } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';
import { SOIL_RULES } from './parameters.js';

const MAX_POINTS = 100_000;

/** A point may lack its moisture or its conductivity. */
export interface CurvePoints {
  /** Pressure head: minus the suction. */
  readonly head: Column;
  readonly theta: Column;
  readonly conductivity?: Column;
}

/** Parameters to hold fixed. */
export interface CurveFitOptions {
  thetaR?: number;
  thetaS?: number;
  /** Mualem's l. Default: fitted to four or more conductivities, and otherwise 0.5. */
  connectivity?: number;
}

export interface CurveFit {
  /** ks is there only if conductivities were given, and connectivity only if it was fixed or fitted. */
  soil: { thetaR: number; thetaS: number; alpha: number; n: number; ks?: number; connectivity?: number };
  /** Root mean square errors of moisture, and of log₁₀ conductivity. */
  rmse: number;
  rmseLogConductivity?: number;
  warnings: Warning[];
}

/**
 * Van Genuchten–Mualem parameters by least squares, within their physical bounds. It needs no starting values.
 *
 * @example
 * const { soil, rmse } = fitSoilCurves({ head: [0, -30, -100, -1000, -15000], theta: [0.43, 0.35, 0.24, 0.12, 0.09] });
 */
export function fitSoilCurves(points: CurvePoints, options: CurveFitOptions = {}): CurveFit {
  checkKeys('fitSoilCurves', options, ['thetaR', 'thetaS', 'connectivity']);
  checkKeys('points', points, ['head', 'theta', 'conductivity']);
  const [fixedR, fixedS, connectivity] = (['thetaR', 'thetaS', 'connectivity'] as const).map((key) =>
    options[key] === undefined ? NaN : checkNumber(key, options[key], SOIL_RULES[key]),
  );
  const head = readColumn('head', points.head);
  const count = head.length;
  if (count > MAX_POINTS)
    throw new AquifoldError(
      'too-large',
      `A curve can have ${withCommas(MAX_POINTS)} points, and this has ${withCommas(count)}. Thin them out.`,
    );
  const theta = readColumn('theta', points.theta, count);
  const conductivity = readColumn('conductivity', points.conductivity ?? head.map(() => NaN), count);
  const usable = (row: number): boolean =>
    !Number.isNaN(head[row]) && !(Number.isNaN(theta[row]) && Number.isNaN(conductivity[row]));
  const rows = rowsWhere(count, usable);
  for (const row of rows) {
    if (!Number.isNaN(theta[row])) checkNumber(`theta[${row}], a fraction,`, theta[row], { min: 0, max: 1 });
    if (!Number.isNaN(conductivity[row])) checkNumber(`conductivity[${row}]`, conductivity[row], { above: 0 });
  }
  const moist = [...rows].filter((row) => !Number.isNaN(theta[row]));
  if (moist.length > 0 && moist.every((row) => head[row] >= 0))
    throw new AquifoldError(
      'invalid-data',
      'No head is negative. Heads are negative in unsaturated soil: give minus the suction.',
    );
  const heads = new Set(moist.map((row) => Math.min(head[row], 0))).size;
  const unknowns = 2 + [fixedR, fixedS].filter(Number.isNaN).length;
  if (heads < unknowns)
    throw new AquifoldError(
      'too-few-samples',
      `There are moistures at ${counted(heads, 'head')}, and ${unknowns} parameters to fit. Add points, or fix thetaR or thetaS.`,
    );

  const columns = [head, theta, conductivity].map((column) => pick(column, rows));
  const fitted = fitCurves(columns, fixedR, fixedS, connectivity);
  const [thetaR, thetaS, alpha, n, ks] = [Fitted.ThetaR, Fitted.ThetaS, Fitted.Alpha, Fitted.N, Fitted.Ks].map(
    (key) => fitted[key],
  );
  const [rmse, rmseLogConductivity] = [fitted[Fitted.MoistureError], fitted[Fitted.ConductivityError]];
  if (!Number.isFinite(rmse))
    throw new AquifoldError(
      'no-convergence',
      'No retention curve fits: moisture must fall with head, between any fixed thetaR and thetaS. Check the columns.',
    );
  const warnings: Warning[] = [];
  if (rows.length < count)
    warnings.push(
      warning(
        'missing-values',
        `${counted(count - rows.length, 'point')} had no head or no measurement, and had no part in the fit.`,
        rowsWhere(count, (row) => !usable(row)),
      ),
    );
  if (n <= SOIL_RULES.n.min || n >= SOIL_RULES.n.max || (thetaS === 1 && fixedS !== 1))
    warnings.push(
      warning(
        'poorly-determined',
        `The fit ran to a limit (n = ${rounded(n)}, thetaS = ${rounded(thetaS)}). Add points near saturation and on the slope, or fix thetaS.`,
      ),
    );
  if (fitted[Fitted.Disagree])
    warnings.push(
      warning(
        'curves-disagree',
        `No one curve suits both the moistures and the conductivities, so the moistures alone set alpha and n. The error of log10 conductivity is ${rounded(rmseLogConductivity, 2)}. Check that both are from one soil, at heads in one unit.`,
      ),
    );
  const l = fitted[Fitted.Connectivity];
  const conducts = !Number.isNaN(ks);
  return {
    soil: {
      thetaR,
      thetaS,
      alpha,
      n,
      ...(conducts && { ks }),
      ...((l !== 0.5 || connectivity === l) && { connectivity: l }),
    },
    rmse,
    ...(conducts && { rmseLogConductivity }),
    warnings,
  };
}
