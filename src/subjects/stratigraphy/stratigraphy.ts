import type { ColumnSetup, Layers } from '../../../bindings/stratigraphy.js';
import type { Grid } from '../../core/grid.js';
import type { ModelKind } from '../../core/method.js';
import { createEstimator } from '../../core/estimator.js';
import type { AnyPlace, AnyTargets, AtPlace } from '../../core/places.js';
import type { Estimator, PredictOptions } from '../../core/model.js';
import { savedDoubles, savedObject } from '../../core/saved-state.js';
import type { Targets } from '../../core/targets.js';
import type { TileOptions } from '../../core/tiles.js';
import { warning, type Warning } from '../../core/warnings.js';
import { LENGTH } from '../smoothing/kernel-intensity.js';
import { bedrock, between, predict } from './answers.js';
import type { BedrockSurface, IntervalChances, IntervalOptions, LogPrediction, Site } from './answers.js';
import { BEDROCK, coverAndBedrock, sedimentOf, withBedrock } from './bedrock.js';
import { calibrate } from './calibration.js';
import { cells, type CellList, type CellOptions, type CellProperties } from './cells.js';
import { connectivity, type Connectivity, type ConnectivityOptions } from './connectivity.js';
import { checkHoles, prepareLogs, savedLayers } from './drill-log.js';
import type { DrillLog } from './types.js';
import { groundSurface, readRaster, type GroundRaster } from './ground.js';
import {
  boxAround,
  datumsFor,
  endsOfHoles,
  indicatorOf,
  levelsOf,
  overallProportion,
  typicalDepth,
  type Datum,
} from './levels.js';
import { checkOptions, isPooled, keptOptions, type LogModel, type StratigraphyOptions } from './options.js';
import { conditioned, pooledSetups, savedPooled, savedSettings, tunePooled, type PooledSettings } from './pooled.js';
import { profile, randomProfiles, type Place, type Profile, type ProfileOptions } from './profiles.js';
import { simulateClasses, type LogSimulation, type LogSimulationOptions } from './realizations.js';
import { regressedSetups, sampleProfiles, tuneRegressed, tuneTopLayer, type RegressedSettings } from './regressed.js';
import { trialCounter } from './search.js';
import { bandwidthsOf } from './smooth-log.js';
import { fitSurfaces, savedSurface, surfaceSetup, type SurfaceState } from './surfaces.js';

export interface StratigraphyModel extends Estimator {
  readonly method: 'stratigraphy';
  readonly model: LogModel;
  readonly datum: Datum;
  readonly step: number;
  /** What was given or chosen, under the names of the options. */
  readonly settings: PooledSettings | RegressedSettings;
  /** The conductive share of all that was logged and classed. */
  readonly proportion: number;
  /** Whether some hole ends in rock, so that the model has a bedrock surface. */
  readonly hasBedrock: boolean;
  /** The probability of conductive material at 3-D points or on a grid, with z an elevation. */
  predict(targets: AnyTargets, options?: PredictOptions): LogPrediction;
  /** What `predict` gives for one place, as plain numbers. */
  at(place: AnyPlace, options?: PredictOptions): AtPlace<LogPrediction>;
  /** The ground level at points or on a grid, in x and y. It is 0 if no hole has one. */
  ground(places: Targets): Float64Array;
  /** The top of the bedrock, at points or on a grid, in x and y. */
  bedrock(places: Targets, options?: TileOptions): BedrockSurface;
  /** Chances between two depths, at points or on a grid, in x and y. */
  between(places: Targets, options: IntervalOptions): IntervalChances;
  /** The conductive fraction, and effective conductivities, of each cell of a 3-D grid or of a list. */
  cells(grid: Grid | CellList, options?: CellOptions): CellProperties;
  /** The probability from the ground down, and the likely depths of interfaces. */
  profile(place: Place): Profile;
  /** Logs drawn at random, with the model's probability at each depth and its rate of interfaces. */
  randomProfiles(place: Place, options?: ProfileOptions): DrillLog[];
  /** Random fields of 1 for conductive and 0 for not, which honor every log, at 3-D points or on a grid. */
  simulate(targets: Targets, options?: LogSimulationOptions): LogSimulation;
  /** From such fields on a 3-D grid: the chances that well screens are connected, and of paths through an aquitard. */
  connectivity(grid: Grid, options: ConnectivityOptions): Connectivity;
}

interface StratigraphyState {
  readonly layers: Layers;
  /** With the datum that was chosen, and nothing that is in `settings`. */
  readonly options: StratigraphyOptions;
  readonly settings: PooledSettings | RegressedSettings;
  /** For the NPP models, one for each hole with sediment. */
  readonly bandwidths: Float64Array | null;
  readonly topLayer: PooledSettings | null;
  readonly bedrock: SurfaceState | null;
  readonly ground: GroundRaster | null;
}

