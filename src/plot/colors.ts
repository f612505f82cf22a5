// Color scales. Every scheme stays readable with the common kinds of color blindness.
import { rgb } from 'd3-color';
import * as chromatic from 'd3-scale-chromatic';
import { checkChoice, checkKeys, checkNumbers, invalidOption } from '../core/checks.js';
import { AquifoldError, withCommas } from '../core/errors.js';
import { checkStops, fixSpacing, fractionAmong, shadingOf } from './spacing.js';
import { extentOf, formatNumber, linearTicks, logTicks, type Domain, type Tick } from './ticks.js';
import type { ColorScale, ColorScheme, Values } from './types.js';

/** The palest end is left out, so that it differs from a cell without a value. */
const fromTint =
  (scheme: (at: number) => string, palest = 0.06) =>
  (at: number) =>
    scheme(palest + (1 - palest) * at);

const SCHEMES: Record<ColorScheme, (at: number) => string> = {
  viridis: chromatic.interpolateViridis,
  cividis: chromatic.interpolateCividis,
  magma: chromatic.interpolateMagma,
  blues: fromTint(chromatic.interpolateBlues),
  oranges: fromTint(chromatic.interpolateOranges),
  // Pale purple is nearly gray, and a chance of 0 must not look like a place that was not estimated.
  purples: fromTint(chromatic.interpolatePurples, 0.22),
  'blue-red': (at) => chromatic.interpolateRdBu(1 - at),
  'brown-teal': chromatic.interpolateBrBG,
};

/** Okabe and Ito's colors, then some of Paul Tol's. */
const DISTINCT = '#0072b2 #e69f00 #009e73 #cc79a7 #56b4e9 #d55e00 #f0e442 #332288 #999999 #882255 #44aa99 #999933';
const KEYS = ['title', 'scheme', 'domain', 'spacing', 'log', 'reverse', 'categories', 'colors', 'legend'];
const SHADES = 256;
const MAX_CATEGORIES = 10_000;

export function distinctColor(index: number): string {
  return DISTINCT.split(' ')[index] ?? chromatic.interpolateCividis((index * 0.618) % 1);
}

/** Only a plain color passes: in SVG, a paint can also be an address. */
export function checkColor(name: string, color: unknown): string {
  const parsed = rgb(String(color));
  if (!parsed.displayable() && parsed.opacity !== 0)
    throw invalidOption(name, 'a CSS color, such as "#0072b2" or "black"', color);
  return parsed.opacity === 1 ? parsed.formatHex() : parsed.formatRgb();
}

export function isDark(color: string): boolean {
  const { r, g, b } = rgb(color);
  return 0.3 * r + 0.59 * g + 0.11 * b < 125;
}

export interface Palette {
  readonly title: string;
  readonly colors: readonly string[];
  /** The position of a value's color, or −1 if it is missing. */
  indexOf(value: unknown): number;
  readonly categories?: readonly string[];
  /** For numbers: two or more that lie evenly along the scale. Null when there is none to show. */
  readonly domain: readonly number[] | null;
  readonly log: boolean;
  /** Whether there are values below and above the domain. */
  readonly beyond: readonly [boolean, boolean];
  /** The value, if there is only one. */
  readonly constant?: number;
}

export function checkDomain(name: string, domain: unknown, log = false): Domain {
  const [low, high] = checkStops(name, checkNumbers(name, domain, {}, 2), log);
  return [low, high];
}

/** The names of classes among the values, sorted, or undefined if they are numbers. */
export function categoriesOf(columns: readonly Values[]): string[] | undefined {
  const names = new Set<string>();
  for (const column of columns) {
    if (ArrayBuffer.isView(column)) continue;
    for (let i = 0; i < column.length; i++) if (typeof column[i] === 'string') names.add(column[i] as string);
  }
  names.delete('');
  if (names.size > MAX_CATEGORIES) {
    const counts = `${withCommas(names.size)} classes, and the limit is ${withCommas(MAX_CATEGORIES)}`;
    throw new AquifoldError('too-large', `The values have ${counts}. If they are numbers, pass them as numbers.`);
  }
  return names.size > 0 ? [...names].sort(new Intl.Collator('en', { numeric: true }).compare) : undefined;
}

