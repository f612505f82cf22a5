// The cells of a flow model.
import { meanConductivity } from '../../../bindings/stratigraphy.js';
import { checkKeys, checkNumber, isObject } from '../../core/checks.js';
import { checkLength, readColumn, type Column } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { isGrid, type Grid } from '../../core/grid.js';
import type { Targets } from '../../core/targets.js';
import { TILE_KEYS, type TileOptions } from '../../core/tiles.js';
import type { Warning } from '../../core/warnings.js';
import { LENGTH } from '../smoothing/kernel-intensity.js';
import { meansAround, type Site } from './answers.js';

/** Cells of any height, each given by its center in plan and by two elevations. */
export type CellList = Readonly<Record<'x' | 'y' | 'top' | 'bottom', Column>> & Pick<Targets, 'mask'>;

export interface CellOptions extends TileOptions {
  conductivity?: {
    /** The hydraulic conductivity of each class, in any one unit. */
    conductive: number;
    nonconductive: number;
    /** Of bedrock. Default: that of `nonconductive`. */
    rock?: number;
    /** Of the power mean along the layers, from −1 (harmonic) through 0 (geometric) to 1 (arithmetic, the default). */
    horizontalPower?: number;
    /** The same across the layers. Default −1, which holds if every layer spans the whole cell. */
    verticalPower?: number;
  };
}

export interface CellProperties {
  /** The expected conductive share of the part of each cell that is below the ground. */
  fraction: Float64Array;
  /** The expected share of bedrock, if some hole reaches it. */
  rock?: Float64Array;
  /** With `conductivity`: the power means of the classes in those shares. */
  horizontalConductivity?: Float64Array;
  verticalConductivity?: Float64Array;
  warnings: Warning[];
}

const POWER = { min: -1, max: 1 };

function sharesIn(site: Site, cells: Grid | CellList, options: TileOptions): ReturnType<typeof meansAround> {
  if (isObject(cells) && isGrid(cells) && cells.count?.length === 3)
    return meansAround(site, cells, options, () => cells.step[2] / 2);
  if (!isObject(cells) || !('top' in cells))
    throw new AquifoldError(
      'invalid-data',
      'cells needs a 3-D grid, { first, step, count }, or { x, y, top, bottom }.',
    );
  const { x, y, mask } = cells as CellList;
  const [top, bottom] = (['top', 'bottom'] as const).map((end) =>
    readColumn(end, cells[end] as Column, checkLength('x', x).length),
  );
  const z = top.map((level, i) => (level + bottom[i]) / 2);
  return meansAround(site, { x, y, z, mask }, options, ({ start, offsets }, point) => {
    const cell = start + (offsets?.[point] ?? point);
    return Math.abs(top[cell] - z[cell]);
  });
}

export function cells(site: Site, given: Grid | CellList, options: CellOptions = {}): CellProperties {
  const { conductivity } = checkKeys('cells', options, [...TILE_KEYS, 'conductivity']);
  const keys = ['conductive', 'nonconductive', 'rock', 'horizontalPower', 'verticalPower'] as const;
  const own = conductivity !== undefined && checkKeys('conductivity', conductivity, keys);
  const defaults = [undefined, undefined, own && own.nonconductive, 1, -1];
  const [conductive, nonconductive, rock, ...powers] = own
    ? keys.map((key, i) => checkNumber(`conductivity.${key}`, own[key] ?? defaults[i], i < 3 ? LENGTH : POWER))
    : [];
  const { columns, warnings } = sharesIn(site, given, options);
  const [horizontalConductivity, verticalConductivity] = powers.map((power) =>
    meanConductivity(columns[0], columns[1], { conductive, nonconductive, rock }, power),
  );
  return {
    fraction: columns[0],
    ...(site.bedrock && { rock: columns[1] }),
    ...(own && { horizontalConductivity, verticalConductivity }),
    warnings,
  };
}
