import { checkKeys, checkNumber, invalidOption } from '../core/checks.js';
import type { Bytes } from '../core/model-format.js';
import { AquifoldError, describe, withCommas } from '../core/errors.js';
import { warning, type Warning } from '../core/warnings.js';
import { renderSvg } from './svg.js';
import type { Figure } from './types.js';

const MAX_PIXELS = 100_000_000;
const BEYOND_OUR_FONTS =
  /[^\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Armenian}\p{sc=Georgian}\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Common}\p{sc=Inherited}]+/u;

export interface PngOptions {
  /** Pixels of the file to one of the figure. Default 2. */
  scale?: number;
  /** TrueType or OpenType files, for scripts that the built-in fonts lack. */
  fonts?: readonly Uint8Array[];
  /** Gets each warning, such as that of a character that no font has. */
  onWarning?: (warning: Warning) => void;
}

/**
 * The figure as the bytes of a PNG file. The first call loads the rasterizer and its fonts.
 *
 * @example
 * const bytes = await renderPng({ panels: [variogramPanel(variogramChart(samples))] }, { scale: 1 });
 */
export async function renderPng(figure: Figure, options: PngOptions = {}): Promise<Bytes> {
  const { scale = 2, fonts = [], onWarning } = checkKeys('renderPng', options, ['scale', 'fonts', 'onWarning']);
  checkNumber('scale', scale, { min: 0.1, max: 20 });
  if (!Array.isArray(fonts) || fonts.some((font) => !ArrayBuffer.isView(font)))
    throw invalidOption('fonts', 'an array that holds the bytes of each font file', fonts);
  const svg = renderSvg(figure);
  const [width, height] = /width="(\d+)" height="(\d+)"/
    .exec(svg)!
    .slice(1)
    .map((side) => Math.ceil(Number(side) * scale));
  if (width * height > MAX_PIXELS) {
    const size = `${withCommas(width)} × ${withCommas(height)} pixels is past the limit of ${withCommas(MAX_PIXELS)}`;
    throw new AquifoldError('too-large', `A picture of ${size}. Use a smaller scale, fewer panels, or SVG.`);
  }
  const lacking = fonts.length === 0 && BEYOND_OUR_FONTS.exec(svg);
  if (lacking) {
    const message = `The built-in fonts cannot write ${describe(lacking[0])}, so the PNG has boxes there. SVG and HTML show it.`;
    onWarning?.(warning('missing-glyphs', message));
  }
  const { rasterize } = await import('./rasterizer.js');
  return rasterize(svg, scale, fonts) as Promise<Bytes>;
}
