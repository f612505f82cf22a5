// The pixels of one image of a TIFF. The decoder reads as 0 the pixels that LERC masks and the blocks that are left
// out, and undoes differences only of small little-endian numbers, so those three are done here.
import { unzlibSync } from 'fflate/browser';
import { getDecoder, type GeoTIFFImage, type Pool } from 'geotiff';
import { MAX_RASTER_VALUES } from '../limits.js';
import type { Source } from '../source.js';

const LERC = 34887;
/** The compression that LERC may have around it. */
const [LERC_DEFLATE, LERC_ZSTD] = [1, 2];
const ZSTD = 50000;
const [DIFFERENCES, FLOATING_DIFFERENCES] = [2, 3];

type DecoderParameters = Parameters<typeof getDecoder>[1];

/** The decoder trusts the directory, and would loop for ever over blocks of no size. Returns their sizes. */
async function checkBlocks(source: Source, image: GeoTIFFImage): Promise<number[]> {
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
  return sizes;
}

/** Adds each number to the next in its row, byte by byte, which suits any size and either byte order. */
function addUp(bytes: Uint8Array, rowBytes: number, size: number, stride: number, littleEndian: boolean): void {
  for (let row = 0; row < bytes.length; row += rowBytes) {
    for (let number = row + stride; number < Math.min(row + rowBytes, bytes.length); number += size) {
      for (let digit = 0, carry = 0; digit < size; digit++, carry >>= 8) {
        const at = number + (littleEndian ? digit : size - 1 - digit);
        bytes[at] = carry += bytes[at] + bytes[at - stride];
      }
    }
  }
}

/** Stands in for the decoder's pool of workers, through which every block passes. `onMask` hears of LERC's masks. */
function ownDecoding(image: GeoTIFFImage, onMask: (decoded: ArrayBufferLike, mask: Uint8Array) => void): Pool {
  const size = image.getBitsPerSample() / 8;
  const stride = size * (image.planarConfiguration === 2 ? 1 : image.getSamplesPerPixel());
  const bindParameters = (compression: number, parameters: DecoderParameters): unknown => {
    const { predictor } = parameters;
    const plain = { ...parameters, predictor: predictor === DIFFERENCES ? 1 : predictor };
    const unpack = async (kind: number, block: ArrayBuffer): Promise<ArrayBuffer> =>
      (await (await getDecoder(kind, plain)).decode(block)) as ArrayBuffer;
    const decode = async (block: ArrayBuffer): Promise<ArrayBuffer> => {
      if (compression === LERC) {
        const outer = (parameters as { LercParameters?: number[] }).LercParameters?.[1];
        const blob =
          outer === LERC_DEFLATE
            ? unzlibSync(new Uint8Array(block)).buffer
            : outer === LERC_ZSTD
              ? await unpack(ZSTD, block)
              : block;
        const { default: Lerc } = await import('lerc');
        const { pixels, mask } = Lerc.decode(blob as ArrayBuffer, {
          returnPixelInterleavedDims: image.planarConfiguration === 1,
        });
        if (mask) onMask(pixels[0].buffer, mask);
        return pixels[0].buffer;
      }
      const decoded = await unpack(compression, block);
      const bytes = new Uint8Array(decoded);
      if (predictor === DIFFERENCES) addUp(bytes, stride * image.getTileWidth(), size, stride, image.littleEndian);
      return decoded;
    };
    return { decode };
  };
  return { bindParameters } as unknown as Pool;
}

/** Each band in the file's order of rows, with NaN where no pixel is stored. */
export async function readPixels(source: Source, image: GeoTIFFImage): Promise<Float64Array[]> {
  const sizes = await checkBlocks(source, image);
  // Libraries disagree on the order of the bytes here, and some do not read back their own files.
  if (!image.littleEndian && Number(await image.fileDirectory.loadValue('Predictor')) === FLOATING_DIFFERENCES)
    throw source.error('this TIFF is big-endian with a predictor for floating point. Save it little-endian.');
  const masks = new WeakMap<ArrayBufferLike, Uint8Array>();
  const gaps: { x: number; y: number; sample: number; mask?: Uint8Array }[] = [];
  const [width, height, blockWidth, blockHeight] = [
    image.getWidth(),
    image.getHeight(),
    image.getTileWidth(),
    image.getTileHeight(),
  ];
  const [across, down] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  const fetchBlock = image.getTileOrStrip.bind(image);
  image.getTileOrStrip = async (x, y, sample, ...rest) => {
    const block = await fetchBlock(x, y, sample, ...rest);
    const mask = masks.get(block.data);
    if (mask || sizes[x + across * (y + down * sample)] === 0) gaps.push({ x, y, sample, mask });
    return block;
  };
  const stored = await image.readRasters({ pool: ownDecoding(image, (decoded, mask) => masks.set(decoded, mask)) });
  const bands = Array.from(stored, (band) => new Float64Array(band));
  for (const { x, y, sample, mask } of gaps) {
    for (const band of image.planarConfiguration === 2 ? [bands[sample]] : bands)
      for (let row = 0; row < Math.min(blockHeight, height - y * blockHeight); row++)
        for (let column = 0; column < Math.min(blockWidth, width - x * blockWidth); column++)
          if (!mask?.[column + row * blockWidth]) band[x * blockWidth + column + (y * blockHeight + row) * width] = NaN;
  }
  return bands;
}
