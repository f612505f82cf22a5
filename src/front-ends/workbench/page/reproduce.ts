// What the copied command and the copied code both start from.
import type { Variogram } from '../../../index.js';
import type { Grids, Method, Options, Plan, Section, Site, Source } from '../study.js';
import type { Look } from './pictures.js';

export interface View {
  readonly source: Source;
  readonly site: Site;
  readonly look: Look;
  readonly tab: 'map' | 'compare' | 'realizations' | 'next';
  readonly method: Method;
  readonly methods: readonly Method[];
  /** Of the comparison. */
  readonly folds?: number;
  readonly grids: Grids;
  readonly cell?: number;
  readonly realization: { readonly options: Options; readonly index: number };
  readonly campaign: { readonly count: number; readonly mask?: Site['outline'] };
  /** If the results are 3-D. */
  readonly plan?: Plan;
  readonly section?: Section;
}

/** Unlike formatVariogram, this also writes a variogram that the user has made invalid. */
export function variogramText(variogram: Variogram | string): string {
  if (typeof variogram === 'string') return variogram;
  const terms = variogram.map(
    ({ type, ...parameters }) => `${type}(${Object.entries(parameters).map((entry) => entry.join('='))})`,
  );
  return terms.join('+');
}

export function ownOptions({ options, variogram }: Method): Options {
  return { ...options, variogram: variogram && variogramText(variogram) };
}