/** A blend of the user's colors. With as many as the domain has numbers, each stands at its number. */
function blendOf(colors: readonly string[], domain: readonly number[] = []): (at: number) => string {
  if (!Array.isArray(colors) || colors.length < 2)
    throw invalidOption('color.colors', 'at least two colors for a scale of numbers', colors);
  const channels = colors.map((color, index) => rgb(checkColor(`color.colors[${index}]`, color)));
  const stops = [...new Set(domain)];
  const paired = domain.length === colors.length && stops.length > 1;
  const places = colors.map((_, i) =>
    paired ? stops.indexOf(domain[i]) / (stops.length - 1) : i / (colors.length - 1),
  );
  return (at) => {
    const part = Math.min(
      places.findLastIndex((place) => place <= at),
      places.length - 2,
    );
    const share = (at - places[part]) / (places[part + 1] - places[part]) || 0;
    const [from, to] = channels.slice(part);
    // A clear color has no hue, and takes its neighbor's.
    const [r, g, b, opacity] = (['r', 'g', 'b', 'opacity'] as const).map((channel) => {
      const [low, high] = [from[channel], to[channel]];
      return Number.isNaN(low + high) ? low || high || 0 : low + share * (high - low);
    });
    return String(rgb(r, g, b, opacity));
  };
}

/** `most` is the greatest number of shades for a scale of numbers. */
export function paletteOf(scale: ColorScale, columns: readonly Values[], most = SHADES): Palette {
  checkKeys('color', scale, KEYS);
  const title = String(scale.title ?? '');
  const categories = scale.categories?.map(String) ?? categoriesOf(columns);
  if (categories) {
    const positions = new Map<unknown, number>();
    categories.forEach((name, index) => positions.set(name, index).set(index, index));
    const colors = categories.map((_, index) =>
      checkColor(`color.colors[${index}]`, scale.colors?.[index] ?? distinctColor(index)),
    );
    const indexOf = (value: unknown): number => positions.get(value) ?? -1;
    return { title, colors, indexOf, categories, domain: null, log: false, beyond: [false, false] };
  }

  const fixed = fixSpacing(scale, columns);
  const { domain: wanted, log = false } = fixed;
  const { stops, shades, fraction } = shadingOf(fixed, most);
  const scheme = scale.colors
    ? blendOf(scale.colors, wanted)
    : SCHEMES[checkChoice('color.scheme', scale.scheme ?? 'viridis', Object.keys(SCHEMES) as ColorScheme[])];
  const colors = Array.from({ length: shades }, (_, shade) => checkColor('A shade', scheme(shade / (shades - 1))));
  if (scale.reverse) colors.reverse();
  const found = extentOf(columns);
  return {
    title,
    colors,
    indexOf: (value) =>
      typeof value === 'number' && value === value
        ? Math.max(0, Math.min(shades - 1, Math.floor((fraction(value) || 0) * shades)))
        : -1,
    domain: found && stops,
    log,
    beyond: [found !== null && !(fraction(found[0]) > -1e-6), found !== null && fraction(found[1]) > 1 + 1e-6],
    constant: wanted && wanted[0] !== stops[0] ? wanted[0] : undefined,
  };
}

/** About `count` values to write beside a color bar, each with its place from 0 to 1. */
export function ticksOf({ domain, log, constant }: Palette, count: number): (Tick & { readonly at: number })[] {
  if (!domain) return [];
  const fraction = fractionAmong(domain, log);
  const stride = Math.ceil(domain.length / (2 * count));
  const listed = constant === undefined ? domain.filter((_, index) => index % stride === 0) : [constant];
  const ticks =
    constant === undefined && domain.length === 2
      ? (log ? logTicks : linearTicks)([domain[0], domain[1]], count)
      : listed.map((value) => ({ value, label: formatNumber(value) }));
  return ticks.map((tick) => ({ ...tick, at: fraction(tick.value) }));
}

/** Red, green, blue and opacity of each color. */
export function channelsOf(colors: readonly string[]): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(colors.map((color) => rgb(color)).flatMap(({ r, g, b, opacity }) => [r, g, b, 255 * opacity]));
}

/** Red, green, blue and opacity of each cell, top row first. `valueAt` counts rows from the top too. */
export function paint(
  palette: Palette,
  width: number,
  height: number,
  valueAt: (column: number, row: number) => unknown,
): Uint8ClampedArray<ArrayBuffer> {
  const table = new Uint32Array(channelsOf(palette.colors).buffer);
  const cells = new Uint32Array(width * height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const index = palette.indexOf(valueAt(column, row));
      if (index >= 0) cells[row * width + column] = table[index];
    }
  }
  return new Uint8ClampedArray(cells.buffer);
}
