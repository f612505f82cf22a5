// --fraction and --conductivity: the cells of a grid, of a table, or of a MODFLOW model.
import { dirname, resolve } from 'node:path';
import { counted } from '../../../core/errors.js';
import { isGrid } from '../../../core/grid.js';
import { noEffect, warning } from '../../../core/warnings.js';
import type { CellProperties, Grid, Points, StratigraphyModel } from '../../../index.js';
import { findColumn } from '../../../io/find-columns.js';
import { encodeModflow, readModflowGrid, toModflowGrid, type ModflowGrid, type Results } from '../../../io/index.js';
import { metersIn, USUAL_NAMES } from '../../../io/logs/columns.js';
import type { CellList } from '../../../subjects/stratigraphy/cells.js';
import { readBytes } from '../files.js';
import { note, printWarnings } from '../messages.js';
import { withProgress } from '../progress.js';
import type { TargetFile } from '../targets.js';
import type { LogFlags } from './flags.js';
import { openTargets, refuse, refuseFlags, resultsOf, type Answers, type Job } from './job.js';

export const isModflowGrid = (path = ''): boolean => /\.disv?6?$/i.test(path);

export async function propertiesOf(
  model: StratigraphyModel,
  cells: Grid | CellList,
  flags: LogFlags,
): Promise<CellProperties> {
  const [conductive, nonconductive, rock] = flags.conductivity ?? [];
  const [verticalPower, horizontalPower] = flags.power?.toReversed() ?? [];
  if (flags.conductivity && !flags.power)
    note(
      "kv is the harmonic mean, which a little clay brings near the clay's own. --power 0 gives the geometric mean.",
    );
  if (rock !== undefined && !model.hasBedrock)
    printWarnings([noEffect("The rock's conductivity", 'no hole ends in rock')]);
  const conductivity = flags.conductivity && { conductive, nonconductive, rock, horizontalPower, verticalPower };
  return withProgress('Estimating', (onProgress) => model.cells(cells, { conductivity, onProgress }));
}

function bandsOf(place: TargetFile, properties: CellProperties, idomain?: Int32Array): Results {
  const { fraction, horizontalConductivity: kh, verticalConductivity: kv, rock, warnings } = properties;
  const active =
    idomain && fraction.map((share, cell) => (Number.isNaN(share) ? Math.min(idomain[cell], 0) : idomain[cell]));
  const columns = { fraction, kh, kv, rock, idomain: active, warnings };
  return resultsOf(place, columns);
}

/** A table gives each cell's top and bottom, or its center and thickness, or only a point. */
function cellsInTable({ targets, table }: TargetFile): CellList {
  const { x, y, z, mask } = targets as Points & Pick<CellList, 'y'> & Pick<CellList, 'mask'>;
  const names = [
    ['top', ...USUAL_NAMES.topElevation],
    ['bottom', 'botm', 'base', ...USUAL_NAMES.bottomElevation],
    ['dz', 'height', ...USUAL_NAMES.thickness],
  ];
  const [top, bottom, height] = names
    .map((usual) => findColumn(table!, usual))
    .map((column) => (column ? table!.numbers(column) : undefined));
  if (top && bottom) return { x, y, top, bottom, mask };
  if (!z) return refuse(`${table!.name} needs a column z, or the elevations top and bottom.`);
  if (!height) note(`${table!.name} has no top and bottom, and no dz, so each cell takes the value at its center.`);
  const [upper, lower] = [0.5, -0.5].map((way) =>
    Float64Array.from(z, (level, row) => (level ?? NaN) + way * (height?.[row] ?? 0)),
  );
  return { x, y, top: upper, bottom: lower, mask };
}

/** MODFLOW looks for the files that a package names from the simulation's folder, which is mostly the package's own. */
async function openModflowGrid(path: string): Promise<ModflowGrid> {
  const open = (name: string): Promise<Uint8Array> => {
    const named = name.replaceAll('\\', '/');
    return readBytes(resolve(dirname(path), named)).catch((error) =>
      readBytes(resolve(dirname(path), '..', named)).catch(() => Promise.reject(error)),
    );
  };
  const grid = await readModflowGrid(await readBytes(path), { name: path, open });
  note(`${path}: ${counted(grid.shape[0], 'layer')} of ${grid.shape.slice(1).join(' × ')} cells`);
  return grid;
}

