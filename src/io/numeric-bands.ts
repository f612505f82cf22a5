// What formats that hold only numbers share: codes for classes, a no-data value, and text in rows.
import { AquifoldError, describe } from '../core/errors.js';
import { isGrid, type Grid } from '../core/grid.js';
import { readBands, runsOf, utf8, type Band, type Results } from './results.js';

/** Classes that are all whole numbers stand for themselves. Others are numbered from 1. */
export function classCodes({ classes = [] }: Band): number[] {
  const whole = classes.every((name) => /^(0|-?[1-9]\d{0,8})$/.test(name));
  return classes.map((name, index) => (whole ? Number(name) : index + 1));
}

/** "class: 1 = clay, 2 = sand", for each band whose codes need it. */
export function legends(bands: readonly Band[]): string[] {
  return bands.flatMap((band) => {
    const codes = classCodes(band);
    const pairs = (band.classes ?? []).flatMap((name, i) => (name === String(codes[i]) ? [] : `${codes[i]} = ${name}`));
    return pairs.length > 0 ? [`${band.name}: ${pairs.join(', ')}`] : [];
  });
}

/** Like `readBands`, with codes for classes and `nodata` for NaN. A real value that equals `nodata` is an error. */
export async function readCoded(results: Results, start: number, end: number, nodata: number): Promise<Float64Array[]> {
  // Most programs compare in single precision.
  const single = Math.fround(nodata);
  return (await readBands(results, start, end)).map((run, index) => {
    const band = results.bands[index];
    const codes = band.classes && classCodes(band);
    return run.map((value) => {
      if (!Number.isFinite(value)) return nodata;
      const coded = codes ? codes[value] : value;
      if (Math.fround(coded) !== single) return coded;
      const message = `${describe(band.name)} has the value ${coded}, which stands for no data. Choose another with --nodata.`;
      throw new AquifoldError('invalid-option', message);
    });
  });
}

export function requireGrid({ targets }: Results, name: string, dimensions: readonly number[]): Grid {
  if (isGrid(targets) && dimensions.includes(targets.count.length)) return targets;
  const found = isGrid(targets) ? `a ${targets.count.length}-D grid` : 'points';
  throw new AquifoldError(
    'invalid-option',
    `${name} can hold only a ${dimensions.join('-D or ')}-D grid, but the targets are ${found}. Use .csv, .gslib or .vtk, or other targets.`,
  );
}

/** One band as text, a line for each row of the grid: the top layer first, and in each the northern row first. */
export async function* rowsFromTop(results: Results, band: number, nodata: number): AsyncGenerator<Uint8Array> {
  const [width] = (results.targets as Grid).count;
  for (const [start, end] of runsOf(results, width).reverse()) {
    const values = (await readCoded(results, start, end, nodata))[band];
    let text = '';
    for (let row = values.length - width; row >= 0; row -= width)
      text += `${values.subarray(row, row + width).join(' ')}\n`;
    yield utf8(text);
  }
}

/** The first band has the name itself, and the others go beside it: head.asc, head.variance.asc. */
export function fileNames(name: string, bands: readonly Band[]): string[] {
  const used = new Set<string>();
  return bands.map((band, index) => {
    let label = band.name.replace(/[^\p{L}\p{N}_.-]+/gu, '_').slice(0, 60);
    while (used.has(label.toLowerCase())) label += `_${index + 1}`;
    used.add(label.toLowerCase());
    return index === 0 ? name : name.replace(/\.\w+$/, (extension) => `.${label}${extension}`);
  });
}

/** Of the cell with the least coordinates, its corner with the least. */
export const lowerCorner = ({ first, step }: Grid): number[] => first.map((center, axis) => center - step[axis] / 2);

export const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();

export const escapeXml = (text: string): string =>
  oneLine(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
