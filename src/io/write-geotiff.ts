// GeoTIFF of doubles, a strip for each row of each band. The `geotiff` package's writer needs the whole image in
// memory. Here every strip's place is known beforehand, so a grid of any size can be written as it is computed.
import { AquifoldError, withCommas } from '../core/errors.js';
import type { Grid } from '../core/grid.js';
import { labelOf, type CrsLabel } from './crs.js';
import { classCodes, escapeXml, legends, lowerCorner, readCoded, requireGrid } from './numeric-bands.js';
import { runsOf, utf8, type Results, type Writer } from './results.js';

const MAX_BANDS = 65_535;
const USER_DEFINED = 32767;
const MAX_STRIPS = 20_000_000;
/** Past this, with room for the header, offsets need BigTIFF's 64 bits. */
const CLASSIC_BYTES = 4e9;

/** TIFF's numbers for the types of its fields. */
const FIELD_TYPES = { Uint8Array: 2, Uint16Array: 3, Uint32Array: 4, Float64Array: 12, BigUint64Array: 16 };
type Values = Uint8Array | Uint16Array | Uint32Array | Float64Array | BigUint64Array;
type Field = [tag: number, values: Values];

type Labeled = Results & { readonly label?: CrsLabel };

const shorts = (...values: number[]): Uint16Array => Uint16Array.from(values);
const ascii = (text: string): Uint8Array => utf8(`${text}\0`);
const bytesOf = (values: Values): Uint8Array => new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

/** The file's start: its signature, one directory, and the values that do not fit in their entries. */
function encodeHeader(fields: readonly Field[], big: boolean): Uint8Array {
  const word = big ? 8 : 4;
  const entryBytes = 4 + 2 * word;
  const firstEntry = 2 * word + (big ? 8 : 2);
  let end = firstEntry + fields.length * entryBytes + word;
  const aligned = (offset: number): number => 8 * Math.ceil(offset / 8);
  const places = fields.map(([, { byteLength }]) =>
    byteLength <= word ? undefined : (end = aligned(end) + byteLength) - byteLength,
  );
  const bytes = new Uint8Array(aligned(end));
  const view = new DataView(bytes.buffer);
  const setWord = (at: number, value: number): void =>
    big ? view.setBigUint64(at, BigInt(value), true) : view.setUint32(at, value, true);
  bytes.set(big ? [0x49, 0x49, 43, 0, 8] : [0x49, 0x49, 42]);
  setWord(word, 2 * word);
  view.setUint16(2 * word, fields.length, true);
  fields.forEach(([tag, values], index) => {
    const at = firstEntry + index * entryBytes;
    view.setUint16(at, tag, true);
    view.setUint16(at + 2, FIELD_TYPES[values[Symbol.toStringTag]], true);
    setWord(at + 4, values.length);
    if (places[index] !== undefined) setWord(at + 4 + word, places[index]);
    bytes.set(bytesOf(values), places[index] ?? at + 4 + word);
  });
  return bytes;
}

/** Names of bands and classes, as GDAL keeps them: escaped twice. A 3-D grid has each band's layers from the top. */
function metadata({ bands }: Results, { first, step, count }: Grid): string {
  const layers = count[2] ?? 1;
  const items = bands.flatMap((band, index) =>
    Array.from({ length: layers }, (_, layer) => {
      const item = (name: string, text: string, role = ''): string =>
        `<Item name="${name}" sample="${index * layers + layer}"${role}>${escapeXml(escapeXml(text))}</Item>\n`;
      const height = count.length === 3 ? ` z=${first[2] + (layers - 1 - layer) * step[2]}` : '';
      const classes = classCodes(band).map((code, i) => item(`CLASS_${code}`, band.classes![i]));
      return item('DESCRIPTION', band.name + height, ' role="description"') + classes.join('');
    }),
  );
  return `<GDALMetadata>\n${items.join('')}</GDALMetadata>`;
}

