// Esri ASCII, MODFLOW 6 arrays and GSLIB.
import { isGrid } from '../core/grid.js';
import { labelOf } from './crs.js';
import { escapeXml, fileNames, legends, lowerCorner, oneLine } from './numeric-bands.js';
import { readCoded, requireGrid, rowsFromTop } from './numeric-bands.js';
import { axisNames, readCoordinates, runsOf, utf8, type Band, type Results, type Writer } from './results.js';

async function* after(header: string, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield utf8(header);
  yield* rest;
}

/** The names of classes, in the file that GDAL and QGIS look for beside a raster. */
function categoryFile({ classes = [] }: Band): string {
  const names = ['', ...classes].map((name) => `<Category>${escapeXml(name)}</Category>`).join('\n');
  return `<PAMDataset><PAMRasterBand band="1"><CategoryNames>\n${names}\n</CategoryNames></PAMRasterBand></PAMDataset>\n`;
}

export const writeEsriGrid: Writer = async (results, name, { nodata = -9999 }) => {
  const grid = requireGrid(results, name, [2]);
  const [x, y] = lowerCorner(grid);
  const [dx, dy] = grid.step;
  const square = Math.abs(dx - dy) <= 1e-12 * dx;
  const size = square ? `cellsize ${dx}` : `dx ${dx}\ndy ${dy}`;
  const header = `ncols ${grid.count[0]}\nnrows ${grid.count[1]}\nxllcorner ${x}\nyllcorner ${y}\n${size}\nNODATA_value ${nodata}\n`;
  const oblong = square ? [] : ['Its cells are not square. GDAL and QGIS read that; for ArcGIS use --cell, or .tif.'];
  const { wkt } = results.crs === undefined ? {} : await labelOf(results.crs);
  const unplaced =
    results.crs && !wkt ? [`No .prj can be written for ${results.crs}: assign it in your GIS, or use .tif.`] : [];
  return fileNames(name, results.bands).flatMap((file, index) => {
    const band = results.bands[index];
    const notes = [...(index === 0 ? [...oblong, ...unplaced] : []), ...legends([band])];
    const main = { name: file, chunks: after(header, rowsFromTop(results, index, nodata)), notes };
    const classes = legends([band]).length > 0 ? [{ name: `${file}.aux.xml`, chunks: [utf8(categoryFile(band))] }] : [];
    return [main, ...classes, ...(wkt ? [{ name: file.replace(/\.\w+$/, '.prj'), chunks: [utf8(wkt)] }] : [])];
  });
};

/** For OPEN/CLOSE in a GRIDDATA block. The file is only numbers, so the grid goes in a note. */
export const writeModflowArrays: Writer = (results, name, { nodata = 1e30 }) => {
  const grid = requireGrid(results, name, [2, 3]);
  const { count, step } = grid;
  const [x, y, z] = lowerCorner(grid);
  const layers = count.length === 3 ? `; TOP ${z + count[2] * step[2]}, each layer ${step[2]} thick` : '';
  const shape = `NLAY ${count[2] ?? 1}, NROW ${count[1]}, NCOL ${count[0]}, DELR ${step[0]}, DELC ${step[1]}`;
  return fileNames(name, results.bands).map((file, index) => ({
    name: file,
    chunks: rowsFromTop(results, index, nodata),
    notes: [
      ...(index === 0 ? [`For the DIS package: ${shape}, XORIGIN ${x}, YORIGIN ${y}${layers}`] : []),
      ...legends([results.bands[index]]),
    ],
  }));
};

async function* gslibRows(results: Results, nodata: number): AsyncGenerator<Uint8Array> {
  const { targets } = results;
  for (const [start, end] of runsOf(results)) {
    const places = isGrid(targets) ? [] : readCoordinates(targets, start, end);
    const known = places.map((axis) => axis.map((value) => (Number.isNaN(value) ? nodata : value)));
    const columns = [...known, ...(await readCoded(results, start, end, nodata))];
    let text = '';
    for (let row = 0; row < end - start; row++) text += `${columns.map((column) => column[row]).join(' ')}\n`;
    yield utf8(text);
  }
}

/** A grid has no coordinates. Its second line adds nx ny nz xmn ymn zmn xsiz ysiz zsiz, which older programs skip. */
export const writeGslib: Writer = (results, name, { nodata = -999 }) => {
  const { targets, bands } = results;
  const names = [...(isGrid(targets) ? [] : axisNames(targets)), ...bands.map((band) => oneLine(band.name))];
  const three = (values: readonly number[], filler: number): number[] => [...values, filler, filler].slice(0, 3);
  const grid = isGrid(targets) ? [three(targets.count, 1), three(targets.first, 0.5), three(targets.step, 1)] : [];
  const title = oneLine([`Aquifold results, ${nodata} for missing`, ...legends(bands)].join('; '));
  const header = `${[title, [names.length, ...grid.flat()].join(' '), ...names].join('\n')}\n`;
  return [{ name, chunks: after(header, gslibRows(results, nodata)), notes: legends(bands) }];
};
