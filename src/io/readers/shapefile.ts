// Shapefiles, and the dBase tables that hold their attributes.
import { parseDbf, parseShp } from 'shpjs';
import { counted } from '../../core/errors.js';
import { checkLimit, MAX_ROWS } from '../limits.js';
import { decodeAs, parsing, sidecarOf, type Source } from '../source.js';
import type { Table } from '../table.js';
import { layerOf, recordsAsTable, type Layer } from './layers.js';
import { crsOfSidecar } from './sidecars.js';

type Records = (Record<string, unknown> | undefined)[];

const DELETED = 0x2a;
const END_OF_FIELDS = 0x0d;
/** By the byte that names the language. */
const CODE_PAGES: Record<number, string> = {
  0x13: 'shift_jis',
  0x4d: 'gbk',
  0x4e: 'euc-kr',
  0x4f: 'big5',
  0x65: 'ibm866',
  0xc8: 'windows-1250',
  0xc9: 'windows-1251',
  0xca: 'windows-1254',
  0xcb: 'windows-1253',
};
const NUMBERED_PAGES: Record<string, string> = {
  65001: 'utf-8',
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
};

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

async function encodingOf(source: Source, language: number, texts: Uint8Array): Promise<string> {
  const named = new TextDecoder()
    .decode(await sidecarOf(source, '.cpg'))
    .trim()
    .replace(/^(ANSI|OEM) /i, '');
  const label = NUMBERED_PAGES[named] ?? named.replace(/^(?=125\d$)/, 'windows-').replace(/^8859-?/, 'iso-8859-');
  const given = source.use('encoding');
  if (given !== undefined && decodeAs(given, texts) !== undefined) return given;
  try {
    if (label) return new TextDecoder(label).encoding;
  } catch {
    // A code page that this runtime lacks is guessed, like one that is not named.
  }
  if (decodeAs('utf-8', texts) !== undefined) return 'utf-8';
  if (!CODE_PAGES[language])
    source.warn(
      'encoding-guessed',
      'its text is not UTF-8, so it was read as windows-1252. --encoding names another code page.',
    );
  return CODE_PAGES[language] ?? 'windows-1252';
}

/** A deleted record is undefined. */
async function readRecords(source: Source, bytes: Uint8Array): Promise<Records> {
  const view = viewOf(bytes);
  const [count, start, size] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  checkLimit(source.name, count, MAX_ROWS, 'rows', 'Split it.');
  if (size === 0 || start + count * size > bytes.length)
    throw source.error('its .dbf is cut short. Fetch or save it again.');
  let fieldsEnd = 32;
  for (; fieldsEnd < start - 1 && bytes[fieldsEnd] !== END_OF_FIELDS; fieldsEnd += 32);
  // The library takes the records to follow the fields at once, and gives dates in the machine's own time zone. So it
  // gets a header without padding, in which dates are text.
  const body = bytes.subarray(start, start + count * size);
  const tidy = new Uint8Array(fieldsEnd + 1 + body.length);
  tidy.set(bytes.subarray(0, fieldsEnd + 1));
  tidy.set(body, fieldsEnd + 1);
  for (let type = 32 + 11; type < fieldsEnd; type += 32) {
    if ('DL'.includes(String.fromCharCode(tidy[type]))) tidy[type] = 'C'.charCodeAt(0);
    if ('IBO'.includes(String.fromCharCode(tidy[type])))
      throw source.error('its .dbf has binary numbers. Save it again with ogr2ogr.');
  }
  const records = parseDbf(tidy, await encodingOf(source, bytes[29], body));
  return records.map((record, row) => (body[row * size] === DELETED ? undefined : record));
}

export function readDbase(source: Source): Promise<Table> {
  return parsing(source, 'dBase table', async () => recordsAsTable(source, await readRecords(source, source.bytes)));
}

export function readShapefile(source: Source): Promise<Layer> {
  return parsing(source, 'shapefile', async () => {
    const { bytes } = source;
    const view = viewOf(bytes);
    if (2 * view.getInt32(24) > bytes.length)
      throw source.error('this shapefile is cut short. Fetch or save it again.');
    if (/\.shx$/i.test(source.name)) throw source.error("this is a shapefile's index. Name its .shp.");
    // The library would walk for ever over a record of negative length.
    for (let at = 100; at + 8 <= bytes.length; at += 8 + 2 * view.getInt32(at + 4))
      if (!(view.getInt32(at + 4) >= 0 && view.getInt32(at + 4) < 1 << 30)) throw new Error('a record has no length');
    const geometries = parseShp(bytes);
    const table = await sidecarOf(source, '.dbf');
    const records = table && (await readRecords(source, table));
    if (!records) source.warn('sidecar-missing', 'its .dbf is missing, so it has places and no attributes.');
    else if (records.length !== geometries.length)
      throw source.error(
        `it has ${counted(geometries.length, 'shape')}, but its .dbf has ${counted(records.length, 'row')}.`,
      );
    const features = geometries.map((geometry, row) =>
      !records || records[row] ? { geometry, properties: records?.[row] } : undefined,
    );
    return layerOf(source, features, await crsOfSidecar(source));
  });
}
