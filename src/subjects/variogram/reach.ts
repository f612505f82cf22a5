import { maternRangeOverScale } from '../../../bindings/variogram.js';
import type { Anisotropy } from '../../core/anisotropy.js';
import type { Term } from './types.js';
import { mainAnisotropy } from './variogram.js';

function practicalRange({ type, parameters }: Term<number>): number {
  const { range, scale, sill, nu } = parameters;
  if (type === 'nugget' || sill === 0) return 0;
  if (scale === undefined) return range ?? Infinity;
  if (type === 'matern') return scale * maternRangeOverScale(nu);
  return scale * (type === 'gaussian' ? Math.sqrt(3) : type === 'spherical' || type === 'cubic' ? 1 : 3);
}

/** For methods that take only this from a variogram: its longest practical range, and that structure's anisotropy. */
export function reachOf(terms: readonly Term<number>[]): { range: number; anisotropy: Anisotropy } {
  const longest = terms.reduce((best, term) => (practicalRange(term) > practicalRange(best) ? term : best));
  return { range: practicalRange(longest), anisotropy: mainAnisotropy([longest]) };
}
