// Textures and cores from tables, for the built-in networks.
import {
  AquifoldError,
  builtInPedotransfer,
  usdaTexture,
  type PedotransferModel,
  type SoilCores,
} from '../../../index.js';
import { findColumn, namedColumn } from '../../../io/find-columns.js';
import type { Table } from '../../../io/index.js';
import { FRACTIONS } from '../../../subjects/soil/texture.js';
import type { Units } from '../../../subjects/soil/units.js';
import { reportColumns } from '../input.js';
import { note } from '../messages.js';
import { inLines, PARAMETER_COLUMNS, PARAMETERS, type Parameter } from './columns.js';

const CLASS_COLUMNS = ['texture', 'texture_class', 'usda', 'usda_class', 'class', 'soil_type', 'soil'];

export type Columns = Record<string, Float64Array>;

export const isTexture = (inputs: readonly string[]): boolean => `${inputs}` === `${FRACTIONS}`;

/** Adds the one fraction that is missing, as what the other two leave of 100, or of 1 if they are shares. */
export function completeTexture(found: Columns): Columns {
  const [lacking, ...others] = FRACTIONS.filter((name) => !found[name]);
  if (!lacking || others.length > 0) return found;
  const [first, second] = FRACTIONS.flatMap((name) => found[name] ?? []);
  const total = first.some((value, row) => value + second[row] > 1.02) ? 100 : 1;
  note(`${lacking} is taken as what the other two fractions leave of ${total}.`);
  return { ...found, [lacking]: first.map((value, row) => Math.max(total - value - second[row], 0)) };
}

/** Sand, silt and clay: from two or three columns of them, or else from one of USDA classes. */
export function textureOf(table: Table): Columns | undefined {
  const columnOf = (name: string): string | undefined =>
    findColumn(table, [name, `${name}_pct`, `${name}_percent`, `pct_${name}`]);
  const named = FRACTIONS.filter((name) => columnOf(name) !== undefined);
  if (named.length > 1)
    return completeTexture(Object.fromEntries(named.map((name) => [name, table.numbers(columnOf(name)!)])));
  const classes = findColumn(table, CLASS_COLUMNS);
  return classes === undefined
    ? undefined
    : inLines(
        (_, row) => [table, row],
        () => usdaTexture(table.text(classes)),
      );
}

/** Whichever of the five parameters the table has. */
export function parametersOf(
  table: Table,
  flags: Partial<Record<Parameter, string>> = {},
): Partial<Record<Parameter, Float64Array>> {
  const columns = PARAMETERS.flatMap((key) => {
    const column =
      flags[key] === undefined ? findColumn(table, PARAMETER_COLUMNS[key]) : namedColumn(table, flags[key]);
    return column === undefined ? [] : [[key, column]];
  });
  if (columns.length > 0) reportColumns(table, Object.fromEntries(columns));
  return Object.fromEntries(columns.map(([key, column]) => [key, table.numbers(column)]));
}

export function coresOf(table: Table, flags: Partial<Record<Parameter, string>> = {}): SoilCores {
  const texture = textureOf(table);
  if (!texture)
    throw new AquifoldError(
      'invalid-option',
      `${table.name} has no sand, silt and clay for the built-in networks. To train others, name their columns with --inputs, or in a case with site.inputs. It has: ${table.columns.slice(0, 40).join(', ')}.`,
    );
  return { ...(texture as Columns & SoilCores), ...parametersOf(table, flags) };
}

export function refineWith(table: Table, cores: SoilCores, units: Units | undefined): PedotransferModel {
  return inLines(
    (_, row) => [table, row],
    () => builtInPedotransfer({ cores, units }),
  );
}
