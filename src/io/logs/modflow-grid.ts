// A MODFLOW 6 grid: read from its DIS or DISV package, or laid out from a grid or from surfaces.
import { checkKeys, invalidOption, isObject } from '../../core/checks.js';
import { checkLength, readColumn, type Column } from '../../core/columns.js';
import { cellCenters, countCells, type Grid } from '../../core/grid.js';
import { checkLimit } from '../limits.js';
import { flipRows } from '../raster.js';
import { openSource, type FileContent } from '../source.js';
import { sineAndCosine } from './angles.js';
import { numberAt, readArrays, readBlocks, type Line, type OpenFile } from './modflow-text.js';

const MAX_CELLS = 50_000_000;
/** A cell thinner than this has pinched out, in meters and in feet alike. */
const THINNEST = 0.01;
const UNITS: Record<string, 'm' | 'ft' | 'cm'> = { METERS: 'm', FEET: 'ft', CENTIMETERS: 'cm' };

/** Its cells run in MODFLOW's order: the top layer first, and in a layer of a DIS grid the northern row first. */
export interface ModflowGrid {
  /** NLAY, NROW and NCOL of a DIS grid, or NLAY and NCPL of a DISV grid. */
  readonly shape: readonly number[];
  /** Each cell's center, with the origin and the rotation applied. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly top: Float64Array;
  readonly bottom: Float64Array;
  /** Above 0 for an active cell, 0 for none, and −1 where water passes straight through. */
  readonly idomain: Int32Array;
  /** From LENGTH_UNITS. */
  readonly unit?: 'm' | 'ft' | 'cm';
  /** The rest of the package, to write it again: the lines of its other blocks, and DELR and DELC. */
  readonly blocks: Readonly<Record<string, readonly string[]>>;
  readonly widths: readonly Float64Array[];
}

export interface ModflowGridOptions {
  /** What messages call the file. */
  name?: string;
  /** Gives the content of a file that the package names after OPEN/CLOSE. */
  open?: OpenFile;
}

/** `levels` has the top and then each layer's bottom. */
function cellsOf(
  x: Float64Array,
  y: Float64Array,
  levels: Float64Array,
): Pick<ModflowGrid, 'x' | 'y' | 'top' | 'bottom'> {
  const bottom = levels.slice(x.length);
  const [east, north] = [x, y].map((axis) => bottom.map((_, cell) => axis[cell % axis.length]));
  return { x: east, y: north, top: levels.slice(0, bottom.length), bottom };
}

function centersAlong(widths: Float64Array): Float64Array {
  let edge = 0;
  return widths.map((width) => (edge += width) - width / 2);
}

/**
 * Reads the DIS or DISV package of a MODFLOW 6 model. `cells` of a model from `stratigraphy` takes the result.
 *
 * @example
 * const grid = await readModflowGrid(disText, { open: (name) => readFileSync(name) });
 */
export async function readModflowGrid(content: FileContent, options: ModflowGridOptions = {}): Promise<ModflowGrid> {
  const { name, open } = checkKeys('readModflowGrid', options, ['name', 'open']);
  if (open !== undefined && typeof open !== 'function') throw invalidOption('open', 'a function', open);
  const source = openSource(content, { name });
  const blocks = await readBlocks(source, open);
  const lineOf = (block: string, keyword: string): Line | undefined =>
    blocks.get(block)?.findLast((line) => line.keyword === keyword);
  const lacking = (what: string): never => {
    throw source.error(`it has no ${what}. Expected the DIS or DISV package of MODFLOW 6.`);
  };
  const structured = !lineOf('DIMENSIONS', 'NCPL');
  const shape = (structured ? ['NLAY', 'NROW', 'NCOL'] : ['NLAY', 'NCPL']).map((keyword) => {
    const line = lineOf('DIMENSIONS', keyword) ?? lacking(keyword);
    const count = numberAt(line, 1);
    return Number.isInteger(count) && count > 0 ? count : line.fail(`${keyword} must be a whole number above 0.`);
  });
  const [layers, rows, columns = 1] = shape;
  const perLayer = rows * columns;
  checkLimit(source.name, layers * perLayer, MAX_CELLS, 'cells', 'Split the model.');
  const sizes = {
    ...(structured && { DELR: columns, DELC: rows }),
    TOP: perLayer,
    BOTM: layers * perLayer,
    IDOMAIN: layers * perLayer,
  };
  const arrays = await readArrays(blocks.get('GRIDDATA') ?? lacking('GRIDDATA block'), sizes, perLayer, open);
  const needed = (keyword: string): Float64Array => arrays[keyword] ?? lacking(keyword);
  const widths = structured ? ['DELR', 'DELC'].map(needed) : [];
  if (widths.some((along) => along.some((width) => width <= 0))) throw source.error('DELR and DELC must be above 0.');

  const local = [0, 1].map(() => new Float64Array(perLayer).fill(NaN));
  if (structured) {
    // The origin is the lower left corner, and row 1 is the farthest from it.
    const [across, up] = [centersAlong(widths[0]), centersAlong(widths[1].toReversed()).reverse()];
    for (let cell = 0; cell < perLayer; cell++)
      [local[0][cell], local[1][cell]] = [across[cell % columns], up[Math.floor(cell / columns)]];
  } else {
    for (const line of blocks.get('CELL2D') ?? [])
      local.forEach((axis, i) => (axis[numberAt(line, 0) - 1] = numberAt(line, i + 1)));
    if (local[0].includes(NaN)) lacking(`cell ${local[0].findIndex(Number.isNaN) + 1} in its CELL2D block`);
  }
  const [east, north, angle] = ['XORIGIN', 'YORIGIN', 'ANGROT'].map((keyword) => {
    const line = lineOf('OPTIONS', keyword);
    return line ? numberAt(line, 1) : 0;
  });
  const [sine, cosine] = sineAndCosine(angle);
  const x = local[0].map((along, cell) => east + cosine * along - sine * local[1][cell]);
  const y = local[0].map((along, cell) => north + sine * along + cosine * local[1][cell]);
  const levels = new Float64Array((layers + 1) * perLayer);
  levels.set(needed('TOP'));
  levels.set(needed('BOTM'), perLayer);
  const others = [...blocks].filter(([block]) => block !== 'GRIDDATA');
  return {
    shape,
    ...cellsOf(x, y, levels),
    idomain: arrays.IDOMAIN ? Int32Array.from(arrays.IDOMAIN) : new Int32Array(layers * perLayer).fill(1),
    unit: UNITS[lineOf('OPTIONS', 'LENGTH_UNITS')?.words[1]?.toUpperCase() ?? ''],
    blocks: Object.fromEntries(others.map(([block, lines]) => [block, lines.map(({ text }) => text)])),
    widths,
  };
}

