import { zipSync } from 'fflate';
import { expect } from 'vitest';
import { encodeResults, fileBytes } from '../../src/io/index.js';

export const bytes = (text) => new TextEncoder().encode(text);

/** `work` fails with our own error, with this code and a message that matches. */
export async function expectRefusal(work, code, message) {
  await expect((async () => work())()).rejects.toMatchObject({
    name: 'AquifoldError',
    code,
    message: expect.stringMatching(message),
  });
}

/** Every file of the results, by name. */
export async function encoded(results, name, options) {
  const files = {};
  for (const file of await encodeResults(results, name, options)) files[file.name] = await fileBytes(file);
  return files;
}

export const encodedText = async (results, name, options) =>
  new TextDecoder().decode((await encoded(results, name, options))[name]);

/** A plane whose value tells its place. */
export const plane = (x, y, z = 0) => x + 10 * y + 1000 * z;

/** The plane on a grid, and its negative, with the second cell missing. */
export function planeResults(grid) {
  const [nx, ny, nz = 1] = grid.count;
  const values = Float64Array.from({ length: nx * ny * nz }, (_, cell) => {
    const index = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / nx / ny)];
    return cell === 1 ? NaN : plane(...grid.first.map((first, axis) => first + index[axis] * grid.step[axis]));
  });
  const bands = [
    { name: 'estimate', values },
    { name: 'variance', values: values.map((value) => -value) },
  ];
  return { targets: grid, bands };
}

/** The least that makes an .xlsx. Each sheet is rows of numbers and text, or else its XML. */
export function workbook(sheets) {
  const names = Object.keys(sheets);
  const cell = (value, column, row) => {
    const place = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (value === null) return '';
    if (typeof value === 'number') return `<c ${place}><v>${value}</v></c>`;
    return `<c ${place} t="inlineStr"><is><t>${value.replaceAll('<', '&lt;')}</t></is></c>`;
  };
  const xml = (rows) =>
    typeof rows === 'string'
      ? rows
      : rows
          .map((cells, row) => `<row r="${row + 1}">${cells.map((value, i) => cell(value, i, row)).join('')}</row>`)
          .join('');
  const kinds = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${kinds}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => `<Relationship Id="r${i}" Type="${kinds}/worksheet" Target="worksheets/sheet${i}.xml"/>`).join('')}</Relationships>`,
  };
  names.forEach((name, i) => {
    parts[`xl/worksheets/sheet${i}.xml`] = `<worksheet><sheetData>${xml(sheets[name])}</sheetData></worksheet>`;
  });
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, bytes(text)])));
}
