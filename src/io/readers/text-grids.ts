// Esri ASCII and Surfer ASCII grids: a short header, then the values.
import { counted, describe } from '../../core/errors.js';
import { isMissingText, plainNumber } from '../number-text.js';
import { checkHeader, flipRows, type RasterContent } from '../raster.js';
import type { Source } from '../source.js';

const ESRI_KEYS = 'ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy nodata_value'.split(' ');
/** Surfer blanks a node with 1.70141e38 or more. */
const SURFER_BLANK = 1.7014e38;

export const isEsriGrid = (text: string): boolean => /^\s*n(cols|rows)[ \t]+[\d+-]/i.test(text);
export const isSurferGrid = (text: string): boolean => /^\s*DSAA\s/.test(text);

/** The words of a text, one at a time. */
class Words {
  private readonly pattern = /\S+/g;
  word = '';

  constructor(
    private readonly source: Source,
    private readonly text: string,
  ) {
    source.use('decimal');
    this.advance();
  }

  advance(): void {
    this.word = this.pattern.exec(this.text)?.[0] ?? '';
  }

  error(message: string): Error {
    const end = this.word === '' ? this.text.trimEnd().length : this.pattern.lastIndex;
    let line = 1;
    for (let at = this.text.indexOf('\n'); at >= 0 && at < end; at = this.text.indexOf('\n', at + 1)) line++;
    return this.source.error(message, `line ${line}`);
  }

  /** Words are never split at commas here, so a comma is a decimal one, as ArcGIS writes in some languages. */
  peekNumber(): number {
    const value = plainNumber(this.word);
    const thousands = /^[+-]?[1-9]\d{0,2},\d{3}$/.test(this.word) && this.source.options.decimal !== 'comma';
    if (thousands && this.text.includes('.'))
      throw this.error(`${describe(this.word)} has a comma, where other numbers have a decimal point. Correct it.`);
    return Number.isNaN(value) ? plainNumber(this.word.replace(',', '.')) : value;
  }

  number(what: string, mayBeMissing = false): number {
    const value = this.peekNumber();
    if (!Number.isFinite(value) && !(mayBeMissing && this.word !== '' && this.isMissing()))
      throw this.error(`expected ${what}, but ${this.word === '' ? 'the file ends' : `found ${describe(this.word)}`}.`);
    this.advance();
    return value;
  }

  private isMissing(): boolean {
    return isMissingText(this.word) || (this.source.options.missing ?? []).includes(this.word);
  }

  /** Exactly `count` values. Words may follow them, but no more numbers. */
  values(count: number): Float64Array {
    const tooFew = (found: string): Error =>
      this.source.error(`its header promises ${counted(count, 'value')}, but it has ${found}. Is it cut short?`);
    if (2 * count > this.text.length) throw tooFew('far fewer');
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      if (this.word === '') throw tooFew(String(i));
      values[i] = this.number('a number', true);
    }
    if (!Number.isNaN(this.peekNumber()))
      throw this.error(`there are more than the ${counted(count, 'value')} that the header promises.`);
    return values;
  }
}

export function readEsriGrid(source: Source, text: string): RasterContent {
  const words = new Words(source, text);
  const header = new Map<string, number>();
  for (;;) {
    const key = words.word
      .toLowerCase()
      .replace('centre', 'center')
      .replace(/^nodata$/, 'nodata_value');
    if (!ESRI_KEYS.includes(key)) break;
    if (header.has(key)) throw words.error(`the header gives ${key} twice.`);
    words.advance();
    header.set(key, words.number(`a number for ${key}`, key === 'nodata_value'));
  }
  const need = (...keys: string[]): number => {
    const key = keys.find((each) => header.has(each));
    if (key === undefined) throw words.error(`the header ends without ${keys.join(' or ')}.`);
    return header.get(key)!;
  };
  const count = [need('ncols'), need('nrows')];
  const step = [need('cellsize', 'dx'), need('cellsize', 'dy')];
  const first = ['x', 'y'].map(
    (axis, i) => need(`${axis}llcenter`, `${axis}llcorner`) + (header.has(`${axis}llcenter`) ? 0 : step[i] / 2),
  );
  const grid = { first, step, count };
  const values = words.values(checkHeader(source, grid));
  const nodata = header.get('nodata_value');
  for (let i = 0; i < values.length; i++) if (values[i] === nodata) values[i] = NaN;
  return { grid, bands: [{ name: 'value', values: flipRows(values, count[0]) }] };
}

export function readSurferGrid(source: Source, text: string): RasterContent {
  const words = new Words(source, text);
  words.advance();
  const pair = (what: string): number[] => [words.number(what), words.number(what)];
  const count = pair('the numbers of columns and rows');
  const spans = ['x', 'y'].map((axis) => pair(`the least and greatest ${axis}`));
  pair('the least and greatest value');
  const step = spans.map(([least, most], axis) => (most - least) / (count[axis] - 1));
  const grid = { first: spans.map(([least]) => least), step, count };
  const values = words.values(checkHeader(source, grid));
  for (let i = 0; i < values.length; i++) if (values[i] >= SURFER_BLANK) values[i] = NaN;
  return { grid, bands: [{ name: 'value', values }] };
}
