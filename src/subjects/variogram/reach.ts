import { practicalRangeOf } from '../../../bindings/variogram.js';
import type { Anisotropy } from '../../core/anisotropy.js';
import { fieldsOf, hasSill } from './families.js';
import type { Term } from './types.js';
import { mainAnisotropy } from './variogram.js';

/** Zero for a structure that adds nothing between places, and Infinity for one without a sill. */
export function practicalRange(term: Term<number>): number {
  if (term.type === 'nugget' || term.parameters.sill === 0) return 0;
  return hasSill(term) ? practicalRangeOf(fieldsOf([term])[0]) : Infinity;
}

/** For methods that take only this from a variogram: its longest practical range, and that structure's anisotropy. */
export function reachOf(terms: readonly Term<number>[]): { range: number; anisotropy: Anisotropy } {
  const longest = terms.reduce((best, term) => (practicalRange(term) > practicalRange(best) ? term : best));
  return { range: practicalRange(longest), anisotropy: mainAnisotropy([longest]) };
}
