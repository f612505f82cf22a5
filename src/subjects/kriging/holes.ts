// A limit on the neighbors that one hole or line may give.
import type { Neighborhood } from '../../../bindings/neighborhood.js';
import { placeNumbers } from '../../../bindings/space.js';
import { checkNumber } from '../../core/checks.js';
import { checkLength } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { MAX_NEIGHBORS } from '../../core/neighborhood.js';
import type { OptionTable } from '../../core/options.js';
import type { Sites } from '../../core/samples.js';
import { savedIntegers } from '../../core/saved-state.js';

export interface HoleOptions {
  /** At most this many neighbors from one hole or line. */
  perHole?: number;
  /** For `perHole`: the name of each sample's hole or line. Default in 3-D: samples with the same x and y. */
  holes?: ArrayLike<string | number>;
}

const PER_HOLE = { whole: true, min: 1, max: MAX_NEIGHBORS };

export function holeOptions(): OptionTable<HoleOptions> {
  return {
    perHole: {
      type: 'number',
      ...PER_HOLE,
      help: forPeople({
        label: 'Neighbors in each hole',
        value: '<count>',
        text: 'use at most so many from one hole or line',
      }),
    },
    holes: {
      type: 'other',
      help: forPeople({
        label: 'Holes or lines',
        text: "the name of each sample's hole or line, for the limit on each",
        automatic: 'in 3-D, samples with the same x and y',
        settings: {
          hole: {
            type: 'text',
            label: 'Holes or lines',
            value: '<column>',
            text: "the holes' or lines' names, for the limit on each",
            automatic: 'in 3-D, samples with the same x and y',
          },
        },
        resolve: ({ hole }, sources) => (hole === undefined ? hole : sources.labels(String(hole))),
      }),
    },
  };
}

type HoleLimit = Pick<Neighborhood, 'holes' | 'perHole'>;

export function holeLimitOf(
  { perHole, holes: names }: HoleOptions,
  { points, frame }: Sites,
  siteOfRow: Int32Array,
): HoleLimit {
  if (perHole === undefined) return {};
  if (names === undefined) {
    if (frame.dimensions < 3)
      throw new AquifoldError('invalid-option', "perHole needs holes, the name of each sample's hole or line.");
    return { perHole, holes: placeNumbers({ ...points, z: new Float64Array(points.z.length) }) };
  }
  checkLength('holes', names, siteOfRow.length);
  const numbers = new Map<unknown, number>();
  const holes = new Int32Array(points.x.length);
  siteOfRow.forEach((site, row) => {
    if (!numbers.has(names[row])) numbers.set(names[row], numbers.size);
    if (site >= 0) holes[site] = numbers.get(names[row])!;
  });
  return { perHole, holes };
}

export function savedHoleLimit({ perHole, holes }: Record<string, unknown>, count: number): HoleLimit {
  if (perHole === undefined) return {};
  return {
    perHole: checkNumber('perHole', perHole, PER_HOLE),
    holes: savedIntegers('holes', holes, count, 0, 0x7fffffff),
  };
}
