// The DIS, DISV and NPF packages of MODFLOW 6, and bare arrays for OPEN/CLOSE.
import { checkKeys, invalidOption, isObject } from '../../core/checks.js';
import { checkLength, readColumn, type Column } from '../../core/columns.js';
import { AquifoldError, counted, describe, withCommas } from '../../core/errors.js';
import { utf8, type OutputFile } from '../results.js';
import type { ModflowGrid } from './modflow-grid.js';

export const MODFLOW_EXTENSIONS = ['.npf', '.dis', '.disv', '.mf6'];
const NUMBERS_IN_LINE = 500;

/** What `cells` gives for the grid's cells. A cell without a value becomes inactive. */
export interface ModflowProperties {
  readonly fraction?: Column;
  readonly rock?: Column;
  readonly horizontalConductivity?: Column;
  readonly verticalConductivity?: Column;
  readonly warnings?: unknown;
}

type Numbers = Float64Array | Int32Array;
type Text = Iterable<string>;

/** MODFLOW reads each row of a grid from a new line. */
function* rowsOf(values: Numbers, width: number): Text {
  for (let row = 0; row < values.length; row += width)
    for (let start = row; start < row + width; start += NUMBERS_IN_LINE)
      yield `${values.subarray(start, Math.min(start + NUMBERS_IN_LINE, row + width)).join(' ')}\n`;
}

function* arrayOf(keyword: string, values: Numbers, width: number, perLayer?: number): Text {
  yield `  ${keyword}${perLayer ? ' LAYERED' : ''}\n`;
  for (let start = 0; start < values.length; start += perLayer ?? values.length) {
    const part = values.subarray(start, perLayer && start + perLayer);
    if (part.every((value) => value === part[0])) yield `    CONSTANT ${part[0]}\n`;
    else yield* ['    INTERNAL\n', ...rowsOf(part, width)];
  }
}

function* blockOf(name: string, ...parts: Text[]): Text {
  yield `BEGIN ${name}\n`;
  for (const part of parts) yield* part;
  yield `END ${name}\n\n`;
}

function* chunksOf(...parts: Text[]): Iterable<Uint8Array> {
  let text = '';
  for (const part of parts) {
    for (const line of part) {
      if ((text += line).length < 65_536) continue;
      yield utf8(text);
      text = '';
    }
  }
  yield utf8(text);
}

/** An inactive cell still needs a number that MODFLOW accepts, so it gets the least of the active cells'. */
function filledIn(values: Float64Array, idomain: Int32Array): Float64Array {
  const least = values.reduce((low, value, cell) => (idomain[cell] > 0 && value < low ? value : low), Infinity);
  return values.map((value, cell) => (idomain[cell] > 0 ? value : least));
}

/**
 * The files of a MODFLOW 6 grid and its cells' properties. The name's extension picks what is written: `.dis` or `.disv`
 * the grid with its IDOMAIN, `.npf` the package with K and K33, and `.mf6` each array in a file of its own.
 *
 * @example
 * const properties = model.cells(grid, { conductivity: { conductive: 20, nonconductive: 0.001 } });
 * const [npf] = encodeModflow(grid, properties, 'site.npf');
 */
export function encodeModflow(grid: ModflowGrid, properties: ModflowProperties, name: string): OutputFile[] {
  if (!isObject(grid) || !Array.isArray(grid.shape) || !isObject(grid.blocks))
    throw invalidOption('The grid', 'from readModflowGrid or toModflowGrid', grid);
  const keys = ['fraction', 'rock', 'horizontalConductivity', 'verticalConductivity'] as const;
  checkKeys('The properties', properties, [...keys, 'warnings']);
  const given = keys.map(
    (key) => properties[key] && readColumn(key, checkLength(key, properties[key], grid.idomain.length)),
  );
  const idomain = grid.idomain.map((state, cell) =>
    state > 0 && given.some((values) => values && Number.isNaN(values[cell])) ? 0 : state,
  );
  if (!idomain.some((state) => state > 0))
    throw new AquifoldError(
      'invalid-data',
      'No cell of the grid has an answer. Are its origin and unit those of the holes?',
    );
  const [fraction, rock, kh, kv] = given.map((values) => values && filledIn(values, idomain));
  if ([kh, kv].some((values) => values?.some((value) => !(value > 0 && value < Infinity))))
    throw new AquifoldError('invalid-data', 'MODFLOW needs every conductivity to be a finite number above 0.');

  const lost = idomain.filter((state, cell) => state !== grid.idomain[cell]).length;
  const notes = [
    `${withCommas(idomain.filter((state) => state > 0).length)} of ${counted(idomain.length, 'cell')} are active.`,
  ];
  if (lost > 0)
    notes.push(`IDOMAIN turns off ${counted(lost, 'cell')} that got no answer, so the grid's package must use it.`);
  const [width, perLayer] = [grid.shape.at(-1)!, idomain.length / grid.shape[0]];
  const layered = (keyword: string, values: Numbers): Text => arrayOf(keyword, values, width, perLayer);
  const bare = (label: string, values: Numbers): OutputFile => ({
    name: name.replace(/\.\w+$/, `${label}.mf6`),
    chunks: chunksOf(rowsOf(values, width)),
  });
  const own = grid.shape.length === 3 ? '.dis' : '.disv';
  const extension = /\.\w+$/.exec(name)?.[0].toLowerCase();
  if (extension === own) {
    const copied = (...blocks: string[]): Text[] =>
      blocks
        .filter((block) => grid.blocks[block])
        .map((block) =>
          blockOf(
            block,
            grid.blocks[block].map((line) => `  ${line}\n`),
          ),
        );
    const widths = grid.widths.map((along, axis) => arrayOf(['DELR', 'DELC'][axis], along, along.length));
    const arrays = [
      ...widths,
      arrayOf('TOP', grid.top.subarray(0, perLayer), width),
      layered('BOTM', grid.bottom),
      layered('IDOMAIN', idomain),
    ];
    return [
      {
        name,
        chunks: chunksOf(
          ...copied('OPTIONS', 'DIMENSIONS'),
          blockOf('GRIDDATA', ...arrays),
          ...copied('VERTICES', 'CELL2D'),
        ),
        notes: notes.slice(0, 1),
      },
    ];
  }
  if (extension === '.npf' && kh && kv) {
    const arrays = blockOf('GRIDDATA', ['  ICELLTYPE\n    CONSTANT 0\n'], layered('K', kh), layered('K33', kv));
    return [
      { name, chunks: chunksOf(blockOf('OPTIONS'), arrays) },
      { ...bare('.idomain', idomain), notes },
    ];
  }
  if (extension === '.mf6') {
    const arrays = Object.entries({ '': fraction, '.kh': kh, '.kv': kv, '.rock': rock });
    return [
      ...arrays.flatMap(([label, values]) => (values ? bare(label, values) : [])),
      { ...bare('.idomain', idomain), notes },
    ];
  }
  const problem =
    extension === '.npf' ? 'needs the conductivities of the cells' : `must end in ${own}, .npf or .mf6 for this grid`;
  throw new AquifoldError('invalid-option', `${describe(name)} ${problem}.`);
}
