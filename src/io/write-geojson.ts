// GeoJSON: points with their values, contours of a grid of numbers, or the areas of a grid of classes.
import { AquifoldError } from '../core/errors.js';
import { isGrid, type Grid } from '../core/grid.js';
import type { Warning } from '../core/warnings.js';
import { checkContourSize, toContours } from './contours.js';
import { canConvert, conversionWarnings, crsName, epsgCode, projection, WGS84 } from './crs.js';
import { requireGrid } from './numeric-bands.js';
import { axisNames, countTargets, readBands, readCoordinates, runsOf, utf8 } from './results.js';
import type { Results, WriteOptions, Writer } from './results.js';

/** `crs` is the system to convert from. */
async function* pointFeatures(results: Results, crs: string): AsyncGenerator<object[]> {
  const project = await projection(crs, WGS84);
  for (const [start, end] of runsOf(results)) {
    const [x, y, z] = readCoordinates(results.targets, start, end);
    const columns = await readBands(results, start, end);
    yield Array.from(x, (_, row) => {
      const coordinates = [...project([x[row], y[row]]), ...(z ? [z[row]] : [])];
      const values = results.bands.map(({ name, classes }, i) => [name, classes?.[columns[i][row]] ?? columns[i][row]]);
      const geometry = coordinates.every(Number.isFinite) ? { type: 'Point', coordinates } : null;
      return { type: 'Feature', properties: Object.fromEntries(values), geometry };
    });
  }
}

async function* contourFeatures(
  results: Results,
  crs: string | undefined,
  { levels, isobands }: WriteOptions,
): AsyncGenerator<object[]> {
  const grid = results.targets as Grid;
  const [{ name, classes }] = results.bands;
  const [values] = await readBands(results, 0, countTargets(grid));
  if (!classes) return yield (await toContours(grid, values, { levels, isobands, crs })).features;
  for (const [index, label] of classes.entries()) {
    const inside = values.map((value) => Number(value === index));
    const { features } = await toContours(grid, inside, { levels: [0.5], filled: true, crs });
    yield features.map((feature) => ({ ...feature, properties: { [name]: label } }));
  }
}

async function* collection(members: object, batches: AsyncIterable<object[]>): AsyncGenerator<Uint8Array> {
  yield utf8(JSON.stringify({ type: 'FeatureCollection', ...members, features: [] }).slice(0, -2));
  let separator = '\n';
  for await (const features of batches) {
    if (features.length === 0) continue;
    // With < escaped, the text can also stand inside a web page's script.
    yield utf8(separator + features.map((feature) => JSON.stringify(feature).replaceAll('<', '\\u003c')).join(',\n'));
    separator = ',\n';
  }
  yield utf8('\n]}\n');
}

/** Refuses targets that have no longitude and latitude: any of the points, or of a grid's outer cells. */
async function checkConversion({ targets }: Results, name: string, crs: string): Promise<Warning[]> {
  if (crs === WGS84) return [];
  const project = await projection(crs, WGS84);
  const count = countTargets(targets);
  const width = isGrid(targets) ? targets.count[0] : count;
  let place: number[] = [];
  for (let start = 0; start < count; start += width) {
    const [x, y] = readCoordinates(targets, start, start + width);
    const isOuter = start === 0 || start + width === count;
    for (let i = 0; i < width; i += isOuter ? 1 : Math.max(width - 1, 1)) {
      if (Number.isNaN(x[i] + y[i])) continue;
      place = [x[i], y[i]];
      if (!Number.isNaN(project(place)[0])) continue;
      const found = `(${place.join(', ')}) in ${crsName(crs)} is no place on the Earth`;
      throw new AquifoldError('invalid-data', `${name} cannot be written: ${found}. Is that the right system?`);
    }
  }
  return place.length > 0 ? conversionWarnings(crs, WGS84, place) : [];
}

export const writeGeoJson: Writer = async (results, name, options) => {
  const { targets, crs } = results;
  if (isGrid(targets)) checkContourSize(requireGrid(results, name, [2]), options.levels);
  else if (options.isobands) requireGrid(results, `${name}, with isobands,`, [2]);
  if (axisNames(targets).length < 2)
    throw new AquifoldError('invalid-option', `${name} needs x and y, but the targets are 1-D. Use .csv.`);
  // Only a system with a code can be named if it cannot be converted.
  const known = crs !== undefined && (epsgCode(crs) === undefined || (await canConvert(crs)));
  const warnings = known ? await checkConversion(results, name, crs) : [];
  // A system that cannot be converted is named instead, in the older way that GDAL and QGIS still read.
  const named = !known &&
    crs && { crs: { type: 'name', properties: { name: `urn:ogc:def:crs:EPSG::${epsgCode(crs)}` } } };
  const from = known ? crs : undefined;
  const features = isGrid(targets) ? contourFeatures(results, from, options) : pointFeatures(results, from ?? WGS84);
  const advice = crs ? `They are in ${crs}, which Aquifold cannot convert.` : 'With --crs they are converted.';
  const notes = known ? [] : [`Its coordinates are not the longitude and latitude that web maps expect. ${advice}`];
  return [{ name, chunks: collection(named || {}, features), notes, warnings }];
};
