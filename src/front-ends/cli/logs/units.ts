// --units: ordered layers as surfaces.
import { min } from 'd3-array';
import { rounded } from '../../../core/errors.js';
import { isGrid } from '../../../core/grid.js';
import { sitesOf } from '../../../core/model-sites.js';
import { horizons, type HorizonModel } from '../../../index.js';
import { encodeModflow, toModflowGrid } from '../../../io/index.js';
import { axisNames } from '../../../io/results.js';
import { horizonOptions, type Surfaces } from '../../../subjects/stratigraphy/horizons.js';
import { stratigraphyOptions } from '../../../subjects/stratigraphy/options.js';
import { surfaceColumns } from '../../shared/bands.js';
import { note } from '../messages.js';
import { withProgress } from '../progress.js';
import type { TargetFile } from '../targets.js';
import { isModflowGrid, propertiesInModflow } from './cells.js';
import { fitConductive } from './conductive.js';
import { classAnswers, OF_CONDUCTIVE } from './facies.js';
import { optionsIn } from './flags.js';
import { aligned, openTargets, refuse, refuseFlags, resultsOf, type Answers, type Job, type Outcome } from './job.js';
import { printHoleWarnings } from './read.js';

function fitTable({ units, fits }: HorizonModel, unit: string): string {
  const rows = fits.map(({ contacts, bounds, error }, index) =>
    [units[index], contacts, bounds, Number.isNaN(error) ? '-' : rounded(error, 3)].map(String),
  );
  return aligned([['base of', 'contacts', 'bounds', `RMSE left out (${unit})`], ...rows]);
}

/** One layer for each unit. The last has no base, so it ends with the deepest log. */
async function modflowFiles(
  model: HorizonModel,
  job: Job,
  { targets }: TargetFile,
  { ground, bases }: Surfaces,
): Promise<Answers['files']> {
  const { flags, modflow, logs } = job;
  if (modflow.length === 0) return [];
  if (!isGrid(targets)) return refuse(`${modflow[0]} needs a grid: --cell, --grid, or --at with a raster.`);
  const [deepest, lowestBase] = [min(sitesOf(model)!.points.z)!, min(bases.at(-1)!) ?? Infinity];
  const floor = Math.floor(Math.min(deepest, lowestBase - 1));
  note(`The layers are ${model.units.join(', ')}. The last one ends at ${floor} ${logs.unit}.`);
  const grid = toModflowGrid(targets, { surfaces: [ground, ...bases, ground.map(() => floor)], unit: logs.unit });
  // The layers say where the model reaches, so the conductivities must reach as far.
  const sediment =
    (flags.conductivity ?? flags.fraction) &&
    (await fitConductive({ ...job, flags: { ...flags, extrapolate: true } as never }));
  const properties = sediment ? await propertiesInModflow(sediment, grid, flags, {}) : {};
  return modflow.flatMap((name) => encodeModflow(grid, properties, name));
}

async function answersOf(model: HorizonModel, job: Job): Promise<Answers> {
  if (job.numbers.length + job.modflow.length === 0) return {};
  const place = await openTargets(job, model, ...(job.modflow.length > 0 ? [2] : [2, 3]));
  if (axisNames(place.targets).length === 3) return classAnswers(model, place);
  const surfaces = await withProgress('Estimating', (onProgress) => model.surfaces(place.targets, { onProgress }));
  const results = resultsOf(place, {
    ...surfaceColumns(model.units, surfaces),
    warnings: surfaces.warnings,
  });
  return {
    results: job.numbers.length > 0 ? results : undefined,
    files: await modflowFiles(model, job, place, surfaces),
  };
}

export async function mapUnits(job: Job): Promise<Outcome> {
  const { logs, flags, ground } = job;
  const ofCells = flags.conductivity ?? flags.fraction;
  const others = Object.keys(stratigraphyOptions()).filter((name) => !(name in horizonOptions()));
  refuseFlags(
    flags,
    [...OF_CONDUCTIVE, 'realizations', 'seed', ...(ofCells ? [] : others)],
    'does not go with --units',
  );
  if (isModflowGrid(flags.at))
    refuse('--units makes a grid of its own, so it does not go with a MODFLOW grid in --at.');
  if (job.modflow.length === 0)
    refuseFlags(
      flags,
      ['fraction', 'conductivity'],
      'with --units needs files for MODFLOW, such as -o site.dis -o site.npf',
    );
  const model = await withProgress('Fitting', (onProgress) =>
    horizons(logs.holes, { ...optionsIn(horizonOptions(), flags), ground, onProgress }),
  );
  printHoleWarnings(model.warnings, logs);
  note(`Units, from the top: ${model.units.join(', ')}`);
  return {
    ...(await answersOf(model, job)),
    model,
    scores: fitTable(model, logs.unit),
    facts: { units: model.units, fits: model.fits },
  };
}
