// Classic NetCDF under the CF conventions, with 64-bit offsets. Its header fixes every value's place, so it streams.
import { AquifoldError } from '../core/errors.js';
import { isGrid } from '../core/grid.js';
import { labelOf } from './crs.js';
import { classCodes, legends, readCoded } from './numeric-bands.js';
import { axisNames, countTargets, readCoordinates, runsOf, utf8, type Results, type Writer } from './results.js';

const [CHAR, DOUBLE] = [2, 6];
const [DIMENSIONS, VARIABLES, ATTRIBUTES] = [10, 11, 12];
const MAX_VARIABLE_BYTES = 0xfffffffc;
/** What the NetCDF library allows. */
const MAX_VARIABLES = 8192;

type Attributes = Record<string, string | readonly number[] | undefined | false>;

interface Variable {
  readonly name: string;
  readonly dimensions: readonly number[];
  readonly attributes: Attributes;
  values(): AsyncIterable<ArrayLike<number>> | Iterable<ArrayLike<number>>;
}

function doubles(values: ArrayLike<number>): Uint8Array {
  const view = new DataView(new ArrayBuffer(8 * values.length));
  for (let i = 0; i < values.length; i++) view.setFloat64(8 * i, values[i]);
  return new Uint8Array(view.buffer);
}

const integer = (value: number): number[] => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
const list = (tag: number, items: readonly number[][]): number[] => [
  ...integer(items.length && tag),
  ...integer(items.length),
  ...items.flat(),
];

function text(content: string): number[] {
  const bytes = utf8(content);
  return [...integer(bytes.length), ...bytes, ...new Uint8Array(-bytes.length & 3)];
}

function attributeList(attributes: Attributes): number[] {
  const items = Object.entries(attributes).flatMap(([name, value]) => {
    if (!value) return [];
    const content =
      typeof value === 'string'
        ? [...integer(CHAR), ...text(value)]
        : [...integer(DOUBLE), ...integer(value.length), ...doubles(value)];
    return [[...text(name), ...content]];
  });
  return list(ATTRIBUTES, items);
}

async function* chunksOf(sizes: [string, number][], variables: readonly Variable[]): AsyncGenerator<Uint8Array> {
  const header = (start: number): number[] => {
    let offset = start;
    const entries = variables.map(({ name, dimensions, attributes }) => {
      const size = dimensions.reduce((product, dimension) => product * sizes[dimension][1], 8);
      const place = [...integer(size), ...integer(Math.floor(offset / 0x1_0000_0000)), ...integer(offset)];
      offset += size;
      return [
        ...text(name),
        ...integer(dimensions.length),
        ...dimensions.flatMap(integer),
        ...attributeList(attributes),
        ...integer(DOUBLE),
        ...place,
      ];
    });
    const dimensions = sizes.map(([name, size]) => [...text(name), ...integer(size)]);
    return [
      ...utf8('CDF\x02'),
      ...integer(0),
      ...list(DIMENSIONS, dimensions),
      ...attributeList({ Conventions: 'CF-1.8' }),
      ...list(VARIABLES, entries),
    ];
  };
  yield Uint8Array.from(header(header(0).length));
  for (const variable of variables) for await (const run of variable.values()) yield doubles(run);
}

function axisVariables({ targets, geographic }: Results, runs: readonly [number, number][], unit?: number): Variable[] {
  const units = geographic ? ['degrees_east', 'degrees_north'] : Array(2).fill(unit === 1 ? 'm' : unit && `${unit} m`);
  const standard = geographic ? ['longitude', 'latitude'] : ['projection_x_coordinate', 'projection_y_coordinate'];
  return axisNames(targets).map((name, axis) => ({
    name: (geographic && ['lon', 'lat'][axis]) || name,
    dimensions: [isGrid(targets) ? axis : 0],
    attributes: {
      axis: name.toUpperCase(),
      standard_name: standard[axis],
      units: units[axis],
      positive: axis === 2 && 'up',
    },
    *values() {
      if (isGrid(targets))
        yield Float64Array.from(
          { length: targets.count[axis] },
          (_, i) => targets.first[axis] + i * targets.step[axis],
        );
      else for (const [start, end] of runs) yield readCoordinates(targets, start, end)[axis];
    },
  }));
}

export const writeNetcdf: Writer = async (results, name, { nodata = NaN }) => {
  const { targets, bands, crs } = results;
  const count = countTargets(targets);
  if (8 * count > MAX_VARIABLE_BYTES || bands.length > MAX_VARIABLES - 4 || count === 0)
    throw new AquifoldError(
      'too-large',
      `${name} can hold 1 to 536,870,911 targets, and at most 8,188 bands. Use .vtk or .gslib.`,
    );
  const label = crs === undefined ? undefined : await labelOf(crs);
  const runs = runsOf(results);
  const axes = axisVariables({ ...results, geographic: label?.geographic ?? results.geographic }, runs, label?.unit);
  const sizes: [string, number][] = isGrid(targets)
    ? axes.map((axis, index) => [axis.name, targets.count[index]])
    : [['point', count]];
  const mapping = {
    crs_wkt: label?.wkt,
    spatial_ref: label?.wkt,
    epsg_code: label?.code !== undefined && `EPSG:${label.code}`,
  };
  const system: Variable[] = label ? [{ name: 'crs', dimensions: [], attributes: mapping, values: () => [[0]] }] : [];
  const used = new Set(['crs', 'point', ...axes.map((axis) => axis.name)]);
  const variables = bands.map((band, index): Variable => {
    let plain = band.name
      .replace(/[^\w.+-]+/g, '_')
      .replace(/^(?![a-z])/i, 'v')
      .slice(0, 200);
    while (used.has(plain)) plain += `_${index + 1}`;
    used.add(plain);
    return {
      name: plain,
      dimensions: [...sizes.keys()].reverse(),
      attributes: {
        long_name: band.name,
        _FillValue: [nodata],
        grid_mapping: label && 'crs',
        coordinates: !isGrid(targets) && axes.map((axis) => axis.name).join(' '),
        flag_values: band.classes && classCodes(band),
        flag_meanings: band.classes?.map((each) => each.replace(/\s+/g, '_')).join(' '),
      },
      async *values() {
        for (const [start, end] of runs) yield (await readCoded(results, start, end, nodata))[index];
      },
    };
  });
  const notes = [...legends(bands), ...(crs ? [] : ['It names no coordinate system. --crs gives it one.'])];
  return [{ name, chunks: chunksOf(sizes, [...axes, ...system, ...variables]), notes }];
};
