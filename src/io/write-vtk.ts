// VTK's legacy format, in binary: the only form in which every reader takes NaN.
import { isGrid, type Grid } from '../core/grid.js';
import { legends, lowerCorner, oneLine, readCoded } from './numeric-bands.js';
import { countTargets, readCoordinates, runsOf, utf8, type Results, type Writer } from './results.js';

/** The format is big-endian. */
function bigEndian(type: 'double' | 'int', count: number, valueAt: (index: number) => number): Uint8Array {
  const view = new DataView(new ArrayBuffer(count * (type === 'double' ? 8 : 4)));
  for (let i = 0; i < count; i++) {
    if (type === 'double') view.setFloat64(8 * i, valueAt(i));
    else view.setInt32(4 * i, valueAt(i));
  }
  return new Uint8Array(view.buffer);
}

/** Values belong to cells, so the dataset's points are the cells' corners. */
function gridGeometry(grid: Grid): string {
  const three = (values: readonly number[], filler: number): string =>
    [...values, filler, filler].slice(0, 3).join(' ');
  const corners = grid.count.map((along) => along + 1);
  const geometry = `DIMENSIONS ${three(corners, 1)}\nORIGIN ${three(lowerCorner(grid), 0)}\nSPACING ${three(grid.step, 1)}`;
  return `DATASET STRUCTURED_POINTS\n${geometry}\nCELL_DATA ${countTargets(grid)}\n`;
}

function* pointGeometry(results: Results): Generator<Uint8Array> {
  const count = countTargets(results.targets);
  const runs = runsOf(results);
  yield utf8(`DATASET UNSTRUCTURED_GRID\nPOINTS ${count} double\n`);
  for (const [start, end] of runs) {
    const axes = readCoordinates(results.targets, start, end);
    yield bigEndian('double', 3 * (end - start), (i) => axes[i % 3]?.[Math.floor(i / 3)] ?? 0);
  }
  // Each point is a cell of one vertex, type 1, or ParaView would draw nothing.
  yield utf8(`\nCELLS ${count} ${2 * count}\n`);
  for (const [start, end] of runs) yield bigEndian('int', 2 * (end - start), (i) => (i % 2 ? start + (i >> 1) : 1));
  yield utf8(`\nCELL_TYPES ${count}\n`);
  for (const [start, end] of runs) yield bigEndian('int', end - start, () => 1);
  yield utf8(`\nPOINT_DATA ${count}\n`);
}

/** Names are one word of at most 255 bytes, in which VTK decodes %20 and the like. */
const arrayName = (name: string): string =>
  Array.from(utf8([...oneLine(name)].slice(0, 60).join('') || 'band').subarray(0, 80), (byte) =>
    byte > 32 && byte < 127 && byte !== 37 && byte !== 34
      ? String.fromCharCode(byte)
      : `%${byte.toString(16).toUpperCase()}`,
  ).join('');

async function* vtkChunks(results: Results): AsyncGenerator<Uint8Array> {
  const { targets, bands } = results;
  const title = oneLine(['Aquifold results', ...legends(bands)].join('; ')).replace(/[^ -~]/g, '?');
  yield utf8(`# vtk DataFile Version 3.0\n${title.slice(0, 250)}\nBINARY\n`);
  yield* isGrid(targets) ? [utf8(gridGeometry(targets))] : pointGeometry(results);
  for (const [index, { name }] of bands.entries()) {
    // Of several SCALARS, VTK reads only the first unless told otherwise. It reads every array of a FIELD.
    if (index === 0) yield utf8(`SCALARS ${arrayName(name)} double 1\nLOOKUP_TABLE default\n`);
    if (index === 1) yield utf8(`FIELD bands ${bands.length - 1}\n`);
    if (index > 0) yield utf8(`${arrayName(name)} 1 ${countTargets(targets)} double\n`);
    const one = results.read ? results : { ...results, bands: [bands[index]] };
    for (const [start, end] of runsOf(one)) {
      const values = (await readCoded(one, start, end, NaN))[results.read ? index : 0];
      yield bigEndian('double', values.length, (i) => values[i]);
    }
    yield utf8('\n');
  }
}

export const writeVtk: Writer = (results, name) => [
  { name, chunks: vtkChunks(results), notes: legends(results.bands) },
];
