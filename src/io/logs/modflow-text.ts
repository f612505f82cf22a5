// The blocks and arrays of a MODFLOW 6 input file, as its input guide describes them.
import { describe, withCommas } from '../../core/errors.js';
import { openSource, textOf, type FileContent, type Source } from '../source.js';

/** Gives the content of a file that the input names after OPEN/CLOSE. */
export type OpenFile = (name: string) => FileContent | Promise<FileContent>;

export interface Line {
  readonly words: readonly string[];
  /** The first word, in capitals. */
  readonly keyword: string;
  readonly text: string;
  fail(problem: string): never;
}

/** A binary record starts with two integers, two doubles, sixteen letters and three more integers. */
const BINARY_HEADER = 52;

function linesOf(source: Source): Line[] {
  return textOf(source)
    .split('\n')
    .flatMap((whole, index) => {
      const text = whole.replace(/(^|\s)(#|!|\/\/).*/s, '').trim();
      const words = Array.from(
        text.matchAll(/'([^']*)'|"([^"]*)"|[^\s,]+/g),
        (found) => found[1] ?? found[2] ?? found[0],
      );
      const fail = (problem: string): never => {
        throw source.error(problem, `line ${index + 1}`);
      };
      return words.length > 0 ? { words, keyword: words[0].toUpperCase(), text, fail } : [];
    });
}

/** Fortran writes exponents with D as well as E. NaN if the word is no number. */
const numberIn = (word = ''): number =>
  /^[-+]?(\d+\.?\d*|\.\d+)([de][-+]?\d+)?$/i.test(word) ? Number(word.replace(/d/i, 'e')) : NaN;

export function numberAt(line: Line, position: number): number {
  const value = numberIn(line.words[position]);
  return Number.isFinite(value)
    ? value
    : line.fail(`expected a number as word ${position + 1} of ${describe(line.text)}.`);
}

async function openNamed(line: Line, open: OpenFile | undefined): Promise<Source> {
  const name = line.words[1] ?? line.fail('OPEN/CLOSE needs the name of a file.');
  return open
    ? openSource(await open(name), { name })
    : line.fail(`it refers to ${describe(name)}. Give the option open, to read that.`);
}

/** The lines of each block, by its name in capitals. */
export async function readBlocks(source: Source, open?: OpenFile): Promise<Map<string, Line[]>> {
  const blocks = new Map<string, Line[]>();
  let block: { name: string; start: Line; lines: Line[] } | undefined;
  for (const line of linesOf(source)) {
    const name = line.words[1]?.toUpperCase();
    if (!block && line.keyword !== 'BEGIN')
      line.fail(`expected BEGIN and a block's name, as in MODFLOW 6, but found ${describe(line.text)}.`);
    if (!block) block = { name, start: line, lines: [] };
    else if (line.keyword === 'BEGIN' || (line.keyword === 'END' && name !== block.name)) break;
    else if (line.keyword !== 'END') block.lines.push(line);
    else {
      const [first] = block.lines;
      blocks.set(name, first?.keyword === 'OPEN/CLOSE' ? linesOf(await openNamed(first, open)) : block.lines);
      block = undefined;
    }
  }
  return block?.start.fail(`the block ${block.name} has no END ${block.name}.`) ?? blocks;
}

/** Takes lines until `values` is full. Words after a line's numbers are a remark, and 3*1.5 is 1.5 three times. */
function fillFromText(values: Float64Array, lines: Iterator<Line>, control: Line): void {
  for (let filled = 0; filled < values.length;) {
    const line: Line | undefined = lines.next().value;
    const before = filled;
    for (const word of line?.words ?? []) {
      const [, times = 1, text] = /^(?:(\d+)\*)?(.*)/.exec(word)!;
      if (!Number.isFinite(numberIn(text))) break;
      values.fill(numberIn(text), filled, (filled += Number(times)));
    }
    if (filled === before)
      control.fail(`this array needs ${withCommas(values.length)} numbers, but has ${withCommas(filled)}.`);
  }
}

function fillFromBinary(values: Float64Array, { bytes }: Source, whole: boolean, control: Line): void {
  const view = new DataView(bytes!.buffer, bytes!.byteOffset, bytes!.length);
  const size = whole ? 4 : 8;
  for (let filled = 0, at = BINARY_HEADER; filled < values.length; at += BINARY_HEADER) {
    const count = at <= view.byteLength ? view.getInt32(at - 12, true) * view.getInt32(at - 8, true) : 0;
    if (count < 1 || filled + count > values.length || at + size * count > view.byteLength)
      control.fail(`its binary file does not hold ${withCommas(values.length)} ${whole ? 'integers' : 'doubles'}.`);
    for (const end = filled + count; filled < end; at += size)
      values[filled++] = whole ? view.getInt32(at, true) : view.getFloat64(at, true);
  }
}

/** The arrays of a GRIDDATA block. `sizes` has the length of each that may be there. */
export async function readArrays(
  block: readonly Line[],
  sizes: Record<string, number>,
  perLayer: number,
  open?: OpenFile,
): Promise<Record<string, Float64Array | undefined>> {
  const arrays: Record<string, Float64Array> = {};
  const lines = block.values();
  for (let heading = lines.next().value; heading; heading = lines.next().value) {
    const { keyword } = heading;
    if (!Object.hasOwn(sizes, keyword))
      heading.fail(`expected ${Object.keys(sizes).join(', ')} or END GRIDDATA, but found ${describe(heading.text)}.`);
    const all = (arrays[keyword] = new Float64Array(sizes[keyword]));
    const part = heading.words[1]?.toUpperCase() === 'LAYERED' ? perLayer : all.length;
    for (let start = 0; start < all.length; start += part) {
      const values = all.subarray(start, start + part);
      const control: Line = lines.next().value ?? heading.fail(`${keyword} lacks some of its values.`);
      const words = control.words.map((word) => word.toUpperCase());
      if (control.keyword === 'CONSTANT') values.fill(numberAt(control, 1));
      else if (control.keyword === 'INTERNAL') fillFromText(values, lines, control);
      else if (control.keyword !== 'OPEN/CLOSE')
        control.fail(`expected CONSTANT, INTERNAL or OPEN/CLOSE for ${keyword}, but found ${describe(control.text)}.`);
      else if (words.includes('(BINARY)'))
        fillFromBinary(values, await openNamed(control, open), keyword === 'IDOMAIN', control);
      else fillFromText(values, linesOf(await openNamed(control, open)).values(), control);
      // A factor of 0 means 1.
      const factor =
        (control.keyword !== 'CONSTANT' &&
          words.includes('FACTOR') &&
          numberAt(control, words.indexOf('FACTOR') + 1)) ||
        1;
      values.forEach((value, i) => (values[i] = factor * value));
      if (!values.every(Number.isFinite)) control.fail(`${keyword} has a value that is no number.`);
    }
  }
  return arrays;
}
