// Fitting, predicting and judging.
import type { AnyEstimator } from '../../../core/method.js';
import { PICTURE_ERROR } from '../../../core/tiles.js';
import {
  compareMethods,
  crossValidate,
  formatVariogram,
  loadModel,
  simulate,
  suggestSamples,
  validateStratigraphy,
} from '../../../index.js';
import type { Estimator, Points, Samples, StratigraphyModel, Variogram, Warning } from '../../../index.js';
import { variogramPanel, type Panel } from '../../../plot/index.js';
import type { LogModel } from '../../../plot/logs/site.js';
import { findEstimator } from '../../../subjects/estimators.js';
import { outputsOf, predictOptionsOf, showsClasses } from '../../shared/bands.js';
import { asPictured, picturePlanOf } from '../../shared/picture.js';
import { adviceOn } from '../../shared/ranking.js';
import { validationPlan, variogramChartOf, type FittedMethod } from '../../shared/report.js';
import { findingsIn, screeningFor } from '../../shared/screening.js';
import { sectionGrid, slabOf } from '../cuts.js';
import { labelOf, libraryOptions, LOG_METHODS, simulationOptionsOf } from '../methods.js';
import type { Cells, Cut, Estimate, Fit, Grids, Method, Options, Section, Site } from '../study.js';
import { cutLogs, surfacesOf } from './logs.js';
import { onProgress } from './progress.js';
import { covariatesAt } from './reading.js';

export function fit(site: Site, method: Method): Fit {
  const { logs, lines } = site;
  const samples = site.samples as Samples;
  const options: { transform?: string; barriers?: never } = libraryOptions(method, site);
  const estimator = findEstimator(method.name);
  const model: AnyEstimator = estimator
    ? estimator.fit(samples, { ...options, onProgress })
    : LOG_METHODS[method.name]!.fit(logs!.holes as never, { ...options, onProgress });
  const facts = Object.entries({ ...model, ...(model as StratigraphyModel).settings });
  const view = estimator?.help.variogramOf?.(model, samples, options);
  const variogram = view?.variogram as Variogram | undefined;
  const warnings = [...model.warnings, ...(estimator ? screeningFor(model, samples, options) : [])];
  const findings = lines ? findingsIn(warnings) : [];
  return {
    model,
    method,
    settings: Object.fromEntries(facts.filter(([, fact]) => typeof fact !== 'object')) as Options,
    transform: options.transform,
    variogram,
    variogramText: variogram && formatVariogram(variogram, { digits: 4 }),
    picture: showsClasses(model) ? {} : picturePlanOf(model),
    showsClasses: showsClasses(model),
    hasUncertainty: showsClasses(model) || outputsOf(model).includes('variance'),
    surfaces: logs && surfacesOf(model as LogModel),
    warnings,
    flagged: new Map(
      findings.flatMap(({ rows, message }) => Array.from(rows, (row) => [lines![row], message] as const)),
    ),
  };
}

export const estimatorOf = ({ model }: Fit): AnyEstimator => loadModel(model) as AnyEstimator;

export const fittedMethodOf = (site: Site, fitted: Fit): FittedMethod => ({
  method: findEstimator(fitted.method.name)!,
  model: estimatorOf(fitted),
  samples: site.samples as Samples,
  options: libraryOptions(fitted.method, site),
});

export function drawVariogram(site: Site, fitted: Fit): Panel {
  const { text, ...chart } = variogramChartOf(fittedMethodOf(site, fitted))!;
  return variogramPanel(chart);
}

/** For each sample, what the others make of its place. */
export function validate(
  site: Site,
  fitted: Fit,
): { estimate?: Float64Array; variance?: Float64Array; class?: ArrayLike<unknown> } {
  const method = fittedMethodOf(site, fitted);
  return crossValidate(method.samples, { ...validationPlan(method), onProgress });
}

type CutTargets = Cells | (Points & Pick<Cells, 'mask'>);

function sectionPoints(grid: Cells, { from, to }: Section): Points {
  const [columns, rows] = grid.count;
  const cells = [...Array(columns * rows).keys()];
  const [x, y] = [0, 1].map((axis) =>
    cells.map((cell) => from[axis] + (((cell % columns) + 0.5) / columns) * (to[axis] - from[axis])),
  );
  return { x, y, z: cells.map((cell) => grid.first[1] + Math.floor(cell / columns) * grid.step[1]) };
}

/** A cut is predicted where it lies, so it costs one plane and not the whole block. */
async function targetsOf(grids: Grids, cut?: Cut): Promise<{ grid: Cells; targets: CutTargets }> {
  if (!cut) return { grid: grids.whole, targets: grids.whole };
  const grid = cut.type === 'plan' ? grids.plan : sectionGrid(grids, cut);
  const places = cut.type === 'plan' ? slabOf(grid, cut) : { ...sectionPoints(grid, cut), mask: grids.plan.mask };
  return { grid, targets: { ...places, ...(await covariatesAt(grids, places)) } };
}

export async function estimate(
  logs: Site['logs'],
  fitted: Fit,
  grids: Grids,
  cut?: Cut,
  limit?: number,
  realization?: Parameters<typeof cutLogs>[3],
): Promise<Estimate> {
  if (logs) return cutLogs(logs, fitted, cut!, realization, grids.plan.mask as Site['mask']);
  const model = estimatorOf(fitted);
  const { grid, targets } = await targetsOf(grids, cut);
  const plan = fitted.picture;
  const wanted = limit === undefined ? plan : { exceedance: [limit] };
  const options = predictOptionsOf(model, { ...wanted, maxError: PICTURE_ERROR });
  const { estimate, variance, quantiles, exceedance, warnings, ...rest } = model.predict(targets, {
    ...options,
    onProgress,
  });
  if (limit !== undefined) return { grid, cut, prediction: {}, above: { limit, chances: exceedance![0] }, warnings };
  const prediction = estimate && !fitted.showsClasses ? asPictured({ estimate, variance, quantiles }, plan) : rest;
  return { grid, cut, prediction, plan, warnings };
}

export async function suggest(
  fitted: Fit,
  grids: Grids,
  plan: Cut | undefined,
  count: number,
  mask?: Site['outline'],
): Promise<ReturnType<typeof suggestSamples>> {
  const { targets } = await targetsOf(grids, plan);
  return suggestSamples(estimatorOf(fitted) as Estimator, { ...targets, ...(mask && { mask }) }, { count, onProgress });
}

/** Into so many the library splits samples that are too many to leave out one at a time. */
const USUAL_FOLDS = 10;

export interface Ranking {
  readonly folds: number;
  /** Whether each sample, or with time each station, was a fold of its own. */
  readonly isOneAtATime?: boolean;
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
    isOneAtATime: ranking[0].folds !== USUAL_FOLDS,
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
  readonly grid: Cells;
  readonly method: string;
  /** The number of the first, from 0. */
  readonly start: number;
  readonly fields: readonly Float64Array[];
  readonly classes?: readonly string[];
  readonly warnings: readonly Warning[];
}

export function realize(site: Site, grid: Cells, settings: Options, start: number, end: number): Realizations {
  const simulation = simulate(site.samples, grid, {
    ...simulationOptionsOf(site, settings),
    realizations: end,
    onProgress,
  });
  return {
    grid,
    method: simulation.method,
    start,
    fields: [...simulation.slice(start, end)],
    classes: simulation.classes,
    warnings: simulation.warnings,
  };
}
