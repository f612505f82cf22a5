// What `loess` and `compareLoess` share.
import { summarize } from '../../../bindings/math.js';
import type { LoessSetup } from '../../../bindings/smoothing.js';
import { checkAnisotropy, metricOf, type Anisotropy } from '../../core/anisotropy.js';
import { checkNumber } from '../../core/checks.js';
import { AquifoldError, counted } from '../../core/errors.js';
import type { Sites } from '../../core/samples.js';

export const SPAN = { above: 0, max: 1e6 };
export const DEGREE = { whole: true, min: 1, max: 2 };
/** In km below the tangent plane: 60° from the center. Beyond it, east and north no longer tell places apart well. */
const DEEPEST_ON_SPHERE = -3186;

export interface LoessShape {
  readonly sites: Sites;
  readonly anisotropy: Required<Anisotropy>;
}

export function checkShape(sites: Sites, given: Anisotropy | undefined): LoessShape {
  const anisotropy = checkAnisotropy('anisotropy', given);
  const { dimensions, center } = sites.frame;
  const { ratio, dip, plunge } = anisotropy;
  if ((dimensions < 3 && (dip !== 0 || plunge !== 0)) || (dimensions === 1 && ratio !== 1)) {
    throw new AquifoldError(
      'invalid-option',
      `The samples are ${dimensions}-D, but anisotropy turns them out of their line or plane. Leave out its dip, plunge or ratio.`,
    );
  }
  if (center && summarize(sites.points.z).minimum < DEEPEST_ON_SPHERE) {
    throw new AquifoldError(
      'invalid-data',
      'loess needs geographic samples to lie within 60° of their center. Split them, or use kriging.',
    );
  }
  return { sites, anisotropy };
}

/** The fewest neighbors that support the polynomial: the farthest has no weight. */
export function fewestNeighbors({ frame: { dimensions } }: Sites, degree: number): number {
  return 1 + (degree === 1 ? dimensions + 1 : ((dimensions + 1) * (dimensions + 2)) / 2);
}

export function setupOf({ sites, anisotropy }: LoessShape, span: number, degree: number, blend = false): LoessSetup {
  const { points, values, frame } = sites;
  const fewest = fewestNeighbors(sites, checkNumber('degree', degree, DEGREE));
  if (values.length < fewest) {
    throw new AquifoldError(
      'too-few-samples',
      `loess of degree ${degree} in ${frame.dimensions}-D needs ${fewest} samples, but has ${values.length}.`,
    );
  }
  const neighbors = Math.floor(values.length * checkNumber('span', span, SPAN) + 1e-5);
  if (neighbors < fewest) {
    throw new AquifoldError(
      'invalid-option',
      `A span of ${span} takes ${counted(neighbors, 'sample')}, but degree ${degree} needs ${fewest}. Use a span of at least ${Math.ceil((1e4 * fewest) / values.length) / 1e4}.`,
    );
  }
  return { points, values, metric: metricOf(anisotropy), dimensions: frame.dimensions, degree, span, ridge: 0, blend };
}

/** Spans worth trying, from the largest down by a factor each time: at most 2,000 neighbors, and `times` the fewest. */
export function spanLadder(sites: Sites, degree: number, factor: number, times = 2): number[] {
  const count = sites.values.length;
  const spans = [Math.min(1, 2000 / count)];
  while (spans.at(-1)! * factor * count >= times * fewestNeighbors(sites, degree)) spans.push(spans.at(-1)! * factor);
  return spans.map((span) => Number(span.toPrecision(2)));
}
