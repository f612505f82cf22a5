// The models that pool the holes around a place: the direct kernel estimator and the localized NMP.
import { summarize } from '../../../bindings/math.js';
import { scorePooled, type Layers, type Levels, type PooledSetup } from '../../../bindings/stratigraphy.js';
import { checkNumber } from '../../core/checks.js';
import { savedObject } from '../../core/saved-state.js';
import { LENGTH } from '../smoothing/kernel-intensity.js';
import { typicalDepth } from './drill-log.js';
import { NUMBER_RULES, type CheckedOptions } from './options.js';
import { descend, ladder } from './search.js';

/** Holes that are left out in tuning, at most. */
const TUNING_HOLES = 400;
const KERNEL_NEIGHBORS = 64;

export interface PooledSettings {
  readonly horizontalBandwidth: number;
  readonly neighbors: number;
  readonly bandwidth: number;
  readonly siteWeight: number;
}

type Reader = Pick<CheckedOptions, 'model' | 'kernel' | 'direction'>;

/** About the distance between holes, were they spread evenly. */
export function holeSpacing({ x, y }: Layers): number {
  const [width, height] = [x, y].map(summarize).map(({ minimum, maximum }) => maximum - minimum);
  return Math.sqrt((width * width + height * height) / x.length) || 1;
}

export function pooledSetup(layers: Layers, levels: Levels, reader: Reader, settings: PooledSettings): PooledSetup {
  const reading = reader.model === 'nmp' ? (reader.direction ?? 'downward') : 'proportion';
  return { layers, levels, kernel: reader.kernel, reading, ...settings, verticalBandwidth: settings.bandwidth };
}

/** `onTrial` is called before each setting is scored. */
export function tunePooled(
  layers: Layers,
  levels: Levels,
  options: CheckedOptions,
  onTrial: () => void,
): { settings: PooledSettings; score: number } {
  const { localization = 'kernel', neighbors } = options;
  const holes = layers.x.length;
  const width = options.kernel === 'gaussian' ? 1 : 2.5;
  const counts = { kernel: [KERNEL_NEIGHBORS], nearest: [1, 2, 3, 4, 6, 9, 13, 20, 30, 45], site: [0] };
  const ladders = {
    horizontalBandwidth:
      localization === 'kernel'
        ? ladder(options.horizontalBandwidth, width * holeSpacing(layers), 1 / 32, 8)
        : [Infinity],
    neighbors: neighbors === undefined ? counts[localization] : [neighbors],
    bandwidth: ladder(options.bandwidth as number | undefined, width * typicalDepth(layers), 1 / 256, 1 / 4),
    siteWeight: localization === 'site' ? [1] : ladder(options.siteWeight, 1, 1 / 256, 16),
  };
  return descend<PooledSettings>(ladders, (settings) => {
    onTrial();
    return scorePooled(pooledSetup(layers, levels, options, settings), Math.ceil(holes / TUNING_HOLES));
  });
}

export function savedPooled(value: unknown): PooledSettings {
  const saved = savedObject('settings', value);
  return {
    horizontalBandwidth: checkNumber(
      'horizontalBandwidth',
      saved.horizontalBandwidth,
      NUMBER_RULES.horizontalBandwidth,
    ),
    neighbors: checkNumber('neighbors', saved.neighbors, NUMBER_RULES.neighbors),
    bandwidth: checkNumber('bandwidth', saved.bandwidth, LENGTH),
    siteWeight: checkNumber('siteWeight', saved.siteWeight, NUMBER_RULES.siteWeight),
  };
}
