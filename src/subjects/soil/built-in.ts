// The networks that come with Aquifold. Only this file imports their weights, so that they stay out of other bundles.
import { describeColumns, OUTPUTS, refineOutputs, toTargets } from '../../../bindings/pedotransfer.js';
import { checkKeys } from '../../core/checks.js';
import { pick, readColumn, rowsWhere, type Column } from '../../core/columns.js';
import { AquifoldError, counted, withCommas } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';
import { ERRORS, HIDDEN, INPUT_SCALES, OUTPUT_SCALES, RESIDUALS, SOURCE_SPREAD, WEIGHTS } from './built-in-weights.js';
import { modelOf, type PedotransferModel, type PedotransferState } from './pedotransfer.js';
import { FRACTIONS } from './texture.js';
import { checkParameters, PARAMETERS } from './training-plan.js';
import { checkUnits, unitSizes, type Units } from './units.js';

const MAX_CORES = 2000;
/** In centimeters: the heads at which the networks were trained to follow retention curves. */
const HEADS = [0, -10, -30, -60, -100, -300, -1000, -3000, -15000];
/** No source of the training data lies this far from the rest in ln α or ln Ks. Meters for centimeters make 4.6. */
const SUSPECT_BIAS = 3.5;

/** A site's own measurements, one element for each core. A core may lack its ks, or the four parameters of its curve. */
export interface SoilCores {
  readonly sand: Column;
  readonly silt: Column;
  readonly clay: Column;
  readonly thetaR?: Column;
  readonly thetaS?: Column;
  readonly alpha?: Column;
  readonly n?: Column;
  readonly ks?: Column;
}

export interface BuiltInOptions {
  /** They move the predictions toward the site's own values: a little if they are few, and all the way if they are many. */
  cores?: SoilCores;
  /** Of alpha and ks, in the cores and in the predictions. Default: centimeters and days, or with cores a guess. */
  units?: Units;
}

const fromThousandths = (values: readonly number[]): Float64Array => Float64Array.from(values, (value) => value / 1000);

/** In units of so many centimeters and days. */
function generalState(length: number, time: number): PedotransferState {
  const shifts = toTargets([0, 0, length, 1, time / length].map((factor) => Float64Array.of(factor)));
  return {
    names: [...FRACTIONS],
    texture: true,
    principal: false,
    hidden: HIDDEN,
    inputScales: fromThousandths(INPUT_SCALES),
    // The fractions sum to 100, so sand and clay say all.
    axes: Float64Array.of(1, 0, 0, 0, 0, 1),
    outputScales: fromThousandths(OUTPUT_SCALES).map((value, i) => value + (i % 4 === 1 ? 0 : shifts[i >> 2][0])),
    weights: fromThousandths(WEIGHTS),
    errors: [...fromThousandths(ERRORS)],
    residuals: fromThousandths(RESIDUALS),
  };
}

/** The cores that have a texture and something measured. A curve counts only if it has all four parameters. */
function readCores(
  cores: SoilCores,
  warnings: Warning[],
): { texture: Record<string, Float64Array>; measured: Float64Array[]; rows: Int32Array } {
  checkKeys('cores', cores, [...FRACTIONS, ...PARAMETERS]);
  const { length } = readColumn('cores.sand', cores.sand);
  if (length > MAX_CORES)
    throw new AquifoldError(
      'too-large',
      `There are ${withCommas(length)} cores, and the limit is ${withCommas(MAX_CORES)}. So many can train networks of their own.`,
    );
  const fractions = FRACTIONS.map((key) => readColumn(`cores.${key}`, cores[key], length));
  const given = PARAMETERS.map((key) => readColumn(`cores.${key}`, cores[key] ?? new Array(length), length));
  const hasCurve = (row: number): boolean => given.slice(0, 4).every((column) => !Number.isNaN(column[row]));
  const measured = given.map((column, l) => column.map((value, row) => (l === 4 || hasCurve(row) ? value : NaN)));
  const usable = (row: number): boolean =>
    fractions[0][row] + fractions[1][row] + fractions[2][row] > 0 && (hasCurve(row) || !Number.isNaN(given[4][row]));
  const rows = rowsWhere(length, usable);
  if (rows.length === 0)
    throw new AquifoldError(
      'too-few-samples',
      'No core has sand, silt and clay with either ks or all of thetaR, thetaS, alpha and n.',
    );
  checkParameters(measured, rows);
  if (rows.length < length) {
    const text = `${counted(length - rows.length, 'core')} lacked a fraction, or both ks and a whole curve, and had no part.`;
    warnings.push(
      warning(
        'missing-values',
        text,
        rowsWhere(length, (row) => !usable(row)),
      ),
    );
  }
  const texture = Object.fromEntries(FRACTIONS.map((key, j) => [key, pick(fractions[j], rows)]));
  return { texture, measured: measured.map((column) => pick(column, rows)), rows };
}

