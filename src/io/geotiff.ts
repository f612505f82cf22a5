import type { GeoTIFFImage } from 'geotiff';
import { AquifoldError } from '../core/errors.js';
import type { Grid } from '../core/grid.js';
import { epsgCode } from './crs.js';
import { MAX_RASTER_VALUES } from './limits.js';
import { checkHeader, flipRows, type RasterContent } from './raster.js';
import { startsWith, type Source } from './source.js';

const PIXEL_IS_POINT = 2;
const MODEL_GEOGRAPHIC = 2;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export const isTiff = (source: Source): boolean =>
  ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].some((signature) => startsWith(source, signature));

const unescape = (text: string): string => text.replace(/&(amp|lt|gt|quot|apos);/g, (_, name) => ENTITIES[name]);

/** The grid, and whether the file's first row is its northern one. */
async function gridOf(source: Source, image: GeoTIFFImage): Promise<{ grid: Grid; northFirst: boolean }> {
  const tags = image.fileDirectory;
  const matrix = await tags.loadValue('ModelTransformation');
  const [tie, scale] = [await tags.loadValue('ModelTiepoint'), await tags.loadValue('ModelPixelScale')];
  if (!matrix && !(tie && scale))
    throw source.error('this TIFF does not say where it lies. Add that with gdal_translate -a_ullr, or gdalwarp.');
  const [dx, dy] = matrix ? [matrix[0], matrix[5]] : [scale![0], -scale![1]];
  if (dx < 0 || (matrix && (matrix[1] !== 0 || matrix[4] !== 0)))
    throw source.error('its cells are rotated or mirrored. Put it north up with gdalwarp.');
  const corner = matrix ? [matrix[3], matrix[7]] : [tie![3] - tie![0] * dx, tie![4] - tie![1] * dy];
  const toCenter = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  const count = [image.getWidth(), image.getHeight()];
  const first = [corner[0] + toCenter * dx, corner[1] + (toCenter + (dy < 0 ? count[1] - 1 : 0)) * dy];
  return { grid: { first, step: [dx, Math.abs(dy)], count }, northFirst: dy < 0 };
}

/** The decoder trusts the directory, and would loop for ever over blocks of no size. */
async function checkBlocks(source: Source, image: GeoTIFFImage): Promise<void> {
  const tags = image.fileDirectory;
  const list = async (name: 'Offsets' | 'ByteCounts'): Promise<number[]> =>
    Array.from((await tags.loadValue(`${image.isTiled ? 'Tile' : 'Strip'}${name}`)) ?? [], Number);
  const [width, height, bands] = [image.getTileWidth(), image.getTileHeight(), image.getSamplesPerPixel()];
  const planes = image.planarConfiguration === 2 ? bands : 1;
  const blocks = planes * Math.ceil(image.getWidth() / width) * Math.ceil(image.getHeight() / height);
  const [starts, sizes] = [await list('Offsets'), await list('ByteCounts')];
  if (!(bands > 0 && width * height <= MAX_RASTER_VALUES && blocks === starts.length && blocks === sizes.length))
    throw source.error('this TIFF is damaged: its blocks do not match its size. Fetch or save it again.');
  if (starts.some((start, i) => start + sizes[i] > source.bytes.length))
    throw source.error('this TIFF is cut short. Fetch or save it again.');
}

async function decode(source: Source): Promise<RasterContent> {
  const { fromArrayBuffer } = await import('geotiff');
  const image = await (await fromArrayBuffer(new Uint8Array(source.bytes).buffer)).getImage();
  const { grid, northFirst } = await gridOf(source, image);
  checkHeader(source, grid, image.getSamplesPerPixel());
  await checkBlocks(source, image);
  // The decoder would undo the differences in the wrong byte order, and give wrong values.
  if (!image.littleEndian && Number((await image.fileDirectory.loadValue('Predictor')) ?? 1) > 1)
    throw source.error('this TIFF is big-endian with a predictor, which cannot be read. Copy it with gdal_translate.');

  const nodata = image.getGDALNoData() ?? NaN;
  const bands = [];
  for (const [index, stored] of (await image.readRasters()).entries()) {
    const { DESCRIPTION, SCALE = 1, OFFSET = 0 } = (await image.getGDALMetadata(index)) ?? {};
    const blank = stored instanceof Float32Array ? Math.fround(nodata) : nodata;
    const [scale, offset] = [Number(SCALE), Number(OFFSET)];
    const values = new Float64Array(stored);
    for (let i = 0; i < values.length; i++) values[i] = values[i] === blank ? NaN : values[i] * scale + offset;
    // GDAL escapes its metadata twice.
    const name = DESCRIPTION ? unescape(unescape(String(DESCRIPTION))) : `band${index + 1}`;
    bands.push({ name, values: northFirst ? flipRows(values, grid.count[0]) : values });
  }
  const keys = image.getGeoKeys() ?? {};
  const geographic = keys.GTModelTypeGeoKey ? keys.GTModelTypeGeoKey === MODEL_GEOGRAPHIC : undefined;
  const code = epsgCode(geographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey);
  return { grid, bands, geographic, crs: code === undefined ? undefined : `EPSG:${code}` };
}

export async function readGeoTiff(source: Source): Promise<RasterContent> {
  try {
    return await decode(source);
  } catch (error) {
    if (error instanceof AquifoldError) throw error;
    const reason = error instanceof Error ? error.message : String(error);
    throw source.error(`this TIFF cannot be read (${reason}). If GDAL opens it, copy it with gdal_translate.`);
  }
}
