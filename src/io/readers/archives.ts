// Gzip, and zip: a workbook, a KMZ, or any file with those that belong beside it.
import { Gunzip, unzipSync } from 'fflate/browser';
import { checkLimit, MAX_FILE_BYTES, MAX_UNZIPPED_BYTES } from '../limits.js';
import { parsing, startsWith, type FileLike, type Source } from '../source.js';
import type { Found, Purpose } from './content.js';
import { choosePart } from './parts.js';
import { readWorkbook } from './workbook.js';

/** In the order in which they are preferred. */
const READABLE = [
  /\.(shp|gpkg|geojson|kml|kmz)$/i,
  /\.(csv|tsv|xls[xmb]?|ods|parquet|tiff?|asc|grd|nc)$/i,
  /\.(txt|dat|gslib|json)$/i,
];
const POLYGON_TYPES = [5, 15, 25];
const CHUNK_BYTES = 1 << 14;

/** In pieces, so that a small file cannot unpack to more than the limit. */
function gunzip({ name, bytes }: Source): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((piece) => {
    checkLimit(name, (size += piece.length), MAX_FILE_BYTES, 'bytes once unpacked', 'Split it.');
    pieces.push(piece);
  });
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
    stream.push(bytes.subarray(start, start + CHUNK_BYTES), start + CHUNK_BYTES >= bytes.length);
  const whole = new Uint8Array(size);
  pieces.reduce((offset, piece) => (whole.set(piece, offset), offset + piece.length), 0);
  return whole;
}

/** The names of a zip's files, and a way to unpack one. */
function openZip({ name, bytes }: Source): [string[], (path: string) => Uint8Array | undefined] {
  const sizes = new Map<string, number>();
  unzipSync(bytes, { filter: (file) => !sizes.set(file.name, file.originalSize) });
  let unpacked = 0;
  const counted = new Set<string>();
  const part = (path: string): Uint8Array | undefined => {
    if (!counted.has(path)) unpacked += sizes.get(path) ?? 0;
    counted.add(path);
    checkLimit(name, unpacked, MAX_UNZIPPED_BYTES, 'bytes once unpacked', 'Unpack it, or save the sheet as CSV.');
    return unzipSync(bytes, { filter: (file) => file.name === path })[path];
  };
  return [[...sizes.keys()].filter((path) => !/(^|\/)(__MACOSX\/|\.)|\/$/.test(path)), part];
}

/** `read` reads the file that was inside. */
export async function readArchive(
  source: Source,
  purpose: Purpose,
  read: (inner: Source) => Promise<Found>,
): Promise<Found> {
  if (!startsWith(source, 'PK'))
    return read({ ...source, bytes: await parsing(source, 'gzip file', () => gunzip(source)) });
  const kind = 'zip archive or workbook';
  const [paths, part] = await parsing(source, kind, () => openZip(source));
  if (paths.includes('xl/workbook.xml')) {
    const { xlsxSheets } = await import('./xlsx.js');
    return ['a workbook', await parsing(source, 'workbook', () => readWorkbook(source, xlsxSheets(part)))];
  }
  if (paths.includes('content.xml') || paths.includes('xl/workbook.bin')) {
    // The library would unpack without a limit.
    const parts = await parsing(source, 'workbook', () => paths.map((path) => [path, part(path)!] as const));
    return ['a workbook', await (await import('./other-workbooks.js')).readOtherWorkbook(source, parts)];
  }
  if (paths.some((path) => path.endsWith('.gdbtable')))
    throw source.error('this is an Esri file geodatabase. Convert it to GeoPackage, with ogr2ogr or QGIS for example.');
  if (paths.includes('word/document.xml')) throw source.error('this is a Word document. Save the table as CSV.');
  // The first file of a KMZ may only point to the others.
  const isLink = (path: string): boolean =>
    path === 'doc.kml' &&
    paths.some((other) => other !== path && other.endsWith('.kml')) &&
    !new TextDecoder().decode(part(path)).includes('Placemark');
  const readable = await parsing(source, kind, () =>
    READABLE.map((endings) => paths.filter((path) => endings.test(path) && !isLink(path))),
  );
  // Beside a GIS file or a table, a text file is its read-me.
  const files = (readable[0].length + readable[1].length > 0 ? readable.slice(0, 2).flat() : readable[2]).map(
    (path) => ({ path, name: path.replace(/.*\//, '') }),
  );
  if (files.length === 0)
    throw source.error(`this zip archive holds no file that Aquifold reads. It has: ${paths.slice(0, 10).join(', ')}.`);
  const suits = ({ path }: { path: string }): boolean =>
    !/\.shp$/i.test(path) || POLYGON_TYPES.includes(part(path)![32]) === (purpose === 'mask');
  const { path } =
    files.length === 1 ? files[0] : await parsing(source, kind, () => choosePart(source, 'file', files, suits));
  const stem = path.replace(/\.\w+$/, '.');
  const unpack = (other: string): Promise<Uint8Array> => parsing(source, kind, () => part(other)!);
  const beside = paths.filter((other) => other !== path && other.startsWith(stem));
  const sidecars = Object.fromEntries(
    beside.map((other): [string, FileLike] => [other, { arrayBuffer: () => unpack(other) }]),
  );
  // Once `sheet` has chosen the file, it cannot also choose within it.
  const use: Source['use'] = (key) => (key === 'sheet' && files.length > 1 ? undefined : source.use(key));
  return read({ ...source, bytes: await unpack(path), options: { ...source.options, sidecars }, use });
}
