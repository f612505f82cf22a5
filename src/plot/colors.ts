// Color scales. Every scheme stays readable with the common kinds of color blindness.
import { rgb } from 'd3-color';
import * as chromatic from 'd3-scale-chromatic';
import { checkChoice, checkKeys, checkNumbers, invalidOption } from '../core/checks.js';
import { AquifoldError, withCommas } from '../core/errors.js';
import { extentOf, fractionOf, widened, type Domain } from './ticks.js';
import type { ColorScale, ColorScheme, Values } from './types.js';

/** The palest end is left out, so that it differs from a cell without a value. */
const fromTint = (scheme: (at: number) => string) => (at: number) => scheme(0.06 + 0.94 * at);

const SCHEMES: Record<ColorScheme, (at: number) => string> = {
  viridis: chromatic.interpolateViridis,
  cividis: chromatic.interpolateCividis,
  magma: chromatic.interpolateMagma,
  blues: fromTint(chromatic.interpolateBlues),
  oranges: fromTint(chromatic.interpolateOranges),
  purples: fromTint(chromatic.interpolatePurples),
  'blue-red': (at) => chromatic.interpolateRdBu(1 - at),
  'brown-teal': chromatic.interpolateBrBG,
};

/** Okabe and Ito's colors, then some of Paul Tol's. */
const DISTINCT = '0072b2 e69f00 009e73 cc79a7 56b4e9 d55e00 f0e442 332288 999999 882255 44aa99 999933'
  .split(' ')
  .map((hex) => `#${hex}`);
const SHADES = 256;
const MAX_CATEGORIES = 10_000;

export function distinctColor(index: number): string {
  return DISTINCT[index] ?? chromatic.interpolateCividis((index * 0.618) % 1);
}

/** Only a plain color passes: in SVG, a paint can also be an address. */
export function checkColor(name: string, color: unknown): string {
  const parsed = rgb(String(color));
  if (!parsed.displayable()) throw invalidOption(name, 'a CSS color, such as "#0072b2" or "black"', color);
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
  /** For numbers. Null when there is none to show. */
  readonly domain: Domain | null;
  readonly log: boolean;
  /** Whether there are values below and above the domain. */
  readonly beyond: readonly [boolean, boolean];
  /** The value, if there is only one. */
  readonly constant?: number;
}

export function checkDomain(name: string, domain: unknown, log = false): Domain {
  const [low, high] = checkNumbers(name, domain, log ? { above: 0 } : {}, 2);
  if (low > high) throw new AquifoldError('invalid-option', `${name} must rise. To turn it round, give reverse: true.`);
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

export function paletteOf(scale: ColorScale, columns: readonly Values[]): Palette {
  checkKeys('color', scale, ['title', 'scheme', 'domain', 'log', 'reverse', 'categories', 'colors', 'legend']);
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

  const scheme = SCHEMES[checkChoice('color.scheme', scale.scheme ?? 'viridis', Object.keys(SCHEMES) as ColorScheme[])];
  const colors = Array.from({ length: SHADES }, (_, shade) => rgb(scheme(shade / (SHADES - 1))).formatHex());
  if (scale.reverse) colors.reverse();
  const log = scale.log === true;
  const found = extentOf(columns);
  const wanted = scale.domain ? checkDomain('color.domain', scale.domain, log) : log ? extentOf(columns, true) : found;
  const domain = widened(wanted, log);
  const fraction = fractionOf(domain, log);
  return {
    title,
    colors,
    indexOf: (value) =>
      typeof value === 'number' && value === value
        ? Math.max(0, Math.min(SHADES - 1, Math.floor((fraction(value) || 0) * SHADES)))
        : -1,
    domain: found && domain,
    log,
    beyond: [found !== null && !(fraction(found[0]) > -1e-6), found !== null && fraction(found[1]) > 1 + 1e-6],
    constant: wanted && domain !== wanted ? wanted[0] : undefined,
  };
}

/** Red, green, blue and opacity of each cell, top row first. `valueAt` counts rows from the top too. */
export function paint(
  palette: Palette,
  width: number,
  height: number,
  valueAt: (column: number, row: number) => unknown,
): Uint8ClampedArray<ArrayBuffer> {
  const channels = palette.colors.map((color) => rgb(color));
  const table = new Uint32Array(
    Uint8Array.from(channels.flatMap(({ r, g, b, opacity }) => [r, g, b, 255 * opacity])).buffer,
  );
  const cells = new Uint32Array(width * height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const index = palette.indexOf(valueAt(column, row));
      if (index >= 0) cells[row * width + column] = table[index];
    }
  }
  return new Uint8ClampedArray(cells.buffer);
}
