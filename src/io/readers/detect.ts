// Tells a file's format from its content, and hands it to that format's reader. Each library loads when a file needs it.
import { readDelimited } from '../delimited.js';
import { warnOfUnused } from '../read-csv.js';
import { loadSource, openSource, startsWith, textOf } from '../source.js';
import type { FileContent, FileLike, ReadOptions, Source } from '../source.js';
import type { Content, Found, Purpose } from './content.js';
import { isJson, isParsed, parseJson, readJson, type GeoJson } from './geojson.js';
import { gslibGrid, gslibHeader, readGslibGrid, readGslibTable } from './gslib.js';
import { withSidecars } from './sidecars.js';
import { isEsriGrid, isSurferGrid, readEsriGrid, readSurferGrid } from './text-grids.js';

/** A file in any form, parsed GeoJSON, or records. */
export type Input = FileContent | FileLike | GeoJson | readonly object[];

const MAX_ARCHIVE_DEPTH = 2;
/** By their outermost element. */
const XML_FORMATS = new Map(
  Object.entries({ gpx: 'GPX', FeatureCollection: 'GML', VRTDataset: 'a GDAL virtual raster' }),
);

/** A shapefile's table starts with its version and the date of its last change. */
const isDbase = ({ bytes }: Source): boolean =>
  [0x03, 0x83, 0x30].includes(bytes[0]) && bytes[2] >= 1 && bytes[2] <= 12 && bytes[3] <= 31 && bytes[7] === 0;

async function readText(source: Source, purpose: Purpose): Promise<Found> {
  const text = textOf(source);
  if (isJson(text)) return ['JSON', await readJson(source, parseJson(source, text))];
  if (isEsriGrid(text)) return ['an Esri ASCII grid', await withSidecars(source, readEsriGrid(source, text))];
  if (isSurferGrid(text)) return ['a Surfer grid', await withSidecars(source, readSurferGrid(source, text))];
  if (/^\s*<(\?xml|!doctype|html|table|kml)/i.test(text)) {
    const root = /<(?:\w+:)?([a-z]\w*)/i.exec(text.slice(0, 5000).replace(/<!--.*?-->/gs, ''))?.[1] ?? '';
    if (root === 'kml') return ['KML', await (await import('./kml.js')).readKml(source, text, purpose)];
    throw source.error(
      `this is ${XML_FORMATS.get(root) ?? 'XML or a web page'}. Save it as CSV, GeoPackage or GeoTIFF.`,
    );
  }
  if (/^\s*(PROJ|GEOG)(CS|CRS)\[/.test(text))
    throw source.error('this is a coordinate system alone. Name the file that it belongs to.');
  const header = source.options.separator === undefined ? gslibHeader(text) : undefined;
  if (!header) return ['a table of text', readDelimited(source, text)];
  const grid = purpose === 'table' ? undefined : gslibGrid(source, header);
  return ['a GSLIB file', grid ? readGslibGrid(source, text, header, grid) : readGslibTable(source, text, header)];
}

async function read(source: Source, purpose: Purpose, depth = 0): Promise<Found> {
  const is = (...signatures: string[]): boolean => signatures.some((signature) => startsWith(source, signature));
  if (is('PK\x03\x04', '\x1f\x8b')) {
    if (depth === MAX_ARCHIVE_DEPTH) throw source.error('it holds archives within archives. Unpack it first.');
    return (await import('./archives.js')).readArchive(source, purpose, (inner) => read(inner, purpose, depth + 1));
  }
  if (is('\xd0\xcf\x11\xe0'))
    return ['a workbook', await (await import('./other-workbooks.js')).readOtherWorkbook(source)];
  if (is('II*\0', 'MM\0*', 'II+\0', 'MM\0+'))
    return ['a GeoTIFF', await (await import('./geotiff.js')).readGeoTiff(source)];
  if (is('\0\0\x27\x0a\0')) return ['a shapefile', await (await import('./shapefile.js')).readShapefile(source)];
  if (isDbase(source)) return ['a dBase table', await (await import('./shapefile.js')).readDbase(source)];
  if (is('SQLite format 3\0'))
    return ['a GeoPackage', await (await import('./geopackage.js')).readGeoPackage(source, purpose)];
  if (is('PAR1\x15')) return ['Parquet', await (await import('./parquet.js')).readParquet(source)];
  if (is('CDF\x01', 'CDF\x02')) return ['NetCDF', await (await import('./netcdf.js')).readNetcdf(source)];
  return readText(source, purpose);
}

export async function readContent(input: Input, options: ReadOptions, purpose: Purpose): Promise<[Source, Content]> {
  const parsed = isParsed(input);
  const source = parsed ? openSource('', options) : await loadSource(input as FileContent, options);
  const [format, content]: Found = parsed
    ? ['parsed already', await readJson(source, input)]
    : await read(source, purpose);
  warnOfUnused(source, format, purpose !== 'mask' && (!('grid' in content) || format === 'a GSLIB file'));
  return [source, content];
}
