// Classic NetCDF under the CF conventions: a variable on a regular grid, or stations as a table.
import { NetCDFReader, type Variable } from 'netcdfjs';
import { axisOfName } from '../../core/coordinate-names.js';
import { describe } from '../../core/errors.js';
import { isGeographic, WGS84 } from '../crs.js';
import { checkLimit, MAX_ROWS } from '../limits.js';
import { checkHeader, type RasterContent } from '../raster.js';
import { parsing, type Source } from '../source.js';
import { cellText, TableBuilder, type Table } from '../table.js';
import { choosePart } from './parts.js';
import { applyBandFacts, crsOfText } from './sidecars.js';

/** For each type: its bytes, its reader, and the value that cells have until they are written. */
const TYPES: Record<string, [number, keyof DataView, number]> = {
  byte: [1, 'getInt8', NaN],
  char: [1, 'getUint8', NaN],
  short: [2, 'getInt16', -32767],
  int: [4, 'getInt32', -2147483647],
  float: [4, 'getFloat32', 9.969209968386869e36],
  double: [8, 'getFloat64', 9.969209968386869e36],
};

function attribute({ attributes }: Variable, wanted: string): unknown {
  const { value } = (attributes as { name: string; value: unknown }[]).find(({ name }) => name === wanted) ?? {};
  return Array.isArray(value) ? value[0] : value;
}

/** The library gives names as bytes, one character for each. */
const fromUtf8 = (text: unknown): string =>
  new TextDecoder().decode(Uint8Array.from(String(text), (byte) => byte.charCodeAt(0)));

/** The library reads the header. Its values would be arrays of arrays with padding among them, so they are read here. */
class Dataset {
  readonly variables: Variable[];
  private readonly reader: NetCDFReader;

  constructor(private readonly source: Source) {
    this.reader = new NetCDFReader(source.bytes);
    this.variables = this.reader.variables ?? [];
  }

  sizeOf(dimension: number): number {
    return this.reader.dimensions[dimension].size || this.reader.recordDimension.length;
  }

  /** The variable that gives a dimension's coordinates. */
  axisOf(dimension: number): Variable | undefined {
    const { name } = this.reader.dimensions[dimension];
    return this.variables.find((variable) => variable.name === name && variable.dimensions.length === 1);
  }

  /** In the file's order, scaled, with NaN for no data. */
  values(variable: Variable): Float64Array {
    const { bytes } = this.source;
    const [size, signed, unwritten] = TYPES[variable.type];
    const isUnsigned = attribute(variable, '_Unsigned') === 'true' && size < 8 && variable.type !== 'float';
    const get = (isUnsigned ? String(signed).replace('Int', 'Uint') : signed) as 'getFloat64';
    const count = variable.dimensions.reduce((product, dimension) => product * this.sizeOf(dimension), 1);
    const run = variable.record ? count / this.sizeOf(variable.dimensions[0]) : count;
    // Records are padded to four bytes, unless they hold one variable alone.
    const stride =
      this.variables.filter(({ record }) => record).length > 1 ? this.reader.recordDimension.recordStep! : run * size;
    if (variable.offset + count * size > bytes.length)
      throw this.source.error('this NetCDF file is cut short. Fetch or save it again.');
    const view = new DataView(bytes.buffer, bytes.byteOffset + variable.offset, bytes.length - variable.offset);
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++)
      values[i] = view[get](Math.floor(i / run) * (variable.record ? stride : 0) + (i % run) * size);
    const number = (name: string): number | undefined => attribute(variable, name) as number | undefined;
    for (const blank of [number('_FillValue') ?? unwritten, number('missing_value') ?? NaN]) {
      // The library reads every byte without a sign, and every larger number with one.
      const nodata =
        size === 1 && !isUnsigned && blank > 127
          ? blank - 256
          : isUnsigned && blank < 0
            ? (blank >>> 0) % (size === 2 ? 0x10000 : Infinity)
            : blank;
      applyBandFacts(values, { nodata }, variable.type === 'float');
    }
    applyBandFacts(values, { scale: number('scale_factor'), offset: number('add_offset') });
    return values;
  }

  async systemOf(variable: Variable, x: Variable): Promise<{ crs?: string; geographic?: boolean }> {
    const mapping = this.variables.find(({ name }) => name === attribute(variable, 'grid_mapping'));
    const names = ['crs_wkt', 'spatial_ref', 'epsg_code', 'proj4', 'proj4_params', 'grid_mapping_name'];
    const text = mapping && names.map((name) => attribute(mapping, name)).find(Boolean);
    const crs = await crsOfText(this.source, text && text !== 'latitude_longitude' ? String(text) : undefined, 'it');
    if (crs && attribute(x, 'units') !== 'km') return { crs, geographic: await isGeographic(crs) };
    const inDegrees = /^degrees?_?e/i.test(String(attribute(x, 'units'))) || (axisOfName(x.name)?.geographic && !text);
    return inDegrees ? { crs: WGS84, geographic: true } : {};
  }
}

/** Which of x, y and z a variable gives, if any. */
function directionOf(variable: Variable | undefined): string | undefined {
  if (!variable) return undefined;
  const units = /^degrees?_?([en])/i.exec(String(attribute(variable, 'units')))?.[1].toLowerCase();
  const named = axisOfName(variable.name);
  const usual = variable.name === 'z' ? 'z' : named?.plain ? named.axis : undefined;
  return attribute(variable, 'axis')?.toString().toLowerCase() ?? (units ? (units === 'e' ? 'x' : 'y') : usual);
}

