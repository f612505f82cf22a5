// The sizes of a site, and the levels at which its logs are compared.
import { summarize } from '../../../bindings/math.js';
import type { Layers, Levels } from '../../../bindings/stratigraphy.js';
import { checkChoice } from '../../core/checks.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted, rounded, withCommas } from '../../core/errors.js';
import type { ModelSites } from '../../core/method.js';
import { MARGIN } from '../smoothing/loess.js';

export const DATUMS = ['depth', 'elevation'] as const;
/** Whether holes are compared at equal depth or at equal elevation. */
export type Datum = (typeof DATUMS)[number];

/** Depths that differ by less are the same, and a layer that is thinner is none. */
export const HAIR = 1e-9;
/** Holes × levels. */
export const MAX_TALLIES = 10_000_000;
const MAX_LEVELS = 20_000;

export const sumOf = (terms: ArrayLike<number>): number => Array.from(terms).reduce((a, b) => a + b, 0);

export const depthOf = ({ starts, bottoms }: Layers, hole: number): number => bottoms[starts[hole + 1] - 1];

/** The last piece of each hole. */
export const toesOf = ({ owners }: Layers): Int32Array =>
  rowsWhere(owners.length, (piece) => owners[piece] !== owners[piece + 1]);

/** About the distance between holes, were they spread evenly. */
export function holeSpacing({ x, y, owners }: Pick<Layers, 'x' | 'y'> & Partial<Layers>): number {
  const [width, height] = [x, y].map(summarize).map(({ minimum, maximum }) => maximum - minimum);
  return Math.sqrt((width * width + height * height) / (owners ? new Set(owners).size : x.length)) || 1;
}

/** The mean depth of the holes, weighted by depth so that shallow pits do not set the scale. */
export function typicalDepth(layers: Layers): number {
  const depths = Array.from(toesOf(layers), (toe) => depthOf(layers, toe));
  return sumOf(depths.map((depth) => depth * depth)) / sumOf(depths);
}

/** On the downward axis: the highest ground, and the lowest end of a log. */
export function verticalRange(layers: Layers, byElevation: boolean): [number, number] {
  const surfaces = layers.ground.map((level) => (byElevation ? -level : 0));
  const ends = surfaces.map((surface, hole) => surface + depthOf(layers, hole));
  return [surfaces.reduce((a, b) => Math.min(a, b)), ends.reduce((a, b) => Math.max(a, b))];
}

/** The levels reach as deep as `layers`. By default there are about 128 to a typical hole of `resolved`. */
export function levelsOf(layers: Layers, datum: Datum, given?: number | null, resolved = layers): Levels {
  const byElevation = checkChoice('datum', datum, DATUMS) === 'elevation';
  const [first, last] = verticalRange(layers, byElevation);
  const most = Math.min(MAX_LEVELS, Math.floor(MAX_TALLIES / layers.x.length));
  const fine = Math.max(typicalDepth(resolved) / 128, (last - first) / Math.min(2000, 0.9 * most));
  const step = given ?? Number(fine.toPrecision(2));
  const count = Math.max(1, Math.ceil((last - first) / step - 1e-9));
  if (count <= most) return { first, step, count, byElevation };
  throw new AquifoldError(
    'too-large',
    `A step of ${step} makes ${counted(count, 'level')}; with these holes the limit is ${withCommas(most)}. Use a step of at least ${rounded((1.01 * (last - first)) / most, 3)}.`,
  );
}

/** The datums worth trying: on flat ground the two are the same. */
export const datumsFor = ({ ground }: Layers, given?: Datum): readonly Datum[] =>
  given ? [given] : ground.every((level) => level === ground[0]) ? ['depth'] : DATUMS;

/** The least and greatest x and y, with room for the rim of a grid, and how far below the last level a point may lie. */
export function boxAround({ x, y }: Pick<Layers, 'x' | 'y'>, extrapolate = false): number[] {
  const spans = [x, y].map(summarize);
  const room = extrapolate ? Infinity : MARGIN * Math.max(...spans.map(({ minimum, maximum }) => maximum - minimum));
  return [...spans.flatMap(({ minimum, maximum }) => [minimum - room, maximum + room]), extrapolate ? Infinity : 0];
}

/** `sitesOf` for a model whose state has `layers`: the two ends of each hole, for a grid to cover. */
export function endsOfHoles({ state }: { state: unknown }): ModelSites {
  const { layers } = state as { layers: Layers };
  const { x, y, ground } = layers;
  const ends = ground.map((level, hole) => level - depthOf(layers, hole));
  const both = (tops: Float64Array, bases = tops): Float64Array => Float64Array.from([...tops, ...bases]);
  return {
    frame: { dimensions: 3, center: null },
    points: { x: both(x), y: both(y), z: both(ground, ends) },
    covariates: {},
  };
}

/** The spacing that puts so many points down a typical hole, but at least 40 in all that is known. */
export function spacingFor(layers: Layers, perHole: number): number {
  return Math.min(typicalDepth(layers) / perHole, thicknessOf(layers) / 40);
}

/** The middle of each step of depth that falls in a known layer. */
export function sampleLayers(
  layers: Layers,
  spacing: number,
): { holes: Int32Array; depths: Float64Array; shares: Float64Array } {
  const holes: number[] = [];
  const depths: number[] = [];
  const shares: number[] = [];
  for (let layer = 0, hole = 0; layer < layers.tops.length; layer++) {
    if (layer === layers.starts[hole + 1]) hole++;
    for (let k = Math.ceil(layers.tops[layer] / spacing - 0.5) + 0.5; k * spacing < layers.bottoms[layer]; k++) {
      holes.push(hole);
      depths.push(Math.max(k * spacing, layers.tops[layer]));
      shares.push(layers.shares[layer]);
    }
  }
  return { holes: Int32Array.from(holes), depths: Float64Array.from(depths), shares: Float64Array.from(shares) };
}

/** Of all layers, or of the given share of each. */
export function thicknessOf({ tops, bottoms }: Layers, shares?: Float64Array): number {
  return tops.reduce((sum, top, layer) => sum + (shares?.[layer] ?? 1) * (bottoms[layer] - top), 0);
}

export const overallProportion = (layers: Layers): number => thicknessOf(layers, layers.shares) / thicknessOf(layers);

/** The same layers, with this class as the one that is mapped. */
export const indicatorOf = (layers: Layers, code: number): Layers => ({
  ...layers,
  shares: layers.shares.map((_, layer) => Number(layers.classes[layer] === code)),
});
