// The models that pool the holes around a place: the direct kernel estimator and the localized NMP.
import { nearestRows } from '../../../bindings/space.js';
import {
  groupsOf,
  leaveOutErrors,
  type ConditionedSetup,
  type Layers,
  type Levels,
  type PooledSetup,
} from '../../../bindings/stratigraphy.js';
import { checkNumber } from '../../core/checks.js';
import { cellCenters, gridAround } from '../../core/grid.js';
import { checkOption } from '../../core/options.js';
import { savedObject } from '../../core/saved-state.js';
import { LENGTH } from '../smoothing/kernel-intensity.js';
import { holeSpacing, sumOf, toesOf, typicalDepth } from './levels.js';
import { stratigraphyOptions, type CheckedOptions } from './options.js';
import { descend, ladder } from './search.js';

/** Holes that are left out in tuning, at most. */
const TUNING_HOLES = 400;
const KERNEL_NEIGHBORS = 64;
/** Cells along each side of the lattice on which the holes' areas are counted. */
const AREA_CELLS = 200;

export interface PooledSettings {
  readonly horizontalBandwidth: number;
  readonly neighbors: number;
  readonly bandwidth: number;
  readonly siteWeight: number;
  readonly shrinkage?: number;
  readonly holeRange?: number;
}

type Pooling = Pick<CheckedOptions, 'model' | 'kernel' | 'direction' | 'oriented' | 'tessellation'>;

/** The share of the bounding box that is nearest to each hole, scaled so that the holes' mean is about 1. */
function areasOf({ x, y, owners }: Layers): Float64Array {
  const cells = AREA_CELLS * AREA_CELLS;
  const [east, north] = cellCenters(gridAround({ x, y }, { count: [AREA_CELLS, AREA_CELLS] }), 0, cells);
  const counts = new Map(Array.from(owners, (owner) => [owner, 1]));
  for (const piece of nearestRows({ x, y, z: x.map(() => 0) }, { x: east, y: north, z: east.map(() => 0) }))
    counts.set(owners[piece], counts.get(owners[piece])! + 1);
  return x.map((_, piece) => (counts.get(owners[piece])! * counts.size) / cells);
}

/** Returns the setup for any settings. */
export function pooledSetups(
  layers: Layers,
  levels: Levels,
  pooling: Pooling,
): (settings: PooledSettings) => PooledSetup {
  const { kernel, oriented } = pooling;
  const reading = pooling.model === 'nmp' ? (pooling.direction ?? 'downward') : 'proportion';
  const areas = pooling.tessellation ? areasOf(layers) : undefined;
  return ({ bandwidth, shrinkage = 0, ...rest }) => ({
    ...rest,
    layers,
    levels,
    kernel,
    oriented,
    areas,
    reading,
    shrinkage,
    verticalBandwidth: bandwidth,
  });
}

/** The setup that turns into the logs near their holes. */
export const conditioned = (
  sediment: ConditionedSetup['sediment'],
  layers: Layers,
  holeRange = 0,
): ConditionedSetup => ({
  sediment,
  layers,
  holeRange,
  levels: sediment.levels,
});

/** Returns each hole's squared error when it is left out, summed over `indicators`: the same logs, a class in each. */
export function errorsByHole(
  indicators: readonly Layers[],
  levels: Levels,
  pooling: Pooling,
): (settings: PooledSettings) => number[] {
  const owners = groupsOf(indicators[0]);
  const setupOf = pooledSetups(indicators[0], levels, pooling);
  return (settings) => {
    const sums = new Map<number, number>();
    for (const layers of indicators) {
      const smooth = { ...setupOf(settings), layers };
      const setup = settings.holeRange ? conditioned(smooth, layers, settings.holeRange) : smooth;
      leaveOutErrors(setup, Math.ceil(owners.length / TUNING_HOLES)).forEach((error, piece) =>
        sums.set(owners[piece], (sums.get(owners[piece]) ?? 0) + error),
      );
    }
    return [...sums.values()];
  };
}

/** `onTrial` is called before each setting is scored. */
export function tunePooled(
  indicators: readonly Layers[],
  levels: Levels,
  options: CheckedOptions,
  onTrial: () => void,
): { settings: PooledSettings; score: number } {
  const [layers] = indicators;
  const { localization = 'kernel', neighbors } = options;
  const width = options.kernel === 'gaussian' ? 1 : 2.5;
  // The pieces of an inclined hole each take a neighbor's place.
  const pieces = Math.min(layers.x.length / toesOf(layers).length, 4);
  const counts = { kernel: [KERNEL_NEIGHBORS], nearest: [1, 2, 3, 4, 6, 9, 13, 20, 30, 45], site: [0] };
  const ladders = {
    horizontalBandwidth:
      localization === 'kernel'
        ? ladder(options.horizontalBandwidth, width * holeSpacing(layers), 1 / 32, 8)
        : [Infinity],
    neighbors: neighbors === undefined ? counts[localization].map((count) => Math.round(pieces * count)) : [neighbors],
    bandwidth: ladder(options.bandwidth as number | undefined, width * typicalDepth(layers), 1 / 256, 1 / 4),
    siteWeight: localization === 'site' ? [1] : ladder(options.siteWeight, 1, 1 / 256, 16),
  };
  const errorsOf = errorsByHole(indicators, levels, options);
  return descend<Omit<PooledSettings, 'shrinkage' | 'holeRange'>>(ladders, (settings) => {
    onTrial();
    return levels.step * sumOf(errorsOf(settings));
  });
}

/** Checks the settings that are named, and those of every model that are there. */
export function savedSettings<Settings>(value: unknown, names: readonly (keyof Settings & string)[]): Settings {
  const saved = savedObject('settings', value);
  const table = stratigraphyOptions();
  const present = [...names, ...['shrinkage', 'holeRange'].filter((name) => saved[name] !== undefined)];
  const checked = present.map((name) => [
    name,
    name === 'bandwidth'
      ? checkNumber(name, saved[name], LENGTH)
      : checkOption(name, table[name as 'span']!, saved[name]),
  ]);
  return Object.fromEntries(checked);
}

export const savedPooled = (value: unknown): PooledSettings =>
  savedSettings<PooledSettings>(value, ['horizontalBandwidth', 'neighbors', 'bandwidth', 'siteWeight']);
