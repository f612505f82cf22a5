import { checkKeys, checkNumber } from '../core/checks.js';
import type { Bytes } from '../core/model-format.js';
import { AquifoldError, describe } from '../core/errors.js';
import { crsName, givenCrs, isGeographic, WGS84 } from './crs.js';
import { checkResults, type OutputFile, type Results, type WriteOptions, type Writer } from './results.js';
import { csvChunks } from './write-csv.js';
import { writeGeoJson } from './write-geojson.js';
import { writeGeoTiff } from './write-geotiff.js';
import { writeNetcdf } from './write-netcdf.js';
import { writeEsriGrid, writeGslib, writeModflowArrays } from './write-text-grids.js';
import { writeVtk } from './write-vtk.js';

const WRITERS: Record<string, Writer> = {
  '.csv': (results, name) => [{ name, chunks: csvChunks(results) }],
  '.tsv': (results, name) => [{ name, chunks: csvChunks(results, '\t') }],
  '.tif': writeGeoTiff,
  '.tiff': writeGeoTiff,
  '.nc': writeNetcdf,
  '.asc': writeEsriGrid,
  '.gslib': writeGslib,
  '.dat': writeGslib,
  '.out': writeGslib,
  '.vtk': writeVtk,
  '.geojson': writeGeoJson,
  '.json': writeGeoJson,
  '.mf6': writeModflowArrays,
};

export const EXTENSIONS_OF_DATA = /* @__PURE__ */ Object.keys(WRITERS);

/**
 * The files that hold the results, in the format that the name's extension picks. Their chunks are made on demand.
 * @example
 * const [file] = await encodeResults({ targets: grid, bands: [{ name: 'head', values: estimate }], crs }, 'head.tif');
 */
export async function encodeResults(results: Results, name: string, options: WriteOptions = {}): Promise<OutputFile[]> {
  checkResults(results);
  checkNumber('nodata', checkKeys('encodeResults', options, ['nodata', 'levels', 'isobands']).nodata ?? 0);
  const write = WRITERS[/\.\w+$/.exec(name)?.[0].toLowerCase() ?? '.'];
  if (!write) {
    const known = EXTENSIONS_OF_DATA.join(', ');
    throw new AquifoldError(
      'invalid-option',
      `The extension of ${describe(name)} picks no format. Use one of ${known}.`,
    );
  }
  const crs = results.crs === undefined ? (results.geographic ? WGS84 : undefined) : await givenCrs(results.crs);
  if (results.geographic && (await isGeographic(crs!)) === false)
    throw new AquifoldError(
      'invalid-option',
      `The results are in longitude and latitude, so they cannot be labeled ${crsName(crs!)}, which is projected.`,
    );
  return write({ ...results, crs }, name, options);
}

/**
 * All of a file's chunks as one array, for a download or a response.
 * @example
 * const response = new Response(await fileBytes(file));
 */
export async function fileBytes({ chunks }: OutputFile): Promise<Bytes> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  parts.reduce((offset, part) => (bytes.set(part, offset), offset + part.length), 0);
  return bytes;
}
