// GeoTIFF, with what its sidecars add.
import { fromArrayBuffer, type GeoTIFF, type GeoTIFFImage } from 'geotiff';
import type { Grid } from '../../core/grid.js';
import { crsOfGeoKeys, epsgCode, isGeographic } from '../crs.js';
import { checkHeader, flipRows, type RasterContent } from '../raster.js';
import { parsing, sidecarOf, type Source } from '../source.js';
import { applyBandFacts, crsOfSidecar, crsOfText, readAuxiliary, worldTransform, type Transform } from './sidecars.js';
import { readPixels } from './tiff-pixels.js';

const PIXEL_IS_POINT = 2;
const [MODEL_PROJECTED, MODEL_GEOGRAPHIC] = [1, 2];
/** The kind of image that is the mask of the first, at its full size. */
const MASK = 4;
const ALPHAS = [1, 2];
const FLOATING_POINT = 3;
/** A mask comes before or among the overviews, of which there are a few. */
const MAX_IMAGES = 40;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const unescape = (text: string): string => text.replace(/&(amp|lt|gt|quot|apos);/g, (_, name) => ENTITIES[name]);
const openTiff = (bytes: Uint8Array): Promise<GeoTIFF> => fromArrayBuffer(new Uint8Array(bytes).buffer);

async function ownTransform(image: GeoTIFFImage): Promise<Transform | undefined> {
  const tags = image.fileDirectory;
  const matrix = await tags.loadValue('ModelTransformation');
  const [tie, scale] = [await tags.loadValue('ModelTiepoint'), await tags.loadValue('ModelPixelScale')];
  if (!matrix && !(tie && scale)) return undefined;
  const [dx, dy] = matrix ? [matrix[0], matrix[5]] : [scale![0], -scale![1]];
  const [x, y] = matrix ? [matrix[3], matrix[7]] : [tie![3] - tie![0] * dx, tie![4] - tie![1] * dy];
  const toCorner = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0;
  return [x - toCorner * dx, dx, matrix?.[1] ?? 0, y - toCorner * dy, matrix?.[4] ?? 0, dy];
}

function gridOf(source: Source, image: GeoTIFFImage, [x, dx, xSkew, y, ySkew, dy]: Transform): Grid {
  if (dx < 0 || xSkew !== 0 || ySkew !== 0)
    throw source.error('its cells are rotated or mirrored. Put it north up with gdalwarp.');
  const count = [image.getWidth(), image.getHeight()];
  return { first: [x + dx / 2, y + (0.5 + (dy < 0 ? count[1] - 1 : 0)) * dy], step: [dx, Math.abs(dy)], count };
}

async function ownSystem(source: Source, image: GeoTIFFImage): Promise<{ crs?: string; geographic?: boolean }> {
  const keys = image.getGeoKeys() ?? {};
  const model = keys.GTModelTypeGeoKey;
  const geographic = model === MODEL_GEOGRAPHIC ? true : model === MODEL_PROJECTED ? false : undefined;
  const code = epsgCode(geographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey);
  // ArcGIS and GDAL keep here what the keys cannot say.
  const [, text] = /ESRI PE String = ([^|]*)/.exec(`${keys.PCSCitationGeoKey}|${keys.GTCitationGeoKey}`) ?? [];
  if (code === undefined && text) return { geographic, crs: await crsOfText(source, text, 'it') };
  if (geographic === undefined) return { crs: code === undefined ? undefined : `EPSG:${code}` };
  const crs = await crsOfGeoKeys(keys, geographic, code);
  if (!crs) source.warn('unknown-crs', 'the coordinate system in it is not understood. --crs names one.');
  return { geographic, crs };
}

async function maskOf(tiff: GeoTIFF): Promise<GeoTIFFImage | undefined> {
  for (let index = 1; index < MAX_IMAGES; index++) {
    const image = await tiff.getImage(index).catch(() => undefined);
    if (!image) break;
    if ((await image.fileDirectory.loadValue('NewSubfileType')) === MASK) return image;
  }
  return undefined;
}

/** Which pixels are valid, from a later image of the file or from a .msk beside it. */
async function readMaskBands(source: Source, tiff: GeoTIFF, { count }: Grid): Promise<Float64Array[]> {
  const inner = await maskOf(tiff);
  const bytes = inner ? source.bytes : await sidecarOf(source, '.msk');
  if (!bytes) return [];
  const image = inner ?? (await (await openTiff(bytes)).getImage());
  if (image.getWidth() !== count[0] || image.getHeight() !== count[1])
    throw source.error('its mask is of another size.');
  checkHeader(source, { count, first: count, step: count }, image.getSamplesPerPixel());
  return readPixels({ ...source, bytes }, image);
}

async function decode(source: Source): Promise<RasterContent> {
  const tiff = await openTiff(source.bytes);
  const image = await tiff.getImage();
  const auxiliary = await readAuxiliary(source);
  // In GDAL's order.
  const transform = auxiliary.transform ?? (await ownTransform(image)) ?? (await worldTransform(source));
  if (!transform)
    throw source.error(
      'this TIFF does not say where it lies, and has no world file. Add that with gdal_translate -a_ullr.',
    );
  const grid = gridOf(source, image, transform);
  checkHeader(source, grid, image.getSamplesPerPixel());

  const stored = await readPixels(source, image);
  const extras = Array.from((await image.fileDirectory.loadValue('ExtraSamples')) ?? []);
  const alpha = stored.length > 1 && ALPHAS.includes(Number(extras.at(-1))) ? stored.pop() : undefined;
  const masks = alpha ? [alpha] : await readMaskBands(source, tiff, grid);
  const bands = [];
  for (const [index, values] of stored.entries()) {
    const { DESCRIPTION, SCALE = 1, OFFSET = 0 } = (await image.getGDALMetadata(index)) ?? {};
    // GDAL escapes its metadata twice.
    const ownName = DESCRIPTION ? unescape(unescape(String(DESCRIPTION))) : `band${index + 1}`;
    const {
      name = ownName,
      nodata = image.getGDALNoData() ?? NaN,
      scale = Number(SCALE),
      offset = Number(OFFSET),
    } = auxiliary.bands[index] ?? {};
    const isSingle = image.getSampleFormat(index) === FLOATING_POINT && image.getBitsPerSample(index) <= 32;
    applyBandFacts(values, { nodata, scale, offset }, isSingle);
    const mask = masks[index] ?? masks[0];
    if (mask) for (let i = 0; i < values.length; i++) if (!(mask[i] > 0)) values[i] = NaN;
    bands.push({ name, values: transform[5] < 0 ? flipRows(values, grid.count[0]) : values });
  }
  const own = auxiliary.crs ? { crs: auxiliary.crs } : await ownSystem(source, image);
  const crs = own.crs ?? (await crsOfSidecar(source));
  return { grid, bands, crs, geographic: own.geographic ?? (crs === undefined ? undefined : await isGeographic(crs)) };
}

export const readGeoTiff = (source: Source): Promise<RasterContent> => parsing(source, 'TIFF', () => decode(source));
