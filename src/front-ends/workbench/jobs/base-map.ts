// The user's own files as a base map: lines and polygons, or a raster such as an aerial photograph.
import { AquifoldError } from '../../../index.js';
import { rasterValuesAt, readRaster, readShapes, type Raster, type Shapes } from '../../../io/index.js';
import { boundsOf, boxAround, latitudeOf, longitudeOf, uOf, vOf, type Bounds } from '../../map/mercator.js';
import { filesOf, readingOf } from '../files.js';
import { georeferenceOf } from '../georeference.js';
import { extentOf, systemOf, type Site, type Source } from '../study.js';

/** A raster is redrawn once, in so many pixels a side, over the site and half as far again on each side. */
const SIDE = 1024;

export type BaseLayer = Shapes | { readonly bounds: Bounds; readonly side: number; readonly pixels: Uint8ClampedArray };

async function imageOf(raster: Raster, site: Site): Promise<BaseLayer> {
  const { forward, inverse } = await georeferenceOf(site);
  const corners = site.bounds[0].flatMap((x) => site.bounds[1].map((y) => inverse([x, y])));
  const [u, v] = [corners.map(([east]) => uOf(east)), corners.map(([, north]) => vOf(north))];
  const inner = boxAround(u, v);
  const box = boxAround(u, v, Math.max(inner.right - inner.left, inner.bottom - inner.top) / 2);
  const [x, y] = [new Float64Array(SIDE * SIDE), new Float64Array(SIDE * SIDE)];
  for (let row = 0, pixel = 0; row < SIDE; row++) {
    const latitude = latitudeOf(box.top + ((row + 0.5) / SIDE) * (box.bottom - box.top));
    for (let column = 0; column < SIDE; column++, pixel++)
      [x[pixel], y[pixel]] = forward([
        longitudeOf(box.left + ((column + 0.5) / SIDE) * (box.right - box.left)),
        latitude,
      ]);
  }
  const names = raster.bands.slice(0, raster.bands.length >= 3 ? 3 : 1).map(({ name }) => name);
  const bands = await Promise.all(names.map((band) => rasterValuesAt(raster, { x, y }, { band, crs: systemOf(site) })));
  const [least, most] = extentOf(bands.flatMap(extentOf));
  if (least > most)
    throw new AquifoldError(
      'invalid-data',
      `${raster.name} lies far from the samples. Is it in another coordinate system?`,
    );
  const pixels = new Uint8ClampedArray(4 * SIDE * SIDE).map((_, index) => {
    const value = bands[(index % 4) % bands.length][index >> 2];
    return Number.isNaN(value) ? 0 : index % 4 === 3 ? 255 : (255 * (value - least)) / (most - least);
  });
  return { bounds: boundsOf(box), side: SIDE, pixels };
}

export async function readBase(files: Source['files'], reading: Source['reading'], site: Site): Promise<BaseLayer[]> {
  const read = async (file: Source['files'][number]): Promise<BaseLayer> => {
    const options = readingOf({ files, reading }, file);
    const raster = await readRaster(file.bytes, options).catch(() => undefined);
    return raster ? imageOf(raster, site) : readShapes(file.bytes, { ...options, crs: systemOf(site) });
  };
  return Promise.all(filesOf({ files }, 'base').map(read));
}
