// Formats that are known by how they start, so that a refusal can name them.

const TO_POINTS = 'Convert it to GeoPackage or CSV, with ogr2ogr or QGIS for example.';
const TO_RASTER = 'Convert it to GeoTIFF, with gdal_translate for example.';
const UNPACK = 'Unpack it first.';
const NOT_TEXT = 'not text. Save the table as CSV.';

const FORMATS: [signature: string, kind: string][] = [
  ['AQUIFOLD\x01', 'a saved model. Use it with `aquifold predict`.'],
  ['\x89HDF', 'NetCDF-4 or HDF5. Convert it to classic NetCDF, with nccopy -k classic, or to GeoTIFF.'],
  ['CDF\x05', 'NetCDF with 64-bit data. Convert it to classic NetCDF, with nccopy -k classic.'],
  ['\x0e\x03\x13\x01', `HDF4. ${TO_RASTER}`],
  ['GRIB\0', `GRIB. ${TO_RASTER}`],
  ['EHFA_HEADER', `an Erdas Imagine raster. ${TO_RASTER}`],
  ['\0\0\0\x0cjP', `JPEG 2000. ${TO_RASTER}`],
  ['\0\0\x27\x0a\xff\xff', `part of an Esri binary grid. ${TO_RASTER}`],
  ['DSBB', 'a binary Surfer grid. Save it as a Surfer 6 text grid.'],
  ['DSRB', 'a binary Surfer grid. Save it as a Surfer 6 text grid.'],
  ['\x89PNG', `a PNG picture. If its pixels are values: ${TO_RASTER}`],
  ['\xff\xd8\xff', 'a JPEG picture, which holds no values.'],
  ['%PDF-', 'a PDF document. Export the table as CSV.'],
  ['fgb\x03', `FlatGeobuf. ${TO_POINTS}`],
  ['AC10', `an AutoCAD drawing. ${TO_POINTS}`],
  ['  0\r\nSECTION', `a DXF drawing. ${TO_POINTS}`],
  ['  0\nSECTION', `a DXF drawing. ${TO_POINTS}`],
  ['!table', `a MapInfo table. ${TO_POINTS}`],
  ['\x03\0\0\0', `part of an Esri file geodatabase. ${TO_POINTS}`],
  ['\0\x01\0\0Standard', 'an Access database. Export the table as CSV or .xlsx.'],
  ['LASF', 'a LAS or LAZ point cloud. Convert it to CSV, with las2txt or PDAL for example.'],
  ['ARROW1', 'an Arrow or Feather table. Save it as Parquet or CSV.'],
  ['\x93NUMPY', 'a NumPy array. Save it as CSV.'],
  ['MATLAB ', 'a MATLAB file. Save the table as CSV, with writetable.'],
  ['RDX', "R's own format. Save the table with write.csv."],
  ['X\n\0\0', "R's own format. Save the table with write.csv."],
  ['$FL2', 'an SPSS file. Save it as CSV.'],
  ['<stata_dta>', 'a Stata file. Save it as CSV.'],
  ['PMTiles', 'PMTiles, which holds tiles for display.'],
  ['7z\xbc\xaf', `a 7-Zip archive. ${UNPACK}`],
  ['Rar!', `a RAR archive. ${UNPACK}`],
  ['BZh9', `compressed with bzip2. ${UNPACK}`],
  ['\xfd7zXZ', `compressed with xz. ${UNPACK}`],
  ['\x28\xb5\x2f\xfd', `compressed with Zstandard. ${UNPACK}`],
  // `readTable` reads these, so they come here only where text is needed.
  ['PK\x03\x04', `a workbook or zip archive, ${NOT_TEXT}`],
  ['\xd0\xcf\x11\xe0', `an Excel workbook, ${NOT_TEXT}`],
  ['\x1f\x8b', `compressed with gzip. ${UNPACK}`],
  ['\0\0\x27\x0a', `a shapefile, ${NOT_TEXT}`],
  ['SQLite format', `a GeoPackage or database, ${NOT_TEXT}`],
];

/** What the file is and what to do with it, to follow "this is". */
export function otherFormat(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 263));
  if (start.startsWith('ustar', 257)) return `a tar archive. ${UNPACK}`;
  return FORMATS.find(([signature]) => start.startsWith(signature))?.[1];
}
