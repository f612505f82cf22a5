// What a fitted model says at many places at once.
import { answerBetweenDepths, type ColumnSetup } from '../../../bindings/stratigraphy.js';
import type { SurfaceSetup } from '../../../bindings/stratigraphy-surfaces.js';
import { checkKeys, checkNumber, invalidOption, isObject } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { isGrid } from '../../core/grid.js';
import type { Prediction, PredictOptions } from '../../core/model.js';
import type { Targets, Tile } from '../../core/targets.js';
import { TILE_KEYS, type TileOptions } from '../../core/tiles.js';
import type { Warning } from '../../core/warnings.js';
import { computeByColumn, type Area } from './by-column.js';
import { COORDINATE } from './ground.js';
import { overSurfaces } from './surface-answers.js';

/** A fitted model, ready for the binary. */
export interface Site extends Area {
  /** For probabilities alone. */
  readonly plain: ColumnSetup;
  /** For questions about interfaces. */
  readonly linked: ColumnSetup;
  readonly bedrock?: SurfaceSetup;
}

export interface LogPrediction extends Prediction {
  /** The chance of bedrock, if some hole reaches it. */
  rock?: Float64Array;
}

export interface DepthRange {
  /** Depths below the ground. */
  top: number;
  bottom: number;
}

export interface IntervalOptions extends DepthRange, TileOptions {}

/** Each is a number for each place, about the material between the two depths. */
export interface IntervalChances {
  /** The expected conductive share of it. */
  fraction: Float64Array;
  /** The chance that all of it is conductive: an unbroken window. */
  window: Float64Array;
  /** The chance that some of it is. */
  anyConductive: Float64Array;
  /** The chance that it holds an interface. */
  transition: Float64Array;
  /** The chance that the bottom is conductive, given that the top is not. */
  toConductive: Float64Array;
  /** The chance that the bottom is not conductive, given that the top is. */
  fromConductive: Float64Array;
  warnings: Warning[];
}

export interface BedrockSurface {
  /** Of the top of the bedrock. */
  elevation: Float64Array;
  /** Below the ground: the thickness of the sediment. */
  depth: Float64Array;
  /** The standard deviation of either. */
  deviation: Float64Array;
  warnings: Warning[];
}

/** The mean chances of conductive material and of bedrock, from `half` above each target to `half` below it. */
export function meansAround(
  site: Area & Pick<Site, 'plain'>,
  targets: Targets,
  options: TileOptions,
  halfOf: (tile: Tile, point: number) => number = () => 0,
): ReturnType<typeof computeByColumn> {
  return computeByColumn(site, targets, options, { dimensions: 3, columns: 2 }, (tile, ground) => {
    const { x, y, z } = tile.points;
    const [tops, bottoms] = [-1, 1].map((way) => ground.map((level, i) => level - z[i] + way * halfOf(tile, i)));
    return answerBetweenDepths(site.plain, { x, y, z: ground }, { tops, bottoms, linked: false, box: site.box });
  });
}

export function predict(site: Site, targets: Targets, options: PredictOptions = {}): LogPrediction {
  const { columns, warnings } = meansAround(site, targets, checkKeys('predict', options, [...TILE_KEYS, 'variance']));
  return { estimate: columns[0], ...(site.bedrock && { rock: columns[1] }), warnings };
}

export function checkDepths(range: DepthRange, prefix = ''): DepthRange {
  const top = checkNumber(`${prefix}top`, range.top, { ...COORDINATE, min: 0 });
  return { top, bottom: checkNumber(`${prefix}bottom`, range.bottom, { above: top, max: COORDINATE.max }) };
}

export function between(site: Site, places: Targets, options: IntervalOptions): IntervalChances {
  const { top, bottom } = checkDepths(checkKeys('between', options, [...TILE_KEYS, 'top', 'bottom']));
  if (isObject(places) && (isGrid(places) ? places.count?.length === 3 : places.z !== undefined))
    throw invalidOption('The places for between', 'points or a grid with x and y, and no z', places);
  const { columns, warnings } = computeByColumn(
    site,
    places,
    options,
    { dimensions: 2, columns: 7 },
    ({ points }, ground) => {
      const [tops, bottoms] = [top, bottom].map((depth) => ground.map(() => depth));
      return answerBetweenDepths(site.linked, { ...points, z: ground }, { tops, bottoms, linked: true, box: site.box });
    },
  );
  const [fraction, , window, anyConductive, transition, toConductive, fromConductive] = columns;
  return { fraction, window, anyConductive, transition, toConductive, fromConductive, warnings };
}

export function bedrock(site: Site, places: Targets, options: TileOptions = {}): BedrockSurface {
  checkKeys('bedrock', options, TILE_KEYS);
  if (!site.bedrock) throw new AquifoldError('invalid-data', 'No hole ends in rock, so the model has no bedrock.');
  const shape = { dimensions: 2, columns: 3 } as const;
  const { columns, warnings } = overSurfaces(site, [site.bedrock], places, options, shape, (_, [own]) =>
    own.slice(0, 3),
  );
  return { elevation: columns[0], depth: columns[2], deviation: columns[1], warnings };
}