function modelOf(state: StratigraphyState, warnings: readonly Warning[]): StratigraphyModel {
  const { layers, settings, bandwidths } = state;
  const options = checkOptions(state.options);
  const { model, step = null, extrapolate } = options;
  const datum = options.datum!;
  const sediment = sedimentOf(layers);
  const levels = levelsOf(layers, datum, step, sediment);
  const surface = state.bedrock ? surfaceSetup(state.bedrock) : undefined;
  const rock = surface && { surface, shares: indicatorOf(layers, BEDROCK).shares };
  const smooth = bandwidths
    ? regressedSetups(
        sediment,
        levels,
        sampleProfiles(sediment, options, bandwidths, step),
        { ...options, ...(settings as RegressedSettings) },
        state.topLayer,
      )
    : [pooledSetups(sediment, levels, options)(settings as PooledSettings)];
  const [plain, linked = plain] = smooth.map((setup): ColumnSetup =>
    rock || settings.holeRange ? { ...conditioned(setup, layers, settings.holeRange), bedrock: rock } : setup,
  );
  const site: Site = {
    plain,
    linked,
    bedrock: surface,
    ground: groundSurface(layers, state.ground),
    box: boxAround(layers, extrapolate),
  };
  const bandwidth = 'bandwidth' in settings ? settings.bandwidth : typicalDepth(sediment) / 32;
  const simulate = (targets: Targets, own?: LogSimulationOptions): LogSimulation =>
    simulateClasses({ ...site, layers, levels, bandwidth, classCount: 2, rock: state.bedrock }, targets, own);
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
      hasBedrock: surface !== undefined,
      predict: (targets: Targets, own?: PredictOptions) => predict(site, targets, own),
      ground: site.ground,
      bedrock: (places: Targets, own?: TileOptions) => bedrock(site, places, own),
      between: (places: Targets, own: IntervalOptions) => between(site, places, own),
      cells: (grid: Grid | CellList, own?: CellOptions) => cells(site, grid, own),
      profile: (place: Place) => profile(site, place),
      randomProfiles: (place: Place, own?: ProfileOptions) => randomProfiles(site, place, own),
      simulate,
      connectivity: (grid: Grid, own: ConnectivityOptions) => connectivity(site, simulate, grid, own),
    },
    endsOfHoles,
  );
}

/**
 * From drill logs to the probability of conductive material anywhere between them, after Lall and Ali (1992). Where
 * holes end in rock, the sediment stops at a bedrock surface.
 *
 * @example
 * const intervals = [{ top: 0, bottom: 4, conductive: false }, { top: 4, bottom: 9, conductive: true }];
 * const model = stratigraphy([{ x: 0, y: 0, ground: 20, intervals }, { x: 90, y: 40, ground: 24, intervals }]);
 * model.predict({ x: [50], y: [20], z: [15] }).estimate;
 */
export function stratigraphy(holes: readonly DrillLog[], options: StratigraphyOptions = {}): StratigraphyModel {
  const checked = checkOptions(options);
  const { model, step = null, holeRange } = checked;
  const raster = readRaster(options.ground);
  const logs = checkHoles(holes);
  const { layers, warnings } = prepareLogs(holes, logs, { classify: withBedrock, fewest: 2, raster });
  if (layers.shares.every((share) => share === layers.shares[0] && share % 1 === 0)) {
    const found = layers.shares[0] ? 'All' : 'None';
    warnings.push(warning('one-class', `${found} of the classed material is conductive, so there is nothing to map.`));
  }
  const sediment = sedimentOf(layers);
  const hasBedrock = layers.classes.includes(BEDROCK);
  const datums = datumsFor(sediment, checked.datum);
  const trials = trialCounter(checked, datums.length + Number(hasBedrock));

  const bandwidths = isPooled(model)
    ? null
    : bandwidthsOf(sediment, model, checked as Required<typeof checked>, levelsOf(sediment, 'depth', step).step);
  const profiles = bandwidths && sampleProfiles(sediment, checked, bandwidths, step);
  const best = datums
    .map((datum) => {
      // Tuning stops where the sediment does.
      const levels = levelsOf(sediment, datum, levelsOf(layers, datum, step, sediment).step);
      const tuned = profiles
        ? tuneRegressed(sediment, levels, profiles, checked, trials.next)
        : tunePooled([sediment], levels, checked, trials.next);
      return { datum, levels, ...tuned };
    })
    .reduce((least, other) => (other.score < least.score ? other : least));
  const settings = profiles
    ? { ...best.settings, ...(holeRange && { holeRange }) }
    : calibrate([sediment], best.levels, checked, best.settings as PooledSettings, trials.next);
  const topLayer = model === 'npp-1' ? tuneTopLayer(sediment, checked, trials.next) : null;
  const units = hasBedrock && prepareLogs(holes, logs, { classify: coverAndBedrock, fewest: 2, raster }).layers;
  const [rock = null] = units ? fitSurfaces(units, 1, groundSurface(layers, raster), trials.next) : [];
  trials.finish();
  return modelOf(
    {
      layers,
      options: keptOptions(checked, best.datum),
      settings,
      bandwidths,
      topLayer,
      bedrock: rock,
      ground: raster,
    },
    warnings,
  );
}

export const stratigraphyKind: ModelKind<StratigraphyModel> = {
  name: 'stratigraphy',
  // Drill logs are read a column of cells at a time, which runs in the grid's order would do for every layer.
  predictsWhole: true,
  load(state, warnings) {
    const rock = state.bedrock ? savedSurface(state.bedrock) : null;
    const layers = savedLayers(state.layers, rock ? 3 : 2);
    const options: StratigraphyOptions = { ...savedObject('options', state.options) };
    const { model } = checkOptions(options);
    const bandwidths = isPooled(model)
      ? null
      : savedDoubles('bandwidths', state.bandwidths, sedimentOf(layers).x.length, LENGTH.min);
    const settings = bandwidths
      ? savedSettings<RegressedSettings>(state.settings, ['span', 'verticalRatio'])
      : savedPooled(state.settings);
    const topLayer = model === 'npp-1' ? savedPooled(state.topLayer) : null;
    return modelOf(
      { layers, options, settings, bandwidths, topLayer, bedrock: rock, ground: readRaster(state.ground) },
      warnings,
    );
  },
};
