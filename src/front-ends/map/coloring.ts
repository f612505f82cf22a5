// From shades to colors, and the legend that explains them.
import { channelsOf, paletteOf, ticksOf } from '../../plot/colors.js';
import { formatNumber } from '../../plot/ticks.js';
import { MOST_SHADES, type Appearance } from './surface.js';

/** Pixels as `new ImageData(data, width, height)` takes them: red, green, blue and opacity, from the top left. */
export interface TileImage {
  readonly width: number;
  readonly height: number;
  readonly data: ImageData['data'];
}

/** What is needed to draw a legend. */
export interface Legend {
  readonly title: string;
  /** CSS colors: one for each class, or the shades of a bar from its low end to its high end. */
  readonly colors: readonly string[];
  /** The names of the classes, if the map shows classes. */
  readonly classes?: readonly string[];
  /** Numbers to write along the bar, each `at` a place from 0 to 1. */
  readonly ticks: readonly { readonly value: number; readonly label: string; readonly at: number }[];
}

export interface Coloring {
  readonly legend: Legend;
  /** Red, green, blue and opacity of each shade, the clear one first. */
  readonly channels: Uint8Array<ArrayBuffer>;
}

function titleOf({ show, color }: Appearance, name: string | undefined, limit: number | undefined): string {
  if (color.title !== undefined) return String(color.title);
  if (show === 'exceedance') return `Chance of ${name ?? 'being'} above ${formatNumber(limit!)}`;
  return show === 'uncertainty' ? `Uncertainty${name ? ` of ${name}` : ''}` : (name ?? '');
}

/** `name` is that of the variable. */
export function coloringOf(appearance: Appearance, limit?: number, name?: string): Coloring {
  const { color, extent } = appearance;
  const palette = paletteOf(color, [color.domain ?? extent], MOST_SHADES);
  const { colors, categories: classes } = palette;
  const legend = { title: titleOf(appearance, name, limit), colors, classes, ticks: ticksOf(palette, 4) };
  return { legend, channels: channelsOf(['transparent', ...colors]) };
}

export function paintTile(shades: Uint8Array, { channels }: Coloring): TileImage {
  const [table, pixels] = [new Uint32Array(channels.buffer), new Uint32Array(shades.length)];
  for (let i = 0; i < shades.length; i++) pixels[i] = table[shades[i]];
  const side = Math.sqrt(shades.length);
  return { width: side, height: side, data: new Uint8ClampedArray(pixels.buffer) };
}
