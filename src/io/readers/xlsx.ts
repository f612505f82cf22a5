// Excel's .xlsx, as a stream of XML. The libraries for it hold every cell as an object, and stall on a full sheet.
import { Parser } from 'saxen';
import { DAY, SERIAL_OF_1970 } from '../dates.js';
import { MAX_COLUMNS } from '../limits.js';
import type { Sheet } from './workbook.js';

type Attributes = Record<string, string>;
interface Listeners {
  open?(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const CHUNK_BYTES = 1 << 16;
const DAYS_FROM_1900_TO_1904 = 1462;

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Yields after each piece of the XML, so that the caller can take what was found, or stop. */
function* scan(bytes: Uint8Array, { open, close, text }: Listeners): Generator<void> {
  const parser = new Parser();
  parser.on('openTag', (name, raw, decode) =>
    open?.(withoutPrefix(name), () => {
      const attributes = raw();
      for (const key in attributes) attributes[withoutPrefix(key)] = decode(attributes[key]);
      return attributes;
    }),
  );
  parser.on('closeTag', (name) => close?.(withoutPrefix(name)));
  parser.on('text', (content, decode) => text?.(decode(content)));
  parser.on('cdata', (content) => text?.(content));
  const decoder = new TextDecoder();
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
    yield parser.write(decoder.decode(bytes.subarray(start, start + CHUNK_BYTES), { stream: true }));
  yield parser.end();
}

const scanAll = (bytes: Uint8Array | undefined, listeners: Listeners): unknown => bytes && [...scan(bytes, listeners)];

/** The attributes of every element of this name. With `parent`, only of those that follow the start of that one. */
function elementsOf(bytes: Uint8Array | undefined, wanted: string, parent?: string): Attributes[] {
  const found: Attributes[] = [];
  let within = parent === undefined;
  scanAll(bytes, {
    open: (name, attributes) =>
      name === parent ? (within = true) : within && name === wanted && found.push(attributes()),
    close: (name) => name === parent && (within = false),
  });
  return found;
}

/** Gathers the text of a string or a cell, without formulas and without the readings that Japanese text carries. */
function gatherer(): Required<Listeners> & { take(): string } {
  let [gathered, isValue, isReading] = ['', false, false];
  return {
    open(name) {
      isReading ||= name === 'rPh';
      isValue = !isReading && (name === 't' || name === 'v');
    },
    close(name) {
      isReading &&= name !== 'rPh';
      isValue = false;
    },
    text: (text) => isValue && (gathered += text),
    take() {
      const taken = gathered;
      gathered = '';
      return taken.includes('_x')
        ? taken.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)))
        : taken;
    },
  };
}

function sharedStrings(bytes: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  const texts = gatherer();
  scanAll(bytes, { ...texts, close: (name) => (name === 'si' ? strings.push(texts.take()) : texts.close(name)) });
  return strings;
}

/** For each style, whether it shows a number as a date. */
function dateStyles(bytes: Uint8Array | undefined): boolean[] {
  const formats = new Map(
    elementsOf(bytes, 'numFmt', 'numFmts').map(({ numFmtId, formatCode }) => [numFmtId, formatCode]),
  );
  return elementsOf(bytes, 'xf', 'cellXfs').map(({ numFmtId }) => {
    const format = formats.get(numFmtId)?.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
    return format === undefined
      ? /^(1[4-7]|22|2[7-9]|3[016]|5[0-478])$/.test(numFmtId)
      : /^[^0#]*[dy]/i.test(format) && !/standard/i.test(format);
  });
}

function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = 26 * column + reference.charCodeAt(i) - 64;
  return column - 1;
}

/** `part` unpacks one of the workbook's files. */
export function xlsxSheets(part: (path: string) => Uint8Array | undefined): Sheet[] {
  const book = part('xl/workbook.xml');
  const links = elementsOf(part('xl/_rels/workbook.xml.rels'), 'Relationship');
  const linked = (link?: Attributes): Uint8Array | undefined => link && part(link.Target.replace(/^(\/?xl\/)?/, 'xl/'));
  const strings = sharedStrings(linked(links.find(({ Type }) => /\/sharedStrings$/.test(Type))));
  const isDate = dateStyles(linked(links.find(({ Type }) => /\/styles$/.test(Type))));
  const from1904 = /^(1|true)$/.test(elementsOf(book, 'workbookPr')[0]?.date1904);
  const epoch = SERIAL_OF_1970 - (from1904 ? DAYS_FROM_1900_TO_1904 : 0);

  const valueOf = (text: string, { t = 'n', s }: Attributes): unknown => {
    if (t === 's') return strings[Number(text)];
    if (t === 'b') return text === '1';
    if (t !== 'n') return t === 'e' ? '' : text;
    return isDate[Number(s ?? 0)] ? new Date(1000 * Math.round(((Number(text) - epoch) * DAY) / 1000)) : Number(text);
  };

  function* rowsOf(bytes: Uint8Array): ReturnType<Sheet['rows']> {
    const found: [unknown[], number][] = [];
    const texts = gatherer();
    let [cells, cell, row, column]: [unknown[], Attributes, number, number] = [[], {}, 0, -1];
    const open: Listeners['open'] = (name, attributes) => {
      if (name === 'c') {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
        if (!(column >= 0 && column < MAX_COLUMNS)) throw new Error('a cell lies outside its sheet');
      } else if (name === 'row') [cells, row, column] = [[], Number(attributes().r ?? row + 1), -1];
      else texts.open(name, attributes);
    };
    const close: Listeners['close'] = (name) => {
      texts.close(name);
      const text = name === 'c' ? texts.take() : '';
      if (text !== '') cells[column] = valueOf(text, cell);
      if (name === 'row' && cells.length > 0) found.push([cells, row]);
    };
    for (const _ of scan(bytes, { open, close, text: texts.text })) yield* found.splice(0);
  }

  return elementsOf(book, 'sheet').map(({ name, state = 'visible', id }) => {
    let bytes: Uint8Array | undefined;
    const rows = (): ReturnType<Sheet['rows']> =>
      rowsOf((bytes ??= linked(links.find(({ Id }) => Id === id)) ?? new Uint8Array()));
    return { name, hidden: state !== 'visible', rows };
  });
}
