// What the downloads, the copied command and the copied code all start from.
import type { Variogram } from '../../../index.js';
import { fileOf, stemOf } from '../files.js';
import type { Eye } from '../jobs/logs.js';
import type { Fit, Grids, Method, Options, Plan, Section, Site, Source } from '../study.js';
import type { Look } from './look.js';

export interface View {
  readonly source: Source;
  readonly site: Site;
  readonly look: Look;
  /** `live` is the map that pans and zooms, and `map` the figure. */
  readonly tab: 'live' | 'map' | 'surfaces' | 'fence' | 'compare' | 'realizations' | 'next';
  readonly method: Method;
  readonly methods: readonly Method[];
  /** The latest fit, for what its picture shows. */
  readonly fitted?: Pick<Fit, 'picture' | 'showsClasses'>;
  /** Of the comparison, unless it left out one sample at a time. */
  readonly folds?: number;
  readonly grids: Grids;
  readonly cell?: number;
  readonly limit?: number;
  /** The extension of the results' file. */
  readonly format: string;
  readonly realization: { readonly options: Options; readonly index: number };
  readonly campaign: { readonly count: number; readonly mask?: Site['outline'] };
  /** If the results are 3-D. */
  readonly plan?: Plan;
  readonly section?: Section;
  /** For drill logs. */
  readonly surface?: string;
  readonly fence?: Eye & { readonly followsSection: boolean };
}

const FORMATS = {
  png: 'PNG',
  svg: 'SVG',
  tif: 'GeoTIFF',
  geojson: 'GeoJSON contours',
  nc: 'NetCDF',
  asc: 'Esri ASCII',
  vtk: 'VTK',
  gslib: 'GSLIB',
  csv: 'CSV',
};
/** For grids of one, two and three dimensions. */
const EXTENSIONS = ['png svg csv', Object.keys(FORMATS).join(' '), 'png svg nc vtk gslib csv'];

/** Ordered units give their surfaces, which are 2-D. */
export const formatsOf = ({ bounds, logged }: Site): [extension: string, label: string][] =>
  Object.entries(FORMATS).filter(([extension]) =>
    EXTENSIONS[logged === 'units' ? 1 : bounds.length - 1].includes(extension),
  );

export function outputName({ source, tab }: View, extension: string): string {
  const own = { html: 'report', aquifold: 'model' }[extension];
  const stem = stemOf(fileOf(source, 'samples')!.name).replace(/^-+/, '');
  return `${stem}-${own ?? (tab === 'realizations' ? 'realizations' : 'estimate')}.${extension}`;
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
  return { ...options, variogram: variogram ? variogramText(variogram) : options.variogram };
}
