// What the files beside a raster or a shapefile say of it: .prj, world files and GDAL's .aux.xml.
import { identifyCrs, isGeographic } from '../crs.js';
import { plainNumber } from '../number-text.js';
import type { RasterContent } from '../raster.js';
import { parsing, readText, sidecarOf, type Source } from '../source.js';

/** As GDAL has it: x of the corner, its steps along a row and down a column, and then the same of y. */
export type Transform = readonly number[];

export interface BandFacts {
  readonly name?: string;
  readonly nodata?: number;
  readonly scale?: number;
  readonly offset?: number;
}

export interface Auxiliary {
  readonly crs?: string;
  readonly transform?: Transform;
  readonly bands: readonly (BandFacts | undefined)[];
}

async function sidecarText(source: Source, ...endings: string[]): Promise<string | undefined> {
  const bytes = await sidecarOf(source, ...endings);
  return bytes?.some((byte) => byte > 32)
    ? readText(bytes, { name: `The ${endings[0]} beside ${source.name}` })
    : undefined;
}

/** The system of a text that a file holds, with a warning if it is not understood. */
export async function crsOfText(source: Source, text: string | undefined, holder: string): Promise<string | undefined> {
  const crs = text ? await identifyCrs(text) : undefined;
  // A local system says that the coordinates have no known place.
  if (text && !crs && !/^\s*(LOCAL_CS|ENGCRS|undefined)/.test(text))
    source.warn('unknown-crs', `the coordinate system in ${holder} is not understood. --crs names one.`);
  return crs;
}

export const crsOfSidecar = async (source: Source): Promise<string | undefined> =>
  crsOfText(source, await sidecarText(source, '.prj'), 'its .prj');

/** A world file gives the center of the first cell. */
export async function worldTransform(source: Source): Promise<Transform | undefined> {
  const text = await sidecarText(source, '.tfw', '.tifw', '.tiffw', '.wld');
  if (text === undefined) return undefined;
  const numbers = text.trim().replaceAll(',', '.').split(/\s+/, 6).map(plainNumber);
  if (numbers.filter(Number.isFinite).length < 6) throw source.error('its world file does not hold six numbers.');
  const [a, d, b, e, x, y] = numbers;
  return [x - (a + b) / 2, a, b, y - (d + e) / 2, d, e];
}

export async function readAuxiliary(source: Source): Promise<Auxiliary> {
  const text = await sidecarText(source, '.aux.xml');
  if (text === undefined) return { bands: [] };
  const { childrenOf, parseXml } = await import('./xml.js');
  const root = await parsing(source, "raster's .aux.xml", () => parseXml(text).documentElement!);
  const textOf = (parent: typeof root, name: string): string | undefined =>
    childrenOf(parent, name)[0]?.textContent?.trim() || undefined;
  const bands: BandFacts[] = [];
  for (const band of childrenOf(root, 'PAMRasterBand')) {
    const [nodata, scale, offset] = ['NoDataValue', 'Scale', 'Offset']
      .map((name) => textOf(band, name))
      .map((each) => (each ? Number(each) : undefined));
    bands[Number(band.getAttribute('band')) - 1] = { name: textOf(band, 'Description'), nodata, scale, offset };
  }
  const transform = textOf(root, 'GeoTransform')?.split(',').map(Number);
  return { crs: await crsOfText(source, textOf(root, 'SRS'), 'its .aux.xml'), transform, bands };
}

/** Blanks no-data, and then scales, in place. No-data is often written with fewer digits than a 32-bit number has. */
export function applyBandFacts(
  values: Float64Array,
  { nodata = NaN, scale = 1, offset = 0 }: BandFacts,
  single = false,
): void {
  const blank = single ? Math.fround(nodata) : nodata;
  // 103 × 0.1 is not the 10.3 that was meant, but 103 ÷ 10 is.
  const divisor = Number.isInteger(1 / scale) ? 1 / scale : undefined;
  for (let i = 0; i < values.length; i++)
    values[i] = values[i] === blank ? NaN : (divisor ? values[i] / divisor : values[i] * scale) + offset;
}

/** For grids of text, which hold no system of their own. */
export async function withSidecars(source: Source, content: RasterContent): Promise<RasterContent> {
  const auxiliary = await readAuxiliary(source);
  content.bands.forEach(({ values }, index) => applyBandFacts(values, auxiliary.bands[index] ?? {}));
  const crs = auxiliary.crs ?? (await crsOfSidecar(source));
  return crs ? { ...content, crs, geographic: await isGeographic(crs) } : content;
}
