import { summarize } from '../../../bindings/math.js';
import type { Layers } from '../../../bindings/stratigraphy.js';
import { checkNumber } from '../../core/checks.js';
import type { Grid } from '../../core/grid.js';
import type { ModelKind } from '../../core/method.js';
import { createEstimator } from '../../core/estimator.js';
import type { Estimator, PredictOptions } from '../../core/model.js';
import { progressReporter } from '../../core/progress.js';
import { savedDoubles, savedObject } from '../../core/saved-state.js';
import type { Targets } from '../../core/targets.js';
import { warning, type Warning } from '../../core/warnings.js';
import { LENGTH } from '../smoothing/kernel-intensity.js';

import { MARGIN } from '../smoothing/loess.js';
import { between, cells, predict } from './answers.js';
import type { CellOptions, CellProperties, IntervalChances, IntervalOptions, Site } from './answers.js';
import { groundSurface, levelsOf, overallProportion, prepareLogs, savedLayers } from './drill-log.js';
import type { Datum, DrillLog } from './drill-log.js';
import { checkOptions, isPooled, NUMBER_RULES, type LogModel, type StratigraphyOptions } from './options.js';
import { pooledSetup, savedPooled, tunePooled, type PooledSettings } from './pooled.js';
import { profile, randomProfiles, type Place, type Profile, type ProfileOptions } from './profiles.js';
import { regressedSetups, sampleProfiles, tuneRegressed, tuneTopLayer, type RegressedSettings } from './regressed.js';
import { bandwidthsOf } from './smooth-log.js';

/** `predict` takes 3-D points or a grid, with z an elevation, and estimates the probability of conductive material. */
export interface StratigraphyModel extends Estimator {
  readonly method: 'stratigraphy';
  readonly model: LogModel;
  readonly datum: Datum;
  readonly step: number;
  /** What was given or chosen, under the names of the options. */
  readonly settings: PooledSettings | RegressedSettings;
  /** The conductive share of all that was logged and classed. */
  readonly proportion: number;
  /** The ground level at points or on a grid, in x and y. It is 0 if no hole has one. */
  ground(places: Targets): Float64Array;
  /** Chances between two depths, at points or on a grid, in x and y. */
  between(places: Targets, options: IntervalOptions): IntervalChances;
  /** The conductive fraction, and effective conductivities, of each cell of a 3-D grid. */
  cells(grid: Grid, options?: CellOptions): CellProperties;
  /** The probability from the ground down, and the likely depths of interfaces. */
  profile(place: Place): Profile;
  /** Logs drawn at random, with the model's probability at each depth and its rate of interfaces. */
  randomProfiles(place: Place, options?: ProfileOptions): DrillLog[];
}

interface StratigraphyState {
  readonly layers: Layers;
  /** With the datum that was chosen, and nothing that is in `settings`. */
  readonly options: StratigraphyOptions;
  readonly settings: PooledSettings | RegressedSettings;
  /** For the NPP models, one for each hole. */
  readonly bandwidths: Float64Array | null;
  readonly topLayer: PooledSettings | null;
}

const KEPT_OPTIONS = 'model step extrapolate kernel boundary direction degree surface'.split(' ');
/** About as many settings as are tried for one datum. */
const TRIALS = 60;

/** The collars' bounding box, with room for the rim of a grid laid over them. */
function reachOf({ x, y }: Layers, extrapolate = false): number[] {
  const spans = [x, y].map(summarize);
  const room = extrapolate ? Infinity : MARGIN * Math.max(...spans.map(({ minimum, maximum }) => maximum - minimum));
  return [...spans.flatMap(({ minimum, maximum }) => [minimum - room, maximum + room]), extrapolate ? Infinity : 0];
}

function modelOf(state: StratigraphyState, warnings: readonly Warning[]): StratigraphyModel {
  const { layers, settings, bandwidths } = state;
  const options = checkOptions(state.options);
  const { model, step = null, extrapolate } = options;
  const datum = options.datum!;
  const levels = levelsOf(layers, datum, step);
  const [plain, linked = plain] = bandwidths
    ? regressedSetups(
        layers,
        levels,
        sampleProfiles(layers, options, bandwidths, step),
        { ...options, ...(settings as RegressedSettings) },
        state.topLayer,
      )
    : [pooledSetup(layers, levels, options, settings as PooledSettings)];
  const site: Site = { plain, linked, surface: groundSurface(layers), box: reachOf(layers, extrapolate) };
  return createEstimator(
    'stratigraphy',
    state,
    warnings,
    {
      model,
      datum,
      step: levels.step,
      settings,
      proportion: overallProportion(layers),
      predict: (targets: Targets, own?: PredictOptions) => predict(site, targets, own),
      ground: (places: Targets) => site.surface.predict(places).estimate,
      between: (places: Targets, own: IntervalOptions) => between(site, places, own),
      cells: (grid: Grid, own?: CellOptions) => cells(site, grid, own),
      profile: (place: Place) => profile(site, place),
      randomProfiles: (place: Place, own?: ProfileOptions) => randomProfiles(site, place, own),
    },
    stratigraphyKind.sitesOf,
  );
}

