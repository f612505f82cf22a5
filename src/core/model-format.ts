// The bytes of a saved model. docs/guides/saved-models.md describes them.
import { crc32 } from '../../bindings/math.js';
import { decodeUtf8, encodeUtf8 } from '../../bindings/utf8.js';
import { isObject } from './checks.js';
import { AquifoldError, counted } from './errors.js';

/** A Uint8Array that `Blob` and `Response` accept. TypeScript before 5.7 cannot read `Uint8Array<ArrayBuffer>`. */
export type Bytes = ReturnType<Uint8Array['slice']>;

const SIGNATURE = 'AQUIFOLD';
const FORMAT_VERSION = 1;
/** Signature, version, length of the file, length of the description, and four zero bytes. */
const HEADER_BYTES = 24;
const CHECKSUM_BYTES = 4;
const MAX_FILE_BYTES = 2_000_000_000;
const MAX_NESTING = 32;
const ARRAY_TYPES = { float64: Float64Array, int32: Int32Array };

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

export function encodeModel(data: object): Bytes {
  const offsets = new Map<Float64Array | Int32Array, number>();
  let arrayBytes = 0;
  const description = encodeUtf8(
    JSON.stringify(data, (_, value: unknown) => {
      if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
      if (Object.is(value, -0)) return { $number: '-0' };
      if (!ArrayBuffer.isView(value)) return value;
      const array = value as Float64Array | Int32Array;
      const type = { Float64Array: 'float64', Int32Array: 'int32' }[array[Symbol.toStringTag]];
      if (!type) throw new AquifoldError('internal', `A model cannot hold a ${array[Symbol.toStringTag]}.`);
      if (!offsets.has(array)) {
        offsets.set(array, arrayBytes);
        arrayBytes += aligned(array.byteLength);
      }
      return { $array: type, offset: offsets.get(array), length: array.length };
    }),
  );
  const arraysStart = HEADER_BYTES + aligned(description.length);
  const end = arraysStart + arrayBytes;
  if (end + CHECKSUM_BYTES > MAX_FILE_BYTES)
    throw new AquifoldError('too-large', 'A saved model can take at most 2 GB. Fit it to fewer samples.');

  const bytes = new Uint8Array(end + CHECKSUM_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(encodeUtf8(SIGNATURE));
  [FORMAT_VERSION, bytes.length, description.length].forEach((field, index) =>
    view.setUint32(8 + 4 * index, field, true),
  );
  bytes.set(description, HEADER_BYTES);
  for (const [array, offset] of offsets)
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), arraysStart + offset);
  view.setUint32(end, crc32(bytes.subarray(0, end)), true);
  return bytes;
}

export function damagedModel(detail: string): AquifoldError {
  return new AquifoldError('invalid-model', `The saved model is damaged: ${detail}. Fetch or save it again.`);
}

/** Returns the length of the description. */
function checkEnvelope(bytes: Uint8Array): number {
  if (!SIGNATURE.startsWith(String.fromCharCode(...bytes.subarray(0, 8))) || bytes.length === 0) {
    throw new AquifoldError('invalid-model', `This is not a saved model: it does not start with "${SIGNATURE}".`);
  }
  if (bytes.length < HEADER_BYTES + CHECKSUM_BYTES)
    throw damagedModel(`it is cut short at ${counted(bytes.length, 'byte')}`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [version, length, descriptionLength] = [8, 12, 16].map((offset) => view.getUint32(offset, true));
  if (version > FORMAT_VERSION) {
    throw new AquifoldError(
      'invalid-model',
      `The model was saved in format ${version}, and this version of Aquifold reads up to format ${FORMAT_VERSION}. Update Aquifold.`,
    );
  }
  if (bytes.length !== length) {
    throw damagedModel(
      `${bytes.length < length ? 'it is cut short; ' : ''}it has ${counted(bytes.length, 'byte')} where it should have ${length}`,
    );
  }
  const end = length - CHECKSUM_BYTES;
  if (crc32(bytes.subarray(0, end)) !== view.getUint32(end, true))
    throw damagedModel('its checksum does not match, so it was altered');
  if (version < 1 || HEADER_BYTES + aligned(descriptionLength) > end) throw damagedModel('its header is wrong');
  return descriptionLength;
}

/** The data that was encoded. Its shape is not checked here. */
export function decodeModel(bytes: Uint8Array): unknown {
  const descriptionLength = checkEnvelope(bytes);
  const arrayBytes = bytes.subarray(HEADER_BYTES + aligned(descriptionLength), bytes.length - CHECKSUM_BYTES);
  const arrays = new Map<string, Float64Array | Int32Array>();
  let copied = 0;

  const arrayOf = ({ $array, offset, length }: Record<string, unknown>): Float64Array | Int32Array => {
    const whole = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
    if (($array !== 'float64' && $array !== 'int32') || !whole(offset) || !whole(length))
      throw damagedModel('an array is malformed');
    const key = `${$array} ${offset} ${length}`;
    if (!arrays.has(key)) {
      const size = length * ARRAY_TYPES[$array].BYTES_PER_ELEMENT;
      // Arrays never overlap, so a small file cannot ask for much memory.
      copied += size;
      if (Math.max(offset + size, copied) > arrayBytes.length) throw damagedModel('an array lies outside it');
      const array = new ARRAY_TYPES[$array](length);
      new Uint8Array(array.buffer).set(arrayBytes.subarray(offset, offset + size));
      arrays.set(key, array);
    }
    return arrays.get(key)!;
  };
  const revive = (value: unknown, depth: number): unknown => {
    if (depth > MAX_NESTING) throw damagedModel('its description is nested too deeply');
    if (Array.isArray(value)) return value.map((item) => revive(item, depth + 1));
    if (!isObject(value)) return value;
    if ('$array' in value) return arrayOf(value);
    if (typeof value.$number === 'string') return Number(value.$number);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, revive(item, depth + 1)]));
  };

  let description: unknown;
  try {
    description = JSON.parse(decodeUtf8(bytes.subarray(HEADER_BYTES, HEADER_BYTES + descriptionLength)));
  } catch {
    throw damagedModel('its description is not JSON');
  }
  return revive(description, 0);
}
