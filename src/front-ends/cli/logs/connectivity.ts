// --screen, and --between with --realizations.
import { extent } from 'd3-array';
import { describe, rounded } from '../../../core/errors.js';
import { isGrid } from '../../../core/grid.js';
import { sitesOf } from '../../../core/model-sites.js';
import { gridAround, type Grid, type StratigraphyModel } from '../../../index.js';
import { formatCsv, type DrillLogs } from '../../../io/index.js';
import { placeAlong } from '../../../subjects/stratigraphy/one-log.js';
import { numbersIn } from '../../shared/settings.js';
import { note, printWarnings } from '../messages.js';
import { checkOutput } from '../output.js';
import { withProgress } from '../progress.js';
import { axesIn, openTargets, refuse, resultsOf, type Answers, type Job } from './job.js';

const REALIZATIONS = 100;
/** Unless the flags give the grid's layers: the most of them, and the cells along its longer side. */
const [MOST_LAYERS, CELLS_ALONG] = [120, 60];

function screenOf(text: string, { holes }: DrillLogs): Record<'x' | 'y' | 'top' | 'bottom', number> {
  const [, where = '', depths = ''] = /^(.+),([^,]+,[^,]+)$/.exec(text) ?? [];
  const [top, bottom] = numbersIn(depths);
  const hole = holes.find(({ id }) => id === where.trim());
  const { x, y } = hole
    ? placeAlong(hole, hole.path ?? [], (top + bottom) / 2)
    : { x: numbersIn(where)[0], y: numbersIn(where)[1] };
  if (Number.isNaN(x + y + top + bottom) || (!hole && numbersIn(where).length !== 2))
    refuse(
      `--screen takes HOLE,TOP,BOTTOM with the name of one of the holes, or X,Y,TOP,BOTTOM, but is ${describe(text)}.`,
    );
  return { x, y, top, bottom };
}

const planOf = ({ first, step, count, mask }: Grid): Grid => ({
  first: first.slice(0, 2),
  step: step.slice(0, 2),
  count: count.slice(0, 2),
  mask,
});

/** With layers through the aquitard, or for screens through all that was logged. */
async function gridOf(model: StratigraphyModel, job: Job): Promise<Grid> {
  const { flags } = job;
  const { x, y, z } = sitesOf(model)!.points;
  const longest = Math.max(...[x, y].map((axis) => extent(axis) as number[]).map(([least, most]) => most - least));
  const cell =
    flags.cell ?? (flags.grid || flags.at ? undefined : [Number((longest / CELLS_ALONG || 1).toPrecision(2))]);
  const { targets } = await openTargets({ ...job, flags: { ...flags, cell, output: [] }, numbers: [] }, model, 2, 3);
  if (!isGrid(targets)) return refuse('Connections are traced through the cells of a grid, so --at cannot be a table.');
  if (targets.count.length === 3 && (axesIn(flags) === 3 || flags.at)) return targets;
  const [lowest, highest] = extent(model.ground(targets)) as number[];
  const levels = flags.screen ? [extent(z)[0]!, highest] : [lowest - flags.between![1], highest - flags.between![0]];
  const height = Math.max(model.step, Math.abs(levels[1] - levels[0]) / MOST_LAYERS);
  const layers = gridAround({ x: levels }, { step: Number(height.toPrecision(2)) });
  const [first, step, count] = (['first', 'step', 'count'] as const).map((part) => [...targets[part], ...layers[part]]);
  note(`The realizations have ${count[2]} layers, each ${step[2]} ${job.logs.unit} thick.`);
  return { first, step, count, mask: targets.mask };
}

export async function connectivityAnswers(model: StratigraphyModel, job: Job): Promise<Answers> {
  const { flags, logs } = job;
  const { screen: names = [], between, seed, range, realizations = REALIZATIONS } = flags;
  if (names.length === 1)
    refuse('--screen must be given at least twice, for the chance that the screens are connected.');
  const screens = names.map((name) => screenOf(name, logs));
  const aquitard = between && { top: between[0], bottom: between[1] };
  const grid = await gridOf(model, job);
  const place = { targets: planOf(grid), geographic: false, crs: logs.crs };
  if (aquitard) await checkOutput({ ...flags, output: [...job.numbers] }, place);
  const found = await withProgress('Simulating', (onProgress) =>
    model.connectivity(grid, { screens, aquitard, realizations, seed, range, onProgress }),
  );
  // The grid is a box, so some of it always lies in the air or under the logs.
  printWarnings(found.warnings.filter(({ code }) => code !== 'above-ground' && code !== 'below-logs'));
  note(`${realizations} realizations, with a horizontal range of ${rounded(found.range)}`);
  const connections = names.flatMap((from, i) =>
    names.slice(i + 1).map((to, j) => ({ from, to, chance: found.screens[i][i + 1 + j] })),
  );
  for (const { from, to, chance } of connections)
    note(`  ${from} and ${to} are connected in ${Math.round(100 * chance)}%`);
  const facts = { range: found.range, realizations, ...(names.length > 0 && { connections }), anyPath: found.anyPath };
  if (!aquitard) {
    const [from, to] = (['from', 'to'] as const).map((end) => connections.map((each) => each[end]));
    return { facts, table: formatCsv({ from, to, chance: connections.map(({ chance }) => chance) }) };
  }
  note(
    `  a path leads through from ${aquitard.top} to ${aquitard.bottom} ${logs.unit} deep in ${Math.round(100 * found.anyPath!)}%`,
  );
  const columns = job.numbers.length > 0 && { ...model.between(place.targets, aquitard), path: found.path };
  return {
    facts,
    results: columns ? resultsOf(place, columns) : undefined,
    shown: { paths: { grid: place.targets, values: found.path! } },
  };
}
