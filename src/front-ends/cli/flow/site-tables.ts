// The `site` of a flow case: cores and readings of moisture from boreholes, and the networks that go with them.
import { checkKeys, checkNumber, checkSeed, invalidOption, isObject } from '../../../core/checks.js';
import { AquifoldError, type FlowCase, type PedotransferModel, type SoilSamples } from '../../../index.js';
import { findColumn, namedColumn } from '../../../io/find-columns.js';
import type { Table } from '../../../io/index.js';
import type { Pool } from '../../../parallel/index.js';
import { edgeOf, readDomain, type Domain } from '../../../subjects/flow/domain.js';
import { FRACTIONS } from '../../../subjects/soil/texture.js';
import { reportColumns } from '../input.js';
import { note, printWarnings } from '../messages.js';
import { inLines, PARAMETERS, THETA_COLUMNS, type Parameter } from '../soil/columns.js';
import { coresOf, parametersOf, refineWith, type Columns } from '../soil/cores.js';
import { builtInFor } from './texture.js';
import type { CaseFile } from './case-file.js';

const MAX_REALIZATIONS = 1000;

export interface Boreholes {
  readonly table: Table;
  readonly places: Record<'x' | 'y' | 'z', Float64Array>;
}

export interface Site {
  readonly domain: Domain;
  readonly cores: Boreholes & { readonly inputs: Columns; readonly measured: Partial<Record<Parameter, Float64Array>> };
  readonly moisture?: Boreholes & { readonly values: Float64Array };
  readonly networks: PedotransferModel;
  readonly variogram?: string;
  readonly realizations: number;
  readonly seed: number;
}

function requiredColumn(table: Table, names: readonly string[]): string {
  const column = findColumn(table, names);
  if (column !== undefined) return column;
  throw new AquifoldError(
    'invalid-data',
    `${table.name} has no column named ${names[0]}. It has: ${table.columns.slice(0, 40).join(', ')}.`,
  );
}

/** Without a column of z, depths count down from the top of the grid. */
async function openBoreholes(
  { open }: CaseFile,
  domain: Domain,
  where: string,
  given: unknown,
  others: string[] = [],
): Promise<Boreholes> {
  if (!isObject(given)) throw invalidOption(where, 'a table, as in { "file": "cores.csv" }', given);
  const table = await open(where, checkKeys(where, given, ['file', ...others]).file);
  const [x, y] = [
    ['x', 'easting'],
    ['y', 'northing'],
  ].map((names) => requiredColumn(table, names));
  const z = findColumn(table, ['z', 'elevation']);
  const depth = z === undefined ? requiredColumn(table, ['depth', 'z']) : undefined;
  const top = edgeOf(domain, 2, domain.grid.count[2]);
  reportColumns(table, { x, y, z, depth }, depth ? `, down from z = ${top}` : '');
  const places = {
    x: table.numbers(x),
    y: table.numbers(y),
    z: z ? table.numbers(z) : table.numbers(depth!).map((below) => top - below),
  };
  // Samples beside the grid still inform it, but if all are, the two have different origins.
  const isNear = (row: number): boolean =>
    Object.values(places).every((along, axis) => {
      const [low, high] = [0, domain.grid.count[axis]].map((edge) => edgeOf(domain, axis, edge));
      return domain.grid.count[axis] === 1 || (along[row] >= low && along[row] <= high);
    });
  if (!places.x.some((_, row) => isNear(row)))
    printWarnings([
      { code: 'outside-grid', message: `No row of ${table.name} lies in the grid. grid.corner moves it.`, rows: [] },
    ]);
  return { table, places };
}

async function networksOf(
  table: Table,
  inputs: unknown,
  { units }: FlowCase,
  seed: number,
  pool: Pool,
): Promise<Pick<Site, 'networks'> & Omit<Site['cores'], keyof Boreholes>> {
  if (inputs === undefined) {
    const cores = coresOf(table);
    const measured = Object.fromEntries(PARAMETERS.flatMap((key) => (cores[key] ? [[key, cores[key]]] : [])));
    const networks = Object.keys(measured).length > 0 ? refineWith(table, cores, units) : builtInFor(units);
    return {
      networks,
      measured,
      inputs: Object.fromEntries(FRACTIONS.map((key) => [key, cores[key] as Float64Array])),
    };
  }
  if (!Array.isArray(inputs) || inputs.some((name) => typeof name !== 'string'))
    throw invalidOption('site.inputs', 'a list of columns', inputs);
  const measured = parametersOf(table);
  const lacking = PARAMETERS.find((key) => !measured[key]);
  if (lacking)
    throw new AquifoldError(
      'invalid-data',
      `${table.name} has no ${lacking} to train networks on. Without site.inputs, the built-in ones are used.`,
    );
  const columns = Object.fromEntries(inputs.map((name) => [name, table.numbers(namedColumn(table, name))]));
  const networks = await pool
    .pedotransfer({ inputs: columns, ...measured } as SoilSamples, { seed })
    .catch((error: unknown) =>
      inLines(
        (_, row) => [table, row],
        () => {
          throw error;
        },
      ),
    );
  return { networks, measured, inputs: columns };
}

export async function readSite(file: CaseFile, pool: Pool): Promise<Site> {
  const { flowCase } = file;
  const given = checkKeys('site', file.site as Record<string, unknown>, [
    'cores',
    'moisture',
    'inputs',
    'variogram',
    'realizations',
    'seed',
  ]);
  const domain = readDomain(flowCase.grid);
  const realizations = checkNumber('site.realizations', given.realizations ?? 20, {
    whole: true,
    min: 0,
    max: MAX_REALIZATIONS,
  });
  const seed = checkSeed(given.seed);
  if (given.variogram !== undefined && typeof given.variogram !== 'string')
    throw invalidOption('site.variogram', 'text such as "exponential(range=40, verticalRatio=0.05)"', given.variogram);
  const { soil = {} } = flowCase;
  const clash = isObject(soil) ? [...PARAMETERS, 'texture'].find((key) => key in soil) : 'zones';
  if (clash) throw new AquifoldError('invalid-option', `The site gives the soil, so soil cannot have ${clash} too.`);

  const cores = await openBoreholes(file, domain, 'site.cores', given.cores);
  const { networks, ...columns } = await networksOf(cores.table, given.inputs, flowCase, seed, pool);
  printWarnings(networks.warnings, cores.table);
  const { rmseLogKs } = networks.ensembleValidation;
  note(
    `Networks from ${networks.inputs.join(', ')}${Number.isNaN(rmseLogKs) ? '' : `: RMSE of log10 Ks ${rmseLogKs.toFixed(2)} on samples left out`}`,
  );
  const site = { domain, cores: { ...cores, ...columns }, networks, variogram: given.variogram, realizations, seed };
  if (given.moisture === undefined) return site;

  const readings = await openBoreholes(file, domain, 'site.moisture', given.moisture, ['column']);
  const { table } = readings;
  const { column } = given.moisture as { column?: string };
  const values = table.numbers(
    column === undefined ? requiredColumn(table, THETA_COLUMNS) : namedColumn(table, column),
  );
  inLines(
    (_, row) => [table, row],
    () =>
      values.forEach(
        (theta, row) => Number.isNaN(theta) || checkNumber(`moisture[${row}], a fraction,`, theta, { min: 0, max: 1 }),
      ),
  );
  return { ...site, moisture: { ...readings, values } };
}
