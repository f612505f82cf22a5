// What every reader starts from: options, bytes, and their text.
import { checkBoolean, checkChoice, checkKeys, checkNumbers, invalidOption, isObject } from '../core/checks.js';
import { AquifoldError, describe } from '../core/errors.js';
import { warning, type Warning } from '../core/warnings.js';
import { checkLimit, MAX_FILE_BYTES } from './limits.js';
import { otherFormat } from './other-formats.js';

export type FileContent = Uint8Array | ArrayBuffer | string;

/** A `File`, a `Blob` or a `Response`. */
export interface FileLike {
  arrayBuffer(): Promise<ArrayBuffer | Uint8Array>;
}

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
  /** The limit of non-detects that state none, such as `ND`: a number, or the name of a column. */
  detectionLimit?: number | string;
  /** The decimal mark, where the numbers leave it open. */
  decimal?: (typeof DECIMAL_MARKS)[number];
  /** How to read a date such as 01/02/2024, if no other date in its column decides. */
  dateOrder?: (typeof DATE_ORDERS)[number];
  /** One character, `tab` or `space`. */
  separator?: string;
  /** A label that TextDecoder knows, such as `windows-1251`. */
  encoding?: string;
  /** The line that holds the column names, or 0 if none does. */
  header?: number;
  /** A sheet of a workbook, a layer, a NetCDF variable or a file in a zip: its name, or its position from 1. */
  sheet?: string | number;
  /** The grid of a GSLIB file that does not give one: [nx, ny, nz?], or nx, xmn, xsiz for each axis in turn. */
  gslibGrid?: readonly number[];
  /** The files that belong with this one, by name or by ending: `{ '.dbf': …, '.prj': … }`. Only those needed are read. */
  sidecars?: Readonly<Record<string, FileContent | FileLike>>;
  /** Called with each warning as it arises. */
  onWarning?: (warning: Warning) => void;
}

/** Those about the cells of a table, of any format. */
export const CELL_OPTIONS = ['belowLimit', 'detectionLimit', 'decimal', 'dateOrder'] as const;
/** Those that mean nothing for some formats. */
export const FORMAT_OPTIONS = [...CELL_OPTIONS, 'separator', 'encoding', 'header', 'sheet', 'gslibGrid'] as const;
type FormatOption = (typeof FORMAT_OPTIONS)[number];

export const READ_KEYS: string[] = ['name', 'missing', 'keepSentinels', ...FORMAT_OPTIONS, 'sidecars', 'onWarning'];

/** A file that is being read. */
export interface Source {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly options: ReadOptions;
  readonly warnings: Warning[];
  /** Of the options that only some files need, those that a reader has asked for. */
  readonly used: Set<string>;
  /** Gives such an option, and notes that it has an effect. */
  use<Key extends FormatOption>(key: Key): ReadOptions[Key];
  warn(code: string, message: string, rows?: ArrayLike<number>): void;
  /** Once it is a table: the line of each row, as the listener's warnings count them. */
  readonly lines?: ArrayLike<number>;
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
  const { detectionLimit = 1, sidecars = {} } = options;
  if (typeof detectionLimit !== 'string' && !(detectionLimit > 0 && detectionLimit < Infinity))
    throw invalidOption('detectionLimit', 'a number above zero, or the name of a column', detectionLimit);
  if (!isObject(sidecars)) throw invalidOption('sidecars', "an object such as { '.prj': bytes }", sidecars);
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
  if (typeof content === 'string' && /^[^\n,;\t{<]{1,300}\.[a-z]\w{1,6}$/i.test(content))
    throw new AquifoldError(
      'invalid-file',
      `A reader takes a file's bytes or text, not its name, ${describe(content)}. Read or fetch it first.`,
    );
  const bytes = bytesOf(content);
  checkLimit(name, bytes.length, MAX_FILE_BYTES, 'bytes', 'Split it, or leave out what is not needed.');
  const warnings: Warning[] = [];
  // Content that is text gets an encoding that nobody gave.
  const used = new Set<string>(options.encoding === undefined ? ['encoding'] : []);
  const source: Source = {
    name,
    bytes,
    options: typeof content === 'string' ? { ...options, encoding: 'utf-8' } : options,
    warnings,
    used,
    use(key) {
      used.add(key);
      return source.options[key];
    },
    warn(code, message, rows) {
      warnings.push(warning(code, `${name}: ${message}`, rows));
      options.onWarning?.(warnings.at(-1)!);
    },
    tell: (told) => options.onWarning?.(told),
    error: (message, place) => new AquifoldError('invalid-file', `${name}${place ? `, ${place}` : ''}: ${message}`),
  };
  return source;
}

const isFileLike = (content: unknown): content is FileLike => typeof (content as FileLike)?.arrayBuffer === 'function';

/** Like `openSource`, for a File, a Blob or a Response too. Their own name is the default. */
export async function loadSource(content: FileContent | FileLike, options: ReadOptions = {}): Promise<Source> {
  if (!isFileLike(content)) return openSource(content, options);
  const { name: own, size = 0, url, ok, status, bodyUsed } = content as Partial<File & Response>;
  const named = { ...options, name: options?.name ?? own ?? /([^/]+)$/.exec(url?.replace(/[?#].*/, '') ?? '')?.[1] };
  const { name, error } = openSource('', named);
  if (ok === false) throw error(`the server answered with status ${status}, and not with the file.`);
  if (bodyUsed) throw error('this response has been read already. Pass its clone(), or its bytes.');
  checkLimit(name, size, MAX_FILE_BYTES, 'bytes', 'Split it, or leave out what is not needed.');
  return openSource(await content.arrayBuffer(), named);
}

/** The bytes of the first file beside this one that has one of these endings. */
export async function sidecarOf({ options }: Source, ...endings: string[]): Promise<Uint8Array | undefined> {
  const entries = Object.entries(options.sidecars ?? {});
  const [, content] = endings.flatMap((end) => entries.filter(([name]) => name.toLowerCase().endsWith(end)))[0] ?? [];
  return content === undefined ? undefined : bytesOf(isFileLike(content) ? await content.arrayBuffer() : content);
}

/** Runs a library on the file. Whatever that throws becomes an error that names the file and its format. */
export async function parsing<Result>(
  source: Source,
  format: string,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof AquifoldError) throw error;
    const reason = (error instanceof Error ? error.message : String(error)).split('\n')[0].slice(0, 200);
    throw source.error(`this ${format} cannot be read (${reason}). Fetch or save it again.`);
  }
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

export function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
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

/** The file's text, with every line end as \n, and without the code fence that a copy from a web page brings. */
export function textOf(source: Source): string {
  const other = otherFormat(source.bytes);
  if (other) throw source.error(`this is ${other}`);
  const known = markedEncoding(source) ?? source.use('encoding');
  let text = decodeAs(known ?? 'utf-8', source.bytes);
  const guessed = text === undefined && known === undefined;
  if (guessed) text = decodeAs('windows-1252', source.bytes);
  if (text === undefined) throw source.error(`this is not valid ${known} text. Name its encoding with --encoding.`);
  if (text.includes('\0')) {
    const line = text.slice(0, text.indexOf('\0')).split('\n').length;
    throw source.error(
      'it holds a zero byte, so it is not text, and it is in no binary format that Aquifold knows.',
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
