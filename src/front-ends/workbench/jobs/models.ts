// Fitting, predicting and judging.
import type { AnyPrediction } from '../../../core/method.js';
import {
  compareMethods,
  formatVariogram,
  loadModel,
  simulate,
  stratigraphy,
  suggestSamples,
  validateStratigraphy,
  type Variogram,
} from '../../../index.js';
import type { Estimator, Grid, Points, Samples, StratigraphyModel, Targets, Warning } from '../../../index.js';
import {
  logPlanPanel,
  logSectionPanel,
  variogramPanel,
  type EstimatePicture,
  type LogSite,
  type Panel,
} from '../../../plot/index.js';
import { findEstimator } from '../../../subjects/estimators.js';
import { PICTURE_ERROR } from '../../../core/tiles.js';
import { predictOptionsOf, showsClasses } from '../../shared/bands.js';
import { asPictured, picturePlanOf, type PicturePlan } from '../../shared/picture.js';
import { adviceOn } from '../../shared/ranking.js';
import { variogramChartOf, type FittedMethod } from '../../shared/report.js';
import { sectionGrid, slabOf } from '../cuts.js';
import { libraryOptions, labelOf } from '../methods.js';
import type { Cut, Fit, Grids, Method, Options, Site } from '../study.js';
import { onProgress } from './progress.js';

export function fit(site: Site, method: Method): Fit {
  const { samples, logs } = site;
  const model = logs
    ? stratigraphy(logs.holes, { ...method.options, model: method.name as 'kernel', onProgress })
    : findEstimator(method.name)!.fit(samples as Samples, { ...libraryOptions(method, site), onProgress });
  const facts = Object.entries({ ...model, ...(model as StratigraphyModel).settings });
  const settings = Object.fromEntries(facts.filter(([, fact]) => typeof fact !== 'object')) as Options;
  const options: { transform?: string } = logs ? {} : libraryOptions(method, site);
  const view = findEstimator(method.name)?.help.variogramOf?.(model, samples as Samples, options);
  const variogram = view?.variogram as Variogram | undefined;
  return {
    model,
    method,
    settings,
    transform: options.transform,
    variogram,
    variogramText: variogram && formatVariogram(variogram, { digits: 4 }),
  };
}

export const estimatorOf = ({ model }: Fit): Estimator => loadModel(model) as Estimator;

export const fittedMethodOf = (site: Site, fitted: Fit): FittedMethod => ({
  method: findEstimator(fitted.method.name)!,
  model: estimatorOf(fitted),
  samples: site.samples as Samples,
  options: libraryOptions(fitted.method, site),
});

export const drawVariogram = (site: Site, fitted: Fit): Panel =>
  variogramPanel(variogramChartOf(fittedMethodOf(site, fitted))!);

export interface Estimate {
  /** Of a section: distance along it, and z. */
  readonly grid: Grid;
  readonly cut?: Cut;
  /** Of drill logs, whose panels come ready made. */
  readonly panel?: Panel;
  readonly prediction: EstimatePicture['prediction'];
  readonly plan?: PicturePlan;
  readonly warnings: readonly Warning[];
}

export function predictAt(model: Estimator, targets: Targets): Pick<Estimate, 'prediction' | 'plan' | 'warnings'> {
  const plan = showsClasses(model) ? {} : picturePlanOf(model);
  const options = predictOptionsOf(model, { ...plan, maxError: PICTURE_ERROR });
  const predicted: AnyPrediction = model.predict(targets, { ...options, onProgress });
  const { estimate, variance, quantiles, warnings, ...rest } = predicted;
  const prediction = estimate && !showsClasses(model) ? asPictured({ estimate, variance, quantiles }, plan) : rest;
  return { prediction, plan, warnings };
}

/** A cut is predicted where it lies, so it costs one plane and not the whole block. */
function targetsOf(grids: Grids, cut?: Cut): { grid: Grid; targets: Grid | Points } {
  if (!cut) return { grid: grids.whole, targets: grids.whole };
  if (cut.type === 'plan') return { grid: grids.plan, targets: slabOf(grids.plan, cut) };
  const { from, to } = cut;
  const grid = sectionGrid(grids, cut);
  const [columns, rows] = grid.count;
  const cells = [...Array(columns * rows).keys()];
  const [x, y] = [0, 1].map((axis) =>
    cells.map((cell) => from[axis] + (((cell % columns) + 0.5) / columns) * (to[axis] - from[axis])),
  );
  return { grid, targets: { x, y, z: cells.map((cell) => grid.first[1] + Math.floor(cell / columns) * grid.step[1]) } };
}