/** From drill logs to the probability of conductive material anywhere between them, after Lall and Ali (1992). */
export function stratigraphy(holes: readonly DrillLog[], options: StratigraphyOptions = {}): StratigraphyModel {
  const checked = checkOptions(options);
  const { model, step = null } = checked;
  const { layers, warnings } = prepareLogs(holes, 2);
  if (layers.classes.every((value) => value === layers.classes[0])) {
    const found = layers.classes[0] ? 'All' : 'None';
    warnings.push(warning('one-class', `${found} of the classed material is conductive, so there is nothing to map.`));
  }
  const flat = layers.ground.every((level) => level === layers.ground[0]);
  const datums: Datum[] = checked.datum ? [checked.datum] : flat ? ['depth'] : ['depth', 'elevation'];
  const total = TRIALS * datums.length;
  const report = progressReporter(checked, total);
  let trials = 0;
  const onTrial = (): void => report(Math.min(trials++, total - 1));

  const bandwidths = isPooled(model)
    ? null
    : bandwidthsOf(layers, model, checked as Required<typeof checked>, levelsOf(layers, 'depth', step).step);
  const profiles = bandwidths && sampleProfiles(layers, checked, bandwidths, step);
  const { datum, settings } = datums
    .map((tried) => {
      const levels = levelsOf(layers, tried, step);
      const tuned = profiles
        ? tuneRegressed(layers, levels, profiles, checked, onTrial)
        : tunePooled(layers, levels, checked, onTrial);
      return { datum: tried, ...tuned };
    })
    .reduce((best, other) => (other.score < best.score ? other : best));
  const topLayer = model === 'npp-1' ? tuneTopLayer(layers, checked, onTrial) : null;
  report(total);
  const kept = Object.entries(options).filter(([key, value]) => KEPT_OPTIONS.includes(key) && value !== undefined);
  // Defaults are spelled out, so that a saved model does not change if they do.
  const defaults = { model, datum, kernel: checked.kernel, ...(bandwidths && { boundary: checked.boundary }) };
  return modelOf(
    { layers, options: { ...Object.fromEntries(kept), ...defaults }, settings, bandwidths, topLayer },
    warnings,
  );
}

export function loadStratigraphy(state: Record<string, unknown>, warnings: readonly Warning[]): StratigraphyModel {
  const layers = savedLayers(state.layers);
  const options: StratigraphyOptions = { ...savedObject('options', state.options) };
  const { model } = checkOptions(options);
  const saved = savedObject('settings', state.settings);
  const setting = (key: keyof RegressedSettings): number => checkNumber(key, saved[key], NUMBER_RULES[key]);
  const bandwidths = isPooled(model) ? null : savedDoubles('bandwidths', state.bandwidths, layers.x.length, LENGTH.min);
  const settings = bandwidths ? { span: setting('span'), verticalRatio: setting('verticalRatio') } : savedPooled(saved);
  const topLayer = model === 'npp-1' ? savedPooled(state.topLayer) : null;
  return modelOf({ layers, options, settings, bandwidths, topLayer }, warnings);
}

export const stratigraphyKind: ModelKind<StratigraphyModel> = {
  name: 'stratigraphy',
  load: loadStratigraphy,
  // Drill logs are read a column of cells at a time, which runs in the grid's order would do for every layer.
  predictsWhole: true,
  /** The two ends of each hole, for a grid to cover. */
  sitesOf(model) {
    const { x, y, ground, starts, bottoms } = (model.state as StratigraphyState).layers;
    const ends = ground.map((level, hole) => level - bottoms[starts[hole + 1] - 1]);
    const both = (tops: Float64Array, bases = tops): Float64Array => Float64Array.from([...tops, ...bases]);
    return {
      frame: { dimensions: 3, center: null },
      points: { x: both(x), y: both(y), z: both(ground, ends) },
      covariates: {},
    };
  },
};