/** The first coordinate and the step, which is negative if they descend. Undefined if they are uneven. */
function spacingOf(dataset: Dataset, axis: Variable): [number, number] | undefined {
  const values = dataset.values(axis);
  const bounds = dataset.variables.find(({ name }) => name === attribute(axis, 'bounds'));
  const [low, high] = values.length === 1 && bounds ? dataset.values(bounds) : [0, 1];
  const step = values.length > 1 ? (values.at(-1)! - values[0]) / (values.length - 1) : Math.abs(high - low);
  // Coordinates are often of 32 bits.
  return values.every((value, i) => Math.abs(value - values[0] - i * step) <= 0.02 * Math.abs(step))
    ? [values[0], step]
    : undefined;
}

async function readGrid(source: Source, dataset: Dataset, variables: readonly Variable[]): Promise<RasterContent> {
  const [{ dimensions }] = variables;
  const axes = dimensions.map((dimension) => dataset.axisOf(dimension));
  const positions = ['x', 'y', 'z'].map((direction) => axes.findIndex((axis) => directionOf(axis) === direction));
  // Levels that are uneven, alone or of pressure or depth become bands, as times do.
  const levels = axes[positions[2]];
  if (!levels || dataset.sizeOf(dimensions[positions[2]]) < 2 || levels.name !== 'z' || !spacingOf(dataset, levels))
    positions.pop();
  const sizes = dimensions.map((dimension) => dataset.sizeOf(dimension));
  const count = positions.map((position) => sizes[position]);
  const spacings = positions.map((position) => {
    const spacing = spacingOf(dataset, axes[position]!);
    if (!spacing)
      throw source.error(
        `its ${describe(axes[position]!.name)} is unevenly spaced. Resample it, with gdalwarp for example.`,
      );
    return spacing;
  });
  const first = spacings.map(([start, step], axis) => Math.min(start, start + step * (count[axis] - 1)));
  const grid = { first, step: spacings.map(([, step]) => Math.abs(step)), count };
  const others = [...dimensions.keys()].filter((position) => !positions.includes(position));
  const layers = others.reduce((product, position) => product * sizes[position], 1);
  const cells = checkHeader(source, grid, layers * variables.length);

  // How far a step along each of the file's dimensions moves among the cells of all bands.
  const strides: number[] = [];
  let [stride, origin] = [1, 0];
  for (const [axis, position] of [...positions, ...others.reverse()].entries()) {
    const descends = spacings[axis]?.[1] < 0;
    strides[position] = descends ? -stride : stride;
    if (descends) origin += stride * (sizes[position] - 1);
    stride *= sizes[position];
  }
  const bands = variables.flatMap((variable) => {
    const stored = dataset.values(variable);
    const values = new Float64Array(stored.length);
    for (let i = 0; i < stored.length; i++) {
      let at = origin;
      for (let position = sizes.length - 1, rest = i; position >= 0; rest = Math.floor(rest / sizes[position--]))
        at += strides[position] * (rest % sizes[position]);
      values[at] = stored[i];
    }
    const name = fromUtf8(variable.name);
    return Array.from({ length: layers }, (_, k) => ({
      name: layers > 1 ? `${name}_${k + 1}` : name,
      values: values.subarray(k * cells, (k + 1) * cells),
    }));
  });
  return { grid, bands, ...(await dataset.systemOf(variables[0], axes[positions[0]]!)) };
}

async function readStations(source: Source, dataset: Dataset): Promise<Table> {
  const lists = dataset.variables.filter(({ dimensions, type }) => dimensions.length === (type === 'char' ? 2 : 1));
  const [x, y] = ['x', 'y'].map((direction) => lists.find((variable) => directionOf(variable) === direction));
  if (!x || x.dimensions[0] !== y?.dimensions[0])
    throw source.error(
      'it has no variable on a grid of x and y, and no list of stations. A curved grid needs gdalwarp first.',
    );
  const rows = dataset.sizeOf(x.dimensions[0]);
  checkLimit(source.name, rows, MAX_ROWS, 'rows', 'Split it.');
  const variables = [...new Set([x, y, ...lists.filter(({ dimensions }) => dimensions[0] === x.dimensions[0])])];
  const columns = variables.map((variable) => dataset.values(variable));
  const builder = new TableBuilder(
    source,
    variables.map(({ name }) => fromUtf8(name)),
  );
  for (let row = 0; row < rows; row++) {
    const cells = columns.map((values, index) => {
      const width = values.length / rows;
      return variables[index].type === 'char'
        ? new TextDecoder().decode(Uint8Array.from(values.subarray(row * width, (row + 1) * width)))
        : values[row];
    });
    builder.add(cells.map(cellText), row + 1);
  }
  const units = variables.map((variable) => fromUtf8(attribute(variable, 'units') ?? ''));
  const system = await dataset.systemOf(variables.find((variable) => attribute(variable, 'grid_mapping')) ?? x, x);
  return builder.finish({ lineNoun: 'row', units, style: { typed: true }, ...system });
}

export function readNetcdf(source: Source): Promise<RasterContent | Table> {
  return parsing(source, 'NetCDF file', (): Promise<RasterContent | Table> => {
    const dataset = new Dataset(source);
    const gridded = dataset.variables.filter(
      ({ dimensions, type }) =>
        type !== 'char' &&
        ['x', 'y'].every((direction) => dimensions.some((each) => directionOf(dataset.axisOf(each)) === direction)),
    );
    if (gridded.length === 0) return readStations(source, dataset);
    // Variables on one grid are its bands.
    const alike = gridded.every(({ dimensions }) => String(dimensions) === String(gridded[0].dimensions));
    return readGrid(
      source,
      dataset,
      alike && source.options.sheet === undefined ? gridded : [choosePart(source, 'variable', gridded)],
    );
  });
}
