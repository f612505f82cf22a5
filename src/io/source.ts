// What every reader starts from: options, bytes, and their text.
import { checkBoolean, checkChoice, checkKeys, checkNumbers, invalidOption } from '../core/checks.js';
import { AquifoldError, describe } from '../core/errors.js';
import { warning, type Warning } from '../core/warnings.js';
import { checkLimit, MAX_FILE_BYTES } from './limits.js';

export type FileContent = Uint8Array | ArrayBuffer | string;

export const BELOW_LIMIT_RULES = ['censor', 'half', 'limit', 'zero', 'missing'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const DATE_ORDERS = ['day-first', 'month-first'] as const;

/** Each is also a flag of the command, and messages name it as one: `belowLimit` is `--below-limit`. */
export interface ReadOptions {
  /** What messages call the file. */
  name?: string;
  /** More texts or numbers that mean "missing". */
  missing?: readonly (string | number)[];
  /** Takes -999 and its kin as real numbers. */
  keepSentinels?: boolean;
  /**
   * What a non-detect such as `<0.5` becomes. With `censor`, the default, `toSamples` gives its limit and marks it in
   * `belowLimit`, and `table.numbers` gives half the limit. The other rules put a plain number, or NaN, in its place.
   */
  belowLimit?: (typeof BELOW_LIMIT_RULES)[number];
  decimal?: (typeof DECIMAL_MARKS)[number];
  /** How to read a date such as 01/02/2024, if no other date in its column decides. */
  dateOrder?: (typeof DATE_ORDERS)[number];
  /** One character, `tab` or `space`. */
  separator?: string;
  /** A label that TextDecoder knows, such as `windows-1251`. */
  encoding?: string;
  /** The line that holds the column names, or 0 if none does. */
  header?: number;
  /** A sheet of a workbook: its name, or its position from 1. */
  sheet?: string | number;
  /** The grid of a GSLIB file that does not give one: [nx, ny, nz?], or nx, xmn, xsiz for each axis in turn. */
  gslibGrid?: readonly number[];
  /** Called with each warning as it arises. */
  onWarning?: (warning: Warning) => void;
}

export const READ_KEYS =
  'name missing keepSentinels belowLimit decimal dateOrder separator encoding header sheet gslibGrid onWarning'.split(
    ' ',
  );

/** A file that is being read. */
export interface Source {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly options: ReadOptions;
  readonly warnings: Warning[];
  warn(code: string, message: string, rows?: ArrayLike<number>): void;
  /** Passes a warning to the reader's listener. */
  tell(warning: Warning): void;
  /** `place` is where in the file, such as "line 7". */
  error(message: string, place?: string): AquifoldError;
}

function checkOptions(options: ReadOptions): void {
  const { missing = [], header = 0, separator = ',', onWarning } = checkKeys('A reader', options, READ_KEYS);
  if (!Array.isArray(missing)) throw invalidOption('missing', 'an array of texts or numbers', missing);
  if (!Number.isInteger(header) || header < 0) throw invalidOption('header', 'a line number, or 0 for none', header);
  if (!/^([^"\r\n\w]|tab|space)$/.test(separator))
    throw invalidOption('separator', 'one punctuation mark, tab or space', separator);
  if (onWarning !== undefined && typeof onWarning !== 'function')
    throw invalidOption('onWarning', 'a function', onWarning);
  if (options.gslibGrid !== undefined && ![2, 3, 6, 9].includes(checkNumbers('gslibGrid', options.gslibGrid).length))
    throw invalidOption('gslibGrid', 'the counts, such as 50x50, or nx,xmn,xsiz,ny,ymn,ysiz', options.gslibGrid);
  checkBoolean('keepSentinels', options.keepSentinels ?? false);
  checkChoice('belowLimit', options.belowLimit ?? 'half', BELOW_LIMIT_RULES);
  checkChoice('decimal', options.decimal ?? 'point', DECIMAL_MARKS);
  checkChoice('dateOrder', options.dateOrder ?? 'day-first', DATE_ORDERS);
}

function bytesOf(content: FileContent): Uint8Array {
  if (typeof content === 'string') return new TextEncoder().encode(content);
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  if (typeof content?.byteLength === 'number') return new Uint8Array(content);
  throw new AquifoldError('invalid-file', `A reader takes a file's bytes or text, but got ${describe(content)}.`);
}

export function openSource(content: FileContent, options: ReadOptions = {}): Source {
  checkOptions(options);
  const { name = 'The file' } = options;
  const bytes = bytesOf(content);
  checkLimit(name, bytes.length, MAX_FILE_BYTES, 'bytes', 'Split it, or leave out what is not needed.');
  const warnings: Warning[] = [];
  return {
    name,
    bytes,
    options: typeof content === 'string' ? { ...options, encoding: 'utf-8' } : options,
    warnings,
    warn(code, message, rows) {
      warnings.push(warning(code, `${name}: ${message}`, rows));
      options.onWarning?.(warnings.at(-1)!);
    },
    tell: (told) => options.onWarning?.(told),
    error: (message, place) => new AquifoldError('invalid-file', `${name}${place ? `, ${place}` : ''}: ${message}`),
  };
}

/** Whether the file starts with these bytes, given as Latin-1 text. */
export function startsWith({ bytes }: Source, signature: string): boolean {
  return String.fromCharCode(...bytes.subarray(0, signature.length)) === signature;
}

function markedEncoding(source: Source): string | undefined {
  if (startsWith(source, '\xef\xbb\xbf')) return 'utf-8';
  if (startsWith(source, '\xff\xfe')) return 'utf-16le';
  if (startsWith(source, '\xfe\xff')) return 'utf-16be';
  // Without a mark, UTF-16 shows as a zero in every second byte.
  const start = source.bytes.subarray(0, 200);
  const [even, odd] = [0, 1].map((side) => start.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (odd > start.length / 4 && even === 0) return 'utf-16le';
  return even > start.length / 4 && odd === 0 ? 'utf-16be' : undefined;
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw invalidOption('encoding', 'the name of an encoding, such as utf-8, windows-1250 or shift_jis', encoding);
  }
  try {
    // Some versions of Node take windows-1252 for Latin-1, except when streaming.
    return decoder.encoding === 'utf-8'
      ? decoder.decode(bytes)
      : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

const NOT_TEXT = {
  '\xd0\xcf\x11\xe0': 'an old Excel workbook (.xls), or one with a password. Save it as .xlsx or CSV.',
  '\x1f\x8b': 'compressed with gzip. Unpack it first.',
  '\0\0\x27\x0a': 'a shapefile. Convert it to GeoJSON, with ogr2ogr for example.',
  'SQLite format': 'a GeoPackage or database. Convert it to GeoJSON or CSV, with ogr2ogr for example.',
  DSBB: 'a binary Surfer grid. Save it as a Surfer 6 text grid.',
  DSRB: 'a binary Surfer grid. Save it as a Surfer 6 text grid.',
  'AQUIFOLD\x01': 'a saved model. Use it with `aquifold predict`.',
  '%PDF-': 'a PDF document. Export the table as CSV.',
};

/** The file's text, with every line end as \n, and without the code fence that a copy from a web page brings. */
export function textOf(source: Source): string {
  for (const [signature, kind] of Object.entries(NOT_TEXT))
    if (startsWith(source, signature)) throw source.error(`this is ${kind}`);
  const known = markedEncoding(source) ?? source.options.encoding;
  let text = decodeAs(known ?? 'utf-8', source.bytes);
  const guessed = text === undefined && known === undefined;
  if (guessed) text = decodeAs('windows-1252', source.bytes);
  if (text === undefined) throw source.error(`this is not valid ${known} text. Name its encoding with --encoding.`);
  if (text.includes('\0')) {
    const line = text.slice(0, text.indexOf('\0')).split('\n').length;
    throw source.error(
      'it holds a zero byte, so it is damaged, or a binary format that Aquifold does not read.',
      `line ${line}`,
    );
  }
  if (guessed) {
    const example = /[\w ]{0,12}[\u0080-\uffff]+[\w/]{0,12}/.exec(text)?.[0].trim();
    source.warn(
      'encoding-guessed',
      `not UTF-8, so read as windows-1252. If ${describe(example)} looks wrong, name the code page with --encoding.`,
    );
  }
  if (text.includes('\r')) text = text.replace(/\r\r?\n?/g, (end) => (end === '\r\r' ? '\n\n' : '\n'));
  // DOS ended files with this character.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  if (text.startsWith('```')) text = text.replace(/^```.*$/gm, '');
  if (!/\S/.test(text)) throw source.error('it is empty.');
  return text;
}

/** The text of a file in UTF-8, UTF-16 or a Windows code page, with every line end as \n. */
export function readText(content: FileContent, options: ReadOptions = {}): string {
  return textOf(openSource(content, options));
}