/** What takes the grid's lengths to the logs' unit. */
function scaleOf({ unit }: ModflowGrid, { logs, flags }: Job): number {
  if (!unit || unit === logs.unit) return 1;
  const assumed = logs.warnings.some(({ code }) => code === 'unit-assumed');
  const outcome = assumed
    ? `the logs state none and are taken to be in ${unit} too`
    : `its elevations are converted to the logs' ${logs.unit}, but x and y are not`;
  printWarnings([warning('grid-unit', `${flags.at} is in ${unit}: ${outcome}.`)]);
  return assumed ? 1 : metersIn(unit) / metersIn(logs.unit);
}

/** The cells that the grid has turned off are not asked about, so no warning counts them. */
export async function propertiesInModflow(
  model: StratigraphyModel,
  grid: ModflowGrid,
  flags: LogFlags,
  { mask, scale = 1 }: Pick<CellList, 'mask'> & { scale?: number },
): Promise<CellProperties> {
  // A column at a time, since its cells share most of the work.
  const perLayer = grid.x.length / grid.shape[0];
  const active = Int32Array.from(grid.x.keys())
    .map((index) => (index % grid.shape[0]) * perLayer + Math.floor(index / grid.shape[0]))
    .filter((cell) => grid.idomain[cell] > 0);
  const [x, y, top, bottom] = [grid.x, grid.y, grid.top, grid.bottom].map((all, i) =>
    Float64Array.from(active, (cell) => all[cell] * (i > 1 ? scale : 1)),
  );
  const { warnings, ...found } = await propertiesOf(model, { x, y, top, bottom, mask }, flags);
  printWarnings(warnings);
  const spread = Object.entries(found).map(([name, values]) => {
    const all = grid.x.map(() => NaN);
    active.forEach((cell, index) => (all[cell] = values[index]));
    return [name, all];
  });
  return { ...Object.fromEntries(spread), warnings: [] };
}

export async function cellAnswers(model: StratigraphyModel, job: Job): Promise<Answers> {
  const { flags, numbers, modflow, logs } = job;
  const filesOf = (grid: ModflowGrid, properties: CellProperties): Answers['files'] =>
    modflow.flatMap((name) => encodeModflow(grid, properties, name));
  if (isModflowGrid(flags.at)) {
    refuseFlags(flags, ['mask'], "is for other targets: a MODFLOW grid's own IDOMAIN says which cells count");
    const grid = await openModflowGrid(flags.at!);
    const properties = await propertiesInModflow(model, grid, flags, { scale: scaleOf(grid, job) });
    const targets = { x: grid.x, y: grid.y, z: grid.top.map((top, cell) => (top + grid.bottom[cell]) / 2) };
    const results =
      numbers.length > 0 ? bandsOf({ targets, geographic: false, crs: logs.crs }, properties, grid.idomain) : undefined;
    return { results, files: filesOf(grid, properties) };
  }
  const place = await openTargets(job, model, ...(flags.at === undefined ? [3] : [3, 2]));
  const { targets } = place;
  if (modflow.length > 0 && !isGrid(targets))
    refuse(`${modflow[0]} needs a grid: --cell, --grid, or --at with a .dis or .disv file.`);
  const results =
    numbers.length > 0
      ? bandsOf(place, await propertiesOf(model, isGrid(targets) ? targets : cellsInTable(place), flags))
      : undefined;
  if (modflow.length === 0) return { results };
  const grid = toModflowGrid(targets as Grid, { unit: logs.unit });
  note(
    `For the DIS package: ${[...grid.blocks.DIMENSIONS, `DELR ${grid.widths[0][0]}`, `DELC ${grid.widths[1][0]}`, ...grid.blocks.OPTIONS, `TOP ${grid.top[0]}`].join(', ')}; each layer ${(targets as Grid).step[2]} thick`,
  );
  return { results, files: filesOf(grid, await propertiesInModflow(model, grid, flags, targets)) };
}
