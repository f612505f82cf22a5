// The usual names of columns about soil.
import type { Table } from '../../../io/index.js';
import { AquifoldError } from '../../../index.js';
import { requireColumn } from '../input.js';

/** The first name of each is the one that the command writes. */
export const PARAMETER_COLUMNS = {
  thetaR: ['theta_r', 'θr', 'thr', 'qr', 'wcr', 'theta_res'],
  thetaS: ['theta_s', 'θs', 'ths', 'qs', 'wcs', 'theta_sat'],
  alpha: ['alpha', 'α', 'alfa', 'vg_alpha'],
  n: ['n', 'vg_n', 'npar'],
  ks: ['ks', 'ksat'],
};
export type Parameter = keyof typeof PARAMETER_COLUMNS;
export const PARAMETERS = Object.keys(PARAMETER_COLUMNS) as Parameter[];

export const THETA_COLUMNS = ['theta', 'θ', 'moisture', 'water_content', 'vwc'];
export const ID_COLUMNS = ['sample', 'soil', 'core', 'id', 'sample_id', 'name', 'code'];

export interface PointFlags {
  id?: string;
  suction?: string;
  theta?: string;
  conductivity?: string;
}

/** Retention points. A column of suctions or heads may have either sign, so long as it has only one. */
export function readRetention(
  table: Table,
  flags: PointFlags,
): { head: Float64Array; theta: Float64Array; columns: object } {
  const suction = requireColumn(table, '--suction', flags.suction, [
    'suction',
    'head',
    'tension',
    'pressure_head',
    'h',
    'psi',
  ]);
  const theta = requireColumn(table, '--theta', flags.theta, THETA_COLUMNS);
  const values = table.numbers(suction);
  const positive = values.some((value) => value > 0);
  if (positive && values.some((value) => value < 0))
    throw new AquifoldError(
      'invalid-data',
      `${table.name}: ${suction} has both signs. Give suctions or heads, with 0 for saturation.`,
    );
  return {
    head: positive ? values.map((value) => -value) : values,
    theta: table.numbers(theta),
    columns: { suction, theta },
  };
}

/** The library's errors name an array and a position. This names the column's line instead. */
export function inLines<Result>(
  place: (name: string, row: number) => [Table, number] | undefined,
  work: () => Result,
): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof AquifoldError)) throw error;
    const message = error.message.replace(/^([\w.]+)\[(\d+)\]/, (whole, name: string, position: string) => {
      const [table, row] = place(name, Number(position)) ?? [];
      return table ? `${name} on ${table.lineNoun} ${table.lines[row!]} of ${table.name}` : whole;
    });
    throw new AquifoldError(error.code, message, { cause: error });
  }
}