/**
 * A DIS grid from a 3-D grid, or from a 2-D grid and the elevations of its `surfaces`, from the top down. A column with
 * a missing elevation is inactive, and water passes through a cell that has pinched out.
 *
 * @example
 * const plan = { first: [5, 5], step: [10, 10], count: [2, 1] };
 * const grid = toModflowGrid(plan, { surfaces: [[20, 21], [12, 21], [0, 0]], unit: 'm' });
 */
export function toModflowGrid(
  grid: Grid,
  options: { surfaces?: readonly Column[]; unit?: ModflowGrid['unit'] } = {},
): ModflowGrid {
  const { surfaces, unit } = checkKeys('toModflowGrid', options, ['surfaces', 'unit']);
  if (
    !isObject(grid) ||
    grid.count?.length !== (surfaces ? 2 : 3) ||
    (surfaces && !(Array.isArray(surfaces) && surfaces.length > 1))
  )
    throw invalidOption('The grid', '3-D, or else 2-D with two or more surfaces', grid);
  const { first, step, count } = grid;
  const [columns, rows, layers = surfaces!.length - 1] = count;
  checkLimit('The grid', countCells(grid) * (surfaces ? layers : 1), MAX_CELLS, 'cells', 'Use larger ones.');
  const perLayer = rows * columns;
  const levels = new Float64Array((layers + 1) * perLayer);
  for (let index = 0; index <= layers; index++) {
    const own = levels.subarray(index * perLayer, (index + 1) * perLayer);
    if (!surfaces) own.fill(first[2] + (layers - index - 0.5) * step[2]);
    else
      own.set(
        flipRows(
          readColumn('A surface', checkLength(`surfaces[${index}]`, surfaces[index], perLayer)).slice(),
          columns,
        ),
      );
  }
  const unknown = new Set(
    Array.from(levels.keys())
      .filter((at) => !Number.isFinite(levels[at]))
      .map((at) => at % perLayer),
  );
  const [x, y] = cellCenters({ first: first.slice(0, 2), step: step.slice(0, 2), count: [columns, rows] }, 0, perLayer);
  // MODFLOW reads the elevations of inactive cells too.
  const cells = cellsOf(
    x,
    flipRows(y, columns),
    levels.map((level, at) => (unknown.has(at % perLayer) ? 0 : level)),
  );
  const isThin = (cell: number): boolean => surfaces !== undefined && cells.top[cell] - cells.bottom[cell] < THINNEST;
  const lengthUnits = Object.keys(UNITS).filter((name) => UNITS[name] === unit);
  return {
    shape: [layers, rows, columns],
    ...cells,
    idomain: Int32Array.from(cells.top, (_, cell) => (unknown.has(cell % perLayer) ? 0 : isThin(cell) ? -1 : 1)),
    unit,
    blocks: {
      OPTIONS: [
        ...lengthUnits.map((name) => `LENGTH_UNITS ${name}`),
        `XORIGIN ${first[0] - step[0] / 2}`,
        `YORIGIN ${first[1] - step[1] / 2}`,
      ],
      DIMENSIONS: [`NLAY ${layers}`, `NROW ${rows}`, `NCOL ${columns}`],
    },
    widths: [new Float64Array(columns).fill(step[0]), new Float64Array(rows).fill(step[1])],
  };
}