/** The directory of keys, and the text that one of them points into. */
function geoFields({ code, wkt, geographic }: CrsLabel): Field[] {
  const [model, system] = geographic ? [2, 2048] : [1, 3072];
  // The directory's version and length, then: the kind of system, "a pixel is an area", and the EPSG code.
  if (code !== undefined) return [[34735, shorts(1, 1, 0, 3, 1024, 0, 1, model, 1025, 0, 1, 1, system, 0, 1, code)]];
  // A system of the user's own goes in the citation, where GDAL and ArcGIS look for its well-known text.
  const citation = ascii(`ESRI PE String = ${wkt!.replaceAll('|', ' ')}|`);
  const keys = shorts(1, 1, 0, 3, 1024, 0, 1, USER_DEFINED, 1025, 0, 1, 1, 3073, 34737, citation.length - 1, 0);
  return [
    [34735, keys],
    [34737, citation],
  ];
}

export function tiffHeader(results: Labeled, grid: Grid, nodata: number, bigFrom = CLASSIC_BYTES): Uint8Array {
  const [width, height, layers = 1] = grid.count;
  const bands = results.bands.length;
  const samples = bands * layers;
  const strips = samples * height;
  const big = strips * (8 * width + 8) > bigFrom;
  const offsets = big ? new BigUint64Array(strips) : new Uint32Array(strips);
  const [west, south] = lowerCorner(grid);
  const fields: (Field | false)[] = [
    [256, Uint32Array.of(width)],
    [257, Uint32Array.of(height)],
    [258, new Uint16Array(samples).fill(64)], // BitsPerSample
    [259, shorts(1)], // Compression: none
    [262, shorts(1)], // Photometric: gray
    [273, offsets], // StripOffsets
    [277, shorts(samples)], // SamplesPerPixel
    [278, Uint32Array.of(1)], // RowsPerStrip
    [279, new Uint32Array(strips).fill(8 * width)], // StripByteCounts
    [284, shorts(samples > 1 ? 2 : 1)], // PlanarConfiguration: each band apart
    samples > 1 && [338, new Uint16Array(samples - 1)], // ExtraSamples
    [339, new Uint16Array(samples).fill(3)], // SampleFormat: floating point
    [33550, Float64Array.of(grid.step[0], grid.step[1], 0)], // ModelPixelScale
    [33922, Float64Array.of(0, 0, 0, west, south + height * grid.step[1], 0)], // ModelTiepoint
    ...(results.label ? geoFields(results.label) : []),
    [42112, ascii(metadata(results, grid))],
    [42113, ascii(String(nodata).toLowerCase())],
  ];
  const present = fields.filter((field) => field !== false);
  // The strips follow in the grid's own order, from the bottom layer's southern row, with a row's bands together.
  let offset = encodeHeader(present, big).length;
  for (let layer = layers - 1; layer >= 0; layer--)
    for (let row = height - 1; row >= 0; row--)
      for (let band = 0; band < bands; band++, offset += 8 * width)
        offsets[(band * layers + layer) * height + row] = big ? BigInt(offset) : offset;
  return encodeHeader(present, big);
}

async function* tiffChunks(results: Labeled, grid: Grid, nodata: number): AsyncGenerator<Uint8Array> {
  const [width] = grid.count;
  yield tiffHeader(results, grid, nodata);
  for (const [start, end] of runsOf(results, width)) {
    const bands = await readCoded(results, start, end, nodata);
    const strips = new Float64Array(bands.length * (end - start));
    for (let row = 0; row < end - start; row += width)
      bands.forEach((band, index) => strips.set(band.subarray(row, row + width), row * bands.length + index * width));
    yield bytesOf(strips);
  }
}

export const writeGeoTiff: Writer = async (results, name, { nodata = NaN }) => {
  const grid = requireGrid(results, name, [2, 3]);
  const samples = results.bands.length * (grid.count[2] ?? 1);
  if (samples > MAX_BANDS || samples * grid.count[1] > MAX_STRIPS) {
    const limits = `${withCommas(MAX_BANDS)} bands or layers, with ${withCommas(MAX_STRIPS)} rows in all`;
    throw new AquifoldError('too-large', `${name} can hold at most ${limits}. Use .vtk or .gslib.`);
  }
  const { crs } = results;
  const label = crs === undefined ? undefined : { geographic: results.geographic, ...(await labelOf(crs)) };
  const notes = [...legends(results.bands), ...(crs ? [] : ['It names no coordinate system. --crs gives it one.'])];
  return [{ name, chunks: tiffChunks({ ...results, label }, grid, nodata), notes }];
};