function cutLogs(site: LogSite, cut: Cut): Estimate {
  const panel =
    cut.type === 'section'
      ? logSectionPanel(site, { from: cut.from, to: cut.to })
      : logPlanPanel(site, cut.byDepth ? { depth: cut.level } : { elevation: cut.level });
  const { grid, values } = panel.layers.find((layer) => layer.type === 'raster')!;
  return { grid, cut, panel, prediction: { estimate: values as Float64Array }, warnings: [] };
}

export function estimate(logs: Site['logs'], fitted: Fit, grids: Grids, cut?: Cut): Estimate {
  const model = estimatorOf(fitted);
  if (logs) return cutLogs({ ...logs, model: model as StratigraphyModel }, cut!);
  const { grid, targets } = targetsOf(grids, cut);
  return { grid, cut, ...predictAt(model, targets) };
}

export function suggest(
  fitted: Fit,
  { grid, cut }: Estimate,
  count: number,
  mask?: Site['outline'],
): ReturnType<typeof suggestSamples> {
  return suggestSamples(
    estimatorOf(fitted),
    { ...targetsOf({ whole: grid, plan: grid }, cut).targets, mask },
    {
      count,
      onProgress,
    },
  );
}

export interface Ranking {
  readonly folds: number;
  /** The best first. */
  readonly rows: readonly {
    method: string;
    scores: Partial<Record<'rmse' | 'mae' | 'crps' | 'bias' | 'coverage' | 'accuracy' | 'brier' | 'skill', number>>;
    estimate?: Float64Array;
  }[];
  readonly notes: readonly string[];
}

export function compare(site: Site, methods: readonly Method[]): Ranking {
  const { samples, logs } = site;
  if (logs) {
    const { folds, scores, baselineBrier, warnings } = validateStratigraphy(logs.holes, { compare: true, onProgress });
    const rows = scores
      .toSorted((a, b) => a.brier - b.brier)
      .map(({ model, ...rest }) => ({ method: model, scores: rest }));
    const baseline = `The site's overall proportion, taken everywhere, scores ${baselineBrier.toFixed(4)}. Skill above zero beats it.`;
    return { folds, rows, notes: [baseline, ...warnings.map(({ message }) => message)] };
  }
  const entries = methods.map((method) => ({ method: method.name as never, ...libraryOptions(method, site) }));
  const { ranking, recommended, skipped } = compareMethods(samples, { methods: entries, onProgress });
  const scored = ranking.map(({ count }) => count);
  return {
    folds: ranking[0].folds,
    rows: ranking.map(({ method, estimate, rmse, mae, crps, bias, coverage, accuracy, brier }) => ({
      method,
      estimate,
      scores: { rmse, mae, crps, bias, coverage, accuracy, brier },
    })),
    notes: [
      adviceOn(ranking[0], recommended, labelOf),
      ...ranking
        .filter(({ wild }) => wild)
        .map(({ method }) => `${labelOf(method)} gives a wild map, far beyond the samples' values.`),
      ...skipped.map(({ method, reason }) => `${method} was left out. ${reason}`),
      ...ranking
        .filter(({ count }) => count! < Math.max(...(scored as number[])))
        .map(({ method, count }) => `${method} could estimate only ${count} of the samples, and is scored on those.`),
    ],
  };
}

export interface Realizations {
  readonly grid: Grid;
  /** The number of the first, from 0. */
  readonly start: number;
  readonly fields: readonly Float64Array[];
  readonly classes?: readonly string[];
  readonly warnings: readonly Warning[];
}

export function realize({ samples }: Site, grid: Grid, options: object, start: number, end: number): Realizations {
  const simulation = simulate(samples, grid, { ...options, realizations: end, onProgress });
  return {
    grid,
    start,
    fields: [...simulation.slice(start, end)],
    classes: simulation.classes,
    warnings: simulation.warnings,
  };
}