function refined(cores: SoilCores, named: Units): PedotransferModel {
  const warnings: Warning[] = [];
  const { texture, measured, rows } = readCores(cores, warnings);
  const alphas = measured[2].filter((alpha) => alpha > 0);
  const units = unitSizes(alphas.length > 0 ? named : { length: 'cm', ...named }, alphas, warnings);
  const state = generalState(units.length(), units.time());
  const { soil, warnings: ofTexture } = modelOf(state, []).predict(texture);
  warnings.push(
    ...ofTexture.map((each) => ({
      ...each,
      message: each.message.replace('target', 'core'),
      rows: each.rows.map((row) => rows[row]),
    })),
  );

  const quantiles = state.residuals.length / OUTPUTS;
  const residuals = PARAMETERS.map((_, l) => state.residuals.subarray(l * quantiles, (l + 1) * quantiles));
  const spreads = {
    amongSites: fromThousandths(SOURCE_SPREAD),
    whole: describeColumns(residuals).scales.filter((_, i) => i % 4 === 1),
    moisture: state.errors[1],
  };
  const heads = HEADS.map((head) => head / units.length());
  const predicted = toTargets(PARAMETERS.map((key) => soil[key]));
  const { offsets, scales, biases, errors } = refineOutputs(predicted, toTargets(measured), heads, spreads);
  for (const key of ['alpha', 'ks'] as const) {
    if (Math.abs(biases[PARAMETERS.indexOf(key)]) > SUSPECT_BIAS)
      warnings.push(
        warning('mixed-units', `The cores' ${key} is over 30 times off what their texture suggests. Check the units.`),
      );
  }
  // Only the center of each output moves. Its range stays that of all known soils.
  const outputScales = state.outputScales.map((value, i) => value + (i % 4 === 0 ? offsets[i >> 2] : 0));
  return modelOf(
    {
      ...state,
      outputScales,
      residuals: state.residuals.map((residual, i) => residual * scales[Math.floor(i / quantiles)]),
      errors: [...errors, ...errors.subarray(2)],
    },
    warnings,
  );
}

/**
 * Networks that give van Genuchten–Mualem parameters from sand, silt and clay alone. They were trained on the Global
 * Soil Hydraulic Properties data (Gupta et al. 2022, doi:10.5281/zenodo.6640246, CC BY 4.0).
 *
 * @example
 * const model = builtInPedotransfer({ units: { length: 'm', time: 'd' } });
 * const { soil, lower, upper } = model.predict({ sand: [40], silt: [40], clay: [20] }, { interval: 0.9 });
 */
export function builtInPedotransfer(options: BuiltInOptions = {}): PedotransferModel {
  const { cores, units } = checkKeys('builtInPedotransfer', options, ['cores', 'units']);
  const named = checkUnits(units);
  if (cores !== undefined) return refined(cores, named);
  const sizes = unitSizes({ length: named.length ?? 'cm', time: named.time ?? 'd' }, new Float64Array(0), []);
  return modelOf(generalState(sizes.length(), sizes.time()), []);
}
