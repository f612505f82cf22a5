// aquifold soil --fit-curves
import { describe } from '../../../core/errors.js';
import { AquifoldError, fitSoilCurves, type CurveFit } from '../../../index.js';
import { findColumn, namedColumn } from '../../../io/find-columns.js';
import type { Table } from '../../../io/index.js';
import { plainNumber } from '../../../io/number-text.js';
import { reportColumns } from '../input.js';
import { printWarnings } from '../messages.js';
import { ID_COLUMNS, inLines, PARAMETER_COLUMNS, PARAMETERS, readRetention, type PointFlags } from './columns.js';

/** What a flag such as --theta-r holds fixed for a sample's rows: a number, or the first that a column has for it. */
function heldFixed(table: Table, given: string | undefined): (rows: readonly number[]) => number | undefined {
  if (given === undefined) return () => undefined;
  const number = plainNumber(given);
  if (!Number.isNaN(number)) return () => number;
  const values = table.numbers(namedColumn(table, given));
  return (rows) => rows.map((row) => values[row]).find((value) => !Number.isNaN(value));
}

/** One row of parameters for each sample. A sample that cannot be fitted gets empty cells and a warning. */
export function fitEachSample(
  table: Table,
  flags: PointFlags & { thetaR?: string; thetaS?: string; connectivity?: string },
): Record<string, (string | number)[]> {
  const optional = (given: string | undefined, usual: string[]): string | undefined =>
    given === undefined ? findColumn(table, usual) : namedColumn(table, given);
  const id = optional(flags.id, ID_COLUMNS);
  const conductivity = optional(flags.conductivity, ['conductivity', 'k']);
  const { head, theta, columns } = readRetention(table, flags);
  reportColumns(table, { sample: id, ...columns, conductivity });
  const measured = conductivity === undefined ? undefined : table.numbers(conductivity);
  const names = id === undefined ? [] : table.text(id);
  const [thetaR, thetaS, connectivity] = [flags.thetaR, flags.thetaS, flags.connectivity].map((given) =>
    heldFixed(table, given),
  );
  const groups = new Map<string, number[]>();
  for (let row = 0; row < table.rowCount; row++) {
    const name = names[row] ?? '';
    (groups.get(name) ?? groups.set(name, []).get(name)!).push(row);
  }

  const fits = Array.from(groups, ([name, rows]): CurveFit | undefined => {
    const own = (column: Float64Array): number[] => rows.map((row) => column[row]);
    const prefix = id === undefined ? '' : `Sample ${describe(name)}: `;
    try {
      const fit = inLines(
        (_, position) => [table, rows[position]],
        () =>
          fitSoilCurves(
            { head: own(head), theta: own(theta), conductivity: measured && own(measured) },
            { thetaR: thetaR(rows), thetaS: thetaS(rows), connectivity: connectivity(rows) },
          ),
      );
      printWarnings(
        fit.warnings.map((note) => ({ ...note, message: prefix + note.message, rows: note.rows.map((i) => rows[i]) })),
        table,
      );
      return fit;
    } catch (error) {
      if (
        groups.size === 1 ||
        !(error instanceof AquifoldError) ||
        !['too-few-samples', 'no-convergence', 'invalid-data'].includes(error.code)
      )
        throw error;
      printWarnings([{ code: 'not-fitted', message: prefix + error.message, rows }], table);
      return undefined;
    }
  });
  if (!fits.some(Boolean))
    throw new AquifoldError(
      'too-few-samples',
      `No sample in ${table.name} could be fitted. --id names the column that groups the points.`,
    );
  const fitted = PARAMETERS.filter((key) => measured || key !== 'ks');
  return {
    ...(id !== undefined && { [id]: [...groups.keys()] }),
    ...Object.fromEntries(fitted.map((key) => [PARAMETER_COLUMNS[key][0], fits.map((fit) => fit?.soil[key] ?? NaN)])),
    rmse: fits.map((fit) => fit?.rmse ?? NaN),
    ...(measured && {
      rmse_log_k: fits.map((fit) => fit?.rmseLogConductivity ?? NaN),
      connectivity: fits.map((fit) => (fit?.soil.ks ? (fit.soil.connectivity ?? 0.5) : NaN)),
    }),
  };
}
